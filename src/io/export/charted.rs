//! The numbers in the window's charts as CSV.
//!
//! The first columns are those of `porowave export`. What the charts show beyond them follows, under the charts' own
//! titles and in their units, and of two runs each row ends with the name of its run.

use std::path::Path;

use crate::error::Result;
use crate::geometry::Point;
use crate::io::{atomic, table};
use crate::measure::elements::TableRequest;
use crate::measure::profile::Transect;
use crate::measure::{Field, Precision, Series, Table, Variable, line, points, slabs};
use crate::render::Subject;
use crate::render::profile::Section;
use crate::scenario::units::Unit;

#[derive(Clone, PartialEq)]
pub enum Charted {
    /// They differ in their field alone.
    Sections(Vec<Section>),
    /// At these probes.
    Histories(Subject, Vec<Field>, Vec<Point>),
    Crossings(Subject),
    Elements(Subject, TableRequest),
    /// Each run with its name.
    Slabs(Vec<(String, Subject)>),
}

fn as_shown(title: &str, unit: Unit, values: &[f64]) -> Series {
    Series::new(title, title, unit.name, values.iter().map(|&value| unit.shown(value)))
        .with_precision(Precision::Digits(9))
}

fn is_stored(unit: Unit) -> bool {
    unit.size == 1.0 && unit.zero == 0.0
}

fn field_as_shown(run: &Subject, field: Field, points: &[[f64; 3]], suffix: &str) -> Series {
    let values = points::sample(run, points, &[Variable::Field(field)]).remove(0).values;
    as_shown(&(field.title(run.scenario()) + suffix), field.unit(run.scenario()), &values)
}

/// The usual columns, then the time, `abscissa` and the fields where the usual ones do not give as they are shown.
fn sampled(run: &Subject, points: &[[f64; 3]], abscissa: Option<Series>, fields: &[Field]) -> Table {
    let usual = Variable::scalars(run.scenario());
    let mut table = points::table(points, points::sample(run, points, &usual));
    let is_missing =
        |field: &&Field| !(usual.contains(&Variable::Field(**field)) && is_stored(field.unit(run.scenario())));
    let unit = run.scenario().units().time;
    let time = (!is_stored(unit)).then(|| as_shown(&unit.label("Time"), unit, &table.series[0].values));
    table.series.extend(time.into_iter().chain(abscissa));
    table.series.extend(fields.iter().filter(is_missing).map(|&field| field_as_shown(run, field, points, "")));
    table
}

fn of_sections(sections: &[Section], run: &Subject) -> Table {
    let section = &sections[0];
    let Transect { abscissa, points } = section.transect(run, section.time);
    let axis = section.line.scale(section.subjects[0].1.scenario());
    let first = section.subjects[0].1.scenario();
    let is_in_place = |(_, other): &(String, Subject)| line::offset_between(first, other.scenario()) == Point::zeros();
    let is_coordinate =
        section.line.axis().is_some() && is_stored(axis.unit) && section.subjects.iter().all(is_in_place);
    let abscissa = (!is_coordinate).then(|| as_shown(&axis.label, axis.unit, &abscissa.values));
    let fields: Vec<Field> = sections.iter().map(|section| section.field).collect();
    let mut table = sampled(run, &points, abscissa, &fields);
    let at_start: Vec<[f64; 3]> = points.iter().map(|&[_, x1, x2]| [0.0, x1, x2]).collect();
    table.series.extend(fields.iter().map(|&field| field_as_shown(run, field, &at_start, " at the start")));
    table
}

fn of_histories(run: &Subject, fields: &[Field], probes: &[Point]) -> Table {
    let points: Vec<[f64; 3]> = probes.iter().flat_map(|&place| Transect::history(run, place).points).collect();
    sampled(run, &points, None, fields)
}

pub fn write(path: &Path, charted: &Charted) -> Result<()> {
    let tables: Vec<(&str, &Subject, Table)> = match charted {
        Charted::Crossings(run) => return super::csv::write_crossings(path, run),
        Charted::Elements(run, request) => return super::csv::write_elements(path, run, request),
        Charted::Histories(run, fields, probes) => vec![("", run, of_histories(run, fields, probes))],
        Charted::Slabs(runs) => runs.iter().map(|(name, run)| (name.as_str(), run, slabs::table(run))).collect(),
        Charted::Sections(sections) => {
            sections[0].subjects.iter().map(|(name, run)| (name.as_str(), run, of_sections(sections, run))).collect()
        }
    };
    // Two runs may have different tracers.
    let mut columns: Vec<String> = Vec::new();
    for series in tables.iter().flat_map(|(.., table)| &table.series) {
        columns.extend((!columns.contains(&series.name)).then(|| series.name.clone()));
    }
    let is_several = tables.len() > 1;
    let mut rows = vec![columns.iter().cloned().chain(is_several.then(|| "run".to_owned())).collect()];
    for (name, _, own) in &tables {
        for row in 0..own.row_count() {
            let cell =
                |column: &String| own.get(column).map(|series| table::cell(series.values[row], series.precision));
            let cells = columns.iter().map(|column| cell(column).unwrap_or_default());
            rows.push(cells.chain(is_several.then(|| (*name).to_owned())).collect());
        }
    }
    atomic::write_with(path, |out| {
        for (name, run, _) in &tables {
            if is_several {
                writeln!(out, "# Run {name}")?;
            }
            table::write_provenance(out, run)?;
        }
        table::write_rows(out, rows)
    })
}
