//! What a link holds after its `#`. `docs/browser.md` has the format. A link is as little trusted as a file.

use std::collections::BTreeMap;
use std::sync::Arc;

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use miniz_oxide::inflate::{TINFLStatus, decompress_to_vec_zlib_with_limit};
use serde::{Deserialize, Serialize};

use super::lesson::Lesson;
use super::session::WindowState;
use super::view::{Tab, View};
use crate::error::{Error, Result};
use crate::scenario::{Scenario, limits};
use crate::solution::{Method, Settings};

const PACKED: &str = "v1=";
/// Browsers take no longer address.
const LONGEST: usize = 1_000_000;
const CUT: &str = "it is cut short or damaged; copy all of it, or ask for it again";

/// What it takes to solve a pinned run again.
pub type Pinned = (Scenario, Settings);

pub enum Link {
    /// With the pinned runs that are A and B, which are solved again.
    Scenario(Box<(Scenario, WindowState, [Option<Pinned>; 2])>),
    /// With the step's index.
    Step(Arc<Lesson>, usize),
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum Content {
    Scenario {
        text: String,
        #[serde(rename = "sight")]
        window_state: Box<WindowState>,
        #[serde(default)]
        pinned: [Option<(String, Method)>; 2],
    },
    /// With the texts of the scenarios that it names. Steps count from 1.
    Lesson { text: String, scenarios: BTreeMap<String, String>, step: usize },
}

impl Link {
    pub fn to_text(&self) -> Result<String> {
        let content = match self {
            Self::Step(lesson, index) if let Some(name) = lesson.built_in_name() => {
                return Ok(format!("lesson={name}&step={}", index + 1));
            }
            Self::Step(lesson, index) => {
                let scenarios = lesson.named.iter().map(|(name, scenario)| (name.clone(), scenario.to_toml()));
                Content::Lesson { text: lesson.text.clone(), scenarios: scenarios.collect(), step: index + 1 }
            }
            Self::Scenario(all) => {
                let (scenario, window_state, pinned) = &**all;
                let pinned =
                    pinned.each_ref().map(|pin| pin.as_ref().map(|(own, settings)| (own.to_toml(), settings.0)));
                Content::Scenario { text: scenario.to_toml(), window_state: Box::new(window_state.clone()), pinned }
            }
        };
        let text = packed(&serde_json::to_vec(&content).map_err(|error| Error::Failed(error.to_string()))?);
        match text.len() {
            ..=LONGEST => Ok(text),
            _ => Err(Error::input("this scenario is too large for a link; save it, and share the file")),
        }
    }

    /// The error is worded to follow "this link cannot be opened".
    pub fn from_text(text: &str) -> Result<Self> {
        // Mail programs break lines, and people end a sentence right after a link.
        let text: String = text.replace("%20", "").replace("%0A", "").split_whitespace().collect();
        let text = text.trim_end_matches(['.', ',', ';', ')', '>']);
        let Some(code) = text.strip_prefix(PACKED) else { return Self::named(text) };
        match serde_json::from_slice(&unpacked(code)?).map_err(|_| Error::input(CUT))? {
            Content::Scenario { text, window_state, pinned } => {
                let scenario = Scenario::from_source(&text, "its scenario", None)
                    .or_else(|error| Scenario::from_unchecked_toml(&text).ok_or(error))?;
                if scenario.problems().is_empty() {
                    Settings(window_state.method).check(&scenario)?;
                }
                let is_usable = window_state.view.is_sound() && window_state.view.tab != Tab::Sweep;
                let view = if is_usable { window_state.view } else { View::new(scenario.domain) };
                let read = |(text, method): (String, Method)| {
                    let scenario = Scenario::from_source(&text, "its pinned run", None)?;
                    Settings(method).check(&scenario).map(|()| (scenario, Settings(method)))
                };
                let [a, b] = pinned.map(|pin| pin.map(read).transpose());
                Ok(Self::Scenario(Box::new((
                    scenario,
                    WindowState::of(view, window_state.time, window_state.method),
                    [a?, b?],
                ))))
            }
            Content::Lesson { text, scenarios, step } => {
                let find = |name: &str| match scenarios.get(name) {
                    Some(text) => Scenario::from_source(text, name, None),
                    None => Scenario::preset(name),
                };
                let mut lesson = Lesson::read(&text, "its lesson", &find)?;
                lesson.next = None;
                Self::step(Arc::new(lesson), step)
            }
        }
    }

