//! Plots that are more than curves: bars, cells, symbols and pictures between two axes.

use std::sync::Arc;

use super::axes::{self, Axis, BOTTOM_MARGIN, LEFT_MARGIN, Neighbours, TOP_MARGIN, Viewport};
use super::bar;
use super::colour::Scale;
use super::scene::{Image, Rgba, Scene, Shape, Stroke};
use crate::geometry::{Bounds, Point};

/// In text sizes: the height of a lane or of a line of the legend, and the widest name beside the vertical axis.
const LINE_HEIGHT: f64 = 1.45;
const WIDEST_NAME: f64 = 20.0;
const LEGEND_SCALE: f64 = 0.9;
/// How far from a symbol the pointer still means it, in points.
const REACH: f64 = 9.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Symbol {
    Dot(Rgba),
    Circle(Rgba),
    /// Wide enough to go around another.
    Ring(Rgba),
    Cross(Rgba),
    Square(Rgba),
    Dash(Stroke),
}

/// Its places are positions on the axes.
#[derive(Clone, PartialEq)]
pub enum Mark {
    Line(Vec<Point>, Stroke),
    Area(Bounds, Rgba),
    Symbol(Point, Symbol),
    /// A text beside a place: to its right if `is_after`, unless it has room on the other side only.
    Note {
        at: Point,
        text: String,
        is_after: bool,
    },
    /// It fills the plot.
    Picture(Arc<Image>),
}

/// A row above the plot, for things that have a place on the horizontal axis only.
#[derive(Clone, PartialEq)]
pub struct Lane {
    pub name: &'static str,
    /// Each with its position, and the number of what it stands for.
    pub symbols: Vec<(f64, Symbol, usize)>,
}

#[derive(Clone, PartialEq)]
pub struct Diagram {
    pub title: String,
    pub x: Axis,
    pub y: Axis,
    /// The positions in view.
    pub world: Bounds,
    /// The width over the height, if that is given.
    pub aspect: Option<f64>,
    /// Whether a neighbour has the labels of the horizontal axis, and of the vertical one.
    pub shares_labels: [bool; 2],
    pub marks: Vec<Mark>,
    pub lanes: Vec<Lane>,
    pub legend: Vec<(String, Symbol)>,
    pub scale: Option<Scale>,
    /// Why there is nothing to see, if so.
    pub emptiness: Option<String>,
    /// Areas or points that stand for something with a number, such as a case.
    pub spots: Vec<(Bounds, usize)>,
}

impl Symbol {
    fn draw(self, scene: &mut Scene, centre: Point) {
        let dot = |radius, fill, rim| Shape::Dot { centre, radius, fill, rim };
        let reach = Point::repeat(3.5);
        let shape = match self {
            Self::Dot(colour) => dot(2.8, colour, colour),
            Self::Circle(colour) => dot(3.4, scene.theme.paper, colour),
            Self::Ring(colour) => {
                let around = |step: u8| {
                    let (sine, cosine) = (f64::from(step) * std::f64::consts::TAU / 20.0).sin_cos();
                    centre + 6.5 * Point::new(cosine, sine)
                };
                let ring: Vec<Point> = (0..=20).map(around).collect();
                // The dark rim lets it show on any colour.
                scene.line(ring.clone(), Stroke::solid([60, 40, 0, 170], 3.2));
                Shape::Lines { lines: vec![ring], stroke: Stroke::solid(colour, 1.8) }
            }
            Self::Cross(colour) => {
                let arms = [reach, Point::new(reach.x, -reach.y)].map(|arm| vec![centre - arm, centre + arm]);
                Shape::Lines { lines: arms.into(), stroke: Stroke::solid(colour, 1.7) }
            }
            Self::Square(fill) => {
                Shape::Rectangle { area: Bounds { min: centre - 1.4 * reach, max: centre + 1.4 * reach }, fill }
            }
            Self::Dash(stroke) => {
                Shape::Lines { lines: vec![vec![centre - Point::x() * 6.0, centre + Point::x() * 6.0]], stroke }
            }
        };
        scene.shapes.push(shape);
    }
}

