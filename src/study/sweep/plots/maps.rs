//! The maps of single cases and of a whole sample.

use std::sync::Arc;

use crate::geometry::Point;
use crate::render::colour::{Colouring, Extent, Palette, Scale};
use crate::render::diagram::{Diagram, Mark};
use crate::render::scene::{Image, Stroke};
use crate::scenario::Scenario;
use crate::scenario::units::Unit;
use crate::study::sweep::Sweep;
use crate::study::sweep::maps::{self, MapSummary, map_aspect};

/// More contacts would hide the map.
const MOST_CONTACTS: usize = 400;

fn frame(title: String, scenario: &Scenario) -> Diagram {
    let plane = maps::plane(scenario.domain, 0.0);
    let aspect = Some(map_aspect(scenario.domain));
    Diagram { aspect, ..Diagram::new(title, plane.axes(scenario), plane.bounds(scenario.domain)) }
}

/// A case's map between its axes.
pub fn thumbnail(sweep: &Sweep, case: usize, image: Arc<Image>, scale: Option<Scale>) -> Diagram {
    let plot = frame(sweep.label(case), sweep.scenario(case).as_ref().unwrap_or(&sweep.base));
    Diagram { marks: vec![Mark::Picture(image)], scale, ..plot }
}

/// The mean, the spread and the chance of exceeding the level, under the contacts of the scenario as given.
pub fn summary(sweep: &Sweep, summary: &MapSummary) -> [Diagram; 3] {
    let base = &*sweep.base;
    let field = sweep.focus.field;
    let unit = field.unit(base);
    let level = summary.level.map_or("a value".into(), |level| unit.text(level, 4));
    let titles = [
        match summary.cases {
            0 => format!("{}, mean", field.title(base)),
            cases => format!("{}, mean of {cases}", field.title(base)),
        },
        unit.label("Standard deviation"),
        format!("Chance (%) of over {level}"),
    ];
    let mut plots = titles.map(|title| frame(title, base));
    if summary.cases == 0 {
        plots.iter_mut().for_each(|plot| plot.emptiness = Some("No complete case has a map of this field yet.".into()));
        return plots;
    }
    let rasters = summary.rasters();
    let linear = Colouring { range: None, log: Some(false) };
    let from_zero = |extent: Extent, unit| Scale { unit, ..Scale::new(Palette::Plasma, extent, None, linear) };
    let spread = Extent { low: 0.0, ..rasters[1].broad_extent() };
    let scales = [
        field.scale_over(rasters[0].broad_extent(), base),
        from_zero(if spread.high > 0.0 { spread } else { Extent::of(0.0).union(Extent::of(unit.size)) }, unit),
        from_zero(Extent::of(0.0).union(Extent::of(1.0)), Unit::new("%", 0.01)),
    ];
    let mut contacts = if base.domain.is_column() { Vec::new() } else { base.lines() };
    if base.domain.is_axial() {
        contacts.extend(contacts.clone().into_iter().map(|ends| ends.map(|end| Point::new(-end.x, end.y))));
    }
    let stroke = Stroke::solid([128, 128, 132, 130], 0.7);
    let contacts = contacts.iter().filter(|_| contacts.len() <= MOST_CONTACTS);
    for ((plot, raster), scale) in plots.iter_mut().zip(&rasters).zip(scales) {
        plot.scale = Some(scale);
        plot.marks.push(Mark::Picture(Arc::new(raster.painted(&scale))));
        plot.marks.extend(contacts.clone().map(|ends| Mark::Line(ends.to_vec(), stroke)));
    }
    plots
}
