//! Lines that are drawn over a map, in the coordinates of its plane.

use super::plane::{Lattice, Plane};
use crate::geometry::{self, Bounds, Point};
use crate::input::number;
use crate::measure::line::{cells_along, jumps, mirrored};
use crate::mesh::Kind;
use crate::scenario::Domain;
use crate::solution::{Content, Solution};

/// Past this many cells in view the mesh would be a grey blur.
const MOST_CELLS: usize = 60_000;

/// The places across the domain from which the background of the flux is taken.
const BACKGROUND_SAMPLES: usize = 41;

/// How a map shows the flow.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Flow {
    /// Not at all.
    #[default]
    Hidden,
    /// Arrows of the Darcy flux.
    Arrows,
    /// Lines along the Darcy flux of one instant.
    Streamlines,
    /// Particles that travel with a tracer.
    Particles,
    /// Arrows of the Darcy flux less its background, which is the median upward flux of each layer at each height.
    ExcessArrows,
}

/// Lines in the rock, and under axial symmetry their mirror images too.
pub fn with_images(domain: Domain, mut lines: Vec<Vec<Point>>) -> Vec<Vec<Point>> {
    for index in 0..if domain.is_axial() { lines.len() } else { 0 } {
        lines.push(lines[index].iter().copied().map(mirrored).collect());
    }
    lines
}

pub fn interfaces(solution: &Solution, plane: Plane) -> Vec<Vec<Point>> {
    let domain = solution.scenario().domain;
    let level = |y: f64| vec![Point::new(0.0, y), Point::new(plane.bounds(domain).max.x, y)];
    match plane {
        Plane::History { line } => jumps(solution, line).into_iter().map(level).collect(),
        Plane::Map { .. } if domain.is_column() => solution.interfaces.iter().map(|ends| level(ends[0].y)).collect(),
        Plane::Map { time } => {
            let sources = solution.scenario().sources.iter().filter(|source| source.is_active(time));
            let rims = sources.map(|source| geometry::ellipse(source.center_km, source.radius_km));
            with_images(domain, solution.interfaces.iter().map(|ends| ends.to_vec()).chain(rims).collect())
        }
    }
}

/// The edges of the space-time grid in a view.
pub fn mesh(solution: &Solution, lattice: &Lattice) -> Vec<Vec<Point>> {
    let (world, mut lines) = (lattice.world, Vec::new());
    match lattice.plane {
        Plane::Map { time } => {
            let Some(slab) = solution.slab_at(time) else { return lines };
            let domain = solution.scenario().domain;
            let mut world = world;
            if domain.is_axial() {
                (world.min.x, world.max.x) = (world.min.x.max(-world.max.x), world.max.x.max(-world.min.x));
            }
            for cell in 0..slab.cell_count() {
                let corners = slab.patch_of(cell, time).frame.corners();
                let around = Bounds::around(&corners);
                if slab.kind() == Kind::Interval {
                    lines.push(vec![Point::new(world.min.x, corners[0].y), Point::new(world.max.x, corners[0].y)]);
                } else if around.min.inf(&world.max) == around.min && around.max.sup(&world.min) == around.max {
                    // Of the two cells at an edge, the one that runs it upward or to the right draws it.
                    let is_mine = |[a, b]: &[Point; 2]| {
                        if (b.y - a.y).abs() > 1e-9 * (b.x - a.x).abs() { b.y > a.y } else { b.x > a.x }
                    };
                    // The baseline's rectangles are stored as pairs of triangles.
                    let is_edge = |[a, b]: &[Point; 2]| {
                        matches!(slab.content, Content::Prisms(_)) || (b - a).amin() < 1e-9 * (b - a).amax()
                    };
                    lines.extend(geometry::sides(&corners).filter(is_mine).filter(is_edge).map(|side| side.to_vec()));
                }
            }
            lines = with_images(domain, lines);
        }
        Plane::History { line } => {
            let per_myr = number::time_unit(solution.scenario().domain.duration_myr).1;
            for slab in solution
                .slabs
                .iter()
                .filter(|slab| slab.end * per_myr > world.min.x && slab.start * per_myr < world.max.x)
            {
                let point = |time: f64, position: f64| Point::new(time * per_myr, position);
                lines.push(vec![point(slab.end, world.min.y), point(slab.end, world.max.y)]);
                for (cell, [from, to]) in cells_along(slab, line, [world.min.y, world.max.y]) {
                    lines.push(vec![point(slab.start, to), point(slab.end, to)]);
                    let steps = 1 << slab.adaptation(cell).1;
                    lines.extend(
                        (1..steps).map(|step| slab.step_start(step, steps)).map(|t| vec![point(t, from), point(t, to)]),
                    );
                }
            }
        }
    }
    if lines.len() > 3 * MOST_CELLS / 2 { Vec::new() } else { lines }
}

