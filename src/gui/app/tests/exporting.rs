//! The export dialog.

use super::*;

#[test]
fn the_dialog_sets_width_type_times_and_panels_and_a_typed_pdf_is_a_pdf() {
    let mut window = Window::open("column-drop");
    window.press(Modifiers::COMMAND, Key::E);
    window.choose("Fits", "One column");
    assert!(window.shows("90 by "));
    window.enter("export width", "12 cm");
    window.enter("export type size", "40");
    assert!(window.shows("cannot be used with type of 40 pt") && !window.shows("120 by "));
    window.enter("export type size", "7");
    window.enter("export times", "0.5, 9");
    assert!(window.shows("is not in the result"));
    window.enter("export times", "500 kyr, 1");
    ["Map: Effective pressure (MPa)", "SVG"].into_iter().for_each(|label| window.click(label));
    let svg = String::from_utf8(window.finish_export("own.svg")).unwrap();
    assert!(svg.contains("width=\"120.00mm\"") && !svg.contains("Effective pressure"));
    assert!([">(b) Tracer", ">0.5 Myr<", ">1 Myr<"].iter().all(|text| svg.contains(text)));

    window.press(Modifiers::COMMAND, Key::E);
    assert!(window.shows("120 by "), "the width is remembered");
    window.click("PNG");
    assert!(window.finish_export("res.pdf").starts_with(b"%PDF-"));
}

/// The header and the rows of "The numbers in the charts".
fn numbers(window: &mut Window, name: &str) -> (String, Vec<Vec<String>>) {
    let text = String::from_utf8(window.export("(CSV)", name)).unwrap();
    let mut lines = text.lines().filter(|line| !line.starts_with('#'));
    (lines.next().unwrap().to_owned(), lines.map(|line| line.split(',').map(str::to_owned).collect()).collect())
}

#[test]
fn the_numbers_are_of_the_fields_the_zoom_and_the_runs_on_screen() {
    let mut window = Window::open("column-drop");
    window.app().view.results.choices = vec![crate::gui::state::view::FieldChoice::new(crate::measure::Field::Flux)];
    window.click("Zoom in");
    let (header, rows) = numbers(&mut window, "zoomed.csv");
    assert_eq!(
        header,
        "time_myr,x1_km,x2_km,porosity,pressure_mpa,tracer,Darcy flux (m/Myr),Darcy flux (m/Myr) at the start"
    );
    assert_eq!([&rows[0][2], &rows[rows.len() - 1][2]], ["7.5", "22.5"]);

    for porosity in ["6e-4", "7e-4"] {
        window.click("Pin this run");
        window.enter("layer.2.porosity", porosity);
    }
    window.app().pins.chosen = [Some(1), Some(2)];
    window.click_all(&["Reset view", "Compare"]);
    let (header, rows) = numbers(&mut window, "compared.csv");
    assert!(header.ends_with(",Porosity at the start,run"), "{header}");
    let at_top =
        |run: &str| rows.iter().rfind(|row| row[row.len() - 1] == run).map(|row| row[row.len() - 2].clone()).unwrap();
    assert_eq!([at_top("A"), at_top("B")], ["0.00075", "0.0006"]);
}

#[test]
fn an_outdated_run_leaves_only_with_a_word_on_that() {
    let mut window = Window::open("column-drop");
    window.click("Run on change");
    window.enter("layer.2.porosity", "6e-4");
    window.click_all(&["File", "Save the outdated result…"]);
    window.finish_export("old.pwr");
    assert!(window.shows("old.pwr. It holds an outdated run"));
    window.click("Dismiss");
    window.press(Modifiers::COMMAND, Key::E);
    assert!(window.shows("It holds an outdated run"));
}

#[test]
fn a_time_with_a_decimal_comma_is_one_time() {
    let mut window = Window::open("column-drop");
    window.press(Modifiers::COMMAND, Key::E);
    window.enter("export times", "0,5");
    assert!(String::from_utf8(window.finish_export("half.svg")).unwrap().contains(">0.5 Myr<"));
}
