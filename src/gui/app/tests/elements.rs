//! A geochemist's task, from the table to a figure.

use super::*;
use crate::measure::{Field, Phase};

impl Window {
    fn paste(&mut self, text: &str) {
        self.harness.event(egui::Event::Paste(text.into()));
        self.settle();
    }

    fn number(&mut self, key: &str) -> f64 {
        self.result().scenario().get(key).unwrap().as_number().unwrap()
    }
}

#[test]
fn the_table_is_filled_pasted_and_typed_in_without_solving_again() {
    let mut window = Window::open("column-drop");
    let slab = window.result().slabs[0].clone();
    window.click_all(&["Elements", "+ Elements", "La", "Sm", "Yb"]);
    window.press(Modifiers::NONE, Key::Escape);
    window.click_all(&["Column layer.2.partition.La", "Fill with clinopyroxenite"]);
    assert_eq!(window.number("layer.2.partition.Yb"), 0.4);

    window.paste("Element\tLayer 2 (ppm)\r\nLa\t8\r\nSr\t348\r\n");
    assert_eq!(window.number("layer.2.concentration.Sr"), 348.0);
    window.paste("Element\tLayer 2 (ppm)\nLaa\t9\n");
    assert!(window.shows("is no chemical element") && window.number("layer.2.concentration.La") == 8.0);
    window.field("layer.1.concentration.Sm").focus();
    window.settle();
    window.paste("0.25\n0.4\n");
    assert_eq!(window.number("layer.1.concentration.Yb"), 0.4);
    window.press(Modifiers::COMMAND, Key::Z);
    assert_eq!(window.number("layer.1.concentration.Yb"), 0.365);

    window.enter("layer.2.concentration.Sm", "2800 ppb");
    assert_eq!(window.number("layer.2.concentration.Sm"), 2.8);
    window.enter("layer.2.concentration.Sm", "150 wt%");
    assert!(window.shows("mass fraction above 1"));
    window.enter("layer.2.concentration.Sm", " ");
    assert_eq!(window.number("layer.2.concentration.Sm"), 0.239);

    assert!(std::sync::Arc::ptr_eq(&slab, &window.result().slabs[0]));
    assert_eq!(window.app().view.results.choices[2].field, Field::Enrichment(0));
    window.click("Gains and ore");
    assert!(window.shows("Masses are for each m² of the column") && window.shows("Chart of Grade of the ore (ppm)"));
}

#[test]
fn a_unit_that_is_typed_becomes_the_tracers() {
    let mut window = Window::open("column-drop");
    window.click("Elements");
    window.enter("tracer.1.concentration", "1.5 ppm");
    let start = Field::Concentration(0, Phase::Bulk).at(&window.result(), Point::new(0.0, 20.0), 0.0);
    assert!((start - 1.5).abs() < 1e-12 && window.result().scenario().tracer_unit(0) == "ppm");
}

#[test]
fn element_and_kind_are_chosen_apart_and_the_spider_diagram_follows_the_timeline() {
    let mut window = Window::at_draft("mantle-elements");
    window.click_containing("Rb enrichment ▾");
    window.click_all(&["Element La", "ratio", "Divided by Sm", "fluid"]);
    window.press(Modifiers::NONE, Key::Escape);
    assert_eq!(window.app().view.results.choices[2].field, Field::Ratio([6, 14], Phase::Fluid));

    window.choose("Charts", "spider diagram");
    assert!(window.shows("Click on a map to place a probe"));
    window.app().view.results.marks.probes.push(Point::new(5.0, 10.7));
    window.choose("Normalised to", "depleted mantle");
    let lanthanum = |window: &mut Window| window.app().tabs.results.charts()[0].series[1].points[6].y;
    assert!(lanthanum(&mut window) > 2.5);
    window.app().timeline.wanted = 0.0;
    window.settle();
    assert!((lanthanum(&mut window) - 1.0).abs() < 1e-9);

    window.choose("Charts", "ratios");
    assert!(window.shows("Chart of Sm/Yb in bulk, along the section"));
    window.choose("Charts", "fluid composition");
    assert!(window.shows("Chart of La in the fluid that crosses (ppm)"));
}
