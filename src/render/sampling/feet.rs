//! The feet of the characteristics through all pixels of a view.
//!
//! The map from a point to its foot is continuous even where the tracer jumps. So it is traced from a coarse
//! lattice only and interpolated between, which smears no contact.
//!
//! At the rim of injected fluid that fails: neighbours come from far apart, and one is diluted many times more than the
//! other. There the concentrations are interpolated, and in a sharp picture each pixel is traced.

use rayon::prelude::*;

use super::plane::Lattice;
use crate::model::Solute;
use crate::solution::{Accuracy, Method, Solution};
use crate::tracer::Foot;

/// How many times a quick picture may follow a characteristic through a slab.
const QUICK_WORK: f64 = 40_000.0;
/// A block is divided until interpolation misplaces a foot by less than this share of a pixel.
const PIXEL_SHARE: f64 = 0.3;
const DILUTION_TOLERANCE: f64 = 2e-4;
/// A block holds a front if its dilutions differ by more than this. A quick picture halves it so many times.
const FRONT_DILUTION: f64 = 1.0;
const QUICK_HALVINGS: u32 = 2;
/// The pixels of the smallest block are traced if its concentrations differ by more than this share.
const VISIBLE: f64 = 0.1;
/// Where a traced pixel is sampled, which smooths the steps of a front.
const SUBPIXELS: [[f64; 2]; 2] = [[-0.25, 0.25], [0.25, -0.25]];

pub struct FootLattice<'a> {
    solution: &'a Solution,
    tracer: &'a Solute,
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

fn spread(corners: &Corners, value: impl Fn(&Foot) -> f64) -> f64 {
    let values = corners.as_flattened().iter().map(value);
    let (least, greatest) = values.fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), x| (low.min(x), high.max(x)));
    greatest - least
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

    pub fn new(solution: &'a Solution, tracer: &'a Solute, lattice: &'a Lattice, sharp: bool) -> Self {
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
        self.trace_at(scan as f64, step as f64)
    }

    fn trace_at(&self, scan: f64, step: f64) -> Foot {
        let domain = self.solution.scenario().domain;
        let (place, time) = self.lattice.event(domain, scan, step);
        self.tracer.foot(self.solution, domain.fold(place), time)
    }

    /// A foot that gives the same concentration, and is interpolated as that is.
    fn settled(&self, foot: Foot) -> Foot {
        Foot::carrying(self.tracer.in_fluid(&self.solution.model, foot))
    }

    fn trace_pixels(&self, feet: &mut [Foot], [scan, step]: [usize; 2], size: usize) {
        let [scans, length] = self.lattice.scans();
        for scan in scan..scans.min(scan + size) {
            for step in step..length.min(step + size) {
                let [a, b] = SUBPIXELS
                    .map(|[across, along]| self.settled(self.trace_at(scan as f64 + across, step as f64 + along)));
                feet[scan % self.spacing * length + step] = between(a, b, 0.5);
            }
        }
    }

    /// Whether the partition coefficient changes within a block. The tracer's speed jumps there, and so its feet bend.
    fn holds_contact(&self, [scan, step]: [usize; 2], size: usize) -> bool {
        let scenario = self.solution.scenario();
        let [scans, length] = self.lattice.scans();
        let partition = |[across, along]: [usize; 2]| {
            let [scan, step] = [(scan + across).min(scans - 1), (step + along).min(length - 1)];
            let place = || scenario.domain.fold(self.lattice.event(scenario.domain, scan as f64, step as f64).0);
            self.tracer.rock_like(|| scenario.region_at(place())).partition
        };
        let first = partition([0, 0]);
        [[0, size], [size, 0], [size, size]].into_iter().any(|corner| partition(corner) != first)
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

    fn fill(&self, feet: &mut [Foot], [scan, step]: [usize; 2], size: usize, mut corners: Corners, is_smooth: bool) {
        let [scans, length] = self.lattice.scans();
        if scan >= scans || step >= length {
            return;
        }
        let holds_contact = self.tolerance.is_none() && self.holds_contact([scan, step], size);
        let holds_front = holds_contact || spread(&corners, |foot| foot.dilution) > FRONT_DILUTION;
        let is_final = match self.tolerance {
            Some(_) => is_smooth || size <= 2,
            None if holds_contact => size <= 2,
            None => !holds_front || size <= (self.spacing >> QUICK_HALVINGS).max(2),
        };
        if is_final && (holds_front || !is_smooth) {
            let settled = corners.map(|row| row.map(|foot| self.settled(foot)));
            let greatest = settled.as_flattened().iter().map(|foot| foot.injected).fold(0.0, f64::max);
            if !is_smooth && spread(&settled, |foot| foot.injected) > VISIBLE * greatest.max(VISIBLE) {
                return self.trace_pixels(feet, [scan, step], size);
            }
            corners = settled;
        }
        let row = |s: f64| [0, 1].map(|end| between(corners[0][end], corners[1][end], s));
        if is_final {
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
            self.fill(feet, [scan + i * half, step + j * half], half, corners, is_smooth || self.tolerance.is_none());
        }
    }
}
