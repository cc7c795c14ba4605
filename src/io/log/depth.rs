//! Which of several columns with the name of a depth has the values of one.

use super::curve::Quantity;
use super::sheet::Sheet;

/// A column that spans less than this share of another's depths is an offset, as within a core.
const LEAST_SPAN: f64 = 0.2;
/// One with fewer distinct values than this share of another's belongs to a core or a section, or has gaps.
const LEAST_VARIETY: f64 = 0.7;
/// The share of its steps that go one way, in a column that is in order.
const ORDERLY: f64 = 0.8;

struct Shape {
    column: usize,
    span_m: f64,
    distinct: f64,
    is_in_order: bool,
}

fn shape(sheet: &Sheet, column: usize) -> Shape {
    let numbers = sheet.numbers(column).unwrap_or_default();
    let mut values: Vec<f64> = numbers.into_iter().flatten().filter(|&value| !sheet.is_null(value)).collect();
    let steps = |sense: f64| values.windows(2).filter(|pair| sense * (pair[1] - pair[0]) > 0.0).count() as f64;
    let (down, up) = (steps(1.0), steps(-1.0));
    values.sort_by(f64::total_cmp);
    // Stray values at either end do not count.
    let span = values.get(values.len() / 20).map_or(0.0, |low| values[values.len() - 1 - values.len() / 20] - low);
    values.dedup();
    let span_m = span * sheet.curves[column].metres().unwrap_or(1.0);
    Shape {
        column,
        span_m,
        distinct: values.len() as f64,
        is_in_order: down.max(up) >= ORDERLY * (down + up) && span > 0.0,
    }
}

/// Columns in the order of their names, except that depths whose values speak against them come last.
pub fn ordered(sheet: &Sheet, quantity: Quantity, columns: Vec<usize>) -> Vec<usize> {
    if quantity != Quantity::Depth || columns.len() < 2 || (sheet.is_las && columns[0] == 0) {
        return columns;
    }
    let mut shapes: Vec<Shape> = columns.iter().map(|&column| shape(sheet, column)).collect();
    let has_order = shapes.iter().any(|shape| shape.is_in_order);
    let is_credible = |shape: &Shape| shape.is_in_order || !has_order;
    let longest = shapes.iter().filter(|shape| is_credible(shape)).map(|shape| shape.span_m).fold(0.0, f64::max);
    let is_offset = |shape: &Shape| shape.span_m < LEAST_SPAN * longest;
    let richest = shapes
        .iter()
        .filter(|shape| is_credible(shape) && !is_offset(shape))
        .map(|shape| shape.distinct)
        .fold(0.0, f64::max);
    shapes.sort_by_key(|shape| (is_offset(shape), shape.distinct < LEAST_VARIETY * richest));
    shapes.into_iter().map(|shape| shape.column).collect()
}
