//! Which layer or body lies where.
//!
//! A region is the number of a layer, or the number of layers plus that of a body.

use super::{Age, Layer, Material, Scenario, limits};
use crate::geometry::{self, Bounds, Point};

impl Scenario {
    pub(crate) fn region_at(&self, place: Point) -> usize {
        let given = self.as_given(place);
        let body = self.bodies.iter().rposition(|body| geometry::encloses(&body.outline_km, given(&body.material)));
        let is_under = |layer: &Layer| layer.height_above_base(given(&layer.material)) >= 0.0;
        body.map_or_else(|| self.layers.iter().rposition(is_under).unwrap_or(0), |body| self.layers.len() + body)
    }

    /// For each material, where its rock at `place` is given: the faults have moved only the older ones.
    fn as_given(&self, place: Point) -> impl Fn(&Material) -> Point + use<> {
        let before = self.before_faults(place);
        move |material| if material.age == Age::Older { before } else { place }
    }

    pub(crate) fn material(&self, region: usize) -> &Material {
        self.layers.get(region).map_or_else(|| &self.bodies[region - self.layers.len()].material, |l| &l.material)
    }

    /// Its own name, or else its kind and number.
    pub(crate) fn region_name(&self, region: usize) -> String {
        match (&self.material(region).name, region.checked_sub(self.layers.len())) {
            (name, _) if !name.is_empty() => name.clone(),
            (_, Some(body)) => format!("Body {}", body + 1),
            (_, None) => format!("Layer {}", region + 1),
        }
    }

    /// A layer's name, with the mean place of its base if another layer has the same name.
    pub(crate) fn distinct_name(&self, layer: usize) -> String {
        let name = self.region_name(layer);
        let placed = |layer: usize| {
            let base = &self.layers[layer].base_km;
            self.units().height.text(base.iter().map(|point| point.y / base.len() as f64).sum(), 4)
        };
        let namesakes: Vec<usize> =
            (0..self.layers.len()).filter(|&other| other != layer && self.region_name(other) == name).collect();
        match namesakes.iter().any(|&other| placed(other) == placed(layer)) {
            _ if namesakes.is_empty() => name,
            false => format!("{name} at {}", placed(layer)),
            true => format!("{name}, layer {}", layer + 1),
        }
    }

    pub(crate) fn material_mut(&mut self, region: usize) -> &mut Material {
        match region.checked_sub(self.layers.len()) {
            None => &mut self.layers[region].material,
            Some(body) => &mut self.bodies[body].material,
        }
    }

    pub(crate) fn materials_mut(&mut self) -> impl Iterator<Item = &mut Material> {
        self.layers.iter_mut().map(|l| &mut l.material).chain(self.bodies.iter_mut().map(|b| &mut b.material))
    }

    pub(crate) fn regions(&self) -> std::ops::Range<usize> {
        0..self.layers.len() + self.bodies.len()
    }

    /// The region's key in the file, such as `layer.2`.
    pub(crate) fn region_key(&self, region: usize) -> String {
        match region.checked_sub(self.layers.len()) {
            None => format!("layer.{}", region + 1),
            Some(body) => format!("body.{}", body + 1),
        }
    }

    /// The least and the greatest porosity that a region is given, without noise.
    pub(crate) fn porosity_range(&self, region: usize) -> (f64, f64) {
        let table = self.layers.get(region).and_then(|layer| layer.table.as_ref());
        let own = self.material(region).porosity;
        table.iter().flat_map(|table| &table.porosity).fold((own, own), |(low, high), &x| (x.min(low), x.max(high)))
    }

    /// Porosity at the start, without the anomalies.
    pub(crate) fn background_porosity(&self, place: Point) -> f64 {
        let given = self.as_given(place);
        let noise = |material: &Material| material.noise.map_or(1.0, |noise| noise.factor(given(material)));
        if let Some(body) = self.bodies.iter().rfind(|body| geometry::encloses(&body.outline_km, given(&body.material)))
        {
            return body.material.porosity * noise(&body.material);
        }
        let (mut porosity, mut uncovered) = (0.0, 1.0);
        for layer in self.layers.iter().rev() {
            let place = given(&layer.material);
            let share = layer.cover(place);
            if share > 0.0 {
                let own = layer.table.as_ref().map_or(layer.material.porosity, |table| table.at(place));
                porosity += uncovered * share * own * noise(&layer.material);
                uncovered *= 1.0 - share;
                if uncovered == 0.0 {
                    break;
                }
            }
        }
        porosity
    }

