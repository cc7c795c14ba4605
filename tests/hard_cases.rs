//! Strong contrasts and random scenarios: each ends in a sound answer or a stated reason.

use porowave::{Accuracy, Error, Scenario, Solution};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

fn changed(preset: &str, changes: &str) -> Scenario {
    let mut scenario = Scenario::preset(preset).unwrap();
    changes
        .split(' ')
        .filter_map(|change| change.split_once('='))
        .for_each(|(key, value)| scenario.set(key, value).unwrap());
    scenario
}

fn draft(preset: &str, changes: &str) -> Solution {
    porowave::solve(&changed(preset, changes), Accuracy::Draft).unwrap()
}

/// Finite values, positive porosity, and the fluid's mass kept unless the user is told.
fn assert_sound(solution: &Solution, [width, height]: [f64; 2]) {
    let summary = solution.summary();
    assert!(
        summary.complete || summary.warnings.iter().any(|warning| warning.starts_with("Stopped at")),
        "{summary:?}"
    );
    assert!(summary.mass_defect < 1e-3 || !summary.warnings.is_empty(), "{summary:?}");
    for i in 0..600 {
        let share = |step: f64| (f64::from(i) * step).fract();
        let found =
            solution.sample(summary.time_myr * share(0.3247), width * share(0.7549), height * share(0.5698)).unwrap();
        assert!(found.porosity > 0.0 && found.porosity < 1.0 && found.pressure_mpa.is_finite(), "{found:?}");
        assert!(found.tracers.iter().all(|&c| c >= 0.0 && c.is_finite()), "{found:?}");
    }
}

/// The height at which the porosity falls through half the host's, along x1 = 5 km, and the roughness behind it.
fn front_and_scars(solution: &Solution) -> (f64, f64) {
    let porosity = |i: u32| solution.sample(1.5, 5.0, 10.05 + 0.02 * f64::from(i)).unwrap().porosity;
    let front = (0..400).find(|&i| porosity(i) < 5e-4).unwrap();
    let scars =
        (1..front - 50).map(|i| (porosity(i - 1) - 2.0 * porosity(i) + porosity(i + 1)).abs()).fold(0.0, f64::max);
    (10.05 + 0.02 * f64::from(front), scars / 1e-3)
}

#[test]
fn a_front_invades_a_tight_seal_and_leaves_no_scar() {
    // In the section the front lies between the column's and the 12.6 km that the background flux alone would fill.
    for (preset, seal, heights) in
        [("column-seal", "1e-4", 14.0..14.2), ("column-seal", "1e-5", 13.6..13.9), ("wave-drop", "1e-4", 12.6..14.1)]
    {
        let solution = draft(preset, &format!("layer.2.porosity={seal}"));
        assert_sound(&solution, [10.0, 30.0]);
        assert_eq!(solution.summary().warnings, [""; 0]);
        let (front, scars) = front_and_scars(&solution);
        assert!(heights.contains(&front) && scars < 0.02, "{preset}, {seal}: front at {front}, scars of {scars}");
    }
}

#[test]
fn no_seal_however_tight_closes_against_the_front() {
    for seal in (0..20).map(|step| 1e-4 * 0.77_f64.powi(step)) {
        let solution = draft("column-seal", &format!("layer.2.porosity={seal:e}"));
        // Behind a false seal fluid backs up to 0.002 and more; runs at the fine level give 0.00178 to 0.00185.
        let below = solution.sample(0.3, 0.0, 9.95).unwrap().porosity;
        assert!(below < 1.88e-3 && solution.summary().warnings.is_empty(), "{seal:e}: {below}");
    }
}

#[test]
fn a_channel_stays_resolved_until_it_meets_the_top() {
    let summary = draft("channel-drop", "domain.duration_myr=3.5").summary();
    assert!(summary.complete && summary.warnings.is_empty() && summary.mass_defect < 1e-4, "{summary:?}");
}

#[test]
fn ponding_is_reported_with_its_place_and_a_remedy() {
    for (changes, place) in [
        ("layer.2.porosity=1e-4", "x2 = 9.99"),
        ("layer.2.porosity=1e-5", "x2 = 9.99"),
        ("boundary.top=closed", "x2 = 29.9"),
    ] {
        let solution = draft("column-drop-weakening", changes);
        assert_sound(&solution, [0.0, 30.0]);
        let warning = solution.summary().warnings.join(" ");
        assert!(
            ["ponds", place, "Myr", "weakening ratio"].iter().all(|part| warning.contains(part)),
            "{changes}: {warning}"
        );
    }
}

#[test]
fn pumping_the_rock_dry_stops_with_the_reason() {
    let solution = draft("column-uniform", "boundary.bottom.inflow_m_per_yr=-2e-5");
    assert_sound(&solution, [0.0, 30.0]);
    assert!(
        !solution.is_complete() && solution.summary().warnings.concat().contains("porosity reaches 0"),
        "{:?}",
        solution.summary()
    );
}

