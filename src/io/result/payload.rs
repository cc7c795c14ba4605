//! Root meshes and slabs to and from bytes. Decoding trusts no length and no index.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::element::Cubic;
use crate::element::cubic::TERMS;
use crate::element::time::MAX_LEVEL;
use crate::geometry::Point;
use crate::mesh::{Kind, Mesh, Roots};
use crate::scenario::Domain;
use crate::solution::{
    Checkpoint, Content, Finding, Grid, GridSlab, Prism, PrismSlab, STORED_FIELDS, SavedRun, Slab, Statistics, Warning,
};

const PRISM_VALUES: usize = STORED_FIELDS * TERMS;
const GRID_VALUES: usize = 10;

#[derive(Serialize, Deserialize)]
struct Description {
    start_myr: f64,
    end_myr: f64,
    statistics: Statistics,
    checkpoint: Totals,
    warnings: Vec<Warning>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    findings: Vec<Finding>,
}

/// A checkpoint without its run's state.
#[derive(Default, Serialize, Deserialize)]
struct Totals {
    excess_fluid: f64,
    under_resolved: bool,
    #[serde(default)]
    sensitive: bool,
    /// Format 1 has these keys, which are not used.
    dissipated: f64,
    spent: f64,
    turnover: f64,
}

/// What a file's slabs stand on.
pub enum Base {
    Roots(Arc<Roots>),
    Grid(Grid),
}

pub fn push_block(bytes: &mut Vec<u8>, block: &[u8]) {
    bytes.extend((block.len() as u32).to_le_bytes());
    bytes.extend(block);
}

pub fn take_block<'a>(bytes: &mut &'a [u8]) -> Option<&'a [u8]> {
    let length = u32::from_le_bytes(bytes.split_off(..4)?.try_into().ok()?);
    bytes.split_off(..length as usize)
}

/// Rows of floats, stored by column and byte: like bytes then lie together and compress well.
fn shuffled<const WIDTH: usize>(rows: impl Iterator<Item = [f32; WIDTH]>) -> Vec<u8> {
    let rows: Vec<[f32; WIDTH]> = rows.collect();
    let (mut bytes, mut column) = (Vec::with_capacity(4 * WIDTH * rows.len()), Vec::new());
    for index in 0..WIDTH {
        column.clear();
        column.extend(rows.iter().map(|row| row[index].to_bits()));
        for shift in [0, 8, 16, 24] {
            bytes.extend(column.iter().map(|bits| (bits >> shift) as u8));
        }
    }
    bytes
}

fn unshuffled<const WIDTH: usize>(bytes: &[u8], count: usize) -> Option<Vec<[f32; WIDTH]>> {
    (bytes.len() == 4 * WIDTH * count).then_some(())?;
    let value = |row, column: usize| f32::from_le_bytes(std::array::from_fn(|i| bytes[(4 * column + i) * count + row]));
    let rows: Vec<[f32; WIDTH]> = (0..count).map(|row| std::array::from_fn(|column| value(row, column))).collect();
    rows.iter().flatten().all(|value| value.is_finite()).then_some(rows)
}

pub fn encode_roots(roots: &Roots) -> Vec<u8> {
    let mut bytes = Vec::new();
    push_block(&mut bytes, &roots.points.iter().flatten().flat_map(|x| x.to_le_bytes()).collect::<Vec<_>>());
    push_block(&mut bytes, &roots.cells.iter().flatten().flat_map(|i| i.to_le_bytes()).collect::<Vec<_>>());
    bytes
}

pub fn decode_roots(mut bytes: &[u8], domain: Domain) -> Option<Roots> {
    let coordinates: Vec<f64> = take_block(&mut bytes)?.as_chunks().0.iter().map(|&b| f64::from_le_bytes(b)).collect();
    let indices: Vec<u32> = take_block(&mut bytes)?.as_chunks().0.iter().map(|&b| u32::from_le_bytes(b)).collect();
    let points = coordinates.as_chunks::<2>().0.iter().map(|&pair| Point::from(pair)).collect();
    let kind = if domain.is_column() { Kind::Interval } else { Kind::Triangle };
    Roots::new(kind, domain.bounds(), points, indices.as_chunks().0.to_vec())
}

