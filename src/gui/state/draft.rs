//! A lesson that is being written in the window. Its file holds its scenarios too.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::lesson::Lesson;
use super::question::{Pointer, Question};
use super::view::{Tab, View};
use crate::error::{Error, Result};
use crate::scenario::Scenario;
use crate::solution::{Method, Settings};

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Draft {
    pub title: String,
    #[serde(rename = "step")]
    pub steps: Vec<DraftStep>,
    /// The texts of those that are no presets.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    scenarios: BTreeMap<String, String>,
}

/// Its keys are those of a [`super::lesson::Step`].
#[derive(Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct DraftStep {
    pub text: String,
    #[serde(default, rename = "try", skip_serializing_if = "String::is_empty")]
    pub invitation: String,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub controls: Vec<Slider>,
    pub scenario: String,
    compare_with: Option<String>,
    time_myr: Option<f64>,
    view: String,
    method: Method,
    compare_method: Option<Method>,
    /// One for each probe of the view. Those without a label are left out of the file.
    #[serde(default, rename = "point", skip_serializing_if = "Vec::is_empty")]
    pub pointers: Vec<Pointer>,
    pub question: Option<Question>,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Slider {
    pub key: String,
}

impl Draft {
    /// `None` for a lesson with keys that the window does not write, and would lose.
    pub fn of(lesson: &Lesson) -> Option<Self> {
        toml::from_str(&lesson.text).ok()
    }

    /// Adds a step that shows `own`, perhaps beside `other`.
    pub fn add(
        &mut self,
        own: (&Scenario, Settings),
        other: Option<(&Scenario, Settings)>,
        view: &View,
        time: Option<f64>,
    ) {
        if self.steps.is_empty() {
            self.title = if own.0.title.is_empty() { "My lesson".into() } else { own.0.title.clone() };
        }
        let probes = view.results.marks.probes.iter().filter(|&&probe| own.0.domain.bounds().contains(probe));
        let tab = if view.tab == Tab::Sweep { Tab::Results } else { view.tab };
        let step = DraftStep {
            text: String::new(),
            invitation: String::new(),
            controls: Vec::new(),
            scenario: self.name_for(own.0),
            compare_with: other.map(|(scenario, _)| self.name_for(scenario)),
            time_myr: time,
            view: serde_json::to_string(&View { tab, ..view.clone() }).unwrap_or_default(),
            method: own.1.0,
            compare_method: other.map(|(_, settings)| settings.0),
            pointers: probes.map(|&probe| Pointer::new(probe.into(), "")).collect(),
            question: None,
        };
        self.steps.push(step);
    }

    /// Makes the last step's view that of an earlier one, which keeps its words.
    pub fn move_last_view_to(&mut self, index: usize) {
        let Some((mut taken, step)) = self.steps.pop().zip(self.steps.get_mut(index)) else { return };
        for (pointer, earlier) in taken.pointers.iter_mut().zip(&step.pointers) {
            pointer.label = earlier.label.clone();
        }
        let DraftStep { text, invitation, controls, question, .. } = step.clone();
        *step = DraftStep { text, invitation, controls, question, ..taken };
    }

    /// That of a step, by the name that the step calls it.
    pub fn scenario(&self, name: &str) -> Option<Scenario> {
        self.scenarios.get(name).map_or_else(|| Scenario::preset(name).ok(), |text| Scenario::from_unchecked_toml(text))
    }

    fn name_for(&mut self, scenario: &Scenario) -> String {
        let is_preset = |name: &&str| Scenario::preset(name).is_ok_and(|preset| preset == *scenario);
        if let Some(name) = Scenario::preset_names().find(is_preset) {
            return name.to_owned();
        }
        let text = scenario.to_toml();
        let mut names = (1..).map(|number| format!("own-{number}"));
        let name = names.find(|name| self.scenarios.get(name).is_none_or(|known| *known == text)).unwrap_or_default();
        self.scenarios.insert(name.clone(), text);
        name
    }

    /// The lesson as its file would give it.
    pub fn lesson(&self) -> Result<Lesson> {
        let mut tidy = self.clone();
        let is_named = |name: &String| {
            self.steps.iter().any(|step| step.scenario == *name || step.compare_with.as_ref() == Some(name))
        };
        tidy.scenarios.retain(|name, _| is_named(name));
        tidy.steps.iter_mut().for_each(|step| step.pointers.retain(|pointer| !pointer.label.is_empty()));
        let text = toml::to_string(&tidy).map_err(|error| Error::Failed(error.to_string()))?;
        Lesson::read(&text, "your lesson", &Scenario::preset)
    }
}
