//! A picture to draw over, such as a seismic section.

use std::sync::Arc;

use eframe::egui;

use crate::geometry::Bounds;
use crate::gui::command::{Command, Commands};
use crate::gui::state::purpose::Purpose;
use crate::gui::style::Icon;
use crate::gui::textures::{Textures, rect};
use crate::gui::widgets::{MapView, buttons};
use crate::render::scene::Image;

/// It fills the domain as the map shows it.
pub struct Backdrop {
    image: Arc<Image>,
    opacity: f32,
}

impl Backdrop {
    pub fn new(image: Image) -> Self {
        Self { image: Arc::new(image), opacity: 0.75 }
    }

    pub fn paint(&self, ui: &egui::Ui, textures: &Textures, view: &MapView) {
        let mut painter = ui.painter().with_clip_rect(rect(view.viewport.page));
        painter.multiply_opacity(self.opacity);
        let corners = [view.whole.min, view.whole.max].map(|corner| view.viewport.page_from_world(corner));
        textures.paint(&painter, &self.image, rect(Bounds::around(&corners)));
    }
}

pub fn controls(ui: &mut egui::Ui, backdrop: &mut Option<Backdrop>, texts: [&str; 2]) -> Commands {
    let mut commands = Commands::default();
    let Some(own) = backdrop else {
        let meaning = "A picture to draw over, such as a seismic section. It is stretched to fill the domain.";
        commands.add_if(
            buttons::tool_unless(ui, None, Icon::Image, texts, meaning),
            Command::AskForPath(Purpose::Backdrop),
        );
        return commands;
    };
    ui.spacing_mut().item_spacing.x = 6.0;
    ui.add_space(8.0);
    let label = ui.weak("Backdrop");
    ui.add(egui::Slider::new(&mut own.opacity, 0.0..=1.0).show_value(false)).labelled_by(label.id);
    backdrop.take_if(|_| ui.button("Remove backdrop").clicked());
    commands
}
