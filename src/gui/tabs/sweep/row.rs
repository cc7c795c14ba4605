//! One varied value in a question's form: its key, and its range or distribution.

use eframe::egui;

use super::value_list;
use crate::gui::names;
use crate::gui::widgets::choices;
use crate::input::number;
use crate::scenario::Scenario;
use crate::scenario::units::{Quantity, Unit};
use crate::study::sweep::{Distribution, Span};

const FIELD_WIDTH: f32 = 76.0;
const USUAL_STEPS: &str = "7";

#[derive(Clone, Copy, PartialEq)]
pub enum Spread {
    Even,
    Logarithmic,
    List,
    Normal,
    Lognormal,
    Triangular,
}

/// What a row is for.
#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Axis,
    Uncertain,
    Sought,
}

#[derive(Clone, PartialEq)]
pub struct Row {
    pub key: String,
    spread: Spread,
    /// As they are typed. What they stand for depends on the spread.
    texts: [String; 3],
    /// That of a number which is typed bare.
    unit: Unit,
    /// Until it is typed in or run, it follows the scenario.
    pub is_settled: bool,
}

impl Role {
    fn spreads(self) -> &'static [(Spread, &'static str)] {
        match self {
            Self::Axis => {
                &[(Spread::Even, "evenly"), (Spread::Logarithmic, "logarithmically"), (Spread::List, "over a list")]
            }
            Self::Sought => &[(Spread::Even, "evenly"), (Spread::Logarithmic, "logarithmically")],
            Self::Uncertain => &[
                (Spread::Even, "uniform"),
                (Spread::Logarithmic, "log-uniform"),
                (Spread::Normal, "normal"),
                (Spread::Lognormal, "log-normal"),
                (Spread::Triangular, "triangular"),
                (Spread::List, "one of a list"),
            ],
        }
    }
}

impl Row {
    /// With values around the one that the scenario has.
    pub fn around(scenario: &Scenario, key: &str, value: f64, role: Role, spread: Option<Spread>) -> Self {
        let quantity = scenario.quantity_of(key);
        let spans_decades =
            matches!(quantity, Quantity::Viscosity | Quantity::Mobility) || key.ends_with("weakening.ratio");
        let is_seed = key.ends_with(".seed");
        let spread = spread.unwrap_or(match role {
            Role::Axis if is_seed => Spread::List,
            _ if spans_decades && value > 0.0 => Spread::Logarithmic,
            _ => Spread::Even,
        });
        // Elastic rock is compared with stiff rock.
        let usual = match value {
            f64::INFINITY if quantity == Quantity::Viscosity => 1e21,
            f64::INFINITY if quantity == Quantity::Time => scenario.duration_myr() / 2.0,
            f64::INFINITY if quantity == Quantity::Length => scenario.domain.height_km,
            f64::INFINITY if quantity == Quantity::Pressure => scenario.units().pressure.size,
            f64::INFINITY => 1e10,
            _ => value,
        };
        let unit = scenario.units().of(quantity, usual);
        let middle = if usual == 0.0 { 0.2 } else { unit.shown(usual) };
        let factors = match role {
            _ if usual == 0.0 => [0.0, 2.0],
            Role::Sought if spans_decades => [0.1, 10.0],
            _ if spans_decades => [0.3, 3.0],
            Role::Sought => [0.5, 1.5],
            _ => [0.8, 1.2],
        };
        let ceiling = if key.ends_with("weakening.ratio") { 1.0 } else { f64::INFINITY };
        let [low, high] = factors.map(|factor| number::short((factor * middle).min(ceiling), 3));
        let centre = number::short(middle, 3);
        let texts = match spread {
            Spread::Even | Spread::Logarithmic => [low, high, USUAL_STEPS.into()],
            Spread::List if is_seed => ["1, 2, 3, 4, 5, 6".into(), String::new(), String::new()],
            Spread::List => [format!("{low}, {centre}, {high}"), String::new(), String::new()],
            Spread::Normal => [centre, number::short(0.1 * middle.abs(), 2), String::new()],
            Spread::Lognormal => [centre, number::exact(factors[1].max(1.2)), String::new()],
            Spread::Triangular => [low, centre, high],
        };
        Self { key: key.to_owned(), spread, texts, unit, is_settled: false }
    }

    fn given(key: &str, spread: Spread, texts: [String; 3], scenario: &Scenario) -> Self {
        let key = scenario.plain_key(key).unwrap_or_else(|_| key.to_owned());
        Self { unit: scenario.quantity_of(&key).stored_unit(), key, spread, texts, is_settled: true }
    }

