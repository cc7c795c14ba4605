//! NumPy's `.npy` files of floating-point numbers.

pub fn is_npy(bytes: &[u8]) -> bool {
    bytes.starts_with(b"\x93NUMPY")
}

/// The number of columns and the values row by row. An array of one dimension is one column.
pub fn read(bytes: &[u8]) -> Result<(usize, Vec<f64>), String> {
    let damaged = || "is damaged or cut short; save it again with numpy.save".to_owned();
    let start = if bytes.get(6) == Some(&1) { 10 } else { 12 };
    let length =
        bytes.get(8..start).ok_or_else(damaged)?.iter().rev().fold(0, |sum, &byte| 256 * sum + usize::from(byte));
    let (header, data) = bytes[start..].split_at_checked(length).ok_or_else(damaged)?;
    let header = String::from_utf8_lossy(header).replace([' ', '\'', '"'], "");
    let after = |key: &str, end: &[char]| header.split_once(key)?.1.split(end).next();
    let shape = after("shape:(", &[')']).ok_or_else(damaged)?.split(',').filter(|length| !length.is_empty());
    let mut shape: Vec<usize> = shape.map(|length| length.parse().map_err(|_| damaged())).collect::<Result<_, _>>()?;
    if shape.len() > 2 {
        shape.retain(|&length| length != 1);
    }
    let [rows, columns] = match shape[..] {
        [rows] => [rows, 1],
        [rows, columns] => [rows, columns],
        _ => return Err(format!("has {} dimensions; save a slice of one or two", shape.len())),
    };
    let values: Vec<f64> = match after("descr:", &[',', '}']).ok_or_else(damaged)? {
        "<f8" => data.as_chunks().0.iter().map(|&bytes| f64::from_le_bytes(bytes)).collect(),
        ">f8" => data.as_chunks().0.iter().map(|&bytes| f64::from_be_bytes(bytes)).collect(),
        "<f4" => data.as_chunks().0.iter().map(|&bytes| decimal(f32::from_le_bytes(bytes))).collect(),
        ">f4" => data.as_chunks().0.iter().map(|&bytes| decimal(f32::from_be_bytes(bytes))).collect(),
        other => return Err(format!("holds values of the type {other}; save porosities as float32 or float64")),
    };
    if rows.checked_mul(columns) != Some(values.len()) || values.is_empty() {
        return Err(damaged());
    }
    match header.contains("fortran_order:True") {
        true => {
            Ok((columns, (0..values.len()).map(|index| values[index % columns * rows + index / columns]).collect()))
        }
        false => Ok((columns, values)),
    }
}

/// Without the digits that single precision does not have.
fn decimal(value: f32) -> f64 {
    super::number::round(value.into(), 7)
}