pub fn encode_slab(slab: &Slab) -> serde_json::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let (statistics, warnings, findings) = (slab.statistics.clone(), slab.warnings.clone(), slab.findings.clone());
    let Checkpoint { excess_fluid, under_resolved, sensitive, .. } = slab.checkpoint;
    let description = Description {
        start_myr: slab.start,
        end_myr: slab.end,
        statistics,
        checkpoint: Totals { excess_fluid, under_resolved, sensitive, ..Totals::default() },
        warnings,
        findings,
    };
    push_block(&mut bytes, &serde_json::to_vec(&description)?);
    match &slab.content {
        Content::Prisms(slab) => {
            push_block(&mut bytes, &slab.mesh.splits().into_iter().map(u8::from).collect::<Vec<_>>());
            push_block(&mut bytes, &slab.time_levels);
            push_block(&mut bytes, &shuffled(slab.indicators.iter().map(|&indicator| [indicator])));
            let values = |prism: &Prism| -> [f32; PRISM_VALUES] {
                let fields: [Cubic; STORED_FIELDS] = std::array::from_fn(|field| prism.field(field));
                std::array::from_fn(|i| fields[i / TERMS][i % TERMS] as f32)
            };
            push_block(&mut bytes, &shuffled(slab.prisms.iter().map(values)));
        }
        Content::Grid(slab) => {
            let values = |(cell, fluxes): (&[f32; 6], &[f32; 4])| -> [f32; GRID_VALUES] {
                std::array::from_fn(|i| if i < 6 { cell[i] } else { fluxes[i - 6] })
            };
            push_block(&mut bytes, &shuffled(slab.cells.iter().zip(&slab.fluxes).map(values)));
        }
    }
    if let Some(run) = &slab.checkpoint.run {
        push_block(&mut bytes, &run.numbers);
        push_block(&mut bytes, &run.grids);
        push_block(&mut bytes, &shuffled(run.cubics.iter().copied()));
    }
    Ok(bytes)
}

pub fn decode_slab(mut bytes: &[u8], base: &Base) -> Option<Slab> {
    let Description { start_myr, end_myr, statistics, checkpoint, warnings, findings } =
        serde_json::from_slice(take_block(&mut bytes)?).ok()?;
    let content = match base {
        Base::Roots(roots) => Content::Prisms(decode_prisms(&mut bytes, roots)?),
        Base::Grid(grid) => {
            let rows = unshuffled::<GRID_VALUES>(take_block(&mut bytes)?, grid.cell_count())?;
            let parts = rows.iter().map(|row| (std::array::from_fn(|i| row[i]), std::array::from_fn(|i| row[6 + i])));
            let (cells, fluxes) = parts.unzip();
            Content::Grid(GridSlab { grid: *grid, cells, fluxes })
        }
    };
    let Totals { excess_fluid, under_resolved, sensitive, .. } = checkpoint;
    let checkpoint = Checkpoint { excess_fluid, under_resolved, sensitive, run: decode_run(bytes) };
    Some(Slab { start: start_myr, end: end_myr, content, statistics, checkpoint, warnings, findings })
}

fn decode_run(mut bytes: &[u8]) -> Option<SavedRun> {
    let numbers = take_block(&mut bytes)?.to_vec();
    let grids = take_block(&mut bytes)?.to_vec();
    let cubics = take_block(&mut bytes)?;
    let cubics = unshuffled(cubics, cubics.len() / size_of::<[f32; TERMS]>())?;
    Some(SavedRun { numbers, grids, cubics: cubics.into() })
}

fn decode_prisms(bytes: &mut &[u8], roots: &Arc<Roots>) -> Option<PrismSlab> {
    let (splits, levels) = (take_block(bytes)?, take_block(bytes)?);
    levels.iter().all(|&level| level <= MAX_LEVEL).then_some(())?;
    let indicators = unshuffled::<1>(take_block(bytes)?, levels.len())?.concat();
    let rows = unshuffled::<PRISM_VALUES>(take_block(bytes)?, levels.iter().map(|level| 1 << level).sum())?;
    (splits.len() + roots.cells.len() == 2 * levels.len()).then_some(())?;
    let mesh = Mesh::from_splits(roots.clone(), &mut splits.iter().map(|&split| split != 0))?;
    (mesh.cells.len() == levels.len()).then_some(())?;
    let frames = mesh.cells.iter().zip(levels).flat_map(|(cell, level)| std::iter::repeat_n(&cell.frame, 1 << level));
    let prism = |(row, frame): (&[f32; PRISM_VALUES], _)| {
        Prism::new(&std::array::from_fn(|field| Cubic::from_fn(|term, _| row[field * TERMS + term].into())), frame)
    };
    let prisms: Vec<Prism> = rows.iter().zip(frames).map(prism).collect();
    prisms.iter().all(Prism::is_finite).then(|| PrismSlab::new(Arc::new(mesh), levels.to_vec(), indicators, prisms))
}
