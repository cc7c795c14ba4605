//! NumPy's `.npy` files, and `.npz` archives of them.

use std::io::{Cursor, Read};

use npyz::{DType, Deserialize, NpyFile, TypeChar};

use super::{Array, MOST_BYTES, Order, decimal};

const DAMAGED: &str = "is damaged or cut short; save it again with numpy.save";

pub fn is_npy(bytes: &[u8]) -> bool {
    bytes.starts_with(b"\x93NUMPY")
}

/// By the name of its first member, which stands at its start.
pub fn is_archive(bytes: &[u8]) -> bool {
    let first_name = || bytes.get(30..)?.get(..usize::from(u16::from_le_bytes([bytes[26], bytes[27]])));
    bytes.starts_with(b"PK\x03\x04") && first_name().is_some_and(|name| name.ends_with(b".npy"))
}

fn values<T: Deserialize>(file: NpyFile<&[u8]>, convert: fn(T) -> f64) -> Option<Vec<f64>> {
    let mut values = Vec::new();
    // A damaged header may promise more than can be reserved.
    for value in file.data::<T>().ok()? {
        values.push(convert(value.ok()?));
    }
    Some(values)
}

pub fn read(bytes: &[u8], name: &str) -> Result<Array, String> {
    let file = NpyFile::new(bytes).map_err(|_| DAMAGED)?;
    let shape: Vec<usize> = file.shape().iter().map(|&length| length as usize).collect();
    let order = if file.order() == npyz::Order::Fortran { Order::ByColumn } else { Order::ByRow };
    let refusal = format!("holds values of the type {}; save them as float64", file.dtype().descr());
    let DType::Plain(kind) = file.dtype() else { return Err(refusal) };
    let values = match (kind.type_char(), kind.size_field()) {
        (TypeChar::Float, 8) => values(file, |value: f64| value),
        (TypeChar::Float, 4) => values(file, decimal),
        (TypeChar::Int, 8) => values(file, |value: i64| value as f64),
        (TypeChar::Int, 4) => values::<i32>(file, f64::from),
        (TypeChar::Int, 2) => values::<i16>(file, f64::from),
        (TypeChar::Int, 1) => values::<i8>(file, f64::from),
        (TypeChar::Uint, 8) => values(file, |value: u64| value as f64),
        (TypeChar::Uint, 4) => values::<u32>(file, f64::from),
        (TypeChar::Uint, 2) => values::<u16>(file, f64::from),
        (TypeChar::Uint, 1) => values::<u8>(file, f64::from),
        (TypeChar::Bool, _) => values::<bool>(file, f64::from),
        _ => return Err(refusal),
    };
    values.and_then(|values| Array::new(name, &shape, order, values)).ok_or(DAMAGED.into())
}

/// Members that hold no numbers are left out.
pub fn read_archive(bytes: &[u8]) -> Result<Vec<Array>, String> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(|_| DAMAGED)?;
    let (mut arrays, mut room) = (Vec::new(), MOST_BYTES);
    for index in 0..archive.len() {
        let member = archive.by_index(index).map_err(|_| DAMAGED)?;
        let name = String::from_utf8_lossy(member.name_raw()).trim_end_matches(".npy").to_owned();
        let mut contents = Vec::new();
        member.take(room as u64 + 1).read_to_end(&mut contents).map_err(|_| DAMAGED)?;
        room = room.checked_sub(contents.len()).ok_or("is too large; save the one array that is needed")?;
        arrays.extend(read(&contents, &name).ok());
    }
    Ok(arrays)
}
