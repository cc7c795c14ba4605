//! The accuracy levels against independent reference values. `docs/validation.md` says where those come from.

use std::path::{Path, PathBuf};

use porowave::{Accuracy, Scenario, Settings, Solution};

/// Porosity: error over the change, in L2 or, if the table says so, in L1. Pressure: relative L2 error.
/// Tracer: L1 error over the L1 of C − 1, and 0 where the table has none.
fn errors(solution: &Solution, table: &str) -> [f64; 3] {
    let power = if table.starts_with("# porosity in L1") { 1.0 } else { 2.0 };
    let mut sums = [[0.0; 2]; 3];
    for line in table.lines().skip(2) {
        let row: Vec<f64> = line.split(',').map(|cell| cell.parse().unwrap()).collect();
        let [time, x1, x2, weight, initial, porosity, pressure, tracer] = row[..] else { panic!("a short row") };
        let found = solution.sample(time, x1, x2).unwrap();
        let parts = [
            [found.porosity - porosity, porosity - initial].map(|d| d.abs().powf(power)),
            [found.pressure_mpa - pressure, pressure].map(|d| d * d),
            if tracer.is_nan() { [0.0, 1.0] } else { [found.tracers[0] - tracer, tracer - 1.0].map(f64::abs) },
        ];
        sums.iter_mut().flatten().zip(parts.as_flattened()).for_each(|(sum, part)| *sum += weight * part);
    }
    let [porosity, pressure, tracer] = sums.map(|[miss, size]| miss / size);
    [porosity.powf(1.0 / power), pressure.sqrt(), tracer]
}

fn file(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/reference").join(name)
}

fn scenario(name: &str) -> Scenario {
    Scenario::preset(name).or_else(|_| Scenario::from_file(file(name).with_extension("toml"))).unwrap()
}

struct Score {
    /// Of porosity or of pressure, whichever is larger.
    error: f64,
    estimate: f64,
}

/// Solves a case, and checks the level's promise.
fn check(name: &str, level: Accuracy, changes: &[(&str, &str)]) -> Score {
    let mut scenario = scenario(name);
    changes.iter().for_each(|(key, value)| scenario.set(key, value).unwrap());
    let solution = porowave::solve(&scenario, level).unwrap();
    let table = std::fs::read_to_string(file(name).with_extension("csv")).unwrap();
    let [porosity, pressure, tracer] = errors(&solution, &table);
    let (summary, limit) = (solution.summary(), level.tolerance());
    let context = format!("{name} at {level:?}: {porosity:.2e}, {pressure:.2e}, {tracer:.2e}; {summary:?}");
    assert!(porosity < limit && pressure < limit && tracer < (2.0 * limit).max(0.01), "{context}");
    assert!(summary.complete && summary.warnings.is_empty() && summary.mass_defect < 1e-4, "{context}");
    Score { error: porosity.max(pressure), estimate: summary.error_estimate.unwrap() }
}

/// A finer level is no further from the reference than a coarser one, as far as the references can tell: some are
/// uncertain by as much as the fine level.
fn check_levels(name: &str, levels: &[Accuracy]) -> Vec<Score> {
    let scores: Vec<Score> = levels.iter().map(|&level| check(name, level, &[])).collect();
    for pair in scores.windows(2) {
        let most = pair[0].error.max(Accuracy::Fine.tolerance());
        assert!(pair[1].error <= most, "{name}: {} after {}", pair[1].error, pair[0].error);
    }
    scores
}

/// The estimate is never under half the error, and for at most a fifth of the cases over four times it.
fn check_estimates(names: &[&str], levels: &[Accuracy]) {
    let mut ratios = Vec::new();
    for name in names {
        for (level, score) in levels.iter().zip(check_levels(name, levels)) {
            ratios.push((name, level, score.estimate / score.error));
        }
    }
    assert!(ratios.iter().all(|case| case.2 > 0.5), "{ratios:?}");
    assert!(5 * ratios.iter().filter(|case| case.2 > 4.0).count() <= ratios.len(), "{ratios:?}");
}