    pub fn of_list(key: &str, values: &[String], scenario: &Scenario) -> Self {
        Self::given(key, Spread::List, [values.join(", "), String::new(), String::new()], scenario)
    }

    pub fn of_span(key: &str, span: &Span, scenario: &Scenario) -> Self {
        let spread = if span.is_log { Spread::Logarithmic } else { Spread::Even };
        let [low, high] = span.ends.map(|end| number::with_unit(&number::exact(end), &span.unit));
        Self::given(key, spread, [low, high, USUAL_STEPS.into()], scenario)
    }

    /// Seeds have no row.
    pub fn of_distribution(key: &str, distribution: &Distribution, scenario: &Scenario) -> Option<Self> {
        let text = |value: &f64, unit: &str| number::with_unit(&number::exact(*value), unit);
        let (spread, texts) = match distribution {
            Distribution::Seeds => return None,
            Distribution::Uniform(span) => return Some(Self::of_span(key, span, scenario)),
            Distribution::OneOf(values) => return Some(Self::of_list(key, values, scenario)),
            Distribution::Normal { mean, deviation, unit } => {
                (Spread::Normal, [text(mean, unit), text(deviation, unit), String::new()])
            }
            Distribution::Lognormal { median, factor, unit } => {
                (Spread::Lognormal, [text(median, unit), text(factor, ""), String::new()])
            }
            Distribution::Triangular { low, mode, high, unit } => {
                (Spread::Triangular, [low, mode, high].map(|value| text(value, unit)))
            }
        };
        Some(Self::given(key, spread, texts, scenario))
    }

    /// `name` tells the rows apart for assistive tools. `numbers` are the keys on offer, with their values.
    pub fn show(&mut self, ui: &mut egui::Ui, name: &str, role: Role, scenario: &Scenario, numbers: &[(String, f64)]) {
        let keys = numbers.iter().map(|(key, _)| key.as_str());
        let keys = keys.filter(|key| role == Role::Axis || !key.ends_with(".seed"));
        let key = value_list::show(ui, name, &self.key, keys, scenario).unwrap_or(&self.key).to_owned();
        let value = numbers.iter().find(|(own, _)| *own == key).map_or(0.0, |(_, value)| *value);
        if key != self.key {
            *self = Self::around(scenario, &key, value, role, None);
        }
        let mut spread = self.spread;
        choices::bare_list(ui, &format!("{name}: spread"), &mut spread, role.spreads());
        let is_range = |spread: Spread| matches!(spread, Spread::Even | Spread::Logarithmic);
        if spread != self.spread {
            let fresh = Self::around(scenario, &self.key, value, role, Some(spread));
            let kept = if is_range(spread) && is_range(self.spread) { self.clone() } else { fresh };
            *self = Self { spread, is_settled: true, ..kept };
        }

        for (index, &(before, is_in_unit)) in self.fields(role).iter().enumerate() {
            let width = match (self.spread, is_in_unit) {
                (Spread::List, _) => 220.0,
                (_, true) => FIELD_WIDTH,
                (_, false) => FIELD_WIDTH / 2.0,
            };
            if !before.is_empty() {
                ui.label(before);
            }
            let entry = field(ui, &format!("{name}: {before}"), &mut self.texts[index], width);
            self.is_settled |= entry.changed();
            if !entry.has_focus() && !self.can_read(index, is_in_unit, scenario) {
                ui.painter().rect_stroke(entry.rect, 4.0, (1.5, ui.visuals().error_fg_color), egui::StrokeKind::Inside);
            }
            let is_bare = |text: &str| !text.trim_end().ends_with(|c: char| c.is_alphabetic() || "²³%".contains(c));
            let next_shows_unit =
                self.fields(role).get(index + 1).is_some_and(|next| next.1 && is_bare(&self.texts[index + 1]));
            if is_in_unit && !next_shows_unit && is_bare(&self.texts[index]) && !self.unit.name.is_empty() {
                ui.label(self.unit.name);
            }
        }
        if role == Role::Axis && is_range(self.spread) {
            ui.label("steps");
        }
        ui.weak(format!("(now {})", scenario.units().of(scenario.quantity_of(&self.key), value).text(value, 3)));
    }

    fn can_read(&self, index: usize, is_in_unit: bool, scenario: &Scenario) -> bool {
        let text = &self.texts[index];
        match is_in_unit {
            _ if self.spread == Spread::List => self.written(Role::Axis, scenario).is_ok(),
            true => scenario.unit_context().read(text, scenario.quantity_of(&self.key), self.unit).is_ok(),
            false => number::parse(text).is_some(),
        }
    }

