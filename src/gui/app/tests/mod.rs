//! The window, driven as a user drives it. The harness also fails on a missing glyph or an unlabelled control.

mod asking;
mod comparing;
mod drawing;
mod editing;
mod elements;
mod entries;
mod exporting;
mod files;
mod keeping;
mod links;
mod running;
mod seeing;
mod sketching;
mod snapshots;
mod teaching;
mod viewing;
mod wells;
mod writing;

use std::path::{Path, PathBuf};

use eframe::egui::{self, Key, Modifiers, Pos2, Rect, Role, vec2};
use egui_kittest::Harness;
use egui_kittest::kittest::{NodeT, Queryable};

use super::App;
use crate::geometry::Point;
use crate::gui::command::Command;
use crate::gui::platform::store::Store;
use crate::gui::state::lesson::Lesson;
use crate::gui::state::view::Tab;
use crate::scenario::{Scenario, Shape};
use crate::solution::Accuracy;

struct Window {
    harness: Harness<'static, Option<App>>,
    folder: tempfile::TempDir,
    screen: snapshots::Screen,
}

impl Window {
    fn open(preset: &str) -> Self {
        Self::in_folder(tempfile::tempdir().unwrap(), Some(preset.into()))
    }

    /// On a section, which is quicker so.
    fn at_draft(preset: &str) -> Self {
        let mut window = Self::open("column-uniform");
        window.app().bench.use_settings(Accuracy::Draft.into());
        window.load(preset, "");
        window.settle();
        window
    }

    fn in_folder(folder: tempfile::TempDir, file: Option<PathBuf>) -> Self {
        let store = folder.path().join("store");
        let frame = move |ui: &mut egui::Ui, app: &mut Option<App>| match app {
            Some(app) => {
                app.attend(ui.ctx());
                app.show(ui);
            }
            // The fonts take effect in the next frame.
            None => *app = Some(App::new(ui.ctx(), Store::open(Some(store.clone())), file.clone())),
        };
        let builder = Harness::builder().with_size(vec2(1280.0, 900.0)).with_step_dt(0.02).with_max_steps(u64::MAX);
        let screen = snapshots::Screen::default();
        let mut window = Self { harness: builder.renderer(screen.clone()).build_ui_state(frame, None), folder, screen };
        window.app().filing.lacks_dialog = true;
        window.settle();
        window
    }

    /// A tall one that solves nothing unasked.
    fn for_editing(preset: &str, changes: &str) -> Self {
        let mut window = Self::open("column-uniform");
        window.harness.set_size(vec2(1280.0, 1300.0));
        window.click("Run on change");
        window.app().replace_scenario(crate::solver::tests::changed(preset, changes), None);
        window.settle();
        window
    }

    fn app(&mut self) -> &mut App {
        self.harness.state_mut().as_mut().unwrap()
    }

    /// Without waiting for what it starts.
    fn order(&mut self, command: Command) {
        let ctx = self.harness.ctx.clone();
        self.app().carry_out(&ctx, command);
    }

    fn load(&mut self, preset: &str, changes: &str) {
        self.order(Command::LoadPreset(Box::new(crate::solver::tests::changed(preset, changes))));
    }

    fn step_until(&mut self, is_done: impl Fn(&mut Self) -> bool) {
        while !is_done(self) {
            self.harness.step();
        }
    }

    /// Lets animations end.
    fn rest(&mut self) {
        self.harness.run_steps(60);
        self.settle();
    }

    /// Picks an option of a drop-down list.
    fn choose(&mut self, list: &str, option: &str) {
        self.harness.get_by_role_and_label(Role::ComboBox, list).click();
        self.settle();
        self.harness.get_by_label(option).scroll_to_me();
        self.settle();
        self.click(option);
    }

    fn scenario(&mut self) -> Scenario {
        self.app().bench.document.scenario.clone()
    }

    fn result(&mut self) -> crate::render::Subject {
        self.app().bench.run.result.clone().unwrap()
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

    /// The last field whose label contains `label`. That is the inspector's, where the list has one too.
    fn field<'a>(&'a self, label: &'a str) -> egui_kittest::Node<'a> {
        let is_field = |node: &egui_kittest::Node| {
            matches!(node.accesskit_node().role(), Role::TextInput | Role::MultilineTextInput)
        };
        self.harness.get_all_by_label_contains(label).rfind(is_field).unwrap()
    }

    /// Replaces the text of a field, and stays in it.
    fn write_in(&mut self, label: &str, text: &str) {
        self.field(label).focus();
        self.harness.run_steps(2);
        self.harness.key_press_modifiers(Modifiers::COMMAND, Key::A);
        self.harness.event(egui::Event::Text(text.into()));
        self.harness.step();
    }

    /// The same with Enter, but without waiting for what that starts.
    fn type_in(&mut self, label: &str, text: &str) {
        self.write_in(label, text);
        self.harness.key_press(Key::Enter);
        self.harness.step();
    }

    fn enter(&mut self, label: &str, text: &str) {
        self.type_in(label, text);
        self.settle();
    }

    fn rect(&self, label: &str) -> Rect {
        self.harness.get_all_by_label(label).next().unwrap().rect()
    }

    /// The point of a map that shows a place of a domain of 10 by 30 km.
    fn on_map(&self, x1: f32, x2: f32) -> Pos2 {
        self.rect("Map of porosity").lerp_inside(vec2(x1 / 10.0, 1.0 - x2 / 30.0))
    }

    fn click_all(&mut self, labels: &[&str]) {
        labels.iter().for_each(|label| self.click(label));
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

    /// Whether the last frame asked this of the desktop.
    fn has_sent(&self, command: &egui::ViewportCommand) -> bool {
        self.harness.output().viewport_output[&egui::ViewportId::ROOT].commands.contains(command)
    }

    fn request_close(&mut self) {
        let viewport = self.harness.input_mut().viewports.entry(egui::ViewportId::ROOT).or_default();
        viewport.events.push(egui::ViewportEvent::Close);
    }

    fn ask_to_close(&mut self) {
        self.request_close();
        self.settle();
    }

    /// Another window on the same store, after this one has ended without warning.
    fn restarted(self) -> Self {
        let Self { harness, folder, .. } = self;
        drop(harness);
        Self::in_folder(folder, None)
    }

    /// Writes a file through the Export menu, and returns what it holds.
    fn export(&mut self, item: &str, name: &str) -> Vec<u8> {
        self.click("File");
        ["Export", item].into_iter().for_each(|item| self.click_containing(item));
        self.finish_export(name)
    }

    fn finish_export(&mut self, name: &str) -> Vec<u8> {
        if self.shows("Export…") {
            self.click("Export…");
        }
        self.enter("Path (", &self.file(name));
        std::fs::read(self.file(name)).unwrap()
    }

    fn file(&self, name: &str) -> String {
        self.folder.path().join(name).display().to_string()
    }

    /// The share of the height at which the porosity map is brightest.
    fn brightest_height(&mut self) -> f64 {
        let image = self.app().tabs.results.maps.pictures()[0].image.clone();
        let brightest = (0..image.pixels.len()).max_by_key(|&pixel| image.pixels[pixel][1]).unwrap();
        1.0 - (brightest / image.size[0]) as f64 / image.size[1] as f64
    }
}
