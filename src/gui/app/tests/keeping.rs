//! Nothing is lost, however the window ends.

use std::sync::{Arc, Mutex};

use super::*;
use crate::gui::state::camera::Exaggeration;
use crate::io::picture::Choices;
use crate::render::{Figure, Film, Panel};

/// Three unsaved scenarios, of which the last is on screen.
fn with_three_edits() -> (Window, Vec<Scenario>) {
    let (mut window, mut edits) = (Window::open("column-drop"), Vec::new());
    for preset in ["column-drop", "column-drop-weakening", "column-uniform"] {
        window.load(preset, "");
        window.settle();
        window.enter("layer.1.porosity", "1.1e-3");
        edits.insert(0, window.scenario());
    }
    (window, edits)
}

fn unsaved(window: &mut Window) -> Vec<Scenario> {
    let work = window.app().bench.document.work();
    work.present.into_iter().chain(work.set_aside).filter(|kept| kept.is_unsaved).map(|kept| kept.scenario).collect()
}

fn litter(window: &Window) -> Vec<String> {
    let names = window.folder.path().read_dir().unwrap().map(|entry| entry.unwrap().file_name().display().to_string());
    names.filter(|name| name.starts_with('.')).collect()
}

/// Starts a movie that cannot get past its first frame while `gate` is locked, and asks the window to close.
fn close_during_export(window: &mut Window, name: &str, frames: usize, gate: &Arc<Mutex<()>>) {
    let (gate, result) = (gate.clone(), window.result());
    let film = Film::new(&result, move |time| {
        drop((time == 0.0).then(|| gate.lock()));
        Figure::new("", String::new(), [Panel::chart(Default::default())])
    });
    let (layout, omissions) = Default::default();
    let choices = Choices { layout, omissions, times: Vec::new(), frames, dpi: Some(30.0) };
    window.order(Command::ExportPicture { film, choices, extension: "apng" });
    window.harness.run_steps(2);
    window.type_in("Path (", &window.file(name));
    window.step_until(|window| !litter(window).is_empty());
    window.request_close();
    window.harness.step();
    assert!(window.has_sent(&egui::ViewportCommand::CancelClose));
    window.harness.run_steps(2);
    assert!(window.shows("Finishing before closing"));
}

#[test]
fn every_unsaved_scenario_comes_back_after_a_kill_and_after_another() {
    let (window, edits) = with_three_edits();
    let mut window = window.restarted().restarted();
    assert!(unsaved(&mut window) == edits && window.shows("2 earlier unsaved scenarios are under File"));
    ["Dismiss", "File"].into_iter().for_each(|label| window.click(label));
    window.click_containing("Unsaved scenarios");
    window.click_containing(&format!("2. {}", edits[2].title));
    assert_eq!(window.scenario(), edits[2]);

    let Window { harness, folder, .. } = window;
    drop(harness);
    let mut window = Window::in_folder(folder, Some("column-drop".into()));
    assert!(unsaved(&mut window).len() == 3 && !window.app().bench.document.is_unsaved());
}

#[test]
fn the_work_of_other_ended_windows_and_of_the_first_release_is_taken_in() {
    let folder = tempfile::tempdir().unwrap();
    let store = folder.path().join("store");
    std::fs::create_dir(&store).unwrap();
    let scenario = |title: &str| Scenario { title: title.into(), ..Scenario::preset("column-drop").unwrap() };
    for (name, text) in [
        ("unsaved-1", scenario("One").to_toml()),
        ("unsaved-3", scenario("Three").to_toml()),
        ("unsaved-4", "[[".into()),
    ] {
        std::fs::write(store.join(name).with_extension("toml"), text).unwrap();
    }
    std::fs::write(store.join("view-1.json"), "{\"view\": 3").unwrap();
    let window = Window::in_folder(folder, None);
    assert!(window.shows("could not be read back; its text is in"));
    assert_eq!(unsaved(&mut window.restarted()), [scenario("One"), scenario("Three")]);
}

#[test]
fn closing_asks_about_all_unsaved_work_and_discarding_forgets_it() {
    let (mut window, edits) = with_three_edits();
    window.ask_to_close();
    assert!(window.shows("Save the scenario before closing?"));
    window.click(&format!("2. Go back to “{}”", edits[2].title));
    assert_eq!(window.scenario(), edits[2]);
    window.ask_to_close();
    window.click("Keep for the next start");
    let mut window = window.restarted();
    assert_eq!(unsaved(&mut window).len(), 3);
    window.press(Modifiers::COMMAND, Key::S);
    window.enter("Path (", &window.file("kept.toml"));
    window.ask_to_close();
    window.click("Discard changes");
    let mut window = window.restarted();
    assert!(unsaved(&mut window).is_empty() && window.scenario() == edits[2]);
}

