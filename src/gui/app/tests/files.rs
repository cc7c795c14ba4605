//! Saving, opening, and not losing work.

use super::*;

#[test]
fn files_are_saved_exported_and_opened_by_a_typed_path() {
    let mut window = Window::open("column-drop");
    window.enter("layer.2.porosity", "6e-4");
    let saved = window.scenario();
    for (items, name) in [
        (&["Save scenario as"][..], "own.toml"),
        (&["Save result"], "own.pwr"),
        (&["Export", "as a figure"], "own.svg"),
        (&["Export", "(NetCDF)"], "own.nc"),
    ] {
        window.click("File");
        items.iter().for_each(|item| window.click_containing(item));
        assert!(!window.finish_export(name).is_empty(), "{name}");
    }
    assert!(
        Scenario::from_file(window.file("own.toml")).unwrap() == saved && !window.app().bench.document.is_unsaved()
    );
    window.click("paper");
    window.press(Modifiers::COMMAND, Key::O);
    window.enter("Path (", &window.file("own.pwr"));
    assert!(
        window.scenario() == saved
            && window.result().is_complete()
            && window.app().store.recent[0].ends_with("own.pwr")
    );

    let samples: String = (0..60).map(|i| format!("{},{}\n", 1000 + i, if i / 20 == 1 { 0.1 } else { 0.2 })).collect();
    std::fs::write(window.file("log.csv"), format!("depth (m),porosity\n{samples}")).unwrap();
    window.press(Modifiers::COMMAND, Key::O);
    window.enter("Path (", &window.file("log.csv"));
    window.click("Use these layers");
    assert!(window.scenario().layers.len() == 3 && window.result().is_complete());
}

#[test]
fn a_well_is_picked_and_pictures_become_a_table_and_a_backdrop() {
    let mut window = Window::open("column-drop");
    window.harness.set_size(vec2(1280.0, 1600.0));
    std::fs::write(window.file("wells.CSV"), "well,depth,porosity\nA,1,0.1\nA,9,0.2\nB,50,0.3\nB,70,0.2\n").unwrap();
    window.press(Modifiers::COMMAND, Key::O);
    window.enter("Path (", &window.file("wells.CSV"));
    window.choose("Well", "B");
    ["Use these layers", "Run on change"].into_iter().for_each(|label| window.click(label));
    assert_eq!(window.scenario().domain.height_km, 0.02);

    let picture = crate::render::scene::Image { size: [1, 2], pixels: vec![[255; 4], [0, 0, 0, 255]] };
    std::fs::write(window.file("grey.png"), picture.to_png("", None).unwrap()).unwrap();
    window.click_all(&["60 to 70 m", "Porosity table…"]);
    window.enter("Path (", &window.file("grey.png"));
    window.enter("porosity of white", "30 %");
    window.click("Use this table");
    let table = window.scenario().layers[0].table.clone().unwrap();
    assert_eq!((table.x2_km, table.porosity), (vec![0.005, 0.015], vec![0.1, 0.3]));
    assert!(window.shows("porosity from a table") && !window.shows("layer.1.porosity"));
    ["Draw", "Backdrop…"].into_iter().for_each(|label| window.click(label));
    window.enter("Path (", &window.file("grey.png"));
    assert!(window.shows("Remove backdrop"));
}

#[test]
fn the_fluid_crossed_is_charted_and_exported() {
    let mut window = Window::open("column-drop");
    window.choose("Charts", "fluid crossed");
    assert!(window.shows("Chart of All fluid across horizons (m³/m²)"));
    let table = String::from_utf8(window.export("(CSV)", "crossed.csv")).unwrap();
    assert!(table.contains("boundary,time_myr,crossed_m3_per_m2,breakthrough_myr\nhorizon_1,0,0,"));
}

#[test]
fn a_drawing_is_sized_and_picks_go_into_the_present_scenario() {
    let mut window = Window::for_editing("channel-drop", "");
    let paths = r#"<path id="Sand" d="M 0,30 H 100" stroke="black"/><circle id="lens" cx="50" cy="10" r="5"/>"#;
    let drawing = format!(r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 100 40">{paths}</svg>"#);
    std::fs::write(window.file("section.svg"), drawing).unwrap();
    window.press(Modifiers::COMMAND, Key::O);
    window.enter("Path (", &window.file("section.svg"));
    window.enter("section height", "400 m");
    window.choose("lens", "shale");
    window.click("Use this section");
    let drawn = window.scenario();
    assert_eq!((drawn.layers[1].base_km[0].y, drawn.bodies[0].material.lithology.as_str()), (0.1, "shale"));

    std::fs::write(window.file("picks.csv"), "x (km),Top A (m),Top B (m)\n0,100,200\n2,150,300\n").unwrap();
    window.press(Modifiers::COMMAND, Key::O);
    window.enter("Path (", &window.file("picks.csv"));
    window.choose("Put it in", "the present one");
    window.click("Use this section");
    let picked = window.scenario();
    assert!(picked.domain == drawn.domain && picked.layers.len() == 3 && picked.bodies.is_empty());
    window.press(Modifiers::COMMAND, Key::Z);
    assert!(window.scenario() == drawn);
}

#[test]
fn a_file_that_is_pasted_opens() {
    let mut window = Window::for_editing("channel-drop", "");
    let column = Scenario::preset("column-drop").unwrap();
    std::fs::write(window.file("my column.toml"), column.to_toml()).unwrap();
    let address = format!("file://{}\r\n", window.file("my%20column.toml"));
    window.harness.event(egui::Event::Paste(address));
    window.settle();
    assert!(window.scenario() == column);
}
