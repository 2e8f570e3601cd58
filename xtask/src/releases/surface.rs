//! Checks that today's public surface holds everything that a release's did.
//!
//! A surface is a set of entries, such as `crate::slim > impl Engine > pub fn next(..)`. Entries
//! may be added. One that is gone or changed fails the check, whatever the listings say now.

use super::Release;
use crate::{header_api, listings, root, rust_api, tools};
use anyhow::{Result, ensure};
use std::collections::BTreeSet;
use std::path::Path;
use xshell::Shell;

type Surface = BTreeSet<String>;

/// Text of a released entry, and what it has become without breaking any caller.
const COMPATIBLE_CHANGES: [(&str, &str); 2] = [
    // A bound was dropped.
    ("impl<T: Send + 'static> Class<'_, T>", "impl<T: 'static> Class<'_, T>"),
    // The same trait is no longer derived, but written out.
    ("pub struct Object<T>(); derives Default", "impl<T: Default> Default for Object<T> {}"),
];

pub fn compare(sh: &Shell, release: &Release) -> Result<()> {
    let today = surface_of(sh, root())?;
    let released = surface_of(sh, &release.folder())?;
    let updated = |entry: String| {
        COMPATIBLE_CHANGES.iter().fold(entry, |entry, (old, new)| entry.replace(old, new))
    };
    let lost: Vec<_> =
        released.into_iter().map(updated).filter(|entry| !today.contains(entry)).collect();
    ensure!(lost.is_empty(), "these are gone or changed:\n  {}", lost.join("\n  "));
    compare_csharp(sh, release)
}

/// The SDK's own check knows what breaks a compiled assembly.
fn compare_csharp(sh: &Shell, release: &Release) -> Result<()> {
    let binding = release.build_binding(sh)?;
    // CP0003 is a change of identity. An assembly without a strong name takes any.
    let allowed = if release.is_signed { "" } else { "CP0003" };
    let build = tools::dotnet(sh)?
        .args(["build", "dotnet/Slimwire", "-c=Release", "-v=quiet", "-t:CompareWithRelease"])
        .arg(format!("-p:ReleasedAssembly={}", binding.display()))
        .arg(format!("-p:ReleasedNoWarn={allowed}"));
    Ok(build.run()?)
}

/// Rust, C and C++ are read from the source, and the rest from the committed listings.
fn surface_of(sh: &Shell, checkout: &Path) -> Result<Surface> {
    let include = checkout.join("include");
    let committed = |name: &str| sh.read_file(checkout.join("docs/api").join(name));
    let header = header_api::list(&sh.read_file(include.join("slimwire.h"))?);
    let outlines = [
        ("slimwire-core", rust_api::list(&checkout.join("core/src/lib.rs"))?),
        ("slimwire-server", rust_api::list(&checkout.join("server/src/lib.rs"))?),
        ("C", header),
        ("C++", listings::headers(sh, &include, "slimwire", "hpp")?),
        ("CSlim", listings::headers(sh, &include, "CSlim", "h")?),
        ("TypeScript", committed("typescript.txt")?),
    ];
    let mut surface = Surface::new();
    for (language, outline) in outlines {
        surface.extend(entries(&outline).iter().map(|entry| format!("{language}: {entry}")));
    }
    surface.retain(|entry| !entry.contains("#define SLIMWIRE_VERSION_"));
    surface.extend(flags(&committed("command-line.txt")?));
    // The first release had no runners.
    surface.extend(flags(&committed("runners.txt").unwrap_or_default()));
    Ok(surface)
}

/// Each flag that a help text names, with its command.
fn flags(help: &str) -> Surface {
    let mut found = Surface::new();
    let mut command = String::new();
    for line in help.lines() {
        if let Some(usage) = line.strip_prefix("Usage: ").or(line.strip_prefix("usage: ")) {
            let words = usage.split(' ').take_while(|word| word.starts_with(char::is_lowercase));
            command = words.collect::<Vec<_>>().join(" ");
        }
        let words = line.split([' ', ',', '[', ']', '|']);
        let flags = words.filter(|word| word.starts_with('-'));
        found.extend(flags.map(|flag| format!("{command} {flag}")));
    }
    found
}

/// A line of an outline, with the lines that are indented under it.
struct Item<'a> {
    text: String,
    attributes: Vec<&'a str>,
    members: Vec<&'a str>,
}

fn indent_of(line: &str) -> usize {
    line.len() - line.trim_start().len()
}

