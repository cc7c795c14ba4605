//! The error estimate: a second, coarser run goes along with the first, and their gap is measured.
//!
//! Residuals tell how much error each slab makes, but not what the flow then does with it. A wave that is slightly too
//! slow falls ever further behind, and a channel may take another way. The companion meets the same fate.

use std::collections::VecDeque;
use std::sync::atomic::AtomicBool;

use rayon::prelude::*;

use super::cells;
use super::march::{March, Obstacle, State};
use super::sheets::Sheet;
use super::state::{ORIGIN, P, U};
use crate::element::Element;
use crate::lanes::Lanes;
use crate::model::{self, Model};
use crate::solution::Slab;

/// The companion's tolerance over the run's.
pub const LOOSENESS: f64 = 3.0;
/// A companion that needs more slabs than this for one of the run's has gone astray, and would hold the run up.
const MOST_SLABS: usize = 12;
/// A change below this share of the porosity is lost in the single precision that slabs are stored in.
const ROUNDING: f64 = 1e-4;

pub struct Companion {
    pub march: March,
    /// Those that the run has not passed yet.
    slabs: VecDeque<Slab>,
}

/// The relative differences between the two runs at one time.
#[derive(Clone, Copy, Debug, Default)]
pub struct Gap {
    /// In L¹ and in L². That of porosity is over its change since the start.
    pub porosity: [f64; 2],
    pub pressure: [f64; 2],
    /// The cell that adds most to that of porosity.
    pub widest: usize,
}

/// A difference and the size that it is set against, each as its first and its second power.
#[derive(Clone, Copy, Default)]
struct Norms {
    miss: [f64; 2],
    size: [f64; 2],
}

impl Norms {
    fn of(miss: Lanes, size: Lanes, integral: impl Fn(Lanes) -> f64) -> Self {
        let powers = |values: Lanes| [integral(values.map(f64::abs)), integral(values * values)];
        Self { miss: powers(miss), size: powers(size) }
    }

    fn ratios(parts: impl Iterator<Item = Self> + Clone) -> [f64; 2] {
        let ratio = |i: usize| {
            let miss: f64 = parts.clone().map(|part| part.miss[i]).sum();
            miss / parts.clone().map(|part| part.size[i]).sum::<f64>().max(f64::MIN_POSITIVE)
        };
        [ratio(0), ratio(1).sqrt()]
    }
}

impl Companion {
    pub fn new(march: March) -> Self {
        Self { march, slabs: VecDeque::new() }
    }

    /// Solves at least up to `time`.
    pub fn reach(&mut self, time: f64, cancel: &AtomicBool) -> Result<(), Obstacle> {
        while self.march.time < time {
            if self.slabs.len() > MOST_SLABS {
                return Err(Obstacle::OutOfWork);
            }
            self.slabs.push_back(self.march.step(cancel)?.slab);
        }
        Ok(())
    }

    /// The gap to the run's `state` at a `time` that has been reached. Earlier times are forgotten.
    pub fn gap(&mut self, model: &Model, state: &State, time: f64) -> Gap {
        self.slabs.retain(|slab| slab.end >= time);
        let Some(slab) = self.slabs.front() else { return Gap::default() };
        let (mesh, element) = (&*state.mesh, Element::of(state.mesh.kind()));
        let faint_pressure = ROUNDING * 1e-2 * model.buoyant_load();
        let cells =
            mesh.cells.par_iter().zip(&state.fields).enumerate().with_min_len(32).map(|(number, (cell, fields))| {
                let values = |column: usize| element.values(fields.column(column).as_slice());
                let (mut porosity, mut pressure, mut root) = (Lanes::ZERO, Lanes::ZERO, 0);
                let mut patch = slab.patch(mesh.centroid(number), time, &mut root);
                for (i, &point) in element.points.iter().enumerate() {
                    let place = cell.frame.world(point);
                    if patch.kind.least_margin(patch.frame.local(place)) < 0.0 {
                        patch = slab.patch(place, time, &mut root);
                    }
                    let other = patch.state(patch.frame.local(place), time);
                    (porosity.0[i], pressure.0[i]) = (other.porosity, other.pressure);
                }
                let volumes = cells::volumes(model, element, &cell.frame);
                let integral = |values: Lanes| volumes.dot(values);
                let (own, origin) =
                    (values(U).map(|u| model::porosity(u.max(0.0))), values(ORIGIN).map(model::porosity));
                let change = (own - origin).map(f64::abs) + origin * ROUNDING;
                let is_sill =
                    Sheet::of(model, mesh, number, element.mean(values(U)), element.mean(values(ORIGIN))).is_sill();
                [
                    if is_sill { Norms::default() } else { Norms::of(own - porosity, change, integral) },
                    Norms::of(values(P) - pressure, values(P).map(f64::abs) + faint_pressure, integral),
                ]
            });
        let cells: Vec<[Norms; 2]> = cells.collect();
        let widest = (0..cells.len()).max_by(|&a, &b| cells[a][0].miss[0].total_cmp(&cells[b][0].miss[0]));
        Gap {
            porosity: Norms::ratios(cells.iter().map(|[porosity, _]| *porosity)),
            pressure: Norms::ratios(cells.iter().map(|[_, pressure]| *pressure)),
            widest: widest.unwrap_or(0),
        }
    }
}
