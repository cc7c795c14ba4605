//! A run that is stopped, saved and resumed ends as one in a single go does.

use std::sync::atomic::{AtomicBool, Ordering};

use porowave::{Accuracy, Scenario, Solution};

/// Goes through a file after every so many slabs, at most ten times.
fn interrupted(scenario: &Scenario, slabs_between: usize) -> Solution {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("run.pwr");
    let mut solution = Solution::new(scenario, Accuracy::Draft.into()).unwrap();
    for stop in 1..=10 {
        let cancel = AtomicBool::new(false);
        let watch = |solution: &Solution| {
            cancel.store(solution.summary().slabs >= stop * slabs_between, Ordering::Relaxed);
            Ok(())
        };
        solution.advance(&cancel, watch).unwrap();
        solution.save(&path).unwrap();
        solution = Solution::open(&path).unwrap();
    }
    solution.advance(&AtomicBool::new(false), |_| Ok(())).unwrap();
    solution
}

#[test]
fn a_resumed_run_has_the_warnings_the_estimate_and_the_cost_of_a_straight_one() {
    for (preset, change, warnings) in [
        ("channel-drop", ("solver.mirror", "auto"), 0),
        ("channel-drop", ("solver.mirror", "off"), 0),
        ("injection-caprock", ("solver.mirror", "auto"), 0),
        ("column-drop-weakening", ("layer.2.porosity", "1e-4"), 0),
        ("column-seal", ("solver.max_cells", "16"), 1),
        // Its lower layer closes into a skin.
        ("column-drop", ("layer.1.porosity", "1e-4"), 0),
    ] {
        let mut scenario = Scenario::preset(preset).unwrap();
        scenario.set(change.0, change.1).unwrap();
        let straight = porowave::solve(&scenario, Accuracy::Draft).unwrap().summary();
        assert_eq!(straight.warnings.len(), warnings, "{straight:?}");
        for slabs_between in [1, straight.slabs.div_ceil(11), straight.slabs * 2 / 3] {
            let resumed = interrupted(&scenario, slabs_between).summary();
            let context = format!("{change:?}, every {slabs_between}: {resumed:?} against {straight:?}");
            assert!(resumed.complete && resumed.warnings.len() == warnings, "{context}");
            for ratio in [
                resumed.error_estimate.unwrap() / straight.error_estimate.unwrap(),
                resumed.unknowns as f64 / straight.unknowns as f64,
                resumed.iterations as f64 / straight.iterations as f64,
            ] {
                assert!((ratio - 1.0).abs() < 0.2, "{context}");
            }
        }
    }
}
