//! Layers and bodies as another program has them, before they have a size and their rocks have values.

use crate::geometry::{self, Point};
use crate::scenario::limits;

/// Lines are never kept finer than this share of the section.
const FINEST: f64 = 1e-9;

#[derive(Clone, Debug, PartialEq)]
pub struct Region {
    /// Its place among [`Geology::rocks`].
    pub rock: usize,
    /// A base from left to right, or an outline. The first layer has none.
    pub points: Vec<Point>,
}

/// The size of a section in km, and the depth of its top.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Extent {
    /// A column has no width.
    pub size_km: Point,
    pub top_depth_km: Option<f64>,
}

/// Its places run from 0 to 1 across the section, and from 0 to 1 up it.
#[derive(Clone, Debug, Default)]
pub struct Geology {
    /// The file's.
    pub name: String,
    /// Their names, which differ.
    pub rocks: Vec<String>,
    pub layers: Vec<Region>,
    pub bodies: Vec<Region>,
    /// Its width over its height in the file; 0 for a column.
    pub aspect: f64,
    /// If the file says how large it is.
    pub measured: Option<Extent>,
    /// What was assumed, changed or left out, for the user to check.
    pub notes: Vec<String>,
}

impl Geology {
    /// The rock of that name, which is added if it is new.
    pub(super) fn rock(&mut self, name: &str) -> usize {
        self.rocks.iter().position(|own| own.to_lowercase() == name.to_lowercase()).unwrap_or_else(|| {
            self.rocks.push(name.to_owned());
            self.rocks.len() - 1
        })
    }

    pub(super) fn add_layer(&mut self, rock: &str, points: Vec<Point>) {
        let rock = self.rock(rock);
        self.layers.push(Region { rock, points });
    }

    pub(super) fn add_body(&mut self, rock: &str, points: Vec<Point>) {
        let rock = self.rock(rock);
        self.bodies.push(Region { rock, points });
    }

    /// Makes layers of named horizons. `Base Sand` names the layer above it; any other name is that of the layer below,
    /// as the names of tops are.
    pub(super) fn add_horizons(&mut self, mut horizons: Vec<(String, Vec<Point>)>) {
        let heights = |line: &[Point]| [0.1, 0.3, 0.5, 0.7, 0.9].map(|x| geometry::height_at(line, x));
        let mean_height = |line: &[Point]| heights(line).iter().sum::<f64>();
        horizons.sort_by(|a, b| mean_height(&a.1).total_cmp(&mean_height(&b.1)));
        let mut names = vec![String::new(); horizons.len() + 1];
        names[horizons.len()] = "overburden".into();
        for (index, (name, _)) in horizons.iter().enumerate() {
            match without_word(name, &["base", "bottom", "basis", "bot"]) {
                Some(above) => names[index + 1] = above,
                None => names[index] = without_word(name, &["top"]).unwrap_or(name.clone()),
            }
        }
        for [(lower, below), (upper, above)] in horizons.array_windows() {
            let is_under =
                |point: &Point| geometry::height_at(above, point.x) < geometry::height_at(below, point.x) - 1e-6;
            if below.iter().chain(above).filter(|point| (0.0..=1.0).contains(&point.x)).any(is_under) {
                let [lower, upper] =
                    [lower, upper].map(|name| if name.is_empty() { "a line".into() } else { format!("`{name}`") });
                self.notes
                    .push(format!("Where {upper} passes under {lower}, it cuts that off, as an unconformity does."));
            }
        }
        let bases = [Vec::new()].into_iter().chain(horizons.into_iter().map(|(_, line)| line));
        for ((name, base), number) in names.into_iter().zip(bases).zip(1..) {
            self.add_layer(&if name.is_empty() { format!("layer {number}") } else { name }, base);
        }
    }

    /// Those of the layers from the top down, and then the others.
    pub fn rocks_from_top(&self) -> Vec<usize> {
        let mut order = Vec::new();
        for rock in self.layers.iter().rev().map(|layer| layer.rock).chain(0..self.rocks.len()) {
            order.extend((!order.contains(&rock)).then_some(rock));
        }
        order
    }

    pub(super) fn point_count(&self) -> usize {
        self.layers.iter().chain(&self.bodies).map(|region| region.points.len()).sum()
    }

    /// Drops the points that lie within `tolerance` of their lines, and more if a scenario cannot hold the rest.
    pub(super) fn thin_out(&mut self, tolerance: f64) {
        let whole = self.clone();
        let mut used = tolerance.max(FINEST);
        loop {
            let regions = self.layers.iter_mut().chain(&mut self.bodies);
            for (region, given) in regions.zip(whole.layers.iter().chain(&whole.bodies)) {
                region.points = geometry::simplified(&given.points, used);
            }
            if self.point_count() <= limits::POINTS || used > 1.0 {
                break;
            }
            used = (2.0 * used).max(1e-5);
        }
        if used > tolerance.max(FINEST) {
            self.notes.push(format!(
                "A scenario holds {} points, so the lines were thinned out, to within {} of the section.",
                limits::POINTS,
                crate::input::number::percent(used)
            ));
        }
    }
}

/// The rest of a name that begins or ends with one of some words, as `Top of Utsira` and `Utsira_top` do.
fn without_word(name: &str, words: &[&str]) -> Option<String> {
    let parts: Vec<&str> = name.split([' ', '_']).filter(|part| !part.is_empty()).collect();
    let is_own = |part: &str| words.contains(&part.to_lowercase().as_str());
    match parts[..] {
        [first, "of", ref rest @ ..] | [first, ref rest @ ..] if is_own(first) => Some(rest.join(" ")),
        [ref rest @ .., last] if is_own(last) => Some(rest.join(" ")),
        _ => None,
    }
}
