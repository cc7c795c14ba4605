//! The controls for what a file leaves open.

use eframe::egui;

use crate::gui::widgets::Form;
use crate::input::grid_file::OpenChoices;
use crate::input::matrix::{FirstRow, MatrixChoices};
use crate::input::page::Listing;
use crate::scenario::units::Units;

pub const LENGTH_UNITS: [&str; 4] = ["m", "km", "ft", "cm"];

/// A labelled list of names, which begins with the choice of none and calls that `open`.
pub fn name(ui: &mut egui::Ui, texts: [&str; 2], open: &str, chosen: &mut Option<String>, names: &[impl AsRef<str>]) {
    let named = names.iter().map(|name| (name.as_ref(), Some(name.as_ref())));
    let options: Vec<(&str, Option<&str>)> = [(open, None)].into_iter().chain(named).collect();
    let before = chosen.clone();
    let mut value = before.as_deref();
    Form::choice(ui, texts, &mut value, &options);
    *chosen = value.map(str::to_owned);
}

pub fn matrix(ui: &mut egui::Ui, open: &OpenChoices, choices: &mut MatrixChoices, units: &Units) {
    if open.sheets.len() > 1 {
        let texts = ["Read", "The sheet, variable or column that has the values."];
        name(ui, texts, "the likeliest", &mut choices.sheet, &open.sheets);
    }
    let mut count = |key: &str, texts: [&str; 2], chosen: &mut Option<usize>| {
        Form::plain(units).count(ui, key, texts, chosen.get_or_insert(1));
    };
    match open.listing {
        Some(Listing::Unsized) => {
            count("cells across", ["Cells across", "The file does not say. A profile has 1."], &mut choices.columns);
        }
        Some(Listing::Sized(_)) => {
            let meaning = "Which upright section, counted along y and on through the realisations.";
            count("slice of grid", ["Slice", meaning], &mut choices.slice);
        }
        None => {
            let sides =
                [("at the top", FirstRow::Top), ("at the bottom", FirstRow::Bottom), ("on the left", FirstRow::Left)];
            let meaning = "At the top, as a spreadsheet shows it; at the bottom, as pcolor does; or on the left and \
                           running upward, as ndgrid makes it.";
            Form::choice(ui, ["First row", meaning], &mut choices.first_row, &sides);
        }
    }
}
