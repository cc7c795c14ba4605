//! A table of picks, a drawing or a grid of facies, previewed with its size and its rocks before it becomes a scenario.

mod preview;
mod reading;

use std::path::PathBuf;
use std::sync::Arc;

use eframe::egui::{self, vec2};

use crate::geometry::{Bounds, Point};
use crate::gui::command::{Command, Commands};
use crate::gui::textures::Textures;
use crate::gui::widgets::Form;
use crate::gui::work::jobs::{Jobs, Latest};
use crate::gui::{names, style};
use crate::input::number;
use crate::io::section::{Extent, Filling, Geology, Kind, Placement};
use crate::scenario::{ROCK_TYPES, Scenario};
use preview::{Design, Preview};
use reading::Reading;

const CONTROLS_WIDTH: f32 = 380.0;
/// Of a section whose file gives no size.
const FIRST_WIDTH_KM: f64 = 2.0;

pub struct SectionImport {
    reading: Reading,
    /// It outlasts a new reading of the file as far as it still fits.
    design: Option<Design>,
    preview: Latest<Design, Result<Preview, String>>,
}

/// The height that keeps the file's proportions.
fn own_height(geology: &Geology, width_km: f64) -> f64 {
    number::round(width_km / geology.aspect, 3)
}

fn usual_placement(geology: &Geology) -> Placement {
    let size_km = match geology.aspect {
        0.0 => Point::new(0.0, 1.0),
        _ => Point::new(FIRST_WIDTH_KM, own_height(geology, FIRST_WIDTH_KM)),
    };
    Placement::Alone(geology.measured.unwrap_or(Extent { size_km, top_depth_km: None }))
}

impl SectionImport {
    pub fn new(path: PathBuf, kind: Kind) -> Self {
        Self { reading: Reading::new(path, kind), design: None, preview: Latest::default() }
    }

    fn adopt(&mut self, geology: Arc<Geology>) {
        let before = self.design.take();
        let is_alike =
            |before: &&Design| before.geology.measured == geology.measured && before.geology.aspect == geology.aspect;
        let placement = before
            .as_ref()
            .filter(is_alike)
            .map_or_else(|| usual_placement(&geology), |before| before.placement.clone());
        let kept = before.filter(|before| before.geology.rocks == geology.rocks).map(|before| before.fillings);
        let fillings = kept.unwrap_or_else(|| geology.usual_fillings(placement.host()));
        self.design = Some(Design { geology, fillings, placement });
    }

    pub fn show(&mut self, ui: &mut egui::Ui, jobs: &Jobs, textures: &Textures, present: &Scenario) -> Commands {
        let screen = ui.ctx().content_rect().size();
        let size = vec2((screen.x - 80.0).min(1000.0), (screen.y - 150.0).min(520.0));
        ui.set_width(size.x);
        super::heading::show(ui, &format!("Section from {}", names::shortened(&self.reading.file_name(), 40)));
        let read = self.reading.geology(jobs);
        if let Some(Ok(geology)) = &read
            && self.design.as_ref().is_none_or(|design| !Arc::ptr_eq(&design.geology, geology))
        {
            self.adopt(geology.clone());
        }
        let mut design = self.design.as_mut().filter(|_| matches!(read, Some(Ok(_))));
        let mut commands = Commands::default();
        ui.horizontal_top(|ui| {
            let column = egui::Layout::top_down(egui::Align::Min);
            ui.allocate_ui_with_layout(vec2(CONTROLS_WIDTH, size.y), column, |ui| {
                ui.set_min_size(vec2(CONTROLS_WIDTH, size.y));
                egui::ScrollArea::vertical().id_salt("controls").auto_shrink(false).show(ui, |ui| {
                    self.reading.show(ui, &present.units());
                    if let Some(design) = &mut design {
                        show_placement(ui, design, present);
                        show_fillings(ui, design, present);
                    }
                });
            });
            ui.allocate_ui_with_layout(vec2(ui.available_width(), size.y), column, |ui| {
                let asked = design.as_deref().and_then(|design| self.preview.ask(jobs, design.clone(), Preview::of));
                match (&read, asked) {
                    (Some(Err(reason)), _) | (_, Some((_, Err(reason)))) => Form::explain(ui, reason),
                    (_, Some((answered, Ok(preview)))) => {
                        preview.show(ui, textures);
                        let is_current = design.as_deref() == Some(answered) && self.reading.is_current();
                        if ui.add_enabled(is_current, style::primary("Use this section")).clicked() {
                            let scenario = Box::new(preview.scenario.clone());
                            let is_own = answered.placement.host().is_none();
                            commands.add(if is_own {
                                Command::UseImported(scenario)
                            } else {
                                Command::UseGeology(scenario)
                            });
                            ui.close();
                        }
                    }
                    (_, None) => drop(ui.label("Reading…")),
                }
            });
        });
        commands
    }
}

