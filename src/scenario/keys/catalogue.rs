//! All keys that any scenario may have, as one list.

use std::sync::LazyLock;

use super::key::{Fallback, Key};
use super::part::{Part, Slot};
use super::top::{INFLOW, SIDE_PRESSURE};
use crate::input::number;
use crate::scenario::units::Quantity;
use crate::scenario::{Boundary, Domain, History, PorosityTable, Scenario};

/// One key of a scenario.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct KeyDescription {
    /// Such as `layer.N.porosity`, where N counts from 1.
    pub name: String,
    /// What the window calls it.
    pub label: &'static str,
    /// The unit of a bare number.
    pub unit: &'static str,
    /// The value if none is given, or `required`. It is empty for a key that may be absent.
    pub default: String,
    /// The values allowed, in words.
    pub range: String,
    /// What it means.
    pub help: &'static str,
    pub(crate) kind: Kind,
    pub(crate) infinity: &'static str,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// It holds further keys.
    Section,
    Text,
    /// One place or several.
    Position,
    /// A number for each tracer.
    ByTracer,
    /// A number, or points in time.
    History,
    Other,
}

/// In the order of a file.
pub fn all() -> &'static [KeyDescription] {
    static ALL: LazyLock<Vec<KeyDescription>> = LazyLock::new(|| {
        let mut all = Vec::new();
        collect("", &mut Scenario::blank(), &mut all);
        all
    });
    &ALL
}

/// The key that a path such as `anomaly.1.center_km.2` or `layer.2.concentration.Sr` lies in.
pub fn find(path: &str) -> Option<&'static KeyDescription> {
    let is_name = |part: &&str| *part != "N" && part.parse::<usize>().is_err();
    all().iter().find(|key| {
        let mut parts = path.split('.').map(str::trim).filter(is_name);
        let begins_alike = key.name.split('.').filter(is_name).all(|own| parts.next() == Some(own));
        begins_alike && (key.kind == Kind::ByTracer || parts.next().is_none())
    })
}

fn collect(prefix: &str, part: &mut dyn Part, all: &mut Vec<KeyDescription>) {
    part.describe(&mut |key, slot| {
        if key.is_refused() {
            return;
        }
        all.push(description(prefix, key, &slot));
        let inner = format!("{prefix}{}.", key.name);
        match slot {
            Slot::Section(part) => collect(&inner, part, all),
            Slot::Optional(part) => collect(&inner, part.switch_on(Domain::default()), all),
            Slot::List(list) => collect(&format!("{inner}N."), list.add(), all),
            Slot::Table(_) => collect(&inner, &mut PorosityTable::default(), all),
            Slot::Boundary(_) => {
                all.extend(
                    [INFLOW, SIDE_PRESSURE]
                        .map(|key| description(&inner, key, &Slot::History(&mut History::default()))),
                );
            }
            _ => {}
        }
    });
}

fn description(prefix: &str, key: Key, slot: &Slot) -> KeyDescription {
    let kind = match slot {
        Slot::Section(_) | Slot::Optional(_) | Slot::List(_) | Slot::Table(_) => Kind::Section,
        Slot::Text(_) => Kind::Text,
        Slot::Point(_) | Slot::Place(_) | Slot::Base(_) | Slot::Outline(_) => Kind::Position,
        Slot::ByTracer(_) => Kind::ByTracer,
        Slot::History(_) => Kind::History,
        _ => Kind::Other,
    };
    let default = match key.fallback {
        Fallback::Nothing | Fallback::Refused(_) => String::new(),
        Fallback::Number(value) => number::exact(value),
        Fallback::Word(word) => word.to_owned(),
        Fallback::Required(_) => "required".to_owned(),
    };
    let range = match slot {
        Slot::Word(word) => word.options().iter().map(|[word, _]| *word).collect::<Vec<_>>().join(", "),
        Slot::Boundary(_) => Boundary::PLAIN.each_ref().map(Boundary::word).join(", "),
        _ => key.range.words(),
    };
    let unit = Quantity::of_key(key.name).stored_unit().name;
    KeyDescription {
        name: format!("{prefix}{}", key.name),
        label: key.label,
        unit,
        default,
        range,
        help: key.help,
        kind,
        infinity: key.infinity,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Those that the manual lists once, for another section.
    fn is_repeated(name: &str) -> bool {
        let of_region = [".N.rock.", ".N.weakening."].iter().any(|part| name.contains(part));
        let of_body = name.starts_with("body.") && name != "body.N.outline_km";
        let of_side = name.starts_with("boundary.") && name.matches('.').count() == 2 && !name.contains("bottom");
        let of_inflow = name.starts_with("inflow.") && name != "inflow.bottom";
        of_region || of_body || of_side || of_inflow
    }

    #[test]
    fn the_manual_has_each_key_with_its_default_range_and_help() {
        let manual = include_str!("../../../docs/scenario.md");
        let tables = manual.split("\n\n").filter(|block| block.starts_with("| Key | Default | Range | Meaning |"));
        let mut rows: Vec<&str> = tables.flat_map(|table| table.lines().skip(2)).collect();
        let mut missing = String::new();
        for key in all().iter().filter(|key| key.kind != Kind::Section && !is_repeated(&key.name)) {
            // The four sides mean the same, which the text above their table says.
            let is_side = key.name.starts_with("boundary.") && key.unit.is_empty();
            assert!(!is_side || manual.replace('\n', " ").contains(key.help), "{}", key.help);
            let help = if is_side { "" } else { key.help };
            let start = format!("| `{}` | {} | {} | {help}", key.name, key.default, key.range).replace("|  ", "| ");
            match rows.iter().position(|row| row.starts_with(&start)) {
                Some(index) => drop(rows.remove(index)),
                None => missing += &format!("{start}\n"),
            }
        }
        assert!(missing.is_empty() && rows.is_empty(), "rows should begin:\n{missing}and these fit no key: {rows:#?}");
    }

    #[test]
    fn a_path_finds_its_key() {
        for (path, name) in [
            ("anomaly.1.center_km.2", "anomaly.N.center_km"),
            ("layer.2.concentration.Sr", "layer.N.concentration"),
            ("layer.12.rock.anisotropy", "layer.N.rock.anisotropy"),
            ("boundary.top", "boundary.top"),
            ("layer.2", "layer"),
        ] {
            assert_eq!(find(path).unwrap().name, name);
        }
        assert_eq!(find("layer.1.rock.gravity_m_s2"), None);
    }
}
