//! The side panel: what a field keeps, and what follows a value.

use super::*;
use crate::gui::tabs::draw::edit::Item;
use crate::scenario::units::MILLIDARCY;
use crate::scenario::{Boundary, Weakening};

fn millidarcies(window: &mut Window, region: usize) -> f64 {
    let scenario = window.scenario();
    let mobility = scenario.rock_of(region).mobility(scenario.material(region).porosity);
    crate::input::number::round(mobility * scenario.rock.fluid_viscosity_pa_s / MILLIDARCY, 9)
}

#[test]
fn a_field_keeps_its_unit_and_the_reason_uses_it() {
    let mut window = Window::for_editing("column-drop", "");
    window.click("+ Source");
    let row = window.rect("Tracers");
    for wrong in ["0", "-1"] {
        window.enter("domain.duration_myr", wrong);
        assert!(window.shows(&format!("This is {wrong} Myr; give a number from 1e-15 to 100000 Myr")));
        assert_eq!(window.rect("Tracers"), row);
    }
    window.enter("domain.duration_myr", "2");
    assert_eq!(window.scenario().duration_myr(), 2.0);
    window.enter("domain.duration_myr", "-5 kyr");
    assert!(window.shows("This is -5 kyr; give a number from 1e-12 to 1e8 kyr"));
    window.enter("domain.duration_myr", "500");
    assert_eq!(window.scenario().duration_myr(), 0.5);
    window.enter("layer.2.porosity", "125 %");
    assert!(window.shows("This is 125 %; give a number above 0 and below 100 %"));
    window.enter("layer.2.porosity", "0.06");
    assert_eq!(window.scenario().layers[1].material.porosity, 6e-4);
    window.enter("source.1.rate_per_myr", "6.84 /yr");
    assert!(window.field("source.1.rate_per_myr").value().unwrap() == "6.84" && window.shows("/yr"));
}

#[test]
fn a_value_is_kept_however_its_field_is_left_and_the_list_holds_still() {
    let mut window = Window::for_editing("column-drop", "");
    let place = window.rect("Pocket 1");
    for (elsewhere, height) in
        [("Pocket 1", 11.0), ("Tracers", 12.0), ("Duplicate", 13.0), ("Hide the side panel", 14.0)]
    {
        window.app().tabs.draw.selection = None;
        window.settle();
        window.click("Layer 2");
        assert!(height == 14.0 || window.rect("Pocket 1") == place);
        window.write_in("layer.2.base_km", &height.to_string());
        window.click(elsewhere);
        assert_eq!(window.scenario().layers[1].base_km[0].y, height, "{elsewhere}");
    }
}

#[test]
fn a_typed_permeability_outlasts_changes_of_the_porosity_and_of_the_fluid() {
    let mut window = Window::for_editing("column-drop", "");
    window.click("Layer 2");
    window.enter("layer.2.rock.mobility", "100 mD");
    for porosity in ["25", "25 %"] {
        window.enter("layer.2.porosity", porosity);
    }
    let inherited = millidarcies(&mut window, 0);
    window.click("Rock and fluid");
    for viscosity in ["0", "-1", "inf", "1e-300", "0.5 cP"] {
        window.enter("rock.fluid_viscosity_pa_s", viscosity);
        assert_eq!([0, 1].map(|region| millidarcies(&mut window, region)), [inherited, 100.0], "{viscosity}");
    }
    assert!(window.scenario().rock.fluid_viscosity_pa_s == 5e-4 && window.scenario().problems().is_empty());
}

#[test]
fn a_tracer_keeps_its_concentrations_through_a_name_that_is_taken() {
    let changes = "tracer.1.name=Sr tracer.2.name=Nd layer.1.concentration.Sr=2 layer.1.concentration.Nd=3";
    let mut window = Window::for_editing("column-drop", changes);
    window.click("Tracers");
    window.enter("tracer.1.name", "Nd");
    assert!(window.shows("“Nd” is taken"));
    window.enter("tracer.1.name", "Ba");
    let material = window.scenario().layers.remove(0).material;
    assert_eq!(Vec::from_iter(material.concentration), [("Ba".into(), 2.0), ("Nd".into(), 3.0)]);
}

