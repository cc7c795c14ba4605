//! From a TOML document to a scenario.

use std::path::Path;

use toml::Value;

use super::section::{Read, Section, as_number};
use super::{
    Anomaly, Body, Boundary, Domain, FORMAT, Layer, Material, PorosityTable, Problem, Rock, Scenario, Shape, Side,
    SolverChoices, Tracer, Weakening,
};
use crate::geometry::Point;

const TOP_KEYS: [&str; 13] = [
    "format",
    "title",
    "description",
    "domain",
    "rock",
    "weakening",
    "boundary",
    "initial",
    "layer",
    "body",
    "anomaly",
    "tracer",
    "solver",
];
const LAYER_KEYS: [&str; 6] = ["name", "porosity", "base_km", "transition_km", "concentration", "table"];

/// Reads the document without judging its values. `folder` is where the files it names are looked for.
pub fn scenario(document: &toml::Table, folder: Option<&Path>) -> Read<Scenario> {
    if let Some(format) = document.get("format").filter(|format| as_number(format) != Some(FORMAT as f64)) {
        let message =
            format!("is {format}, and this version reads format {FORMAT}; a newer one needs a newer Porowave");
        return Err(Problem { key: "format".into(), message });
    }
    let top = Section::new(document, String::new(), &TOP_KEYS)?;
    let domain = domain(&top)?;
    let tracers = tracers(&top)?;
    let layers = top.sections("layer", &LAYER_KEYS)?;
    let bodies = top.sections("body", &["name", "porosity", "outline_km", "concentration"])?;
    let anomalies = top.sections("anomaly", &["shape", "center_km", "radius_km", "amplitude"])?;
    let body = |body: &Section| {
        let outline_km = body.require("outline_km", body.points("outline_km"), "[[3, 14], [7, 14], [5, 15]]")?;
        Ok(Body { material: material(body, &tracers, None)?, outline_km })
    };
    let initial = top.section("initial", &["pressure_mpa"])?;
    Ok(Scenario {
        title: top.text("title")?.unwrap_or_default(),
        description: top.text("description")?.unwrap_or_default(),
        domain,
        rock: rock(&top)?,
        weakening: weakening(&top)?,
        boundary: boundary(&top)?,
        initial_pressure_mpa: initial.map_or(Ok(None), |s| s.number("pressure_mpa"))?.unwrap_or(0.0),
        layers: layers.iter().map(|section| layer(section, &tracers, folder)).collect::<Read<_>>()?,
        bodies: bodies.iter().map(body).collect::<Read<_>>()?,
        anomalies: anomalies.iter().map(|section| anomaly(section, domain)).collect::<Read<_>>()?,
        solver: solver(&top)?,
        tracers,
    })
}

fn domain(top: &Section) -> Read<Domain> {
    let Some(section) = top.section("domain", &["width_km", "height_km", "duration_myr"])? else {
        return Err(top.fault("domain", "is missing; add a [domain] section with height_km and duration_myr"));
    };
    Ok(Domain {
        width_km: section.number("width_km")?,
        height_km: section.required_number("height_km", "30")?,
        duration_myr: section.required_number("duration_myr", "1.5")?,
    })
}

fn rock(top: &Section) -> Read<Rock> {
    let mut rock = Rock::PAPER;
    if let Some(section) = top.section("rock", &rock.entries().map(|(key, _)| key))? {
        for (key, value) in rock.entries_mut() {
            *value = section.number(key)?.unwrap_or(*value);
        }
    }
    Ok(rock)
}

fn weakening(top: &Section) -> Read<Option<Weakening>> {
    let Some(section) = top.section("weakening", &["ratio", "width_mpa"])? else { return Ok(None) };
    Ok(Some(Weakening {
        ratio: section.number("ratio")?.unwrap_or(Weakening::PAPER.ratio),
        width_mpa: section.number("width_mpa")?.unwrap_or(Weakening::PAPER.width_mpa),
    }))
}

fn boundary(top: &Section) -> Read<[Boundary; 4]> {
    let mut boundary = Boundary::DEFAULTS;
    let Some(section) = top.section("boundary", &Side::ALL.map(Side::key))? else { return Ok(boundary) };
    for (key, condition) in Side::ALL.map(Side::key).into_iter().zip(&mut boundary) {
        if let Some(Value::Table(table)) = section.get(key) {
            let flux = Section::new(table, section.path_of(key), &["inflow_m_per_yr"])?;
            *condition = Boundary::Inflow(flux.required_number("inflow_m_per_yr", "1e-6")?);
            continue;
        }
        let word = section.word(key, &["closed", "drained"]).map_err(|problem| Problem {
            message: format!("{} (a given flux is written {{ inflow_m_per_yr = 1e-6 }})", problem.message),
            ..problem
        })?;
        *condition = word.map_or(*condition, |index| [Boundary::Closed, Boundary::Drained][index]);
    }
    Ok(boundary)
}

