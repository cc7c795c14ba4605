//! Text as people save and type it: encodings, numbers, tables and misspelt names.

pub mod arrays;
pub mod grid_file;
mod gslib;
pub mod image;
pub mod label;
pub mod matrix;
pub mod number;
pub mod page;
pub mod pages;
pub mod source;
pub mod table;
pub mod toml;
pub mod unit;
mod workbook;

use std::io::Read;
use std::path::Path;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use crate::error::{Error, Result};

/// Reads a file of at most `limit_mb` megabytes.
pub fn read_bytes(path: &Path, limit_mb: u64) -> Result<Vec<u8>> {
    let limit = limit_mb << 20;
    let mut bytes = Vec::new();
    let file = source::open(path).map_err(Error::reading(path))?;
    file.take(limit + 1).read_to_end(&mut bytes).map_err(Error::reading(path))?;
    if bytes.len() as u64 > limit {
        return Err(Error::input(format!("{} is larger than the limit of {limit_mb} MB", path.display())));
    }
    Ok(bytes)
}

/// The same for text, in whatever encoding it has.
pub fn read_text(path: &Path, limit_mb: u64) -> Result<String> {
    decode(&read_bytes(path, limit_mb)?).ok_or_else(|| Error::input(format!("{} is not a text file", path.display())))
}

/// Decodes text and gives it plain line ends. Binary data yields `None`.
pub fn decode(bytes: &[u8]) -> Option<String> {
    let encoding = Encoding::for_bom(bytes).map_or_else(|| unmarked_encoding(bytes), |(encoding, _)| encoding);
    let (text, ..) = encoding.decode(bytes);
    // DOS programs end a file with Ctrl-Z, and some exports write the byte-order mark twice.
    let text = text.trim_start_matches('\u{feff}').trim_end_matches(['\u{1a}', '\0']);
    (!text.contains('\0')).then(|| text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n"))
}

/// A stray byte does not make a text any less UTF-8, if its other special characters are well formed.
fn is_utf8(bytes: &[u8]) -> bool {
    let count = |(good, bad): (usize, usize), chunk: std::str::Utf8Chunk| {
        (good + chunk.valid().chars().filter(|c| !c.is_ascii()).count(), bad + chunk.invalid().len())
    };
    let (good, bad) = bytes.utf8_chunks().fold((0, 0), count);
    good >= 2 * bad
}

fn unmarked_encoding(bytes: &[u8]) -> &'static Encoding {
    let mostly_zero = |first| bytes.iter().skip(first).step_by(2).filter(|&&b| b == 0).count() > bytes.len() / 4;
    match (mostly_zero(0), mostly_zero(1)) {
        (false, true) => UTF_16LE,
        (true, false) => UTF_16BE,
        _ if is_utf8(bytes) => UTF_8,
        _ => {
            let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
            detector.feed(bytes, true);
            detector.guess(None, Utf8Detection::Deny)
        }
    }
}

/// The remedy for a name that is none of `known`: the nearest one, or else the list.
pub fn suggest(name: &str, known: &[&str]) -> String {
    let name = name.to_lowercase();
    let likeness = |candidate: &str| strsim::jaro_winkler(&name, &candidate.to_lowercase());
    match known.iter().max_by(|a, b| likeness(a).total_cmp(&likeness(b))) {
        Some(nearest) if likeness(nearest) > 0.78 => format!("did you mean `{nearest}`?"),
        _ => format!("use one of {}", known.iter().map(|k| format!("`{k}`")).collect::<Vec<_>>().join(", ")),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_encoding_reads_alike() {
        let clean = "title = \"Porosité et perméabilité\"\nformat = 1\n";
        let windows = clean.replace('\n', "\r\n");
        let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<_>>();
        let files = [
            format!("\u{feff}{windows}").into_bytes(),
            utf16(&format!("\u{feff}{windows}"), u16::to_le_bytes),
            utf16(&format!("\u{feff}{clean}"), u16::to_be_bytes),
            utf16(clean, u16::to_le_bytes),
            encoding_rs::WINDOWS_1252.encode(&windows).0.into_owned(),
            format!("{}\u{1a}", clean.replace('\n', "\r")).into_bytes(),
        ];
        for file in files {
            assert_eq!(decode(&file).as_deref(), Some(clean));
        }
        assert_eq!(decode(&["é ü ".as_bytes(), b"\xb5"].concat()).as_deref(), Some("é ü \u{fffd}"));
        assert_eq!(decode(b"PK\x03\x04\0\0\0\0data"), None);
    }
}
