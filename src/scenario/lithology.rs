//! Named rocks, which several layers and bodies can share.
//!
//! A region's value is its own, or else its lithology's, or else the scenario's.

use super::{OwnRock, OwnWeakening, Scenario};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Lithology {
    pub name: String,
    pub rock: OwnRock,
    pub weakening: Option<OwnWeakening>,
}

impl Scenario {
    /// The index of a region's lithology.
    pub(crate) fn lithology_of(&self, region: usize) -> Option<usize> {
        let name = &self.material(region).lithology;
        self.lithologies.iter().position(|lithology| lithology.name == *name && !name.is_empty())
    }

    /// What a region has of its own or of its lithology.
    pub(crate) fn own_rock(&self, region: usize) -> OwnRock {
        let own = self.material(region).rock;
        let shared = self.lithology_of(region).map(|index| self.lithologies[index].rock).unwrap_or_default();
        OwnRock(std::array::from_fn(|index| own.0[index].or(shared.0[index])))
    }

    pub(crate) fn own_weakening(&self, region: usize) -> Option<OwnWeakening> {
        let shared = self.lithology_of(region).and_then(|index| self.lithologies[index].weakening);
        [self.material(region).weakening, shared].into_iter().flatten().reduce(|own, shared| OwnWeakening {
            ratio: own.ratio.or(shared.ratio),
            width_mpa: own.width_mpa.or(shared.width_mpa),
        })
    }

    /// Removes it. Its regions keep its values as their own.
    pub(crate) fn dissolve_lithology(&mut self, name: &str) {
        for region in self.regions() {
            if self.material(region).lithology == name {
                let rock = self.own_rock(region);
                let weakening = self.own_weakening(region);
                let material = self.material_mut(region);
                material.rock = rock;
                material.weakening = weakening;
                material.lithology.clear();
            }
        }
        self.lithologies.retain(|lithology| lithology.name != name);
    }
}
