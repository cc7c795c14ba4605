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

        let tracer = &solution.model.solutes[0];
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
    let contact = 10.0
        + 1.5 * solution.model.media[0].laws.buoyant_flux(1e-3)
            / solution.model.solutes[0].rock_like(|| 0).capacity(1e-3);
    let [below, above] = [-1e-4, 1e-4].map(|offset| solution.sample(1.5, 0.0, contact + offset).unwrap().tracers[0]);
    assert!((below - 1.0).abs() < 1e-5 && (above - 5.0).abs() < 1e-5, "{below}, {above}");
}

#[test]
fn forward_particles_with_the_jump_rule_agree_with_the_backward_formula() {
    for (preset, x1) in [("column-drop-weakening", 0.0), ("channel-dipping", 4.4), ("channel-dipping", 4.6)] {
        let solution = solve(&changed(preset, ""), Accuracy::Standard).unwrap();
        let (tracer, mut crossings) = (&solution.model.solutes[0], 0);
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

/// The fluid is compressible, so what is conserved of it is the tracer that it carries.
#[test]
fn a_closed_column_keeps_its_fluid_and_its_tracer_under_a_load_and_a_well() {
    let closed = "boundary.top=closed rock.fluid_modulus_pa=1e8 rock.mobility_m2_per_pa_s=1e-16 tracer.1.name=dye";
    let well = "source.1={kind='injection',center_km=[0.4],radius_km=[0.08],confined=true,concentration={dye=3},\
                rate_m3_per_day=[[0,0],[0.01,0.2],[0.03,0.1],[0.03,0]]}";
    // 0.2 m³ a day under a square kilometre, in km.
    let injected = (0.001 + 0.003) * 365.25e6 / 1e9;
    for (load, well, injected) in [
        ("[[0,0],[0.02,12]]", "", 0.0),
        ("[[0.01,0],[0.01,12]]", "", 0.0),
        ("[[0,0],[0,12]]", "", 0.0),
        ("[[0,0],[0.02,12]]", well, injected),
    ] {
        let scenario = changed("melting-ice", &format!("{closed} load.pressure_mpa={load} {well}"));
        let solution = solve(&scenario, Accuracy::Standard).unwrap();
        assert!(solution.is_complete() && solution.summary().mass_defect < 1e-6, "{:?}", solution.summary());
        let end = solution.time_myr();
        let change = |value: &dyn Fn(f64, Point) -> f64, place: Point| value(end, place) - value(0.0, place);

        let dye = |time: f64, place: Point| solution.sample_inside(time, place).tracers[0];
        // The contacts move by less than a cell, so the mesh's own quadrature would miss them.
        let step = scenario.height_km() / 3e4;
        let changes: Vec<f64> =
            (0..30_000).map(|index| change(&dye, Point::y() * (f64::from(index) + 0.5) * step) * step).collect();
        let made: f64 = changes.iter().sum();
        let moved: f64 = changes.iter().map(|change| change.abs()).sum();
        assert!((made - 3.0 * injected).abs() < 0.01 * moved, "{load}: {made} made, {moved} moved");

        // ∂t u + div q = s − β φ ∂t p_fluid, summed over the stored history.
        let times: Vec<f64> = (0..=450).map(|step| end * f64::from(step) / 450.0).collect();
        let squeezed = integral(&solution, |place| {
            let states: Vec<_> = times.iter().map(|&time| solution.at(time).state(place)).collect();
            let fluid_pressure =
                |index: usize| solution.model.overpressure(place.y, times[index], states[index].pressure);
            let step = |index: usize| {
                (states[index].porosity + states[index + 1].porosity) / 2.0
                    * (fluid_pressure(index + 1) - fluid_pressure(index))
            };
            0.01 * (0..450).map(step).sum::<f64>()
        });
        let u = |time: f64, place: Point| crate::model::log_porosity(solution.at(time).state(place).porosity);
        let gained = integral(&solution, |place| change(&u, place));
        assert!((gained + squeezed - injected).abs() < 2e-3 * squeezed, "{load}: {gained} gained, {squeezed} squeezed");
    }
}
