//! The sections of a scenario, and the keys of those that it has once.

use super::key::Key;
use super::part::{Part, Slot, Visit};
use super::range::{COORDINATE, Range};
use super::tracers::ElementsSection;
use crate::scenario::{
    Boundary, Domain, FORMAT, Initial, Load, RateBasis, Scenario, Side, SolverChoices, ViewChoices, limits,
};

pub const LONGEST_KM: f64 = 1e5;
pub const LATEST_MYR: f64 = 1e5;

impl Part for Scenario {
    fn describe(&mut self, visit: Visit) {
        let format = Key::new("format", "Format").help("The version of this file format.");
        visit(format.default(FORMAT as f64).always_written(), Slot::Count(&mut (FORMAT as usize)));
        visit(Key::new("title", "Title").help("Shown in the window and on figures."), Slot::Text(&mut self.title));
        visit(Key::new("description", "Description").help("Shown in the window."), Slot::Text(&mut self.description));
        visit(Key::new("domain", "Domain"), Slot::Section(&mut self.domain));
        visit(Key::new("rock", "Rock"), Slot::Section(&mut self.rock));
        visit(Key::new("weakening", "Weakening"), Slot::Optional(&mut self.weakening));
        visit(Key::new("boundary", "Boundary"), Slot::Section(&mut self.boundary));
        visit(Key::new("initial", "Initial"), Slot::Section(&mut self.initial));
        visit(Key::new("load", "Load"), Slot::Section(&mut self.load));
        visit(Key::new("lithology", "Named rock"), Slot::List(&mut self.lithologies));
        visit(Key::new("layer", "Layer"), Slot::List(&mut self.layers));
        visit(Key::new("body", "Body"), Slot::List(&mut self.bodies));
        visit(Key::new("fault", "Fault"), Slot::List(&mut self.faults));
        visit(Key::new("anomaly", "Pocket"), Slot::List(&mut self.anomalies));
        visit(Key::new("source", "Source"), Slot::List(&mut self.sources));
        visit(Key::new("tracer", "Tracer"), Slot::List(&mut self.tracers));
        visit(Key::new("elements", "Elements"), Slot::Section(&mut ElementsSection));
        visit(Key::new("inflow", "Inflow"), Slot::Section(&mut self.inflow));
        visit(Key::new("ore", "Ore"), Slot::Section(&mut self.ore));
        visit(Key::new("solver", "Solver"), Slot::Section(&mut self.solver));
        visit(Key::new("view", "View"), Slot::Section(&mut self.view));
    }
}

impl Part for Domain {
    fn describe(&mut self, visit: Visit) {
        let width = if self.is_axial() {
            Key::new("width_km", "Radius")
                .help("The rock is a cylinder of this radius, shown on both sides of its axis.")
        } else {
            Key::new("width_km", "Width").help("The section runs from x₁ = 0 to this.")
        };
        let of_height = Range::OfDomain {
            words: "0.001 to 1000 heights",
            ends: |domain, _| [domain.height_km / limits::ASPECT, domain.height_km * limits::ASPECT],
        };
        visit(width.within(of_height), Slot::OptionalNumber(&mut self.width_km));

        let height = Key::new("height_km", "Height").help("Heights count upward from the bottom.");
        visit(height.required("30").between(1e-6, LONGEST_KM), Slot::Number(&mut self.height_km));

        let duration = Key::new("duration_myr", "Duration")
            .help("How long the flow is followed. Lengthening it extends a result that is already there.");
        visit(duration.required("1.5").between(1e-15, LATEST_MYR), Slot::Number(&mut self.duration_myr));

        let symmetry = Key::new("symmetry", "Kind")
            .help("A channel in a planar section is a sheet, and in an axial one a round pipe.");
        visit(symmetry.default_word("planar"), Slot::Word(&mut self.symmetry));
    }
}

const GREATEST_MPA: f64 = 1e5;

/// A side that is given as a section has this key or the next.
pub const INFLOW: Key = Key::new("inflow_m_per_yr", "Inflow")
    .help("The Darcy flux into the domain; negative for an outflow.")
    .between(-1e6, 1e6);
pub const SIDE_PRESSURE: Key = Key::new("pressure_mpa", "Effective pressure")
    .help("The effective pressure on the side: the load less the fluid's pressure.")
    .between(-GREATEST_MPA, GREATEST_MPA);

