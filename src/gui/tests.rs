//! The window, driven as a user drives it. The harness also fails on a missing glyph or an unlabelled control.

use std::path::{Path, PathBuf};

use eframe::egui::{self, Key, Modifiers, Pos2, Rect, Role, vec2};
use egui_kittest::Harness;
use egui_kittest::kittest::{NodeT, Queryable};

use super::app::App;
use super::lesson::Lesson;
use super::store::Store;
use super::tabs::Tab;
use crate::geometry::Point;
use crate::scenario::{Scenario, Shape};
use crate::solution::Accuracy;

struct Window {
    harness: Harness<'static, Option<App>>,
    folder: tempfile::TempDir,
}

impl Window {
    fn open(preset: &str) -> Self {
        Self::in_folder(tempfile::tempdir().unwrap(), Some(preset.into()))
    }

    fn in_folder(folder: tempfile::TempDir, file: Option<PathBuf>) -> Self {
        let store = folder.path().join("store");
        let frame = move |ui: &mut egui::Ui, app: &mut Option<App>| match app {
            Some(app) => app.show(ui),
            // The fonts take effect in the next frame.
            None => *app = Some(App::new(ui.ctx(), Store::new(Some(store.clone()), true), file.clone())),
        };
        let builder = Harness::builder().with_size(vec2(1280.0, 900.0)).with_step_dt(0.02).with_max_steps(u64::MAX);
        let mut window = Self { harness: builder.build_ui_state(frame, None), folder };
        window.app().files.types_paths = true;
        window.settle();
        window
    }

    fn app(&mut self) -> &mut App {
        self.harness.state_mut().as_mut().unwrap()
    }

    fn scenario(&mut self) -> Scenario {
        self.app().document.scenario.clone()
    }

    fn result(&mut self) -> crate::render::Subject {
        self.app().run.result.clone().unwrap()
    }

    /// Runs frames until all background work is done and drawn.
    fn settle(&mut self) {
        let mut quiet = 0;
        while quiet < 4 {
            let was_idle = self.app().jobs.are_idle();
            self.harness.step();
            quiet = if was_idle && self.app().jobs.are_idle() { quiet + 1 } else { 0 };
            std::thread::sleep(std::time::Duration::from_millis(if quiet == 0 { 10 } else { 0 }));
        }
    }

    fn click(&mut self, label: &str) {
        self.harness.get_by_label(label).click();
        self.settle();
    }

    fn click_containing(&mut self, label: &str) {
        self.harness.get_by_label_contains(label).click();
        self.settle();
    }

    fn shows(&self, text: &str) -> bool {
        self.harness.query_all_by_label_contains(text).next().is_some()
    }

    fn press(&mut self, modifiers: Modifiers, key: Key) {
        self.harness.key_press_modifiers(modifiers, key);
        self.settle();
    }

    /// Replaces the text of the field whose label contains `label`.
    fn enter(&mut self, label: &str, text: &str) {
        self.harness
            .get_all_by_label_contains(label)
            .find(|node| node.accesskit_node().role() == Role::TextInput)
            .unwrap()
            .focus();
        self.harness.run_steps(2);
        self.harness.key_press_modifiers(Modifiers::COMMAND, Key::A);
        self.harness.event(egui::Event::Text(text.into()));
        self.press(Modifiers::NONE, Key::Enter);
    }

    fn rect(&self, label: &str) -> Rect {
        self.harness.get_all_by_label(label).next().unwrap().rect()
    }

    /// The point of a map that shows a place of a domain of 10 by 30 km.
    fn on_map(&self, x1: f32, x2: f32) -> Pos2 {
        self.rect("Map of porosity").lerp_inside(vec2(x1 / 10.0, 1.0 - x2 / 30.0))
    }

