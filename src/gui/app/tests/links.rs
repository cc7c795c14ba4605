//! What a link and a reload bring back.

use super::*;
use crate::gui::state::link::Link;

#[test]
fn a_link_from_compare_brings_both_runs() {
    let mut window = Window::open("column-drop");
    window.click_all(&["draft", "Pin this run", "standard", "paper", "Compare"]);
    let (pair, link) = (window.app().compared().unwrap(), window.app().link().to_text().unwrap());
    let mut student = Window::open("column-uniform");
    student.order(Command::FollowLink(link));
    student.settle();
    for (own, sent) in student.app().compared().unwrap().iter().zip(pair) {
        assert!(own.scenario() == sent.scenario() && own.settings == sent.settings);
    }
}

#[test]
fn a_link_opened_in_a_lesson_has_its_own_accuracy() {
    let mut window = Window::open("column-drop");
    window.click("fine");
    let link = window.app().link().to_text().unwrap();
    window.click("draft");
    window.order(Command::GoToStep(Lesson::built_in()[0].clone(), 0));
    window.order(Command::FollowLink(link));
    window.settle();
    assert!(window.app().course.is_none() && window.result().settings == Accuracy::Fine.into());
}

#[test]
fn the_next_start_goes_on_with_the_lesson_and_its_changes() {
    let mut window = Window::open("column-drop");
    window.order(Command::GoToStep(Lesson::built_in()[0].clone(), 2));
    window.settle();
    window.click("Reveal");
    window.enter("lesson anomaly.1.amplitude", "0.002");
    let mut window = window.restarted();
    assert!(window.shows("(3\u{a0}of") && window.shows("Try it") && window.scenario().anomalies[0].amplitude == 0.002);
    assert!(matches!(window.app().link(), Link::Scenario(shared) if shared.1.lesson.is_none()));
}

#[test]
fn a_link_is_called_copied_only_if_it_is() {
    let mut window = Window::open("column-drop");
    for is_copied in [true, false] {
        window.order(Command::TellOfLink { length: 100, is_copied });
        window.settle();
        assert!(window.shows("is copied") == is_copied && window.shows("stands in the address bar"));
    }
}
