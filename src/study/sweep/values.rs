//! Lists and ranges of values, as they are typed.

use serde::{Deserialize, Serialize};

use super::MAX_CASES;
use crate::input::number;

/// A search takes a range that spans this factor as logarithmic, unless it is told otherwise.
const WIDE_RATIO: f64 = 10.0;

/// A range. Its ends count in the unit that they were typed with.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Span {
    pub ends: [f64; 2],
    pub unit: String,
    pub is_log: bool,
}

/// The values of `a,b,c`, `lo:hi:n` or `lo:hi:n:log`. The error says what to write instead.
pub fn parse(text: &str) -> Result<Vec<String>, String> {
    let spaced: Vec<&str> = text.split([' ', ';']).filter(|word| !word.is_empty()).collect();
    let read = |word: &&str| number::parse(word).filter(|_| !word.starts_with(',') && !word.ends_with(','));
    if let Some(numbers) = spaced.iter().map(read).collect::<Option<Vec<f64>>>().filter(|numbers| numbers.len() > 1) {
        return match spaced.iter().find(|word| number::is_ambiguous(word, ',')) {
            Some(word) => Err(format!("{word} can be read in two ways; write it with a point or without the comma")),
            None => Ok(numbers.into_iter().map(number::exact).collect()),
        };
    }
    let items = items(text);
    let is_cut_decimal = |item: &&str| matches!(item.as_bytes(), [b'0', b'0'..=b'9', ..]);
    match items[..] {
        [item] if is_range(item) => range(item),
        _ if items.iter().any(|item| is_range(item)) => {
            Err("give a list or a range, not both, with decimal points".into())
        }
        _ if items.iter().any(is_cut_decimal) => Err("commas part the values; write decimals with a point".into()),
        _ if items.contains(&"") => Err("a value is missing; write a,b,c or lo:hi:n".into()),
        _ => Ok(items.into_iter().map(str::to_owned).collect()),
    }
}

/// Splits at the commas that stand outside brackets and double quotes.
fn items(text: &str) -> Vec<&str> {
    let (mut depth, mut quoted) = (0_usize, false);
    let separates = |c: char| {
        match c {
            '"' => quoted = !quoted,
            '[' | '{' if !quoted => depth += 1,
            ']' | '}' if !quoted => depth = depth.saturating_sub(1),
            _ => {}
        }
        c == ',' && depth == 0 && !quoted
    };
    text.split(separates).map(str::trim).collect()
}

/// A finite number, and the unit after it if there is one.
fn with_unit(text: &str) -> Option<(f64, &str)> {
    let (value, unit) = number::prefixes(text).last()?;
    let is_unit = unit.is_empty() || unit.starts_with(|c: char| c.is_alphabetic() || "%/°".contains(c));
    (value.is_finite() && is_unit).then_some((value, unit))
}

pub fn is_range(item: &str) -> bool {
    item.split_once(':').is_some_and(|(low, _)| with_unit(low).is_some())
}

/// Finite numbers and their unit, which the last has and the others may repeat.
pub fn in_one_unit<const N: usize>(texts: [&str; N]) -> Result<([f64; N], String), String> {
    let mut numbers = [0.0; N];
    let unit = with_unit(texts[N - 1]).map_or("", |(_, unit)| unit);
    for (number, text) in numbers.iter_mut().zip(texts) {
        let (value, own) = with_unit(text).ok_or_else(|| format!("`{}` is not a finite number", text.trim()))?;
        if !own.is_empty() && own != unit {
            return Err("give all its numbers in one unit, as in 100 m:500 m".into());
        }
        *number = value;
    }
    Ok((numbers, unit.to_owned()))
}

pub fn with_unit_name(value: f64, digits: usize, unit: &str) -> String {
    format!("{} {unit}", number::short(value, digits)).trim_end().to_owned()
}

/// How many digits of values about `size` give so many of their `spread`.
pub fn digits_for(size: f64, spread: f64, digits: usize) -> usize {
    digits + (size / spread).abs().log10().clamp(0.0, 9.0) as usize
}

fn range(text: &str) -> Result<Vec<String>, String> {
    let (span, count) = match text.split(':').collect::<Vec<_>>()[..] {
        [low, high, count] if number::parse(count).is_some() => (Span::between([low, high], "lin")?, count),
        [low, high, count, spacing] => (Span::between([low, high], spacing)?, count),
        _ => return Err("write a range as lo:hi:n or lo:hi:n:log, such as 1:3:5".into()),
    };
    let count = number::parse(count).filter(|count| count.fract() == 0.0 && (2.0..=MAX_CASES as f64).contains(count));
    let count =
        count.ok_or(format!("the n of lo:hi:n counts the values; give a whole number from 2 to {MAX_CASES}"))?;
    let digits = if span.is_log { span.digits() } else { 12 };
    Ok((0..count as usize).map(|i| with_unit_name(span.at(i as f64 / (count - 1.0)), digits, &span.unit)).collect())
}

