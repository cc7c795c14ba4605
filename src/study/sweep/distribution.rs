//! The distributions that a sample draws its values from.

use serde::{Deserialize, Serialize};
use statrs::distribution::{ContinuousCDF, Normal, Triangular};

use super::values::{self, Span};
use crate::input::number;

const DIGITS: usize = 6;
const FORMS: &str = "write lo:hi, lo:hi:log, normal(mean, deviation), lognormal(median, factor), \
                     triangular(lo, mode, hi) or a list";

/// Its numbers count in the unit that they were typed with.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Distribution {
    Uniform(Span),
    Normal {
        mean: f64,
        deviation: f64,
        unit: String,
    },
    /// Two thirds of the values lie within `factor` of the median.
    Lognormal {
        median: f64,
        factor: f64,
        unit: String,
    },
    Triangular {
        low: f64,
        mode: f64,
        high: f64,
        unit: String,
    },
    /// All are equally likely.
    OneOf(Vec<String>),
    /// Whole numbers, for the pattern of random rock.
    Seeds,
}

impl Distribution {
    /// The error says what to write instead.
    pub fn parse(text: &str) -> Result<Self, String> {
        let text = text.trim();
        let Some((name, rest)) = text.split_once('(').filter(|_| !text.starts_with(['"', '[', '{'])) else {
            return match text.split(':').collect::<Vec<_>>()[..] {
                [_, _] | [_, _, _] if values::is_range(text) => Span::parse(text).map(Self::Uniform),
                _ => values::parse(text).map(Self::OneOf),
            };
        };
        let inner = rest.strip_suffix(')').ok_or(FORMS)?;
        let items: Vec<&str> = inner.split(if inner.contains(';') { ';' } else { ',' }).collect();
        match (name.trim().to_lowercase().replace('-', "").as_str(), &items[..]) {
            ("uniform", [low, high]) => Span::parse(&format!("{low}:{high}")).map(Self::Uniform),
            ("loguniform", [low, high]) => Span::parse(&format!("{low}:{high}:log")).map(Self::Uniform),
            ("normal", &[mean, deviation]) => match values::in_one_unit([mean, deviation])? {
                ([mean, deviation], unit) if deviation > 0.0 => Ok(Self::Normal { mean, deviation, unit }),
                _ => Err("give a standard deviation above 0".into()),
            },
            ("lognormal", &[median, factor]) => match (values::in_one_unit([median])?, number::parse(factor)) {
                (([median], unit), Some(factor)) if median > 0.0 && factor > 1.0 && factor.is_finite() => {
                    Ok(Self::Lognormal { median, factor, unit })
                }
                _ => Err("give a median above 0, and a factor above 1 without a unit".into()),
            },
            ("triangular", &[low, mode, high]) => match values::in_one_unit([low, mode, high])? {
                ([low, mode, high], unit) if low < high && (low..=high).contains(&mode) => {
                    Ok(Self::Triangular { low, mode, high, unit })
                }
                _ => Err("give the least, the likeliest and the greatest value, in this order".into()),
            },
            _ => Err(FORMS.into()),
        }
    }

    /// The value that this share of all values lies below. The share lies strictly between 0 and 1.
    pub fn quantile(&self, share: f64) -> String {
        let deviations = || Normal::standard().inverse_cdf(share);
        match self {
            Self::Uniform(span) => span.text(share),
            Self::Normal { mean, deviation, unit } => {
                let digits = values::digits_for(*mean, *deviation, DIGITS);
                values::with_unit_name(mean + deviation * deviations(), digits, unit)
            }
            Self::Lognormal { median, factor, unit } => {
                values::with_unit_name(median * factor.powf(deviations()), DIGITS, unit)
            }
            Self::Triangular { low, mode, high, unit } => {
                let value = Triangular::new(*low, *high, *mode).map_or(*mode, |own| own.inverse_cdf(share));
                values::with_unit_name(value, values::digits_for(*high, high - low, DIGITS), unit)
            }
            Self::OneOf(values) => values[(share * values.len() as f64) as usize].clone(),
            Self::Seeds => format!("{:.0}", share * 1e9),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_form_has_its_quantiles() {
        // One standard deviation above the mean.
        let one_deviation = 0.841_344_746_068_543;
        for (text, share, value) in [
            ("100 m:500 m", 0.25, "200 m"),
            ("1e18:1e20:log", 0.5, "1e19"),
            ("log-uniform(1, 100)", 0.5, "10"),
            ("normal(10 %, 2 %)", one_deviation, "12 %"),
            ("Normal(0,1; 0,02)", one_deviation, "0.12"),
            ("lognormal(0.001 mD, 10)", one_deviation, "0.01 mD"),
            ("triangular(0, 1, 4)", 0.25, "1"),
            ("triangular(0, 1, 4)", 11.0 / 12.0, "3"),
            ("on, off", 0.75, "off"),
            ("7", 0.999, "7"),
        ] {
            assert_eq!(Distribution::parse(text).unwrap().quantile(share), value, "{text}");
        }
    }

    #[test]
    fn malformed_distributions_are_refused() {
        for text in [
            "",
            "1:1",
            "0:1:log",
            "1:2:5",
            "normal(1)",
            "normal(1, 0)",
            "normal(1 m, 2 km)",
            "normal(1, 2",
            "lognormal(1, 0.5)",
            "triangular(1, 5, 3)",
            "gamma(1, 2)",
        ] {
            assert!(Distribution::parse(text).is_err(), "{text}");
        }
    }
}
