use super::*;
use crate::element::Element;
use crate::geometry::Point;
use crate::solution::{Accuracy, Content};

pub fn changed(preset: &str, changes: &str) -> Scenario {
    let changes =
        changes.split(' ').filter_map(|change| change.split_once('=')).map(|(key, value)| (key.into(), value.into()));
    Scenario::preset(preset).unwrap().with(&changes.collect::<Vec<_>>()).unwrap()
}

/// The integral over the domain, at the end, of a function of place.
pub fn integral(solution: &Solution, value: impl Fn(Point) -> f64) -> f64 {
    let Content::Prisms(slab) = &solution.slabs.last().unwrap().content else { panic!("not a space-time result") };
    let (element, mesh) = (Element::of(slab.mesh.kind()), slab.mesh.refined(|_| 2));
    let weighted = |place: Point| value(place) * solution.scenario().domain.girth(place.x);
    let on = |frame: crate::mesh::Frame| {
        element.mean(crate::lanes::Lanes(element.points.map(|point| weighted(frame.world(point))))) * frame.measure
    };
    mesh.cells.iter().map(|cell| on(cell.frame)).sum()
}

#[test]
fn uniform_rock_stays_at_rest() {
    for (preset, changes) in
        [("channel-uniform", ""), ("column-uniform", ""), ("channel-uniform", "rock.bulk_modulus_pa=inf")]
    {
        let solution = solve(&changed(preset, &format!("anomaly=none {changes}")), Accuracy::Fine).unwrap();
        let summary = solution.summary();
        assert!(summary.complete && summary.warnings.is_empty(), "{summary:?}");
        assert!(solution.slabs.iter().all(|slab| slab.finest_level() == 0), "nothing calls for refinement");
        for height in [0.0, 7.3, 30.0] {
            let sample = solution.sample(1.5, 3.0, height).unwrap();
            assert!((sample.porosity / 1e-3 - 1.0).abs() < 1e-6 && sample.pressure_mpa.abs() < 1e-6, "{sample:?}");
            assert!((sample.tracers[0] - 1.0).abs() < 1e-6, "{sample:?}");
        }
    }
}

#[test]
fn fluid_enters_as_the_boundaries_say() {
    let inflow = "boundary.top=closed boundary.bottom.inflow_m_per_yr=1e-6 weakening=none domain.duration_myr=0.5";
    for (preset, changes, entering) in [
        ("column-drop", "", 1e-3 * 0.5),
        ("wave-drop", "boundary.left.inflow_m_per_yr=1e-7", (1e-3 * 10.0 + 1e-4 * 30.0) * 0.5),
    ] {
        let solution = solve(&changed(preset, &format!("{inflow} {changes}")), Accuracy::Draft).unwrap();
        let fluid =
            |time| integral(&solution, |place| crate::model::log_porosity(solution.at(time).state(place).porosity));
        let gained = fluid(0.5) - fluid(0.0);
        assert!((gained - entering).abs() < 1e-4 * fluid(0.0), "{preset}: {gained} against {entering}");
    }
}

#[test]
fn at_a_horizon_pressure_and_flux_are_continuous_and_porosity_jumps() {
    let solution = solve(&changed("channel-dipping", ""), Accuracy::Draft).unwrap();
    for (time, x1) in [(0.4, 5.1), (0.9, 4.3), (1.5, 1.0), (1.5, 8.0)] {
        let [below, above] =
            [-1e-7, 1e-7].map(|offset| solution.at(time).state(Point::new(x1, 8.5 + 0.3 * x1 + offset)));
        assert!((below.pressure - above.pressure).abs() < 1e-4, "{below:?}, {above:?}");
        assert!(
            (below.flux - above.flux).dot(&Point::new(-0.3, 1.0)).abs() < 1e-4 * below.flux.norm(),
            "{below:?}, {above:?}"
        );
        assert!(below.porosity - above.porosity > 2.3e-4, "{below:?}, {above:?}");
    }
}

#[test]
fn one_thread_and_two_give_the_same_bits() {
    let [one, two] = [1, 2].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| solve(&changed("channel-drop", "domain.duration_myr=0.4"), Accuracy::Draft).unwrap())
    });
    assert_eq!(one.slabs.len(), two.slabs.len());
    for (a, b) in one.slabs.iter().zip(&two.slabs) {
        let (Content::Prisms(first), Content::Prisms(second)) = (&a.content, &b.content) else { panic!() };
        assert!(a.end == b.end && *first.prisms == *second.prisms);
    }
}

