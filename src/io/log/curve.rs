//! One column of a log, and what its name says that it holds.

use super::units::{self, Share, words};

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
const DEPTH_STEMS: [&str; 12] =
    ["depth", "tiefe", "teufe", "profond", "profund", "diepte", "dybde", "dyp", "djup", "głębok", "глубин", "深度"];
/// Upward ones first, as the flow in a column is.
const PERMEABILITY_MNEMONICS: [&str; 18] = [
    "kv", "ckv", "permv", "permz", "kz", "perm", "cperm", "k", "kh", "ckh", "ckhl", "kair", "klogh", "kint", "ktim",
    "ksdr", "permx", "кпр",
];
const PERMEABILITY_STEMS: [&str; 5] = ["permeab", "perméab", "durchlässig", "проницаем", "渗透率"];
const UPWARD_STEMS: [&str; 3] = ["elev", "height", "altitude"];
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
        let mut open = 0_usize;
        let outside = |&c: &char| {
            let was_open = open > 0;
            open = (open + usize::from("([{（".contains(c))).saturating_sub(usize::from(")]}）".contains(c)));
            !was_open && open == 0
        };
        self.name.chars().filter(outside).collect()
    }

    /// The places where a unit may stand, the most telling first.
    fn unit_texts(&self) -> impl Iterator<Item = &str> {
        let bracketed = self.name.rsplit(['(', '[']).filter_map(|part| Some(part.split_once([')', ']'])?.0));
        [self.unit.as_str()].into_iter().chain(bracketed).chain([self.name.as_str()])
    }

    pub fn metres(&self) -> Option<f64> {
        let joined = || words(&self.name).concat().strip_prefix("depth").and_then(units::metres);
        self.unit_texts().find_map(units::metres).or_else(joined)
    }

    pub fn share(&self) -> Option<Share> {
        self.unit_texts().find_map(units::share)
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
        name.retain(|word| *word == first || (units::metres(word).is_none() && units::share(word).is_none()));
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

    /// In m².
    pub fn permeability_unit(&self) -> Option<f64> {
        self.unit_texts().find_map(units::square_metres)
    }

    fn permeability_rank(&self, name: &[String]) -> Option<usize> {
        let is_spelt_out =
            has_stem(&name.concat(), &PERMEABILITY_STEMS) || name.iter().any(|word| word.starts_with("perm"));
        // K is potassium too, so a mnemonic counts only with a unit of permeability.
        let mnemonic =
            position(name, &PERMEABILITY_MNEMONICS).filter(|_| is_spelt_out || self.permeability_unit().is_some());
        let is_other = name.iter().any(|word| word.starts_with("permi") || word == "relative");
        let is_upward = name.iter().any(|word| word.starts_with("vert"));
        let spelt_out = is_spelt_out.then_some(if is_upward { 0 } else { 6 });
        let described = (has_stem(&self.description.to_lowercase(), &PERMEABILITY_STEMS)
            && self.permeability_unit().is_some())
        .then_some(200);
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
