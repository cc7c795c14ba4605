//! The values of one axis, from `a,b,c` or `lo:hi:n`.

use super::MAX_CASES;
use crate::input::number;

/// The error says what to write instead.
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
    let is_range = |item: &str| item.split_once(':').is_some_and(|(low, _)| with_unit(low).is_some());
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

fn range(text: &str) -> Result<Vec<String>, String> {
    let [Some((low, first_unit)), Some((high, unit)), Some((count, ""))] =
        text.split(':').map(with_unit).collect::<Vec<_>>()[..]
    else {
        return Err("write a range as lo:hi:n with three finite numbers, such as 1:3:5".into());
    };
    if !first_unit.is_empty() && first_unit != unit {
        return Err("give both ends of a range in one unit, as in 100 m:500 m:5".into());
    }
    if count.fract() != 0.0 || !(2.0..=MAX_CASES as f64).contains(&count) {
        return Err(format!("the n of lo:hi:n counts the values; give a whole number from 2 to {MAX_CASES}"));
    }
    let value = |i: usize| {
        let share = i as f64 / (count - 1.0);
        let value = low * (1.0 - share) + high * share;
        // What is left of a zero between ends of opposite sign is rounding.
        let is_zero = low * high < 0.0 && value.abs() < 1e-14 * low.abs().min(high.abs());
        format!("{} {unit}", number::short(if is_zero { 0.0 } else { value }, 12)).trim_end().to_owned()
    };
    Ok((0..count as usize).map(value).collect())
}

/// A value as a caption shows it.
pub fn short(value: &str) -> String {
    value.parse().map_or_else(|_| value.to_owned(), |number| number::short(number, 4))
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
            "0,1:0,2:3",
            "0,007",
            "1 m:2 km:3",
        ] {
            assert!(parse(text).is_err(), "{text}");
        }
    }
}
