//! Horizons from a table of picks.

use super::geology::{Extent, Geology};
use super::pick_columns::{self, PickChoices, Series, Vertical};
use crate::error::{Error, Result};
use crate::geometry::{Bounds, Point};
use crate::input::label::{self, Stated, name_key};
use crate::input::number::{self, short};
use crate::input::table::{Row, Table};
use crate::input::unit::LENGTH;

/// The rock above the highest pick and below the lowest, as a share of the picks' span.
const MARGIN: f64 = 0.25;
/// A horizon that covers less of the section's width gets a note.
const LEAST_COVER: f64 = 0.9;

/// In metres.
#[derive(Clone, Copy)]
struct Pick {
    /// An easting and a northing, or x and 0.
    place: Point,
    elevation: f64,
}

struct Reader<'a> {
    table: &'a Table,
    choices: &'a PickChoices,
    notes: Vec<String>,
}

pub fn read(table: &Table, choices: &PickChoices) -> Result<Geology> {
    let mut reader = Reader { table, choices, notes: Vec::new() };
    let all_series = pick_columns::series(table, choices)?;
    let mut horizons: Vec<(String, Vec<Pick>)> = Vec::new();
    for series in &all_series {
        reader.add(series, &mut horizons)?;
    }
    // With several picks, a name such as "maximum flooding" is that of a horizon.
    let is_total = |(name, picks): &mut (String, Vec<Pick>)| {
        all_series[0].x.is_some() && picks.len() == 1 && label::is_summary(std::slice::from_ref(name))
    };
    for (name, _) in horizons.extract_if(.., is_total) {
        reader.notes.push(format!("The row `{name}` was left out as a total."));
    }
    if horizons.is_empty() {
        return Err(Error::input(format!("{} has no row with both x and a depth; check its columns", table.source)));
    }
    let (x, columns) = (all_series[0].x, all_series.iter().map(|series| table.header[series.vertical].as_str()));
    let against = x.map_or(String::new(), |x| format!(" against `{}`", table.header[x]));
    let mut columns: Vec<&str> = columns.collect();
    columns.dedup();
    reader.notes.insert(0, format!("The picks are those of `{}`{against}.", columns.join("`, `")));
    let lines = along_section(&horizons, &mut reader.notes);
    let mut geology = Geology { notes: reader.notes, ..Geology::default() };
    frame(lines, &mut geology);
    geology.thin_out(0.0);
    geology.notes.dedup();
    Ok(geology)
}

