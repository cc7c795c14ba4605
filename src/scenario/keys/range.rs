//! The values that a key may take.

use crate::input::number::{exact, short};
use crate::scenario::Domain;
use crate::scenario::units::Unit;

const LEAST_POROSITY: f64 = 1e-12;
pub const FARTHEST_KM: f64 = 1e6;
pub const COORDINATE: Range = Range::Between(-FARTHEST_KM, FARTHEST_KM);
/// How often a value may grow by the factor e over the domain's height.
const MOST_EFOLDS: f64 = 50.0;

#[derive(Clone, Copy, Debug)]
pub enum Range {
    Any,
    Between(f64, f64),
    Porosity,
    /// Up to `high`, which may be infinite, or else infinite. That stands for `infinite`.
    OrInfinite {
        low: f64,
        high: f64,
        infinite: &'static str,
    },
    /// The height over which something grows or falls by the factor e.
    Efold,
    /// A time after a source's start.
    After(f64),
    /// `ends` takes the domain and the axis along which the value lies, and `words` says the same.
    OfDomain {
        words: &'static str,
        ends: fn(Domain, usize) -> [f64; 2],
    },
    /// It depends on other keys, and a rule in `validate` checks it.
    ByRule(&'static str),
}

impl Range {
    /// What to give in place of a value that is out of range, counted in `unit`.
    pub fn remedy(self, value: f64, unit: Unit, domain: Domain, axis: usize) -> Option<String> {
        let bare = |value: f64| short(unit.shown(value), 6);
        let remedy = match self {
            Self::Any | Self::ByRule(_) => return None,
            Self::OfDomain { ends, .. } => {
                let [low, high] = ends(domain, axis);
                return Self::Between(low, high).remedy(value, unit, domain, axis);
            }
            Self::Between(low, high) if (low..=high).contains(&value) => return None,
            // Depths count the other way.
            Self::Between(low, high) if unit.size < 0.0 => {
                format!("a number from {} to {}", bare(high), unit.text(low, 6))
            }
            Self::Between(low, high) => format!("a number from {} to {}", bare(low), unit.text(high, 6)),
            Self::Porosity if (LEAST_POROSITY..1.0).contains(&value) => return None,
            Self::Porosity if unit.size != 1.0 => format!("a number above 0 and below {}", unit.text(1.0, 6)),
            Self::Porosity => format!("a fraction above 0 and below 1{}", porosity_hint(value)),
            Self::OrInfinite { low, high, .. } if (low..=high).contains(&value) || value == f64::INFINITY => {
                return None;
            }
            Self::OrInfinite { low, high: f64::INFINITY, infinite } => {
                format!("at least {}, or inf for {infinite}", unit.text(low, 6))
            }
            Self::OrInfinite { low, high, infinite } => {
                format!("{} to {}, or inf for {infinite}", bare(low), unit.text(high, 6))
            }
            Self::Efold if value.abs() >= domain.height_km / MOST_EFOLDS => return None,
            Self::Efold => format!("at least {} of either sign, or inf", unit.text(domain.height_km / MOST_EFOLDS, 6)),
            Self::After(start) if value > start => return None,
            Self::After(_) => self.words(),
        };
        Some(remedy)
    }

    pub fn words(self) -> String {
        match self {
            Self::Any => String::new(),
            Self::Between(low, high) => format!("{} to {}", exact(low), exact(high)),
            Self::Porosity => "above 0, below 1".into(),
            Self::OrInfinite { low, high: f64::INFINITY, .. } => format!("at least {}, or inf", exact(low)),
            Self::OrInfinite { low, high, .. } => format!("{} to {}, or inf", exact(low), exact(high)),
            Self::Efold => format!("at least height / {MOST_EFOLDS}, of either sign"),
            Self::After(_) => "a time after the source starts, or inf".into(),
            Self::OfDomain { words, .. } | Self::ByRule(words) => words.into(),
        }
    }
}

fn porosity_hint(value: f64) -> String {
    if (1.0..100.0).contains(&value) {
        format!(" (for {value} %, write {})", short(value / 100.0, 12))
    } else if value > 0.0 && value < LEAST_POROSITY {
        format!(", at least {LEAST_POROSITY:e}")
    } else {
        String::new()
    }
}