impl Span {
    /// From `lo:hi`, which may be followed by `:log` or `:lin`.
    pub fn parse(text: &str) -> Result<Self, String> {
        let span = match text.split(':').collect::<Vec<_>>()[..] {
            [low, high] => Self::between([low, high], "lin")?,
            [low, high, spacing] if number::parse(spacing).is_none() => Self::between([low, high], spacing)?,
            _ => return Err("write the range as lo:hi or lo:hi:log, without a count".into()),
        };
        if span.ends[0] == span.ends[1] { Err("give a range with two different ends".into()) } else { Ok(span) }
    }

    pub fn for_search(text: &str) -> Result<Self, String> {
        let span = Self::parse(text)?;
        let [a, b] = span.ends;
        let is_wide = text.matches(':').count() == 1 && a.min(b) > 0.0 && a.max(b) >= WIDE_RATIO * a.min(b);
        Ok(Self { is_log: span.is_log || is_wide, ..span })
    }

    fn between(ends: [&str; 2], spacing: &str) -> Result<Self, String> {
        let (ends, unit) = in_one_unit(ends).map_err(|why| format!("{why}; a range is lo:hi, or lo:hi:n"))?;
        match spacing.trim().to_lowercase().as_str() {
            "lin" => Ok(Self { ends, unit, is_log: false }),
            "log" if ends[0] > 0.0 && ends[1] > 0.0 => Ok(Self { ends, unit, is_log: true }),
            "log" => Err("a logarithmic range needs two ends above 0".into()),
            other => Err(format!("`{other}` is no spacing; end the range with :log, or leave that out")),
        }
    }

    fn at(&self, share: f64) -> f64 {
        let [low, high] = self.ends;
        if self.is_log {
            return (low.ln() * (1.0 - share) + high.ln() * share).exp();
        }
        let value = low * (1.0 - share) + high * share;
        // What is left of a zero between ends of opposite sign is rounding.
        if low * high < 0.0 && value.abs() < 1e-14 * low.abs().min(high.abs()) { 0.0 } else { value }
    }

    fn digits(&self) -> usize {
        digits_for(self.ends[1], self.ends[1] - self.ends[0], 6)
    }

    /// The value at a share of the way from the first end to the second, with its unit.
    pub fn text(&self, share: f64) -> String {
        with_unit_name(self.at(share), self.digits(), &self.unit)
    }

    /// The reverse of [`Self::text`].
    pub fn share_of(&self, text: &str) -> f64 {
        let value = with_unit(text).map_or(f64::NAN, |(value, _)| value);
        let [at, low, high] = [value, self.ends[0], self.ends[1]].map(|own| if self.is_log { own.ln() } else { own });
        (at - low) / (high - low)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lists_and_ranges_give_their_values() {
        assert_eq!(parse("1, 2e-3,none").unwrap(), ["1", "2e-3", "none"]);
        assert_eq!(parse("0,0007 0,0008;1e-3").unwrap(), ["0.0007", "0.0008", "0.001"]);
        assert_eq!(parse("[3, 5],[5, 5]").unwrap(), ["[3, 5]", "[5, 5]"]);
        assert_eq!(parse("\"a, b\",c: d").unwrap(), ["\"a, b\"", "c: d"]);
        assert_eq!(parse("5e-4:1e-3:3").unwrap(), ["0.0005", "0.00075", "0.001"]);
        assert_eq!(parse("0.001 mD, 1 mD").unwrap(), ["0.001 mD", "1 mD"]);
        assert_eq!(parse("100 m:300 m:3").unwrap(), ["100 m", "200 m", "300 m"]);
        assert_eq!(parse("1e18:1e20:5:log").unwrap(), ["1e18", "3.16228e18", "1e19", "3.16228e19", "1e20"]);
        assert_eq!(parse("1 mD:0.01 mD:3: LOG").unwrap(), ["1 mD", "0.1 mD", "0.01 mD"]);
        assert_eq!(parse("0.2:-0.1:4").unwrap(), ["0.2", "0.1", "0", "-0.1"]);
    }

    #[test]
    fn malformed_values_are_refused() {
        for text in [
            "",
            "1,,2",
            "1:2",
            "1:2:0",
            "1:2:2.5",
            "1:inf:3",
            "1:2:1e30",
            "1:2:3:4",
            "0:1:3:log",
            "1:10:log",
            "0,1:0,2:3",
            "0,007",
            "1 m:2 km:3",
        ] {
            assert!(parse(text).is_err(), "{text}");
        }
    }
}
