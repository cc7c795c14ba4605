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
