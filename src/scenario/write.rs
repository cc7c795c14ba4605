//! From a scenario to a tidy TOML file.

use std::collections::BTreeMap;

use super::{
    Anomaly, Boundary, Choice, FORMAT, Fault, FluidSource, Layer, Material, Rock, Scenario, Shape, Side, SolverChoices,
    ViewChoices,
};
use crate::geometry::Point;
use crate::input::number::exact;

/// Lists longer than this many characters go on several lines.
const LINE_WIDTH: usize = 90;

type Entries = Vec<(&'static str, String)>;

impl Scenario {
    /// The text of a scenario file that reads back as exactly this scenario. Defaults are left out.
    pub fn to_toml(&self) -> String {
        let mut top = vec![("format", FORMAT.to_string())];
        top.extend(text_entry("title", &self.title).into_iter().chain(text_entry("description", &self.description)));
        let mut domain: Entries = self.domain.width_km.map(|width| ("width_km", exact(width))).into_iter().collect();
        domain.extend([("height_km", exact(self.domain.height_km)), ("duration_myr", exact(self.domain.duration_myr))]);
        domain.extend(self.domain.is_axial().then(|| ("symmetry", quoted(self.domain.symmetry.word()))));
        let weakening = self.weakening.map(|w| vec![("ratio", exact(w.ratio)), ("width_mpa", exact(w.width_mpa))]);
        let initial = (self.initial_pressure_mpa != 0.0).then(|| ("pressure_mpa", exact(self.initial_pressure_mpa)));

        let is_column = self.domain.is_column();
        let mut sections = vec![
            ("", top),
            ("[domain]", domain),
            ("[rock]", rock(self.rock)),
            ("[weakening]", weakening.unwrap_or_default()),
            ("[boundary]", boundary(self.boundary)),
            ("[initial]", initial.into_iter().collect()),
        ];
        sections.extend(self.layers.iter().flat_map(|given| layer(given, is_column)));
        sections.extend(self.bodies.iter().map(|body| {
            ("[[body]]", material(&body.material, vec![("outline_km", points(&body.outline_km))], is_column))
        }));
        sections.extend(self.faults.iter().map(|given| ("[[fault]]", fault(given))));
        sections.extend(self.anomalies.iter().map(|given| ("[[anomaly]]", anomaly(given, is_column))));
        sections.extend(self.sources.iter().map(|given| ("[[source]]", source(given, is_column))));
        sections.extend(self.tracers.iter().map(|tracer| {
            ("[[tracer]]", vec![("name", quoted(&tracer.name)), ("partition", exact(tracer.partition))])
        }));
        sections.extend([("[solver]", solver(self.solver)), ("[view]", view(self.view))]);

        let mut text = String::new();
        for (heading, entries) in sections.into_iter().filter(|(_, entries)| !entries.is_empty()) {
            if !heading.is_empty() {
                text += &format!("\n{heading}\n");
            }
            text.extend(entries.into_iter().map(|(key, value)| format!("{key} = {value}\n")));
        }
        text
    }
}

fn quoted(text: &str) -> String {
    toml::Value::from(text).to_string()
}

fn text_entry(key: &'static str, text: &str) -> Option<(&'static str, String)> {
    (!text.is_empty()).then(|| (key, quoted(text)))
}

fn list(items: impl Iterator<Item = String>) -> String {
    let mut lines: Vec<String> = Vec::new();
    for item in items {
        match lines.last_mut() {
            Some(line) if line.len() + item.len() < LINE_WIDTH => *line += &format!(", {item}"),
            _ => lines.push(item),
        }
    }
    if lines.len() <= 1 { format!("[{}]", lines.concat()) } else { format!("[\n    {},\n]", lines.join(",\n    ")) }
}

fn numbers(values: &[f64]) -> String {
    list(values.iter().map(|&value| exact(value)))
}

fn points(points: &[Point]) -> String {
    list(points.iter().map(|point| numbers(point.as_slice())))
}

fn boundary(conditions: [Boundary; 4]) -> Entries {
    let changed = Side::ALL.into_iter().filter(|&side| conditions[side as usize] != Boundary::DEFAULTS[side as usize]);
    let text = |condition| match condition {
        Boundary::Closed => quoted("closed"),
        Boundary::Drained => quoted("drained"),
        Boundary::Open => quoted("open"),
        Boundary::Inflow(flux) => format!("{{ inflow_m_per_yr = {} }}", exact(flux)),
    };
    changed.map(|side| (side.key(), text(conditions[side as usize]))).collect()
}

/// One value in a column, and two in a section.
fn pair(point: Point, is_column: bool) -> String {
    numbers(&point.as_slice()[usize::from(is_column)..])
}

fn inline<'a>(entries: impl IntoIterator<Item = (&'a str, String)>) -> String {
    let entries: Vec<String> = entries.into_iter().map(|(key, value)| format!(" {key} = {value}")).collect();
    format!("{{{} }}", entries.join(","))
}

