//! The units in which logs give porosity, and which texts are units at all.

use crate::input::label::{self, words};
use crate::input::unit::{AREA, LENGTH, SPEED, Units};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Share {
    Fraction,
    Percent,
    /// So many to the whole.
    Parts(f64),
}

impl Share {
    pub fn whole(self) -> f64 {
        match self {
            Self::Fraction => 1.0,
            Self::Percent => 100.0,
            Self::Parts(whole) => whole,
        }
    }
}

/// The unit of porosity that `text` names.
pub fn share(text: &str) -> Option<Share> {
    if text.contains(['%', '％']) {
        return Some(Share::Percent);
    }
    if text.contains('‰') {
        return Some(Share::Parts(1e3));
    }
    // No porosity exceeds 1, so "×100" and "×10⁻²" can only mean the same.
    if let Some(factor) = Units::of(text, &[], |_| true).loose_factor {
        return Some(Share::Parts(factor.max(factor.recip()).round()));
    }
    let of_word = |word: &str| match word {
        "pu" | "lpu" | "spu" | "dpu" | "pct" | "pc" | "perc" | "prct" | "prcnt" | "percent" | "percentage" => {
            Some(Share::Percent)
        }
        "vv" | "volvol" | "m3m3" | "ft3ft3" | "cfcf" | "cm3cm3" | "cccc" | "dec" | "decp" | "decimal" | "fr"
        | "frac" | "fract" | "fraction" | "fractional" => Some(Share::Fraction),
        "permil" | "permille" | "promille" => Some(Share::Parts(1e3)),
        "ppm" => Some(Share::Parts(1e6)),
        _ => None,
    };
    // Units such as "p.u." and "V/V" fall into two words.
    let words = words(text);
    words.iter().find_map(|word| of_word(word)).or_else(|| words.windows(2).find_map(|pair| of_word(&pair.concat())))
}

/// The size of any unit that a log may have, among those of its kind.
pub fn size(unit: &str) -> Option<f64> {
    share(unit).map(|share| share.whole().recip()).or_else(|| label::unit("", unit, &[LENGTH, AREA, SPEED]).size())
}

pub fn is_known(unit: &str) -> bool {
    size(unit).is_some()
}

/// Whether a unit shows its curve to be no porosity, whatever its name.
pub fn excludes_porosity(unit: &str) -> bool {
    const OTHERS: [&str; 12] = ["cps", "ohmm", "gcc", "gc3", "gcm3", "kgm3", "api", "gapi", "md", "mv", "usf", "deg"];
    share(unit).is_none()
        && (!Units::of(unit, &[], |_| true).found.is_empty() || OTHERS.contains(&words(unit).concat().as_str()))
}
