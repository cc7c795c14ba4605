//! What outlasts a reload: preferences, and each tab's work and view. Runs are solved again.

use std::path::{Path, PathBuf};

use super::host;
use crate::gui::platform::terms::{Entry, Legacy};
use crate::gui::state::session::{Preferences, WindowState, Work};
use crate::render::Subject;

const RESCUED: &str = "rescued.txt";

#[derive(Default)]
pub struct Store {
    pub preferences: Preferences,
    /// A page cannot open a file again by its name, so this stays empty.
    pub recent: Vec<PathBuf>,
}

/// What cannot be understood becomes a download, and is never dropped.
fn work_in(text: &str, rescued: &mut Vec<PathBuf>) -> Work {
    let mut rescue = |text: &[u8]| {
        host::download(RESCUED, vec![text.into()]);
        rescued.push(RESCUED.into());
    };
    let entries: Vec<Entry> = serde_json::from_str(text).map_err(|_| rescue(text.as_bytes())).unwrap_or_default();
    Entry::into_work(entries.into_iter(), rescue)
}

impl Store {
    /// This tab's, with the unsaved work of every tab that has been closed.
    pub fn usual() -> (Self, Legacy) {
        let mut rescued = Vec::new();
        let mut work = host::recall("work").map(|text| work_in(&text, &mut rescued)).unwrap_or_default();
        for text in host::orphaned_work() {
            let Work { present, set_aside } = work_in(&text, &mut rescued);
            for kept in present.into_iter().chain(set_aside).filter(|kept| kept.is_unsaved) {
                match work.present {
                    None => work.present = Some(kept),
                    Some(_) => work.set_aside.push(kept),
                }
            }
        }
        let preferences = host::recall("preferences").and_then(|text| serde_json::from_str(&text).ok());
        let store = Self { preferences: preferences.unwrap_or_default(), ..Self::default() };
        store.keep_work(work.clone());
        let window_state = host::recall("view").and_then(|text| serde_json::from_str::<WindowState>(&text).ok());
        (
            store,
            Legacy {
                work,
                window_state: window_state.filter(|window_state| window_state.view.is_sound()),
                pins: Vec::new(),
                rescued,
                unusable_folder: None,
            },
        )
    }

    fn keep(key: &str, value: &impl serde::Serialize) {
        serde_json::to_string(value).into_iter().for_each(|text| host::keep(key, &text));
    }

    pub fn is_open(&self) -> bool {
        true
    }

    /// What went wrong when work was last kept, once.
    pub fn failure(&self) -> Option<String> {
        host::storage_failure()
    }

    pub fn close(&mut self) {}

    pub fn remember(&mut self, _: &Path) {}

    pub fn prefer(&mut self, preferences: Preferences) {
        self.preferences = preferences;
        Self::keep("preferences", &preferences);
    }

    pub fn keep_work(&self, work: Work) {
        Self::keep("work", &Entry::all_of(&work, |path| Some(path.to_str()?.to_owned())));
    }

    pub fn keep_window_state(&self, window_state: WindowState) {
        Self::keep("view", &WindowState { result_file: None, ..window_state });
    }

    pub fn keep_pin(&self, _: usize, _: Subject) {}

    pub fn forget_pin(&self, _: usize) {}
}
