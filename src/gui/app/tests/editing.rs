//! Changing the scenario and the settings.

use super::*;

#[test]
fn drawing_is_undone_and_redone_a_drag_at_a_time() {
    let mut window = Window::open("wave-uniform");
    window.click("Run on change");
    window.click("Draw");
    let mut versions = vec![window.scenario()];
    let mut draw = |window: &mut Window, tool: &str, places: &[(f32, f32)]| {
        window.click(tool);
        let points: Vec<Pos2> = places.iter().map(|&(x1, x2)| window.on_map(x1, x2)).collect();
        window.drag(&points);
        versions.push(window.scenario());
        window.scenario()
    };
    assert_eq!(draw(&mut window, "Add layer", &[(5.0, 20.0)]).layers[1].base_km, [Point::new(0.0, 20.0)]);
    assert_eq!(
        draw(&mut window, "Select", &[(7.0, 20.0), (7.0, 22.0), (7.0, 24.0)]).layers[1].base_km,
        [Point::new(0.0, 24.0)]
    );
    let fold = draw(&mut window, "Sketch horizon", &[(0.1, 10.0), (2.5, 11.0), (5.0, 12.0), (7.5, 11.0), (9.9, 10.0)]);
    assert_eq!(fold.layers[1].base_km, [Point::new(0.0, 10.0), Point::new(5.0, 12.0), Point::new(10.0, 10.0)]);
    assert_eq!(
        draw(&mut window, "Select", &[(5.0, 12.0), (6.0, 13.0), (6.0, 14.0)]).layers[1].base_km[1],
        Point::new(6.0, 14.0)
    );
    assert_eq!(draw(&mut window, "Draw lens", &[(2.0, 17.0), (8.0, 17.0), (5.0, 19.0)]).bodies[0].outline_km.len(), 3);
    let resized = draw(&mut window, "Select", &[(6.5, 5.0), (7.5, 5.0), (8.0, 5.0)]);
    assert_eq!(resized.anomalies[0].shape, Shape::Gaussian { radius_km: Point::new(3.0, 1.5) });
    window.press(Modifiers::NONE, Key::Delete);
    assert!(window.scenario().anomalies.is_empty());
    for version in versions.iter().rev() {
        window.press(Modifiers::COMMAND, Key::Z);
        assert_eq!(window.scenario(), *version);
    }
    for version in &versions[1..] {
        window.press(Modifiers::COMMAND | Modifiers::SHIFT, Key::Z);
        assert_eq!(window.scenario(), *version);
    }
    window.click("Results");
    assert!(window.shows("Outdated"));
    window.click("Run on change");
    assert!(!window.shows("Outdated") && window.result().is_complete());
}

#[test]
fn a_fault_and_a_source_are_placed_and_shaped_with_the_mouse() {
    let mut window = Window::at_draft("wave-drop");
    ["Run on change", "Draw"].into_iter().for_each(|label| window.click(label));
    let mut draw = |tool: &str, places: &[(f32, f32)]| {
        window.click(tool);
        let points: Vec<Pos2> = places.iter().map(|&(x1, x2)| window.on_map(x1, x2)).collect();
        window.drag(&points);
        window.scenario()
    };
    let fault = draw("Add fault", &[(2.0, 18.0), (5.0, 15.0), (8.0, 12.0)]).faults[0];
    assert_eq!((fault.through_km, fault.dip_degrees, fault.throw_km), (Point::new(5.0, 15.0), 45.0, -2.0));
    assert_eq!(draw("Select", &[(7.0, 13.0), (6.0, 14.0), (4.0, 16.0)]).faults[0].throw_km, 1.0);
    let source = draw("Add source", &[(3.0, 24.0), (4.0, 24.0), (5.0, 24.0)]).sources.remove(0);
    assert_eq!((source.center_km, source.radius_km), (Point::new(3.0, 24.0), Point::repeat(2.0)));
    assert_eq!(draw("Select", &[(3.0, 24.0), (4.0, 25.0), (5.0, 26.0)]).sources[0].center_km, Point::new(5.0, 26.0));
}

