//! Builds a column with a seal, follows a pocket of fluid up to it, and writes a figure and a table.
//!
//! Run it with `cargo run --release --example seal -- FOLDER`.

use std::path::{Path, PathBuf};

use porowave::{Accuracy, Error, ExportOptions, PlotOptions, Scenario};

fn main() -> Result<(), Error> {
    run(&std::env::args_os().nth(1).map_or_else(std::env::temp_dir, PathBuf::from))
}

fn run(folder: &Path) -> Result<(), Error> {
    let mut scenario = Scenario::column(30.0, 1.0, 0.001)?;
    scenario.add("layer", [("name", "seal"), ("base_km", "10 km"), ("porosity", "0.05 %")])?;
    scenario.add("anomaly", [("center_km", 5.0), ("radius_km", 1.5), ("amplitude", 0.001)])?;

    let mut solution = porowave::solve(&scenario, Accuracy::Draft)?;
    solution.extend(1.5)?;
    for warning in solution.warnings() {
        eprintln!("{:?}: {}", warning.kind, warning.message);
    }
    for measure in solution.measures() {
        if let Some(value) = measure.value {
            println!("{}: {value:.4} {}", measure.label, measure.unit);
        }
    }

    let mut figure = PlotOptions::default();
    figure.times_myr = vec![0.5, 1.0, 1.5];
    solution.plot(folder.join("seal.png"), &figure)?;

    let mut table = ExportOptions::default();
    table.probes_km = vec![[0.0, 9.99]];
    solution.export(folder.join("seal.csv"), &table)?;
    println!("Wrote seal.png and seal.csv to {}.", folder.display());
    Ok(())
}

#[test]
fn it_writes_its_files() {
    let folder = tempfile::tempdir().unwrap();
    run(folder.path()).unwrap();
    assert!(std::fs::read(folder.path().join("seal.png")).unwrap().starts_with(b"\x89PNG"));
    assert!(std::fs::read_to_string(folder.path().join("seal.csv")).unwrap().contains("\n1.5,0,9.99,"));
}
