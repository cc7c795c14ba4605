//! The keys of layers and bodies, and of the named rocks that they share.

use super::key::Key;
use super::part::{Part, Slot, Typical, Visit};
use super::range::{COORDINATE, FARTHEST_KM, Range};
use super::top::LONGEST_KM;
use super::tracers::{MOST_CONCENTRATION, MOST_PARTITION};
use crate::geometry::Point;
use crate::input::number;
use crate::scenario::{Body, Domain, Layer, Lithology, Material, Noise, PorosityTable, Roughness, limits};

const NAME: Key = Key::new("name", "Name").help("For the list in the window, and for maps.");
const POROSITY: Key = Key::new("porosity", "Porosity")
    .help(
        "The fluid's share of the volume at the start. Permeability grows with its n-th power, so a small drop makes a \
         barrier.",
    )
    .required("0.001")
    .within(Range::Porosity)
    .always_written();
const SEED: Key = Key::new("seed", "Seed")
    .help("Each whole number gives another pattern, which is the same at every accuracy.")
    .default(1.0)
    .between(0.0, 1e9)
    .always_written();

impl Part for Layer {
    fn describe(&mut self, visit: Visit) {
        visit(NAME, Slot::Text(&mut self.material.name));

        // The first layer has none, and every other one has.
        let base = Key::new("base_km", "Base").help("Above it, this layer replaces what lies below.");
        visit(base.within(COORDINATE).unused_if(self.base_km.is_empty()), Slot::Base(&mut self.base_km));
        let is_first = self.base_km.is_empty();

        let transition = Key::new("transition_km", "Graded over")
            .help("The height over which porosity blends into the rock below. 0 keeps the jump exact.");
        let transition = transition.default(0.0).between(0.0, LONGEST_KM).unused_if(is_first);
        visit(transition, Slot::Number(&mut self.transition_km));

        let roughness =
            Key::new("roughness", "Rough base").help("Random bumps on the base, under which fluid gathers.");
        visit(roughness.only_in_a_section().unused_if(is_first), Slot::Optional(&mut self.roughness));

        visit(Key::new("table", "Table"), Slot::Table(&mut self.table));
        let tabulated = self.table.as_ref().and_then(|table| table.porosity.first());
        let porosity = tabulated.map_or(POROSITY, |&first| POROSITY.default(first));
        describe_material(&mut self.material, porosity, visit);
    }
}

impl Part for Body {
    fn describe(&mut self, visit: Visit) {
        visit(NAME, Slot::Text(&mut self.material.name));
        let outline = Key::new("outline_km", "Outline").help("A polygon.").required("[[3, 14], [7, 14], [5, 15]]");
        visit(outline.within(COORDINATE), Slot::Outline(&mut self.outline_km));
        describe_material(&mut self.material, POROSITY, visit);
    }
}

fn describe_material(material: &mut Material, porosity: Key, visit: Visit) {
    visit(porosity, Slot::Number(&mut material.porosity));

    let noise = Key::new("noise", "Random porosity")
        .help("A natural irregularity, so that you and not the mesh seed an instability.");
    visit(noise, Slot::Optional(&mut material.noise));

    let age =
        Key::new("age", "Age").help("Faults move rock that is older than they are. Younger rock lies as it is given.");
    visit(age.default_word("older").only_in_a_section(), Slot::Word(&mut material.age));

    let lithology = Key::new("lithology", "Named rock").help("The name of the rock whose values it takes.");
    visit(lithology, Slot::Text(&mut material.lithology));

    visit(Key::new("rock", "Rock"), Slot::Section(&mut material.rock));
    visit(Key::new("weakening", "Weakening"), Slot::Optional(&mut material.weakening));

    let partition = Key::new("partition", "Partition coefficient").help("In this rock, in place of the tracer's.");
    visit(partition.between(0.0, MOST_PARTITION), Slot::ByTracer(&mut material.partition));

    let concentration = Key::new("concentration", "Concentration")
        .help("In the bulk of this rock at the start, in the tracer's unit and in place of the tracer's.");
    visit(concentration.between(0.0, MOST_CONCENTRATION), Slot::ByTracer(&mut material.concentration));
}