impl Reader<'_> {
    fn note(&mut self, note: String) {
        if !self.notes.contains(&note) {
            self.notes.push(note);
        }
    }

    /// A column's values in metres. A cell may have a unit of its own.
    fn lengths(&mut self, column: usize, given_unit: Option<&str>, option: &str) -> Result<Vec<Option<f64>>> {
        let (table, name) = (self.table, &self.table.header[column]);
        let unknown = |unit: &str| {
            Error::input(format!("{}: `{unit}` is no known unit of length (say which with {option})", table.source))
        };
        let size = match given_unit
            .map_or_else(|| label::unit(name, "", &[LENGTH]), |unit| label::unit("", unit, &[LENGTH]))
        {
            Stated::Unit(unit) => Some(unit.size),
            Stated::Nothing if given_unit.is_none() => None,
            Stated::Unknown(unit) => return Err(unknown(&unit)),
            Stated::Nothing | Stated::Scaled(..) => return Err(unknown(given_unit.unwrap_or(name))),
        };
        let numbers = table.optional_numbers(column)?;
        if size.is_none() && numbers.iter().any(Option::is_some) {
            self.note(format!("`{name}` states no unit, and was read as metres; {option} gives another."));
        }
        let length = |(number, row): (Option<f64>, &Row)| {
            let with_unit = || {
                number::prefixes(row.cell(column)).filter_map(|(value, unit)| Some(value * label::metres(unit)?)).last()
            };
            match number {
                Some(value) => Ok((!number::is_null(value)).then(|| value * size.unwrap_or(1.0))),
                None if number::is_blank(row.cell(column)) => Ok(None),
                None => with_unit().map(Some).ok_or_else(|| {
                    table.fault(row, format!("`{name}` is \"{}\"; write a length, or leave it empty", row.cell(column)))
                }),
            }
        };
        numbers.into_iter().zip(&table.rows).map(length).collect()
    }

    /// What turns a column's values into elevations.
    fn sign(&mut self, column: usize, values: &[Option<f64>]) -> f64 {
        let name = &self.table.header[column];
        let is_never_positive = values.iter().flatten().all(|&value| value <= 0.0);
        let vertical = match (self.choices.vertical, pick_columns::stated_vertical(name)) {
            (Some(given), _) => given,
            (None, Some(Vertical::Elevation)) => Vertical::Elevation,
            (None, Some(Vertical::Depth)) if !is_never_positive => Vertical::Depth,
            (None, _) if is_never_positive && values.iter().flatten().any(|&value| value < 0.0) => {
                self.note("Values that are never positive were read as elevations, which grow upward.".into());
                Vertical::Elevation
            }
            (None, _) if label::words(name).contains(&"y".to_owned()) => {
                self.note(format!("`{name}` was read as an elevation, which grows upward; --vertical says otherwise."));
                Vertical::Elevation
            }
            (None, _) => {
                self.note("The picks were read as depths, which grow downward; --vertical says otherwise.".into());
                Vertical::Depth
            }
        };
        if vertical == Vertical::Depth { -1.0 } else { 1.0 }
    }

    fn add(&mut self, series: &Series, horizons: &mut Vec<(String, Vec<Pick>)>) -> Result<()> {
        let (table, choices) = (self.table, self.choices);
        let mut across = |column: Option<usize>| match column {
            Some(column) => self.lengths(column, choices.x_unit.as_deref(), "--x-unit"),
            None => Ok(vec![Some(0.0); table.rows.len()]),
        };
        let (xs, northings) = (across(series.x)?, across(series.northing)?);
        let verticals = self.lengths(series.vertical, choices.depth_unit.as_deref(), "--depth-unit")?;
        // All columns of a wide table count the same way, also one that lies above the sea.
        let sign = self.sign(series.vertical, &self.all_verticals()?);
        let (mut name, first_own) = (series.name.as_str(), horizons.len());
        for (index, row) in table.rows.iter().enumerate() {
            name = series.names.map(|column| row.cell(column)).filter(|own| !own.is_empty()).unwrap_or(name);
            let Some(vertical) = verticals[index] else { continue };
            let Some((x, northing)) = xs[index].zip(northings[index]) else {
                return Err(table.fault(row, "a pick has no x; fill it in or remove the row".into()));
            };
            let pick = Pick { place: Point::new(x, northing), elevation: sign * vertical };
            match horizons[first_own..].iter_mut().rfind(|(own, _)| name_key(own) == name_key(name)) {
                Some((_, picks)) => picks.push(pick),
                None => horizons.push((name.to_owned(), vec![pick])),
            }
            if horizons.len() >= crate::scenario::limits::LAYERS {
                return Err(table.fault(
                    row,
                    "there are more horizons than a scenario can hold; name their column with --horizon".into(),
                ));
            }
        }
        Ok(())
    }

    /// The numbers of all the columns that hold picks.
    fn all_verticals(&self) -> Result<Vec<Option<f64>>> {
        let columns = pick_columns::series(self.table, self.choices)?
            .into_iter()
            .map(|series| self.table.optional_numbers(series.vertical));
        let numbers = columns.collect::<Result<Vec<_>>>()?.concat();
        Ok(numbers.into_iter().map(|value| value.filter(|&value| !number::is_null(value))).collect())
    }
}

