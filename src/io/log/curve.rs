//! One column of a log, and what its name says that it holds.

use super::units::{self, Share};
use crate::input::label::{self, DEPTH_STEMS, Stated, UPWARD_STEMS, words};
use crate::input::unit::{AREA, LENGTH, SPEED};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Quantity {
    Depth,
    Porosity,
    Permeability,
}

impl Quantity {
    /// Its name in messages, which is also that of its option.
    pub fn name(self) -> &'static str {
        ["depth", "porosity", "permeability"][self as usize]
    }
}

#[derive(Clone, Debug, Default)]
pub struct Curve {
    /// In a table, the name may include the unit.
    pub name: String,
    /// As given apart from the name.
    pub unit: String,
    pub description: String,
}

/// Mnemonics in the order of preference: core, then the neutron log, which most wells have, then derived curves.
const POROSITY_MNEMONICS: [&str; 27] = [
    "poro", "por", "phi", "φ", "ϕ", "cpor", "nphi", "tnph", "npor", "phie", "phit", "phif", "pige", "dphi", "phin",
    "phid", "cnc", "cncf", "cnl", "cn", "neu", "aplc", "nprl", "dphz", "tcmr", "sphi", "кп",
];
/// Such as the neutron porosity on a limestone or a sandstone scale.
const POROSITY_PREFIXES: [&str; 12] =
    ["phi", "por", "nph", "dph", "sph", "tnp", "cnl", "cns", "cnp", "dpr", "npr", "apl"];
const POROSITY_STEMS: [&str; 7] = ["poros", "porøs", "poroz", "porow", "порист", "孔隙度", "間隙率"];
const DEPTH_MNEMONICS: [&str; 13] =
    ["dept", "dep", "cdep", "md", "mbsf", "dpth", "tdep", "dmea", "tvd", "tvdss", "mcd", "prof", "z"];
/// Upward ones first, as the flow in a column is.
const PERMEABILITY_MNEMONICS: [&str; 21] = [
    "kv", "ckv", "permv", "permz", "kz", "perm", "cperm", "k", "kh", "ckh", "ckhl", "kair", "klogh", "kint", "ktim",
    "ksdr", "permx", "кпр", "kx", "ks", "kf",
];
const PERMEABILITY_STEMS: [&str; 5] = ["permeab", "perméab", "durchlässig", "проницаем", "渗透率"];
const CONDUCTIVITY_STEMS: [&str; 5] = ["hydrauliccond", "hydcond", "hydrcond", "ksat", "渗透系数"];
/// Words of columns that are about a quantity, or only sound like it.
const ASIDES: [&str; 21] = [
    "error",
    "err",
    "std",
    "stdev",
    "sd",
    "sigma",
    "uncertainty",
    "flag",
    "qc",
    "quality",
    "cutoff",
    "correction",
    "method",
    "type",
    "unit",
    "units",
    "size",
    "pore",
    "port",
    "permeability",
    "perm",
];

impl Curve {
    pub fn named(name: &str) -> Self {
        Self { name: name.to_owned(), ..Self::default() }
    }

    /// The name without what stands in brackets.
    pub fn bare_name(&self) -> String {
        label::parts(&self.name).0
    }

    pub fn length_unit(&self) -> Stated {
        let joined = words(&self.name).concat();
        let run_on = joined.strip_prefix("depth").map(|unit| label::unit("", unit, &[LENGTH]));
        match label::unit(&self.name, &self.unit, &[LENGTH]) {
            Stated::Nothing => run_on.filter(|unit| unit.size().is_some()).unwrap_or(Stated::Nothing),
            stated => stated,
        }
    }

    pub fn metres(&self) -> Option<f64> {
        self.length_unit().size()
    }

    pub fn share(&self) -> Option<Share> {
        let (outside, bracketed) = label::parts(&self.name);
        [&self.unit].into_iter().chain(bracketed.iter().rev()).chain([&outside]).find_map(|text| units::share(text))
    }

    /// The kind of logarithm in a word such as `lnk` or `log10perm`, and the rest of it.
    pub fn split_logarithm(word: &str) -> (&str, &str) {
        let split = |kind: &'static str| Some((kind, word.strip_prefix(kind)?));
        let is_own = |rest: &str| rest.is_empty() || rest.starts_with("perm") || PERMEABILITY_MNEMONICS.contains(&rest);
        let kinds = ["log10", "log2", "loge", "log", "ln", "lg"].into_iter();
        kinds.filter_map(split).find(|(_, rest)| is_own(rest)).unwrap_or(("", word))
    }

    /// Whether the curve is a height, which grows upward.
    pub fn points_up(&self) -> bool {
        let name = self.bare_name().to_lowercase();
        UPWARD_STEMS.iter().any(|stem| name.contains(stem)) && !DEPTH_STEMS.iter().any(|stem| name.contains(stem))
    }

