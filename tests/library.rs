//! The library, as another crate sees it.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicBool, Ordering};

use porowave::{Accuracy, ExportOptions, PlotOptions, Scenario, Settings, Solution, Sweep, Value, WarningKind, solve};

fn changed(preset: &str, changes: &[(&str, &str)]) -> Scenario {
    let mut scenario = Scenario::preset(preset).unwrap();
    scenario.set_all(changes.iter().copied()).unwrap();
    scenario
}

fn refusal<T>(result: Result<T, porowave::Error>) -> String {
    result.err().expect("it is refused").to_string()
}

#[test]
fn every_scenario_reads_back_from_its_values() {
    let files = ["scenario-1.toml", "scenario-1-rock.toml"].map(|name| format!("tests/formats/{name}"));
    let presets = Scenario::preset_names().map(Scenario::preset);
    for scenario in presets.chain(files.map(Scenario::from_file)).map(Result::unwrap) {
        assert_eq!(Scenario::from_value(&scenario.to_value()).unwrap(), scenario);
    }
}

#[test]
fn a_key_gives_the_value_in_use_or_says_why_it_has_none() {
    let scenario = changed("channel-drop", &[("layer.2.rock.anisotropy", "3"), ("title", "2024")]);
    for (key, value) in [
        ("title", Value::from("2024")),
        ("anomaly.1.center_km", [5, 5].into()),
        ("anomaly.1.center_km.2", 5.into()),
        ("boundary.top", "drained".into()),
        ("layer.2.rock.anisotropy", 3.into()),
        ("layer.1.rock.anisotropy", 1.into()),
        ("layer.1.weakening.ratio", 0.002.into()),
        ("layer.1.concentration.incompatible", 1.into()),
        ("boundary.top.inflow_m_per_yr", Value::None),
        ("solver.max_cells", Value::None),
        ("layer.1.noise.seed", Value::None),
    ] {
        assert_eq!(scenario.get(key).unwrap(), value, "{key}");
    }
    for (key, reason) in [
        ("layer.2.porosty", "did you mean `porosity`?"),
        ("domian.height_km", "did you mean `domain`?"),
        ("layer.3.porosity", "from 1 to 2"),
        ("layer.0.rock.anisotropy", "from 1 to 2"),
        ("layer.porosity", "from 1 to 2"),
        ("body.1.rock.anisotropy", "has no `body.1`"),
        ("layer.1.concentration.Sr", "has no `layer.1.concentration.Sr`"),
        ("body.N.rock.anisotropy", "has no `body.N`"),
        ("", "not a known key"),
    ] {
        assert!(refusal(scenario.get(key)).contains(reason), "{key}: {}", refusal(scenario.get(key)));
    }
}

#[test]
fn an_array_becomes_a_table_with_its_first_row_on_top() {
    let mut scenario = Scenario::section(2.0, 4.0, 1.0, 0.001).unwrap();
    let table = scenario.porosity_table(&[0.001, 0.002, 0.003, 0.004], 2).unwrap();
    scenario.set_all([("layer.1.table", table)]).unwrap();
    let start = Solution::new(&scenario, Settings::default()).unwrap();
    let porosities = [[0.5, 3.0], [1.5, 3.0], [0.5, 1.0]].map(|[x1, x2]| start.sample(0.0, x1, x2).unwrap().porosity);
    assert_eq!(porosities, [0.001, 0.002, 0.003]);
    assert!(refusal(scenario.porosity_table(&[0.1, 25.0], 2)).contains("has 25 in row 1, column 2"));
    let sweep = Sweep::new(scenario.clone(), &[("layer.1.porosity", "0.001, 0.002")], Accuracy::Draft);
    assert!(refusal(sweep).contains("table replaces it"));
    assert!(refusal(scenario.porosity_table(&[0.1], 0)).contains("do not fill"));
}

#[test]
fn a_stopped_run_resumes_to_the_same_result_and_refuses_another_flow() {
    let scenario = Scenario::preset("column-drop").unwrap();
    let mut solution = Solution::new(&scenario, Accuracy::Draft.into()).unwrap();
    let cancel = AtomicBool::new(false);
    let stop_soon = |so_far: &Solution| {
        cancel.store(so_far.times_myr().len() > 3, Ordering::Relaxed);
        Ok(())
    };
    solution.advance(&cancel, stop_soon).unwrap();
    assert!(!solution.is_complete());
    solution.resume().unwrap();
    let whole = solve(&scenario, Accuracy::Draft).unwrap();
    // A run goes on from a state that is stored in single precision.
    let [resumed, straight] = [&solution, &whole].map(|run| run.profile(1.5, None).unwrap());
    assert!(resumed["porosity"].iter().zip(&straight["porosity"]).all(|(a, b)| (a / b - 1.0).abs() < 1e-5));
    assert!(refusal(solution.extend(1.0)).contains("give a longer one"));
    let tighter = changed("column-drop", &[("layer.2.porosity", "1e-4")]);
    assert!(refusal(solution.with_scenario(&tighter)).contains("differs in layer.2.porosity"));
}