impl Part for Lithology {
    fn describe(&mut self, visit: Visit) {
        let name = Key::new("name", "Name").help("Layers and bodies take its values by this name.");
        visit(name.required("\"shale\"").always_written(), Slot::Text(&mut self.name));
        visit(Key::new("rock", "Rock"), Slot::Section(&mut self.rock));
        visit(Key::new("weakening", "Weakening"), Slot::Optional(&mut self.weakening));
    }
}

impl Part for Noise {
    fn describe(&mut self, visit: Visit) {
        let amplitude = Key::new("amplitude", "Amplitude")
            .help("The standard deviation of the porosity, as a share of it.")
            .within(Range::ByRule("0 to 0.99, and less where porosity would reach 1"));
        visit(amplitude.required("0.05"), Slot::Number(&mut self.amplitude));

        let of_sides = Range::OfDomain {
            words: "at least 1/100 of the side; in a column 1/1000",
            ends: |domain, axis| {
                [domain.bounds().max[axis] / limits::CORRELATIONS[usize::from(domain.is_column())], FARTHEST_KM]
            },
        };
        let length =
            Key::new("correlation_km", "Length").help("The distance over which the correlation falls to 37 %.");
        visit(length.required("1.5").within(of_sides), Slot::Lengths(&mut self.correlation_km));

        visit(SEED, Slot::Count(&mut self.seed));
    }
}

impl Typical for Noise {
    fn typical(domain: Domain) -> Self {
        let length = number::round(domain.bounds().max.max() / 15.0, 1);
        Self { amplitude: 0.05, correlation_km: Point::repeat(length), seed: 1 }
    }
}

impl Part for Roughness {
    fn describe(&mut self, visit: Visit) {
        let of_height = Range::OfDomain { words: "0 to the height", ends: |domain, _| [0.0, domain.height_km] };
        let amplitude = Key::new("amplitude_km", "Amplitude").help("The standard deviation of the base's height.");
        visit(amplitude.required("0.1").within(of_height), Slot::Number(&mut self.amplitude_km));

        let of_width = Range::OfDomain {
            words: "at least 1/100 of the width",
            ends: |domain, _| [domain.bounds().max.x / limits::CORRELATIONS[0], FARTHEST_KM],
        };
        let length = Key::new("correlation_km", "Length").help("About half the width of a bump.");
        visit(length.required("1").within(of_width), Slot::Number(&mut self.correlation_km));

        visit(SEED, Slot::Count(&mut self.seed));
    }
}

impl Typical for Roughness {
    fn typical(domain: Domain) -> Self {
        let correlation_km = number::round(domain.bounds().max.x / 12.0, 1);
        let amplitude_km = number::round((0.1 * correlation_km).min(0.02 * domain.height_km), 1);
        Self { amplitude_km, correlation_km, seed: 1 }
    }
}

impl Part for PorosityTable {
    fn describe(&mut self, visit: Visit) {
        // Only its values are kept.
        let file = Key::new("file", "File").help("A file that has the values, relative to the scenario.");
        visit(file, Slot::Text(&mut String::new()));

        let across =
            Key::new("x1_km", "x₁").help("The places of the columns. Without them, porosity varies with height alone.");
        visit(across.within(COORDINATE), Slot::Numbers(&mut self.x1_km));

        let heights = Key::new("x2_km", "x₂").help("The heights of the rows.");
        visit(heights.required("[0, 10, 30]").within(COORDINATE), Slot::Numbers(&mut self.x2_km));

        let porosity = Key::new("porosity", "Porosity").help("Row by row from the bottom.");
        visit(porosity.required("[0.002, 0.001, 0.001]").within(Range::Porosity), Slot::Numbers(&mut self.porosity));
    }
}
