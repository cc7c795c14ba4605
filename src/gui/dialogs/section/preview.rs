//! The picture of an imported section as its scenario has it, and what there is to say of it.

use std::sync::Arc;

use eframe::egui::{self, vec2};

use crate::gui::names;
use crate::gui::textures::Textures;
use crate::io::section::{Filling, Geology, Placement};
use crate::render::colour::SERIES;
use crate::render::scene::{Image, Rgba};
use crate::scenario::{Scenario, Strata};

const PIXELS: [usize; 2] = [640, 320];
/// Beside the picture, for the heights or depths of its top and bottom.
const AXIS_WIDTH: f32 = 64.0;

#[derive(Clone)]
pub struct Design {
    pub geology: Arc<Geology>,
    pub fillings: Vec<Filling>,
    pub placement: Placement,
}

impl PartialEq for Design {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.geology, &other.geology)
            && self.fillings == other.fillings
            && self.placement == other.placement
    }
}

pub struct Preview {
    pub scenario: Scenario,
    picture: Arc<Image>,
    summary: String,
    warnings: Vec<String>,
    notes: Vec<String>,
}

/// Each round through the colours is paler than the last.
pub fn colour(rock: usize) -> Rgba {
    let paleness = [0.25, 0.6, 0.0][rock / SERIES.len() % 3];
    SERIES[rock % SERIES.len()].map(|channel| (f64::from(channel) + paleness * f64::from(255 - channel)) as u8)
}

fn picture(scenario: &Scenario, geology: &Geology) -> Image {
    let ([width, height], size) = (PIXELS, scenario.domain.bounds().max);
    let rocks: Vec<usize> = geology.layers.iter().chain(&geology.bodies).map(|region| region.rock).collect();
    let (strata, mut pixels) = (Strata::of(scenario), vec![[0; 4]; width * height]);
    for column in 0..width {
        for stretch in strata.along(1, size.x * (column as f64 + 0.5) / width as f64) {
            let [bottom, top] = stretch.ends.map(|end| ((1.0 - end / size.y) * height as f64).round() as usize);
            (top..bottom.min(height)).for_each(|row| pixels[row * width + column] = colour(rocks[stretch.region]));
        }
    }
    Image { size: PIXELS, pixels }
}

impl Preview {
    pub fn of(Design { geology, fillings, placement }: &Design) -> Result<Self, String> {
        let (scenario, account) = geology.scenario(fillings, placement).map_err(|error| error.to_string())?;
        Ok(Self {
            picture: Arc::new(picture(&scenario, geology)),
            summary: geology.summary(&scenario),
            warnings: geology.warnings(fillings, &scenario),
            notes: geology.notes.iter().cloned().chain([account]).collect(),
            scenario,
        })
    }

    /// Leaves a row for a button below.
    pub fn show(&self, ui: &mut egui::Ui, textures: &Textures) {
        let (units, size) = (self.scenario.units(), self.scenario.domain.bounds().max);
        let margin = vec2(AXIS_WIDTH, 26.0);
        let room = vec2(ui.available_width(), 0.65 * ui.available_height()) - margin;
        // It keeps its proportions, unless that would leave a thin strip.
        let aspect = ((size.x / size.y) as f32).clamp(0.3, 3.0);
        let shown = vec2(aspect, 1.0) * room.y.min(room.x / aspect);
        let area = egui::Rect::from_min_size(ui.allocate_space(shown + margin).1.min + vec2(AXIS_WIDTH, 0.0), shown);
        textures.paint(ui.painter(), &self.picture, area);
        let mark = |at: egui::Pos2, anchor: egui::Align2, text: String| {
            ui.painter().text(at, anchor, text, egui::TextStyle::Small.resolve(ui.style()), ui.visuals().text_color());
        };
        mark(area.left_top() - vec2(6.0, 0.0), egui::Align2::RIGHT_TOP, units.height.text(size.y, 4));
        mark(area.left_bottom() - vec2(6.0, 0.0), egui::Align2::RIGHT_BOTTOM, units.height.text(0.0, 4));
        mark(
            area.left_center() - vec2(6.0, 0.0),
            egui::Align2::RIGHT_CENTER,
            if units.has_depth() { "depth" } else { "height" }.into(),
        );
        if !self.scenario.domain.is_column() {
            mark(area.left_bottom() + vec2(0.0, 4.0), egui::Align2::LEFT_TOP, "0".into());
            mark(area.right_bottom() + vec2(0.0, 4.0), egui::Align2::RIGHT_TOP, units.length.text(size.x, 4));
        }
        let height = ui.available_height() - 36.0;
        egui::ScrollArea::vertical().id_salt("notes").auto_shrink(false).max_height(height).show(ui, |ui| {
            ui.strong(names::sentence(&self.summary) + ".");
            for warning in &self.warnings {
                ui.add(
                    egui::Label::new(egui::RichText::new(names::advice(warning)).color(ui.visuals().warn_fg_color))
                        .wrap(),
                );
            }
            ui.add(egui::Label::new(names::advice(&self.notes.join(" "))).wrap());
        });
    }
}
