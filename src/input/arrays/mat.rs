//! MATLAB's `.mat` files of versions 5 to 7, after MathWorks' "MAT-File Format".
//!
//! No crate serves: matfile passes over structures, and matrw aborts on some that MATLAB has written.

use super::{Array, MOST_BYTES, MOST_LEVELS, Order, decimal};

const HEADER_BYTES: usize = 128;
/// The kinds of element `miMATRIX` and `miCOMPRESSED`.
const MATRIX: u32 = 14;
const PACKED: u32 = 15;
/// The classes of array `mxSTRUCT_CLASS`, and `mxDOUBLE_CLASS` to `mxUINT64_CLASS`.
const STRUCTURE: u32 = 2;
const NUMERIC: std::ops::RangeInclusive<u32> = 6..=15;
const COMPLEX_FLAG: u32 = 0x800;
const DAMAGED: &str = "is damaged or cut short; save it again";

pub fn is_mat(bytes: &[u8]) -> bool {
    matches!(bytes.get(HEADER_BYTES - 4..HEADER_BYTES), Some(b"\x00\x01IM" | b"\x01\x00MI"))
}

/// A row of elements, each with a tag of its kind and its length.
#[derive(Clone, Copy)]
struct Elements<'a> {
    rest: &'a [u8],
    is_big_endian: bool,
}

impl<'a> Elements<'a> {
    /// Each group of bytes, with the least significant first.
    fn groups<const N: usize>(self) -> impl Iterator<Item = [u8; N]> {
        self.rest.as_chunks().0.iter().map(move |&(mut group)| {
            if self.is_big_endian {
                group.reverse();
            }
            group
        })
    }

    fn words(self) -> impl Iterator<Item = u32> {
        self.groups().map(u32::from_le_bytes)
    }

    /// The kind and the contents of the next.
    fn take(&mut self) -> Option<(u32, Self)> {
        let mut words = self.words();
        // Up to four bytes fit into the tag itself.
        let (kind, start, length) = match [words.next()?, words.next()?] {
            [kind @ ..0x1_0000, length] => (kind, 8, length as usize),
            [both, _] => (both & 0xffff, 4, (both >> 16) as usize),
        };
        let contents = Self { rest: self.rest[start..].get(..length)?, ..*self };
        let end = if kind == PACKED { start + length } else { (start + length).next_multiple_of(8) };
        self.rest = self.rest.get(end..).unwrap_or_default();
        Some((kind, contents))
    }

    /// MATLAB stores whole numbers in the smallest kind that holds them, whatever their class.
    fn numbers(self, kind: u32) -> Option<Vec<f64>> {
        Some(match kind {
            1 => self.groups().map(i8::from_le_bytes).map(f64::from).collect(),
            2 => self.groups().map(u8::from_le_bytes).map(f64::from).collect(),
            3 => self.groups().map(i16::from_le_bytes).map(f64::from).collect(),
            4 => self.groups().map(u16::from_le_bytes).map(f64::from).collect(),
            5 => self.groups().map(i32::from_le_bytes).map(f64::from).collect(),
            6 => self.words().map(f64::from).collect(),
            7 => self.groups().map(f32::from_le_bytes).map(decimal).collect(),
            9 => self.groups().map(f64::from_le_bytes).collect(),
            12 => self.groups().map(|bytes| i64::from_le_bytes(bytes) as f64).collect(),
            13 => self.groups().map(|bytes| u64::from_le_bytes(bytes) as f64).collect(),
            _ => return None,
        })
    }
}

fn text(bytes: &[u8]) -> String {
    String::from_utf8_lossy(bytes.split(|&byte| byte == 0).next().unwrap_or_default()).into_owned()
}

pub fn read(bytes: &[u8]) -> Result<Vec<Array>, String> {
    let (header, rest) = bytes.split_at(HEADER_BYTES);
    let mut variables = Elements { rest, is_big_endian: header.ends_with(b"MI") };
    let (mut arrays, mut room) = (Vec::new(), MOST_BYTES);
    while !variables.rest.is_empty() {
        let (kind, contents) = variables.take().ok_or(DAMAGED)?;
        let unpacked;
        let (kind, contents) = if kind == PACKED {
            unpacked = miniz_oxide::inflate::decompress_to_vec_zlib_with_limit(contents.rest, room)
                .map_err(|_| "is damaged or too large; save the one variable that is needed")?;
            room -= unpacked.len();
            Elements { rest: &unpacked, ..contents }.take().ok_or(DAMAGED)?
        } else {
            (kind, contents)
        };
        if kind == MATRIX {
            collect(contents, "", &mut arrays).ok_or(DAMAGED)?;
        }
    }
    Ok(arrays)
}

/// Adds the real arrays of a variable, or of the field `path` of one. `None` if it is damaged.
fn collect(mut parts: Elements, path: &str, arrays: &mut Vec<Array>) -> Option<()> {
    let flags = if parts.rest.is_empty() { 0 } else { parts.take()?.1.words().next()? };
    let class = flags & 0xff;
    if flags & COMPLEX_FLAG != 0 || !(class == STRUCTURE || NUMERIC.contains(&class)) {
        return Some(());
    }
    let shape: Vec<usize> = parts.take()?.1.words().map(|length| length as usize).collect();
    let name = path.to_owned() + &text(parts.take()?.1.rest);
    // The contents of objects lie in a variable without a name.
    if shape.contains(&0) || name.is_empty() {
        return Some(());
    }
    if class != STRUCTURE {
        let (kind, values) = parts.take()?;
        arrays.push(Array::new(&name, &shape, Order::ByColumn, values.numbers(kind)?)?);
    } else if shape.iter().all(|&length| length == 1) && path.matches('.').count() < MOST_LEVELS {
        let name_length = parts.take()?.1.words().next()?.max(1);
        for field in parts.take()?.1.rest.chunks_exact(name_length as usize) {
            collect(parts.take()?.1, &format!("{name}.{}", text(field)), arrays)?;
        }
    }
    Some(())
}
