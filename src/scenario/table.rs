//! Porosity given as a table.

use crate::geometry::Point;
use crate::input::table::Table;

/// Porosity at the nodes of a rectilinear grid, row by row from the bottom.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct PorosityTable {
    /// Empty if porosity depends on height alone.
    pub x1_km: Vec<f64>,
    pub x2_km: Vec<f64>,
    pub porosity: Vec<f64>,
}

impl PorosityTable {
    /// From the columns `x2_km`, `porosity` and, if it is there, `x1_km`, with the rows in any order.
    pub(super) fn from_columns(table: &Table) -> crate::error::Result<Self> {
        let (heights, values) = (table.numbers("x2_km")?, table.numbers("porosity")?);
        if values.is_empty() {
            return Err(crate::Error::input(format!("{} has a header and no values; add them", table.source)));
        }
        let across = if table.column("x1_km")?.is_some() { table.numbers("x1_km")? } else { Vec::new() };
        let nodes = |coordinates: &[f64]| {
            let mut nodes = coordinates.to_vec();
            nodes.sort_by(f64::total_cmp);
            nodes.dedup();
            nodes
        };
        let (x1_km, x2_km) = (nodes(&across), nodes(&heights));
        let columns = x1_km.len().max(1);
        if columns * x2_km.len() != values.len() {
            return Err(crate::Error::input(format!(
                "{} has {} rows for a grid of {columns} by {} places; give each place once",
                table.source,
                values.len(),
                x2_km.len()
            )));
        }
        let mut porosity = vec![f64::NAN; values.len()];
        for (row, value) in values.into_iter().enumerate() {
            let index = |nodes: &[f64], at: f64| nodes.partition_point(|&node| node < at);
            let column = across.get(row).map_or(0, |&x| index(&x1_km, x));
            let slot = &mut porosity[index(&x2_km, heights[row]) * columns + column];
            if !std::mem::replace(slot, value).is_nan() {
                return Err(table.fault(&table.rows[row], "this place is given twice; keep one".into()));
            }
        }
        Ok(Self { x1_km, x2_km, porosity })
    }

    pub fn place_count(&self) -> usize {
        self.x1_km.len().max(1) * self.x2_km.len()
    }

    pub fn is_filled(&self) -> bool {
        self.porosity.len() == self.place_count() && !self.porosity.is_empty()
    }

    /// The nodes along an axis at which the porosity somewhere leaves a straight course by more than this share.
    pub fn creases(&self, axis: usize, share: f64) -> Vec<f64> {
        let (nodes, columns) = ([&self.x1_km, &self.x2_km][axis], self.x1_km.len().max(1));
        let is_crease = |&i: &usize| {
            // Beyond its ends the table is level.
            let [before, after] = [i.saturating_sub(1), (i + 1).min(nodes.len() - 1)];
            let s = if before == i || after == i {
                0.5
            } else {
                (nodes[i] - nodes[before]) / (nodes[after] - nodes[before])
            };
            (0..self.porosity.len() / nodes.len()).any(|across| {
                let [a, b, c] = [before, i, after]
                    .map(|i| self.porosity[if axis == 0 { across * columns + i } else { i * columns + across }]);
                (a + s * (c - a) - b).abs() > share * b
            })
        };
        (0..nodes.len()).filter(is_crease).map(|i| nodes[i]).collect()
    }

    /// Bilinear between the nodes, and constant beyond them.
    pub fn at(&self, place: Point) -> f64 {
        let bracket = |nodes: &[f64], x: f64| match nodes.partition_point(|&node| node <= x) {
            0 => (0, 0, 0.0),
            i if i == nodes.len() => (i - 1, i - 1, 0.0),
            i => (i - 1, i, (x - nodes[i - 1]) / (nodes[i] - nodes[i - 1])),
        };
        let ((left, right, s), (below, above, t)) = (bracket(&self.x1_km, place.x), bracket(&self.x2_km, place.y));
        let row = |j: usize| {
            let row = &self.porosity[j * self.x1_km.len().max(1)..];
            row[left] + s * (row[right] - row[left])
        };
        row(below) + t * (row(above) - row(below))
    }
}