impl Diagram {
    pub fn new(title: impl Into<String>, [x, y]: [Axis; 2], world: Bounds) -> Self {
        Self {
            title: title.into(),
            x,
            y,
            world,
            aspect: None,
            shares_labels: [false; 2],
            marks: Vec::new(),
            lanes: Vec::new(),
            legend: Vec::new(),
            scale: None,
            emptiness: None,
            spots: Vec::new(),
        }
    }

    /// Adds an entry to the legend, unless it is there.
    pub fn explain(&mut self, name: &str, symbol: Symbol) {
        if self.legend.iter().all(|(known, _)| known != name) {
            self.legend.push((name.to_owned(), symbol));
        }
    }

    pub fn add_to_lane(&mut self, name: &'static str, entry: (f64, Symbol, usize)) {
        match self.lanes.iter_mut().find(|lane| lane.name == name) {
            Some(lane) => lane.symbols.push(entry),
            None => self.lanes.push(Lane { name, symbols: vec![entry] }),
        }
    }

    /// The width over the height that suits it on paper.
    pub fn usual_aspect(&self) -> f64 {
        (16.0 / self.y.names.len() as f64).clamp(0.6, 1.6)
    }

    /// What it needs around its plot: to the left, above, to the right and below.
    pub fn margins(&self, scene: &Scene) -> [f64; 4] {
        let em = scene.theme.text_size;
        let ticks = self.y.ticks([self.world.min.y, self.world.max.y], 8.0);
        let widest = ticks.iter().map(|(_, text)| scene.text_width(text)).fold(0.0, f64::max).min(WIDEST_NAME * em);
        let label = if self.y.label.is_empty() { 0.0 } else { 1.6 * em };
        let left = if self.shares_labels[1] { 0.5 * em } else { (widest + em + label).max(LEFT_MARGIN * em) };
        let right = if self.scale.is_some() { 6.2 } else { 1.5 };
        let bottom = if self.shares_labels[0] { 0.5 } else { BOTTOM_MARGIN + 0.5 };
        [left, TOP_MARGIN * em, right * em, bottom * em]
    }

    /// Draws all but the title. The legend and the lanes take the top of `page`. Returns the spots, on the page.
    pub fn draw(&self, scene: &mut Scene, mut page: Bounds) -> Vec<(Bounds, usize)> {
        let line = LINE_HEIGHT * scene.theme.text_size;
        page.min.y += self.draw_legend(scene, page);
        let lanes_top = page.min.y;
        page.min.y = (page.min.y + line * self.lanes.len() as f64).min(page.max.y - 1.0);
        let view = Viewport { world: self.world, page };
        let on_page = |area: &Bounds| Bounds::around(&[area.min, area.max].map(|corner| view.page_from_world(corner)));
        let reaching = |area: Bounds| match area.size().max() {
            0.0 => Bounds { min: area.min.add_scalar(-REACH), max: area.max.add_scalar(REACH) },
            _ => area,
        };
        let mut spots: Vec<_> = self.spots.iter().map(|(area, number)| (reaching(on_page(area)), *number)).collect();

        for (row, lane) in self.lanes.iter().enumerate() {
            let middle = lanes_top + line * (row as f64 + 0.4);
            let strip = Bounds {
                min: Point::new(page.min.x, middle - 0.45 * line),
                max: Point::new(page.max.x, middle + 0.45 * line),
            };
            scene.shapes.push(Shape::Rectangle { area: strip, fill: [128, 128, 132, 30] });
            scene.text(lane.name, Point::new(page.min.x - 0.35 * line, middle), [1.0, 0.5], LEGEND_SCALE);
            for &(position, symbol, number) in &lane.symbols {
                let centre = Point::new(view.page_from_world(Point::new(position, 0.0)).x, middle);
                symbol.draw(scene, centre);
                spots.push((reaching(Bounds::around(&[centre])), number));
            }
        }

        scene.clipped(page, |scene| self.marks.iter().for_each(|mark| draw_mark(scene, mark, &view)));
        self.draw_axes(scene, &view);
        self.scale.iter().for_each(|scale| bar::draw(scene, scale, page, false, [false; 2]));
        let lines = self.emptiness.iter().flat_map(|text| scene.wrapped(text, 0.9 * page.size().x, 1.0, 5));
        let lines: Vec<String> = lines.collect();
        for (row, text) in lines.iter().enumerate() {
            let offset = line * (row as f64 - (lines.len() - 1) as f64 / 2.0);
            scene.text(text, page.centre() + Point::y() * offset, [0.5; 2], 1.0);
        }
        spots
    }