#[test]
fn unusual_physics_runs_to_its_end() {
    for changes in [
        "rock.bulk_modulus_pa=inf",
        "weakening.ratio=1e-4",
        "weakening.ratio=1",
        "rock.fluid_density_kg_m3=3500",
        "rock.fluid_density_kg_m3=3000",
        "rock.permeability_exponent=2.5 rock.viscosity_exponent=1.5",
        "tracer.1.partition=100",
        "domain.duration_myr=15",
        "weakening=none boundary.top=closed boundary.bottom=closed",
        "initial.pressure_mpa=0.5",
    ] {
        let solution = draft("column-drop-weakening", changes);
        assert_sound(&solution, [0.0, 30.0]);
        assert!(solution.is_complete() && solution.summary().mass_defect < 1e-3, "{changes}: {:?}", solution.summary());
    }
}

#[test]
fn every_preset_runs_to_its_end_without_a_warning() {
    for name in Scenario::preset_names() {
        let summary = draft(name, "").summary();
        assert!(summary.complete && summary.warnings.is_empty(), "{name}: {summary:?}");
    }
}

fn decades(low: f64, high: f64) -> impl Strategy<Value = f64> {
    (low..high).prop_map(|power| 10.0_f64.powf(power))
}

prop_compose! {
    /// A scenario's text and its size. The rock is scaled so that a wave travels a part of the domain.
    fn random_scenario()(
        (height, aspect) in (decades(-1.5, 2.0), prop_oneof![3 => Just(0.0), 1 => 0.3..2.0]),
        (porosity, n, m) in (decades(-4.0, -0.7), 2.0..5.0, 0.0..2.0),
        (travel, compaction, elasticity) in (decades(-2.0, -0.5), decades(-1.5, 0.0), prop::option::weighted(0.8, decades(-0.5, 1.5))),
        (ratio, fluid, partition) in (prop::option::of(decades(-3.0, 0.0)), prop_oneof![4 => Just(2500.0), 1 => Just(3500.0)], decades(-4.0, 2.0)),
        layers in prop::collection::vec((0.0..1.0, -0.2..0.2, decades(-1.0, 0.5)), 0..4),
        pocket in (0.0..1.0, 0.1..0.9, 0.03..0.2, -0.5..1.0),
        sides in prop::array::uniform2(prop_oneof![3 => Just("drained"), 1 => Just("closed")]),
    ) -> (String, [f64; 2]) {
        let (width, metres) = (aspect * height, 1e3 * height);
        let mobility = travel * metres * porosity / (n * 5e3 * 3.156e13);
        let viscosity = (compaction * metres).powi(2) * porosity.powf(m) / mobility;
        let modulus = elasticity.map_or(f64::INFINITY, |ratio| 5e3 * metres / (ratio * porosity));
        let mut text = format!("[domain]\nheight_km = {height:e}\nduration_myr = 1\n");
        text += &if width > 0.0 { format!("width_km = {width:e}\n") } else { String::new() };
        text += &format!(
            "[rock]\nbulk_viscosity_pa_s = {viscosity:e}\nbulk_modulus_pa = {modulus:e}\nmobility_m2_per_pa_s = {mobility:e}\n\
             reference_porosity = {porosity:e}\npermeability_exponent = {n}\nviscosity_exponent = {m}\nfluid_density_kg_m3 = {fluid}\n\
             [boundary]\nbottom = '{}'\ntop = '{}'\n[[tracer]]\npartition = {partition:e}\n[solver]\nmax_cells = 600\n[[layer]]\nporosity = {porosity:e}\n",
            sides[0], sides[1]
        );
        for (base, dip, contrast) in layers {
            let [left, right] = [base * height, (base + dip * aspect) * height];
            text += &format!("[[layer]]\nporosity = {:e}\nbase_km = [[0, {left:e}], [{width:e}, {right:e}]]\n", porosity * contrast);
        }
        let (across, up, radius, amplitude) = pocket;
        let centre = if width > 0.0 { format!("{:e}, ", across * width) } else { String::new() };
        text += &format!("[[anomaly]]\ncenter_km = [{centre}{:e}]\nradius_km = {:e}\namplitude = {:e}\n", up * height, radius * height, amplitude * porosity);
        text += &ratio.map_or(String::new(), |ratio| format!("[weakening]\nratio = {ratio:e}\nwidth_mpa = {:e}\n", 0.01 * height));
        (text, [width, height])
    }
}

/// `PROPTEST_CASES` asks for a longer run.
fn cases() -> u32 {
    std::env::var("PROPTEST_CASES").ok().and_then(|cases| cases.parse().ok()).unwrap_or(16)
}

proptest! {
    #![proptest_config(Config { cases: cases(), rng_seed: RngSeed::Fixed(1), max_shrink_iters: 0, failure_persistence: None, ..Config::default() })]

    #[test]
    fn a_random_scenario_ends_in_an_answer_or_a_reason((text, size) in random_scenario()) {
        match Scenario::from_toml(&text).and_then(|scenario| porowave::solve(&scenario, Accuracy::Draft)) {
            Ok(solution) => {
                println!("{:?}", solution.summary());
                assert_sound(&solution, size);
            }
            Err(Error::Input(reason)) => {
                println!("refused: {reason}");
                assert!(reason.contains("amplitude"), "{reason}");
            }
            Err(other) => panic!("{other}"),
        }
    }
}
