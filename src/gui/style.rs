//! Fonts, colours and the icon.

use eframe::egui::{self, Color32, FontFamily, TextStyle, Theme};

use crate::render::scene::{self, Rgba};

pub const ACCENT: Color32 = Color32::from_rgb(24, 112, 190);
/// The size of the labels on maps.
pub const MAP_TEXT: f64 = 12.5;

pub fn install(ctx: &egui::Context) {
    let mut fonts = egui::FontDefinitions::default();
    // The proportional font has no ∇, → or superscripts.
    fonts.families.entry(FontFamily::Proportional).or_default().insert(1, "Hack".into());
    ctx.set_fonts(fonts);
    for (theme, ink, panel) in [(Theme::Light, 25, 246), (Theme::Dark, 222, 30)] {
        ctx.style_mut_of(theme, |style| {
            for (text_style, size) in [
                (TextStyle::Body, 14.0),
                (TextStyle::Button, 14.0),
                (TextStyle::Small, 12.0),
                (TextStyle::Heading, 18.0),
            ] {
                style.text_styles.insert(text_style, egui::FontId::proportional(size));
            }
            style.spacing.button_padding = egui::vec2(7.0, 3.0);
            style.spacing.item_spacing = egui::vec2(6.0, 4.0);
            style.spacing.interact_size.y = 22.0;
            style.spacing.tooltip_width = 340.0;
            style.interaction.selectable_labels = false;
            let visuals = &mut style.visuals;
            visuals.widgets.noninteractive.fg_stroke.color = Color32::from_gray(ink);
            visuals.widgets.inactive.fg_stroke.color = Color32::from_gray(ink);
            visuals.hyperlink_color = if theme == Theme::Dark { Color32::from_rgb(120, 190, 255) } else { ACCENT };
            if theme == Theme::Light {
                visuals.widgets.inactive.bg_stroke = egui::Stroke::new(1.0, Color32::from_gray(208));
            }
            visuals.weak_text_alpha = 0.72;
            visuals.panel_fill = Color32::from_gray(panel);
            visuals.warn_fg_color =
                if theme == Theme::Dark { Color32::from_rgb(255, 190, 80) } else { Color32::from_rgb(160, 85, 0) };
            visuals.error_fg_color =
                if theme == Theme::Dark { Color32::from_rgb(255, 120, 110) } else { Color32::from_rgb(190, 20, 20) };
        });
    }
}

/// `None` follows the system.
pub fn set_theme(ctx: &egui::Context, dark: Option<bool>) {
    ctx.set_theme(dark.map_or(egui::ThemePreference::System, |dark| Theme::from_dark_mode(dark).into()));
}

pub fn colour([r, g, b, a]: Rgba) -> Color32 {
    Color32::from_rgba_unmultiplied(r, g, b, a)
}

/// The theme in which scenes match the window.
pub fn scene_theme(ui: &egui::Ui) -> scene::Theme {
    let (paper, ink) = (ui.visuals().panel_fill.to_array(), ui.visuals().text_color().to_array());
    scene::Theme { paper, ink, faint: [128, 128, 132, 255], text_size: MAP_TEXT }
}

/// The one button of a view that most users want next.
pub fn primary(text: &str) -> egui::Button<'static> {
    egui::Button::new(egui::RichText::new(text).color(Color32::WHITE)).fill(ACCENT).min_size(egui::vec2(72.0, 0.0))
}

/// A channel that has climbed through a horizon.
pub fn icon() -> egui::IconData {
    let picture = crate::input::image::read(include_bytes!("../../assets/icon.png")).expect("the icon is a PNG");
    let [width, height] = picture.size.map(|length| length as u32);
    let rgba = picture.pixels.as_flattened().iter().map(|channel| (channel >> 8) as u8).collect();
    egui::IconData { rgba, width, height }
}
