//! A figure laid out on a page of a given width.

use super::panel::{Figure, Panel, Tile};
use super::rows::{self, Constraints, Placed};
use crate::error::{Error, Result};
use crate::geometry::Point;
use crate::input::number;
use crate::render::canvas::scene::{Page, Scene, Theme};
use crate::render::panels::map::{Bar, Margins};

pub const MM_PER_INCH: f64 = 25.4;
pub const MM_PER_POINT: f64 = MM_PER_INCH / 72.0;
/// Widths that journals commonly ask for, in mm, each with its word in commands.
pub const WIDTHS: [(&str, &str, f64); 4] = [
    ("single", "One column", 90.0),
    ("medium", "1½ columns", 140.0),
    ("double", "Two columns", 180.0),
    ("slide", "Slide", 254.0),
];
/// A figure tries to stay as low as it is wide, or as this.
const USUAL_HEIGHT_MM: f64 = 170.0;
/// The height over the width of a movie.
const SCREEN_SHAPE: f64 = 0.62;
/// In text sizes.
const LEAST_WIDTH: f64 = 24.0;
const LEAST_PLOT: f64 = 2.0;
const MOST_FOOTNOTES: usize = 4;
const TITLE_SCALE: f64 = 1.2;
/// Stands in for the time while the title is broken into lines, so that a movie's lines hold still.
const MOMENT: &str = "\u{1}\u{1}\u{1}\u{1}\u{1}\u{1}\u{1}\u{1}\u{1}\u{1}\u{1}\u{1}\u{1}\u{1}\u{1}";

#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Layout {
    pub width_mm: f64,
    /// The size of the labels.
    pub type_pt: f64,
    /// `None` for as many as make the plots largest.
    pub columns: Option<usize>,
    pub has_letters: bool,
    pub has_title: bool,
    /// Whether it is shaped for a screen and not for a page.
    pub is_landscape: bool,
}

impl Default for Layout {
    fn default() -> Self {
        Self { width_mm: 180.0, type_pt: 8.0, columns: None, has_letters: false, has_title: true, is_landscape: false }
    }
}

impl Layout {
    pub fn check(&self) -> Result<()> {
        let least = LEAST_WIDTH * self.type_pt * MM_PER_POINT;
        let [width, size] = [self.width_mm, self.type_pt].map(number::exact);
        Err(Error::input(if !(4.0..=48.0).contains(&self.type_pt) {
            format!("type of {size} pt cannot be used; choose 4 to 48 pt")
        } else if !(least..=1200.0).contains(&self.width_mm) {
            format!("a width of {width} mm cannot be used with type of {size} pt; choose {} to 1200 mm", least.ceil())
        } else {
            return Ok(());
        }))
    }

    fn unit_mm(&self) -> f64 {
        self.type_pt * MM_PER_POINT / Theme::PRINT.text_size
    }
}

/// Panels with what stands around each, row by row, and where they lie.
struct Arrangement<'a> {
    rows: Vec<Vec<(&'a Panel, Margins)>>,
    placed: Placed,
}

/// Neighbours in a row share their vertical axis and their colour bar where these are the same.
fn margins(row: &[&Panel], index: usize, profile: f64) -> Margins {
    let tile = |index: usize| row.get(index).and_then(|panel| panel.tile());
    let Some(own) = tile(index) else {
        return Margins { bar: Bar::Shared, labelled: true, labelled_below: true, profile: 0.0 };
    };
    let heights = |tile: &Tile| {
        let [_, axis] = tile.map.plane.axes(tile.map.source.subject().scenario());
        (tile.map.world.min.y, tile.map.world.max.y, axis)
    };
    let colours = |tile: &Tile| (tile.map.field, tile.map.source.scale(tile.map.field, tile.map.colouring));
    let is_twin = |other: Option<&Tile>| other.is_some_and(|other| colours(other) == colours(own));
    let (before, after) = (index.checked_sub(1).and_then(tile), tile(index + 1));
    let is_slender = row.len() > 1 && own.map.aspect().is_none_or(|aspect| aspect < 1.2);
    let bar = match (is_twin(before), is_twin(after)) {
        (_, true) => Bar::Shared,
        (false, false) if is_slender => Bar::Below,
        _ => Bar::Right,
    };
    let labelled = before.is_none_or(|before| heights(before) != heights(own));
    Margins { bar, labelled, labelled_below: true, profile: if own.profile.is_some() { profile } else { 0.0 } }
}

