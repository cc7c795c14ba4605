//! Line charts: their data, and their drawing on a page.

use super::axes::{self, Axis, Neighbours, Viewport};
use super::colour::{MARK, SERIES};
use super::scene::{Rgba, Scene, Shape, Stroke};
use crate::geometry::{Bounds, Point};

/// The colour of what was there at the start.
pub const BACKDROP: Rgba = [140, 140, 145, 200];

const LEGEND_SCALE: f64 = 0.85;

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
    pub series: Vec<ChartLine>,
    /// A place on the horizontal axis to mark, such as the present time.
    pub marker: Option<f64>,
    /// Where a curve leaves the limits of the vertical axis, and the value that it reaches.
    pub spike: Option<(f64, String)>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct ChartLine {
    /// One without a name stays out of the legend.
    pub name: String,
    pub points: Vec<Point>,
    pub colour: Rgba,
    pub dashed: bool,
    pub marked: bool,
    /// Whether a line runs through its points.
    pub joined: bool,
}

impl ChartLine {
    /// A plain line in the colour of that number.
    pub fn new(name: impl Into<String>, number: usize, points: Vec<Point>) -> Self {
        let colour = SERIES[number % SERIES.len()];
        Self { name: name.into(), points, colour, dashed: false, marked: false, joined: true }
    }
}

impl Chart {
    fn position(&self, point: Point) -> Point {
        let along = |axis: &Axis, value: f64| if axis.log { value.log10() } else { value };
        Point::new(along(&self.x, point.x), along(&self.y, point.y))
    }

