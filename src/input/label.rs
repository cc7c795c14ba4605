//! What the label of a table's column says: its words, and its unit.

use super::number;
use super::unit::{Dimension, LENGTH, SiUnit, Units};

pub const DEPTH_STEMS: [&str; 12] =
    ["depth", "tiefe", "teufe", "profond", "profund", "diepte", "dybde", "dyp", "djup", "głębok", "глубин", "深度"];
pub const UPWARD_STEMS: [&str; 3] = ["elev", "height", "altitude"];
const SUMMARY_WORDS: &str = "total totals subtotal sum mean means average averages avg ave median min minimum max maximum std stdev \
    stddev sd deviation variance count summe gesamt mittel mittelwert durchschnitt moyenne somme promedio suma soma totale \
    media média totaal gemiddelde итого всего сумма среднее 合计 总计 平均 平均值 合計";
/// Words that say where or how a value was measured, and are no unit.
const REMARKS: &str = "md tvd tvdss tvdml ss kb rkb rt df gl msl asl bsl agl bgl bgs sol nn ngf csf ccsf wsf wmsf lsf drf \
    dsf top bottom base mid middle centre center from to min max mean avg average corrected uncorrected corr shifted core \
    plug sample log logs logger loggers driller drillers measured true vertical vert horizontal horiz hor subsea below \
    above air gas brine water oil liquid helium he n nitrogen klinkenberg klink kl ambient insitu situ overburden ob \
    ncs nob stress psi bar mpa lab probe matrix absolute abs intrinsic estimated calculated predicted k kv kh v h x y z \
    depth elevation distance ln lg none";

/// The words of a name or a unit, in lower case.
pub fn words(text: &str) -> Vec<String> {
    let spaced = with_words_apart(text).to_lowercase();
    spaced.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).map(str::to_owned).collect()
}

/// "DepthFt" is two words.
fn with_words_apart(text: &str) -> String {
    let mut spaced = String::new();
    for (c, before) in text.chars().zip([' '].into_iter().chain(text.chars())) {
        spaced.extend((c.is_uppercase() && before.is_lowercase()).then_some(' '));
        spaced.push(c);
    }
    spaced
}

fn is_remark(word: &str) -> bool {
    REMARKS.split_whitespace().any(|known| known == word.trim_end_matches(|c: char| c.is_ascii_digit()))
}

/// A column's name, parted into what stands outside brackets and what stands in each pair.
pub fn parts(name: &str) -> (String, Vec<String>) {
    let (mut outside, mut bracketed, mut open) = (String::new(), Vec::<String>::new(), 0_usize);
    for c in name.chars() {
        let was_open = open > 0;
        open = (open + usize::from("([{（【".contains(c))).saturating_sub(usize::from(")]}）】".contains(c)));
        match (was_open, open > 0, bracketed.last_mut()) {
            (false, false, _) => outside.push(c),
            (false, true, _) => bracketed.push(String::new()),
            (true, true, Some(inside)) => inside.push(c),
            _ => {}
        }
    }
    (outside, bracketed)
}

#[derive(Clone, Debug, PartialEq)]
pub enum Stated {
    Nothing,
    Unit(SiUnit),
    /// With a power of ten elsewhere in the label. The values may have been multiplied by it, or be in need of it.
    Scaled(SiUnit, f64),
    /// The text that seems to be a unit, and is not one of those wanted.
    Unknown(String),
}

impl Stated {
    pub fn size(&self) -> Option<f64> {
        if let Self::Unit(unit) = self { Some(number::round(unit.size, 14)) } else { None }
    }
}

/// The unit of a column, from its `name` or from a `unit` that is given apart from it and may be empty.
pub fn unit(name: &str, unit: &str, wanted: &[Dimension]) -> Stated {
    let (outside, bracketed) = parts(name);
    let claims: Vec<&str> = [unit].into_iter().chain(bracketed.iter().rev().map(String::as_str)).collect();
    let of_claims: Vec<Units> = claims.iter().map(|claim| Units::of(&spelt_out(claim), wanted, is_remark)).collect();
    // Outside brackets a slash may part the quantity from its unit, as in `Permeability/mD`.
    let of_text = |text: &str| Units::of(text, wanted, |word| is_remark(word) || word.len() > 3);
    let of_outside = [of_text(&outside), of_text(&with_words_apart(&outside))];
    let first_wanted = |all: &[Units]| {
        all.iter().flat_map(|units| &units.found).flatten().copied().find(|unit| wanted.contains(&unit.dimension))
    };
    let is_remark_alone = |claim: &str| words(claim).iter().all(|word| is_remark(word));
    let misfit =
        claims.iter().zip(&of_claims).find(|(claim, units)| !units.found.is_empty() && !is_remark_alone(claim));
    let found = first_wanted(&of_claims).or_else(|| first_wanted(&of_outside).filter(|_| misfit.is_none()));
    let factor = of_claims.iter().chain(&of_outside[..1]).find_map(|units| units.loose_factor);
    let seems_a_unit = |claim: &&str| {
        let words = words(claim);
        let is_phrase = words.len() > 2 && !claim.contains('/');
        claim.contains(char::is_alphabetic) && !is_phrase && !words.iter().any(|word| is_remark(word))
    };
    let is_quotient = || outside.contains('/') && !of_outside[0].found.is_empty();
    let unknown = misfit.map(|(claim, _)| *claim).or(claims.iter().copied().find(seems_a_unit));
    match (found, factor, unknown) {
        (Some(unit), None, _) => Stated::Unit(unit),
        (Some(unit), Some(factor), _) => Stated::Scaled(unit, factor),
        (None, _, Some(claim)) => Stated::Unknown(claim.trim().to_owned()),
        (None, _, None) if factor.is_some() || is_quotient() => Stated::Unknown(name.trim().to_owned()),
        (None, _, None) => Stated::Nothing,
    }
}