    /// One that names what is built in, and can be typed.
    fn named(text: &str) -> Result<Self> {
        let value = |key: &str| text.split('&').find_map(|part| part.strip_prefix(key)?.strip_prefix('='));
        match (value("lesson"), value("preset")) {
            (Some(name), _) => {
                Self::step(Lesson::by_name(name)?, value("step").map_or(1, |step| step.parse().unwrap_or(0)))
            }
            (None, Some(name)) => {
                let scenario = Scenario::preset(name)?;
                let window_state = WindowState::of(View::new(scenario.domain), None, Settings::default().0);
                Ok(Self::Scenario(Box::new((scenario, window_state, [None, None]))))
            }
            (None, None) => Err(Error::input("it is none of Porowave's, or it comes from a newer version")),
        }
    }

    fn step(lesson: Arc<Lesson>, number: usize) -> Result<Self> {
        match lesson.steps.len() {
            count if (1..=count).contains(&number) => Ok(Self::Step(lesson, number - 1)),
            count => Err(Error::input(format!("its lesson has the steps 1 to {count}"))),
        }
    }
}

fn packed(json: &[u8]) -> String {
    format!("{PACKED}{}", URL_SAFE_NO_PAD.encode(miniz_oxide::deflate::compress_to_vec_zlib(json, 9)))
}

fn unpacked(code: &str) -> Result<Vec<u8>> {
    let bytes = URL_SAFE_NO_PAD.decode(code).map_err(|_| Error::input(CUT))?;
    decompress_to_vec_zlib_with_limit(&bytes, (limits::FILE_MB << 20) as usize).map_err(|error| match error.status {
        TINFLStatus::HasMoreOutput => Error::input(format!("it holds more than the limit of {} MB", limits::FILE_MB)),
        _ => Error::input(CUT),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn refusal(text: &str) -> String {
        Link::from_text(text).err().unwrap().to_string()
    }

    /// The link to a preset, with a part of what it holds replaced.
    fn altered(old: &str, new: &str) -> String {
        let text = Link::from_text("preset=channel-drop").unwrap().to_text().unwrap();
        let json = String::from_utf8(unpacked(&text[PACKED.len()..]).unwrap()).unwrap();
        assert!(json.contains(old), "{json}");
        packed(json.replacen(old, new, 1).as_bytes())
    }

    #[test]
    fn a_link_of_the_first_format_opens_whole() {
        let Ok(Link::Scenario(content)) = Link::from_text(include_str!("../../../tests/formats/link-1.txt")) else {
            panic!("it does not open")
        };
        let (scenario, window_state, _) = *content;
        assert_eq!((scenario.layers.len(), window_state.view.tab, window_state.time), (3, Tab::Grid, Some(0.0)));
    }

    #[test]
    fn a_lesson_of_ones_own_travels_with_its_scenarios() {
        let own = Scenario::preset("column-drop").unwrap().with(&[("title".into(), "<b> & é".into())]).unwrap();
        let text = "title = \"Own\"\n".to_owned() + &"[[step]]\nscenario = \"mine.toml\"\ntext = \"Look.\"\n".repeat(2);
        let lesson = Arc::new(Lesson::read(&text, "own", &|_| Ok(own.clone())).unwrap());
        let text = Link::Step(lesson, 1).to_text().unwrap();
        let Ok(Link::Step(lesson, 1)) = Link::from_text(&format!("{}\n {}).", &text[..70], &text[70..])) else {
            panic!()
        };
        assert_eq!(lesson.steps[1].loaded().scenario, own);
        assert_eq!(Link::from_text("lesson=channel&step=2").unwrap().to_text().unwrap(), "lesson=channel&step=2");
    }

    #[test]
    fn a_bad_link_is_refused_with_its_cause() {
        let whole = altered("format", "format");
        (PACKED.len()..whole.len()).for_each(|length| assert_eq!(refusal(&whole[..length]), CUT));
        for (text, cause) in [
            (packed(&vec![b' '; 17 << 20]), "limit of 16 MB"),
            (altered("height_km", "hieght_km"), "`height_km`?"),
            (altered("\"tolerance\":0.01", "\"tolerance\":-1"), "tolerance"),
            ("lesson=chanel".into(), "`channel`?"),
            ("lesson=channel&step=99".into(), "steps 1 to"),
            ("v2=abc".into(), "newer version"),
        ] {
            assert!(refusal(&text).contains(cause), "{}", refusal(&text));
        }
    }

    #[test]
    fn a_view_that_the_window_could_not_have_made_is_replaced() {
        let probes = format!("\"probes\":[{}[1,1]]", "[1,1],".repeat(5000));
        for (old, new) in [("\"zoom\":1.0", "\"zoom\":0"), ("\"probes\":[]", &probes), ("\"cut\":0.5", "\"cut\":1e300")]
        {
            let Ok(Link::Scenario(content)) = Link::from_text(&altered(old, new)) else { panic!("{old}") };
            assert!(content.1.view == View::new(content.0.domain), "{old}");
        }
    }
}
