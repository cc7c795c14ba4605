//! `porowave sweep`, `converge` and `paper`, as a user runs them.

use std::collections::HashMap;
use std::fs;
use std::path::Path;
use std::process::Command;

use porowave::Solution;

type Row = HashMap<String, String>;

const SWEEP: &str = "sweep column-drop --vary layer.2.porosity=5e-4:1.25e-3:4 --vary rock.viscosity_exponent=2,1.9";

/// Runs the program in a folder, checks its exit status, and returns all that it printed.
fn run_with(folder: &Path, arguments: &[&str], status: i32) -> String {
    let output = Command::new(env!("CARGO_BIN_EXE_porowave")).current_dir(folder).args(arguments).output().unwrap();
    let text = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
    assert_eq!(output.status.code(), Some(status), "{arguments:?}: {text}");
    text
}

fn run(folder: &Path, line: &str, status: i32) -> String {
    run_with(folder, &line.split_whitespace().collect::<Vec<_>>(), status)
}

fn table(path: impl AsRef<Path>) -> Vec<Row> {
    csv::Reader::from_path(path).unwrap().deserialize().map(Result::unwrap).collect()
}

fn number(row: &Row, column: &str) -> f64 {
    row[column].parse().unwrap_or_else(|_| panic!("{column} in {row:?}"))
}

fn column<'a>(rows: &'a [Row], name: &str) -> Vec<&'a str> {
    rows.iter().map(|row| row[name].as_str()).collect()
}

fn assert_png(path: impl AsRef<Path>) {
    let decoder = png::Decoder::new(std::io::Cursor::new(fs::read(path).unwrap()));
    assert!(decoder.read_info().unwrap().info().width > 500);
}

#[test]
fn a_sweep_measures_every_combination() {
    let home = tempfile::tempdir().unwrap();
    run(home.path(), &format!("{SWEEP} -o out"), 0);
    let rows = table(home.path().join("out/sweep.csv"));
    assert_eq!(column(&rows, "layer.2.porosity")[..4], ["0.0005", "0.0005", "0.00075", "0.00075"]);
    assert_eq!(column(&rows, "rock.viscosity_exponent"), ["2", "1.9"].repeat(4));
    assert_eq!(column(&rows, "status"), ["complete"; 8]);
    assert_png(home.path().join("out/contact-sheet.png"));

    let below: Vec<f64> = rows.iter().step_by(2).map(|row| number(row, "enrichment_below_horizon_1")).collect();
    assert!(below.is_sorted_by(|a, b| a > b), "a greater drop enriches more: {below:?}");
    let solution = Solution::open(home.path().join("out/cases/0003.pwr")).unwrap();
    let at = |time: f64, x2: f64| solution.sample(time, 0.0, x2).unwrap();
    let heights = || (0..30_000).map(|i| f64::from(i) / 1e3).chain([10.0 - 1e-7]);
    let gain = |x2: f64| at(1.5, x2).porosity - at(0.0, x2).porosity;
    let head = heights().filter(|&x2| x2 > 10.5).map(gain).fold(0.0, f64::max);
    for (name, expected) in [
        ("peak_porosity", heights().map(|x2| at(1.5, x2).porosity).fold(0.0, f64::max)),
        ("peak_enrichment", heights().map(|x2| at(1.5, x2).tracers[0]).fold(0.0, f64::max)),
        ("front_height_km", heights().filter(|&x2| gain(x2) > 0.1 * head).fold(0.0, f64::max)),
        ("enrichment_below_horizon_1", at(1.5, 10.0 - 1e-6).tracers[0]),
        ("enrichment_above_horizon_1", at(1.5, 10.0 + 1e-6).tracers[0]),
    ] {
        assert!((number(&rows[2], name) / expected - 1.0).abs() < 1e-3, "{name}: {expected} against {:?}", rows[2]);
    }
}