    /// How well the curve fits a quantity, if at all. Lower is better.
    pub fn rank(&self, quantity: Quantity) -> Option<usize> {
        let mut name = words(&self.bare_name());
        let first = name.first()?.clone();
        name.retain(|word| *word == first || (label::metres(word).is_none() && units::share(word).is_none()));
        // "NPHI2" is a second run of NPHI.
        name.iter_mut().for_each(|word| word.truncate(word.trim_end_matches(|c: char| c.is_ascii_digit()).len()));
        let is_own = |word: &str| quantity == Quantity::Permeability && word.starts_with("perm");
        if name.iter().any(|word| ASIDES.contains(&word.as_str()) && !is_own(word)) {
            return None;
        }
        let rank = match quantity {
            Quantity::Depth => self.depth_rank(&name),
            Quantity::Porosity => self.porosity_rank(&name),
            Quantity::Permeability => self.permeability_rank(&name),
        };
        rank.map(|rank| rank + if name.len() > 1 { 50 } else { 0 })
    }

    fn porosity_rank(&self, name: &[String]) -> Option<usize> {
        let is_short_form = |word: &String| {
            word.len() <= 6
                && (POROSITY_PREFIXES.iter().any(|start| word.starts_with(start))
                    || ((word.ends_with("phi") || word.ends_with("por")) && word != "vapor"))
        };
        if units::excludes_porosity(&self.unit) {
            return None;
        }
        let spelt_out = has_stem(&name.concat(), &POROSITY_STEMS).then_some(0);
        spelt_out
            .or_else(|| position(name, &POROSITY_MNEMONICS))
            .or_else(|| name.iter().any(is_short_form).then_some(40))
            .or_else(|| has_stem(&self.description.to_lowercase(), &POROSITY_STEMS).then_some(200))
    }

    /// One of permeability or of hydraulic conductivity.
    pub fn permeability_unit(&self) -> Stated {
        // Scripts tidy both `mD` and `m/d` to `m_d`.
        let name = self.name.to_lowercase();
        match name.strip_suffix("_m_d") {
            Some(_) if self.names_conductivity() => label::unit("", "m/d", &[SPEED]),
            Some("k") => Stated::Unknown("m_d".into()),
            _ => label::unit(&self.name, &self.unit, &[AREA, SPEED]),
        }
    }

    pub fn names_conductivity(&self) -> bool {
        let name = self.name.to_lowercase();
        has_stem(&words(&name).concat(), &CONDUCTIVITY_STEMS)
            || has_stem(&self.description.to_lowercase(), &["hydraulic cond"])
    }

    fn permeability_rank(&self, name: &[String]) -> Option<usize> {
        // In "ln(k)" the name stands in the brackets.
        let is_logarithm = |word: &String| Self::split_logarithm(word).1.is_empty();
        let name = if name.iter().all(is_logarithm) { &words(&self.name) } else { name };
        let name: &Vec<String> = &name.iter().map(|word| Self::split_logarithm(word).1.to_owned()).collect();
        let is_spelt_out = has_stem(&name.concat(), &PERMEABILITY_STEMS)
            || name.iter().any(|word| word.starts_with("perm"))
            || self.names_conductivity();
        let has_unit = || matches!(self.permeability_unit(), Stated::Unit(_) | Stated::Scaled(..));
        // K is potassium too, so a mnemonic counts only with a unit of permeability.
        let mnemonic = position(name, &PERMEABILITY_MNEMONICS).filter(|_| is_spelt_out || has_unit());
        let is_other = name.iter().any(|word| word.starts_with("permi") || word == "relative");
        let is_upward = name.iter().any(|word| word.starts_with("vert"));
        let spelt_out = is_spelt_out.then_some(if is_upward { 0 } else { 6 });
        let described = (has_stem(&self.description.to_lowercase(), &PERMEABILITY_STEMS) && has_unit()).then_some(200);
        [mnemonic, spelt_out, described].into_iter().flatten().min().filter(|_| !is_other)
    }

    fn depth_rank(&self, name: &[String]) -> Option<usize> {
        let has = |options: &[&str]| position(name, options).is_some();
        let rank = match position(name, &DEPTH_MNEMONICS) {
            _ if has(&["water"]) => return None,
            _ if name.iter().any(|word| DEPTH_STEMS.contains(&word.as_str())) => 0,
            // In "Kh mD" it is millidarcies.
            Some(rank) if position(&name[..1], &DEPTH_MNEMONICS).is_some() || !has(&["md", "z"]) => rank,
            _ if has_stem(&name.concat(), &DEPTH_STEMS) => 20,
            _ if self.points_up() || name == ["top"] || name == ["from"] => 300,
            _ => return None,
        };
        // Ocean drilling has many scales, of which the uncompressed depth below the sea floor is the standard.
        let is_standard = words(&self.name).concat().contains("csfa");
        let is_lower_end = has(&["bottom", "bot", "base", "max", "to"]);
        // The top of the core that a sample came from is not the sample's depth.
        let is_of_container =
            has(&["top"]) && has(&["core", "section", "run", "barrel", "box"]) && !has(&["sample", "plug"]);
        Some(
            rank + usize::from(!is_standard)
                + if is_lower_end { 100 } else { 0 }
                + if is_of_container { 60 } else { 0 },
        )
    }
}

fn has_stem(text: &str, stems: &[&str]) -> bool {
    stems.iter().any(|stem| text.contains(stem))
}

/// The place, counted from 1, of the first of `options` that is among the words.
fn position(name: &[String], options: &[&str]) -> Option<usize> {
    options.iter().position(|option| name.iter().any(|word| word == option)).map(|index| index + 1)
}
