use std::fs;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use super::*;
use crate::scenario::Scenario;
use crate::solution::{Accuracy, Settings};

fn column() -> Solution {
    let mut scenario = Scenario::preset("column-drop").unwrap();
    scenario.title = "a,=cmd();@x,\"b".into();
    crate::solve(&scenario, Accuracy::Draft).unwrap()
}

fn names_in(folder: &Path) -> Vec<String> {
    let mut names =
        Vec::from_iter(fs::read_dir(folder).unwrap().map(|e| e.unwrap().file_name().into_string().unwrap()));
    names.sort();
    names
}

#[test]
fn a_series_replaces_an_earlier_one_whole_or_not_at_all() {
    let (folder, solution) = (tempfile::tempdir().unwrap(), column());
    let path = folder.path().join("run.pvd");
    let series = |frames, progress| write(&path, &solution, &Options { frames, ..Options::new(&solution) }, &progress);
    series(4, Progress::default()).unwrap();
    series(2, Progress::default()).unwrap();
    let index = fs::read(&path).unwrap();

    let cancel = Arc::new(AtomicBool::new(false));
    let halfway =
        Progress::new(cancel.clone(), move |done| cancel.store(done > 0.5, std::sync::atomic::Ordering::Relaxed));
    assert!(matches!(series(5, halfway), Err(Error::Interrupted)));
    assert_eq!(fs::read(&path).unwrap(), index);
    assert_eq!(names_in(folder.path()), ["run.pvd", "run_frames"]);
    assert_eq!(names_in(&folder.path().join("run_frames")), ["frame_0000.vtu", "frame_0001.vtu", "scenario.toml"]);
}

#[test]
fn an_incomplete_result_is_written_as_far_as_it_goes() {
    let (folder, mut solution) = (tempfile::tempdir().unwrap(), column());
    solution.slabs.truncate(2);
    assert!(!solution.is_complete());
    for extension in EXTENSIONS {
        let path = folder.path().join("part").with_extension(extension);
        write(&path, &solution, &Options::new(&solution), &Progress::default()).unwrap();
    }
    let mut file = netcdf3::FileReader::open(folder.path().join("part.nc")).unwrap();
    assert_eq!(file.read_var_f64("time").unwrap().last(), Some(&solution.time_myr()));
    let expected = solution.sample(solution.time_myr(), 0.0, file.read_var_f64("x2").unwrap()[200]).unwrap();
    assert_eq!(file.read_record_f32("porosity", 20).unwrap()[200], expected.porosity as f32);
}

#[test]
fn a_result_without_slabs_has_an_initial_state_but_no_grid() {
    let folder = tempfile::tempdir().unwrap();
    let solution = Solution::new(&Scenario::preset("column-drop").unwrap(), Settings::default()).unwrap();
    let is_written = EXTENSIONS.map(|extension| {
        let path = folder.path().join("empty").with_extension(extension);
        write(&path, &solution, &Options::new(&solution), &Progress::default()).is_ok()
    });
    assert_eq!(is_written, [false, false, true, true]);
}

#[test]
fn no_cell_of_a_table_is_a_formula() {
    let (folder, solution) = (tempfile::tempdir().unwrap(), column());
    let path = folder.path().join("section.csv");
    write(&path, &solution, &Options::new(&solution), &Progress::default()).unwrap();
    let text = fs::read_to_string(path).unwrap();
    assert!(text.contains("cmd()"));
    assert!(!text.split([',', ';', '\n']).any(|cell| cell.starts_with(['=', '@', '"'])));
}

#[test]
fn a_long_scenario_stays_out_of_attributes_and_is_kept_whole() {
    let (folder, mut scenario) = (tempfile::tempdir().unwrap(), Scenario::preset("column-uniform").unwrap());
    let heights: Vec<f64> = (0..6000).map(|node| f64::from(node) / 200.0).collect();
    scenario.set("layer.1.table", &format!("{{ x2_km = {heights:?}, porosity = {:?} }}", [1e-3; 6000])).unwrap();
    (scenario.title, scenario.domain.duration_myr) = ("a-->b".into(), 0.01);
    let solution = crate::solve(&scenario, Accuracy::Draft).unwrap();
    let read = |name: &str| fs::read_to_string(folder.path().join(name)).unwrap();
    for name in ["run.pvd", "run.vtu"] {
        write(&folder.path().join(name), &solution, &Options::new(&solution), &Progress::default()).unwrap();
    }
    for name in ["run.pvd", "run.vtu", "run_frames/frame_0000.vtu"] {
        assert!(read(name).split("provenance=").nth(1).unwrap().find('>').unwrap() < 1000, "{name}");
    }
    let grid = read("run.vtu");
    let comments: String = grid.split("<!--").skip(1).map(|rest| rest.split_once("-->").unwrap().0).collect();
    let unescaped = comments.replace("&#45;", "-").replace("&gt;", ">").replace("&quot;", "\"");
    assert_eq!([unescaped, read("run_frames/scenario.toml")], [provenance(&solution), provenance(&solution)]);
}
