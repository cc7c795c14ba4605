//! Layers and bodies from a grid of facies numbers, with every jump on the face of a cell.

use super::geology::{Geology, Region};
use super::patches::{Corner, FaciesGrid, Patch, commonest};
use crate::geometry::{self, Point};
use crate::input::matrix::Matrix;
use crate::input::number;
use crate::scenario::limits;

/// How the name of such a grid may begin.
pub const STEMS: [&str; 6] = ["facies", "lith", "rock", "phase", "code", "categ"];
const MOST_FACIES: usize = 64;
const MOST_CELLS: usize = 1 << 22;

/// The different numbers of a grid in order, if it is one of facies. The error is worded to follow the file's name.
pub fn numbers(matrix: &Matrix) -> Result<Vec<f64>, String> {
    let mut numbers: Vec<f64> = Vec::new();
    for (index, &value) in matrix.values.iter().enumerate() {
        if value.fract() != 0.0 || number::is_null(value) {
            let (value, row, column) =
                (number::short(value, 6), index / matrix.columns + 1, index % matrix.columns + 1);
            return Err(format!(
                "has {value} in row {row}, column {column}; a grid of facies holds a whole number in every cell, and \
                 one of porosities is loaded as a layer's table"
            ));
        }
        if !numbers.contains(&value) {
            numbers.push(value);
        }
        if numbers.len() > MOST_FACIES {
            return Err(format!("has over {MOST_FACIES} different numbers, and so is no grid of facies"));
        }
    }
    numbers.sort_by(f64::total_cmp);
    Ok(numbers)
}

/// Patches of fewer cells than `least_cells` are absorbed. The error is worded to follow the file's name.
pub fn read(matrix: &Matrix, least_cells: usize) -> Result<Geology, String> {
    if matrix.values.len() > MOST_CELLS {
        return Err(format!("has {} cells, and the limit is {MOST_CELLS}; save a coarser grid", matrix.values.len()));
    }
    let numbers = numbers(matrix)?;
    let from_bottom = matrix.values.rchunks(matrix.columns).flatten();
    let facies = from_bottom.map(|value| numbers.partition_point(|number| number < value) as u8).collect();
    let given = FaciesGrid { columns: matrix.columns, facies };
    let (mut least, mut block) = (least_cells.max(1), 1_usize);
    let (grid, mut geology) = loop {
        let mut grid = given.clone();
        grid.coarsen(block);
        grid.absorb_patches(least);
        match traced(&grid) {
            None if least < given.facies.len() => least = (2 * least).max(block * block + 1),
            Some(geology) if geology.point_count() <= limits::POINTS => break (grid, geology),
            _ => block += block.div_ceil(2),
        }
    };
    geology.rocks = numbers.iter().map(|&value| format!("facies {}", number::exact(value))).collect();
    geology.aspect = if grid.columns == 1 { 0.0 } else { grid.columns as f64 / grid.rows() as f64 };
    geology.notes.push(format!("The grid is {} cells across and {} high.", grid.columns, grid.rows()));
    let changed = given.facies.iter().zip(&grid.facies).filter(|(given, now)| given != now).count();
    if changed > 0 {
        let is_forced = least > least_cells.max(1) || block > 1;
        let reason = if is_forced {
            format!("A scenario holds {} bodies and {} points. ", limits::BODIES, limits::POINTS)
        } else {
            String::new()
        };
        let blocks = (block > 1).then(|| format!("blocks of {block} by {block} cells took their commonest facies"));
        let patches = (least > 1).then(|| format!("patches of fewer than {least} cells joined their neighbours"));
        geology.notes.push(format!(
            "{reason}{} of the cells were changed: {}.",
            number::percent(changed as f64 / given.facies.len() as f64),
            blocks.into_iter().chain(patches).collect::<Vec<_>>().join(", and ")
        ));
    }
    Ok(geology)
}

/// Patches that reach from side to side are layers, and what these leave wrong is covered by bodies, the largest first.
/// `None` if a scenario cannot hold that many.
fn traced(grid: &FaciesGrid) -> Option<Geology> {
    let (patches, size) = (grid.patches(), Point::new(grid.columns as f64, grid.rows() as f64));
    let placed = |corners: &[Corner]| {
        corners
            .iter()
            .map(|corner| Point::new(corner[0] as f64, corner[1] as f64).component_div(&size))
            .collect::<Vec<_>>()
    };
    let floors = |patch: &Patch| {
        let mut floors = vec![usize::MAX; grid.columns];
        patch
            .cells
            .iter()
            .for_each(|&cell| floors[cell % grid.columns] = floors[cell % grid.columns].min(cell / grid.columns));
        (!floors.contains(&usize::MAX)).then_some((floors, patch.facies))
    };
    let mut spanning: Vec<(Vec<usize>, u8)> =
        patches.iter().filter(|patch| patch.cells.len() >= grid.columns).filter_map(floors).collect();
    spanning.sort();
    let lowest = spanning.first().map(|&(_, facies)| facies).or_else(|| commonest(grid.facies.iter().copied()))?;
    let mut shown = FaciesGrid { columns: grid.columns, facies: vec![lowest; grid.facies.len()] };
    let mut geology =
        Geology { layers: vec![Region { rock: lowest.into(), points: Vec::new() }], ..Geology::default() };
    if spanning.len() > limits::LAYERS {
        return None;
    }
    for (floors, facies) in spanning.iter().skip(1) {
        let base = staircase(floors);
        shown.paint(&[&base[..], &[[grid.columns, grid.rows()], [0, grid.rows()]]].concat(), *facies);
        geology.layers.push(Region { rock: (*facies).into(), points: placed(&base) });
    }

    let mut outlined: Vec<(Vec<Corner>, &Patch)> = patches.iter().map(|patch| (grid.outline(patch), patch)).collect();
    outlined.sort_by_cached_key(|(outline, _)| {
        std::cmp::Reverse((geometry::area(&placed(outline)) * size.product()).round() as usize)
    });
    for (outline, patch) in outlined {
        if patch.cells.iter().any(|&cell| shown.facies[cell] != patch.facies) {
            shown.paint(&outline, patch.facies);
            geology.bodies.push(Region { rock: patch.facies.into(), points: placed(&outline) });
        }
        if geology.bodies.len() > limits::BODIES {
            return None;
        }
    }
    Some(geology)
}

/// The line under the cells of these rows, one for each column.
fn staircase(floors: &[usize]) -> Vec<Corner> {
    let mut corners = vec![[0, floors[0]]];
    for (&[before, after], column) in floors.array_windows().zip(1..).filter(|([before, after], _)| before != after) {
        corners.extend([[column, before], [column, after]]);
    }
    corners.push([floors.len(), floors[floors.len() - 1]]);
    corners
}
