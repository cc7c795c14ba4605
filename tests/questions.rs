//! Questions that take many runs, against Terzaghi's consolidation, and as the commands put them.

use std::f64::consts::PI;
use std::fs;
use std::path::Path;
use std::process::Command;

use porowave::{Accuracy, Answer, Outcome, Progress, Question, Scenario, Status, Sweep, SweepOptions};

const PRESSURE: &str = "probe_1_overpressure_mpa";
const MOBILITY: &str = "rock.mobility_m2_per_pa_s";
const DURATION: &str = "domain.duration_myr";
/// It makes H²/c_v 1 Myr.
const UNIT_MOBILITY: f64 = 2e-6 / (365.25 * 86_400.0 * 1e6);
/// The time factor at which half of the pressure is left at the closed base.
const HALF_TIME: f64 = 0.378_748;

/// Elastic rock under a sudden load, of which the fluid first bears 0.05 MPa. Its time factor at the end is 0.5.
fn consolidating() -> String {
    format!(
        "format = 1
         domain = {{ height_km = 0.1, duration_myr = 0.5 }}
         rock = {{ bulk_viscosity_pa_s = inf, bulk_modulus_pa = 1e10, fluid_modulus_pa = 2e9, \
                   mobility_m2_per_pa_s = {UNIT_MOBILITY:e}, permeability_exponent = 0, gravity_m_s2 = 0 }}
         boundary = {{ bottom = 'closed', top = 'at-rest' }}
         load = {{ pressure_mpa = [[0, 0], [0, 0.1]] }}
         layer = [{{ name = 'clay', porosity = 0.2 }}]"
    )
}

/// The overpressure at the base, at a time factor.
fn terzaghi(time: f64) -> f64 {
    let term = |index: i32| {
        let mode = PI * (f64::from(index) + 0.5);
        2.0 / mode * (-1.0_f64).powi(index) * (-mode * mode * time).exp()
    };
    0.05 * (0..40).map(term).sum::<f64>()
}

fn pairs(varied: &[(&str, &str)]) -> Vec<(String, String)> {
    varied.iter().map(|&(key, values)| (key.into(), values.into())).collect()
}

fn ask(question: &Question, folder: &Path, choose: impl FnOnce(&mut SweepOptions)) -> (Answer, Vec<Outcome>) {
    let mut options = SweepOptions::default();
    options.probes_km = vec![[0.0, 0.0]];
    options.measure = Some(PRESSURE.into());
    choose(&mut options);
    let scenario = Scenario::from_toml(&consolidating()).unwrap();
    let sweep = Sweep::asking(scenario, question, &options, Accuracy::Standard).unwrap();
    let outcomes = sweep.run(folder, &Progress::default()).unwrap();
    (sweep.answer(&outcomes), outcomes)
}

#[test]
fn the_ranking_is_that_of_terzaghis_time() {
    let folder = tempfile::tempdir().unwrap();
    let question = Question::Ranking { step: "10 %".into(), varied: Vec::new() };
    let (Answer::Ranking(ranking), _) = ask(&question, folder.path(), |_| {}) else { panic!("no ranking") };
    let effect = |key: &str| ranking.effects.iter().find(|effect| effect.key == key).unwrap();
    // The time factor is k t / (S H²).
    for (key, power) in [("domain.height_km", -2), (MOBILITY, 1), (DURATION, 1)] {
        for (measure, factor) in effect(key).measures.into_iter().zip([0.9_f64, 1.1]) {
            let expected = terzaghi(0.5 * factor.powi(power));
            assert!((measure.unwrap() / expected - 1.0).abs() < 0.01, "{key}: {measure:?} against {expected}");
        }
        assert!(!effect(key).is_within_error);
    }
    assert_eq!(ranking.effects[0].key, "domain.height_km");
    assert!(ranking.effects.is_sorted_by(|a, b| a.change >= b.change));
    // Without gravity, a density does nothing.
    assert!(effect("rock.solid_density_kg_m3").is_within_error);
    assert!((ranking.base.unwrap() - terzaghi(0.5)).abs() <= ranking.error.unwrap());
}

