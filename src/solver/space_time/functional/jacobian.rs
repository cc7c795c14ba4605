//! One cell's part of the normal equations.

use faer::linalg::matmul::triangular::{BlockStructure, matmul};
use faer::reborrow::ReborrowMut;
use faer::{Accum, Mat, MatMut, MatRef, Par};

use super::kernel::{Kernel, Residuals, transformed};
use super::site::OUTLET_POINTS;
use crate::element::time::{self, Mode, WEIGHTS};
use crate::lanes::{LANES, Lanes};

/// The Jacobian's rows for one step, in lanes: three residuals at two stages, and then the balance of mass in one lane,
/// and an open side's residuals in the next.
const ROWS: usize = 7;

impl Kernel<'_> {
    /// Adds the lower triangle of JᵀJ to `matrix`, whose rows stand for `unknowns`: slots with their signs.
    #[inline(always)]
    pub fn add_normal_matrix(&self, coefficients: &[f64], unknowns: &[(usize, f64)], mut matrix: MatMut<f64>) {
        let expansion = self.expand(coefficients);
        let mut jacobian = Vec::<[Lanes; ROWS]>::with_capacity(unknowns.len());
        let mut active = Vec::with_capacity(unknowns.len());
        for (step, modes) in time::steps(self.level).iter().enumerate() {
            let residuals = self.residuals(&expansion, step);
            jacobian.clear();
            active.clear();
            for (row, &(slot, sign)) in unknowns.iter().enumerate() {
                if let Some(column) = self.column(&residuals, modes, slot, sign) {
                    jacobian.push(column);
                    active.push(row);
                }
            }
            let jacobian = MatRef::from_column_major_slice(bytemuck::cast_slice(&jacobian), ROWS * LANES, active.len());
            let outlet_rows = if self.site.outlet.is_some() { 2 * OUTLET_POINTS } else { 0 };
            let jacobian = jacobian.subrows(0, (ROWS - 1) * LANES + 1 + outlet_rows);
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

    /// The derivatives of one step's weighted residuals by a slot, unless its time mode plays no part in that step.
    #[inline(always)]
    fn column(&self, residuals: &Residuals, modes: &[Mode], slot: usize, sign: f64) -> Option<[Lanes; ROWS]> {
        let [gradient_map, flux_map] = self.maps();
        let (mut mass, mut u, mut darcy) = ([Lanes::ZERO; 2], [Lanes::ZERO; 2], [[Lanes::ZERO; 2]; 2]);
        let mut column = [Lanes::ZERO; ROWS];
        if let Some(slot) = slot.checked_sub(self.first_flux_slot()) {
            let shapes = &self.element.flux;
            let mode = modes.iter().find(|mode| mode.index == slot / shapes.len())?;
            let [x, y, div] = transformed(&(flux_map.0 * sign), flux_map.1 * sign, &shapes[slot % shapes.len()].table);
            let div = div + x * self.site.curvature;
            for i in 0..2 {
                u[i] = div * (-mode.integral[i] * self.step);
                mass[i] = residuals.mass[i].by_u * u[i] - div * mode.flux[i];
                darcy[i] = [x * mode.flux[i], y * mode.flux[i]];
            }
        } else {
            let shapes = &self.element.pressure;
            let mode = modes.iter().find(|mode| mode.index == slot / shapes.len())?;
            let [x, y, value] = transformed(&(gradient_map.0 * sign), sign, &shapes[slot % shapes.len()].table);
            for i in 0..2 {
                let [by_x, by_y] = residuals.darcy[i].by_gradient;
                mass[i] = self.mass_by_pressure(&residuals.mass[i], mode, i) * value;
                darcy[i] = [by_x * mode.pressure.value[i] * x, by_y * mode.pressure.value[i] * y];
                if let Some(changes) = self.outlet(y * (mode.pressure.value[i] * WEIGHTS[i].sqrt())) {
                    column[ROWS - 1].0[1 + i * OUTLET_POINTS..][..OUTLET_POINTS].copy_from_slice(&changes);
                }
            }
        }
        for i in 0..2 {
            let (u, root) = (u[i] + self.drift(mass, i), WEIGHTS[i].sqrt());
            column[3 * i] = mass[i] * self.weights.mass * root;
            for axis in 0..2 {
                let change = darcy[i][axis] + residuals.darcy[i].by_u[axis] * u;
                column[3 * i + 1 + axis] = change * self.weights.darcy[axis] * root;
            }
        }
        column[ROWS - 1].0[0] = self.balance(mass);
        Some(column)
    }
}

fn add_gram_matrix(matrix: MatMut<f64>, columns: MatRef<f64>) {
    let (lower, full) = (BlockStructure::TriangularLower, BlockStructure::Rectangular);
    matmul(matrix, lower, Accum::Add, columns.transpose(), full, columns, full, 1.0, Par::Seq);
}
