//! The sheets of a log file, whatever its format.

use super::sheet::Sheet;
use super::{Columns, las};
use crate::error::Result;
use crate::input::page::Page;
use crate::input::pages;

/// There is at least one. `columns` helps to find a header whose names are unusual.
pub fn sheets(pages: Vec<Page>, columns: &Columns) -> Result<Vec<Sheet>> {
    let mut all = Vec::new();
    for page in pages::chosen(pages, columns.sheet.as_deref())? {
        let own = if las::is_las(&page.text) {
            las::read(&page.text, &page.source)
        } else {
            vec![Sheet::delimited(&page, columns)]
        };
        let garbled = page.text.lines().position(|line| line.contains(char::REPLACEMENT_CHARACTER));
        all.extend(own.into_iter().map(|sheet| sheet.map(|sheet| sheet.finished(garbled))));
    }
    // A damaged log is not passed over for the core beside it. A sheet of remarks is.
    let is_fatal =
        all.iter().all(Result::is_err) || (all[0].is_err() && all.iter().flatten().any(|sheet| sheet.is_las));
    all.into_iter().filter(|sheet| is_fatal || sheet.is_ok()).collect()
}