#[test]
fn the_answer_does_not_depend_on_the_scale() {
    let large = solve(&changed("column-drop-weakening", ""), Accuracy::Standard).unwrap();
    let small = "domain.height_km=0.03 layer.2.base_km=0.01 anomaly.1.center_km=0.005 anomaly.1.radius_km=0.0015 \
                 weakening.width_mpa=1e-4 rock.bulk_modulus_pa=3e6 rock.bulk_viscosity_pa_s=1e13 domain.duration_myr=0.0015";
    let small = solve(&changed("column-drop-weakening", small), Accuracy::Standard).unwrap();
    for height in [6.0, 9.99, 16.0] {
        let (a, b) = (large.sample(1.5, 0.0, height).unwrap(), small.sample(1.5e-3, 0.0, height / 1e3).unwrap());
        assert!(
            (a.porosity / b.porosity - 1.0).abs() < 2e-3 && (a.pressure_mpa - 1e3 * b.pressure_mpa).abs() < 0.01,
            "{a:?}, {b:?}"
        );
    }
}

#[test]
fn slabs_are_handed_over_in_turn_until_the_run_is_cancelled() {
    let mut solution = Solution::new(&changed("column-drop", ""), Settings::default()).unwrap();
    let (cancel, mut seen) = (AtomicBool::new(false), Vec::new());
    let watch = |solution: &Solution| {
        seen.push(solution.slabs.len());
        cancel.store(seen.len() == 3, Ordering::Relaxed);
        Ok(())
    };
    solution.advance(&cancel, watch).unwrap();
    assert!(seen == [1, 2, 3] && !solution.is_complete() && solution.halt.is_none());
}

#[test]
fn the_mesh_refines_at_the_front_and_coarsens_behind_it() {
    let solution = solve(&changed("column-drop-weakening", "domain.duration_myr=2"), Accuracy::Standard).unwrap();
    let length = |time: f64| solution.slab_at(time).unwrap().patch(Point::new(0.0, 16.0), time, &mut 0).frame.measure;
    let finest = (1..20).map(|i| length(0.1 * f64::from(i))).fold(f64::INFINITY, f64::min);
    let [halvings_before, halvings_after] = [0.1, 2.0].map(|time| (length(time) / finest).log2().round());
    assert!(halvings_before >= 2.0 && halvings_after >= 1.0, "{halvings_before}, {halvings_after}");
}

#[test]
fn time_levels_differ_within_a_slab_and_the_fields_stay_continuous_across_them() {
    let solution = solve(&changed("channel-uniform", "solver.local_time_steps=on"), Accuracy::Draft).unwrap();
    assert_eq!(solution.summary().max_time_level, 2);
    let mut mixed_slabs = 0;
    for slab in &solution.slabs {
        let Content::Prisms(prisms) = &slab.content else { panic!() };
        mixed_slabs += usize::from((0..=2).all(|level| prisms.time_levels.contains(&level)));
        for facet in crate::mesh::Topology::of(&prisms.mesh).facets {
            let (one, Some(other)) = facet.cells else { continue };
            let [a, b] = facet.vertices.map(|vertex| prisms.mesh.points[vertex as usize]);
            for share in [0.1, 0.37, 0.6, 0.93] {
                let (place, time) = (a.lerp(&b, share), slab.start + share * (slab.end - slab.start));
                let [x, y] = [one, other]
                    .map(|cell| slab.patch_of(cell as usize, time))
                    .map(|patch| patch.state(patch.frame.local(place), time));
                assert!((x.pressure - y.pressure).abs() < 1e-5, "{x:?}, {y:?}");
                assert!((x.flux - y.flux).perp(&(b - a).normalize()).abs() < 1e-5 * x.flux.norm(), "{x:?}, {y:?}");
            }
        }
    }
    assert!(mixed_slabs >= 3, "{mixed_slabs} slabs have all three levels");
}

#[test]
fn a_channel_beside_slow_rock_gets_local_steps_unasked_and_the_same_answer() {
    let source = include_str!("../../benches/channel-beside-lenses.toml");
    let scenario = Scenario::from_source(source, "the scenario", None).unwrap();
    let [auto, off] = ["auto", "off"].map(|choice| {
        let scenario = scenario.with(&[("solver.local_time_steps".into(), choice.into())]).unwrap();
        solve(&scenario, Accuracy::Draft).unwrap()
    });
    assert!(auto.warnings().is_empty() && 5 * auto.summary().unknowns < 3 * off.summary().unknowns);
    let porosity =
        |solution: &Solution, time: f64, place: Point| solution.sample(time, place.x, place.y).unwrap().porosity;
    let gap = integral(&off, |place| (porosity(&auto, 2.5, place) - porosity(&off, 2.5, place)).powi(2));
    let change = integral(&off, |place| (porosity(&off, 2.5, place) - porosity(&off, 0.0, place)).powi(2));
    assert!((gap / change).sqrt() < 0.02, "{}", (gap / change).sqrt());
}

