//! A history from a table with a column of times and one of values.

use std::path::Path;

use super::units::{Quantity, Unit, UnitContext};
use super::{History, limits};
use crate::error::{Error, Result};
use crate::geometry::Point;
use crate::input::page::Page;
use crate::input::table::{self, Row, Table, plain_name};
use crate::input::{number, pages};

impl History {
    /// For the scenario's key `key`. A column counts in the unit that its name gives, or else as the key does.
    pub(crate) fn read(path: &Path, sheet: Option<&str>, key: &str, context: UnitContext) -> Result<Self> {
        let mut table = table_in(&pages::read(path, sheet)?)?;
        let has_row_of_units = table.rows.first().is_some_and(|row| !has_number(&row.cells));
        let row_of_units = if has_row_of_units { Some(table.rows.remove(0)) } else { table.remarks.pop() };
        let row_of_units = row_of_units.filter(|row| !has_number(&row.cells));
        if table.rows.is_empty() || table.rows.len() > limits::HISTORY_POINTS {
            let count = table.rows.len();
            let most = limits::HISTORY_POINTS;
            return Err(Error::input(format!("{} has {count} rows of values; give 1 to {most}", table.source)));
        }

        let quantity = Quantity::of_key(key);
        let [time_column, value_column] = columns(&table, key, context)?;
        let read = |column: usize, quantity: Quantity| {
            let name = table.header[column].replace(['（', '［', '【'], "(").replace(['）', '］', '】'], ")");
            let below = row_of_units.as_ref().map_or("", |row| row.cell(column)).trim_matches(BRACKETS);
            let is_named_below = !["", "-"].contains(&below) && !name.contains(BRACKETS);
            let title = if is_named_below { format!("{name} ({below})") } else { name };
            let unit = unit_in(&title, quantity, context).map_err(|UnknownUnit| {
                let (source, examples) = (&table.source, quantity.examples());
                Error::input(format!(
                    "{source}: the unit of `{title}` is unknown or does not fit; name one in brackets, as in {examples}"
                ))
            })?;
            values(&table, column, quantity, unit.unwrap_or(quantity.stored_unit()), context)
        };
        let times = read(time_column, Quantity::Time)?;
        let values = read(value_column, quantity)?;
        let history =
            Self::through(times.into_iter().zip(values).map(|(time, value)| Point::new(time, value)).collect());
        match history.disorder() {
            Some((index, fault)) => Err(table.fault(&table.rows[index], format!("the history {fault}"))),
            None => Ok(history),
        }
    }
}

const BRACKETS: [char; 4] = ['(', ')', '[', ']'];

fn has_number(cells: &[String]) -> bool {
    cells.iter().any(|cell| number::prefixes(cell).any(|(value, _)| value.is_finite()) && !cell.starts_with("1/"))
}

/// The first page's table, with or without a header.
fn table_in(pages: &[Page]) -> Result<Table> {
    let is_header = |cells: &[String]| cells.iter().filter(|cell| !cell.is_empty()).count() > 1 && !has_number(cells);
    let names_time = |cells: &[String]| is_header(cells) && cells.iter().any(|cell| is_time(cell));
    let with_header = |page: &Page, is_header: &dyn Fn(&[String]) -> bool| {
        let table = Table::find(page, is_header)?;
        let fits = |row: &Row| has_number(&row.cells) && row.cells.len() >= table.header.len();
        table.rows.iter().any(fits).then_some(table)
    };
    let bare = |page: &Page| {
        let rows = table::bare_rows(page).filter(|rows| rows[0].is_numeric() && rows[0].cells.len() == 2)?;
        Some(Table::new(&page.source, vec!["time".into(), "value".into()], rows))
    };
    let named = pages.iter().find_map(|page| with_header(page, &names_time));
    let found = named.or_else(|| pages.iter().find_map(|page| bare(page).or_else(|| with_header(page, &is_header))));
    found.ok_or_else(|| {
        let remedy = "give two columns under a line such as `time (yr), rate (Mt/yr)`";
        Error::input(format!("{} has no table of times and values; {remedy}", pages[0].source))
    })
}

fn is_time(name: &str) -> bool {
    let word = plain_name(name.split(|c: char| !c.is_alphabetic()).next().unwrap_or(""));
    word.starts_with("time") || ["t", "elapsed", "year", "years", "yr", "day", "days"].contains(&word.as_str())
}

/// Of the times and of the values.
fn columns(table: &Table, key: &str, context: UnitContext) -> Result<[usize; 2]> {
    // A column without a name is the index that a script has written.
    let named: Vec<usize> = (0..table.header.len()).filter(|&column| !table.header[column].is_empty()).collect();
    let time = named.iter().copied().find(|&column| is_time(&table.header[column])).unwrap_or(named[0]);
    let mut others: Vec<usize> = named.into_iter().filter(|&column| column != time).collect();
    if others.len() > 1 {
        let has_unit = |name: &str| matches!(unit_in(name, Quantity::of_key(key), context), Ok(Some(_)));
        others.retain(|&column| has_unit(&table.header[column]));
    }
    match others[..] {
        [value] => Ok([time, value]),
        _ => Err(Error::input(format!(
            "{}: it is unclear which of {} has the values; keep the times and one other column",
            table.source,
            table.header.join(", ")
        ))),
    }
}

