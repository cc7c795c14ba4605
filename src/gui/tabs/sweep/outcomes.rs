//! One measure of a sweep's cases, against the value varied.

use super::measures;
use super::thumbnails::Thumbnails;
use crate::geometry::{Bounds, Point};
use crate::gui::names;
use crate::measure::{OreNumber, Scalar};
use crate::render::axes::Axis;
use crate::render::{Chart, ChartLine};
use crate::scenario::units::Unit;
use crate::study::sweep::Sweep;

/// A case's value of the first key.
fn first_value(sweep: &Sweep, case: usize) -> Option<f64> {
    let quantity = sweep.base.quantity_of(&sweep.axes[0].0);
    sweep.base.unit_context().read(sweep.values(case)[0], quantity, quantity.stored_unit()).ok()
}

pub fn has_infinite_case(sweep: &Sweep) -> bool {
    (0..sweep.case_count()).filter_map(|case| first_value(sweep, case)).any(f64::is_infinite)
}

/// One curve for each value of the other keys.
pub fn chart(sweep: &Sweep, thumbnails: &Thumbnails, (measure, tracer): (usize, usize)) -> Chart {
    let (title, scalar) = measures::offered(&sweep.base, tracer).swap_remove(measure);
    let units = sweep.base.units();
    let key = &sweep.axes[0].0;
    let varied = sweep.base.quantity_of(key);
    let count = sweep.case_count() / sweep.axes[0].1.len();
    let curve =
        |index| ChartLine { marked: true, ..ChartLine::new(sweep.values(index)[1..].join(", "), index, Vec::new()) };
    let mut series: Vec<ChartLine> = (0..count).map(curve).collect();
    for (case, done) in thumbnails.done.iter().enumerate() {
        let value = done.as_ref().ok().and_then(|done| scalar.value(&done.measures));
        let given = first_value(sweep, case).filter(|given| given.is_finite());
        let point = given.zip(value).map(|(x, y)| Point::new(x, y));
        series[case % count].points.extend(point);
    }
    series.iter_mut().for_each(|series| series.points.sort_by(|a, b| a.x.total_cmp(&b.x)));
    let given = Bounds::around(&series.iter().flat_map(|series| series.points.clone()).collect::<Vec<_>>());
    let mut x = Axis::titled(&names::of_value(key, &sweep.base), units.of(varied, given.max.x));
    x.log = given.min.x > 0.0 && given.max.x >= 50.0 * given.min.x;
    let unit = match scalar {
        Scalar::Ore(_, OreNumber::Place(_)) => units.length,
        _ if scalar.is_of_tracer() || matches!(scalar, Scalar::Crossed(_)) => Unit::new(scalar.unit(&sweep.base), 1.0),
        _ => units.of(scalar.quantity(), 0.0),
    };
    Chart { title: unit.label(&title), x, y: Axis { unit, ..Axis::default() }, series, ..Chart::default() }
}
