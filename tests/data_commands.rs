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

#[test]
fn elements_from_a_table_reach_every_output_with_their_units() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    fs::write(
        folder.join("rocks.csv"),
        "Element;Layer 1 (ppb);Layer 2 (ppb);Layer 2 D\nLa;200;200;0,05\nSm;250;250;0,3\n",
    )
    .unwrap();
    succeed(folder, "run column-drop -o out.pwr --accuracy draft --set elements.file=rocks.csv");
    let header = |name: &str| {
        let text = fs::read_to_string(folder.join(name)).unwrap();
        text.lines().find(|line| !line.starts_with('#')).unwrap().to_owned()
    };

    fs::write(folder.join("points.csv"), "time_myr,x2_km\n0,20\n").unwrap();
    let sampled = succeed(folder, "sample out.pwr --points points.csv --also La/Sm,Sm_enrichment");
    let [names, values] = [0, 1].map(|line| sampled.lines().nth(line).unwrap().split(',').skip(6).collect::<Vec<_>>());
    assert_eq!(
        names,
        ["La_bulk_ppb", "La_fluid_ppb", "Sm_bulk_ppb", "Sm_fluid_ppb", "La_per_Sm_bulk", "Sm_enrichment"]
    );
    assert_eq!([values[0], values[2], values[4], values[5]], ["200", "250", "0.8", "1"]);

    for (options, column) in [
        ("--variables La_solid", ",pressure_mpa,La_solid_ppb"),
        ("--elements gains --time 1", ",gain_kg_per_m2,"),
        ("--elements ore", ",rock_kg_per_m2,element_kg_per_m2,grade,"),
        ("--elements spider --probe 0,10.01 --reservoir chondrite", ",concentration,normalised"),
        ("--elements composition", ",La_fluid_ppb,La_mean_ppb,La_crossed_kg_per_m2,"),
    ] {
        succeed(folder, &format!("export out.pwr -o table.csv {options}"));
        assert!(header("table.csv").contains(column), "{options}: {}", header("table.csv"));
    }
    for file in ["out.nc", "out.vtu"] {
        succeed(folder, &format!("export out.pwr -o {file} --variables La/Sm_fluid,Sm"));
        let bytes = String::from_utf8_lossy(&fs::read(folder.join(file)).unwrap()).into_owned();
        assert!(
            bytes.contains("La_per_Sm_fluid") && bytes.contains("Sm_bulk_ppb") && !bytes.contains("La_bulk"),
            "{file}"
        );
    }
    for (options, words) in [
        ("--field La_fluid", "La in fluid (ppb)"),
        ("--view spider --probe 0,10.01", "Bulk rock / primitive mantle"),
        ("--view ratios --field La/Sm --field La", "La/Sm in bulk"),
        ("--view composition --field Sm", "Sm in the fluid that crosses (ppb)"),
        ("--view ore", "Grade of the ore (ppm)"),
    ] {
        succeed(folder, &format!("plot out.pwr -o figure.svg {options}"));
        assert!(fs::read_to_string(folder.join("figure.svg")).unwrap().contains(words), "{options}");
    }

    succeed(folder, "sweep mantle-elements --vary layer.2.partition.La=0.01,0.1 --accuracy draft -o sweep");
    assert!(
        header("sweep/sweep.csv")
            .contains(",La_ore_kg_per_m,La_ore_grade_ppm,La_ore_x1_km,La_ore_x2_km,La_gain_layer_1_kg_per_m,")
    );

    assert_refused(folder, "plot out.pwr -o figure.svg --field La/Yb", "`Yb` is none of the tracers, which are La, Sm");
    assert_refused(folder, "plot out.pwr -o figure.svg --view spider", "needs a place");
    assert_refused(folder, "export out.pwr -o out.nc --elements ore", "makes a .csv of its own");
}

#[test]
fn picks_and_facies_become_sections_that_run() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    fs::write(folder.join("picks.csv"), "horizon,x (km),depth (ft)\nTop A,0,1000\nTop A,1,1200\n").unwrap();
    let read = succeed(folder, "import picks.csv -o picks.toml --top-depth 0 --height 500m --rock A=20% --json");
    let read: serde_json::Value = serde_json::from_str(&read).unwrap();
    assert!(read["kind"] == "picks" && read["width_km"] == 1.0 && read["rocks"][0]["porosity"] == 0.2);
    assert!(fs::read_to_string(folder.join("picks.toml")).unwrap().contains("[[0, 0.1952], [1, 0.13424]]"));

    fs::write(folder.join("model.mat"), include_bytes!("inputs/grid-v73.mat")).unwrap();
    assert_refused(folder, "import model.mat -o grid.toml", "give --width");
    assert_refused(folder, "import model.mat -o grid.toml --width 3 --rock 2=shael", "did you mean `shale`");
    succeed(folder, "import model.mat -o grid.toml --width 3 --rock 1=0.1 --rock 2=0.12 --rock 3=0.15");
    succeed(folder, "run grid.toml -o grid.pwr --accuracy draft");
    let solution = porowave::Solution::open(folder.join("grid.pwr")).unwrap();
    for (x1, x2, porosity) in [(1.999, 1.001, 0.1), (2.001, 1.001, 0.12), (2.001, 0.999, 0.15)] {
        assert!((solution.sample(0.0, x1, x2).unwrap().porosity - porosity).abs() < 1e-7);
    }
}

#[cfg(unix)]
#[test]
fn an_mp4_names_its_codec_or_says_that_ffmpeg_lacks_it() {
    use std::os::unix::fs::PermissionsExt;
    let folder = tempfile::tempdir().unwrap();
    let (folder, program) = (folder.path(), folder.path().join("ffmpeg"));
    succeed(folder, "run column-drop -o run.pwr --accuracy draft");
    let said_with = |codec: &str| {
        fs::write(&program, format!("#!/bin/sh\necho ' V....D {codec} An encoder'\necho \"$@\" >&2\nexit 1\n"))
            .unwrap();
        fs::set_permissions(&program, fs::Permissions::from_mode(0o755)).unwrap();
        let mut command = Command::new(env!("CARGO_BIN_EXE_porowave"));
        let output =
            command.current_dir(folder).env("PATH", folder).args(["plot", "run.pwr", "-o", "run.mp4"]).output();
        String::from_utf8(output.unwrap().stderr).unwrap()
    };
    assert!(said_with("libopenh264").contains("-c:v libopenh264"));
    // A Mac may have a complete one in Homebrew's folder.
    assert!(cfg!(target_os = "macos") || said_with("mpeg4").contains("needs the codec H.264"));
    assert!(cfg!(target_os = "macos") || !folder.join("run.mp4").exists());
}
