//! A log's permeability, in m².

use super::curve::Quantity;
use super::sheet::Sheet;
use super::units::words;
use super::{Bed, Log};
use crate::error::{Error, Result};
use crate::scenario::units::MILLIDARCY;

/// From intact salt to gravel.
const PLAUSIBLE: std::ops::RangeInclusive<f64> = 1e-26..=1e-7;

/// The column that is named or the likeliest that can be used, with its values at the given depths.
pub fn read(
    sheet: &Sheet,
    name: Option<&str>,
    depths: &[Option<f64>],
    notes: &mut Vec<String>,
) -> Result<Option<(String, Vec<[f64; 2]>)>> {
    let columns = match name {
        Some(name) if name.trim().eq_ignore_ascii_case("none") => return Ok(None),
        Some(_) => sheet.choices(Quantity::Permeability, name)?,
        None => sheet.recognised(Quantity::Permeability),
    };
    for column in columns {
        let own = &sheet.curves[column].name;
        match values(sheet, column, depths) {
            Ok((samples, remarks)) => {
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
fn values(sheet: &Sheet, column: usize, depths: &[Option<f64>]) -> Result<(Vec<[f64; 2]>, Vec<String>), String> {
    let (curve, mut remarks) = (&sheet.curves[column], Vec::new());
    let numbers = sheet.table.optional_numbers(column).map_err(|error| format!("cannot be read ({error})"))?;
    let given = depths
        .iter()
        .zip(numbers)
        .filter_map(|(&depth, value)| Some([depth?, value.filter(|&value| !sheet.is_null(value))?]));
    let mut samples: Vec<[f64; 2]> = given.collect();
    if words(&format!("{} {}", curve.name, curve.unit))
        .iter()
        .any(|word| ["log", "log10", "lg"].contains(&word.as_str()))
    {
        samples.iter_mut().for_each(|sample| sample[1] = 10.0_f64.powf(sample[1]));
        remarks.push("was read as decimal logarithms".into());
    }
    let count = samples.len();
    let unit = match curve.permeability_unit() {
        Some(unit) => unit,
        None if curve.unit.chars().any(char::is_alphabetic) || curve.name.contains('/') => {
            return Err("is in no known unit of permeability".into());
        }
        None => {
            let is_tiny = samples.iter().all(|sample| sample[1] < 1e-8);
            remarks.push(format!("states no unit, and was read as {}", if is_tiny { "m²" } else { "mD" }));
            if is_tiny { 1.0 } else { MILLIDARCY }
        }
    };
    samples.iter_mut().for_each(|sample| sample[1] *= unit);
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

impl Log {
    /// The harmonic mean of a bed's samples, which is what flow across the bedding meets.
    pub fn permeability_of(&self, bed: &Bed) -> Option<f64> {
        let samples =
            self.permeability.as_ref()?.1.iter().filter(|[depth, _]| (bed.top_m..=bed.bottom_m).contains(depth));
        let (count, resistance) = samples.fold((0.0, 0.0), |(count, sum), [_, value]| (count + 1.0, sum + 1.0 / value));
        (count > 0.0).then(|| count / resistance)
    }
}
