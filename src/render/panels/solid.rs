//! The space-time grid of a section as a solid: x1, time and x2, rasterised with a depth buffer.

use std::sync::Arc;

use nalgebra::{Matrix3, Rotation3, Vector3};
use rayon::prelude::*;

use crate::geometry::{self, Bounds, Point};
use crate::measure::Field;
use crate::render::canvas::axes::Axis;
use crate::render::canvas::bar;
use crate::render::canvas::colour::Scale;
use crate::render::canvas::scene::{Image, Rgba, Scene, Shape, Stroke};
use crate::render::sampling::subject::{Source, Subject};
use crate::solution::{Content, Slab};

/// In text sizes.
pub const LABEL_MARGIN: f64 = 2.0;
/// The rows of pixels in one parallel task.
const BAND: usize = 64;

/// How the solid is turned, cut and filtered.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Pose {
    /// About the vertical and then toward the viewer, in radians.
    pub turn: [f64; 2],
    pub zoom: f64,
    /// What lies further right than this share of the section, as a map shows it, is cut away.
    pub cut: f64,
    /// Coarser cells are left out.
    pub least_level: u8,
}

impl Default for Pose {
    fn default() -> Self {
        Self { turn: [-0.95, 0.3], zoom: 1.0, cut: 0.5, least_level: 0 }
    }
}

impl Pose {
    pub fn zoom_by(&mut self, factor: f64) {
        self.zoom = (self.zoom * factor).clamp(0.5, 8.0);
    }
}

#[derive(Clone, PartialEq)]
pub struct Solid {
    pub subject: Subject,
    pub field: Field,
    pub pose: Pose,
    /// Later slabs are left out.
    pub time: f64,
}

pub struct SolidPicture {
    pub image: Arc<Image>,
    pub scale: Scale,
    /// The pose that it was made for.
    pub pose: Pose,
    /// The prism that each pixel shows.
    owners: Vec<Option<Prism>>,
}

/// A cell of a slab, by their numbers.
pub type Prism = [u32; 2];

impl SolidPicture {
    /// The prism at a point that is given in shares of the picture's sides.
    pub fn prism_at(&self, share: Point) -> Option<Prism> {
        let [width, height] = self.image.size;
        let [column, row] = [(share.x, width), (share.y, height)]
            .map(|(share, count)| ((share * count as f64) as usize).min(count - 1));
        self.owners[row * width + column]
    }

    pub fn is_empty(&self) -> bool {
        self.owners.iter().all(Option::is_none)
    }
}

/// A triangle in pixels and depth.
struct Facet {
    corners: [Vector3<f32>; 3],
    colour: Rgba,
    owner: Prism,
    /// Which of its sides are edges of the grid, and not diagonals of a face.
    is_edge: [bool; 3],
}

/// From (x1, time, x2) to a rectangle's coordinates and a depth that grows away from the viewer.
struct Camera {
    linear: Matrix3<f64>,
    offset: Vector3<f64>,
    /// The far corner of the grid's box.
    extent: Vector3<f64>,
}

impl Camera {
    fn new(subject: &Subject, pose: Pose, area: Bounds) -> Self {
        let domain = subject.scenario().domain;
        let size = domain.bounds().size();
        let extent = Vector3::new(size.x, domain.duration_myr, size.y);
        let shape = Vector3::new(size.x.max(0.15 * size.y), 0.7 * size.max(), size.y.max(0.15 * size.x));
        let scale = pose.zoom
            * 0.92
            * (area.size().x / shape.xy().norm()).min(area.size().y / (shape.z + 0.3 * shape.xy().norm()));
        let rotation = Rotation3::from_axis_angle(&Vector3::x_axis(), pose.turn[1])
            * Rotation3::from_axis_angle(&Vector3::z_axis(), pose.turn[0]);
        let page_from_turned = Matrix3::new(1.0, 0.0, 0.0, 0.0, 0.0, -1.0, 0.0, 1.0, 0.0);
        let mut stretch = shape.component_div(&extent);
        if domain.is_axial() {
            // The left half is shown, so that the axis faces the viewer.
            stretch.x = -stretch.x;
        }
        let linear = page_from_turned * rotation.matrix() * Matrix3::from_diagonal(&stretch) * scale;
        Self { linear, offset: area.centre().push(0.0) - linear * extent / 2.0, extent }
    }

