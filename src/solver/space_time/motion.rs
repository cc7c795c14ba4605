//! Where the fields travel as a pattern, the first guess of a slab carries that pattern on.
//!
//! A front crosses about one cell in a slab. The cell ahead of it has no trend yet that would foretell it, and laws that
//! are linearised for rock at rest would cost the iteration further factorisations.

use nalgebra::{Matrix2, Vector6};
use rayon::prelude::*;

use super::cells;
use super::plan::Plan;
use super::sheets;
use super::state::{FLUX, Fields, ORIGIN, P, U, U_RATE};
use crate::element::{Cubic, Element, cubic};
use crate::geometry::Point;
use crate::lanes::{LANES, Lanes, vectorised};
use crate::mesh::{Kind, Mesh};
use crate::model::Model;

/// What a cell's points are expected to hold at one stage.
#[derive(Clone, Copy, Default)]
pub struct Carried {
    pub u: Lanes,
    pub pressure: Lanes,
    pub flux: [Lanes; 2],
}

/// A cell that no pattern passes through has none.
pub type CarriedStages = Option<Box<[Carried; 2]>>;

/// With w the change of u since the start and ẇ its rate: the integrals of w₁w₁, w₁w₂, w₂w₂, −w₁ẇ, −w₂ẇ and ẇẇ.
type Moments = Vector6<f64>;

/// The fields at a slab's start.
struct Pattern<'a> {
    mesh: &'a Mesh,
    element: &'a Element,
    fields: &'a [Fields],
    /// Each cell's region. A thin row has none, for what forms at a contact stays there.
    regions: Vec<Option<usize>>,
}

/// For each cell that a pattern passes through, its fields at the stages of the slab.
pub fn carried(model: &Model, plan: &Plan, fields: &[Fields]) -> Vec<CarriedStages> {
    // A column's factorisation costs less than this would.
    if plan.mesh.kind() == Kind::Interval {
        return vec![None; fields.len()];
    }
    let pattern = Pattern::new(model, &plan.mesh, fields);
    let moments = pattern.moments_around_cells();
    let in_cell = |(cell, moments): (usize, &Moments)| {
        pattern.regions[cell]?;
        let way = velocity(moments)? * plan.duration;
        // A trend serves as well for a move that does not get halfway from one quadrature point to the next.
        let cells_crossed = (plan.mesh.cells[cell].frame.local_from_world * way).norm();
        if 2.0 * cells_crossed * (LANES.isqrt() as f64) < 1.0 {
            return None;
        }
        let [early, late] = plan.scheme.stages;
        let late = pattern.moved(cell, way * late)?;
        Some(Box::new([pattern.moved(cell, way * early)?, late]))
    };
    moments.par_iter().enumerate().with_min_len(32).map(in_cell).collect()
}

/// The velocity v that best fits ẇ + v · ∇w = 0, if that explains more of ẇ than it leaves.
///
/// It is sought in the direction of steepest descent, because nothing shows a motion along a front.
fn velocity(moments: &Moments) -> Option<Point> {
    let slopes = Matrix2::new(moments[0], moments[1], moments[1], moments[2]);
    let direction = Point::new(moments[3], moments[4]);
    let velocity = direction * (direction.norm_squared() / direction.dot(&(slopes * direction)));
    let explained = velocity.dot(&direction);
    (explained.is_finite() && explained > moments[5] - explained).then_some(velocity)
}

impl<'a> Pattern<'a> {
    fn new(model: &Model, mesh: &'a Mesh, fields: &'a [Fields]) -> Self {
        let region = |cell: usize| (!sheets::is_sheet(model, mesh, cell)).then(|| cells::region(model, mesh, cell));
        let regions = (0..fields.len()).map(region).collect();
        Self { mesh, element: Element::of(mesh.kind()), fields, regions }
    }

    /// Summed over the cells that share a vertex, so that a cell learns of a front before that arrives.
    fn moments_around_cells(&self) -> Vec<Moments> {
        let corners = |cell: usize| self.mesh.cells[cell].vertices;
        let cells = 0..self.fields.len();
        let mut at_vertex = vec![Moments::zeros(); self.mesh.points.len()];
        for cell in cells.clone().filter(|&cell| self.regions[cell].is_some()) {
            let moments = vectorised(
                #[inline(always)]
                || self.moments(cell),
            );
            corners(cell).iter().for_each(|&vertex| at_vertex[vertex as usize] += moments);
        }
        cells.map(|cell| corners(cell).iter().map(|&vertex| at_vertex[vertex as usize]).sum()).collect()
    }

