//! What is repeated must agree: the C ABI's constants in the bindings, and the README's lines.

use slimwire_e2e::root;
use std::collections::BTreeSet;

type Constants = BTreeSet<(u32, String)>;

fn read(path: &str) -> String {
    std::fs::read_to_string(root().join(path)).unwrap()
}

/// `CODE_POINTS` and `CodePoints` alike.
fn plain(name: &str) -> String {
    name.replace('_', "").to_lowercase()
}

/// The header's constants that have this prefix, without it.
fn in_c(prefix: &str) -> Constants {
    let header = read("include/slimwire.h");
    let defined = header.lines().filter_map(|line| {
        let (name, number) = line.strip_prefix("#define SLIMWIRE_")?.split_once(' ')?;
        Some((number.parse().ok()?, plain(name.strip_prefix(prefix)?)))
    });
    defined.collect()
}

fn in_csharp(name: &str) -> Constants {
    let listing = read("docs/api/csharp.txt");
    let (_, members) = listing.split_once(&format!("Slimwire.{name} : Enum\n")).unwrap();
    let members = members.lines().map_while(|line| line.trim().split_once(" = "));
    members.map(|(name, number)| (number.parse().unwrap(), plain(name))).collect()
}

/// The quoted names in the statement that starts so, numbered from 1.
fn in_typescript(path: &str, start: &str) -> Constants {
    let text = read(path);
    let statement = text.split_once(start).unwrap().1.split_once(';').unwrap().0;
    (1..).zip(statement.split('"').skip(1).step_by(2).map(plain)).collect()
}

#[test]
fn error_kinds_agree() {
    let in_rust = (1..=u8::MAX).filter_map(slimwire_core::ErrorKind::from_code);
    let kinds: Constants = in_rust.map(|kind| (kind as u32, plain(&format!("{kind:?}")))).collect();
    assert!(kinds.is_subset(&in_c("")));
    assert_eq!(in_csharp("ErrorKind"), kinds);
    assert_eq!(in_typescript("docs/api/typescript.txt", "export type ErrorKind"), kinds);
}

#[test]
fn causes_agree() {
    let causes: Constants = in_c("CAUSE_").into_iter().filter(|(number, _)| *number > 0).collect();
    assert_eq!(in_csharp("Cause"), causes);
    assert_eq!(in_typescript("docs/api/typescript.txt", "export type Cause"), causes);
    assert_eq!(in_typescript("wasm/package/internal/values.ts", "const CAUSES"), causes);
}

#[test]
fn dialects_and_frames_agree() {
    for (name, prefix) in
        [("Dialect", "DIALECT_"), ("Framing", "FRAMING_"), ("FrameKind", "FRAME_")]
    {
        assert_eq!(in_csharp(name), in_c(prefix), "{name}");
    }
}

/// The tests run the lines of the page on switching.
#[test]
fn the_readme_switches_by_the_lines_of_the_manual() {
    let readme = read("README.md");
    let rows = readme.lines().filter(|line| line.contains("switching.md#from-"));
    let lines: Vec<_> = rows.filter_map(|row| row.split('`').nth(1)).collect();
    assert_eq!(lines.len(), 3);
    for line in lines {
        assert!(read("docs/switching.md").contains(line), "{line}");
    }
}
