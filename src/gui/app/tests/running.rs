//! The state of a run, and what the window says of it.

use super::*;

fn has_slabs(window: &mut Window) -> bool {
    let scenario = window.scenario();
    !window.app().bench.run.is_outdated(&scenario) && window.result().time_myr() > 0.0
}

#[test]
fn an_invalid_edit_ends_the_run_and_marks_its_maps_until_it_is_undone() {
    let mut window = Window::open("column-drop");
    window.load("wave-uniform", "");
    window.step_until(has_slabs);
    window.harness.step();
    assert!(window.shows("Solving at standard: ") && !window.shows("Outdated"));
    window.app().bench.document.scenario.layers[0].material.porosity = 20.0;
    window.settle();
    assert!(window.shows("Cannot run. Layer 1: porosity is 20") && window.shows("Outdated: the scenario"));
    assert!(!window.shows("Solving") && !window.shows("Continue") && !window.result().is_complete());
    window.press(Modifiers::COMMAND, Key::Z);
    assert!(window.shows("Solved at standard") && !window.shows("Outdated") && !window.shows("Cannot run"));
}

#[test]
fn an_early_time_keeps_its_digits_in_the_timeline_and_in_a_title() {
    let mut window = Window::open("column-drop");
    window.load("column-drop", "domain.duration_myr=100yr");
    window.app().timeline.wanted = 0.525e-6;
    window.settle();
    assert!(window.shows("0.525 of 100 years"));
    assert_eq!(window.app().film().unwrap().at(0.525e-6, &Default::default()).unwrap().moment, "0.525 years");
}

#[test]
fn advice_names_the_controls_of_the_window() {
    let mut window = Window::open("column-drop");
    window.load("column-seal", "solver.max_cells=16");
    window.settle();
    assert!(
        window.shows("Under Solver, raise “Most cells”")
            && !window.shows("max_cells")
            && !window.shows("coarser accuracy")
    );
}

#[test]
fn a_stopped_run_is_compared_as_far_as_it_came() {
    let mut window = Window::open("column-drop");
    let mut stopped = (*window.result()).clone();
    stopped.slabs.truncate(stopped.slabs.len() / 2);
    let reached = stopped.time_myr();
    window.click("Pin this run");
    window.order(Command::ShowResult(crate::render::Subject::new(stopped)));
    window.click("Compare");
    let span = window.app().span();
    assert_eq!(window.app().timeline.time(span), reached);
    assert!(window.shows("B reaches") && window.shows("Time reached"));
    assert!(!window.shows("Time to solve") && !window.shows("Unknowns"), "up to then they are the same run");
}

#[test]
fn the_status_leads_with_the_rock() {
    let window = Window::open("column-drop");
    let [rock, solver] =
        ["Front at ", "Solved at standard"].map(|text| window.harness.get_by_label_contains(text).rect());
    assert!(rock.right() < solver.left() && window.shows(" km height, peak porosity 0."));
}