fn items<'a>(lines: &[&'a str]) -> Vec<Item<'a>> {
    let depth = lines.first().map_or(0, |line| indent_of(line));
    let mut items: Vec<Item<'_>> = Vec::new();
    let mut attributes = Vec::new();
    for &line in lines {
        let text = line.trim();
        let is_deeper = indent_of(line) > depth;
        let continues = !is_deeper && (text.starts_with([')', '>', '}', '{']) || text == "where");
        let is_in_attribute = attributes.last().is_some_and(|line: &&str| !line.ends_with(']'));
        match items.last_mut() {
            _ if is_in_attribute => attributes.push(text),
            Some(item) if is_deeper || continues => {
                // What follows an open brace is a member. Anything else is a wrapped line.
                let is_wrapped =
                    item.text.ends_with(['(', '<', ',']) || item.text.ends_with("where");
                if is_wrapped || continues {
                    item.text += text.trim_start_matches('}');
                } else {
                    item.members.push(line);
                }
            }
            _ if text.starts_with("#[") => attributes.push(text),
            _ => items.push(Item {
                text: text.into(),
                attributes: std::mem::take(&mut attributes),
                members: Vec::new(),
            }),
        }
    }
    items
}

fn entries(outline: &str) -> Surface {
    let lines: Vec<_> = outline.lines().filter(|line| !line.trim().is_empty()).collect();
    let mut surface = Surface::new();
    add_entries("", &lines, &mut surface);
    surface
}

fn add_entries(scope: &str, lines: &[&str], surface: &mut Surface) {
    let mut scope = scope.to_owned();
    for item in items(lines) {
        if let Some(heading) = item.text.strip_prefix("// ") {
            // A Rust module is part of a name. A file of another language is not.
            let module = heading.split_once(": ").map(|(module, _)| format!("{module} > "));
            scope = module.unwrap_or_default();
            continue;
        }
        if let Some((names, source)) =
            item.text.strip_prefix("export type { ").and_then(|rest| rest.split_once(" }"))
        {
            surface.extend(names.split(", ").map(|name| format!("export type {name}{source}")));
            continue;
        }
        let name = format!("{scope}{}", item.text.trim_end_matches(['{', ' ']));
        let derived = item.attributes.iter().filter_map(|line| line.strip_prefix("#[derive("));
        for traits in derived {
            let traits = traits.trim_end_matches(")]").split(", ");
            surface.extend(traits.map(|derived| format!("{name} derives {derived}")));
        }

        if is_closed(&item) {
            let members: String = item.members.iter().map(|line| line.trim()).collect();
            surface.insert(format!("{name} is exactly {members}"));
        }
        if item.text.starts_with("pub trait") {
            let texts = items(&item.members).into_iter().map(|member| member.text);
            let has_no_default = |text: &String| {
                text.ends_with(';') && !(text.starts_with("const ") && text.contains(" = "))
            };
            let required: String = texts.filter(has_no_default).collect();
            surface.insert(format!("{name} requires exactly {required}"));
        }
        // The lines under a trait's method are its default body.
        if !item.text.starts_with("fn ") {
            add_entries(&format!("{name} > "), &item.members, surface);
        }
        surface.insert(name);
    }
}

/// Whether one more member would break a caller.
fn is_closed(item: &Item<'_>) -> bool {
    let is_enum = item.text.starts_with("pub enum");
    (is_enum && !item.attributes.contains(&"#[non_exhaustive]"))
        || item.text.starts_with("typedef struct")
}

#[cfg(test)]
mod tests {
    use super::*;

    const RELEASED: &str = "// crate: A, B
#[derive(Clone, Copy)]
pub enum A {
    One,
}
impl B {
    pub fn long(
        first: u8,
    ) -> u8 {}
}
impl C {
    pub fn new() {}
}";

    fn breaks(old: &str, new: &str) -> bool {
        assert!(RELEASED.contains(old));
        !entries(RELEASED).is_subset(&entries(&RELEASED.replace(old, new)))
    }

    #[test]
    fn additions_pass() {
        assert!(!breaks("Copy", "Copy, Debug"));
        assert!(!breaks("impl B {", "impl B {\n    pub fn more(\n        a: u8,\n    ) -> u8 {}"));
        assert!(!breaks("impl C {", "impl C {\n    pub fn more() {}"));
    }

    #[test]
    fn removals_and_changes_are_refused() {
        assert!(breaks(", Copy", ""));
        assert!(breaks("    One,", "    One,\n    Two,"));
        assert!(breaks("first: u8,", "first: u8,\n        second: u8,"));
        assert!(breaks("-> u8", "-> u16"));
        assert!(breaks("impl C", "impl D"));
    }

    #[test]
    fn a_flag_belongs_to_its_command() {
        let help = "Usage: slimwire tap [OPTIONS]\n  -h, --help  Print help";
        assert_eq!(Vec::from_iter(flags(help)), ["slimwire tap --help", "slimwire tap -h"]);
    }
}
