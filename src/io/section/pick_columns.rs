//! Which columns of a table of picks hold the places, and which the horizons' names.

use crate::error::{Error, Result};
use crate::input::label::{self, DEPTH_STEMS, UPWARD_STEMS, words};
use crate::input::number;
use crate::input::page::Page;
use crate::input::suggest;
use crate::input::table::{self, Row, Table, plain_name};

const ACROSS: [&str; 14] = [
    "x",
    "x1",
    "distance",
    "dist",
    "offset",
    "chainage",
    "easting",
    "east",
    "utmx",
    "along",
    "position",
    "entfernung",
    "distancia",
    "abstand",
];
const NORTHINGS: [&str; 4] = ["y", "northing", "north", "utmy"];
const DOWNWARD: [&str; 6] = ["tvd", "tvdss", "md", "mbsf", "mbsl", "dept"];
const UPWARD: [&str; 4] = ["x2", "masl", "höhe", "alt"];
/// They may count either way.
const UNDIRECTED: [&str; 2] = ["z", "y"];
/// The likeliest first.
const NAMING: [&str; 12] = [
    "horizon",
    "horizont",
    "surface",
    "formation",
    "marker",
    "reflector",
    "interface",
    "layer",
    "top",
    "name",
    "label",
    "unit",
];

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Vertical {
    /// The values grow downward
    Depth,
    /// The values grow upward
    Elevation,
}

/// What a table of picks leaves open, or states otherwise.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct PickChoices {
    pub x: Option<String>,
    pub depth: Option<String>,
    /// The column of names.
    pub horizon: Option<String>,
    pub x_unit: Option<String>,
    pub depth_unit: Option<String>,
    pub vertical: Option<Vertical>,
}

/// The columns of one horizon, or of all if a column names them.
pub struct Series {
    /// A list of tops has none.
    pub x: Option<usize>,
    /// With it, x is an easting.
    pub northing: Option<usize>,
    pub vertical: usize,
    pub names: Option<usize>,
    pub name: String,
}

fn has_word(name: &str, known: &[&str]) -> bool {
    words(name).iter().any(|word| known.contains(&word.as_str()))
}

fn is_across(name: &str) -> bool {
    has_word(&label::parts(name).0, &ACROSS)
}

/// Which way a column counts, if its name says so.
pub fn stated_vertical(name: &str) -> Option<Vertical> {
    let has_stem = |stems: &[&str]| stems.iter().any(|stem| name.to_lowercase().contains(stem));
    match () {
        _ if has_stem(&DEPTH_STEMS) || has_word(name, &DOWNWARD) => Some(Vertical::Depth),
        _ if has_stem(&UPWARD_STEMS) || has_word(name, &UPWARD) || has_word(name, &["asl", "amsl"]) => {
            Some(Vertical::Elevation)
        }
        _ => None,
    }
}

fn is_vertical(name: &str) -> bool {
    stated_vertical(name).is_some() || has_word(&label::parts(name).0, &UNDIRECTED)
}

/// A label without its unit and the words for a coordinate.
fn horizon_name(label: &str) -> String {
    let outside = label::parts(label).0;
    let is_coordinate = |word: &&str| {
        is_across(word) || is_vertical(word) || label::metres(word).is_some_and(|_| word.len() > 1 || *word == "m")
    };
    outside.split([' ', '_', ',']).filter(|word| !word.is_empty() && !is_coordinate(word)).collect::<Vec<_>>().join(" ")
}

/// The first table with a column for x, with its units in its header.
pub fn headed_table(pages: &[Page], choices: &PickChoices) -> Option<Table> {
    let is_x = |cell: &String| choices.x.as_ref().map_or(is_across(cell), |name| answers_to(cell, name));
    with_header(pages, |cells| cells.iter().any(is_x))
}

/// With or without a unit.
fn has_value(row: &Row) -> bool {
    row.cells.iter().any(|cell| number::prefixes(cell).next().is_some())
}

fn with_header(pages: &[Page], is_wanted: impl Fn(&[String]) -> bool) -> Option<Table> {
    let is_header = |cells: &[String]| {
        let is_name = |cell: &&String| !cell.is_empty() && number::parse(cell).is_none();
        is_wanted(cells)
            && cells.iter().filter(is_name).count() > 1
            && cells.iter().all(|cell| cell.is_empty() || is_name(&cell))
    };
    let has_values = |table: &Table| table.rows.iter().any(has_value);
    let mut table = pages.iter().find_map(|page| Table::find(page, is_header).filter(has_values))?;
    if !has_value(&table.rows[0]) && table.rows[0].cells.iter().any(|cell| label::metres(cell).is_some()) {
        for (name, unit) in table.header.iter_mut().zip(table.rows.remove(0).cells) {
            name.extend((!unit.is_empty()).then(|| format!(" ({})", unit.trim_matches(['(', ')', '[', ']']))));
        }
    }
    Some(table)
}

/// Any table that could hold picks: one with a column for x, any other with a header, or bare places.
pub fn table(pages: &[Page], choices: &PickChoices) -> Result<Table> {
    let bare = |page: &Page| {
        let rows = table::bare_rows(page).filter(|rows| rows[0].is_numeric())?;
        let header =
            [&["x", "z"][..], &["x", "y", "z"]].into_iter().find(|names| names.len() == rows[0].cells.len())?;
        Some(Table::new(&page.source, header.iter().map(|&name| name.to_owned()).collect(), rows))
    };
    let found =
        headed_table(pages, choices).or_else(|| with_header(pages, |_| true)).or_else(|| pages.iter().find_map(bare));
    found.ok_or_else(|| {
        Error::input(format!(
            "{} has no table of picks; begin it with a line such as `horizon,x (m),depth (m)`",
            pages[0].source
        ))
    })
}

