//! The units in which logs give depth, porosity and permeability.

use crate::scenario::units::MILLIDARCY;

/// The words of a name or a unit, in lower case.
pub fn words(text: &str) -> Vec<String> {
    let mut spaced = String::new();
    for (c, before) in text.chars().zip([' '].into_iter().chain(text.chars())) {
        // "DepthFt" is two words.
        spaced.extend((c.is_uppercase() && before.is_lowercase()).then_some(' '));
        spaced.push(c);
    }
    let spaced = spaced.to_lowercase();
    spaced.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).map(str::to_owned).collect()
}

/// Metres in the unit of length that `text` names, as in `FT`, `[m CSF-A]` or `depth in feet`.
pub fn metres(text: &str) -> Option<f64> {
    match text.to_lowercase().replace([' ', '(', ')', '[', ']'], "").as_str() {
        ".1in" | "0.1in" => return Some(0.00254),
        "in" => return Some(0.0254),
        "'" => return Some(0.3048),
        _ => {}
    }
    words(text).iter().find_map(|word| match word.as_str() {
        "m" | "mt" | "mtr" | "meter" | "meters" | "metre" | "metres" | "metros" | "mètres" | "м" | "米" => Some(1.0),
        "метр" | "метра" | "метров" | "метры" | "метер" | "metro" | "metri" | "mètre" | "метар" => {
            Some(1.0)
        }
        "фут" | "футы" | "fuß" => Some(0.3048),
        "mbsf" | "mbrf" | "mbsl" | "mbgl" | "mbgs" | "mcd" | "mkb" | "mrkb" | "mmd" | "mtvd" | "masl" => Some(1.0),
        "f" | "ft" | "feet" | "foot" | "ftkb" | "ftus" | "usft" | "fbsf" | "fbgs" | "pies" | "pieds" => Some(0.3048),
        "km" | "kilometers" | "kilometres" => Some(1e3),
        "dm" => Some(0.1),
        "cm" | "cmbsf" | "centimeters" | "centimetres" | "см" => Some(0.01),
        "mm" | "millimeters" | "millimetres" => Some(1e-3),
        "inch" | "inches" => Some(0.0254),
        _ => None,
    })
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Share {
    Fraction,
    Percent,
}

/// The unit of porosity that `text` names.
pub fn share(text: &str) -> Option<Share> {
    if text.contains(['%', '％']) {
        return Some(Share::Percent);
    }
    let of_word = |word: &str| match word {
        "pu" | "lpu" | "spu" | "dpu" | "pct" | "pc" | "perc" | "prct" | "prcnt" | "percent" | "percentage" => {
            Some(Share::Percent)
        }
        "vv" | "volvol" | "m3m3" | "ft3ft3" | "cfcf" | "cm3cm3" | "cccc" | "dec" | "decp" | "decimal" | "fr"
        | "frac" | "fract" | "fraction" | "fractional" => Some(Share::Fraction),
        _ => None,
    };
    // Units such as "p.u." and "V/V" fall into two words.
    let words = words(text);
    words.iter().find_map(|word| of_word(word)).or_else(|| words.windows(2).find_map(|pair| of_word(&pair.concat())))
}

/// Square metres in the unit of permeability that `text` names.
pub fn square_metres(text: &str) -> Option<f64> {
    let text = text.to_lowercase().replace(['µ', 'μ'], "u").replace('²', "2").replace("^2", "2");
    let mut words = words(&text);
    // A prefix may have been parted from its darcy, as in "Perm M D".
    words.dedup_by(|unit, prefix| {
        let belongs = (unit == "d" || unit.starts_with("darc"))
            && ["m", "u", "n", "milli", "micro", "nano"].contains(&prefix.as_str());
        if belongs {
            *prefix += unit;
        }
        belongs
    });
    words.iter().find_map(|word| match word.replace("darcies", "darcy").replace("darcys", "darcy").as_str() {
        "md" | "mdarcy" | "millidarcy" | "мд" => Some(MILLIDARCY),
        "d" | "darcy" => Some(1e3 * MILLIDARCY),
        "ud" | "microdarcy" => Some(1e-3 * MILLIDARCY),
        "nd" | "nanodarcy" => Some(1e-6 * MILLIDARCY),
        "m2" => Some(1.0),
        "cm2" => Some(1e-4),
        "um2" => Some(1e-12),
        _ => None,
    })
}

pub fn is_known(unit: &str) -> bool {
    metres(unit).is_some() || share(unit).is_some() || square_metres(unit).is_some()
}

/// Whether a unit shows its curve to be no porosity, whatever its name.
pub fn excludes_porosity(unit: &str) -> bool {
    const OTHERS: [&str; 12] = ["cps", "ohmm", "gcc", "gc3", "gcm3", "kgm3", "api", "gapi", "md", "mv", "usf", "deg"];
    share(unit).is_none() && (metres(unit).is_some() || OTHERS.contains(&words(unit).concat().as_str()))
}
