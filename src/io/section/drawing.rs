//! Layers and bodies from the paths of a drawing: a line across it is a horizon, and a closed path a body.

use rustc_hash::FxHashMap;

use super::bands::{self, Shape};
use super::geology::Geology;
use super::svg::{Drawing, Figure, Stroke};
use crate::geometry::{self, Bounds, Point};
use crate::scenario::limits;

/// Curves are followed to within this share of the section.
const TOLERANCE: f64 = 1e-3;
/// A horizon spans at least this share of the width.
const LEAST_SPAN: f64 = 0.5;
/// Ends that lie within this share of a line's size of each other close it, and a line that turns back by no more than
/// this is a horizon.
const SLIP: f64 = 0.02;
/// The page is the section if the drawing fills this share of its width.
const FILLS_PAGE: f64 = 0.9;
/// The rock above and below the horizons otherwise, as a share of their span.
const MARGIN: f64 = 0.25;

#[derive(Default)]
struct Parts {
    lines: Vec<(String, Vec<Point>)>,
    /// With whether each is filled.
    shapes: Vec<(Shape, bool)>,
    /// The names of the lines that are left out.
    strays: Vec<String>,
}

/// The error is worded to follow the file's name.
pub fn read(drawing: Drawing) -> Result<Geology, String> {
    let mut parts = Parts::default();
    let named = drawing
        .figures
        .iter()
        .filter(|figure| !figure.name.is_empty() && figure.strokes.iter().any(|stroke| stroke.is_closed));
    let by_colour: FxHashMap<String, String> =
        named.filter_map(|figure| Some((figure.fill.clone()?, figure.name.clone()))).collect();
    for mut figure in drawing.figures {
        if let Some(name) = figure.fill.as_ref().and_then(|fill| by_colour.get(fill)).filter(|_| figure.name.is_empty())
        {
            figure.name.clone_from(name);
        }
        parts.add(figure);
    }
    parts.keep_on(drawing.page);
    let area = parts.section(drawing.page).ok_or(
        "has no closed shape, and no line that runs across it; draw horizons as open paths and bodies as closed ones",
    )?;
    if parts.lines.len() >= limits::LAYERS || parts.shapes.len() > limits::BODIES {
        let [lines, shapes, most] = [parts.lines.len(), parts.shapes.len(), limits::BODIES];
        return Err(format!(
            "has {lines} lines and {shapes} shapes, and a scenario holds {most} bodies; hide lettering and ornament"
        ));
    }
    let lines = parts.lines.iter_mut().map(|(_, line)| line);
    for points in lines.chain(parts.shapes.iter_mut().map(|(shape, _)| &mut shape.outline)) {
        points.iter_mut().for_each(|point| *point = (*point - area.min).component_div(&area.size()).map(snapped));
        *points = geometry::simplified(points, TOLERANCE / 4.0);
    }
    let mut geology = Geology { aspect: area.size().x / area.size().y, ..Geology::default() };
    parts.build(&mut geology);
    geology.notes.extend(drawing.is_clipped.then(|| "Clips and masks were not heeded.".to_owned()));
    geology.thin_out(TOLERANCE);
    geology.bodies.iter_mut().for_each(|body| body.points.truncate(body.points.len() - 1));
    geology.bodies.retain(|body| body.points.len() > 2);
    Ok(geology)
}

/// Without the noise of single precision, and on a side that it all but touches.
fn snapped(coordinate: f64) -> f64 {
    let side = [0.0, 1.0].into_iter().find(|side| (coordinate - side).abs() < 2.0 * TOLERANCE);
    side.unwrap_or((coordinate * 1e6).round() / 1e6)
}

/// Whether a line runs across without turning back, but for a slip of the hand.
fn runs_across(points: &[Point]) -> bool {
    let travel: f64 = points.array_windows().map(|[a, b]| (b.x - a.x).abs()).sum();
    travel <= (1.0 + 2.0 * SLIP) * (points[points.len() - 1].x - points[0].x).abs()
}

impl Parts {
    fn add(&mut self, Figure { name, fill, strokes }: Figure) {
        let mut outlines: Vec<Vec<Point>> = Vec::new();
        for Stroke { mut points, is_closed } in strokes {
            let gap = (points[0] - points[points.len() - 1]).norm();
            let is_closed = is_closed || gap <= SLIP * Bounds::around(&points).size().norm();
            if !is_closed && runs_across(&points) {
                self.lines.push((name.clone(), geometry::rightward(points)));
            } else if (is_closed || fill.is_some()) && geometry::area(&points) != 0.0 {
                points.push(points[0]);
                points.dedup();
                outlines.push(points);
            } else {
                self.strays.push(name.clone());
            }
        }
        outlines.sort_by(|a, b| geometry::area(b).abs().total_cmp(&geometry::area(a).abs()));
        let first_own = self.shapes.len();
        for outline in outlines {
            let mut own = self.shapes[first_own..].iter_mut().map(|(shape, _)| &mut shape.outline);
            match own.find(|outer| outline.iter().all(|&point| geometry::encloses(outer, point))) {
                Some(outer) => cut_hole(outer, &outline),
                None => {
                    let rock = Some(name.clone()).filter(|name| !name.is_empty()).or(fill.clone());
                    let rock = rock.unwrap_or_else(|| format!("body {}", self.shapes.len() + 1));
                    self.shapes.push((Shape { rock, outline }, fill.is_some()));
                }
            }
        }
    }

