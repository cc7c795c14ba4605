//! Lessons and presets.

use super::*;
use crate::gui::widgets::prose;

#[test]
fn every_step_of_every_lesson_shows_what_it_claims() {
    let mut window = Window::open("column-uniform");
    let mut broken = Vec::new();
    window.click("Learn");
    window.click(&Lesson::built_in()[0].title);
    for lesson in Lesson::built_in() {
        assert!(lesson.steps.iter().any(|step| step.question.is_some()), "{}", lesson.title);
        for (index, step) in lesson.steps.iter().enumerate() {
            if step.question.is_some() {
                window.click("Reveal");
            }
            assert!(
                window.shows(&prose::plain(&step.text)) && window.app().view.tab == step.view().tab,
                "{}",
                lesson.title
            );
            assert!(step.pointers.iter().all(|pointer| window.shows(&format!("Pointer: {}", pointer.label))));
            assert!(
                window.result().is_complete() && *window.result().scenario() == step.loaded().scenario,
                "{}",
                lesson.title
            );
            let result = window.result();
            let app = window.app();
            let claim = app.course.as_ref().unwrap().broken_claim(&result, &app.pins);
            broken.extend(claim.map(|claim| format!("{}, step {}: {claim}", lesson.title, index + 1)));
            let onward = if lesson.following().is_some() { "Next lesson" } else { "End lesson" };
            window.click(if index + 1 < lesson.steps.len() { "Next" } else { onward });
        }
    }
    assert!(broken.is_empty(), "{broken:#?}");
    let with_local_steps = window.result().summary();
    assert!(!window.shows("Outdated"), "the end of a lesson leaves its result as it is");
    let mut without = window.scenario();
    window.load("column-uniform", "");
    assert!(
        window.app().view.compare.field.field.key() == "porosity"
            && window.app().bench.document.settings == Accuracy::Standard.into()
    );
    without.set("solver.local_time_steps", "off").unwrap();
    let slabs = crate::solve(&without, Accuracy::Draft).unwrap().slabs.len();
    assert!(with_local_steps.max_time_level == 2 && slabs > with_local_steps.slabs, "as the last step says");
}

#[test]
fn a_lesson_is_paged_by_keys_and_leaves_nothing_behind() {
    let mut window = Window::open("column-drop");
    window.click("Pin this run");
    let pinned = window.result();
    let step = "[[step]]
scenario = \"column-drop\"
compare_with = \"column-uniform\"
tab = \"compare\"
text = \"Look.\"
";
    let lesson = Lesson::read(
        &format!(
            "title = \"Own\"
{step}{step}"
        ),
        "own",
        &Scenario::preset,
    )
    .unwrap()
    .into();
    window.app().go_to_step(lesson, 0);
    window.harness.step();
    assert!(window.app().compared().is_none(), "the earlier pin does not stand in for A");
    window.settle();
    window.click("Show the side panel");
    window.enter("layer.2.porosity", "8e-4");
    assert_eq!(window.result().settings, Accuracy::Standard.into());
    window.press(Modifiers::NONE, Key::PageDown);
    assert!(window.shows("(2\u{a0}of") && !window.shows("unsaved") && window.app().pins.all.len() == 2);
    assert!(window.result() == pinned, "what is solved is not solved again");
    window.click("Presets");
    window.click("Preset wave-uniform");
    assert!(window.app().view.tab == Tab::Results && window.app().view.results.choices.len() == 3);
    assert!(window.app().bench.document.work().set_aside.is_empty() && !window.app().bench.document.is_unsaved());
}