#[test]
fn a_sweep_resumes_with_the_cases_that_are_missing() {
    let home = tempfile::tempdir().unwrap();
    let (home, cases) = (home.path(), home.path().join("parts/cases"));
    run(home, &format!("{SWEEP} -o whole"), 0);
    run(home, &format!("{SWEEP} -o parts --task 0/2"), 0);
    run(home, "sweep -o parts --collect", 3);
    assert_eq!(column(&table(home.join("parts/sweep.csv")), "status"), ["complete", "pending"].repeat(4));

    // A result holds its timings, so one that was solved again would differ.
    let kept = fs::read(cases.join("0001.pwr")).unwrap();
    fs::write(cases.join("0003.json"), "{ cut off").unwrap();
    run(home, &format!("{SWEEP} -o parts"), 0);
    assert!(fs::read(cases.join("0001.pwr")).unwrap() == kept);
    assert_eq!(table(home.join("parts/sweep.csv")), table(home.join("whole/sweep.csv")));
    assert!(run(home, &format!("{SWEEP} -o parts --accuracy draft"), 2).contains("another accuracy"));
}

#[test]
fn a_failed_case_does_not_stop_the_rest_and_text_stays_text() {
    let home = tempfile::tempdir().unwrap();
    run(home.path(), "sweep column-drop --vary title==A1&<b> --vary layer.2.porosity=7,5e-4 -o out", 3);
    let rows = table(home.path().join("out/sweep.csv"));
    assert_eq!(column(&rows, "status"), ["failed", "complete"]);
    assert!(rows[0]["message"].contains("layer.2.porosity") && rows[0]["peak_porosity"].is_empty());
    assert_eq!(rows[1]["title"], "'=A1&<b>");
    assert_png(home.path().join("out/contact-sheet.png"));
}

#[test]
fn bad_studies_are_refused_with_a_remedy() {
    let home = tempfile::tempdir().unwrap();
    for (line, remedy) in [
        ("sweep column-drop --vary rock.viscosity_exponnet=1,2", "viscosity_exponent"),
        ("sweep column-drop --vary layer.2.porosity=1e-3:2e-3", "lo:hi:n"),
        ("sweep column-drop --vary title=a --vary title=b", "one list"),
        ("sweep column-drop --vary title=1:2:5000 --vary description=1:2:5000", "10000 cases"),
        ("sweep --collect", "holds no sweep"),
        ("converge column-uniform --seconds 0", "--seconds"),
        ("converge column-uniform --seconds 1e-9", "raise --seconds"),
        ("converge column-uniform --set anomaly.1=none", "add an anomaly"),
    ] {
        let message = run(home.path(), &format!("{line} -o out"), 2);
        assert!(message.contains(remedy), "{line}: {message}");
    }
}

/// The shell stands in for Slurm, which only sets the task's number.
#[cfg(unix)]
#[test]
fn the_job_array_gives_the_local_table() {
    let home = tempfile::tempdir().unwrap();
    let (home, name) = (home.path(), "it's $HOME `a` \"b\" %a");
    run(home, &format!("{SWEEP} -o local"), 0);
    run_with(home, &SWEEP.split(' ').chain(["--slurm", "-o", name]).collect::<Vec<_>>(), 0);
    let job = home.join(name).join("job.sbatch");
    assert!(fs::read_to_string(&job).unwrap().contains("\n#SBATCH --array=0-7\n"));
    for task in 0..8 {
        let mut shell = Command::new("sh");
        shell.arg(&job).current_dir(home).env_remove("POROWAVE").env("SLURM_ARRAY_TASK_ID", task.to_string());
        assert!(shell.status().unwrap().success());
    }
    run_with(home, &["sweep", "--collect", "-o", name], 0);
    assert_eq!(table(home.join(name).join("sweep.csv")), table(home.join("local/sweep.csv")));
}