    /// Leaves out what lies beside the page, unless all does.
    fn keep_on(&mut self, page: Bounds) {
        let is_on = |points: &[Point]| overlap(Bounds::around(points), page).size().min() >= 0.0;
        if self.lines.iter().any(|(_, line)| is_on(line)) || self.shapes.iter().any(|(shape, _)| is_on(&shape.outline))
        {
            self.lines.retain(|(_, line)| is_on(line));
            self.shapes.retain(|(shape, _)| is_on(&shape.outline));
        }
    }

    /// The part of the drawing that is the section. Lines that are too short for horizons are set aside.
    fn section(&mut self, page: Bounds) -> Option<Bounds> {
        let on_page = |points: &[Point]| {
            let own = Bounds::around(points);
            Some(overlap(own, page)).filter(|common| common.size().min() >= 0.0).unwrap_or(own)
        };
        let all = self.lines.iter().map(|(_, line)| line).chain(self.shapes.iter().map(|(shape, _)| &shape.outline));
        let widest = all.map(|points| on_page(points).size().x).fold(0.0, f64::max);
        let is_short =
            |(_, line): &mut (String, Vec<Point>)| on_page(line).size().x < LEAST_SPAN * widest || widest == 0.0;
        self.strays.extend(self.lines.extract_if(.., is_short).map(|(name, _)| name));

        // A box around all horizons, or several shapes of full width, say where the section ends. A legend lies beside it.
        let wide = self
            .shapes
            .iter()
            .map(|(shape, _)| on_page(&shape.outline))
            .filter(|own| own.size().x >= FILLS_PAGE * widest);
        let wide: Vec<Bounds> = wide.collect();
        let lines: Vec<Bounds> = self.lines.iter().map(|(_, line)| on_page(line)).collect();
        let union = |all: &[Bounds]| all.iter().copied().reduce(|a, b| Bounds::around(&[a.min, a.max, b.min, b.max]));
        let holds_lines = |own: &Bounds| lines.iter().all(|line| own.contains(line.centre()));
        let is_box = |(shape, _): &(Shape, bool)| {
            let own = Bounds::around(&shape.outline);
            own.size().x >= FILLS_PAGE * widest
                && geometry::area(&shape.outline).abs() > (1.0 - SLIP) * own.size().product()
        };
        let is_framed = wide.len() > 1 || self.shapes.iter().any(is_box) && self.shapes.len() + lines.len() > 1;
        if let Some(frame) = union(&wide).filter(|frame| is_framed && holds_lines(frame) && frame.size().min() > 0.0) {
            return Some(frame);
        }
        let Some(mut area) = union(&lines) else { return self.shapes.first().map(|_| page) };
        if area.size().x >= FILLS_PAGE * page.size().x {
            return Some(page);
        }
        let beside = self
            .shapes
            .iter()
            .map(|(shape, _)| on_page(&shape.outline))
            .filter(|own| overlap(*own, area).size().x > 0.0);
        let all = union(&[area].into_iter().chain(beside).collect::<Vec<_>>())?;
        let margin = (MARGIN * all.size().y).max(area.size().x / 50.0);
        area.min.y = all.min.y - margin;
        area.max.y = all.max.y + margin;
        Some(area)
    }

    fn build(mut self, geology: &mut Geology) {
        let section = Bounds::from_size(Point::repeat(1.0));
        let is_beside =
            |(shape, _): &mut (Shape, bool)| overlap(Bounds::around(&shape.outline), section).size().min() <= 0.0;
        let beside = self.shapes.extract_if(.., is_beside).count();
        geology
            .notes
            .extend((beside > 0).then(|| format!("Shapes left out as they lie beside the section: {beside}.")));
        let covers_all = |shape: &Shape| {
            geometry::area(&shape.outline.iter().map(|&point| section.clamp(point)).collect::<Vec<_>>()).abs()
                > 1.0 - SLIP
        };
        let has_lines = !self.lines.is_empty();
        self.shapes.retain(|(shape, is_filled)| !covers_all(shape) || (*is_filled && !has_lines));
        let shapes: Vec<Shape> = self.shapes.into_iter().map(|(shape, _)| shape).collect();

        let bodies = match bands::layered(&shapes).filter(|layered| !has_lines || !layered.has_gap) {
            Some(layered) => {
                self.strays.extend(self.lines.into_iter().map(|(name, _)| name));
                layered.layers.into_iter().for_each(|(rock, base)| geology.add_layer(&rock, base));
                layered.bodies
            }
            None if has_lines => {
                geology.add_horizons(self.lines);
                shapes
            }
            None => {
                geology.add_layer(bands::BACKGROUND, Vec::new());
                shapes
            }
        };
        bodies.into_iter().for_each(|Shape { rock, outline }| geology.add_body(&rock, outline));
        let named = self
            .strays
            .iter()
            .find(|name| !name.is_empty())
            .map_or(String::new(), |name| format!(", such as `{name}`"));
        geology.notes.extend((!self.strays.is_empty()).then(|| {
            format!(
                "Lines left out as they are short, turn back or lie over filled layers: {}{named}.",
                self.strays.len()
            )
        }));
    }
}

/// Its size is negative along an axis on which they lie apart.
fn overlap(a: Bounds, b: Bounds) -> Bounds {
    Bounds { min: a.min.sup(&b.min), max: a.max.inf(&b.max) }
}

/// Joins a hole to its outline by a cut without width. Both end where they begin.
fn cut_hole(outline: &mut Vec<Point>, hole: &[Point]) {
    let distance = |index: &usize| (outline[*index] - hole[0]).norm();
    let nearest = (0..outline.len()).min_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap_or(0);
    let there_and_back: Vec<Point> = [outline[nearest]].into_iter().chain(hole.iter().copied()).collect();
    outline.splice(nearest..nearest, there_and_back);
}
