//! The figures, numbered as in the paper.

use super::{Experiments, HORIZON_KM, TOP_KM};
use crate::measure::Field;
use crate::measure::Line;
use crate::render::colour::{Colouring, Extent, Scale};
use crate::render::picture::Map;
use crate::render::plane::{Lattice, Plane};
use crate::render::profile::Section;
use crate::render::solid::{Pose, Solid};
use crate::render::{Chart, Figure, Panel, Source, Subject, raster};
use crate::study::converge::{Convergence, Cost, Ladder};

const FLOW: &[Field] = &[Field::Porosity, Field::Pressure];
const TRACER: &[Field] = &[Field::Tracer(0)];
const POROSITY: &[Field] = &[Field::Porosity];
const SHOWN: [f64; 2] = [0.0, TOP_KM];

pub struct Plate {
    pub number: &'static str,
    pub caption: &'static str,
    pub figure: Figure,
}

impl Plate {
    pub fn file(&self, extension: &str) -> String {
        format!("figure-{:0>2}.{extension}", self.number.to_lowercase())
    }
}

/// Solutions side by side, each with its name.
type Cases<'a> = &'a [(&'a str, &'a Subject)];

pub fn all(experiments: &Experiments) -> Vec<Plate> {
    let Experiments { wave, channel, smooth, column_uniform, column_drop } = experiments;
    let end = channel.drop.time_myr();
    let starts = &[("uniform", &wave.uniform), ("drop", &wave.drop), ("rise", &wave.rise)];
    let uniform = &[("no weakening", &wave.uniform), ("weakening", &channel.uniform)];
    let waves = &[("drop", &wave.drop), ("rise", &wave.rise)];
    let channels = &[("drop", &channel.drop), ("rise", &channel.rise)];
    let smoothed = &[("jump", &channel.drop), ("smoothed", smooth)];
    // The spike at the horizon is too thin to be judged from the whole section, so a close view follows it.
    let with_detail = |fields: &[Field]| {
        let close = sections(smoothed, &fields[..1], [HORIZON_KM - 0.6, HORIZON_KM + 0.6], end);
        [sections(smoothed, fields, SHOWN, end), close].concat()
    };
    let errors = |cost: Cost, method: fn(&Convergence) -> &Ladder| {
        let ladders = [("Uniform", method(column_uniform)), ("Drop", method(column_drop))];
        vec![(0..2).map(|field| Panel::chart(cost.chart(field, &ladders))).collect()]
    };
    let grid =
        Solid { subject: channel.uniform.clone(), field: Field::RefinementLevel, pose: Pose::default(), time: end };
    let channel_and_grid = maps(&uniform[1..], POROSITY, end).concat().into_iter().chain([Panel::Solid(grid)]);
    let plates = [
        ("1", "A channel after 1.5 Myr, and its space-time grid", vec![channel_and_grid.collect()]),
        ("2", "The three initial porosities", maps(starts, POROSITY, 0.0)),
        ("3", "Uniform rock after 1.5 Myr", maps(uniform, FLOW, end)),
        ("4", "Jumps without weakening, after 1.5 Myr", maps(waves, FLOW, end)),
        ("5", "Section of Figure 4 at x₁ = 5 km, with the start in grey", sections(waves, FLOW, SHOWN, end)),
        ("6", "Jumps with weakening, after 1.5 Myr", maps(channels, FLOW, end)),
        ("7", "The tracer in uniform rock, after 1.5 Myr", maps(uniform, TRACER, end)),
        ("8", "The tracer at jumps without weakening, after 1.5 Myr", maps(waves, TRACER, end)),
        ("9", "The tracer at jumps with weakening, after 1.5 Myr", maps(channels, TRACER, end)),
        ("10", "Section of Figure 9 at x₁ = 5 km, with the start in grey", sections(channels, TRACER, SHOWN, end)),
        ("C1", "Errors of finite differences in a column", errors(Cost::Cells, |study| &study.finite_difference)),
        ("C2", "Errors of the space-time method in a column", errors(Cost::Unknowns, |study| &study.space_time)),
        ("D1", "A jump and its smooth approximation at x₁ = 5 km", sections(smoothed, POROSITY, SHOWN, 0.0)),
        ("D2", "A jump and its smooth approximation, after 1.5 Myr", maps(smoothed, FLOW, end)),
        ("D3", "Section of Figure D2 at x₁ = 5 km, and the horizon up close", with_detail(FLOW)),
        ("D4", "The tracer at a jump and at its smooth approximation", maps(smoothed, TRACER, end)),
        ("D5", "Section of Figure D4 at x₁ = 5 km, and the horizon up close", with_detail(TRACER)),
    ];
    let plate = |(number, caption, rows)| Plate { number, caption, figure: Figure::from_rows(caption, rows) };
    plates.into_iter().map(plate).collect()
}

/// A row for each field, on one colour scale that suits this instant.
fn maps(cases: Cases, fields: &[Field], time: f64) -> Vec<Vec<Panel>> {
    let row = |&field: &Field| {
        let map = |&(name, subject): &(&str, &Subject)| {
            let mut map = Map::new(Source::One(subject.clone()), Plane::Map { time }, field);
            // The pressure's full title would crowd out the case's name.
            let title = if field == Field::Pressure { field.short_title(subject.scenario()) } else { map.title };
            (map.world.max.y, map.title) = (TOP_KM, format!("{title}, {name}"));
            map
        };
        let extent = |map: &Map| {
            let lattice = Lattice { plane: map.plane, world: map.world, size: [61, 120] };
            raster::rasters(map.source.subject(), &[field], &lattice, false)[0].broad_extent()
        };
        let (maps, (palette, centre)) = (cases.iter().map(map).collect::<Vec<_>>(), field.palette());
        let extent = maps.iter().map(extent).fold(Extent::EMPTY, Extent::union);
        let linear = Colouring { range: None, log: Some(false) };
        let colouring = Colouring { range: Some(Scale::new(palette, extent, centre, linear).range()), ..linear };
        maps.into_iter().map(|map| Panel::map(Map { colouring, ..map }, Default::default(), None)).collect()
    };
    fields.iter().map(row).collect()
}

/// A row for each field, along the centre line and on one axis.
fn sections(cases: Cases, fields: &[Field], stretch: [f64; 2], time: f64) -> Vec<Vec<Panel>> {
    let row = |&field: &Field| {
        let chart = |&(name, subject): &(&str, &Subject)| {
            let line = Line::central(subject.scenario().domain);
            let chart = Section { stretch, ..Section::new(subject, field, line, time) }.chart();
            Chart { title: format!("{}, {name}", chart.title), ..chart }
        };
        let charts: Vec<Chart> = cases.iter().map(chart).collect();
        let points = charts.iter().flat_map(|chart| &chart.series).flat_map(|series| &series.points);
        let extent = points.map(|point| Extent::of(point.y)).fold(Extent::EMPTY, Extent::union);
        charts
            .into_iter()
            .map(|chart| Panel::chart(Chart { y_range: Some([extent.low, extent.high]), ..chart }))
            .collect()
    };
    fields.iter().map(row).collect()
}
