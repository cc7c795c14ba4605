//! The choice of a measure.

use eframe::egui;

use crate::gui::{names, style};
use crate::measure::Scalar;
use crate::scenario::Scenario;
use crate::study::sweep::{Focus, Gauge};

const GROUPS: [&str; 5] = ["Waves and channels", "Probes", "Seals", "Horizons and sides", "Tracers"];

/// All measures of a scenario.
pub struct Offer {
    gauges: Vec<Gauge>,
    /// The one that is chosen at first, and the same for a sample.
    usual: [Scalar; 2],
    tracers: Vec<String>,
}

/// By its name, so that it outlasts a change of the scenario.
#[derive(Clone, Default, PartialEq)]
pub struct Choice {
    name: Option<String>,
    /// Whose measures the list has.
    tracer: usize,
}

impl Offer {
    pub fn of(scenario: &Scenario, probes: usize) -> Self {
        let usual = [false, true].map(|is_of_sample| Focus::usual_measure(scenario, is_of_sample, probes));
        let mut gauges = Gauge::all(scenario, probes);
        gauges.retain(|gauge| !(scenario.domain.is_column() && gauge.scalar == Scalar::ChannelWidth));
        Self { gauges, usual, tracers: scenario.tracer_names() }
    }
}

/// Its place among the [`GROUPS`].
fn group(scalar: Scalar) -> usize {
    match scalar {
        Scalar::PeakPorosity | Scalar::FrontHeight | Scalar::ChannelWidth | Scalar::PeakOverpressure => 0,
        Scalar::Probe(..) => 1,
        Scalar::Seal(..) => 2,
        Scalar::Crossed(_) | Scalar::Breakthrough(_) | Scalar::Injected => 3,
        _ => 4,
    }
}

impl Choice {
    pub fn named(name: &str) -> Self {
        Self { name: Some(name.to_owned()), tracer: 0 }
    }

    pub fn gauge<'a>(&self, offer: &'a Offer, is_of_sample: bool) -> &'a Gauge {
        let chosen = offer.gauges.iter().find(|gauge| Some(&gauge.name) == self.name.as_ref());
        let usual = || offer.gauges.iter().find(|gauge| gauge.scalar == offer.usual[usize::from(is_of_sample)]);
        chosen.or_else(usual).unwrap_or(&offer.gauges[0])
    }

    /// A drop-down list. Returns the measure that is chosen.
    pub fn show<'a>(&mut self, ui: &mut egui::Ui, offer: &'a Offer, is_of_sample: bool) -> &'a Gauge {
        let present = self.gauge(offer, is_of_sample);
        let combo = egui::ComboBox::from_id_salt("Measure").width(250.0).height(560.0).truncate();
        let combo = combo.close_behavior(egui::PopupCloseBehavior::CloseOnClickOutside);
        let combo = combo.selected_text(names::for_display(&present.label)).show_ui(ui, |ui| {
            ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
            for (index, heading) in GROUPS.into_iter().enumerate() {
                self.show_group(ui, offer, (index, heading), present);
            }
        });
        ui.ctx().accesskit_node_builder(combo.response.id, |node| node.set_label("Measure"));
        self.gauge(offer, is_of_sample)
    }

    fn show_group(&mut self, ui: &mut egui::Ui, offer: &Offer, (index, heading): (usize, &str), present: &Gauge) {
        let mut members = offer.gauges.iter().filter(|gauge| group(gauge.scalar) == index).peekable();
        if members.peek().is_none() && heading != "Probes" {
            return;
        }
        style::subheading(ui, heading);
        if members.peek().is_none() {
            ui.weak("Click a map in Results to pin one.");
        }
        self.tracer = self.tracer.min(offer.tracers.len() - 1);
        if heading == "Tracers" && offer.tracers.len() > 1 {
            for (row, chunk) in offer.tracers.chunks(7).enumerate() {
                ui.horizontal(|ui| {
                    for (column, name) in chunk.iter().enumerate() {
                        ui.selectable_value(&mut self.tracer, 7 * row + column, names::shortened(name, 12));
                    }
                });
            }
        }
        let tracer = self.tracer;
        for gauge in members.filter(|gauge| gauge.scalar.tracer().is_none_or(|own| own == tracer)) {
            if ui.selectable_label(gauge.name == present.name, names::for_display(&gauge.label)).clicked() {
                self.name = Some(gauge.name.clone());
                ui.close();
            }
        }
    }
}
