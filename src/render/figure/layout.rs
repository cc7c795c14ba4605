//! Panels laid out on a page.

use crate::geometry::{Bounds, Point};
use crate::render::canvas::axes::{self, Viewport};
use crate::render::canvas::chart::Chart;
use crate::render::canvas::scene::{Scene, Theme, area};
use crate::render::panels::map::{self, Margins};
use crate::render::panels::markup::Markup;
use crate::render::panels::picture::{Map, pictures};
use crate::render::panels::solid::Solid;
use crate::render::sampling::plane::Plane;

#[derive(Clone, PartialEq)]
pub enum Panel {
    Map(Map, Markup),
    Chart(Chart),
    Solid(Solid),
}

#[derive(Clone, Default, PartialEq)]
pub struct Figure {
    pub title: String,
    /// The panels of a column share its height equally.
    pub columns: Vec<Vec<Panel>>,
}

/// A figure that has been drawn.
pub struct Page {
    pub size: Point,
    pub scene: Scene,
}

const MOST_FOOTNOTES: usize = 4;
const MARGINS: Margins = Margins { bar_below: false, labelled: true };

impl Panel {
    /// The size of a map's plot, if it has to keep its aspect.
    fn true_size(map: &Map) -> Option<Point> {
        let size = map.world.size();
        let is_drawable = matches!(map.plane, Plane::Map { .. }) && (0.08..=12.0).contains(&(size.x / size.y));
        is_drawable.then(|| size * (520.0 / size.x).min(420.0 / size.y))
    }

    fn natural_size(&self, em: f64) -> Point {
        let [left, top, right, bottom] = MARGINS.sizes();
        match self {
            Self::Map(map, _) => {
                Self::true_size(map).unwrap_or(Point::new(380.0, 280.0)) + Point::new(left + right, top + bottom) * em
            }
            Self::Chart(_) => Point::new(440.0, 170.0),
            Self::Solid(_) => Point::new(700.0, 560.0),
        }
    }

    fn draw(&self, scene: &mut Scene, slot: Bounds, density: f64) {
        let em = scene.theme.text_size;
        let pixels = |area: Bounds| [0, 1].map(|axis| (area.size()[axis] * density).round().max(1.0) as usize);
        match self {
            Self::Chart(chart) => chart.draw(scene, slot),
            Self::Solid(solid) => {
                let page = area(slot.min.x, slot.min.y + 2.0 * em, slot.max.x - 7.0 * em, slot.max.y);
                solid.draw(scene, &solid.picture(pixels(page)), page);
                axes::draw_title(scene, &solid.field.title(solid.subject.scenario()), page);
            }
            Self::Map(shown, markup) => {
                let mut page = MARGINS.inside(slot, em);
                page.max = Self::true_size(shown)
                    .map_or(page.max, |size| page.min + size * page.size().component_div(&size).min());
                page = Bounds { min: page.min.map(f64::round), max: page.max.map(f64::round) };
                let picture = pictures(std::slice::from_ref(shown), pixels(page), true);
                map::draw(scene, shown, picture.first(), page, MARGINS);
                axes::draw_title(scene, &shown.title, page);
                scene.clipped(page, |scene| markup.draw(scene, &Viewport { world: shown.world, page }));
            }
        }
    }
}

impl Figure {
    /// A figure from its rows.
    pub fn from_rows(title: impl Into<String>, rows: Vec<Vec<Panel>>) -> Self {
        let mut columns: Vec<Vec<Panel>> = Vec::new();
        for (index, panel) in rows.into_iter().flat_map(|row| row.into_iter().enumerate()) {
            columns.resize_with(columns.len().max(index + 1), Vec::new);
            columns[index].push(panel);
        }
        Self { title: title.into(), columns }
    }

    /// What the red rings on its maps mean.
    fn footnotes(&self) -> Vec<String> {
        let mut notes = Vec::new();
        for panel in self.columns.iter().flatten() {
            let Panel::Map(map, _) = panel else { continue };
            for warning in map.source.subject().warnings().filter(|warning| warning.place_km.is_some()) {
                let note = format!("Red ring. {}.", warning.message.split(". ").next().unwrap_or_default());
                notes.extend(Some(note).filter(|note| !notes.contains(note)));
            }
        }
        notes.truncate(MOST_FOOTNOTES);
        notes
    }

    /// Draws the figure, with `density` pixels of each image to a point.
    pub fn page(&self, density: f64) -> Page {
        let mut scene = Scene::new(Theme::PRINT);
        let em = scene.theme.text_size;
        let largest =
            |column: &[Panel]| column.iter().fold(Point::zeros(), |size, panel| size.sup(&panel.natural_size(em)));
        let tallest = self.columns.iter().map(|column| largest(column).y * column.len() as f64).fold(0.0, f64::max);
        let rows = self.columns.iter().map(Vec::len).max().unwrap_or(0) as f64;
        let only_charts = self.columns.iter().flatten().all(|panel| matches!(panel, Panel::Chart(_)));
        let height = if only_charts { rows * if rows > 2.0 { 220.0 } else { 320.0 } } else { tallest };
        let (mut left, top) = (0.5 * em, if self.title.is_empty() { 0.5 * em } else { 2.6 * em });
        for column in &self.columns {
            let (width, count) = (largest(column).x, column.len() as f64);
            let is_uniform = self
                .columns
                .iter()
                .flatten()
                .all(|panel| std::mem::discriminant(panel) == std::mem::discriminant(&column[0]));
            let step = height / if is_uniform { rows } else { count };
            for (row, panel) in column.iter().enumerate() {
                panel.draw(
                    &mut scene,
                    area(left, top + step * row as f64, left + width, top + step * (row + 1) as f64),
                    density,
                );
            }
            left += width;
        }
        let mut size =
            Point::new((left + 0.5 * em).max(1.3 * scene.text_width(&self.title).min(700.0)), top + height + 0.5 * em);
        for note in self.footnotes() {
            let note = scene.fitted(&note, size.x - 2.0 * em, 0.9);
            scene.text(note, Point::new(em, size.y), [0.0; 2], 0.9);
            size.y += 1.5 * em;
        }
        let size = size.map(f64::ceil);
        let title = scene.fitted(&self.title, size.x - 2.0 * em, 1.25);
        scene.text(title, Point::new(size.x / 2.0, 0.8 * em), [0.5, 0.0], 1.25);
        Page { size, scene }
    }
}