    /// Presses at the first point, moves through the others and lets go; with one point it is a click.
    fn drag(&mut self, points: &[Pos2]) {
        self.harness.hover_at(points[0]);
        self.harness.drag_at(points[0]);
        points[1..].iter().for_each(|&point| self.harness.hover_at(point));
        self.harness.drop_at(points[points.len() - 1]);
        self.settle();
        // Long enough that the next click is not a double one.
        self.harness.run_steps(35);
    }

    fn file(&self, name: &str) -> String {
        self.folder.path().join(name).display().to_string()
    }

    /// The share of the height at which the porosity map is brightest.
    fn brightest_height(&mut self) -> f64 {
        let image = self.app().results.maps.pictures()[0].image.clone();
        let brightest = (0..image.pixels.len()).max_by_key(|&pixel| image.pixels[pixel][1]).unwrap();
        1.0 - (brightest / image.size[0]) as f64 / image.size[1] as f64
    }
}

#[test]
fn from_run_to_a_scrubbed_picture() {
    let mut window = Window::open("channel-uniform");
    window.click("draft");
    window.click("Run");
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
    assert!(window.app().grid.solid.answer().unwrap().1.image.pixels.iter().any(|pixel| pixel[3] > 0));
    window.harness.hover_at(window.rect("History of refinement-level").center());
    window.settle();
    assert!(window.shows("Error indicator:") && !window.app().grid.mesh.pictures()[0].mesh.is_empty());
}

#[test]
fn the_playhead_stays_where_it_is_put_while_slabs_arrive_and_stop_keeps_them() {
    let mut window = Window::open("column-uniform");
    window.app().settings = Accuracy::Fine.into();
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
    assert!(window.shows("0.00 of 1.5 Myr") && window.shows("Stopped: ") && window.shows("Continue"));
    assert!(!window.result().is_complete());
}

#[test]
fn drawing_is_undone_and_redone_a_drag_at_a_time() {
    let mut window = Window::open("wave-uniform");
    window.click("Run on change");
    window.click("Draw");
    let mut versions = vec![window.scenario()];
    let mut draw = |window: &mut Window, tool: &str, places: &[(f32, f32)]| {
        window.click(tool);
        let points: Vec<Pos2> = places.iter().map(|&(x1, x2)| window.on_map(x1, x2)).collect();
        window.drag(&points);
        versions.push(window.scenario());
        window.scenario()
    };
    assert_eq!(draw(&mut window, "Add layer", &[(5.0, 20.0)]).layers[1].base_km, [Point::new(0.0, 20.0)]);
    assert_eq!(
        draw(&mut window, "Select", &[(7.0, 20.0), (7.0, 22.0), (7.0, 24.0)]).layers[1].base_km,
        [Point::new(0.0, 24.0)]
    );
    let fold = draw(&mut window, "Sketch horizon", &[(0.1, 10.0), (2.5, 11.0), (5.0, 12.0), (7.5, 11.0), (9.9, 10.0)]);
    assert_eq!(fold.layers[1].base_km, [Point::new(0.0, 10.0), Point::new(5.0, 12.0), Point::new(10.0, 10.0)]);
    assert_eq!(
        draw(&mut window, "Select", &[(5.0, 12.0), (6.0, 13.0), (6.0, 14.0)]).layers[1].base_km[1],
        Point::new(6.0, 14.0)
    );
    assert_eq!(draw(&mut window, "Draw lens", &[(2.0, 17.0), (8.0, 17.0), (5.0, 19.0)]).bodies[0].outline_km.len(), 3);
    let resized = draw(&mut window, "Select", &[(6.5, 5.0), (7.5, 5.0), (8.0, 5.0)]);
    assert_eq!(resized.anomalies[0].shape, Shape::Gaussian { radius_km: Point::new(3.0, 1.5) });
    window.press(Modifiers::NONE, Key::Delete);
    assert!(window.scenario().anomalies.is_empty());
    for version in versions.iter().rev() {
        window.press(Modifiers::COMMAND, Key::Z);
        assert_eq!(window.scenario(), *version);
    }
    for version in &versions[1..] {
        window.press(Modifiers::COMMAND | Modifiers::SHIFT, Key::Z);
        assert_eq!(window.scenario(), *version);
    }
    window.click("Results");
    assert!(window.shows("Outdated"));
    window.click("Run on change");
    assert!(!window.shows("Outdated") && window.shows("Solved at draft"));
}