#[test]
fn a_minimised_window_comes_back_to_ask() {
    let mut window = Window::open("column-drop");
    window.enter("layer.2.porosity", "6e-4");
    let (ctx, mut input) = (window.harness.ctx.clone(), egui::RawInput::default());
    let viewport = input.viewports.entry(egui::ViewportId::ROOT).or_default();
    viewport.minimized = Some(true);
    viewport.events.push(egui::ViewportEvent::Close);
    let output = ctx.run_logic(&input, |ctx| window.app().attend(ctx));
    let sent = &output.viewport_commands[&egui::ViewportId::ROOT];
    assert!(
        sent.contains(&egui::ViewportCommand::CancelClose) && sent.contains(&egui::ViewportCommand::Minimized(false))
    );
    window.settle();
    assert!(window.shows("Save the scenario before closing?"));
}

#[test]
fn closing_waits_for_an_export_or_clears_up_after_it() {
    let (mut window, gate) = (Window::open("column-drop"), Arc::new(Mutex::new(())));
    for (name, frames) in [("whole.apng", 2), ("stopped.apng", 1000), ("at-logout.apng", 2)] {
        let locked = gate.lock().unwrap();
        close_during_export(&mut window, name, frames, &gate);
        if name == "stopped.apng" {
            window.harness.get_by_label("Stop writing").click();
            window.harness.step();
        }
        drop(locked);
        match name {
            "at-logout.apng" => window.app().end(),
            _ => window.step_until(|window| window.has_sent(&egui::ViewportCommand::Close)),
        }
        assert_eq!((Path::new(&window.file(name)).exists(), litter(&window)), (frames == 2, Vec::new()), "{name}");
    }
}

#[test]
fn probes_view_and_pinned_runs_are_there_again_at_the_next_start() {
    let mut window = Window::open("column-drop");
    window.click("Pin this run");
    window.click("draft");
    window.click("Pin this run");
    window.drag(&[window.rect("History of porosity").center()]);
    window.click("Maximise pressure");
    window.app().view.viewpoint.camera.zoom = 3.0;
    window.app().view.viewpoint.exaggeration = Exaggeration::Times(5);
    window.app().timeline.wanted = 0.7;
    window.click("Compare");
    window.click("Unpin A");
    let (view, pinned) = (window.app().view.clone(), window.app().pins.all[0].run.summary().unknowns);

    let mut window = window.restarted();
    assert!(window.app().view == view && view.results.marks.probes.len() == 1 && window.app().timeline.wanted == 0.7);
    assert!(window.app().pins.all.len() == 1 && window.result().settings == Accuracy::Draft.into());
    assert!(window.app().compared().unwrap()[0].summary().unknowns == pinned && !window.shows("unsaved"));
}

#[test]
fn a_result_in_a_file_is_not_solved_again_and_a_changed_scenario_file_is_read_again() {
    let mut window = Window::open("column-drop");
    for (item, name) in [("Save scenario as", "own.toml"), ("Save result", "own.pwr")] {
        window.click("File");
        window.click_containing(item);
        window.finish_export(name);
    }
    let seconds = window.result().summary().seconds;
    let mut window = window.restarted();
    assert!(window.result().summary().seconds == seconds && window.app().bench.document.path().is_some());
    std::fs::write(window.file("own.toml"), Scenario::preset("column-uniform").unwrap().to_toml()).unwrap();
    assert_eq!(window.restarted().result().scenario().layers.len(), 1);
}

#[test]
fn after_a_start_on_a_log_work_is_kept_while_a_file_is_on_its_way() {
    let Window { harness, folder, .. } = Window::open("column-drop");
    drop(harness);
    let log = folder.path().join("log.csv");
    std::fs::write(&log, "depth (m),porosity\n1000,0.2\n1010,0.1\n1020,0.2\n").unwrap();
    let mut window = Window::in_folder(folder, Some(log));
    window.click("Close");
    let app = window.app();
    app.filing.files.read(&app.jobs, "missing.toml".into());
    app.bench.document.scenario.title = "Mine".into();
    app.bench.settle();
    app.keep_work();
    assert_eq!(window.restarted().scenario().title, "Mine");
}
