//! Which unknowns each part of the dissection has in its dense matrix, its *front*, and where they pass to its parent.

use std::ops::Range;

use super::dissection::Part;
use super::factor;
use super::unknowns::Unknowns;

/// Everything lies in the order of elimination, so that a solve finds it without waiting for memory.
pub struct Fronts {
    all: Vec<Front>,
    places: Vec<u32>,
    rows: Vec<(u16, i16)>,
}

pub struct Front {
    pub cells: usize,
    /// The unknowns eliminated here, which come first in the front, and all of its unknowns.
    pub own: usize,
    pub size: usize,
    /// The unknowns and the blocks of factors in each half.
    pub unknowns_below: [usize; 2],
    pub blocks_below: [usize; 2],
    first_place: usize,
    origin: Origin,
}

enum Origin {
    Cell(usize, Range<usize>),
    Halves([usize; 2]),
}

pub enum Source<'a> {
    /// With the place of each slot's pair, and its sign.
    Cell(usize, &'a [(u16, i16)]),
    Halves([&'a Front; 2]),
}

impl Front {
    /// The unknowns and the blocks of factors in all of this part.
    pub fn extent(&self) -> (usize, usize) {
        let sum = |[first, second]: [usize; 2]| first + second;
        (sum(self.unknowns_below) + self.own, sum(self.blocks_below) + factor::length(self.size, self.own))
    }
}

impl Fronts {
    pub fn new(dissection: &Part, unknowns: &Unknowns) -> Self {
        let mut fronts = Self {
            all: Vec::with_capacity(2 * dissection.cell_count()),
            places: Vec::with_capacity(2 * unknowns.slot_count()),
            rows: Vec::with_capacity(unknowns.slot_count()),
        };
        fronts.add(dissection, unknowns, &mut Vec::new());
        fronts
    }

    pub fn root(&self) -> &Front {
        &self.all[self.all.len() - 1]
    }

    pub fn source(&self, front: &Front) -> Source<'_> {
        match &front.origin {
            Origin::Cell(cell, rows) => Source::Cell(*cell, &self.rows[rows.clone()]),
            Origin::Halves(halves) => Source::Halves(halves.map(|half| &self.all[half])),
        }
    }

    /// For each pair of the unknowns that a front shares, its place in the parent's front. They rise.
    pub fn places(&self, front: &Front) -> &[u32] {
        &self.places[front.first_place..][..(front.size - front.own) / 2]
    }

    /// Adds a part's fronts and returns the number of its own. The pairs that it shares are left on `borders`.
    fn add(&mut self, part: &Part, unknowns: &Unknowns, borders: &mut Vec<u32>) -> usize {
        let start = borders.len();
        let (origin, below, sources) = match part {
            Part::Cell(cell) => (self.list_cell(*cell, unknowns, borders), [(0, 0); 2], 0),
            Part::Halves { halves, .. } => {
                let first = self.add(&halves[0], unknowns, borders);
                let middle = borders.len();
                let second = self.add(&halves[1], unknowns, borders);
                let end = borders.len();
                self.all[first].first_place = self.places.len();
                self.all[second].first_place = self.places.len() + middle - start;
                merge(borders, [start..middle, middle..end]);
                self.places.extend(&borders[start..end]);
                (Origin::Halves([first, second]), [first, second].map(|half| self.all[half].extent()), end - start)
            }
        };
        let (own, size) = (unknowns.eliminated[self.all.len()].len(), 2 * (borders.len() - start - sources));
        borders.drain(start..start + sources + own / 2);
        let (unknowns_below, blocks_below) = (below.map(|half| half.0), below.map(|half| half.1));
        self.all.push(Front {
            cells: part.cell_count(),
            own,
            size,
            unknowns_below,
            blocks_below,
            first_place: 0,
            origin,
        });
        self.all.len() - 1
    }

    /// Appends a cell's pairs to `pairs`, in rising order.
    fn list_cell(&mut self, cell: usize, unknowns: &Unknowns, pairs: &mut Vec<u32>) -> Origin {
        let (links, start, first_row) = (unknowns.of_cell(cell), pairs.len(), self.rows.len());
        let is_first_of_pair = |&(unknown, sign): &(u32, f32)| sign != 0.0 && unknown % 2 == 0;
        pairs.extend(links.iter().filter(|link| is_first_of_pair(link)).map(|link| link.0 / 2));
        let own = &mut pairs[start..];
        own.sort_unstable();
        let place = |link: &(u32, f32)| is_first_of_pair(link).then(|| own.partition_point(|&pair| pair < link.0 / 2));
        self.rows.extend(links.iter().map(|link| (place(link).unwrap_or(0) as u16, link.1 as i16)));
        Origin::Cell(cell, first_row..self.rows.len())
    }
}

/// Appends the union of two rising stretches of a list. Each of their entries is replaced by its place in that.
fn merge(list: &mut Vec<u32>, mut stretches: [Range<usize>; 2]) {
    let start = list.len();
    while let Some(least) = stretches.iter().filter(|rest| !rest.is_empty()).map(|rest| list[rest.start]).min() {
        for rest in &mut stretches {
            if rest.start < rest.end && list[rest.start] == least {
                list[rest.start] = (list.len() - start) as u32;
                rest.start += 1;
            }
        }
        list.push(least);
    }
}
