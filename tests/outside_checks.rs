//! Both solvers against closed forms and published values. With `--nocapture` they print what `docs/validation.md` lists.

use porowave::{Scenario, Settings, Solution, solve};

/// The closed forms hold as porosity tends to zero.
const BACKGROUND: f64 = 1e-7;
/// The fluid's velocity in the rock of [`wave`], in km per Myr: mobility times Δρ g over porosity.
const FLUID_VELOCITY: f64 = 1e-21 * 5000.0 / BACKGROUND * 365.25 * 86_400.0 * 1e3;
/// How far the waves travel, in compaction lengths.
const TRAVEL: f64 = 20.0;

/// A solitary wave for n = 3, in rock whose compaction length is 1 km. It lasts until the wave has gone [`TRAVEL`].
fn wave(domain: &str, centre: &str, m: i32, amplitude: f64, speed: f64) -> Scenario {
    let (duration, viscosity) = (TRAVEL / (speed * FLUID_VELOCITY), 1e27 * BACKGROUND.powi(m));
    let added = (amplitude - 1.0) * BACKGROUND;
    Scenario::from_toml(&format!(
        "[domain]\n{domain}\nduration_myr = {duration:e}
         [rock]\nbulk_viscosity_pa_s = {viscosity:e}\nbulk_modulus_pa = inf\nviscosity_exponent = {m}
         mobility_m2_per_pa_s = 1e-21\nreference_porosity = {BACKGROUND:e}
         [[layer]]\nporosity = {BACKGROUND:e}
         [[anomaly]]\ncenter_km = {centre}\nshape = \"solitary\"\namplitude = {added:e}"
    ))
    .unwrap()
}

fn column_wave(m: i32, amplitude: f64, speed: f64) -> Scenario {
    wave("height_km = 100", "[40]", m, amplitude, speed)
}

/// Simpson and Spiegelman's round wave for n = 3, m = 0 and c = 5, in the box of TerraFERMA's benchmark.
fn round_wave() -> Scenario {
    wave("width_km = 64\nheight_km = 64", "[32, 22]", 0, 2.33407, 5.0)
}

fn porosity(solution: &Solution, time: f64, x1: f64, x2: f64) -> f64 {
    solution.sample(time, x1, x2).unwrap().porosity
}

/// Where `f` changes its sign between `a` and `b`.
fn root(mut a: f64, mut b: f64, f: impl Fn(f64) -> f64) -> f64 {
    assert!(f(a) * f(b) < 0.0, "no sign change from {a} to {b}");
    for _ in 0..50 {
        let middle = (a + b) / 2.0;
        *(if f(middle) * f(a) > 0.0 { &mut a } else { &mut b }) = middle;
    }
    a
}

/// The greatest distance of a column wave for n = 3, m = 0 from its closed form, over its height above the background.
fn profile_error(solution: &Solution, amplitude: f64) -> f64 {
    let errors = (1..1000).flat_map(|i| {
        // Evenly spread in the distance near the crest, and reaching far into the tail.
        let f = 1.0 + (amplitude - 1.0) / (f64::from(i) / 150.0).cosh().powi(2);
        let (a, b) = ((amplitude - 1.0).sqrt(), (amplitude - f).sqrt());
        let distance = (amplitude + 0.5).sqrt() * (2.0 * b - ((a - b) / (a + b)).ln() / a);
        [-distance, distance].map(|z| porosity(solution, solution.time_myr(), 0.0, 40.0 + TRAVEL + z) / BACKGROUND - f)
    });
    errors.map(f64::abs).fold(0.0, f64::max) / (amplitude - 1.0)
}

/// ‖error‖/‖φ‖ and Δc/c of the round wave, after the shift that fits best.
fn round_wave_errors(solution: &Solution, width: f64) -> (f64, f64) {
    let places: Vec<[f64; 2]> = (0..160 * 160)
        .map(|i| [i % 160, i / 160].map(|i| 0.4 * (f64::from(i) + 0.5)))
        .filter(|place| place[0] < width)
        .collect();
    let end: Vec<f64> = places.iter().map(|&[x1, x2]| porosity(solution, solution.time_myr(), x1, x2)).collect();
    let misfit = |shift: f64| -> f64 {
        let exact = places.iter().map(|&[x1, x2]| porosity(solution, 0.0, x1, (x2 - shift).max(0.0)));
        exact.zip(&end).map(|(exact, found)| (exact - found).powi(2)).sum()
    };
    let mut shift = TRAVEL;
    for h in [0.1, 0.01, 0.001] {
        let [before, here, after] = [shift - h, shift, shift + h].map(misfit);
        shift -= h * (after - before) / (2.0 * (after - 2.0 * here + before));
    }
    ((misfit(shift) / end.iter().map(|value| value * value).sum::<f64>()).sqrt(), (shift / TRAVEL - 1.0).abs())
}

