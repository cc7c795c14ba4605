//! The questions of the Sweep tab.

use super::*;

impl Window {
    fn asking(preset: &str, question: &str) -> Self {
        let mut window = Self::at_draft(preset);
        window.click_all(&["Sweep", question]);
        window
    }

    fn table_of_cases(&mut self) -> String {
        String::from_utf8(self.export("The numbers in the charts", "cases.csv")).unwrap()
    }
}

#[test]
fn a_sweep_is_saved_opened_and_solved_to_its_end() {
    let mut window = Window::asking("column-drop", "How does it depend?");
    window.write_in("Value 1: in", "3");
    window.click("Run the sweep");
    let figure = String::from_utf8(window.export("as a figure", "sweep.svg")).unwrap();
    assert!(["0.0006<", "0.0009<", "Front height"].iter().all(|text| figure.contains(text)));
    window.click("Save to a folder…");
    window.enter("Path of a folder", &window.file("cases"));
    let complete =
        |window: &Window| std::fs::read_to_string(window.file("cases/sweep.csv")).unwrap().matches("complete").count();
    assert_eq!(complete(&window), 3);

    std::fs::remove_file(window.file("cases/cases/0002.pwr")).unwrap();
    std::fs::remove_file(window.file("cases/sweep.csv")).unwrap();
    window.app().tabs.sweep = Default::default();
    window.load("column-uniform", "");
    window.press(Modifiers::COMMAND, Key::O);
    window.enter("Path (", &window.file("cases"));
    assert!(window.shows("2 complete, 1 pending") && !window.shows("of another scenario"));
    window.click("Solve the rest");
    assert!(window.shows("3 complete") && complete(&window) == 3);
    window.click("Map of case 3");
    assert!(window.app().view.tab == Tab::Results && window.result().scenario().layers[1].material.porosity == 0.0009);
    assert!(window.shows("This is case 3"));
    window.click("Sweep");
    assert!(window.shows("now that of case 3"));
    window.click("Go back to the sweep's");
    assert!(window.scenario() == Scenario::preset("column-drop").unwrap() && window.shows("3 complete"));
}

#[test]
fn a_probe_is_a_measure_once_the_cases_have_read_it() {
    let mut window = Window::asking("column-drop", "How does it depend?");
    window.click("Run the sweep");
    window.app().view.results.marks.probes.push([0.0, 9.9].into());
    window.settle();
    assert!(window.shows("have not measured “Porosity at probe 1”"));
    window.click("Run the sweep");
    assert!(window.shows("Plot: Porosity at probe 1") && window.table_of_cases().contains("probe_1_porosity"));
    window.choose("Measure", "Time to cross Layer 2");
    assert!(window.shows("This happens in no case, within the 1.5 Myr"));
}

#[test]
fn a_ranking_takes_one_click() {
    let mut window = Window::asking("column-drop", "What matters most?");
    window.click("Rank the values");
    assert!(window.shows("It depends most on") && window.shows("Plot: The "));
}

#[test]
fn a_sample_counts_what_is_typed_without_being_solved_again() {
    let mut window = Window::asking("column-drop", "How likely?");
    window.write_in("Cases", "many");
    window.click("Run the sample");
    assert!(window.shows("as a whole number"));
    window.write_in("Cases", "8");
    window.click("Run the sample");
    assert!(window.shows("in the median of 8 cases") && window.shows("mean of 8"));
    assert!(window.shows("differ by less than the runs' error"));
    window.write_in("Limit", "1 m");
    window.enter("Level", "0.12 %");
    assert!(window.shows("a chance of 100 % (8 of 8 cases)") && window.shows("Chance (%) of over 0.0012"));
    assert!(window.shows("mean of 8"));

    window.load("column-uniform", "");
    window.click("Sweep");
    assert!(window.shows("of another scenario"));
    window.click("Go back to the sweep's");
    assert!(window.shows("a chance of 100 % (8 of 8 cases)") && !window.shows("The question has changed"));
}

#[test]
fn a_search_finds_its_value_and_a_mistyped_target_is_refused() {
    let mut window = Window::asking("column-drop", "Which value gives this?");
    window.write_in("Target", "17 years");
    window.click("Find the value");
    assert!(window.shows("is not a number with a unit that fits"));
    window.write_in("Target", "17000 m");
    window.click("Find the value");
    assert!(window.shows("the range holds none") && window.shows("so vary another value"));
    window.choose("Value 1", "Layer 2: porosity");
    assert!(window.shows("The question has changed"));
    window.click("Find the value");
    assert!(!window.shows("The question has changed"));
    assert!(window.shows("Front height of 17 km: at “Layer 2: porosity”"));
}

#[test]
fn both_methods_converge_in_the_window() {
    let mut window = Window::asking("column-uniform", "Has it converged?");
    window.load("column-uniform", "domain.duration_myr=0.2");
    window.click("Sweep");
    window.write_in("Seconds", "1e6");
    window.click("Run both methods");
    assert!(window.shows("The run “space-time, draft” ends with an error of"));
    let figure = String::from_utf8(window.export("as a figure", "errors.svg")).unwrap();
    assert!(figure.contains("Finite differences, rate"));
}
