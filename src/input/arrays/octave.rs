//! The text that Octave's `save` writes unless it is told otherwise, also into a file named `.mat`.

use super::{Array, Order};
use crate::input::{decode, number};

const NAME: &str = "# name: ";

pub fn is_octave(bytes: &[u8]) -> bool {
    let start = decode(&bytes[..bytes.len().min(400)]).unwrap_or_default();
    start.starts_with('#') && start.contains(NAME) && start.contains("\n# type: ")
}

pub fn read(bytes: &[u8]) -> Result<Vec<Array>, String> {
    let text = decode(bytes).unwrap_or_default();
    text.split(NAME).skip(1).filter_map(variable).collect()
}

/// `None` for one that is no matrix of real numbers.
fn variable(text: &str) -> Option<Result<Array, String>> {
    let (name, rest) = text.split_once('\n')?;
    let field = |key: &str| {
        rest.lines().take(4).find_map(|line| line.strip_prefix("# ")?.strip_prefix(key)?.strip_prefix(": "))
    };
    let count = |key: &str| field(key)?.trim().parse::<usize>().ok();
    let kind = field("type")?;
    let words = rest.lines().filter(|line| !line.starts_with('#')).flat_map(str::split_whitespace);
    let mut values: Vec<f64> = words.map(|word| number::parse(word).unwrap_or(f64::NAN)).collect();
    if let (true, &[first, last, step]) = (kind.ends_with("range"), &values[..]) {
        let count =
            Some(((last - first) / step + 1e-9).floor() + 1.0).filter(|count| (1.0..1e7).contains(count))? as usize;
        let values = (0..count).map(|index| number::round(first + step * index as f64, 14)).collect();
        return Array::new(name.trim(), &[count], Order::ByRow, values).map(Ok);
    }
    if !kind.ends_with("matrix")
        || ["complex", "sparse", "diagonal", "permutation"].iter().any(|other| kind.contains(other))
    {
        return None;
    }
    let (shape, order): (Vec<usize>, _) = match count("ndims") {
        Some(dimensions) => {
            (values.drain(..dimensions.min(values.len())).map(|length| length as usize).collect(), Order::ByColumn)
        }
        None => (vec![count("rows")?, count("columns")?], Order::ByRow),
    };
    if shape.contains(&0) {
        return None;
    }
    Some(
        Array::new(name.trim(), &shape, order, values)
            .ok_or_else(|| format!("is cut short in `{name}`; save it again")),
    )
}
