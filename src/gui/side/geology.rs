//! The list of layers, bodies, faults, anomalies and sources.

use eframe::egui::{self, Sense, vec2};

use crate::geometry::Point;
use crate::gui::names;
use crate::gui::style::{self, Icon, colour};
use crate::gui::tabs::draw::edit::{self, Item};
use crate::gui::tabs::draw::rocks;
use crate::gui::widgets::{ENTRY_WIDTH, Form, buttons};
use crate::input::number;
use crate::render::colour::{Colouring, Extent, Palette, Scale};
use crate::scenario::{Scenario, keys};

pub const NAME_WIDTH: f32 = 118.0;

/// Returns the item that was clicked.
pub fn list(ui: &mut egui::Ui, form: Form, scenario: &mut Scenario, selected: Option<Item>) -> Option<Item> {
    let extent = scenario
        .regions()
        .map(|region| Extent::of(scenario.material(region).porosity))
        .fold(Extent::EMPTY, Extent::union);
    let fullest =
        Extent::of(extent.high + scenario.anomalies.iter().map(|anomaly| anomaly.amplitude).fold(0.0, f64::max));
    let scale = Scale::new(Palette::Viridis, extent.union(fullest), None, Colouring::default());
    let last_selected = ui.data_mut(|data| std::mem::replace(data.get_temp_mut_or(ui.scope_id(), None), selected));
    let mut clicked = None;
    for item in Item::all(scenario) {
        let is_selected = selected == Some(item);
        let name = ui.horizontal(|ui| row(ui, form, scenario, item, &scale, is_selected)).inner;
        if is_selected && selected != last_selected {
            name.scroll_to_me(None);
        }
        clicked = clicked.or(name.clicked().then_some(item));
    }
    ["layer", "body", "fault", "anomaly", "source", "lithology"].into_iter().for_each(|key| form.complain(ui, key));
    clicked
}

/// Returns the response of the name.
fn row(
    ui: &mut egui::Ui,
    form: Form,
    scenario: &mut Scenario,
    item: Item,
    scale: &Scale,
    is_selected: bool,
) -> egui::Response {
    let name = names::for_display(&name(scenario, item));
    let response = buttons::row(ui, None, &name, NAME_WIDTH, is_selected).on_hover_text(format!("Inspect {name}"));
    swatch(ui, scenario, item, scale, response.rect.left_center() + vec2(10.5, 0.0));
    let lithology = item.region(scenario).and_then(|region| scenario.lithology_of(region));
    let prefixes = [Some(item.key()), lithology.map(|index| format!("lithology.{}", index + 1))];
    let is_own = |key: &str| prefixes.iter().flatten().any(|prefix| key.starts_with(&format!("{prefix}.")));
    mark_if(ui, item.is_outside(scenario) || form.problems.iter().any(|problem| is_own(&problem.key)), &response);

    let key = |name: &str| format!("{}.{name}", item.key());
    match item {
        Item::Layer(index) if scenario.layers[index].table.is_some() => drop(ui.weak("porosity from a table")),
        Item::Fault(index) => main_value(ui, form, &key("throw_km"), "throw", &mut scenario.faults[index].throw_km),
        Item::Anomaly(index) => {
            main_value(ui, form, &key("amplitude"), "added", &mut scenario.anomalies[index].amplitude)
        }
        Item::Source(index) => {
            let source = &mut scenario.sources[index];
            let key = key(source.basis().key());
            match &mut source.rate_mut().points[..] {
                [only] => main_value(ui, form, &key, "", &mut only.y),
                _ => drop(ui.weak("rate from a history")),
            }
        }
        Item::Layer(_) | Item::Body(_) => {
            let region = item.region(scenario).unwrap_or_default();
            let mut porosity = scenario.material(region).porosity;
            main_value(
                ui,
                super::rock::form_of_porosity(form, scenario, region),
                &key("porosity"),
                "porosity",
                &mut porosity,
            );
            rocks::set_porosity(scenario, region, porosity);
        }
    }
    response
}

