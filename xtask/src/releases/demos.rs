//! A release's demo servers, unchanged, on today's libraries.

use super::Release;
use crate::tools::{self, files};
use crate::{dist, root, target};
use anyhow::Result;
use std::path::{Path, PathBuf};
use xshell::{Shell, cmd};

pub fn run(sh: &Shell, release: &Release) -> Result<()> {
    dist::rust(sh)?;
    dist::dotnet(sh)?;
    dist::npm(sh)?;
    let folder = release.folder();
    let mut servers =
        vec![rust(sh, release)?, c(sh, &folder)?, dotnet(sh, release)?, node(sh, &folder)?];
    if folder.join("ffi/demo/demo.cpp").exists() {
        servers.push(cpp(sh, &folder)?);
    }
    let slimwire = dist::path("bin/slimwire");
    for server in &servers {
        let report = cmd!(sh, "{slimwire} check -- {server...}").ignore_status().output()?;
        let text = String::from_utf8_lossy(&report.stdout);
        // A released demo may convert its arguments itself, and this check is newer than they are.
        let mut failures = text.lines().filter_map(|line| line.strip_prefix("failed  "));
        let conforms =
            text.contains("passed  bye") && failures.all(|name| name == "sampled-conversions");
        anyhow::ensure!(conforms, "{server:?} no longer conforms:\n{text}");
        println!("{server:?}: {}", text.lines().last().unwrap_or_default());
    }
    Ok(())
}

/// A program and its arguments.
type Server = Vec<PathBuf>;

fn rust(sh: &Shell, release: &Release) -> Result<Server> {
    let folder = release.folder();
    let manifest = format!(
        r#"[workspace]
[package]
name = "released-demo"
edition = "2024"
[[bin]]
name = "released-demo"
path = {:?}
[dependencies]
slimwire-server = {{ path = {:?} }}
"#,
        release.rust_demo,
        root().join("server")
    );
    sh.write_file(folder.join("Cargo.toml"), manifest)?;
    sh.copy_file("Cargo.lock", &folder)?;
    let built = target("releases/rust");
    cmd!(sh, "cargo build -q --manifest-path {folder}/Cargo.toml --target-dir {built}").run()?;
    Ok(vec![built.join("debug/released-demo")])
}

/// With the header of its own time, and the shared library.
fn c(sh: &Shell, folder: &Path) -> Result<Server> {
    let lib = dist::path("lib");
    cmd!(
        sh,
        "cc -std=c99 -I{folder}/include {folder}/ffi/demo/demo.c -o {folder}/c
        -L{lib} -lslimwire -Wl,-rpath,{lib} -pthread"
    )
    .quiet()
    .run()?;
    Ok(vec![folder.join("c")])
}

/// With today's headers, since most of the C++ layer is in them.
fn cpp(sh: &Shell, folder: &Path) -> Result<Server> {
    tools::need(sh, &[("c++", "g++")])?;
    let lib = dist::path("lib");
    cmd!(
        sh,
        "c++ -std=c++17 -Iinclude {folder}/ffi/demo/demo.cpp -o {folder}/cpp
        -L{lib} -lslimwire -Wl,-rpath,{lib} -pthread"
    )
    .quiet()
    .run()?;
    Ok(vec![folder.join("cpp")])
}

/// Built against the binding of its own time, and run with today's.
fn dotnet(sh: &Shell, release: &Release) -> Result<Server> {
    let binding = release.build_binding(sh)?;
    let sources = files(&release.folder().join(release.dotnet).join("Demo"), "cs");
    let today = dist::path("demo/dotnet.d");
    let folder = release.folder().join("dotnet.d");
    cmd!(sh, "cp -r {today} {folder}").quiet().run()?;
    let program = folder.join("Demo.exe");
    cmd!(sh, "mcs -r:{binding} -out:{program} {sources...}").quiet().run()?;
    Ok(vec!["mono".into(), program])
}

/// It is also held to today's types.
fn node(sh: &Shell, folder: &Path) -> Result<Server> {
    let modules = dist::path("demo/node.d/node_modules");
    let demo = folder.join("wasm/demo");
    cmd!(sh, "cp -r {modules} {demo}").quiet().run()?;
    sh.write_file(demo.join("package.json"), r#"{"type": "module"}"#)?;
    cmd!(
        sh,
        "wasm/node_modules/.bin/tsc --strict --skipLibCheck --module nodenext --target es2023
        --rewriteRelativeImportExtensions --typeRoots wasm/node_modules/@types --types node
        {demo}/demo.ts"
    )
    .run()?;
    Ok(vec!["node".into(), demo.join("demo.js")])
}
