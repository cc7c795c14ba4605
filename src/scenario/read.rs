//! From a TOML document to a scenario.

use std::collections::BTreeMap;
use std::path::Path;

use toml::Value;

use super::section::{Read, Section, as_number};
use super::table_file::TableFile;
use super::units::{Scales, UnitContext};
use super::{
    Anomaly, Body, Boundary, Domain, FORMAT, Fault, FluidSource, Layer, Material, Noise, OWN_ENTRIES, OwnRock,
    OwnWeakening, PorosityTable, Problem, Rock, Roughness, Scenario, Shape, Side, SolverChoices, Tracer, ViewChoices,
};
use crate::geometry::Point;

const TOP_KEYS: &[&str] = &[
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
    "fault",
    "anomaly",
    "source",
    "tracer",
    "solver",
    "view",
];
const LAYER_KEYS: &[&str] = &[
    "name",
    "porosity",
    "base_km",
    "transition_km",
    "concentration",
    "table",
    "rock",
    "weakening",
    "noise",
    "roughness",
];
const BODY_KEYS: &[&str] = &["name", "porosity", "outline_km", "concentration", "rock", "weakening", "noise"];
const SOURCE_KEYS: &[&str] = &["kind", "center_km", "radius_km", "rate_per_myr", "from_myr", "to_myr", "concentration"];

/// Reads the document without judging its values. `folder` is where the files it names are looked for.
pub fn scenario(document: &toml::Table, folder: Option<&Path>) -> Read<Scenario> {
    if let Some(format) = document.get("format").filter(|format| as_number(format) != Some(FORMAT as f64)) {
        let message =
            format!("is {format}, and this version reads format {FORMAT}; a newer one needs a newer Porowave");
        return Err(Problem { key: "format".into(), message });
    }
    let mut top = Section::new(document, String::new(), TOP_KEYS, UnitContext::PLAIN)?;
    top.unit_context = unit_context(&mut top, folder)?;
    let domain = domain(&top)?;
    let tracers = tracers(&top)?;
    let layers = top.sections("layer", LAYER_KEYS)?;
    let bodies = top.sections("body", BODY_KEYS)?;
    let anomalies = top.sections("anomaly", &["shape", "center_km", "radius_km", "amplitude"])?;
    let sources = top.sections("source", SOURCE_KEYS)?;
    let body = |body: &Section| {
        let outline_km = body.require("outline_km", body.points("outline_km"), "[[3, 14], [7, 14], [5, 15]]")?;
        Ok(Body { material: material(body, &tracers, domain, None)?, outline_km })
    };
    let initial = top.section("initial", &["pressure_mpa"])?;
    Ok(Scenario {
        title: top.text("title")?.unwrap_or_default(),
        description: top.text("description")?.unwrap_or_default(),
        domain,
        rock: rock(&top)?,
        weakening: own_weakening(&top)?.map(|given| given.over(None)),
        boundary: boundary(&top)?,
        initial_pressure_mpa: initial.map_or(Ok(None), |s| s.number("pressure_mpa"))?.unwrap_or(0.0),
        layers: layers.iter().map(|section| layer(section, &tracers, domain, folder)).collect::<Read<_>>()?,
        bodies: bodies.iter().map(body).collect::<Read<_>>()?,
        anomalies: anomalies.iter().map(|section| anomaly(section, domain)).collect::<Read<_>>()?,
        faults: faults(&top)?,
        sources: sources.iter().map(|section| source(section, &tracers, domain)).collect::<Read<_>>()?,
        solver: solver(&top)?,
        view: view(&top)?,
        tracers,
    })
}

