use super::Host;
use crate::scenario::Scenario;

fn scenario(changes: &[(&str, &str)]) -> crate::error::Result<Scenario> {
    let mut scenario = Scenario::preset("column-drop")?;
    scenario.set_all([("layer.2.name", "Lower crust")].iter().chain(changes).copied())?;
    Ok(scenario)
}

fn number(scenario: &Scenario, key: &str) -> f64 {
    scenario.get(key).unwrap().as_number().unwrap()
}

fn pasted(text: &str) -> Result<Scenario, String> {
    let mut own = scenario(&[]).unwrap();
    let before = own.clone();
    own.paste_elements(text, &[], 0).map_err(|error| error.to_string()).inspect_err(|_| assert_eq!(own, before))?;
    Ok(own)
}

#[test]
fn a_table_reads_alike_however_it_is_laid_out() {
    let clean = pasted("Element,D,Lower crust D,Lower crust (ppm)\nLa,0.02,0.05,8\nSr,0.03,0.1,348\n").unwrap();
    assert_eq!(clean.tracer_names(), ["La", "Sr"]);
    assert_eq!(number(&clean, "layer.2.concentration.Sr"), 348.0);
    assert_eq!([1, 2].map(|layer| number(&clean, &format!("layer.{layer}.partition.La"))), [0.02, 0.05]);
    assert!(clean.to_toml().contains("partition_by = \"mass\"\nunit = \"ppm\""));
    for text in [
        "\tKd\tD (layer 2)\tlower_crust [µg/g]\nLA\t0,02\t0,05\t8\nsr\t0,03\t0,1\t348",
        "My table\n\nElement;Any rock;Lower crust;\n;D;D;ppm\nLa;0,02;0,05;8\nSr;0,03;0,1;348\n",
        "Source,D,Lower crust (ppm),Element,Lower crust D,Notes\nours,0.02,8,La,0.05,\nours,0.03,348,Sr,0.1,\n",
        "Rock,La (ppm),Sr (ppm)\nD,0.02,0.03\nLower crust D,0.05,0.1\nLower crust,8,348\n",
        ",Element,Unit,D,Lower crust D,Lower crust\n0,La,ppm,0.02,0.05,8000 ppb\n1,Sr,ppm,0.03,0.1,0.0348 wt%\n",
    ] {
        assert_eq!(pasted(text).unwrap(), clean, "{text}");
    }
}

