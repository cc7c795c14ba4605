//! The figures of `docs/performance.md`. Run it alone on the machine.

use std::path::Path;
use std::process::{Command, Stdio};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use porowave::{Accuracy, Scenario, Settings, Solution};

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

/// The seconds of a whole command, and on Linux its peak memory in MB.
type Cost = (f64, f64);

fn run(arguments: &str, result: &Path) -> Cost {
    let (start, mut peak) = (Instant::now(), f64::NAN);
    let mut command = Command::new(env!("CARGO_BIN_EXE_porowave"));
    let mut child = command
        .args(arguments.split(' '))
        .stdout(Stdio::null())
        .arg("-o")
        .arg(result)
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    while child.try_wait().unwrap().is_none() {
        let status = std::fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap_or_default();
        let kilobytes = status
            .lines()
            .find_map(|line| line.strip_prefix("VmHWM:")?.trim().strip_suffix(" kB")?.parse::<f64>().ok());
        peak = kilobytes.map_or(peak, |kilobytes| kilobytes / 1024.0);
        std::thread::sleep(Duration::from_millis(10));
    }
    child.wait().unwrap();
    (start.elapsed().as_secs_f64(), peak)
}

/// Runs each case in turn, several times over, so that a change in the machine's speed hits all alike.
fn report(cases: &[(&str, String)], rounds: usize, folder: &Path) {
    let result = |index: usize| folder.join(format!("{index}.pwr"));
    let round = |_| {
        cases
            .iter()
            .enumerate()
            .map(|(index, (_, arguments))| run(&format!("run {arguments}"), &result(index)))
            .collect()
    };
    let rounds: Vec<Vec<Cost>> = (0..rounds).map(round).collect();
    for (index, (name, _)) in cases.iter().enumerate() {
        let of_rounds = |value: &dyn Fn(&[Cost]) -> f64| median(rounds.iter().map(|round| value(round)).collect());
        let (seconds, ratio) = (of_rounds(&|round| round[index].0), of_rounds(&|round| round[index].0 / round[0].0));
        let (memory, disk) = (of_rounds(&|round| round[index].1), result(index).metadata().unwrap().len() as f64 / 1e6);
        let summary = Solution::open(result(index)).unwrap().summary();
        println!(
            "{name:32}{seconds:6.2} s, {ratio:5.2} times the first,{memory:5.0} MB in memory,{disk:5.1} MB on disk,{:9} unknowns, {} warnings",
            summary.unknowns,
            summary.warnings.len()
        );
    }
}

/// The seconds to the first slab, and from cancelling after `delay` to the solver's return.
fn latencies(scenario: &Scenario, delay: f64) -> (f64, f64) {
    let (start, cancel, mut first) = (Instant::now(), AtomicBool::new(false), None);
    let mut solution = Solution::new(scenario, Settings::default()).unwrap();
    std::thread::scope(|scope| {
        let canceller = scope.spawn(|| {
            std::thread::sleep(Duration::from_secs_f64(delay));
            cancel.store(true, Ordering::Relaxed);
            Instant::now()
        });
        let note_first = |_: &Solution| {
            first.get_or_insert(start.elapsed().as_secs_f64());
            Ok(())
        };
        solution.advance(&cancel, note_first).unwrap();
        (first.unwrap_or(f64::NAN), canceller.join().unwrap().elapsed().as_secs_f64())
    })
}

fn main() {
    // `cargo bench -- window` measures that part alone.
    let parts: [(&str, fn()); 4] = [("runs", runs), ("steps", local_steps), ("window", window), ("sweeps", sweeps)];
    let is_named = |name: &str| std::env::args().any(|argument| argument == name);
    let wants_all = !parts.iter().any(|(name, _)| is_named(name));
    parts.iter().filter(|(name, _)| wants_all || is_named(name)).for_each(|(_, measure)| measure());
}

fn local_steps() {
    let folder = tempfile::tempdir().unwrap();
    for (case, scenario) in
        [("channel-drop", "channel-drop"), ("channel beside lenses", "benches/channel-beside-lenses.toml")]
    {
        println!("{case}, standard, with local time steps");
        let choices = ["off", "auto", "on"];
        report(
            &choices.map(|choice| (choice, format!("{scenario} --set solver.local_time_steps={choice}"))),
            1,
            folder.path(),
        );
    }
}

fn sweeps() {
    let folder = tempfile::tempdir().unwrap();
    let varied = [("weakening.ratio", "0.002:0.02:10:log"), ("layer.2.porosity", "5e-4:1.25e-3:20")];
    let grid = varied.map(|(key, values)| format!("--vary {key}={values}")).join(" ");
    let sample = "chance channel-drop --accuracy draft --vary layer.2.porosity=5e-4:1.25e-3 --cases";
    let commands = [
        ("200 cases of channel-drop, draft", format!("sweep channel-drop --accuracy draft {grid}")),
        ("a sample of 10", format!("{sample} 10")),
        ("a sample of 1000", format!("{sample} 1000")),
    ];
    for (index, (name, arguments)) in commands.iter().enumerate() {
        let (seconds, megabytes) = run(arguments, &folder.path().join(index.to_string()));
        println!("{name}: {seconds:.1} s, {megabytes:.0} MB");
    }
    #[cfg(feature = "gui")]
    {
        let scenario = Scenario::preset("channel-drop").unwrap();
        let mut options = porowave::SweepOptions::default();
        options.keeps_results = Some(false);
        let sweep = porowave::Sweep::new(scenario.clone(), &varied, Accuracy::Draft).unwrap();
        let solution = porowave::solve(&scenario, Accuracy::Draft).unwrap();
        let (seconds, frames) = porowave::benchmark::sweep_times(solution, sweep.with_options(&options).unwrap());
        let worst = 1e3 * frames.iter().copied().fold(0.0, f64::max);
        let usual = 1e3 * median(frames);
        println!(
            "the 200 in the window: {seconds:.1} s; a frame meanwhile: median {usual:.1} ms, at worst {worst:.0} ms"
        );
    }
}