/// What the units depend on: the fluid's viscosity, and then the first layer.
fn unit_context(top: &mut Section, folder: Option<&Path>) -> Read<UnitContext> {
    let given = top.section("rock", &rock_keys())?.map(|rock| rock.number("fluid_viscosity_pa_s")).transpose()?;
    if let Some(viscosity) = given.flatten().filter(|&viscosity| viscosity > 0.0) {
        top.unit_context.fluid_viscosity_pa_s = viscosity;
    }
    // Faults are reported later, when the scales that a value may need are known.
    let scales = || {
        let mut top = top.clone();
        top.unit_context.scales = Some(Scales { length_km: 1.0, time_myr: 1.0, pressure_mpa: 1.0 });
        let first = top.sections("layer", LAYER_KEYS).ok()?.into_iter().next()?;
        let tabulated = || porosity_table(&first, domain(&top).ok()?, folder).ok()??.porosity.first().copied();
        let porosity = first.number("porosity").ok()?.or_else(tabulated)?;
        Scales::of(own_rock(&first).ok()?.over(rock(&top).ok()?), porosity)
    };
    Ok(UnitContext { scales: scales(), ..top.unit_context })
}

fn domain(top: &Section) -> Read<Domain> {
    let Some(section) = top.section("domain", &["width_km", "height_km", "duration_myr", "symmetry"])? else {
        return Err(top.fault("domain", "is missing; add a [domain] section with height_km and duration_myr"));
    };
    Ok(Domain {
        width_km: section.number("width_km")?,
        height_km: section.required_number("height_km", "30")?,
        duration_myr: section.required_number("duration_myr", "1.5")?,
        symmetry: section.choice("symmetry")?,
    })
}

fn rock_keys() -> [&'static str; 12] {
    Rock::PAPER.entries().map(|(key, _)| key)
}

fn rock(top: &Section) -> Read<Rock> {
    let mut rock = Rock::PAPER;
    if let Some(section) = top.section("rock", &rock_keys())? {
        for (key, value) in rock.entries_mut() {
            *value = section.number(key)?.unwrap_or(*value);
        }
    }
    Ok(rock)
}

fn own_rock(region: &Section) -> Read<OwnRock> {
    let (keys, mut own) = (rock_keys(), OwnRock::default());
    let Some(section) = region.section("rock", &keys)? else { return Ok(own) };
    if let Some(key) = keys[OWN_ENTRIES..].iter().find(|key| section.get(key).is_some()) {
        return Err(section.fault(key, "is the same everywhere; give it under [rock]"));
    }
    for (key, value) in keys.into_iter().zip(&mut own.0) {
        *value = section.number(key)?;
    }
    Ok(own)
}

fn own_weakening(parent: &Section) -> Read<Option<OwnWeakening>> {
    let Some(section) = parent.section("weakening", &["ratio", "width_mpa"])? else { return Ok(None) };
    Ok(Some(OwnWeakening { ratio: section.number("ratio")?, width_mpa: section.number("width_mpa")? }))
}

fn boundary(top: &Section) -> Read<[Boundary; 4]> {
    let mut boundary = Boundary::DEFAULTS;
    let Some(section) = top.section("boundary", &Side::ALL.map(Side::key))? else { return Ok(boundary) };
    for (key, condition) in Side::ALL.map(Side::key).into_iter().zip(&mut boundary) {
        if let Some(Value::Table(table)) = section.get(key) {
            let flux = Section::new(table, section.path_of(key), &["inflow_m_per_yr"], section.unit_context)?;
            *condition = Boundary::Inflow(flux.required_number("inflow_m_per_yr", "1e-6")?);
            continue;
        }
        let word = section.word(key, &["closed", "drained", "open"]).map_err(|problem| Problem {
            message: format!("{} (a given flux is written {{ inflow_m_per_yr = 1e-6 }})", problem.message),
            ..problem
        })?;
        *condition = word.map_or(*condition, |index| [Boundary::Closed, Boundary::Drained, Boundary::Open][index]);
    }
    Ok(boundary)
}

