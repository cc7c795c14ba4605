//! The contact sheet: a field of every case, on one colour scale.

use std::ops::Range;
use std::sync::Arc;

use rayon::prelude::*;

use super::design::Design;
use super::folder::Folder;
use super::outcome::{Outcome, Status};
use super::{SHEET, Sweep, maps};
use crate::error::{Error, Result};
use crate::geometry::{Bounds, Point};
use crate::io::atomic;
use crate::progress::Progress;
use crate::render::axes::{self, Axis, BOTTOM_MARGIN, LEFT_MARGIN, Neighbours, Viewport};
use crate::render::colour::{Extent, Scale};
use crate::render::layout::MM_PER_INCH;
use crate::render::raster::Raster;
use crate::render::scene::{Shape, Theme};
use crate::render::{Page, Scene, bar};
use crate::scenario::Domain;

/// A larger sweep has several sheets.
const MOST_COLUMNS: usize = 12;
const MOST_ROWS: usize = 8;
/// Pixels to a unit of the page, and to an inch.
const DENSITY: f64 = 2.0;
const DPI: f64 = 200.0;
const EMPTY_TILE: [u8; 4] = [238, 238, 240, 255];

struct Thumbnail {
    world: Bounds,
    axes: [Axis; 2],
    raster: Raster,
}

impl Thumbnail {
    fn of(sweep: &Sweep, folder: &Folder, case: usize) -> Option<Self> {
        let scenario = sweep.scenario(case).ok()?;
        let plane = maps::plane(scenario.domain, 0.0);
        let raster = folder.map(case, sweep.map_request()?, &sweep.base)?;
        Some(Self { world: plane.bounds(scenario.domain), axes: plane.axes(&scenario), raster })
    }
}

fn tile_size(domain: Domain) -> Point {
    let aspect =
        domain.width_km.map_or(1.0, |_| domain.shown_bounds().size().x / domain.height_km).clamp(1.0 / 3.0, 3.0);
    (Point::new(aspect.sqrt(), 1.0 / aspect.sqrt()) * 180.0).map(f64::round)
}

pub fn write(sweep: &Sweep, outcomes: &[Outcome], folder: &Folder, progress: &Progress) -> Result<()> {
    let (count, tile) = (outcomes.len(), tile_size(sweep.base.domain));
    let Design::Axes(axes) = &sweep.design else { return Ok(()) };
    let columns = match axes.last().map_or(1, |(_, values)| values.len()) {
        last if (2..=MOST_COLUMNS).contains(&last) && (axes.len() > 1 || last <= 6) => last,
        _ => ((1.6 * count as f64 * tile.y / tile.x).sqrt().ceil() as usize).clamp(1, MOST_COLUMNS.min(count)),
    };
    for (index, first) in (0..count).step_by(columns * MOST_ROWS).enumerate() {
        let cases = first..count.min(first + columns * MOST_ROWS);
        let thumbnail = |case: usize| {
            let is_wanted = outcomes[case].status.is_solved() && !progress.is_cancelled();
            is_wanted.then(|| Thumbnail::of(sweep, folder, case))?
        };
        let thumbnails: Vec<_> = cases.clone().into_par_iter().map(thumbnail).collect();
        if progress.is_cancelled() {
            return Err(Error::Interrupted);
        }
        let page = ThumbnailPage { sweep, outcomes, cases, thumbnails, columns, tile }.page();
        let name = if index == 0 { format!("{SHEET}.png") } else { format!("{SHEET}-{}.png", index + 1) };
        atomic::write(&folder.path.join(name), page.to_image(DPI)?.to_png(&sweep.provenance(), Some(DPI))?)?;
    }
    Ok(())
}

struct ThumbnailPage<'a> {
    sweep: &'a Sweep,
    outcomes: &'a [Outcome],
    cases: Range<usize>,
    thumbnails: Vec<Option<Thumbnail>>,
    columns: usize,
    tile: Point,
}

