//! The units in which a scenario's values may be typed, and those in which they are shown.

use super::{Rock, Scenario};
use crate::geometry::Point;
use crate::input::number;

/// In m².
pub const MILLIDARCY: f64 = 9.869_233e-16;
const SECOND: f64 = 1e-6 / (365.25 * 86_400.0);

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
    Angle,
}

/// The ending of the keys, and the name of the stored unit.
const ENDINGS: [(&str, &str, Quantity); 11] = [
    ("_m2_per_pa_s", "m²/Pa s", Quantity::Mobility),
    ("_pa_s", "Pa s", Quantity::Viscosity),
    ("_kg_m3", "kg/m³", Quantity::Density),
    ("_m_s2", "m/s²", Quantity::Acceleration),
    ("_m_per_yr", "m/yr", Quantity::Speed),
    ("_per_myr", "/Myr", Quantity::Rate),
    ("_mpa", "MPa", Quantity::Pressure),
    ("_myr", "Myr", Quantity::Time),
    ("_km", "km", Quantity::Length),
    ("_pa", "Pa", Quantity::Modulus),
    ("_degrees", "°", Quantity::Angle),
];

impl Quantity {
    /// Of a key such as `anomaly.1.center_km.2`.
    pub fn of_key(key: &str) -> Self {
        let name = key.trim_end_matches(|c: char| c.is_ascii_digit() || c == '.');
        let ends_in = |ending: &str| key.ends_with(ending) || name.ends_with(ending);
        let found = ENDINGS.iter().find(|(ending, ..)| ends_in(ending) && !key.contains("concentration."));
        found.map_or(Self::Pure, |&(.., quantity)| quantity)
    }

    pub fn stored_unit(self) -> Unit {
        Unit::new(ENDINGS.iter().find(|(.., quantity)| *quantity == self).map_or("", |(_, name, _)| name), 1.0)
    }

    fn examples(self) -> &'static str {
        match self {
            Self::Pure => "0.25, 1e-3 or 25 %",
            Self::Length => "600 m, 2 km or 5 lc (compaction lengths)",
            Self::Time => "100 yr, 20 kyr, 1.5 Myr or 3 tc (compaction times)",
            Self::Pressure => "0.1 MPa, 50 kPa or 2 bar",
            Self::Modulus => "3 GPa or inf",
            Self::Viscosity => "1e19 Pa s, inf (elastic rock) or 0.5 cP (a fluid)",
            Self::Mobility => "0.001 mD, 1e-18 m2 or 1e-15 m2/Pa s",
            Self::Density => "2600 kg/m3 or 2.6 g/cm3",
            Self::Acceleration => "9.81 m/s2",
            Self::Speed => "1 mm/yr or 1e-12 m/s",
            Self::Rate => "0.1 /kyr or 1e-14 /s",
            Self::Angle => "60 deg",
        }
    }
}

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

/// What the size of a unit may depend on.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct UnitContext {
    pub fluid_viscosity_pa_s: f64,
    pub scales: Option<Scales>,
}

impl UnitContext {
    pub const PLAIN: Self = Self { fluid_viscosity_pa_s: Rock::PAPER.fluid_viscosity_pa_s, scales: None };

    /// The stored value that a number with its unit stands for. A bare number is in the unit `shown`.
    pub fn read(&self, text: &str, quantity: Quantity, shown: Unit) -> Result<f64, String> {
        let unit = |name: &str| match name {
            "" => Some(shown),
            name => self.size(name, quantity).map(|size| Unit { size: size.copysign(shown.size), ..shown }),
        };
        let Some((digits, value, unit)) = number::prefixes(text)
            .filter_map(|(value, name)| Some((text.trim().strip_suffix(name)?, value, unit(name)?)))
            .last()
        else {
            return Err(format!("is not a number with a unit that fits; write it like {}", quantity.examples()));
        };
        if number::is_ambiguous(digits, ',') {
            let [decimal, whole] = [".", ""].map(|mark| digits.trim().replace(',', mark));
            return Err(format!("may mean {decimal} or {whole}; write one of them"));
        }
        Ok(unit.stored(value))
    }

