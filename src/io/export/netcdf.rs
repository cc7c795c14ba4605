//! NetCDF on a regular grid, after the CF conventions.

use std::io::{self, BufWriter};
use std::path::Path;

use netcdf3::{DataSet, FileWriter, InvalidDataSet, Version, WriteError};

use super::Options;
use crate::error::{Error, Result};
use crate::io::atomic::Draft;
use crate::io::provenance;
use crate::measure::grid::RegularGrid;
use crate::measure::{Series, Variable, points};
use crate::progress::Progress;
use crate::scenario::Scenario;
use crate::solution::Solution;

pub fn write(path: &Path, solution: &Solution, options: &Options, progress: &Progress) -> Result<()> {
    let grid = RegularGrid::new(solution, options.frames, options.resolution)?;
    let variables = options.variables(Variable::usual(solution.scenario()));
    let headings = headings(solution.scenario(), &variables);
    let definition = define(solution, &grid, &headings)
        .map_err(|error| Error::Failed(format!("cannot describe the NetCDF file: {error}")))?;

    let failed = |error: WriteError| {
        Error::writing(path)(match error {
            WriteError::IOErrorKind(kind) => kind.into(),
            other => io::Error::other(format!("{other:?}")),
        })
    };
    let mut draft = Draft::new(path).map_err(Error::writing(path))?;
    let file = BufWriter::new(draft.file.try_clone().map_err(Error::writing(path))?);
    let mut writer = FileWriter::open_seek_write("", Box::new(file)).map_err(failed)?;
    writer.set_def(&definition, Version::Offset64Bit, 0).map_err(failed)?;
    writer.write_var_f64("x2", &grid.x2_km).map_err(failed)?;
    if !solution.scenario().domain.is_column() {
        writer.write_var_f64("x1", &grid.x1_km).map_err(failed)?;
    }
    for (frame, &time) in grid.times_myr.iter().enumerate() {
        let progress = progress.of_part(frame, grid.times_myr.len());
        let sampled = points::sample_checked(solution, &grid.points_at(time), &variables, &progress)?;
        writer.write_record_f64("time", frame, &[time]).map_err(failed)?;
        for (series, heading) in sampled.iter().zip(&headings) {
            let record: Vec<f32> = series.values.iter().map(|&value| value as f32).collect();
            writer.write_record_f32(&heading.name, frame, &record).map_err(failed)?;
        }
    }
    // Closing would drop the buffer and hide a full disk. Going back to write these again flushes it first.
    writer.write_var_f64("x2", &grid.x2_km).and_then(|()| writer.close()).map_err(failed)?;
    draft.publish().map_err(Error::writing(path))
}

/// A series without values for each variable, with its name and unit as CF would have them.
fn headings(scenario: &Scenario, variables: &[Variable]) -> Vec<Series> {
    let mut all: Vec<Series> = Vec::new();
    for variable in variables {
        let mut heading = variable.series(scenario, Vec::new());
        heading.name = heading.name.chars().take(64).map(|c| if c.is_ascii_alphanumeric() { c } else { '_' }).collect();
        while let Variable::Field(field) = variable
            && all.iter().any(|earlier| earlier.name == heading.name)
        {
            heading.name += &format!("_{}", field.tracer().unwrap_or(0) + 1);
        }
        heading.unit = match heading.unit {
            "" => "1",
            "m/yr" => "m Julian_year-1",
            "wt %" => "%",
            "m²/Pa s" => "m2 Pa-1 s-1",
            unit => unit,
        };
        all.push(heading);
    }
    all
}

fn define(solution: &Solution, grid: &RegularGrid, headings: &[Series]) -> Result<DataSet, InvalidDataSet> {
    let mut set = DataSet::new();
    let title = Some(solution.scenario().title()).filter(|title| !title.is_empty()).unwrap_or("Porowave result");
    set.add_global_attr_string("Conventions", "CF-1.8")?;
    set.add_global_attr_string("title", title)?;
    set.add_global_attr_string("source", format!("Porowave {}, {}", crate::VERSION, solution.settings))?;
    set.add_global_attr_string("scenario", provenance(solution))?;

    let height = [("long_name", "height above the bottom"), ("units", "km"), ("axis", "Z"), ("positive", "up")];
    let from =
        if solution.scenario().domain.is_axial() { "distance from the axis" } else { "distance from the left side" };
    let distance = [("long_name", from), ("units", "km"), ("axis", "X")];
    // Time has no date to count from, so to CF it is a plain duration. ParaView knows it by its axis.
    let time =
        [("long_name", "time since the start"), ("units", "Myr"), ("axis", "T"), ("comment", "a year is 365.25 days")];
    let mut coordinates = vec![("time", &time[..]), ("x2", &height)];
    set.set_unlimited_dim("time", grid.times_myr.len())?;
    set.add_fixed_dim("x2", grid.x2_km.len())?;
    if !solution.scenario().domain.is_column() {
        set.add_fixed_dim("x1", grid.x1_km.len())?;
        coordinates.push(("x1", &distance));
    }
    for &(name, attributes) in &coordinates {
        set.add_var_f64(name, &[name])?;
        attributes.iter().try_for_each(|(key, text)| set.add_var_attr_string(name, key, text))?;
    }
    let dimensions: Vec<&str> = coordinates.iter().map(|(name, _)| *name).collect();
    for Series { name, label, unit, .. } in headings {
        set.add_var_f32(name, &dimensions)?;
        set.add_var_attr_string(name, "long_name", label)?;
        set.add_var_attr_string(name, "units", unit)?;
    }
    Ok(set)
}
