//! Which layer or body lies where.
//!
//! A region is the number of a layer, or the number of layers plus that of a body.

use super::{Layer, Material, Scenario};
use crate::geometry::{self, Point};

impl Scenario {
    pub(crate) fn region_at(&self, place: Point) -> usize {
        let body = self.bodies.iter().rposition(|body| geometry::encloses(&body.outline_km, place));
        body.map_or_else(
            || self.layers.iter().rposition(|layer| layer.height_above_base(place) >= 0.0).unwrap_or(0),
            |body| self.layers.len() + body,
        )
    }

    pub(crate) fn material(&self, region: usize) -> &Material {
        self.layers.get(region).map_or_else(|| &self.bodies[region - self.layers.len()].material, |l| &l.material)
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

    /// Porosity at the start, without the anomalies.
    pub(crate) fn background_porosity(&self, place: Point) -> f64 {
        if let Some(body) = self.bodies.iter().rfind(|body| geometry::encloses(&body.outline_km, place)) {
            return body.material.porosity;
        }
        let (mut porosity, mut uncovered) = (0.0, 1.0);
        for layer in self.layers.iter().rev() {
            let share = layer.cover(place);
            if share > 0.0 {
                let own = layer.table.as_ref().map_or(layer.material.porosity, |table| table.at(place));
                porosity += uncovered * share * own;
                uncovered *= 1.0 - share;
                if uncovered == 0.0 {
                    break;
                }
            }
        }
        porosity
    }

    /// The straight pieces of every base and outline, hidden or not, within the domain.
    pub(crate) fn lines(&self) -> Vec<[Point; 2]> {
        let bounds = self.domain.bounds();
        let mut lines = Vec::new();
        for layer in &self.layers {
            lines.extend(layer.base_across(bounds.max.x).windows(2).map(|pair| [pair[0], pair[1]]));
        }
        lines.extend(self.bodies.iter().flat_map(|body| geometry::sides(&body.outline_km)));
        lines.into_iter().filter_map(|line| bounds.clip(line)).collect()
    }
}

impl Layer {
    pub fn height_above_base(&self, place: Point) -> f64 {
        if self.base_km.is_empty() { f64::INFINITY } else { place.y - geometry::height_at(&self.base_km, place.x) }
    }

    /// The base with its level continuations to both sides of the domain.
    pub fn base_across(&self, width: f64) -> Vec<Point> {
        match self.base_km[..] {
            [] => Vec::new(),
            [level] => vec![Point::new(0.0, level.y), Point::new(width, level.y)],
            [first, .., last] => {
                let left = (first.x > 0.0).then(|| Point::new(0.0, first.y));
                let right = (last.x < width).then(|| Point::new(width, last.y));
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
