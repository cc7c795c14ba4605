//! Trace elements, by characteristics through a stored solution.
//!
//! With w = φ + (1 − φ) K_D, a tracer moves at q / w. Along its path the fluid's concentration C / w obeys
//! d ln(C / w)/dt = −div q, and it is continuous across a jump because the normal flux is. So
//!
//! ```text
//! C(t, x) = C0(x0) · w(t, x) / w(0, x0) · exp(−∫ div q dt),
//! ```
//!
//! where x0 is the foot of the path. Tracing backward from each point gives a full picture with sharp contacts.

mod particle;
mod path;
mod sample;

use crate::geometry::Point;
use crate::model::Model;
use crate::scenario::Tracer;
use crate::solution::Solution;
pub use particle::Track;
use path::follow;
pub use sample::Sample;

/// Where a characteristic comes from.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Foot {
    /// Its place at the start, or the place at which it entered the domain.
    pub place: Point,
    /// ∫ div q dt along it.
    pub expansion: f64,
}

impl Tracer {
    /// w: the total concentration over the fluid's.
    #[inline]
    pub fn capacity(&self, porosity: f64) -> f64 {
        porosity + (1.0 - porosity) * self.partition
    }

    pub fn foot(&self, solution: &Solution, place: Point, time: f64) -> Foot {
        let mut foot = Foot { place, expansion: 0.0 };
        follow(solution, self, place, time.min(solution.time_myr())..0.0, |_, leg| {
            foot = Foot { place: leg.place, expansion: foot.expansion - leg.expansion };
        });
        foot
    }

    /// The time and place of each step of the characteristic through an event, over all of the solution.
    pub fn path(&self, solution: &Solution, place: Point, time: f64) -> Vec<(f64, Point)> {
        let time = time.min(solution.time_myr());
        let mut path = vec![(time, place)];
        follow(solution, self, place, time..0.0, |_, leg| path.push((leg.time, leg.place)));
        path.reverse();
        follow(solution, self, place, time..solution.time_myr(), |_, leg| path.push((leg.time, leg.place)));
        path
    }

    #[inline]
    pub fn initial_concentration(&self, model: &Model, place: Point) -> f64 {
        if !model.has_concentrations {
            return 1.0;
        }
        model.scenario.material(model.scenario.region_at(place)).concentration_of(&self.name)
    }

    /// The fluid's concentration at the end of the characteristic with this foot.
    #[inline]
    pub fn in_fluid(&self, model: &Model, foot: Foot) -> f64 {
        let initial = self.initial_concentration(model, foot.place) / self.capacity(model.initial_porosity(foot.place));
        // 1 − φ(u) is exp(−u), and quicker to evaluate where u is small.
        initial * (1.0 - crate::model::porosity(foot.expansion))
    }

    /// C at a place that has the given porosity at that time.
    pub fn concentration(&self, solution: &Solution, place: Point, time: f64, porosity: f64) -> f64 {
        self.capacity(porosity) * self.in_fluid(&solution.model, self.foot(solution, place, time))
    }
}

#[cfg(test)]
mod tests;
