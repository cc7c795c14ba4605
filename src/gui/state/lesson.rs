//! Guided lessons. `docs/lessons.md` describes their files.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::{Arc, LazyLock};

use serde::Deserialize;

use super::camera::Camera;
use super::question::{Pointer, Question};
use super::view::{Charts, ComparePart, FieldChoice, GridPart, Tab, View};
use crate::error::{Error, Result};
use crate::geometry::Point;
use crate::input::{self, number};
use crate::measure::{Field, Phase};
use crate::render::overlay::Flow;
use crate::scenario::Scenario;
use crate::scenario::elements::Reservoir;
use crate::solution::{Accuracy, Method, Settings};

macro_rules! lessons {
    ($($name:literal),*) => { &[$(($name, include_str!(concat!("../../../assets/lessons/", $name, ".toml")))),*] };
}

const MOST_STEPS: usize = 1000;
const MOST_PROBES: usize = 12;

const BUILT_IN: &[(&str, &str)] = lessons![
    "rising-wave",
    "channel",
    "channel-width",
    "sheet-and-pipe",
    "seal-and-reservoir",
    "trace-elements",
    "sorting",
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
    /// The file of the lesson that follows.
    pub next: Option<PathBuf>,
    /// The texts of scenarios that travel in its file, by the names that its steps call them.
    #[serde(default)]
    scenarios: BTreeMap<String, String>,
    /// What it was read from, and the scenarios that its steps name.
    #[serde(skip)]
    pub text: String,
    #[serde(skip)]
    pub named: BTreeMap<String, Scenario>,
}

#[derive(Clone, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Step {
    /// What to look at.
    pub text: String,
    /// One change to try.
    #[serde(default, rename = "try")]
    pub invitation: String,
    /// What to predict before the result and the text are shown.
    pub question: Option<Question>,
    #[serde(default, rename = "point")]
    pub pointers: Vec<Pointer>,
    /// What the invitation needs at hand.
    controls: Option<Vec<ControlSpec>>,
    /// A preset's name, or a scenario file beside the lesson.
    scenario: String,
    #[serde(default)]
    set: BTreeMap<String, toml::Value>,
    /// A preset or file to pin beside it.
    compare_with: Option<String>,
    #[serde(default)]
    accuracy: Accuracy,
    /// In place of `accuracy`, and the same for the run to compare with.
    method: Option<Method>,
    compare_method: Option<Method>,
    /// All tabs as the window has written them down, in place of the keys that set one up.
    view: Option<String>,
    #[serde(default)]
    tab: Tab,
    #[serde(default)]
    grid_view: GridPart,
    #[serde(default)]
    least_level: u8,
    #[serde(default, rename = "fields")]
    field_keys: Vec<String>,
    #[serde(default)]
    flow: Flow,
    #[serde(default)]
    charts: Charts,
    #[serde(default)]
    probes_km: Vec<[f64; 2]>,
    #[serde(default)]
    phase: Phase,
    #[serde(default)]
    reservoir: Reservoir,
    pub time_myr: Option<f64>,
    #[serde(default)]
    pub play: bool,
    /// The centre of the view as x1 and x2 in km, and its magnification.
    zoom: Option<[f64; 3]>,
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
    fields: Vec<Field>,
    view: Option<View>,
    pub controls: Vec<Control>,
}

#[derive(Clone, Deserialize)]
#[serde(deny_unknown_fields)]
struct ControlSpec {
    key: String,
    range: Option<[f64; 2]>,
}

/// A control in the lesson's own panel.
#[derive(Clone, Debug, PartialEq)]
pub enum Control {
    /// A value of the scenario, with the ends of its slider.
    Number(String, [f64; 2]),
    Kind,
    LocalSteps,
    Flow,
    Clicks,
    Solid,
}

/// The number that a scenario has under a key, itself or by inheritance.
pub fn number_at(scenario: &Scenario, key: &str) -> Option<f64> {
    let listed = scenario.entries_with_inherited().get(key).and_then(|text| text.parse().ok());
    // One coordinate of a point is not listed.
    listed.or_else(|| scenario.get(key).ok()?.as_number())
}