    fn project(&self, place: Point, time: f64) -> Vector3<f64> {
        self.linear * Vector3::new(place.x, time, place.y) + self.offset
    }
}

impl Solid {
    pub fn picture(&self, size: [usize; 2]) -> SolidPicture {
        let camera =
            Camera::new(&self.subject, self.pose, Bounds::from_size(Point::new(size[0] as f64, size[1] as f64)));
        let scale = Source::One(self.subject.clone()).scale(self.field, self.field.colouring());
        let slabs =
            self.subject.slabs.par_iter().enumerate().filter(|(_, slab)| slab.start < self.time || slab.start == 0.0);
        let mut facets: Vec<Facet> =
            slabs.flat_map_iter(|(number, slab)| self.facets(number as u32, slab, &camera, &scale)).collect();
        if camera.linear.m32 < 0.0 {
            // Near ones first, so that most pixels of the others fail the depth test at once.
            facets.reverse();
        }
        let mut pixels = vec![[0; 4]; size[0] * size[1]];
        let mut owners = vec![None; pixels.len()];
        let bands = pixels.par_chunks_mut(BAND * size[0]).zip(owners.par_chunks_mut(BAND * size[0]));
        bands.enumerate().for_each(|(band, (pixels, owners))| {
            let mut depths = vec![f32::INFINITY; pixels.len()];
            facets.iter().for_each(|facet| facet.fill(pixels, owners, &mut depths, size[0], band * BAND));
        });
        SolidPicture { image: Arc::new(Image { size, pixels }), scale, pose: self.pose, owners }
    }

    /// The part of a cell that the cut leaves. Each corner comes with the cell's side that starts there, if one does.
    fn cut_outline(&self, corners: [Point; 3]) -> Vec<(Point, Option<usize>)> {
        let domain = self.subject.scenario().domain;
        let shown = domain.shown_bounds();
        let plane = shown.min.x + self.pose.cut * shown.size().x;
        let beyond = |place: Point| {
            let distance = if domain.is_axial() { -place.x } else { place.x } - plane;
            if distance.abs() < 1e-9 * shown.size().x { 0.0 } else { distance }
        };
        let mut outline = Vec::new();
        if corners.iter().all(|&corner| beyond(corner) >= 0.0) {
            return outline;
        }
        for (side, [a, b]) in geometry::sides(&corners).enumerate() {
            let (from, to) = (beyond(a), beyond(b));
            if from <= 0.0 {
                outline.push((a, (from < 0.0 || to <= 0.0).then_some(side)));
            }
            if from * to < 0.0 {
                outline.push((a.lerp(&b, from / (from - to)), (from > 0.0).then_some(side)));
            }
        }
        outline
    }

    /// The faces of a slab's shown prisms that have no shown neighbour in the slab, and the end that faces the viewer.
    fn facets(&self, number: u32, slab: &Slab, camera: &Camera, scale: &Scale) -> Vec<Facet> {
        let Content::Prisms(prisms) = &slab.content else { return Vec::new() };
        let (mesh, mut facets) = (&prisms.mesh, Vec::new());
        let outline = |cell: usize| match mesh.cells[cell].depth >= self.pose.least_level {
            true => self.cut_outline(mesh.cells[cell].frame.corners()),
            false => Vec::new(),
        };
        let outlines: Vec<_> = (0..mesh.cells.len()).map(outline).collect();
        let is_shown = |cell: u32| !outlines[cell as usize].is_empty();
        let topology = crate::mesh::Topology::of(mesh);
        let near_end = if camera.linear.m32 < 0.0 { slab.end } else { slab.start };
        for (cell, outline) in outlines.iter().enumerate().filter(|(_, outline)| !outline.is_empty()) {
            let centre = mesh.cells[cell].frame.world(mesh.kind().centroid());
            let colour = scale.colour(self.field.at(&self.subject, centre, slab.end));
            let owner = [number, cell as u32];
            let end: Vec<_> = outline.iter().map(|&(corner, _)| camera.project(corner, near_end)).collect();
            facets.extend(Facet::fan(&end, colour, owner));
            for (index, &(a, side)) in outline.iter().enumerate() {
                let cells = side.map(|side| topology.facets[topology.cell_facets[cell][side] as usize].cells);
                if matches!(cells, Some((one, Some(other))) if is_shown(one) && is_shown(other)) {
                    continue;
                }
                let (b, steps) = (outline[(index + 1) % outline.len()].0, 1 << prisms.time_levels[cell]);
                for step in 0..steps {
                    let (early, late) = (slab.step_start(step, steps), slab.step_start(step + 1, steps));
                    let wall = [(a, early), (b, early), (b, late), (a, late)];
                    facets.extend(Facet::fan(&wall.map(|(place, time)| camera.project(place, time)), colour, owner));
                }
            }
        }
        facets
    }

