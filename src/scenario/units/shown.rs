//! The units in which a scenario's values are shown.

use super::{MILLIDARCY, Quantity, Scales, Unit, UnitContext};
use crate::geometry::Point;
use crate::input::number;
use crate::scenario::Scenario;

/// The units that suit one scenario.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Units {
    pub unit_context: UnitContext,
    pub length: Unit,
    /// For x2, which may be shown as a depth.
    pub height: Unit,
    pub time: Unit,
    pub pressure: Unit,
    /// Those of the view, if it is in compaction lengths and times.
    scales: Option<Scales>,
    is_column: bool,
    is_axial: bool,
    lent: Option<LentUnits>,
}

/// The units of another scenario, in which one that stands beside it is shown.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct LentUnits {
    length: Unit,
    time: Unit,
    pressure: Unit,
    scales: Option<Scales>,
    speed: Unit,
    /// Its size depends on the fluid.
    permeability: &'static str,
}

/// The first of `units`, which run from large to small, that makes at least `least` of a value.
fn fitting(units: &[Unit], value: f64, least: f64) -> Unit {
    *units.iter().find(|unit| value.abs() >= least * unit.size || value == 0.0).unwrap_or(&units[units.len() - 1])
}

fn time_unit(myr: f64) -> Unit {
    let (name, per_myr) = number::time_unit(myr);
    Unit::new(name, 1.0 / per_myr)
}

impl Units {
    /// For another scenario, with the units that this one's flux and permeability are shown in.
    pub fn lend(&self, speed: Unit, permeability: Unit) -> LentUnits {
        let Self { length, time, pressure, scales, .. } = *self;
        LentUnits { length, time, pressure, scales, speed, permeability: permeability.name }
    }

    /// The unit in which one value reads best.
    pub fn of(&self, quantity: Quantity, value: f64) -> Unit {
        let per_millidarcy = self.unit_context.fluid_viscosity_pa_s / MILLIDARCY;
        match (quantity, self.scales) {
            (Quantity::Length, _) => self.length,
            (Quantity::Pressure, _) => self.pressure,
            (Quantity::Speed, _) if let Some(lent) = self.lent => lent.speed,
            (Quantity::Mobility, _) if let Some(lent) = self.lent => {
                self.unit_context.unit(lent.permeability, quantity, Unit::default()).unwrap_or(quantity.stored_unit())
            }
            (Quantity::Time, None) if value.is_normal() => time_unit(value),
            (Quantity::Time, _) => self.time,
            (Quantity::Speed, Some(scales)) => Unit::new("lc/tc", 1e-3 * scales.length_km / scales.time_myr),
            (Quantity::Speed, None) => {
                let sizes = [("m/day", 365.25), ("m/yr", 1.0), ("mm/yr", 1e-3), ("m/Myr", 1e-6)];
                fitting(&sizes.map(|(name, size)| Unit::new(name, size)), value, 0.5)
            }
            (Quantity::Rate, Some(scales)) => Unit::new("/tc", 1.0 / scales.time_myr),
            (Quantity::Rate, None) => {
                let sizes = [("/day", 365.25e6), ("/yr", 1e6), ("/kyr", 1e3), ("/Myr", 1.0)];
                fitting(&sizes.map(|(name, size)| Unit::new(name, size)), value, 0.5)
            }
            (Quantity::Modulus, _) => fitting(&[Unit::new("GPa", 1e9), Unit::new("MPa", 1e6)], value, 0.1),
            (Quantity::Mobility, _) if (0.99e-4..1e5).contains(&(value * per_millidarcy)) => {
                Unit::new("mD", 1.0 / per_millidarcy)
            }
            (Quantity::Mobility, _) if per_millidarcy.is_normal() && per_millidarcy > 0.0 => {
                Unit::new("m²", 1.0 / self.unit_context.fluid_viscosity_pa_s)
            }
            _ => quantity.stored_unit(),
        }
    }

    /// A value in the unit that suits it, to three digits.
    pub fn text(&self, quantity: Quantity, value: f64) -> String {
        match (quantity, self.scales) {
            (Quantity::Length, None) => number::length(value),
            (Quantity::Time, None) => number::time(value),
            _ => self.of(quantity, value).text(value, 3),
        }
    }

    /// Whether they are compaction lengths and times.
    pub fn is_scaled(&self) -> bool {
        self.scales.is_some()
    }

    pub fn has_depth(&self) -> bool {
        self.height.size < 0.0
    }

    /// The unit of x1 or of x2.
    pub fn along(&self, axis: usize) -> Unit {
        [self.length, self.height][axis]
    }

