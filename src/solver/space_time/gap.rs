//! The difference between the run and its companion at one time.

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::cells;
use super::rest::Rest;
use super::sheets::SheetFilling;
use super::state::{ORIGIN, P, State, U};
use crate::element::Element;
use crate::geometry::Point;
use crate::lanes::Lanes;
use crate::model::{self, Model};
use crate::solution::Slab;

/// A change below this share of the porosity is lost in the single precision that slabs are stored in.
const ROUNDING: f64 = 1e-4;

/// Of porosity in L¹ and in L², and then of pressure.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct Norms(pub [f64; 4]);

pub struct Gap {
    pub difference: Norms,
    /// What that is set against: the change of porosity since the start, and the pressure or its departure from rest.
    pub size: Norms,
    /// The place that adds most to the difference in porosity.
    pub widest: Point,
}

/// Between the companion's `state` at `time`, and the run's `slab` that holds that time. Porosity in sills is left out.
pub fn between(model: &Model, state: &State, slab: &Slab, time: f64) -> Gap {
    let mesh = &*state.mesh;
    let element = Element::of(mesh.kind());
    let faint_pressure = ROUNDING * 1e-2 * model.buoyant_load();
    let on_cell = |cell: usize| {
        let values = |column: usize| element.values(state.fields[cell].column(column).as_slice());
        let frame = &mesh.cells[cell].frame;
        let [porosity, pressure] = sampled(slab, element.points.map(|point| frame.world(point)), time);
        let origin = values(ORIGIN).map(model::porosity);
        let sheet = SheetFilling::of(model, mesh, cell, element.mean(values(U)), element.mean(values(ORIGIN)));
        let volumes = cells::volumes(model, element, frame);
        let solid_volumes = if sheet.is_sill() { Lanes::ZERO } else { volumes };
        let integrals = |porosity: Lanes, pressure: Lanes| {
            [
                solid_volumes.dot(porosity.map(f64::abs)),
                solid_volumes.dot(porosity * porosity),
                volumes.dot(pressure.map(f64::abs)),
                volumes.dot(pressure * pressure),
            ]
        };
        let own_porosity = values(U).map(|u| model::porosity(u.max(0.0)));
        let change = (own_porosity - origin).map(f64::abs) + origin * ROUNDING;
        let whole = pressure.map(f64::abs);
        let departure =
            Rest::on(model, element, frame).map_or(whole, |rest| rest.squared_departure(pressure).map(f64::sqrt));
        [
            integrals(own_porosity - porosity, values(P) - pressure),
            integrals(change, whole + faint_pressure),
            integrals(change, departure + faint_pressure),
        ]
    };
    let cells: Vec<[[f64; 4]; 3]> = (0..mesh.cells.len()).into_par_iter().with_min_len(32).map(on_cell).collect();
    let norms = |part: usize| {
        let total = |norm: usize| cells.iter().map(|cell| cell[part][norm]).sum::<f64>();
        Norms([total(0), total(1).sqrt(), total(2), total(3).sqrt()])
    };
    let widest = (0..cells.len()).max_by(|&a, &b| cells[a][0][0].total_cmp(&cells[b][0][0]));
    let [whole, departure] = [1, 2].map(norms);
    let size = Norms(std::array::from_fn(|norm| whole.0[norm].min(departure.0[norm])));
    Gap { difference: norms(0), size, widest: mesh.centroid(widest.unwrap_or(0)) }
}

/// Porosity and pressure at places that lie near each other.
fn sampled(slab: &Slab, places: [Point; crate::lanes::LANES], time: f64) -> [Lanes; 2] {
    let mut root = 0;
    let mut patch = slab.patch(places[0], time, &mut root);
    let states = places.map(|place| {
        if patch.kind.least_margin(patch.frame.local(place)) < 0.0 {
            patch = slab.patch(place, time, &mut root);
        }
        patch.state(patch.frame.local(place), time)
    });
    [Lanes(states.map(|state| state.porosity)), Lanes(states.map(|state| state.pressure))]
}
