//! Published partition coefficients and compositions of 25 trace elements. `docs/elements.md` cites the papers in full.

use serde::{Deserialize, Serialize};

use crate::scenario::Choice;

/// The symbol, D in each [`Mineralogy`], and ppm in each [`Reservoir`]. They run from incompatible to compatible.
const ELEMENTS: [(&str, [f64; 4], [f64; 5]); 25] = [
    ("Rb", [1e-5, 0.0003, 0.0004, 0.0003], [0.605, 2.32, 0.05, 0.56, 11.0]),
    ("Ba", [0.00012, 5e-6, 0.0004, 0.000235], [6.85, 2.42, 0.563, 6.3, 259.0]),
    ("Th", [0.001, 5e-5, 0.0059, 0.00745], [0.0849, 0.03, 0.0079, 0.12, 1.2]),
    ("U", [0.0011, 0.00038, 0.0094, 0.0187], [0.0229, 0.0081, 0.0032, 0.047, 0.2]),
    ("Nb", [0.0034, 0.0005, 0.015, 0.015], [0.595, 0.283, 0.1485, 2.33, 5.0]),
    ("Ta", [0.0034, 0.0005, 0.015, 0.015], [0.043, 0.015, 0.0096, 0.132, 0.6]),
    ("La", [0.01, 0.0005, 0.049, 0.025], [0.6832, 0.2414, 0.192, 2.5, 8.0]),
    ("Ce", [0.022, 0.0005, 0.08, 0.0425], [1.7529, 0.6194, 0.55, 7.5, 20.0]),
    ("Pb", [0.014, 0.003, 0.012, 0.0085], [0.185, 2.62, 0.018, 0.3, 4.0]),
    ("Pr", [0.027, 0.0008, 0.126, 0.07], [0.2657, 0.0939, 0.107, 1.32, 2.4]),
    ("Nd", [0.031, 0.00042, 0.178, 0.115], [1.341, 0.4737, 0.581, 7.3, 11.0]),
    ("Sr", [0.025, 4e-5, 0.091, 0.04585], [22.0, 7.79, 7.664, 90.0, 348.0]),
    ("Zr", [0.033, 0.0033, 0.119, 0.1945], [10.3, 3.63, 5.082, 74.0, 68.0]),
    ("Hf", [0.035, 0.0022, 0.284, 0.342], [0.3014, 0.1065, 0.157, 2.05, 1.9]),
    ("Sm", [0.045, 0.0011, 0.293, 0.2715], [0.4347, 0.1536, 0.239, 2.63, 2.8]),
    ("Eu", [0.05, 0.0016, 0.335, 0.4155], [0.1665, 0.05883, 0.096, 1.02, 1.1]),
    ("Ti", [0.058, 0.015, 0.35, 0.475], [1265.0, 447.0, 716.3, 7600.0, 4900.0]),
    ("Gd", [0.056, 0.0011, 0.35, 0.599], [0.5855, 0.2069, 0.358, 3.68, 3.1]),
    ("Tb", [0.068, 0.0015, 0.403, 0.94], [0.1075, 0.03797, 0.07, 0.67, 0.48]),
    ("Dy", [0.079, 0.0027, 0.4, 1.3], [0.7239, 0.2558, 0.505, 4.55, 3.1]),
    ("Ho", [0.084, 0.0016, 0.427, 1.871], [0.1597, 0.05644, 0.115, 1.01, 0.68]),
    ("Y", [0.088, 0.0099, 0.426, 1.763], [4.13, 1.46, 3.328, 28.0, 16.0]),
    ("Er", [0.097, 0.013, 0.42, 2.41], [0.4684, 0.1655, 0.348, 2.97, 1.9]),
    ("Yb", [0.115, 0.02, 0.4, 3.5], [0.4774, 0.1687, 0.365, 3.05, 1.5]),
    ("Lu", [0.12, 0.02, 0.376, 3.738], [0.07083, 0.02503, 0.058, 0.455, 0.25]),
];

/// A rock whose partition coefficients, by mass and against basaltic melt, are known.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Mineralogy {
    Peridotite,
    Dunite,
    Clinopyroxenite,
    Eclogite,
}

/// What a spider diagram's concentrations are divided by.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Reservoir {
    /// After Palme and O'Neill (2014).
    #[default]
    PrimitiveMantle,
    /// CI chondrite, after Palme and O'Neill (2014).
    Chondrite,
    /// After Workman and Hart (2005).
    DepletedMantle,
    /// Normal mid-ocean ridge basalt, after Sun and McDonough (1989).
    Morb,
    /// After Rudnick and Gao (2003).
    LowerCrust,
    /// What each place had at the start.
    Start,
}

pub fn symbols() -> [&'static str; ELEMENTS.len()] {
    ELEMENTS.map(|(symbol, ..)| symbol)
}

/// An element's place in the order of a spider diagram.
pub fn rank(symbol: &str) -> Option<usize> {
    ELEMENTS.iter().position(|(own, ..)| own.eq_ignore_ascii_case(symbol))
}

impl Mineralogy {
    pub fn partition(self, symbol: &str) -> Option<f64> {
        Some(ELEMENTS[rank(symbol)?].1[self as usize])
    }

    pub fn citation(self) -> &'static str {
        match self {
            Self::Peridotite => "Workman and Hart (2005)",
            Self::Dunite => "Olivine, after Gibson and Geist (2010)",
            Self::Clinopyroxenite => "Clinopyroxene, after Gibson and Geist (2010)",
            Self::Eclogite => "Half clinopyroxene and half garnet, after Gibson and Geist (2010)",
        }
    }
}

impl Choice for Mineralogy {
    const WORDS: &'static [(&'static str, Self)] = &[
        ("peridotite", Self::Peridotite),
        ("dunite", Self::Dunite),
        ("clinopyroxenite", Self::Clinopyroxenite),
        ("eclogite", Self::Eclogite),
    ];
}

impl Reservoir {
    pub(crate) fn ppm(self, symbol: &str) -> Option<f64> {
        ELEMENTS[rank(symbol)?].2.get(self as usize).copied()
    }

    pub(crate) fn citation(self) -> &'static str {
        match self {
            Self::PrimitiveMantle | Self::Chondrite => "Palme and O'Neill (2014)",
            Self::DepletedMantle => "Workman and Hart (2005)",
            Self::Morb => "Sun and McDonough (1989)",
            Self::LowerCrust => "Rudnick and Gao (2003)",
            Self::Start => "",
        }
    }
}

/// Its words are those of the reservoirs that have a composition.
impl Choice for Reservoir {
    const WORDS: &'static [(&'static str, Self)] = &[
        ("depleted-mantle", Self::DepletedMantle),
        ("primitive-mantle", Self::PrimitiveMantle),
        ("chondrite", Self::Chondrite),
        ("morb", Self::Morb),
        ("lower-crust", Self::LowerCrust),
    ];

    fn label(self) -> &'static str {
        match self {
            Self::PrimitiveMantle => "primitive mantle",
            Self::Chondrite => "chondrite",
            Self::DepletedMantle => "depleted mantle",
            Self::Morb => "N-MORB",
            Self::LowerCrust => "lower crust",
            Self::Start => "the start",
        }
    }
}
