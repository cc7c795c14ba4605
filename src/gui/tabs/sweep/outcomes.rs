//! One measure of a sweep's cases, against the value varied.

use super::thumbnails::Thumbnails;
use crate::geometry::Point;
use crate::gui::names;
use crate::input::number;
use crate::render::axes::Axis;
use crate::render::{Chart, Series};
use crate::study::measure::Measures;
use crate::study::sweep::Sweep;

type Measure = fn(&Measures) -> Option<f64>;

pub const MEASURES: [(&str, Measure); 4] = [
    ("Front height (km)", |measures| measures.front_km),
    ("Peak porosity", |measures| measures.peak_porosity),
    ("Channel width (km)", |measures| measures.channel_width_km),
    ("Peak enrichment C/C₀", |measures| measures.peak_enrichment),
];

/// One curve for each value of the second key.
pub fn chart(sweep: &Sweep, thumbnails: &Thumbnails, measure: usize) -> Chart {
    let (title, measure) = MEASURES[measure];
    let curves = sweep.axes.get(1).map_or(&[][..], |(_, values)| values);
    let mut series: Vec<Series> = (0..curves.len().max(1))
        .map(|index| Series {
            marked: true,
            ..Series::new(curves.get(index).map_or("", String::as_str), index, Vec::new())
        })
        .collect();
    let count = series.len();
    for (case, done) in thumbnails.done.iter().enumerate() {
        let value = done.as_ref().ok().and_then(|done| measure(&done.measures));
        let point = number::parse(sweep.values(case)[0]).zip(value).map(|(x, y)| Point::new(x, y));
        series[case % count].points.extend(point);
    }
    series.iter_mut().for_each(|series| series.points.sort_by(|a, b| a.x.total_cmp(&b.x)));
    Chart { title: title.into(), x: Axis::linear(names::of_key(&sweep.axes[0].0)), series, ..Chart::default() }
}

/// All measures of one case, a line each.
pub fn listing(measures: &Measures) -> String {
    let line = |(title, measure): (&str, Measure)| Some(format!("{title}: {}", number::short(measure(measures)?, 4)));
    MEASURES.into_iter().filter_map(line).collect::<Vec<_>>().join("\n")
}
