//! The nonlinear iteration within a slab.
//!
//! Factorising costs as much as six iterations, so Gauss-Newton keeps its factorisation while
//! that serves, and corrects it for the steps taken since with the L-BFGS formula.

use std::sync::atomic::{AtomicBool, Ordering};

use super::problem::{Iterate, Problem};
use crate::scenario::Iteration;
use crate::solver::space_time::algebra::dense::{add, dot};

const MOST_ITERATIONS: usize = 40;
/// Past so many factorisations, a shorter slab is the cheaper way.
const MOST_FACTORISATIONS: usize = 8;
/// More iterations than this are a sign that the slab is as long as it should be.
pub const LABOURED: usize = 14;
/// The iteration ends when a step promises less than this share of the yardstick.
const ENOUGH: f64 = 0.05;
/// A new factorisation's promise can be trusted, and so its step is the last if it promises less than this share.
const ENOUGH_WHEN_FRESH: f64 = 0.4;
/// In shares of the functional: the least yardstick, and the promise under which a step that gains nothing is no failure.
const LEAST_YARDSTICK: f64 = 0.02;
const STALLED: f64 = 0.2;
/// A step is taken if it gains this share of what it promised.
const LEAST_GAIN: f64 = 0.05;
/// A factorisation is renewed after so many steps, or after one shorter than this.
const MOST_SECANTS: usize = 12;
const SHORT_STEP: f64 = 0.2;
/// Picard's steps shrink by this factor whenever their gain does not.
const PICARD_DAMPING: f64 = 0.7;
const MOST_HALVINGS: usize = 10;

pub struct Minimum {
    /// `None` if the iteration failed or was cancelled.
    pub unknowns: Option<Vec<f64>>,
    pub iterations: usize,
    pub factorisations: usize,
}

impl Iterate {
    /// What a gain is set against. A body of fluid can hold most of the functional, and no step lowers that part.
    /// Ended by that measure, the iteration would leave false leaks in the seal beside it.
    fn yardstick(&self) -> f64 {
        self.discounted.max(LEAST_YARDSTICK * self.value)
    }

    fn moved(&self, direction: &[f64], length: f64) -> Vec<f64> {
        self.x.iter().zip(direction).map(|(x, d)| x - length * d).collect()
    }
}

/// A step taken, the change of the gradient over it, and the inverse of their inner product.
type Secant = (Vec<f64>, Vec<f64>, f64);

/// Iterates until the gain that one more step promises is a small part of the functional, or of one that is `harmless`.
///
/// Unless it `is_patient`, it gives up as soon as a shorter slab would be cheaper.
pub fn minimise(
    problem: &mut Problem,
    iteration: Iteration,
    harmless: f64,
    is_patient: bool,
    cancel: &AtomicBool,
) -> Minimum {
    problem.foresee_porosity();
    let guess = problem.guess();
    problem.weigh(&guess);
    let mut now = problem.functional(guess);
    let (mut secants, mut stale) = (Vec::<Secant>::new(), true);
    let mut last_gain = f64::INFINITY;
    let (mut damping, mut factorisations) = (1.0, 0);
    for iterations in 1..=MOST_ITERATIONS {
        let fresh = stale;
        factorisations += usize::from(fresh);
        let failed = Minimum { unknowns: None, iterations, factorisations };
        if std::mem::take(&mut stale) {
            secants.clear();
            if factorisations == 2 {
                // Where the guess missed that rock has weakened, its weights are off by the whole ratio of weakening.
                problem.weigh_again(&now.x);
                now = problem.functional(now.x);
            }
            let is_dear = factorisations > MOST_FACTORISATIONS && !is_patient;
            if is_dear || !now.value.is_finite() || !problem.linearise(&now.x, cancel) {
                return failed;
            }
        }
        problem.restore_laws();
        let direction = descent(problem, &now.gradient, &secants);
        let gain = dot(&direction, &now.gradient);
        if cancel.load(Ordering::Relaxed) || !gain.is_finite() {
            return failed;
        }
        // The first step answers the foreseen laws, so it cannot tell whether the true ones hold.
        if iterations > 1 && gain <= ENOUGH * (now.yardstick() + harmless) {
            return Minimum { unknowns: Some(now.moved(&direction, damping)), ..failed };
        }
        if iteration == Iteration::Picard {
            // Picard's fixed point does not minimise the functional, so that cannot guide a line search.
            damping *= if gain > PICARD_DAMPING * last_gain { PICARD_DAMPING } else { 1.0 };
            (now, last_gain) = (problem.functional(now.moved(&direction, damping)), gain);
            continue;
        }
        if !fresh && gain > 2.0 * now.value {
            // No step gains more than there is, so the factorisation no longer fits.
            stale = true;
            continue;
        }
        let lengths = (0..if fresh { MOST_HALVINGS } else { 2 }).map(|halvings| 0.5_f64.powi(halvings as i32));
        let mut trials = lengths.map(|length| (problem.functional(now.moved(&direction, length)), length));
        let Some((next, length)) = trials.find(|(next, length)| next.value <= now.value - LEAST_GAIN * length * gain)
        else {
            if iterations == 1 {
                now = problem.functional(now.moved(&direction, 1.0));
                continue;
            }
            if fresh {
                return if gain < STALLED * now.value { Minimum { unknowns: Some(now.x), ..failed } } else { failed };
            }
            stale = true;
            continue;
        };
        if fresh && iterations > 1 && gain < ENOUGH_WHEN_FRESH * (now.yardstick() + harmless) {
            return Minimum { unknowns: Some(next.x), ..failed };
        }
        let step: Vec<f64> = direction.iter().map(|d| -length * d).collect();
        let change: Vec<f64> = next.gradient.iter().zip(&now.gradient).map(|(new, old)| new - old).collect();
        let curvature = dot(&step, &change);
        if curvature > 0.0 {
            secants.push((step, change, 1.0 / curvature));
        }
        stale = length < SHORT_STEP || curvature <= 0.0 || secants.len() >= MOST_SECANTS;
        now = next;
    }
    Minimum { unknowns: None, iterations: MOST_ITERATIONS, factorisations }
}

/// The step to subtract from the unknowns.
fn descent(problem: &Problem, gradient: &[f64], secants: &[Secant]) -> Vec<f64> {
    let mut direction = gradient.to_vec();
    let mut shares = Vec::with_capacity(secants.len());
    for (step, change, inverse) in secants.iter().rev() {
        let share = inverse * dot(step, &direction);
        add(&mut direction, change, -share);
        shares.push(share);
    }
    problem.solve_linearised(&mut direction);
    for ((step, change, inverse), share) in secants.iter().zip(shares.into_iter().rev()) {
        let correction = share - inverse * dot(change, &direction);
        add(&mut direction, step, correction);
    }
    direction
}
