//! One cell's part of the normal equations.
//!
//! At a point, the residuals depend on an unknown only through three numbers: a pressure's gradient and value, or a
//! flux and its divergence. So JᵀJ is a 3 by 3 matrix at each point for each pair of time modes, taken between shapes.

use super::kernel::{Kernel, Residuals, Triple, transformed};
use crate::element::time::{self, Mode, WEIGHTS};
use crate::lanes::{Lanes, inner_products};
use crate::solver::space_time::algebra::dense::CellMatrix;

const MOST_SHAPES: usize = 15;

/// The derivatives of a step's weighted residuals by one field's time mode, each at both stages.
struct Derivatives {
    /// Of Darcy's residual along an axis, by the gradient or the flux along the same.
    by_vector: [[Lanes; 2]; 2],
    /// Of the mass residual and of Darcy's two, by the value or the divergence.
    by_scalar: [[Lanes; 2]; 3],
    /// Of the step's balance of mass, by each shape.
    balance: [f64; MOST_SHAPES],
    is_flux: bool,
    first_slot: usize,
}

#[inline(always)]
fn over_stages(a: &[Lanes; 2], b: &[Lanes; 2]) -> Lanes {
    a[0] * b[0] + a[1] * b[1]
}

impl Kernel<'_> {
    #[inline(always)]
    pub fn add_normal_matrix<const MODES: usize>(&self, coefficients: &[f64], matrix: &mut CellMatrix) {
        let (expansion, [gradient_map, flux_map]) = (self.expand::<MODES>(coefficients), self.maps());
        let mut tables = Vec::with_capacity(self.element.pressure.len() + self.element.flux.len());
        for shape in &self.element.pressure {
            tables.push(transformed(&gradient_map.0, 1.0, &shape.table));
        }
        for shape in &self.element.flux {
            tables.push(self.in_world(&flux_map, &shape.table));
        }
        let shapes: [&[Triple]; 2] = tables.split_at(self.element.pressure.len()).into();
        let mut all = Vec::with_capacity(2 * MODES);
        for step in 0..self.steps::<MODES>() {
            let (residuals, modes) = (self.residuals(&expansion, step), time::step::<MODES>(self.level, step));
            all.clear();
            for mode in modes {
                all.push(self.derivatives(&residuals, mode, false, shapes[0]));
                all.push(self.derivatives(&residuals, mode, true, shapes[1]));
            }
            for (index, columns) in all.iter().enumerate() {
                for rows in &all[index..] {
                    add_block([rows, columns], shapes, matrix);
                }
            }
            if self.site.outlet.is_some() {
                self.add_outlet(modes, shapes[0], matrix);
            }
        }
    }

    #[inline(always)]
    fn derivatives(&self, residuals: &Residuals, mode: &Mode, is_flux: bool, shapes: &[Triple]) -> Derivatives {
        let (mut mass, mut u) = ([Lanes::ZERO; 2], [Lanes::ZERO; 2]);
        for i in 0..2 {
            if is_flux {
                u[i] = Lanes::splat(-mode.integral[i] * self.step);
                mass[i] = residuals.mass[i].by_u * u[i] - mode.flux[i];
            } else {
                mass[i] = self.mass_by_pressure(&residuals.mass[i], mode, i);
            }
        }
        let (mut by_vector, mut by_scalar) = ([[Lanes::ZERO; 2]; 2], [[Lanes::ZERO; 2]; 3]);
        for i in 0..2 {
            let (u, root, darcy) = (u[i] + self.drift(mass, i), WEIGHTS[i].sqrt(), &residuals.darcy[i]);
            by_scalar[0][i] = mass[i] * self.weights.mass * root;
            for axis in 0..2 {
                let weight = self.weights.darcy[axis] * root;
                by_scalar[1 + axis][i] = darcy.by_u[axis] * u * weight;
                by_vector[axis][i] = if is_flux {
                    weight * mode.flux[i]
                } else {
                    weight * darcy.by_gradient[axis] * mode.pressure.value[i]
                };
            }
        }
        let mut balance = [0.0; MOST_SHAPES];
        let by_scalar_in_balance = self.weights.balance * (mass[0] * WEIGHTS[0] + mass[1] * WEIGHTS[1]);
        inner_products(shapes.iter(), &[Lanes::ZERO, Lanes::ZERO, by_scalar_in_balance], &mut balance);
        let first_slot = usize::from(is_flux) * self.first_flux_slot() + mode.index * shapes.len();
        Derivatives { by_vector, by_scalar, balance, is_flux, first_slot }
    }

    /// What the residuals along an open side add in one step.
    fn add_outlet(&self, modes: &[Mode], shapes: &[Triple], matrix: &mut CellMatrix) {
        let misses: Vec<_> = shapes.iter().filter_map(|shape| self.outlet(shape[1])).collect();
        let slots: Vec<_> = modes.iter().flat_map(|mode| (0..shapes.len()).map(move |shape| (mode, shape))).collect();
        for (index, &(mode, shape)) in slots.iter().enumerate() {
            for &(other_mode, other) in &slots[index..] {
                let in_time = |i: usize| WEIGHTS[i] * mode.pressure.value[i] * other_mode.pressure.value[i];
                let in_space: f64 = misses[shape].iter().zip(misses[other]).map(|(a, b)| a * b).sum();
                let [row, column] = [other_mode.index * shapes.len() + other, mode.index * shapes.len() + shape];
                matrix.add(row, column, [in_space * (in_time(0) + in_time(1))]);
            }
        }
    }
}

/// `shapes` are those of pressure and of flux.
#[inline(always)]
fn add_block([rows, columns]: [&Derivatives; 2], shapes: [&[Triple]; 2], matrix: &mut CellMatrix) {
    let (mut along, mut to_vector, mut to_scalar) = ([Lanes::ZERO; 2], [Lanes::ZERO; 2], [Lanes::ZERO; 2]);
    let mut scalar = over_stages(&rows.by_scalar[0], &columns.by_scalar[0]);
    for axis in 0..2 {
        along[axis] = over_stages(&rows.by_vector[axis], &columns.by_vector[axis]);
        to_vector[axis] = over_stages(&rows.by_vector[axis], &columns.by_scalar[1 + axis]);
        to_scalar[axis] = over_stages(&rows.by_scalar[1 + axis], &columns.by_vector[axis]);
        scalar += over_stages(&rows.by_scalar[1 + axis], &columns.by_scalar[1 + axis]);
    }
    let (row_shapes, mut values) = (shapes[usize::from(rows.is_flux)], [0.0; MOST_SHAPES]);
    for (column, &[x, y, z]) in shapes[usize::from(columns.is_flux)].iter().enumerate() {
        let weighted = [
            along[0] * x + to_vector[0] * z,
            along[1] * y + to_vector[1] * z,
            to_scalar[0] * x + to_scalar[1] * y + scalar * z,
        ];
        let first = if rows.first_slot == columns.first_slot { column } else { 0 };
        let values = &mut values[first..row_shapes.len()];
        inner_products(row_shapes[first..].iter(), &weighted, values);
        let balance = columns.balance[column];
        let entries = values.iter().zip(&rows.balance[first..]).map(|(value, own)| value + own * balance);
        matrix.add(rows.first_slot + first, columns.first_slot + column, entries);
    }
}
