use std::sync::atomic::{AtomicBool, Ordering};

use super::*;
use crate::model::Model;
use crate::solution::{Accuracy, Solution};
use crate::solver::solve;
use crate::solver::tests::changed;

const ARCH: &str = "layer.2.base_km=[[0,9],[3.3,10.7],[6.7,10.7],[10,9]]";
const LENS: &str = "outline_km=[[1,14],[2,14],[2,14.01]]";
const OTHER_LENS: &str = "outline_km=[[9,14],[8,14],[8,14.01]]";
const WELL: &str = "kind='injection',radius_km=0.5,rate_per_myr=0.002";
const OFF: &str = "solver.mirror=off";

fn is_halved(changes: &str) -> bool {
    left_half(&Model::new(changed("channel-drop", changes))).is_some()
}

#[test]
fn a_section_is_halved_whatever_makes_it_symmetric() {
    for changes in [
        "",
        ARCH,
        "boundary.left=drained boundary.right=drained layer.2.transition_km=0.3",
        "anomaly.1.center_km=[3.1,5] anomaly.2={center_km=[6.9,5],radius_km=1.5,amplitude=0.001}",
        &format!("body.1={{{LENS},porosity=0.002}} body.2={{{OTHER_LENS},porosity=0.002}}"),
        &format!("source.1={{{WELL},center_km=[2,9]}} source.2={{{WELL},center_km=[8,9]}}"),
    ] {
        assert!(is_halved(changes), "{changes}");
    }
}

#[test]
fn the_least_thing_on_one_side_keeps_a_section_whole() {
    for changes in [
        OFF,
        "anomaly.1.center_km=[5.000001,5]",
        "domain.symmetry=axial",
        "boundary.left=drained",
        "layer.2.base_km=[[0,10],[10,10.0001]]",
        "anomaly.2={center_km=[1,25],radius_km=0.01,amplitude=0.001}",
        &format!("body.1={{{LENS},porosity=0.002}}"),
        &format!("body.1={{{LENS},porosity=0.002}} body.2={{{OTHER_LENS},porosity=0.0021}}"),
        &format!("body.1={{{LENS},porosity=0.002}} body.2={{{OTHER_LENS},porosity=0.002,rock={{anisotropy=2}}}}"),
        &format!("source.1={{{WELL},center_km=[2,9]}} source.2={{{WELL},center_km=[8,9],to_myr=1}}"),
    ] {
        assert!(!is_halved(changes), "{changes}");
    }
}

#[test]
fn a_mirrored_half_is_the_solution_of_the_whole() {
    let changes = format!("{ARCH} domain.duration_myr=0.6 solver.local_time_steps=on");
    let [halved, whole] = ["", OFF]
        .map(|choice| solve(&changed("channel-drop", &format!("{changes} {choice}")), Accuracy::Draft).unwrap());
    assert!(3 * halved.summary().unknowns < 2 * whole.summary().unknowns);
    let (mut misses, mut sizes) = ([0.0; 3], [0.0; 3]);
    for i in 1..2000 {
        let place = Point::new((0.618_033_989 * f64::from(i)).fract() * 10.0, f64::from(i) / 131.7);
        let [a, b] = [&halved, &whole].map(|solution| solution.at(0.47).state(place));
        let image = halved.at(0.47).state(Point::new(10.0 - place.x, place.y));
        assert!(
            (a.porosity / image.porosity - 1.0).abs() < 1e-5 && (a.pressure - image.pressure).abs() < 1e-5,
            "{a:?}, {image:?}"
        );
        assert!((a.flux - Point::new(-image.flux.x, image.flux.y)).norm() < 1e-5 * a.flux.norm(), "{a:?}, {image:?}");
        assert!((a.divergence - image.divergence).abs() < 1e-6, "{a:?}, {image:?}");
        let change = b.porosity - whole.model.initial_porosity(place);
        let pairs = [
            (a.porosity - b.porosity, change),
            (a.pressure - b.pressure, b.pressure),
            (a.flux.x - b.flux.x, b.flux.norm()),
        ];
        for (field, (miss, size)) in pairs.into_iter().enumerate() {
            misses[field] += miss.abs();
            sizes[field] += size.abs();
        }
    }
    assert!(misses.iter().zip(sizes).all(|(miss, size)| *miss < 0.03 * size), "{misses:?} of {sizes:?}");
}

#[test]
fn a_halved_run_resumes_halved_and_a_whole_one_whole() {
    let scenario = changed("channel-drop", "domain.duration_myr=0.4");
    let unmirrored = changed("channel-drop", &format!("domain.duration_myr=0.4 {OFF}"));
    for (first, was_halved) in [(&scenario, true), (&unmirrored, false)] {
        let (mut solution, cancel) = (Solution::new(first, Accuracy::Draft.into()).unwrap(), AtomicBool::new(false));
        let stop = |solution: &Solution| {
            cancel.store(solution.time_myr() > 0.2, Ordering::Relaxed);
            Ok(())
        };
        solution.advance(&cancel, stop).unwrap();
        // A file of an earlier release holds a symmetric scenario on a mesh of the whole.
        solution.model = Arc::new(Model::new(scenario.clone()));
        solution.advance(&AtomicBool::new(false), |_| Ok(())).unwrap();
        let (last, straight) = (solution.slabs.last().unwrap(), solve(first, Accuracy::Draft).unwrap());
        assert!(solution.is_complete() && Mirror::behind(last).is_some() == was_halved);
        let [resumed, straight] = [&solution, &straight].map(|run| run.sample(0.4, 5.0, 7.0).unwrap().porosity);
        assert!((resumed / straight - 1.0).abs() < 1e-3, "{resumed} against {straight}");
    }
}
