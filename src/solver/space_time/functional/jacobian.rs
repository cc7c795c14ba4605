//! One cell's part of the normal equations.
//!
//! At a point, the residuals depend on an unknown only through three numbers: a pressure's gradient and value, or a
//! flux and its divergence. So JᵀJ is a 3 by 3 matrix at each point for each pair of time modes, taken between shapes.
//! In the cell's own coordinates, the shapes are the same for all cells.

use pulp::Simd;

use super::kernel::{Kernel, Residuals, Triple, transformed};
use crate::element::time::{self, Mode};
use crate::element::{Basis, MOST_SHAPES};
use crate::lanes::{LANES, Lanes, inner_products};
use crate::solver::space_time::algebra::dense::CellMatrix;

/// The derivatives of a step's weighted residuals by one field's time mode.
struct Derivatives {
    /// At each stage: of the mass residual and of Darcy's two, by a shape's three numbers.
    pointwise: [[Triple; 3]; 2],
    /// Of the step's balance of mass, by each shape. The last shape is in the last place.
    balance: [f64; MOST_SHAPES],
}

/// Two time modes of one field, whose unknowns lie side by side.
struct Pair<'a> {
    modes: [Derivatives; 2],
    basis: &'a Basis,
    first_slot: usize,
}

impl Kernel<'_> {
    #[inline(always)]
    pub fn add_normal_matrix<const MODES: usize>(&self, coefficients: &[f64], matrix: &mut CellMatrix) {
        let expansion = self.expand::<MODES>(coefficients);
        for step in 0..self.steps::<MODES>() {
            let (residuals, modes) = (self.residuals(&expansion, step), time::step::<MODES>(self.level, step));
            if MODES == time::modes(0) {
                // Most cells come this way, where nothing is moved.
                let modes = &modes.as_chunks().0[0];
                add_products(&[self.pair(&residuals, modes, false), self.pair(&residuals, modes, true)], matrix);
            } else {
                let mut pairs = Vec::with_capacity(MODES);
                for index in 0..modes.len() {
                    pairs.push(self.pair(&residuals, &modes.as_chunks().0[index / 2], index % 2 == 1));
                }
                add_products(&pairs, matrix);
            }
            if self.site.outlet.is_some() {
                self.add_outlet(modes, matrix);
            }
        }
    }

    #[inline(always)]
    fn pair(&self, residuals: &Residuals, [even, odd]: &[Mode; 2], is_flux: bool) -> Pair<'_> {
        let basis = if is_flux { &self.element.flux } else { &self.element.pressure };
        Pair {
            modes: [self.derivatives(residuals, even, is_flux), self.derivatives(residuals, odd, is_flux)],
            basis,
            first_slot: usize::from(is_flux) * self.first_flux_slot() + even.index * basis.len(),
        }
    }

    #[inline(always)]
    fn derivatives(&self, residuals: &Residuals, mode: &Mode, is_flux: bool) -> Derivatives {
        let (mut mass, mut u) = ([Lanes::ZERO; 2], [Lanes::ZERO; 2]);
        for i in 0..2 {
            if is_flux {
                u[i] = Lanes::splat(-self.integral(mode, i));
                mass[i] = residuals.mass[i].by_u * u[i] - mode.flux[i];
            } else {
                mass[i] = self.mass_by_pressure(&residuals.mass[i], mode, i);
                if let Some(u_by_pressure) = self.u_by_pressure(mode, i) {
                    u[i] = u_by_pressure;
                    mass[i] += residuals.mass[i].by_u * u_by_pressure;
                }
            }
        }
        let (weights, mut pointwise) = (self.scheme.weights, [[[Lanes::ZERO; 3]; 3]; 2]);
        for i in 0..2 {
            let (u, root, darcy) = (u[i] + self.drift(mass, i), weights[i].sqrt(), &residuals.darcy[i]);
            pointwise[i][0] = self.by_shape([Lanes::ZERO, Lanes::ZERO, mass[i] * self.weights.mass * root], is_flux);
            for axis in 0..2 {
                let weight = self.weights.darcy[axis] * root;
                let mut in_world = [Lanes::ZERO, Lanes::ZERO, darcy.by_u[axis] * u * weight];
                in_world[axis] = if is_flux {
                    weight * mode.flux[i]
                } else {
                    weight * darcy.by_gradient[axis] * mode.pressure.value[i]
                };
                pointwise[i][1 + axis] = self.by_shape(in_world, is_flux);
            }
        }
        let (basis, mut balance) = ([&self.element.pressure, &self.element.flux][usize::from(is_flux)], [0.0; _]);
        let in_balance = self.weights.balance * (mass[0] * weights[0] + mass[1] * weights[1]);
        let by_shape = self.by_shape([Lanes::ZERO, Lanes::ZERO, in_balance], is_flux);
        inner_products(basis.iter().map(|shape| &shape.table), &by_shape, &mut balance[basis.first_place()..]);
        Derivatives { pointwise, balance }
    }

    /// A derivative by a shape's three numbers, from that by the three in the section's coordinates.
    #[inline(always)]
    fn by_shape(&self, mut in_world: Triple, is_flux: bool) -> Triple {
        if let Some(curvature) = self.site.curvature.as_deref().filter(|_| is_flux) {
            in_world[0] += in_world[2] * *curvature;
        }
        if !is_flux {
            in_world = self.site.upwinded_transposed(in_world);
        }
        let (matrix, scale) = self.maps()[usize::from(is_flux)];
        transformed(&matrix.transpose(), scale, &in_world)
    }

    /// What the residuals along an open side add in one step.
    fn add_outlet(&self, modes: &[Mode], matrix: &mut CellMatrix) {
        let slope = |table| transformed(&self.maps()[0].0, 1.0, table)[1];
        let misses: Vec<_> =
            self.element.pressure.iter().filter_map(|shape| self.outlet(slope(&shape.table))).collect();
        let pairs = modes.as_chunks::<2>().0.iter();
        let slots: Vec<_> = pairs.flat_map(|pair| (0..misses.len()).map(move |shape| (pair, shape))).collect();
        for (index, &(columns, shape)) in slots.iter().enumerate() {
            for &(rows, other) in &slots[index..] {
                let in_space: f64 = misses[shape].iter().zip(misses[other]).map(|(a, b)| a * b).sum();
                let entry = |row: &Mode, column: &Mode| {
                    let in_time = |i: usize| self.scheme.weights[i] * row.pressure.value[i] * column.pressure.value[i];
                    in_space * (in_time(0) + in_time(1))
                };
                let block = columns.map(|column| rows.map(|row| entry(&row, &column)));
                matrix.add(rows[0].index * misses.len() + other, columns[0].index * misses.len() + shape, [block]);
            }
        }
    }
}