#[test]
fn a_full_result_stays_full_when_it_is_resumed_and_does_not_ask_for_that() {
    for (preset, changes) in [("column-drop", "domain.duration_myr=0.1"), ("wave-drop", "domain.duration_myr=0.1")] {
        let start = solve(&changed(preset, changes), Accuracy::Fine).unwrap();
        let mut solution = start.relabelled(&changed(preset, "")).unwrap();
        let last = solution.slabs.last().unwrap().clone();
        let count = limits::SLABS.min(limits::PRISMS.div_ceil(last.prisms_in_memory()));
        assert_eq!(count == limits::SLABS, preset == "column-drop");
        solution.slabs = vec![last; count];
        solution.advance(&AtomicBool::new(false), |_| Ok(())).unwrap();
        let message = solution.halt.unwrap().message;
        assert!(solution.slabs.len() == count && message.contains("cannot be continued"), "{message}");
    }
}

/// As in a file of an earlier release, or in one whose companion had another root mesh.
#[test]
fn a_slab_without_its_runs_state_is_resumed_as_if_it_had_it() {
    let scenario = changed("channel-drop", "solver.mirror=off");
    let straight = solve(&scenario, Accuracy::Draft).unwrap();
    for kept in [1, straight.slabs.len() / 2] {
        let mut solution = Solution::new(&scenario, Accuracy::Draft.into()).unwrap();
        let cancel = AtomicBool::new(false);
        let stop = |solution: &Solution| {
            cancel.store(solution.slabs.len() == kept, Ordering::Relaxed);
            Ok(())
        };
        solution.advance(&cancel, stop).unwrap();
        Arc::get_mut(&mut solution.slabs[kept - 1]).unwrap().checkpoint.run = None;
        solution.advance(&AtomicBool::new(false), |_| Ok(())).unwrap();
        let [resumed, straight] = [&solution, &straight].map(Solution::summary);
        let estimates = resumed.error_estimate.unwrap() / straight.error_estimate.unwrap();
        let costs = resumed.unknowns as f64 / straight.unknowns as f64;
        assert!(resumed.complete && resumed.warnings.is_empty(), "{resumed:?}");
        assert!((estimates - 1.0).abs() < 0.2 && (costs - 1.0).abs() < 0.2, "{resumed:?} against {straight:?}");
    }
}

#[test]
fn the_mass_defect_is_that_of_the_fields_that_are_shown() {
    let closed = "boundary.top=closed boundary.bottom=closed layer.2.porosity=1e-5 solver.max_cells=16";
    let solution = solve(&changed("column-seal", closed), Accuracy::Draft).unwrap();
    let shown = |time| integral(&solution, |place| crate::model::log_porosity(solution.at(time).state(place).porosity));
    let defect = (shown(1e-12) / shown(solution.time_myr()) - 1.0).abs();
    let reported = solution.summary().mass_defect;
    assert!(defect > 1e-5 && (reported / defect - 1.0).abs() < 0.2, "{reported} against {defect}");
}

#[test]
fn a_sketch_ends_soon_after_the_time_asked_for_and_is_near_the_solution() {
    let scenario = Scenario::preset("channel-drop").unwrap();
    let rough = sketch(&scenario, Settings::default(), 0.9, &AtomicBool::new(false)).unwrap();
    let solved = solve(&scenario, crate::Accuracy::Draft).unwrap();
    assert!(rough.time_myr() > 0.9 && rough.slabs[rough.slabs.len() - 1].start <= 0.9);
    let changes = |solution: &Solution| -> nalgebra::DVector<f64> {
        let porosity = |time, i: usize| solution.sample(time, 0.5 * (i % 21) as f64, 0.11 * (i / 21) as f64).unwrap();
        nalgebra::DVector::from_fn(21 * 200, |i, _| porosity(0.9, i).porosity - porosity(0.0, i).porosity)
    };
    let gap = (changes(&rough) - changes(&solved)).norm() / changes(&solved).norm();
    assert!(gap < SKETCH_TOLERANCE && rough.summary().error_estimate.is_none(), "{gap}");
}
