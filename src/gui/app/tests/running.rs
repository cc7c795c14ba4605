//! The state of a run, and what the window says of it.

use super::*;

fn has_slabs(window: &mut Window) -> bool {
    let scenario = window.scenario();
    !window.app().bench.run.is_outdated(&scenario) && window.result().time_myr() > 0.0
}

#[test]
fn run_during_a_preview_solves_at_the_accuracy_chosen_and_never_stops() {
    let mut window = Window::open("wave-uniform");
    window.type_in("layer.1.porosity", "1.1e-3");
    assert_eq!(window.app().bench.run.settings(), Some(Accuracy::Draft.into()));
    for _ in 0..2 {
        window.harness.get_by_label("Run").click();
        window.harness.step();
        assert_eq!(window.app().bench.run.settings(), Some(Accuracy::Standard.into()));
    }
    window.press(Modifiers::COMMAND, Key::Enter);
    assert!(window.shows("Solved at standard") && window.result().scenario().layers[0].material.porosity == 1.1e-3);
}

#[test]
fn a_preview_is_refined_when_the_user_pauses_and_stays_on_screen_meanwhile() {
    let mut window = Window::open("column-drop");
    window.enter("layer.2.porosity", "7e-4");
    let draft = window.result();
    assert!(window.shows("Draft preview") && draft.settings == Accuracy::Draft.into());
    window.step_until(|window| window.app().bench.run.is_refining());
    window.step_until(|window| window.result() != draft);
    assert!(window.result().is_complete() && window.result().settings == Accuracy::Standard.into());

    window.enter("layer.2.porosity", "6e-4");
    window.step_until(|window| window.app().bench.run.is_refining());
    window.order(Command::Stop);
    window.rest();
    assert!(window.shows("Draft preview: press Run") && window.result().settings == Accuracy::Draft.into());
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
    assert!(window.shows("Cannot run. Layer 1: porosity") && window.shows("Outdated: the scenario"));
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
