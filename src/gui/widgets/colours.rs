//! The menus on a map: which field it shows, and in which colours.

use eframe::egui::{self, Popup, PopupCloseBehavior, Sense};

use super::entry::NumberEntry;
use super::fields;
use super::map_view::MapView;
use crate::gui::state::view::FieldChoice;
use crate::gui::textures::rect;
use crate::measure::Field;
use crate::scenario::Scenario;

impl FieldChoice {
    fn list(&mut self, ui: &mut egui::Ui, scenario: &Scenario, others: &[Field]) {
        if let Some(field) = fields::menu(ui, scenario, self.field.within(scenario), others) {
            *self = Self::new(field);
        }
    }

    /// A drop-down list of the tracers' fields, and of some `others`.
    pub fn combo(&mut self, ui: &mut egui::Ui, label: &str, scenario: &Scenario, others: Vec<Field>) {
        let (label, title) = (ui.weak(label), self.field.within(scenario).title(scenario));
        let combo = egui::ComboBox::from_id_salt(label.id).selected_text(title).height(560.0);
        let combo = combo.close_behavior(PopupCloseBehavior::CloseOnClickOutside);
        combo.show_ui(ui, |ui| self.list(ui, scenario, &others)).response.labelled_by(label.id);
    }

    /// The map's title as a button that opens the list of fields, with `more` below it.
    pub fn title_menu(
        &mut self,
        ui: &mut egui::Ui,
        view: &MapView,
        scenario: &Scenario,
        more: impl FnOnce(&mut egui::Ui),
    ) {
        let (area, spacing) = (view.title_area(), ui.spacing().clone());
        ui.spacing_mut().button_padding = egui::vec2(2.0, 2.0);
        ui.spacing_mut().interact_size.y = area.height();
        let (field, font) = (self.field.within(scenario), egui::TextStyle::Button.resolve(ui.style()));
        let title = field.title(scenario);
        let width = ui.painter().layout_no_wrap(format!("{title} ▾"), font, egui::Color32::BLACK).size().x;
        let fits = width + 2.0 * ui.spacing().button_padding.x < area.width();
        let shown = format!("{} ▾", if fits { title.clone() } else { field.short_title(scenario) });
        let shown = egui::RichText::new(shown).size(if area.width() < 110.0 { 12.0 } else { 14.0 });
        let button = ui.place(area, egui::Button::new(shown).frame_when_inactive(false).truncate());
        *ui.spacing_mut() = spacing;
        let meaning = match field {
            Field::Pressure => " It is negative where the fluid exceeds the overburden.",
            Field::Overpressure => " It is the fluid's pressure above that of a column at rest.",
            Field::Enrichment(_) => " It is the bulk's concentration over what that place started with.",
            _ => "",
        };
        let menu = Popup::menu(&button.on_hover_text(format!("{title}.{meaning} Click to choose another field.")));
        menu.close_behavior(PopupCloseBehavior::CloseOnClickOutside).show(|ui| {
            self.list(ui, scenario, &Field::of_flow(scenario));
            ui.separator();
            more(ui);
        });
    }

    /// Makes the map's colour bar open its settings.
    pub fn bar_menu(&mut self, ui: &mut egui::Ui, view: &MapView) {
        let Some(scale) = view.scale else { return };
        let bar = ui.interact(
            rect(view.bar).expand(crate::gui::style::reach(ui) as f32 - 3.0),
            view.response.id.with("bar"),
            Sense::click(),
        );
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
                    let key = format!("colours {name}");
                    let mut entry = NumberEntry::new(&key, quantity, scale.unit, view.unit_context);
                    complaint = entry.show(ui, end).refusal.or(complaint.take());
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
            let mut is_log = colouring.log.unwrap_or(scale.log);
            let choice = ui.add_enabled(!has_sign, egui::Checkbox::new(&mut is_log, "Log scale"));
            // A typed range keeps the kind of scale that it was typed for.
            if choice.on_disabled_hover_text("This field changes sign").changed() || range != shown {
                colouring.log = Some(is_log);
            }
            let is_usable = range[0] < range[1] && (range[1] - range[0]).is_finite();
            let complaint = complaint
                .or((!is_usable).then(|| "The range must be finite and rise; the run's own is shown".into()))
                .or((is_log && !scale.log).then(|| "A log scale needs values above 0; a linear one is shown".into()));
            if let Some(text) = complaint {
                ui.colored_label(ui.visuals().error_fg_color, text);
            }
        });
    }
}
