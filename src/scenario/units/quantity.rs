//! The kinds of value that have a unit.

use super::Unit;
use crate::scenario::{Choice, ConcentrationUnit};

/// Each kind is stored in one unit, which the keys of that kind end in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quantity {
    Pure,
    Length,
    Time,
    Pressure,
    Modulus,
    Viscosity,
    Mobility,
    Density,
    Acceleration,
    Speed,
    Rate,
    MassRate,
    VolumeRate,
    Angle,
    /// A share of the mass, which is stored in its tracer's unit.
    MassFraction(ConcentrationUnit),
}

/// The ending of the keys, and the name of the stored unit.
const ENDINGS: [(&str, &str, Quantity); 13] = [
    ("_m2_per_pa_s", "m²/Pa s", Quantity::Mobility),
    ("_pa_s", "Pa s", Quantity::Viscosity),
    ("_kg_m3", "kg/m³", Quantity::Density),
    ("_m_s2", "m/s²", Quantity::Acceleration),
    ("_m_per_yr", "m/yr", Quantity::Speed),
    ("_mt_per_yr", "Mt/yr", Quantity::MassRate),
    ("_m3_per_day", "m³/d", Quantity::VolumeRate),
    ("_per_myr", "/Myr", Quantity::Rate),
    ("_mpa", "MPa", Quantity::Pressure),
    ("_myr", "Myr", Quantity::Time),
    ("_km", "km", Quantity::Length),
    ("_pa", "Pa", Quantity::Modulus),
    ("_degrees", "°", Quantity::Angle),
];

impl Quantity {
    /// Of a key such as `anomaly.1.center_km.2`, or `load.pressure_mpa.3.1` for a time of a history.
    pub fn of_key(key: &str) -> Self {
        let name = key.trim_end_matches(|c: char| c.is_ascii_digit() || c == '.');
        let ends_in = |ending: &str| key.ends_with(ending) || name.ends_with(ending);
        let names_tracer = key.contains("concentration.") || key.contains("partition.") || key.starts_with("inflow.");
        let found = ENDINGS.iter().find(|(ending, ..)| ends_in(ending) && !names_tracer);
        let quantity = found.map_or(Self::Pure, |&(.., quantity)| quantity);
        let is_first_of_pair = key[name.len()..].matches('.').count() == 2 && key.ends_with(".1");
        if is_first_of_pair && !matches!(quantity, Self::Length | Self::Pure) { Self::Time } else { quantity }
    }

    pub fn of_concentration(unit: ConcentrationUnit) -> Self {
        if unit == ConcentrationUnit::Relative { Self::Pure } else { Self::MassFraction(unit) }
    }

    pub fn stored_unit(self) -> Unit {
        if let Self::MassFraction(unit) = self {
            return Unit::new(unit.label(), 1.0);
        }
        Unit::new(ENDINGS.iter().find(|(.., quantity)| *quantity == self).map_or("", |(_, name, _)| name), 1.0)
    }

    /// The units that a field can show.
    pub(super) fn unit_names(self) -> &'static [&'static str] {
        match self {
            Self::Pure => &["%", "‰", "ppm"],
            Self::Length => &["km", "m", "cm", "mm", "ft", "lc"],
            Self::Time => &["Gyr", "Myr", "kyr", "years", "days", "hours", "min", "s", "tc"],
            Self::Pressure | Self::Modulus => &["GPa", "kbar", "MPa", "bar", "psi", "kPa", "Pa", "pc"],
            Self::Viscosity => &["Pa s", "cP"],
            Self::Mobility => &["m²", "m²/Pa s", "D", "mD", "µD", "nD", "m/s", "cm/s", "m/day", "ft/day"],
            Self::Density => &["kg/m³", "g/cm³"],
            Self::Acceleration => &["m/s²"],
            Self::Speed => &["m/s", "m/day", "m/yr", "cm/yr", "mm/yr", "m/Myr", "lc/tc"],
            Self::Rate => &["/s", "/day", "/yr", "/kyr", "/Myr", "/tc"],
            Self::MassRate | Self::VolumeRate => {
                &["Mt/yr", "kt/yr", "t/yr", "t/d", "kg/s", "m³/yr", "m³/d", "m³/h", "m³/s", "L/s", "L/min", "bbl/d"]
            }
            Self::Angle => &["°"],
            Self::MassFraction(_) => &["ppm", "ppb", "wt %"],
        }
    }

    pub fn examples(self) -> &'static str {
        match self {
            Self::Pure => "0.25, 1e-3 or 25 %",
            Self::Length => "600 m, 2 km or 5 lc (compaction lengths)",
            Self::Time => "100 yr, 20 kyr, 1.5 Myr or 3 tc (compaction times)",
            Self::Pressure => "0.1 MPa, 50 kPa or 2 bar",
            Self::Modulus => "3 GPa or inf",
            Self::Viscosity => "1e19 Pa s, inf (elastic rock) or 0.5 cP (a fluid)",
            Self::Mobility => "0.001 mD, 1e-18 m2, 1e-15 m2/Pa s or 1e-11 m/s (a hydraulic conductivity)",
            Self::Density => "2600 kg/m3 or 2.6 g/cm3",
            Self::Acceleration => "9.81 m/s2",
            Self::Speed => "1 mm/yr or 1e-12 m/s",
            Self::Rate => "0.1 /kyr or 1e-14 /s; a total such as 1 Mt/yr is another kind of rate, `rate_mt_per_yr`",
            Self::MassRate | Self::VolumeRate => "1 Mt/yr, 500 m3/d or 20 L/s",
            Self::Angle => "60 deg",
            Self::MassFraction(_) => "1.5 ppm, 20 ppb or 0.3 wt%",
        }
    }
}
