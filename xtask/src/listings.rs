//! The public surface in each language, as committed files, so that a change to it shows.

use crate::{csharp_constants, dist, header_api, root, rust_api, target, tools};
use anyhow::{Result, anyhow, ensure};
use std::path::Path;
use xshell::{Shell, cmd};

fn header() -> Result<String> {
    let config = cbindgen::Config::from_file(root().join("ffi/cbindgen.toml"))
        .map_err(|error| anyhow!(error))?;
    let mut text = Vec::new();
    cbindgen::Builder::new()
        .with_config(config)
        .with_src(root().join("ffi/src/lib.rs"))
        .generate()?
        .write(&mut text);
    // The top of the header states these rules once for C.
    let safety = " *\n * # Safety\n * The [shared rules](crate#safety) hold.\n";
    Ok(String::from_utf8(text)?.replace(safety, "").replace("@VERSION_MACROS@", &version_macros()))
}

/// cbindgen cannot read the version from Cargo.toml.
fn version_macros() -> String {
    let parts = ["MAJOR", "MINOR", "PATCH"].into_iter().zip(crate::VERSION.split('.'));
    parts.map(|(name, number)| format!("#define SLIMWIRE_VERSION_{name} {number}\n")).collect()
}

fn csharp(sh: &Shell) -> Result<String> {
    dist::dotnet(sh)?;
    let lister = dist::dotnet_output("Listing").join("Listing.dll");
    Ok(tools::dotnet(sh)?.arg(lister).quiet().read()? + "\n")
}

fn typescript(sh: &Shell) -> Result<String> {
    dist::npm(sh)?;
    let mut listing = String::new();
    for file in tools::files(&target("npm/types"), "ts") {
        let text = sh.read_file(&file)?;
        let is_api = |line: &&str| {
            !["/*", "*", "import ", "export {};", "#private"]
                .iter()
                .any(|start| line.trim_start().starts_with(start))
        };
        let lines: Vec<_> = text.lines().filter(is_api).collect();
        if !lines.is_empty() {
            listing += &format!(
                "// {}\n{}\n",
                file.strip_prefix(target("npm/types"))?.display(),
                lines.join("\n")
            );
        }
    }
    Ok(listing)
}

fn command_line(sh: &Shell) -> Result<String> {
    dist::rust(sh)?;
    let program = dist::path("bin/slimwire");
    ["decode", "encode", "check", "tap", "replay", "bridge", "relay", "completions"]
        .iter()
        .map(|verb| Ok(cmd!(sh, "{program} {verb} -h").quiet().read()? + "\n\n"))
        .collect()
}

fn runners(sh: &Shell) -> Result<String> {
    dist::dotnet(sh)?;
    dist::npm(sh)?;
    let dotnet = dist::path("dotnet/Slimwire.Runner.exe");
    let node = target("npm/node/command.js");
    let dotnet = cmd!(sh, "mono {dotnet} --help").quiet().read()?;
    let node = cmd!(sh, "node {node} --help").quiet().read()?;
    Ok(format!("{dotnet}\n\n{node}\n"))
}

/// What the headers in a `folder` of `include` declare.
pub fn headers(sh: &Shell, include: &Path, folder: &str, extension: &str) -> Result<String> {
    let mut listing = String::new();
    let mut files = tools::files(&include.join(folder), extension);
    // It holds only what the macros of the other headers expand to.
    files.retain(|file| !file.ends_with("slimwire-adapters.h"));
    for file in files {
        let declared = header_api::list(&sh.read_file(&file)?);
        if !declared.is_empty() {
            listing += &format!("// {}\n{declared}", file.strip_prefix(include)?.display());
        }
    }
    Ok(listing)
}

type Listing = (&'static str, fn(&Shell) -> Result<String>);

const LISTINGS: &[Listing] = &[
    ("include/slimwire.h", |_| header()),
    ("dotnet/Slimwire/Constants.g.cs", |_| csharp_constants::of(&header()?)),
    ("docs/api/core.txt", |_| rust_api::list(&root().join("core/src/lib.rs"))),
    ("docs/api/server.txt", |_| rust_api::list(&root().join("server/src/lib.rs"))),
    ("docs/api/command-line.txt", command_line),
    ("docs/api/runners.txt", runners),
    ("docs/api/cpp.txt", |sh| headers(sh, &root().join("include"), "slimwire", "hpp")),
    ("docs/api/cslim.txt", |sh| headers(sh, &root().join("include"), "CSlim", "h")),
    ("docs/api/csharp.txt", csharp),
    ("docs/api/typescript.txt", typescript),
];

pub fn write(sh: &Shell, only: &[String]) -> Result<()> {
    for (file, make) in LISTINGS {
        if only.is_empty() || only.iter().any(|part| file.contains(part)) {
            sh.write_file(file, make(sh)?)?;
        }
    }
    Ok(())
}

pub fn compare(sh: &Shell) -> Result<()> {
    for (file, make) in LISTINGS {
        let same = cmd!(sh, "diff -u {file} -").stdin(make(sh)?).quiet().run().is_ok();
        ensure!(same, "{file} is stale: run `cargo xtask listings`");
    }
    Ok(())
}
