//! The keys of tracers, of the fluid that enters, and of ore.

use super::key::Key;
use super::part::{Part, Slot, Visit};
use crate::scenario::{Domain, Inflow, Ore, Side, Tracer};

pub const MOST_CONCENTRATION: f64 = 1e15;
pub const MOST_PARTITION: f64 = 1e6;

impl Part for Tracer {
    fn describe(&mut self, visit: Visit) {
        let name = Key::new("name", "Name").help("Layers, bodies, wells and inflows give their values by it.");
        visit(name.always_written(), Slot::Text(&mut self.name));

        let partition = Key::new("partition", "Partition coefficient")
            .help("The concentration in the solid over that in the fluid. An element with a small one travels with the fluid.")
            .default(Self::USUAL_PARTITION);
        visit(partition.between(0.0, MOST_PARTITION).always_written(), Slot::Number(&mut self.partition));

        let basis = Key::new("partition_by", "Partition by").help(
            "By mass, its coefficients are the D that geochemists tabulate. By volume, they are that times the solid's \
             density over the fluid's.",
        );
        visit(basis.default_word("volume"), Slot::Word(&mut self.partition_by));

        let unit = Key::new("unit", "Unit").help(
            "That of all its concentrations: a share of the mass, or relative, which is its mass in a volume over C₀.",
        );
        visit(unit.default_word("relative"), Slot::Word(&mut self.unit));

        let concentration = Key::new("concentration", "Concentration")
            .help("In the bulk of any rock that gives none of its own, at the start. Without it that is 1 if relative, and else 0.");
        visit(concentration.between(0.0, MOST_CONCENTRATION), Slot::OptionalNumber(&mut self.concentration));
    }
}

impl Part for Inflow {
    fn describe(&mut self, visit: Visit) {
        for (side, values) in Side::ALL.into_iter().zip(&mut self.0) {
            let key = match side {
                Side::Left => Key { applies: Domain::is_planar_section, ..Key::new(side.key(), "Left") },
                Side::Right => Key::new(side.key(), "Right").only_in_a_section(),
                Side::Bottom => Key::new(side.key(), "Bottom"),
                Side::Top => Key::new(side.key(), "Top"),
            };
            let key = key.help("The concentration in the fluid that enters there, in the tracer's unit.");
            visit(key.between(0.0, MOST_CONCENTRATION), Slot::ByTracer(values));
        }
    }
}

impl Part for Ore {
    fn describe(&mut self, visit: Visit) {
        let enrichment = Key::new("enrichment", "Enrichment")
            .help("Rock counts as ore where it holds more than so many times what it started with.");
        visit(enrichment.default(Self::default().enrichment).between(1.001, 1e9), Slot::Number(&mut self.enrichment));
    }
}

/// It adds tracers while a file is read. Only those are kept.
pub struct ElementsSection;

impl Part for ElementsSection {
    fn describe(&mut self, visit: Visit) {
        let names = Key::new("names", "Names")
            .help("Elements of the library to add as tracers, in ppm and by mass, as they are in depleted peridotite.");
        visit(names, Slot::Text(&mut String::new()));

        let file = Key::new("file", "File").help("A table of elements by layers, relative to the scenario.");
        visit(file, Slot::Text(&mut String::new()));
    }
}
