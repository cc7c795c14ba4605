//! Loads, sides, histories and wells, against closed forms and published values.

use porowave::{Accuracy, Scenario, Settings, Solution, Topic, WarningKind, solve};

const SECONDS_PER_MYR: f64 = 365.25 * 86_400.0 * 1e6;

fn scenario(text: &str) -> Scenario {
    Scenario::from_toml(text).unwrap()
}

fn with(mut scenario: Scenario, changes: &[(&str, &str)]) -> Scenario {
    scenario.set_all(changes.iter().copied()).unwrap();
    scenario
}

fn solved(scenario: &Scenario, settings: impl Into<Settings>) -> Solution {
    let solution = solve(scenario, settings).unwrap();
    assert!(solution.is_complete() && solution.warnings().is_empty(), "{:?}", solution.summary());
    solution
}

fn value(solution: &Solution, name: &str, point: [f64; 3]) -> f64 {
    solution.sample_variables(&[point], &[name]).unwrap()[name][0]
}

fn measure(solution: &Solution, name: &str) -> Option<f64> {
    solution.measures().into_iter().find(|measure| measure.name == name).unwrap().value
}

/// Elastic rock 100 m thick and closed below, in which Q and φ/K_f are both 1e-10 /Pa. Its time H²/c_v is 1 Myr.
fn elastic_column(load: &str) -> Scenario {
    let mobility = 100.0 * 100.0 * 2e-10 / SECONDS_PER_MYR;
    scenario(&format!(
        "domain = {{ height_km = 0.1, duration_myr = 1 }}
         rock = {{ bulk_viscosity_pa_s = inf, bulk_modulus_pa = 1e10, fluid_modulus_pa = 2e9, mobility_m2_per_pa_s = {mobility:e}, \
                   permeability_exponent = 0, gravity_m_s2 = 0 }}
         boundary = {{ bottom = 'closed', top = 'at-rest' }}
         load = {{ pressure_mpa = {load} }}
         layer = [{{ porosity = 0.2 }}]"
    ))
}

#[test]
fn a_rising_load_consolidates_as_the_series_says() {
    let at_rest = elastic_column("[[0, 0], [1, 0.1]]");
    let given = with(at_rest.clone(), &[("boundary.top.pressure_mpa", "[[0, 0], [1, 0.1]]")]);
    let stepped = with(at_rest.clone(), &[("solver.local_time_steps", "on")]);
    let fine = Settings::from(Accuracy::Fine);
    for (scenario, settings) in
        [(&at_rest, fine), (&given, fine), (&stepped, fine), (&at_rest, Settings::finite_difference(200))]
    {
        let solution = solved(scenario, settings);
        for (time, expected) in [(0.1, 0.098_873), (0.5, 0.349_727), (1.0, 0.456_239)] {
            // The fluid bears half of a sudden load.
            let found = value(&solution, "overpressure_mpa", [time, 0.0, 0.0]) / (0.5 * 0.1);
            println!("ramp, {settings}, T = {time}: {:.1e}", (found / expected - 1.0).abs());
            assert!((found / expected - 1.0).abs() < 2.5e-3, "{settings} at {time}: {found}");
        }
    }
}

#[test]
fn a_sudden_load_is_shared_at_once_and_then_drains_as_terzaghi_says() {
    for settings in [Accuracy::Fine.into(), Settings::finite_difference(200)] {
        let solution = solved(&elastic_column("[[0.25, 0], [0.25, 0.1]]"), settings);
        let excess = |time: f64| value(&solution, "overpressure_mpa", [time, 0.0, 0.0]) / 0.05;
        assert!(excess(0.25).abs() < 1e-6 && (excess(0.251) - 1.0).abs() < 2.5e-3, "{settings}: {}", excess(0.251));
        let first_term = 4.0 / std::f64::consts::PI * (-std::f64::consts::PI.powi(2) / 8.0).exp();
        assert!((excess(0.75) / first_term - 1.0).abs() < 2.5e-3, "{settings}: {}", excess(0.75));
    }
}

