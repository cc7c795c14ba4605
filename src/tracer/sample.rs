//! All fields, the tracers included, at given places and times.

use rayon::prelude::*;

use crate::error::{Error, Result};
use crate::geometry::Point;
use crate::input::number::{exact, short};
use crate::solution::Solution;

/// How far outside the domain or the computed time a point may lie, relatively, to allow for rounding in a file.
const ROUNDING: f64 = 1e-6;

/// The solution at one place and time.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Sample {
    /// The fluid's share of the volume.
    pub porosity: f64,
    /// The effective pressure: positive where the rock compacts.
    pub pressure_mpa: f64,
    /// The Darcy flux, to the right and upward.
    pub flux_m_per_yr: [f64; 2],
    /// C/C0 of each of the scenario's tracers. For one with a unit, that is its mass in kg in each m³ of rock.
    pub tracers: Vec<f64>,
}

/// A point within the domain and the time computed.
pub(crate) struct Located {
    pub time: f64,
    pub place: Point,
    /// It is −1 if the point was given across the axis, and else 1.
    pub side: f64,
}

impl Solution {
    /// The solution at one place and time. A column ignores `x1_km`; a place on a horizon belongs to the layer above.
    /// Under axial symmetry, a negative `x1_km` lies across the axis.
    pub fn sample(&self, time_myr: f64, x1_km: f64, x2_km: f64) -> Result<Sample> {
        let located = self.locate([time_myr, x1_km, x2_km])?;
        let mut sample = self.sample_inside(located.time, located.place);
        sample.flux_m_per_yr[0] *= located.side;
        Ok(sample)
    }

    pub(crate) fn locate(&self, [time_myr, x1_km, x2_km]: [f64; 3]) -> Result<Located> {
        let domain = self.scenario().domain;
        let within = |name: &str, value: f64, limit: f64, what: &str| {
            if (-ROUNDING * limit..=(1.0 + ROUNDING) * limit).contains(&value) {
                return Ok(value.clamp(0.0, limit));
            }
            Err(Error::input(format!("`{name}` is {}, outside {what}; give 0 to {}", exact(value), short(limit, 7))))
        };
        let time = within("time_myr", time_myr, self.time_myr(), "the time computed")?;
        let side = if domain.is_axial() && x1_km < 0.0 { -1.0 } else { 1.0 };
        let x1 = domain.width_km.map_or(Ok(0.0), |width| within("x1_km", side * x1_km, width, "the domain"))?;
        let x2 = within("x2_km", x2_km, domain.height_km, "the domain")?;
        Ok(Located { time, place: Point::new(x1, x2), side })
    }

    pub(crate) fn sample_inside(&self, time: f64, place: Point) -> Sample {
        let state = self.at(time).state(place);
        let tracers = self.model.solutes[..self.scenario().tracers.len()].iter();
        Sample {
            porosity: state.porosity,
            pressure_mpa: state.pressure,
            flux_m_per_yr: (state.flux / crate::model::KM_PER_MYR).into(),
            tracers: tracers.map(|tracer| tracer.concentration(self, place, time, state.porosity)).collect(),
        }
    }

    /// [`Solution::sample`] at many points `[time_myr, x1_km, x2_km]`, in parallel.
    pub fn sample_many(&self, points: &[[f64; 3]]) -> Vec<Result<Sample>> {
        points.par_iter().map(|&[time, x1, x2]| self.sample(time, x1, x2)).collect()
    }
}
