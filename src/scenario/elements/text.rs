//! The table of elements as a spreadsheet has it, and how a scenario takes its values.

use std::path::Path;

use super::columns::{Column, Property};
use super::header::{self, Kind};
use super::{library, symbols};
use crate::error::{Error, Result};
use crate::input::page::Page;
use crate::input::table::{Row, Table};
use crate::input::{number, pages, suggest};
use crate::scenario::{ConcentrationUnit, PartitionBasis, Scenario, Tracer};

/// What stands in a cell for no value.
pub(super) const BLANKS: [&str; 10] = ["", "-", "–", "—", "na", "n/a", "n.a.", "nd", "n.d.", "nan"];

const BELOW_DETECTION: [&str; 4] = ["bdl", "b.d.l.", "bd", "b.d."];

/// The columns that a title means, and what it says of their numbers.
pub(super) type Target = (Vec<Column>, Kind);

/// What a scenario has taken from a table.
#[derive(Debug, Default)]
pub struct Taken {
    /// Of values.
    pub count: usize,
    /// The tracers that are new.
    pub added: Vec<String>,
    /// Why a title, an element or a cell was of no use.
    pub left_out: Vec<String>,
}

/// Titles along one side, elements along the other, and numbers between.
pub struct ElementSheet {
    source: String,
    corner: String,
    pub(super) titles: Vec<String>,
    /// Each element's name, with a cell for each title.
    pub(super) elements: Vec<(String, Vec<Cell>)>,
}

#[derive(Clone)]
pub(super) struct Cell {
    text: String,
    number: Option<f64>,
    line: usize,
}

/// The element or tracer in a label such as `La (ppm)`, and what else that says.
pub(super) fn element_in(label: &str, known: &[String]) -> Option<(String, Kind)> {
    header::readings(label).find_map(|(name, kind)| {
        let alike = || known.iter().find(|own| own.eq_ignore_ascii_case(name));
        let own = known.iter().find(|own| *own == name).or_else(alike).map(String::as_str);
        Some((own.or(symbols::spelling(name))?.to_owned(), kind))
    })
}

pub(super) fn has_value(cells: &[String]) -> bool {
    let is_value = |cell: &String| number::prefixes(cell).any(|(_, unit)| Kind::of(unit).is_some());
    cells.iter().any(is_value)
}

impl ElementSheet {
    /// `known` are the names of the scenario's tracers.
    pub fn read(path: &Path, known: &[String]) -> Result<Self> {
        let pages = pages::read(path, None)?;
        let mut sheets = pages.iter().map(|page| Self::from_page(page, known));
        let first = sheets.next().unwrap_or_else(|| Err(no_table(&path.display().to_string())));
        first.or_else(|error| sheets.find_map(Result::ok).ok_or(error))
    }

    pub fn from_text(text: &str, source: &str, known: &[String]) -> Result<Self> {
        Self::from_page(&Page::of_text(source, text.to_owned()), known)
    }

    /// One with a row of titles or of elements above it.
    fn from_page(page: &Page, known: &[String]) -> Result<Self> {
        let is_header = |cells: &[String]| cells[1..].iter().any(|cell| !cell.is_empty()) && !has_value(cells);
        let is_of_kinds = |cell: &String| Kind::of(cell.trim_matches(['-', '–'])).is_some();
        let has_names = |cells: &[String]| !cells.is_empty() && is_header(cells) && !cells[1..].iter().all(is_of_kinds);
        let named = Table::find(page, has_names).filter(|table| table.rows.iter().any(|row| has_value(&row.cells)));
        let mut table = named.or_else(|| Table::find(page, |cells| !cells.is_empty() && is_header(cells)));
        let table = table.take_if(|table| table.rows.iter().any(|row| has_value(&row.cells)));
        let mut table = table.ok_or_else(|| no_table(&page.source))?;
        table.adopt_row_of_units(|row| {
            element_in(row.cell(0), known).is_none() && row.cells.iter().skip(1).all(is_of_kinds)
        });
        Self::of(&table, known)
    }

