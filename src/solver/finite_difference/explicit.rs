//! Time steps by the second-order Runge-Kutta-Chebyshev method, whose stages grow only as the root of the stiffness.

use std::sync::atomic::{AtomicBool, Ordering};

use rayon::prelude::*;

use super::implicit::COST_IN_STAGES;
use super::lanes::{CHUNK, load, store};
use super::scheme::{Fluxes, Scheme, State};
use crate::lanes::{LANES, Lanes, vectorised};
use crate::model::{self, Laws};

/// The stages that a step needs to be stable, unless an implicit step is cheaper.
pub fn stages(scheme: &Scheme, state: &State, step: f64) -> Option<usize> {
    let grid = scheme.grid;
    let across = if grid.columns > 1 { grid.spacing.x.powi(-2) } else { 0.0 };
    let has_creep = scheme.model.media.iter().any(|medium| medium.laws.creep.is_some());
    let pressure = if has_creep { state.p.iter().fold(0.0, |most, p| p.abs().max(most)) } else { 0.0 };
    let least_u = || state.u.iter().copied().fold(f64::INFINITY, f64::min);
    let least_porosity = if scheme.model.has_compressible_fluid() { model::porosity(least_u()) } else { 0.0 };
    let radius = |(laws, porosity): (Laws, f64)| {
        let diffusion = 4.0 * laws.permeability(porosity) * (laws.anisotropy * across + grid.spacing.y.powi(-2));
        // The slope of p/σ exceeds 1/c1 by a factor that grows with ln(1/c1).
        let weakest = laws.weakening.map_or(1.0, |weakening| (1.0 - 0.25 * weakening.ratio.ln()) / weakening.ratio);
        let of_creep = laws
            .creep
            .map_or(1.0, |creep| 1.0 + creep.exponent * (2.0 * pressure / creep.pressure).powf(creep.exponent - 1.0));
        let fluidity = laws.fluidity * porosity.powf(laws.m) * weakest * of_creep;
        // Rock that only its fluid makes elastic is stiffest where it is tightest.
        1.2 * (diffusion / laws.storativity(porosity) + fluidity / laws.storativity(least_porosity))
    };
    let radius = scheme.rocks.at_their_fullest(&state.u).into_iter().map(radius).fold(0.0, f64::max);
    let stages = 1.0 + (1.0 + 1.54 * radius * step).sqrt();
    (stages < COST_IN_STAGES as f64).then_some((stages as usize).max(2))
}

/// The weights of one stage: of the last two stages, of the last one's rates and of the first rates.
fn coefficients(stages: usize) -> Vec<[f64; 4]> {
    let w0 = 1.0 + 2.0 / (13.0 * (stages * stages) as f64);
    // Chebyshev's polynomials at w0, with their first two derivatives.
    let mut t = vec![[1.0, 0.0, 0.0], [w0, 1.0, 0.0]];
    for j in 2..=stages {
        let (a, b) = (t[j - 1], t[j - 2]);
        t.push([2.0 * w0 * a[0] - b[0], 2.0 * (a[0] + w0 * a[1]) - b[1], 4.0 * a[1] + 2.0 * w0 * a[2] - b[2]]);
    }
    let w1 = t[stages][1] / t[stages][2];
    let b = |j: usize| t[j.max(2)][2] / t[j.max(2)][1].powi(2);
    let later = (2..=stages).map(|j| {
        let rate = 2.0 * w1 * b(j) / b(j - 1);
        [2.0 * w0 * b(j) / b(j - 1), -b(j) / b(j - 2), rate, (b(j - 1) * t[j - 1][0] - 1.0) * rate]
    });
    [[0.0, 0.0, b(1) * w1, 0.0]].into_iter().chain(later).collect()
}

/// The state after one step, and the mean fluxes during it.
pub fn step(scheme: &Scheme, start: &State, step: f64, stages: usize, cancel: &AtomicBool) -> Option<(State, Fluxes)> {
    let (rocks, cells) = (&scheme.rocks, start.u.len());
    let (mut last, mut next) = (start.clone(), start.clone());
    let (mut porosity, mut fluxes) = (vec![0.0; cells], Fluxes::zero(scheme.grid));
    let (mut first_rates, mut mean) = (State { u: vec![0.0; cells], p: vec![0.0; cells] }, Fluxes::zero(scheme.grid));
    // The shares of the step that the last stage and the one before it stand for.
    let mut shares = [0.0; 2];
    let has_compressible_fluid = scheme.model.has_compressible_fluid();
    for (stage, [on_last, on_earlier, on_rate, on_first]) in coefficients(stages).into_iter().enumerate() {
        (!cancel.load(Ordering::Relaxed)).then_some(())?;
        Scheme::porosity(&last.u, &mut porosity);
        scheme.fluxes(&porosity, &last.p, shares[0], &mut fluxes);
        shares = [shares[0] * on_last + shares[1] * on_earlier + on_rate + on_first, shares[0]];
        if stage == 0 {
            mean.add(&fluxes, 0.5);
        }
        let chunks =
            [&mut next.u, &mut next.p, &mut first_rates.u, &mut first_rates.p].map(|v| v.par_chunks_mut(CHUNK));
        let [u, p, first_u, first_p] = chunks;
        u.zip(p).zip(first_u).zip(first_p).enumerate().for_each(|(chunk, (((u, p), first_u), first_p))| {
            vectorised(
                #[inline(always)]
                || {
                    let divergence = &mut [0.0; CHUNK][..u.len()];
                    fluxes.divergences(chunk * CHUNK, divergence);
                    for i in (0..u.len()).step_by(LANES) {
                        let cell = chunk * CHUNK + i;
                        let (div, pressure) =
                            (load(divergence, i) - load(&scheme.injection, cell), load(&last.p, cell));
                        let p_rate = rocks.blend(
                            cell,
                            #[inline(always)]
                            |laws| {
                                let own = load(&porosity, cell);
                                let unmet = div - laws.fluidity_at(own, pressure, rocks.softness(cell))[0] * pressure;
                                if laws.fluid_compressibility == 0.0 {
                                    return unmet * laws.compressibility.recip();
                                }
                                let fluid_storage = own * laws.fluid_compressibility;
                                (unmet + fluid_storage * scheme.load_rate) / (fluid_storage + laws.compressibility)
                            },
                        );
                        let mut u_rate = load(&scheme.reaction, cell) - div;
                        if has_compressible_fluid {
                            let beta = rocks.blend(cell, |laws| Lanes::splat(laws.fluid_compressibility));
                            u_rate += beta * load(&porosity, cell) * (p_rate - scheme.load_rate);
                        }
                        for (earlier, first, rate, start, last) in [
                            (&mut *u, &mut *first_u, u_rate, &start.u, &last.u),
                            (&mut *p, &mut *first_p, p_rate, &start.p, &last.p),
                        ] {
                            if stage == 0 {
                                store(&mut first[i..], rate);
                            }
                            let origin = load(start, cell);
                            let moved =
                                (load(last, cell) - origin) * on_last + (load(earlier, i) - origin) * on_earlier;
                            let driven = (rate * on_rate + load(first, i) * on_first) * step;
                            store(&mut earlier[i..], origin + moved + driven);
                        }
                    }
                },
            );
        });
        std::mem::swap(&mut last, &mut next);
    }
    Scheme::porosity(&last.u, &mut porosity);
    scheme.fluxes(&porosity, &last.p, 1.0, &mut fluxes);
    mean.add(&fluxes, 0.5);
    Some((last, mean))
}
