//! The mesh at one time, as plain arrays.

use rustc_hash::FxHashMap;

use super::series::{Series, Table};
use crate::scenario::Domain;
use crate::solution::Slab;

/// Corners that are nearer to each other than this share of the domain are one point.
const SAME_POINT: f64 = 1e-12;

/// The cells of one time slab: triangles in a section, and intervals in a column.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct SlabMesh {
    /// When the slab starts and ends.
    pub span_myr: [f64; 2],
    /// `[x1, x2]` of each corner.
    pub points_km: Vec<[f64; 2]>,
    /// It is 3 in a section and 2 in a column.
    pub corners_per_cell: usize,
    /// The indices of each cell's points, one cell after the other.
    pub corners: Vec<usize>,
    /// For each cell: `refinement_level`, `time_step_myr` and `error_indicator`.
    pub cells: Table,
}

impl SlabMesh {
    pub(crate) fn new(slab: &Slab, domain: Domain) -> Self {
        let corners_per_cell = slab.kind().corners();
        let tolerance = SAME_POINT * domain.bounds().size().max();
        let mut numbers = FxHashMap::default();
        let mut points_km = Vec::new();
        let mut corners = Vec::new();
        for cell in 0..slab.cell_count() {
            for corner in &slab.patch_of(cell, slab.end).frame.corners()[..corners_per_cell] {
                // Rounding may have put the same point into a neighbouring box.
                let [i, j] = [corner.x, corner.y].map(|coordinate| (coordinate / tolerance).round() as i64);
                let mut around = (i - 1..=i + 1).flat_map(|i| (j - 1..=j + 1).map(move |j| [i, j]));
                let known = around.find_map(|place| numbers.get(&place).copied());
                corners.push(known.unwrap_or(points_km.len()));
                if known.is_none() {
                    numbers.insert([i, j], points_km.len());
                    points_km.push(domain.bounds().clamp(*corner).into());
                }
            }
        }
        let adaptations = || (0..slab.cell_count()).map(|cell| slab.adaptation(cell));
        let step = |time_level: u8| (slab.end - slab.start) / f64::from(1 << time_level);
        let series = vec![
            Series::new("refinement_level", "refinement level", "", adaptations().map(|(level, ..)| level.into())),
            Series::new("time_step_myr", "time step", "Myr", adaptations().map(|(_, time_level, _)| step(time_level))),
            Series::new(
                "error_indicator",
                "share of the error budget",
                "",
                adaptations().map(|(.., share)| share.unwrap_or(f64::NAN)),
            ),
        ];
        Self { span_myr: [slab.start, slab.end], points_km, corners_per_cell, corners, cells: Table { series } }
    }
}
