//! `presets`, `run`, `info`, `sample` and `plot`, as a script would use them.

use std::path::Path;
use std::process::{Command, Stdio};

use tempfile::TempDir;

struct Desk(TempDir);

impl Desk {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_porowave"));
        command.current_dir(self.0.path()).args(arguments.split_whitespace());
        command
    }

    /// The exit status, standard output and standard error.
    fn call(&self, arguments: &str) -> (i32, String, String) {
        let output = self.command(arguments).env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY").output().unwrap();
        (
            output.status.code().unwrap(),
            String::from_utf8(output.stdout).unwrap(),
            String::from_utf8(output.stderr).unwrap(),
        )
    }

    fn succeed(&self, arguments: &str) -> String {
        let (status, output, errors) = self.call(arguments);
        assert_eq!(status, 0, "{arguments}: {errors}");
        output
    }

    fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        std::fs::write(self.0.path().join(name), contents).unwrap();
    }

    fn read(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.0.path().join(name)).unwrap()
    }

    fn info(&self, name: &str) -> serde_json::Value {
        serde_json::from_str(&self.succeed(&format!("info {name} --json"))).unwrap()
    }

    /// The last row of values that `sample` prints for one point.
    fn sample(&self, name: &str, [time, x1, x2]: [f64; 3]) -> Vec<f64> {
        self.write("point.csv", format!("time_myr,x1_km,x2_km\n{time},{x1},{x2}\n"));
        let output = self.succeed(&format!("sample {name} --points point.csv"));
        output.lines().last().unwrap().split(',').map(|cell| cell.parse().unwrap()).collect()
    }
}

#[test]
fn a_printed_preset_runs_and_is_sampled_in_any_dialect() {
    let desk = Desk::new();
    assert!(desk.succeed("presets").contains("channel-dipping"));
    desk.write("own.toml", desk.succeed("presets column-drop"));
    desk.succeed(
        "run own.toml -o out.pwr --accuracy draft --threads 1 --set tracer.2.name==a,b --set tracer.2.partition=1",
    );
    let info = desk.info("out.pwr");
    assert_eq!((info["complete"].as_bool(), info["time_myr"].as_f64()), (Some(true), Some(1.5)));
    for key in ["slabs", "cells", "unknowns", "error_estimate", "mass_defect", "seconds"] {
        assert!(info[key].as_f64().unwrap() > 0.0, "{key}");
    }
    assert!(info["max_time_level"].is_u64() && info["warnings"].as_array().unwrap().is_empty());

    desk.write("plain.csv", "# note\nname,x2_km,time_myr\na,5,0\nb,12.5,1.5\n");
    let plain = desk.succeed("sample out.pwr --points plain.csv");
    let lines: Vec<&str> = plain.lines().collect();
    assert_eq!(lines[..2], ["time_myr,x1_km,x2_km,porosity,pressure_mpa,tracer,\"tracer_=a,b\"", "0,0,5,0.002,0,1,1"]);
    let saved = "\u{feff}My points\r\n\r\nName;X2_KM;Time_Myr\r\na;5;0\r\n;;\r\nb;12,5;1,5\r\n";
    desk.write("saved.csv", saved.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>());
    assert_eq!(desk.succeed("sample out.pwr --points saved.csv"), plain);
}

