//! Filled shapes that reach from side to side, as the layers that they are meant to be.

use crate::geometry::{self, Bounds, Point};

/// The name of the rock where nothing is drawn.
pub const BACKGROUND: &str = "background";
/// What a hand may miss a side or a neighbour by, as a share of the section.
const SLIP: f64 = 0.02;
/// The layers must show the same rock as the shapes at all but this share of so many places each way.
const MOST_MISFITS: f64 = 0.01;
const SAMPLES: usize = 60;

/// In a section that runs from 0 to 1 both ways. Later shapes cover earlier ones.
#[derive(Clone)]
pub struct Shape {
    pub rock: String,
    /// It ends where it begins.
    pub outline: Vec<Point>,
}

pub struct Layered {
    /// Each with its base, from the bottom up.
    pub layers: Vec<(String, Vec<Point>)>,
    pub bodies: Vec<Shape>,
    /// Whether one of the layers is the background.
    pub has_gap: bool,
}

struct Band<'a> {
    rock: &'a str,
    /// The lower and the upper one, from left to right.
    sides: [Vec<Point>; 2],
}

impl<'a> Band<'a> {
    fn of(shape: &'a Shape) -> Option<Self> {
        let (outline, own) = (&shape.outline, Bounds::around(&shape.outline));
        if own.min.x > SLIP || own.max.x < 1.0 - SLIP {
            return None;
        }
        let [left, right] = [own.min.x, own.max.x].map(|x| outline.iter().position(|point| point.x == x).unwrap_or(0));
        let side = |from: usize, to: usize| {
            let count = (to + outline.len() - from) % outline.len() + 1;
            without_upright_ends(outline.iter().cycle().skip(from).take(count).copied().collect())
        };
        let mut sides = [side(left, right), side(right, left)];
        sides.sort_by(|a, b| geometry::height_at(a, 0.5).total_cmp(&geometry::height_at(b, 0.5)));
        Some(Self { rock: &shape.rock, sides })
    }

    fn heights(&self, x: f64) -> [f64; 2] {
        self.sides.each_ref().map(|side| geometry::height_at(side, x).clamp(0.0, 1.0))
    }
}

/// From left to right, without what runs along the sides of the section.
fn without_upright_ends(mut line: Vec<Point>) -> Vec<Point> {
    let is_along_side = |a: Point, b: Point| {
        let is_at_side = a.x.max(b.x) <= SLIP || a.x.min(b.x) >= 1.0 - SLIP;
        is_at_side && (b.y - a.y).abs() >= 3.0 * (b.x - a.x).abs()
    };
    for _ in 0..2 {
        let count = line.array_windows().take_while(|[a, b]| is_along_side(*a, *b)).count();
        line.drain(..count);
        line.reverse();
    }
    geometry::rightward(line)
}

/// The bands that show on an upright line, from the bottom up. `None` is a gap that is no slip.
fn stack(bands: &[Band], x: f64) -> Vec<Option<usize>> {
    let mut stops: Vec<f64> = bands.iter().flat_map(|band| band.heights(x)).chain([0.0, 1.0]).collect();
    stops.sort_by(f64::total_cmp);
    stops.dedup();
    let shown = |&[low, high]: &[f64; 2]| {
        let band = bands.iter().rposition(|band| band.heights(x)[0] <= low && high <= band.heights(x)[1]);
        (band.is_some() || high - low > SLIP).then_some(band)
    };
    let mut stack: Vec<Option<usize>> = stops.array_windows().filter_map(shown).collect();
    stack.dedup();
    stack
}

/// `None` if no shape reaches across, or if layers would not look as the shapes do.
pub fn layered(shapes: &[Shape]) -> Option<Layered> {
    let bands: Vec<Band> = shapes.iter().filter_map(Band::of).collect();
    let bodies: Vec<Shape> = shapes.iter().filter(|shape| Band::of(shape).is_none()).cloned().collect();
    let places = || (0..SAMPLES).map(|index| (index as f64 + 0.5) / SAMPLES as f64);
    let stack = places()
        .map(|x| stack(&bands, x))
        .max_by_key(|stack| (stack.iter().flatten().count(), usize::MAX - stack.len()))?;
    let rock = |band: Option<usize>| band.map_or(BACKGROUND, |band| bands[band].rock).to_owned();
    let mut layers = vec![(rock(*stack.first()?), Vec::new())];
    for &[below, above] in stack.array_windows() {
        // The line between two is that of the one which was painted later.
        let base = if above > below { &bands[above?].sides[0] } else { &bands[below?].sides[1] };
        layers.push((rock(above), base.clone()));
    }
    let painted = |shapes: &'_ [Shape], place: Point| {
        shapes.iter().rfind(|shape| geometry::encloses(&shape.outline, place)).map(|shape| shape.rock.clone())
    };
    let is_misfit = |&place: &Point| {
        let layer = layers.iter().rfind(|(_, base)| base.is_empty() || geometry::height_at(base, place.x) <= place.y);
        let shown = painted(&bodies, place).or(layer.map(|(rock, _)| rock.clone()));
        painted(shapes, place).is_some_and(|drawn| Some(drawn) != shown)
    };
    let misfits = places().flat_map(|x| places().map(move |y| Point::new(x, y))).filter(is_misfit).count();
    let is_lost = |band: &Band| {
        layers.iter().all(|(rock, _)| rock != band.rock)
            && places().any(|x| self::stack(&bands, x).iter().flatten().any(|&shown| bands[shown].rock == band.rock))
    };
    let fits = misfits as f64 <= MOST_MISFITS * (SAMPLES * SAMPLES) as f64 && !bands.iter().any(is_lost);
    (fits && !bands.is_empty()).then(|| Layered { has_gap: stack.contains(&None), layers, bodies })
}
