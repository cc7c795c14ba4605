//! One characteristic, followed from prism to prism.
//!
//! No step straddles the boundary of a prism, so the velocity is smooth within each step and may jump between them.

use std::cell::LazyCell;
use std::ops::Range;

use nalgebra::Vector3;

use crate::geometry::Point;
use crate::model::{HostRock, Model, Solute};
use crate::scenario::Side;
use crate::solution::{Patch, Solution, State};

/// A step crosses at most this share of its cell.
const STRIDE: f64 = 0.35;
/// A step that leaves a cell ends this far beyond it, so that the next one starts in the neighbour.
const OVERSHOOT: f64 = 2e-4;
/// In a source, a step dilutes the fluid by no more than this, unless it would be under a share of the time left.
const MOST_DILUTION: f64 = 0.5;
const LEAST_SHARE: f64 = 0.02;
/// Nor does w change by more than this share of itself, since a source's effect goes with 1 / w.
const MOST_CAPACITY_CHANGE: f64 = 0.2;
/// A path that circles without end is left where it is after this many steps in one slab.
const MOST_STEPS: usize = 20_000;
/// A path that takes more steps than this in one slab, and meets rock that has fallen apart, is being stirred.
const STIRRED_STEPS: usize = 60;
/// By then its place in the body of fluid is as good as any, so it rests until the slab ends.
const MOST_STIRRED_STEPS: usize = 300;

/// One step of a path.
#[derive(Default)]
pub struct Leg {
    /// Where and when the step ends.
    pub place: Point,
    pub time: f64,
    /// The integral over the step of the rate at which the fluid's concentration is diluted: of div q, where there
    /// is no source. dt is negative going backward.
    pub dilution: f64,
    /// The same of the rate at which injected fluid raises that concentration.
    pub injected: f64,
    /// Whether the path circles in a body of fluid. `dilution` then leaves out div q, for all of the slab.
    pub is_stirred: bool,
    /// Whether it is a step of the load, which takes no time.
    pub is_sudden: bool,
    /// The part of `dilution` that div q makes.
    expansion: f64,
    porosity: f64,
}

/// Where and when a path leaves the domain.
pub struct Exit {
    pub side: Side,
    pub time: f64,
    /// Across the side.
    pub speed: f64,
}

/// What a path has met within one slab.
#[derive(Default)]
struct Passage {
    steps: usize,
    has_met_fluid: bool,
    /// The legs' part of the dilution that has not been taken back.
    expansion: f64,
    /// In this slab or in one that it has passed.
    was_stirred: bool,
}

impl Passage {
    fn next(&self) -> Self {
        Self { was_stirred: self.was_stirred, ..Self::default() }
    }

    fn has_steps_left(&self) -> bool {
        self.steps < if self.has_met_fluid { MOST_STIRRED_STEPS } else { MOST_STEPS }
    }

    fn take(&mut self, leg: &mut Leg, model: &Model) {
        self.steps += 1;
        self.has_met_fluid |= leg.porosity > model.porosity_of_fluid();
        // The mean that stands in for a stirred path's dilution already holds what happened while the sill was filling.
        if self.was_stirred && leg.porosity > model.greatest_porosity {
            leg.dilution -= std::mem::take(&mut leg.expansion);
        }
        self.expansion += leg.expansion;
        leg.is_stirred = self.has_met_fluid && self.steps > STIRRED_STEPS;
        self.was_stirred |= leg.is_stirred;
        if leg.is_stirred {
            leg.dilution -= std::mem::take(&mut self.expansion);
        }
    }
}