#[test]
fn bad_input_has_status_2_names_its_cause_and_harms_no_file() {
    let desk = Desk::new();
    desk.succeed("run column-uniform -o out.pwr --accuracy draft");
    let before = desk.read("out.pwr");
    desk.write("bad.toml", "[domain]\nheight_km = 30\nduration_myr = 1\n\n[[layer]]\nporosty = 0.1\n");
    desk.write("far.csv", "time_myr,x2_km\n1,5\n1,31\n");
    for (arguments, message) in [
        ("run bad.toml -o out.pwr", "bad.toml:6: `layer.1.porosty` is not a known key; did you mean `porosity`?"),
        ("run column-dorp -o out.pwr", "did you mean `column-drop`?"),
        ("run column-drop -o out.pwr --set layer.2.porosity=nan", "`layer.2.porosity` is NaN"),
        ("run column-drop -o out.pwr --set layer.7.porosity=0.1", "needs a number from 1 to 2"),
        ("run column-drop -o out.pwr --tolerance 0", "the tolerance is 0"),
        ("run column-drop -o out.pwr --resume", "differs in layer.2"),
        ("run bad.toml -o bad.toml", "porosty"),
        ("info bad.toml", "is not a Porowave result"),
        ("sample out.pwr --points far.csv", "far.csv:3: `x2_km` is 31, outside the domain"),
        ("plot out.pwr -o out.jpg", "end its name in .png"),
        ("plot out.pwr -o out.pdf --width 20", "choose 68 to 1200 mm"),
        ("plot out.pwr -o out.pdf --panels 4", "choose from 1 to 3"),
        ("plot out.pwr -o out.pdf --times 0,7", "is not in the result"),
        ("plot out.pwr -o out.png --width 1200 --dpi 2400", "choose fewer dpi"),
        ("plot out.pwr -o out.png --field presure", "did you mean `pressure`?"),
    ] {
        let (status, _, errors) = desk.call(arguments);
        assert!(status == 2 && errors.contains(message), "{arguments}: {status}, {errors}");
    }
    assert_eq!(desk.read("out.pwr"), before);
}

#[test]
fn completions_and_man_pages_know_the_commands_and_their_options() {
    let desk = Desk::new();
    for shell in ["bash", "zsh", "fish", "powershell"] {
        let script = desk.succeed(&format!("completions {shell}"));
        assert!(script.contains("converge") && script.contains("accuracy"), "{shell}");
    }
    desk.succeed("man-pages man");
    assert!(String::from_utf8(desk.read("man/porowave-run.1")).unwrap().contains("accuracy"));
}

#[test]
#[cfg(target_os = "linux")]
fn without_a_display_the_program_points_to_run() {
    let (status, _, errors) = Desk::new().call("");
    assert!(status == 1 && errors.contains("porowave run"), "{errors}");
}

#[test]
#[cfg(unix)]
fn an_interrupted_or_killed_run_is_readable_and_resumes() {
    let desk = Desk::new();
    desk.succeed("run wave-uniform -o whole.pwr");
    for (signal, status) in [("-INT", Some(3)), ("-KILL", None)] {
        let name = format!("part{signal}.pwr");
        let mut child =
            desk.command(&format!("run wave-uniform --threads 1 -o {name}")).stderr(Stdio::null()).spawn().unwrap();
        while !desk.0.path().join(&name).exists() {
            std::thread::yield_now();
        }
        Command::new("sh").args(["-c", &format!("kill {signal} {}", child.id())]).status().unwrap();
        assert_eq!(child.wait().unwrap().code(), status);
        let info = desk.info(&name);
        assert!(info["complete"] == false && info["slabs"].as_u64() >= Some(1), "{info}");
        desk.succeed(&format!("run --resume {name}"));
        let (resumed, whole) = (desk.sample(&name, [1.5, 5.0, 14.0]), desk.sample("whole.pwr", [1.5, 5.0, 14.0]));
        assert!((resumed[4] / whole[4] - 1.0).abs() < 0.01, "{resumed:?} against {whole:?}");
    }
}

#[test]
#[cfg(unix)]
fn a_full_disk_leaves_the_finished_slabs() {
    let desk = Desk::new();
    let script = "trap '' XFSZ; ulimit -f 400; exec \"$0\" run wave-uniform -o out.pwr";
    let output = Command::new("sh")
        .current_dir(desk.0.path())
        .args(["-c", script, env!("CARGO_BIN_EXE_porowave")])
        .output()
        .unwrap();
    assert_eq!(output.status.code(), Some(3), "{output:?}");
    let info = desk.info("out.pwr");
    assert!(
        info["slabs"].as_u64() >= Some(1) && info["warnings"][0].as_str().unwrap().contains("ends early"),
        "{info}"
    );
}