const LEVELS: [Accuracy; 3] = [Accuracy::Draft, Accuracy::Standard, Accuracy::Fine];
const SECTIONS: [&str; 7] =
    ["channel-drop", "channel-rise", "channel-uniform", "channel-dipping", "wave-drop", "wave-rise", "wave-uniform"];
const ROCKS: [&str; 7] = ["caprock", "injection", "dehydration", "laminated-bed", "open-top", "pipe", "stiffening"];
const UNUSUAL_SECTIONS: [&str; 2] = ["lens", "porous-section"];
const COLUMNS: [&str; 4] = ["column-drop", "column-drop-weakening", "column-seal", "column-uniform"];

#[test]
fn sections_keep_the_promise_and_the_estimate_is_near_the_error() {
    check_estimates(&SECTIONS, &LEVELS[..1]);
    check_estimates(&SECTIONS[..1], &LEVELS[1..2]);
}

/// Standard is the default level, and what users draw is seldom symmetric.
#[test]
fn whole_sections_keep_the_promise_at_the_standard_level() {
    for name in SECTIONS.into_iter().chain(ROCKS).chain(["seal-3", "closed-top"]) {
        let Score { error, estimate } = check(name, Accuracy::Standard, &[("solver.mirror", "off")]);
        assert!(estimate > 0.5 * error, "{name}: {estimate} for {error}");
    }
}

#[test]
fn skins_open_tops_and_reactions_keep_the_promise_at_every_level() {
    let skins = ["skin", "skin-weakened", "skin-among-beds"];
    for name in skins.into_iter().chain(["open-permeable-top", "narrow-reaction"]) {
        check_levels(name, &LEVELS);
    }
}

/// At draft their mass defects are 1e-4 and 2e-4, which is more than [`check`] allows.
#[test]
fn sills_under_a_stiff_seal_and_without_weakening_keep_the_promise_at_the_finer_levels() {
    for name in ["stiff-seal", "unweakened-sill"] {
        check_levels(name, &LEVELS[1..]);
    }
}

#[test]
fn a_skin_in_a_section_is_that_of_the_column() {
    let section = include_str!("reference/skin.toml")
        .replace("[domain]", "[domain]\nwidth_km = 0.03")
        .replace("center_km = [", "center_km = [0.01, ")
        .replace("radius_km = [", "radius_km = [1000, ");
    let solution = porowave::solve(&Scenario::from_toml(&section).unwrap(), Accuracy::Draft).unwrap();
    let found = errors(&solution, include_str!("reference/skin.csv"));
    assert!(found.iter().all(|&error| error < Accuracy::Draft.tolerance()), "{found:?}");
    assert_eq!(solution.summary().warnings, [""; 0]);
}

#[test]
#[ignore = "long"]
fn sections_keep_the_promise_at_the_finer_levels() {
    check_estimates(&SECTIONS, &LEVELS[..2]);
    check_estimates(&ROCKS, &LEVELS[..2]);
    check_estimates(&["seal-10"], &LEVELS[1..2]);
    check("channel-drop", Accuracy::Fine, &[]);
    for name in UNUSUAL_SECTIONS {
        check(name, Accuracy::Standard, &[]);
    }
}

#[test]
fn shear_creep_loads_and_histories_keep_the_promise() {
    for name in ["column-shear", "column-creep", "ice-sheet", "pulsed-inflow", "loaded-base"] {
        check_levels(name, &LEVELS);
    }
    for name in ["channel-shear", "pipe-creep", "well-at-rest"] {
        check(name, Accuracy::Draft, &[]);
        check(name, Accuracy::Standard, &[]);
    }
}

#[test]
fn a_tracer_whose_partition_differs_by_layer_keeps_the_promise() {
    check_levels("column-minerals", &LEVELS);
    check_levels("channel-minerals", &LEVELS[..2]);
}

#[test]
fn the_baseline_follows_shear_loads_and_histories() {
    for name in ["column-shear", "ice-sheet", "pulsed-inflow"] {
        let solution = porowave::solve(&scenario(name), Settings::finite_difference(600)).unwrap();
        let found = errors(&solution, &std::fs::read_to_string(file(name).with_extension("csv")).unwrap());
        let summary = solution.summary();
        assert!(found[0].max(found[1]) < Accuracy::Draft.tolerance(), "{name}: {found:?}");
        assert!(summary.complete && summary.mass_defect < 1e-3, "{name}: {summary:?}");
    }
}

