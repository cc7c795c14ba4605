//! Guided lessons. `docs/lessons.md` describes their files.

use std::collections::BTreeMap;
use std::path::Path;

use serde::Deserialize;

use super::tabs::Tab;
use super::tabs::grid::GridView;
use crate::error::{Error, Result};
use crate::input;
use crate::render::Field;
use crate::render::overlay::Flow;
use crate::scenario::{Scenario, limits};
use crate::solution::Accuracy;

macro_rules! lessons {
    ($($name:literal),*) => { &[$(include_str!(concat!("../../assets/lessons/", $name, ".toml"))),*] };
}

const BUILT_IN: &[&str] = lessons![
    "rising-wave",
    "channel",
    "sheet-and-pipe",
    "seal-and-reservoir",
    "trace-elements",
    "solitary-waves",
    "smoothing",
    "grid"
];

#[derive(Clone, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Lesson {
    pub title: String,
    #[serde(rename = "step")]
    pub steps: Vec<Step>,
}

#[derive(Clone, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Step {
    /// What to look at.
    pub text: String,
    /// One change to try.
    #[serde(default, rename = "try")]
    pub invitation: String,
    /// A preset's name, or a scenario file beside the lesson.
    scenario: String,
    #[serde(default)]
    set: BTreeMap<String, toml::Value>,
    /// A preset or file to pin beside it.
    compare_with: Option<String>,
    #[serde(default)]
    pub accuracy: Accuracy,
    #[serde(default)]
    pub tab: Tab,
    #[serde(default)]
    pub grid_view: GridView,
    #[serde(default)]
    pub least_level: u8,
    #[serde(default, rename = "fields")]
    field_keys: Vec<String>,
    #[serde(default)]
    pub flow: Flow,
    pub time_myr: Option<f64>,
    #[serde(default)]
    pub play: bool,
    /// The centre of the view as x1 and x2 in km, and its magnification.
    pub zoom: Option<[f64; 3]>,
    /// Claims of the text, in numbers.
    #[serde(default)]
    pub expect: Vec<Expectation>,
    #[serde(skip)]
    loaded: Option<Loaded>,
}

/// What a step's names stand for.
#[derive(Clone)]
pub struct Loaded {
    pub scenario: Scenario,
    pub other: Option<Scenario>,
    pub fields: Vec<Field>,
}

#[derive(Clone, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Expectation {
    field: String,
    at_km: [f64; 2],
    between: [f64; 2],
    /// Whether it is about the pinned run.
    #[serde(default)]
    of_other: bool,
}

impl Lesson {
    pub fn built_in() -> Vec<Self> {
        BUILT_IN
            .iter()
            .map(|text| Self::read(text, "a built-in lesson", None).expect("the built-in lessons are valid"))
            .collect()
    }

    /// Whether a TOML text is a lesson rather than a scenario.
    pub fn is_in(text: &str) -> bool {
        let heads_step =
            |line: &str| line.trim_start().trim_start_matches(['[', ' ']).split([']', ' ', '=']).next() == Some("step");
        input::toml::parse(text, "")
            .map_or_else(|_| text.lines().any(heads_step), |(_, table)| table.contains_key("step"))
    }

    pub fn from_file(path: &Path) -> Result<Self> {
        Self::read(&input::read_text(path, limits::FILE_MB)?, &path.display().to_string(), path.parent())
    }

    fn read(text: &str, name: &str, folder: Option<&Path>) -> Result<Self> {
        let mut lesson: Self = input::toml::deserialise(text, name)?;
        if lesson.steps.is_empty() {
            return Err(Error::input(format!("{name} has no step; add a [[step]] section")));
        }
        for (step, number) in lesson.steps.iter_mut().zip(1..) {
            step.loaded =
                Some(step.load(folder).map_err(|error| Error::input(format!("{name}, step {number}: {error}")))?);
        }
        Ok(lesson)
    }
}

/// TOML reads a key with dots but no quotes as tables within tables.
fn changes(key: String, value: &toml::Value) -> Vec<(String, String)> {
    match value {
        toml::Value::Table(table) if !table.is_empty() => {
            table.iter().flat_map(|(part, value)| changes(format!("{key}.{part}"), value)).collect()
        }
        _ => vec![(key, value.as_str().map_or_else(|| value.to_string(), str::to_owned))],
    }
}

impl Step {
    fn load(&self, folder: Option<&Path>) -> Result<Loaded> {
        let find = |name: &str| match folder.filter(|_| Path::new(name).extension().is_some()) {
            Some(folder) => Scenario::from_file(folder.join(name)),
            None => Scenario::preset(name),
        };
        let changes: Vec<_> = self.set.iter().flat_map(|(key, value)| changes(key.clone(), value)).collect();
        let scenario = find(&self.scenario)?.with(&changes)?;
        let numbers = self.time_myr.iter().chain(self.zoom.iter().flatten());
        if !numbers.into_iter().all(|number| number.is_finite() && *number >= 0.0) {
            return Err(Error::input("`time_myr` and `zoom` take finite numbers from 0 up"));
        }
        if self.field_keys.len() > Field::MAIN.len() {
            return Err(Error::input("`fields` takes at most three; leave some out"));
        }
        self.expect.iter().try_for_each(|claim| Field::from_key(&claim.field, &scenario).map(drop))?;
        let fields = self.field_keys.iter().map(|key| Field::from_key(key, &scenario)).collect::<Result<_>>()?;
        Ok(Loaded { other: self.compare_with.as_deref().map(find).transpose()?, scenario, fields })
    }

    pub fn loaded(&self) -> &Loaded {
        self.loaded.as_ref().expect("a lesson's steps are loaded when it is read")
    }

    /// The first claim that is not true of the step's finished runs, in words.
    pub fn broken_claim(&self, own: &crate::Solution, other: Option<&crate::Solution>) -> Option<String> {
        self.expect.iter().find_map(|claim| {
            let solution = if claim.of_other { other? } else { own };
            let place = solution.scenario().domain.bounds().clamp(claim.at_km.into());
            let field = Field::from_key(&claim.field, solution.scenario()).ok()?;
            let ([low, high], value) = (
                claim.between,
                field.at(solution, place, self.time_myr.unwrap_or(f64::INFINITY).min(solution.time_myr())),
            );
            let place = solution.scenario().units().place(place);
            (!(low..=high).contains(&value)).then(|| {
                format!(
                    "The lesson expects {} at {place} between {low} and {high}, and it is {value:.4e}.",
                    claim.field
                )
            })
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const START: &str = "title = \"Own\"\n[[step]]\nscenario = \"column-drop\"\ntext = \"Look.\"\n";

    #[test]
    fn a_lesson_reads_as_people_type_it() {
        for line in
            ["set = { layer.2.porosity = 7e-4 }", "set = { “layer.2.porosity” = 7e-4 }", "set.layer.2.porosity = 7e-4"]
        {
            let text = format!("{START}{line}");
            let lesson = Lesson::read(&text, "own", None).unwrap();
            assert!(Lesson::is_in(&text) && lesson.steps[0].loaded().scenario.layers[1].material.porosity == 7e-4);
        }
    }

    #[test]
    fn mistakes_get_their_line_and_a_remedy() {
        for (line, remedy) in
            [("time = 0.8", "`time_myr`?"), ("tab = \"grids\"", "`grid`?"), ("time_myr = 0,8", "as 0.8")]
        {
            let text = format!("{START}{line}");
            let message = Lesson::read(&text, "own", None).err().unwrap().to_string();
            assert!(Lesson::is_in(&text) && message.starts_with("own:5: ") && message.contains(remedy), "{message}");
        }
    }
}
