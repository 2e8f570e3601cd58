//! `cargo xtask format`, and its check.

use crate::tools::{dotnet, files, node_modules, python_package, python_tool};
use anyhow::Result;
use std::path::PathBuf;
use xshell::{Shell, cmd};

/// Each version lays code out a little differently.
const CLANG_FORMAT: &str = "18.1.8";

/// The flags that make each formatter write or check.
struct Mode {
    rustfmt: &'static [&'static str],
    clang_format: &'static [&'static str],
    dotnet_format: &'static [&'static str],
    ruff: &'static [&'static str],
    prettier: &'static str,
}

pub fn write(sh: &Shell) -> Result<()> {
    run(
        sh,
        &Mode {
            rustfmt: &[],
            clang_format: &["-i"],
            dotnet_format: &[],
            ruff: &[],
            prettier: "--write",
        },
    )
}

pub fn check(sh: &Shell) -> Result<()> {
    let clang_format = &["--dry-run", "--Werror"];
    let dotnet_format = &["--verify-no-changes"];
    run(
        sh,
        &Mode {
            rustfmt: &["--check"],
            clang_format,
            dotnet_format,
            ruff: &["--check"],
            prettier: "--check",
        },
    )
}

fn run(sh: &Shell, mode: &Mode) -> Result<()> {
    for manifest in ["Cargo.toml", "fuzz/Cargo.toml"] {
        cmd!(sh, "cargo fmt --manifest-path {manifest} --all").args(mode.rustfmt).run()?;
    }
    cmd!(sh, "rustfmt --edition 2024")
        .args(mode.rustfmt)
        .args(files(&crate::root().join("examples"), "rs"))
        .run()?;
    let package = python_package(sh, "clang-format", CLANG_FORMAT)?;
    let program = package.join("clang_format/data/bin/clang-format");
    cmd!(sh, "chmod +x {program}").quiet().run()?;
    cmd!(sh, "{program}").args(mode.clang_format).args(c_like_sources()).quiet().run()?;

    dotnet(sh)?.args(["format", "dotnet"]).args(mode.dotnet_format).run()?;

    python_tool(sh, "ruff")?.args(["format", "--no-cache", "--quiet"]).args(mode.ruff).run()?;

    node_modules(sh)?;
    let _folder = sh.push_dir("wasm");
    let prettier = cmd!(
        sh,
        "node_modules/.bin/prettier --log-level=warn **/*.ts **/*.mjs *.js ../examples/*/*.ts ../examples/*/*.mjs"
    );
    Ok(prettier.arg(mode.prettier).run()?)
}

fn c_like_sources() -> Vec<PathBuf> {
    let mut sources = Vec::new();
    for folder in [
        "bench/peers",
        "examples",
        "ffi",
        "fuzz/example",
        "include",
        "tests/probes",
        "tests/windows",
    ] {
        for extension in ["c", "cpp", "h", "hpp"] {
            sources.extend(files(&crate::root().join(folder), extension));
        }
    }
    sources.retain(|file| !file.ends_with("slimwire.h"));
    sources
}
