//! Outlines give way to beds so thin that they would hide them.

use super::plane::{Lattice, Plane};
use crate::geometry::Point;
use crate::scenario::Scenario;

/// A bed that is thinner than this many pixels cannot be seen by its colour, and keeps its outline as its only sign.
const LEAST_SEEN: f64 = 0.7;
/// From this many pixels on, a bed shows between its outlines.
const THICK_ENOUGH: f64 = 7.0;
/// A larger picture is printed with more pixels to a line.
const USUAL_SIZE: f64 = 900.0;
/// A line is judged in pieces of about so many pixels.
const PIECE: f64 = 24.0;

/// The parts in view of some lines, but for those that run along a thin bed.
pub fn clear_of_thin_beds(scenario: &Scenario, lattice: &Lattice, lines: &[Vec<Point>]) -> Vec<Vec<Point>> {
    let size = Point::new(lattice.size[0] as f64, lattice.size[1] as f64);
    let pixel = lattice.world.size().component_div(&size);
    let thick_enough = THICK_ENOUGH * (size.max() / USUAL_SIZE).max(1.0);
    let region = |point: Point| scenario.region_at(lattice.plane.event(scenario.domain, point).0);
    let is_level = scenario.domain.is_column() || matches!(lattice.plane, Plane::History { .. });
    let mut kept: Vec<Vec<Point>> = Vec::new();
    for [start, end] in lines.iter().flat_map(|line| line.array_windows()).filter_map(|&ends| lattice.world.clip(ends))
    {
        let along = (end - start).component_div(&pixel);
        let Some(normal) = Point::new(-along.y, along.x).try_normalize(0.0) else { continue };
        let pieces = if is_level { 1.0 } else { (along.norm() / PIECE).ceil() };
        for piece in (0..pieces as u32).map(f64::from) {
            let [from, middle, to] = [0.0, 0.5, 1.0].map(|share| start.lerp(&end, (piece + share) / pieces));
            let beside = |distance: f64| region(middle + normal.component_mul(&pixel) * distance);
            if [-1.0, 1.0].into_iter().any(|side| beside(side * LEAST_SEEN) != beside(side * thick_enough)) {
                continue;
            }
            match kept.last_mut().filter(|line| line.last() == Some(&from)) {
                Some(line) => line.push(to),
                None => kept.push(vec![from, to]),
            }
        }
    }
    kept
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_thin_bed_has_outlines_only_where_it_is_too_thin_to_see_or_thick_enough_for_them() {
        let bed = "layer.3={base_km=20,porosity=6e-4} layer.4={base_km=20.2,porosity=7.5e-4}";
        let scenario = crate::solver::tests::changed("wave-drop", bed);
        let lines = [10.0, 20.0, 20.2].map(|height| vec![Point::new(0.0, height), Point::new(10.0, height)]);
        let outlined = |rows: usize| {
            let lattice =
                Lattice { plane: Plane::Map { time: 0.0 }, world: scenario.domain.bounds(), size: [rows / 3, rows] };
            clear_of_thin_beds(&scenario, &lattice, &lines).len()
        };
        assert_eq!([60, 450].map(outlined), [3, 1]);
        let world = crate::geometry::Bounds { min: Point::new(4.0, 19.0), max: Point::new(6.0, 21.0) };
        let zoomed = Lattice { plane: Plane::Map { time: 0.0 }, world, size: [450; 2] };
        assert_eq!(clear_of_thin_beds(&scenario, &zoomed, &lines).len(), 2);
    }
}
