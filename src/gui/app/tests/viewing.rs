//! Looking at results.

use super::*;

#[test]
fn from_run_to_a_scrubbed_picture() {
    let mut window = Window::at_draft("channel-uniform");
    assert!(window.shows("Solved at draft") && window.shows("1.50 of 1.5 Myr"));
    assert!((window.brightest_height() * 30.0 - 15.6).abs() < 0.5);
    let bar = window.rect("Time");
    window.drag(&[bar.center(), bar.left_center()]);
    assert!(window.shows("0.00 of 1.5 Myr") && (window.brightest_height() * 30.0 - 5.0).abs() < 0.3);
    window.press(Modifiers::NONE, Key::ArrowRight);
    assert_eq!(window.app().timeline.wanted, 0.015);
    window.click("Grid");
    for view in ["In 3D", "Solver history", "Mesh and cut"] {
        window.click(view);
    }
    assert!(window.app().tabs.grid.solid.answer().unwrap().1.image.pixels.iter().any(|pixel| pixel[3] > 0));
    window.harness.hover_at(window.rect("History of refinement-level").center());
    window.settle();
    assert!(window.shows("Error indicator:") && !window.app().tabs.grid.map.pictures()[0].mesh.is_empty());
}

#[test]
fn the_playhead_stays_where_it_is_put_while_slabs_arrive_and_stop_keeps_them() {
    let mut window = Window::open("column-uniform");
    window.app().bench.use_settings(Accuracy::Fine.into());
    window.app().load(Scenario::preset("channel-drop").unwrap(), None);
    let step_until = |window: &mut Window, time: f64| {
        while window.result().scenario().domain.is_column() || window.result().time_myr() < time {
            window.harness.step();
        }
    };
    step_until(&mut window, 0.01);
    window.harness.key_press(Key::Home);
    step_until(&mut window, 0.1);
    window.click("Stop");
    assert!(window.shows("0.00 of 1.5 Myr") && window.shows("Stopped at ") && window.shows("Continue"));
    assert!(!window.result().is_complete());
}

#[test]
fn probes_paths_and_sections_follow_the_pointer_and_the_view_stays_on_the_domain() {
    let mut window = Window::at_draft("wave-drop");
    window.drag(&[window.on_map(3.0, 12.0)]);
    let (probe, history) =
        (window.app().view.results.marks.probes[0], window.app().tabs.results.charts()[0].series[0].points.clone());
    assert!((probe - Point::new(3.0, 12.0)).norm() < 0.05);
    assert_eq!(history.last().unwrap().y, window.result().sample(1.5, probe.x, probe.y).unwrap().porosity);
    window.click("Trace");
    window.drag(&[window.on_map(7.0, 11.0)]);
    assert_eq!(window.app().view.results.marks.seeds.len(), 1);
    window.choose("Charts", "section");
    window.drag(&[window.on_map(5.0, 29.9), window.on_map(7.0, 25.0), window.on_map(9.0, 20.0)]);
    assert_eq!(window.app().tabs.results.charts()[0].x.label, "Distance (km) from (5, 0) to (9, 20)");

    for factor in [1e9, 1e-12] {
        window.harness.hover_at(window.on_map(1.0, 25.0));
        window.harness.event(egui::Event::Zoom(factor));
        window.settle();
        window.drag(&[window.on_map(1.0, 25.0), Pos2::new(900.0, 500.0), Pos2::new(9000.0, 9000.0)]);
        let world = window.app().tabs.results.maps.pictures()[0].world;
        assert!(
            world.min.min() >= 0.0
                && world.max.x <= 10.0
                && world.max.y <= 30.0
                && (world.size().y < 0.01) == (factor > 1.0),
            "{world:?}"
        );
    }
}

#[test]
fn a_pinned_run_is_compared_with_the_next() {
    let mut window = Window::open("column-drop");
    window.click("Pin this run");
    window.click("paper");
    window.click("Compare");
    assert!(window.shows("Weakening: viscosity ratio") && window.shows("root mean square"));
    let scales: Vec<_> = window.app().tabs.compare.maps[0].pictures().iter().map(|picture| picture.scale).collect();
    assert!(
        scales[0] == scales[1] && scales[2].ends[1] > 2e-4 && scales[2].ends[0] == -scales[2].ends[1],
        "{scales:?}"
    );
}

#[test]
fn a_panic_in_the_background_becomes_a_message() {
    let mut window = Window::open("column-drop");
    let (scenario, jobs, mut picture) =
        (window.scenario(), window.app().jobs.clone(), crate::gui::work::jobs::Latest::<(), ()>::default());
    picture.ask(&jobs, (), |()| panic!("on purpose"));
    window.settle();
    picture.collect(&jobs);
    window.settle();
    assert!(window.shows("bug in Porowave: on purpose") && window.scenario() == scenario);
}