#[test]
fn a_search_finds_terzaghis_time_or_says_that_the_range_has_none() {
    let search = |key: &str, range: &str, target: &str| {
        let question =
            Question::Search { key: key.into(), range: range.into(), measure: PRESSURE.into(), target: target.into() };
        let (answer, outcomes) = ask(&question, tempfile::tempdir().unwrap().path(), |_| {});
        let Answer::Search(found) = answer.clone() else { panic!("no search") };
        assert!(found.is_finished && outcomes.len() <= 12, "{} cases", outcomes.len());
        (found.roots, answer.to_string())
    };
    for (key, range, expected) in
        [(DURATION, "0.05:2", HALF_TIME), (MOBILITY, "1e-21:1e-18", 2.0 * HALF_TIME * UNIT_MOBILITY)]
    {
        let (roots, _) = search(key, range, "25 kPa");
        assert!(roots.len() == 1 && (roots[0].value / expected - 1.0).abs() < 0.01, "{roots:?}");
    }
    let (roots, text) = search(DURATION, "0.5:1", "25 kPa");
    assert!(roots.is_empty() && text.contains("holds none") && text.contains("start of the range"), "{text}");
}

#[test]
fn a_sample_has_the_known_probability_and_its_maps_agree() {
    let folder = tempfile::tempdir().unwrap();
    // Half of the pressure is left if the mobility is under this, which is 0.674 deviations below the median.
    let median = 2.0 * HALF_TIME * UNIT_MOBILITY * 2.0_f64.powf(0.674_49);
    let varied = pairs(&[(MOBILITY, &format!("lognormal({median:e}, 2)")), ("rock.solid_density_kg_m3", "2500:2800")]);
    let question = Question::Sample { varied, count: 64, seed: 7 };
    let (answer, _) = ask(&question, folder.path(), |options| {
        options.above = Some("25 kPa".into());
        options.exceeds = Some("25 kPa".into());
    });
    let Answer::Sample(chance) = answer else { panic!("no sample") };
    let [low, high] = chance.interval.unwrap();
    // A random sample of this size would be off by 0.05 as a rule.
    assert!((chance.probability.unwrap() - 0.25).abs() < 0.02 && low < 0.25 && 0.25 < high, "{chance:?}");
    assert!((chance.percentiles.unwrap()[1] / terzaghi(0.5 * median / UNIT_MOBILITY) - 1.0).abs() < 0.03);
    assert!(Sweep::stored(folder.path(), 0).is_err());

    // The last pixel is the base at the end.
    let maps = fs::read_to_string(folder.path().join("maps.csv")).unwrap();
    let last: Vec<f64> = maps.lines().last().unwrap().split(',').map(|cell| cell.parse().unwrap()).collect();
    let table = fs::read_to_string(folder.path().join("sweep.csv")).unwrap();
    let pressures: Vec<f64> = column(&table, PRESSURE).iter().map(|cell| cell.parse().unwrap()).collect();
    let mean = pressures.iter().sum::<f64>() / 64.0;
    let spread = (pressures.iter().map(|own| (own - mean).powi(2)).sum::<f64>() / 63.0).sqrt();
    assert!((last[2] / mean - 1.0).abs() < 0.01 && (last[3] / spread - 1.0).abs() < 0.01, "{last:?}");
    assert!((last[4] - 0.25).abs() < 0.02 && last[5] == 64.0, "{last:?}");
}

#[test]
fn failed_cases_are_counted_and_widen_the_interval() {
    let folder = tempfile::tempdir().unwrap();
    let question =
        Question::Sample { varied: pairs(&[("layer.clay.porosity", "0.2, 0.2, 0.2, 7")]), count: 16, seed: 1 };
    let (answer, outcomes) = ask(&question, folder.path(), |options| options.above = Some("1 MPa".into()));
    let Answer::Sample(chance) = &answer else { panic!("no sample") };
    assert_eq!(outcomes.iter().filter(|outcome| outcome.status == Status::Failed).count(), 4);
    assert_eq!((chance.hits, chance.misses, chance.undecided), (0, 12, 4));
    assert!(chance.interval.unwrap()[1] > 0.25 && answer.headline().contains("4 cases cannot tell"));
    assert!(fs::read_to_string(folder.path().join("chart.svg")).unwrap().contains(">failed<"));
}

#[test]
fn random_rock_gets_a_seed_for_each_case_and_a_seed_gives_the_same_sample() {
    let sample = |seed: u32| {
        let question = Question::Sample { varied: Vec::new(), count: 3, seed };
        let scenario = Scenario::preset("dehydrating-layer").unwrap();
        let sweep = Sweep::asking(scenario, &question, &SweepOptions::default(), Accuracy::Draft).unwrap();
        assert!(sweep.keys().iter().all(|key| key.ends_with(".seed")));
        [0, 1, 2].map(|case| sweep.scenario(case).unwrap().to_toml())
    };
    let first = sample(1);
    assert!(first[0] != first[1] && first[1] != first[2] && first == sample(1) && first != sample(2));
}

