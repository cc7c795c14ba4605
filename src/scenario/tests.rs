use super::*;

const COLUMN: &str = "[domain]\nheight_km = 30\nduration_myr = 1.5\n\n[[layer]]\nporosity = 0.001\n";

#[test]
fn every_scenario_reads_back_as_it_was_written() {
    let mut full = Scenario::from_toml(include_str!("../../tests/formats/scenario-1.toml")).unwrap();
    full.title = "Quotes \" ' \\ and\nlines <&>".into();
    for scenario in Scenario::preset_names().map(|name| Scenario::preset(name).unwrap()).chain([full]) {
        assert_eq!(Scenario::from_toml(&scenario.to_toml()).unwrap(), scenario);
    }
}

#[test]
fn a_fault_is_named_with_its_line_key_and_remedy() {
    for (addition, message) in [
        (
            "[[layer]]\nporosity = 20\nbase_km = 3",
            ":8: `layer.2.porosity` is 20; give a fraction above 0 and below 1 (for 20 %, write 0.2)",
        ),
        ("[[layer]]\nporosity = 0.1", ":7: `layer.2.base_km` is missing; add"),
        ("[[layer]]\nporosity = 0.1\nbase_km = nan", ":9: `layer.2.base_km` is NaN"),
        ("[[layer]]\nporosity = 0.1\nbase_km = [[2, 1], [1, 1]]", "turns back from x1 = 2 to 1"),
        ("[rock]\ngravity = 9.8", ":8: `rock.gravity` is not a known key; did you mean `gravity_m_s2`?"),
        ("[rock]\ngravity_m_s2 = inf", "`rock.gravity_m_s2` is inf; give a number from 0 to 10000"),
        ("[rock]\ngravity_m_s2 = 9,8", ":8: cannot read `gravity_m_s2 = 9,8`"),
        ("[rock]\ngravity_m_s2 = 9,8", "write the number as 9.8"),
        ("[rock]\ngravity_m_s2 = \"strong\"", "must be a number, not \"strong\""),
        ("[weakning]", "did you mean `weakening`?"),
        ("[boundary]\ntop = \"open\"", "use one of `closed`, `drained`"),
        ("[[anomaly]]\ncenter_km = [5, 5]\nradius_km = [1]\namplitude = 0.001", "needs one entry in a column"),
        ("[[anomaly]]\ncenter_km = [5]\nradius_km = [-1]\namplitude = 0.001", "`anomaly.1.radius_km` is -1"),
        (
            "[[anomaly]]\ncenter_km = [5]\nradius_km = [1]\namplitude = -0.002",
            "brings the porosity at the centre to -0.001",
        ),
        ("concentration = { incompatibel = 2 }", "did you mean `incompatible`?"),
        (&"[[layer]]\nporosity = 0.1\nbase_km = 1\n".repeat(500), "makes 501 layers, and the limit is 500"),
    ] {
        let error = Scenario::from_toml(&format!("{COLUMN}{addition}")).unwrap_err().to_string();
        assert!(error.contains(message), "{error}");
    }
    let newer = Scenario::from_toml(&format!("format = 2\nnew_key = 1\n{COLUMN}")).unwrap_err().to_string();
    assert!(newer.contains("`format` is 2") && newer.contains("newer Porowave"), "{newer}");
}

#[test]
fn text_as_people_paste_it_reads_the_same() {
    let pasted =
        "\u{feff}title\u{a0}= “”\n[domain]\nheight_km = 30.0\nduration_myr = \"1,5\"\n[layer]\nporosity = 1e−3\n";
    assert_eq!(Scenario::from_toml(pasted).unwrap(), Scenario::from_toml(COLUMN).unwrap());
}

#[test]
fn a_drawing_with_an_unusable_value_opens_unless_it_is_broken() {
    assert!(Scenario::from_unchecked_toml(&format!("{COLUMN}[[layer]]\nbase_km = 3\nporosity = 20")).is_some());
    for broken in
        ["base_km = 3\nporosity = nan", "porosity = 0.1", "base_km = 3\ntable = { x2_km = [1, 2], porosity = [0.1] }"]
    {
        assert_eq!(Scenario::from_unchecked_toml(&format!("{COLUMN}[[layer]]\n{broken}")), None, "{broken}");
    }
}

#[test]
fn a_failed_change_leaves_the_scenario_as_it_was() {
    let mut scenario = Scenario::preset("channel-drop").unwrap();
    assert!(scenario.set("layer.2.porosity", "2").is_err());
    scenario.set("anomaly.1.center_km.2", "6").unwrap();
    scenario.set("weakening", "none").unwrap();
    let differences = scenario.differences(&Scenario::preset("wave-drop").unwrap());
    assert_eq!(differences, [["anomaly.1.center_km", "[5, 6]", "[5, 5]"]]);
}

#[test]
fn a_transition_and_a_table_give_their_porosities() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("log.csv"), "Porosity;X2_km\n0,004;20\n0,002;12\n").unwrap();
    let path = folder.path().join("own.toml");
    std::fs::write(&path, format!("{COLUMN}[[layer]]\nbase_km = 10\ntransition_km = 2\ntable.file = \"log.csv\""))
        .unwrap();
    let scenario = Scenario::from_file(path).unwrap();
    for (height, porosity) in [(9.0, 1e-3), (10.0, 1.5e-3), (11.0, 2e-3), (16.0, 3e-3), (25.0, 4e-3)] {
        assert!((scenario.background_porosity(Point::new(0.0, height)) - porosity).abs() < 1e-15, "{height}");
    }
}