    fn draw_axes(&self, scene: &mut Scene, view: &Viewport) {
        let em = scene.theme.text_size;
        let mut y = self.y.clone();
        y.names.iter_mut().for_each(|name| *name = scene.fitted(name, WIDEST_NAME * em, 1.0));
        // The numbers of an empty axis would mean nothing.
        if self.emptiness.is_some() && self.y.names.is_empty() && self.aspect.is_none() {
            y = Axis::named(vec![String::new()]);
        }
        let [below, left] = self.shares_labels;
        axes::draw_frame(scene, view, Some(&self.x), &y, Neighbours { left, below, ..Neighbours::default() });
    }

    /// In rows from the top of `page` down. Returns their height.
    fn draw_legend(&self, scene: &mut Scene, page: Bounds) -> f64 {
        let em = scene.theme.text_size;
        let mut cursor = Point::zeros();
        for (name, symbol) in &self.legend {
            let width = 0.95 * LEGEND_SCALE * scene.text_width(name) + 2.3 * em;
            if cursor.x > 0.0 && cursor.x + width > page.size().x + em {
                cursor = Point::new(0.0, cursor.y + LINE_HEIGHT * em);
            }
            let start = page.min + cursor + Point::new(0.55, 0.55) * em;
            symbol.draw(scene, start);
            scene.text(name, start + Point::x() * 0.85 * em, [0.0, 0.5], LEGEND_SCALE);
            cursor.x += width;
        }
        if self.legend.is_empty() { 0.0 } else { cursor.y + LINE_HEIGHT * em }
    }
}

fn draw_mark(scene: &mut Scene, mark: &Mark, view: &Viewport) {
    match mark {
        Mark::Line(points, stroke) => {
            scene.shapes.push(Shape::Lines { lines: view.visible_parts(points), stroke: *stroke });
        }
        Mark::Area(area, fill) => {
            let area = Bounds::around(&[area.min, area.max].map(|corner| view.page_from_world(corner)));
            scene.shapes.push(Shape::Rectangle { area, fill: *fill });
        }
        Mark::Symbol(at, symbol) => symbol.draw(scene, view.page_from_world(*at)),
        Mark::Note { at, text, is_after } => {
            let at = view.page_from_world(*at);
            let needed = LEGEND_SCALE * scene.text_width(text) + 6.0;
            let fits = [at.x - view.page.min.x, view.page.max.x - at.x].map(|space| space > needed);
            let is_after = if fits[0] == fits[1] { *is_after } else { fits[1] };
            let (shift, anchor) = if is_after { (6.0, 0.0) } else { (-6.0, 1.0) };
            scene.text(text, at + Point::x() * shift, [anchor, 0.5], LEGEND_SCALE);
        }
        Mark::Picture(image) => scene.shapes.push(Shape::Image { image: image.clone(), area: view.page }),
    }
}

/// The stretch of an axis that shows these positions, with some space at its ends. It is never empty.
pub fn span(positions: impl IntoIterator<Item = f64>) -> [f64; 2] {
    let finite = positions.into_iter().filter(|position| position.is_finite());
    let (low, high) = finite.fold((f64::MAX, f64::MIN), |(low, high), at| (low.min(at), high.max(at)));
    let margin = match high - low {
        _ if low > high => return [0.0, 1.0],
        _ if low == 0.0 && high == 0.0 => 1.0,
        length if length <= 1e-6 * high.abs().max(low.abs()) => 0.1 * high.abs(),
        length => 0.06 * length,
    };
    [low - margin, high + margin]
}

pub fn world([left, right]: [f64; 2], [bottom, top]: [f64; 2]) -> Bounds {
    Bounds { min: Point::new(left, bottom), max: Point::new(right, top) }
}