fn material(section: &Section, tracers: &[Tracer], tabulated: Option<f64>) -> Read<Material> {
    let porosity = section.number("porosity").map(|given| given.or(tabulated));
    let mut material = Material::new(section.require("porosity", porosity, "0.001")?);
    material.name = section.text("name")?.unwrap_or_default();
    let names: Vec<&str> = tracers.iter().map(|tracer| tracer.name.as_str()).collect();
    if let Some(concentrations) = section.section("concentration", &names)? {
        for name in names {
            material.concentration.extend(concentrations.number(name)?.map(|value| (name.to_owned(), value)));
        }
    }
    Ok(material)
}

fn layer(section: &Section, tracers: &[Tracer], folder: Option<&Path>) -> Read<Layer> {
    let base_km = match section.get("base_km") {
        Some(Value::Array(_)) => section.points("base_km")?.unwrap_or_default(),
        _ => section.number("base_km")?.map(|height| Point::new(0.0, height)).into_iter().collect(),
    };
    let table = section.section("table", &["file", "x1_km", "x2_km", "porosity"])?;
    let table = table.map(|table| porosity_table(&table, folder)).transpose()?;
    Ok(Layer {
        material: material(section, tracers, table.as_ref().and_then(|table| table.porosity.first().copied()))?,
        base_km,
        transition_km: section.number("transition_km")?.unwrap_or(0.0),
        table,
    })
}

fn porosity_table(section: &Section, folder: Option<&Path>) -> Read<PorosityTable> {
    if let Some(file) = section.text("file")? {
        let folder =
            folder.ok_or_else(|| section.fault("file", "works only in a scenario that is read from a file"))?;
        let table = PorosityTable::from_file(&folder.join(file));
        return table.map_err(|error| section.fault("file", format!("cannot be used: {error}")));
    }
    Ok(PorosityTable {
        x1_km: section.numbers("x1_km")?.unwrap_or_default(),
        x2_km: section.require("x2_km", section.numbers("x2_km"), "[0, 10, 30]")?,
        porosity: section.require("porosity", section.numbers("porosity"), "[0.002, 0.001, 0.001]")?,
    })
}

fn anomaly(section: &Section, domain: Domain) -> Read<Anomaly> {
    let pair =
        |key: &str, example: &str| match (&section.require(key, section.numbers(key), example)?[..], domain.width_km) {
            (&[x1, x2], Some(_)) => Ok(Point::new(x1, x2)),
            (&[radius], _) if key == "radius_km" => Ok(Point::repeat(radius)),
            (&[x2], None) => Ok(Point::new(0.0, x2)),
            (_, Some(_)) => Err(section.fault(key, "needs two entries in a section, [x1, x2]")),
            (_, None) => {
                Err(section.fault(key, "needs one entry in a column, [x2]; for a section, give domain.width_km"))
            }
        };
    let shape = match section.word("shape", &["gaussian", "solitary"])? {
        None | Some(0) => Shape::Gaussian { radius_km: pair("radius_km", "1.5")? },
        _ if section.get("radius_km").is_some() => {
            return Err(section.fault("radius_km", "follows from the amplitude of a solitary wave; remove it"));
        }
        _ => Shape::Solitary,
    };
    let center_km = pair("center_km", if domain.is_column() { "[5]" } else { "[5, 5]" })?;
    Ok(Anomaly { center_km, amplitude: section.required_number("amplitude", "0.001")?, shape })
}

fn tracers(top: &Section) -> Read<Vec<Tracer>> {
    let mut tracers = Vec::new();
    for section in top.sections("tracer", &["name", "partition"])? {
        let name = section.text("name")?.unwrap_or_else(|| format!("tracer {}", tracers.len() + 1));
        tracers.push(Tracer { name, partition: section.number("partition")?.unwrap_or(Tracer::default().partition) });
    }
    Ok(if tracers.is_empty() { vec![Tracer::default()] } else { tracers })
}

fn solver(top: &Section) -> Read<SolverChoices> {
    let Some(section) = top.section("solver", &["local_time_steps", "iteration", "max_cells"])? else {
        return Ok(SolverChoices::default());
    };
    Ok(SolverChoices {
        local_time_steps: section.choice("local_time_steps")?,
        iteration: section.choice("iteration")?,
        max_cells: section.count("max_cells")?,
    })
}
