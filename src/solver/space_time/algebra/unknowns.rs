//! The numbering of a slab's unknowns, in the order in which the factorisation eliminates them.
//!
//! Time modes come in twos. The unknowns of one shape in two such modes make a pair, and lie side by side.

use std::ops::Range;

use super::dissection::Part;
use super::given::Given;
use crate::element::{Element, Support, time};
use crate::mesh::Topology;
use crate::model::Model;
use crate::solver::space_time::plan::Plan;

pub struct Unknowns {
    /// For each slot of all cells, its unknown and its sign. That is 0 where a boundary condition fixes the slot.
    links: Vec<(u32, f32)>,
    /// The slots whose fixed value is not zero, in rising order, with that value at the slab's start and at their stage.
    given: Vec<(usize, [f64; 2])>,
    first_slot: Vec<usize>,
    /// For each part of the dissection, halves before their whole, the unknowns that no other part shares.
    pub eliminated: Vec<Range<usize>>,
}

/// A vertex, a facet or a cell's interior.
#[derive(Clone)]
struct Entity {
    /// The coarsest time level of the cells that share it, which keeps the spaces conforming.
    level: u8,
    /// Its free shapes for pressure and for flux.
    shapes: [usize; 2],
    /// The first and the last of those cells in the order of the dissection.
    span: (usize, usize),
    first_unknown: usize,
}

impl Entity {
    fn modes(&self) -> usize {
        time::modes(self.level)
    }

    /// The unknown of a field's shape and time mode, unless the entity lacks it.
    fn unknown(&self, field: usize, rank: usize, mode: usize) -> Option<usize> {
        let first = self.first_unknown + field * self.shapes[0] * self.modes();
        (rank < self.shapes[field] && mode < self.modes())
            .then(|| first + 2 * (mode / 2 * self.shapes[field] + rank) + mode % 2)
    }
}

impl Unknowns {
    /// For a slab that starts at `time`.
    pub fn new(model: &Model, plan: &Plan, time: f64, topology: &Topology, dissection: &Part) -> Self {
        let mesh = &*plan.mesh;
        let levels = &plan.time_levels;
        let element = Element::of(mesh.kind());
        let bases = [&element.pressure, &element.flux];
        let (first_facet, first_interior) = (mesh.points.len(), mesh.points.len() + topology.facets.len());
        let entity_of = |cell: usize, support| match support {
            Support::Vertex(i) => mesh.cells[cell].vertices[i] as usize,
            Support::Facet(i) => first_facet + topology.cell_facets[cell][i] as usize,
            Support::Interior => first_interior + cell,
        };
        let corners = 0..mesh.kind().corners();
        let supports =
            corners.clone().map(Support::Vertex).chain(corners.map(Support::Facet)).chain([Support::Interior]);
        let supports: Vec<_> =
            supports.map(|s| (s, bases.map(|b| b.iter().filter(|f| f.support == s).count()))).collect();

        let unseen = Entity { level: u8::MAX, shapes: [0; 2], span: (usize::MAX, 0), first_unknown: 0 };
        let mut entities = vec![unseen; first_interior + mesh.cells.len()];
        let mut order = Vec::with_capacity(mesh.cells.len());
        list_cells(dissection, &mut order);
        for (position, &cell) in order.iter().enumerate() {
            for &(support, shapes) in &supports {
                let entity = &mut entities[entity_of(cell, support)];
                (entity.level, entity.shapes) = (entity.level.min(levels[cell]), shapes);
                entity.span = (entity.span.0.min(position), position);
            }
        }
        for (number, facet) in topology.facets.iter().enumerate() {
            match facet.side {
                Some(side) if model.holds_pressure(side) => {
                    let touched =
                        facet.vertices.map(|vertex| vertex as usize).into_iter().chain([first_facet + number]);
                    touched.for_each(|entity| entities[entity].shapes[0] = 0);
                }
                Some(side) if model.has_given_flux(side) => entities[first_facet + number].shapes[1] = 0,
                _ => {}
            }
        }
        let eliminated = number(&mut entities, dissection);

        let on_sides = Given::new(model, mesh, topology, time..time + plan.duration);
        let slots: usize = levels.iter().map(|&level| slot_count(element, level)).sum();
        let mut links = Vec::with_capacity(slots);
        let (mut first_slot, mut given) = (vec![0], Vec::new());
        for (cell, &level) in levels.iter().enumerate() {
            let vertices = mesh.cells[cell].vertices;
            for (field, basis) in bases.into_iter().enumerate() {
                for mode in 0..time::modes(level) {
                    for shape in basis.iter() {
                        if let Some(unknown) = entities[entity_of(cell, shape.support)].unknown(field, shape.rank, mode)
                        {
                            let reversed =
                                matches!(shape.support, Support::Facet(i) if vertices[i] > vertices[(i + 1) % 3]);
                            links.push((unknown as u32, if shape.odd && reversed { -1.0 } else { 1.0 }));
                            continue;
                        }
                        if let Some(stage) = plan.scheme.stages.get(mode) {
                            let [start, end] =
                                if field == 0 { on_sides.pressure(cell, shape) } else { on_sides.flux(cell, shape) };
                            given.push((links.len(), [start, start + stage * (end - start)]));
                        }
                        links.push((0, 0.0));
                    }
                }
            }
            first_slot.push(links.len());
        }
        given.retain(|(_, value)| *value != [0.0; 2]);
        Self { links, given, first_slot, eliminated }
    }

