//! The connected patches of a grid of facies, and their outlines along the faces of its cells.

/// A corner of cells: so many across, and so many up.
pub type Corner = [usize; 2];

/// Row by row from the bottom.
#[derive(Clone)]
pub struct FaciesGrid {
    pub columns: usize,
    pub facies: Vec<u8>,
}

pub struct Patch {
    pub facies: u8,
    /// The first is the leftmost of its lowest row.
    pub cells: Vec<usize>,
}

impl FaciesGrid {
    pub fn rows(&self) -> usize {
        self.facies.len() / self.columns
    }

    /// The cells that share a face with one.
    fn neighbours(&self, cell: usize) -> impl Iterator<Item = usize> + use<> {
        let (columns, column) = (self.columns, cell % self.columns);
        let above = Some(cell + columns).filter(|&above| above < self.facies.len());
        [cell.checked_sub(columns), above, (column > 0).then(|| cell - 1), (column + 1 < columns).then_some(cell + 1)]
            .into_iter()
            .flatten()
    }

    pub fn patches(&self) -> Vec<Patch> {
        let (mut is_taken, mut patches) = (vec![false; self.facies.len()], Vec::new());
        for first in 0..self.facies.len() {
            if std::mem::replace(&mut is_taken[first], true) {
                continue;
            }
            let (facies, mut cells, mut done) = (self.facies[first], vec![first], 0);
            while let Some(&cell) = cells.get(done) {
                let alike = self.neighbours(cell).filter(|&other| self.facies[other] == facies);
                cells.extend(alike.filter(|&other| !std::mem::replace(&mut is_taken[other], true)));
                done += 1;
            }
            patches.push(Patch { facies, cells });
        }
        patches
    }

    /// The corners of a patch's outer outline, anticlockwise. Its holes lie within it.
    pub fn outline(&self, patch: &Patch) -> Vec<Corner> {
        let has_facies = |[column, row]: [isize; 2]| {
            let is_inside = (0..self.columns as isize).contains(&column) && (0..self.rows() as isize).contains(&row);
            is_inside && self.facies[row as usize * self.columns + column as usize] == patch.facies
        };
        let start = [patch.cells[0] % self.columns, patch.cells[0] / self.columns].map(|index| index as isize);
        let (mut corner, mut heading, mut corners) = (start, [1, 0], vec![start]);
        loop {
            corner = [corner[0] + heading[0], corner[1] + heading[1]];
            if corner == start {
                return corners.into_iter().map(|corner| corner.map(|index| index as usize)).collect();
            }
            let (left, right) = ([-heading[1], heading[0]], [heading[1], -heading[0]]);
            let ahead = |side: [isize; 2]| [0, 1].map(|axis| corner[axis] + (heading[axis] + side[axis] - 1) / 2);
            let turned = match (has_facies(ahead(left)), has_facies(ahead(right))) {
                (false, _) => left,
                (true, false) => continue,
                (true, true) => right,
            };
            heading = turned;
            corners.push(corner);
        }
    }

    /// Gives one facies to all cells within an outline.
    pub fn paint(&mut self, outline: &[Corner], facies: u8) {
        let sides = outline.iter().zip(outline.iter().cycle().skip(1));
        let mut crossings: Vec<(usize, usize)> =
            sides.flat_map(|(a, b)| (a[1].min(b[1])..a[1].max(b[1])).map(|row| (row, a[0]))).collect();
        crossings.sort_unstable();
        for &[(row, from), (_, to)] in crossings.as_chunks().0 {
            self.facies[row * self.columns..][from..to].fill(facies);
        }
    }

    /// Each patch of fewer cells than `least` takes the facies that it touches most, the smallest first.
    pub fn absorb_patches(&mut self, least: usize) {
        let mut patches = self.patches();
        patches.retain(|patch| patch.cells.len() < least);
        patches.sort_by_key(|patch| patch.cells.len());
        for patch in patches {
            let around = patch.cells.iter().flat_map(|&cell| self.neighbours(cell)).map(|cell| self.facies[cell]);
            let taken = commonest(around.filter(|&facies| facies != patch.facies)).unwrap_or(patch.facies);
            patch.cells.iter().for_each(|&cell| self.facies[cell] = taken);
        }
    }

    /// Each block of so many cells each way takes its commonest facies.
    pub fn coarsen(&mut self, block: usize) {
        let (columns, rows) = (self.columns, self.rows());
        for (left, bottom) in
            (0..rows).step_by(block).flat_map(|row| (0..columns).step_by(block).map(move |column| (column, row)))
        {
            let cells = || {
                (bottom..rows.min(bottom + block))
                    .flat_map(|row| (left..columns.min(left + block)).map(move |column| row * columns + column))
            };
            let taken = commonest(cells().map(|cell| self.facies[cell])).unwrap_or(0);
            cells().for_each(|cell| self.facies[cell] = taken);
        }
    }
}

pub fn commonest(all: impl Iterator<Item = u8>) -> Option<u8> {
    let mut counts: Vec<(u8, usize)> = Vec::new();
    for facies in all {
        match counts.iter_mut().find(|(own, _)| *own == facies) {
            Some((_, count)) => *count += 1,
            None => counts.push((facies, 1)),
        }
    }
    counts.into_iter().max_by_key(|&(_, count)| count).map(|(facies, _)| facies)
}
