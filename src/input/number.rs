//! Numbers to and from text.

/// Reads a number in any usual form: `1e-3`, `0,001`, `1.0D-3`, `1×10^-3`, `−5`, `1 000`, `1,234.5`, `inf`.
///
/// A lone comma is a decimal mark. Use [`is_ambiguous`] where it might group thousands.
pub fn parse(text: &str) -> Option<f64> {
    if let Ok(value) = text.parse() {
        return Some(value);
    }
    let mut plain = in_ascii(text).trim().to_lowercase().replace('∞', "inf");
    // In "2 d-1" the letter is a day.
    if plain.split_once('d').is_some_and(|(before, _)| before.ends_with(char::is_whitespace)) {
        return None;
    }
    let blank = |c: char| c.is_whitespace() || matches!(c, '_' | '\'' | '’');
    let whole = plain.split(['.', ',', 'e', '×', 'x', '*', '·']).next().unwrap_or("").trim();
    let fraction = plain.rsplit_once(['.', ',']).map_or("", |(_, rest)| rest);
    let fraction = fraction.split(['e', 'd', '×', 'x', '*', '·']).next().unwrap_or("").trim();
    if !is_grouped(whole, blank) || !fraction.rsplit(blank).skip(1).all(|group| group.len() == 3) {
        return None;
    }
    plain.retain(|c| !blank(c));
    for power in ["×10^", "x10^", "*10^", "·10^", "d"] {
        plain = plain.replace(power, "e");
    }
    if let (Some(comma), Some(point)) = (plain.rfind(','), plain.rfind('.')) {
        let group = if comma < point { ',' } else { '.' };
        if !is_grouped(&plain[..comma.max(point)], |c| c == group) {
            return None;
        }
        plain.retain(|c| c != group);
    }
    plain.replace(',', ".").parse().ok()
}

/// Whether a number is one of those that stand for no value. GSLIB's programs write 1e21.
pub fn is_null(value: f64) -> bool {
    const USUAL: [f64; 10] =
        [-999.25, -999.0, -999.9, -999.99, -9999.0, -9999.25, -9999.9, -9999.99, -99999.0, -32767.0];
    USUAL.contains(&value) || !value.is_finite() || value.abs() >= 1e20
}

/// Whether a cell is empty, or has a word or a sign for no value.
pub fn is_blank(cell: &str) -> bool {
    let plain: String = cell.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect();
    ["", "na", "nan", "null", "none", "nd", "nil", "missing", "nm"].contains(&plain.as_str())
}

/// A number, where `25 %` is 0.25.
pub fn with_percent(text: &str) -> Option<f64> {
    parse(text).or_else(|| Some(round(parse(text.trim_end().strip_suffix(['%', '％'])?)? / 100.0, 14)))
}

/// With plain minus signs and digits, and superscripts written as in `10^-3`.
pub fn in_ascii(text: &str) -> String {
    const RAISED: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺";
    let (mut plain, mut was_raised) = (String::with_capacity(text.len()), false);
    for c in text.chars() {
        let lowered = RAISED.chars().zip("0123456789-+".chars()).find(|&(raised, _)| raised == c).map(|(_, low)| low);
        plain.extend((lowered.is_some() && !was_raised).then_some('^'));
        was_raised = lowered.is_some();
        plain.push(lowered.unwrap_or(match c {
            '−' | '–' => '-',
            '₀'..='₉' => char::from(b'0' + (c as u32 - '₀' as u32) as u8),
            // East Asian keyboards type full-width forms, which lie at a fixed distance from ASCII.
            '！'..='～' => char::from((c as u32 - 0xfee0) as u8),
            _ => c,
        }));
    }
    plain
}

/// Each number that a text starts with, the shortest first, and what follows it. The 1 of `1/yr` is no digit.
pub fn prefixes(text: &str) -> impl Iterator<Item = (f64, &str)> {
    let ends = text.char_indices().map(|(at, _)| at).take(80).chain([text.len()]);
    let splits_a_unit = |at: usize| text[..at].trim_end().ends_with(" 1") && text[at..].trim_start().starts_with('/');
    ends.filter(move |&at| !splits_a_unit(at))
        .filter_map(|at| Some((parse(&text[..at]).filter(|value| !value.is_nan())?, text[at..].trim())))
}

/// Whether every separator in `digits` is followed by exactly three characters.
fn is_grouped(digits: &str, separator: impl Fn(char) -> bool) -> bool {
    digits.split(separator).skip(1).all(|group| group.len() == 3)
}

/// Whether `mark` in a text like `1,500` could be either a decimal mark or a thousands separator.
pub fn is_ambiguous(text: &str, mark: char) -> bool {
    let digits = |part: &str| part.bytes().all(|b| b.is_ascii_digit());
    text.trim().trim_start_matches(['-', '+']).split_once(mark).is_some_and(|(whole, rest)| {
        (1..=3).contains(&whole.len()) && !whole.starts_with('0') && rest.len() == 3 && digits(whole) && digits(rest)
    })
}

/// The shortest text that reads back as exactly `value`.
pub fn exact(value: f64) -> String {
    let plain = value == 0.0 || (1e-4..1e6).contains(&value.abs()) || !value.is_finite();
    if plain { format!("{}", value + 0.0) } else { format!("{value:e}") }
}

/// `value` rounded to so many significant digits.
pub fn round(value: f64, digits: usize) -> f64 {
    format!("{value:.*e}", digits.max(1) - 1).parse().unwrap_or(value)
}

/// `value` as text, with at most so many significant digits.
pub fn short(value: f64, digits: usize) -> String {
    exact(round(value, digits))
}