impl ControlSpec {
    fn control(&self, scenario: &Scenario) -> Result<Control> {
        let key = &self.key;
        let named = [
            ("domain.symmetry", Control::Kind),
            ("solver.local_time_steps", Control::LocalSteps),
            ("flow", Control::Flow),
            ("clicks", Control::Clicks),
            ("solid", Control::Solid),
        ];
        if let Some((_, control)) = named.into_iter().find(|(name, _)| name == key) {
            return Ok(control);
        }
        let usable = |end: f64| scenario.with(&[(key.clone(), number::exact(end))]).map(|_| end);
        let value = number_at(scenario, key).filter(|value| value.is_normal());
        let [low, high] = match (self.range, value) {
            (Some([low, high]), _) => [usable(low)?, usable(high)?],
            // As far as a tenth and ten times the value, where the scenario allows that.
            (None, Some(value)) => [[0.1, 0.5, 0.9], [10.0, 2.0, 1.1]]
                .map(|factors| factors.into_iter().find_map(|factor| usable(factor * value).ok()).unwrap_or(value)),
            (None, None) => {
                usable(1.0).or(usable(0.0))?;
                return Err(Error::input(format!("the control `{key}` has no value to start from; give it a `range`")));
            }
        };
        match low != high && (high - low).is_finite() {
            true => Ok(Control::Number(key.clone(), [low.min(high), low.max(high)])),
            false => Err(Error::input(format!("the control `{key}` needs a `range` of two different finite numbers"))),
        }
    }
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
    pub fn built_in() -> &'static [Arc<Self>] {
        static LESSONS: LazyLock<Vec<Arc<Lesson>>> = LazyLock::new(|| {
            let read = |text| Lesson::read(text, "a built-in lesson", &Scenario::preset);
            BUILT_IN.iter().map(|(_, text)| Arc::new(read(text).expect("the built-in lessons are valid"))).collect()
        });
        &LESSONS
    }

    pub fn by_name(name: &str) -> Result<Arc<Self>> {
        let names: Vec<&str> = BUILT_IN.iter().map(|&(name, _)| name).collect();
        let index = names.iter().position(|known| known.eq_ignore_ascii_case(name));
        let unknown = || Error::input(format!("there is no lesson of that name; {}", input::suggest(name, &names)));
        Ok(Self::built_in()[index.ok_or_else(unknown)?].clone())
    }

    pub fn built_in_name(&self) -> Option<&'static str> {
        BUILT_IN.iter().find(|(_, text)| *text == self.text).map(|&(name, _)| name)
    }

    /// The built-in lesson after this one.
    pub fn following(&self) -> Option<&'static Arc<Self>> {
        Self::built_in().iter().skip_while(|lesson| !std::ptr::eq(&***lesson, self)).nth(1)
    }

    /// Whether a TOML text is a lesson rather than a scenario.
    pub fn is_in(text: &str) -> bool {
        let heads_step =
            |line: &str| line.trim_start().trim_start_matches(['[', ' ']).split([']', ' ', '=']).next() == Some("step");
        input::toml::parse(text, "")
            .map_or_else(|_| text.lines().any(heads_step), |(_, table)| table.contains_key("step"))
    }

    /// `find` gives the scenario that a step names.
    pub fn read(text: &str, name: &str, find: &dyn Fn(&str) -> Result<Scenario>) -> Result<Self> {
        let mut lesson: Self = input::toml::deserialise(text, name)?;
        if lesson.steps.is_empty() {
            return Err(Error::input(format!("{name} has no step; add a [[step]] section")));
        }
        if lesson.steps.len() > MOST_STEPS {
            return Err(Error::input(format!(
                "{name} has more than {MOST_STEPS} steps; split it, and join the parts with `next`"
            )));
        }
        for (step, number) in lesson.steps.iter_mut().zip(1..) {
            let placed = |error| Error::input(format!("{name}, step {number}: {error}"));
            for name in [&step.scenario].into_iter().chain(&step.compare_with) {
                if !lesson.named.contains_key(name) {
                    let own = lesson.scenarios.get(name).map(|text| Scenario::from_source(text, name, None));
                    lesson.named.insert(name.clone(), own.unwrap_or_else(|| find(name)).map_err(placed)?);
                }
            }
            step.loaded = Some(step.load(&lesson.named).map_err(placed)?);
        }
        lesson.text = text.to_owned();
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
    fn load(&self, named: &BTreeMap<String, Scenario>) -> Result<Loaded> {
        let changes: Vec<_> = self.set.iter().flat_map(|(key, value)| changes(key.clone(), value)).collect();
        let scenario = named[&self.scenario].with(&changes)?;
        let numbers = self.time_myr.iter().chain(self.zoom.iter().flatten());
        if !numbers.into_iter().all(|number| number.is_finite() && *number >= 0.0) {
            return Err(Error::input("`time_myr` and `zoom` take finite numbers from 0 up"));
        }
        if self.probes_km.len() > MOST_PROBES || !self.probes_km.as_flattened().iter().all(|x| x.is_finite()) {
            return Err(Error::input(format!("`probes_km` takes up to {MOST_PROBES} places of finite numbers")));
        }
        if self.field_keys.len() > Field::MAIN.len() {
            return Err(Error::input("`fields` takes at most three; leave some out"));
        }
        self.expect.iter().try_for_each(|claim| Field::from_key(&claim.field, &scenario).map(drop))?;
        self.question.iter().try_for_each(|question| question.check(scenario.domain))?;
        self.pointers.iter().try_for_each(|pointer| pointer.check(&scenario))?;
        let other = self.compare_with.as_ref().map(|name| named[name].clone());
        self.settings().check(&scenario)?;
        other.iter().try_for_each(|other| self.other_settings().check(other))?;
        let read_view = |text: &String| {
            let view = serde_json::from_str(text).ok().filter(View::is_sound);
            view.ok_or_else(|| {
                Error::input("its `view` is not as the window wrote it; remove it, or add the step again")
            })
        };
        let view = self.view.as_ref().map(read_view).transpose()?;
        let fields = self.field_keys.iter().map(|key| Field::from_key(key, &scenario)).collect::<Result<_>>()?;
        let controls = match &self.controls {
            Some(specs) => specs.iter().map(|spec| spec.control(&scenario)).collect::<Result<_>>()?,
            // What a step sets is most likely what it invites the reader to change.
            None => {
                let specs = changes.into_iter().filter(|_| !self.invitation.is_empty());
                specs.filter_map(|(key, _)| ControlSpec { key, range: None }.control(&scenario).ok()).take(3).collect()
            }
        };
        Ok(Loaded { other, scenario, fields, view, controls })
    }

    pub fn settings(&self) -> Settings {
        self.method.map_or(self.accuracy.into(), Settings)
    }

    /// Those of the run to compare with.
    pub fn other_settings(&self) -> Settings {
        self.compare_method.map_or(self.settings(), Settings)
    }

    /// The tabs as the step's text describes them.
    pub fn view(&self) -> View {
        let Loaded { scenario, fields, view, .. } = self.loaded();
        if let Some(view) = view {
            return view.clone();
        }
        let mut view = View { tab: self.tab, ..View::new(scenario.domain) };
        view.results.flow = self.flow;
        view.results.charts = self.charts;
        view.results.marks.probes =
            self.probes_km.iter().map(|&place| scenario.domain.bounds().clamp(place.into())).collect();
        view.results.elements.phase = self.phase;
        view.results.elements.reservoir = self.reservoir;
        view.grid.part = self.grid_view;
        view.grid.pose.least_level = self.least_level;
        let choices: Vec<FieldChoice> = fields.iter().copied().map(FieldChoice::new).collect();
        let first = |is_of_grid| choices.iter().find(|choice| Field::OF_GRID.contains(&choice.field) == is_of_grid);
        view.compare.field = *first(false).unwrap_or(&view.compare.field);
        view.compare.mesh = *first(true).unwrap_or(&view.compare.mesh);
        view.grid.choice = *first(true).or(first(false).filter(|_| self.tab == Tab::Grid)).unwrap_or(&view.grid.choice);
        view.compare.part = match self.grid_view {
            GridPart::Solver => ComparePart::Solver,
            _ if first(true).is_some() && first(false).is_none() => ComparePart::Meshes,
            _ => ComparePart::Fields,
        };
        if !choices.is_empty() && self.tab == Tab::Results {
            view.results.choices = choices;
        }
        if let Some([x1, x2, zoom]) = self.zoom {
            let shown = scenario.domain.shown_bounds();
            let across = if scenario.domain.is_column() { 1.0 } else { (x1 - shown.min.x) / shown.size().x };
            view.viewpoint.camera = Camera { centre: Point::new(across, x2 / shown.max.y), zoom: zoom.clamp(1.0, 1e4) };
        }
        view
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
            let lesson = Lesson::read(&text, "own", &Scenario::preset).unwrap();
            assert!(Lesson::is_in(&text) && lesson.steps[0].loaded().scenario.layers[1].material.porosity == 7e-4);
        }
        let pasted = format!("```toml\n{START}accuracy = \"Draft\"\ntime_myr = \"0.75\"\n```\n");
        let step = Lesson::read(&pasted, "own", &Scenario::preset).unwrap().steps.remove(0);
        assert!(Lesson::is_in(&pasted) && (step.accuracy, step.time_myr) == (Accuracy::Draft, Some(0.75)));
    }

    #[test]
    fn a_control_gets_a_range_that_works_or_a_reason() {
        let controls = |lines: &str| {
            let lesson = Lesson::read(&format!("{START}try = \"Change it.\"\n{lines}"), "own", &Scenario::preset);
            lesson.map(|lesson| lesson.steps[0].loaded().controls.clone()).map_err(|error| error.to_string())
        };
        assert_eq!(
            controls("set.layer.2.porosity = 0.25"),
            Ok(vec![Control::Number("layer.2.porosity".into(), [0.025, 0.5])])
        );
        for (spec, reason) in [
            ("key = \"layer.2.porosty\"", "`porosity`?"),
            ("key = \"layer.2.porosity\", range = [0.1, 3]", "layer.2.porosity=3"),
            ("key = \"layer.2.transition_km\"", "give it a `range`"),
        ] {
            let message = controls(&format!("controls = [{{ {spec} }}]")).unwrap_err();
            assert!(message.contains("step 1") && message.contains(reason), "{message}");
        }
    }

    #[test]
    fn a_question_or_pointer_that_cannot_work_is_refused_with_its_step() {
        for (line, reason) in [
            (r#"question = { ask = "Why?", choices = ["So"], answer = 1 }"#, "2 to 9 `choices`"),
            (r#"question = { ask = "Why?", choices = ["So", "No"], answer = 3 }"#, "from 1 to 2"),
            (r#"question = { ask = "Where?", at_km = [0, 31] }"#, "outside the domain"),
            (r#"question = { ask = "Where?", at_km = [0, 3], within_km = nan }"#, "above 0"),
            (r#"point = [{ at_km = [0, -1], label = "here" }]"#, "outside the domain"),
            (r#"view = "{}""#, "not as the window wrote it"),
        ] {
            let message = Lesson::read(&format!("{START}{line}"), "own", &Scenario::preset).err().unwrap().to_string();
            assert!(message.contains("step 1") && message.contains(reason), "{message}");
        }
    }

    #[test]
    fn mistakes_get_their_line_and_a_remedy() {
        for (line, remedy) in
            [("time = 0.8", "`time_myr`?"), ("tab = \"grids\"", "`grid`?"), ("time_myr = 0,8", "as 0.8")]
        {
            let text = format!("{START}{line}");
            let message = Lesson::read(&text, "own", &Scenario::preset).err().unwrap().to_string();
            assert!(Lesson::is_in(&text) && message.starts_with("own:5: ") && message.contains(remedy), "{message}");
        }
    }
}
