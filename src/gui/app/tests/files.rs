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