/// Follows the tracer from `place` over the stretch of time `times`, which may run backward, or until it leaves
/// the domain.
#[inline]
pub fn follow(
    solution: &Solution,
    tracer: &Solute,
    mut place: Point,
    times: Range<f64>,
    mut visit: impl FnMut(&Patch, Leg),
) -> Option<Exit> {
    let (model, bounds) = (&*solution.model, solution.scenario().domain.bounds());
    let (forward, mut time, mut root) = (times.end > times.start, times.start, 0);
    let mut index = solution.slab_index(time)?;
    let mut passage = Passage::default();
    while time != times.end {
        // Between two steps in time, the one ahead is meant.
        let probe = if forward { time.next_up() } else { time };
        let slab = &solution.slabs[index];
        if probe > slab.end || probe <= slab.start {
            let next = if forward { index + 1 } else { index.wrapping_sub(1) };
            if next >= solution.slabs.len() {
                break;
            }
            if model.has_compressible_fluid() && model.load_step(time) != 0.0 {
                // The fluid is squeezed where it is, and the rock keeps its tracer.
                let [left, entered] = [index, next].map(|index| solution.slabs[index].patch(place, time, &mut root));
                let rock = tracer.rock_at(&model.scenario, place);
                let capacity = |patch: &Patch| rock.capacity(patch.state(patch.frame.local(place), time).porosity);
                let dilution = (capacity(&entered) / capacity(&left)).ln();
                visit(&entered, Leg { place, time, dilution, is_sudden: true, ..Leg::default() });
            }
            (index, passage) = (next, passage.next());
            continue;
        }
        let patch = slab.patch(place, probe, &mut root);
        let until = if forward { patch.time.end.min(times.end) } else { patch.time.start.max(times.end) };
        let mut leg = match passage.has_steps_left() {
            true => step(model, &patch, tracer, place, time..until),
            false => Leg { place, time: until, ..Leg::default() },
        };
        passage.take(&mut leg, model);
        let beyond = [bounds.min.x - leg.place.x, leg.place.x - bounds.max.x, -leg.place.y, leg.place.y - bounds.max.y];
        let left_by = Side::ALL.into_iter().zip(beyond).find(|&(side, by)| by > 0.0 && !model.is_closed(side));
        (place, time) = (bounds.clamp(leg.place), leg.time);
        visit(&patch, Leg { place, ..leg });
        if let Some((side, _)) = left_by {
            let state = patch.state(patch.frame.local(place), time);
            let speed = state.flux.dot(&side.outward()).abs() / rock_in(model, &patch, tracer).capacity(state.porosity);
            return Some(Exit { side, time, speed });
        }
    }
    if !forward && times.start > 0.0 && time == 0.0 && model.has_compressible_fluid() && model.load_step(0.0) != 0.0 {
        let patch = solution.slabs[0].patch(place, 0.0, &mut root);
        let loaded = patch.state(patch.frame.local(place), 0.0).porosity;
        let rock = tracer.rock_at(&model.scenario, place);
        let dilution = (rock.capacity(model.initial_porosity(place)) / rock.capacity(loaded)).ln();
        visit(&patch, Leg { place, time, dilution, is_sudden: true, ..Leg::default() });
    }
    None
}

/// A cell lies in one layer or body.
fn region_of(model: &Model, patch: &Patch) -> usize {
    model.scenario.region_at(patch.frame.world(patch.kind.centroid()))
}

pub fn rock_in<'a>(model: &Model, patch: &Patch, tracer: &'a Solute) -> &'a HostRock {
    tracer.rock_like(|| region_of(model, patch))
}

/// div q. A prism holds that of a planar section, which lacks q1 / x1.
#[inline(always)]
pub fn divergence(model: &Model, patch: &Patch, local: Point, state: &State) -> f64 {
    if !model.scenario.domain.is_axial() {
        return state.divergence;
    }
    // On the axis that is 0 / 0, so it is taken a little way off.
    let (place, least) = (patch.frame.world(local), 1e-3 * patch.frame.world_from_local.row(0).amax());
    if place.x >= least {
        return state.divergence + state.flux.x / place.x;
    }
    let beside = patch.state(patch.frame.local(Point::new(place.x + least, place.y)), patch.time.end);
    state.divergence + (beside.flux.x - patch.state(local, patch.time.end).flux.x) / least
}

