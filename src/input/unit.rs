//! Units of length, area and speed as they are written in tables: `10^-3 μm²`, `ft/d`, `m s⁻¹`, `k_m_per_day`.

use super::number;

/// In m².
pub const DARCY: f64 = 9.869_233e-13;
const US_GALLON_M3: f64 = 3.785_411_784e-3;
const DAY_S: f64 = 86_400.0;

/// Powers of length and of time.
pub type Dimension = [i32; 2];
pub const LENGTH: Dimension = [1, 0];
pub const AREA: Dimension = [2, 0];
pub const SPEED: Dimension = [1, -1];
const TIME: Dimension = [0, 1];

/// A unit's size in metres and seconds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SiUnit {
    pub size: f64,
    pub dimension: Dimension,
}

impl SiUnit {
    fn times(self, other: Self, power: i32) -> Self {
        let dimension = [0, 1].map(|axis| self.dimension[axis] + power * other.dimension[axis]);
        Self { size: self.size * other.size.powi(power), dimension }
    }
}

/// The names of each unit in lower case, set apart by blanks.
const NAMES: [(&str, f64, Dimension); 25] = [
    (
        "m mt mtr meter meters metre metres metro metros metri mètre mètres м метр метра метров метры метер метар 米",
        1.0,
        LENGTH,
    ),
    ("mbsf mbrf mbsl mbgl mbgs mcd mkb mrkb mmd mtvd masl mamsl mss", 1.0, LENGTH),
    ("f ft feet foot ftkb ftus usft fbsf fbgs pies pieds фут футы fuß", 0.3048, LENGTH),
    ("km kilometer kilometers kilometre kilometres км", 1e3, LENGTH),
    ("dm", 0.1, LENGTH),
    ("cm cmbsf centimeters centimetres см", 0.01, LENGTH),
    ("mm millimeters millimetres", 1e-3, LENGTH),
    ("um micron microns micrometer micrometers micrometre micrometres мкм", 1e-6, LENGTH),
    ("inch inches", 0.0254, LENGTH),
    ("yd yard yards", 0.9144, LENGTH),
    ("fathom fathoms", 1.8288, LENGTH),
    ("kft", 304.8, LENGTH),
    ("mi mile miles", 1609.344, LENGTH),
    ("nmi", 1852.0, LENGTH),
    ("d darcy darcys darcies д", DARCY, AREA),
    ("md mdarcy mdarcys mdarcies millidarcy millidarcys millidarcies мд", 1e-3 * DARCY, AREA),
    ("ud udarcy microdarcy microdarcys microdarcies", 1e-6 * DARCY, AREA),
    ("nd ndarcy nanodarcy nanodarcys nanodarcies", 1e-9 * DARCY, AREA),
    ("gal", US_GALLON_M3, [3, 0]),
    ("gpd", US_GALLON_M3 / DAY_S, [3, -1]),
    ("s sec second seconds с", 1.0, TIME),
    ("min minute", 60.0, TIME),
    ("h hr hour", 3600.0, TIME),
    ("d day days tag jour сут", DAY_S, TIME),
    ("a y yr year", 365.25 * DAY_S, TIME),
];

/// `d` is a darcy or a day, as `is_wanted` decides.
fn named(word: &str, is_wanted: impl Fn(Dimension) -> bool) -> Option<SiUnit> {
    let has_name = |names: &str| names.split(' ').any(|name| name == word);
    let found = NAMES.iter().find(|(names, _, dimension)| is_wanted(*dimension) && has_name(names));
    found.map(|&(_, size, dimension)| SiUnit { size, dimension })
}

#[derive(Clone, Debug, PartialEq)]
enum Token {
    /// In lower case, with its power.
    Word(String, i32),
    /// A power of ten.
    Factor(f64),
    Per,
    Times,
    Hyphen,
    Other,
}