/// Each horizon as distances and elevations in km, from left to right. Places on a map are projected onto the straight
/// line that fits them best.
fn along_section(horizons: &[(String, Vec<Pick>)], notes: &mut Vec<String>) -> Vec<(String, Vec<Point>)> {
    let places = || horizons.iter().flat_map(|(_, picks)| picks).map(|pick| pick.place);
    let centre = places().sum::<Point>() / places().count() as f64;
    let moment = |a: usize, b: usize| places().map(|place| (place - centre)[a] * (place - centre)[b]).sum::<f64>();
    let angle = 0.5 * (2.0 * moment(0, 1)).atan2(moment(0, 0) - moment(1, 1));
    let direction = Point::new(angle.cos(), angle.sin());
    if moment(1, 1) > 0.0 {
        let furthest = places().map(|place| (place - centre).perp(&direction).abs()).fold(0.0, f64::max);
        notes.push(format!(
            "The picks were projected onto a straight line that heads {}° east of north. The furthest lies {} m off it.",
            short(90.0 - angle.to_degrees(), 3),
            furthest.round()
        ));
    }
    let line = |picks: &[Pick]| {
        let mut line: Vec<Point> =
            picks.iter().map(|pick| Point::new(pick.place.dot(&direction), pick.elevation) / 1e3).collect();
        // Two picks at one x are a step, whose order matters.
        if line[0].x > line[line.len() - 1].x {
            line.reverse();
        }
        line.sort_by(|a, b| a.x.total_cmp(&b.x));
        line.dedup();
        line
    };
    horizons.iter().map(|(name, picks)| (name.clone(), line(picks))).collect()
}

/// Puts a section around some lines.
fn frame(mut lines: Vec<(String, Vec<Point>)>, geology: &mut Geology) {
    let mut area = Bounds::around(&lines.iter().flat_map(|(_, line)| line).copied().collect::<Vec<_>>());
    let (span, highest) = (area.size(), area.max.y);
    let margin = number::round((MARGIN * span.y).max(span.x / 50.0), 1);
    let margin = if margin > 0.0 { margin } else { 0.1 };
    // The top and the bottom are round numbers.
    let step = 10_f64.powf(margin.log10().floor() - 1.0);
    area.min.y = ((area.min.y - margin) / step).round() * step;
    let top = ((highest + margin) / step).round() * step;
    // Depths end at their datum.
    area.max.y = if highest <= 0.0 { top.min(0.0) } else { top };
    if area.min.x != 0.0 && span.x > 0.0 {
        geology.notes.push(format!("x1 counts from the first pick, which lies at {} m.", short(1e3 * area.min.x, 9)));
    }
    for (name, line) in &mut lines {
        let own = Bounds::around(line);
        if line.len() > 1 && own.size().x < LEAST_COVER * span.x {
            geology.notes.push(format!(
                "`{name}` covers {} of the width, and goes on level beyond its ends.",
                number::percent(own.size().x / span.x)
            ));
        }
        if line.array_windows().any(|[a, _, c]| a.x == c.x) || (span.x == 0.0 && line.len() > 1) {
            geology.notes.push(format!(
                "`{name}` has several picks at one x; if they are of different horizons, name those in a column."
            ));
        }
        let size = area.size();
        line.iter_mut().for_each(|point| {
            *point = (*point - area.min).component_div(&Point::new(size.x.max(f64::MIN_POSITIVE), size.y))
        });
    }
    geology.aspect = area.size().x / area.size().y;
    let size_km = area.size().map(|length| number::round(length, 10));
    geology.measured = Some(Extent { size_km, top_depth_km: Some(number::round(-area.max.y, 10) + 0.0) });
    geology.add_horizons(lines);
    // A horizon at the datum is the top itself.
    if geology.layers.pop_if(|top| !top.points.is_empty() && top.points.iter().all(|point| point.y >= 1.0)).is_some() {
        geology.rocks.truncate(geology.layers.iter().map(|layer| layer.rock + 1).max().unwrap_or(0));
    }
}
