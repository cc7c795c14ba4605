//! Line charts: their data, and their drawing on a page.

use super::axes::{self, Axis, BOTTOM_MARGIN, LEFT_MARGIN, Viewport};
use super::colour::{MARK, SERIES};
use super::scene::{Rgba, Scene, Shape, Stroke, area};
use crate::geometry::{Bounds, Point};

/// The colour of what was there at the start.
pub const BACKDROP: Rgba = [140, 140, 145, 200];

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Chart {
    pub title: String,
    pub x: Axis,
    pub y: Axis,
    /// Ranges that the axes cover in any case, so that they hold still while the data change.
    pub x_range: Option<[f64; 2]>,
    pub y_range: Option<[f64; 2]>,
    /// The range that the vertical axis never leaves, whatever the data.
    pub y_limits: Option<[f64; 2]>,
    pub series: Vec<Series>,
    /// A place on the horizontal axis to mark, such as the present time.
    pub marker: Option<f64>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Series {
    /// One without a name stays out of the legend.
    pub name: String,
    pub points: Vec<Point>,
    pub colour: Rgba,
    pub dashed: bool,
    pub marked: bool,
}

impl Series {
    /// A plain line in the colour of that number.
    pub fn new(name: impl Into<String>, number: usize, points: Vec<Point>) -> Self {
        Self { name: name.into(), points, colour: SERIES[number % SERIES.len()], dashed: false, marked: false }
    }
}

impl Chart {
    fn position(&self, point: Point) -> Point {
        let along = |axis: &Axis, value: f64| if axis.log { value.log10() } else { value };
        Point::new(along(&self.x, point.x), along(&self.y, point.y))
    }

    /// The unbroken stretches of a series, as positions on the axes. A value that has none leaves a gap.
    pub fn stretches(&self, series: &Series) -> Vec<Vec<Point>> {
        let positions: Vec<Point> = series.points.iter().map(|&point| self.position(point)).collect();
        let stretches = positions.split(|point| !(point.x.is_finite() && point.y.is_finite()));
        stretches.filter(|stretch| !stretch.is_empty()).map(<[Point]>::to_vec).collect()
    }

    /// The positions in view. It has room around the data, and is never empty.
    pub fn bounds(&self) -> Bounds {
        let points: Vec<Point> = self.series.iter().flat_map(|series| self.stretches(series)).flatten().collect();
        let mut bounds = Bounds::around(&points);
        if let Some([low, high]) = self.y_limits {
            (bounds.min.y, bounds.max.y) = (bounds.min.y.max(low), bounds.max.y.min(high));
        }
        for (axis, range) in [self.x_range, self.y_range].into_iter().enumerate() {
            let given = range
                .into_iter()
                .flatten()
                .map(|end| self.position(Point::repeat(end))[axis])
                .filter(|end| end.is_finite());
            let (low, high) =
                given.fold((bounds.min[axis], bounds.max[axis]), |(low, high), end| (low.min(end), high.max(end)));
            let (low, high) = if low <= high { (low, high) } else { (0.0, 1.0) };
            let margin = match high - low {
                span if span <= 1e-6 * high.abs().max(low.abs()) => {
                    if high == 0.0 {
                        1.0
                    } else {
                        0.1 * high.abs()
                    }
                }
                _ if axis == 0 && range.is_some() => 0.0,
                span => 0.05 * span,
            };
            (bounds.min[axis], bounds.max[axis]) = (low - margin, high + margin);
        }
        bounds
    }

    /// The value of a series at a place on the horizontal axis, if it reaches there.
    pub fn value_at(&self, series: &Series, position: f64) -> Option<f64> {
        let around = |pair: &&[Point]| (self.position(pair[0]).x..self.position(pair[1]).x).contains(&position);
        let &[a, b] = series.points.windows(2).find(around)? else { return None };
        let (from, to) = (self.position(a), self.position(b));
        let value = from.y + (to.y - from.y) * (position - from.x) / (to.x - from.x);
        Some(if self.y.log { 10.0_f64.powf(value) } else { value }).filter(|value| value.is_finite())
    }

    pub fn draw(&self, scene: &mut Scene, slot: Bounds) {
        let em = scene.theme.text_size;
        let page = area(
            slot.min.x + (LEFT_MARGIN + 2.4) * em,
            slot.min.y + 2.0 * em,
            slot.max.x - 1.5 * em,
            slot.max.y - BOTTOM_MARGIN * em,
        );
        let view = Viewport { world: self.bounds(), page };
        axes::draw_frame(scene, &view, Some(&self.x), &self.y, true);
        axes::draw_title(scene, &self.title, page);
        scene.clipped(page, |scene| {
            self.marker.into_iter().for_each(|at| draw_marker(scene, &view, at));
            for series in &self.series {
                for stretch in self.stretches(series) {
                    scene.shapes.push(Shape::Lines { lines: view.visible_parts(&stretch), stroke: series.stroke() });
                    for &point in stretch.iter().filter(|_| series.marked || stretch.len() == 1) {
                        let (centre, fill) = (view.page_from_world(point), series.colour);
                        scene.shapes.push(Shape::Dot { centre, radius: 2.5, fill, rim: fill });
                    }
                }
            }
        });
        self.draw_legend(scene, &view);
    }

    /// In the corner where it covers the least.
    fn draw_legend(&self, scene: &mut Scene, view: &Viewport) {
        let (em, named) = (scene.theme.text_size, || self.series.iter().filter(|series| !series.name.is_empty()));
        let widest = named().map(|series| 0.9 * scene.text_width(&series.name)).fold(0.0, f64::max);
        let size = Point::new(widest + 3.0 * em, (1.25 * named().count() as f64 + 0.4) * em).inf(&view.page.size());
        let free = Bounds { min: view.page.min.add_scalar(2.0), max: (view.page.max - size).add_scalar(-2.0) };
        let points: Vec<Point> = self.series.iter().flat_map(|series| self.stretches(series)).flatten().collect();
        let covered =
            |legend: &Bounds| points.iter().filter(|&&point| legend.contains(view.page_from_world(point))).count();
        let corners = [1, 0, 2, 3].map(|i| free.corners()[i]).map(|min| Bounds { min, max: min + size });
        let Some(legend) = corners.into_iter().min_by_key(covered).filter(|_| widest > 0.0) else { return };
        let [r, g, b, _] = scene.theme.paper;
        scene.shapes.push(Shape::Rectangle { area: legend, fill: [r, g, b, 130] });
        for (row, series) in named().enumerate() {
            let start = legend.min + Point::new(0.4 * em, (0.85 + 1.25 * row as f64) * em);
            scene.line(vec![start, start + Point::new(1.7 * em, 0.0)], series.stroke());
            let name = scene.fitted(&series.name, size.x - 2.2 * em, 0.9);
            scene.text(name, start + Point::new(2.1 * em, 0.0), [0.0, 0.5], 0.9);
        }
    }
}

impl Series {
    pub fn stroke(&self) -> Stroke {
        Stroke { colour: self.colour, width: if self.colour == BACKDROP { 1.1 } else { 1.6 }, dashed: self.dashed }
    }
}

/// An upright line at a place on the horizontal axis, such as the present time.
pub fn draw_marker(scene: &mut Scene, view: &Viewport, at: f64) {
    let ends = [view.world.min.y, view.world.max.y].map(|y| Point::new(at, y));
    for stroke in [Stroke::solid([255, 255, 255, 150], 2.8), Stroke::solid(MARK, 1.2)] {
        scene.shapes.push(Shape::Lines { lines: view.visible_parts(&ends), stroke });
    }
}
