//! MATLAB's `.mat` files of version 7.3, which are HDF5.

use hdf5_reader::group::Group;
use hdf5_reader::{Dataset, H5Type, Hdf5File, OpenOptions};

use super::{Array, MOST_BYTES, MOST_LEVELS, Order, decimal};

/// MATLAB's own header comes first.
const SIGNATURE_AT: usize = 512;

pub fn is_mat(bytes: &[u8]) -> bool {
    bytes.starts_with(b"MATLAB") && bytes.get(SIGNATURE_AT..).is_some_and(|rest| rest.starts_with(b"\x89HDF"))
}

pub fn read(bytes: &[u8]) -> Result<Vec<Array>, String> {
    let mut arrays = Vec::new();
    let file = Hdf5File::from_bytes_with_options(bytes, OpenOptions::default().with_max_read_bytes(MOST_BYTES));
    let read = file.and_then(|file| collect(&file.root_group()?, "", &mut arrays));
    read.map(|()| arrays).map_err(|error| format!("cannot be read ({error}); save it again with -v7"))
}

fn collect(group: &Group, prefix: &str, arrays: &mut Vec<Array>) -> hdf5_reader::error::Result<()> {
    let (groups, datasets) = group.members()?;
    for dataset in &datasets {
        // The dimensions are stored in reverse, which leaves the values in MATLAB's order.
        let shape: Vec<usize> = dataset.shape().iter().rev().map(|&length| length as usize).collect();
        let name = format!("{prefix}{}", dataset.name());
        arrays.extend(numbers(dataset)?.and_then(|values| Array::new(&name, &shape, Order::ByColumn, values)));
    }
    let is_structure = |group: &&Group| {
        group.attribute("MATLAB_class").and_then(|class| class.read_string()).is_ok_and(|class| class == "struct")
    };
    for inner in groups.iter().filter(is_structure).filter(|_| prefix.matches('.').count() < MOST_LEVELS) {
        collect(inner, &format!("{prefix}{}.", inner.name()), arrays)?;
    }
    Ok(())
}

fn numbers(dataset: &Dataset) -> hdf5_reader::error::Result<Option<Vec<f64>>> {
    fn each<T: H5Type + Copy>(
        dataset: &Dataset,
        convert: fn(T) -> f64,
    ) -> hdf5_reader::error::Result<Option<Vec<f64>>> {
        Ok(Some(dataset.read_array::<T>()?.iter().copied().map(convert).collect()))
    }
    let is_complex = matches!(dataset.dtype(), hdf5_reader::Datatype::Compound { .. });
    let class = dataset.attribute("MATLAB_class").and_then(|class| class.read_string()).unwrap_or_default();
    match class.as_str() {
        _ if is_complex || dataset.attribute("MATLAB_empty").is_ok() => Ok(None),
        "double" => each(dataset, |value: f64| value),
        "single" => each(dataset, decimal),
        "int64" => each(dataset, |value: i64| value as f64),
        "int32" => each::<i32>(dataset, f64::from),
        "int16" => each::<i16>(dataset, f64::from),
        "int8" => each::<i8>(dataset, f64::from),
        "uint64" => each(dataset, |value: u64| value as f64),
        "uint32" => each::<u32>(dataset, f64::from),
        "uint16" => each::<u16>(dataset, f64::from),
        "uint8" | "logical" => each::<u8>(dataset, f64::from),
        _ => Ok(None),
    }
}