#[test]
fn help_opens_and_a_presentation_hides_the_controls() {
    let mut window = Window::open("column-drop");
    window.harness.set_size(vec2(1280.0, 2000.0));
    window.click("Rock and fluid");
    assert!(window.shows("Compaction length") && window.shows("10 km"));
    window.press(Modifiers::NONE, Key::F1);
    assert!(window.shows("Boisserée"));
    window.click("Close");
    // A presentation plays without end, so it never settles.
    window.harness.key_press(Key::F5);
    window.harness.run_steps(5);
    assert!(!window.shows("Rock and fluid") && !window.shows("Presets") && window.app().timeline.is_looping);
    window.harness.key_press(Key::C);
    window.harness.run_steps(5);
    assert!(window.shows("Rock and fluid"));
}

#[test]
fn reset_view_resets_the_cut_through_the_grid_too() {
    let mut window = Window::open("column-drop");
    window.click("Grid");
    window.harness.hover_at(window.rect("History of refinement-level").center());
    window.harness.event(egui::Event::Zoom(4.0));
    window.settle();
    assert!(window.app().tabs.grid.cut.pictures()[0].world.size().y < 10.0);
    window.click("Reset view");
    assert_eq!(window.app().tabs.grid.cut.pictures()[0].world.size().y, 30.0);
    window.click("Solver history");
    let table = String::from_utf8(window.export("(CSV)", "slabs.csv")).unwrap();
    assert_eq!(table.lines().filter(|line| !line.starts_with('#')).count(), 1 + window.result().slabs.len());
}

#[test]
fn a_movie_shows_the_view_as_it_is_set_up() {
    let mut window = Window::at_draft("wave-uniform");
    window.click_containing("Porosity ▾");
    window.click("Close this map");
    window.app().view.results.choices.truncate(1);
    window.app().view.viewpoint.camera.zoom = 3.0;
    window.settle();
    let line = window.app().view.viewpoint.line;
    let shown = window.app().tabs.results.maps.shown().remove(0);
    let frame = window.app().film().unwrap().at(0.5, &Default::default()).unwrap();
    let (map, markup) = frame.panels[0].tile().map(|tile| (&tile.map, &tile.markup)).unwrap();
    assert!(*map == shown.at(0.5) && map.world.size().y < 11.0 && map.field.key() == "pressure");
    assert!(markup.section == Some(line));
    window.order(Command::Open(crate::gui::command::DialogKind::Movie));
    window.settle();
    window.enter("export frames", "3");
    assert!(window.finish_export("own.gif").starts_with(b"GIF89a"));
}

#[test]
fn the_grid_in_3d_tells_of_the_cell_under_the_pointer_and_says_why_it_is_empty() {
    let mut window = Window::at_draft("wave-uniform");
    window.click_all(&["Grid", "In 3D"]);
    window.harness.hover_at(window.rect("The grid in 3D").center());
    window.settle();
    assert!(window.shows("Refinement level: "));
    window.app().view.grid.pose.cut = 0.0;
    window.settle();
    let figure = String::from_utf8(window.export("as a figure", "empty.svg")).unwrap();
    assert!(figure.contains("No cell is left"));
}

#[test]
fn probes_that_lie_close_together_get_legends_that_differ() {
    let mut window = Window::open("column-drop");
    window.app().view.results.marks.probes =
        vec![Point::new(0.0, 10.003), Point::new(0.0, 9.997), Point::new(0.0, 10.009)];
    window.settle();
    window.choose("Charts", "probes");
    let names: Vec<String> = window.app().tabs.results.charts()[0].named().map(|line| line.name.clone()).collect();
    assert_eq!(names, ["1 at 10 km", "2 at 9.997 km", "3 at 10.01 km"]);
}

#[test]
fn a_section_is_drawn_and_a_map_zoomed_without_shift_or_wheel_and_fingers_get_larger_targets() {
    let mut window = Window::at_draft("wave-uniform");
    window.click("Section");
    window.drag(&[window.on_map(1.0, 5.0), window.on_map(4.0, 9.0), window.on_map(8.0, 20.0)]);
    assert!((window.app().view.viewpoint.line.0[1] - Point::new(8.0, 20.0)).norm() < 0.1);
    window.click_all(&["Zoom in", "Zoom in", "Zoom out"]);
    assert_eq!(window.app().view.viewpoint.camera.zoom, 2.0);
    let (device_id, id, pos) = (egui::TouchDeviceId(1), egui::TouchId(1), Pos2::ZERO);
    for phase in [egui::TouchPhase::Start, egui::TouchPhase::End] {
        window.harness.event(egui::Event::Touch { device_id, id, phase, pos, force: None });
    }
    window.settle();
    for label in ["Run", "draft", "Layer 1", "layer.1.porosity", "Zoom in", "Probe", "Play", "Time"] {
        assert!(window.rect(label).height() >= 32.0, "{label}: {:?}", window.rect(label));
    }
}
