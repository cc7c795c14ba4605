//! The tables in a file, whatever its format, each as delimited text.

use std::path::Path;

use super::{decode, gslib, workbook};
use crate::error::{Error, Result};

/// The largest table or log that is read, in megabytes.
pub const MAX_TABLE_MB: u64 = 256;

/// A text file, or one sheet of a workbook. Its lines are the file's lines or the sheet's rows.
pub struct Page {
    /// What messages call it.
    pub source: String,
    pub text: String,
    /// Whether a cell that shows 25 % reads as 0.25 here.
    pub hides_percent: bool,
    /// The columns and rows of the grid that its one column runs through, from the lower left, if it says so.
    pub grid: Option<[usize; 2]>,
}

/// There is at least one.
pub fn read(path: &Path) -> Result<Vec<Page>> {
    of_bytes(&super::read_bytes(path, MAX_TABLE_MB)?, &path.display().to_string())
}

pub fn of_bytes(bytes: &[u8], source: &str) -> Result<Vec<Page>> {
    if workbook::is_workbook(bytes) {
        return workbook::pages(bytes, source);
    }
    let text = decode(bytes).ok_or_else(|| Error::input(format!("{source} is not a text file, nor a workbook")))?;
    let (text, grid) = gslib::as_table(&text).unwrap_or((text, None));
    Ok(vec![Page { source: source.to_owned(), text, hides_percent: false, grid }])
}