/// That of a side's history.
pub fn key_of(condition: &Boundary) -> Option<Key> {
    match condition {
        Boundary::Inflow(_) => Some(INFLOW),
        Boundary::Pressure(_) => Some(SIDE_PRESSURE),
        _ => None,
    }
}

/// The keys of which a section has only one, if this is among them.
pub fn alternatives(name: &str) -> Vec<&'static str> {
    let groups = [vec![INFLOW.name, SIDE_PRESSURE.name], RateBasis::ALL.map(RateBasis::key).to_vec()];
    groups.into_iter().find(|group| group.contains(&name)).unwrap_or_default()
}

impl Part for [Boundary; 4] {
    fn describe(&mut self, visit: Visit) {
        let help = "Closed: no fluid passes. Drained: the effective pressure stays 0 and fluid passes freely. \
                    Open: fluid passes by buoyancy alone, so waves leave as if the rock went on. \
                    At rest: the fluid keeps its initial pressure, as beside a large basin.";
        for (side, condition) in Side::ALL.into_iter().zip(self) {
            let key = match side {
                Side::Left => Key { applies: Domain::is_planar_section, ..Key::new(side.key(), "Left") },
                Side::Right => Key::new(side.key(), "Right").only_in_a_section(),
                Side::Bottom => Key::new(side.key(), "Bottom"),
                Side::Top => Key::new(side.key(), "Top"),
            };
            let usual = &Boundary::DEFAULTS[side as usize];
            visit(key.help(help).default_word(usual.word()), Slot::Boundary(condition));
        }
    }
}

impl Part for Initial {
    fn describe(&mut self, visit: Visit) {
        let pressure = Key::new("pressure_mpa", "Initial pressure")
            .help("The effective pressure at the top at the start. Positive values compact the rock.");
        visit(pressure.default(0.0).between(-GREATEST_MPA, GREATEST_MPA), Slot::Number(&mut self.pressure_mpa));

        let hydrostatic = Key::new("hydrostatic", "Hydrostatic").help(
            "At 1 the fluid starts at rest, and the effective pressure grows downward. At 0 the fluid bears the rock's \
             whole weight, and rises everywhere.",
        );
        visit(hydrostatic.default(0.0).between(-10.0, 10.0), Slot::Number(&mut self.hydrostatic));
    }
}

impl Part for Load {
    fn describe(&mut self, visit: Visit) {
        let pressure = Key::new("pressure_mpa", "Load").help(
            "A weight on the whole top, such as ice or sediment. Its changes act through a compressible fluid, and \
             through sides at rest.",
        );
        visit(pressure.default(0.0).between(-GREATEST_MPA, GREATEST_MPA), Slot::History(&mut self.pressure_mpa));
    }
}

impl Part for SolverChoices {
    fn describe(&mut self, visit: Visit) {
        let steps = Key::new("local_time_steps", "Local time steps")
            .help("Whether cells within a slab may take different time steps. Auto uses them where they save work.");
        visit(steps.default_word("auto"), Slot::Word(&mut self.local_time_steps));

        let iteration = Key::new("iteration", "Iteration")
            .help("Picard's is the paper's iteration. Gauss-Newton reaches the same answer sooner.");
        visit(iteration.default_word("gauss-newton"), Slot::Word(&mut self.iteration));

        let mirror = Key::new("mirror", "Use symmetry")
            .help("Auto solves only half of a symmetric section. Off lets unstable flow break the symmetry.");
        visit(Key { applies: Domain::is_planar_section, ..mirror.default_word("auto") }, Slot::Word(&mut self.mirror));

        let cells = Key::new("max_cells", "Most cells").help("The mesh grows no larger than about this.");
        visit(cells.between(16.0, limits::CELLS as f64), Slot::OptionalCount(&mut self.max_cells));
    }
}

impl Part for ViewChoices {
    fn describe(&mut self, visit: Visit) {
        let top = Key::new("top_depth_km", "Depth of the top").help("It labels the axis, and has no part in the flow.");
        visit(top.within(COORDINATE), Slot::OptionalNumber(&mut self.top_depth_km));

        let units = Key::new("units", "Units").help(
            "Values are shown and typed in these. lc is the first layer's compaction length, tc the time in which its \
             fluid rises that far, and pc the buoyancy over that height.",
        );
        visit(units.default_word("physical"), Slot::Word(&mut self.units));
    }
}
