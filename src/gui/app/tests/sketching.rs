//! The maps follow what is dragged.

use super::*;
use crate::gui::command::DialogKind;

impl Window {
    /// Takes hold of the label of a porosity, and moves it without letting go.
    fn hold_porosity(&mut self) -> Pos2 {
        let start = self.rect("porosity").center();
        self.harness.hover_at(start);
        self.harness.drag_at(start);
        self.harness.hover_at(start + vec2(20.0, 0.0));
        self.settle();
        start
    }

    fn shown(&mut self) -> crate::render::Subject {
        self.app().bench.shown().unwrap().clone()
    }

    fn scales(&mut self) -> Vec<crate::render::colour::Scale> {
        self.app().tabs.results.maps.pictures().iter().map(|picture| picture.scale).collect()
    }
}

#[test]
fn a_drag_is_followed_at_the_time_on_show_in_colours_that_hold_still_and_is_solved_on_release() {
    let mut window = Window::at_draft("channel-drop");
    window.app().timeline.wanted = 0.6;
    window.settle();
    let scales = window.scales();
    let start = window.hold_porosity();
    for distance in [40.0, -80.0] {
        window.harness.hover_at(start + vec2(distance, 0.0));
        window.settle();
        let (sketch, scenario) = (window.shown(), window.scenario());
        assert!(sketch.is_sketch() && window.app().tabs.results.maps.are_of(&scenario));
        assert!((0.6..1.0).contains(&sketch.time_myr()) && window.shows("0.600 of 1.5 Myr"));
        assert!(window.shows("Sketch") && !window.shows("Outdated") && window.scales() == scales);
    }
    window.harness.drop_at(start + vec2(-80.0, 0.0));
    window.step_until(|window| {
        assert!(window.shown().time_myr() >= 0.6, "the maps never fall back to the start");
        !window.shown().is_sketch()
    });
    window.settle();
    assert!(window.result().is_complete() && window.result().settings == Accuracy::Draft.into());
    assert!(*window.result().scenario() == window.scenario() && !window.shows("Sketch"));
    window.press(Modifiers::COMMAND, Key::Z);
    assert_eq!(window.scenario(), Scenario::preset("channel-drop").unwrap());
}

#[test]
fn sketches_keep_arriving_while_the_value_changes_in_every_frame() {
    let mut window = Window::at_draft("wave-drop");
    window.hold_porosity();
    for _ in 0..3 {
        let last = window.shown();
        window.step_until(|window| {
            window.app().bench.document.scenario.layers[1].material.porosity += 1e-9;
            window.shown() != last
        });
        assert!(window.shown().is_complete());
    }
}

#[test]
fn a_sketch_is_not_saved_exported_or_pinned() {
    let mut window = Window::open("column-drop");
    window.hold_porosity();
    let path = window.file("rough.pwr");
    window.order(Command::UsePath(crate::gui::state::purpose::Purpose::SaveResult, path.clone().into()));
    window.order(Command::Open(DialogKind::Figure));
    window.order(Command::Pin);
    window.settle();
    assert!(window.shows("A sketch is never saved") && !Path::new(&path).exists());
    assert!(window.app().dialog.is_none() && window.app().pins.all.is_empty());
}

#[test]
fn a_value_that_cannot_work_dims_the_maps_until_the_drag_leaves_it() {
    let mut window = Window::open("column-drop");
    let start = window.hold_porosity();
    window.harness.hover_at(start + vec2(1600.0, 0.0));
    window.settle();
    assert!(window.shows("Outdated"));
    window.harness.hover_at(start + vec2(30.0, 0.0));
    window.settle();
    assert!(!window.shows("Outdated") && window.shows("Sketch"));
}

#[test]
fn the_result_beside_the_drawing_follows_a_horizon() {
    let mut window = Window::at_draft("wave-drop");
    window.click("Draw");
    let [from, to] = [10.0, 13.0].map(|height| window.on_map(7.0, height));
    window.harness.hover_at(from);
    window.harness.drag_at(from);
    window.harness.hover_at(to);
    window.settle();
    let scenario = window.scenario();
    assert!(scenario.layers[1].base_km[0].y == 13.0 && window.app().tabs.draw.outcome.are_of(&scenario));
}
