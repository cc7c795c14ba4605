//! Lessons and presets.

use super::*;

#[test]
fn every_step_of_every_lesson_shows_what_it_claims() {
    let mut window = Window::open("column-uniform");
    let mut broken = Vec::new();
    for lesson in Lesson::built_in() {
        window.click("Learn");
        window.click(&lesson.title);
        for (index, step) in lesson.steps.iter().enumerate() {
            assert!(window.shows(&step.text) && window.app().tab == step.tab, "{}", lesson.title);
            assert!(
                window.result().is_complete() && *window.result().scenario() == step.loaded().scenario,
                "{}",
                lesson.title
            );
            broken.extend(
                window.app().broken_claim().map(|claim| format!("{}, step {}: {claim}", lesson.title, index + 1)),
            );
            window.click(if index + 1 < lesson.steps.len() { "Next" } else { "End lesson" });
        }
    }
    assert!(broken.is_empty(), "{broken:#?}");
    let with_local_steps = window.result().summary();
    assert!(
        window.app().compare.choice.field.key() == "porosity" && window.app().settings == Accuracy::Standard.into()
    );
    let mut without = window.scenario();
    without.set("solver.local_time_steps", "off").unwrap();
    let slabs = crate::solve(&without, Accuracy::Draft).unwrap().slabs.len();
    assert!(with_local_steps.max_time_level == 2 && slabs > with_local_steps.slabs, "as the last step says");
}

#[test]
fn a_lesson_is_paged_by_keys_and_leaves_nothing_behind() {
    let mut window = Window::open("column-drop");
    window.click("Pin this run");
    let lesson = Lesson::built_in().into_iter().find(|lesson| lesson.title.contains("smoothing")).unwrap();
    window.app().go_to_step(lesson, 0);
    window.harness.step();
    assert!(window.app().compared().is_none(), "the earlier pin does not stand in for A");
    window.settle();
    window.enter("layer.2.porosity", "8e-4");
    assert_eq!(window.result().settings, Accuracy::Standard.into());
    window.press(Modifiers::NONE, Key::PageDown);
    assert!(window.shows("(2\u{a0}of") && !window.shows("unsaved") && window.app().compare.pins.len() == 2);
    window.click("Presets");
    window.click("Preset wave-uniform");
    assert!(window.app().tab == Tab::Results && window.app().results.choices.len() == 3);
    assert!(window.app().document.unsaved_work().is_none());
}
