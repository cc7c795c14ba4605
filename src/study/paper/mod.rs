//! The counterpart of each figure of Boisserée, Moulas and Bachmayr (2025), and a check of their findings.
//!
//! The paper gives neither its initial porosities nor its boundary conditions. The presets reconstruct them.

mod figures;
mod findings;
mod index;

use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;

use super::converge::Convergence;
use crate::error::{Error, Result};
use crate::io::guard::{self, Kind};
use crate::io::{atomic, picture::write_figure, table::write_rows};
use crate::progress::Progress;
use crate::render::{Layout, Subject};
use crate::scenario::Scenario;
use crate::solution::Settings;
pub use findings::Finding;

pub const INDEX: &str = "index.html";
/// The height of the presets' horizon, and the top of the part that the paper shows.
const HORIZON_KM: f64 = 10.0;
const TOP_KM: f64 = 20.0;
/// Solving and drawing, in steps of about equal length.
const SOLVES: usize = 9;
const STEPS: usize = 2 * SOLVES;

/// One rock under the paper's three initial porosities.
struct Trio {
    uniform: Subject,
    drop: Subject,
    rise: Subject,
}

struct Experiments {
    /// Without weakening, and with it.
    wave: Trio,
    channel: Trio,
    smooth: Subject,
    column_uniform: Convergence,
    column_drop: Convergence,
}

impl Experiments {
    fn solve(settings: Settings, progress: &Progress) -> Result<Self> {
        let done = AtomicUsize::new(0);
        let step = || progress.report(1 + done.fetch_add(1, Ordering::Relaxed), STEPS);
        let section = |name: &str| {
            let solution = super::solve(&Scenario::preset(name)?, settings, &progress.cancel, |_| {})?;
            match &solution.halt {
                Some(halt) => Err(Error::Failed(format!("`{name}` could not be solved: {}", halt.message))),
                None => step().map(|()| Subject::new(solution)),
            }
        };
        let trio = |rock: &str| -> Result<Trio> {
            let [uniform, drop, rise] = ["uniform", "drop", "rise"].map(|kind| section(&format!("{rock}-{kind}")));
            Ok(Trio { uniform: uniform?, drop: drop?, rise: rise? })
        };
        let column = |name: &str| {
            let unheard = Progress::new(progress.cancel.clone(), |_| {});
            let convergence = Convergence::measure(&Scenario::preset(name)?, f64::INFINITY, &unheard)?;
            step().map(|()| convergence)
        };
        Ok(Self {
            wave: trio("wave")?,
            channel: trio("channel")?,
            smooth: section("channel-drop-smooth")?,
            column_uniform: column("column-uniform")?,
            column_drop: column("column-drop")?,
        })
    }
}

/// Writes every figure as PNG and SVG, `findings.csv` and the index page.
pub fn write(folder: &Path, settings: Settings, progress: &Progress) -> Result<Vec<Finding>> {
    guard::check(&folder.join(INDEX), Kind::Marked("by Porowave</title>"))?;
    guard::check(&folder.join("findings.csv"), Kind::Marked("finding,verdict,measured"))?;
    atomic::create_folder(folder)?;
    let experiments = Experiments::solve(settings, progress)?;
    let (plates, findings, done) = (figures::all(&experiments), findings::all(&experiments), AtomicUsize::new(0));
    let files: Vec<_> = plates.iter().flat_map(|plate| [(plate, "png"), (plate, "svg")]).collect();
    files.par_iter().try_for_each(|(plate, extension)| {
        guard::check(&folder.join(plate.file(extension)), Kind::Format(extension))?;
        let about = format!("Porowave {}, {settings}. {}", crate::VERSION, plate.caption);
        let layout = Layout { has_letters: true, ..Layout::default() };
        write_figure(&folder.join(plate.file(extension)), &plate.figure, &layout, &about)?;
        progress.report(files.len() + 1 + done.fetch_add(1, Ordering::Relaxed), 2 * files.len())
    })?;
    let rows = findings.iter().map(|finding| [finding.claim, finding.verdict(), &finding.measured]);
    let rows = [["finding", "verdict", "measured"]].into_iter().chain(rows).map(|row| row.map(str::to_owned).to_vec());
    atomic::write_with(&folder.join("findings.csv"), |file| write_rows(file, rows))?;
    atomic::write(&folder.join(INDEX), index::page(&plates, &findings, settings))?;
    Ok(findings)
}
