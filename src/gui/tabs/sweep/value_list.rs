//! The choice of a value to vary, from a list that can be searched.

use eframe::egui;

use crate::gui::{names, style};
use crate::scenario::Scenario;

/// A drop-down list of `keys` under the names of their owners. Returns the key that was chosen.
pub fn show<'a>(
    ui: &mut egui::Ui,
    name: &str,
    present: &str,
    keys: impl Iterator<Item = &'a str>,
    scenario: &Scenario,
) -> Option<&'a str> {
    let memory = ui.scope_id().with((name, "search"));
    let combo = egui::ComboBox::from_id_salt(name).width(250.0).height(460.0).truncate();
    let combo = combo.close_behavior(egui::PopupCloseBehavior::CloseOnClickOutside);
    let combo = combo.selected_text(names::of_value(present, scenario)).show_ui(ui, |ui| {
        ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
        let mut search: String = ui.data(|data| data.get_temp(memory)).unwrap_or_default();
        let entry = ui.add(egui::TextEdit::singleline(&mut search).hint_text("Type to search").desired_width(236.0));
        ui.ctx().accesskit_node_builder(entry.id, |node| node.set_label("Search the values"));
        let is_entered = entry.lost_focus() && ui.input(|input| input.key_pressed(egui::Key::Enter));
        if !entry.has_focus() {
            entry.request_focus();
        }
        let found = matching(keys, &search, scenario);
        let first = found.first().map(|(key, _)| *key).filter(|_| is_entered && !search.is_empty());
        ui.data_mut(|data| data.insert_temp(memory, search));
        let chosen = show_matches(ui, &found, present).or(first);
        if chosen.is_some() {
            ui.close();
        }
        chosen
    });
    ui.ctx().accesskit_node_builder(combo.response.id, |node| node.set_label(name));
    if combo.inner.is_none() {
        ui.data_mut(|data| data.remove_temp::<String>(memory));
    }
    combo.inner.flatten()
}

/// Each key whose name has all the words of `search`, with that name. The scenario's own rock comes first.
fn matching<'a>(keys: impl Iterator<Item = &'a str>, search: &str, scenario: &Scenario) -> Vec<(&'a str, String)> {
    let search = search.to_lowercase();
    let mut found: Vec<(&str, String)> = keys.map(|key| (key, names::of_value(key, scenario))).collect();
    found.retain(|(_, name)| search.split_whitespace().all(|word| name.to_lowercase().contains(word)));
    found.sort_by_key(|(key, _)| !key.starts_with("rock.") && !key.starts_with("weakening."));
    found
}

fn show_matches<'a>(ui: &mut egui::Ui, found: &[(&'a str, String)], present: &str) -> Option<&'a str> {
    let mut chosen = None;
    let mut heading = "";
    for (key, name) in found {
        let (owner, value) = name.rsplit_once(": ").unwrap_or(("", name));
        if std::mem::replace(&mut heading, owner) != owner {
            style::subheading(ui, owner);
        }
        let item = ui.selectable_label(*key == present, value);
        ui.ctx().accesskit_node_builder(item.id, |node| node.set_label(name.as_str()));
        chosen = item.clicked().then_some(*key).or(chosen);
    }
    if found.is_empty() {
        ui.weak("No value has such a name.");
    }
    chosen
}