/// Adds the lower half of JᵀJ.
#[inline(never)]
fn add_products(pairs: &[Pair], matrix: &mut CellMatrix) {
    for (index, columns) in pairs.iter().enumerate() {
        for rows in &pairs[index..] {
            pulp::Arch::new().dispatch(Product { rows, columns, matrix });
        }
    }
}

struct Product<'a, 'b> {
    rows: &'a Pair<'a>,
    columns: &'a Pair<'a>,
    matrix: &'a mut CellMatrix<'b>,
}

/// A value for each of the four ways to take a mode of the columns and one of the rows, the latter running first.
type Four<T> = [T; 4];

impl pulp::WithSimd for Product<'_, '_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let Self { rows, columns, matrix } = self;
        let mut couplings = [[[Lanes::ZERO; 3]; 3]; 4];
        for (way, coupling) in couplings.iter_mut().enumerate() {
            couple(simd, [&rows.modes[way % 2], &columns.modes[way / 2]], coupling);
        }
        let (mut weighted, mut entries) = ([[Lanes::ZERO; 3]; 4], [[0.0; MOST_SHAPES]; 4]);
        for (column, shape) in columns.basis.iter().enumerate() {
            for (weighted, coupling) in weighted.iter_mut().zip(&couplings) {
                apply(simd, coupling, &shape.table, weighted);
            }
            for (way, entries) in entries.iter_mut().enumerate() {
                let balance = columns.modes[way / 2].balance[columns.basis.first_place() + column];
                *entries = rows.modes[way % 2].balance.map(|own| own * balance);
            }
            let first = if rows.first_slot == columns.first_slot { column } else { 0 };
            let places = rows.basis.first_place() + first..MOST_SHAPES;
            let (start, mut end) = (places.start / S::F64_LANES, MOST_SHAPES / S::F64_LANES);
            while end >= start + 2 {
                end -= 2;
                accumulate::<S, 2>(simd, rows.basis, end, &weighted, &mut entries);
            }
            if end > start {
                accumulate::<S, 1>(simd, rows.basis, start, &weighted, &mut entries);
            }
            let blocks = places.map(|i| [[entries[0][i], entries[1][i]], [entries[2][i], entries[3][i]]]);
            matrix.add(rows.first_slot + first, columns.first_slot + column, blocks);
        }
    }
}

