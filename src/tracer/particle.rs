//! The paper's forward characteristics, with the explicit jump rule of its Appendix B.
//!
//! A particle carries the total concentration c, with dc/dt = −c div v inside a cell and c⁺ = c⁻ (v⁻·n)/(v⁺·n)
//! where it passes into the next. As the normal flux is continuous, that ratio is w⁺/w⁻, which stays sound on a path
//! that grazes a facet. A particle needs the gradient of porosity, which the backward formula does not.

use super::Supply;
use super::path::{self, follow};
use crate::geometry::Point;
use crate::model::{Model, Solute};
use crate::solution::{Patch, Solution};

/// The step of the difference quotient for the gradient of w, in a cell's own coordinates.
const DIFFERENCE: f64 = 0.02;

/// A particle's history.
pub struct Track {
    /// Time, place and concentration after each step. That counts in the solute's reference.
    pub points: Vec<(f64, Point, f64)>,
    has_left: bool,
}

impl Track {
    /// Follows the particle that is at `place` at the start through all of the solution.
    pub fn new(solution: &Solution, tracer: &Solute, place: Point) -> Self {
        let mut last = (0.0, place, tracer.initial_concentration(&solution.model, place));
        let (mut points, mut last_capacity) = (vec![last], None::<f64>);
        let exit = follow(solution, tracer, place, 0.0..solution.time_myr(), |patch, leg| {
            if leg.is_sudden {
                last_capacity = None;
                return;
            }
            let (time, from, mut concentration) = last;
            let (start, end) = (patch.frame.local(from), patch.frame.local(leg.place));
            let rock = path::rock_in(&solution.model, patch, tracer);
            let capacity = |local, time| rock.capacity(patch.state(local, time).porosity);
            concentration *= last_capacity.map_or(1.0, |before| capacity(start, time) / before);
            let rate =
                |s: f64| thinning(&solution.model, patch, tracer, start.lerp(&end, s), time + s * (leg.time - time));
            let kept = (-(rate(0.0) + 4.0 * rate(0.5) + rate(1.0)) / 6.0 * (leg.time - time)).exp();
            let injected = supply(&solution.model, tracer, from.lerp(&leg.place, 0.5), (time + leg.time) / 2.0).tracer;
            concentration = concentration * kept + injected * (leg.time - time) * kept.sqrt();
            last_capacity = Some(capacity(end, leg.time));
            last = (leg.time, leg.place, concentration);
            points.push(last);
        });
        Self { points, has_left: exit.is_some() }
    }

    /// Place and concentration at a time, unless the particle has left the domain by then.
    pub fn at(&self, time: f64) -> Option<(Point, f64)> {
        let next = self.points.partition_point(|point| point.0 <= time).max(1);
        let (t0, from, c0) = self.points[next - 1];
        let Some(&(t1, to, c1)) = self.points.get(next) else { return (!self.has_left).then_some((from, c0)) };
        let s = (time - t0) / (t1 - t0);
        Some((from.lerp(&to, s), c0 + s * (c1 - c0)))
    }
}

fn supply(model: &Model, tracer: &Solute, place: Point, time: f64) -> Supply {
    tracer.supply(model, place, time, || model.scenario.region_at(place))
}

/// The rate at which ln c falls: div (q / w) = div q / w − q · ∇w / w², and what is drawn off.
fn thinning(model: &Model, patch: &Patch, tracer: &Solute, local: Point, time: f64) -> f64 {
    let rock = path::rock_in(model, patch, tracer);
    let capacity = |local| rock.capacity(patch.state(local, time).porosity);
    let slope = |axis| capacity(local + Point::ith(axis, DIFFERENCE)) - capacity(local - Point::ith(axis, DIFFERENCE));
    let gradient = patch.frame.local_from_world.transpose() * Point::new(slope(0), slope(1)) / (2.0 * DIFFERENCE);
    let (state, w) = (patch.state(local, time), capacity(local));
    let drawn_off = supply(model, tracer, patch.frame.world(local), time.max(patch.time.start.next_up())).drawn_off;
    (path::divergence(model, patch, local, &state) + drawn_off) / w - state.flux.dot(&gradient) / (w * w)
}
