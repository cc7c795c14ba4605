//! Changes of the domain that the geology has to follow.

use super::edit::Item;
use crate::geometry::{self, Point};
use crate::input::number;
use crate::scenario::{Boundary, Scenario, Symmetry};

/// Changes the height. On an axis of depths the top stays where it is, and the geology with it.
pub fn set_height(scenario: &mut Scenario, height_km: f64) {
    let rise = height_km - std::mem::replace(&mut scenario.domain.height_km, height_km);
    if scenario.view.top_depth_km.is_some() && rise != 0.0 {
        Item::all(scenario).into_iter().for_each(|item| item.shift(scenario, Point::y() * rise));
        for table in scenario.layers.iter_mut().filter_map(|layer| layer.table.as_mut()) {
            table.x2_km.iter_mut().for_each(|height| *height = number::round(*height + rise, 10));
        }
    }
}

/// What a change of the kind has cost, so that a later one can give it back.
#[derive(Clone)]
pub struct KindChange {
    /// Before the first change.
    origin: Scenario,
    /// What the last change made of that.
    outcome: Scenario,
}

impl KindChange {
    /// Whether `scenario` is the column that it made of a section in which more than level layers were drawn.
    pub fn hides_drawing_from(&self, scenario: &Scenario) -> bool {
        let Scenario { bodies, faults, layers, .. } = &self.origin;
        let is_drawn = !bodies.is_empty() || !faults.is_empty() || layers.iter().any(|layer| layer.base_km.len() > 1);
        is_drawn && scenario.domain.is_column() && scenario.domain.bounds() == self.outcome.domain.bounds()
    }
}

/// Like [`set_kind`], but what has not been edited since `earlier` changes is taken from before them.
pub fn change_kind(scenario: &mut Scenario, symmetry: Option<Symmetry>, earlier: Option<KindChange>) -> KindChange {
    let now = scenario.clone();
    let shape = |scenario: &Scenario| (scenario.domain.bounds(), scenario.domain.symmetry);
    let earlier = earlier.filter(|earlier| shape(&earlier.outcome) == shape(&now));
    let KindChange { origin, outcome } = earlier.unwrap_or(KindChange { origin: now.clone(), outcome: now.clone() });
    let mut wanted = origin.clone();
    if origin.domain.width_km.map(|_| origin.domain.symmetry) != symmetry {
        set_kind(&mut wanted, symmetry);
    }
    set_kind(scenario, symmetry);
    if scenario.domain.width_km != wanted.domain.width_km {
        // What has been edited lies in the middle, and stays there.
        let shift = Point::x() * (wanted.domain.shown_bounds().centre().x - scenario.domain.shown_bounds().centre().x);
        Item::all(scenario).into_iter().for_each(|item| item.shift(scenario, shift));
        scenario.domain.width_km = wanted.domain.width_km;
    }
    let mut restore = Restoration { scenario, now: &mut { now }, outcome: &mut { outcome }, wanted: &mut wanted };
    restore.part(|own| Some(&mut own.bodies));
    restore.part(|own| Some(&mut own.faults));
    (0..2).for_each(|side| restore.part(|own| own.boundary.get_mut(side)));
    for index in 0..origin.layers.len() {
        restore.part(|own| Some(&mut own.layers.get_mut(index)?.base_km));
        restore.part(|own| Some(&mut own.layers.get_mut(index)?.roughness));
        restore.part(|own| Some(&mut own.layers.get_mut(index)?.material.noise));
    }
    for index in 0..origin.anomalies.len() {
        restore.part(|own| Some(&mut own.anomalies.get_mut(index)?.center_km));
        restore.part(|own| Some(&mut own.anomalies.get_mut(index)?.shape));
    }
    for index in 0..origin.sources.len() {
        restore.part(|own| Some(&mut own.sources.get_mut(index)?.center_km));
        restore.part(|own| Some(&mut own.sources.get_mut(index)?.radius_km));
    }
    KindChange { origin, outcome: wanted }
}

struct Restoration<'a> {
    scenario: &'a mut Scenario,
    /// Before this change, and as that would be had nothing been edited.
    now: &'a mut Scenario,
    outcome: &'a mut Scenario,
    wanted: &'a mut Scenario,
}

impl Restoration<'_> {
    fn part<T: Clone + PartialEq>(&mut self, part: impl Fn(&mut Scenario) -> Option<&mut T>) {
        if part(self.now) == part(self.outcome)
            && let Some((own, wanted)) = part(self.scenario).zip(part(self.wanted))
        {
            *own = wanted.clone();
        }
    }
}