#[test]
fn a_finished_run_is_extended() {
    let desk = Desk::new();
    desk.succeed("run column-drop -o whole.pwr");
    desk.succeed("run column-drop -o out.pwr --set domain.duration_myr=0.7");
    desk.succeed("run column-drop -o out.pwr --resume");
    let (extended, whole) = (desk.sample("out.pwr", [1.5, 0.0, 14.0]), desk.sample("whole.pwr", [1.5, 0.0, 14.0]));
    assert!((3..6).all(|i| (extended[i] / whole[i] - 1.0).abs() < 0.005), "{extended:?} against {whole:?}");
}

#[test]
fn no_command_replaces_a_file_of_another_kind_or_another_result() {
    let desk = Desk::new();
    desk.succeed("run column-drop -o a.pwr --accuracy draft");
    desk.succeed("run column-uniform -o b.pwr --accuracy draft");
    let (log, other) = ("depth,porosity\n1,0.1\n2,0.2\n", desk.read("b.pwr"));
    let names = ["log.csv", "notes.toml", "a.svg", "index.html", "sweep.csv", "rates.csv"];
    names.iter().for_each(|name| desk.write(name, log));
    for arguments in [
        "run column-drop -o log.csv",
        "run --resume a.pwr -o notes.toml",
        "run --resume a.pwr -o b.pwr",
        "export a.pwr -o log.csv",
        "import log.csv -o notes.toml",
        "plot a.pwr -o a.svg",
        "paper -o .",
        "converge column-drop -o .",
        "sweep column-drop --vary layer.2.porosity=6e-4,7e-4 -o .",
    ] {
        let (status, _, errors) = desk.call(arguments);
        assert!(status == 2 && errors.contains("left alone"), "{arguments}: {errors}");
    }
    assert!(names.iter().all(|name| desk.read(name) == log.as_bytes()) && desk.read("b.pwr") == other);
    for again in [
        "run --resume a.pwr -o longer.pwr --set domain.duration_myr=2",
        "export a.pwr -o own.csv",
        "run column-drop -o b.pwr",
    ] {
        desk.succeed(again);
        desk.succeed(again);
    }
}

#[test]
#[cfg(unix)]
fn a_run_under_nohup_outlasts_a_hang_up_and_keeps_its_file_to_itself() {
    let desk = Desk::new();
    let mut command = Command::new("nohup");
    command
        .arg(env!("CARGO_BIN_EXE_porowave"))
        .args("run wave-uniform --accuracy draft --threads 1 -o out.pwr".split(' '));
    let mut child = command.current_dir(desk.0.path()).stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
    while !desk.0.path().join("out.pwr").exists() {
        std::thread::yield_now();
    }
    let signal =
        |name: &str| Command::new("sh").args(["-c", &format!("kill -{name} {}", child.id())]).status().unwrap();
    signal("STOP");
    let (status, _, errors) = desk.call("run column-drop -o out.pwr");
    signal("HUP");
    signal("CONT");
    assert!(status == 2 && errors.contains("another run is writing"), "{errors}");
    assert!(child.wait().unwrap().success() && desk.info("out.pwr")["complete"] == true);
    assert_eq!(desk.0.path().read_dir().unwrap().count(), 1);
}