impl Figure {
    /// Charts start a row of their own.
    fn arranged(&self, columns: usize, constraints: Constraints, em: f64) -> Arrangement<'_> {
        let is_chart = |panel: &Panel| match panel {
            Panel::Diagram(diagram) => diagram.aspect.is_none(),
            other => matches!(other, Panel::Chart(_)),
        };
        let profile = (0.1 * constraints.size.x).clamp(6.0 * em, 10.0 * em);
        let (mut shown, mut needs) = (Vec::new(), Vec::new());
        for group in self.panels.chunk_by(|a, b| is_chart(a) == is_chart(b)) {
            let columns =
                if is_chart(&group[0]) { columns.min((constraints.size.x / (16.0 * em)) as usize) } else { columns };
            let columns = columns.clamp(1, group.len());
            for panels in group.chunks(columns) {
                let row: Vec<&Panel> = panels.iter().collect();
                // A short row keeps the sizes of a full one, and lines up with it.
                let full: Vec<&Panel> = panels.iter().chain(&group[panels.len()..columns]).collect();
                let around = |index: usize| match margins(&full, index, profile) {
                    around if index + 1 == row.len() && around.bar == Bar::Shared => margins(&row, index, profile),
                    around => around,
                };
                needs.push(full.iter().enumerate().map(|(index, panel)| panel.need(around(index), em)).collect());
                shown.push(row.iter().enumerate().map(|(index, &panel)| (panel, around(index))).collect());
            }
        }
        Arrangement { rows: shown, placed: rows::place(&needs, constraints) }
    }

    fn arrangement(&self, layout: &Layout, constraints: Constraints, em: f64) -> Arrangement<'_> {
        if let Some(columns) = layout.columns.or(self.columns) {
            return self.arranged(columns, constraints, em);
        }
        let (count, period) = (self.panels.len(), self.period.max(1));
        let merit = |arrangement: &Arrangement| {
            let (placed, slots) = (&arrangement.placed, arrangement.placed.rows.iter().flatten().count());
            // Paper that is left empty counts against it, beside the plots or in a short row.
            let filled = (count as f64 / slots as f64) * placed.widths.iter().sum::<f64>()
                / (placed.widths.len() as f64 * constraints.size.x);
            placed.merit() * filled * (constraints.size.y / placed.size.y).min(1.0).powi(2)
        };
        let keeps_order = |columns: &usize| columns.is_multiple_of(period) || period.is_multiple_of(*columns);
        let choices = (1..=count.min(12)).filter(keeps_order).map(|columns| self.arranged(columns, constraints, em));
        choices.max_by(|a, b| merit(a).total_cmp(&merit(b))).unwrap_or_else(|| self.arranged(1, constraints, em))
    }

    fn title_lines(&self, scene: &Scene, width: f64) -> Vec<String> {
        let title = self.title.replace(char::is_control, " ");
        if title.is_empty() || self.moment.is_empty() {
            return scene.wrapped(&(title + &self.moment), width, TITLE_SCALE, 3);
        }
        let title = scene.fitted(&title, 2.0 * width, TITLE_SCALE);
        let lines = scene.wrapped(&format!("{title}, {MOMENT}"), width, TITLE_SCALE, 5);
        lines.into_iter().map(|line| line.replace(MOMENT, &format!("at {}", self.moment))).collect()
    }

    /// Draws the figure, with its images at `dpi` dots to an inch.
    pub fn page(&self, layout: &Layout, dpi: f64) -> Result<Page> {
        layout.check()?;
        let (mut scene, unit_mm) = (Scene::new(Theme::PRINT), layout.unit_mm());
        let (em, width) = (scene.theme.text_size, layout.width_mm / unit_mm);
        let mut top = 0.3 * em;
        for line in self.title_lines(&scene, width - em).into_iter().filter(|_| layout.has_title) {
            scene.text(line, Point::new(width / 2.0, top), [0.5, 0.0], TITLE_SCALE);
            top += 1.7 * em;
        }
        let height = if layout.is_landscape { SCREEN_SHAPE * width } else { width.max(USUAL_HEIGHT_MM / unit_mm) };
        // A lone map or a single row would otherwise take a whole page.
        let height = height.min((0.62 * width).max(30.0 * em) * self.panels.len() as f64);
        let size = Point::new(width, height - top);
        let constraints =
            Constraints { size, widest_profile: 14.0 * em, least_height: 7.0 * em, is_even: false, fills: false };
        let Arrangement { rows, placed } = self.arrangement(layout, constraints, em);
        if placed.rows.iter().flatten().any(|place| place.plot.size().min() < LEAST_PLOT * em) {
            let remedy = "choose fewer columns, a greater width or smaller type";
            return Err(Error::input(format!("the panels have no room beside their labels; {remedy}")));
        }
        let rows = rows.iter().zip(&placed.rows).zip(&placed.widths);
        let panels = rows.flat_map(|((row, places), own)| row.iter().zip(places).map(move |pair| (pair, own)));
        for (index, ((&(panel, around), &(mut place)), own_width)) in panels.enumerate() {
            let shift = Point::new((width - own_width).max(0.0) / 2.0, top);
            place.plot.min += shift;
            place.plot.max += shift;
            let is_lettered = layout.has_letters && self.panels.len() > 1;
            let title = if is_lettered { format!("({}) {}", letter(index), panel.title()) } else { panel.title() };
            panel.draw(&mut scene, &title, place, around, dpi * unit_mm / MM_PER_INCH);
        }
        let mut bottom = top + placed.size.y + 0.2 * em;
        for note in self.footnotes().into_iter().take(MOST_FOOTNOTES) {
            for line in scene.wrapped(&note, width - em, 0.9, 5) {
                scene.text(line, Point::new(0.5 * em, bottom), [0.0; 2], 0.9);
                bottom += 1.2 * em;
            }
        }
        Ok(Page { size: Point::new(width, bottom), scene, unit_mm })
    }
}

/// From a to z, and then from aa on.
fn letter(index: usize) -> String {
    let own = char::from(b'a' + (index % 26) as u8);
    if index < 26 { own.into() } else { format!("{}{own}", letter(index / 26 - 1)) }
}