/// Schiffman and Stein (1970), with a foot as a metre, a day as a Myr and a unit of load as a kPa.
#[test]
fn four_clay_layers_consolidate_as_schiffman_and_stein_found() {
    let mut text = "domain = { height_km = 0.08, duration_myr = 7195 }
                    rock = { bulk_viscosity_pa_s = inf, permeability_exponent = 0, gravity_m_s2 = 0 }
                    boundary = { bottom = 'at-rest', top = 'at-rest' }
                    load = { pressure_mpa = [[0, 0], [0, 0.1]] }\n"
        .to_owned();
    for (base, c_v, m_v) in [(0, 0.0686, 1.95e-6), (20, 0.0548, 0.974e-6), (50, 0.1918, 1.95e-6), (70, 0.0411, 3.07e-6)]
    {
        let base = if base == 0 { String::new() } else { format!("base_km = '{base} m'") };
        let [modulus, mobility] = [1.0 / m_v, c_v * m_v / SECONDS_PER_MYR];
        text += &format!(
            "[[layer]]\n{base}\nporosity = 0.5\nrock = {{ bulk_modulus_pa = {modulus:e}, mobility_m2_per_pa_s = {mobility:e} }}\n"
        );
    }
    let solution = solved(&scenario(&text), Accuracy::Fine);
    for (time, expected) in [(740.0, 83.140), (2930.0, 51.759), (7195.0, 25.549)] {
        let found = 1e3 * value(&solution, "overpressure_mpa", [time, 0.0, 0.07]);
        println!("four clays, t = {time}: {:.1e}", (found / expected - 1.0).abs());
        assert!((found / expected - 1.0).abs() < 2.5e-3, "at {time}: {found}");
    }
}

#[test]
fn a_well_with_a_total_rate_draws_down_as_theis_found() {
    let aquifer = scenario(
        "domain = { symmetry = 'axial', width_km = 3, height_km = '10 m', duration_myr = '0.25 d' }
         rock = { bulk_viscosity_pa_s = inf, bulk_modulus_pa = 1e9, fluid_modulus_pa = 2.5e8, mobility_m2_per_pa_s = '4e-4 m/s', \
                  permeability_exponent = 0, fluid_density_kg_m3 = 1000 }
         boundary = { top = 'closed', bottom = 'closed', right = 'at-rest' }
         initial = { hydrostatic = 1 }
         layer = [{ porosity = 0.25 }]
         source = [{ kind = 'injection', center_km = [0, '5 m'], radius_km = ['0.15 m', 10], rate_m3_per_day = '-6 L/s' }]",
    );
    let solution = solved(&aquifer, Accuracy::Draft);
    let argument: f64 = 30.0 * 30.0 * 2e-9 / (4.0 * 4e-8 * 21_600.0);
    let well_function = -0.577_215_664_9 - argument.ln() + argument;
    let expected = -6e-3 / (4.0 * std::f64::consts::PI * 4e-8 * 10.0) * well_function / 1e6;
    let found = value(&solution, "overpressure_mpa", [solution.time_myr(), 0.03, 0.005]);
    println!("Theis: {:.1e}", (found / expected - 1.0).abs());
    assert!((found / expected - 1.0).abs() < 5e-3, "{found} against {expected}");
}

/// A sand from 800 to 1000 m, with a well that injects 1 Mt a year for 25 years.
fn site() -> Scenario {
    let mut site = scenario(include_str!("../assets/blank/basin.toml"));
    let sand =
        "{ base_km = 0.2, porosity = 0.25, rock = { mobility_m2_per_pa_s = '100 mD', reference_porosity = 0.25 } }";
    let well = "{ kind = 'injection', center_km = [2, 0.3], radius_km = 0.1, confined = true, rate_mt_per_yr = 1, to_myr = '25 yr' }";
    site.set_all([("layer.2", sand), ("layer.3", "{ base_km = 0.4, porosity = 0.1 }"), ("source.1", well)]).unwrap();
    site
}

#[test]
fn a_basin_at_rest_stays_so() {
    let still = with(site(), &[("source.1", "none"), ("rock.bulk_viscosity_pa_s", "inf")]);
    for settings in [Accuracy::Draft.into(), Settings::finite_difference(20)] {
        let solution = solved(&still, settings);
        for height in [0.1, 0.3, 0.9] {
            let point = [1e-4, 1.3, height];
            assert!(value(&solution, "overpressure_mpa", point).abs() < 1e-4, "{settings} at {height}");
            assert!((value(&solution, "fluid_pressure_mpa", point) - 10.0 * (1.2 - height)).abs() < 1e-4);
        }
    }
}

