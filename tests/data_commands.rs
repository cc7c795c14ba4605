//! `porowave import` and `porowave export`, as a user runs them.

use std::fs;
use std::path::Path;
use std::process::{Command, Output};

const LOG: &str = "Core plugs\nDepth (ft);Porosity (%)\n400;30\n300;30\n250;\n200;12,5\n100;12,5\n";

fn porowave(folder: &Path, arguments: &str) -> Output {
    Command::new(env!("CARGO_BIN_EXE_porowave")).current_dir(folder).args(arguments.split(' ')).output().unwrap()
}

fn succeed(folder: &Path, arguments: &str) -> String {
    let output = porowave(folder, arguments);
    assert!(output.status.success(), "{arguments}: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

fn assert_refused(folder: &Path, arguments: &str, cause: &str) {
    let output = porowave(folder, arguments);
    let message = String::from_utf8_lossy(&output.stderr);
    assert_eq!(output.status.code(), Some(2), "{arguments}: {message}");
    assert!(message.contains(cause), "{arguments}: {message}");
}

#[test]
fn a_log_becomes_a_run_whose_section_samples_alike() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    fs::write(folder.join("log.csv"), LOG).unwrap();
    let read: serde_json::Value = serde_json::from_str(&succeed(folder, "import log.csv -o beds.toml --json")).unwrap();
    let figures = ["samples", "top_m", "bottom_m", "median_porosity", "layers"].map(|key| read[key].as_f64().unwrap());
    assert_eq!(figures, [4.0, 30.48, 121.92, 0.2125, 2.0]);

    succeed(folder, "run beds.toml -o beds.pwr --accuracy draft");
    succeed(folder, "export beds.pwr -o start.csv --time 0");
    let section = fs::read_to_string(folder.join("start.csv")).unwrap();
    let rows: Vec<&str> = section.lines().filter(|line| !line.starts_with('#')).collect();
    assert_eq!([rows[1], rows[rows.len() - 1]], ["0,0,0,0.3,0,1", "0,0,0.09144,0.125,0,1"]);
    assert!(section.starts_with("# # Porowave ") && section.contains("# height_km = 0.09144"));
    assert_eq!(succeed(folder, "sample beds.pwr --points start.csv").lines().collect::<Vec<_>>(), rows);
}

#[test]
fn a_large_table_stands_once_beside_the_frames() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    let rows: String =
        (0..6000).map(|i| format!("{},{}\n", f64::from(i) / 200.0, 1e-3 + 1e-9 * f64::from(i))).collect();
    fs::write(folder.join("table.csv"), format!("x2_km,porosity\n{rows}")).unwrap();
    succeed(folder, "run column-uniform --set layer.1.table.file=table.csv -o run.pwr --accuracy draft");
    succeed(folder, "export run.pwr -o run.pvd --frames 2");
    for name in ["run.pvd", "run_frames/frame_0001.vtu"] {
        assert!(fs::read_to_string(folder.join(name)).unwrap().lines().nth(2).unwrap().len() < 200, "{name}");
    }
    let scenario = fs::read_to_string(folder.join("run_frames/scenario.toml")).unwrap();
    assert!(scenario.ends_with(&succeed(folder, "info run.pwr --scenario")));
}

#[test]
fn bad_requests_name_their_remedy_and_write_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    fs::write(folder.join("log.csv"), LOG).unwrap();
    succeed(folder, "run column-drop -o run.pwr --accuracy draft");
    for (arguments, cause) in [
        ("import log.csv -o log.csv", "name another output"),
        ("import log.csv -o run.pwr", ".toml"),
        ("import log.csv -o a.toml --layers 0", "ask for 1 to 500"),
        ("import log.csv -o a.toml --porosity NPHI", "`Porosity (%)`"),
        ("import run.pwr -o a.toml", "not a text file"),
        ("export run.pwr -o a.xlsx", ".pvd or .vtu or .nc or .csv"),
        ("export run.pwr -o a.nc --frames 0", "ask for 1 to 1001"),
        ("export run.pwr -o a.pvd --resolution 1", "ask for 2 to"),
        ("export run.pwr -o a.vtu --time 1", ".csv only"),
        ("export run.pwr -o a.csv --time 9", "give 0 to 1.5"),
    ] {
        assert_refused(folder, arguments, cause);
    }
    assert_eq!(fs::read_dir(folder).unwrap().count(), 2);
    assert_eq!(fs::read_to_string(folder.join("log.csv")).unwrap(), LOG);
}