#[test]
fn a_column_wave_keeps_its_closed_form() {
    for amplitude in [1.5, 3.0, 6.0] {
        let solution = solve(&column_wave(0, amplitude, 2.0 * amplitude + 1.0), Settings::tolerance(1e-3)).unwrap();
        let error = profile_error(&solution, amplitude);
        println!("profile, A = {amplitude}: {error:.1e}");
        assert!(error < 1e-3, "A = {amplitude}: {error}");
    }
}

#[test]
fn column_waves_have_their_closed_form_speeds() {
    for a in [1.5, 3.0, 6.0] {
        for (m, speed) in [(0, 2.0 * a + 1.0), (2, 3.0 * (3.0 * a * a + 2.0 * a + 1.0) / (a * a + 2.0 * a + 3.0))] {
            let solution = solve(&column_wave(m, a, speed), Settings::tolerance(1e-3)).unwrap();
            let over_half = |x2| porosity(&solution, solution.time_myr(), 0.0, x2) / BACKGROUND - (a + 1.0) / 2.0;
            let crest = (root(30.0, 60.0, over_half) + root(60.0, 90.0, over_half)) / 2.0;
            let error = ((crest - 40.0) / TRAVEL - 1.0).abs();
            println!("speed, m = {m}, A = {a}: {error:.1e}");
            assert!(error < 1e-3, "m = {m}, A = {a}: {error}");
        }
    }
}

#[test]
#[ignore = "long"]
fn the_round_wave_keeps_its_shape_as_well_as_in_terraferma() {
    // The shape errors are TerraFERMA's, on 32² and 64² cells.
    for (tolerance, shape_limit) in [(2.5e-3, 2.1e-4), (3e-4, 2.5e-5)] {
        let solution = solve(&round_wave(), Settings::tolerance(tolerance)).unwrap();
        let ((shape, speed), cells) = (round_wave_errors(&solution, 64.0), solution.summary().cells);
        println!("round wave, tolerance {tolerance}, {cells} cells: shape {shape:.1e}, speed {speed:.1e}");
        assert!(shape < shape_limit && speed < 1e-3, "tolerance {tolerance}: {shape}, {speed}");
    }
}

/// Simpson and Spiegelman's spherical wave for n = 3, m = 0 and c = 5.
#[test]
fn the_spherical_wave_keeps_its_shape_and_speed() {
    let scenario = wave("width_km = 32\nheight_km = 64\nsymmetry = 'axial'", "[0, 22]", 0, 2.725877, 5.0);
    let (shape, speed) = round_wave_errors(&solve(&scenario, Settings::tolerance(2.5e-3)).unwrap(), 32.0);
    println!("spherical wave: shape {shape:.1e}, speed {speed:.1e}");
    assert!(shape < 2.1e-4 && speed < 1e-3, "{shape}, {speed}");
}

#[test]
fn colliding_waves_swap_places_and_keep_their_heights() {
    let solution = solve(&Scenario::preset("solitary-collision").unwrap(), Settings::default()).unwrap();
    let crests = |time: f64| -> Vec<f64> {
        let profile: Vec<f64> = (0..=2400).map(|i| porosity(&solution, time, 0.0, f64::from(i) / 10.0)).collect();
        profile.windows(3).filter(|f| f[1] > 0.0012 && f[1] > f[0] && f[1] >= f[2]).map(|f| f[1]).collect()
    };
    let (before, after) = (crests(0.0), crests(solution.time_myr()));
    assert_eq!((before.len(), after.len()), (2, 2), "{before:?}, {after:?}");
    for (before, after) in before.iter().zip(after.iter().rev()) {
        println!("collision: {before:.6} becomes {after:.6}");
        assert!((after / before - 1.0).abs() < 0.01, "{before} became {after}");
    }
}

/// The example in chapter 6 of Katz, The Dynamics of Partially Molten Rock, with the crests that his code gives.
#[test]
#[ignore = "long"]
fn a_step_in_porosity_breaks_into_katzs_train_of_waves() {
    let heights: Vec<f64> = (0..=1500).map(|i| f64::from(i) / 10.0).collect();
    let values: Vec<f64> = heights.iter().map(|x2| 1e-6 * (0.75 - 0.25 * ((x2 - 30.0) / 10.0).tanh())).collect();
    let scenario = Scenario::from_toml(&format!(
        "[domain]\nheight_km = 150\nduration_myr = 50
         [rock]\nbulk_viscosity_pa_s = 1.57788e26\nbulk_modulus_pa = inf\nviscosity_exponent = 0
         mobility_m2_per_pa_s = 6.3376176e-21\nreference_porosity = 1e-6
         [[layer]]\ntable = {{ x2_km = {heights:?}, porosity = {values:?} }}"
    ));
    let solution = solve(&scenario.unwrap(), Settings::default()).unwrap();
    for (height, crest) in [(112.33, 1.4839e-6), (103.49, 1.4591e-6), (95.32, 1.4336e-6)] {
        let at = |x2: f64| porosity(&solution, 50.0, 0.0, x2);
        let top = root(height - 2.0, height + 2.0, |x2| at(x2 + 0.2) - at(x2 - 0.2));
        println!("wave train: {:.4e} at {top:.2} km", at(top));
        assert!((top - height).abs() < 0.1 && (at(top) / crest - 1.0).abs() < 1e-3, "{} at {top}", at(top));
    }
}

