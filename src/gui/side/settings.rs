//! The side panel: a list of what the scenario has, above an inspector of what is selected in it.

use std::cell::Cell;

use eframe::egui::{self, ScrollArea};

use super::pages::{self, Page};
use super::{details, geology};
use crate::gui::command::{Command, Commands};
use crate::gui::state::document::Document;
use crate::gui::state::purpose::Purpose;
use crate::gui::style;
use crate::gui::tabs::draw::edit::Item;
use crate::gui::tabs::draw::{Handle, Part};
use crate::gui::widgets::Form;

/// A longer list of geology scrolls.
const LIST_SHARE: f32 = 0.3;

pub struct SidePanel<'a> {
    pub document: &'a mut Document,
    pub selection: &'a mut Option<Handle>,
    /// What the inspector shows while no geology is selected.
    pub page: &'a mut Page,
}

impl SidePanel<'_> {
    pub fn show(self, ui: &mut egui::Ui) -> Commands {
        let units = self.document.units();
        let Document { scenario, settings, problems, .. } = self.document;
        let history_to_load = Cell::new(None);
        let form =
            Form { problems, floats_reasons: true, history_to_load: Some(&history_to_load), ..Form::plain(&units) };
        let selected = self.selection.map(|(item, _)| item);

        ui.add_space(6.0);
        let list = ScrollArea::vertical().id_salt("list").auto_shrink([false, true]);
        let list = list.max_height(LIST_SHARE * ui.available_height()).min_scrolled_height(0.0);
        let clicked = list.show(ui, |ui| geology::list(ui, form, scenario, selected)).inner;
        let added = geology::add_buttons(ui, scenario);
        ui.separator();
        let opened = pages::list(ui, form, scenario, selected.is_none().then_some(*self.page));
        ui.add_space(2.0);

        // A new selection waits for the inspector, in which a value may just have been typed.
        let mut inspected = selected.filter(|_| added.is_none());
        let area = ui.available_rect_before_wrap();
        let sheet = area.expand2(egui::vec2(8.0, 0.0)).with_max_y(area.bottom() + 8.0);
        let painter = ui.painter().with_clip_rect(sheet);
        painter.rect_filled(sheet, 0, style::inspector_fill(ui));
        painter.hline(sheet.x_range(), sheet.top() + 0.5, ui.visuals().widgets.noninteractive.bg_stroke);
        ui.add_space(6.0);
        let ui = &mut ui.new_child(egui::UiBuilder::new().id_salt(("inspector", inspected.map(Item::key), *self.page)));
        let mut commands = match inspected {
            Some(_) => details::show(ui, form, scenario, &mut inspected),
            None => self.page.show(ui, form, scenario, settings),
        };
        if let Some(key) = history_to_load.take() {
            let index = scenario.histories().iter().position(|(own, _)| *own == key);
            commands.0.extend(index.map(|index| Command::AskForPath(Purpose::History(index))));
        }
        let selected_now = clicked.or(added).or(inspected.filter(|_| opened.is_none()));
        if selected_now != selected {
            *self.selection = selected_now.map(|item| (item, Part::Whole));
        }
        *self.page = opened.unwrap_or(*self.page);
        commands
    }
}