    /// The unbroken stretches of a series, as positions on the axes. A value that has none leaves a gap.
    pub fn stretches(&self, series: &ChartLine) -> Vec<Vec<Point>> {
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
    pub fn value_at(&self, series: &ChartLine, position: f64) -> Option<f64> {
        if !self.x.names.is_empty() {
            return series
                .points
                .iter()
                .find(|point| point.x == position.round())
                .map(|point| point.y)
                .filter(|y| y.is_finite());
        }
        let around = |pair: &&[Point]| (self.position(pair[0]).x..self.position(pair[1]).x).contains(&position);
        let &[a, b] = series.points.windows(2).find(around)? else { return None };
        let (from, to) = (self.position(a), self.position(b));
        let value = from.y + (to.y - from.y) * (position - from.x) / (to.x - from.x);
        Some(if self.y.log { 10.0_f64.powf(value) } else { value }).filter(|value| value.is_finite())
    }

    /// The title, with what the axis leaves out.
    pub fn heading(&self) -> String {
        let with_spike = |(_, value): &(f64, String)| format!("{} (a spike reaches {value})", self.title);
        self.spike.as_ref().map_or_else(|| self.title.clone(), with_spike)
    }

    /// The curves that the legend lists.
    pub fn named(&self) -> impl Iterator<Item = &ChartLine> {
        self.series.iter().filter(|series| !series.name.is_empty())
    }

    /// Draws all but the title.
    pub fn draw(&self, scene: &mut Scene, page: Bounds) {
        let view = Viewport { world: self.bounds(), page };
        axes::draw_frame(scene, &view, Some(&self.x), &self.y, Neighbours::default());
        self.marker.into_iter().for_each(|at| draw_marker(scene, &view, at));
        let points = self.draw_curves(scene, &view, |point| point);
        self.draw_legend_inside(scene, page, &points);
    }

    /// Draws the chart with its first axis upright over the given `heights`, which a neighbour labels.
    pub fn draw_upright(&self, scene: &mut Scene, page: Bounds, heights: [f64; 2]) {
        let Bounds { min, max } = self.bounds();
        let world = Bounds { min: Point::new(min.y, heights[0]), max: Point::new(max.y, heights[1]) };
        let view = Viewport { world, page };
        axes::draw_frame(
            scene,
            &view,
            Some(&self.y.compact([min.y, max.y])),
            &self.x,
            Neighbours { left: true, right: true, below: false },
        );
        let points = self.draw_curves(scene, &view, |point| point.yx());
        if let Some((height, value)) = &self.spike {
            let text = format!("to {value}");
            let (size, level) = (scene.plate_size(&text), view.page_from_world(Point::new(max.y, *height)));
            let max = Point::new(level.x - 1.0, (level.y - 2.0).max(page.min.y + size.y));
            scene.plate(text, Bounds { min: max - size, max });
        }
        if !self.draw_legend_above(scene, page) {
            self.draw_legend_inside(scene, page, &points);
        }
    }

    /// Returns their points on the page.
    fn draw_curves(&self, scene: &mut Scene, view: &Viewport, turn: fn(Point) -> Point) -> Vec<Point> {
        let mut points = Vec::new();
        scene.clipped(view.page, |scene| {
            for series in &self.series {
                for stretch in self.stretches(series) {
                    let stretch: Vec<Point> = stretch.into_iter().map(turn).collect();
                    if series.joined {
                        scene
                            .shapes
                            .push(Shape::Lines { lines: view.visible_parts(&stretch), stroke: series.stroke() });
                    }
                    for centre in stretch.iter().map(|&point| view.page_from_world(point)) {
                        points.push(centre);
                        if series.marked || stretch.len() == 1 {
                            scene.shapes.push(Shape::Dot {
                                centre,
                                radius: series.radius(),
                                fill: series.colour,
                                rim: series.colour,
                            });
                        }
                    }
                }
            }
        });
        points
    }

    /// Returns whether it fits into two lines there.
    fn draw_legend_above(&self, scene: &mut Scene, page: Bounds) -> bool {
        let (em, mut cursor, mut starts) = (scene.theme.text_size, Point::zeros(), Vec::new());
        for series in self.named() {
            let width = series.entry_width(scene);
            if cursor.x > 0.0 && cursor.x + width > page.size().x + em {
                cursor = Point::new(0.0, cursor.y + em);
            }
            starts.push(cursor);
            cursor.x += width;
        }
        if cursor.y > em {
            return false;
        }
        for (series, start) in self.named().zip(starts) {
            series.draw_entry(scene, page.min + start - Point::y() * (cursor.y + 0.75 * em), page.size().x + 2.0 * em);
        }
        true
    }

    /// In the corner where it covers the fewest of the `points`.
    fn draw_legend_inside(&self, scene: &mut Scene, page: Bounds, points: &[Point]) {
        let em = scene.theme.text_size;
        let widest = self.named().map(|series| series.entry_width(scene)).fold(0.0, f64::max);
        let size = Point::new(widest + 0.3 * em, (1.1 * self.named().count() as f64 + 0.4) * em).inf(&page.size());
        let free = Bounds { min: page.min.add_scalar(2.0), max: (page.max - size).add_scalar(-2.0) };
        let covered = |legend: &Bounds| points.iter().filter(|&&point| legend.contains(point)).count();
        let corners = [1, 0, 2, 3].map(|i| free.corners()[i]).map(|min| Bounds { min, max: min + size });
        let Some(legend) = corners.into_iter().min_by_key(covered).filter(|_| widest > 0.0) else { return };
        let [r, g, b, _] = scene.theme.paper;
        scene.shapes.push(Shape::Rectangle { area: legend, fill: [r, g, b, 170] });
        for (row, series) in self.named().enumerate() {
            series.draw_entry(scene, legend.min + Point::new(0.3, 0.75 + 1.1 * row as f64) * em, size.x);
        }
    }
}

impl ChartLine {
    fn entry_width(&self, scene: &Scene) -> f64 {
        LEGEND_SCALE * scene.text_width(&self.name) + 1.7 * scene.theme.text_size
    }

    fn draw_entry(&self, scene: &mut Scene, start: Point, max_width: f64) {
        let em = scene.theme.text_size;
        scene.line(vec![start, start + Point::x() * em], self.stroke());
        let name = scene.fitted(&self.name, max_width - 1.3 * em, LEGEND_SCALE);
        scene.text(name, start + Point::x() * 1.3 * em, [0.0, 0.5], LEGEND_SCALE);
    }

    /// That of its marks. A lone one stands for the present.
    pub fn radius(&self) -> f64 {
        match self.points.len() {
            1 if !self.joined => 4.5,
            0..20 => 2.5,
            _ => 1.9,
        }
    }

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