#[test]
fn the_baseline_creeps_as_the_space_time_method_does() {
    let mut short = scenario("column-creep");
    short.set("domain.duration_myr", "0.005").unwrap();
    let [uniform, adaptive] = [Settings::finite_difference(400), Accuracy::Fine.into()].map(|settings| {
        let solution = porowave::solve(&short, settings).unwrap();
        (0..600)
            .map(|index| solution.sample(0.005, 0.0, 0.05 + 0.1 * f64::from(index)).unwrap().pressure_mpa)
            .collect::<Vec<_>>()
    });
    let miss: f64 = uniform.iter().zip(&adaptive).map(|(a, b)| (a - b).powi(2)).sum();
    let error = (miss / adaptive.iter().map(|p| p * p).sum::<f64>()).sqrt();
    assert!(error < Accuracy::Draft.tolerance(), "{error}");
}

#[test]
fn columns_keep_the_promise_at_every_level() {
    check_estimates(&COLUMNS, &LEVELS);
}

#[test]
fn sills_fronts_and_singular_starts_in_a_column_keep_the_promise_at_every_level() {
    let seals = ["column-seal-3", "column-seal-10", "column-seal-100"];
    check_estimates(
        &[&seals[..], &["consolidation", "overpressure", "tight-host", "travelling-pulse"]].concat(),
        &LEVELS,
    );
}

#[test]
fn seals_tops_and_fronts_in_a_section_keep_the_promise() {
    let seals = ["seal-2", "seal-3", "seal-10", "closed-top", "drained-top"];
    check_estimates(&[&seals[..], &["long-channel", "rich-pocket", "tight-host-section"]].concat(), &LEVELS[..1]);
}

/// The values come from finite volumes that are 12.5 m high at the front, extrapolated.
#[test]
#[ignore = "long"]
fn the_foot_of_a_front_in_nearly_dry_rock_has_its_pressure() {
    let solution = porowave::solve(&scenario("tight-host-section"), Accuracy::Fine).unwrap();
    for [time, x1, x2, pressure] in [
        [0.84375, 4.7654674, 7.5162527, -0.021],
        [0.84375, 4.2353346, 7.3216062, -0.042],
        [0.84375, 5.0293477, 7.5162527, -0.288],
        [1.5, 5.4257331, 8.0277274, -0.419],
    ] {
        let found = solution.sample(time, x1, x2).unwrap().pressure_mpa;
        assert!((found - pressure).abs() < 0.02, "{found} against {pressure}");
    }
}

#[test]
fn rock_by_layer_pipes_sources_and_an_open_top_keep_the_promise() {
    check_estimates(&["column-beds"], &LEVELS);
    check_estimates(&ROCKS, &LEVELS[..1]);
}

#[test]
fn rock_unlike_the_papers_keeps_the_promise() {
    let columns =
        ["thin-beds", "stiff-rock", "low-exponents", "high-exponent", "no-partition", "porous-over-tight", "long-run"];
    for name in columns {
        check(name, Accuracy::Standard, &[]);
    }
    for name in columns.into_iter().chain(UNUSUAL_SECTIONS) {
        check(name, Accuracy::Draft, &[]);
    }
}

/// Some rules only save work. Each of these cases takes a quarter more, or several times as much, without one of them.
#[test]
fn the_rules_that_save_work_do() {
    for (name, most_unknowns) in
        [("channel-dipping", 255_000), ("seal-10", 230_000), ("column-seal-100", 25_000), ("caprock", 650_000)]
    {
        let unknowns = porowave::solve(&scenario(name), Accuracy::Draft).unwrap().summary().unknowns;
        assert!(unknowns < most_unknowns, "{name}: {unknowns}");
    }
}

#[test]
fn picards_iteration_and_local_time_steps_give_the_same_answer() {
    for change in
        [("solver.iteration", "picard"), ("solver.local_time_steps", "on"), ("solver.local_time_steps", "off")]
    {
        check("column-drop-weakening", Accuracy::Standard, &[change]);
        check("channel-uniform", Accuracy::Draft, &[change]);
    }
}
