//! The room that maps get, and what stands beside them.

use super::*;
use crate::measure::Field;

/// A basin of 2 km by 1 km in a small window.
fn wide() -> Window {
    let mut window = Window::open("column-drop");
    window.harness.set_size(vec2(1024.0, 700.0));
    window.click("draft");
    window.load("wave-drop", "domain.width_km=60 domain.duration_myr=0.1");
    window.settle();
    window
}

#[test]
fn a_wide_model_gets_even_maps_and_no_message_moves_it() {
    let mut window = wide();
    let map = window.rect("Map of porosity");
    assert!(window.rect("Map of tracer").x_range() == map.x_range() && map.width() > 180.0, "{map:?}");
    assert!((map.aspect_ratio() - 2.0).abs() < 0.02, "{map:?}");
    assert_eq!(window.rect("Profile of Porosity").y_range(), map.y_range());
    window.app().notices.tell("A message that is long enough for three lines. ".repeat(9));
    window.app().notices.fail(crate::Error::Failed("a failure".into()));
    window.settle();
    assert!(window.shows("A failure") && window.rect("Map of porosity") == map);
    let names: Vec<_> =
        window.app().tabs.results.maps.pictures()[0].names.iter().map(|name| name.text.clone()).collect();
    assert_eq!(names, [1, 0].map(|layer| window.scenario().region_name(layer)));
}

#[test]
fn a_map_is_maximised_and_exaggerated() {
    let mut window = wide();
    let small = window.rect("Map of pressure");
    window.click("Maximise pressure");
    assert!(window.rect("Map of pressure").width() > 2.0 * small.width() && !window.shows("Map of porosity"));
    window.choose("Vertical exaggeration", "×2");
    assert!((window.rect("Map of pressure").aspect_ratio() - 1.0).abs() < 0.01);
    window.choose("Vertical exaggeration", "×1");
    window.click("Show all maps again");
    assert_eq!(window.rect("Map of pressure"), small);
}

#[test]
fn a_notch_of_the_wheel_zooms_a_little_and_a_spin_not_all_the_way() {
    let mut window = Window::open("column-drop");
    let mut zoom_after = |lines: f32| {
        window.app().view.viewpoint.reset();
        window.harness.hover_at(window.rect("History of porosity").center());
        let (unit, modifiers, phase) = (egui::MouseWheelUnit::Line, Modifiers::NONE, egui::TouchPhase::Move);
        window.harness.event(egui::Event::MouseWheel {
            unit,
            delta: vec2(0.0, lines),
            modifiers,
            phase,
            source: egui::MouseWheelSource::Wheel,
        });
        window.rest();
        window.app().view.viewpoint.camera.zoom
    };
    let [notch, spin] = [zoom_after(1.0), zoom_after(60.0)];
    assert!((1.08..1.2).contains(&notch) && (notch..10.0).contains(&spin), "{notch}, {spin}");
}

#[test]
fn one_click_solves_with_local_time_steps_and_shows_the_channel_beside_its_grid() {
    let mut window = Window::open("column-drop");
    window.click("draft");
    window.load("channel-uniform", "domain.duration_myr=0.4");
    ["Run on change", "Grid", "Local time steps"].into_iter().for_each(|label| window.click(label));
    assert!(
        window.result().summary().max_time_level > 0
            && window.shows("The grid in 3D")
            && window.shows("Map of porosity")
    );
}

#[test]
fn two_runs_show_their_meshes_and_their_histories() {
    let mut window = Window::open("column-drop");
    ["Pin this run", "draft", "Compare", "Meshes"].into_iter().for_each(|label| window.click(label));
    let edges: Vec<usize> =
        window.app().tabs.compare.maps[0].pictures().iter().map(|picture| picture.mesh.len()).collect();
    assert!(edges.len() == 2 && edges[0] > edges[1] && edges[1] > 0, "{edges:?}");
    assert_eq!(window.app().view.compare.mesh.field, Field::CellSize);
    window.click("Solver histories");
    let figure = window.app().film().unwrap().at(0.0, &Default::default()).unwrap();
    let crate::render::Panel::Chart(cells) = &figure.panels[0] else { panic!("no chart") };
    assert!(window.shows("Chart of Cells") && cells.named().map(|series| &series.name).eq(["A", "B"]));
    assert_eq!(cells.series[1].points.len(), 2 * window.result().slabs.len());
}

#[test]
fn in_a_small_window_the_maps_take_the_room_of_all_profiles_but_one() {
    let mut window = Window::open("column-drop");
    window.harness.set_size(vec2(1024.0, 640.0));
    window.click("draft");
    window.load("anticline-trap", "domain.duration_myr=0.01");
    window.settle();
    let maps = ["porosity", "pressure", "tracer"].map(|field| window.rect(&format!("Map of {field}")));
    assert!(maps.iter().all(|map| map.width() > 165.0 && map.y_range() == maps[0].y_range()), "{maps:?}");
    assert!(window.shows("Profile of Porosity"));
}