#[test]
fn a_well_builds_the_overpressure_of_steady_flow_and_its_caprock_holds() {
    let [mirrored, whole] =
        ["auto", "off"].map(|mirror| solved(&with(site(), &[("solver.mirror", mirror)]), Accuracy::Draft));
    assert!(2 * mirrored.summary().unknowns < 3 * whole.summary().unknowns / 2);
    for solution in [mirrored, whole] {
        // Half of the rate flows through 200 m by 1 km of sand, for the last kilometre to the side.
        let expected = 0.5e6 / (365.25 * 86_400.0) / 2e5 / 9.869e-11 * 1e3 / 1e6;
        let found = value(&solution, "overpressure_mpa", [25e-6, 1.0, 0.3]);
        assert!((found / expected - 1.0).abs() < 0.015, "{found} against {expected}");
        assert!((measure(&solution, "injected_m3_per_m").unwrap() / 25e3 - 1.0).abs() < 1e-9);
        // The centre is flushed at the rate over the porosity. The sand holds erf(1) of the well's bell.
        let flushes = 25e6 / (1e3 * std::f64::consts::PI * 1e4 * 0.8427) / 0.25;
        assert!((value(&solution, "injected_share", [25e-6, 2.0, 0.3]) + (-flushes).exp_m1()).abs() < 5e-3);
        assert_eq!(value(&solution, "injected_share", [25e-6, 2.0, 0.42]), 0.0);

        let [caprock] = &solution.seals()[..] else { panic!("{:?}", solution.seals()) };
        assert_eq!((caprock.layer, caprock.entered_myr, caprock.passed_share), (3, None, Some(0.0)));
        // At its base, 800 m of shale bear 11.5 MPa, and the well takes 1.6 MPa of that.
        assert!((caprock.fracture_margin_mpa.unwrap() - (3.0 + 11.52 - 1.6)).abs() < 0.1, "{caprock:?}");
        assert_eq!(solution.findings().count(), 0);
    }
}

#[test]
fn a_mirrored_half_gives_the_flow_of_the_whole_between_sides_with_histories() {
    let well =
        |x1: f64| format!("{{ kind = 'injection', center_km = [{x1}, 0.3], radius_km = 0.1, rate_mt_per_yr = -0.1 }}");
    for side in ["{ pressure_mpa = [[0, 9], [5e-5, 8]] }", "{ inflow_m_per_yr = [[0, 0], [5e-5, 1e-3]] }"] {
        let changes =
            [("boundary.left", side), ("boundary.right", side), ("source.1", &well(1.0)), ("source.2", &well(3.0))];
        let silt = with(
            with(site(), &changes),
            &[("rock.mobility_m2_per_pa_s", "1 mD"), ("layer.3", "none"), ("layer.2", "none")],
        );
        let [half, whole] = ["auto", "off"].map(|mirror| {
            let solution = solve(&with(silt.clone(), &[("solver.mirror", mirror)]), Accuracy::Draft).unwrap();
            assert!(solution.is_complete(), "{:?}", solution.summary());
            value(&solution, "overpressure_mpa", [1e-4, 2.0, 0.3])
        });
        assert!((half / whole - 1.0).abs() < 0.03, "{side}: {half} against {whole}");
    }
}

#[test]
fn rock_fractures_where_the_fluid_passes_the_overburden_by_its_strength() {
    let strong_well = with(site(), &[("source.1.rate_mt_per_yr", "20")]);
    let solution = solved(&strong_well, Accuracy::Draft);
    let fracture = solution.findings().find(|finding| finding.topic == Topic::Fracture).unwrap();
    assert!(fracture.message.contains("depth = 0.8 km"), "{}", fracture.message);
    let pressure = |time: f64| solution.sample(time, 2.0, 0.3999).unwrap().pressure_mpa;
    assert!((pressure(fracture.since_myr) + 3.0).abs() < 0.05, "{}", pressure(fracture.since_myr));
    assert!((pressure(25e-6) + fracture.peak_mpa.unwrap()).abs() < 0.05);
    let caprock = solution.seals().remove(0);
    assert!((pressure(25e-6) + 3.0 - caprock.fracture_margin_mpa.unwrap()).abs() < 0.05, "{caprock:?}");
    assert!(caprock.verdict().contains("would fracture"));
    assert_eq!(
        solved(&with(strong_well, &[("rock.tensile_strength_mpa", "30")]), Accuracy::Draft).findings().count(),
        0
    );
}

