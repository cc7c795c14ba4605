//! From a scenario to a tidy TOML file.

use super::Scenario;
use super::value::{Defaults, Value};

/// Lists longer than this many characters go on several lines.
const LINE_WIDTH: usize = 90;

impl Scenario {
    /// The text of a scenario file that reads back as exactly this scenario. Defaults are left out.
    pub fn to_toml(&self) -> String {
        let mut text = String::new();
        for (name, value) in self.values(Defaults::Omitted) {
            match &value {
                Value::Section(entries) => text += &section(&format!("[{name}]"), &name, entries),
                Value::List(items) => {
                    for item in items {
                        if let Value::Section(entries) = item {
                            text += &section(&format!("[[{name}]]"), &name, entries);
                        }
                    }
                }
                _ => text += &line(&name, &value),
            }
        }
        text
    }
}

/// A section within it stands on one line, but for a table, which is long.
fn section(heading: &str, name: &str, entries: &[(String, Value)]) -> String {
    let mut text = format!("\n{heading}\n");
    let mut long_sections = String::new();
    for (key, value) in entries {
        match value {
            Value::Section(inner) if key == "table" => {
                long_sections += &section(&format!("[{name}.{key}]"), key, inner)
            }
            _ => text += &line(key, value),
        }
    }
    text + &long_sections
}

fn line(key: &str, value: &Value) -> String {
    match value {
        Value::List(items) => format!("{key} = {}\n", list(items)),
        _ => format!("{key} = {value}\n"),
    }
}

fn list(items: &[Value]) -> String {
    let mut lines: Vec<String> = Vec::new();
    for item in items.iter().map(Value::to_string) {
        match lines.last_mut() {
            Some(line) if line.len() + item.len() < LINE_WIDTH => *line += &format!(", {item}"),
            _ => lines.push(item),
        }
    }
    if lines.len() <= 1 { format!("[{}]", lines.concat()) } else { format!("[\n    {},\n]", lines.join(",\n    ")) }
}
