//! What is kept between starts: preferences, the recent files, and each window's work, view and pinned runs.

use std::fs;
use std::path::{Path, PathBuf};

use serde::Serialize;

use super::chooser;
use super::writer::Writer;
use crate::error::{Error, Result};
use crate::gui::platform::files::{self, Input};
use crate::gui::platform::terms::{Entry, Legacy};
use crate::gui::state::session::{Kept, Preferences, WindowState, Work};
use crate::io::atomic;
use crate::io::lock::Claim;
use crate::render::Subject;

const PREFERENCES: &str = "preferences.toml";
const RECENT: &str = "recent.txt";
const MOST_RECENT: usize = 10;
const SLOTS: usize = 32;

/// Without a folder to write to, the window works on without it.
#[derive(Default)]
pub struct Store {
    pub preferences: Preferences,
    pub recent: Vec<PathBuf>,
    /// The writer comes first, so that it finishes before the slot is let go.
    open: Option<(Writer, Slot)>,
}

/// Each open window holds one numbered slot, by a claim that ends with the window's process.
struct Slot {
    folder: PathBuf,
    number: usize,
    _claim: Claim,
}

impl Slot {
    fn take(folder: &Path, number: usize) -> Option<Self> {
        let claim = Claim::take(&folder.join(format!("unsaved-{number}.lock"))).ok()?;
        Some(Self { folder: folder.to_owned(), number, _claim: claim })
    }

    /// The file of work, and that of the one scenario that Porowave 0.1.0 keeps.
    fn work_files(folder: &Path, number: usize) -> [PathBuf; 2] {
        [format!("work-{number}.json"), format!("unsaved-{number}.toml")].map(|name| folder.join(name))
    }

    fn file(&self, stem: &str, extension: &str) -> PathBuf {
        self.folder.join(format!("{stem}-{}", self.number)).with_extension(extension)
    }

    /// What cannot be understood is put aside as text, never dropped.
    fn work(&self, rescued: &mut Vec<PathBuf>) -> Work {
        let mut rescue = |text: &[u8]| {
            let file = tempfile::Builder::new().prefix("rescued-").suffix(".txt").tempfile_in(&self.folder);
            let path = file.ok().and_then(|file| Some(file.keep().ok()?.1));
            rescued.extend(path.filter(|path| fs::write(path, text).is_ok()));
        };
        let [all, single] = Self::work_files(&self.folder, self.number);
        let parsed = |bytes: Vec<u8>| serde_json::from_slice(&bytes).map_err(|_| rescue(&bytes)).ok();
        let entries: Vec<Entry> = fs::read(all).ok().and_then(parsed).unwrap_or_default();
        let single =
            fs::read_to_string(single).map(|text| Entry { text, path: None, is_unsaved: true, is_present: true });
        Entry::into_work(single.into_iter().chain(entries), rescue)
    }

    fn pins(&self) -> Vec<(usize, PathBuf)> {
        let mut pins = Vec::new();
        for path in self.file("pins", "").read_dir().into_iter().flatten().flatten().map(|entry| entry.path()) {
            let name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
            if name.starts_with('.') {
                let _ = fs::remove_file(&path);
            }
            pins.extend(
                name.strip_suffix(".pwr").and_then(|number| number.parse::<u32>().ok()).map(|n| (n as usize, path)),
            );
        }
        pins.sort();
        pins
    }

    fn pin_file(&self, number: usize) -> PathBuf {
        self.file("pins", "").join(format!("{number}.pwr"))
    }
}

fn write_work(path: &Path, work: &Work) -> Result<()> {
    write_json(path, &Entry::all_of(work, |path| Some(chooser::absolute(path).to_str()?.to_owned())))
}

fn write_json(path: &Path, value: &impl Serialize) -> Result<()> {
    atomic::write_with(path, |file| Ok(serde_json::to_writer(file, value)?))
}

/// A saved scenario as its file has it now. If that is gone, the copy is all there is.
fn refreshed(kept: Kept) -> Kept {
    match kept.path.as_deref().filter(|_| !kept.is_unsaved).map(files::read) {
        None => kept,
        Some(Ok(Input::Scenario(scenario))) => Kept { scenario: *scenario, ..kept },
        Some(_) => Kept { path: None, is_unsaved: true, ..kept },
    }
}

impl Store {
    /// The user's own.
    pub fn usual() -> (Self, Legacy) {
        Self::open(dirs::data_local_dir().map(|folder| folder.join("porowave")))
    }