/// Reads an exponent such as `2`, `^-3`, `**2` or `^{-1}` from the start of a text.
fn exponent(text: &str) -> Option<(i32, &str)> {
    let marked = text.strip_prefix('^').or(text.strip_prefix("**"));
    let enclosed = marked.and_then(|rest| rest.strip_prefix(['(', '{']));
    let digits = enclosed.or(marked).unwrap_or(text);
    let sign = usize::from(digits.starts_with(['-', '+']));
    let end = digits[sign..].find(|c: char| !c.is_ascii_digit()).map_or(digits.len(), |at| sign + at);
    let power = digits[..end].parse().ok().filter(|power| (-30..=30).contains(power))?;
    let rest = &digits[end..];
    Some((power, if enclosed.is_some() { rest.strip_prefix([')', '}'])? } else { rest }))
}

/// Reads the number at the start of a text. `10-3` has lost its superscript.
fn number_token(text: &str) -> (Token, &str) {
    let (digits, rest) = text.split_at(text.find(|c: char| !c.is_ascii_digit() && c != '.').unwrap_or(text.len()));
    let value: f64 = digits.parse().unwrap_or(0.0);
    let with_power = match rest.strip_prefix(['e', 'E']) {
        Some(rest) if value == 1.0 => exponent(rest),
        None if value == 10.0 => exponent(rest),
        _ => None,
    };
    match with_power {
        Some((power, rest)) => (Token::Factor(10_f64.powi(power)), rest),
        None if value != 1.0 && value > 0.0 && number::round(value.log10(), 9).fract() == 0.0 => {
            (Token::Factor(value), rest)
        }
        None => (Token::Other, rest),
    }
}

fn word_token(text: &str) -> (Token, &str) {
    let (word, rest) = text.split_at(text.find(|c: char| !c.is_alphabetic()).unwrap_or(text.len()));
    match (word.to_lowercase(), exponent(rest)) {
        (word, _) if word == "x" && rest.trim_start().starts_with(['0', '1']) => (Token::Times, rest),
        (word, _) if word == "per" => (Token::Per, rest),
        (word, Some((power, rest))) if word == "e" => (Token::Factor(10_f64.powi(power)), rest),
        (word, Some((power, rest))) if power.abs() <= 3 => (Token::Word(word, power), rest),
        (word, _) => (Token::Word(word, 1), rest),
    }
}

fn tokens(text: &str) -> Vec<Token> {
    let plain = number::in_ascii(text).replace("\\mu ", "u").replace("\\mu", "u").replace(['µ', 'μ'], "u");
    let (mut tokens, mut rest) = (Vec::new(), plain.as_str());
    while let Some(first) = rest.chars().next() {
        let after = &rest[first.len_utf8()..];
        let starts_fraction = first == '.' && after.starts_with(|c: char| c.is_ascii_digit());
        let (token, after) = match first {
            _ if first.is_ascii_digit() || starts_fraction => number_token(rest),
            _ if first.is_alphabetic() => word_token(rest),
            '/' => (Token::Per, after),
            '*' | '×' | '·' | '⋅' | '•' => (Token::Times, after),
            '-' if !after.get(..4).is_some_and(|word| word.eq_ignore_ascii_case("darc")) => (Token::Hyphen, after),
            ' ' | '\u{a0}' | '-' | '_' | '.' | '$' | '(' | ')' | '[' | ']' | '{' | '}' => {
                rest = after;
                continue;
            }
            _ => (Token::Other, after),
        };
        rest = after;
        match (tokens.last_mut(), token) {
            (Some(Token::Word(prefix, power)), Token::Word(word, own)) if is_parted(prefix, &word) && own == 1 => {
                if prefix.starts_with("sq") {
                    prefix.clear();
                    *power = 2;
                }
                *prefix += &word;
            }
            (_, token) => tokens.push(token),
        }
    }
    tokens
}

/// As `milli darcy` and `sq m` are, and `m_d` is after a script has tidied `mD`.
fn is_parted(prefix: &str, word: &str) -> bool {
    let is_darcy = word == "d" || word.starts_with("darc");
    (is_darcy && ["m", "u", "n", "milli", "micro", "nano"].contains(&prefix)) || ["sq", "square"].contains(&prefix)
}

/// What a text says of units.
#[derive(Debug, Default)]
pub struct Units {
    /// In order, each with the power of ten before it. `None` is one with a part that is not known, as `mD/cP` is.
    pub found: Vec<Option<SiUnit>>,
    /// The product of the powers of ten that stand apart from any unit, if there are any.
    pub loose_factor: Option<f64>,
}

