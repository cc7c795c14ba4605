//! The settings of the Results tab's charts of the elements, and what those ask for.

use eframe::egui;

use crate::gui::state::view::{Charts, ElementCharts, FieldChoice, ResultsView};
use crate::gui::widgets::buttons::{self, Segment};
use crate::gui::widgets::{choices, fields};
use crate::io::export::charted::Charted;
use crate::measure::elements::spider::Normalisation;
use crate::measure::elements::{ElementTable, TableRequest};
use crate::measure::{Field, Line};
use crate::render::profile::Section;
use crate::render::views::{Request, View};
use crate::render::{Subject, elements};
use crate::scenario::elements::Reservoir;
use crate::scenario::{Choice, Scenario};

impl ElementCharts {
    fn tracer_in(&self, scenario: &Scenario, maps: &[FieldChoice]) -> usize {
        let of_maps = maps.iter().find_map(|choice| choice.field.within(scenario).tracer());
        self.tracer.filter(|&tracer| tracer < scenario.tracers.len()).or(of_maps).unwrap_or(0)
    }

    fn ratios_in(&self, scenario: &Scenario) -> [[usize; 2]; 2] {
        let fits = |ratios: &[[usize; 2]; 2]| ratios.as_flattened().iter().all(|&index| index < scenario.tracers.len());
        self.ratios.filter(fits).unwrap_or_else(|| elements::usual_ratios(scenario))
    }
}

/// Those that the chosen charts have.
pub fn controls(ui: &mut egui::Ui, scenario: &Scenario, view: &mut ResultsView) {
    let own = &mut view.elements;
    if view.charts == Charts::Ratios {
        let mut ratios = own.ratios_in(scenario);
        for (axis, name) in [(1, "Up"), (0, "Across")] {
            ui.weak(if axis == 1 { "Plot" } else { "against" });
            fields::tracer_list(ui, scenario, &format!("{name}, above"), &mut ratios[axis][0]);
            ui.label("/");
            fields::tracer_list(ui, scenario, &format!("{name}, below"), &mut ratios[axis][1]);
        }
        if ratios != own.ratios_in(scenario) {
            own.ratios = Some(ratios);
        }
    }
    if view.charts == Charts::Composition {
        let shown = own.tracer_in(scenario, &view.choices);
        let mut tracer = shown;
        ui.weak("History of");
        fields::tracer_list(ui, scenario, "History of", &mut tracer);
        own.tracer = Some(tracer).filter(|&tracer| tracer != shown).or(own.tracer);
        ui.add_space(6.0);
    } else {
        ui.weak("In the");
        fields::phases(ui, &mut own.phase);
        ui.add_space(6.0);
    }
    if view.charts == Charts::Ratios {
        let courses = [
            Segment::new(false, "along the section", "At the time shown"),
            Segment::new(true, "through time", "At each probe"),
        ];
        buttons::joined(ui, &mut own.is_through_time, &courses);
        return;
    }
    let all = Reservoir::WORDS.iter().map(|&(_, reservoir)| reservoir).chain([Reservoir::Start]);
    let in_use = |reservoir: Reservoir| Normalisation::new(scenario, reservoir).reservoir;
    let options: Vec<_> = all.filter(|&own| in_use(own) == own).map(|own| (own, own.label())).collect();
    let mut chosen = in_use(own.reservoir);
    choices::list(ui, "Normalised to", &mut chosen, &options).on_hover_text(match chosen {
        Reservoir::Start => "Elements of the library that have a unit can be normalised to a reservoir too.",
        reservoir => reservoir.citation(),
    });
    if chosen != in_use(own.reservoir) {
        own.reservoir = chosen;
    }
}

/// The charts, or what they lack.
pub fn request(subject: &Subject, view: &ResultsView, line: Line) -> Result<Request, &'static str> {
    let scenario = subject.scenario();
    let ElementCharts { phase, reservoir, is_through_time, .. } = view.elements;
    let ratios = view.elements.ratios_in(scenario).map(|pair| Field::Ratio(pair, phase));
    let (kind, fields, has_probes) = match view.charts {
        Charts::Spider => (View::Spider, Vec::new(), true),
        Charts::Ratios => (View::Ratios, ratios.to_vec(), is_through_time),
        _ => (View::Composition, vec![Field::Tracer(view.elements.tracer_in(scenario, &view.choices))], false),
    };
    if kind != View::Composition && scenario.tracers.len() < 2 {
        return Err("This chart needs several elements.\nAdd them in the Elements tab.");
    }
    if has_probes && view.marks.probes.is_empty() {
        return Err("Click on a map to place a probe.");
    }
    let probes = if has_probes { view.marks.probes.clone() } else { Vec::new() };
    Ok(Request { fields, probes, line, phase, reservoir, ..Request::new(kind, subject) })
}

/// The numbers in them.
pub fn charted(subject: Subject, request: Request, time: f64) -> Charted {
    let Request { view, fields, probes, line, phase, reservoir, .. } = request;
    let table = match view {
        View::Ratios if probes.is_empty() => {
            return Charted::Sections(fields.iter().map(|&field| Section::new(&subject, field, line, time)).collect());
        }
        View::Ratios => return Charted::Histories(subject, fields, probes),
        View::Spider => ElementTable::Spider,
        _ => ElementTable::Composition,
    };
    Charted::Elements(subject, TableRequest { table, time, probes, phase, reservoir })
}
