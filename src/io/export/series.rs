//! A VTK time series: a .pvd file that lists frames in a folder beside it.

use std::fs;
use std::io::{self, Write};
use std::path::Path;

use super::{Options, cells, vtk};
use crate::error::{Error, Result};
use crate::input::number::exact;
use crate::io::atomic::{self, Draft};
use crate::io::guard::{self, Kind};
use crate::io::provenance;
use crate::measure::grid;
use crate::progress::Progress;
use crate::solution::Solution;

const SCENARIO: &str = "scenario.toml";
/// How the provenance in each file of the folder begins.
const OWN_MARK: &str = "# Porowave ";

/// The frames are moved into place only when all are written, so a stopped export leaves an earlier one whole.
pub fn write(path: &Path, solution: &Solution, options: &Options, progress: &Progress) -> Result<()> {
    let times = grid::frame_times(solution, options.frames)?;
    let spacing = grid::spacing(solution.scenario().domain, options.resolution)?;
    let variables = options.point_variables(solution);
    let folder_name = format!("{}_frames", path.file_stem().unwrap_or_default().to_string_lossy());
    let folder = path.with_file_name(&folder_name);
    let whole = provenance(solution);
    let about = vtk::brief(&whole, &format!("in {SCENARIO}, beside the frames"));
    // Frames of an earlier, longer export would pass for part of this one.
    let stale: Vec<String> = (times.len()..).map(frame_name).take_while(|name| folder.join(name).is_file()).collect();
    let written: Vec<String> = (0..times.len()).map(frame_name).chain([SCENARIO.into()]).collect();
    for name in written.iter().chain(&stale) {
        guard::check(&folder.join(name), Kind::Marked(OWN_MARK))?;
    }
    let mut index = Draft::new(path).map_err(Error::writing(path))?;
    let staging = atomic::draft_folder(path).map_err(Error::writing(path))?;
    for (frame, &time) in times.iter().enumerate() {
        progress.report(frame, times.len())?;
        let Some(slab) = solution.slab_at(time) else { continue };
        let grid = cells::instant(solution, &variables, slab, time, spacing);
        atomic::write_with(&staging.path().join(frame_name(frame)), |out| {
            grid.write(out, solution, &variables, &about, Some(time))
        })?;
    }
    progress.report(times.len(), times.len())?;
    write_index(&mut index.file, &about, &folder_name, &times).map_err(Error::writing(path))?;
    atomic::create_folder(&folder)?;
    atomic::write(&staging.path().join(SCENARIO), &whole)?;
    for name in &written {
        fs::rename(staging.path().join(name), folder.join(name)).map_err(Error::writing(&folder))?;
    }
    index.publish().map_err(Error::writing(path))?;
    stale.iter().try_for_each(|name| fs::remove_file(folder.join(name))).map_err(Error::writing(&folder))
}

fn frame_name(frame: usize) -> String {
    format!("frame_{frame:04}.vtu")
}

fn write_index(out: &mut dyn Write, about: &str, folder: &str, times: &[f64]) -> io::Result<()> {
    vtk::begin(out, "Collection", about)?;
    for (frame, &time) in times.iter().enumerate() {
        let file = vtk::attribute(&format!("{folder}/{}", frame_name(frame)));
        writeln!(out, r#"<DataSet timestep="{}" part="0" file="{file}"/>"#, exact(time))?;
    }
    vtk::end(out, "Collection")
}