/// The value that stands in a line of the list. Its unit and `word` are the handle to drag it by.
pub fn main_value(ui: &mut egui::Ui, form: Form, key: &str, word: &str, value: &mut f64) {
    let mut entry = form.entry(ui, key, *value);
    let entered = form.field(ui, &mut entry, value);
    entered.response.clone().on_hover_text(keys::find(key).map_or("", |key| key.help));
    let text = format!("{} {word}", entry.unit.name).trim().to_owned();
    let size = vec2(ui.available_width().min(ENTRY_WIDTH), style::row_height(ui));
    let handle = ui.allocate_response(size, Sense::DRAG);
    if !handle.dragged() {
        handle.clone().on_hover_text("Drag sideways to change the value");
    }
    handle.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Label, true, &text));
    let ink = if handle.hovered() || handle.dragged() {
        ui.visuals().hyperlink_color
    } else {
        ui.visuals().weak_text_color()
    };
    let painter = ui.painter();
    let written =
        painter.text(handle.rect.left_center(), egui::Align2::LEFT_CENTER, text, egui::FontId::proportional(13.5), ink);
    if written.right() < handle.rect.right() - 13.0 {
        let arrows = Icon::ChevronsLeftRight.unicode();
        painter.text(handle.rect.right_center(), egui::Align2::RIGHT_CENTER, arrows, style::icon_font(13.0), ink);
    }
    form.scale_by_drag(ui, &handle, &mut entry, value);
    form.judge(ui, key, entry.unit, entered);
}

/// Marks a line of the list under which something is wrong.
pub fn mark_if(ui: &egui::Ui, is_wrong: bool, line: &egui::Response) {
    if is_wrong {
        let corner = line.rect.left_center() + vec2(17.0, -6.0);
        ui.painter().circle(corner, 4.0, ui.visuals().error_fg_color, (1.0, ui.visuals().panel_fill));
    }
}

fn swatch(ui: &egui::Ui, scenario: &Scenario, item: Item, scale: &Scale, centre: egui::Pos2) {
    let porosity = match item {
        Item::Anomaly(i) => {
            Some(scenario.background_porosity(scenario.anomalies[i].center_km) + scenario.anomalies[i].amplitude)
        }
        _ => item.region(scenario).map(|region| scenario.material(region).porosity),
    };
    let area = egui::Rect::from_center_size(centre, vec2(12.0, 12.0));
    let fill = porosity.map_or(egui::Color32::TRANSPARENT, |porosity| colour(scale.colour(porosity)));
    let rim = egui::Stroke::new(1.0, egui::Color32::GRAY);
    match item {
        Item::Fault(_) => ui.painter().line_segment([area.left_top(), area.right_bottom()], rim),
        Item::Layer(_) | Item::Body(_) => ui.painter().rect(area, 2.0, fill, rim, egui::StrokeKind::Outside),
        _ => ui.painter().rect(area, 6.0, fill, rim, egui::StrokeKind::Outside),
    };
}

pub fn name(scenario: &Scenario, item: Item) -> String {
    let (kind, index) = match item {
        Item::Layer(index) => return scenario.region_name(index),
        Item::Body(index) => return scenario.region_name(scenario.layers.len() + index),
        Item::Fault(index) => ("Fault", index),
        Item::Anomaly(index) => ("Pocket", index),
        Item::Source(index) => return scenario.source_name(index),
    };
    format!("{kind} {}", index + 1)
}

/// Returns the item that was added.
pub fn add_buttons(ui: &mut egui::Ui, scenario: &mut Scenario) -> Option<Item> {
    let bounds = scenario.domain.shown_bounds();
    let in_middle = |height: f64| Point::new(bounds.centre().x, number::round(height, 3));
    let low = in_middle(bounds.max.y / (4.0 + 2.0 * (scenario.anomalies.len() + scenario.sources.len()) as f64));
    let no_lens = scenario.domain.is_column().then_some("A column has level layers only");
    let row = ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 0.0;
        let mut is_clicked = |name: &str, obstacle, meaning| {
            buttons::tool_unless(ui, obstacle, Icon::Plus, [name, &format!("+ {name}")], meaning)
        };
        let clicks = [
            is_clicked("Layer", None, "A layer on top of the others"),
            is_clicked("Lens", no_lens, "A body of other rock"),
            is_clicked("Pocket", None, "Extra fluid at the start"),
            is_clicked("Source", None, "Fluid from an injection or a reaction"),
        ];
        match clicks {
            [true, ..] => Some(edit::add_layer(scenario, vec![in_middle(edit::next_base(scenario))])),
            [_, true, ..] => Some(edit::add_lens(scenario, in_middle(0.45 * bounds.max.y), None)),
            [.., true, _] => Some(edit::add_anomaly(scenario, low)),
            [.., true] => Some(edit::add_source(scenario, low)),
            _ => None,
        }
    });
    row.inner
}
