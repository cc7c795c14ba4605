//! The tables in a file, whatever its format, each as delimited text.

use std::path::Path;

use super::page::{MAX_TABLE_MB, Page};
use super::{arrays, decode, gslib, suggest, workbook};
use crate::error::{Error, Result};

/// The sheet that is named, or else those that are not hidden. There is at least one.
pub fn read(path: &Path, sheet: Option<&str>) -> Result<Vec<Page>> {
    chosen(read_all(path)?, sheet)
}

/// With the hidden ones.
pub fn read_all(path: &Path) -> Result<Vec<Page>> {
    of_bytes(&super::read_bytes(path, MAX_TABLE_MB)?, &path.display().to_string())
}

pub fn of_bytes(bytes: &[u8], source: &str) -> Result<Vec<Page>> {
    if let Some(arrays) = arrays::read(bytes) {
        let pages = arrays.and_then(|arrays| arrays::pages(&arrays, source));
        return pages.map_err(|cause| Error::input(format!("{source} {cause}")));
    }
    if workbook::is_workbook(bytes) {
        return workbook::pages(bytes, source);
    }
    let text = decode(bytes).ok_or_else(|| {
        Error::input(format!("{source} is not a text file, nor a workbook, nor a .mat of version 5 or later"))
    })?;
    Ok(vec![gslib::page(&text, source).unwrap_or_else(|| Page::of_text(source, text))])
}

/// A sheet is named in any letter case, or by its number.
pub fn chosen(mut pages: Vec<Page>, sheet: Option<&str>) -> Result<Vec<Page>> {
    let Some(name) = sheet.map(str::trim) else {
        if pages.iter().any(|page| !page.is_hidden) {
            pages.retain(|page| !page.is_hidden);
        }
        return Ok(pages);
    };
    let names = names(&pages);
    let named = names.iter().position(|own| own.trim().to_lowercase() == name.to_lowercase());
    let numbered = || name.parse::<usize>().ok()?.checked_sub(1).filter(|&index| index < names.len());
    if let Some(index) = named.or_else(numbered) {
        return Ok(vec![pages.swap_remove(index)]);
    }
    let file = pages[0].source.strip_suffix(&format!("[{}]", pages[0].name)).unwrap_or(&pages[0].source);
    let remedy = match names.is_empty() {
        true => "it is no workbook, so leave that choice out".to_owned(),
        false => suggest(name, &names.iter().map(String::as_str).collect::<Vec<_>>()),
    };
    Err(Error::input(format!("{file} has no sheet `{name}` with values; {remedy}")))
}

/// Those of a workbook's sheets.
pub fn names(pages: &[Page]) -> Vec<String> {
    pages.iter().map(|page| page.name.clone()).filter(|name| !name.is_empty()).collect()
}