    /// What x1 or x2 is called in a sentence.
    pub fn symbol(&self, axis: usize) -> &'static str {
        [if self.is_axial { "r" } else { "x₁" }, if self.has_depth() { "depth" } else { "x₂" }][axis]
    }

    /// What the axis of x1 or of x2 is called.
    pub fn title(&self, axis: usize) -> &'static str {
        [if self.is_axial { "Radius" } else { "x₁" }, if self.has_depth() { "Depth" } else { "Height x₂" }][axis]
    }

    /// One coordinate with its name.
    pub fn coordinate(&self, axis: usize, value: f64, digits: usize) -> String {
        format!("{} = {}", self.symbol(axis), self.along(axis).text(value, digits))
    }

    /// Both coordinates, without their unit.
    pub fn pair(&self, place: Point, digits: usize) -> String {
        let [x1, x2] = [0, 1].map(|axis| number::short(self.along(axis).shown(place[axis]), digits));
        if self.is_column { x2 } else { format!("({x1}, {x2})") }
    }

    /// A place as messages name it, in letters that any terminal has.
    pub fn place(&self, place: Point) -> String {
        let coordinates = (usize::from(self.is_column)..2).map(|axis| self.coordinate(axis, place[axis], 4));
        coordinates.collect::<Vec<_>>().join(", ").replace('₁', "1").replace('₂', "2")
    }
}

impl Scenario {
    /// The units of the window and of pictures.
    pub(crate) fn units(&self) -> Units {
        let own = self.units_in(self.unit_context().scales.filter(|_| self.view.is_scaled()));
        let Some(lent @ LentUnits { length, time, pressure, scales, .. }) = self.view.lent_units else { return own };
        let height = Unit { size: length.size.copysign(own.height.size), zero: own.height.zero, ..length };
        Units { length, height, time, pressure, scales, lent: Some(lent), ..own }
    }

    /// A place for a message. That is stored with the result, so it never counts in compaction lengths.
    pub(crate) fn describe(&self, place: Point) -> String {
        self.units_in(None).place(place)
    }

    fn units_in(&self, scales: Option<Scales>) -> Units {
        let (domain, top) = (self.domain, self.view.top_depth_km);
        let (length, time, pressure) = match scales {
            Some(Scales { length_km, time_myr, pressure_mpa }) => {
                (Unit::new("lc", length_km), Unit::new("tc", time_myr), Unit::new("pc", pressure_mpa))
            }
            None => {
                let lengths = [Unit::new("km", 1.0), Unit::new("m", 1e-3), Unit::new("mm", 1e-6)];
                let pressures = [Unit::new("MPa", 1.0), Unit::new("kPa", 1e-3), Unit::new("Pa", 1e-6)];
                let of_sides =
                    self.boundary.iter().filter(|side| side.holds_pressure()).filter_map(|side| side.history());
                let given = of_sides.chain([&self.load.pressure_mpa]).map(|history| history.peak());
                let load = (self.rock.buoyancy() * domain.height_km).abs().max(self.initial.pressure_mpa.abs());
                let load = given.fold(load, f64::max);
                let length = fitting(&lengths, domain.bounds().max.max(), 3.01);
                (length, time_unit(domain.duration_myr), fitting(&pressures, load, 0.5))
            }
        };
        let height = top.map_or(length, |top| Unit { size: -length.size, zero: top + domain.height_km, ..length });
        let (unit_context, is_column, is_axial) = (self.unit_context(), domain.is_column(), domain.is_axial());
        Units { unit_context, length, height, time, pressure, scales, is_column, is_axial, lent: None }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn units_suit_the_size_and_the_view() {
        let mut scenario = Scenario::preset("channel-drop").unwrap();
        let units = scenario.units();
        assert_eq!(units.text(Quantity::Time, 1e-5), "10 years");
        assert_eq!(units.text(Quantity::Speed, 28.8), "28.8 m/yr");
        assert_eq!(units.text(Quantity::Mobility, 9.869_233e-16), "0.001 mD");
        scenario.set("view.top_depth_km", "500 m").unwrap();
        assert_eq!(scenario.describe(Point::new(5.0, 10.0)), "x1 = 5 km, depth = 20.5 km");
        assert_eq!(units.unit_context.read("20500 m", Quantity::Length, scenario.units().height), Ok(10.0));
        scenario.set("view.units", "compaction").unwrap();
        // The compaction length is 10 km, and the fluid rises at 1.58 km/Myr.
        assert_eq!(scenario.units().text(Quantity::Length, 30.0), "3 lc");
        assert_eq!(scenario.units().text(Quantity::Time, 10.0 / 1.577_88), "1 tc");
    }
}
