//! Many scenarios solved in turn, each shown as a small map of its end.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use eframe::egui::{self, Sense};

use crate::error::{Result, contain_panic};
use crate::gui::platform::threads::on_own_threads;
use crate::gui::textures::Textures;
use crate::gui::work::jobs::{Job, Jobs};
use crate::measure::Field;
use crate::measure::overall::Measures;
use crate::render::colour::{Colouring, Extent, Scale};
use crate::render::plane::Lattice;
use crate::render::raster::Raster;
use crate::render::scene::Image;
use crate::render::{Source, Subject, views};
use crate::scenario::Scenario;
use crate::solution::Solution;

const PIXELS: f64 = 480.0;

pub struct Thumbnail {
    pub subject: Subject,
    pub measures: Measures,
    raster: Raster,
    extent: Extent,
    image: Arc<Image>,
}

pub struct Thumbnails {
    /// Those that have arrived, each or its reason for failing.
    pub done: Vec<Result<Thumbnail>>,
    job: Option<Job<Result<Thumbnail>>>,
}

/// The width over the height of a scenario's thumbnail.
pub fn aspect(scenario: &Scenario) -> f64 {
    let size = scenario.domain.shown_bounds().size();
    if scenario.domain.is_column() { 0.8 } else { (size.x / size.y).clamp(0.2, 5.0) }
}

impl Thumbnail {
    fn new(solution: Solution) -> Self {
        let subject = Subject::new(solution);
        let plane = views::usual_plane(&subject, subject.time_myr());
        let world = plane.bounds(subject.scenario().domain);
        let aspect = aspect(subject.scenario());
        let size = [PIXELS * aspect.min(1.0), PIXELS / aspect.max(1.0)].map(|length| length as usize);
        let field = Field::foremost(subject.scenario());
        let source = Source::One(subject.clone());
        let raster = source.rasters(&[field], &Lattice { plane, world, size }, false).remove(0);
        let scale = source.scale(field, Colouring::default());
        let extent = source.extent(field);
        Self { measures: Measures::of(&subject), subject, image: Arc::new(raster.painted(&scale)), raster, extent }
    }
}

impl Thumbnails {
    pub fn start(
        jobs: &Jobs,
        count: usize,
        solve: impl Fn(usize, &AtomicBool) -> Result<Solution> + Send + Sync + 'static,
    ) -> Self {
        let job = jobs.stream(move |outbox| {
            on_own_threads(|| {
                (0..count).try_for_each(|index| {
                    outbox.send(Ok(contain_panic(|| solve(index, &outbox.progress.cancel).map(Thumbnail::new))));
                    outbox.progress.report(index + 1, count)
                })
            })
        });
        Self { done: Vec::new(), job: Some(job) }
    }

    pub fn is_running(&self) -> bool {
        self.job.is_some()
    }

    pub fn stop(&mut self) {
        self.job = None;
    }

    /// Takes in what has arrived, and returns whether anything has.
    pub fn poll(&mut self) -> bool {
        let known = self.done.len();
        if let Some(job) = &mut self.job {
            self.done.extend(std::iter::from_fn(|| job.poll()).map(Result::flatten));
        }
        self.job.take_if(|job| job.is_over());
        self.done.len() > known
    }

    /// Paints all on one colour scale, and returns it.
    pub fn share_scale(&mut self) -> Option<Scale> {
        let extent = self.done.iter().flatten().map(|thumbnail| thumbnail.extent).reduce(Extent::union)?;
        let scenario = self.done.iter().flatten().next()?.subject.scenario();
        let scale = Field::foremost(scenario).scale_over(extent, scenario);
        self.done
            .iter_mut()
            .flatten()
            .for_each(|thumbnail| thumbnail.image = Arc::new(thumbnail.raster.painted(&scale)));
        Some(scale)
    }

    /// One thumbnail in a box of the given size, or what stands in for it.
    pub fn show(
        &self,
        ui: &mut egui::Ui,
        textures: &Textures,
        index: usize,
        size: egui::Vec2,
        name: &str,
    ) -> egui::Response {
        let (rect, response) = ui.allocate_exact_size(size, Sense::click());
        response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Button, true, name));
        let note = |text: &str, colour| {
            ui.painter().text(
                rect.center(),
                egui::Align2::CENTER_CENTER,
                text,
                egui::FontId::proportional(13.0),
                colour,
            )
        };
        match self.done.get(index) {
            Some(Ok(thumbnail)) => {
                let own = egui::vec2(thumbnail.image.size[0] as f32, thumbnail.image.size[1] as f32);
                let area = egui::Rect::from_center_size(rect.center(), own * (size / own).min_elem());
                textures.paint(ui.painter(), &thumbnail.image, area);
                response
                    .clone()
                    .on_hover_text(super::measures::listing(thumbnail.subject.scenario(), &thumbnail.measures));
                if response.hovered() {
                    ui.painter().rect_stroke(
                        area,
                        0.0,
                        egui::Stroke::new(2.0, crate::gui::style::ACCENT),
                        egui::StrokeKind::Outside,
                    );
                }
            }
            Some(Err(error)) => {
                note("no result", ui.visuals().error_fg_color);
                return response.on_hover_text(crate::gui::names::advice(&error.to_string()));
            }
            None => {
                ui.painter().rect_filled(
                    rect.shrink(4.0),
                    4.0,
                    ui.visuals().widgets.inactive.weak_bg_fill.gamma_multiply(0.5),
                );
                note(
                    if index == self.done.len() && self.is_running() { "solving…" } else { "" },
                    ui.visuals().weak_text_color(),
                );
            }
        }
        response.on_hover_cursor(egui::CursorIcon::PointingHand)
    }
}
