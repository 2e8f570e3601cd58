//! `cargo xtask format`, and its check.

use crate::tools::{files, node_modules, python_package};
use anyhow::Result;
use std::path::PathBuf;
use xshell::{Shell, cmd};

/// Each version lays code out a little differently.
const CLANG_FORMAT: &str = "18.1.8";

/// The flags that make each formatter write or check.
struct Mode {
    rustfmt: &'static [&'static str],
    clang_format: &'static [&'static str],
    prettier: &'static str,
}

pub fn write(sh: &Shell) -> Result<()> {
    run(sh, &Mode { rustfmt: &[], clang_format: &["-i"], prettier: "--write" })
}

pub fn check(sh: &Shell) -> Result<()> {
    let clang_format = &["--dry-run", "--Werror"];
    run(sh, &Mode { rustfmt: &["--check"], clang_format, prettier: "--check" })?;
    // clang-format adds braces only to C and C++.
    for file in files(&crate::root().join("dotnet"), "cs") {
        if let Some(line) = statement_without_braces(&sh.read_file(&file)?) {
            anyhow::bail!("{}:{line}: put braces around this statement's body", file.display());
        }
    }
    Ok(())
}

/// The number of its first line. In formatted code, a body's brace is the next thing at its depth.
fn statement_without_braces(code: &str) -> Option<usize> {
    let lines: Vec<_> = code.lines().collect();
    let depth = |line: &str| line.len() - line.trim_start().len();
    let lacks_braces = |index: &usize| {
        let line = lines[*index];
        let starts = ["if (", "else", "for (", "foreach (", "while (", "lock ("];
        let next = lines[index + 1..].iter().find(|later| depth(later) <= depth(line));
        starts.iter().any(|start| line.trim_start().starts_with(start))
            && next.is_some_and(|next| next.trim() != "{")
    };
    (0..lines.len()).find(lacks_braces).map(|index| index + 1)
}

fn run(sh: &Shell, mode: &Mode) -> Result<()> {
    for manifest in ["Cargo.toml", "fuzz/Cargo.toml"] {
        cmd!(sh, "cargo fmt --manifest-path {manifest} --all").args(mode.rustfmt).run()?;
    }
    let package = python_package(sh, "clang-format", CLANG_FORMAT)?;
    let program = package.join("clang_format/data/bin/clang-format");
    cmd!(sh, "chmod +x {program}").quiet().run()?;
    cmd!(sh, "{program}").args(mode.clang_format).args(c_like_sources()).quiet().run()?;

    node_modules(sh)?;
    let _folder = sh.push_dir("wasm");
    let prettier = cmd!(sh, "node_modules/.bin/prettier --log-level=warn **/*.ts **/*.mjs *.js");
    Ok(prettier.arg(mode.prettier).run()?)
}

fn c_like_sources() -> Vec<PathBuf> {
    let mut sources = Vec::new();
    for folder in ["dotnet", "ffi", "fuzz/example", "include", "tests/windows"] {
        for extension in ["c", "cpp", "cs", "h", "hpp"] {
            sources.extend(files(&crate::root().join(folder), extension));
        }
    }
    let generated = ["slimwire.h", "Constants.g.cs"];
    sources.push(crate::root().join("tests/dotnet/Modern.cs"));
    sources.retain(|file| !generated.iter().any(|name| file.ends_with(name)));
    sources
}
