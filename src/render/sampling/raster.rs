//! Fields evaluated at every pixel of a view.

use rayon::prelude::*;

use super::feet::FootLattice;
use super::plane::{Lattice, Plane};
use crate::measure::Field;
use crate::render::canvas::colour::{Extent, Scale};
use crate::render::canvas::scene::Image;
use crate::solution::Solution;
use crate::tracer::Foot;

/// In a quick picture, a tracer's value serves this many pixels of a scan.
const QUICK_STRIDE: usize = 2;

#[derive(Clone, Debug, PartialEq)]
pub struct Raster {
    pub size: [usize; 2],
    /// Row by row from the top. Where the solution is not computed yet they are NaN.
    pub values: Vec<f32>,
}

impl Raster {
    pub fn extent(&self) -> Extent {
        self.values.iter().map(|&value| Extent::of(value.into())).fold(Extent::EMPTY, Extent::union)
    }

    /// Whether it has values clearly below a scale, and above it.
    pub fn exceeds(&self, scale: &Scale) -> [bool; 2] {
        let slack = 0.01 * (scale.ends[1] - scale.ends[0]);
        let widened = Scale { ends: [scale.ends[0] - slack, scale.ends[1] + slack], ..*scale };
        let [low, high] = widened.range().map(|x| x as f32);
        let beyond = |(under, over): (bool, bool), &value: &f32| (under | (value < low), over | (value > high));
        self.values.iter().fold((false, false), beyond).into()
    }

    pub fn painted(&self, scale: &Scale) -> Image {
        let (painter, values) = (scale.painter(), self.values.par_iter().with_min_len(1 << 15));
        let pixels = if scale.log {
            values.map(|value| painter(value.log10())).collect()
        } else {
            values.map(|&value| painter(value)).collect()
        };
        Image { size: self.size, pixels }
    }

    /// The extent without sheets thinner than a row, which the median of three rows drops.
    pub fn broad_extent(&self) -> Extent {
        let (values, row) = (&self.values, self.size[0]);
        let median = |i: usize| {
            let (a, b, c) = (values[i - row], values[i], values[i + row]);
            Extent::of(a.min(b).max(a.max(b).min(c)).into())
        };
        (row..values.len().saturating_sub(row)).map(median).fold(Extent::EMPTY, Extent::union)
    }
}

/// One raster for each field. Unless `sharp`, tracers are followed from a few pixels only, which is much quicker.
pub fn rasters(solution: &Solution, fields: &[Field], lattice: &Lattice, sharp: bool) -> Vec<Raster> {
    let (scenario, [scans, length]) = (solution.scenario(), lattice.scans());
    let is_shown = |solute: &usize| fields.iter().any(|field| field.traced(scenario).any(|own| own == *solute));
    let foot_lattice = |solute: usize| FootLattice::new(solution, &solution.model.solutes[solute], lattice, sharp);
    let feet: Vec<Option<FootLattice>> =
        (0..solution.model.solutes.len()).map(|solute| Some(solute).filter(is_shown).map(foot_lattice)).collect();
    let band = FootLattice::spacing(solution, lattice, sharp);
    let mut rasters = vec![vec![f32::NAN; scans * length]; fields.len()];
    let mut bands: Vec<Vec<&mut [f32]>> = (0..scans.div_ceil(band)).map(|_| Vec::new()).collect();
    for values in &mut rasters {
        bands.iter_mut().zip(values.chunks_mut(band * length)).for_each(|(band, values)| band.push(values));
    }
    bands.into_par_iter().enumerate().for_each(|(index, mut targets)| {
        let feet: Vec<Vec<Foot>> =
            feet.iter().map(|feet| feet.as_ref().map_or_else(Vec::new, |feet| feet.band(index))).collect();
        let (mut places, mut states) = (Vec::with_capacity(length), Vec::with_capacity(length));
        for scan in index * band..scans.min((index + 1) * band) {
            let (first, time) = lattice.event(scenario.domain, scan as f64, 0.0);
            if time > solution.time_myr() {
                continue;
            }
            let stride = (lattice.event(scenario.domain, scan as f64, (length - 1) as f64).0 - first)
                / (length - 1).max(1) as f64;
            places.clear();
            places.extend((0..length).map(|step| first + stride * step as f64));
            states.clear();
            for half in places.chunk_by_mut(|a, b| (a.x < 0.0) == (b.x < 0.0)) {
                half.iter_mut().for_each(|place| place.x = place.x.abs());
                solution.at(time).states_along(half, &mut states);
            }
            let start = (scan - index * band) * length;
            for (field, values) in fields.iter().zip(&mut targets) {
                let stride = if !sharp && field.is_traced() { QUICK_STRIDE } else { 1 };
                for (pixels, step) in values[start..start + length].chunks_mut(stride).zip((0..).step_by(stride)) {
                    let foot = |solute: usize| feet[solute][start + step];
                    pixels.fill(field.value(solution, places[step], time, &states[step], foot) as f32);
                }
            }
        }
    });
    let by_row = |values: Vec<f32>| match lattice.plane {
        Plane::Map { .. } => values,
        Plane::History { .. } => {
            (0..scans * length).map(|pixel| values[pixel % scans * length + pixel / scans]).collect()
        }
    };
    rasters.into_iter().map(|values| Raster { size: lattice.size, values: by_row(values) }).collect()
}

/// A tracer's field on a map, as it would be if no fluid had come from elsewhere, and only the pores had changed.
pub fn without_transport(solution: &Solution, field: Field, lattice: &Lattice) -> Raster {
    let domain = solution.scenario().domain;
    let [scans, length] = lattice.scans();
    let mut values = Vec::new();
    for scan in 0..scans {
        let time = lattice.event(domain, scan as f64, 0.0).1;
        let mut snapshot = solution.at(time);
        values.extend((0..length).map(|step| {
            let place = domain.fold(lattice.event(domain, scan as f64, step as f64).0);
            field.value(solution, place, time, &snapshot.state(place), |_| Foot { place, ..Foot::default() }) as f32
        }));
    }
    Raster { size: lattice.size, values }
}
