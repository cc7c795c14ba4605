//! Units, and the compaction scales that some of them count in.

mod quantity;
mod shown;
mod typed;

use super::Rock;
use crate::input::number;
pub use quantity::Quantity;
pub use shown::{LentUnits, Units};
pub use typed::UnitContext;

/// In m².
pub const MILLIDARCY: f64 = 9.869_233e-16;
const SECOND: f64 = 1e-6 / (365.25 * 86_400.0);

/// A stored value is `zero` plus `size` times the one that is shown.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Unit {
    pub name: &'static str,
    pub size: f64,
    pub zero: f64,
}

impl Default for Unit {
    fn default() -> Self {
        Self::new("", 1.0)
    }
}

impl Unit {
    pub const fn new(name: &'static str, size: f64) -> Self {
        Self { name, size, zero: 0.0 }
    }

    pub fn shown(&self, stored: f64) -> f64 {
        // Next to the zero of a depth axis, the difference is rounding.
        let distance = stored - self.zero;
        if distance.abs() < 1e-13 * self.zero.abs() { 0.0 } else { distance / self.size }
    }

    pub fn stored(&self, shown: f64) -> f64 {
        let stored = self.zero + shown * self.size;
        match (self.size, self.zero) {
            (1.0, 0.0) => shown,
            (_, 0.0) => number::round(stored, 15),
            _ if stored.abs() < 1e-13 * self.zero.abs() => 0.0,
            _ => number::round(stored, 12),
        }
    }

    /// A stored value with this unit's name.
    pub fn text(&self, stored: f64, digits: usize) -> String {
        number::with_unit(&number::short(self.shown(stored), digits), self.name)
    }

    /// A title with this unit's name.
    pub fn label(&self, title: &str) -> String {
        if self.name.is_empty() { title.to_owned() } else { format!("{title} ({})", self.name) }
    }
}

/// The first layer's compaction length, the time in which its fluid crosses that, and the buoyancy over it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Scales {
    pub length_km: f64,
    pub time_myr: f64,
    pub pressure_mpa: f64,
}

impl Scales {
    /// There are none without buoyancy.
    pub fn of(rock: Rock, porosity: f64) -> Option<Self> {
        let (length_km, buoyancy) = (rock.compaction_length(porosity, 0.0), rock.buoyancy().abs());
        let time_myr = length_km * porosity / (rock.mobility(porosity) * buoyancy) * SECOND;
        let scales = Self { length_km, time_myr, pressure_mpa: buoyancy * length_km };
        [length_km, time_myr, scales.pressure_mpa].iter().all(|&x| x.is_normal() && x > 0.0).then_some(scales)
    }
}