struct UnknownUnit;

/// The unit in a name such as `time (yr)`, `rate_mt_per_yr` or `Pressure in kPa`, if it has one.
fn unit_in(name: &str, quantity: Quantity, context: UnitContext) -> Result<Option<Unit>, UnknownUnit> {
    let unit = |text: &str| {
        let size =
            context.read(&format!("1.0 {}", text.replace('_', " ").replace(" per ", "/")), quantity, Unit::default());
        size.map(|size| Unit::new("", size)).map_err(|_| UnknownUnit)
    };
    if let Some((_, bracketed)) = name.split_once(['(', '[']) {
        return unit(bracketed.trim_end_matches(BRACKETS)).map(Some);
    }
    let words = name.match_indices([' ', '_', '/', ',']).map(|(at, _)| &name[at + 1..]);
    let endings: Vec<&str> = [name].into_iter().chain(words).filter(|ending| !ending.trim().is_empty()).collect();
    // `rate_mt_per_yr` ends in `per_yr`, which is a unit too, but of another kind of rate.
    let names_another_kind = |ending: &&str| {
        let read = |kind| context.read(&format!("1.0 {}", ending.replace('_', " ")), kind, Unit::default());
        [Quantity::MassRate, Quantity::Speed].into_iter().any(|kind| read(kind).is_ok())
    };
    let first = endings.iter().find(|ending| unit(ending).is_ok() || names_another_kind(ending));
    match first {
        Some(ending) => unit(ending).map(Some),
        // Few would mean million years by `time in months`.
        None if endings.len() > 1 && quantity == Quantity::Time => Err(UnknownUnit),
        None => Ok(None),
    }
}

/// A cell may carry a unit of its own.
fn values(table: &Table, column: usize, quantity: Quantity, unit: Unit, context: UnitContext) -> Result<Vec<f64>> {
    let value = |(number, row): (Option<f64>, &Row)| {
        let value =
            number.map(|number| unit.stored(number)).or_else(|| context.read(row.cell(column), quantity, unit).ok());
        value.filter(|value| value.is_finite()).ok_or_else(|| {
            let name = &table.header[column];
            let fault = match row.cell(column) {
                "" => format!("`{name}` is empty; fill it in or remove the row"),
                cell if quantity == Quantity::Time => format!("`{name}` is \"{cell}\"; write the time since the start"),
                cell => format!("`{name}` is \"{cell}\"; write a finite number"),
            };
            table.fault(row, fault)
        })
    };
    table.optional_numbers(column)?.into_iter().zip(&table.rows).map(value).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(text: &str, key: &str) -> Result<History> {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("history.csv");
        std::fs::write(&path, text).unwrap();
        History::read(&path, None, key, UnitContext { fluid_density_kg_m3: 1000.0, ..UnitContext::PLAIN })
    }

    #[test]
    fn files_as_people_save_them_read_alike() {
        for text in [
            "time (yr),rate (Mt/yr)\n0,0\n2.5,1.5\n",
            "\u{feff}Time [years];Rate [kt/yr]\r\n0;0\r\n2,5;1500\r\n\r\n",
            "# Well 7\ntime_yr\trate_mt_per_yr\n0\t0\n2.5\t1.5",
            ",year,rate\n0,0,0\n1,2.5,1.5\n",
            "time,rate\nyr,m3/yr\n0,0\n2.5,1.5e6\n",
            "well,rate in Mt/yr,time in yr\nA,0,0\nA,1.5,2.5\n",
            "time,rate\n0 yr,0\n2.5 yr,1.5 Mt/yr\n",
            "time（yr）,rate（kt/yr）\n-,-\n0,0\n2.5,1500\n",
            "0 0\n2.5e-6 1.5\n",
        ] {
            let history = read(text, "rate_mt_per_yr").unwrap_or_else(|error| panic!("{text}: {error}"));
            assert_eq!(history.points.len(), 2, "{text}");
            assert!(
                (history.points[1].component_div(&Point::new(2.5e-6, 1.5)).add_scalar(-1.0)).amax() < 1e-13,
                "{text}"
            );
        }
    }

    #[test]
    fn a_fault_is_named_with_its_line() {
        for (text, key, cause) in [
            ("time (yr),p (MPa)\n0,0\n5,1\n3,2\n", "pressure_mpa", ":4: the history runs backward"),
            ("time (yr),p (MPa)\n0,0\n5,\n", "pressure_mpa", ":3: `p (MPa)` is empty"),
            ("time (yr),ice (m)\n0,0\n5,1\n", "pressure_mpa", "the unit of `ice (m)`"),
            ("time_months,p\n0,0\n5,1\n", "pressure_mpa", "the unit of `time_months`"),
            ("time_yr,rate_mt_per_yr\n0,0\n5,1\n", "rate_per_myr", "the unit of `rate_mt_per_yr`"),
            ("time,p\n2001-01-01,0\n2001-02-01,1\n", "pressure_mpa", "the time since the start"),
            ("time,a,b\n0,0,0\n1,1,1\n", "pressure_mpa", "unclear which"),
            ("nothing here", "pressure_mpa", "has no table"),
        ] {
            let message = read(text, key).unwrap_err().to_string();
            assert!(message.contains(cause), "{message}");
        }
    }
}
