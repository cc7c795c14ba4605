//! One measure of a sweep's cases, against the value varied.

use super::measures::MEASURES;
use super::thumbnails::Thumbnails;
use crate::geometry::{Bounds, Point};
use crate::gui::names;
use crate::render::axes::Axis;
use crate::render::{Chart, Series};
use crate::scenario::units::Quantity;
use crate::study::sweep::Sweep;

/// One curve for each value of the second key.
pub fn chart(sweep: &Sweep, thumbnails: &Thumbnails, measure: usize) -> Chart {
    let ((title, quantity, measure), units) = (MEASURES[measure], sweep.base.units());
    let (key, varied) = (&sweep.axes[0].0, Quantity::of_key(&sweep.axes[0].0));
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
        let given = units.measures.read(sweep.values(case)[0], varied, varied.stored_unit());
        let point = given.ok().zip(value).map(|(x, y)| Point::new(x, y));
        series[case % count].points.extend(point);
    }
    series.iter_mut().for_each(|series| series.points.sort_by(|a, b| a.x.total_cmp(&b.x)));
    let given = Bounds::around(&series.iter().flat_map(|series| series.points.clone()).collect::<Vec<_>>());
    let mut x = Axis::titled(&names::of_converted_key(key), units.of(varied, given.max.x));
    x.log = given.min.x > 0.0 && given.max.x >= 50.0 * given.min.x;
    let y = Axis { unit: units.of(quantity, 0.0), ..Axis::default() };
    Chart { title: y.unit.label(title), x, y, series, ..Chart::default() }
}