/// The unit in which a duration reads best, and how many of it make a million years.
pub fn time_unit(duration_myr: f64) -> (&'static str, f64) {
    match duration_myr {
        d if d >= 0.1 => ("Myr", 1.0),
        d if d >= 1e-3 => ("kyr", 1e3),
        d if d >= 0.5e-6 || d == 0.0 => ("years", 1e6),
        d if d >= 5e-9 => ("days", 365.25e6),
        d if d >= 2e-10 => ("hours", 365.25e6 * 24.0),
        _ => ("s", 365.25e6 * 86_400.0),
    }
}

/// A typed list with its decimal commas as points, so that commas only separate. `0,5` is one number, as in any other
/// field, and `0,5, 1,5` and `0,5; 1,5` are two. In `1,2,3` and `0,0.5` the commas can only separate.
pub fn list_with_points(text: &str) -> String {
    let with_point = |number: &str| match number.matches([',', '.']).count() {
        1 if !is_ambiguous(number, ',') => number.replace(',', "."),
        _ => number.to_owned(),
    };
    let items = text.split(';').flat_map(|part| part.split(", ")).map(|item| item.trim().trim_end_matches(','));
    items.map(|item| item.split(':').map(with_point).collect::<Vec<_>>().join(":")).collect::<Vec<_>>().join(", ")
}

/// A time with its unit.
pub fn time(myr: f64) -> String {
    let (unit, per_myr) = time_unit(myr);
    if myr == 0.0 { "the start".into() } else { with_unit(&short(myr * per_myr, 3), unit) }
}

/// A number's text with a unit, which is singular after 1 if it is a word.
pub fn with_unit(digits: &str, unit: &str) -> String {
    let is_singular = digits == "1" && ["years", "days", "hours"].contains(&unit);
    format!("{digits} {}", if is_singular { unit.trim_end_matches('s') } else { unit }).trim_end().to_owned()
}

/// A point of a span that runs from 0 to `whole`: three digits of either, with the zeros that keep its width.
pub fn part_of(value: f64, whole: f64) -> String {
    let decimals = |value: f64| (2.0 - round(value, 3).log10().floor()).clamp(0.0, 15.0) as usize;
    match decimals(if value > 0.0 { value.min(whole) } else { whole }) {
        7.. => short(value, 3),
        decimals => format!("{value:.decimals$}"),
    }
}

/// A length with its unit.
pub fn length(km: f64) -> String {
    match km.abs() {
        1.0.. => format!("{} km", short(km, 3)),
        1e-12..1e-5 => format!("{} mm", short(km * 1e6, 3)),
        _ => format!("{} m", short(km * 1e3, 3)),
    }
}

/// A mass with its unit.
pub fn mass(kg: f64) -> String {
    let units = [("Gt", 1e12), ("Mt", 1e9), ("kt", 1e6), ("t", 1e3)];
    let (name, size) = units.into_iter().find(|&(_, size)| round(kg, 3).abs() >= size).unwrap_or(("kg", 1.0));
    format!("{} {name}", short(kg / size, 3))
}

/// A span of wall-clock time.
pub fn seconds(seconds: f64) -> String {
    if seconds < 1.0 { format!("{} s", short(seconds, 2)) } else { format!("{seconds:.1} s") }
}

/// A fraction in percent.
pub fn percent(fraction: f64) -> String {
    format!("{} %", short(100.0 * fraction, if fraction < 1.0 { 2 } else { 4 }))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_decimal_comma_in_a_typed_list_separates_nothing() {
        let typed = ["0,5", "0,5, 1,5 Myr", "0,5; 1", "1,2,3", "0,0.5", "0,001:0,002:3"];
        assert_eq!(typed.map(list_with_points), ["0.5", "0.5, 1.5 Myr", "0.5, 1", "1,2,3", "0,0.5", "0.001:0.002:3"]);
    }

    #[test]
    fn usual_forms_are_read() {
        for text in
            ["1e-3", "0,001", " .001 ", "1.0D-3", "1×10^-3", "1E−3", "+0.001", "1,0e-3", "0.001 00", "1.0 × 10⁻³"]
        {
            assert_eq!(parse(text), Some(0.001), "{text}");
        }
        for text in ["1 234.5", "1,234.5", "1.234,5", "1'234,5"] {
            assert_eq!(parse(text), Some(1234.5), "{text}");
        }
        for text in ["", "abc", "1,2,3", "1.2.3", "5 km", "1 5", "1,5.2", "1.5 2", "1 d-1"] {
            assert_eq!(parse(text), None, "{text}");
        }
    }

    #[test]
    fn thousands_are_told_from_decimals() {
        assert!(is_ambiguous("1,500", ','));
        assert!(!is_ambiguous("0,001", ',') && !is_ambiguous("1,5", ',') && !is_ambiguous("1234,567", ','));
    }

    #[test]
    fn a_time_keeps_its_digits_and_its_grammar() {
        let parts = [(0.525, 100.0), (0.0, 1.5), (1.5, 1.5), (99.96, 100.0), (1e-9, 1.0)].map(|(a, b)| part_of(a, b));
        assert_eq!(parts, ["0.525", "0.00", "1.50", "100", "1e-9"]);
        assert_eq!([time(1e-6), time(2e-6), time(1.0)], ["1 year", "2 years", "1 Myr"]);
    }

    #[test]
    fn exact_text_loses_nothing() {
        for value in [0.1 + 0.2, 7.5e-4, 1e19, -1.234_567_890_123e-17, 1e6, f64::INFINITY] {
            assert_eq!(parse(&exact(value)), Some(value));
        }
    }
}
