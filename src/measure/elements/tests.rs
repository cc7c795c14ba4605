use super::spider::Normalisation;
use super::{budget, outflow};
use crate::geometry::Point;
use crate::measure::crossings::Gate;
use crate::measure::{Field, Phase};
use crate::scenario::elements::Reservoir;
use crate::scenario::{Scenario, Side};
use crate::solution::{Accuracy, Solution};
use crate::solver::solve;
use crate::solver::tests::changed;
use crate::tracer::Track;

fn value(solution: &Solution, name: &str, x2: f64, time: f64) -> f64 {
    Field::from_key(name, solution.scenario()).unwrap().at(solution, Point::new(0.0, x2), time)
}

fn assert_near(found: f64, wanted: f64, tolerance: f64) {
    assert!((found / wanted - 1.0).abs() < tolerance, "{found} against {wanted}");
}

#[test]
fn melting_in_a_closed_box_is_batch_melting() {
    for melt_density in [3300.0, 2800.0] {
        let text = format!(
            "[domain]\nheight_km = 1\nduration_myr = 1\n[boundary]\ntop = 'closed'\nbottom = 'closed'\n\
             [rock]\ngravity_m_s2 = 0\nsolid_density_kg_m3 = 3300\nfluid_density_kg_m3 = {melt_density}\n\
             [[layer]]\nporosity = 0.001\n[elements]\nnames = 'Rb, La, Yb'\n\
             [[source]]\nkind = 'reaction'\ncenter_km = [0.5]\nradius_km = 1e4\nrate_per_myr = 0.1\n"
        );
        let solution = solve(&Scenario::from_toml(&text).unwrap(), Accuracy::Standard).unwrap();
        let density = |porosity: f64| porosity * melt_density + (1.0 - porosity) * 3300.0;
        for (name, start, partition) in [("Rb", 0.05, 1e-5), ("La", 0.192, 0.01), ("Yb", 0.365, 0.115)] {
            for time in [0.0, 0.1, 1.0] {
                let porosity = value(&solution, "porosity", 0.3, time);
                assert_near(porosity, 1.0 - 0.999 * (-0.1 * time).exp(), 1e-3);
                let melted = porosity * melt_density / density(porosity);
                // A reaction keeps the volume. With a lighter melt the box loses mass, and none of the element.
                let bulk = start * density(0.001) / density(porosity);
                let in_melt = bulk / (melted + (1.0 - melted) * partition);
                assert_near(value(&solution, &format!("{name}_fluid"), 0.3, time), in_melt, 2e-3);
                assert_near(value(&solution, &format!("{name}_solid"), 0.3, time), partition * in_melt, 2e-3);
                assert_near(value(&solution, name, 0.3, time), bulk, 2e-3);
            }
        }
    }
}

/// Steady flow through three layers of one porosity. The inflow has 5 ppm, and the pore fluid next to none.
fn steady_column() -> Solution {
    let text = "[domain]\nheight_km = 3\nduration_myr = 6\n[ore]\nenrichment = 20\n[inflow]\nbottom = { Li = '5000 ppb' }\n\
        [[layer]]\nporosity = 0.001\n\
        [[layer]]\nporosity = 0.001\nbase_km = 1\npartition = { Li = 0.002 }\n\
        [[layer]]\nporosity = 0.001\nbase_km = 2\npartition = { Li = 0.01 }\n\
        [[tracer]]\nname = 'Li'\npartition = 0\npartition_by = 'mass'\nunit = 'ppm'\nconcentration = 1e-4\n";
    solve(&Scenario::from_toml(text).unwrap(), Accuracy::Draft).unwrap()
}

/// The Darcy flux in km per Myr, and w in each layer.
const FLUX: f64 = 1.577_88e-3 * 0.999;
const CAPACITIES: [f64; 3] = [0.001, 0.001 + 0.999 * 0.002 * 1.2, 0.001 + 0.999 * 0.01 * 1.2];

#[test]
fn a_front_moves_at_the_flux_over_the_capacity_in_each_layer() {
    let solution = steady_column();
    assert_near(1e3 * value(&solution, "flux", 1.5, 1.0), FLUX, 1e-4);
    let mut entered = 0.0;
    for (base, capacity) in [0.0, 1.0, 2.0].into_iter().zip(CAPACITIES) {
        let time = entered + 0.3 * capacity / FLUX;
        let [behind, ahead] = [0.299, 0.301].map(|height| value(&solution, "Li_fluid", base + height, time));
        assert!((behind - 5.0).abs() < 1e-3 && ahead < 0.2, "{behind} and {ahead} over {base}");
        let (particle, _) = Track::new(&solution, &solution.model.solutes[0], Point::zeros()).at(time).unwrap();
        assert!((particle.y - base - 0.3).abs() < 1e-3, "{particle} over {base}");
        entered += capacity / FLUX;
    }
}

