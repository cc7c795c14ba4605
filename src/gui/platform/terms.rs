//! What both platforms give and take.

use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use crate::gui::state::session::{Kept, WindowState, Work};
use crate::render::picture::{Map, Picture, pictures};
use crate::scenario::Scenario;
use crate::solution::Settings;

pub enum Answer {
    Chosen(PathBuf),
    Cancelled,
    NoDialog,
}

/// What lies at a path.
#[derive(Clone, Copy, PartialEq)]
pub enum Found {
    File,
    Folder,
    Nothing,
    /// Not even the folder for it.
    NoFolder,
}

/// What earlier windows left.
#[derive(Default)]
pub struct Legacy {
    pub work: Work,
    pub window_state: Option<WindowState>,
    /// The number and the file of each pinned run.
    pub pins: Vec<(usize, PathBuf)>,
    /// Where work lies that could not be read back.
    pub rescued: Vec<PathBuf>,
    /// Where work should be kept, if it cannot be.
    pub unusable_folder: Option<PathBuf>,
}

/// What is handed to the open window from outside.
pub enum Arrival {
    File(PathBuf),
    /// The part of an address after `#`.
    #[cfg_attr(not(target_family = "wasm"), allow(dead_code))]
    Link(String),
    /// How the copying of a link has gone.
    #[cfg_attr(not(target_family = "wasm"), allow(dead_code))]
    Copied {
        length: usize,
        is_copied: bool,
    },
}

/// Maps to be painted, each with its size in pixels.
#[derive(Clone, PartialEq)]
pub struct Commission {
    pub maps: Vec<(Map, [usize; 2])>,
    pub is_sharp: bool,
}

impl Commission {
    pub fn paint(&self) -> Vec<Picture> {
        let of_one_size = |maps: &[(Map, [usize; 2])]| {
            pictures(&maps.iter().map(|(map, _)| map.clone()).collect::<Vec<_>>(), maps[0].1, self.is_sharp)
        };
        self.maps.chunk_by(|a, b| a.1 == b.1).flat_map(of_one_size).collect()
    }
}

/// A sketch to be solved.
#[derive(Clone, PartialEq)]
pub struct SketchOrder {
    pub scenario: Scenario,
    pub settings: Settings,
    /// The time that it has to reach.
    pub until: f64,
}

/// A scenario as a store holds it.
#[derive(Serialize, Deserialize)]
pub struct Entry {
    pub text: String,
    pub path: Option<String>,
    pub is_unsaved: bool,
    pub is_present: bool,
}

impl Entry {
    /// `name` gives the text of a path, if that is worth keeping.
    pub fn all_of(work: &Work, name: impl Fn(&PathBuf) -> Option<String>) -> Vec<Self> {
        let entry = |kept: &Kept, is_present| Self {
            text: kept.scenario.to_toml(),
            path: kept.path.as_ref().and_then(&name),
            is_unsaved: kept.is_unsaved,
            is_present,
        };
        let present = work.present.iter().map(|kept| entry(kept, true));
        present.chain(work.set_aside.iter().map(|kept| entry(kept, false))).collect()
    }

    /// Unsaved text that is no scenario goes to `rescue`.
    pub fn into_work(entries: impl Iterator<Item = Self>, mut rescue: impl FnMut(&[u8])) -> Work {
        let mut work = Work::default();
        for Self { text, path, is_unsaved, is_present } in entries {
            match Scenario::from_unchecked_toml(&text) {
                Some(scenario) => {
                    let kept = Kept { scenario, path: path.map(PathBuf::from), is_unsaved };
                    match work.present {
                        None if is_present => work.present = Some(kept),
                        _ => work.set_aside.extend(is_unsaved.then_some(kept)),
                    }
                }
                None if is_unsaved => rescue(text.as_bytes()),
                None => {}
            }
        }
        work
    }
}
