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

/// A run to the end or to closed pores, with finite values and positive porosity. The fluid's mass is kept, unless the
/// user is told.
fn assert_sound(solution: &Solution, [width, height]: [f64; 2]) {
    let summary = solution.summary();
    assert!(summary.complete || summary.warnings.concat().contains("porosity reaches 0"), "{summary:?}");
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
#[ignore = "long"]
fn no_seal_however_tight_closes_against_the_front() {
    for seal in (0..20).map(|step| 1e-4 * 0.77_f64.powi(step)) {
        let solution = draft("column-seal", &format!("layer.2.porosity={seal:e}"));
        // Behind a false seal fluid backs up to 0.002 and more; runs at the fine level give 0.00178 to 0.00185.
        let below = solution.sample(0.3, 0.0, 9.95).unwrap().porosity;
        assert!(below < 1.88e-3 && solution.summary().warnings.is_empty(), "{seal:e}: {below}");
    }
}

#[test]
#[ignore = "long"]
fn a_channel_stays_resolved_until_it_meets_the_top() {
    let summary = draft("channel-drop", "domain.duration_myr=3.5").summary();
    assert!(summary.complete && summary.warnings.is_empty() && summary.mass_defect < 1e-4, "{summary:?}");
}

#[test]
fn an_unstable_channel_is_called_sensitive_and_a_mere_lack_of_cells_is_not() {
    let changes = "weakening.ratio=0.01 weakening.width_mpa=0.05 domain.duration_myr=1.6 solver.max_cells=900";
    let warnings = draft("elliptic-reservoir", changes).summary().warnings;
    let sensitive = warnings.iter().find(|warning| warning.contains("sensitive")).expect("no warning");
    assert!((0.3..1.4).contains(&number_after(sensitive, "From ")), "{sensitive}");
    let warnings =
        draft("wave-uniform", "solver.max_cells=20 solver.mirror=off domain.duration_myr=4").summary().warnings;
    assert!(warnings.len() == 1 && warnings[0].contains("under-resolved"), "{warnings:?}");
}

/// Its channels drain the rock beside them, in which pressure then changes sign over whole stretches within one slab.
#[test]
#[ignore = "long"]
fn a_reservoir_that_is_weakened_500_times_reaches_its_end() {
    let changes = "weakening.ratio=0.002 weakening.width_mpa=0.05 domain.height_km=40 domain.duration_myr=2";
    let solution = draft("elliptic-reservoir", changes);
    assert_sound(&solution, [20.0, 40.0]);
    assert!(solution.is_complete(), "{:?}", solution.summary());
}

/// The number that follows `words` in a message.
fn number_after(message: &str, words: &str) -> f64 {
    message.split_once(words).and_then(|(_, rest)| rest.split(' ').next()?.parse().ok()).expect(message)
}

#[test]
fn a_sill_is_a_finding_with_its_place_and_its_fluid() {
    for (changes, height) in
        [("layer.2.porosity=1e-4", 10.0), ("layer.2.porosity=1e-5", 10.0), ("boundary.top=closed", 30.0)]
    {
        let solution = draft("column-drop-weakening", changes);
        assert_sound(&solution, [0.0, 30.0]);
        let summary = solution.summary();
        assert!(summary.complete && summary.warnings.is_empty(), "{changes}: {summary:?}");
        let finding = &summary.findings[0];
        assert!((number_after(finding, "sill of fluid lies at x2 = ") - height).abs() < 0.005, "{finding}");
        let time = number_after(finding, "At ");
        let u = |i: u32| -(-solution.sample(time, 0.0, height - 1e-5 * (f64::from(i) + 0.5)).unwrap().porosity).ln_1p();
        let metres: f64 = (0..50_000).map(u).filter(|&u| u > 0.008).sum::<f64>() * 0.01;
        assert!((number_after(finding, "It holds ") / metres - 1.0).abs() < 0.2, "{finding} against {metres} m");
    }
    assert_eq!(draft("column-drop-weakening", "").summary().findings, [""; 0]);
}

#[test]
fn rock_that_has_fallen_apart_gets_a_note_and_the_run_goes_on() {
    let solution = draft("column-drop-weakening", "boundary.top=closed domain.duration_myr=6");
    let summary = solution.summary();
    assert!(summary.complete && summary.findings.concat().contains("has fallen apart"), "{summary:?}");
    let folder = tempfile::tempdir().unwrap();
    solution.save(folder.path().join("sill.pwr")).unwrap();
    assert_eq!(Solution::open(folder.path().join("sill.pwr")).unwrap().summary().findings, summary.findings);
}

#[test]
fn too_few_cells_are_named_as_the_cause_and_the_advice_works() {
    let warnings = |changes: &str| {
        porowave::solve(&changed("column-seal", changes), Accuracy::Standard).unwrap().summary().warnings
    };
    let warning = warnings("solver.max_cells=16").concat();
    assert!(warning.contains("under-resolved") && warning.contains("solver.max_cells"), "{warning}");
    assert_eq!(warnings(""), [""; 0]);
}

#[test]
fn picards_iteration_is_named_where_it_cannot_start_and_the_advice_works() {
    let mut scenario = Scenario::from_toml(include_str!("formats/scenario-1.toml")).unwrap();
    let warning = porowave::solve(&scenario, Accuracy::Draft).unwrap().summary().warnings.concat();
    assert!(warning.contains("Picard") && warning.contains("\"gauss-newton\""), "{warning}");
    scenario.set("solver.iteration", "gauss-newton").unwrap();
    assert!(porowave::solve(&scenario, Accuracy::Draft).unwrap().is_complete());
}

#[test]
fn an_arch_in_a_tight_seal_stays_symmetric_and_its_sill_keeps_the_tracer() {
    let arch = "layer.2.base_km=[[0,8],[2,9],[4,10],[6,10],[8,9],[10,8]] domain.height_km=16 domain.duration_myr=0.8";
    let solution = draft("channel-seal", &format!("{arch} solver.mirror=off"));
    let summary = solution.summary();
    assert!(summary.complete && summary.findings[0].contains("sill"), "{summary:?}");
    assert!(!summary.warnings.concat().contains("under-resolved"), "{summary:?}");
    let change = |x1: f64, x2: f64| {
        let [before, after] = [0.0, 0.8].map(|time| solution.sample(time, x1, x2).unwrap().porosity);
        (after / before).ln()
    };
    let places = (1..2000).map(|i| ((0.7549 * f64::from(i)).fract() * 5.0, (0.5698 * f64::from(i)).fract() * 16.0));
    let pairs: Vec<[f64; 2]> = places.map(|(x1, x2)| [change(x1, x2), change(10.0 - x1, x2)]).collect();
    let gap = pairs.iter().map(|[a, b]| (a - b).abs()).sum::<f64>() / pairs.iter().map(|[a, _]| a.abs()).sum::<f64>();
    assert!(gap < 0.01, "{gap}");

    // All the tracer that the rock has gained came in with fluid through the bottom, and most of it is in the sill.
    let (mut tracer, mut fluid) = (0.0, 0.0);
    for x1 in (0..100).map(|i| 0.025 + 0.05 * f64::from(i)) {
        let horizon = (8.0 + 0.5 * x1).min(10.0);
        for (reach, i) in [-horizon, 16.0 - horizon].into_iter().flat_map(|reach| (0..400).map(move |i| (reach, i))) {
            let [near, far] = [i, i + 1].map(|i| reach * (f64::from(i) / 400.0).powi(4));
            let [before, after] = [0.0, 0.8].map(|t| solution.sample(t, x1, horizon + (near + far) / 2.0).unwrap());
            tracer += (after.tracers[0] - 1.0) * (far - near).abs();
            fluid += ((1.0 - before.porosity) / (1.0 - after.porosity)).ln() * (far - near).abs();
        }
    }
    let capacity = 0.001 + 0.999 * 0.001;
    assert!((tracer * capacity / fluid - 1.0).abs() < 0.06, "{tracer} of tracer, {fluid} of fluid");
}

/// A pond under the level part of the seal spills at 0.6 Myr, and surges up the sill. That leaves 1.3 to 1.6 MPa at
/// x1 = 8 km, depending on the steps, so the run has to warn. Steps that ignore the flow along the sill give 0.9.
#[test]
fn a_surge_along_a_sloping_sill_is_followed_and_what_is_missed_is_told() {
    let text = "domain = { width_km = 16, height_km = 20, duration_myr = 1.2 }
                weakening = { ratio = 0.002 }
                [[layer]]
                porosity = 0.001
                [[layer]]
                base_km = [[0, 9.23], [2.67, 8.95], [5.33, 8.58], [8, 8.16], [10.67, 7.96], [13.33, 7.91], [16, 7.76]]
                porosity = 0.000125
                [[layer]]
                base_km = [[0, 13.86], [5.33, 13.28], [10.67, 12.65], [16, 12.12]]
                porosity = 0.000669";
    let solution = porowave::solve(&Scenario::from_toml(text).unwrap(), Accuracy::Draft).unwrap();
    let summary = solution.summary();
    let miss = (solution.sample(1.2, 8.0, 8.159).unwrap().pressure_mpa - 1.36).abs();
    assert!(summary.complete && miss < 0.2, "{miss}; {summary:?}");
    assert!(summary.warnings.concat().contains("may exceed"), "{miss}; {summary:?}");
}

/// The sill under the lens drains sideways, and draws fluid back out of the lens's base until that closes.
#[test]
fn a_seal_that_closes_above_a_draining_sill_does_not_hold_the_steps_back() {
    let corner = |step: u32| {
        let angle = f64::from(step) * std::f64::consts::PI / 8.0;
        format!("[{:.2}, {:.2}]", 7.64 + 1.61 * angle.cos(), 11.06 + 0.37 * angle.sin())
    };
    let outline = (0..16).map(corner).collect::<Vec<_>>().join(", ");
    let text = format!(
        "domain = {{ width_km = 16, height_km = 20, duration_myr = 1.2 }}
         weakening = {{ ratio = 0.002 }}
         layer = [{{ porosity = 0.001 }}]
         body = [{{ outline_km = [{outline}], porosity = 0.000105 }}]"
    );
    let summary = porowave::solve(&Scenario::from_toml(&text).unwrap(), Accuracy::Draft).unwrap().summary();
    assert!(summary.complete && summary.warnings.is_empty() && summary.slabs < 60, "{summary:?}");
}

#[test]
fn the_greatest_enrichment_is_the_same_on_both_sides_of_a_narrow_transition() {
    let scenario = changed("channel-drop-smooth", "layer.2.transition_km=0.02");
    let solution = porowave::solve(&scenario, Accuracy::Standard).unwrap();
    let tracer = |step: u32, x2: f64| solution.sample(1.5, f64::from(step) / 15.0, x2).unwrap().tracers[0];
    let [below, above] = [9.999_999, 10.000_001].map(|x2| (0..=150).map(|step| tracer(step, x2)).fold(0.0, f64::max));
    assert!((below / above - 1.0).abs() < 0.02, "{below} and {above}");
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
        layers in prop::collection::vec((0.0..1.0, -0.2..0.2, decades(-1.0, 0.5), prop::option::of(decades(-2.0, 2.0))), 0..4),
        (is_axial, source) in (any::<bool>(), prop::option::weighted(0.4, (any::<bool>(), 0.1..0.9, 0.0..0.8))),
        pocket in (0.0..1.0, 0.1..0.9, 0.03..0.2, -0.5..1.0),
        sides in prop::array::uniform2(prop_oneof![3 => Just("drained"), 1 => Just("closed")]),
    ) -> (String, [f64; 2]) {
        let (width, metres) = (aspect * height, 1e3 * height);
        let mobility = travel * metres * porosity / (n * 5e3 * 3.156e13);
        let viscosity = (compaction * metres).powi(2) * porosity.powf(m) / mobility;
        let modulus = elasticity.map_or(f64::INFINITY, |ratio| 5e3 * metres / (ratio * porosity));
        let mut text = format!("[domain]\nheight_km = {height:e}\nduration_myr = 1\n");
        text += &if width > 0.0 { format!("width_km = {width:e}\nsymmetry = '{}'\n", if is_axial { "axial" } else { "planar" }) } else { String::new() };
        text += &format!(
            "[rock]\nbulk_viscosity_pa_s = {viscosity:e}\nbulk_modulus_pa = {modulus:e}\nmobility_m2_per_pa_s = {mobility:e}\n\
             reference_porosity = {porosity:e}\npermeability_exponent = {n}\nviscosity_exponent = {m}\nfluid_density_kg_m3 = {fluid}\n\
             [boundary]\nbottom = '{}'\ntop = '{}'\n[[tracer]]\npartition = {partition:e}\n[solver]\nmax_cells = 600\n[[layer]]\nporosity = {porosity:e}\n",
            sides[0], sides[1]
        );
        for (base, dip, contrast, own) in layers {
            let [left, right] = [base * height, (base + dip * aspect) * height];
            text += &format!("[[layer]]\nporosity = {:e}\nbase_km = [[0, {left:e}], [{width:e}, {right:e}]]\n", porosity * contrast);
            text += &own.map_or(String::new(), |own| format!("rock = {{ mobility_m2_per_pa_s = {:e}, anisotropy = 3 }}\n", own * mobility));
        }
        let (across, up, radius, amplitude) = pocket;
        let centre = if width > 0.0 { format!("{:e}, ", across * width) } else { String::new() };
        text += &format!("[[anomaly]]\ncenter_km = [{centre}{:e}]\nradius_km = {:e}\namplitude = {:e}\n", up * height, radius * height, amplitude * porosity);
        if let Some((is_injection, up, from)) = source {
            let kind = if is_injection { "injection" } else { "reaction" };
            text += &format!("[[source]]\nkind = '{kind}'\ncenter_km = [{centre}{:e}]\nradius_km = {:e}\nrate_per_myr = {porosity:e}\nfrom_myr = {from}\n", up * height, radius * height);
        }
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