impl Units {
    /// `is_remark` knows the words that may stand beside a slash without being part of a unit, as in `m/KB` or `k/mD`.
    pub fn of(text: &str, wanted: &[Dimension], is_remark: impl Fn(&str) -> bool) -> Self {
        let (tokens, mut units, mut at) = (tokens(text), Self::default(), 0);
        while at < tokens.len() {
            let (before, rest) = tokens.split_at(at);
            at += 1;
            if let Some((unit, length)) = expression(rest, wanted, &is_remark) {
                let has_unknown_start = matches!(before, [.., Token::Word(word, _), Token::Per] if !is_remark(word));
                units.found.push(unit.filter(|_| !has_unknown_start));
                at += length - 1;
            } else if let Token::Factor(factor) = rest[0]
                && (before.last() == Some(&Token::Times) || tokens.len() == 1 || !(0.5..1e5).contains(&factor))
            {
                // Any other, such as that of `1000 psi`, says how the sample was measured.
                units.loose_factor = Some(factor * units.loose_factor.unwrap_or(1.0));
            }
        }
        units
    }
}

/// The unit with which some tokens begin, and how many of them it takes.
fn expression(
    tokens: &[Token],
    wanted: &[Dimension],
    is_remark: &impl Fn(&str) -> bool,
) -> Option<(Option<SiUnit>, usize)> {
    use Token::{Factor, Hyphen, Per, Times, Word};
    let (size, rest) = match tokens {
        [Factor(size), Times, rest @ ..] | [Factor(size), rest @ ..] => (*size, rest),
        _ => (1.0, tokens),
    };
    let [Word(head, power), rest @ ..] = rest else { return None };
    // Beside a length, `MD` is a measured depth.
    let head = named(head, |dimension| dimension == LENGTH || (dimension != TIME && wanted != [LENGTH]))?;
    let mut unit = SiUnit { size, dimension: [0, 0] }.times(head, *power);
    let mut rest = rest;
    let divisor = |word: &str| named(word, |dimension| dimension != AREA);
    let length = |word: &str| named(word, |dimension| dimension == LENGTH);
    let time = |word: &str| named(word, |dimension| dimension == TIME);
    loop {
        let (part, power, after) = match rest {
            [Per, Word(word, power), after @ ..] if divisor(word).is_some() || !is_remark(word) => {
                (divisor(word), -power, after)
            }
            [Times, Word(word, power), after @ ..] => (divisor(word), *power, after),
            [Word(word, power), after @ ..] if *power < 0 => (divisor(word), *power, after),
            // A permeability times a thickness.
            [Hyphen, Word(word, 1), after @ ..] | [Word(word, 1), after @ ..]
                if head.dimension == AREA && length(word).is_some() =>
            {
                (length(word), 1, after)
            }
            // In `k_cm_s` a script has tidied the slash away.
            [Word(word, 1), after @ ..] if head.dimension == LENGTH && after.is_empty() && time(word).is_some() => {
                (time(word), -1, after)
            }
            _ => return Some((Some(unit), tokens.len() - rest.len())),
        };
        let Some(part) = part else { return Some((None, tokens.len() - after.len())) };
        unit = unit.times(part, power);
        rest = after;
    }
}

/// A typed unit with its negative powers as quotients: `m s-1` becomes `m/s`, and `yr⁻¹` becomes `/yr`.
pub fn with_slashes(unit: &str) -> String {
    let plain = number::in_ascii(unit);
    let as_divisor = |part: &str| {
        let (name, power) = part.split_at(part.find(['^', '-']).filter(|&at| at > 0)?);
        match exponent(power)? {
            (-1, "") => Some(format!("/{name}")),
            (power @ ..-1, "") => Some(format!("/{name}{}", -power)),
            _ => None,
        }
    };
    let parts = plain.split([' ', '·', '⋅', '.', '*']);
    if !parts.clone().any(|part| as_divisor(part).is_some()) {
        return unit.to_owned();
    }
    parts.map(|part| as_divisor(part).unwrap_or(part.to_owned())).collect::<Vec<_>>().join(" ")
}
