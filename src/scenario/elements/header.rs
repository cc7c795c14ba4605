//! What the titles of a table of elements say.

use super::columns::{Column, Host, Property};
use crate::input::table::plain_name;
use crate::scenario::{Choice, ConcentrationUnit, PartitionBasis, Scenario};

/// What a title says beside a name. Each part may be missing.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Kind {
    pub property: Option<Property>,
    pub unit: Option<ConcentrationUnit>,
    pub basis: Option<PartitionBasis>,
}

impl Kind {
    /// Of words such as `D`, `(ppm)` or `partition by volume`, unless there are others among them.
    pub fn of(text: &str) -> Option<Self> {
        let text =
            text.to_lowercase().replace(['µ', 'μ'], "u").replace('₀', "0").replace('%', " % ").replace("k_d", "kd");
        let mut kind = Self::default();
        for word in text.split(|c: char| !c.is_alphanumeric() && !"%/".contains(c)).filter(|word| !word.is_empty()) {
            match word {
                "d" | "kd" | "partition" | "coefficient" | "coefficients" => kind.property = Some(Property::Partition),
                "c" | "conc" | "concentration" | "concentrations" | "composition" => {
                    kind.property = Some(Property::Concentration);
                }
                "ppm" | "ppmw" | "ug/g" | "mg/kg" | "g/t" => kind.unit = Some(ConcentrationUnit::Ppm),
                "ppb" | "ppbw" | "ng/g" | "ug/kg" => kind.unit = Some(ConcentrationUnit::Ppb),
                "%" | "percent" => kind.unit = Some(ConcentrationUnit::WeightPercent),
                "c/c0" | "relative" => kind.unit = Some(ConcentrationUnit::Relative),
                "volume" => kind.basis = Some(PartitionBasis::Volume),
                "mass" => kind.basis = Some(PartitionBasis::Mass),
                "by" | "in" | "of" | "wt" | "bulk" => {}
                _ => return None,
            }
        }
        Some(kind)
    }

    /// With what it lacks from another.
    pub fn or(self, other: Self) -> Self {
        let implied = self.unit.map(|_| Property::Concentration);
        Self {
            property: self.property.or(implied).or(other.property).or(other.unit.map(|_| Property::Concentration)),
            unit: self.unit.or(other.unit),
            basis: self.basis.or(other.basis),
        }
    }
}

/// Every way to read a title as a name among words of a kind, the longest name first.
pub fn readings(title: &str) -> impl Iterator<Item = (&str, Kind)> {
    let is_break = |&(_, letter): &(usize, char)| letter.is_whitespace() || "_([（:,-".contains(letter);
    let breaks: Vec<usize> = title.char_indices().filter(is_break).map(|(at, _)| at).take(12).collect();
    let mut spans = Vec::new();
    for start in [0].into_iter().chain(breaks.iter().copied()) {
        let ends = breaks.iter().copied().chain([title.len()]).filter(|&end| end > start);
        spans.extend(ends.map(|end| start..end));
    }
    spans.sort_by_key(|span| std::cmp::Reverse(span.len()));
    spans.push(0..0);
    spans.into_iter().filter_map(move |span| {
        let kind = Kind::of(&format!("{} {}", &title[..span.start], &title[span.end..]))?;
        Some((title[span].trim_matches(|c: char| c.is_whitespace() || "_-:,".contains(c)), kind))
    })
}

/// The columns that a title such as `Dunite (ppm)` means: several, if layers share the name, and `None` if
/// nothing has it. `overall` is what the
/// table says of all its columns. The error follows the title in a sentence.
pub fn columns(title: &str, overall: Kind, scenario: &Scenario) -> Result<Option<(Vec<Column>, Kind)>, String> {
    let all = scenario.tracer_columns();
    let mut hosts: Vec<Host> = all.iter().map(|column| column.host).collect();
    hosts.dedup();
    let named = |name: &str| {
        let name = plain_name(name);
        let is_meant = |&host: &Host| match host {
            _ if plain_name(&host.name(scenario)) == name && !name.is_empty() => true,
            Host::AnyRock => name.is_empty(),
            Host::Region(region) => plain_name(&scenario.region_key(region)) == name,
            Host::Well(index) => ["source", "well"].iter().any(|word| name == format!("{word}{}", index + 1)),
            Host::Inflow(side) => name == format!("{}inflow", side.key()),
        };
        hosts.iter().copied().filter(is_meant).collect::<Vec<_>>()
    };
    let mut readings = readings(title).map(|(name, kind)| (named(name), kind.or(overall)));
    let Some((meant, kind)) = readings.find(|(meant, _)| !meant.is_empty()) else { return Ok(None) };
    let of_fluid = (!meant[0].is_rock()).then_some(Property::Concentration);
    let unclear = || format!("may be a partition coefficient or a concentration; write `{title} D` or `{title} (ppm)`");
    let property = kind.property.or(of_fluid).ok_or_else(unclear)?;
    if of_fluid.is_some_and(|only| only != property) {
        return Err("is a fluid, which has no partition coefficient; remove it".into());
    }
    Ok(Some((meant.into_iter().map(|host| Column { host, property }).collect(), kind)))
}

/// What is wrong with a title that has no [`columns`].
pub fn unknown(title: &str, scenario: &Scenario) -> String {
    let names: Vec<String> =
        scenario.regions().take(4).map(|region| format!("`{}`", scenario.region_name(region))).collect();
    format!("`{title}` names no layer, body, well or inflow, as {} or `inflow bottom` would", names.join(", "))
}

impl Column {
    /// One that [`columns`] reads back.
    pub fn title(self, scenario: &Scenario) -> String {
        let property = if self.property == Property::Partition { "partition" } else { "concentration" };
        let title = format!("{} {property}", self.host.name(scenario).replace(char::is_control, " "));
        let is_read_back =
            || columns(&title, Kind::default(), scenario).ok().flatten().is_some_and(|(read, _)| read == [self]);
        match self.host {
            Host::Region(region) if !is_read_back() || !title.starts_with(char::is_alphanumeric) => {
                format!("{} {property}", scenario.region_key(region))
            }
            _ => title,
        }
    }
}

/// The titles of the columns that say how each row's numbers are meant.
pub const UNIT: &str = "Unit";
pub const BASIS: &str = "Partition by";

pub fn is_of_kinds(title: &str) -> bool {
    [UNIT, "Units", BASIS].iter().any(|own| plain_name(own) == plain_name(title))
}

/// Their cells.
pub fn kinds_of(scenario: &Scenario, tracer: usize) -> [&'static str; 2] {
    let tracer = &scenario.tracers[tracer];
    [tracer.unit.word(), tracer.partition_by.word()]
}