    pub(super) fn of(table: &Table, known: &[String]) -> Result<Self> {
        let cells_of = |column: usize| -> Result<Vec<Cell>> {
            let cell = |(number, row): (_, &Row)| Cell { text: row.cell(column).to_owned(), number, line: row.line };
            Ok(table.optional_numbers(column)?.into_iter().zip(&table.rows).map(cell).collect())
        };
        let columns = (0..table.header.len()).map(cells_of).collect::<Result<Vec<_>>>()?;
        let texts = |column: usize| columns[column].iter().map(|cell| cell.text.clone()).collect::<Vec<_>>();
        let count = |names: &[String]| names.iter().filter(|name| element_in(name, known).is_some()).count();
        // The labels stand where most elements do, or else in the first column of words.
        let has_words =
            |column: usize| columns[column].iter().any(|cell| cell.number.is_none() && !cell.text.is_empty());
        let first =
            (0..columns.len()).rev().max_by_key(|&column| (count(&texts(column)), has_words(column))).unwrap_or(0);
        let labels = texts(first);
        // Left out are the index that a script has written, and notes.
        let is_kept = |&column: &usize| {
            let title = &table.header[column];
            let is_index = column < first && title.is_empty();
            let is_note = !title.is_empty() && !has_value(&texts(column)) && !header::is_of_kinds(title);
            column != first && !is_index && !is_note
        };
        let kept =
            (0..columns.len()).filter(is_kept).map(|column| (table.header[column].clone(), columns[column].clone()));
        let (header, body): (Vec<String>, Vec<Vec<Cell>>) = kept.unzip();
        let (titles, elements) = if count(&header) > count(&labels) {
            (labels, header.into_iter().zip(body).collect())
        } else {
            let row =
                |(index, label): (usize, String)| (label, body.iter().map(|cells| cells[index].clone()).collect());
            (header, labels.into_iter().enumerate().map(row).collect())
        };
        Ok(Self { source: table.source.clone(), corner: table.header[first].clone(), titles, elements })
    }

    /// Puts its values into the columns that its titles name.
    pub fn apply(&self, scenario: &mut Scenario) -> Result<Taken> {
        let (targets, left_out) = self.named_columns(scenario)?;
        self.apply_to(scenario, &targets, Taken { left_out, ..Taken::default() })
    }

    /// With why some titles have none.
    pub(super) fn named_columns(&self, scenario: &Scenario) -> Result<(Vec<Target>, Vec<String>)> {
        let overall = header::readings(&self.corner).last().map(|(_, kind)| kind).unwrap_or_default();
        let known = scenario.tracer_names();
        let names_unit =
            |(label, _): &(String, _)| element_in(label, &known).is_some_and(|(_, own)| own.unit.is_some());
        let has_units =
            self.titles.iter().any(|title| header::is_of_kinds(title)) || self.elements.iter().any(names_unit);
        let overall = overall.or(Kind { property: has_units.then_some(Property::Concentration), ..Kind::default() });
        let mut all: Vec<Target> = Vec::new();
        let mut left_out = Vec::new();
        for (index, title) in self.titles.iter().enumerate() {
            let is_blank = self.elements.iter().all(|(_, cells)| cells[index].text.is_empty());
            if header::is_of_kinds(title) || is_blank {
                all.push(Target::default());
                continue;
            }
            let fault = |why: String| Error::input(format!("{}: `{title}` {why}", self.source));
            let target = header::columns(title, overall, scenario).map_err(fault)?;
            left_out.extend(target.is_none().then(|| header::unknown(title, scenario)));
            let (columns, kind) = target.unwrap_or_default();
            if all.iter().any(|(earlier, _)| earlier.iter().any(|column| columns.contains(column))) {
                return Err(fault("means the same as an earlier title; remove one".into()));
            }
            all.push((columns, kind));
        }
        match left_out.first() {
            Some(reason) if all.iter().all(|(columns, _)| columns.is_empty()) => Err(Error::input(format!(
                "{}: {reason}; write a name, and then `D` or a unit such as `(ppm)`",
                self.source
            ))),
            _ => Ok((all, left_out)),
        }
    }

    /// On an error the scenario stays as it was.
    pub(super) fn apply_to(&self, scenario: &mut Scenario, targets: &[Target], mut taken: Taken) -> Result<Taken> {
        let known = scenario.tracer_names();
        let mut changed = scenario.clone();
        let mut seen = Vec::new();
        for (label, cells) in self.elements.iter().filter(|(_, cells)| cells.iter().any(|cell| !cell.text.is_empty())) {
            let fault = |why: String| Error::input(format!("{}:{}: {why}", self.source, cells[0].line));
            let (name, said) = element_in(label, &known).ok_or_else(|| fault(unknown(label, &known)))?;
            if seen.contains(&name) {
                return Err(fault(format!("`{name}` is listed twice; remove one")));
            }
            let kind = self.kind_of_row(cells).map_err(fault)?.or(said);
            take_row(&mut changed, (&name, kind), cells, targets, &mut taken).map_err(fault)?;
            seen.push(name);
        }
        if taken.count == 0 {
            let reason = taken.left_out.first().map(|reason| Error::input(format!("{}: {reason}", self.source)));
            return Err(reason.unwrap_or_else(|| no_table(&self.source)));
        }
        taken.added = changed.tracer_names().into_iter().filter(|name| !known.contains(name)).collect();
        *scenario = changed;
        Ok(taken)
    }

