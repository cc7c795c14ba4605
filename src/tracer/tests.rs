use super::*;
use crate::solution::Accuracy;
use crate::solver::solve;
use crate::solver::tests::{changed, integral};

#[test]
fn a_closed_domain_keeps_its_tracer() {
    let closed = "boundary.top=closed boundary.bottom=closed weakening=none domain.duration_myr=0.5 layer.2.concentration.incompatible=3";
    for (preset, partition) in [("column-drop", 0.0), ("column-drop", 1e-3), ("channel-dipping", 1e-3)] {
        let solution =
            solve(&changed(preset, &format!("{closed} tracer.1.partition={partition}")), Accuracy::Standard).unwrap();
        let at = |time, place| solution.sample_inside(time, place).tracers[0];
        let moved = integral(&solution, |place| (at(0.5, place) - at(0.0, place)).abs());
        let made = integral(&solution, |place| at(0.5, place) - at(0.0, place));
        assert!(made.abs() < 0.02 * moved, "{preset}: {made} made, {moved} moved");
    }
}

#[test]
fn a_closed_domain_gains_the_fluid_and_the_tracer_that_its_sources_give() {
    let closed = "anomaly=none boundary.top=closed boundary.bottom=closed rock.gravity_m_s2=1 domain.duration_myr=0.5";
    let (disc, ball) = (std::f64::consts::PI * 1.5 * 1.5, std::f64::consts::PI.powf(1.5) * 1.5 * 1.5 * 1.5);
    for (place, volume, kind, concentration) in [
        ("source.1.center_km=[5,14]", disc, "injection", 900.0),
        ("source.1.center_km=[0,14] domain.symmetry=axial", ball, "injection", 0.0),
        ("source.1.center_km=[0,14] domain.symmetry=axial", ball, "reaction", 0.0),
    ] {
        let source = format!("source.1={{kind='{kind}',radius_km=1.5,rate_per_myr=0.01,from_myr=0.1,to_myr=0.4}}");
        let dye = if concentration > 0.0 {
            format!("source.1.concentration.incompatible={concentration}")
        } else {
            String::new()
        };
        let scenario = changed("wave-uniform", &format!("{closed} {source} {place} {dye}"));
        let solution = solve(&scenario, Accuracy::Standard).unwrap();
        let gain = |value: fn(Sample) -> f64, place| {
            value(solution.sample_inside(0.5, place)) - value(solution.sample_inside(0.0, place))
        };
        let given = 0.01 * 0.3 * volume;
        let fluid = integral(&solution, |place| gain(|sample| crate::model::log_porosity(sample.porosity), place));
        assert!((fluid / given - 1.0).abs() < 5e-3, "{kind}, {place}: {fluid} of {given}");
        let made = integral(&solution, |place| gain(|sample| sample.tracers[0], place));
        let moved = integral(&solution, |place| gain(|sample| sample.tracers[0], place).abs());
        assert!((made - concentration * given).abs() < 0.01 * moved, "{kind}, {place}: {made} made, {moved} moved");

        let tracer = &scenario.tracers[0];
        let start = scenario.sources[0].center_km + Point::new(0.4, -0.3);
        let (end, carried) = Track::new(&solution, tracer, start).at(0.5).unwrap();
        assert!(
            (carried / solution.sample_inside(0.5, end).tracers[0] - 1.0).abs() < 0.01,
            "{kind}, {place}: {carried}"
        );
    }
}

#[test]
fn a_contact_rises_at_the_effective_velocity_and_stays_sharp() {
    let changes = "anomaly=none layer.2.porosity=0.001 layer.2.concentration.incompatible=5";
    let solution = solve(&changed("column-drop", changes), Accuracy::Draft).unwrap();
    let contact =
        10.0 + 1.5 * solution.model.media[0].laws.buoyant_flux(1e-3) / solution.scenario().tracers[0].capacity(1e-3);
    let [below, above] = [-1e-4, 1e-4].map(|offset| solution.sample(1.5, 0.0, contact + offset).unwrap().tracers[0]);
    assert!((below - 1.0).abs() < 1e-5 && (above - 5.0).abs() < 1e-5, "{below}, {above}");
}

#[test]
fn forward_particles_with_the_jump_rule_agree_with_the_backward_formula() {
    for (preset, x1) in [("column-drop-weakening", 0.0), ("channel-dipping", 4.4), ("channel-dipping", 4.6)] {
        let solution = solve(&changed(preset, ""), Accuracy::Standard).unwrap();
        let (tracer, mut crossings) = (&solution.scenario().tracers[0], 0);
        for start in (0..16).map(|i| Point::new(x1, 4.1 + 0.6 * f64::from(i))) {
            let (place, carried) = Track::new(&solution, tracer, start).at(1.5).unwrap();
            crossings += usize::from(solution.scenario().region_at(start) != solution.scenario().region_at(place));
            assert!((tracer.foot(&solution, place, 1.5).place - start).norm() < 0.005, "{preset} from {start}");
            let backward = solution.sample_inside(1.5, place).tracers[0];
            assert!((carried / backward - 1.0).abs() < 0.01, "{preset} from {start}: {carried} against {backward}");
        }
        assert!(crossings >= 2);
    }
}
