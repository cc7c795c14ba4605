//! A trace element, and how its numbers are meant.

use super::Choice;

#[derive(Clone, Debug, PartialEq)]
pub struct Tracer {
    pub name: String,
    /// That of rock which gives none of its own.
    pub partition: f64,
    pub partition_by: PartitionBasis,
    pub unit: ConcentrationUnit,
    /// The same for the concentration at the start.
    pub concentration: Option<f64>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum PartitionBasis {
    /// The paper's K_D.
    #[default]
    Volume,
    /// The D of geochemists' tables: K_D = D ρ_solid / ρ_fluid.
    Mass,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum ConcentrationUnit {
    /// Mass in a volume, over the paper's C₀ of 1 kg/m³.
    #[default]
    Relative,
    Ppm,
    Ppb,
    WeightPercent,
}

impl Tracer {
    pub const USUAL_PARTITION: f64 = 1e-3;

    /// One that counts as geochemists do.
    pub fn element(name: &str) -> Self {
        Self { name: name.into(), partition_by: PartitionBasis::Mass, unit: ConcentrationUnit::Ppm, ..Self::default() }
    }

    pub fn has_unit(&self) -> bool {
        self.unit != ConcentrationUnit::Relative
    }

    /// That of rock which gives none of its own.
    pub fn usual_concentration(&self) -> f64 {
        self.concentration.unwrap_or(if self.has_unit() { 0.0 } else { 1.0 })
    }
}

impl Default for Tracer {
    fn default() -> Self {
        Self {
            name: "incompatible".into(),
            partition: Self::USUAL_PARTITION,
            partition_by: PartitionBasis::default(),
            unit: ConcentrationUnit::default(),
            concentration: None,
        }
    }
}

impl ConcentrationUnit {
    /// The mass fraction in one of it.
    pub fn mass_fraction(self) -> Option<f64> {
        match self {
            Self::Relative => None,
            Self::Ppm => Some(1e-6),
            Self::Ppb => Some(1e-9),
            Self::WeightPercent => Some(1e-2),
        }
    }

    /// How many of another make one of this. A relative number has no unit to convert.
    pub fn in_terms_of(self, other: Self) -> f64 {
        self.mass_fraction().zip(other.mass_fraction()).map_or(1.0, |(own, other)| own / other)
    }

    /// At the end of a column's name.
    pub fn suffix(self) -> &'static str {
        match self {
            Self::Relative => "",
            Self::Ppm => "_ppm",
            Self::Ppb => "_ppb",
            Self::WeightPercent => "_wt_percent",
        }
    }
}

impl Choice for ConcentrationUnit {
    const WORDS: &'static [(&'static str, Self)] =
        &[("relative", Self::Relative), ("ppm", Self::Ppm), ("ppb", Self::Ppb), ("wt%", Self::WeightPercent)];

    fn label(self) -> &'static str {
        match self {
            Self::Relative => "C/C₀",
            Self::WeightPercent => "wt %",
            _ => self.word(),
        }
    }
}

impl Choice for PartitionBasis {
    const WORDS: &'static [(&'static str, Self)] = &[("volume", Self::Volume), ("mass", Self::Mass)];
}
