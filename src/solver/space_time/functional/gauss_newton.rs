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
/// The iteration ends when a step promises less than this share of the convergence scale.
const ENOUGH: f64 = 0.05;
/// A factorisation is renewed after so many steps.
const MOST_SECANTS: usize = 12;
/// Picard's steps shrink by this factor whenever their gain does not, or it would circle in weakened rock.
const PICARD_DAMPING: f64 = 0.7;
const MOST_HALVINGS: usize = 10;

pub struct Minimum {
    /// `None` if the iteration failed or was cancelled.
    pub unknowns: Option<Vec<f64>>,
    pub iterations: usize,
    pub factorisations: usize,
}

impl Iterate {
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
    let now = problem.functional(guess);
    // Where the mesh holds the exact solution, F falls to its rounding.
    let harmless = harmless + f64::EPSILON * now.value;
    let mut search = Search { problem, now, harmless, cancel, secants: Vec::new(), iterations: 0, factorisations: 0 };
    let unknowns = match iteration {
        Iteration::GaussNewton => search.gauss_newton(if is_patient { MOST_ITERATIONS } else { MOST_FACTORISATIONS }),
        Iteration::Picard => search.picard(),
    };
    Minimum { unknowns, iterations: search.iterations, factorisations: search.factorisations }
}

struct Search<'a, 'b> {
    problem: &'a mut Problem<'b>,
    now: Iterate,
    harmless: f64,
    cancel: &'a AtomicBool,
    secants: Vec<Secant>,
    iterations: usize,
    factorisations: usize,
}

impl Search<'_, '_> {
    fn gauss_newton(&mut self, most_factorisations: usize) -> Option<Vec<f64>> {
        let mut is_stale = true;
        while self.iterations < MOST_ITERATIONS {
            let is_fresh = std::mem::take(&mut is_stale);
            if is_fresh {
                (self.factorisations < most_factorisations).then_some(())?;
                self.factorise()?;
            }
            let (direction, gain) = self.descent()?;
            // The first step answers the foreseen laws, so it cannot tell whether the true ones hold.
            let is_first = self.iterations == 1;
            if !is_first && gain <= ENOUGH * self.convergence_scale() {
                // Even a step that promises little can ruin a nearly closed cell, whose laws are flat at their floor.
                let last = self.line_search(&direction, 1).map(|(last, _)| last.x);
                return Some(last.unwrap_or_else(|| self.now.x.clone()));
            }
            if !is_fresh && gain > 2.0 * self.now.value {
                // No step gains more than there is, so the factorisation no longer fits.
                is_stale = true;
                continue;
            }
            match self.line_search(&direction, if is_fresh { MOST_HALVINGS } else { 2 }) {
                Some((next, length)) => is_stale = !self.take_step(next, &direction, length),
                None if is_first => self.now = self.problem.functional(self.now.moved(&direction, 1.0)),
                None if is_fresh => {
                    return (gain < ENOUGH * (self.now.value + self.harmless)).then(|| self.now.x.clone());
                }
                None => is_stale = true,
            }
        }
        None
    }

    /// Picard's fixed point does not minimise the functional, so that cannot guide a line search.
    fn picard(&mut self) -> Option<Vec<f64>> {
        self.factorise()?;
        let mut damping = 1.0;
        let mut last_gain = f64::INFINITY;
        while self.iterations < MOST_ITERATIONS {
            let (direction, gain) = self.descent()?;
            if self.iterations > 1 && gain <= ENOUGH * self.convergence_scale() {
                return Some(self.now.moved(&direction, damping));
            }
            if gain > PICARD_DAMPING * last_gain {
                damping *= PICARD_DAMPING;
            }
            last_gain = gain;
            self.now = self.problem.functional(self.now.moved(&direction, damping));
        }
        None
    }

    /// What a gain is set against. A body of fluid can hold most of the functional, and no step lowers that part.
    /// Ended by that measure, the iteration would leave false leaks in the seal beside it. A share of it
    /// counts all the same, or the iteration would never end.
    fn convergence_scale(&self) -> f64 {
        self.now.discounted.max(ENOUGH * self.now.value) + self.harmless
    }

    fn factorise(&mut self) -> Option<()> {
        self.factorisations += 1;
        self.secants.clear();
        if self.factorisations == 2 {
            // Where the guess missed that rock has weakened, its weights are off by the whole ratio of weakening.
            self.problem.weigh_again(&self.now.x);
            self.now = self.problem.functional(std::mem::take(&mut self.now.x));
        }
        let is_done = self.now.value.is_finite() && self.problem.linearise(&self.now.x, self.cancel);
        self.problem.restore_laws();
        is_done.then_some(())
    }

    /// The step to subtract from the unknowns, by the L-BFGS formula, and what it promises to gain.
    fn descent(&mut self) -> Option<(Vec<f64>, f64)> {
        self.iterations += 1;
        let mut direction = self.now.gradient.clone();
        let mut shares = Vec::with_capacity(self.secants.len());
        for (step, change, inverse) in self.secants.iter().rev() {
            let share = inverse * dot(step, &direction);
            add(&mut direction, change, -share);
            shares.push(share);
        }
        self.problem.solve_linearised(&mut direction);
        for ((step, change, inverse), share) in self.secants.iter().zip(shares.into_iter().rev()) {
            let correction = share - inverse * dot(change, &direction);
            add(&mut direction, step, correction);
        }
        let gain = dot(&direction, &self.now.gradient);
        (gain.is_finite() && !self.cancel.load(Ordering::Relaxed)).then_some((direction, gain))
    }

    /// The first of so many `tries`, each half as long as the last, that lowers the functional; and its length.
    fn line_search(&self, direction: &[f64], tries: usize) -> Option<(Iterate, f64)> {
        let lengths = std::iter::successors(Some(1.0), |length| Some(length / 2.0)).take(tries);
        let mut trials = lengths.map(|length| (self.problem.functional(self.now.moved(direction, length)), length));
        trials.find(|(next, _)| next.value < self.now.value)
    }

    /// Moves on to `next`. Returns whether the factorisation can be corrected for that step.
    fn take_step(&mut self, next: Iterate, direction: &[f64], length: f64) -> bool {
        let step: Vec<f64> = direction.iter().map(|d| -length * d).collect();
        let change: Vec<f64> = next.gradient.iter().zip(&self.now.gradient).map(|(new, old)| new - old).collect();
        let curvature = dot(&step, &change);
        self.now = next;
        self.secants.push((step, change, 1.0 / curvature));
        curvature > 0.0 && self.secants.len() < MOST_SECANTS
    }
}
