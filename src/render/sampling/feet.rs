//! The feet of the characteristics through all pixels of a view.
//!
//! The map from a point to its foot is continuous even where the tracer jumps. So it is traced from a coarse
//! lattice only and interpolated between, which smears no contact.

use rayon::prelude::*;

use super::plane::Lattice;
use crate::scenario::Tracer;
use crate::solution::{Accuracy, Method, Solution};
use crate::tracer::Foot;

/// How many times a quick picture may follow a characteristic through a slab.
const QUICK_WORK: f64 = 40_000.0;
/// A block is divided until interpolation misplaces a foot by less than this share of a pixel.
const PIXEL_SHARE: f64 = 0.3;
const DILUTION_TOLERANCE: f64 = 2e-4;

pub struct FootLattice<'a> {
    solution: &'a Solution,
    tracer: &'a Tracer,
    lattice: &'a Lattice,
    spacing: usize,
    /// Scan by scan.
    nodes: Vec<Vec<Foot>>,
    /// In km; `None` if blocks are not divided.
    tolerance: Option<f64>,
}

/// The feet at a block's corners, by scan and then by step.
type Corners = [[Foot; 2]; 2];

#[inline]
fn between(a: Foot, b: Foot, s: f64) -> Foot {
    Foot {
        place: a.place + (b.place - a.place) * s,
        dilution: a.dilution + (b.dilution - a.dilution) * s,
        injected: a.injected + (b.injected - a.injected) * s,
    }
}

impl<'a> FootLattice<'a> {
    /// The pixels from one node to the next: a power of two.
    pub fn spacing(solution: &Solution, lattice: &Lattice, sharp: bool) -> usize {
        let work = (lattice.size[0] * lattice.size[1] * solution.slabs.len()) as f64;
        // A solution that is rougher than a draft does not repay as many nodes.
        let is_rough =
            matches!(solution.settings.0, Method::SpaceTime { tolerance } if tolerance > Accuracy::Draft.tolerance());
        let allowed = if is_rough { QUICK_WORK / 4.0 } else { QUICK_WORK };
        if sharp { 16 } else { ((work / allowed).sqrt() as usize).next_power_of_two().clamp(2, 64) }
    }

    pub fn new(solution: &'a Solution, tracer: &'a Tracer, lattice: &'a Lattice, sharp: bool) -> Self {
        let (spacing, [scans, length]) = (Self::spacing(solution, lattice, sharp), lattice.scans());
        let tolerance = sharp.then(|| PIXEL_SHARE * lattice.world.size().y / lattice.size[1] as f64);
        let mut this = Self { solution, tracer, lattice, spacing, nodes: Vec::new(), tolerance };
        let row = |scan: usize| {
            (0..=length.div_ceil(spacing)).map(|step| this.trace(scan * spacing, step * spacing)).collect()
        };
        this.nodes = (0..=scans.div_ceil(spacing)).into_par_iter().map(row).collect();
        this
    }

    /// The foot at a pixel. Past the last pixel it is extrapolated, so that interpolating gives that pixel's own.
    fn trace(&self, scan: usize, step: usize) -> Foot {
        let [last_scan, last_step] = self.lattice.scans().map(|count| count - 1);
        let beyond = |last: usize, wanted: usize, at: &dyn Fn(usize) -> Foot| {
            let inner = last / self.spacing * self.spacing;
            let inner = if inner == last { inner.saturating_sub(1) } else { inner };
            between(at(inner), at(last), (wanted - inner) as f64 / (last - inner).max(1) as f64)
        };
        if scan > last_scan {
            return beyond(last_scan, scan, &|scan| self.trace(scan, step));
        }
        if step > last_step {
            return beyond(last_step, step, &|step| self.trace(scan, step));
        }
        let (place, time) = self.lattice.event(self.solution.scenario().domain, scan as f64, step as f64);
        self.tracer.foot(self.solution, self.solution.scenario().domain.fold(place), time)
    }

    /// The feet of all pixels between two rows of nodes, scan by scan.
    pub fn band(&self, index: usize) -> Vec<Foot> {
        let mut feet = vec![Foot::default(); self.spacing * self.lattice.scans()[1]];
        let pairs = self.nodes[index].windows(2).zip(self.nodes[index + 1].windows(2));
        for (block, (near, far)) in pairs.enumerate() {
            let (origin, corners) =
                ([index * self.spacing, block * self.spacing], [[near[0], near[1]], [far[0], far[1]]]);
            self.fill(&mut feet, origin, self.spacing, corners, self.tolerance.is_none());
        }
        feet
    }

    fn fill(&self, feet: &mut [Foot], [scan, step]: [usize; 2], size: usize, corners: Corners, is_smooth: bool) {
        let [scans, length] = self.lattice.scans();
        if scan >= scans || step >= length {
            return;
        }
        let row = |s: f64| [0, 1].map(|end| between(corners[0][end], corners[1][end], s));
        if is_smooth || size <= 2 {
            for i in 0..size {
                let ([start, end], first) = (row(i as f64 / size as f64), (scan + i) % self.spacing * length);
                for (j, foot) in feet[first + step..first + length.min(step + size)].iter_mut().enumerate() {
                    *foot = between(start, end, j as f64 / size as f64);
                }
            }
            return;
        }
        let (half, mut is_smooth) = (size / 2, true);
        let nodes: [[Foot; 3]; 3] = std::array::from_fn(|i| {
            std::array::from_fn(|j| {
                if i != 1 && j != 1 {
                    return corners[i / 2][j / 2];
                }
                let [start, end] = row(i as f64 / 2.0);
                let (guess, exact) =
                    (between(start, end, j as f64 / 2.0), self.trace(scan + i * half, step + j * half));
                is_smooth &= self.tolerance.is_some_and(|tolerance| (guess.place - exact.place).amax() < tolerance)
                    && (guess.dilution - exact.dilution).abs() < DILUTION_TOLERANCE * exact.dilution.abs().max(1.0)
                    && (guess.injected - exact.injected).abs() <= 10.0 * DILUTION_TOLERANCE * exact.injected.max(1.0);
                exact
            })
        });
        for (i, j) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
            let corners = [[nodes[i][j], nodes[i][j + 1]], [nodes[i + 1][j], nodes[i + 1][j + 1]]];
            self.fill(feet, [scan + i * half, step + j * half], half, corners, is_smooth);
        }
    }
}
