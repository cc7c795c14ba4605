//! TOML as people type and paste it, with faults placed on their line.

use toml::de::Error as TomlError;

use super::table::plain_name;
use super::{number, suggest};
use crate::error::{Error, Result};

/// Each takes another reading of the text.
const MAX_REPAIRS: usize = 200;

/// The document in a text, and the text that it was read from. `name` stands in messages.
pub fn parse(text: &str, name: &str) -> Result<(String, toml::Table)> {
    let text = text.trim_start_matches('\u{feff}');
    text.parse().map(|document| (text.to_owned(), document)).or_else(|error| {
        let plain = without_typography(text);
        let document = plain.parse().map_err(|_| syntax_error(text, name, &error))?;
        Ok((plain, document))
    })
}

/// Reads a text into a type that derives its own schema. A choice may be in any letter case, and a number in quotes.
pub fn deserialise<T: serde::de::DeserializeOwned>(text: &str, name: &str) -> Result<T> {
    let (mut text, _) = parse(text, name)?;
    let mut repairs = 0..MAX_REPAIRS;
    loop {
        let error = match toml::from_str(&text) {
            Ok(value) => return Ok(value),
            Err(error) => error,
        };
        // Serde names the word that it met and then those that it knows, each in backticks.
        let words: Vec<&str> = error.message().split('`').skip(1).step_by(2).collect();
        let span = error.span().unwrap_or_default();
        let quoted =
            text.get(span.clone()).and_then(|value| value.strip_prefix(['"', '\''])?.strip_suffix(['"', '\'']));
        let (meant, message) = match (error.message().split(' ').take(2).collect::<Vec<_>>().as_slice(), &words[..]) {
            (["unknown", "field"], [key, known @ ..]) => {
                (None, format!("`{key}` is not a known key; {}", suggest(key, known)))
            }
            (["unknown", "variant"], [word, known @ ..]) => (
                known.iter().find(|known| plain_name(known) == plain_name(word)).map(|known| format!("\"{known}\"")),
                format!("`{word}` is no choice; {}", suggest(word, known)),
            ),
            (["missing", "field"], [key]) => (None, format!("`{key}` is missing; add it")),
            (start, _) => (
                quoted
                    .and_then(number::parse)
                    .filter(|value| value.is_finite() && start == ["invalid", "type:"])
                    .map(number::exact),
                error.message().trim().to_owned(),
            ),
        };
        match meant.filter(|_| quoted.is_some() && repairs.next().is_some()) {
            Some(meant) => text.replace_range(span, &meant),
            None => return Err(Error::input(format!("{name}:{}: {message}", line_of(&text, &error)))),
        }
    }
}

/// Undoes what word processors and web pages do to pasted text.
fn without_typography(text: &str) -> String {
    let text: String =
        text.split_inclusive('\n').map(|line| if line.starts_with("```") { "\n" } else { line }).collect();
    text.replace(['“', '”', '„'], "\"").replace('−', "-").replace(['\u{a0}', '\u{202f}'], " ").replace('\u{200b}', "")
}

pub fn line_at(text: &str, offset: usize) -> usize {
    1 + text.bytes().take(offset).filter(|&byte| byte == b'\n').count()
}

fn line_of(text: &str, error: &TomlError) -> usize {
    line_at(text, error.span().map_or(0, |span| span.start))
}

fn syntax_error(text: &str, name: &str, error: &TomlError) -> Error {
    let line = line_of(text, error);
    let content: String = text.lines().nth(line - 1).unwrap_or("").trim().chars().take(100).collect();
    let value = content.split_once('=').and_then(|(_, rest)| rest.split('#').next()).unwrap_or("").trim();
    let remedy = match number::parse(value) {
        _ if error.message().contains("duplicate") => {
            "keep one, or head repeated sections with [[double brackets]]".into()
        }
        Some(number) => format!("write the number as {}", number::exact(number)),
        None => "write `key = value`, with text in quotes and numbers without a unit".into(),
    };
    Error::input(format!("{name}:{line}: cannot read `{content}` ({}); {remedy}", error.message().trim()))
}