#[test]
fn unloading_that_takes_the_fluid_below_no_pressure_is_told() {
    let ice = Scenario::preset("melting-ice").unwrap();
    assert_eq!(solved(&ice, Accuracy::Draft).findings().count(), 0);
    let bare = solved(&with(ice, &[("layer.4", "none"), ("domain.height_km", "1")]), Accuracy::Draft);
    let suction = bare.findings().find(|finding| finding.topic == Topic::Suction).unwrap();
    assert!((0.03..0.033).contains(&suction.since_myr), "{suction:?}");
}

#[test]
fn a_rate_that_cannot_be_met_is_told() {
    for settings in [Accuracy::Draft.into(), Settings::finite_difference(20)] {
        let solution = solve(&with(site(), &[("source.1.rate_mt_per_yr", "-20")]), settings).unwrap();
        assert_eq!(solution.warnings().last().map(|warning| warning.kind), Some(WarningKind::RateNotMet), "{settings}");
    }
    let rigid = [
        ("rock.bulk_viscosity_pa_s", "inf"),
        ("rock.bulk_modulus_pa", "inf"),
        ("rock.fluid_modulus_pa", "inf"),
        ("boundary", "{ top = 'closed', bottom = 'closed' }"),
    ];
    for (changes, cause) in [
        (&rigid[..], "cannot be met: rock and fluid are rigid"),
        (&[("source.1.center_km", "[9, 0.3]")], "lies outside the domain"),
        (&[("rock.fluid_density_kg_m3", "0")], "without density"),
        (
            &[("source.1.rate_mt_per_yr", "[[0, 0], [20 yr, 1], [10 yr, 0]]")],
            "runs backward, from 20 years to 10 years",
        ),
        (&[("load.pressure_mpa", "[[1, 0], [1, 1], [1, 2]]")], "three points at 1 Myr"),
        (&[("boundary.top", "{ pressure_mpa = 1, inflow_m_per_yr = 1 }")], "either a flux or a pressure"),
    ] {
        let message = site().set_all(changes.iter().copied()).unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn slabs_end_at_the_corners_of_a_history_and_a_long_one_costs_what_its_shape_needs() {
    let ice = Scenario::preset("melting-ice").unwrap();
    let typed = solved(&ice, Accuracy::Draft);
    assert!([0.02, 0.03, 0.033].iter().all(|corner| typed.times_myr().contains(corner)));

    let folder = tempfile::tempdir().unwrap();
    let from_file = |load: &dyn Fn(f64) -> f64| {
        let rows = (0..=1000).map(|row| f64::from(row) * 0.05).map(|kyr| format!("{kyr},{:.6}\n", load(kyr)));
        let path = folder.path().join("ice.csv");
        std::fs::write(&path, "time (kyr),load (MPa)\n".to_owned() + &rows.collect::<String>()).unwrap();
        solved(
            &with(ice.clone(), &[("load.pressure_mpa", &format!("{{ file = '{}' }}", path.display()))]),
            Accuracy::Draft,
        )
    };
    let sampled = from_file(&|kyr| (0.6 * kyr).min(12.0).min(4.0 * (33.0 - kyr)).max(0.0));
    assert_eq!(sampled.summary().slabs, typed.summary().slabs);
    let smooth = from_file(&|kyr| 12.0 * (kyr / 15.0).sin().powi(2));
    assert!(smooth.summary().slabs < 60, "{}", smooth.summary().slabs);
    assert_eq!(Scenario::from_toml(&smooth.scenario().to_toml()).unwrap(), *smooth.scenario());
}

/// All that is injected rises through a column of stiff rock as a plug, at the flux over the porosity.
#[test]
fn injected_fluid_enters_and_crosses_a_seal_when_a_plug_would() {
    let column = scenario(
        "domain = { height_km = 0.1, duration_myr = '20 yr' }
         rock = { bulk_viscosity_pa_s = inf, bulk_modulus_pa = 1e12, mobility_m2_per_pa_s = 1e-9, reference_porosity = 0.2 }
         boundary = { bottom = 'closed', top = 'at-rest' }
         initial = { hydrostatic = 1 }
         layer = [{ porosity = 0.2 }, { base_km = '20 m', porosity = 0.1 }, { base_km = '80 m', porosity = 0.2 }]
         source = [{ kind = 'injection', center_km = [0], radius_km = ['0.1 m'], rate_m3_per_day = '1e6 m3/yr' }]",
    );
    let near = |found: Option<f64>, expected: f64| (found.unwrap() / expected - 1.0).abs() < 0.01;
    let seal = solved(&column, Accuracy::Standard).seals().remove(0);
    assert!(near(seal.entered_myr, 4.06e-6) && near(seal.crossed_myr, 10.04e-6), "{seal:?}");
    assert!(near(seal.entered_share, 0.8) && near(seal.passed_share, 0.5), "{seal:?}");

    let seal = solved(&with(column, &[("domain.duration_myr", "7 yr")]), Accuracy::Standard).seals().remove(0);
    assert!(
        near(Some(seal.reach_km), 0.03) && seal.crossed_myr.is_none() && seal.passed_share == Some(0.0),
        "{seal:?}"
    );
}

#[test]
fn a_sinking_fluid_breaks_through_when_a_rising_one_does_and_never_at_a_closed_side() {
    let rising = Scenario::preset("channel-drop").unwrap();
    let upside_down = [
        ("rock.fluid_density_kg_m3", "3500"),
        ("layer.1.porosity", "0.00075"),
        ("layer.2", "{ base_km = 20, porosity = 0.001 }"),
        ("anomaly.1.center_km.2", "25"),
    ];
    let sinking = solved(&with(rising.clone(), &upside_down), Accuracy::Draft);
    let rising = solved(&rising, Accuracy::Draft);
    let [up, down] = [&rising, &sinking].map(|solution| measure(solution, "breakthrough_horizon_1_myr").unwrap());
    assert!((down / up - 1.0).abs() < 0.01, "{down} against {up}");
    assert!((sinking.seals()[0].reach_km / rising.seals()[0].reach_km - 1.0).abs() < 0.01);

    let sloping_seal =
        [("layer.2", "{ base_km = [[0, 8], [10, 9]], porosity = 0.0003 }"), ("domain.duration_myr", "0.5")];
    let solution = solve(&with(rising.scenario().clone(), &sloping_seal), Accuracy::Draft).unwrap();
    assert_eq!(measure(&solution, "crossed_right_m3_per_m"), Some(0.0));
    assert_eq!(measure(&solution, "breakthrough_right_myr"), None);
}

#[test]
fn a_plume_that_enters_a_soft_caprock_is_a_breakthrough_and_none_comes_at_the_start() {
    let soft_and_lithostatic = [
        ("initial.hydrostatic", "0"),
        ("domain.height_km", "0.9"),
        ("domain.width_km", "1.5"),
        ("domain.duration_myr", "100 yr"),
        ("boundary", "{ right = 'drained', bottom = 'closed' }"),
        ("rock.fluid_density_kg_m3", "700"),
        ("rock.fluid_viscosity_pa_s", "6e-5"),
        ("rock.fluid_modulus_pa", "inf"),
        ("rock.bulk_viscosity_pa_s", "4e16"),
        ("rock.mobility_m2_per_pa_s", "0.01 mD"),
        ("weakening.ratio", "0.05"),
        ("lithology.1.weakening.ratio", "1"),
    ];
    let solution =
        solve(&with(Scenario::preset("storage-site").unwrap(), &soft_and_lithostatic), Accuracy::Draft).unwrap();
    let mut times: Vec<f64> =
        (1..=5).map(|horizon| measure(&solution, &format!("breakthrough_horizon_{horizon}_myr")).unwrap()).collect();
    times.extend(measure(&solution, "breakthrough_right_myr"));
    assert!(times.iter().all(|&time| time > 1e-8), "{times:?}");
    let caprock = solution.seals().pop().unwrap();
    let height = 0.2 + caprock.reach_km;
    let share = |height: f64| value(&solution, "injected_share", [solution.time_myr(), 0.0, height]);
    assert!(
        (0.12..0.17).contains(&caprock.reach_km) && share(height - 0.005) > 0.5 && share(height + 0.005) < 0.01,
        "{caprock:?}"
    );

    let labels: Vec<String> = solution.crossings().series.into_iter().map(|series| series.label).collect();
    assert!(
        labels.contains(&"into thin shale at 830 m".into()) && labels.contains(&"into caprock".into()),
        "{labels:?}"
    );
}
