//! A field of each case as a small map, and the mean, spread and exceedance of many such maps.

use std::io::{self, Write};

use serde::{Deserialize, Serialize};

use crate::geometry::Point;
use crate::input::number;
use crate::io::table::write_rows;
use crate::measure::{Field, Line};
use crate::render::plane::{Lattice, Plane};
use crate::render::raster::{self, Raster};
use crate::scenario::{Domain, Scenario};
use crate::solution::Solution;

/// A map keeps the three leading bytes of each value, which is good to five digits.
const KEPT_BYTES: usize = 3;
const MOST_PIXELS: usize = 1 << 22;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct MapRequest {
    pub field: Field,
    /// The root of the number of pixels.
    pub side: f64,
    /// Whether all cases are mapped over the domain of the scenario as given, and not each over its own.
    pub is_common: bool,
}

/// The width over the height of a case's map.
pub fn map_aspect(domain: Domain) -> f64 {
    let size = domain.shown_bounds().size();
    if domain.is_column() { 1.0 } else { (size.x / size.y).clamp(0.2, 5.0) }
}

/// A section at a time, or the history of a column.
pub fn plane(domain: Domain, time: f64) -> Plane {
    if domain.is_column() { Plane::History { line: Line::central(domain) } } else { Plane::Map { time } }
}

impl MapRequest {
    /// It has no values where the case has no rock, or has not come.
    pub fn of(self, solution: &Solution, base: &Scenario) -> Raster {
        let own = solution.scenario().domain;
        let frame = if self.is_common { base.domain } else { own };
        let root = map_aspect(frame).sqrt();
        let size = [self.side * root, self.side / root].map(|length| length as usize);
        let mut world = plane(frame, 0.0).bounds(frame);
        if own.is_column() {
            world.max.x = frame.duration_myr * number::time_unit(own.duration_myr).1;
        }
        let plane = plane(own, solution.time_myr());
        let mut raster = raster::rasters(solution, &[self.field], &Lattice { plane, world, size }, false).remove(0);
        let covered = plane.bounds(own);
        for (pixel, value) in raster.values.iter_mut().enumerate() {
            let is_covered = covered.contains(world.min + share_of(pixel, size).component_mul(&world.size()));
            *value = if is_covered { rounded(*value) } else { f32::NAN };
        }
        raster
    }
}

/// Where the centre of a pixel lies, from the lower left corner.
fn share_of(pixel: usize, [width, height]: [usize; 2]) -> Point {
    Point::new(((pixel % width) as f64 + 0.5) / width as f64, 1.0 - ((pixel / width) as f64 + 0.5) / height as f64)
}

fn rounded(value: f32) -> f32 {
    if value.is_finite() { f32::from_bits((value.to_bits() + 0x80) & !0xff) } else { f32::NAN }
}

/// Zlib of the width and the height, and then of each kept byte of all values in turn.
pub fn pack(raster: &Raster) -> Vec<u8> {
    let mut bytes: Vec<u8> = raster.size.iter().flat_map(|&length| (length as u32).to_le_bytes()).collect();
    for byte in 0..KEPT_BYTES {
        bytes.extend(raster.values.iter().map(|value| value.to_be_bytes()[byte]));
    }
    miniz_oxide::deflate::compress_to_vec_zlib(&bytes, 1)
}

pub fn unpack(packed: &[u8]) -> Option<Raster> {
    let bytes = miniz_oxide::inflate::decompress_to_vec_zlib_with_limit(packed, KEPT_BYTES * MOST_PIXELS).ok()?;
    let (width, rest) = bytes.split_first_chunk()?;
    let (height, planes) = rest.split_first_chunk()?;
    let size = [width, height].map(|length| u32::from_le_bytes(*length) as usize);
    let count = size[0].checked_mul(size[1]).filter(|&count| count > 0 && count <= MOST_PIXELS)?;
    let value = |at: usize| f32::from_be_bytes([planes[at], planes[count + at], planes[2 * count + at], 0]);
    (planes.len() == KEPT_BYTES * count).then(|| Raster { size, values: (0..count).map(value).collect() })
}

