use super::*;

const COLUMN: &str = "[domain]\nheight_km = 30\nduration_myr = 1.5\n\n[[layer]]\nporosity = 0.001\n";

#[test]
fn every_scenario_reads_back_as_it_was_written() {
    let mut full = Scenario::from_toml(include_str!("../../tests/formats/scenario-1.toml")).unwrap();
    full.title = "Quotes \" ' \\ and\nlines <&>".into();
    let rock = Scenario::from_toml(include_str!("../../tests/formats/scenario-1-rock.toml")).unwrap();
    for scenario in Scenario::preset_names().map(|name| Scenario::preset(name).unwrap()).chain([full, rock]) {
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
        ("[rock]\ngravity_m_s2 = \"strong\"", "is \"strong\", which is not a number with a unit that fits"),
        ("[rock]\nbulk_modulus_pa = \"3 km\"", "write it like 3 GPa"),
        ("[rock]\nviscosity_efold_km = 0", "`rock.viscosity_efold_km` is 0; give at least 0.6"),
        ("rock = { anisotropy = -1 }", ":7: `layer.1.rock.anisotropy` is -1"),
        ("rock = { gravity_m_s2 = 3 }", "is the same everywhere; give it under [rock]"),
        ("noise = { amplitude = 0.1, correlation_km = 1e-9 }", "`layer.1.noise.correlation_km` is 1e-9"),
        ("[[source]]\ncenter_km = [5]\nradius_km = 1\nrate_per_myr = 1", "`source.1.kind` is missing"),
        ("[[fault]]\nthrough_km = [5, 5]\nthrow_km = 1", "needs a section"),
        ("[weakning]", "did you mean `weakening`?"),
        ("[boundary]\ntop = \"leaky\"", "use one of `closed`, `drained`, `open`"),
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

#[test]
fn changes_take_units_and_a_new_fluid_keeps_the_permeabilities() {
    let mut scenario = Scenario::preset("channel-drop").unwrap();
    for (key, value) in [
        ("domain.duration_myr", "100 yr"),
        ("anomaly.1.center_km", "[600 m, 0.5 lc]"),
        ("layer.2.porosity", "25 %"),
        ("layer.2.rock.mobility_m2_per_pa_s", "100 mD"),
        ("rock.fluid_viscosity_pa_s", "0.5 cP"),
    ] {
        scenario.set(key, value).unwrap();
    }
    assert_eq!((scenario.duration_myr(), scenario.layers[1].material.porosity), (1e-4, 0.25));
    assert_eq!(scenario.anomalies[0].center_km, Point::new(0.6, 5.0));
    assert_eq!([0, 1].map(|layer| scenario.rock_of(layer).mobility_m2_per_pa_s), [2e-17, 1.973_846_6e-10]);
}

#[test]
fn a_fault_moves_the_rock_to_its_right_along_itself() {
    let mut before = Scenario::preset("channel-dipping").unwrap();
    before.set("body.1", "{ outline_km = [[2, 19], [8, 19], [5, 22]], porosity = 0.002 }").unwrap();
    for (dip, throw) in [(90.0, 2.0), (45.0, -1.0), (45.0, 1.0), (135.0, 1.5)] {
        let mut after = before.clone();
        after.set("fault.1", &format!("{{ through_km = [5, 15], dip_degrees = {dip}, throw_km = {throw} }}")).unwrap();
        let lean = (dip - 90.0) / 45.0;
        for place in
            (0..2000).map(f64::from).map(|i| Point::new(10.0 * (0.618 * i + 0.0101).fract(), 0.013 * i + 0.001))
        {
            let is_moved = place.x > 5.0 + lean * (place.y - 15.0);
            let moved = if is_moved { place + Point::new(lean, 1.0) * throw } else { place };
            assert_eq!(after.background_porosity(moved), before.background_porosity(place), "{dip}, {throw}: {place}");
        }
    }
}

#[test]
fn a_rock_type_gives_its_permeability_with_any_fluid() {
    let mut scenario = Scenario::from_toml(presets::BLANKS[2].1).unwrap();
    let sandstone = ROCK_TYPES[0].lithology(&scenario);
    scenario.layers[0].material.porosity = ROCK_TYPES[0].porosity;
    scenario.layers[0].material.lithology = sandstone.name.clone();
    scenario.lithologies.push(sandstone);
    let permeability = scenario.rock_of(0).mobility(scenario.layers[0].material.porosity);
    assert_eq!(scenario.units().text(units::Quantity::Mobility, permeability), "100 mD");
    assert!(scenario.problems().is_empty());
}

#[test]
fn layers_share_a_named_rock_under_their_own_values() {
    let text = "[domain]\nheight_km = 3\nduration_myr = \"2 tc\"\n\
                [[lithology]]\nname = \"shale\"\nrock = { bulk_viscosity_pa_s = 4e18, anisotropy = 5 }\nweakening.ratio = 0.05\n\
                [[layer]]\nporosity = 0.001\nlithology = \"shale\"\n\
                [[layer]]\nbase_km = 1\nporosity = 0.002\n\
                [[layer]]\nbase_km = 2\nporosity = 0.001\nlithology = \"shale\"\nrock.anisotropy = 2\n";
    let mut scenario = Scenario::from_toml(text).unwrap();
    assert!((scenario.duration_myr() / scenario.unit_context().scales.unwrap().time_myr - 2.0).abs() < 1e-12);
    scenario.set("lithology.1.rock.bulk_viscosity_pa_s", "2e18").unwrap();
    let values = |region| {
        let rock = scenario.rock_of(region);
        (rock.bulk_viscosity_pa_s, rock.anisotropy, scenario.weakening_of(region).map(|law| law.ratio))
    };
    assert_eq!([0, 1, 2].map(values), [(2e18, 5.0, Some(0.05)), (1e19, 1.0, None), (2e18, 2.0, Some(0.05))]);
    assert_eq!(Scenario::from_toml(&scenario.to_toml()).unwrap(), scenario);

    let mut dissolved = scenario.clone();
    dissolved.dissolve_lithology("shale");
    assert!(dissolved != scenario && dissolved.has_flow_of(&scenario));
    assert!(scenario.set("layer.2.lithology", "shael").unwrap_err().to_string().contains("did you mean `shale`?"));
    assert!(scenario.set("lithology.2.name", "shale").unwrap_err().to_string().contains("is taken"));
}

#[test]
fn faults_do_not_move_younger_rock() {
    let mut scenario = Scenario::preset("wave-drop").unwrap();
    scenario.set("fault.1", "{through_km=[5,10],dip_degrees=60,throw_km=-2}").unwrap();
    let on_both_sides = |scenario: &Scenario| [1.0, 9.0].map(|x1| scenario.background_porosity(Point::new(x1, 9.0)));
    assert_eq!(on_both_sides(&scenario), [1e-3, 7.5e-4]);
    scenario.set("layer.2.age", "younger").unwrap();
    assert_eq!(on_both_sides(&scenario), [1e-3, 1e-3]);
    let interfaces = crate::mesh::interfaces(&scenario).unwrap();
    assert!(
        !interfaces.is_empty() && interfaces.iter().flatten().all(|end| (end.y - 10.0).abs() < 1e-9),
        "{interfaces:?}"
    );
}

#[test]
fn a_rock_type_tells_of_a_fluid_that_does_not_suit_it() {
    let shale = &ROCK_TYPES[1];
    let with_fluid = |density: f64, viscosity: f64| {
        shale.misfit(&Rock {
            solid_density_kg_m3: 2600.0,
            fluid_density_kg_m3: density,
            fluid_viscosity_pa_s: viscosity,
            ..Rock::PAPER
        })
    };
    assert!(with_fluid(2500.0, 1e-3).unwrap().contains("1/16 of the buoyancy of water"));
    assert!(with_fluid(2800.0, 1.0).unwrap().contains("does not rise"));
    assert!(with_fluid(1000.0, 1.0).unwrap().contains("1000 times the viscosity"));
    assert_eq!([with_fluid(1000.0, 1e-3), with_fluid(700.0, 6e-5)], [None, None]);
}

#[test]
fn setting_one_rate_or_one_value_of_a_side_replaces_the_other() {
    let mut scenario = Scenario::preset("storage-site").unwrap();
    scenario.set_all([("source.1.rate_m3_per_day", "20 L/s"), ("boundary.top.inflow_m_per_yr", "1")]).unwrap();
    scenario.set("boundary.top.pressure_mpa", "[[0, 0], [10 yr, 2 bar]]").unwrap();
    assert_eq!(scenario.get("source.1.rate_mt_per_yr").unwrap(), Value::None);
    assert!((scenario.get("source.1.rate_m3_per_day").unwrap().as_number().unwrap() - 1728.0).abs() < 1e-9);
    assert_eq!(scenario.get("boundary.top").unwrap().to_string(), "{ pressure_mpa = [[0, 0], [1e-5, 0.2]] }");
    assert_eq!(Scenario::from_toml(&scenario.to_toml()).unwrap(), scenario);
}
