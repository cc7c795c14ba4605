//! What is typed and chosen to put a question.

use eframe::egui;

use super::measures::{self, Choice};
use super::row::{self, Role, Row};
use crate::gui::names;
use crate::gui::platform::IS_BROWSER;
use crate::gui::style::Icon;
use crate::gui::widgets::{buttons, choices};
use crate::input::number;
use crate::scenario::Scenario;
use crate::study::sweep::{Design, Distribution, Question, Sweep};

const LEAD_WIDTH: f32 = 62.0;
const MOST_ROWS: [usize; 2] = [3, 8];
/// More cases keep their result files only if that is asked for.
const MOST_KEPT: usize = 64;
const STEPS: [(&str, &str); 5] =
    [("1 %", "1 %"), ("10 %", "10 %"), ("25 %", "25 %"), ("2", "a factor of 2"), ("10", "a factor of 10")];

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Kind {
    #[default]
    Dependence,
    Ranking,
    Sample,
    Search,
}

impl Kind {
    pub const ALL: [Self; 4] = [Self::Dependence, Self::Ranking, Self::Sample, Self::Search];

    pub fn of(design: &Design) -> Self {
        match design {
            Design::Axes(_) => Self::Dependence,
            Design::Ranking(_) => Self::Ranking,
            Design::Sample { .. } => Self::Sample,
            Design::Search(_) => Self::Search,
        }
    }

    fn role(self) -> Role {
        match self {
            Self::Sample => Role::Uncertain,
            Self::Search => Role::Sought,
            Self::Dependence | Self::Ranking => Role::Axis,
        }
    }
}

/// The scenario that questions are put about.
pub struct Setting<'a> {
    pub scenario: &'a Scenario,
    /// The keys that can be varied, with their values.
    pub numbers: &'a [(String, f64)],
    pub measures: &'a measures::Offer,
}

#[derive(Clone, PartialEq)]
pub struct Form {
    kind: Kind,
    rows: Vec<Row>,
    pub measure: Choice,
    step: &'static str,
    count: String,
    seed: String,
    has_new_patterns: bool,
    target: String,
    /// If the user has said so.
    keeps_results: Option<bool>,
}

impl Form {
    pub fn new(kind: Kind) -> Self {
        Self {
            kind,
            rows: Vec::new(),
            measure: Choice::default(),
            step: STEPS[1].0,
            count: "64".into(),
            seed: "1".into(),
            has_new_patterns: true,
            target: String::new(),
            keeps_results: None,
        }
    }

    /// The one that would have made a sweep.
    pub fn of(sweep: &Sweep) -> Self {
        let base = &*sweep.base;
        let mut form = Self::new(Kind::of(&sweep.design));
        form.measure = Choice::named(&sweep.focus.measure);
        form.keeps_results = Some(sweep.keeps_results);
        match &sweep.design {
            Design::Axes(axes) => form.rows = axes.iter().map(|(key, all)| Row::of_list(key, all, base)).collect(),
            Design::Ranking(_) => {}
            Design::Sample { inputs, count, seed } => {
                form.rows = inputs.iter().filter_map(|(key, own)| Row::of_distribution(key, own, base)).collect();
                form.rows.retain(|row| !row.key.ends_with(".seed"));
                form.has_new_patterns = inputs.iter().any(|(_, own)| *own == Distribution::Seeds);
                form.count = count.to_string();
                form.seed = seed.to_string();
            }
            Design::Search(search) => {
                form.rows = vec![Row::of_span(&search.key, &search.span, base)];
                form.target = number::short(sweep.gauge().unit.shown(search.target), 9);
            }
        }
        form
    }

    /// Drops the rows of values that the scenario lacks, and lets the untouched ones follow it.
    pub fn suit(&mut self, setting: &Setting) {
        let role = self.kind.role();
        let value_of = |key: &str| setting.numbers.iter().find(|(known, _)| known == key).map(|(_, value)| *value);
        self.rows.retain_mut(|row| {
            let Some(value) = value_of(&row.key) else { return false };
            if !row.is_settled {
                *row = Row::around(setting.scenario, &row.key, value, role, None);
            }
            true
        });
        if self.rows.is_empty() && self.kind != Kind::Ranking && !self.may_have_no_row(setting) {
            self.add_row(setting);
        }
    }

    fn may_have_no_row(&self, setting: &Setting) -> bool {
        self.kind == Kind::Sample && setting.numbers.iter().any(|(key, _)| key.ends_with(".seed"))
    }

    /// For the first of the values that people most often ask about, and that has no row yet.
    fn add_row(&mut self, setting: &Setting) {
        let scenario = setting.scenario;
        let well = scenario.sources.first().filter(|source| source.has_total_rate());
        let rate = well.map(|well| format!("source.1.{}", well.basis().key()));
        let porosity = Some(format!("layer.{}.porosity", scenario.layers.len()));
        let [viscosity, permeability] =
            ["bulk_viscosity_pa_s", "mobility_m2_per_pa_s"].map(|name| Some(format!("rock.{name}")));
        let usual = match self.kind {
            Kind::Dependence => [rate, porosity, viscosity, permeability],
            _ => [viscosity, permeability, rate, porosity],
        };
        let usual = usual.into_iter().flatten().filter_map(|key| setting.numbers.iter().find(|(own, _)| *own == key));
        let is_free = |(key, value): &&(String, f64)| value.is_finite() && self.rows.iter().all(|row| row.key != *key);
        if let Some((key, value)) = usual.chain(setting.numbers).find(is_free) {
            self.rows.push(Row::around(scenario, key, *value, self.kind.role(), None));
        }
    }

