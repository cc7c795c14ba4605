//! What of the cases is looked at. It can be changed after they are solved.

use eframe::egui;

use super::form::{Kind, Setting};
use super::measures::Choice;
use super::row;
use crate::error::Error;
use crate::gui::names;
use crate::gui::widgets::{choices, fields};
use crate::input::number;
use crate::measure::Field;
use crate::scenario::Scenario;
use crate::study::sweep::{Focus, Gauge, Sweep};

pub struct Viewpoint {
    /// If the user has chosen one.
    field: Option<Field>,
    /// Whether a sample counts the cases above its limit, and that limit as it is typed.
    is_above: bool,
    limit: String,
    /// The value to be exceeded on a sample's map: as it is typed, and as it was entered.
    level: [String; 2],
}

impl Default for Viewpoint {
    fn default() -> Self {
        Self { field: None, is_above: true, limit: String::new(), level: Default::default() }
    }
}

impl Viewpoint {
    pub fn of(sweep: &Sweep) -> Self {
        let Focus { above, below, field, exceeds, .. } = sweep.focus;
        let level = exceeds.map(|level| field.text(&sweep.base, level, 12)).unwrap_or_default();
        let limit = above.or(below).map(|limit| number::short(sweep.gauge().unit.shown(limit), 12));
        Self {
            field: Some(field),
            is_above: below.is_none() || above.is_some(),
            limit: limit.unwrap_or_default(),
            level: [level.clone(), level],
        }
    }

    /// The rest of a line of the form. `level` is the one that a sample's map uses.
    pub fn show(&mut self, ui: &mut egui::Ui, kind: Kind, measure: &mut Choice, setting: &Setting, level: Option<f64>) {
        let before = measure.gauge(setting.measures, kind == Kind::Sample);
        let gauge =
            if kind == Kind::Search { before } else { measure.show(ui, setting.measures, kind == Kind::Sample) };
        if gauge.name != before.name {
            self.limit.clear();
        }
        match kind {
            Kind::Ranking => {}
            Kind::Sample => {
                self.show_limit(ui, gauge);
                ui.add_space(10.0);
                ui.label("and map");
                self.show_field(ui, setting.scenario);
                ui.label("exceeding");
                self.show_level(ui, setting.scenario, level);
            }
            Kind::Dependence | Kind::Search => {
                ui.label(if kind == Kind::Search { "thumbnails of" } else { "with thumbnails of" });
                self.show_field(ui, setting.scenario);
            }
        }
    }

    fn field(&self, scenario: &Scenario) -> Field {
        self.field.map_or(Field::foremost(scenario), |field| field.within(scenario))
    }

    fn show_field(&mut self, ui: &mut egui::Ui, scenario: &Scenario) {
        let field = self.field(scenario);
        let combo = egui::ComboBox::from_id_salt("Field").height(500.0).selected_text(field.title(scenario));
        let combo = combo.close_behavior(egui::PopupCloseBehavior::CloseOnClickOutside);
        let others = [Field::of_flow(scenario), Field::OF_GRID.into()].concat();
        let combo = combo.show_ui(ui, |ui| fields::menu(ui, scenario, field, &others));
        ui.ctx().accesskit_node_builder(combo.response.id, |node| node.set_label("Field"));
        if let Some(chosen) = combo.inner.flatten().filter(|&chosen| chosen != field) {
            self.field = Some(chosen);
            self.level = Default::default();
        }
    }

    fn show_limit(&mut self, ui: &mut egui::Ui, gauge: &Gauge) {
        let is_event = gauge.scalar.is_event();
        let words = if is_event { [(false, "before"), (true, "after")] } else { [(true, "above"), (false, "below")] };
        if is_event && self.limit.is_empty() {
            self.is_above = false;
        }
        choices::bare_list(ui, "Side of the limit", &mut self.is_above, &words);
        if is_event && self.is_above && self.limit.is_empty() {
            self.limit.push('0');
        }
        let entry = row::field(ui, "Limit", &mut self.limit, 64.0);
        hint(ui, &entry, &self.limit, if is_event { "the end" } else { "a value" });
        if number::parse(&self.limit).is_some() || (self.limit.is_empty() && !is_event) {
            ui.label(gauge.unit.name);
        }
    }

    fn show_level(&mut self, ui: &mut egui::Ui, scenario: &Scenario, in_use: Option<f64>) {
        let field = self.field(scenario);
        let [typed, entered] = &mut self.level;
        let entry = row::field(ui, "Level", typed, 64.0);
        if !entry.has_focus() {
            entered.clone_from(typed);
        }
        hint(ui, &entry, typed, &in_use.map_or("a value".into(), |level| field.text(scenario, level, 3)));
        if number::parse(typed).is_some() || typed.is_empty() {
            ui.label(field.unit(scenario).name);
        }
    }

    /// What is chosen and typed, or what is wrong with that.
    pub fn focus(&self, gauge: &Gauge, scenario: &Scenario) -> Result<Focus, String> {
        let field = self.field(scenario);
        let typed = |text: &'_ String| (!text.trim().is_empty()).then(|| text.clone());
        let fault = |error: Error| names::sentence(&format!("the value {error}."));
        let limit =
            typed(&self.limit).map(|text| gauge.read(&text, scenario, gauge.unit)).transpose().map_err(fault)?;
        let exceeds = typed(&self.level[1]).map(|text| Focus::read_level(field, &text, scenario, true));
        Ok(Focus {
            measure: gauge.name.clone(),
            above: limit.filter(|_| self.is_above),
            below: limit.filter(|_| !self.is_above),
            field,
            exceeds: exceeds.transpose().map_err(fault)?,
        })
    }
}

/// A faint text in an entry that is empty.
fn hint(ui: &egui::Ui, entry: &egui::Response, text: &str, hint: &str) {
    if text.is_empty() {
        let at = entry.rect.left_center() + egui::vec2(5.0, 0.0);
        let colour = ui.visuals().text_color().gamma_multiply(0.45);
        ui.painter().text(at, egui::Align2::LEFT_CENTER, hint, egui::FontId::proportional(14.0), colour);
    }
}
