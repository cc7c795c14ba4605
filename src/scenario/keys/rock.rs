//! The keys of a rock and of its weakening, for the whole scenario and for one layer or body.

use super::key::Key;
use super::part::{Part, Slot, Typical, Visit};
use super::range::Range;
use crate::scenario::{Domain, OwnRock, OwnWeakening, Rock, Weakening};

const PAPER: Rock = Rock::PAPER;

type Access = fn(&mut Rock) -> &mut f64;

/// Those that a layer or body may have of its own come first.
pub const ROCK: [(Key, Access); 17] = [
    (
        Key::new("bulk_viscosity_pa_s", "Bulk viscosity")
            .help(
                "How strongly the rock resists creeping into or out of its pores. Higher values make longer waves, and \
                 inf makes it purely elastic.",
            )
            .default(PAPER.bulk_viscosity_pa_s)
            .within(Range::OrInfinite { low: 1.0, high: 1e40, infinite: "purely elastic rock" })
            .infinite_is("elastic")
            .always_written(),
        |rock| &mut rock.bulk_viscosity_pa_s,
    ),
    (
        Key::new("bulk_modulus_pa", "Bulk modulus")
            .help("How stiff the pores are elastically; inf makes the rock purely viscous.")
            .default(PAPER.bulk_modulus_pa)
            .within(Range::OrInfinite { low: 1.0, high: f64::INFINITY, infinite: "purely viscous rock" })
            .infinite_is("viscous")
            .always_written(),
        |rock| &mut rock.bulk_modulus_pa,
    ),
    (
        Key::new("mobility_m2_per_pa_s", "Permeability")
            .help("The upward permeability at the reference porosity. Waves rise in proportion to it.")
            .default(PAPER.mobility_m2_per_pa_s)
            .between(1e-35, 1.0)
            .always_written(),
        |rock| &mut rock.mobility_m2_per_pa_s,
    ),
    (
        Key::new("reference_porosity", "Reference porosity")
            .help("The porosity at which the rock has the permeability given.")
            .default(PAPER.reference_porosity)
            .within(Range::Porosity)
            .always_written(),
        |rock| &mut rock.reference_porosity,
    ),
    (
        Key::new("permeability_exponent", "Permeability power")
            .help("Permeability grows with porosity to this power. Higher values make fuller rock outrun the rest.")
            .default(PAPER.permeability_exponent)
            .between(0.0, 10.0)
            .always_written(),
        |rock| &mut rock.permeability_exponent,
    ),
    (
        Key::new("viscosity_exponent", "Viscosity power")
            .help("The rock's viscosity falls with porosity to this power.")
            .default(PAPER.viscosity_exponent)
            .between(0.0, 5.0)
            .always_written(),
        |rock| &mut rock.viscosity_exponent,
    ),
    (
        Key::new("solid_density_kg_m3", "Solid density")
            .help("The fluid rises if it is lighter than this.")
            .default(PAPER.solid_density_kg_m3)
            .between(1e-3, 1e5)
            .always_written(),
        |rock| &mut rock.solid_density_kg_m3,
    ),
    (
        Key::new("anisotropy", "Anisotropy")
            .help("The permeability along the bedding over that across it.")
            .default(PAPER.anisotropy)
            .between(1e-4, 1e4),
        |rock| &mut rock.anisotropy,
    ),
    (
        Key::new("viscosity_efold_km", "Viscosity e-fold")
            .help("The rise over which the bulk viscosity grows 2.7 times. It may be negative, or inf for none.")
            .default(PAPER.viscosity_efold_km)
            .within(Range::Efold)
            .infinite_is("uniform"),
        |rock| &mut rock.viscosity_efold_km,
    ),
    (
        Key::new("shear_viscosity_pa_s", "Shear viscosity")
            .help("Four thirds of it add to the pores' viscosity, so weakened rock is no softer than that. It widens channels.")
            .default(PAPER.shear_viscosity_pa_s)
            .between(0.0, 1e40),
        |rock| &mut rock.shear_viscosity_pa_s,
    ),
    (
        Key::new("creep_pressure_mpa", "Creep pressure")
            .help("Power-law creep overtakes linear creep at this effective pressure; inf for linear creep alone.")
            .default(PAPER.creep_pressure_mpa)
            .within(Range::OrInfinite { low: 1e-9, high: 1e6, infinite: "linear creep alone" })
            .infinite_is("linear"),
        |rock| &mut rock.creep_pressure_mpa,
    ),
    (
        Key::new("creep_exponent", "Creep power")
            .help("Above the creep pressure, the rate of creep grows with pressure to this power.")
            .default(PAPER.creep_exponent)
            .between(1.0, 10.0),
        |rock| &mut rock.creep_exponent,
    ),
    (
        Key::new("fluid_modulus_pa", "Fluid modulus")
            .help("How stiff the fluid in this rock is: 2.2 GPa for water, and inf for an incompressible one.")
            .default(PAPER.fluid_modulus_pa)
            .within(Range::OrInfinite { low: 1.0, high: f64::INFINITY, infinite: "an incompressible fluid" })
            .infinite_is("rigid"),
        |rock| &mut rock.fluid_modulus_pa,
    ),
    (
        Key::new("tensile_strength_mpa", "Tensile strength")
            .help("A finding tells where the fluid exceeds the overburden by this much. It has no part in the flow.")
            .default(PAPER.tensile_strength_mpa)
            .within(Range::OrInfinite { low: 0.0, high: 1e6, infinite: "rock that never fractures" })
            .infinite_is("unbreakable"),
        |rock| &mut rock.tensile_strength_mpa,
    ),
    (
        Key::new("fluid_density_kg_m3", "Fluid density")
            .help("Its difference from the solid's density drives the flow.")
            .default(PAPER.fluid_density_kg_m3)
            .between(0.0, 1e5)
            .always_written(),
        |rock| &mut rock.fluid_density_kg_m3,
    ),
    (
        Key::new("gravity_m_s2", "Gravity")
            .help("It scales the buoyancy.")
            .default(PAPER.gravity_m_s2)
            .between(0.0, 1e4)
            .always_written(),
        |rock| &mut rock.gravity_m_s2,
    ),
    (
        Key::new("fluid_viscosity_pa_s", "Fluid viscosity")
            .help("Every rock keeps its permeability, so a stickier fluid flows more slowly.")
            .default(PAPER.fluid_viscosity_pa_s)
            .between(1e-7, 1e15),
        |rock| &mut rock.fluid_viscosity_pa_s,
    ),
];

