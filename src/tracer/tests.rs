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
fn a_contact_rises_at_the_effective_velocity_and_stays_sharp() {
    let changes = "anomaly=none layer.2.porosity=0.001 layer.2.concentration.incompatible=5";
    let solution = solve(&changed("column-drop", changes), Accuracy::Draft).unwrap();
    let contact = 10.0 + 1.5 * solution.model.laws.buoyant_flux(1e-3) / solution.scenario().tracers[0].capacity(1e-3);
    let [below, above] = [-1e-4, 1e-4].map(|offset| solution.sample(1.5, 0.0, contact + offset).unwrap().tracers[0]);
    assert!((below - 1.0).abs() < 1e-5 && (above - 5.0).abs() < 1e-5, "{below}, {above}");
}

#[test]
fn forward_particles_with_the_jump_rule_agree_with_the_backward_formula() {
    for (preset, x1) in [("column-drop-weakening", 0.0), ("channel-dipping", 4.6)] {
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
