//! How a part of a scenario shows its keys, and the values under them.

use std::collections::BTreeMap;

use super::key::Key;
use crate::geometry::Point;
use crate::scenario::{Boundary, Choice, Domain, History, PorosityTable};

/// It may read or change the value.
pub type Visit<'v> = &'v mut dyn FnMut(Key, Slot);

/// A section of a scenario file.
pub trait Part {
    /// Visits each key in the order of a file. A key's description may depend on the values visited before it.
    fn describe(&mut self, visit: Visit);
}

/// The value under a key.
pub enum Slot<'a> {
    Number(&'a mut f64),
    OptionalNumber(&'a mut Option<f64>),
    Count(&'a mut usize),
    OptionalCount(&'a mut Option<usize>),
    Text(&'a mut String),
    Word(&'a mut dyn Word),
    Numbers(&'a mut Vec<f64>),
    /// `[x1, x2]`.
    Point(&'a mut Point),
    /// The same in a section, and `[x2]` in a column.
    Place(&'a mut Point),
    /// A length along each axis of the domain. One serves for both.
    Lengths(&'a mut Point),
    /// A height, or points from left to right.
    Base(&'a mut Vec<Point>),
    Outline(&'a mut Vec<Point>),
    /// A number, or points in time. The key's range is that of its values.
    History(&'a mut History),
    /// A word, or a given flux or pressure.
    Boundary(&'a mut Boundary),
    /// A number for each tracer. The key's default and range are those of each.
    ByTracer(&'a mut BTreeMap<String, f64>),
    /// Its values, or the file that has them.
    Table(&'a mut Option<PorosityTable>),
    Section(&'a mut dyn Part),
    Optional(&'a mut dyn OptionalPart),
    List(&'a mut dyn PartList),
}

pub fn names(part: &mut dyn Part) -> Vec<&'static str> {
    let mut names = Vec::new();
    part.describe(&mut |key, _| names.push(key.name));
    names
}

/// Any [`Choice`].
pub trait Word {
    /// Each word with its label in the window.
    fn options(&self) -> Vec<[&'static str; 2]>;
    fn chosen(&self) -> &'static str;
    fn choose(&mut self, word: &str);
}

impl<T: Choice> Word for T {
    fn options(&self) -> Vec<[&'static str; 2]> {
        T::WORDS.iter().map(|&(word, choice)| [word, choice.label()]).collect()
    }

    fn chosen(&self) -> &'static str {
        self.word()
    }

    fn choose(&mut self, word: &str) {
        if let Some(&(_, choice)) = T::WORDS.iter().find(|(known, _)| *known == word) {
            *self = choice;
        }
    }
}

/// A part that a scenario may lack.
pub trait Typical: Part {
    /// What it is when it has just been switched on.
    fn typical(domain: Domain) -> Self;
}

pub trait OptionalPart {
    fn part(&mut self) -> Option<&mut dyn Part>;
    fn switch_on(&mut self, domain: Domain) -> &mut dyn Part;
    fn switch_off(&mut self);
}

impl<T: Typical> OptionalPart for Option<T> {
    fn part(&mut self) -> Option<&mut dyn Part> {
        Some(self.as_mut()?)
    }

    fn switch_on(&mut self, domain: Domain) -> &mut dyn Part {
        self.insert(T::typical(domain))
    }

    fn switch_off(&mut self) {
        *self = None;
    }
}

pub trait PartList {
    fn parts(&mut self) -> Vec<&mut dyn Part>;
    /// Adds one whose values are still to be read.
    fn add(&mut self) -> &mut dyn Part;
}

impl<T: Part + Default> PartList for Vec<T> {
    fn parts(&mut self) -> Vec<&mut dyn Part> {
        self.iter_mut().map(|part| part as &mut dyn Part).collect()
    }

    fn add(&mut self) -> &mut dyn Part {
        self.push_mut(T::default())
    }
}