/// Welford's running sums at one pixel.
#[derive(Clone, Copy, Default)]
struct Sums {
    count: f64,
    mean: f64,
    /// Of the squared distances from the mean.
    squares: f64,
    exceeding: f64,
}

/// Its size does not depend on the number of cases.
#[derive(Clone, Default)]
pub struct MapSummary {
    pub cases: usize,
    /// The value to be exceeded. If none is given, it is set halfway up the first map.
    pub level: Option<f64>,
    size: [usize; 2],
    pixels: Vec<Sums>,
}

impl MapSummary {
    pub fn new(level: Option<f64>) -> Self {
        Self { level, ..Self::default() }
    }

    pub fn add(&mut self, map: &Raster) {
        if self.cases == 0 {
            self.size = map.size;
            self.pixels = vec![Sums::default(); map.values.len()];
        } else if map.size != self.size {
            return;
        }
        let extent = map.broad_extent();
        let middle = Some(number::round((extent.low + extent.high) / 2.0, 2)).filter(|middle| middle.is_finite());
        self.level = self.level.or(middle);
        // A value that equals the level is rounded as the map's are.
        let level = rounded(self.level.unwrap_or(f64::NAN) as f32);
        self.cases += 1;
        for (sums, &value) in self.pixels.iter_mut().zip(&map.values).filter(|(_, value)| value.is_finite()) {
            let distance = f64::from(value) - sums.mean;
            sums.count += 1.0;
            sums.mean += distance / sums.count;
            sums.squares += distance * (f64::from(value) - sums.mean);
            sums.exceeding += f64::from(value > level);
        }
    }

    /// The mean, the standard deviation, and the share of the cases above the level.
    pub fn rasters(&self) -> [Raster; 3] {
        let statistics: [fn(&Sums) -> f64; 3] = [
            |sums| if sums.count > 0.0 { sums.mean } else { f64::NAN },
            |sums| if sums.count > 1.0 { (sums.squares / (sums.count - 1.0)).sqrt() } else { f64::NAN },
            |sums| sums.exceeding / sums.count,
        ];
        let values = statistics.map(|statistic| self.pixels.iter().map(|sums| statistic(sums) as f32).collect());
        values.map(|values| Raster { size: self.size, values })
    }

    /// A row for each pixel.
    pub fn write(&self, out: &mut dyn Write, domain: Domain) -> io::Result<()> {
        let mut world = plane(domain, 0.0).bounds(domain);
        if domain.is_column() {
            world.max.x = domain.duration_myr;
        }
        let across = if domain.is_column() { "time_myr" } else { "x1_km" };
        let header = [across, "x2_km", "mean", "spread", "chance", "cases"].map(str::to_owned).to_vec();
        let rasters = self.rasters();
        let row = |(pixel, sums): (usize, &Sums)| {
            let place = world.min + share_of(pixel, self.size).component_mul(&world.size());
            let statistics = rasters.iter().map(|raster| f64::from(raster.values[pixel]));
            let cells = [place.x, place.y].into_iter().chain(statistics).chain([sums.count]);
            cells.map(|value| if value.is_nan() { String::new() } else { number::short(value, 5) }).collect()
        };
        write_rows(out, [header].into_iter().chain(self.pixels.iter().enumerate().map(row)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn maps_are_summed_where_they_have_values() {
        let mut summary = MapSummary::new(Some(2.0));
        for values in [[1.0, f32::NAN], [2.0, f32::NAN], [6.0, 5.0]] {
            let packed = pack(&Raster { size: [2, 1], values: values.into() });
            assert!(unpack(&packed[..packed.len() - 1]).is_none());
            summary.add(&unpack(&packed).unwrap());
        }
        let [mean, spread, chance] = summary.rasters().map(|raster| raster.values);
        assert_eq!((mean, chance), (vec![3.0, 5.0], vec![1.0 / 3.0, 1.0]));
        assert!(spread[0] == 7.0_f32.sqrt() && spread[1].is_nan());
    }
}
