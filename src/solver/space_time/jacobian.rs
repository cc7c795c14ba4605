//! One cell's part of the normal equations.

use faer::linalg::matmul::triangular::{BlockStructure, matmul};
use faer::reborrow::ReborrowMut;
use faer::{Accum, Mat, MatMut, MatRef, Par};

use super::kernel::{Kernel, Residuals, transformed};
use crate::element::time::{self, Instant};
use crate::lanes::{LANES, Lanes};

/// The Jacobian's rows for one step, in lanes: three residuals at three instants, the tie to the last slab,
/// and the balance of mass, which fills one lane.
const ROWS: usize = 11;
const TIE_ROW: usize = 9;

impl Kernel<'_> {
    /// Adds the lower triangle of JᵀJ to `matrix`, whose rows stand for `unknowns`: slots with their signs.
    #[inline(always)]
    pub fn add_normal_matrix(&self, coefficients: &[f64], unknowns: &[(usize, f64)], mut matrix: MatMut<f64>) {
        let expansion = self.expand(coefficients);
        let mut jacobian = Vec::<[Lanes; ROWS]>::with_capacity(unknowns.len());
        let mut active = Vec::with_capacity(unknowns.len());
        for (number, step) in time::steps(self.level).iter().enumerate() {
            let residuals = [
                self.residuals(&expansion, step, 0),
                self.residuals(&expansion, step, 1),
                self.residuals(&expansion, step, 2),
            ];
            let tie = if number == 0 { self.tie(&expansion).1 } else { Lanes::ZERO };
            jacobian.clear();
            active.clear();
            for (row, &(slot, sign)) in unknowns.iter().enumerate() {
                if self.push_column(&mut jacobian, &residuals, &step.gauss, tie, slot, sign).is_some() {
                    active.push(row);
                }
            }
            let jacobian = MatRef::from_column_major_slice(bytemuck::cast_slice(&jacobian), ROWS * LANES, active.len());
            let jacobian = jacobian.subrows(0, (ROWS - 1) * LANES + 1);
            if active.len() == unknowns.len() {
                add_gram_matrix(matrix.rb_mut(), jacobian);
                continue;
            }
            let mut part = Mat::zeros(active.len(), active.len());
            add_gram_matrix(part.as_mut(), jacobian);
            for (j, &column) in active.iter().enumerate() {
                for (&row, value) in active[j..].iter().zip(&part.col_as_slice(j)[j..]) {
                    matrix[(row, column)] += value;
                }
            }
        }
    }

    /// Appends the derivatives of one step's residuals by a slot, unless its time mode vanishes in that step.
    #[inline(always)]
    fn push_column(
        &self,
        jacobian: &mut Vec<[Lanes; ROWS]>,
        residuals: &[Residuals; 3],
        instants: &[Instant; 3],
        tie: Lanes,
        slot: usize,
        sign: f64,
    ) -> Option<()> {
        let [gradient_map, flux_map] = self.maps();
        let mut column = [Lanes::ZERO; ROWS];
        if let Some(slot) = slot.checked_sub(self.first_flux_slot()) {
            let shapes = &self.element.flux;
            let position = instants[0].flux.iter().position(|mode| mode.index == slot / shapes.len())?;
            let [x, y, div] = transformed(&(flux_map.0 * sign), flux_map.1 * sign, &shapes[slot % shapes.len()].table);
            for (g, r) in residuals.iter().enumerate() {
                let mode = instants[g].flux[position];
                let (u, by_q) = (div * (-mode.companion * self.duration), r.darcy_by_q * mode.value);
                column[3 * g] = r.mass_by_div * div * mode.value + r.mass_by_u * u;
                column[3 * g + 1] = by_q * x + r.darcy_by_u[0] * u;
                column[3 * g + 2] = by_q * y + r.darcy_by_u[1] * u;
            }
        } else {
            let shapes = &self.element.pressure;
            let position = instants[0].pressure.iter().position(|mode| mode.index == slot / shapes.len())?;
            let [x, y, value] = transformed(&(gradient_map.0 * sign), sign, &shapes[slot % shapes.len()].table);
            for (g, r) in residuals.iter().enumerate() {
                let mode = &instants[g].pressure[position];
                let by_gradient = r.darcy_by_gradient * mode.value;
                column[3 * g] = self.mass_by_pressure_mode(r, mode) * value;
                column[3 * g + 1] = by_gradient * x;
                column[3 * g + 2] = by_gradient * y;
            }
            // Only the first mode has a value at the slab's start.
            column[TIE_ROW] = tie * value * f64::from(slot < shapes.len());
        }
        column[ROWS - 1].0[0] = self.balance([column[0], column[3], column[6]], column[TIE_ROW]);
        jacobian.push(column);
        Some(())
    }
}

fn add_gram_matrix(matrix: MatMut<f64>, columns: MatRef<f64>) {
    let (lower, full) = (BlockStructure::TriangularLower, BlockStructure::Rectangular);
    matmul(matrix, lower, Accum::Add, columns.transpose(), full, columns, full, 1.0, Par::Seq);
}