    /// Takes the first free slot, and with it the unsaved work of every window that has ended.
    pub fn open(folder: Option<PathBuf>) -> (Self, Legacy) {
        let usable = folder.as_ref().filter(|folder| fs::create_dir_all(folder).is_ok());
        let Some(slot) = usable.and_then(|folder| (1..=SLOTS).find_map(|number| Slot::take(folder, number))) else {
            return (Self::default(), Legacy { unusable_folder: folder, ..Legacy::default() });
        };
        let (folder, mut rescued) = (slot.folder.clone(), Vec::new());
        let mut work = slot.work(&mut rescued);
        work.present = work.present.map(refreshed);
        let has_work = |&number: &usize| Slot::work_files(&folder, number).iter().any(|file| file.exists());
        let ended: Vec<Slot> =
            (slot.number + 1..=SLOTS).filter(has_work).filter_map(|n| Slot::take(&folder, n)).collect();
        for other in &ended {
            let Work { present, set_aside } = other.work(&mut rescued);
            work.set_aside.extend(present.into_iter().chain(set_aside).filter(|kept| kept.is_unsaved));
        }
        let [own, single] = Slot::work_files(&folder, slot.number);
        if write_work(&own, &work).is_ok() {
            for file in ended.iter().flat_map(|other| Slot::work_files(&folder, other.number)).chain([single]) {
                let _ = fs::remove_file(file);
            }
        }
        let text = |file: PathBuf| fs::read_to_string(file).unwrap_or_default();
        let window_state = serde_json::from_str::<WindowState>(&text(slot.file("view", "json"))).ok();
        let legacy = Legacy {
            work,
            window_state: window_state.filter(|window_state| window_state.view.is_sound()),
            pins: slot.pins(),
            rescued,
            unusable_folder: None,
        };
        let store = Self {
            preferences: toml::from_str(&text(folder.join(PREFERENCES))).unwrap_or_default(),
            recent: text(folder.join(RECENT)).lines().map(PathBuf::from).collect(),
            open: Some((Writer::new(), slot)),
        };
        (store, legacy)
    }

    fn order(&self, file: impl FnOnce(&Slot) -> PathBuf, write: impl FnOnce(&Path) -> Result<()> + Send + 'static) {
        if let Some((writer, slot)) = &self.open {
            writer.order(file(slot), write);
        }
    }

    /// Whether anything given to it will be there at the next start.
    pub fn is_open(&self) -> bool {
        self.open.is_some()
    }

    /// What went wrong in the last write that failed, once.
    pub fn failure(&self) -> Option<String> {
        self.open.as_ref()?.0.failure()
    }

    /// Waits for what is left to write, and keeps nothing further.
    pub fn close(&mut self) {
        self.open = None;
    }

    pub fn remember(&mut self, path: &Path) {
        let path = chooser::absolute(path);
        self.recent.retain(|known| *known != path);
        self.recent.insert(0, path);
        self.recent.truncate(MOST_RECENT);
        let list: String = self.recent.iter().map(|path| format!("{}\n", path.display())).collect();
        self.order(|slot| slot.folder.join(RECENT), |path| atomic::write(path, list));
    }

    pub fn prefer(&mut self, preferences: Preferences) {
        self.preferences = preferences;
        let text = toml::to_string(&preferences).unwrap_or_default();
        self.order(|slot| slot.folder.join(PREFERENCES), |path| atomic::write(path, text));
    }

    pub fn keep_work(&self, work: Work) {
        self.order(|slot| slot.file("work", "json"), move |path| write_work(path, &work));
    }

    pub fn keep_window_state(&self, window_state: WindowState) {
        self.order(|slot| slot.file("view", "json"), move |path| write_json(path, &window_state));
    }

    pub fn keep_pin(&self, number: usize, run: Subject) {
        let save = move |path: &Path| atomic::create_folder(&path.with_file_name("")).and_then(|()| run.save(path));
        self.order(|slot| slot.pin_file(number), save);
    }

    pub fn forget_pin(&self, number: usize) {
        let remove =
            |path: &Path| if path.exists() { fs::remove_file(path).map_err(Error::writing(path)) } else { Ok(()) };
        self.order(|slot| slot.pin_file(number), remove);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::io::disk::{Call, FAILING};
    use crate::scenario::Scenario;

    #[test]
    fn work_is_kept_on_a_disk_without_locks_and_a_useless_folder_is_named() {
        FAILING.set(vec![(Call::Lock, std::io::ErrorKind::Unsupported)]);
        let folder = tempfile::tempdir().unwrap();
        let open = || Store::open(Some(folder.path().to_owned()));
        let kept = Kept { scenario: Scenario::preset("column-drop").unwrap(), path: None, is_unsaved: true };
        let (first, _) = open();
        first.keep_work(Work { present: Some(kept), set_aside: Vec::new() });
        let (second, seen_meanwhile) = open();
        assert!(first.is_open() && second.is_open() && seen_meanwhile.work.present.is_none());
        drop((first, second));
        assert!(open().1.work.present.is_some());

        let (store, legacy) = Store::open(Some(folder.path().join("unsaved-1.lock")));
        assert!(!store.is_open() && legacy.unusable_folder.is_some());
    }
}
