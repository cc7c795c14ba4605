//! The modules depend one way, in the order of the table in `docs/architecture.md`.

use std::path::{Path, PathBuf};

fn sources(path: &Path) -> Vec<PathBuf> {
    match path.read_dir() {
        Ok(entries) => entries.flat_map(|entry| sources(&entry.unwrap().path())).collect(),
        Err(_) => vec![path.with_extension("rs")],
    }
}

#[test]
fn a_module_uses_only_those_above_it() {
    let (root, page) = (Path::new(env!("CARGO_MANIFEST_DIR")), include_str!("../docs/architecture.md"));
    let rows = page.lines().skip_while(|line| !line.starts_with("| `")).take_while(|line| line.starts_with('|'));
    let modules: Vec<&str> =
        rows.flat_map(|row| row.split('|').nth(1).unwrap().split('`').skip(1).step_by(2)).collect();
    let declared = include_str!("../src/lib.rs").lines().filter(|line| line.contains("mod ") && line.ends_with(';'));
    assert_eq!(modules.len(), declared.count());
    for (index, module) in modules.iter().enumerate() {
        for file in sources(&root.join("src").join(module)).iter().filter(|file| !file.ends_with("tests.rs")) {
            let text = std::fs::read_to_string(file).unwrap();
            let code = text.split("\nmod tests {").next().unwrap();
            let later = modules[index + 1..].iter().find(|later| code.contains(&format!("crate::{later}")));
            assert_eq!(later, None, "in {}", file.display());
        }
    }
}

/// The files of a folder that `text` names by path, as a `use` or in its code.
fn named<'a>(text: &str, siblings: &'a [String], own: &str, prefixes: [&str; 2]) -> Vec<&'a String> {
    let code = text.split("\nmod tests {").next().unwrap();
    let is_named = |name: &String| {
        let paths = prefixes.map(|prefix| format!("{prefix}{name}"));
        paths.iter().any(|path| ["::", ";"].iter().any(|end| code.contains(&format!("{path}{end}"))))
    };
    siblings.iter().filter(|name| *name != own && is_named(name)).collect()
}

#[test]
fn no_files_of_the_space_time_solver_import_each_other_in_a_circle() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src/solver/space_time");
    for folder in ["", "adaptivity", "algebra", "functional"] {
        let stem = |entry: std::io::Result<std::fs::DirEntry>| {
            entry.unwrap().path().file_stem().unwrap().to_str().unwrap().to_owned()
        };
        let mut left: Vec<String> =
            root.join(folder).read_dir().unwrap().map(stem).filter(|name| name != "mod" && name != "tests").collect();
        let absolute = format!("space_time::{folder}::").replace("::::", "::");
        // Parts that use none of those left are taken away, until none is left.
        while !left.is_empty() {
            let is_free = |name: &String| {
                let texts = sources(&root.join(folder).join(name))
                    .into_iter()
                    .map(|file| std::fs::read_to_string(file).unwrap());
                texts.into_iter().all(|text| named(&text, &left, name, ["super::", &absolute]).is_empty())
            };
            let free = left.iter().position(is_free).unwrap_or_else(|| panic!("a circle among {left:?}"));
            left.remove(free);
        }
    }
}