#[test]
fn typed_numbers_are_kept_exactly_and_bad_ones_are_marked() {
    let mut window = Window::open("column-drop");
    window.enter("layer.2.porosity", "0,000612345678");
    assert_eq!(window.result().scenario().layers[1].material.porosity, 0.000_612_345_678);
    window.enter("layer.2.porosity", "tight");
    assert!(window.shows("\"tight\" is not a number"));
    window.enter("layer.2.porosity", "20");
    assert!(
        window.scenario().layers[1].material.porosity == 20.0
            && window.shows("for 20 %, write 0.2")
            && window.shows("Cannot run")
    );
    for tab in ["Draw", "Sweep", "Grid", "Results"] {
        window.click(tab);
    }
    assert!(window.result().is_complete(), "the last good result stays");
}

#[test]
fn a_tracer_changes_without_solving_and_a_longer_duration_extends_the_run() {
    let mut window = Window::open("column-drop");
    let first_slab = window.result().slabs[0].clone();
    window.click("Tracers");
    window.harness.run_steps(20);
    window.enter("tracer.1.partition", "5");
    assert!((window.result().sample(1.5, 0.0, 12.0).unwrap().tracers[0] - 1.0).abs() < 1e-3);
    window.enter("domain.duration_myr", "2");
    assert!(window.result().time_myr() == 2.0 && std::sync::Arc::ptr_eq(&first_slab, &window.result().slabs[0]));
}