    pub fn show(&mut self, ui: &mut egui::Ui, setting: &Setting) {
        self.show_rows(ui, setting);
        match self.kind {
            Kind::Dependence => {}
            Kind::Ranking => line(ui, "Vary", |ui| {
                ui.label("each of the scenario's values alone, down and up by");
                choices::bare_list(ui, "Step", &mut self.step, &STEPS);
            }),
            Kind::Sample => line(ui, "Draw", |ui| {
                row::field(ui, "Cases", &mut self.count, 44.0);
                ui.label("cases, with the seed");
                row::field(ui, "Seed", &mut self.seed, 44.0).on_hover_text("The same seed gives the same cases.");
                if self.may_have_no_row(setting) {
                    ui.checkbox(&mut self.has_new_patterns, "and a new pattern of the random rock in each");
                }
            }),
            Kind::Search => line(ui, "until", |ui| {
                let gauge = self.measure.show(ui, setting.measures, false);
                ui.label("is");
                row::field(ui, "Target", &mut self.target, 76.0);
                if self.target.trim().is_empty() || number::parse(&self.target).is_some() {
                    ui.label(gauge.unit.name);
                }
            }),
        }
    }

    fn show_rows(&mut self, ui: &mut egui::Ui, setting: &Setting) {
        let count = self.rows.len();
        let most = match self.kind {
            Kind::Dependence => MOST_ROWS[0],
            Kind::Sample => MOST_ROWS[1],
            Kind::Search => 1,
            Kind::Ranking => return,
        };
        let can_remove = count > 1 || self.may_have_no_row(setting);
        let mut removed = None;
        let mut is_added = false;
        let mut add_button = |ui: &mut egui::Ui| {
            is_added = count < most && buttons::tool(ui, Icon::Plus, ["Another value"; 2], false).clicked();
        };
        for (index, row) in self.rows.iter_mut().enumerate() {
            line(ui, if index == 0 { "Vary" } else { "and" }, |ui| {
                let name = format!("Value {}", index + 1);
                row.show(ui, &name, self.kind.role(), setting.scenario, setting.numbers);
                if can_remove && buttons::icon(ui, true, Icon::X, &format!("Remove value {}", index + 1)) {
                    removed = Some(index);
                }
                if index + 1 == count {
                    add_button(ui);
                }
            });
        }
        if count == 0 {
            line(ui, "Vary", add_button);
        }
        removed.into_iter().for_each(|index| drop(self.rows.remove(index)));
        if is_added {
            self.add_row(setting);
        }
    }

    /// A browser has no files to keep.
    pub fn show_keeping(&mut self, ui: &mut egui::Ui, planned: Option<usize>) {
        let mut keeps = self.keeps_results(planned.unwrap_or(0));
        let meaning = format!(
            "A kept case opens at once, and is saved with the sweep. Any other is solved again when it is opened. Unless \
             you choose, a sweep of up to {MOST_KEPT} cases and a search keep theirs."
        );
        if !IS_BROWSER && ui.checkbox(&mut keeps, "Keep result files").on_hover_text(meaning).changed() {
            self.keeps_results = Some(keeps);
        }
    }

    pub fn keeps_results(&self, count: usize) -> bool {
        self.keeps_results.unwrap_or(matches!(self.kind, Kind::Dependence | Kind::Search) && count <= MOST_KEPT)
    }

    /// The question as it stands, or what has to be mended.
    pub fn question(&mut self, setting: &Setting) -> Result<Question, String> {
        let scenario = setting.scenario;
        self.rows.iter_mut().for_each(|row| row.is_settled = true);
        let rows = self.rows.iter().map(|row| row.written(self.kind.role(), scenario));
        let mut varied = rows.collect::<Result<Vec<_>, _>>()?;
        Ok(match self.kind {
            Kind::Dependence => Question::Dependence { varied },
            Kind::Ranking => Question::Ranking { step: self.step.into(), varied: Vec::new() },
            Kind::Sample => {
                let seeds = setting.numbers.iter().filter(|(key, _)| key.ends_with(".seed") && !self.has_new_patterns);
                varied.extend(seeds.map(|(key, value)| (key.clone(), format!("{value:.0}"))));
                let count = whole(&self.count).ok_or("Give the number of cases as a whole number.")?;
                let seed = whole(&self.seed).ok_or("Give the seed as a whole number from 0 to 4 billion.")?;
                Question::Sample { varied, count: count as usize, seed }
            }
            Kind::Search => {
                let gauge = self.measure.gauge(setting.measures, false);
                if self.target.trim().is_empty() {
                    return Err(format!("Type the value that “{}” is to have.", gauge.label));
                }
                let target = gauge.read(&self.target, scenario, gauge.unit);
                let target = target.map_err(|error| names::sentence(&format!("the target {error}.")))?;
                let (key, range) = varied.pop().unwrap_or_default();
                Question::Search { key, range, measure: gauge.name.clone(), target: number::exact(target) }
            }
        })
    }
}

fn whole(text: &str) -> Option<u32> {
    number::parse(text)
        .filter(|value| value.fract() == 0.0 && (0.0..=u32::MAX.into()).contains(value))
        .map(|v| v as u32)
}

/// A line of a form, which reads as part of a sentence.
pub fn line(ui: &mut egui::Ui, lead: &str, contents: impl FnOnce(&mut egui::Ui)) {
    ui.horizontal_wrapped(|ui| {
        let width = ui.label(lead).rect.width();
        ui.add_space((LEAD_WIDTH - width - 16.0).max(0.0));
        contents(ui);
    });
}