#[test]
fn a_choice_that_is_switched_back_finds_its_values() {
    let changes = "weakening.ratio=0.03 boundary.bottom={inflow_m_per_yr=2e-6} view.top_depth_km=4 solver.max_cells=900 \
                   layer.2.noise={amplitude=0.02,correlation_km=[2,1],seed=7} anomaly.1.radius_km=[2,1] anomaly.1.center_km=[3,5] \
                   fault.1={through_km=[5,20],throw_km=1} layer.2.base_km=[[0,9],[10,12]] \
                   source.1={kind=\"injection\",center_km=[2,2],radius_km=1,rate_per_myr=1e-3,concentration={incompatible=4}}";
    let mut window = Window::for_editing("wave-drop", changes);
    window.app().bench.use_settings(crate::Settings::tolerance(0.004));
    let before = window.scenario();
    for (page, list, options) in [
        ("Domain", "Kind", &["1D column", "axial section", "planar section"][..]),
        ("Domain", "Vertical axis", &["height", "depth"]),
        ("Boundaries", "Bottom", &["closed", "given flux"]),
        ("Solver", "Method", &["finite differences", "space-time"]),
        ("Pocket 1", "Shape", &["solitary wave", "Gaussian"]),
    ] {
        window.click(page);
        options.iter().for_each(|option| window.choose(list, option));
        assert_eq!(window.scenario(), before, "{list}");
    }
    window.click("Injection 1");
    ["reaction", "injection"].into_iter().for_each(|kind| window.choose("Kind", kind));
    window.click_all(&["none", "paper", "custom", "Solver", "Own limit on cells", "Own limit on cells"]);
    window.click_all(&["Layer 2", "Random porosity", "Random porosity"]);
    assert!(
        window.scenario() == before
            && before.weakening != Some(Weakening::PAPER)
            && before.boundary[2] != Boundary::Closed
    );
    assert_eq!(window.app().bench.document.settings, crate::Settings::tolerance(0.004));
}

#[test]
fn on_an_axis_of_depths_the_height_leaves_the_geology_where_it_is() {
    let mut window = Window::for_editing("wave-drop", "view.top_depth_km=1");
    let depths = |window: &mut Window| {
        let scenario = window.scenario();
        [scenario.layers[1].base_km[0].y, scenario.anomalies[0].center_km.y]
            .map(|height| scenario.units().height.shown(height))
    };
    for height in ["inf", "0", "40"] {
        window.enter("domain.height_km", height);
        assert_eq!(depths(&mut window), [21.0, 26.0], "{height}");
    }
    assert_eq!(window.scenario().domain.height_km, 40.0);
    window.enter("domain.height_km", "15");
    let scenario = window.scenario();
    assert_eq!([0, 1].map(|layer| Item::Layer(layer).is_outside(&scenario)), [true, false]);
}

#[test]
fn layers_share_a_named_rock_and_a_copy_of_one_is_the_next_bed() {
    let mut window = Window::for_editing("column-drop", "");
    window.click("Layer 2");
    window.choose("Made of", "shale");
    window.enter("lithology.1.name", "mudstone");
    window.click("Duplicate");
    window.enter("layer.3.rock.anisotropy", "10");
    window.enter("layer.3.porosity", "0.12");
    let scenario = window.scenario();
    assert!(window.shows("2 layers are made of it") && scenario.layers[2].base_km[0].y == 20.0);
    assert_eq!([0, 1, 2].map(|region| scenario.rock_of(region).anisotropy), [1.0, 10.0, 10.0]);
    assert!(window.field("layer.3.rock.mobility").value().unwrap() == "0.001" && window.shows("0.00173 mD"));
    window.enter("layer.3.rock.mobility", "0.01");
    assert_eq!([1, 2].map(|region| millidarcies(&mut window, region)), [0.01, 0.01728]);
    let scenario = window.scenario();
    window.enter("layer.3.rock.anisotropy", "0");
    assert!(window.shows("Cannot run. Mudstone: anisotropy is 0") && window.shows("This is 0; give"));
    window.press(Modifiers::COMMAND, Key::Z);
    window.click("Forget this name");
    assert!(window.scenario().lithologies.is_empty() && window.scenario().has_flow_of(&scenario));
}
