//! One characteristic, followed from prism to prism.
//!
//! No step straddles the boundary of a prism, so the velocity is smooth within each step and may jump between them.

use std::ops::Range;

use crate::geometry::Point;
use crate::scenario::{Side, Tracer};
use crate::solution::{Patch, Solution, State};

/// A step crosses at most this share of its cell.
const STRIDE: f64 = 0.35;
/// A step that leaves a cell ends this far beyond it, so that the next one starts in the neighbour.
const OVERSHOOT: f64 = 2e-4;
/// A path that circles without end is left where it is after this many steps in one slab.
const MOST_STEPS: usize = 20_000;

/// One step of a path.
pub struct Leg {
    /// Where and when the step ends.
    pub place: Point,
    pub time: f64,
    /// ∫ div q dt over the step; dt is negative going backward.
    pub expansion: f64,
}

/// Follows the tracer from `place` over the stretch of time `times`, which may run backward, or until it leaves
/// the domain. Returns whether it is still inside.
#[inline]
pub fn follow(
    solution: &Solution,
    tracer: &Tracer,
    mut place: Point,
    times: Range<f64>,
    mut visit: impl FnMut(&Patch, Leg),
) -> bool {
    let (model, bounds) = (&*solution.model, solution.scenario().domain.bounds());
    let (forward, mut time, mut root) = (times.end > times.start, times.start, 0);
    let Some(mut index) = solution.slab_index(time) else { return true };
    let mut steps = 0;
    while time != times.end {
        // Between two steps in time, the one ahead is meant.
        let probe = if forward { time.next_up() } else { time };
        let slab = &solution.slabs[index];
        if probe > slab.end || probe <= slab.start {
            let next = if forward { index + 1 } else { index.wrapping_sub(1) };
            if next >= solution.slabs.len() {
                break;
            }
            (index, steps) = (next, 0);
            continue;
        }
        let patch = slab.patch(place, probe, &mut root);
        let until = if forward { patch.time.end.min(times.end) } else { patch.time.start.max(times.end) };
        steps += 1;
        let leg = match steps {
            MOST_STEPS.. => Leg { place, time: until, expansion: 0.0 },
            _ => step(&patch, tracer, place, time..until),
        };
        let beyond = [bounds.min.x - leg.place.x, leg.place.x - bounds.max.x, -leg.place.y, leg.place.y - bounds.max.y];
        let has_left = Side::ALL.into_iter().zip(beyond).any(|(side, by)| by > 0.0 && model.inflow(side) != Some(0.0));
        (place, time) = (bounds.clamp(leg.place), leg.time);
        visit(&patch, Leg { place, ..leg });
        if has_left {
            return false;
        }
    }
    true
}

/// One step of the Bogacki-Shampine method, no further than the cell's boundary.
#[inline(always)]
fn step(patch: &Patch, tracer: &Tracer, place: Point, times: Range<f64>) -> Leg {
    let rate = |local: Point, time: f64| {
        let State { porosity, flux, divergence, .. } = patch.state(local, time);
        let mut velocity = patch.frame.local_from_world * flux / tracer.capacity(porosity);
        if patch.kind == crate::mesh::Kind::Interval {
            velocity.y = 0.0;
        }
        (velocity, divergence)
    };
    let (local, whole) = (patch.frame.local(place), times.end - times.start);
    let first = rate(local, times.start);
    let straight = first.0 * whole;
    let mut share = (STRIDE / straight.amax()).min(1.3 * patch.kind.reach(local, straight, OVERSHOOT)).min(1.0);
    let dt = share * whole;
    let second = rate(local + first.0 * (0.5 * dt), times.start + 0.5 * dt);
    let third = rate(local + second.0 * (0.75 * dt), times.start + 0.75 * dt);
    let mut moved = (first.0 * 2.0 + second.0 * 3.0 + third.0 * 4.0) * (dt / 9.0);
    let mut expansion = (first.1 * 2.0 + second.1 * 3.0 + third.1 * 4.0) * (dt / 9.0);
    let mut cut = patch.kind.reach(local, moved, OVERSHOOT);
    if cut < 1.0 {
        // The path is the parabola with the first velocity that ends where the step did.
        let along = |s: f64| (first.0 * (dt * (1.0 - s)) + moved * s) * s;
        for _ in 0..2 {
            cut = (cut * patch.kind.reach(local, along(cut), OVERSHOOT)).min(1.0);
        }
        expansion = (first.1 * dt * (1.0 - cut) + expansion * cut) * cut;
        (moved, share) = (along(cut), share * cut);
    }
    if !(moved.x + moved.y).is_finite() {
        return Leg { place, time: times.end, expansion: 0.0 };
    }
    let time = times.start + share * whole;
    let has_arrived = share >= 1.0 || (times.end - time) * whole <= 0.0;
    Leg {
        place: place + patch.frame.world_from_local * moved,
        time: if has_arrived { times.end } else { time },
        expansion,
    }
}
