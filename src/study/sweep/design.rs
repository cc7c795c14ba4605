//! Which cases a sweep has.

use serde::{Deserialize, Serialize};

use super::MAX_CASES;
use super::distribution::Distribution;
use super::values::Span;
use crate::error::{Error, Result};

/// A search starts with so many evenly spread cases.
pub const SCAN: usize = 7;
/// A ranking starts with the scenario as given, and the same solved more finely.
pub const AS_GIVEN: usize = 0;
pub const REFINED: usize = 1;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Design {
    /// Each key with its values. The last varies fastest.
    Axes(Vec<(String, Vec<String>)>),
    Ranking(Vec<Lever>),
    Sample {
        inputs: Vec<(String, Distribution)>,
        count: usize,
        seed: u32,
    },
    Search(Search),
}

/// A key with a lower and a higher value, where the scenario allows them.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Lever {
    pub key: String,
    pub values: [Option<String>; 2],
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Search {
    pub key: String,
    pub span: Span,
    pub measure: String,
    /// In the unit of the measure's column.
    pub target: f64,
}

impl Design {
    pub fn keys(&self) -> Vec<&str> {
        match self {
            Self::Axes(axes) => axes.iter().map(|(key, _)| key.as_str()).collect(),
            Self::Ranking(levers) => levers.iter().map(|lever| lever.key.as_str()).collect(),
            Self::Sample { inputs, .. } => inputs.iter().map(|(key, _)| key.as_str()).collect(),
            Self::Search(search) => vec![&search.key],
        }
    }

    /// The cases that are known from the start.
    pub fn planned_count(&self) -> usize {
        match self {
            Self::Axes(axes) => axes.iter().map(|(_, values)| values.len()).fold(1, usize::saturating_mul),
            Self::Ranking(levers) => REFINED + 1 + levers.iter().flat_map(|lever| &lever.values).flatten().count(),
            Self::Sample { count, .. } => *count,
            Self::Search(_) => SCAN,
        }
    }

    pub fn check(&self) -> Result<()> {
        let most_inputs = sobol_burley::NUM_DIMENSIONS as usize;
        let fault = match self {
            Self::Sample { inputs, .. } if inputs.is_empty() => {
                "nothing is varied; name a key and its range, such as rock.bulk_viscosity_pa_s=1e18:1e20:log".into()
            }
            Self::Sample { count, .. } if !(1..=MAX_CASES).contains(count) => {
                format!("a sample of {count} cases is asked for; give 1 to {MAX_CASES}")
            }
            Self::Sample { inputs, .. } if inputs.len() > most_inputs => format!("vary at most {most_inputs} values"),
            Self::Sample { inputs, .. } if inputs.iter().any(|(_, own)| *own == Distribution::OneOf(Vec::new())) => {
                "a list has no values".into()
            }
            _ if self.keys().is_empty() || self.planned_count() == 0 => {
                "nothing is varied; name a key and its values, such as rock.viscosity_exponent=1,2".into()
            }
            _ if self.planned_count() > MAX_CASES => {
                format!("the sweep has more than {MAX_CASES} cases; vary fewer values, or split it")
            }
            _ => return Ok(()),
        };
        Err(Error::Input(fault))
    }

    pub fn is_refined(&self, case: usize) -> bool {
        matches!(self, Self::Ranking(_)) && case == REFINED
    }

    /// The value of each key in each planned case.
    pub fn rows(&self) -> Vec<Vec<String>> {
        let cases = 0..self.planned_count();
        match self {
            Self::Axes(axes) => cases.map(|case| combination(axes, case)).collect(),
            Self::Ranking(levers) => {
                let mut rows = vec![vec![String::new(); levers.len()]; cases.len()];
                for (column, (lever, cases)) in levers.iter().zip(cases_of(levers)).enumerate() {
                    for (value, case) in lever.values.iter().flatten().zip(cases.into_iter().flatten()) {
                        rows[case][column].clone_from(value);
                    }
                }
                rows
            }
            Self::Sample { inputs, seed, .. } => {
                let drawn = |case: usize, (dimension, (_, distribution)): (usize, &(String, Distribution))| {
                    // The sequence has 23 bits. The middle of each step lies strictly between 0 and 1.
                    let share = f64::from(sobol_burley::sample(case as u32, dimension as u32, *seed));
                    distribution.quantile(share + 0.5_f64.powi(24))
                };
                cases.map(|case| inputs.iter().enumerate().map(|input| drawn(case, input)).collect()).collect()
            }
            Self::Search(search) => cases.map(|case| vec![search.span.text(case as f64 / (SCAN - 1) as f64)]).collect(),
        }
    }
}

fn combination(axes: &[(String, Vec<String>)], case: usize) -> Vec<String> {
    let mut values = Vec::new();
    let mut rest = case;
    for (_, axis) in axes.iter().rev() {
        values.insert(0, axis[rest % axis.len()].clone());
        rest /= axis.len();
    }
    values
}

/// The case of each lever's lower and higher value.
pub fn cases_of(levers: &[Lever]) -> Vec<[Option<usize>; 2]> {
    let mut cases = REFINED + 1..;
    levers.iter().map(|lever| lever.values.each_ref().map(|value| value.as_ref().and_then(|_| cases.next()))).collect()
}
