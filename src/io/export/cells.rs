//! The solution on its own cells. No point is shared between two of them, so jumps stay sharp.

use rayon::prelude::*;

use super::vtk::{Grid, Origin, Shape};
use crate::error::{Error, Result};
use crate::geometry::Point;
use crate::measure::{Field, Variable};
use crate::mesh::Kind;
use crate::model::KM_PER_MYR;
use crate::progress::Progress;
use crate::solution::{Content, Patch, Slab, Solution};
use crate::tracer::Feet;

/// The most cells of a space-time grid that are written, in a file of about 2 GB.
const MAX_PRISMS: usize = 5_000_000;
/// How far toward its cell's centre a point is moved, to settle on which side of a jump it lies.
const INWARD: f64 = 1e-4;

/// The mesh at one time, with each cell divided into pieces of about `spacing` to show its polynomials.
pub fn instant(solution: &Solution, variables: &[Variable], slab: &Slab, time: f64, spacing: f64) -> Grid {
    let kind = slab.kind();
    let least = if matches!(slab.content, Content::Prisms(_)) { 3 } else { 1 };
    gather(slab, if kind == Kind::Interval { Shape::Line } else { Shape::Triangle }, |grid, cell| {
        let patch = slab.patch_of(cell, time);
        let size = if kind == Kind::Interval { patch.frame.measure } else { (2.0 * patch.frame.measure).sqrt() };
        let parts = ((size / spacing).round() as usize).max(least);
        let origin = Origin::of(slab, cell, &patch);
        let mut below = 0;
        for row in 0..=if kind == Kind::Interval { 0 } else { parts } {
            let first = grid.point_count();
            for step in 0..=parts - row {
                add_point(
                    grid,
                    (solution, variables),
                    &patch,
                    Point::new(step as f64, row as f64) / parts as f64,
                    time,
                    0.0,
                );
                let (here, under) = (first + step, below + step);
                if kind == Kind::Interval && step > 0 {
                    grid.add_cell(&[here - 1, here], origin);
                }
                if row > 0 {
                    grid.add_cell(&[under, under + 1, here], origin);
                }
                if row > 0 && step > 0 {
                    grid.add_cell(&[under, here, here - 1], origin);
                }
            }
            below = first;
        }
    })
}

/// Every cell during each of its time steps, with time as the third coordinate.
pub fn space_time(solution: &Solution, variables: &[Variable], progress: &Progress) -> Result<Grid> {
    let steps = |slab: &Slab, cell| 1_usize << slab.adaptation(cell).1;
    let count = |slab: &Slab| (0..slab.cell_count()).map(|cell| steps(slab, cell)).sum::<usize>();
    let total: usize = solution.slabs.iter().map(|slab| count(slab)).sum();
    if total > MAX_PRISMS {
        return Err(Error::input(format!(
            "the space-time grid has {total} cells, and the limit of a .vtu is {MAX_PRISMS}; export a .pvd, or a \
             coarser run"
        )));
    }
    let shape = if solution.scenario().domain.is_column() { Shape::Quad } else { Shape::Hexahedron };
    let mut whole = Grid::new(shape);
    for slab in &solution.slabs {
        whole.append(gather(slab, shape, |grid, cell| {
            let count = steps(slab, cell);
            for level in 0..=count {
                let time = slab.step_start(level, count);
                let (patch, at) = (slab.patch_of(cell, time), grid.point_count());
                for &corner in &Kind::CORNERS[..slab.kind().corners()] {
                    add_point(grid, (solution, variables), &patch, corner, time, time);
                }
                let origin = Origin::of(slab, cell, &patch);
                match shape {
                    _ if level == 0 => {}
                    Shape::Quad => grid.add_cell(&[at - 2, at - 1, at + 1, at], origin),
                    // VTK 9.7 turned the order of a wedge's corners round. A collapsed hexahedron is right in all.
                    _ => grid.add_cell(&[at - 3, at - 2, at - 1, at - 1, at, at + 1, at + 2, at + 2], origin),
                }
            }
        }));
        progress.report(whole.cell_count(), total)?;
    }
    Ok(whole)
}

/// What `add` makes of each of a slab's cells, in their order.
fn gather(slab: &Slab, shape: Shape, add: impl Fn(&mut Grid, usize) + Sync) -> Grid {
    let add = |mut grid, cell| {
        add(&mut grid, cell);
        grid
    };
    let parts: Vec<Grid> = (0..slab.cell_count()).into_par_iter().fold(|| Grid::new(shape), add).collect();
    let mut whole = Grid::new(shape);
    parts.into_iter().for_each(|part| whole.append(part));
    whole
}

fn add_point(
    grid: &mut Grid,
    (solution, variables): (&Solution, &[Variable]),
    patch: &Patch,
    local: Point,
    time: f64,
    third: f64,
) {
    let (place, inside) = (patch.frame.world(local), patch.frame.world(local.lerp(&patch.kind.centroid(), INWARD)));
    let mut state = patch.state(local, time);
    if time <= 0.0 {
        state.porosity = solution.model.initial_porosity(inside);
        state.pressure = solution.model.initial_pressure(place.y);
    }
    let mut feet = Feet::new(solution, inside, time);
    let value = |variable: &Variable| match *variable {
        // Overpressure follows the height, and all else the rock on this side of a jump.
        Variable::Field(field @ (Field::Overpressure | Field::FluidPressure)) => {
            field.value(solution, place, time, &state, |solute| feet.of(solute))
        }
        Variable::Field(field) => field.value(solution, inside, time, &state, |solute| feet.of(solute)),
        Variable::Flux(_) => f64::NAN,
    };
    let values = variables.iter().map(value);
    grid.add_point([place.x, place.y, third], values, state.flux / KM_PER_MYR);
}
