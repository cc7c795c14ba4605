//! The weights of the residuals. They are fixed while iterating, and make the functional the energy of the error.

use rayon::prelude::*;

use super::kernel::{Kernel, Weights, for_level};
use crate::lanes::Lanes;
use crate::mesh::{Mesh, Topology};
use crate::model::{self, Model};
use crate::solver::space_time::cells;
use crate::solver::space_time::sheets::Sheet;
use crate::solver::space_time::state::{Fields, ORIGIN, mean};

/// The laws see no u below these shares of a cell's mean and of its initial value.
const FLOOR: f64 = 0.05;
const INITIAL_FLOOR: f64 = 0.01;
/// No point's coefficient counts as less than this share of its cell's mean, or of the permeability nearby.
const LEAST_SHARE: f64 = 0.1;
/// The elastic storage is this many times Q over the step.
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
    let relaxed = kernel.u_start + kernel.p_start * kernel.compressibility();
    let floor = (INITIAL_FLOOR * element.mean(kernel.u_start).max(element.mean(relaxed))).max(1e-15);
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
    let (model, mesh) = (around.model, around.mesh);
    let cells = kernels
        .par_iter()
        .enumerate()
        .with_min_len(16)
        .map(|(cell, kernel)| for_level!(kernel.level, MODES => coefficients::<MODES>(kernel, &slots(cell))));
    let all: Vec<Coefficients> = cells.collect();
    // The rock nearby counts only up to the greatest initial u, so that a sill does not hide its tail.
    let most = |kernel: &Kernel| model::log_porosity(kernel.site.medium.greatest);
    // Only what neighbours have gained counts. The steep flank of a rich pocket would otherwise leak as a jump does.
    let gains = (0..all.len()).map(|cell| all[cell].u.min(most(&kernels[cell])) - around.origin[cell]).collect();
    let gains = (0..mesh.kind().dimension()).fold(gains, |gains, _| around.spread(gains));
    kernels.par_iter_mut().zip(&all).enumerate().with_min_len(16).for_each(|(cell, (kernel, own))| {
        let (element, laws) = (kernel.element, &kernel.site.medium.laws);
        let floor = (FLOOR * own.u).max(INITIAL_FLOOR * around.origin[cell]);
        let elastic = ELASTIC * laws.compressibility / kernel.step;
        let storage = own.fluidity + (LEAST_SHARE * element.mean(own.fluidity) + elastic);
        // Elastic rock is invaded by a shock. An undershoot ahead of it must not count as a seal.
        let feed = LEAST_SHARE + elastic / element.mean(storage);
        let fed = feed * laws.permeability(model::porosity((around.origin[cell] + gains[cell]).max(floor)));
        let permeability = own.permeability + (LEAST_SHARE * element.mean(own.permeability) + fed);
        let sheet = Sheet::of(model, mesh, cell, own.u, around.origin[cell]);
        let unweakened = laws.unweakened_fluidity(model::porosity(own.u.max(floor)));
        let stiffest = (unweakened * sheet.softness()).min(element.mean(own.fluidity)) + elastic;
        let volumes = kernel.site.volumes * kernel.step;
        let (darcy, [across, up]) = ((volumes / permeability).map(f64::sqrt), sheet.darcy_share(laws));
        // A wrong gradient at an open side spoils the pressure as far as that spreads, however thin the cell is.
        let spread = (element.mean(permeability) / element.mean(storage)).sqrt().min(model.scenario.domain.height_km);
        kernel.weights = Weights {
            mass: (volumes / storage).map(f64::sqrt),
            darcy: [darcy * (across / laws.anisotropy).sqrt(), darcy * up.sqrt()],
            outlet: (element.mean(permeability) * spread * kernel.step).sqrt(),
            balance: volumes * (BALANCE / (volumes.sum() * stiffest)).sqrt(),
            floor,
            elastic_share: elastic / storage,
            discount: sheet.discount(),
        };
    });
}
