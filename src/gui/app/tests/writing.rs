//! A lesson written in the window.

use super::*;

#[test]
fn views_become_a_lesson_that_outlasts_a_restart_and_opens_from_its_file() {
    let mut window = Window::open("column-drop");
    window.click("Pin this run");
    window.enter("layer.2.porosity", "6e-4");
    window.click_all(&["draft", "Zoom in"]);
    window.drag(&[window.rect("History of porosity").center()]);
    let (scenario, view) = (window.scenario(), window.app().view.clone());
    window.click_all(&["Learn", "Add this view as a step…"]);
    window.write_in("What to look at", "A “tight” *seal*,\nwith \"\\phi_{0}\" = '''.");
    window.write_in("Label of probe 1", "here");
    window.click("choices");
    assert!(window.shows("the question asks nothing"));
    for (label, text) in [("Question", "Which?"), ("Text of choice 1", "This"), ("Text of choice 2", "That")] {
        window.write_in(label, text);
    }
    window.click_all(&["Choice 2 is right", "Close"]);

    let mut window = window.restarted();
    window.click_all(&["Compare", "Learn", "Add this view as a step…", "Save lesson…"]);
    window.enter("Path (", &window.file("lesson.toml"));
    let mut student = Window::open("column-uniform");
    student.press(Modifiers::COMMAND, Key::O);
    student.enter("Path (", &window.file("lesson.toml"));
    student.click("That");
    assert!(
        student.shows("Right: “That”")
            && student.shows("A “tight” seal,\nwith \"φ0\"")
            && student.shows("Pointer: here")
    );
    assert!(
        student.scenario() == scenario
            && student.app().view == view
            && student.result().settings == Accuracy::Draft.into()
    );
    student.click("Next");
    let [a, b] = student.app().compared().unwrap();
    assert!(*a.scenario() == Scenario::preset("column-drop").unwrap() && a.settings == Accuracy::Standard.into());
    assert_eq!(*b.scenario(), scenario);
    student.click_all(&["Learn", "Edit your lesson…"]);
    assert!(student.shows("2. (no text yet)"));
}

#[test]
fn a_step_is_brought_back_retaken_and_given_a_slider_and_a_place_to_guess() {
    let mut window = Window::open("column-drop");
    window.click_all(&["Learn", "Add this view as a step…", "Close", "Learn", "Add this view as a step…"]);
    window.write_in("What to look at", "Mine.");
    window.click_all(&["Delete the step", "Bring back the deleted step", "Close"]);
    window.app().view.results.marks.probes = vec![Point::new(0.0, 4.0), Point::new(0.0, 12.0)];
    window.click_all(&["Learn", "Edit your lesson…", "Use the present view", "a click on the map"]);
    window.write_in("Question", "Where?");
    window.choose("The answer is a click near", "probe 2");
    window.choose("A slider for", "Domain: duration");
    window.click_all(&["Try it from this step", "Reveal"]);
    assert_eq!(window.app().course.as_ref().unwrap().step().question.as_ref().unwrap().at_km, Some([0.0, 12.0]));
    assert!(window.shows("(2\u{a0}of\u{a0}2)") && window.shows("Mine.") && window.shows("lesson domain.duration_myr"));
}
