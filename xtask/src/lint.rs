//! `cargo xtask lint`: the formatters' checks, the linters, the type checkers and the API
//! comparison.

use crate::dist::{self, C_WARNINGS};
use crate::stages::{self, Stage};
use crate::{format, listings, releases, root, tools};
use anyhow::Result;
use xshell::{Shell, cmd};

const STAGES: &[Stage] = &[
    ("formatters", format::check),
    ("clippy", rust),
    ("c", c),
    ("c#", dist::dotnet),
    ("eslint and tsc", typescript),
    ("ruff and mypy", python),
    ("listings", listings::compare),
    ("surfaces of each release", releases::compare_surfaces),
];

pub fn run(sh: &Shell, only: &[String]) -> Result<()> {
    stages::run(sh, STAGES, only, true)
}

fn rust(sh: &Shell) -> Result<()> {
    for manifest in ["Cargo.toml", "fuzz/Cargo.toml"] {
        cmd!(
            sh,
            "cargo clippy -q --locked --manifest-path {manifest} --workspace
            --all-targets --all-features -- -D warnings"
        )
        .run()?;
    }
    Ok(cmd!(
        sh,
        "cargo doc -q --locked --no-deps --all-features -p slimwire-core -p slimwire-server"
    )
    .env("RUSTDOCFLAGS", "-D warnings")
    .run()?)
}

fn c(sh: &Shell) -> Result<()> {
    tools::need(sh, &[("cc", "gcc"), ("c++", "g++")])?;
    // The firmware is held to the same warnings where it is built, by its own compiler.
    let sources = ["examples", "ffi", "fuzz/example", "tests/probes"]
        .into_iter()
        .flat_map(|folder| tools::files(&root().join(folder), "c"))
        .filter(|file| !file.ends_with("board/microbit.c"));
    let checks = ["-fsyntax-only", "-Iinclude", "-Iinclude/CSlim"];
    cmd!(sh, "cc -std=c99 {C_WARNINGS...} {checks...} -x c include/slimwire.h {sources...}")
        .run()?;
    let sources =
        ["examples", "ffi"].map(|folder| tools::files(&root().join(folder), "cpp")).concat();
    Ok(cmd!(sh, "c++ -std=c++17 {C_WARNINGS...} {checks...} {sources...}").run()?)
}

fn python(sh: &Shell) -> Result<()> {
    let cache = crate::target("mypy");
    tools::python_tool(sh, "ruff")?.args(["check", "--no-cache"]).run()?;
    let _folder = sh.push_dir("python");
    Ok(tools::python_tool(sh, "mypy")?.args(["--strict", "--cache-dir"]).arg(cache).run()?)
}

fn typescript(sh: &Shell) -> Result<()> {
    dist::wasm_bindings(sh)?;
    let _folder = sh.push_dir("wasm");
    cmd!(sh, "node_modules/.bin/tsc --strict --noEmit").run()?;
    // ESLint looks only inside the folder that it runs in.
    let _root = sh.push_dir(root());
    Ok(cmd!(sh, "wasm/node_modules/.bin/eslint --config wasm/eslint.config.js --max-warnings 0 wasm examples").run()?)
}
