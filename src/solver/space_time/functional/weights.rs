//! The weights of the residuals. They are fixed while iterating, and make the functional the energy of the error.

use rayon::prelude::*;

use super::kernel::{Kernel, Weights, for_level};
use crate::lanes::Lanes;
use crate::mesh::{Mesh, Topology};
use crate::model::{self, Model};
use crate::solver::space_time::cells;
use crate::solver::space_time::sheets::SheetFilling;
use crate::solver::space_time::state::{Fields, ORIGIN, mean};

/// No point's coefficient or u counts as less than this share of its cell's mean, and no cell's u as less than this share
/// of that nearby. A polynomial undershoots at a front, and would act as a seal there.
const LEAST_SHARE: f64 = 0.1;
/// The elastic storage is this many times Q over the step. It makes the minimiser damp as an upwind scheme does.
const ELASTIC: f64 = 0.3;
/// How many times more a step's mean mass residual counts than the rest, which keeps the mass defect small.
const BALANCE: f64 = 30.0;

/// What a cell's weights need to know of other cells.
pub struct Surroundings<'a> {
    model: &'a Model,
    mesh: &'a Mesh,
    /// The pairs of cells that share a facet within one rock. Across a jump, the porous side would hide a leak.
    neighbours: Vec<[usize; 2]>,
    origin: Vec<f64>,
}

impl<'a> Surroundings<'a> {
    pub fn new(model: &'a Model, mesh: &'a Mesh, topology: Topology, start: &[Fields]) -> Self {
        let region = |cell: usize| cells::region(model, mesh, cell);
        let pairs = topology.facets.iter().filter_map(|facet| Some([facet.cells.0 as usize, facet.cells.1? as usize]));
        let neighbours = pairs.filter(|&[a, b]| region(a) == region(b)).collect();
        Self { model, mesh, neighbours, origin: start.iter().map(|fields| mean(mesh, fields, ORIGIN)).collect() }
    }

    /// For each cell, the greatest value among it and its neighbours.
    fn spread(&self, values: Vec<f64>) -> Vec<f64> {
        let mut spread = values.clone();
        for &[a, b] in &self.neighbours {
            spread[a] = spread[a].max(values[b]);
            spread[b] = spread[b].max(values[a]);
        }
        spread
    }

    /// For each cell, its `present` u, or its initial one with what its neighbours have gained if that is more.
    ///
    /// Only gains count. The steep flank of a rich pocket would otherwise leak as a jump does, and so would drained rock
    /// beside a body of fluid. They count only up to the greatest initial u, so that a sill does not hide its tail.
    fn feeding(&self, present: &[f64], kernels: &[Kernel]) -> Vec<f64> {
        let cells = 0..present.len();
        let capped = |cell: usize| present[cell].min(model::log_porosity(kernels[cell].site.medium.greatest));
        let changes: Vec<f64> = cells.clone().map(|cell| capped(cell) - self.origin[cell]).collect();
        let only_gain = |change: f64| if change > 0.0 { change } else { f64::NEG_INFINITY };
        let beside = self.spread(changes.iter().copied().map(only_gain).collect());
        // A front may cross a cell in one step. That cell passes on what is left after its own loss.
        let passed_on = beside.iter().zip(&changes).map(|(gain, change)| only_gain(gain + change.min(0.0)));
        let gains = self.spread(passed_on.collect());
        cells.map(|cell| capped(cell).max(self.origin[cell] + gains[cell])).collect()
    }
}

/// A cell's coefficients, as means over the slab.
#[derive(Default)]
struct Coefficients {
    permeability: Lanes,
    fluidity: Lanes,
    /// The mean over the cell as well.
    u: f64,
}

#[inline(always)]
fn coefficients<const MODES: usize>(kernel: &Kernel, slots: &[f64]) -> Coefficients {
    let (element, expansion, steps) = (kernel.element, kernel.expand::<MODES>(slots), kernel.steps::<MODES>());
    let floor = (LEAST_SHARE * element.mean(kernel.u_start)).max(1e-15);
    let mut sum = Coefficients::default();
    for step in 0..steps {
        for (i, weight) in kernel.scheme.weights.into_iter().enumerate() {
            let stage = kernel.stage(&expansion, step, i);
            let u = stage.foreseen.unwrap_or(stage.u);
            let (law, share) = (kernel.site.respond(u, stage.pressure[2], floor), weight / steps as f64);
            sum.permeability += law.permeability * share;
            sum.fluidity += law.fluidity * share;
            sum.u += element.mean(u) * share;
        }
    }
    sum
}

