//! From two columns to samples in metres and fractions. Whatever is assumed or left out gets a note.

use super::curve::Quantity;
use super::sheet::Sheet;
use super::units::Share;
use super::{Columns, Log, depth, permeability, rows};
use crate::error::{Error, Result};
use crate::input::label::{self, Stated};
use crate::input::number::{exact, round};

const DEEPEST_M: f64 = 1e6;

/// The log of the likeliest columns that have usable samples.
pub fn log(sheet: &Sheet, columns: &Columns, name: String) -> Result<Log> {
    let depths = depth::ordered(sheet, Quantity::Depth, sheet.choices(Quantity::Depth, columns.depth.as_deref())?);
    let given_unit = columns.depth_unit.as_deref().map(|unit| {
        label::metres(unit)
            .ok_or_else(|| Error::input(format!("`{unit}` is no known unit of length; give m, ft, cm, km or in")))
    });
    let given_unit = given_unit.transpose()?;
    let porosities = sheet.choices(Quantity::Porosity, columns.porosity.as_deref())?;
    let mut notes = sheet.notes.clone();
    let (depth_column, depth) = first_usable(sheet, &depths, &mut notes, &|sheet, column, values, notes| {
        depth_m(sheet, column, values, given_unit, notes)
    })?;
    let (porosity_column, porosity) = first_usable(sheet, &porosities, &mut notes, &fractions)?;
    let [depth_name, porosity_name] = [depth_column, porosity_column].map(|column| sheet.curves[column].name.clone());
    let refusal = |cause: String| Error::input(format!("{}: {cause}", sheet.table.source));
    if depth_column == porosity_column {
        return Err(refusal(format!("`{depth_name}` cannot be both depth and porosity; name two columns")));
    }

    let mut samples: Vec<(f64, f64)> = depth.iter().zip(&porosity).filter_map(|(&d, &p)| d.zip(p)).collect();
    let without_depth = porosity.iter().flatten().count() - samples.len();
    if without_depth > 0 {
        notes.push(format!("Porosities left out for want of a depth: {without_depth}."));
    }
    if !sheet.is_las && rows::ends_in_total(&samples) {
        samples.pop();
        notes.push("The last row holds the sums or means of the others, and was left out.".into());
    }
    if !samples.is_sorted_by(|a, b| a.0 <= b.0) && !samples.is_sorted_by(|a, b| a.0 >= b.0) {
        notes.push("The depths are out of order, and were sorted.".into());
    }
    let permeability = permeability::read(sheet, columns, &depth, &mut notes)?;
    samples.sort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.total_cmp(&b.1)));
    let (depth_m, porosity) = samples.into_iter().unzip();
    let log = Log {
        depth_m,
        porosity,
        porosity_column: porosity_name,
        depth_column: depth_name,
        permeability,
        well: None,
        sheet: Some(sheet.name.clone()).filter(|name| !name.is_empty()),
        name,
        notes,
    };
    if log.bottom_m() - log.top_m() < 0.002 {
        return Err(refusal(format!(
            "`{}` has usable samples at fewer than two values of `{}`; give a longer log, or name other columns",
            log.porosity_column, log.depth_column
        )));
    }
    Ok(log)
}

/// A column's values row by row, or the reason why it has none.
type Reading = std::result::Result<Vec<Option<f64>>, String>;
/// From the numbers in a column to its values, with notes.
type Conversion<'a> = &'a dyn Fn(&Sheet, usize, &[Option<f64>], &mut Vec<String>) -> Reading;

fn first_usable(
    sheet: &Sheet,
    choices: &[usize],
    notes: &mut Vec<String>,
    convert: Conversion,
) -> Result<(usize, Vec<Option<f64>>)> {
    let mut reasons = Vec::new();
    for &column in choices {
        let raw = sheet.numbers(column)?;
        let mut remarks = sheet.cell_notes(column);
        match without_nulls(sheet, raw).and_then(|values| convert(sheet, column, &values, &mut remarks)) {
            Ok(values) => {
                notes.extend(reasons.iter().map(|reason| format!("{reason}, and was passed over.")).chain(remarks));
                return Ok((column, values));
            }
            Err(reason) => reasons.push(format!("`{}` {reason}", sheet.curves[column].name)),
        }
    }
    Err(Error::input(format!(
        "{}: no usable samples: {}. Name another column with --porosity or --depth, or use another log",
        sheet.table.source,
        reasons.join("; ")
    )))
}