    fn size(&self, name: &str, quantity: Quantity) -> Option<f64> {
        let scale = |part: fn(Scales) -> f64| self.scales.map_or(f64::NAN, part);
        let permeability = |m2: f64| m2 / self.fluid_viscosity_pa_s;
        let known: &[(&str, f64)] = match quantity {
            Quantity::Pure => &[("% percent", 0.01), ("‰", 1e-3), ("ppm", 1e-6)],
            Quantity::Length => &[
                ("km", 1.0),
                ("m metre metres meter meters", 1e-3),
                ("cm", 1e-5),
                ("mm", 1e-6),
                ("ft feet", 0.3048e-3),
                ("lc δ delta", scale(|scales| scales.length_km)),
            ],
            Quantity::Time => &[
                ("Gyr Ga", 1e3),
                ("Myr Ma My", 1.0),
                ("kyr ka ky", 1e-3),
                ("yr yrs year years a y", 1e-6),
                ("d day days", 86_400.0 * SECOND),
                ("h hour hours", 3600.0 * SECOND),
                ("min", 60.0 * SECOND),
                ("s sec", SECOND),
                ("tc τ tau", scale(|scales| scales.time_myr)),
            ],
            Quantity::Pressure => &[
                ("GPa", 1e3),
                ("kbar", 100.0),
                ("MPa", 1.0),
                ("bar", 0.1),
                ("psi", 6.894_757e-3),
                ("kPa", 1e-3),
                ("Pa", 1e-6),
                ("pc", scale(|scales| scales.pressure_mpa)),
            ],
            Quantity::Modulus => return self.size(name, Quantity::Pressure).map(|mpa| mpa * 1e6),
            Quantity::Viscosity => &[("Pas", 1.0), ("mPas cP", 1e-3)],
            Quantity::Mobility => &[
                ("m2/Pas m2/Pa/s", 1.0),
                ("m2", permeability(1.0)),
                ("D darcy", permeability(1e3 * MILLIDARCY)),
                ("mD", permeability(MILLIDARCY)),
                ("uD", permeability(1e-3 * MILLIDARCY)),
                ("nD", permeability(1e-6 * MILLIDARCY)),
            ],
            Quantity::Density => &[("kg/m3", 1.0), ("g/cm3 g/cc t/m3", 1e3)],
            Quantity::Acceleration => &[("m/s2", 1.0)],
            Quantity::Angle => &[("° deg degrees", 1.0)],
            Quantity::Speed | Quantity::Rate => {
                let (above, below) = name.split_once('/').or_else(|| name.split_once("per "))?;
                let amount = match (quantity, above.trim()) {
                    (Quantity::Speed, length) => self.size(length, Quantity::Length)? * 1e-3,
                    (_, "" | "1") => 1.0,
                    (_, share) => self.size(share, Quantity::Pure)?,
                };
                return Some(amount / self.size(below, Quantity::Time)?);
            }
        };
        let found = known.iter().find(|(names, _)| names.split(' ').any(|known| is_spelling(name, known)));
        found.map(|&(_, size)| size).filter(|size| size.is_finite())
    }
}

