//! The values of a grid of equal cells, from any file that holds one.

use super::arrays::Array;
use super::page::{Listing, Page, UNCALCULATED, UNCALCULATED_REMEDY};
use super::table::{self, Row, Table, plain_name};
use super::{number, suggest};
use crate::error::{Error, Result};

/// Row by row from the top.
#[derive(Clone, Debug, PartialEq)]
pub struct Matrix {
    pub columns: usize,
    pub values: Vec<f64>,
}

/// Where the first row of a file's matrix lies in the section.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum FirstRow {
    /// As a spreadsheet or imagesc shows it
    #[default]
    Top,
    /// As pcolor shows it
    Bottom,
    /// Running upward, as ndgrid makes it
    Left,
}

/// What a file leaves open.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct MatrixChoices {
    /// A workbook's sheet, a variable, or a GSLIB file's column.
    pub sheet: Option<String>,
    /// Which upright section of a GSLIB grid, counted from 1 along y and on through its realisations.
    pub slice: Option<usize>,
    /// The cells across, in a GSLIB grid that states no size.
    pub columns: Option<usize>,
    pub first_row: FirstRow,
}

/// The one that is `chosen`, or the only one, or the first whose name has one of the `stems`.
fn pick(names: &[&str], chosen: Option<&str>, stems: &[&str], source: &str) -> Result<usize> {
    if let Some(name) = chosen {
        let exact = names.iter().position(|own| *own == name);
        let found = exact.or_else(|| names.iter().position(|own| plain_name(own) == plain_name(name)));
        return found.ok_or_else(|| Error::input(format!("{source} has no grid `{name}`; {}", suggest(name, names))));
    }
    let named = |stem: &&str| {
        let is_named = |name: &str| plain_name(name.rsplit('.').next().unwrap_or(name)).starts_with(stem);
        let found: Vec<usize> = (0..names.len()).filter(|&index| is_named(names[index])).collect();
        let exact = found.iter().copied().find(|&index| plain_name(names[index]) == *stem);
        exact.or(found.first().copied().filter(|_| found.len() == 1))
    };
    let found = if names.len() == 1 { Some(0) } else { stems.iter().find_map(named) };
    found.ok_or_else(|| {
        Error::input(format!("{source} has the grids `{}`; name one as the `variable` to read", names.join("`, `")))
    })
}

impl Matrix {
    pub fn rows(&self) -> usize {
        self.values.len() / self.columns
    }

    /// The same with the top row first, if the file's first row lies at `first_row`.
    pub fn upright(self, first_row: FirstRow) -> Self {
        let (rows, columns) = (self.rows(), self.columns);
        match first_row {
            FirstRow::Top => self,
            FirstRow::Bottom => Self { columns, values: self.values.rchunks(columns).flatten().copied().collect() },
            FirstRow::Left => {
                let value = |index: usize| self.values[index % rows * columns + columns - 1 - index / rows];
                Self { columns: rows, values: (0..self.values.len()).map(value).collect() }
            }
        }
    }

    /// `stems` are how the wanted array's name may begin, the likeliest first. A vector is one column.
    pub fn of_arrays(mut arrays: Vec<Array>, choices: &MatrixChoices, stems: &[&str], source: &str) -> Result<Self> {
        let most_dimensions = arrays.iter().map(|array| array.shape.len().min(2)).max().unwrap_or(0);
        arrays.retain(|array| choices.sheet.is_some() || array.shape.len() >= most_dimensions);
        let names: Vec<&str> = arrays.iter().map(|array| array.name.as_str()).collect();
        let index = pick(&names, choices.sheet.as_deref(), stems, source)?;
        let Array { shape, values, .. } = arrays.swap_remove(index);
        match shape[..] {
            [] | [_] => Ok(Self { columns: 1, values }),
            [_, columns] => Ok(Self { columns, values }),
            _ => Err(Error::input(format!("{source} has {} dimensions; save a slice of one or two", shape.len()))),
        }
    }

