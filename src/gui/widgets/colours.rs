//! The menus on a map: which field it shows, and in which colours.

use eframe::egui::{self, Popup, PopupCloseBehavior, Rect, Sense, vec2};

use super::{MapView, NumberEntry};
use crate::gui::textures::rect;
use crate::render::colour::Colouring;
use crate::render::picture::Map;
use crate::render::plane::Plane;
use crate::render::{Field, Source};
use crate::scenario::Scenario;

#[derive(Clone, Copy, PartialEq)]
pub struct FieldChoice {
    pub field: Field,
    pub colouring: Colouring,
}

impl FieldChoice {
    pub fn new(field: Field) -> Self {
        Self { field, colouring: Colouring { range: None, log: field.spans_decades() } }
    }

    pub fn map(self, source: Source, plane: Plane) -> Map {
        let field = self.field.within(source.subject().scenario());
        Map { colouring: self.colouring, ..Map::new(source, plane, field) }
    }

    pub fn list(&mut self, ui: &mut egui::Ui, scenario: &Scenario, fields: impl IntoIterator<Item = Field>) {
        for field in fields {
            if ui.selectable_label(field == self.field, field.title(scenario)).clicked() {
                *self = Self::new(field);
                ui.close();
            }
        }
    }

    /// A drop-down list of `fields`.
    pub fn combo(&mut self, ui: &mut egui::Ui, label: &str, scenario: &Scenario, fields: Vec<Field>) {
        let (label, title) = (ui.label(label), self.field.within(scenario).title(scenario));
        let combo = egui::ComboBox::from_id_salt(label.id).selected_text(title).height(500.0);
        combo.show_ui(ui, |ui| self.list(ui, scenario, fields)).response.labelled_by(label.id);
    }

    /// The map's title as a button that opens the list of fields, with `more` below it.
    pub fn title_menu(
        &mut self,
        ui: &mut egui::Ui,
        view: &MapView,
        scenario: &Scenario,
        more: impl FnOnce(&mut egui::Ui),
    ) {
        let page = rect(view.viewport.page);
        let area = Rect::from_center_size(page.center_top() - vec2(0.0, 13.0), vec2(page.width() + 20.0, 22.0));
        let (field, font) = (self.field.within(scenario), egui::TextStyle::Button.resolve(ui.style()));
        let title = field.title(scenario);
        let width = ui.painter().layout_no_wrap(format!("{title} ▾"), font, egui::Color32::BLACK).size().x;
        let fits = width + 2.0 * ui.spacing().button_padding.x < area.width();
        let shown = format!("{} ▾", if fits { title.clone() } else { field.short_title(scenario) });
        let button = ui.place(area, egui::Button::new(shown).frame_when_inactive(false).truncate());
        let meaning = if field == Field::Pressure { " It is negative where the fluid is overpressured." } else { "" };
        Popup::menu(&button.on_hover_text(format!("{title}.{meaning} Click to choose another field."))).show(|ui| {
            self.list(ui, scenario, Field::physical(scenario));
            ui.separator();
            more(ui);
        });
    }

    /// Makes the map's colour bar open its settings.
    pub fn bar_menu(&mut self, ui: &mut egui::Ui, view: &MapView) {
        let Some(scale) = view.scale else { return };
        let bar = ui.interact(rect(view.bar).expand(5.0), view.response.id.with("bar"), Sense::click());
        bar.widget_info(|| {
            egui::WidgetInfo::labeled(egui::Role::Button, true, format!("Colours of {}", self.field.key()))
        });
        let bar = bar.on_hover_cursor(egui::CursorIcon::PointingHand).on_hover_text(
            "Click to type a range or choose a log scale. An arrowhead says that values in view pass that end.",
        );
        Popup::from_toggle_button_response(&bar).close_behavior(PopupCloseBehavior::CloseOnClickOutside).show(|ui| {
            let (colouring, quantity) = (&mut self.colouring, self.field.quantity());
            let shown = colouring.range.unwrap_or_else(|| {
                scale.range().map(|end| scale.unit.stored(crate::input::number::round(scale.unit.shown(end), 6)))
            });
            let (mut range, mut complaint) = (shown, None);
            ui.horizontal(|ui| {
                for (name, end) in ["From", "to"].into_iter().zip(&mut range) {
                    ui.label(name);
                    let entry = NumberEntry {
                        key: &format!("colours {name}"),
                        quantity,
                        unit: scale.unit,
                        measures: view.measures,
                        is_inherited: false,
                    };
                    complaint = entry.show(ui, end).1.or(complaint.take());
                }
            });
            if range != shown {
                colouring.range = Some(range);
            }
            let mut is_automatic = colouring.range.is_none();
            if ui.checkbox(&mut is_automatic, "Range of the whole run").changed() {
                colouring.range = (!is_automatic).then_some(range);
            }
            let has_sign = self.field.palette().1 == Some(0.0);
            ui.add_enabled(!has_sign, egui::Checkbox::new(&mut colouring.log, "Log scale"))
                .on_disabled_hover_text("This field changes sign");
            let is_usable = range[0] < range[1] && (range[1] - range[0]).is_finite();
            let complaint = complaint
                .or((!is_usable).then(|| "The range must be finite and rise; the run's own is shown".into()))
                .or((colouring.log && !scale.log)
                    .then(|| "A log scale needs values above 0; a linear one is shown".into()));
            if let Some(text) = complaint {
                ui.colored_label(ui.visuals().error_fg_color, text);
            }
        });
    }
}