fn material(section: &Section, tracers: &[Tracer], domain: Domain, tabulated: Option<f64>) -> Read<Material> {
    let porosity = section.number("porosity").map(|given| given.or(tabulated));
    let noise = |noise: Section| {
        Ok(Noise {
            amplitude: noise.required_number("amplitude", "0.05")?,
            correlation_km: lengths(&noise, "correlation_km", domain)?,
            seed: noise.count("seed")?.unwrap_or(1),
        })
    };
    Ok(Material {
        porosity: section.require("porosity", porosity, "0.001")?,
        name: section.text("name")?.unwrap_or_default(),
        concentration: concentration(section, tracers)?,
        rock: own_rock(section)?,
        weakening: own_weakening(section)?,
        noise: section.section("noise", &["amplitude", "correlation_km", "seed"])?.map(noise).transpose()?,
    })
}

fn concentration(section: &Section, tracers: &[Tracer]) -> Read<BTreeMap<String, f64>> {
    let names: Vec<&str> = tracers.iter().map(|tracer| tracer.name.as_str()).collect();
    let mut values = BTreeMap::new();
    if let Some(concentrations) = section.section("concentration", &names)? {
        for name in names {
            values.extend(concentrations.number(name)?.map(|value| (name.to_owned(), value)));
        }
    }
    Ok(values)
}

fn layer(section: &Section, tracers: &[Tracer], domain: Domain, folder: Option<&Path>) -> Read<Layer> {
    let base_km = match section.get("base_km") {
        Some(Value::Array(_)) => section.points("base_km")?.unwrap_or_default(),
        _ => section.number("base_km")?.map(|height| Point::new(0.0, height)).into_iter().collect(),
    };
    let table = porosity_table(section, domain, folder)?;
    let roughness = |rough: Section| {
        Ok(Roughness {
            amplitude_km: rough.required_number("amplitude_km", "0.1")?,
            correlation_km: rough.required_number("correlation_km", "1")?,
            seed: rough.count("seed")?.unwrap_or(1),
        })
    };
    Ok(Layer {
        material: material(section, tracers, domain, table.as_ref().and_then(|table| table.porosity.first().copied()))?,
        base_km,
        transition_km: section.number("transition_km")?.unwrap_or(0.0),
        table,
        roughness: section
            .section("roughness", &["amplitude_km", "correlation_km", "seed"])?
            .map(roughness)
            .transpose()?,
    })
}

fn table_file(section: &Section, path: &Path, domain: Domain) -> Read<PorosityTable> {
    let fault = |cause: String| section.fault("file", format!("cannot be used: {cause}"));
    let ends = |key: &str| match section.numbers(key)?.as_deref() {
        Some(&[first, last]) if first < last || key == "porosity" => Ok(Some([first, last])),
        Some(_) => {
            Err(section.fault(key, "takes two numbers beside a matrix or a picture: its ends, from low to high"))
        }
        None => Ok(None),
    };
    let matrix = match TableFile::read(path).map_err(|error| fault(error.to_string()))? {
        TableFile::Placed(table) => return Ok(table),
        TableFile::Porosities(matrix) => matrix,
        TableFile::Greys(greys) => greys.between(ends("porosity")?.ok_or_else(|| {
            section.fault("porosity", "is missing; give those of black and of white, as in `porosity = [0.05, 0.3]`")
        })?),
    };
    let mut area = domain.bounds();
    for (axis, key) in ["x1_km", "x2_km"].into_iter().enumerate() {
        [area.min[axis], area.max[axis]] = ends(key)?.unwrap_or([area.min[axis], area.max[axis]]);
    }
    matrix.table(area, domain).map_err(|cause| fault(format!("{} {cause}", path.display())))
}

