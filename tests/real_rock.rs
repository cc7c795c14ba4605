//! Rock by layer, axial symmetry, sources and irregularity.

use porowave::{Accuracy, Scenario, Settings, Solution, solve};

fn changed(preset: &str, changes: &[(&str, &str)]) -> Scenario {
    let mut scenario = Scenario::preset(preset).unwrap();
    changes.iter().for_each(|(key, value)| scenario.set(key, value).unwrap());
    scenario
}

fn scattered(count: u32, [width, height]: [f64; 2]) -> impl Iterator<Item = [f64; 2]> {
    (1..=count).map(f64::from).map(move |i| [(0.7549 * i).fract() * width, (0.5698 * i).fract() * height])
}

/// For porosity, pressure and tracer at the end: the L2 distance of two runs over the first one's change.
fn distances([a, b]: [&Solution; 2], places: impl Iterator<Item = [f64; 2]>) -> [f64; 3] {
    let (mut miss, mut size) = ([0.0; 3], [0.0; 3]);
    for [x1, x2] in places {
        let fields = |solution: &Solution, time: f64| {
            let sample = solution.sample(time, x1, x2).unwrap();
            [sample.porosity, sample.pressure_mpa, sample.tracers[0]]
        };
        let (start, one, other) = (fields(a, 0.0), fields(a, a.time_myr()), fields(b, a.time_myr()));
        for i in 0..3 {
            miss[i] += (one[i] - other[i]).powi(2);
            size[i] += (one[i] - start[i]).powi(2);
        }
    }
    [0, 1, 2].map(|i| (miss[i] / size[i]).sqrt())
}

#[test]
fn layers_that_repeat_the_scenarios_rock_change_nothing() {
    let rock = "{ bulk_viscosity_pa_s = 1e19, bulk_modulus_pa = '3 GPa', mobility_m2_per_pa_s = 1e-17, anisotropy = 1, \
                permeability_exponent = 3, viscosity_exponent = 2, solid_density_kg_m3 = 3000, viscosity_efold_km = inf }";
    let short = ("domain.duration_myr", "0.5");
    let repeated = [short, ("layer.1.rock", rock), ("layer.2.rock", rock), ("layer.2.weakening.ratio", "0.002")];
    let [plain, repeated] =
        [&[short][..], &repeated].map(|changes| solve(&changed("channel-drop", changes), Accuracy::Draft).unwrap());
    assert_eq!(distances([&plain, &repeated], scattered(200, [10.0, 30.0])), [0.0; 3]);
}

/// The two methods share no discretisation, so their agreement checks both.
#[test]
fn the_methods_agree_on_rock_by_layer_sources_and_axial_symmetry() {
    let bed = "{ base_km = 12, porosity = 0.001, rock = { mobility_m2_per_pa_s = 8e-18, anisotropy = 4, \
               bulk_modulus_pa = 2e9, solid_density_kg_m3 = 3100, permeability_exponent = 2.5 } }";
    let injection = "{ kind = 'injection', center_km = [0, 14], radius_km = 2, rate_per_myr = 0.001, from_myr = 0.2, \
                     to_myr = 0.9, concentration = { incompatible = 200 } }";
    let reaction = "{ kind = 'reaction', center_km = [22], radius_km = 2, rate_per_myr = 0.001, to_myr = 1.1 }";
    let (axial, on_axis) = (("domain.symmetry", "axial"), ("anomaly.1.center_km", "[0, 5]"));
    let (stiffening, open) = (("rock.viscosity_efold_km", "-6"), ("boundary.top", "open"));
    let cases: [(_, _, &[_]); 3] = [
        ("wave-uniform", 50, &[axial, on_axis, ("layer.2", bed), ("source.1", injection)]),
        ("wave-uniform", 50, &[axial, on_axis, stiffening, ("rock.bulk_modulus_pa", "inf"), ("source.1", injection)]),
        ("column-uniform", 600, &[open, stiffening, ("layer.2", bed), ("source.1", reaction)]),
    ];
    for (preset, cells, changes) in cases {
        let [adaptive, classical] = [Settings::default(), Settings::finite_difference(cells)]
            .map(|settings| solve(&changed(preset, changes), settings).unwrap());
        assert!(adaptive.summary().mass_defect < 1e-4 && classical.summary().mass_defect < 1e-4, "{changes:?}");
        let centres = (0..10 * 30).map(|i| [i % 10, i / 10].map(|i| f64::from(i) + 0.5));
        let found = distances([&adaptive, &classical], centres);
        assert!(found.iter().all(|&distance| distance < 0.02), "{preset} with {changes:?}: {found:?}");
    }
}

#[test]
fn a_wave_leaves_through_an_open_top_as_if_the_rock_went_on() {
    let run = |changes: &[(&str, &str)]| solve(&changed("column-uniform", changes), Accuracy::Draft).unwrap();
    let low = ("domain.height_km", "13");
    let [tall, open, drained] = [run(&[]), run(&[low, ("boundary.top", "open")]), run(&[low])];
    let [open, drained] = [open, drained].map(|cut| distances([&tall, &cut], scattered(200, [0.0, 12.0]))[0]);
    assert!(open < 0.05 && open < drained, "{open} against {drained}");
}

#[test]
fn noise_roughness_and_a_dipping_fault_are_the_same_at_every_accuracy() {
    let scenario = changed(
        "wave-drop",
        &[
            ("domain.duration_myr", "0.3"),
            ("layer.1.noise", "{ amplitude = '10 %', correlation_km = [3, 2], seed = 5 }"),
            ("layer.2.roughness", "{ amplitude_km = '200 m', correlation_km = 2.5 }"),
            ("fault.1", "{ through_km = [5, 10], dip_degrees = 55, throw_km = 1.5 }"),
        ],
    );
    let [draft, standard] = [Accuracy::Draft, Accuracy::Standard].map(|level| solve(&scenario, level).unwrap());
    assert!(draft.summary().warnings.is_empty() && standard.summary().warnings.is_empty());
    let found = distances([&standard, &draft], scattered(1500, [10.0, 30.0]));
    assert!(found[0] < 0.03 && found[1] < 0.03, "{found:?}");
}

#[test]
fn each_blank_runs_well_when_a_seal_is_drawn_in_it() {
    for (text, [width, height], porosity) in [
        (include_str!("../assets/blank/basin.toml"), [4.0, 1.2], 0.1),
        (include_str!("../assets/blank/crust.toml"), [20.0, 20.0], 0.001),
        (include_str!("../assets/blank/mantle.toml"), [60.0, 60.0], 0.01),
    ] {
        let mut scenario = Scenario::from_toml(text).unwrap();
        let arch = [[0.0, 0.45], [0.4, 0.55], [0.6, 0.55], [1.0, 0.45]].map(|[x1, x2]| [x1 * width, x2 * height]);
        scenario.set("layer.2", &format!("{{ base_km = {arch:?}, porosity = {} }}", 0.75 * porosity)).unwrap();
        let solution = solve(&scenario, Accuracy::Draft).unwrap();
        assert!(solution.is_complete() && solution.summary().warnings.is_empty(), "{:?}", solution.summary());
        let under_the_crest = solution.sample(scenario.duration_myr(), 0.5 * width, 0.549 * height).unwrap();
        let gain = under_the_crest.porosity / porosity - 1.0;
        let is_at_rest = text.contains("hydrostatic = 1");
        assert!(if is_at_rest { gain.abs() < 1e-3 } else { gain > 0.1 }, "{under_the_crest:?} in {text}");
    }
}