#[test]
fn probes_paths_and_sections_follow_the_pointer_and_the_view_stays_on_the_domain() {
    let mut window = Window::open("wave-drop");
    window.drag(&[window.on_map(3.0, 12.0)]);
    let (probe, history) =
        (window.app().results.marks.probes[0], window.app().results.charts()[0].series[0].points.clone());
    assert!((probe - Point::new(3.0, 12.0)).norm() < 0.05);
    assert_eq!(history.last().unwrap().y, window.result().sample(1.5, probe.x, probe.y).unwrap().porosity);
    window.click("traces a path");
    window.drag(&[window.on_map(7.0, 11.0)]);
    assert_eq!(window.app().results.marks.seeds.len(), 1);
    window.click("section");
    window.drag(&[window.on_map(5.0, 29.9), window.on_map(7.0, 25.0), window.on_map(9.0, 20.0)]);
    assert_eq!(window.app().results.charts()[0].x.label, "Distance along section (km)");

    for factor in [1e9, 1e-12] {
        window.harness.hover_at(window.on_map(1.0, 25.0));
        window.harness.event(egui::Event::Zoom(factor));
        window.settle();
        window.drag(&[window.on_map(1.0, 25.0), Pos2::new(900.0, 500.0), Pos2::new(9000.0, 9000.0)]);
        let world = window.app().results.maps.pictures()[0].world;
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
fn a_run_that_is_no_longer_resolved_says_so() {
    let mut window = Window::open("column-drop-weakening");
    assert!(!window.shows("under-resolved"));
    window.enter("layer.2.porosity", "1e-4");
    assert!(window.shows("under-resolved near x2 = 9.99") && window.result().is_complete());
}

#[test]
fn a_pinned_run_is_compared_with_the_next() {
    let mut window = Window::open("column-drop");
    window.click("Pin this run");
    window.click("paper");
    window.click("Compare");
    assert!(window.shows("weakening.ratio"));
    let scales: Vec<_> = window.app().compare.maps[0].pictures().iter().map(|picture| picture.scale).collect();
    assert!(
        scales[0] == scales[1] && scales[2].ends[1] > 2e-4 && scales[2].ends[0] == -scales[2].ends[1],
        "{scales:?}"
    );
}

#[test]
fn a_sweep_gives_thumbnails_that_open() {
    let mut window = Window::open("column-drop");
    window.click("Sweep");
    window.click("Run the sweep");
    window.click("Case 3");
    assert!(window.app().tab == Tab::Results && window.result().scenario().layers[1].material.porosity == 0.0009);
}

#[test]
fn files_are_saved_exported_and_opened_by_a_typed_path() {
    let mut window = Window::open("column-drop");
    window.enter("layer.2.porosity", "6e-4");
    let saved = window.scenario();
    for (items, name) in [
        (&["Save scenario as"][..], "own.toml"),
        (&["Save result"], "own.pwr"),
        (&["Export", "as a figure"], "own.svg"),
        (&["Export", "(NetCDF)"], "own.nc"),
    ] {
        window.click("File");
        items.iter().for_each(|item| window.click_containing(item));
        window.enter("Path (", &window.file(name));
        assert!(Path::new(&window.file(name)).is_file(), "{name}");
    }
    assert!(Scenario::from_file(window.file("own.toml")).unwrap() == saved && !window.app().document.is_unsaved());
    window.click("paper");
    window.press(Modifiers::COMMAND, Key::O);
    window.enter("Path (", &window.file("own.pwr"));
    assert!(
        window.scenario() == saved
            && window.result().is_complete()
            && window.app().store.recent[0].ends_with("own.pwr")
    );

    let samples: String = (0..60).map(|i| format!("{},{}\n", 1000 + i, if i / 20 == 1 { 0.1 } else { 0.2 })).collect();
    std::fs::write(window.file("log.csv"), format!("depth (m),porosity\n{samples}")).unwrap();
    window.press(Modifiers::COMMAND, Key::O);
    window.enter("Path (", &window.file("log.csv"));
    window.click("Use these layers");
    assert!(window.scenario().layers.len() == 3 && window.result().is_complete());
}

#[test]
fn unsaved_work_is_asked_about_and_survives_a_crash() {
    let mut window = Window::open("column-drop");
    window.enter("layer.2.porosity", "6e-4");
    let drawn = window.scenario();
    window
        .harness
        .input_mut()
        .viewports
        .entry(egui::ViewportId::ROOT)
        .or_default()
        .events
        .push(egui::ViewportEvent::Close);
    window.settle();
    assert!(window.shows("Save the scenario before closing?"));

    let Window { harness, folder } = window;
    drop(harness);
    let mut window = Window::in_folder(folder, None);
    assert!(window.scenario() == drawn && window.shows("unsaved scenario"));
}

#[test]
fn a_panic_in_the_background_becomes_a_message() {
    let mut window = Window::open("column-drop");
    let (scenario, jobs, mut picture) =
        (window.scenario(), window.app().jobs.clone(), super::jobs::Latest::<(), ()>::default());
    picture.ask(&jobs, (), |()| panic!("on purpose"));
    window.settle();
    picture.collect(&jobs);
    window.settle();
    assert!(window.shows("bug in Porowave: on purpose") && window.scenario() == scenario);
}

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
    assert_eq!(window.result().summary().max_time_level, 2, "the last step shows local time steps");
}

#[test]
fn every_panel_and_dialog_draws() {
    let mut window = Window::open("column-drop");
    window.harness.set_size(vec2(1280.0, 2000.0));
    for label in ["Title", "Solver", "Boundaries and start", "Rock and fluid", "custom", "Pocket 1", "Layer 2"] {
        window.click(label);
        window.harness.run_steps(20);
    }
    assert!(window.shows("Compaction length") && window.shows("10 km") && window.shows("layer.2.base_km"));
    window.press(Modifiers::NONE, Key::F1);
    assert!(window.shows("Boisserée"));
    window.click("Close");
    // A presentation plays without end, so it never settles.
    window.harness.key_press(Key::F5);
    window.harness.run_steps(5);
    assert!(!window.shows("Rock and fluid") && window.app().timeline.is_looping);
}