/// Runs the program in a folder, checks its exit status, and returns all that it printed.
fn run(folder: &Path, line: &str, status: i32) -> String {
    let mut command = Command::new(env!("CARGO_BIN_EXE_porowave"));
    let output = command.current_dir(folder).args(line.split_whitespace()).output().unwrap();
    let text = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
    assert_eq!(output.status.code(), Some(status), "{line}: {text}");
    text
}

fn column(table: &str, name: &str) -> Vec<String> {
    let mut reader = csv::Reader::from_reader(table.as_bytes());
    let index = reader.headers().unwrap().iter().position(|own| own == name).unwrap();
    reader.records().map(|row| row.unwrap()[index].to_owned()).collect()
}

#[test]
fn each_question_has_the_same_table_on_one_thread_on_two_and_in_tasks() {
    let home = tempfile::tempdir().unwrap();
    let home = home.path();
    let section = "wave-drop --accuracy draft --set domain.duration_myr=0.3 --probe 5,9";
    let column = "column-drop --accuracy draft";
    for (name, options) in [
        ("sweep", format!("{section} --vary rock.bulk_viscosity_pa_s=1e19:4e19:3:log")),
        ("rank", format!("{column} --vary layer.2.porosity=6e-4,9e-4 --vary rock.viscosity_exponent=1.9:2.1")),
        ("chance", format!("{column} --cases 5 --vary layer.2.porosity=normal(7e-4,5e-5) --above 18km")),
        ("find", format!("{column} --vary layer.2.porosity=5e-4:1e-3 --target front_height_km=17")),
    ] {
        let printed = run(home, &format!("{name} {options} --threads 1 -o {name}-1"), 0);
        run(home, &format!("{name} {options} --threads 2 -o {name}-2"), 0);
        run(home, &format!("{name} {options} --slurm -o {name}-3"), 0);
        for task in [2, 0, 1] {
            run(home, &format!("sweep -o {name}-3 --task {task}/3"), 0);
        }
        let collected = run(home, &format!("{name} --collect -o {name}-3"), 0);
        assert_eq!(
            collected.lines().next(),
            printed.replace(&format!("{name}-1"), &format!("{name}-3")).lines().next()
        );
        for file in ["sweep.csv", "answer.json", "chart.png"] {
            let [one, two, tasks] = [1, 2, 3].map(|way| fs::read(home.join(format!("{name}-{way}/{file}"))).unwrap());
            assert!(one == two && one == tasks, "{name}: {file}");
        }
    }
}

#[test]
fn what_never_happens_and_what_failed_are_drawn_as_such_and_an_empty_chart_says_why() {
    let home = tempfile::tempdir().unwrap();
    let home = home.path();
    let chart = || fs::read_to_string(home.join("out/chart.svg")).unwrap();
    let varied = "--vary domain.duration_myr=0.01,1 --vary layer.2.porosity=7e-4,7";
    run(home, &format!("sweep column-drop {varied} --measure breakthrough_horizon_1_myr -o out"), 3);
    assert!([">never<", ">failed<"].iter().all(|word| chart().contains(word)));
    run(home, "sweep -o out --collect --measure channel_width_km", 3);
    assert!(chart().contains("has a channel"));
}

#[test]
fn a_seal_that_is_varied_until_it_is_none_is_still_crossed() {
    let varied = [("layer.2.porosity", "0.1 %")];
    let sweep = Sweep::new(Scenario::preset("column-drop").unwrap(), &varied, Accuracy::Draft).unwrap();
    let outcomes = sweep.run(tempfile::tempdir().unwrap().path(), &Progress::default()).unwrap();
    let entered = sweep.measures(&outcomes[0]).into_iter().find(|measure| measure.name == "seal_2_entered_myr");
    assert!(entered.unwrap().value.is_some_and(|time| time < 1.0));
}

