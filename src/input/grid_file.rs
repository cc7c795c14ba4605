//! A file that may hold a grid of values, and the choices that it leaves open.

use super::arrays::{self, Array};
use super::matrix::{Matrix, MatrixChoices};
use super::page::{Listing, Page};
use super::pages;
use super::table::Table;
use crate::error::{Error, Result};

pub enum GridFile {
    Arrays { source: String, arrays: Vec<Array> },
    Listed(Page, Listing),
    Sheets(Vec<Page>),
}

/// Which of the [`MatrixChoices`] mean something for a file.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct OpenChoices {
    pub sheets: Vec<String>,
    pub listing: Option<Listing>,
}

impl GridFile {
    pub fn of_bytes(bytes: &[u8], source: &str) -> Result<Self> {
        if let Some(arrays) = arrays::read(bytes) {
            let arrays = arrays.map_err(|cause| Error::input(format!("{source} {cause}")))?;
            return Ok(Self::Arrays { source: source.to_owned(), arrays });
        }
        let mut pages = pages::of_bytes(bytes, source)?;
        Ok(match pages[0].listing {
            Some(listing) => Self::Listed(pages.remove(0), listing),
            None => Self::Sheets(pages),
        })
    }

    pub fn open_choices(&self) -> OpenChoices {
        match self {
            Self::Arrays { arrays, .. } => {
                let grids = arrays.iter().filter(|array| !array.shape.is_empty());
                OpenChoices { sheets: grids.map(|array| array.name.clone()).collect(), listing: None }
            }
            Self::Listed(page, listing) => {
                let sheets = Table::find(page, |_| true).map(|table| table.header).unwrap_or_default();
                OpenChoices { sheets, listing: Some(*listing) }
            }
            Self::Sheets(pages) => OpenChoices { sheets: pages::names(pages), listing: None },
        }
    }

    /// The tables with a header that it may hold instead.
    pub fn tables(&self, choices: &MatrixChoices) -> Result<Vec<Page>> {
        match self {
            Self::Arrays { source, arrays } => Ok(arrays::pages(arrays, source).unwrap_or_default()),
            Self::Listed(page, _) => Ok(vec![page.clone()]),
            Self::Sheets(pages) => pages::chosen(pages.clone(), choices.sheet.as_deref()),
        }
    }

    /// `stems` are how the wanted grid's name may begin, the likeliest first. `None` if it has only tables with a header.
    pub fn matrix(self, choices: &MatrixChoices, stems: &[&str]) -> Result<Option<Matrix>> {
        let matrix = match self {
            Self::Arrays { source, arrays } => Some(Matrix::of_arrays(arrays, choices, stems, &source)?),
            Self::Listed(page, listing) => Some(Matrix::of_listing(&page, listing, choices, stems)?),
            Self::Sheets(pages) => {
                Matrix::of_bare_rows(&pages::chosen(pages, choices.sheet.as_deref())?).transpose()?
            }
        };
        Ok(matrix.map(|matrix| matrix.upright(choices.first_row)))
    }
}