#[test]
fn a_warning_keeps_its_kind_in_a_file() {
    let drawn_out = changed("column-uniform", &[("boundary.bottom", "{ inflow_m_per_yr = -1e-4 }")]);
    let solution = solve(&drawn_out, Accuracy::Draft).unwrap();
    assert_eq!(solution.warnings().last().unwrap().kind, WarningKind::PoresClosed);
    let folder = tempfile::tempdir().unwrap();
    solution.save(folder.path().join("closed.pwr")).unwrap();
    assert_eq!(Solution::open(folder.path().join("closed.pwr")).unwrap().warnings(), solution.warnings());
}

#[test]
fn tables_and_the_mesh_of_a_section_agree_with_its_samples() {
    let solution = solve(&changed("wave-drop", &[("domain.duration_myr", "0.2")]), Accuracy::Draft).unwrap();
    let history = solution.history(4.0, 7.0).unwrap();
    let sample = solution.sample(history["time_myr"][70], 4.0, 7.0).unwrap();
    assert_eq!([history["flux_x1"][70], history["flux_x2"][70]], sample.flux_m_per_yr);
    assert_eq!([history["porosity"][70], history["tracer"][70]], [sample.porosity, sample.tracers[0]]);

    let crossed = "crossed_horizon_1_m3_per_m";
    let measure = solution.measures().into_iter().find(|measure| measure.name == crossed).unwrap();
    assert_eq!(measure.value.as_ref(), solution.crossings()[crossed].last());

    // The triangles fill the domain, and only its sides have edges that belong to one of them.
    let mesh = solution.mesh(0.1).unwrap();
    let mut area = 0.0;
    let mut edges = BTreeMap::new();
    for corners in mesh.corners.chunks(mesh.corners_per_cell) {
        let [a, b, c] = [0, 1, 2].map(|i| mesh.points_km[corners[i]]);
        area += ((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])).abs() / 2.0;
        for (from, to) in [(0, 1), (1, 2), (2, 0)].map(|(i, j)| (corners[i], corners[j])) {
            let [p, q] = [from, to].map(|point| mesh.points_km[point]);
            let known = edges.remove(&(from.min(to), from.max(to)));
            edges.extend(known.is_none().then_some(((from.min(to), from.max(to)), (p[0] - q[0]).hypot(p[1] - q[1]))));
        }
    }
    assert!((area - 300.0).abs() < 1e-8 && (edges.values().sum::<f64>() - 80.0).abs() < 1e-8);
}

#[test]
fn options_that_cannot_work_are_refused_by_their_names() {
    let solution = solve(&Scenario::preset("column-drop").unwrap(), Accuracy::Draft).unwrap();
    let folder = tempfile::tempdir().unwrap();
    let mut export = ExportOptions::default();
    export.frames = Some(3);
    assert!(refusal(solution.export(folder.path().join("a.csv"), &export)).starts_with("`frames` and `resolution`"));
    let faults: [fn(&mut PlotOptions); 7] = [
        |plot| plot.exaggeration = f64::NAN,
        |plot| plot.range = Some([f64::NAN, 1.0]),
        |plot| plot.columns = Some(0),
        |plot| plot.width_mm = f64::NAN,
        |plot| plot.type_pt = f64::NAN,
        |plot| plot.dpi = Some(f64::NAN),
        |plot| plot.times_myr = vec![2.0],
    ];
    for fault in faults {
        let mut plot = PlotOptions::default();
        fault(&mut plot);
        assert!(matches!(solution.plot(folder.path().join("a.png"), &plot), Err(porowave::Error::Input(_))));
    }
    assert!(refusal(solution.sample_variables(&[[0.0; 3]], &["pressure"])).contains("did you mean `pressure_mpa`?"));
    assert!(refusal(solution.sample_variables(&[[0.0, 0.0, f64::NAN]], &["porosity"])).contains("`x2_km` is NaN"));
}
