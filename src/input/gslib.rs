//! GSLIB's Geo-EAS files: a title, the number of columns, a line for each one's name, and rows of numbers.

use super::number;
use super::page::{Listing, Page};

/// The file as a table with tabs, on the same lines.
pub fn page(text: &str, source: &str) -> Option<Page> {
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
    let title = title.to_lowercase().replace('×', "x").replace(" x ", "x").replace(" by ", "x");
    let in_title =
        title.split(['(', ')', ' ', ',']).map(|word| word.split('x').map(|count| count.parse().ok()).collect());
    let mut sizes = [Some(counts.take(3).collect::<Vec<usize>>())].into_iter().chain(in_title).flatten();
    let size = sizes.find_map(|size| match size[..] {
        [across, up] => Some([across, 1, up]),
        [x, y, z] => Some([x, y, z]),
        _ => None,
    });
    let head = format!("{}{}\n", "\n".repeat(width + 1), names.join("\t"));
    let text = lines.fold(head, |table, line| table + &cells(line).join("\t") + "\n");
    let listing = Some(size.map_or(Listing::Unsized, Listing::Sized));
    Some(Page { has_cells: true, listing, ..Page::of_text(source, text) })
}
