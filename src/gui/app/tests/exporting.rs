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