#[test]
fn a_presentation_fills_the_screen_keeps_its_type_and_has_what_a_step_invites() {
    let mut window = Window::open("column-drop");
    window.order(Command::GoToStep(Lesson::built_in()[0].clone(), 2));
    window.settle();
    window.click("Reveal");
    window.order(Command::TogglePresentation);
    window.harness.step();
    assert!(window.has_sent(&egui::ViewportCommand::Fullscreen(true)));
    window.settle();
    let zoom = window.harness.ctx.zoom_factor();
    assert!(zoom > 1.1 && !window.shows("Rock and fluid"), "{zoom}");
    window.enter("lesson anomaly.1.amplitude", "0.3 %");
    assert_eq!(window.result().scenario().anomalies[0].amplitude, 0.003);
    window.enter("lesson anomaly.1.amplitude", "300");
    assert!(window.shows("This is 300 %; give a number from -100 to 100 %"));
    assert_eq!(window.scenario().anomalies[0].amplitude, 0.003);
    let slider = window.harness.get_by_role_and_label(Role::Slider, "Pocket 1: added porosity (%)").rect();
    window.drag(&[slider.center(), slider.left_center()]);
    assert_eq!(window.result().scenario().anomalies[0].amplitude, 0.0002);
    window.click("Controls");
    assert!(window.shows("Rock and fluid") && window.harness.ctx.zoom_factor() == zoom);
    window.click("Leave");
    assert_eq!(window.harness.ctx.zoom_factor(), 1.0);
}

#[test]
fn an_own_lesson_leads_to_the_file_that_it_names() {
    let mut window = Window::open("column-drop");
    let step = "[[step]]\nscenario = \"column-drop\"\ntext = \"Look.\"\n";
    std::fs::write(window.file("one.toml"), format!("title = \"One\"\nnext = \"two.toml\"\n{step}")).unwrap();
    std::fs::write(window.file("two.toml"), format!("title = \"Two\"\n{step}")).unwrap();
    window.press(Modifiers::COMMAND, Key::O);
    window.enter("Path (", &window.file("one.toml"));
    window.press(Modifiers::NONE, Key::PageDown);
    assert!(window.shows("Two (1") && !window.shows("Next lesson"));
}

#[test]
fn a_question_hides_the_result_and_the_text_until_it_is_answered() {
    let mut window = Window::open("column-drop");
    window.order(Command::FollowLink("lesson=solitary-waves&step=2".into()));
    window.settle();
    assert!(window.shows("What happens when they meet?") && window.shows("Map of porosity"));
    assert!(["History of porosity", "swapped places", "Front at"].iter().all(|text| !window.shows(text)));
    window.click("They merge into one");
    assert!(window.shows("Not quite. The answer is “Both go on, nearly unchanged”. That is why"));
    assert!(window.shows("History of porosity") && window.shows("swapped places"));
}

#[test]
fn a_place_is_guessed_by_a_click_and_marked_beside_the_answer() {
    let mut window = Window::open("column-drop");
    let text = "title = \"Own\"\n[[step]]\nscenario = \"wave-drop\"\naccuracy = \"draft\"\ntext = \"Look.\"\n\
                question = { ask = \"Where?\", at_km = [5, 10], within_km = 1 }";
    let lesson = std::sync::Arc::new(Lesson::read(text, "own", &Scenario::preset).unwrap());
    for (height, verdict) in [(10.5, "Right."), (20.0, "Not quite: the place is 10 km from yours.")] {
        window.order(Command::GoToStep(lesson.clone(), 0));
        window.settle();
        window.drag(&[window.on_map(5.0, height)]);
        assert!(window.shows(verdict) && window.shows("Pointer: your guess") && window.shows("Pointer: the answer"));
        assert!(window.app().view.results.marks.probes.is_empty());
    }
}

#[test]
fn work_after_the_end_of_a_lesson_is_the_users_own() {
    let mut window = Window::open("column-drop");
    window.order(Command::GoToStep(Lesson::built_in()[0].clone(), 0));
    window.settle();
    window.click("End lesson");
    window.enter("layer.1.porosity", "1.1e-3");
    let mine = window.scenario();
    window.load("column-drop", "");
    assert_eq!(window.app().bench.document.work().set_aside[0].scenario, mine);
}
