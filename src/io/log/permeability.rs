//! A log's permeability, in m².

use super::curve::{Curve, Quantity};
use super::sheet::Sheet;
use super::{Bed, Columns, Log};
use crate::error::{Error, Result};
use crate::input::label::{self, Stated, words};
use crate::input::number::short;
use crate::input::unit::{AREA, SPEED, SiUnit};
use crate::scenario::units::MILLIDARCY;

/// From intact salt to gravel.
const PLAUSIBLE: std::ops::RangeInclusive<f64> = 1e-26..=1e-7;
/// The permeability in m² that conducts water of 20 °C at 1 m/s: its viscosity over its specific weight.
const PERMEABILITY_PER_CONDUCTIVITY: f64 = 1.002e-3 / (998.2 * 9.806_65);
const UNIT_REMEDY: &str = "say which with --permeability-unit";

/// The column that is named or the likeliest that can be used, with its values at the given depths.
pub fn read(
    sheet: &Sheet,
    columns: &Columns,
    depths: &[Option<f64>],
    notes: &mut Vec<String>,
) -> Result<Option<(String, Vec<[f64; 2]>)>> {
    let name = columns.permeability.as_deref();
    let choices = match name {
        Some(name) if name.trim().eq_ignore_ascii_case("none") => return Ok(None),
        Some(_) => sheet.choices(Quantity::Permeability, name)?,
        None => sheet.recognised(Quantity::Permeability),
    };
    let given_unit = columns.permeability_unit.as_deref().map(|text| match label::unit("", text, &[AREA, SPEED]) {
        Stated::Unit(unit) => Ok(unit),
        _ => Err(Error::input(format!("`{text}` is no known unit of permeability; give one such as mD, m2 or m/s"))),
    });
    let given_unit = given_unit.transpose()?;
    for column in choices {
        let own = &sheet.curves[column].name;
        match values(sheet, column, given_unit, depths) {
            Ok((samples, remarks)) => {
                notes.extend(sheet.cell_notes(column));
                notes.extend(remarks.into_iter().map(|remark| format!("`{own}` {remark}.")));
                return Ok(Some((own.clone(), samples)));
            }
            Err(reason) if name.is_some() => {
                return Err(Error::input(format!("{}: `{own}` {reason}", sheet.table.source)));
            }
            Err(reason) => notes.push(format!("`{own}` {reason}, and was passed over.")),
        }
    }
    Ok(None)
}

/// With remarks, or else the reason why there are none.
fn values(
    sheet: &Sheet,
    column: usize,
    given_unit: Option<SiUnit>,
    depths: &[Option<f64>],
) -> Result<(Vec<[f64; 2]>, Vec<String>), String> {
    let (curve, mut remarks) = (&sheet.curves[column], Vec::new());
    let numbers = sheet.numbers(column).map_err(|error| format!("cannot be read ({error})"))?;
    let given = depths
        .iter()
        .zip(numbers)
        .filter_map(|(&depth, value)| Some([depth?, value.filter(|&value| !sheet.is_null(value))?]));
    let mut samples: Vec<[f64; 2]> = given.collect();
    if let Some((base, kind)) = logarithm(curve) {
        samples.iter_mut().for_each(|sample| sample[1] = base.powf(sample[1]));
        remarks.push(format!("was read as {kind} logarithms"));
    }
    let count = samples.len();
    let stated = given_unit.map_or_else(|| curve.permeability_unit(), Stated::Unit);
    let size = square_metres(stated, curve, &samples, &mut remarks)?;
    samples.iter_mut().for_each(|sample| sample[1] *= size);
    samples.retain(|sample| PLAUSIBLE.contains(&sample[1]));
    if 2 * samples.len() <= count {
        return Err("holds too few values that a rock could have".into());
    }
    remarks.extend(
        (samples.len() < count)
            .then(|| format!("has {} values that no rock has, which were left out", count - samples.len())),
    );
    Ok((samples, remarks))
}

/// The base and the kind of logarithm that a label names.
fn logarithm(curve: &Curve) -> Option<(f64, &'static str)> {
    let label = crate::input::number::in_ascii(&format!("{} {}", curve.name, curve.unit));
    let words = words(&label);
    let has = |name: &str| words.iter().any(|word| Curve::split_logarithm(word).0 == name);
    let follows_log = |next: &str| words.array_windows().any(|[first, second]| first == "log" && second == next);
    let (base, kind) = match () {
        _ if has("ln") || has("loge") || follows_log("e") => (std::f64::consts::E, "natural"),
        _ if has("log") && words.iter().any(|word| word == "natural") => (std::f64::consts::E, "natural"),
        _ if has("log2") => (2.0, "binary"),
        _ if has("log") || has("log10") || has("lg") => (10.0, "decimal"),
        _ => return None,
    };
    Some(if label.trim_start().starts_with('-') { (base.recip(), "negative") } else { (base, kind) })
}

/// What brings the values of a curve to m².
fn square_metres(
    stated: Stated,
    curve: &Curve,
    samples: &[[f64; 2]],
    remarks: &mut Vec<String>,
) -> Result<f64, String> {
    let (unit, factor) = match stated {
        Stated::Unit(unit) => (unit, 1.0),
        Stated::Scaled(unit, factor) => (unit, factor),
        Stated::Unknown(text) => {
            return Err(format!("is in `{text}`, which is no known unit of permeability ({UNIT_REMEDY})"));
        }
        Stated::Nothing if curve.names_conductivity() || curve.name.contains('/') => {
            return Err(format!("states no unit of permeability ({UNIT_REMEDY})"));
        }
        Stated::Nothing => {
            let is_tiny = samples.iter().all(|sample| sample[1] < 1e-8);
            remarks.push(format!("states no unit, and was read as {}", if is_tiny { "m²" } else { "mD" }));
            return Ok(if is_tiny { 1.0 } else { MILLIDARCY });
        }
    };
    let size = unit.size * if unit.dimension == SPEED { PERMEABILITY_PER_CONDUCTIVITY } else { 1.0 };
    if unit.dimension == SPEED {
        remarks.push("was read as a hydraulic conductivity, for water at 20 °C".into());
    }
    let fits =
        |size: f64| 2 * samples.iter().filter(|sample| PLAUSIBLE.contains(&(sample[1] * size))).count() > samples.len();
    match [size * factor, size / factor] {
        _ if factor == 1.0 => Ok(size),
        [only, other] | [other, only] if fits(only) && !fits(other) => {
            remarks.push(format!("was read in units of {} m²", short(only, 4)));
            Ok(only)
        }
        _ => Err(format!("has a factor that may multiply its values or its unit ({UNIT_REMEDY})")),
    }
}

impl Log {
    /// The harmonic mean of a bed's samples, which is what flow across the bedding meets.
    pub fn permeability_of(&self, bed: &Bed) -> Option<f64> {
        let samples =
            self.permeability.as_ref()?.1.iter().filter(|[depth, _]| (bed.top_m..=bed.bottom_m).contains(depth));
        let (count, resistance) = samples.fold((0.0, 0.0), |(count, sum), [_, value]| (count + 1.0, sum + 1.0 / value));
        (count > 0.0).then(|| count / resistance)
    }
}