/// Fits each kernel's weights to the fields that its `slots` stand for.
pub fn fit(kernels: &mut [Kernel], around: &Surroundings, slots: impl Fn(usize) -> Vec<f64> + Sync) {
    let cells = kernels
        .par_iter()
        .enumerate()
        .with_min_len(16)
        .map(|(cell, kernel)| for_level!(kernel.level, MODES => coefficients::<MODES>(kernel, &slots(cell))));
    let all: Vec<Coefficients> = cells.collect();
    let present: Vec<f64> = all.iter().map(|own| own.u).collect();
    let feeding = around.feeding(&present, kernels);
    let nearby = around.spread(present.iter().map(|u| u.abs()).collect());
    kernels.par_iter_mut().zip(&all).enumerate().with_min_len(16).for_each(|(cell, (kernel, own))| {
        let neighbourhood = Neighbourhood {
            origin: around.origin[cell],
            nearby: nearby[cell],
            feeding: feeding[cell],
            sheet: SheetFilling::of(around.model, around.mesh, cell, own.u, around.origin[cell]),
        };
        kernel.weights = weights_of(around, kernel, own, &neighbourhood);
    });
}

/// A cell's u in its surroundings.
struct Neighbourhood {
    origin: f64,
    /// The greatest u of the cell and its neighbours.
    nearby: f64,
    /// The u that the cell would have with what its neighbours have gained.
    feeding: f64,
    sheet: SheetFilling,
}

fn weights_of(around: &Surroundings, kernel: &Kernel, own: &Coefficients, neighbourhood: &Neighbourhood) -> Weights {
    let Neighbourhood { origin, nearby, feeding, ref sheet } = *neighbourhood;
    let element = kernel.element;
    let laws = &kernel.site.medium.laws;
    let domain = around.model.scenario.domain;
    let floor = (LEAST_SHARE * own.u.max(LEAST_SHARE * origin.min(nearby))).max(f64::EPSILON * origin);

    let elastic = ELASTIC * laws.storativity(model::porosity(own.u.max(floor))) / kernel.step;
    let storage = own.fluidity + (LEAST_SHARE * element.mean(own.fluidity) + elastic);
    // Elastic rock is invaded by a shock. An undershoot ahead of it must not count as a seal.
    let feed_share = LEAST_SHARE + elastic / element.mean(storage).max(f64::MIN_POSITIVE);
    // One that is deeper than the front is high is no undershoot, and would go on giving fluid that it has not got.
    let fed_u = if own.u < -feeding { floor } else { feeding.max(floor) };
    let fed = feed_share * laws.permeability(model::porosity(fed_u));
    let permeability = own.permeability + (LEAST_SHARE * element.mean(own.permeability) + fed);
    let mean_permeability = element.mean(permeability);

    // Fluid that is not stored has to leave, at worst through the tightest rock. The factors are in single precision,
    // and could not hold a greater contrast.
    let way_out = around.model.tightest_permeability().max(f64::from(f32::EPSILON) * mean_permeability);
    let drainage = way_out / domain.bounds().size().max().powi(2);
    let storage = storage + drainage;
    let unweakened = laws.unweakened_fluidity(model::porosity(own.u.max(floor)));
    let stiffest = (unweakened * sheet.softness()).min(element.mean(own.fluidity)) + elastic + drainage;

    // A wrong flux through an open side spoils the pressure as far as that spreads, however thin the cell is, and
    // builds up if it would spread further than the domain is high.
    let reach = (mean_permeability / element.mean(storage)).sqrt();
    let outlet_length = reach * (reach / domain.height_km).max(1.0);
    let [across, mut up] = sheet.darcy_share(laws);
    if kernel.site.outlet.is_some() {
        up *= 1.0 + outlet_length / kernel.frame.extent(around.mesh.kind()).0;
    }

    // Rock that has lost most of its fluid has that much less to spare.
    let balance = BALANCE * (origin / own.u.max(floor)).clamp(1.0, LEAST_SHARE.powi(-2));

    let volumes = kernel.site.volumes * kernel.step;
    let darcy = (volumes / permeability).map(f64::sqrt);
    Weights {
        mass: (volumes / storage).map(f64::sqrt),
        darcy: [darcy * (across / laws.anisotropy).sqrt(), darcy * up.sqrt()],
        outlet: (mean_permeability * outlet_length * kernel.step).sqrt(),
        balance: volumes * (balance / (volumes.sum() * stiffest)).sqrt(),
        floor,
        drainage,
        discount: sheet.discount(),
        sill_flow: (1.0 - sheet.discount()) * across,
    }
}