#[test]
fn a_sand_under_a_shale_is_entered_in_the_units_that_people_use() {
    let mut window = Window::open("column-drop");
    window.harness.set_size(vec2(1280.0, 1600.0));
    ["Run on change", "File"].into_iter().for_each(|label| window.click(label));
    window.click_containing("New");
    window.click_all(&["Basin", "Boundaries"]);
    window.choose("Fluid", "lithostatic");
    ["Left", "Right"].into_iter().for_each(|side| window.choose(side, "closed"));
    window.choose("Bottom", "drained");
    window.click("+ Layer");
    for (key, text) in [("layer.2.porosity", "10 %"), ("layer.2.base_km", "0.8 km"), ("layer.1.porosity", "25 %")] {
        window.enter(key, text);
    }
    window.click("Layer 1");
    window.enter("layer.1.rock.mobility", "100 mD");
    window.enter("domain.duration_myr", "100 yr");
    window.click("Run");
    let (result, scenario) = (window.result(), window.scenario());
    assert!(result.time_myr() == 1e-4 && result.summary().warnings.is_empty(), "{:?}", result.summary());
    assert_eq!(scenario.layers[1].base_km[0].y, 0.4, "the axis counts depths");
    let mobility = |layer: usize| scenario.rock_of(layer).mobility(scenario.layers[layer].material.porosity);
    assert_eq!([mobility(0), mobility(1)], [9.869_233e-11, 9.869_233e-16]);
    // The sand's water is at rest, so its overpressure grows by the buoyancy over its 400 m.
    let at = |height: f64| result.sample(1e-4, 1.0, height).unwrap();
    let solid_km: f64 = (0..100).map(|i| 0.004 * (1.0 - at(0.002 + 0.004 * f64::from(i)).porosity)).sum();
    assert!((at(0.4).pressure_mpa / (-16.0 * solid_km) - 1.0).abs() < 0.01, "{:?} over {solid_km} km", at(0.4));
}

#[test]
fn typed_numbers_are_kept_exactly_and_bad_ones_are_marked() {
    let mut window = Window::open("column-drop");
    window.enter("layer.2.porosity", "0,000612345678");
    assert_eq!(window.result().scenario().layers[1].material.porosity, 0.000_612_345_678);
    window.enter("layer.2.porosity", "tight");
    assert!(window.shows("\"tight\" is not a number"));
    window.enter("layer.2.porosity", "20");
    assert!(
        window.scenario().layers[1].material.porosity == 20.0
            && window.shows("for 20 %, write 0.2")
            && window.shows("Cannot run")
    );
    for tab in ["Draw", "Sweep", "Grid", "Results"] {
        window.click(tab);
    }
    assert!(window.result().is_complete(), "the last good result stays");
}

#[test]
fn a_tracer_changes_without_solving_and_a_longer_duration_extends_the_run() {
    let mut window = Window::open("column-drop");
    let first_slab = window.result().slabs[0].clone();
    window.click("Tracers");
    window.enter("tracer.1.partition", "5");
    assert!((window.result().sample(1.5, 0.0, 12.0).unwrap().tracers[0] - 1.0).abs() < 1e-3);
    window.enter("domain.duration_myr", "2");
    assert!(window.result().time_myr() == 2.0 && std::sync::Arc::ptr_eq(&first_slab, &window.result().slabs[0]));
}

#[test]
fn a_sill_is_shown_as_a_finding() {
    let mut window = Window::open("column-drop-weakening");
    assert!(!window.shows("sill of fluid"));
    window.enter("layer.2.porosity", "1e-4");
    assert!(window.shows("sill of fluid lies at x2 = 9.99") && window.result().is_complete());
    assert!(!window.shows("under-resolved"));
}

#[test]
fn the_solvers_settings_take_effect_at_the_accuracy_chosen_and_are_undone() {
    let mut window = Window::open("column-drop");
    window.harness.set_size(vec2(1280.0, 1400.0));
    window.enter("layer.2.porosity", "0.07 %");
    assert!(window.result().scenario().layers[1].material.porosity == 7e-4);
    window.click("Solver");
    window.enter("tolerance", "0.005");
    assert!(window.result().settings == crate::Settings::tolerance(0.005) && window.shows("tolerance 0.005"));
    window.click("Own limit on cells");
    assert!(window.result().scenario().solver.max_cells.is_some());
    (0..2).for_each(|_| window.press(Modifiers::COMMAND, Key::Z));
    assert!(
        window.result().settings == Accuracy::Standard.into() && window.scenario().layers[1].material.porosity == 7e-4
    );
    window.click("Run on change");
    window.click("fine");
    assert!(window.shows("Outdated: the accuracy"));
}