fn runs() {
    let folder = tempfile::tempdir().unwrap();
    let source = |i| format!(" --set anomaly.{i}={{center_km=[{},5],radius_km=1.5,amplitude=1e-3}}", 10 * i - 5);
    let channel = [
        ("channel-drop, standard", String::new()),
        ("  draft", " --accuracy draft".into()),
        ("  fine", " --accuracy fine".into()),
        ("  off centre", " --set anomaly.1.center_km=[5.01,5]".into()),
        ("  ten times as wide", format!(" --set domain.width_km=100{}", (2..=10).map(source).collect::<String>())),
        ("  twice as long", " --set domain.duration_myr=3".into()),
    ];
    report(&channel.map(|(name, options)| (name, format!("channel-drop{options}"))), 3, folder.path());
    let threads = [("channel-drop, standard", "channel-drop"), ("  on one thread", "channel-drop --threads 1")];
    report(&threads.map(|(name, arguments)| (name, arguments.into())), 7, folder.path());
    let presets = ["channel-seal", "sand-chimney", "injection-caprock", "dehydrating-layer", "elliptic-reservoir"];
    let arch = "channel-seal --set domain.width_km=20 --set anomaly.1.center_km=[10,5] \
                --set layer.2.base_km=[[0,8],[4,10],[8,11.8],[10,12],[12,11.8],[16,10],[20,8]]";
    let faulted = format!("{arch} --set fault.1={{through_km=[13,11],dip_degrees=70,throw_km=0.8}}");
    let drawn = [
        ("a drawn arch", arch),
        ("the same with a fault", &faulted),
        ("sand under a caprock", "tests/reference/caprock.toml"),
    ];
    let drafts = presets.map(|name| (name, name)).into_iter().chain(drawn);
    report(
        &drafts.map(|(name, case)| (name, format!("{case} --accuracy draft"))).collect::<Vec<_>>(),
        3,
        folder.path(),
    );
    let reservoir = "elliptic-reservoir --accuracy draft --set weakening={ratio=0.002,width_mpa=0.05} \
                     --set domain.height_km=40 --set domain.duration_myr=2";
    report(&[("a reservoir weakened 500 times", reservoir.into())], 1, folder.path());
    let long = ("  ten times as long", "wave-drop --set domain.duration_myr=15".into());
    report(&[("wave-drop, standard", "wave-drop".into()), long], 3, folder.path());
}

fn window() {
    let scenario = Scenario::preset("channel-drop").unwrap();
    let (firsts, stops): (Vec<f64>, Vec<f64>) =
        (0..7).map(|i| latencies(&scenario, 0.1 + 0.017 * f64::from(i))).unzip();
    let slowest = |values: &[f64]| 1e3 * values.iter().copied().fold(0.0, f64::max);
    println!("first slab {:.0} ms; stop, at worst {:.0} ms", 1e3 * median(firsts), slowest(&stops));

    let solution = porowave::solve(&scenario, Accuracy::Standard).unwrap();
    let with_sill = porowave::solve(&Scenario::preset("channel-seal").unwrap(), Accuracy::Standard).unwrap();
    for (case, solution) in [("channel-drop", &solution), ("channel-seal", &with_sill)] {
        for (name, sharp) in [("while dragging", false), ("at rest", true)] {
            let times = porowave::benchmark::redraw_times(solution.clone(), [400, 1200], sharp);
            let (worst, usual) = (slowest(&times), 1e3 * median(times));
            println!("{case}, three maps and sections {name}: at worst {worst:.1} ms, median {usual:.1} ms");
        }
    }
    #[cfg(feature = "gui")]
    {
        let elements = porowave::solve(&Scenario::preset("mantle-elements").unwrap(), Accuracy::Standard).unwrap();
        let times = porowave::benchmark::spider_times(elements, &[[5.0, 7.0], [5.0, 10.5], [5.0, 15.0]]);
        let (worst, usual) = (slowest(&times), 1e3 * median(times));
        println!("a spider diagram of 25 elements at 3 probes: at worst {worst:.1} ms, median {usual:.1} ms");
    }
    #[cfg(feature = "gui")]
    println!("a frame on the UI thread: median {:.1} ms", 1e3 * median(porowave::benchmark::frame_times(solution)));
    #[cfg(feature = "gui")]
    for case in ["channel-drop", "column-drop", "column-drop-weakening"] {
        let solution = porowave::solve(&Scenario::preset(case).unwrap(), Accuracy::Standard).unwrap();
        let porosities = (0..=40).map(|step| 6e-4 + 1e-5 * f64::from(step));
        let times = porowave::benchmark::drag_times(solution, "layer.2.porosity", porosities);
        let rate = times.len() as f64 / times.iter().sum::<f64>();
        println!("{case}, from a dragged value to its maps: {rate:.1} a second, at worst {:.0} ms", slowest(&times));
    }
}
