//! Whether a scenario is its own mirror image. In doubt it is not, which only costs time.

use crate::geometry::{self, Point};
use crate::mesh::network::network;
use crate::model::Model;
use crate::scenario::{Anomaly, Boundary, Confinement, FluidSource, Mirroring, Side, limits};

/// Places are the same within this share of the width, and porosities within this share of themselves.
const ROUNDING: f64 = 1e-9;
/// The places at which the rock is compared, beside those along its interfaces.
const SCATTERED: u32 = 2000;

/// The left half of a symmetric section, closed along the axis.
pub fn left_half(model: &Model) -> Option<Model> {
    let scenario = &model.scenario;
    let width = scenario.domain.width_km.filter(|_| !scenario.domain.is_axial())?;
    if scenario.solver.mirror == Mirroring::Off {
        return None;
    }
    let image = |place: Point| Point::new(width - place.x, place.y);
    let is_near = |a: Point, b: Point| (a - b).amax() <= ROUNDING * width;

    let has_noise = scenario.regions().any(|region| scenario.material(region).noise.is_some());
    let has_map = scenario.layers.iter().flat_map(|layer| &layer.table).any(|table| table.x1_km.len() > 1);
    let [left, right] = [Side::Left, Side::Right].map(|side| &scenario.boundary[side as usize]);
    let are_anomalies_paired = are_paired(
        &scenario.anomalies,
        |a| a.center_km,
        image,
        is_near,
        |a, b| *a == Anomaly { center_km: a.center_km, ..*b },
    );
    let are_sources_paired = are_paired(
        &scenario.sources,
        |source| source.center_km,
        image,
        is_near,
        |a, b| {
            // What a source is called and carries has no part in the flow.
            *a == FluidSource {
                name: a.name.clone(),
                center_km: a.center_km,
                concentration: a.concentration.clone(),
                ..b.clone()
            }
        },
    );
    if has_noise || has_map || left != right || !are_anomalies_paired || !are_sources_paired {
        return None;
    }

    let lines = scenario.lines();
    let is_on_line = |place| lines.iter().any(|&line| geometry::distance_to_segment(place, line) <= ROUNDING * width);
    let mut on_lines = lines.iter().flat_map(|&[a, b]| [a, a.lerp(&b, 0.41), b]);
    let has_same_rock = |place: Point| {
        let [one, other] = [place, image(place)].map(|place| model.initial_porosity(place));
        (one - other).abs() <= ROUNDING * one
            && model.medium_at(place).laws == model.medium_at(image(place)).laws
            && (confined_supply(model, place) - confined_supply(model, image(place))).abs() <= ROUNDING
    };
    if !(on_lines.all(|place| is_on_line(image(place))) && probes(model)?.into_iter().all(has_same_rock)) {
        return None;
    }

    let mut half = model.clone();
    half.scenario.domain.width_km = Some(width / 2.0);
    half.scenario.boundary[Side::Right as usize] = Boundary::Closed;
    half.scenario.solver.max_cells = scenario.solver.max_cells.map(|cells| cells / 2);
    Some(half)
}

/// The summed shapes of the sources that keep to their layers. Layers of equal rock need not be each other's images.
fn confined_supply(model: &Model, place: Point) -> f64 {
    let sources = model.sources.iter().zip(&model.scenario.sources);
    let confined = sources.filter(|(_, given)| given.confinement == Confinement::Confined);
    confined.map(|(source, _)| source.shape(place, || model.scenario.region_at(place))).sum()
}

/// Whether each item has as many of its kind at the image of its centre as at the centre itself.
fn are_paired<T>(
    items: &[T],
    centre: impl Fn(&T) -> Point,
    image: impl Fn(Point) -> Point,
    is_near: impl Fn(Point, Point) -> bool,
    are_alike: impl Fn(&T, &T) -> bool,
) -> bool {
    items.iter().all(|item| {
        let count =
            |place| items.iter().filter(|other| is_near(centre(other), place) && are_alike(item, other)).count();
        count(centre(item)) == count(image(centre(item)))
    })
}

/// Places on both sides of every interface, so that no region is missed however small it is, and others all over.
fn probes(model: &Model) -> Option<Vec<Point>> {
    let (bounds, network) = (model.scenario.domain.bounds(), network(&model.scenario).ok()?);
    let beside = network.edges.iter().map(|&edge| network.segment(edge)).flat_map(|[a, b]| {
        let step = geometry::left_normal(b - a) * limits::TOUCHING * bounds.size().min();
        [a.lerp(&b, 0.41) + step, a.lerp(&b, 0.41) - step]
    });
    // The steps of the plastic number's sequence cover a square evenly.
    let scattered = (1..=SCATTERED).map(|i| (Point::new(0.754_877_666, 0.569_840_291) * f64::from(i)).map(f64::fract));
    Some(beside.chain(scattered.map(|share| share.component_mul(&bounds.max))).collect())
}