fn answers_to(label: &str, name: &str) -> bool {
    [label, &label::parts(label).0].into_iter().any(|own| plain_name(own) == plain_name(name))
}

pub fn series(table: &Table, choices: &PickChoices) -> Result<Vec<Series>> {
    let header = &table.header;
    let named = |name: &Option<String>| {
        let find = |name: &String| {
            header.iter().position(|label| answers_to(label, name)).ok_or_else(|| {
                let remedy = suggest(name, &header.iter().map(String::as_str).collect::<Vec<_>>());
                Error::input(format!("{}: no column is named `{name}`; {remedy}", table.source))
            })
        };
        name.as_ref().map(find).transpose()
    };
    let (given_x, given_vertical, given_names) = (named(&choices.x)?, named(&choices.depth)?, named(&choices.horizon)?);
    let has_numbers = |column: usize| table.rows.iter().any(|row| number::prefixes(row.cell(column)).next().is_some());
    let names = given_names.or_else(|| column_of_names(table));
    let numeric: Vec<usize> = (0..header.len())
        .filter(|&column| !header[column].is_empty() && Some(column) != names && has_numbers(column))
        .collect();
    let those = |test: &dyn Fn(&str) -> bool| {
        numeric.iter().copied().filter(|&column| test(&header[column])).collect::<Vec<_>>()
    };
    let across = given_x.map_or_else(|| those(&is_across), |column| vec![column]);
    let mut verticals = those(&is_vertical);
    verticals.retain(|column| !across.contains(column));

    let is_in_pairs = across.len() > 1 && across.iter().all(|x| verticals.contains(&(x + 1)));
    if is_in_pairs && given_vertical.is_none() {
        // A digitiser writes each horizon's name over its own X and Y.
        let above = |x: usize| table.title.get(x).cloned().unwrap_or_default();
        let name =
            |x: usize| Some(horizon_name(&header[x + 1])).filter(|name| !name.is_empty()).unwrap_or_else(|| above(x));
        return Ok(across
            .iter()
            .map(|&x| Series { x: Some(x), northing: None, vertical: x + 1, names: None, name: name(x) })
            .collect());
    }
    // A distance along the section goes before an easting.
    let x = across.iter().copied().min_by_key(|&column| has_word(&header[column], &["x", "easting", "east", "utmx"]));
    let is_northing = |column: &usize| has_word(&label::parts(&header[*column]).0, &NORTHINGS) && numeric.len() > 2;
    let northings: Vec<usize> =
        numeric.iter().copied().filter(is_northing).filter(|&column| Some(column) != given_vertical).collect();
    let northing = northings.first().copied().filter(|_| across.len() == 1 && given_x.is_none());
    verticals.retain(|column| !northings.contains(column));
    let others = || numeric.iter().copied().filter(|column| !across.contains(column) && !northings.contains(column));
    let is_one_of_several = |column: &usize| !horizon_name(&header[*column]).is_empty();
    let chosen: Vec<usize> = match given_vertical {
        Some(column) => vec![column],
        None if names.is_some() && !verticals.is_empty() => vec![verticals[0]],
        None if !verticals.is_empty() && !verticals.iter().any(is_one_of_several) => vec![verticals[0]],
        None => others().collect(),
    };
    let listed =
        || format!("from `{}`", numeric.iter().map(|&column| header[column].as_str()).collect::<Vec<_>>().join("`, `"));
    if x.is_none() && (names.is_none() || numeric.len() > 1 && verticals.len() < numeric.len() || verticals.is_empty())
    {
        return Err(Error::input(format!("{}: no column looks like x; name it with --x, {}", table.source, listed())));
    }
    if chosen.is_empty() || names.is_some() && chosen.len() > 1 {
        return Err(Error::input(format!(
            "{}: no column looks like depth; name it with --depth, {}",
            table.source,
            listed()
        )));
    }
    Ok(chosen
        .into_iter()
        .map(|vertical| Series { x, northing, vertical, names, name: horizon_name(&header[vertical]) })
        .collect())
}

/// One that is called so, or else one of words that repeat. In a table with a column for each horizon there is none.
fn column_of_names(table: &Table) -> Option<usize> {
    let cells = |column: usize| table.rows.iter().map(move |row| row.cell(column)).filter(|cell| !cell.is_empty());
    let repeats = |column: usize| 2 * cells(column).collect::<rustc_hash::FxHashSet<_>>().len() <= table.rows.len();
    let is_wordy = |column: usize| {
        cells(column).next().is_some() && cells(column).all(|cell| number::prefixes(cell).next().is_none())
    };
    let is_called = |word: &str, column: usize| {
        let name = &table.header[column];
        let is_numbering = words(name).len() == 1 && repeats(column) && word != "top";
        has_word(name, &[word]) && (is_wordy(column) || is_numbering)
    };
    let columns = || 0..table.header.len();
    let has_vertical = table.header.iter().any(|name| is_vertical(name) && horizon_name(name).is_empty());
    let called = NAMING.iter().find_map(|word| columns().find(|&column| is_called(word, column)));
    called
        .filter(|&column| has_vertical || repeats(column))
        .or_else(|| columns().find(|&column| has_vertical && is_wordy(column) && repeats(column)))
}