    /// The straight pieces of a region's base or outline, where the faults have left them.
    pub(crate) fn edges_of(&self, region: usize) -> Vec<[Point; 2]> {
        let edges = match self.layers.get(region) {
            Some(layer) => layer.course(self.bounds_before_faults()).array_windows().copied().collect(),
            None => geometry::sides(&self.bodies[region - self.layers.len()].outline_km).collect(),
        };
        if self.material(region).age == Age::Older { self.faulted(edges, 0) } else { edges }
    }

    /// The straight pieces of every base, outline and fault, hidden or not, within the domain.
    pub(crate) fn lines(&self) -> Vec<[Point; 2]> {
        let faults = (0..self.faults.len()).flat_map(|index| self.trace_of_fault(index));
        let lines = self.regions().flat_map(|region| self.edges_of(region)).chain(faults);
        lines.filter_map(|line| self.domain.bounds().clip(line)).collect()
    }

    /// Whether the rock may jump between two places that lie close together.
    pub(crate) fn jumps_between(&self, a: Point, b: Point) -> bool {
        let region = self.region_at(a);
        let is_graded = |layer: &Layer| layer.table.is_some() || layer.transition_km > 0.0;
        let varies = || self.material(region).noise.is_some() || self.layers.iter().skip(region).take(2).any(is_graded);
        let is_faulted = || (self.before_faults(a) - self.before_faults(b)).norm() > 2.0 * (a - b).norm();
        region != self.region_at(b) || self.material(region).age == Age::Older && is_faulted() && varies()
    }
}

impl Layer {
    pub fn height_above_base(&self, place: Point) -> f64 {
        if self.base_km.is_empty() { f64::INFINITY } else { place.y - self.base_height(place.x) }
    }

    fn base_height(&self, x1: f64) -> f64 {
        geometry::height_at(&self.base_km, x1) + self.roughness.map_or(0.0, |roughness| roughness.height(x1))
    }

    /// The base from side to side of `bounds`, with its roughness.
    fn course(&self, Bounds { min, max }: Bounds) -> Vec<Point> {
        let mut points = self.base_between(min.x, max.x);
        if let Some(roughness) = self.roughness.filter(|_| !points.is_empty()) {
            points.iter_mut().for_each(|point| point.y += roughness.height(point.x));
            let spacing = roughness.spacing();
            let stops = ((min.x / spacing).ceil() as i64..=(max.x / spacing) as i64).take(limits::POINTS);
            let stops = stops.map(|stop| stop as f64 * spacing).filter(|&x| points.iter().all(|point| point.x != x));
            let added: Vec<Point> = stops.map(|x| Point::new(x, self.base_height(x))).collect();
            points.extend(added);
            points.sort_by(|a, b| a.x.total_cmp(&b.x));
        }
        points
    }

    /// The base with its level continuations to both sides of the domain.
    pub fn base_across(&self, width: f64) -> Vec<Point> {
        self.base_between(0.0, width)
    }

    fn base_between(&self, from: f64, to: f64) -> Vec<Point> {
        match self.base_km[..] {
            [] => Vec::new(),
            [level] => vec![Point::new(from, level.y), Point::new(to, level.y)],
            [first, .., last] => {
                let left = (first.x > from).then(|| Point::new(from, first.y));
                let right = (last.x < to).then(|| Point::new(to, last.y));
                left.into_iter().chain(self.base_km.iter().copied()).chain(right).collect()
            }
        }
    }

    /// How much of what lies below this layer replaces: 0 under its base and 1 over it.
    fn cover(&self, place: Point) -> f64 {
        let height = self.height_above_base(place);
        if self.transition_km == 0.0 {
            return f64::from(height >= 0.0);
        }
        let s = (0.5 + height / self.transition_km).clamp(0.0, 1.0);
        s * s * s * (10.0 + s * (6.0 * s - 15.0))
    }
}
