//! The presets, each with a picture and a line.

use std::sync::{Arc, LazyLock};

use eframe::egui::{self, RichText, vec2};

use crate::gui::command::{Command, Commands};
use crate::gui::style::ACCENT;
use crate::gui::textures::Textures;
use crate::render::scene::Image;
use crate::scenario::Scenario;

const CARD: egui::Vec2 = vec2(340.0, 124.0);
/// Each preset's result at draft accuracy, one below the other. A test keeps them true.
const PICTURES: &[u8] = include_bytes!("../../../assets/gallery.png");
const PICTURE_SIZE: [usize; 2] = [192, 248];

/// Each with the words that its presets' names start with. One without takes the rest.
const GROUPS: [(&str, &[&str]); 4] = [
    ("Channels and waves in a section", &["channel", "wave"]),
    ("Drawn from geology", &[]),
    ("Columns", &["column"]),
    ("Solitary waves", &["solitary"]),
];

struct Preset {
    name: &'static str,
    scenario: Scenario,
    picture: Arc<Image>,
}

static PRESETS: LazyLock<Vec<Preset>> = LazyLock::new(|| {
    let pixels = built_in_pixels().unwrap_or_default();
    let preset = |(name, pixels): (&'static str, &[[u8; 4]])| {
        let picture = Arc::new(Image { size: PICTURE_SIZE, pixels: pixels.to_vec() });
        Some(Preset { name, scenario: Scenario::preset(name).ok()?, picture })
    };
    Scenario::preset_names().zip(pixels.chunks_exact(PICTURE_SIZE[0] * PICTURE_SIZE[1])).filter_map(preset).collect()
});

fn built_in_pixels() -> Option<Vec<[u8; 4]>> {
    let mut reader = png::Decoder::new(std::io::Cursor::new(PICTURES)).read_info().ok()?;
    let mut bytes = vec![0; reader.output_buffer_size()?];
    reader.next_frame(&mut bytes).ok()?;
    Some(bytes.as_chunks().0.to_vec())
}

impl Preset {
    fn group(&self) -> &'static str {
        let named = GROUPS.iter().find(|(_, words)| words.iter().any(|word| self.name.starts_with(word)));
        named.or(GROUPS.iter().find(|(_, words)| words.is_empty())).map_or("", |(title, _)| title)
    }

    /// Returns whether it was clicked.
    fn card(&self, ui: &mut egui::Ui, textures: &Textures) -> bool {
        ui.set_min_size(CARD);
        let card = egui::Rect::from_min_size(ui.cursor().min, CARD);
        let response = ui.interact(card, ui.scope_id().with(self.name), egui::Sense::click());
        let area = ui.allocate_space(vec2(96.0, CARD.y)).1;
        response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Button, true, format!("Preset {}", self.name)));
        textures.paint(ui.painter(), &self.picture, area);
        if response.contains_pointer() {
            ui.painter().rect_stroke(card, 3.0, egui::Stroke::new(2.0, ACCENT), egui::StrokeKind::Inside);
        }
        ui.vertical(|ui| {
            ui.add_space(4.0);
            ui.add(egui::Label::new(RichText::new(&self.scenario.title).strong()).wrap());
            ui.add(egui::Label::new(RichText::new(&self.scenario.description).small()).wrap());
            ui.label(RichText::new(self.name).small().weak()).on_hover_text("Its name in commands and lessons");
        });
        response.on_hover_cursor(egui::CursorIcon::PointingHand).clicked()
    }
}

pub fn show(ui: &mut egui::Ui, textures: &Textures) -> Commands {
    let screen = ui.ctx().content_rect().size();
    let columns = ((screen.x - 100.0) / (CARD.x + 10.0)).clamp(1.0, 4.0) as usize;
    ui.set_width(columns as f32 * (CARD.x + 10.0));
    super::heading::show(ui, "Presets");
    let (mut chosen, layout) = (None, egui::Layout::left_to_right(egui::Align::Min));
    egui::ScrollArea::vertical().min_scrolled_height(screen.y - 150.0).max_height(screen.y - 150.0).show(ui, |ui| {
        for (group, _) in GROUPS {
            ui.label(RichText::new(group).size(16.0).strong());
            egui::Grid::new(group).spacing(vec2(8.0, 8.0)).show(ui, |ui| {
                for (preset, count) in PRESETS.iter().filter(|preset| preset.group() == group).zip(1..) {
                    if ui.allocate_ui_with_layout(CARD, layout, |ui| preset.card(ui, textures)).inner {
                        chosen = Some(preset);
                    }
                    if count % columns == 0 {
                        ui.end_row();
                    }
                }
            });
            ui.separator();
        }
    });
    if chosen.is_some() {
        ui.close();
    }
    Commands(chosen.map(|preset| Command::LoadPreset(Box::new(preset.scenario.clone()))).into_iter().collect())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::Point;
    use crate::measure::Field;
    use crate::render::picture::{Map, pictures};
    use crate::render::plane::Plane;
    use crate::render::{Source, Subject, views};

    /// In the middle of a clear tile.
    fn picture_of(name: &str) -> Vec<[u8; 4]> {
        let solution = crate::solve(&Scenario::preset(name).unwrap(), crate::Accuracy::Draft).unwrap();
        let summary = solution.summary();
        // The front that leaves this reservoir breaks into fingers, which is told.
        let expected = if name == "reservoir-shear" { vec![crate::WarningKind::Sensitive] } else { Vec::new() };
        let kinds: Vec<_> = solution.warnings().iter().map(|warning| warning.kind).collect();
        assert!(summary.complete && kinds == expected, "{name}: {summary:?}");
        let subject = Subject::new(solution);
        let plane = views::usual_plane(&subject, subject.time_myr());
        let field = Field::foremost(subject.scenario());
        let map = Map::new(Source::One(subject), plane, field);
        let ([width, height], shape) = (PICTURE_SIZE, map.world.size());
        let size_px = Point::new(width as f64, height as f64);
        let fitted = if let Plane::Map { .. } = plane { shape * size_px.component_div(&shape).min() } else { size_px };
        let size = [fitted.x, fitted.y].map(|length| length.round() as usize);
        let mut tile = vec![[0; 4]; width * height];
        for (row, pixels) in pictures(&[map], size, true)[0].image.pixels.chunks(size[0]).enumerate() {
            tile[(row + (height - size[1]) / 2) * width + (width - size[0]) / 2..][..size[0]].copy_from_slice(pixels);
        }
        tile
    }

    #[test]
    #[ignore = "long"]
    fn every_preset_ends_without_a_fault_and_gives_its_picture() {
        let fresh: Vec<_> = Scenario::preset_names().map(picture_of).collect();
        if std::env::var_os("REDRAW_GALLERY").is_some() {
            let strip = Image { size: [PICTURE_SIZE[0], PICTURE_SIZE[1] * fresh.len()], pixels: fresh.concat() };
            std::fs::write(concat!(env!("CARGO_MANIFEST_DIR"), "/assets/gallery.png"), strip.to_png("", None).unwrap())
                .unwrap();
        }
        assert_eq!(PRESETS.len(), fresh.len(), "run this test with REDRAW_GALLERY=1");
        for (preset, fresh) in PRESETS.iter().zip(fresh) {
            let pairs = preset.picture.pixels.as_flattened().iter().zip(fresh.as_flattened());
            let gap = pairs.map(|(a, b)| f64::from(a.abs_diff(*b))).sum::<f64>() / (4 * fresh.len()) as f64;
            assert!(gap < 3.0, "{} is off by {gap}; run this test with REDRAW_GALLERY=1", preset.name);
        }
    }
}