impl Part for Rock {
    fn describe(&mut self, visit: Visit) {
        // A file leaves out the paper's rock altogether.
        let is_own = *self != PAPER;
        for (key, access) in ROCK {
            visit(Key { is_always_written: key.is_always_written && is_own, ..key }, Slot::Number(access(self)));
        }
    }
}

impl Part for OwnRock {
    fn describe(&mut self, visit: Visit) {
        for (index, (key, _)) in ROCK.into_iter().enumerate() {
            match self.0.get_mut(index) {
                Some(own) => visit(key.inherited(), Slot::OptionalNumber(own)),
                None => visit(key.refused("is the same everywhere; give it under [rock]"), Slot::Number(&mut 0.0)),
            }
        }
    }
}

const RATIO: Key = Key::new("ratio", "Viscosity ratio")
    .help(
        "The viscosity in dilation over that in compaction: the paper's c₁. Smaller values make narrower, faster \
         channels, and 1 is no weakening.",
    )
    .default(Weakening::PAPER.ratio)
    .between(1e-8, 1.0);
const WIDTH: Key = Key::new("width_mpa", "Onset pressure")
    .help("The pressure over which the rock weakens.")
    .default(Weakening::PAPER.width_mpa)
    .between(1e-9, 1e6);

impl Part for Weakening {
    fn describe(&mut self, visit: Visit) {
        visit(RATIO.always_written(), Slot::Number(&mut self.ratio));
        visit(WIDTH.always_written(), Slot::Number(&mut self.width_mpa));
    }
}

impl Typical for Weakening {
    fn typical(_: Domain) -> Self {
        Self::PAPER
    }
}

impl Part for OwnWeakening {
    fn describe(&mut self, visit: Visit) {
        visit(Key { label: "Weakening ratio", ..RATIO.inherited() }, Slot::OptionalNumber(&mut self.ratio));
        visit(Key { label: "Weakening onset", ..WIDTH.inherited() }, Slot::OptionalNumber(&mut self.width_mpa));
    }
}

impl Typical for OwnWeakening {
    fn typical(_: Domain) -> Self {
        Self::default()
    }
}