#[test]
fn a_released_folder_goes_on_and_a_damaged_or_missing_result_is_not_complete() {
    let home = tempfile::tempdir().unwrap();
    let home = home.path();
    let released = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/formats/sweep-1");
    fs::create_dir_all(home.join("old/cases")).unwrap();
    let cases =
        fs::read_dir(released.join("cases")).unwrap().map(|entry| Path::new("cases").join(entry.unwrap().file_name()));
    for name in cases.chain(["sweep.json", "sweep.csv"].map(Into::into)) {
        fs::write(home.join("old").join(&name), fs::read(released.join(&name)).unwrap()).unwrap();
    }
    let table = || fs::read_to_string(home.join("old/sweep.csv")).unwrap();
    let before = table();
    run(home, "sweep -o old", 3);
    assert_eq!(table(), before);

    let mut bytes = fs::read(home.join("old/cases/0001.pwr")).unwrap();
    bytes[30_000] ^= 1;
    fs::write(home.join("old/cases/0001.pwr"), bytes).unwrap();
    fs::remove_file(home.join("old/cases/0002.pwr")).unwrap();
    let told = run(home, "sweep -o old --collect", 3);
    assert!(told.contains("is damaged") && told.contains("is missing"), "{told}");
    assert_eq!(column(&table(), "status"), ["pending", "pending", "failed"]);
    run(home, "sweep -o old", 3);
    assert_eq!(column(&table(), "status"), ["complete", "complete", "failed"]);
    assert!(Sweep::stored(home.join("old"), 0).unwrap().warnings().is_empty());
}

#[test]
fn bad_questions_are_refused_with_a_remedy() {
    let home = tempfile::tempdir().unwrap();
    let porosity = "column-drop --vary layer.2.porosity";
    for (line, remedy) in [
        (format!("sweep {porosity}=0:1e-3:3:log"), "above 0"),
        (format!("sweep {porosity}=1e-3 --measure front_hieght_km"), "front_height_km"),
        (format!("sweep {porosity}=1e-3 --measure probe_1_porosity"), "no probe"),
        (format!("sweep {porosity}=1e-3 --probe 0,99"), "outside the domain"),
        ("sweep storage-site --vary layer.sand.porosity=0.2".into(), "1 or 3 or 5"),
        ("sweep storage-site --vary layer.caprock.rock.permeability=1e-18".into(), "needs its unit"),
        ("rank column-drop --by 0.1".into(), "such as 10%"),
        (format!("rank {porosity}=1e-3"), "a low and a high"),
        ("chance column-drop".into(), "nothing is varied"),
        (format!("chance {porosity}=5e-4:1e-3:4"), "without a count"),
        (format!("chance {porosity}=5e-4:1e-3 --cases 0"), "1 to 10000"),
        (format!("chance {porosity}=5e-4:1e-3 --above 3yr"), "600 m"),
        (format!("chance {porosity}=5e-4:1e-3 --above 3 --below 2"), "swap"),
        (format!("find {porosity}=5e-4:5e-4 --target front_height_km=1"), "different ends"),
        (format!("find {porosity}=5e-4:1e-3 --target breakthrough_top_myr=9"), "longer duration"),
    ] {
        let message = run(home.path(), &format!("{line} -o out"), 2);
        assert!(message.contains(remedy) && !home.path().join("out").exists(), "{line}: {message}");
    }
}

#[test]
fn keys_carry_the_names_of_layers_and_sources() {
    let mut scenario = Scenario::preset("storage-site").unwrap();
    scenario.set("source.1.name", "Well A").unwrap();
    scenario.set_all([("source.well a.rate_mt_per_yr", "2"), ("layer.caprock.rock.permeability", "1 mD")]).unwrap();
    let mut by_number = scenario.clone();
    by_number.set_all([("source.1.rate_mt_per_yr", "2"), ("layer.6.rock.mobility_m2_per_pa_s", "1 mD")]).unwrap();
    assert!(scenario == by_number);

    let varied = pairs(&[
        ("source.1.rate_mt_per_yr", "1,3"),
        ("layer.6.rock.mobility_m2_per_pa_s", "1mD,2mD"),
        ("layer.3.porosity", "0.2,0.3"),
    ]);
    let question = Question::Ranking { step: String::new(), varied };
    let sweep = Sweep::asking(scenario, &question, &SweepOptions::default(), Accuracy::Draft).unwrap();
    let Answer::Ranking(ranking) = sweep.answer(&[]) else { panic!("no ranking") };
    let names: Vec<&str> = ranking.effects.iter().map(|effect| effect.name.as_str()).collect();
    assert_eq!(names, ["Well A: rate", "Caprock: permeability", "Sand (layer 3): porosity"]);
}
