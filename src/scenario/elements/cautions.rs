//! Concentrations that can be solved with, but are most likely a mistake.

use super::columns::{Column, Host, Property};
use super::symbols;
use crate::input::number::short;
use crate::scenario::{Boundary, Scenario, Side};

/// A relative concentration under this was most likely typed in ppm.
const LEAST_RELATIVE: f64 = 1e-3;
/// So many tracers are named in one message.
const MOST_NAMED: usize = 5;

impl Scenario {
    pub(crate) fn tracer_cautions(&self) -> Vec<String> {
        let of_first = |caution: fn(&Self, usize) -> Option<String>| {
            let mut all = (0..self.tracers.len()).filter_map(|tracer| Some((tracer, caution(self, tracer)?)));
            let (_, first) = all.next()?;
            let others: Vec<&str> = all.map(|(tracer, _)| self.tracers[tracer].name.as_str()).collect();
            Some(match others.len() {
                0 => first,
                1..=MOST_NAMED => format!("{first} The same goes for {}.", others.join(", ")),
                count => format!("{first} The same goes for {count} other tracers."),
            })
        };
        let kinds =
            [Self::missing_unit_caution, Self::missing_value_caution, Self::gap_caution, Self::mass_fraction_caution];
        kinds.into_iter().filter_map(of_first).chain(self.closed_inflow_caution()).collect()
    }

    fn given_concentrations(&self, tracer: usize) -> impl Iterator<Item = (Column, f64)> {
        let columns = self.tracer_columns().into_iter().filter(|column| column.property == Property::Concentration);
        columns.filter_map(move |column| Some((column, column.own(self, tracer)?)))
    }

    /// The tracer's share of the mass of a region's fluid at the start, where that is greatest.
    fn share_of_fluid(&self, tracer: usize, region: usize) -> f64 {
        let porosity = self.porosity_range(region).0;
        let fluid = self.rock.fluid_density_kg_m3;
        let bulk = porosity * fluid + (1.0 - porosity) * self.rock_of(region).solid_density_kg_m3;
        let given = Host::Region(region).concentration().in_use(self, tracer).unwrap_or_default();
        let total = given * self.tracers[tracer].unit.mass_fraction().map_or(1.0, |unit| unit * bulk);
        total / (porosity + (1.0 - porosity) * self.partition_by_volume(tracer, region)) / fluid
    }

    fn missing_unit_caution(&self, tracer: usize) -> Option<String> {
        let own = &self.tracers[tracer];
        if own.has_unit() || !symbols::is_symbol(&own.name) {
            return None;
        }
        let is_too_rich = |column: Column| match column.host {
            Host::Region(region) => self.share_of_fluid(tracer, region) > 1.0,
            _ => column.host == Host::AnyRock && self.share_of_fluid(tracer, 0) > 1.0,
        };
        let is_doubtful = |&(column, value): &(Column, f64)| {
            (value > 0.0 && value < LEAST_RELATIVE) || (value > 1.0 && is_too_rich(column))
        };
        let (column, value) = self.given_concentrations(tracer).find(is_doubtful)?;
        let outcome = if value > 1.0 { ", and would outweigh the fluid that holds it" } else { "" };
        Some(format!(
            "{name} has no unit, so its {} in {} counts in C₀ = 1 kg/m³{outcome}. For a share of the mass, give {name} a \
             unit such as ppm (tracer.{}.unit).",
            short(value, 4),
            column.host.name(self),
            tracer + 1,
            name = own.name
        ))
    }

    fn missing_value_caution(&self, tracer: usize) -> Option<String> {
        let own = &self.tracers[tracer];
        if !own.has_unit() || own.concentration.is_some() {
            return None;
        }
        let is_given = |&region: &usize| Host::Region(region).concentration().own(self, tracer).is_some();
        // A dye in clean rock is no mistake.
        let is_dye = !self.regions().any(|region| is_given(&region)) && self.given_concentrations(tracer).count() > 0;
        let region = self.regions().find(|region| !is_dye && !is_given(region))?;
        let rock = self.region_name(region);
        Some(format!("{rock} is given no {}, so it starts with none. Give it a concentration, or 0.", own.name))
    }

    /// Of an element that was added after its rocks had been filled in.
    fn gap_caution(&self, tracer: usize) -> Option<String> {
        let own = &self.tracers[tracer];
        let is_gap = |column: &Column| {
            let given = || (0..self.tracers.len()).filter(|&other| column.own(self, other).is_some()).count();
            let inherits = column.property == Property::Partition || own.concentration.is_some();
            let is_of_region = matches!(column.host, Host::Region(_));
            is_of_region && inherits && column.own(self, tracer).is_none() && 2 * given() > self.tracers.len()
        };
        let column = self.tracer_columns().into_iter().filter(|_| own.has_unit()).find(is_gap)?;
        let what = if column.property == Property::Partition { "partition coefficient" } else { "concentration" };
        Some(format!(
            "{} has its own {what} for most tracers, but not for {}, which has that of any rock, {}. Give it one.",
            column.host.name(self),
            own.name,
            short(column.in_use(self, tracer)?, 4)
        ))
    }

    fn mass_fraction_caution(&self, tracer: usize) -> Option<String> {
        let own = &self.tracers[tracer];
        let unit = own.unit.mass_fraction()?;
        let in_rocks = self.regions().map(|region| (Host::Region(region), self.share_of_fluid(tracer, region)));
        let of_fluids = self.given_concentrations(tracer).filter(|(column, _)| !column.host.is_rock());
        let all = in_rocks.chain(of_fluids.map(|(column, value)| (column.host, value * unit)));
        let (richest, share) = all.max_by(|a, b| a.1.total_cmp(&b.1))?;
        let in_solid = |region: usize| {
            let per_volume = share * self.rock.fluid_density_kg_m3 * self.partition_by_volume(tracer, region);
            (region, per_volume / self.rock_of(region).solid_density_kg_m3)
        };
        let (region, solid_share) = self.regions().map(in_solid).max_by(|a, b| a.1.total_cmp(&b.1))?;
        let (place, share) = match share > 1.0 {
            true => (format!("the fluid in {}", richest.name(self)), share),
            false => {
                let place =
                    format!("the solid of {}, in the fluid from {}", self.region_name(region), richest.name(self));
                (place, solid_share)
            }
        };
        (share > 1.0).then(|| {
            format!(
                "{} would have a mass fraction of {} in {place}, and none can pass 1. Check its unit, its concentrations \
                 and its partition coefficients.",
                own.name,
                short(share, 3)
            )
        })
    }

    fn closed_inflow_caution(&self) -> Option<String> {
        let is_idle =
            |&side: &Side| self.boundary[side as usize] == Boundary::Closed && !self.inflow.0[side as usize].is_empty();
        let side = Side::ALL.into_iter().find(is_idle)?.key();
        Some(format!("The composition of the inflow at the {side} has no effect, since that side is closed."))
    }
}
