//! A scenario of an imported section.

use super::filling::Filling;
use super::geology::{Extent, Geology, Region};
use crate::error::{Error, Result};
use crate::geometry::{Bounds, Point};
use crate::input::number::{self, round};
use crate::io::pace;
use crate::scenario::{Body, Layer, Material, ROCK_TYPES, Rock, Scenario, Strata};

/// The side of a square as large as the section, in compaction lengths.
const COMPACTION_LENGTHS: f64 = 10.0;
/// The upright lines among which the one with the most horizons sets the duration.
const PACING_LINES: u32 = 9;

#[derive(Clone, Debug, PartialEq)]
pub enum Placement {
    /// In a scenario of its own.
    Alone(Extent),
    /// Over this part of a scenario, in place of its layers and bodies.
    Within(Box<Scenario>, Bounds),
}

impl Placement {
    pub fn host(&self) -> Option<&Scenario> {
        if let Self::Within(host, _) = self { Some(host) } else { None }
    }
}

impl Geology {
    pub fn placement_within(&self, host: Scenario) -> Placement {
        let area = self.area_in(Extent { size_km: host.domain.bounds().max, top_depth_km: host.view.top_depth_km });
        Placement::Within(Box::new(host), area)
    }

    /// Its parts, and the size of its scenario.
    pub fn summary(&self, scenario: &Scenario) -> String {
        let counted =
            |count: usize, one: &str, several: &str| format!("{count} {}", if count == 1 { one } else { several });
        let (layers, bodies) =
            (counted(self.layers.len(), "layer", "layers"), counted(self.bodies.len(), "body", "bodies"));
        let parts = if self.bodies.is_empty() { layers } else { format!("{layers} and {bodies}") };
        let height = number::length(scenario.domain.height_km);
        match scenario.domain.width_km {
            Some(width) => format!("{parts}, in a section {} wide and {height} high", number::length(width)),
            None => format!("{parts}, in a column {height} high"),
        }
    }

    /// What is most likely a mistake in its scenario.
    pub fn warnings(&self, fillings: &[Filling], scenario: &Scenario) -> Vec<String> {
        let is_used = |index: &usize| fillings.iter().any(|filling| filling.rock_type == Some(*index));
        let misfits =
            (0..ROCK_TYPES.len()).filter(is_used).filter_map(|index| ROCK_TYPES[index].misfit(&scenario.rock));
        scenario.cautions().into_iter().chain(misfits).collect()
    }

    /// The part of a domain that it covers: all, unless its picks say where it lies.
    fn area_in(&self, Extent { size_km, top_depth_km }: Extent) -> Bounds {
        let Some(own) = self.measured else { return Bounds::from_size(size_km) };
        let below_top = own.top_depth_km.zip(top_depth_km).map_or(0.0, |(own, of_domain)| own - of_domain);
        let top = size_km.y - below_top;
        Bounds { min: Point::new(0.0, top - own.size_km.y), max: Point::new(own.size_km.x, top) }
    }

    /// With one filling for each rock. Returns what was chosen for the user too.
    pub fn scenario(&self, fillings: &[Filling], placement: &Placement) -> Result<(Scenario, String)> {
        let unusable =
            |cause: &dyn std::fmt::Display| Error::input(format!("{} gives no usable scenario: {cause}", self.name));
        let is_porous = |filling: &Filling| filling.porosity > 0.0 && filling.porosity < 1.0;
        if let Some((name, _)) = self.rocks.iter().zip(fillings).find(|(_, filling)| !is_porous(filling)) {
            return Err(Error::input(format!("`{name}` needs a porosity above 0 and below 1, such as 0.25")));
        }
        let (mut scenario, area) = match placement {
            Placement::Alone(extent) => {
                (self.own_scenario(*extent, fillings).map_err(|error| unusable(&error))?, self.area_in(*extent))
            }
            Placement::Within(host, area) => ((**host).clone(), *area),
        };
        if area.size().y <= 0.0 || area.size().x < 0.0 {
            return Err(unusable(&"its edges are out of order"));
        }
        self.fill(&mut scenario, fillings, area);
        let check = |scenario: &Scenario| scenario.problems().first().map_or(Ok(()), |problem| Err(unusable(problem)));
        check(&scenario)?;
        if let Placement::Within(..) = placement {
            let account = account_of_place(&scenario, area);
            return Ok((scenario, account));
        }
        let has_plain_rock = fillings.iter().any(|filling| filling.rock_type.is_none());
        let account = give_pace(&mut scenario, has_plain_rock);
        scenario.description = format!("From {}. {account}", self.name);
        check(&scenario).map(|()| (scenario, account))
    }