    #[inline(always)]
    fn moments(&self, cell: usize) -> Moments {
        let fields = &self.fields[cell];
        let frame = &self.mesh.cells[cell].frame;
        let change: Cubic = fields.column(U) - fields.column(ORIGIN);
        let first = self.element.values(cubic::derivative(&change, 0).as_slice());
        let second = self.element.values(cubic::derivative(&change, 1).as_slice());
        let map = &frame.local_from_world;
        let across = first * map.m11 + second * map.m21;
        let up = first * map.m12 + second * map.m22;
        let rate = self.element.values(fields.column(U_RATE).as_slice());
        let products = [across * across, across * up, up * up, -across * rate, -up * rate, rate * rate];
        let mut moments = Moments::zeros();
        for (moment, product) in moments.iter_mut().zip(products) {
            *moment = self.element.mean(product) * frame.measure;
        }
        moments
    }

    /// A cell's fields once the pattern has gone this `way`. `None` if they would come from another rock or a thin row.
    fn moved(&self, cell: usize, way: Point) -> Option<Carried> {
        let mesh = self.mesh;
        let origin = self.element.values(self.fields[cell].column(ORIGIN).as_slice());
        let mut carried = Carried::default();
        let mut source = cell;
        let mut root = mesh.cells[cell].root as usize;
        for point in 0..LANES {
            let place = mesh.cells[cell].frame.world(self.element.points[point]) - way;
            let place = place.sup(&mesh.roots.bounds.min).inf(&mesh.roots.bounds.max);
            if mesh.kind().least_margin(mesh.cells[source].frame.local(place)) < 0.0 {
                source = mesh.locate(place, &mut root);
                (self.regions[source] == self.regions[cell]).then_some(())?;
            }
            let monomials = Cubic::from(cubic::monomials(mesh.cells[source].frame.local(place)));
            let value = |column: usize| self.fields[source].column(column).dot(&monomials);
            // The rock stays, so only the change of u travels.
            carried.u.0[point] = origin.0[point] + value(U) - value(ORIGIN);
            carried.pressure.0[point] = value(P);
            carried.flux[0].0[point] = value(FLUX);
            carried.flux[1].0[point] = value(FLUX + 1);
        }
        Some(carried)
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use super::*;
    use crate::solver::space_time::adaptivity::first_mesh;
    use crate::solver::space_time::state;
    use crate::solver::tests::changed;

    const SPEED: f64 = 4.0;

    /// A pattern, in km, that cubics hold exactly.
    fn shape(height: f64) -> f64 {
        1e-7 * height * height
    }

    /// The fields of `shape` with this rate, on a mesh of `channel-drop`, and what is foreseen of them.
    fn foreseen(rate: impl Fn(Point) -> f64) -> (Plan, Vec<Fields>, Vec<CarriedStages>) {
        let model = Model::new(changed("channel-drop", ""));
        let roots = Arc::new(first_mesh::roots(&model, 0.03).unwrap());
        let plan = Plan::uniform(Arc::new(Mesh::unrefined(roots).refined(|_| 4)), 0.1);
        let element = Element::of(plan.mesh.kind());
        let mut fields = state::initial(&model, &plan.mesh).unwrap().0;
        for (fields, cell) in fields.iter_mut().zip(plan.mesh.cells.iter()) {
            let places = element.points.map(|point| cell.frame.world(point));
            let pattern = element.project(Lanes(places.map(|place| shape(place.y))));
            fields.set_column(U, &(fields.column(ORIGIN) + pattern));
            fields.set_column(P, &pattern);
            fields.set_column(U_RATE, &element.project(Lanes(places.map(&rate))));
        }
        let carried = carried(&model, &plan, &fields);
        (plan, fields, carried)
    }

    #[test]
    fn a_rising_pattern_is_carried_on_within_its_rock_and_the_rock_stays() {
        let (plan, fields, carried) = foreseen(|place| -SPEED * 2e-7 * place.y);
        let element = Element::of(plan.mesh.kind());
        let mut count = 0;
        for (cell, stages) in carried.iter().enumerate().filter_map(|(cell, stages)| Some((cell, stages.as_ref()?))) {
            let origin = element.values(fields[cell].column(ORIGIN).as_slice());
            for (point, &local) in element.points.iter().enumerate() {
                let height = plan.mesh.cells[cell].frame.world(local).y;
                let source = (height - SPEED * plan.duration).max(0.0);
                let horizon = plan.mesh.roots.bounds.max.y / 3.0;
                assert_eq!(source > horizon, height > horizon);
                assert!((stages[1].pressure.0[point] - shape(source)).abs() < 1e-12);
                assert!((stages[1].u.0[point] - origin.0[point] - shape(source)).abs() < 1e-12);
            }
            count += 1;
        }
        assert!(count > carried.len() / 4, "{count} of {}", carried.len());
    }

    #[test]
    fn a_change_that_no_motion_explains_is_left_to_the_trend() {
        let (_, _, carried) = foreseen(|place| 1e-4 * (1e3 * place.x + 777.0 * place.y).sin());
        assert!(carried.iter().all(Option::is_none));
    }
}
