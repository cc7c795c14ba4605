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
//!
//! K_D is that of the rock at each place, so a front moves at q / w in each layer.
//!
//! Sources add (1 − w) (s + r) / w to that rate of dilution, and injected fluid raises C / w at s c / w. A
//! compressible fluid that expands counts as a reaction does.
//!
//! In a body of fluid, paths circle thousands of times, and exp(−∫ div q dt) differs wildly between neighbours. There
//! it gives way to its mean: each place holds the tracer of the fluid that it has taken in.

mod particle;
mod path;
mod sample;

use crate::geometry::Point;
use crate::model::{HostRock, Model, Solute};
use crate::scenario::{Side, SourceKind};
use crate::solution::Solution;
pub use particle::Track;
use path::follow;
pub use sample::Sample;

/// A foot beyond a side is at least this share of the domain from it.
const HAIR: f64 = 1e-12;

/// Where a characteristic comes from.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Foot {
    /// Its place at the start, or the place at which it entered the domain. If the fluid that enters there has a given
    /// composition, it is where that would have been at the start, beyond the side. That keeps the feet continuous.
    pub place: Point,
    /// The logarithm of the factor by which the fluid's concentration has been diluted along it.
    pub dilution: f64,
    /// The part of the fluid's concentration at its end that was injected.
    pub injected: f64,
}

impl Foot {
    /// One that keeps nothing of any place, and has this concentration in the fluid.
    pub fn carrying(concentration: f64) -> Self {
        Self { place: Point::zeros(), dilution: f64::MAX, injected: concentration }
    }
}

/// The feet of the characteristics through one event. Each is traced once, when it is first asked for.
pub struct Feet<'a> {
    solution: &'a Solution,
    place: Point,
    time: f64,
    known: Vec<(usize, Foot)>,
}

impl<'a> Feet<'a> {
    pub fn new(solution: &'a Solution, place: Point, time: f64) -> Self {
        Self { solution, place, time, known: Vec::new() }
    }

    pub fn of(&mut self, solute: usize) -> Foot {
        let known = self.known.iter().find(|(own, _)| *own == solute).map(|&(_, foot)| foot);
        known.unwrap_or_else(|| {
            let foot = self.solution.model.solutes[solute].foot(self.solution, self.place, self.time);
            self.known.push((solute, foot));
            foot
        })
    }
}

/// What the sources do to a unit of rock in a unit of time.
#[derive(Default)]
pub struct Supply {
    /// The gain of fluid by all of them.
    fluid: f64,
    /// The fluid that is pumped out.
    drawn_off: f64,
    /// The tracer that is pumped in.
    tracer: f64,
}

impl Solute {
    /// Only confined sources ask for the place's `region`.
    pub fn supply(&self, model: &Model, place: Point, time: f64, region: impl Fn() -> usize) -> Supply {
        let mut supply = Supply::default();
        for (source, concentration) in model.sources.iter().zip(&self.in_wells) {
            let at_centre = source.rate.at(time);
            let rate = if at_centre == 0.0 { continue } else { at_centre * source.shape(place, &region) };
            supply.fluid += rate;
            match source.kind {
                SourceKind::Reaction => {}
                SourceKind::Injection if rate < 0.0 => supply.drawn_off -= rate,
                SourceKind::Injection => supply.tracer += rate * concentration,
            }
        }
        supply
    }

    pub fn foot(&self, solution: &Solution, place: Point, time: f64) -> Foot {
        let mut foot = Foot { place, ..Foot::default() };
        let time = time.min(solution.time_myr());
        let (mut porosity, mut is_stirred) = (None, false);
        let exit = follow(solution, self, place, time..0.0, |patch, leg| {
            porosity.get_or_insert_with(|| patch.state(patch.frame.local(place), time).porosity);
            is_stirred |= leg.is_stirred;
            if leg.injected != 0.0 {
                let kept = if leg.dilution == 0.0 { 1.0 } else { leg.dilution.exp_m1() / leg.dilution };
                foot.injected -= leg.injected * kept * (-foot.dilution).exp();
            }
            foot.dilution -= leg.dilution;
            foot.place = leg.place;
        });
        if let Some(exit) = exit.filter(|exit| self.in_inflows[exit.side as usize].is_some()) {
            let least = HAIR * solution.scenario().domain.bounds().max.max();
            foot.place += exit.side.outward() * (exit.speed * exit.time).max(least);
        }
        if let Some(porosity) = porosity.filter(|_| is_stirred) {
            let rock = self.rock_at(solution.scenario(), place);
            let crowding = crowding(rock, solution.model.initial_porosity(place), porosity);
            foot.dilution -= crowding.ln();
            foot.injected *= crowding;
        }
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

    /// C at the start.
    #[inline]
    pub fn initial_concentration(&self, model: &Model, place: Point) -> f64 {
        self.rock_at(&model.scenario, place).initial_concentration(model.initial_porosity(place))
    }

    /// The fluid's concentration at the end of the characteristic with this foot.
    #[inline]
    pub fn in_fluid(&self, model: &Model, foot: Foot) -> f64 {
        let bounds = model.scenario.domain.bounds();
        let place = bounds.clamp(foot.place);
        let given =
            |side: Side| self.in_inflows[side as usize].filter(|_| (foot.place - place).dot(&side.outward()) > 0.0);
        let entered = if place == foot.place { None } else { Side::ALL.into_iter().find_map(given) };
        let initial = entered.unwrap_or_else(|| {
            let rock = self.rock_at(&model.scenario, place);
            let porosity = model.initial_porosity(place);
            rock.initial_concentration(porosity) / rock.capacity(porosity)
        });
        // 1 − φ(u) is exp(−u), and quicker to evaluate where u is small.
        initial * (1.0 - crate::model::porosity(foot.dilution)) + foot.injected
    }

    /// C in kg/m³ at a place that has the given porosity at that time.
    pub fn concentration(&self, solution: &Solution, place: Point, time: f64, porosity: f64) -> f64 {
        let capacity = self.rock_at(solution.scenario(), place).capacity(porosity);
        self.reference * capacity * self.in_fluid(&solution.model, self.foot(solution, place, time))
    }
}

/// The fluid that a place has taken in, over the room that it has for it. It is 1 for small porosities.
fn crowding(rock: &HostRock, initial: f64, porosity: f64) -> f64 {
    let gained = ((1.0 - initial) / (1.0 - porosity).max(f64::EPSILON)).ln().max(0.0);
    ((rock.capacity(initial) + gained) / rock.capacity(porosity)).max(1.0)
}

#[cfg(test)]
mod tests;
