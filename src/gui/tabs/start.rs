//! The rock at the start, which stands in for all tabs while a lesson waits for a prediction.

use eframe::egui;

use super::frame;
use super::section::stretch_in_view;
use crate::geometry::Point;
use crate::gui::state::camera::{Camera, Viewpoint};
use crate::gui::style;
use crate::gui::widgets::{LayoutRequest, Maps, Stage};
use crate::gui::work::jobs::Latest;
use crate::measure::{Field, Line};
use crate::render::picture::Map;
use crate::render::plane::Plane;
use crate::render::profile::Section;
use crate::render::{Chart, Scene, Source, Subject};

#[derive(Default)]
pub struct Start {
    maps: Maps,
    profile: Latest<Section, Chart>,
}

/// Its one curve needs no legend.
fn profile(section: &Section) -> Chart {
    let mut chart = section.profile();
    chart.series.iter_mut().for_each(|series| series.name.clear());
    chart
}

impl Start {
    /// Returns the place that was clicked, if one is wanted.
    pub fn show(
        &mut self,
        ui: &mut egui::Ui,
        stage: &Stage,
        start: &Subject,
        viewpoint: &mut Viewpoint,
        wants_place: bool,
    ) -> Option<Point> {
        let (area, footer) = frame::split_off_footer(ui, stage);
        let (domain, plane) = (start.scenario().domain, Plane::Map { time: 0.0 });
        let map = Map {
            title: "Porosity at the start".into(),
            names_layers: stage.names_layers,
            ..Map::new(Source::One(start.clone()), plane, Field::Porosity)
        };
        let request = LayoutRequest::of(&map, viewpoint.exaggeration, vec![true]);
        // The step's zoom would give the place away.
        let tile = self.maps.show(ui, stage, area, &mut Camera::default(), &request, vec![map]).remove(0);
        let line = Line::central(domain);
        let section =
            Section { stretch: stretch_in_view(line, plane, &tile), ..Section::new(start, Field::Porosity, line, 0.0) };
        let mut scene = Scene::new(style::scene_theme(ui));
        if let Some((_, chart)) = self.profile.ask(stage.jobs, section, profile) {
            tile.show_profile(ui, &mut scene, chart);
        }
        stage.textures.paint_scene(ui.painter(), &scene);
        let hint =
            if wants_place { "Click on the map to answer." } else { "The result appears once you have answered." };
        frame::footer(ui, footer, egui::RichText::new(hint).weak());
        if wants_place && tile.response.hovered() {
            ui.ctx().set_cursor_icon(egui::CursorIcon::Crosshair);
        }
        tile.clicked().filter(|_| wants_place)
    }
}
