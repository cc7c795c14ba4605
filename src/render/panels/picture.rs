//! The costly part of a map: its coloured image and the lines over it.

use std::sync::Arc;

use crate::geometry::{Bounds, Point};
use crate::measure::Field;
use crate::render::canvas::colour::{Colouring, Scale};
use crate::render::canvas::scene::{Image, Rgba};
use crate::render::sampling::names::{self, Name};
use crate::render::sampling::outlines::clear_of_thin_beds;
use crate::render::sampling::overlay::{self, Flow};
use crate::render::sampling::plane::{Lattice, Plane};
use crate::render::sampling::subject::Source;
use crate::solution::Warning;

/// A map that would be more slender than this is stretched, and says so.
const MOST_SLENDER: f64 = 12.0;

/// What a map shows.
#[derive(Clone, PartialEq)]
pub struct Map {
    pub source: Source,
    pub plane: Plane,
    /// The part of the plane in view.
    pub world: Bounds,
    pub field: Field,
    pub colouring: Colouring,
    pub title: String,
    pub shows_mesh: bool,
    pub flow: Flow,
    pub names_layers: bool,
    /// How many times larger heights are drawn than widths.
    pub exaggeration: f64,
}

#[cfg_attr(target_family = "wasm", derive(serde::Serialize, serde::Deserialize))]
pub struct Picture {
    pub world: Bounds,
    #[cfg_attr(target_family = "wasm", serde(skip))]
    pub image: Arc<Image>,
    pub scale: Scale,
    /// Whether values lie below the scale, and above it.
    pub is_clipped: [bool; 2],
    pub interfaces: Vec<Vec<Point>>,
    pub names: Vec<Name>,
    pub mesh: Vec<Vec<Point>>,
    pub flow: Vec<Vec<Point>>,
    /// Coloured by the concentration that they carry.
    pub particles: Vec<(Point, Rgba)>,
}

impl Map {
    /// The whole plane, in the field's usual colours.
    pub fn new(source: Source, plane: Plane, field: Field) -> Self {
        let scenario = source.subject().scenario();
        let (world, title) = (plane.bounds(scenario.domain), field.title(scenario));
        Self {
            source,
            plane,
            world,
            field,
            colouring: field.colouring(),
            title,
            shows_mesh: false,
            flow: Flow::Hidden,
            names_layers: false,
            exaggeration: 1.0,
        }
    }

    /// Its width over its height, unless it is a history, which takes any shape.
    pub fn aspect(&self) -> Option<f64> {
        let aspect = self.world.size().x / self.world.size().y / self.exaggeration;
        matches!(self.plane, Plane::Map { .. }).then(|| aspect.clamp(1.0 / MOST_SLENDER, MOST_SLENDER))
    }

    /// The warnings that hold at its time.
    pub fn warnings(&self) -> impl Iterator<Item = &Warning> {
        let now = if let Plane::Map { time } = self.plane { time } else { f64::INFINITY };
        self.source.subject().solver_warnings().filter(move |warning| warning.time_myr <= now * (1.0 + 1e-9))
    }

    /// The same map at another time. A history shows all times as it is.
    pub fn at(&self, time: f64) -> Self {
        Self {
            plane: if let Plane::Map { .. } = self.plane { Plane::Map { time } } else { self.plane },
            ..self.clone()
        }
    }
}

/// The pictures of several maps of one size in pixels. Neighbours that differ only in their field share the work.
pub fn pictures(maps: &[Map], size: [usize; 2], sharp: bool) -> Vec<Picture> {
    let mut pictures = Vec::new();
    for group in maps.chunk_by(|a, b| (&a.source, a.plane, a.world) == (&b.source, b.plane, b.world)) {
        let (source, lattice) = (&group[0].source, Lattice { plane: group[0].plane, world: group[0].world, size });
        let (subject, fields) = (source.subject(), group.iter().map(|map| map.field).collect::<Vec<_>>());
        let interfaces = clear_of_thin_beds(subject.scenario(), &lattice, &overlay::interfaces(subject, lattice.plane));
        for (map, raster) in group.iter().zip(source.rasters(&fields, &lattice, sharp)) {
            let scale = source.scale(map.field, map.colouring);
            let mut picture = Picture {
                world: map.world,
                image: Arc::new(raster.painted(&scale)),
                scale,
                is_clipped: raster.exceeds(&scale),
                interfaces: interfaces.clone(),
                names: if map.names_layers { names::names(subject.scenario(), &lattice) } else { Vec::new() },
                mesh: if map.shows_mesh { overlay::mesh(subject, &lattice) } else { Vec::new() },
                flow: Vec::new(),
                particles: Vec::new(),
            };
            let tracer = map.field.tracer().unwrap_or(0);
            match (map.flow, map.plane) {
                (Flow::Arrows | Flow::ExcessArrows, Plane::Map { time }) => {
                    picture.flow = overlay::arrows(subject, &lattice, time, map.flow == Flow::ExcessArrows)
                }
                (Flow::Streamlines, Plane::Map { time }) => {
                    picture.flow = overlay::streamlines(subject, &lattice, time)
                }
                (Flow::Particles, Plane::Map { time }) => {
                    let is_own = map.field.tracers().count() == 1;
                    let shown = if is_own { map.field } else { Field::of_tracer(subject.scenario(), tracer) };
                    let scale = if is_own { scale } else { source.scale(shown, Colouring::default()) };
                    let valued = |(place, carried)| (place, shown.of_carried(subject, place, time, carried));
                    let tracks = subject.particles(tracer);
                    let now: Vec<_> = tracks.iter().filter_map(|track| track.at(time)).map(valued).collect();
                    let images = now.iter().filter(|_| subject.scenario().domain.is_axial());
                    let images = images.map(|&(place, carried)| (crate::measure::line::mirrored(place), carried));
                    let all = now.iter().copied().chain(images);
                    picture.particles = all.map(|(place, carried)| (place, scale.colour(carried))).collect();
                }
                (Flow::Particles, Plane::History { .. }) if subject.scenario().domain.is_column() => {
                    let per_myr = crate::input::number::time_unit(subject.scenario().domain.duration_myr).1;
                    let in_plane = |&(time, place, _): &(f64, Point, f64)| Point::new(time * per_myr, place.y);
                    picture.flow = subject
                        .particles(tracer)
                        .iter()
                        .map(|track| track.points.iter().map(in_plane).collect())
                        .collect();
                }
                _ => {}
            }
            pictures.push(picture);
        }
    }
    pictures
}
