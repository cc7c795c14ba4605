//! Files of numeric arrays, as NumPy, MATLAB and Octave save them. Errors are worded to follow the file's name.

mod hdf5;
mod mat;
mod npy;
mod octave;

use super::number;
use super::page::Page;
use crate::error::contain_panic;

/// The most bytes that a packed array may unfold to.
const MOST_BYTES: usize = 1 << 29;
/// Of structures within structures.
const MOST_LEVELS: usize = 4;

pub struct Array {
    /// A field of a structure has a name such as `model.phi`. The array of an `.npy` file has none.
    pub name: String,
    /// The lengths above 1.
    pub shape: Vec<usize>,
    /// Row by row, if it has two dimensions.
    pub values: Vec<f64>,
}

#[derive(Clone, Copy, PartialEq)]
enum Order {
    ByRow,
    ByColumn,
}

impl Array {
    /// `None` if the values do not fill the shape.
    fn new(name: &str, shape: &[usize], order: Order, values: Vec<f64>) -> Option<Self> {
        let count = shape.iter().try_fold(1_usize, |count, &length| count.checked_mul(length))?;
        if count != values.len() || count == 0 {
            return None;
        }
        let shape: Vec<usize> = shape.iter().copied().filter(|&length| length > 1).collect();
        let values = match shape[..] {
            [rows, columns] if order == Order::ByColumn => {
                (0..count).map(|index| values[index % columns * rows + index / columns]).collect()
            }
            _ => values,
        };
        Some(Self { name: name.to_owned(), shape, values })
    }
}

/// Without the digits that single precision does not have.
fn decimal(value: f32) -> f64 {
    number::round(value.into(), 7)
}

/// `None` if the file is of another kind. There is at least one array.
pub fn read(bytes: &[u8]) -> Option<Result<Vec<Array>, String>> {
    let reader: fn(&[u8]) -> Result<Vec<Array>, String> = match bytes {
        _ if npy::is_npy(bytes) => |bytes| Ok(vec![npy::read(bytes, "")?]),
        _ if npy::is_archive(bytes) => npy::read_archive,
        _ if hdf5::is_mat(bytes) => hdf5::read,
        _ if mat::is_mat(bytes) => mat::read,
        _ if octave::is_octave(bytes) => octave::read,
        _ => return None,
    };
    let arrays = contain_panic(|| Ok(reader(bytes))).unwrap_or_else(|_| Err("is damaged; save it again".into()));
    Some(arrays.and_then(|arrays| match arrays.is_empty() {
        true => Err("has no array of real numbers; save the values as a full matrix or as vectors".into()),
        false => Ok(arrays),
    }))
}

/// A table of the vectors of each length, the longest first.
pub fn pages(arrays: &[Array], source: &str) -> Result<Vec<Page>, String> {
    let vectors = || arrays.iter().filter(|array| array.shape.len() == 1);
    let mut lengths: Vec<usize> = vectors().map(|vector| vector.values.len()).collect();
    lengths.sort_unstable();
    lengths.dedup();
    let page = |length: usize| {
        let own: Vec<&Array> = vectors().filter(|vector| vector.values.len() == length).collect();
        let header =
            own.iter().map(|vector| vector.name.rsplit('.').next().unwrap_or("")).collect::<Vec<_>>().join("\t");
        let row =
            |row: usize| own.iter().map(|vector| number::exact(vector.values[row])).collect::<Vec<_>>().join("\t");
        let text = [header].into_iter().chain((0..length).map(row)).collect::<Vec<_>>().join("\n");
        (own.len() > 1).then(|| Page { has_cells: true, ..Page::of_text(source, text) })
    };
    let pages: Vec<Page> = lengths.into_iter().rev().filter_map(page).collect();
    if pages.is_empty() {
        Err("has no table; save each column as a named vector, all of one length".into())
    } else {
        Ok(pages)
    }
}
