//! NetCDF on a regular grid, after the CF conventions.

use std::io::{self, BufWriter};
use std::path::Path;

use netcdf3::{DataSet, FileWriter, InvalidDataSet, Version, WriteError};
use rayon::prelude::*;

use super::Options;
use crate::error::{Error, Result};
use crate::geometry::Point;
use crate::input::number;
use crate::io::atomic::Draft;
use crate::io::provenance;
use crate::io::table::tracer_columns;
use crate::progress::Progress;
use crate::solution::Solution;
use crate::tracer::Sample;

/// How many points are sampled between two reports of progress.
const BATCH: usize = 8192;

struct Variable {
    name: String,
    long_name: String,
    units: &'static str,
    value: Box<dyn Fn(&Sample) -> f64>,
}

impl Variable {
    fn new(name: &str, long_name: &str, units: &'static str, value: impl Fn(&Sample) -> f64 + 'static) -> Self {
        Self { name: name.to_owned(), long_name: long_name.to_owned(), units, value: Box::new(value) }
    }
}

/// The coordinates. Those of space are the centres of equal cells, and a column has no `x1`.
struct Axes {
    time: Vec<f64>,
    x2: Vec<f64>,
    x1: Option<Vec<f64>>,
}

pub fn write(path: &Path, solution: &Solution, options: &Options, progress: &Progress) -> Result<()> {
    let (domain, spacing) = (solution.scenario().domain, options.spacing(solution)?);
    let centres = |length: f64| {
        let count = ((length / spacing).round() as usize).max(2);
        Vec::from_iter((0..count).map(|cell| number::round(length * (cell as f64 + 0.5) / count as f64, 13)))
    };
    let axes = Axes { time: options.times(solution)?, x2: centres(domain.height_km), x1: domain.width_km.map(centres) };
    let across = axes.x1.as_deref().unwrap_or(&[0.0]);
    let places: Vec<Point> = axes.x2.iter().flat_map(|&x2| across.iter().map(move |&x1| Point::new(x1, x2))).collect();
    let variables = variables(solution);
    let definition = define(solution, &axes, &variables)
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
    writer.write_var_f64("x2", &axes.x2).map_err(failed)?;
    if let Some(x1) = &axes.x1 {
        writer.write_var_f64("x1", x1).map_err(failed)?;
    }
    for (frame, &time) in axes.time.iter().enumerate() {
        let mut records = vec![Vec::with_capacity(places.len()); variables.len()];
        for batch in places.chunks(BATCH) {
            let samples: Vec<Sample> = batch.par_iter().map(|&place| solution.sample_inside(time, place)).collect();
            for (record, variable) in records.iter_mut().zip(&variables) {
                record.extend(samples.iter().map(|sample| (variable.value)(sample) as f32));
            }
            progress.report(frame * places.len() + records[0].len(), axes.time.len() * places.len())?;
        }
        writer.write_record_f64("time", frame, &[time]).map_err(failed)?;
        for (record, variable) in records.iter().zip(&variables) {
            writer.write_record_f32(&variable.name, frame, record).map_err(failed)?;
        }
    }
    // Closing would drop the buffer and hide a full disk. Going back to write these again flushes it first.
    writer.write_var_f64("x2", &axes.x2).and_then(|()| writer.close()).map_err(failed)?;
    draft.publish().map_err(Error::writing(path))
}

fn variables(solution: &Solution) -> Vec<Variable> {
    let scenario = solution.scenario();
    let mut all = vec![
        Variable::new("porosity", "porosity", "1", |sample| sample.porosity),
        Variable::new("pressure_mpa", "effective pressure", "MPa", |sample| sample.pressure_mpa),
        Variable::new("flux_x2", "upward Darcy flux", "m Julian_year-1", |sample| sample.flux_m_per_yr[1]),
    ];
    if !scenario.domain.is_column() {
        all.push(Variable::new("flux_x1", "rightward Darcy flux", "m Julian_year-1", |sample| sample.flux_m_per_yr[0]));
    }
    for (index, (column, tracer)) in tracer_columns(scenario).zip(&scenario.tracers).enumerate() {
        // CF allows only letters, digits and underscores in a name.
        let mut name: String =
            column.chars().take(64).map(|c| if c.is_ascii_alphanumeric() { c } else { '_' }).collect();
        while all.iter().any(|variable| variable.name == name) {
            name += &format!("_{}", index + 1);
        }
        all.push(Variable::new(&name, &format!("{} C/C0", tracer.name), "1", move |sample| sample.tracers[index]));
    }
    all
}

fn define(solution: &Solution, axes: &Axes, variables: &[Variable]) -> Result<DataSet, InvalidDataSet> {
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
    set.set_unlimited_dim("time", axes.time.len())?;
    set.add_fixed_dim("x2", axes.x2.len())?;
    if let Some(x1) = &axes.x1 {
        set.add_fixed_dim("x1", x1.len())?;
        coordinates.push(("x1", &distance));
    }
    for &(name, attributes) in &coordinates {
        set.add_var_f64(name, &[name])?;
        attributes.iter().try_for_each(|(key, text)| set.add_var_attr_string(name, key, text))?;
    }
    let dimensions: Vec<&str> = coordinates.iter().map(|(name, _)| *name).collect();
    for Variable { name, long_name, units, .. } in variables {
        set.add_var_f32(name, &dimensions)?;
        set.add_var_attr_string(name, "long_name", long_name)?;
        set.add_var_attr_string(name, "units", units)?;
    }
    Ok(set)
}
