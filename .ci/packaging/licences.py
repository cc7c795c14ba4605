"""Prints the licences of all that a build contains."""

import argparse
import json
import re
import subprocess
from pathlib import Path
from typing import Any

NOTICE = re.compile(r"licen[cs]e|copying|copyright|notice|unlicense", re.IGNORECASE)
SOURCE_CODE = {".rs", ".c", ".h", ".py", ".toml", ".json", ".hbs", ".html"}
COMMON = Path("/usr/share/common-licenses")
ROOT = Path(__file__).resolve().parents[2]


def cargo(*arguments: str) -> str:
    return subprocess.run(["cargo", *arguments, "--locked"], check=True, stdout=subprocess.PIPE, text=True).stdout


def linked_packages(root: str, target: str) -> list[dict[str, Any]]:
    """Those that end up in the program: macros and build scripts do not."""
    tree = cargo("tree", "--package", root, "--target", target, "--edges", "normal,no-proc-macro", "--prefix", "none")
    linked = {tuple(line.split()[:2]) for line in tree.splitlines()}
    packages = json.loads(cargo("metadata", "--format-version", "1", "--filter-platform", target))["packages"]
    return [each for each in packages if each["source"] and (each["name"], f"v{each['version']}") in linked]


def notices(package: dict[str, Any]) -> list[Path]:
    """A package's own licence files, and those of the C code and the fonts in it."""
    folder = Path(package["manifest_path"]).parent

    def is_notice(path: Path) -> bool:
        is_named = any(NOTICE.search(part) for part in path.relative_to(folder).parts)
        is_of_font = path.parent.name == "fonts" and path.suffix == ".txt"
        return path.is_file() and path.suffix not in SOURCE_CODE and (is_named or is_of_font)

    return sorted(filter(is_notice, folder.rglob("*")))


def main(root: str, targets: list[str]) -> None:
    packages = {
        f"{each['name']} {each['version']}": each for target in targets for each in linked_packages(root, target)
    }
    users: dict[str, list[str]] = {}

    def add(user: str, path: Path) -> None:
        users.setdefault(path.read_text(encoding="utf-8", errors="replace").strip(), []).append(user)

    print("Porowave contains Rust's standard library (MIT OR Apache-2.0) and the libraries below.")
    print("Where one offers a choice of licences, it is used under Apache-2.0 or else under MIT.\n")
    add("Rust's standard library", ROOT / "LICENSE-APACHE")
    for name, package in sorted(packages.items()):
        licence = package["license"] or "see its text"
        print(f"{name}: {licence}; {package['repository'] or 'no repository named'}")
        for path in notices(package):
            add(name, path)
        if not notices(package):
            authors = ", ".join(package["authors"]) or f"the authors of {package['name']}"
            print(f"    It comes with no text of its licence. Copyright {authors}.")
            if "Apache-2.0" in licence:
                add(name, ROOT / "LICENSE-APACHE")
            elif "MIT" in licence:
                terms = (ROOT / "LICENSE-MIT").read_text(encoding="utf-8")
                users.setdefault(terms[terms.index("Permission") :].strip(), []).append(name)
            elif "CC0" in licence and COMMON.is_dir():
                add(name, COMMON / "CC0-1.0")
    if any("windows-gnu" in target for target in targets):
        add("The MinGW-w64 runtime", Path("/usr/share/doc/mingw-w64-common/copyright"))
        print("\nIt also contains the MinGW-w64 runtime, and libgcc under the GCC Runtime Library Exception.")
    for text, names in users.items():
        print(f"\n{'=' * 100}\n{', '.join(dict.fromkeys(names))}\n{'=' * 100}\n\n{text}")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--package", default="porowave")
    parser.add_argument("targets", nargs="+")
    given = parser.parse_args()
    main(given.package, given.targets)