/// Letter case is forgiven, unless it tells milli from mega.
fn is_spelling(typed: &str, known: &str) -> bool {
    let plain = |c: char| match c {
        '²' => Some('2'),
        '³' => Some('3'),
        'µ' | 'μ' => Some('u'),
        _ => (!c.is_whitespace() && !"·⋅*.^()".contains(c)).then_some(c),
    };
    let typed: String = typed.chars().filter_map(plain).collect();
    let is_cased = typed != typed.to_lowercase() && typed != typed.to_uppercase();
    typed.eq_ignore_ascii_case(known) && !(is_cased && typed.starts_with(['m', 'M']) && typed[..1] != known[..1])
}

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
    /// The unit in which one value reads best.
    pub fn of(&self, quantity: Quantity, value: f64) -> Unit {
        let per_millidarcy = self.unit_context.fluid_viscosity_pa_s / MILLIDARCY;
        match (quantity, self.scales) {
            (Quantity::Length, _) => self.length,
            (Quantity::Pressure, _) => self.pressure,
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
                fitting(&sizes.map(|(name, size)| Unit::new(name, size)), value, 0.01)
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
    pub fn pair(&self, place: Point) -> String {
        let [x1, x2] = [0, 1].map(|axis| number::short(self.along(axis).shown(place[axis]), 3));
        if self.is_column { x2 } else { format!("({x1}, {x2})") }
    }

    /// A place as messages name it, in letters that any terminal has.
    pub fn place(&self, place: Point) -> String {
        let coordinates = (usize::from(self.is_column)..2).map(|axis| self.coordinate(axis, place[axis], 4));
        coordinates.collect::<Vec<_>>().join(", ").replace('₁', "1").replace('₂', "2")
    }
}

impl Scenario {
    pub(crate) fn unit_context(&self) -> UnitContext {
        let scales = self.layers.first().and_then(|first| Scales::of(self.rock_of(0), first.material.porosity));
        UnitContext { fluid_viscosity_pa_s: self.rock.fluid_viscosity_pa_s, scales }
    }

    /// The units of the window and of pictures.
    pub(crate) fn units(&self) -> Units {
        self.units_in(self.unit_context().scales.filter(|_| self.view.is_scaled()))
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
                let load = (self.rock.buoyancy() * domain.height_km).abs().max(self.initial_pressure_mpa.abs());
                let length = fitting(&lengths, domain.bounds().max.max(), 3.01);
                (length, time_unit(domain.duration_myr), fitting(&pressures, load, 0.5))
            }
        };
        let height = top.map_or(length, |top| Unit { size: -length.size, zero: top + domain.height_km, ..length });
        let (unit_context, is_column, is_axial) = (self.unit_context(), domain.is_column(), domain.is_axial());
        Units { unit_context, length, height, time, pressure, scales, is_column, is_axial }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(key: &str, text: &str) -> Result<f64, String> {
        let quantity = Quantity::of_key(key);
        Scenario::preset("channel-drop").unwrap().unit_context().read(text, quantity, quantity.stored_unit())
    }

    #[test]
    fn values_are_read_with_their_units() {
        for (key, texts, value) in [
            ("domain.duration_myr", &["100 yr", "100years", "0,1 ka", "1e-4", "36525 d", "1e-4 MYR"][..], 1e-4),
            ("anomaly.1.center_km.2", &["600 m", "600m", "0.6", "60 000 cm", "6×10^2 m", "0.06 lc"], 0.6),
            ("rock.bulk_modulus_pa", &["3 GPa", "3000 mpa", "30 kbar", "3e9"], 3e9),
            ("layer.2.porosity", &["25 %", "25%", "0.25"], 0.25),
            ("rock.mobility_m2_per_pa_s", &["0.001 mD", "1 µD", "1e-6 D", "9.869233e-19 m^2"], 9.869_233e-16),
            ("rock.mobility_m2_per_pa_s", &["1e-15 m²/(Pa·s)", "1e-15"], 1e-15),
            ("rock.fluid_viscosity_pa_s", &["0.5 cP", "0.5 mPa s", "5e-4 Pa.s"], 5e-4),
            ("rock.solid_density_kg_m3", &["2.6 g/cm³", "2600 kg/m3"], 2600.0),
            ("boundary.top.inflow_m_per_yr", &["2 mm/yr", "2 km / Myr", "0.2 cm per year"], 2e-3),
            ("source.1.rate_per_myr", &["0.1 /kyr", "0.1 1/kyr", "0.100 1/kyr", "10 %/kyr", "1e-4 per yr"], 100.0),
            ("rock.bulk_modulus_pa", &["inf", "∞ GPa"], f64::INFINITY),
        ] {
            for text in texts {
                let found = read(key, text).unwrap_or_else(|why| panic!("{text} {why}"));
                assert!(found == value || (found / value - 1.0).abs() < 1e-14, "{text}: {found}");
            }
        }
        assert_eq!(read("domain.height_km", "600 m"), Ok(0.6));
    }

    #[test]
    fn a_unit_that_does_not_fit_or_may_mean_two_things_is_refused() {
        for (key, text) in [
            ("domain.height_km", "3 GPa"),
            ("domain.height_km", "3 Mm"),
            ("domain.height_km", "km"),
            ("domain.height_km", "1,500 m"),
            ("initial.pressure_mpa", "3 mPa"),
            ("rock.fluid_viscosity_pa_s", "3 MPa s"),
            ("layer.1.porosity", "nan"),
            ("layer.1.concentration.depth_km", "3 m"),
        ] {
            assert!(read(key, text).is_err(), "{text}");
        }
    }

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
