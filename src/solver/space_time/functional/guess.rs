//! What a cell's fields are expected to be during a slab, before it is solved.

use super::kernel::Kernel;
use crate::lanes::Lanes;
use crate::solver::space_time::motion::Carried;
use crate::solver::space_time::state::{self, FLUX, FLUX_RATE, Fields, P, P_RATE, RAMP, U_RATE};

/// A trend is trusted to change u by at most this factor within a slab. A loss would otherwise pass zero.
const TRUSTED_FACTOR: f64 = 2.0;

/// The mean rates of u from the slab's start to each stage.
pub fn foreseen_rates(kernel: &Kernel, start: &Fields, carried: Option<&[Carried; 2]>) -> [Lanes; 2] {
    let pace = kernel.u_start.map(f64::abs) * (1.0 / kernel.duration());
    let least = pace * (1.0 / TRUSTED_FACTOR - 1.0);
    let rates = match carried {
        // What a front brings is there to be seen behind it, so its gain needs no bound.
        Some(carried) => {
            [0, 1].map(|i| (carried[i].u - kernel.u_start) / (kernel.scheme.stages[i] * kernel.duration()))
        }
        None => {
            let trend = kernel.element.values(start.column(U_RATE).as_slice());
            [trend.zip(pace * (TRUSTED_FACTOR - 1.0), f64::min); 2]
        }
    };
    rates.map(|rate| rate.zip(least, f64::max))
}

/// Fills the two lowest time modes of each field with what is `carried` here, or else with the last trend.
#[inline(always)]
pub fn guess_on(kernel: &Kernel, start: &Fields, carried: Option<&[Carried; 2]>, slots: &mut [f64]) {
    let element = kernel.element;
    let (pressure, flux) = slots.split_at_mut(kernel.first_flux_slot());
    let map = kernel.frame.local_from_world * kernel.frame.determinant();
    let modes = pressure.chunks_exact_mut(element.pressure.len()).zip(flux.chunks_exact_mut(element.flux.len()));
    for (i, (pressure, flux)) in modes.take(2).enumerate() {
        let [mut p, x, y] = match carried {
            Some(carried) => [carried[i].pressure, carried[i].flux[0], carried[i].flux[1]],
            None => on_trend(kernel, start, kernel.scheme.stages[i] * kernel.duration()),
        };
        p += element.values(start.column(RAMP).as_slice());
        for (slot, shape) in pressure.iter_mut().zip(element.pressure.iter()) {
            *slot = shape.dual[0].dot(p);
        }
        let (local_x, local_y) = (x * map.m11 + y * map.m12, x * map.m21 + y * map.m22);
        for (slot, shape) in flux.iter_mut().zip(element.flux.iter()) {
            *slot = (shape.dual[0] * local_x + shape.dual[1] * local_y).sum();
        }
    }
}

/// The pressure and the flux so long after the slab's start, if they kept their rates.
#[inline(always)]
fn on_trend(kernel: &Kernel, start: &Fields, elapsed: f64) -> [Lanes; 3] {
    let mut fields = [Lanes::ZERO; 3];
    for (field, (now, rate)) in fields.iter_mut().zip([(P, P_RATE), (FLUX, FLUX_RATE), (FLUX + 1, FLUX_RATE + 1)]) {
        *field = kernel.element.values((start.column(now) + start.column(rate) * elapsed).as_slice());
    }
    fields
}

/// Fills the two lowest time modes of the pressure with that at the slab's start.
#[inline(always)]
pub fn hold_on(kernel: &Kernel, start: &Fields, slots: &mut [f64]) {
    let shapes = &kernel.element.pressure;
    let pressure = kernel.element.values(state::continuous_pressure(start).as_slice());
    for (slot, shape) in slots.iter_mut().zip(shapes.iter()) {
        *slot = shape.dual[0].dot(pressure);
    }
    slots.copy_within(..shapes.len(), shapes.len());
}