/// One step of the Bogacki-Shampine method, no further than the cell's boundary.
#[inline(always)]
fn step(model: &Model, patch: &Patch, tracer: &Solute, place: Point, times: Range<f64>) -> Leg {
    let region = LazyCell::new(|| region_of(model, patch));
    let rock = tracer.rock_like(|| *region);
    let beta = if model.has_compressible_fluid() { model.media[*region].laws.fluid_compressibility } else { 0.0 };
    let load_rate = if beta > 0.0 { model.load_rate(patch.time.clone()) } else { 0.0 };
    let rate = |local: Point, time: f64| {
        let state = patch.state(local, time);
        let capacity = rock.capacity(state.porosity);
        let mut velocity = patch.frame.local_from_world * state.flux / capacity;
        if patch.kind == crate::mesh::Kind::Interval {
            velocity.y = 0.0;
        }
        let expansion = divergence(model, patch, local, &state);
        let mut change = Vector3::new(expansion, 0.0, expansion);
        if !model.scenario.sources.is_empty() {
            let within = time.max(patch.time.start.next_up());
            let supply = tracer.supply(model, patch.frame.world(local), within, || *region);
            change += Vector3::new((1.0 - capacity) * supply.fluid + supply.drawn_off, supply.tracer, 0.0) / capacity;
        }
        if beta > 0.0 {
            let swelling = beta * state.porosity * (patch.pressure_rate(local, time) - load_rate);
            change.x += (1.0 - capacity) * swelling / capacity;
        }
        (velocity, change, state.porosity)
    };
    let (local, whole) = (patch.frame.local(place), times.end - times.start);
    let first = rate(local, times.start);
    let straight = first.0 * whole;
    let mut share = (STRIDE / straight.amax()).min(1.3 * patch.kind.reach(local, straight, OVERSHOOT)).min(1.0);
    if !model.scenario.sources.is_empty() {
        let growth = rock.capacity(patch.state(local, times.end).porosity) / rock.capacity(first.2) - 1.0;
        let longest = (MOST_DILUTION / (first.1.x * whole).abs()).min(MOST_CAPACITY_CHANGE / growth.abs());
        share = share.min(longest.max(LEAST_SHARE));
    }
    let dt = share * whole;
    let second = rate(local + first.0 * (0.5 * dt), times.start + 0.5 * dt);
    let third = rate(local + second.0 * (0.75 * dt), times.start + 0.75 * dt);
    let mut moved = (first.0 * 2.0 + second.0 * 3.0 + third.0 * 4.0) * (dt / 9.0);
    let mut change = (first.1 * 2.0 + second.1 * 3.0 + third.1 * 4.0) * (dt / 9.0);
    let mut cut = patch.kind.reach(local, moved, OVERSHOOT);
    if cut < 1.0 {
        // The path is the parabola with the first velocity that ends where the step did.
        let along = |s: f64| (first.0 * (dt * (1.0 - s)) + moved * s) * s;
        for _ in 0..2 {
            cut = (cut * patch.kind.reach(local, along(cut), OVERSHOOT)).min(1.0);
        }
        change = (first.1 * dt * (1.0 - cut) + change * cut) * cut;
        (moved, share) = (along(cut), share * cut);
    }
    if !(moved.x + moved.y).is_finite() {
        return Leg { place, time: times.end, ..Leg::default() };
    }
    let time = times.start + share * whole;
    let has_arrived = share >= 1.0 || (times.end - time) * whole <= 0.0;
    Leg {
        place: place + patch.frame.world_from_local * moved,
        time: if has_arrived { times.end } else { time },
        dilution: change.x,
        injected: change.y,
        is_stirred: false,
        is_sudden: false,
        expansion: change.z,
        porosity: first.2,
    }
}