#[test]
fn the_ore_behind_a_front_has_the_mass_and_the_grade_that_the_inflow_brought() {
    let solution = steady_column();
    let front = 2.0 + (6.0 * FLUX - CAPACITIES[0] - CAPACITIES[1]) / CAPACITIES[2];
    let density = 0.001 * 2500.0 + 0.999 * 3000.0;
    // In kg/m², and in kg/m³ of fluid.
    let (brought, in_inflow) = (6e3 * FLUX * 5e-6 * 2500.0, 5e-6 * 2500.0);

    let budget = budget::all(&solution, 6.0).remove(0);
    let ore = budget.ore.unwrap();
    assert_near(ore.rock_mass, 1e3 * front * density, 2e-3);
    assert_near(ore.grade, 1e6 * brought / ore.rock_mass, 2e-3);
    assert_near(ore.centre_km[1], front / 2.0, 2e-3);
    assert_near(ore.heights_km[1], front, 2e-3);
    assert_near(budget.gains[1], 1e3 * (CAPACITIES[1] * in_inflow - 1e-10 * density), 1e-3);
    assert!(budget.unaccounted.unwrap().abs() < 5e-3 * brought && budget.doubt().is_none(), "{budget:?}");

    let across = outflow::at_gates(&solution, &[Gate::Horizon(1), Gate::Side(Side::Bottom)]);
    assert_eq!(across.iter().map(|own| own.key()).collect::<Vec<_>>(), ["horizon_1", "bottom_back"]);
    assert_near(across[1].total().masses[0], brought, 1e-4);
    assert_near(across[0].until(0.5).concentration(solution.scenario(), 0), 1e-4 * density / 2.5, 1e-3);
    assert_near(across[0].parcels().last().unwrap().concentration(solution.scenario(), 0), 5.0, 1e-4);
}

#[test]
fn each_element_keeps_its_mass_at_the_standard_level() {
    let closed = "boundary.top=closed boundary.bottom=closed domain.duration_myr=0.08";
    let crust =
        "layer.2.concentration=lower-crust layer.2.base_km=[[0,8],[10,12]] layer.2.rock.solid_density_kg_m3=3000";
    let pipe = "domain.symmetry=axial anomaly.1.center_km=[0,5] inflow.bottom=morb";
    let dyke = "body.1={porosity=0.02,outline_km=[[4,8],[4.5,8],[4.5,14],[4,14]],partition='eclogite'} domain.duration_myr=0.05";
    let well = "source.1={kind='injection',center_km=[5,12],radius_km=1,rate_per_myr=0.05,concentration='morb'}";
    for (changes, of_gain) in [("", 0.005), (closed, 0.005), (pipe, 0.005), (crust, 0.03), (dyke, 0.03), (well, 0.03)] {
        let solution = solve(&changed("mantle-elements", changes), Accuracy::Standard).unwrap();
        let budgets = budget::all(&solution, solution.time_myr());
        assert_eq!(budgets.len(), 25);
        for budget in budgets {
            let error = budget.unaccounted.unwrap().abs();
            let greatest_gain = budget.gains.iter().map(|gain| gain.abs()).fold(0.0, f64::max);
            assert!(error < 0.005 * budget.starts.iter().sum::<f64>(), "{changes}: {budget:?}");
            assert!(error < of_gain * greatest_gain, "{changes}: {budget:?}");
        }
    }
}

/// The sand takes up the element in a rind of a few metres, which is thickest at its lower rim.
#[test]
fn the_rind_of_a_body_with_steep_sides_is_counted() {
    let solution =
        solve(&changed("sand-chimney", "elements.names=Er body.1.partition=eclogite"), Accuracy::Draft).unwrap();
    let budget = budget::all(&solution, solution.time_myr()).remove(0);
    assert!(budget.unaccounted.unwrap().abs() < 0.01 * budget.gains[1], "{budget:?}");
}

#[test]
fn particles_agree_with_the_maps_across_a_change_of_partition() {
    let solution = solve(&changed("mantle-elements", ""), Accuracy::Standard).unwrap();
    let lanthanum = Field::from_key("La", solution.scenario()).unwrap();
    let solute = &solution.model.solutes[lanthanum.tracer().unwrap()];
    for start in [Point::new(5.0, 9.0), Point::new(2.0, 9.5), Point::new(4.5, 9.9)] {
        let (place, carried) = Track::new(&solution, solute, start).at(0.18).unwrap();
        assert!(place.y > 10.0, "{place}");
        assert_near(lanthanum.of_carried(&solution, place, 0.18, carried), lanthanum.at(&solution, place, 0.18), 0.01);
    }
}

#[test]
fn a_spider_diagram_is_in_order_whatever_the_units() {
    let changes = "tracer.1={name='Yb',unit='ppb',concentration=365} tracer.2={name='Au',unit='ppb',concentration=1} \
                   tracer.3={name='Ti',unit='wt%',concentration='716.3ppm'} tracer.4.name=La";
    let scenario = changed("column-drop", changes);
    let solution = Solution::new(&scenario, Accuracy::Draft.into()).unwrap();
    let normalisation = Normalisation::new(&scenario, Reservoir::DepletedMantle);
    assert_eq!(normalisation.omitted, ["La", "Au"]);
    let found = normalisation.at(&solution, Phase::Bulk, Point::new(0.0, 20.0), 0.0);
    for (found, wanted) in found.as_flattened().iter().zip([0.071_63, 1.0, 365.0, 1.0]) {
        assert_near(*found, wanted, 1e-9);
    }
    assert_near(value(&solution, "Ti/Yb", 20.0, 0.0), 716.3 / 0.365, 1e-9);
}