#[test]
fn a_wave_given_as_a_table_travels_like_the_built_in_one() {
    let built_in = column_wave(0, 3.0, 7.0);
    let start = Solution::new(&built_in, Settings::default()).unwrap();
    let heights: Vec<f64> = (0..=2000).map(|i| f64::from(i) / 20.0).collect();
    let values: Vec<f64> = heights.iter().map(|&x2| porosity(&start, 0.0, 0.0, x2)).collect();
    let mut tabulated = built_in.clone();
    tabulated.set("anomaly.1", "none").unwrap();
    tabulated.set("layer.1.table", &format!("{{ x2_km = {heights:?}, porosity = {values:?} }}")).unwrap();
    let error = profile_error(&solve(&tabulated, Settings::tolerance(1e-3)).unwrap(), 3.0);
    println!("profile from a table: {error:.1e}");
    assert!(error < 1e-3, "{error}");
}

/// Purely viscous rock takes the implicit steps.
#[test]
fn finite_differences_reach_the_closed_form_at_second_order() {
    let error =
        |cells| profile_error(&solve(&column_wave(0, 3.0, 7.0), Settings::finite_difference(cells)).unwrap(), 3.0);
    let (coarse, fine) = (error(400), error(800));
    println!("finite differences, column: {coarse:.1e}, {fine:.1e}");
    assert!(fine < 5e-3 && (3.3..4.7).contains(&(coarse / fine)), "{coarse}, {fine}");
}

#[test]
fn finite_differences_carry_the_round_wave_at_second_order() {
    let errors = |cells| round_wave_errors(&solve(&round_wave(), Settings::finite_difference(cells)).unwrap(), 64.0);
    let (coarse, fine) = (errors(32), errors(64));
    println!("finite differences, round wave: {:.1e}, {:.1e}, then {:.1e}, {:.1e}", coarse.0, coarse.1, fine.0, fine.1);
    assert!(coarse.0 > 3.0 * fine.0 && coarse.1 > 3.0 * fine.1, "{coarse:?}, {fine:?}");
}

/// The two methods share no discretisation, so their agreement checks both.
#[test]
fn the_methods_agree_under_every_kind_of_boundary() {
    let inflow = "{ inflow_m_per_yr = 3e-6 }";
    let viscous = ("rock.bulk_modulus_pa", "inf");
    let cases: [(_, _, &[_]); 5] = [
        ("column-uniform", 600, &[("boundary.bottom", inflow), ("boundary.top", "closed")]),
        ("column-uniform", 600, &[("initial.pressure_mpa", "1"), ("rock.permeability_exponent", "2.5")]),
        ("column-uniform", 300, &[("weakening", "{ ratio = 0.1, width_mpa = 1 }"), viscous]),
        ("wave-uniform", 50, &[("boundary.left", "drained"), ("boundary.right", "{ inflow_m_per_yr = 1e-7 }")]),
        ("wave-uniform", 30, &[("boundary.right", "drained"), viscous]),
    ];
    for (preset, cells, changes) in cases {
        let mut scenario = Scenario::preset(preset).unwrap();
        changes.iter().for_each(|(key, value)| scenario.set(key, value).unwrap());
        let [adaptive, classical] = [Settings::default(), Settings::finite_difference(cells)]
            .map(|settings| solve(&scenario, settings).unwrap());
        let (mut miss, mut size) = ([0.0; 3], [0.0; 3]);
        // In the sections these are centres of cells, where the scheme's values are not interpolated.
        for [x1, x2] in (0..10 * 30).map(|i| [i % 10, i / 10].map(|i| f64::from(i) + 0.5)) {
            let fields = |solution: &Solution, time: f64| {
                let sample = solution.sample(time, x1, x2).unwrap();
                [sample.porosity, sample.pressure_mpa, sample.tracers[0]]
            };
            let (mut start, a, b) = (fields(&adaptive, 0.0), fields(&adaptive, 1.5), fields(&classical, 1.5));
            if changes.contains(&viscous) {
                // Such rock has left its initial pressure already at time zero.
                start[1] = 0.0;
            }
            for i in 0..3 {
                (miss[i], size[i]) = (miss[i] + (a[i] - b[i]).powi(2), size[i] + (a[i] - start[i]).powi(2));
            }
        }
        let distances = [0, 1, 2].map(|i| (miss[i] / size[i]).sqrt());
        println!("{preset} with {changes:?}: {distances:.4?}");
        assert!(distances.iter().all(|&distance| distance < 0.02), "{preset} with {changes:?}: {distances:?}");
    }
}
