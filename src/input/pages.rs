//! The tables in a file, whatever its format, each as delimited text.

use std::path::Path;

use super::page::{MAX_TABLE_MB, Page};
use super::{decode, gslib, workbook};
use crate::error::{Error, Result};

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
