//! MATLAB's `.mat` files of versions 5 to 7.

use matrw::{MatVariable, MatlabType};

use super::{Array, MOST_BYTES, Order, decimal};
use crate::error::contain_panic;

const HEADER_BYTES: usize = 128;
const TAG_BYTES: usize = 8;
/// The format's `miCOMPRESSED`.
const PACKED: u32 = 15;
const DAMAGED: &str = "is damaged or cut short; save it again";

pub fn is_mat(bytes: &[u8]) -> bool {
    matches!(bytes.get(HEADER_BYTES - 4..HEADER_BYTES), Some(b"\x00\x01IM" | b"\x01\x00MI"))
}

/// The variables are read one by one, so that an object which matrw cannot read spoils no other.
pub fn read(bytes: &[u8]) -> Result<Vec<Array>, String> {
    let (header, mut rest) = bytes.split_at(HEADER_BYTES);
    let number = if header.ends_with(b"IM") { u32::from_le_bytes } else { u32::from_be_bytes };
    let (mut arrays, mut room) = (Vec::new(), MOST_BYTES);
    while !rest.is_empty() {
        let &[kind, length, ..] = rest.as_chunks().0 else { return Err(DAMAGED.into()) };
        let end = TAG_BYTES.saturating_add(number(length) as usize);
        let (element, after) = rest.split_at_checked(end).ok_or(DAMAGED)?;
        rest = after;
        let unpacked = match number(kind) {
            PACKED => miniz_oxide::inflate::decompress_to_vec_zlib_with_limit(&element[TAG_BYTES..], room)
                .map_err(|_| "is damaged or too large; save the one variable that is needed")?,
            _ => element.to_vec(),
        };
        room = room.saturating_sub(unpacked.len());
        let variables = contain_panic(|| Ok(matrw::load_matfile_from_u8(&[header, &unpacked].concat()).ok()));
        for (name, variable) in variables.ok().flatten().iter().flat_map(|file| file.iter()) {
            collect(name, variable, &mut arrays);
        }
    }
    Ok(arrays)
}

fn collect(name: &str, variable: &MatVariable, arrays: &mut Vec<Array>) {
    match variable {
        MatVariable::Structure(structure) => {
            structure.value.iter().for_each(|(field, value)| collect(&format!("{name}.{field}"), value, arrays));
        }
        MatVariable::NumericArray(array) if array.value_cmp.is_none() && !name.is_empty() => {
            arrays
                .extend(numbers(&array.value).and_then(|values| Array::new(name, &array.dim, Order::ByColumn, values)));
        }
        _ => {}
    }
}

fn numbers(values: &MatlabType) -> Option<Vec<f64>> {
    fn each<T: Copy>(values: &[T], convert: fn(T) -> f64) -> Option<Vec<f64>> {
        Some(values.iter().copied().map(convert).collect())
    }
    match values {
        MatlabType::F64(values) => Some(values.clone()),
        MatlabType::F32(values) => each(values, decimal),
        MatlabType::I64(values) => each(values, |value| value as f64),
        MatlabType::I32(values) => each(values, f64::from),
        MatlabType::I16(values) => each(values, f64::from),
        MatlabType::I8(values) => each(values, f64::from),
        MatlabType::U64(values) => each(values, |value| value as f64),
        MatlabType::U32(values) => each(values, f64::from),
        MatlabType::U16(values) => each(values, f64::from),
        MatlabType::U8(values) => each(values, f64::from),
        MatlabType::BOOL(values) => each(values, f64::from),
        MatlabType::UTF8(_) | MatlabType::UTF16(_) => None,
    }
}
