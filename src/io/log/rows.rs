//! The rows of a table that are no samples of the log: those of totals, and those of other wells.

use super::sheet::Sheet;
use crate::error::{Error, Result};
use crate::input::label::{is_summary, name_key};
use crate::input::suggest;
use crate::input::table::plain_name;

/// Columns whose values tell one well from another, as plain names.
const WELL_COLUMNS: [&str; 13] = [
    "well",
    "wellname",
    "wellid",
    "wellno",
    "wellnumber",
    "wellbore",
    "wellborename",
    "uwi",
    "borehole",
    "boreholeid",
    "holeid",
    "site",
    "hole",
];

/// Each row's well as it is first spelt, if a column names them. A blank stands for the name above it.
fn well_of_rows(sheet: &Sheet) -> Option<Vec<String>> {
    let named = |name: &str| sheet.curves.iter().position(|curve| plain_name(&curve.name) == name);
    let varies = |&column: &usize| {
        let mut names = sheet.table.rows.iter().map(|row| row.cell(column)).filter(|name| !name.is_empty());
        names.next().is_some_and(|first| names.any(|name| name_key(name) != name_key(first)))
    };
    let columns = || WELL_COLUMNS.into_iter().filter_map(named).filter(|_| !sheet.is_las);
    let column = columns().find(varies).or(columns().next())?;
    let mut spellings = rustc_hash::FxHashMap::default();
    let mut last = "";
    let mut wells = Vec::new();
    for row in &sheet.table.rows {
        if !row.cell(column).is_empty() && !is_summary(&row.cells) {
            last = spellings.entry(name_key(row.cell(column))).or_insert(row.cell(column));
        }
        wells.push(last.to_owned());
    }
    Some(wells)
}

/// The wells of a table that has several, in its order. One with a row for each, as a compilation has, has none.
pub fn wells(sheet: &Sheet) -> Vec<String> {
    let (rows, mut seen) = (well_of_rows(sheet).unwrap_or_default(), rustc_hash::FxHashSet::default());
    let wells: Vec<String> = rows.iter().filter(|well| !well.is_empty() && seen.insert(*well)).cloned().collect();
    if wells.len() > 1 && 2 * wells.len() <= rows.len() { wells } else { Vec::new() }
}

/// Leaves the samples of the well that is `wanted`, or of the first, and returns that well if there are several.
pub fn tidy(sheet: &mut Sheet, wanted: Option<&str>) -> Result<Option<String>> {
    let (several, of_rows) = (wells(sheet), well_of_rows(sheet).unwrap_or_default());
    let chosen = match wanted.map(str::trim) {
        None => several.first().cloned(),
        Some(name) => {
            let found = of_rows.iter().find(|well| name_key(well) == name_key(name));
            Some(found.cloned().ok_or_else(|| {
                let remedy = match &several[..] {
                    [] => "it has no column of several wells, so leave that choice out".to_owned(),
                    wells => suggest(name, &wells.iter().map(String::as_str).take(200).collect::<Vec<_>>()),
                };
                Error::input(format!("{} has no well `{name}`; {remedy}", sheet.table.source))
            })?)
        }
    };
    if let Some(well) = &chosen {
        let mut of_rows = of_rows.iter();
        sheet.table.rows.retain(|_| of_rows.next() == Some(well));
        let note = format!(
            "The table has {} wells, of which the first, `{well}`, was read; --well picks another.",
            several.len()
        );
        sheet.notes.extend(wanted.is_none().then_some(note));
    }
    let summaries: Vec<usize> =
        sheet.table.rows.iter().filter(|row| is_summary(&row.cells)).map(|row| row.line).collect();
    // A word that stands in every row, as in "total porosity", says what was measured.
    if sheet.table.rows.len() >= summaries.len() + 2 && !summaries.is_empty() && !sheet.is_las {
        sheet.table.rows.retain(|row| !is_summary(&row.cells));
        sheet.notes.push(format!(
            "Rows of totals or means left out: {}, the first on line {}.",
            summaries.len(),
            summaries[0]
        ));
    }
    Ok(chosen.filter(|_| !several.is_empty()))
}

/// Whether the last of some depths and porosities, in the file's order, is the sum or the mean of the others.
pub fn ends_in_total(samples: &[(f64, f64)]) -> bool {
    let Some((&(depth, porosity), rest)) = samples.split_last().filter(|(_, rest)| rest.len() >= 3) else {
        return false;
    };
    let (depths, porosities) = rest.iter().fold((0.0, 0.0), |sums, sample| (sums.0 + sample.0, sums.1 + sample.1));
    let (count, is_near) = (rest.len() as f64, |a: f64, b: f64, share: f64| (a - b).abs() <= share * b.abs());
    let is_in_order = rest.is_sorted_by(|a, b| a.0 <= b.0) || rest.is_sorted_by(|a, b| a.0 >= b.0);
    let is_mean_depth =
        is_in_order && (depth - depths / count).abs() <= 0.005 * (rest[0].0 - rest[rest.len() - 1].0).abs();
    (is_near(depth, depths, 1e-3) || is_mean_depth)
        && [porosities, porosities / count].iter().any(|&own| is_near(porosity, own, 0.02))
}