    /// The word before each field, and whether that holds values of the key.
    fn fields(&self, role: Role) -> &'static [(&'static str, bool)] {
        match self.spread {
            Spread::Even | Spread::Logarithmic if role == Role::Axis => &[("from", true), ("to", true), ("in", false)],
            Spread::Even | Spread::Logarithmic => &[("from", true), ("to", true)],
            Spread::List => &[("", true)],
            Spread::Normal => &[("mean", true), ("standard deviation", true)],
            Spread::Lognormal => &[("median", true), ("within a factor of", false)],
            Spread::Triangular => &[("from", true), ("likeliest", true), ("to", true)],
        }
    }

    /// Its key and its values, as the commands take them, or what is wrong with them.
    pub fn written(&self, role: Role, scenario: &Scenario) -> Result<(String, String), String> {
        let quantity = scenario.quantity_of(&self.key);
        let unit_name = if self.unit == quantity.stored_unit() { "" } else { self.unit.name };
        let fault = |text: &str, why: String| match text.trim() {
            "" => format!("{}: a number is missing.", names::of_value(&self.key, scenario)),
            text => format!("{}: “{text}” {why}.", names::of_value(&self.key, scenario)),
        };
        let in_unit = |text: &str| {
            let stored = scenario.unit_context().read(text, quantity, self.unit).map_err(|why| fault(text, why))?;
            Ok::<_, String>(number::with_unit(&number::short(self.unit.shown(stored), 12), unit_name))
        };
        let bare =
            |text: &str| number::parse(text).map(number::exact).ok_or_else(|| fault(text, "is no number".into()));
        let [a, b, c] = &self.texts;
        let spacing = if self.spread == Spread::Logarithmic { "log" } else { "lin" };
        let values = match self.spread {
            Spread::Even | Spread::Logarithmic if role == Role::Axis => {
                format!("{}:{}:{}:{spacing}", in_unit(a)?, in_unit(b)?, bare(c)?)
            }
            Spread::Even | Spread::Logarithmic => format!("{}:{}:{spacing}", in_unit(a)?, in_unit(b)?),
            Spread::List => {
                let item = |text: &str| if text.trim() == "none" { Ok("none".into()) } else { in_unit(text) };
                number::list_with_points(a).split(',').map(item).collect::<Result<Vec<_>, _>>()?.join(", ")
            }
            Spread::Normal => format!("normal({}, {})", in_unit(a)?, in_unit(b)?),
            Spread::Lognormal => format!("lognormal({}, {})", in_unit(a)?, bare(b)?),
            Spread::Triangular => format!("triangular({}, {}, {})", in_unit(a)?, in_unit(b)?, in_unit(c)?),
        };
        Ok((self.key.clone(), values))
    }
}

/// A line to type in, with a name for assistive tools.
pub fn field(ui: &mut egui::Ui, name: &str, text: &mut String, width: f32) -> egui::Response {
    if ui.available_size_before_wrap().x < width + 10.0 && ui.layout().main_wrap {
        ui.end_row();
    }
    let response = ui.add(egui::TextEdit::singleline(text).id_salt(name).desired_width(width));
    ui.ctx().accesskit_node_builder(response.id, |node| node.set_label(name.trim_end_matches([':', ' '])));
    response
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::study::sweep::{Question, Sweep, SweepOptions};

    #[test]
    fn every_value_on_offer_has_a_range_that_can_be_run() {
        for preset in ["storage-site", "dehydrating-layer", "column-drop"] {
            let scenario = Scenario::preset(preset).unwrap();
            for (key, value) in scenario.numbers_with_inherited().iter().filter(|(key, _)| !key.starts_with("solver."))
            {
                let row = Row::around(&scenario, key, *value, Role::Axis, None).written(Role::Axis, &scenario).unwrap();
                let question = Question::Dependence { varied: vec![row] };
                let sweep =
                    Sweep::asking(scenario.clone(), &question, &SweepOptions::default(), crate::Accuracy::Draft);
                assert!(sweep.is_ok(), "{preset}: {}", sweep.err().unwrap());
            }
        }
    }

    #[test]
    fn a_bare_permeability_counts_in_the_unit_shown() {
        let scenario = Scenario::preset("storage-site").unwrap();
        let key = "rock.mobility_m2_per_pa_s";
        let mut row = Row::around(&scenario, key, scenario.rock.mobility_m2_per_pa_s, Role::Sought, None);
        row.texts = ["0,5".into(), "2 D".into(), String::new()];
        assert_eq!(row.written(Role::Sought, &scenario).unwrap().1, "0.5 mD:2000 mD:log");
    }
}
