//! Two runs that differ in more than a value.

use std::sync::Arc;

use super::*;
use crate::gui::state::purpose::Purpose;

fn pinned_and(first: (&str, &str), second: (&str, &str)) -> Window {
    let mut window = Window::open("column-uniform");
    window.click("draft");
    window.load(first.0, first.1);
    window.settle();
    window.click("Pin this run");
    window.load(second.0, second.1);
    window.settle();
    window
}

#[test]
fn the_axis_of_a_pipe_meets_the_middle_of_a_sheet_and_the_section_stays() {
    let short = "domain.duration_myr=0.01";
    let mut window = pinned_and(("channel-drop", short), ("channel-pipe", short));
    let line = crate::measure::Line([Point::new(-3.0, 2.0), Point::new(4.0, 9.0)]);
    window.app().view.viewpoint.line = line;
    window.app().timeline.wanted = 0.0;
    window.click("Compare");
    let maps: Vec<Rect> = window.harness.get_all_by_label("Map of porosity").map(|node| node.rect()).collect();
    for map in maps {
        window.harness.hover_at(map.lerp_inside(vec2(0.5, 25.0 / 30.0)));
        window.settle();
        assert!(window.shows("A: 0.002   |   B: 0.002   "), "both show the centre of their pocket");
    }
    assert!(window.shows("(5, 5) km"));
    window.click("Results");
    assert_eq!(window.app().view.viewpoint.line, line);
}

#[test]
fn a_change_of_kind_names_the_runs() {
    let mut window = Window::at_draft("wave-uniform");
    window.click("Pin this run");
    window.choose("Kind", "axial section");
    window.click("Compare");
    assert_eq!(window.harness.get_by_role_and_label(Role::ComboBox, "B").value().unwrap(), "Now: Domain kind axial");
}

#[test]
fn runs_share_their_units_and_are_named_by_what_differs() {
    let changed = "domain.duration_myr=0.05 layer.2.porosity=6e-4";
    let mut window = pinned_and(("column-drop", "domain.duration_myr=0.2"), ("column-drop", changed));
    window.click("Compare");
    assert!(window.shows("0.05 Myr") && !window.shows("50 kyr  ") && window.shows("−75 %") && window.shows("−20 %"));
    assert_eq!(
        window.harness.get_by_role_and_label(Role::ComboBox, "A").value().unwrap(),
        "1. Domain duration 0.2 Myr"
    );
    let figure = String::from_utf8(window.export("as a figure", "both.svg")).unwrap();
    assert!(figure.contains("A: Domain duration 0.2 Myr. B: Domain duration") && !figure.contains("Time (kyr)"));
}

#[test]
fn a_run_that_is_replaced_and_unpinned_is_given_back() {
    let mut window = Window::at_draft("column-drop");
    let first_slab = Arc::downgrade(&window.result().slabs[0]);
    let path = window.file("first.pwr");
    window.order(Command::UsePath(Purpose::SaveResult, path.into()));
    window.settle();
    window.click_all(&["Pin this run", "Grid", "Compare", "Results"]);
    window.load("column-drop", "layer.2.porosity=6e-4");
    window.settle();
    window.click("Compare");
    assert!(first_slab.upgrade().is_some());
    window.order(Command::Unpin(1));
    window.settle();
    // This waits for the pin's file, which is written in the background.
    window.app().end();
    assert!(first_slab.upgrade().is_none());
}