/// Makes the domain a section with this symmetry, or without one a column. What lay in the middle stays there.
fn set_kind(scenario: &mut Scenario, symmetry: Option<Symmetry>) {
    let (before, middle) = (scenario.domain, scenario.domain.shown_bounds().centre().x);
    let shown_width =
        if before.is_column() { number::round(before.height_km / 3.0, 3) } else { before.shown_bounds().size().x };
    scenario.domain.symmetry = symmetry.unwrap_or_default();
    scenario.domain.width_km =
        symmetry.map(|symmetry| shown_width / if symmetry == Symmetry::Axial { 2.0 } else { 1.0 });
    let shift = Point::x() * (scenario.domain.shown_bounds().centre().x - middle);
    if symmetry.is_none() {
        return flatten(scenario, middle);
    }
    if before.is_axial() {
        unfold(scenario);
    }
    for layer in scenario.layers.iter_mut().filter(|layer| layer.base_km.len() > 1) {
        layer.base_km.iter_mut().for_each(|point| *point = (*point + shift).map(|x| number::round(x, 10)));
    }
    Item::all(scenario).into_iter().for_each(|item| item.shift(scenario, shift));
    scenario.boundary[0] = Boundary::Closed;
}

/// Adds the mirror image of each base, and of each body that ends on the axis.
fn unfold(scenario: &mut Scenario) {
    let image = |points: &[Point]| {
        points.iter().rev().filter(|point| point.x > 0.0).map(|point| Point::new(-point.x, point.y)).collect::<Vec<_>>()
    };
    let is_half = |points: &[Point]| points.iter().all(|point| point.x >= 0.0);
    for base in
        scenario.layers.iter_mut().map(|layer| &mut layer.base_km).filter(|base| base.len() > 1 && is_half(base))
    {
        base.splice(..0, image(base));
    }
    for outline in scenario.bodies.iter_mut().map(|body| &mut body.outline_km).filter(|outline| is_half(outline)) {
        let on_axis = geometry::sides(outline).position(|[a, b]| a.x == 0.0 && b.x == 0.0);
        if let Some(side) = on_axis {
            outline.rotate_left(side + 1);
            outline.extend(image(outline));
        }
    }
}

/// Keeps the column through `x1`.
fn flatten(scenario: &mut Scenario, x1: f64) {
    scenario.anomalies.iter_mut().for_each(|anomaly| anomaly.center_km.x = 0.0);
    scenario.sources.iter_mut().for_each(|source| source.center_km.x = 0.0);
    for item in Item::all(scenario) {
        if let Some(radius) = item.radius(scenario) {
            item.set_radius(scenario, Point::repeat(radius.y));
        }
    }
    for layer in &mut scenario.layers[1..] {
        layer.base_km = vec![Point::new(0.0, number::round(geometry::height_at(&layer.base_km, x1), 6))];
        layer.roughness = None;
    }
    for noise in scenario.materials_mut().filter_map(|material| material.noise.as_mut()) {
        noise.correlation_km.x = noise.correlation_km.y;
    }
    scenario.bodies.clear();
    scenario.faults.clear();
    scenario.boundary[..2].fill(Boundary::Closed);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_lay_in_the_middle_stays_there_when_the_symmetry_changes() {
        for (preset, there, back) in [
            ("channel-dipping", Symmetry::Axial, Symmetry::Planar),
            ("sand-chimney", Symmetry::Planar, Symmetry::Axial),
        ] {
            let before = Scenario::preset(preset).unwrap();
            let mut scenario = before.clone();
            let porosity = |scenario: &Scenario, share: Point| {
                let shown = scenario.domain.shown_bounds();
                let place = scenario.domain.fold(shown.min + share.component_mul(&shown.size()));
                crate::model::Model::new(scenario.clone()).initial_porosity(place)
            };
            for symmetry in [there, back] {
                set_kind(&mut scenario, Some(symmetry));
                assert!(scenario.problems().is_empty() && scenario.domain.symmetry == symmetry);
                let least = if before.domain.is_axial() { 0.0 } else { 0.5 };
                let shares =
                    (0..300).map(f64::from).map(|i| Point::new((0.618 * i + 0.01).fract(), (i + 0.37) / 300.0));
                for share in shares.filter(|share| share.x > least) {
                    assert!((porosity(&scenario, share) / porosity(&before, share) - 1.0).abs() < 1e-9, "{share}");
                }
            }
        }
    }
}
