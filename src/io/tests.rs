//! Saving on disks that refuse some calls or fail.

use std::fs;
use std::io::ErrorKind;
use std::path::Path;

use super::disk::{Call, FAILING};
use super::{atomic, export, owner, result};
use crate::progress::Progress;
use crate::solution::{Accuracy, Solution};

fn solved() -> Solution {
    crate::solve(&crate::Scenario::preset("column-drop").unwrap(), Accuracy::Draft).unwrap()
}

fn names_in(folder: &Path) -> Vec<String> {
    let mut names: Vec<String> =
        folder.read_dir().unwrap().map(|entry| entry.unwrap().file_name().display().to_string()).collect();
    names.sort();
    names
}

#[test]
fn a_disk_without_fsync_chmod_and_flock_takes_and_guards_a_result() {
    let (folder, solution) = (tempfile::tempdir().unwrap(), solved());
    let path = folder.path().join("run.pwr");
    for kind in [ErrorKind::InvalidInput, ErrorKind::Unsupported, ErrorKind::PermissionDenied] {
        FAILING.set([Call::Sync, Call::SetPermissions, Call::Lock].map(|call| (call, kind)).into());
        let first = result::Writer::new(&path, &solution).unwrap();
        assert!(solution.save(&path).unwrap_err().to_string().contains("another run is writing"));
        first.finish(&solution).unwrap();
        assert!(Solution::open(&path).unwrap().is_complete());
        assert_eq!(names_in(folder.path()), ["run.pwr"]);
    }
}

#[test]
fn a_result_that_cannot_be_published_is_not_said_to_be() {
    let (folder, solution) = (tempfile::tempdir().unwrap(), solved());
    let path = folder.path().join("run.pwr");
    let mut writer = result::Writer::new(&path, &solution).unwrap();
    FAILING.set(vec![(Call::Sync, ErrorKind::StorageFull)]);
    assert!(writer.update(&solution).is_err() && !writer.is_published() && !path.exists());
    FAILING.take();
    fs::create_dir(&path).unwrap();
    assert!(writer.update(&solution).is_err() && !writer.is_published());
    drop(writer);
    assert_eq!(names_in(folder.path()), ["run.pwr"]);
}

#[cfg(unix)]
#[test]
fn a_private_file_stays_private_and_a_dangling_link_stays_a_link() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = tempfile::tempdir().unwrap();
    let [link, target, circle] = ["link.toml", "target.toml", "circle.toml"].map(|name| folder.path().join(name));
    symlink("target.toml", &link).unwrap();
    atomic::write(&link, "first").unwrap();
    fs::set_permissions(&target, fs::Permissions::from_mode(0o600)).unwrap();
    FAILING.set(vec![(Call::SetPermissions, ErrorKind::PermissionDenied)]);
    atomic::write(&link, "second").unwrap();
    assert!(link.is_symlink() && fs::read_to_string(&target).unwrap() == "second");
    assert_eq!(target.metadata().unwrap().permissions().mode() & 0o777, 0o600);
    symlink("circle.toml", &circle).unwrap();
    assert!(atomic::write(&circle, "").unwrap_err().to_string().contains("in a circle"));
}

#[test]
fn drafts_of_ended_processes_are_cleared_and_no_others() {
    let folder = tempfile::tempdir().unwrap();
    let mut child = std::process::Command::new(std::env::current_exe().unwrap());
    let mut child = child.arg("--list").stdout(std::process::Stdio::null()).spawn().unwrap();
    child.wait().unwrap();
    let own = owner::own_mark();
    let ended = format!("{}-{}", own.split('-').next().unwrap(), child.id());
    drop(child);
    let name = |mark: &str| format!(".porowave-{mark}-aB3dE9");
    let kept = [name("00000000-1"), name(&own), ".porowave-backup".into()];
    let old = [name("00000000-2"), ".porowave-Qx81zz".into(), ".porowave-backup".into()];
    for name in kept.iter().chain(&old) {
        let file = fs::File::create(folder.path().join(name)).unwrap();
        if old.contains(name) {
            file.set_modified(std::time::UNIX_EPOCH).unwrap();
        }
    }
    fs::create_dir_all(folder.path().join(name(&ended)).join("frames")).unwrap();
    atomic::write(&folder.path().join("new.toml"), "").unwrap();
    let mut expected = [&kept[..], &["new.toml".into()]].concat();
    expected.sort();
    assert_eq!(names_in(folder.path()), expected);
}

#[test]
fn a_time_series_replaces_only_its_own_files() {
    let (folder, solution) = (tempfile::tempdir().unwrap(), solved());
    let options = export::Options { frames: 2, ..export::Options::new(&solution) };
    let write = || export::write(&folder.path().join("my.pvd"), &solution, &options, &Progress::default());
    write().and_then(|()| write()).unwrap();
    for name in ["scenario.toml", "frame_0001.vtu", "frame_0002.vtu"] {
        let foreign = folder.path().join("my_frames").join(name);
        fs::write(&foreign, "title = \"mine\"").unwrap();
        assert!(write().unwrap_err().to_string().contains("was left alone"));
        assert_eq!(fs::read_to_string(&foreign).unwrap(), "title = \"mine\"");
        fs::remove_file(foreign).and_then(|()| write().map_err(std::io::Error::other)).unwrap();
    }
}
