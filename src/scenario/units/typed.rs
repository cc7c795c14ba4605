//! The units in which a scenario's values may be typed.

use super::{MILLIDARCY, Quantity, SECOND, Scales, Unit};
use crate::input::{number, unit};
use crate::scenario::{Rock, Scenario};

/// In m/s².
const STANDARD_GRAVITY: f64 = 9.806_65;

/// What the size of a unit may depend on.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct UnitContext {
    pub fluid_viscosity_pa_s: f64,
    pub fluid_density_kg_m3: f64,
    pub gravity_m_s2: f64,
    pub scales: Option<Scales>,
}

impl UnitContext {
    pub const PLAIN: Self = Self::of(&Rock::PAPER, None);

    const fn of(rock: &Rock, scales: Option<Scales>) -> Self {
        let &Rock { fluid_viscosity_pa_s, fluid_density_kg_m3, gravity_m_s2, .. } = rock;
        Self { fluid_viscosity_pa_s, fluid_density_kg_m3, gravity_m_s2, scales }
    }

    /// The stored value that a number with its unit stands for. A bare number is in the unit `shown`.
    pub fn read(&self, text: &str, quantity: Quantity, shown: Unit) -> Result<f64, String> {
        self.read_with_unit(text, quantity, shown).map(|(value, _)| value)
    }

    /// The unit of this name, which counts from where `shown` does and in its direction.
    pub fn unit(&self, name: &'static str, quantity: Quantity, shown: Unit) -> Option<Unit> {
        self.size(name, quantity).map(|size| Unit { name, size: size.copysign(shown.size), zero: shown.zero })
    }

    /// The same as [`Self::read`], with the unit that was typed. One that no field can show is replaced by `shown`.
    pub fn read_with_unit(&self, text: &str, quantity: Quantity, shown: Unit) -> Result<(f64, Unit), String> {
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
        if let Some(per_day) = digits.strip_suffix("d-1").filter(|_| quantity == Quantity::Rate) {
            return Err(format!("may mean {per_day} /d or {per_day}e-1; write one of them"));
        }
        if number::is_ambiguous(digits, ',') {
            let [decimal, whole] = [".", ""].map(|mark| digits.trim().replace(',', mark));
            return Err(format!("may mean {decimal} or {whole}; write one of them"));
        }
        let named = quantity.unit_names().iter().filter_map(|name| self.unit(name, quantity, shown));
        let equal = [shown].into_iter().chain(named).filter(|known| (known.size / unit.size - 1.0).abs() < 1e-12);
        // A litre of water is a kilogram, and should stay a litre.
        let name = text.trim().strip_prefix(digits).unwrap_or_default();
        let typed = equal.min_by_key(|known| !is_spelling(name, &known.name.replace('³', "3")));
        Ok((unit.stored(value), typed.unwrap_or(shown)))
    }

    fn size(&self, name: &str, quantity: Quantity) -> Option<f64> {
        let name = &unit::with_slashes(name);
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
            Quantity::Mobility if let Some(m_per_yr) = self.size(name, Quantity::Speed) => {
                // A hydraulic conductivity. Heads are measured on Earth, even for a scenario that leaves gravity out.
                let gravity = if self.gravity_m_s2 > 0.0 { self.gravity_m_s2 } else { STANDARD_GRAVITY };
                return Some(m_per_yr * 1e6 * SECOND / (self.fluid_density_kg_m3 * gravity))
                    .filter(|size| size.is_normal());
            }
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
            Quantity::MassFraction(stored) => {
                let known = [("ppm ug/g mg/kg g/t", 1e-6), ("ppb ng/g ug/kg", 1e-9), ("wt% %", 1e-2), ("kg/kg", 1.0)];
                return Some(number::round(size_among(&known, name)? / stored.mass_fraction()?, 15));
            }
            Quantity::MassRate | Quantity::VolumeRate => return self.size_of_total_rate(name, quantity),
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
        size_among(known, name)
    }

    /// The fluid's density converts between a mass and a volume.
    fn size_of_total_rate(&self, name: &str, quantity: Quantity) -> Option<f64> {
        let (above, below) = name.split_once('/').or_else(|| name.split_once("per "))?;
        let per_myr = 1.0 / self.size(below, Quantity::Time)?;
        let kg = size_among(&[("Gt", 1e12), ("Mt", 1e9), ("kt", 1e6), ("t tonne tonnes", 1e3), ("kg", 1.0)], above);
        let m3 = size_among(
            &[("km3", 1e9), ("m3", 1.0), ("bbl", 0.158_987_294_928), ("L litre litres liter liters", 1e-3)],
            above,
        );
        let size = match quantity {
            Quantity::MassRate => kg.or(m3.map(|m3| m3 * self.fluid_density_kg_m3))? * per_myr / 1e15,
            _ => m3.or(kg.map(|kg| kg / self.fluid_density_kg_m3))? * per_myr / 365.25e6,
        };
        Some(number::round(size, 15)).filter(|size| size.is_normal())
    }
}

/// Each entry has a unit's names, set apart by blanks, and its size.
fn size_among(known: &[(&str, f64)], name: &str) -> Option<f64> {
    let found = known.iter().find(|(names, _)| names.split(' ').any(|known| is_spelling(name, known)));
    found.map(|&(_, size)| size).filter(|size| size.is_finite())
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

impl Scenario {
    pub(crate) fn unit_context(&self) -> UnitContext {
        let scales = self.layers.first().and_then(|first| Scales::of(self.rock_of(0), first.material.porosity));
        UnitContext::of(&self.rock, scales)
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
            // The preset's fluid weighs 2500 kg/m³, under a gravity of 10 m/s².
            ("rock.mobility_m2_per_pa_s", &["1e-5 m/s", "1e-3 cm/s", "0.864 m/d"], 4e-10),
            ("source.1.rate_mt_per_yr", &["2.5 Mt/yr", "2500 kt/a", "1e6 m³/yr", "2.5 Mt per year"], 2.5),
            ("source.1.rate_m3_per_day", &["864", "10 L/s", "10 l/s", "36 m3/h", "25 kg/s"], 864.0),
            ("source.1.rate_per_myr", &["0.001 d-1", "0.001 d^-1", "1e-3 day⁻¹", "0.1 % d-1", "1d-3 /d"], 365_250.0),
            ("rock.mobility_m2_per_pa_s", &["0.864 m d-1", "1e-5 m·s⁻¹", "4e-10 m2 Pa-1 s-1"], 4e-10),
            ("source.1.rate_m3_per_day", &["864 m3 d-1", "10 L s⁻¹"], 864.0),
            ("rock.solid_density_kg_m3", &["2600 kg m-3", "2.6 g·cm⁻³"], 2600.0),
            ("load.pressure_mpa.2.1", &["20 kyr"], 0.02),
            ("load.pressure_mpa.1.2", &["20 kPa"], 0.02),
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
            ("layer.1.porosity", "1 d-1"),
            ("source.1.rate_per_myr", "0.001d-1"),
            ("layer.1.concentration.depth_km", "3 m"),
        ] {
            assert!(read(key, text).is_err(), "{text}");
        }
    }
}