    /// What an element's cells under `Unit` and `Partition by` say.
    fn kind_of_row(&self, cells: &[Cell]) -> Result<Kind, String> {
        let mut kind = Kind::default();
        for (_, cell) in self.titles.iter().zip(cells).filter(|(title, _)| header::is_of_kinds(title)) {
            let unclear =
                || format!("\"{}\" is no unit and no basis; write ppm, ppb or wt%, or mass or volume", cell.text);
            kind = Kind::of(&cell.text).ok_or_else(unclear)?.or(kind);
        }
        Ok(kind)
    }
}

/// Adds the element if it is new, and puts its cells into their targets.
fn take_row(
    scenario: &mut Scenario,
    (name, kind): (&str, Kind),
    cells: &[Cell],
    targets: &[Target],
    taken: &mut Taken,
) -> Result<(), String> {
    let is_partition = |(cell, (columns, _)): (&Cell, &Target)| {
        cell.number.is_some() && columns.iter().any(|column| column.property == Property::Partition)
    };
    let is_new = scenario.tracers.iter().all(|tracer| tracer.name != name);
    if is_new && library::rank(name).is_none() && !cells.iter().zip(targets).any(is_partition) {
        taken
            .left_out
            .push(format!("there is no partition coefficient for `{name}`, in the library or under a title `D`"));
        return Ok(());
    }
    let fresh = Tracer::from_library(name).unwrap_or(Tracer::element(name));
    let unit = kind.unit.or(targets.iter().find_map(|(_, own)| own.unit)).unwrap_or(fresh.unit);
    let tracer = scenario.add_tracer(Tracer { unit, concentration: None, ..fresh })?;
    for (cell, (columns, of_column)) in cells.iter().zip(targets).filter(|(_, (columns, _))| !columns.is_empty()) {
        if cell.text.starts_with('<') || BELOW_DETECTION.contains(&cell.text.to_lowercase().as_str()) {
            taken.left_out.push(format!("\"{}\" for {name} is under a detection limit, and no value", cell.text));
            continue;
        }
        for &column in columns {
            let is_set = cell.put(scenario, column, tracer, of_column.or(kind));
            taken.count += usize::from(is_set.map_err(|why| format!("\"{}\" for {name} {why}", cell.text))?);
        }
    }
    Ok(())
}

impl Cell {
    /// Returns whether it has a value.
    fn put(&self, scenario: &mut Scenario, column: Column, tracer: usize, kind: Kind) -> Result<bool, String> {
        if BLANKS.contains(&self.text.to_lowercase().as_str()) {
            return Ok(false);
        }
        let with_unit = || {
            let mut readings =
                number::prefixes(&self.text).filter_map(|(value, unit)| Some((value, Kind::of(unit)?.unit?)));
            readings
                .next()
                .filter(|_| column.property == Property::Concentration)
                .map(|(value, unit)| (value, Some(unit)))
        };
        let given = self.number.map(|value| (value, kind.unit)).or_else(with_unit);
        let (value, unit) =
            given.filter(|(value, _)| value.is_finite() && *value >= 0.0).ok_or("is no number from 0 up")?;
        match (column.property, unit) {
            (Property::Partition, _) => {
                // A title such as `D` means what geochemists tabulate. A bare number counts as its cell does.
                let titled = kind.property.filter(|&own| own == Property::Partition).map(|_| PartitionBasis::Mass);
                kind.basis.or(titled).into_iter().for_each(|basis| scenario.count_partition_by(tracer, basis));
                column.set(scenario, tracer, Some(value));
            }
            (_, None) => column.set(scenario, tracer, Some(value)),
            (_, Some(ConcentrationUnit::Relative)) if scenario.tracers[tracer].has_unit() => {
                return Err(format!("is relative, and that tracer counts in {}", scenario.tracer_unit(tracer)));
            }
            (_, Some(unit)) => column.set_in(scenario, tracer, value, unit),
        }
        Ok(true)
    }
}

fn no_table(source: &str) -> Error {
    Error::input(format!("{source} has no table of elements; begin it with a line such as `Element, D, Layer 1 (ppm)`"))
}

fn unknown(label: &str, known: &[String]) -> String {
    if label.is_empty() {
        return "these values have no element; write its symbol beside them".into();
    }
    let names: Vec<&str> = known.iter().map(String::as_str).chain(library::symbols()).collect();
    let nearest = Some(suggest(label, &names)).filter(|remedy| remedy.ends_with('?'));
    let remedy = nearest.unwrap_or_else(|| "write a symbol such as La".into());
    format!("`{label}` is no chemical element, and none of the scenario's tracers; {remedy}")
}