    /// Draws the picture into `area`, in a box whose labels may reach [`LABEL_MARGIN`] below that.
    pub fn draw(&self, scene: &mut Scene, picture: &SolidPicture, area: Bounds) {
        let (camera, em) = (Camera::new(&self.subject, picture.pose, area), scene.theme.text_size);
        let at = |share: Vector3<f64>| (camera.linear * share.component_mul(&camera.extent) + camera.offset).xy();
        let units = self.subject.scenario().units();
        let [across, up] = [0, 1].map(|axis| Axis::titled(units.symbol(axis), units.along(axis)));
        let scales = [across, Axis::titled("Time", units.time), up];
        scene.clipped(Bounds { max: area.max + Point::y() * LABEL_MARGIN * em, ..area }, |scene| {
            let stroke = Stroke::solid(scene.theme.faint, 1.0);
            for (axis, scale) in scales.into_iter().enumerate() {
                let along = Vector3::ith(axis, 1.0);
                let starts = [(0.0, 0.0), (1.0, 0.0), (0.0, 1.0), (1.0, 1.0)]
                    .map(|(a, b)| Vector3::ith((axis + 1) % 3, a) + Vector3::ith((axis + 2) % 3, b));
                starts.iter().for_each(|start| scene.line(vec![at(*start), at(start + along)], stroke));
                // The labelled edge is the lowest on the page, or for the height the leftmost.
                let direction = (at(along) - at(Vector3::zeros())).try_normalize(1.0).unwrap_or_default();
                let mut outward = Point::new(-direction.y, direction.x);
                outward *= if axis == 2 { -outward.x.signum() } else { outward.y.signum() };
                let start = starts
                    .into_iter()
                    .max_by(|a, b| at(*a).dot(&outward).total_cmp(&at(*b).dot(&outward)))
                    .unwrap_or_default();
                let (length, end) = ((at(along) - at(Vector3::zeros())).norm(), camera.extent[axis]);
                for (value, text) in scale
                    .ticks([0.0, end], length / (4.0 * em))
                    .into_iter()
                    .filter(|tick| length > 3.0 * em && (axis != 1 || tick.0 > 0.0))
                {
                    let foot = at(start + along * (value / end));
                    scene.line(vec![foot, foot + outward * 0.35 * em], stroke);
                    scene.text(text, foot + outward * 1.3 * em, [0.5, 0.5], 0.95);
                }
                scene.text(
                    scale.label,
                    at(start + along / 2.0) + outward * 2.3 * em,
                    [0.5 - outward.x / 2.0, 0.5 - outward.y / 2.0],
                    1.0,
                );
            }
            scene.shapes.push(Shape::Image { image: picture.image.clone(), area });
        });
        if picture.is_empty() {
            let advice = "No cell is left to show. Cut away less, hide fewer levels, or go to a later time.";
            for (below, line) in scene.wrapped(advice, 0.6 * area.size().x, 1.0, 4).into_iter().enumerate() {
                scene.text(line, area.centre() + Point::y() * 1.3 * em * (below as f64 - 0.5), [0.5; 2], 1.0);
            }
        }
        let inset = Point::new(0.0, 0.15 * area.size().y);
        bar::draw(scene, &picture.scale, Bounds { min: area.min + inset, max: area.max - inset }, false, [false; 2]);
    }
}

