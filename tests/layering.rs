//! The modules depend one way, in the order of the table in `docs/architecture.md`.

use std::path::{Path, PathBuf};

fn sources(path: &Path) -> Vec<PathBuf> {
    match path.read_dir() {
        Ok(entries) => entries.flat_map(|entry| sources(&entry.unwrap().path())).collect(),
        Err(_) => vec![path.with_extension("rs")],
    }
}

fn is_test(file: &Path) -> bool {
    file.ends_with("tests.rs") || file.with_file_name("").ends_with("tests")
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
        for file in sources(&root.join("src").join(module)).iter().filter(|file| !is_test(file)) {
            let code = code(file);
            let later = modules[index + 1..].iter().find(|later| code.contains(&format!("crate::{later}")));
            assert_eq!(later, None, "in {}", file.display());
        }
    }
}

/// A file's code, without its tests.
fn code(file: &Path) -> String {
    std::fs::read_to_string(file).unwrap().split("\nmod tests {").next().unwrap().to_owned()
}

/// The paths that start at the beginning of `text`, with the braces of a `use` multiplied out.
fn paths(text: &str) -> (Vec<String>, &str) {
    let (head, mut rest) = text.split_at(text.find(|c: char| !(c.is_alphanumeric() || "_:".contains(c))).unwrap());
    if !(head.ends_with("::") && rest.starts_with('{')) {
        return (vec![head.to_owned()], rest);
    }
    let mut all = Vec::new();
    while !rest.starts_with('}') {
        let (tails, after) = paths(rest[1..].trim_start());
        all.extend(tails.iter().map(|tail| format!("{head}{tail}")));
        rest = &after[after.find([',', '}']).unwrap()..];
    }
    (all, &rest[1..])
}

/// All that a file names of this crate, as paths below `src`.
fn named(file: &Path) -> Vec<PathBuf> {
    let own = if file.ends_with("mod.rs") { file.with_file_name("") } else { file.with_extension("") };
    let (text, source) = (code(file), Path::new(env!("CARGO_MANIFEST_DIR")).join("src"));
    let starts = ["crate::", "super::"].into_iter().flat_map(|start| text.match_indices(start));
    let resolved = |path: String| {
        path.split("::").fold(own.clone(), |place, part| match part {
            "crate" => source.clone(),
            "super" => place.parent().unwrap().to_owned(),
            _ => place.join(part),
        })
    };
    starts
        .filter(|&(at, _)| !text[..at].ends_with("::"))
        .flat_map(|(at, _)| paths(&text[at..]).0)
        .map(resolved)
        .collect()
}

fn assert_no_circle(folder: &Path) {
    let entries = folder.read_dir().unwrap().map(|entry| entry.unwrap().path().with_extension(""));
    let mut left: Vec<PathBuf> = entries.filter(|part| !part.ends_with("mod") && !part.ends_with("tests")).collect();
    left.iter().filter(|part| part.is_dir()).for_each(|part| assert_no_circle(part));
    // Parts that use none of those left are taken away, until none is left.
    while !left.is_empty() {
        let is_free = |part: &PathBuf| {
            let mut used = sources(part).into_iter().filter(|file| !is_test(file)).flat_map(|file| named(&file));
            used.all(|path| left.iter().all(|other| other == part || !path.starts_with(other)))
        };
        let free = left.iter().position(is_free).unwrap_or_else(|| panic!("a circle among {left:#?}"));
        left.remove(free);
    }
}

#[test]
fn no_parts_of_any_folder_import_each_other_in_a_circle() {
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let entries = source.read_dir().unwrap().map(|entry| entry.unwrap().path());
    entries.filter(|entry| entry.is_dir()).for_each(|folder| assert_no_circle(&folder));
}

#[test]
fn the_window_reaches_the_platform_through_one_module_and_only_app_knows_app() {
    let gui = Path::new(env!("CARGO_MANIFEST_DIR")).join("src/gui");
    let of_desktop = "std::thread std::fs std::env std::process std::time rfd:: dirs:: ThreadPool atomic::write \
                      from_file .exists() .is_dir() .is_file()";
    for file in sources(&gui).into_iter().filter(|file| !is_test(file)) {
        let text = code(&file);
        let reach = of_desktop.split_whitespace().find(|word| text.contains(word));
        assert!(reach.is_none() || file.starts_with(gui.join("platform")), "{reach:?} in {}", file.display());
        assert!(!text.contains("impl App") || file.starts_with(gui.join("app")), "{}", file.display());
    }
}