#[inline(always)]
fn vector<S: Simd>(lanes: &Lanes, index: usize) -> S::f64s {
    S::as_simd_f64s(&lanes.0).0[index]
}

/// The 3 by 3 matrix between two modes at each point.
#[inline(always)]
fn couple<S: Simd>(simd: S, [rows, columns]: [&Derivatives; 2], coupling: &mut [Triple; 3]) {
    for index in 0..LANES / S::F64_LANES {
        let mut sums = [[simd.splat_f64s(0.0); 3]; 3];
        for (row, column) in rows.pointwise.as_flattened().iter().zip(columns.pointwise.as_flattened()) {
            for (sums, row) in sums.iter_mut().zip(row) {
                for (sum, column) in sums.iter_mut().zip(column) {
                    *sum = simd.mul_add_e_f64s(vector::<S>(row, index), vector::<S>(column, index), *sum);
                }
            }
        }
        for (entry, sum) in coupling.as_flattened_mut().iter_mut().zip(sums.as_flattened()) {
            S::as_mut_simd_f64s(&mut entry.0).0[index] = *sum;
        }
    }
}

#[inline(always)]
fn apply<S: Simd>(simd: S, coupling: &[Triple; 3], shape: &Triple, weighted: &mut Triple) {
    for index in 0..LANES / S::F64_LANES {
        for (weighted, [a, b, c]) in weighted.iter_mut().zip(coupling) {
            let sum = simd.mul_f64s(vector::<S>(a, index), vector::<S>(&shape[0], index));
            let sum = simd.mul_add_e_f64s(vector::<S>(b, index), vector::<S>(&shape[1], index), sum);
            let sum = simd.mul_add_e_f64s(vector::<S>(c, index), vector::<S>(&shape[2], index), sum);
            S::as_mut_simd_f64s(&mut weighted.0).0[index] = sum;
        }
    }
}

/// Adds the inner products with `weighted` of the shapes in so many `VECTORS`, from the `first` vector on.
#[inline(always)]
fn accumulate<S: Simd, const VECTORS: usize>(
    simd: S,
    basis: &Basis,
    first: usize,
    weighted: &Four<Triple>,
    entries: &mut Four<[f64; MOST_SHAPES]>,
) {
    let mut sums = [[simd.splat_f64s(0.0); VECTORS]; 4];
    for (part, points) in &basis.side_by_side {
        for (point, shapes) in points.iter().enumerate() {
            let shapes = &S::as_simd_f64s(&shapes.0).0[first..first + VECTORS];
            for (sums, weighted) in sums.iter_mut().zip(weighted) {
                let factor = simd.splat_f64s(weighted[*part].0[point]);
                for (sum, &shape) in sums.iter_mut().zip(shapes) {
                    *sum = simd.mul_add_e_f64s(shape, factor, *sum);
                }
            }
        }
    }
    for (entries, sums) in entries.iter_mut().zip(sums) {
        for (entry, sum) in S::as_mut_simd_f64s(entries).0[first..first + VECTORS].iter_mut().zip(sums) {
            *entry = simd.add_f64s(*entry, sum);
        }
    }
}