/// Places spread evenly over a view, about `count` along its longer side, and their distance.
fn spread(lattice: &Lattice, count: f64) -> (Vec<Point>, Point) {
    let pixels = Point::new(lattice.size[0] as f64, lattice.size[1] as f64);
    let counts = (pixels * (count / pixels.max())).map(|count| count.round().max(1.0));
    let gap = lattice.world.size().component_div(&counts);
    let nodes = (0..counts.y as u32).flat_map(|j| (0..counts.x as u32).map(move |i| Point::new(i.into(), j.into())));
    (nodes.map(|node| lattice.world.min + node.add_scalar(0.5).component_mul(&gap)).collect(), gap)
}

/// Takes from the fluxes at some places of one height the median upward flux of their region at that height.
fn subtract_background(solution: &Solution, time: f64, places: &[Point], fluxes: &mut [Point]) {
    let scenario = solution.scenario();
    let mut snapshot = solution.at(time);
    let sample = |column: usize| {
        let share = (column as f64 + 0.5) / BACKGROUND_SAMPLES as f64;
        let place = Point::new(share * scenario.domain.bounds().max.x, places[0].y);
        (scenario.region_at(place), snapshot.shown_flux(place).y)
    };
    let mut row: Vec<(usize, f64)> = (0..BACKGROUND_SAMPLES).map(sample).collect();
    row.sort_by(|a, b| a.1.total_cmp(&b.1));
    for (&place, flux) in places.iter().zip(fluxes) {
        let region = scenario.region_at(scenario.domain.fold(place));
        let own: Vec<f64> = row.iter().filter(|(other, _)| *other == region).map(|&(_, upward)| upward).collect();
        flux.y = own.get(own.len() / 2).map_or(0.0, |median| flux.y - median);
    }
}

/// Arrows of the Darcy flux or of its excess, the longest of them as long as their spacing.
pub fn arrows(solution: &Solution, lattice: &Lattice, time: f64, is_excess: bool) -> Vec<Vec<Point>> {
    let ((places, gap), mut snapshot) =
        (spread(lattice, (lattice.size[0].max(lattice.size[1]) as f64 / 20.0).clamp(8.0, 30.0)), solution.at(time));
    let mut fluxes: Vec<Point> = places.iter().map(|&place| snapshot.shown_flux(place)).collect();
    let longest_of = |fluxes: &[Point]| fluxes.iter().map(|flux| flux.component_div(&gap).norm()).fold(0.0, f64::max);
    // A smaller excess than this is the solver's error.
    let least = longest_of(&fluxes) * if is_excess { 5e-3 } else { 1e-4 };
    if is_excess {
        let columns = places.iter().take_while(|place| place.y == places[0].y).count();
        let rows = places.chunks(columns).zip(fluxes.chunks_mut(columns));
        rows.for_each(|(places, fluxes)| subtract_background(solution, time, places, fluxes));
    }
    let longest = longest_of(&fluxes);
    let fluxes = fluxes.into_iter().map(|flux| flux.component_div(&gap));
    let arrow = |(place, flux): (&Point, Point)| {
        let along = flux.normalize() * 0.45 * (flux.norm() / longest).sqrt();
        let across = Point::new(-along.y, along.x) * 0.35;
        let outline = [-along, along, along * 0.3 + across, along, along * 0.3 - across];
        outline.iter().map(|offset| place + offset.component_mul(&gap)).collect()
    };
    places.iter().zip(fluxes).filter(|(_, flux)| flux.norm() > least).map(arrow).collect()
}

/// Lines along the Darcy flux of one instant, kept apart from each other.
pub fn streamlines(solution: &Solution, lattice: &Lattice, time: f64) -> Vec<Vec<Point>> {
    let ((seeds, gap), mut snapshot) = (spread(lattice, 45.0), solution.at(time));
    let mut lines = Vec::new();
    let box_of = |place: Point| (place - lattice.world.min).component_div(&gap).map(|x| x as i32);
    let mut taken = rustc_hash::FxHashSet::default();
    for seed in seeds {
        if taken.contains(&box_of(seed)) {
            continue;
        }
        let mut line = vec![seed];
        for sense in [-1.0, 1.0] {
            line.reverse();
            let mut heading = |place: Point| {
                let flux = snapshot.shown_flux(place).component_div(&gap);
                Some(flux.try_normalize(0.0)?.component_mul(&gap) * (0.25 * sense))
            };
            let mut place = seed;
            while let Some(step) = heading(place).and_then(|first| heading(place + first / 2.0)) {
                place += step;
                if !lattice.world.contains(place) || line.len() > 1000 {
                    break;
                }
                line.push(place);
            }
        }
        let boxes: Vec<_> = line.iter().map(|&place| box_of(place)).collect();
        if 2 * boxes.iter().filter(|&square| taken.contains(square)).count() < boxes.len() {
            taken.extend(boxes);
            lines.push(line);
        }
    }
    lines
}