#[test]
fn every_view_is_drawn_and_a_title_stays_text() {
    let desk = Desk::new();
    desk.succeed("run wave-drop -o out.pwr --accuracy draft --set title==<b>&co");
    for view in ["results", "maps", "sections", "probes", "grid", "solid", "solver", "crossings"] {
        desk.succeed(&format!("plot out.pwr -o out.svg --view {view} --probe 5,9 --flow particles"));
        let svg = String::from_utf8(desk.read("out.svg")).unwrap();
        assert!(
            svg.contains(">=&lt;b&gt;&amp;co")
                && !svg.contains("<b>")
                && !svg.lines().any(|line| line.contains("NaN") && !line.starts_with("<image")),
            "{view}"
        );
    }
    desk.succeed("plot out.pwr -o out.png --view maps --field porosity --time 0");
    let mut reader = png::Decoder::new(std::io::Cursor::new(desk.read("out.png"))).read_info().unwrap();
    let mut pixels = vec![0; reader.output_buffer_size().unwrap()];
    reader.next_frame(&mut pixels).unwrap();
    let yellow = pixels.chunks(4).filter(|pixel| pixel[0] > 230 && pixel[1] > 215 && pixel[2] < 60).count();
    assert!(yellow > 200, "the pocket's centre has the top colour in {yellow} pixels");
    desk.succeed("plot out.pwr -o out.gif --view maps --field porosity --frames 3");
    let frames: Vec<_> =
        gif::Decoder::new(&desk.read("out.gif")[..]).unwrap().into_iter().map(Result::unwrap).collect();
    assert!(frames.len() == 3 && frames[0].buffer != frames[2].buffer);
}

#[test]
fn a_figure_takes_its_measures_and_a_movie_keeps_its_colours() {
    let desk = Desk::new();
    desk.succeed("run column-drop -o out.pwr --accuracy draft");
    desk.succeed(
        "plot out.pwr -o out.png --width single --type-size 7 --dpi 254 --letters --panels 1,3 --times 0,500kyr",
    );
    let info = png::Decoder::new(std::io::Cursor::new(desk.read("out.png"))).read_info().unwrap().info().clone();
    assert_eq!((info.width, info.pixel_dims.unwrap().xppu), (900, 10_000));
    desk.succeed("plot out.pwr -o out.pdf --width 127");
    let pdf = String::from_utf8_lossy(&desk.read("out.pdf")).into_owned();
    assert!(pdf.starts_with("%PDF-") && pdf.contains("/MediaBox [0 0 360") && pdf.contains("/FontFile2"));

    desk.succeed("plot out.pwr -o out.apng --frames 3 --dpi 80");
    let mut reader = png::Decoder::new(std::io::Cursor::new(desk.read("out.apng"))).read_info().unwrap();
    assert_eq!(reader.info().animation_control.unwrap().num_frames, 3);
    let frames = [(); 3].map(|()| {
        let mut pixels = vec![0; reader.output_buffer_size().unwrap()];
        reader.next_frame(&mut pixels).unwrap();
        pixels
    });
    let colours: std::collections::BTreeSet<&[u8]> = frames[2].chunks(4).collect();
    assert!(frames[0] != frames[2] && colours.len() > 500, "{} colours", colours.len());
}

/// The files in `tests/formats` were written by the first release of each format, and must never be written again.
#[test]
fn files_of_every_released_format_open_whole() {
    let (desk, folder) = (Desk::new(), Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/formats"));
    let copy = |name: &str| desk.write(name, std::fs::read(folder.join(name)).unwrap());
    ["scenario-1.toml", "points.csv"].into_iter().for_each(copy);
    let written = porowave::Scenario::from_file(folder.join("scenario-1.toml")).unwrap().to_toml();
    assert_eq!(written, String::from_utf8(desk.read("scenario-1.toml")).unwrap());
    for name in ["section-1", "column-1", "baseline-1"] {
        copy(&format!("{name}.pwr"));
        let info = desk.info(&format!("{name}.pwr"));
        assert!(info["complete"] == true && info["warnings"].as_array().unwrap().is_empty(), "{info}");
        let numbers = |text: &str| {
            text.lines()
                .skip(1)
                .flat_map(|line| line.split(','))
                .map(|cell| cell.parse().unwrap())
                .collect::<Vec<f64>>()
        };
        let found = numbers(&desk.succeed(&format!("sample {name}.pwr --points points.csv")));
        let stored = numbers(&std::fs::read_to_string(folder.join(name).with_extension("csv")).unwrap());
        assert!(
            found.len() == stored.len() && found.iter().zip(&stored).all(|(a, b)| (a - b).abs() <= 1e-5 * b.abs()),
            "{name}"
        );
    }
}