/// `in` and `'` are units only where they stand alone.
fn spelt_out(claim: &str) -> String {
    match claim.to_lowercase().replace([' ', '(', ')', '[', ']'], "").as_str() {
        ".1in" | "0.1in" => "0.1 inch".into(),
        "in" | "in." => "inch".into(),
        "'" => "ft".into(),
        quotient if quotient.starts_with("in/") => quotient.replacen("in", "inch", 1),
        _ => claim.to_owned(),
    }
}

/// Metres in the unit of length that `text` names, as in `FT`, `[m CSF-A]` or `depth in feet`.
pub fn metres(text: &str) -> Option<f64> {
    unit("", text, &[LENGTH]).size()
}

/// Whether the labels in front of a row's numbers call it a total, a mean or the like.
pub fn is_summary(cells: &[String]) -> bool {
    let mut labels = cells.iter().take_while(|cell| number::parse(cell).is_none()).map(|cell| words(cell));
    labels.any(|label| {
        label.len() <= 4 && label.iter().any(|word| SUMMARY_WORDS.split_whitespace().any(|known| known == word))
    })
}

/// What the spellings of one name have in common.
pub fn name_key(name: &str) -> String {
    name.split_whitespace().collect::<Vec<_>>().join(" ").to_lowercase()
}

#[cfg(test)]
mod tests {
    use super::super::unit::{AREA, DARCY, SPEED};
    use super::*;

    #[test]
    fn units_are_parsed_with_their_powers_and_factors() {
        let millidarcy = 1e-3 * DARCY;
        for (dimension, size, names) in [
            (
                AREA,
                1e-15,
                &["k (10^-3 μm2)", "k (×10⁻³ µm²)", "渗透率/10-3μm2", "k [1e-15 m^2]", "k/(10^{-15} m**2)"][..],
            ),
            (
                AREA,
                millidarcy,
                &["k (mD)", "Perm_m_d", "k/mD", "K 800 psi md", "Kair (mD @ 1000 psi)", "k (mD) (10 cm)"],
            ),
            (AREA, millidarcy, &["Permeability, milli-darcy (air)", "Кпр, мД", "k_h_md", "PermMD", "k (0.001 D)"]),
            (AREA, 1.0, &["k (sq m)", "k_m2", "k ($m^2$)"]),
            (SPEED, 1.0 / 86_400.0, &["K (m/d)", "K [m d-1]", "K (m·d⁻¹)", "K_m_per_day", "K.M/D", "K (м/сут)"]),
            (SPEED, 0.01, &["K (cm/s)", "k_cm_s", "K (10^-2 m/sec)"]),
            (SPEED, 4.715_953e-7, &["K (gpd/ft2)", "K (gal/day/ft²)"]),
            (LENGTH, 304.8, &["Depth (x1000 ft)", "Depth (10³ ft)", "Depth (kft)"]),
            (
                LENGTH,
                1.0,
                &["Depth (m/KB)", "Depth (MD) (m)", "depth in m", "Depth [m CSF-A]", "Depth_m (old)", "MD m"],
            ),
        ] {
            for name in names {
                let Stated::Unit(found) = unit(name, "", &[dimension]) else { panic!("{name}") };
                assert!((found.size / size - 1.0).abs() < 1e-6, "{name}: {}", found.size);
            }
        }
    }

    #[test]
    fn a_unit_that_is_not_understood_is_not_guessed() {
        for name in
            ["k (mD/cP)", "kh (mD·m)", "kh (md-ft)", "k (m2/s)", "k (lugeon)", "K (mS/m)", "k (m2/Pa s)", "k (x1000)"]
        {
            assert!(matches!(unit(name, "", &[AREA, SPEED]), Stated::Unknown(_)), "{name}");
        }
        for name in ["Depth (ms)", "Depth (m/s)", "Depth (TWT)", "Depth (cubits)"] {
            assert!(matches!(unit(name, "", &[LENGTH]), Stated::Unknown(_)), "{name}");
        }
        for name in ["Depth", "Depth (MD)", "Depth (driller's)", "Depth (2)", "Top/base depth"] {
            assert_eq!(unit(name, "", &[LENGTH]), Stated::Nothing, "{name}");
        }
        assert!(matches!(unit("k × 1000 (mD)", "", &[AREA]), Stated::Scaled(_, 1000.0)));
    }
}