impl ThumbnailPage<'_> {
    fn page(&self) -> Page {
        let mut scene = Scene::new(Theme::PRINT);
        let (em, shown) = (scene.theme.text_size, || self.thumbnails.iter().flatten());
        let extent = shown().map(|shown| shown.raster.broad_extent()).fold(Extent::EMPTY, Extent::union);
        let field = self.sweep.focus.field;
        let scale = field.scale_over(extent, &self.sweep.base);
        // Tiles of one domain share the axes at the sheet's edge.
        let axes_of = |thumbnail: &Thumbnail| (thumbnail.world, thumbnail.axes.clone());
        let first = shown().next().map(axes_of);
        let is_shared = shown().all(|thumbnail| Some(axes_of(thumbnail)) == first);
        let widest = self.cases.clone().map(|case| scene.text_width(&self.sweep.label(case))).fold(0.0, f64::max);
        let gap =
            if is_shared { Point::new(1.8, 3.6) } else { Point::new(LEFT_MARGIN + 1.0, BOTTOM_MARGIN + 3.4) } * em;
        let step = (self.tile + gap).sup(&Point::new((widest + em).min(16.0 * em), 0.0)).map(f64::round);
        let corner = (Point::new(LEFT_MARGIN + 0.5, 7.6) * em).map(f64::round);
        let count = self.cases.len();
        for (index, (case, thumbnail)) in self.cases.clone().zip(&self.thumbnails).enumerate() {
            let (column, row) = (index % self.columns, index / self.columns);
            let min = corner + step.component_mul(&Point::new(column as f64, row as f64));
            let page = Bounds { min, max: min + self.tile };
            self.draw_tile(&mut scene, case, thumbnail.as_ref().map(|shown| (shown, &scale)), page, step.x);
            let Some((world, [x, y])) = thumbnail.as_ref().map(axes_of).or(first.clone().filter(|_| is_shared)) else {
                continue;
            };
            let x = Some(&x).filter(|_| !is_shared || index + self.columns >= count);
            axes::draw_frame(
                &mut scene,
                &Viewport { world, page },
                x,
                &y,
                Neighbours { left: is_shared && column > 0, right: is_shared, below: false },
            );
        }
        let grid = Point::new((self.columns.min(count) - 1) as f64, (count.div_ceil(self.columns) - 1) as f64);
        let end = corner + step.component_mul(&grid) + self.tile;
        if first.is_some() {
            let beside = Bounds { min: corner, max: Point::new(end.x + 1.5 * em, corner.y + self.tile.y) };
            bar::draw(&mut scene, &scale, beside, false, [false; 2]);
            scene.text(
                field.short_title(&self.sweep.base),
                Point::new(beside.max.x + 0.8 * em, corner.y - 0.8 * em),
                [0.0, 1.0],
                1.0,
            );
        }
        let size = Point::new((end.x + 8.5 * em).max(36.0 * em), end.y + (BOTTOM_MARGIN + 0.7) * em).map(f64::ceil);
        let keys: Vec<String> = self.sweep.keys().into_iter().map(|key| self.sweep.base.name_of_value(key)).collect();
        let title = if self.sweep.base.title.is_empty() { "Sweep" } else { &self.sweep.base.title };
        for (text, top, scale) in [(title, 0.8, 1.25), (&format!("Varied: {}", keys.join("; ")), 2.6, 1.0)] {
            let text = scene.fitted(text, size.x - 2.0 * em, scale);
            scene.text(text, Point::new(size.x / 2.0, top * em), [0.5, 0.0], scale);
        }
        Page { size, scene, unit_mm: DENSITY * MM_PER_INCH / DPI }
    }

    fn draw_tile(
        &self,
        scene: &mut Scene,
        case: usize,
        shown: Option<(&Thumbnail, &Scale)>,
        page: Bounds,
        max_width: f64,
    ) {
        let (em, status) = (scene.theme.text_size, self.outcomes[case].status);
        scene.shapes.push(match shown {
            Some((thumbnail, scale)) => Shape::Image { image: Arc::new(thumbnail.raster.painted(scale)), area: page },
            None => Shape::Rectangle { area: page, fill: EMPTY_TILE },
        });
        let remark = match status {
            Status::Complete if self.outcomes[case].has_warning() => ", warning".into(),
            Status::Complete => String::new(),
            _ => format!(", {}", status.word()),
        };
        let (top, label) =
            (Point::new(page.centre().x, page.min.y), scene.fitted(&self.sweep.label(case), max_width, 1.0));
        scene.text(format!("Case {}{remark}", case + 1), top - Point::y() * 1.6 * em, [0.5, 1.0], 0.8);
        scene.text(label, top - Point::y() * 0.4 * em, [0.5, 1.0], 1.0);
    }
}