    /// With the fluid of the first kind of rock, and no layers or duration yet.
    fn own_scenario(&self, Extent { size_km, top_depth_km }: Extent, fillings: &[Filling]) -> Result<Scenario> {
        let mut scenario = match size_km.x == 0.0 && self.aspect == 0.0 {
            true => Scenario::column(size_km.y, 1.0, 0.1)?,
            false => Scenario::section(size_km.x, size_km.y, 1.0, 0.1)?,
        };
        let plain = fillings.iter().find(|filling| filling.rock_type.is_none());
        scenario.rock = Rock { reference_porosity: plain.map_or(0.1, |filling| filling.porosity), ..pace::SEDIMENT };
        if let Some(rock_type) = fillings.iter().find_map(|filling| filling.rock_type) {
            scenario.rock.fluid_density_kg_m3 = ROCK_TYPES[rock_type].fluid.density_kg_m3;
            scenario.rock.fluid_viscosity_pa_s = ROCK_TYPES[rock_type].fluid.viscosity_pa_s;
        }
        let length = if scenario.domain.is_column() { size_km.y } else { size_km.product().sqrt() };
        pace::give_compaction_length(&mut scenario.rock, length / COMPACTION_LENGTHS);
        scenario.title = format!("Section of {}", self.name);
        scenario.view.top_depth_km = top_depth_km;
        Ok(scenario)
    }

    fn fill(&self, scenario: &mut Scenario, fillings: &[Filling], area: Bounds) {
        for rock_type in fillings.iter().filter_map(|filling| filling.rock_type).map(|index| &ROCK_TYPES[index]) {
            if scenario.lithologies.iter().all(|known| known.name != rock_type.name) {
                scenario.lithologies.push(rock_type.lithology(scenario));
            }
        }
        let material = |region: &Region| {
            let Filling { rock_type, porosity } = fillings[region.rock];
            let lithology = rock_type.map_or("", |index| ROCK_TYPES[index].name).to_owned();
            Material { name: self.rocks[region.rock].clone(), lithology, ..Material::new(porosity) }
        };
        // A micrometre is finer than any pick.
        let placed = |point: &Point| {
            (area.min + point.component_mul(&area.size())).map(|km| round((km * 1e9).round() / 1e9, 14) + 0.0)
        };
        let base = |region: &Region| match &region.points[..] {
            [first, rest @ ..] if rest.iter().all(|point| point.y == first.y) => vec![Point::new(0.0, placed(first).y)],
            points => points.iter().map(placed).collect(),
        };
        let layer = |region: &Region| Layer { material: material(region), ..Layer::new(0.0, base(region)) };
        let body = |region: &Region| Body {
            material: material(region),
            outline_km: region.points.iter().map(placed).collect(),
        };
        scenario.layers = self.layers.iter().map(layer).collect();
        scenario.bodies = self.bodies.iter().map(body).collect();
    }
}

/// What becomes of a scenario, and of a section that is put over an `area` of it.
fn account_of_place(host: &Scenario, area: Bounds) -> String {
    let domain = host.domain.bounds();
    let slack = 1e-6 * domain.size().max();
    let is_cut = |axis: usize| area.min[axis] < -slack || area.max[axis] > domain.max[axis] + slack;
    let mut account = "It takes the place of all the scenario's layers and bodies.".to_owned();
    if area.min.x > slack || area.max.x < domain.max.x - slack {
        account += " Beyond its sides, its horizons go on level.";
    }
    if is_cut(1) || is_cut(0) && !host.domain.is_column() {
        account += " It reaches beyond the domain, and is cut off there.";
    }
    account
}

/// Gives a duration in which fluid moves through the section, and returns a sentence on what is not measured.
fn give_pace(scenario: &mut Scenario, has_plain_rock: bool) -> String {
    let (strata, width) = (Strata::of(scenario), scenario.domain.bounds().max.x);
    let lines =
        (0..PACING_LINES).map(|line| strata.along(1, width * (f64::from(line) + 0.5) / f64::from(PACING_LINES)));
    let mut stretches = lines.max_by_key(Vec::len).unwrap_or_default();
    stretches.reverse();
    let beds: Vec<(usize, f64)> = stretches.iter().map(|stretch| (stretch.region, stretch.length())).collect();
    pace::give_duration(scenario, &beds);
    let plain = if has_plain_rock {
        "Rock of no kind is a mudstone with a viscosity that suits the section's size. "
    } else {
        ""
    };
    let time = number::time(scenario.duration_myr());
    format!("{plain}The duration ({time}) is chosen so that fluid has time to move.")
}