#[test]
fn a_table_that_is_unclear_is_refused_by_its_cause() {
    for (text, cause) in [
        (
            "Element,D\nLa,0.1\nSmm,0.2\n",
            ":3: `Smm` is no chemical element, and none of the scenario's tracers; did you mean `Sm`?",
        ),
        ("Element,Granite (ppm)\nLa,30\n", "`Granite (ppm)` names no layer"),
        ("Element,Lower crust\nLa,30\n", "write `Lower crust D` or `Lower crust (ppm)`"),
        ("Element,D\nLa,0.1\nSm,o.1\n", "\"o.1\" for Sm is no number"),
        ("Element,D\nLa,0.1\nLa,0.2\n", "`La` is listed twice"),
        ("Element,Lower crust (ppb)\nAu,2\n", "no partition coefficient for `Au`"),
        ("La", "has no table of elements"),
    ] {
        let message = pasted(text).unwrap_err();
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn bare_cells_fill_from_the_one_that_is_chosen() {
    let mut own = scenario(&[("elements.names", "La Sm Yb")]).unwrap();
    let columns = [Host::Region(1).partition(), Host::Region(1).concentration()];
    assert_eq!(own.paste_elements("0,3\t2,8\n\t1,5\n", &columns, 1).unwrap().count, 3);
    assert_eq!(own.paste_elements("0.05\n\n0.4\n", &columns, 0).unwrap().count, 2);
    assert_eq!(own.paste_elements("Element\tsample 7\nLa\t8\n", &columns[1..], 2).unwrap().count, 1);
    assert_eq!(Vec::from_iter(own.layers[1].material.partition.values().copied()), [0.05, 0.3, 0.4]);
    assert_eq!(Vec::from_iter(own.layers[1].material.concentration.values().copied()), [8.0, 2.8, 1.5]);
    assert!(own.paste_elements("1\n2\n", &columns, 2).unwrap_err().to_string().contains("has 2 rows, and 1 are left"));
}

#[test]
fn the_copied_table_is_pasted_back_as_it_was() {
    let changes = [("elements.names", "La Ti"), ("layer.2.partition", "dunite"), ("inflow.bottom", "morb")];
    let mut full = scenario(&changes).unwrap();
    full.set_all([("tracer.2.unit", "ppb"), ("tracer.2.partition_by", "volume")]).unwrap();
    let text: String = full.element_rows().iter().map(|row| row.join("\t") + "\n").collect();
    assert_eq!(pasted(&text).unwrap(), full);
    assert_eq!(Scenario::from_toml(&full.to_toml()).unwrap(), full);
    assert!(full.has_flow_of(&scenario(&[("ore.enrichment", "3")]).unwrap()));
}

#[test]
fn a_number_without_a_unit_means_what_it_meant_and_is_remarked_on() {
    let relative = |value| scenario(&[("tracer.1.name", "Sr"), ("layer.1.concentration.Sr", value)]).unwrap();
    assert_eq!(number(&relative("1.5 ppm"), "layer.1.concentration.Sr"), 1.5e-6);
    assert!(relative("1.5 ppm").cautions()[0].contains("Sr has no unit"));
    assert!(relative("80").cautions()[0].contains("would outweigh the fluid"));
    assert!(relative("2").cautions().is_empty());
}

#[test]
fn unknown_elements_and_impossible_fractions_are_named() {
    let elements = ("elements.names", "La");
    for (changes, cause) in [
        (&[("elements.names", "La, Smm")][..], "has `Smm`, which is not in the library; did you mean `Sm`?"),
        (&[elements, ("layer.2.partition.Lu", "0.1")], "`layer.2.partition.Lu` is none of the scenario's tracers"),
        (&[elements, ("layer.2.concentration.La", "120 wt%")], "a mass fraction above 1"),
        (&[("layer.2.concentration.incompatible", "2 ppb")], "needs a unit for the tracer"),
        (&[("layer.2.partition", "dunite")], "has no element `incompatible`"),
        (&[elements, ("rock.fluid_density_kg_m3", "0")], "that have mass"),
    ] {
        let message = scenario(changes).unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
    let rich = scenario(&[elements, ("layer.2.concentration.La", "5 wt%")]).unwrap();
    assert!(rich.cautions()[0].starts_with("La would have a mass fraction of 4.7"), "{:?}", rich.cautions());
    let mut partial = scenario(&[elements, ("layer.1.concentration.La", "1")]).unwrap();
    partial.set("tracer.1.concentration", "none").unwrap();
    assert!(partial.cautions()[0].starts_with("Lower crust is given no La"));
}

#[test]
fn what_a_whole_rock_table_has_beside_is_left_out_and_named() {
    let text = "Sample,SiO2 (wt%),La (ppm),Th (ppm)\nLower crust,53.4,8,<0.01\nBasalt,50,2.5,0.12\n";
    let mut own = scenario(&[]).unwrap();
    let taken = own.paste_elements(text, &[], 0).unwrap();
    assert_eq!((taken.count, taken.added), (1, vec!["La".to_owned(), "Th".to_owned()]));
    for (reason, name) in taken.left_out.iter().zip(["`Basalt`", "`SiO2`", "<0.01"]) {
        assert!(reason.contains(name), "{reason}");
    }

    // A scenario's file has nobody to tell.
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, text).unwrap();
    let name = file.path().display().to_string();
    assert!(scenario(&[("elements.file", &name)]).unwrap_err().to_string().contains("`Basalt` names no layer"));
}

#[test]
fn a_later_element_joins_the_columns_that_the_library_has_filled() {
    let mut own = scenario(&[("elements.names", "La Sm Yb"), ("layer.2.partition", "clinopyroxenite")]).unwrap();
    own.paste_elements("Element,Layer 1 (ppm),Lower crust (ppm)\nCe,0.5,20\n", &[], 0).unwrap();
    assert_eq!(number(&own, "layer.2.partition.Ce"), 0.08);

    own.set("layer.2.partition.La", "0.06").unwrap();
    own.set("elements.names", "Nd").unwrap();
    assert!(
        own.cautions()[0].starts_with("Lower crust has its own partition coefficient for most tracers, but not for Nd")
    );
}