    pub fn count(&self) -> usize {
        self.eliminated.last().map_or(0, |range| range.end)
    }

    pub fn slot_count(&self) -> usize {
        self.links.len()
    }

    fn slots_of(&self, cell: usize) -> Range<usize> {
        self.first_slot[cell]..self.first_slot[cell + 1]
    }

    /// A zero for every slot.
    pub fn blank_slots(&self) -> Vec<f64> {
        vec![0.0; self.links.len()]
    }

    /// Each cell's part of a list of all slots.
    pub fn by_cell<'a>(&self, mut slots: &'a mut [f64]) -> Vec<&'a mut [f64]> {
        let lengths = self.first_slot.windows(2).map(|pair| pair[1] - pair[0]);
        lengths.filter_map(|length| slots.split_off_mut(..length)).collect()
    }

    /// The unknown and the sign of each of a cell's slots. The sign of a fixed slot is 0.
    pub fn of_cell(&self, cell: usize) -> &[(u32, f32)] {
        &self.links[self.slots_of(cell)]
    }

    /// The values of one cell's slots.
    pub fn spread(&self, cell: usize, unknowns: &[f64]) -> Vec<f64> {
        self.spread_with(cell, unknowns, |[_, at_stage]| at_stage)
    }

    /// The same with the sides as they are at the slab's start.
    pub fn spread_at_start(&self, cell: usize, unknowns: &[f64]) -> Vec<f64> {
        self.spread_with(cell, unknowns, |[at_start, _]| at_start)
    }

    fn spread_with(&self, cell: usize, unknowns: &[f64], choose: impl Fn([f64; 2]) -> f64) -> Vec<f64> {
        let own = self.slots_of(cell);
        let value = |&(unknown, sign): &(u32, f32)| unknowns[unknown as usize] * f64::from(sign);
        let mut slots: Vec<f64> = self.of_cell(cell).iter().map(value).collect();
        let given = &self.given[self.given.partition_point(|&(slot, _)| slot < own.start)..];
        for &(slot, value) in given.iter().take_while(|(slot, _)| own.contains(slot)) {
            slots[slot - own.start] = choose(value);
        }
        slots
    }

    /// For each unknown, the sum over its slots.
    pub fn collect(&self, slots: &[f64]) -> Vec<f64> {
        let mut unknowns = vec![0.0; self.count()];
        for (&(unknown, sign), value) in self.links.iter().zip(slots) {
            unknowns[unknown as usize] += value * f64::from(sign);
        }
        unknowns
    }

    /// For each unknown, the mean over its slots: the conforming field nearest to one given cell by cell.
    pub fn average(&self, slots: &[f64]) -> Vec<f64> {
        let mut counts = vec![0.0; self.count()];
        self.links.iter().for_each(|&(unknown, sign)| counts[unknown as usize] += f64::from(sign.abs()));
        self.collect(slots).into_iter().zip(counts).map(|(sum, count)| sum / count).collect()
    }
}

fn slot_count(element: &Element, level: u8) -> usize {
    time::modes(level) * (element.pressure.len() + element.flux.len())
}

fn list_cells(part: &Part, order: &mut Vec<usize>) {
    match part {
        Part::Cell(cell) => order.push(*cell),
        Part::Halves { halves, .. } => halves.iter().for_each(|half| list_cells(half, order)),
    }
}

/// Gives each entity its unknowns in the smallest part that has all of its cells, and returns each part's.
fn number(entities: &mut [Entity], dissection: &Part) -> Vec<Range<usize>> {
    let owner = |(first, last): (usize, usize)| {
        // A part of n cells is the last of 2n − 1 parts in the order of elimination.
        let (mut part, mut start, mut earlier_parts) = (dissection, 0, 0);
        while let Part::Halves { halves, .. } = part {
            let lower = halves[0].cell_count();
            if first >= start + lower {
                (part, start, earlier_parts) = (&halves[1], start + lower, earlier_parts + 2 * lower - 1);
            } else if last < start + lower {
                part = &halves[0];
            } else {
                break;
            }
        }
        earlier_parts + 2 * part.cell_count() - 2
    };
    let owners: Vec<usize> = entities.iter().map(|entity| owner(entity.span)).collect();
    let mut sizes = vec![0; 2 * dissection.cell_count() - 1];
    for (entity, &owner) in entities.iter_mut().zip(&owners).filter(|(entity, _)| entity.level != u8::MAX) {
        entity.first_unknown = sizes[owner];
        sizes[owner] += (entity.shapes[0] + entity.shapes[1]) * entity.modes();
    }
    let ranges: Vec<_> =
        sizes.into_iter().scan(0, |next, size| Some(std::mem::replace(next, *next + size)..*next)).collect();
    entities.iter_mut().zip(owners).for_each(|(entity, owner)| entity.first_unknown += ranges[owner].start);
    ranges
}