#[test]
fn only_the_classical_scheme_loses_order_at_a_jump() {
    let home = tempfile::tempdir().unwrap();
    let rates = |preset: &str| {
        let printed = run(home.path(), &format!("converge {preset} -o {preset} --seconds 1e6"), 0);
        let folder = home.path().join(preset);
        assert_png(folder.join("convergence.png"));
        for row in table(folder.join("convergence.csv")) {
            assert!(printed.contains(&row["porosity_error"]));
            assert!(
                row["method"] != "space-time" || number(&row, "porosity_error") < number(&row, "setting"),
                "{row:?}"
            );
        }
        let rows = table(folder.join("rates.csv"));
        [("finite-difference", "cells"), ("space-time", "unknowns")].map(|(method, against)| {
            number(
                rows.iter().find(|row| row["method"] == method && row["against"] == against).unwrap(),
                "porosity_rate",
            )
        })
    };
    let (uniform, drop) = (rates("column-uniform"), rates("column-drop"));
    assert!((uniform[0] - 2.0).abs() < 0.15 && drop[0] < 1.5, "{uniform:?}, {drop:?}");
    // In space and time together, a second-order scheme has the rate 1.
    assert!(uniform[1] > 1.0 && drop[1] > 0.8 * uniform[1], "{uniform:?}, {drop:?}");
}

#[test]
fn the_papers_figures_are_made_and_its_findings_checked() {
    let home = tempfile::tempdir().unwrap();
    run(home.path(), "paper -o . --accuracy draft", 0);
    let index = fs::read_to_string(home.path().join("index.html")).unwrap();
    for number in "01 02 03 04 05 06 07 08 09 10 c1 c2 d1 d2 d3 d4 d5".split(' ') {
        let [png, svg] = ["png", "svg"].map(|extension| format!("figure-{number}.{extension}"));
        assert!(index.contains(&png) && index.contains(&svg));
        assert_png(home.path().join(png));
        let drawing = fs::read_to_string(home.path().join(svg)).unwrap();
        assert!(drawing.contains(if number.starts_with('c') { "error" } else { "(km)" }), "{number}");
    }
    // All hold but the two that `docs/validation.md` names.
    let findings = table(home.path().join("findings.csv"));
    let differing: Vec<Row> = findings.iter().filter(|row| row["verdict"] != "holds").cloned().collect();
    let known = [
        "The channel narrows below a rise.",
        "Without weakening, the layer above a drop is enriched less than that above a rise.",
    ];
    assert_eq!((findings.len(), column(&differing, "finding")), (14, known.to_vec()), "{findings:#?}");
    assert!(findings.iter().all(|row| !row["measured"].contains("NaN")), "{findings:#?}");
}

#[cfg(unix)]
#[test]
fn a_job_in_a_copied_folder_writes_into_the_copy() {
    let home = tempfile::tempdir().unwrap();
    let home = home.path();
    run(home, "sweep column-drop --vary layer.2.porosity=6e-4,7e-4 --accuracy draft --slurm -o first", 0);
    // Slurm runs a copy of the script, from where it was submitted.
    let steps = "cp -r first copy && cp copy/job.sbatch spooled && SLURM_ARRAY_TASK_ID=0 sh copy/job.sbatch \
                 && cd copy && SLURM_ARRAY_TASK_ID=1 sh ../spooled";
    assert!(
        Command::new("sh").args(["-c", steps]).current_dir(home).env_remove("POROWAVE").status().unwrap().success()
    );
    assert_eq!(home.join("first/cases").read_dir().unwrap().count(), 0);
    run(home, "sweep --collect -o copy", 0);
    let crossed = |row: &Row| row["crossed_horizon_1_m3_per_m2"].parse::<f64>().unwrap();
    let rows = table(home.join("copy/sweep.csv"));
    assert!(0.0 < crossed(&rows[0]) && crossed(&rows[0]) < crossed(&rows[1]), "the tighter seal lets less through");
}
