//! GSLIB's Geo-EAS files: a title, the number of columns, a line for each one's name, and rows of numbers.

use super::number;

/// The file as a table with tabs, on the same lines, and the size of its grid if it states one.
pub fn as_table(text: &str) -> Option<(String, Option<[usize; 2]>)> {
    let mut lines = text.lines();
    let (title, second) = (lines.next()?, lines.next()?);
    let mut counts = second.split_whitespace().map_while(|word| word.parse::<usize>().ok());
    let width = counts.next().filter(|width| (1..=1000).contains(width))?;
    let names: Vec<String> =
        lines.by_ref().take(width).map(|name| name.split_whitespace().collect::<Vec<_>>().join(" ")).collect();
    let cells = |line: &'_ str| {
        line.split([' ', '\t', ',']).filter(|cell| !cell.is_empty()).map(str::to_owned).collect::<Vec<_>>()
    };
    let first = cells(lines.clone().find(|line| !line.trim().is_empty())?);
    let is_name = |name: &String| {
        name.split([' ', ',', ';']).any(|word| word.contains(char::is_alphabetic) && number::parse(word).is_none())
    };
    // A table under its header may begin with a whole number too, but its rows are all equally wide.
    let is_row = |name: &String| {
        [cells(name).len(), cells(second).len()] == [first.len(); 2]
            && cells(name).iter().filter(|cell| number::parse(cell).is_some()).count() > 1
    };
    if names.len() != width
        || !names.iter().all(is_name)
        || names.iter().any(is_row)
        || first.iter().any(|cell| number::parse(cell).is_none())
    {
        return None;
    }
    // The size follows the number of columns, or stands in the title as in "(40x1x60)".
    let in_title = title.split(['(', ')', ' ']).map(|word| word.split('x').map(|count| count.parse().ok()).collect());
    let sizes =
        [Some(counts.take(3).collect())].into_iter().chain(in_title).flatten().find(|size: &Vec<usize>| size.len() > 1);
    let grid = sizes.and_then(|size| match size[..] {
        [across, up] | [across, 1, up] | [across, up, 1] | [1, across, up] => Some([across, up]),
        _ => None,
    });
    let head = format!("{}{}\n", "\n".repeat(width + 1), names.join("\t"));
    Some((lines.fold(head, |table, line| table + &cells(line).join("\t") + "\n"), grid))
}
