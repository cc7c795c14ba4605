//! How some maps of one shape share an area of the screen.

use crate::geometry::{Bounds, Point};
use crate::render::map::{Bar, Margins};
use crate::render::rows::{self, Constraints, Need, Place, Placed};

/// A bar between a profile and the next map could be taken for that map's axis, so it has to earn its place.
const BAR_IN_A_ROW: f64 = 0.93;
/// Three maps in a grid of four places have to be clearly larger than in a row or above each other.
const WITH_A_HOLE: f64 = 0.8;

/// What some maps want of their area. Their number is that of `has_profile`.
#[derive(Clone)]
pub struct LayoutRequest {
    /// Width over height. Unless it `is_rigid`, it only helps to choose the rows.
    pub aspect: f64,
    pub is_rigid: bool,
    pub has_profile: Vec<bool>,
    /// Where the colour bars have to be, to match those of other maps.
    pub bar: Option<Bar>,
}

/// Maps of one size, with all their colour bars on one side.
pub struct Arrangement {
    /// The number of maps in each.
    rows: Vec<usize>,
    bar: Bar,
    size: Point,
    em: f64,
    pub merit: f64,
}

impl Arrangement {
    pub fn best(size: Point, request: &LayoutRequest, em: f64) -> Self {
        let count = request.has_profile.len();
        let mut best = Self { rows: vec![count], bar: Bar::Below, size, em, merit: 0.0 };
        for rows in [vec![count], vec![1; count]].into_iter().chain((count == 3).then(|| vec![2, 1])) {
            for bar in [Bar::Right, Bar::Below].into_iter().filter(|&bar| request.bar.is_none_or(|own| own == bar)) {
                let of_bar = if rows[0] > 1 && bar == Bar::Right { BAR_IN_A_ROW } else { 1.0 };
                let weight = of_bar * if rows == [2, 1] { WITH_A_HOLE } else { 1.0 };
                let mut trial = Self { rows: rows.clone(), bar, size, em, merit: 0.0 };
                trial.merit = weight * trial.placed(&LayoutRequest { is_rigid: true, ..request.clone() }).1.merit();
                if trial.merit > best.merit {
                    best = trial;
                }
            }
        }
        best
    }

    fn placed(&self, request: &LayoutRequest) -> (Vec<Vec<Margins>>, Placed) {
        let is_alone = request.has_profile.len() == 1;
        let least_profile = (0.095 * self.size.x).clamp(if is_alone { 8.0 } else { 5.4 } * self.em, 11.0 * self.em);
        let (mut profiles, mut margins) = (request.has_profile.iter(), Vec::<Vec<Margins>>::new());
        // Each profile has an axis of its own below it.
        let shares_axis = self.rows[0] == 1 && self.bar == Bar::Right && !request.has_profile.contains(&true);
        for (row, &length) in self.rows.iter().enumerate() {
            let around = |(index, &has_profile): (usize, &bool)| Margins {
                bar: self.bar,
                labelled: index == 0,
                labelled_below: !shares_axis || row + 1 == self.rows.len(),
                profile: if has_profile { least_profile } else { 0.0 },
            };
            margins.push(profiles.by_ref().take(length).enumerate().map(around).collect());
        }
        let need = |around: &Margins| Need {
            aspect: request.aspect,
            is_rigid: request.is_rigid,
            margins: around.sizes(self.em),
            profile: around.profile,
        };
        // A short row keeps the sizes of the first.
        let padded = |row: &Vec<Margins>| row.iter().chain(margins[0].iter().skip(row.len())).map(need).collect();
        let needs: Vec<Vec<Need>> = margins.iter().map(padded).collect();
        let widest_profile = self.em * if is_alone { 24.0 } else { 15.0 };
        let constraints =
            Constraints { size: self.size, widest_profile, least_height: 12.0, is_even: true, fills: true };
        let placed = rows::place(&needs, constraints);
        (margins, placed)
    }

    /// The width that the maps take, with their margins.
    pub fn width(&self, request: &LayoutRequest) -> f64 {
        self.placed(request).1.size.x
    }

    /// The part of the area that a short last row leaves empty, if there is one.
    pub fn hole(&self, request: &LayoutRequest, corner: Point) -> Option<Bounds> {
        let [2, 1] = self.rows[..] else { return None };
        let (plot, around) = self.places(request, corner).pop()?;
        let [_, top, right, _] = around.sizes(self.em);
        Some(Bounds { min: Point::new(plot.max.x + around.profile + right, plot.min.y - top), max: corner + self.size })
    }

    /// Each map's place, with all of them together in the middle of the area that starts at `corner`.
    pub fn places(&self, request: &LayoutRequest, corner: Point) -> Vec<(Bounds, Margins)> {
        let (margins, placed) = self.placed(request);
        let mut all = Vec::new();
        let shift = corner + (self.size - placed.size).sup(&Point::zeros()) / 2.0;
        for (margins, places) in margins.iter().zip(&placed.rows) {
            for (&around, Place { plot, profile }) in margins.iter().zip(places) {
                all.push((
                    Bounds { min: plot.min + shift, max: plot.max + shift },
                    Margins { profile: *profile, ..around },
                ));
            }
        }
        all
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn maps_of_any_shape_stay_inside_and_apart_and_use_the_room() {
        for size in [Point::new(700.0, 480.0), Point::new(1600.0, 880.0)] {
            for (aspect, count) in
                [0.1, 0.33, 1.0, 2.0, 8.0].into_iter().flat_map(|aspect| [1, 2, 3].map(|count| (aspect, count)))
            {
                let request = LayoutRequest { aspect, is_rigid: true, has_profile: vec![true; count], bar: None };
                let slots: Vec<Bounds> =
                    (Arrangement::best(size, &request, 12.5).places(&request, Point::zeros()).iter())
                        .map(|(plot, around)| {
                            assert!((plot.size().x / plot.size().y / aspect - 1.0).abs() < 1e-9);
                            let [left, top, right, bottom] = around.sizes(12.5);
                            Bounds {
                                min: plot.min - Point::new(left, top),
                                max: plot.max + Point::new(right + around.profile, bottom),
                            }
                        })
                        .collect();
                let all = Bounds::around(&slots.iter().flat_map(|slot| [slot.min, slot.max]).collect::<Vec<_>>());
                let used = all.size().component_div(&size).max();
                assert!(slots.len() == count && (used - 1.0).abs() < 1e-9, "{count} of {aspect} in {size}: {used}");
                for (index, a) in slots.iter().enumerate() {
                    assert!(slots[..index].iter().all(|b| (a.max.inf(&b.max) - a.min.sup(&b.min)).min() < 1e-9));
                }
            }
        }
    }
}