fn without_nulls(sheet: &Sheet, raw: Vec<Option<f64>>) -> Reading {
    let is_null = |value: &f64| sheet.is_null(*value);
    if raw.iter().flatten().any(|value| !is_null(value)) {
        return Ok(raw.into_iter().map(|value| value.filter(|value| !is_null(value))).collect());
    }
    Err(match (raw.into_iter().flatten().find(|value| value.is_finite()), sheet.null) {
        (None, _) => "holds no numbers".into(),
        (Some(found), Some(null)) if found != null => {
            format!("holds only the null value {}, though the file declares NULL as {}", exact(found), exact(null))
        }
        (Some(found), _) => format!("holds only the null value {}", exact(found)),
    })
}

fn depth_m(
    sheet: &Sheet,
    column: usize,
    values: &[Option<f64>],
    given_unit: Option<f64>,
    notes: &mut Vec<String>,
) -> Reading {
    let curve = &sheet.curves[column];
    let name = &curve.name;
    let mut factor = match (given_unit.or(curve.metres()), curve.length_unit()) {
        (Some(factor), _) => factor,
        (None, Stated::Unknown(unit)) => {
            return Err(format!("is in `{unit}`, which is no known unit of length (say which with --depth-unit)"));
        }
        (None, Stated::Scaled(..)) => {
            return Err("has a factor that may multiply its values or its unit (say which with --depth-unit)".into());
        }
        (None, _) => {
            notes.push(format!("`{name}` states no unit, and was read as metres."));
            1.0
        }
    };
    if factor != 1.0 {
        notes.push(format!("`{name}` was converted to metres, at {factor} m to its unit."));
    }
    if curve.points_up() || values.iter().flatten().all(|&value| value <= 0.0) {
        notes.push(format!("`{name}` was read as a height, which grows upward."));
        factor = -factor;
    }
    // Rounding removes the noise of the conversion, and adding 0 the sign of a zero.
    let convert = |value: f64| Some(round(value * factor, 14) + 0.0).filter(|depth| depth.abs() <= DEEPEST_M);
    let depths: Vec<_> = values.iter().map(|value| value.and_then(convert)).collect();
    if depths.iter().any(Option::is_some) { Ok(depths) } else { Err("holds no depth within 1000 km".into()) }
}

fn fractions(sheet: &Sheet, column: usize, values: &[Option<f64>], notes: &mut Vec<String>) -> Reading {
    let curve = &sheet.curves[column];
    let plausible = || values.iter().flatten().filter(|&&value| value > 0.0 && value < 100.0);
    let too_large = values.iter().flatten().filter(|&&value| value > 100.0).count();
    if curve.share().is_none() && too_large > plausible().count() {
        return Err("states no unit of porosity and is mostly above 100".into());
    }
    let above_one = plausible().filter(|&&value| value > 1.0).count() as f64 / plausible().count().max(1) as f64;
    let (share, remark) = match curve.share() {
        // A logging tool cannot resolve a whole well below one percent; a laboratory can. A workbook may keep 25 % as 0.25.
        Some(Share::Percent) if above_one < 0.01 && (sheet.is_las || sheet.hides_percent) => {
            (Share::Fraction, "is labelled as percent but stays below 1, so it was read as fractions")
        }
        Some(Share::Percent) if above_one == 0.0 => {
            (Share::Percent, "was read as percent, as labelled, though it stays below 1; if it is not, mend the label")
        }
        Some(Share::Percent) => (Share::Percent, "was converted from percent"),
        Some(Share::Fraction) if above_one > 0.5 => {
            (Share::Percent, "is labelled as fractions but is mostly above 1, so it was read as percent")
        }
        Some(Share::Fraction) => (Share::Fraction, ""),
        Some(parts @ Share::Parts(_)) => (parts, "was converted to fractions, as labelled"),
        None if above_one > 0.25 => (Share::Percent, "states no known unit and exceeds 1, so it was read as percent"),
        None => (Share::Fraction, "states no known unit, and was read as fractions"),
    };
    notes.extend((!remark.is_empty()).then(|| format!("`{}` {remark}.", curve.name)));
    let whole = share.whole();
    let convert = |value: f64| Some(round(value / whole, 14)).filter(|&fraction| fraction > 0.0 && fraction < 1.0);
    let usable: Vec<_> = values.iter().map(|value| value.and_then(convert)).collect();
    let (given, kept) = (values.iter().flatten().count(), usable.iter().flatten().count());
    if kept == 0 {
        let example = exact(values.iter().flatten().next().copied().unwrap_or(0.0));
        return Err(format!("holds no porosity above 0 and below 100 %, only values such as {example}"));
    }
    if kept < given {
        notes.push(format!("Porosities left out as not above 0 and below 100 %: {} of {given}.", given - kept));
    }
    Ok(usable)
}