fn porosity_table(layer: &Section, domain: Domain, folder: Option<&Path>) -> Read<Option<PorosityTable>> {
    let Some(section) = layer.section("table", &["file", "x1_km", "x2_km", "porosity"])? else { return Ok(None) };
    if let Some(file) = section.text("file")? {
        let folder =
            folder.ok_or_else(|| section.fault("file", "works only in a scenario that is read from a file"))?;
        return table_file(&section, &folder.join(file), domain).map(Some);
    }
    Ok(Some(PorosityTable {
        x1_km: section.numbers("x1_km")?.unwrap_or_default(),
        x2_km: section.require("x2_km", section.numbers("x2_km"), "[0, 10, 30]")?,
        porosity: section.require("porosity", section.numbers("porosity"), "[0.002, 0.001, 0.001]")?,
    }))
}

fn place(section: &Section, key: &str, domain: Domain) -> Read<Point> {
    let example = if domain.is_column() { "[5]" } else { "[5, 5]" };
    match (&section.require(key, section.numbers(key), example)?[..], domain.width_km) {
        (&[x1, x2], Some(_)) => Ok(Point::new(x1, x2)),
        (&[x2], None) => Ok(Point::new(0.0, x2)),
        (_, Some(_)) => Err(section.fault(key, "needs two entries in a section, [x1, x2]")),
        (_, None) => Err(section.fault(key, "needs one entry in a column, [x2]; for a section, give domain.width_km")),
    }
}

/// A length along each axis. One serves for both.
fn lengths(section: &Section, key: &str, domain: Domain) -> Read<Point> {
    match section.require(key, section.numbers(key), "1.5")?[..] {
        [length] => Ok(Point::repeat(length)),
        _ => place(section, key, domain),
    }
}

fn faults(top: &Section) -> Read<Vec<Fault>> {
    let fault = |section: &Section| {
        let &[x1, x2] = &section.require("through_km", section.numbers("through_km"), "[5, 10]")?[..] else {
            return Err(section.fault("through_km", "needs two entries, [x1, x2]"));
        };
        Ok(Fault {
            through_km: Point::new(x1, x2),
            dip_degrees: section.number("dip_degrees")?.unwrap_or(90.0),
            throw_km: section.required_number("throw_km", "-1")?,
        })
    };
    top.sections("fault", &["through_km", "dip_degrees", "throw_km"])?.iter().map(fault).collect()
}

fn source(section: &Section, tracers: &[Tracer], domain: Domain) -> Read<FluidSource> {
    section.require("kind", section.text("kind"), "\"injection\"")?;
    Ok(FluidSource {
        kind: section.choice("kind")?,
        center_km: place(section, "center_km", domain)?,
        radius_km: lengths(section, "radius_km", domain)?,
        rate_per_myr: section.required_number("rate_per_myr", "0.002")?,
        from_myr: section.number("from_myr")?.unwrap_or(0.0),
        to_myr: section.number("to_myr")?.unwrap_or(f64::INFINITY),
        concentration: concentration(section, tracers)?,
    })
}

fn view(top: &Section) -> Read<ViewChoices> {
    let Some(section) = top.section("view", &["top_depth_km", "units"])? else { return Ok(ViewChoices::default()) };
    let is_scaled = section.word("units", &["physical", "compaction"])? == Some(1);
    Ok(ViewChoices { top_depth_km: section.number("top_depth_km")?, is_scaled })
}

fn anomaly(section: &Section, domain: Domain) -> Read<Anomaly> {
    let shape = match section.word("shape", &["gaussian", "solitary"])? {
        None | Some(0) => Shape::Gaussian { radius_km: lengths(section, "radius_km", domain)? },
        _ if section.get("radius_km").is_some() => {
            return Err(section.fault("radius_km", "follows from the amplitude of a solitary wave; remove it"));
        }
        _ => Shape::Solitary,
    };
    let center_km = place(section, "center_km", domain)?;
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
    let Some(section) = top.section("solver", &["local_time_steps", "iteration", "mirror", "max_cells"])? else {
        return Ok(SolverChoices::default());
    };
    Ok(SolverChoices {
        local_time_steps: section.choice("local_time_steps")?,
        iteration: section.choice("iteration")?,
        mirror: section.choice("mirror")?,
        max_cells: section.count("max_cells")?,
    })
}
