//! From a scenario to a tidy TOML file.

use super::{Anomaly, Boundary, Choice, FORMAT, Layer, Material, Rock, Scenario, Shape, Side, SolverChoices};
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
        let rock = self.rock.entries().map(|(key, value)| (key, exact(value)));
        let weakening = self.weakening.map(|w| vec![("ratio", exact(w.ratio)), ("width_mpa", exact(w.width_mpa))]);
        let initial = (self.initial_pressure_mpa != 0.0).then(|| ("pressure_mpa", exact(self.initial_pressure_mpa)));

        let mut sections = vec![
            ("", top),
            ("[domain]", domain),
            ("[rock]", if self.rock == Rock::PAPER { Vec::new() } else { rock.to_vec() }),
            ("[weakening]", weakening.unwrap_or_default()),
            ("[boundary]", boundary(self.boundary)),
            ("[initial]", initial.into_iter().collect()),
        ];
        sections.extend(self.layers.iter().flat_map(layer));
        sections.extend(
            self.bodies
                .iter()
                .map(|body| ("[[body]]", material(&body.material, vec![("outline_km", points(&body.outline_km))]))),
        );
        sections.extend(self.anomalies.iter().map(|a| ("[[anomaly]]", anomaly(a, self.domain.is_column()))));
        sections.extend(self.tracers.iter().map(|tracer| {
            ("[[tracer]]", vec![("name", quoted(&tracer.name)), ("partition", exact(tracer.partition))])
        }));
        sections.push(("[solver]", solver(self.solver)));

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
        Boundary::Inflow(flux) => format!("{{ inflow_m_per_yr = {} }}", exact(flux)),
    };
    changed.map(|side| (side.key(), text(conditions[side as usize]))).collect()
}

fn material(material: &Material, geometry: Entries) -> Entries {
    let mut entries: Entries = text_entry("name", &material.name).into_iter().chain(geometry).collect();
    entries.push(("porosity", exact(material.porosity)));
    if !material.concentration.is_empty() {
        let table = material.concentration.iter().map(|(name, &value)| (name.clone(), value.into())).collect();
        entries.push(("concentration", toml::Value::Table(table).to_string()));
    }
    entries
}

fn layer(layer: &Layer) -> [(&'static str, Entries); 2] {
    let mut geometry = match layer.base_km[..] {
        [] => Vec::new(),
        [level] if level.x == 0.0 => vec![("base_km", exact(level.y))],
        _ => vec![("base_km", points(&layer.base_km))],
    };
    if layer.transition_km != 0.0 {
        geometry.push(("transition_km", exact(layer.transition_km)));
    }
    let table = layer.table.iter().flat_map(|t| [("x1_km", &t.x1_km), ("x2_km", &t.x2_km), ("porosity", &t.porosity)]);
    let table = table.filter(|(_, values)| !values.is_empty()).map(|(key, values)| (key, numbers(values)));
    [("[[layer]]", material(&layer.material, geometry)), ("[layer.table]", table.collect())]
}

fn anomaly(anomaly: &Anomaly, column: bool) -> Entries {
    let pair = |point: Point| numbers(&point.as_slice()[usize::from(column)..]);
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
        choices.max_cells.map(|cells| ("max_cells", exact(cells as f64))),
    ];
    entries.into_iter().flatten().collect()
}
