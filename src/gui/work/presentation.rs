//! The window on a projector: full screen, with large type.

use eframe::egui;

use crate::gui::platform::window;

/// The size in points that a presentation needs, with its controls.
const NEEDED: egui::Vec2 = egui::vec2(1060.0, 600.0);
const MOST_ZOOM: f32 = 3.0;

pub struct Presentation {
    /// Whether menus and settings are on show in spite of it.
    pub shows_controls: bool,
    /// The zoom before it, and the one that it last chose.
    zoom_before: f32,
    fitted: f32,
}

impl Presentation {
    pub fn begin(ctx: &egui::Context) -> Self {
        window::set_full_screen(ctx, true);
        Self { shows_controls: false, zoom_before: ctx.zoom_factor(), fitted: 0.0 }
    }

    pub fn end(self, ctx: &egui::Context) {
        window::set_full_screen(ctx, false);
        ctx.set_zoom_factor(self.zoom_before);
    }

    /// Enlarges the type as far as the screen has room for. The screen's size arrives some frames after the start.
    pub fn fit_type(&mut self, ctx: &egui::Context) {
        let zoom = (ctx.content_rect().size() * ctx.zoom_factor() / NEEDED).min_elem().clamp(1.0, MOST_ZOOM);
        if (zoom - self.fitted).abs() > 0.02 {
            self.fitted = zoom;
            ctx.set_zoom_factor(zoom);
        }
    }
}
