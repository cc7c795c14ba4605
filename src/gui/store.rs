//! What is kept between starts: preferences, the recent files, and unsaved work in case of a crash.

use std::fs::File;
use std::path::{Path, PathBuf};
use std::sync::mpsc;
use std::thread::JoinHandle;

use serde::{Deserialize, Serialize};

use crate::io::atomic;
use crate::scenario::Scenario;

const PREFERENCES: &str = "preferences.toml";
const MOST_RECENT: usize = 10;
/// Each open window holds one numbered slot, by a lock that the system releases when the window's process ends.
const SLOTS: usize = 32;

#[derive(Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Preferences {
    /// `None` follows the system.
    pub dark: Option<bool>,
    pub run_only_when_asked: bool,
    pub always_type_paths: bool,
}

/// Writing here is a courtesy: where it fails, the window works on without it.
#[derive(Default)]
pub struct Store {
    pub preferences: Preferences,
    pub recent: Vec<PathBuf>,
    /// What an earlier window left unsaved.
    pub recovered: Option<Scenario>,
    open: Option<Open>,
    kept: Option<Scenario>,
}

struct Open {
    folder: PathBuf,
    unsaved: PathBuf,
    _lock: File,
    /// A file and its new contents, or `None` to remove it.
    orders: mpsc::Sender<(PathBuf, Option<String>)>,
    writer: JoinHandle<()>,
}

impl Store {
    /// Unless it is to `recover` work, it leaves that for a later start.
    pub fn new(folder: Option<PathBuf>, recover: bool) -> Self {
        let Some(folder) = folder.filter(|folder| std::fs::create_dir_all(folder).is_ok()) else {
            return Self::default();
        };
        let mut slots: Vec<PathBuf> = (1..=SLOTS).map(|slot| folder.join(format!("unsaved-{slot}.toml"))).collect();
        slots.retain(|slot| recover || !slot.exists());
        slots.sort_by_key(|slot| !slot.exists());
        let lock = |slot: PathBuf| {
            File::create(slot.with_extension("lock")).ok().filter(|file| file.try_lock().is_ok()).zip(Some(slot))
        };
        let Some((lock, unsaved)) = slots.into_iter().find_map(lock) else { return Self::default() };
        let recovered = std::fs::read_to_string(&unsaved).ok().and_then(|text| Scenario::from_unchecked_toml(&text));
        let recent = std::fs::read_to_string(folder.join("recent.txt")).unwrap_or_default();
        let preferences = std::fs::read_to_string(folder.join(PREFERENCES)).ok();
        let preferences = preferences.and_then(|text| toml::from_str(&text).ok()).unwrap_or_default();
        let (orders, inbox) = mpsc::channel::<(PathBuf, Option<String>)>();
        let writer = std::thread::spawn(move || {
            for (path, contents) in inbox {
                let _ = contents
                    .map_or_else(|| std::fs::remove_file(&path).is_ok(), |text| atomic::write(&path, text).is_ok());
            }
        });
        let (recent, open) =
            (recent.lines().map(PathBuf::from).collect(), Open { folder, unsaved, _lock: lock, orders, writer });
        Self { preferences, recent, kept: recovered.clone(), recovered, open: Some(open) }
    }

    pub fn remember(&mut self, path: &Path) {
        let path = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
        self.recent.retain(|known| *known != path);
        self.recent.insert(0, path);
        self.recent.truncate(MOST_RECENT);
        if let Some(open) = &self.open {
            let list = self.recent.iter().map(|path| format!("{}\n", path.display())).collect();
            let _ = open.orders.send((open.folder.join("recent.txt"), Some(list)));
        }
    }

    pub fn prefer(&mut self, change: impl FnOnce(&mut Preferences)) {
        change(&mut self.preferences);
        if let Some(open) = &self.open {
            let _ = open.orders.send((open.folder.join(PREFERENCES), toml::to_string(&self.preferences).ok()));
        }
    }

    /// Keeps a scenario until the next start, or with `None` forgets it.
    pub fn keep_unsaved(&mut self, scenario: Option<&Scenario>) {
        if let Some(open) = self.open.as_ref().filter(|_| self.kept.as_ref() != scenario) {
            self.kept = scenario.cloned();
            let _ = open.orders.send((open.unsaved.clone(), scenario.map(Scenario::to_toml)));
        }
    }
}

impl Drop for Store {
    fn drop(&mut self) {
        if let Some(Open { orders, writer, _lock, .. }) = self.open.take() {
            drop(orders);
            let _ = writer.join();
        }
    }
}