    /// From a GSLIB file, whose rows run through the grid from its lower left.
    pub fn of_listing(page: &Page, listing: Listing, choices: &MatrixChoices, stems: &[&str]) -> Result<Self> {
        let refusal = |cause: String| Error::input(format!("{} {cause}", page.source));
        let table = Table::find(page, |_| true).filter(|table| !table.rows.is_empty());
        let table = table.ok_or_else(|| refusal("has no values".into()))?;
        let names: Vec<&str> = table.header.iter().map(String::as_str).collect();
        let is_coordinate = |name: &&str| {
            ["x", "y", "z", "xlocation", "east", "depth", "elevation"].contains(&plain_name(name).as_str())
        };
        if listing == Listing::Unsized && choices.columns.is_none() && names.iter().any(is_coordinate) {
            return Err(refusal("lists places, and is no grid; name their columns `x1_km` and `x2_km`".into()));
        }
        let values = table.numbers(names[pick(&names, choices.sheet.as_deref(), stems, &page.source)?])?;
        let count = values.len();
        let [columns, sections, rows] = match (listing, choices.columns) {
            (Listing::Sized([across, up, 1] | [1, across, up]), _) if across > 1 && up > 1 => [across, 1, up],
            (Listing::Sized([1, up, 1]), _) => [1, 1, up],
            (Listing::Sized(size), _) => size,
            (Listing::Unsized, columns) => [columns.unwrap_or(1), 1, count.div_ceil(columns.unwrap_or(1).max(1))],
        };
        let cells = columns.saturating_mul(sections).saturating_mul(rows);
        if cells == 0 || !count.is_multiple_of(cells) {
            let size = if sections == 1 {
                format!("{columns} by {rows}")
            } else {
                format!("{columns} by {sections} by {rows}")
            };
            return Err(refusal(format!("has {count} rows for a grid of {size}; give one for each cell")));
        }
        let slices = count / (columns * rows);
        let Some(slice) = choices.slice.or((slices == 1).then_some(1)).filter(|slice| (1..=slices).contains(slice))
        else {
            let realisations =
                if count > cells { format!(", in {} realisations", count / cells) } else { String::new() };
            return Err(refusal(format!(
                "is {columns} by {sections} by {rows} cells{realisations}; choose one upright section as the `slice`, from 1 to {slices}"
            )));
        };
        let start = (slice - 1) / sections * cells + (slice - 1) % sections * columns;
        let row = |row: usize| &values[start + row * sections * columns..][..columns];
        Ok(Self { columns, values: (0..rows).rev().flat_map(row).copied().collect() })
    }

    /// From the first page that holds numbers alone, or else the first that has no header. `None` if all have one.
    pub fn of_bare_rows(pages: &[Page]) -> Option<Result<Self>> {
        let is_bare = |rows: &Vec<Row>| rows[0].is_numeric();
        let bare = pages.iter().filter_map(|page| Some((page, table::bare_rows(page).filter(is_bare)?)));
        let is_clean =
            |rows: &[Row]| rows.iter().flat_map(|row| &row.cells).all(|cell| number::with_percent(cell).is_some());
        let (page, rows) = bare.min_by_key(|(_, rows)| !is_clean(rows))?;
        Some(Self::of_rows(&rows, &page.source))
    }

    fn of_rows(rows: &[Row], source: &str) -> Result<Self> {
        let (columns, mut values) = (rows[0].cells.len(), Vec::new());
        for Row { line, cells } in rows {
            let fault = |cause: String| Error::input(format!("{source}:{line}: {cause}"));
            if cells.len() != columns {
                let count = cells.len();
                return Err(fault(format!(
                    "{count} values where the first row has {columns}; make the rows equally long"
                )));
            }
            for (cell, column) in cells.iter().zip(1..) {
                values.push(number::with_percent(cell).ok_or_else(|| match cell.as_str() {
                    UNCALCULATED => fault(format!("column {column} {UNCALCULATED_REMEDY}")),
                    _ => fault(format!("column {column} is \"{cell}\"; a matrix holds a number in every cell")),
                })?);
            }
        }
        Ok(Self { columns, values })
    }
}