fn show_placement(ui: &mut egui::Ui, design: &mut Design, present: &Scenario) {
    style::subheading(ui, "Place");
    let geology = &design.geology;
    let mut is_within = design.placement.host().is_some();
    let meaning = "The present scenario keeps its size, fluid, sides and sources. Its layers and bodies are replaced.";
    if Form::choice(ui, ["Put it in", meaning], &mut is_within, &[("a new scenario", false), ("the present one", true)])
    {
        let were_usual = design.fillings == geology.usual_fillings(design.placement.host());
        design.placement = if is_within { geology.placement_within(present.clone()) } else { usual_placement(geology) };
        if were_usual {
            design.fillings = geology.usual_fillings(design.placement.host());
        }
    }
    let units = present.units();
    let form = Form::plain(&units);
    match &mut design.placement {
        Placement::Alone(Extent { size_km, top_depth_km }) => {
            let meaning = if geology.measured.is_some() {
                "The picks keep their places."
            } else {
                "The height follows the width until you give one of your own."
            };
            if geology.aspect > 0.0 {
                let has_own_shape = geology.measured.is_none() && size_km.y == own_height(geology, size_km.x);
                form.number(ui, "section width_km.1", ["Width", meaning], &mut size_km.x);
                if has_own_shape {
                    size_km.y = own_height(geology, size_km.x);
                }
            }
            form.number(ui, "section height_km.1", ["Height", meaning], &mut size_km.y);
            let mut depth = top_depth_km.unwrap_or(0.0);
            form.number(ui, "section top depth_km.1", ["Depth of top", "With it, the axes show depths."], &mut depth);
            if depth != top_depth_km.unwrap_or(0.0) {
                // Picks keep their depths, so the bottom stays where it is.
                let to_bottom = size_km.y + top_depth_km.unwrap_or(0.0) - depth;
                if geology.measured.is_some() && to_bottom > 0.0 {
                    size_km.y = number::round(to_bottom, 10);
                }
                *top_depth_km = Some(depth);
            }
        }
        Placement::Within(host, Bounds { min, max }) => {
            let meaning = "Where this edge of the imported section lies. Beyond the sides, horizons go on level.";
            if !host.domain.is_column() {
                form.number(ui, "left edge_km.1", ["Left edge", meaning], &mut min.x);
                form.number(ui, "right edge_km.1", ["Right edge", meaning], &mut max.x);
            }
            form.number(ui, "top edge_km.2", ["Top edge", meaning], &mut max.y);
            form.number(ui, "bottom edge_km.2", ["Bottom edge", meaning], &mut min.y);
        }
    }
}

/// From the top down, as they lie.
fn show_fillings(ui: &mut egui::Ui, design: &mut Design, present: &Scenario) {
    style::subheading(ui, "Rocks and porosities");
    let units = present.units();
    let form = Form::plain(&units);
    for rock in design.geology.rocks_from_top() {
        let (name, filling) = (&design.geology.rocks[rock], &mut design.fillings[rock]);
        let key = format!("rock {rock}.porosity");
        let mut entry = form.entry(ui, &key, filling.porosity);
        let row = ui.horizontal(|ui| {
            let swatch = ui.allocate_space(vec2(14.0, 14.0)).1;
            ui.painter().rect_filled(swatch, 2.0, style::colour(preview::colour(rock)));
            let label = Form::label(ui, name, egui::Sense::hover());
            let chosen = filling.rock_type.map_or("no kind", |index| ROCK_TYPES[index].name);
            let list =
                egui::ComboBox::from_id_salt(&key).width(108.0).truncate().selected_text(chosen).show_ui(ui, |ui| {
                    ui.selectable_value(&mut filling.rock_type, None, "no kind");
                    for (index, rock_type) in ROCK_TYPES.iter().enumerate() {
                        if ui.selectable_label(filling.rock_type == Some(index), rock_type.name).clicked() {
                            *filling = Filling::of_type(index);
                        }
                    }
                });
            list.response
                .labelled_by(label.id)
                .on_hover_text("A kind brings its permeability, viscosity and stiffness.");
            form.field(ui, &mut entry, &mut filling.porosity)
        });
        form.judge(ui, &key, entry.unit, row.inner);
    }
}