fn exactly((key, value): (&'static str, f64)) -> (&'static str, String) {
    (key, exact(value))
}

/// Rock that is not the paper's is written in full, but for the values that few need.
fn rock(rock: Rock) -> Entries {
    let is_rare = |key: &str| ["anisotropy", "viscosity_efold_km", "fluid_viscosity_pa_s"].contains(&key);
    let is_written = |entry: &(&str, f64)| !(is_rare(entry.0) && Rock::PAPER.entries().contains(entry));
    rock.entries().into_iter().filter(|entry| rock != Rock::PAPER && is_written(entry)).map(exactly).collect()
}

fn concentration(values: &BTreeMap<String, f64>) -> Option<(&'static str, String)> {
    let table = values.iter().map(|(name, &value)| (name.clone(), value.into())).collect();
    (!values.is_empty()).then(|| ("concentration", toml::Value::Table(table).to_string()))
}

fn material(material: &Material, geometry: Entries, is_column: bool) -> Entries {
    let mut entries: Entries = text_entry("name", &material.name).into_iter().chain(geometry).collect();
    entries.push(("porosity", exact(material.porosity)));
    entries.extend(material.noise.map(|noise| {
        let lengths = ("correlation_km", pair(noise.correlation_km, is_column));
        ("noise", inline([exactly(("amplitude", noise.amplitude)), lengths, ("seed", noise.seed.to_string())]))
    }));
    entries.extend(material.rock.entries().next().map(|_| ("rock", inline(material.rock.entries().map(exactly)))));
    entries.extend(material.weakening.map(|own| ("weakening", inline(own.entries().map(exactly)))));
    entries.extend(concentration(&material.concentration));
    entries
}

fn layer(layer: &Layer, is_column: bool) -> [(&'static str, Entries); 2] {
    let mut geometry = match layer.base_km[..] {
        [] => Vec::new(),
        [level] if level.x == 0.0 => vec![("base_km", exact(level.y))],
        _ => vec![("base_km", points(&layer.base_km))],
    };
    if layer.transition_km != 0.0 {
        geometry.push(("transition_km", exact(layer.transition_km)));
    }
    geometry.extend(layer.roughness.map(|rough| {
        let sizes = [("amplitude_km", rough.amplitude_km), ("correlation_km", rough.correlation_km)].map(exactly);
        ("roughness", inline(sizes.into_iter().chain([("seed", rough.seed.to_string())])))
    }));
    let table = layer.table.iter().flat_map(|t| [("x1_km", &t.x1_km), ("x2_km", &t.x2_km), ("porosity", &t.porosity)]);
    let table = table.filter(|(_, values)| !values.is_empty()).map(|(key, values)| (key, numbers(values)));
    [("[[layer]]", material(&layer.material, geometry, is_column)), ("[layer.table]", table.collect())]
}

fn fault(fault: &Fault) -> Entries {
    let through = ("through_km", pair(fault.through_km, false));
    vec![through, exactly(("dip_degrees", fault.dip_degrees)), exactly(("throw_km", fault.throw_km))]
}

fn source(source: &FluidSource, is_column: bool) -> Entries {
    let mut entries = vec![
        ("kind", quoted(source.kind.word())),
        ("center_km", pair(source.center_km, is_column)),
        ("radius_km", pair(source.radius_km, is_column)),
        ("rate_per_myr", exact(source.rate_per_myr)),
    ];
    entries.extend((source.from_myr != 0.0).then(|| ("from_myr", exact(source.from_myr))));
    entries.extend((source.to_myr != f64::INFINITY).then(|| ("to_myr", exact(source.to_myr))));
    entries.extend(concentration(&source.concentration));
    entries
}

fn view(view: ViewChoices) -> Entries {
    let top = view.top_depth_km.map(|top| ("top_depth_km", exact(top)));
    top.into_iter().chain(view.is_scaled.then(|| ("units", quoted("compaction")))).collect()
}

fn anomaly(anomaly: &Anomaly, is_column: bool) -> Entries {
    let pair = |point: Point| pair(point, is_column);
    let shape = match anomaly.shape {
        Shape::Gaussian { radius_km } => ("radius_km", pair(radius_km)),
        Shape::Solitary => ("shape", quoted("solitary")),
    };
    vec![("center_km", pair(anomaly.center_km)), shape, ("amplitude", exact(anomaly.amplitude))]
}

fn solver(choices: SolverChoices) -> Entries {
    let defaults = SolverChoices::default();
    let entries = [
        (choices.local_time_steps != defaults.local_time_steps)
            .then(|| ("local_time_steps", quoted(choices.local_time_steps.word()))),
        (choices.iteration != defaults.iteration).then(|| ("iteration", quoted(choices.iteration.word()))),
        (choices.mirror != defaults.mirror).then(|| ("mirror", quoted(choices.mirror.word()))),
        choices.max_cells.map(|cells| ("max_cells", exact(cells as f64))),
    ];
    entries.into_iter().flatten().collect()
}
