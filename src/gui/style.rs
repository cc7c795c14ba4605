//! Fonts, colours, sizes and icons.

use eframe::egui::{self, Color32, FontFamily, TextStyle, Theme};

pub use lucide_icons::Icon;

use crate::render::scene::{self, Rgba};

pub const ACCENT: Color32 = Color32::from_rgb(24, 112, 190);
/// The size of the labels on maps.
pub const MAP_TEXT: f64 = 12.5;

/// The least height of what a finger is to press, in points.
const FINGER: f32 = 34.0;
const ICONS: &str = "icons";

pub fn install(ctx: &egui::Context) {
    let mut fonts = egui::FontDefinitions::default();
    // The proportional font has no ∇, → or superscripts.
    fonts.families.entry(FontFamily::Proportional).or_default().insert(1, "Hack".into());
    fonts.font_data.insert(ICONS.into(), egui::FontData::from_static(lucide_icons::LUCIDE_FONT_BYTES).into());
    let fallbacks = fonts.families[&FontFamily::Proportional].iter().cloned();
    fonts.families.insert(FontFamily::Name(ICONS.into()), [ICONS.into()].into_iter().chain(fallbacks).collect());
    ctx.set_fonts(fonts);
    // A drag is no click, and would otherwise leave the keys with the field that was last typed in.
    ctx.options_mut(|options| options.input_options.surrender_focus_on = egui::SurrenderFocusOn::Presses);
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
            style.spacing.item_spacing = egui::vec2(6.0, 4.0);
            size_targets(style, false);
            // A list that goes on has to show that.
            style.spacing.scroll =
                egui::style::ScrollStyle { floating_allocated_width: 5.0, ..egui::style::ScrollStyle::thin() };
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

fn size_targets(style: &mut egui::Style, is_for_fingers: bool) {
    let spacing = &mut style.spacing;
    spacing.interact_size.y = if is_for_fingers { FINGER } else { 22.0 };
    spacing.button_padding = egui::vec2(7.0, if is_for_fingers { 8.0 } else { 3.0 });
    spacing.icon_width = if is_for_fingers { 20.0 } else { 14.0 };
}

/// Makes all that can be pressed large enough for a finger, or as small as a mouse allows.
pub fn suit_fingers(ctx: &egui::Context, is_for_fingers: bool) {
    if is_for_fingers != (ctx.global_style().spacing.interact_size.y == FINGER) {
        ctx.all_styles_mut(|style| size_targets(style, is_for_fingers));
    }
}

/// The height of a row of controls.
pub fn row_height(ui: &egui::Ui) -> f32 {
    ui.spacing().interact_size.y
}

/// How near the pointer must come to a line or a handle on a map, in points.
pub fn reach(ui: &egui::Ui) -> f64 {
    if row_height(ui) == FINGER { 18.0 } else { 8.0 }
}

pub fn icon_font(size: f32) -> egui::FontId {
    egui::FontId::new(size, FontFamily::Name(ICONS.into()))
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

/// Sets the inspector off from the list above it.
pub fn inspector_fill(ui: &egui::Ui) -> Color32 {
    Color32::from_gray(if ui.visuals().dark_mode { 39 } else { 237 })
}

/// The heading of a group of rows.
pub fn subheading(ui: &mut egui::Ui, text: &str) {
    ui.add_space(5.0);
    ui.label(egui::RichText::new(text.to_uppercase()).size(11.5).extra_letter_spacing(0.6).weak());
}

/// The one button of a view that most users want next.
pub fn primary(text: &str) -> egui::Button<'static> {
    egui::Button::new(egui::RichText::new(text).color(Color32::WHITE)).fill(ACCENT).min_size(egui::vec2(72.0, 0.0))
}

/// A channel that has climbed through a horizon.
pub fn window_icon() -> egui::IconData {
    let picture = crate::input::image::read(include_bytes!("../../assets/icon.png")).expect("the icon is a PNG");
    let [width, height] = picture.size.map(|length| length as u32);
    let rgba = picture.pixels.as_flattened().iter().map(|channel| (channel >> 8) as u8).collect();
    egui::IconData { rgba, width, height }
}