impl Facet {
    /// A flat and convex face as triangles, lit from the upper left.
    fn fan(face: &[Vector3<f64>], colour: Rgba, owner: Prism) -> impl Iterator<Item = Self> {
        (2..face.len()).map(move |last| {
            let corners = [face[0], face[last - 1], face[last]];
            let normal = (corners[1] - corners[0]).cross(&(corners[2] - corners[0])).normalize();
            let light = 0.74 + 0.26 * normal.dot(&Vector3::new(0.35, 0.45, 0.82)).abs();
            let [r, g, b, _] = colour.map(|channel| (f64::from(channel) * light) as u8);
            let is_edge = [last == 2, true, last + 1 == face.len()];
            Self { corners: corners.map(Vector3::cast), colour: [r, g, b, 255], owner, is_edge }
        })
    }

    /// Paints the part of the facet that lies in a band of rows from `top` on, with dark edges.
    fn fill(&self, pixels: &mut [Rgba], owners: &mut [Option<Prism>], depths: &mut [f32], width: usize, top: usize) {
        let [a, b, c] = self.corners;
        let (low, high) = (a.inf(&b).inf(&c), a.sup(&b).sup(&c));
        let rows = (low.y.round() as usize).max(top)..(high.y.round() as usize).min(top + pixels.len() / width);
        let double_area = (b - a).xy().perp(&(c - a).xy());
        if rows.is_empty() || double_area == 0.0 {
            return;
        }
        // Each edge's distance in pixels, positive inside, as slopes and a constant.
        let edges = [(a, b), (b, c), (c, a)].map(|(from, to)| {
            let normal = nalgebra::Vector2::new(from.y - to.y, to.x - from.x).normalize() * double_area.signum();
            normal.push(-normal.dot(&from.xy()))
        });
        let normal = (b - a).cross(&(c - a));
        for row in rows {
            let (y, mut left, mut right) = (row as f32 + 0.5, low.x, high.x);
            for edge in edges.iter().filter(|edge| edge.x != 0.0) {
                let crossing = -(edge.y * y + edge.z) / edge.x;
                (left, right) = if edge.x > 0.0 { (left.max(crossing), right) } else { (left, right.min(crossing)) };
            }
            for column in left.round() as usize..(right.round() as usize).min(width) {
                let (x, index) = (column as f32 + 0.5, (row - top) * width + column);
                let depth = a.z - (normal.x * (x - a.x) + normal.y * (y - a.y)) / normal.z;
                if depth < depths[index] {
                    let drawn = edges.iter().zip(self.is_edge).filter(|(_, is_edge)| *is_edge);
                    let distances = drawn.map(|(edge, _)| edge.x * x + edge.y * y + edge.z);
                    let shade = 0.45 + 0.55 * distances.fold(0.8, f32::min).max(0.0) / 0.8;
                    let [r, g, b, _] = self.colour.map(|channel| (f32::from(channel) * shade) as u8);
                    depths[index] = depth;
                    pixels[index] = [r, g, b, 255];
                    owners[index] = Some(self.owner);
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::solver::{solve, tests::changed};

    #[test]
    fn the_cut_is_a_plane_with_no_hole_in_it() {
        let subject =
            Subject::new(solve(&changed("wave-drop", "domain.duration_myr=0.1"), crate::Accuracy::Draft).unwrap());
        let slab = subject.slabs.last().unwrap().clone();
        for cut in [0.37, 0.5] {
            let pose = Pose { cut, ..Pose::default() };
            let solid = Solid { subject: subject.clone(), field: Field::RefinementLevel, pose, time: 0.1 };
            let outline = |cell| solid.cut_outline(slab.patch_of(cell, slab.end).frame.corners());
            let (mut on_plane, mut area) = (0.0, 0.0);
            for corners in (0..slab.cell_count()).map(outline) {
                let corners: Vec<Point> = corners.into_iter().map(|(corner, _)| corner).collect();
                area += (geometry::sides(&corners).map(|[a, b]| a.perp(&b)).sum::<f64>() / 2.0).abs();
                let lies_in_it = |side: &[Point; 2]| side.iter().all(|end| (end.x - 10.0 * cut).abs() < 1e-7);
                on_plane += geometry::sides(&corners).filter(lies_in_it).map(|[a, b]| (b - a).norm()).sum::<f64>();
            }
            assert!((on_plane - 30.0).abs() < 1e-6 && (area - 300.0 * cut).abs() < 1e-6, "{on_plane}, {area}");
        }
    }
}
