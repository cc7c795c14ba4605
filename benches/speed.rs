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

/// The seconds of a whole `porowave run`, and on Linux its peak memory in MB.
fn run(arguments: &str, result: &Path) -> (f64, f64) {
    let (start, mut peak) = (Instant::now(), f64::NAN);
    let mut command = Command::new(env!("CARGO_BIN_EXE_porowave"));
    let mut child =
        command.arg("run").args(arguments.split(' ')).arg("-o").arg(result).stderr(Stdio::null()).spawn().unwrap();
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

fn report(name: &str, arguments: &str, repeats: usize, result: &Path) {
    let (seconds, peaks): (Vec<f64>, Vec<f64>) = (0..repeats).map(|_| run(arguments, result)).unzip();
    let (summary, megabytes) =
        (Solution::open(result).unwrap().summary(), result.metadata().unwrap().len() as f64 / 1e6);
    let remark = if summary.warnings.is_empty() { "" } else { ", with a warning" };
    println!(
        "{name:42}{:7.2} s{:6.0} MB in memory{megabytes:6.1} MB on disk{:9} unknowns{remark}",
        median(seconds),
        median(peaks),
        summary.unknowns
    );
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
    let folder = tempfile::tempdir().unwrap();
    let result = folder.path().join("out.pwr");
    for level in ["draft", "standard", "fine"] {
        report(&format!("channel-drop, {level}"), &format!("channel-drop --accuracy {level}"), 3, &result);
    }
    report("standard, one thread", "channel-drop --threads 1", 3, &result);
    report("wave-drop, standard", "wave-drop", 1, &result);
    report("wave-drop, ten times as long", "wave-drop --set domain.duration_myr=15", 1, &result);
    let source = |i| format!(" --set anomaly.{i}={{center_km=[{},5],radius_km=1.5,amplitude=1e-3}}", 10 * i - 5);
    let wide = format!("channel-drop --set domain.width_km=100{}", (2..=10).map(source).collect::<String>());
    report("channel-drop, ten times as wide", &wide, 1, &result);

    let scenario = Scenario::preset("channel-drop").unwrap();
    let (firsts, stops): (Vec<f64>, Vec<f64>) =
        (0..7).map(|i| latencies(&scenario, 0.4 + 0.037 * f64::from(i))).unzip();
    let slowest = |values: &[f64]| 1e3 * values.iter().copied().fold(0.0, f64::max);
    println!("first slab {:.0} ms; stop, at worst {:.0} ms", 1e3 * median(firsts), slowest(&stops));

    let solution = porowave::solve(&scenario, Accuracy::Standard).unwrap();
    for (name, sharp) in [("while dragging", false), ("at rest", true)] {
        let times = porowave::benchmark::redraw_times(solution.clone(), [400, 1200], sharp);
        println!(
            "three maps and sections {name}: at worst {:.1} ms, median {:.1} ms",
            slowest(&times),
            1e3 * median(times.clone())
        );
    }
    #[cfg(feature = "gui")]
    println!("a frame on the UI thread: median {:.1} ms", 1e3 * median(porowave::benchmark::frame_times(solution)));
}
