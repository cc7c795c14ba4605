//! One table of a file, as delimited text.

use super::number;

/// The largest table or log that is read, in megabytes.
pub const MAX_TABLE_MB: u64 = 256;
/// What stands in a cell whose formula has no result.
pub const UNCALCULATED: &str = "#UNCALCULATED!";
pub const UNCALCULATED_REMEDY: &str =
    "has formulas that were never calculated; open the workbook in a spreadsheet program, and save it again";

/// A text file, one sheet of a workbook, or the vectors of one length in a file of arrays. Its lines are the file's
/// lines or the sheet's rows.
#[derive(Clone, Default)]
pub struct Page {
    /// What messages call it.
    pub source: String,
    /// That of its sheet. A text file has none.
    pub name: String,
    pub text: String,
    /// Whether tabs, and nothing else, are known to part its cells.
    pub has_cells: bool,
    pub is_hidden: bool,
    /// Whether a cell that shows 25 % reads as 0.25 here.
    pub hides_percent: bool,
    pub listing: Option<Listing>,
}

/// The grid that a GSLIB file's rows run through: along x, then y, then z, which points up.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Listing {
    Sized([usize; 3]),
    Unsized,
}

impl Page {
    pub fn of_text(source: &str, text: String) -> Self {
        Self { source: source.to_owned(), text, ..Self::default() }
    }

    /// A sheet of one column may be a text file that was opened with the wrong separator.
    pub fn sheet(file: &str, name: &str, text: String) -> Self {
        Self {
            name: name.to_owned(),
            has_cells: text.contains('\t'),
            ..Self::of_text(&format!("{file}[{name}]"), text)
        }
    }

    /// Whether it has formulas without a result, and no number.
    pub fn has_only_formulas(&self) -> bool {
        self.text.contains(UNCALCULATED) && self.text.split(['\t', '\n']).all(|cell| number::parse(cell).is_none())
    }
}
