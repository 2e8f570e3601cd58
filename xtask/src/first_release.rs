//! The first release's demo servers, unchanged, on today's libraries.

use crate::tools::out_of_reach;
use crate::{dist, root, target};
use anyhow::Result;
use std::path::{Path, PathBuf};
use xshell::{Shell, cmd};

const COMMIT: &str = "02add76";

pub fn run(sh: &Shell) -> Result<()> {
    let commit = format!("{COMMIT}^{{commit}}");
    if cmd!(sh, "git cat-file -e {commit}").quiet().ignore_stderr().run().is_err() {
        return Err(out_of_reach(format!("this clone lacks the first release's commit {COMMIT}")));
    }
    dist::rust(sh)?;
    dist::dotnet(sh)?;
    dist::npm(sh)?;
    let folder = target("first-release");
    sh.remove_path(&folder)?;
    sh.create_dir(&folder)?;
    cmd!(sh, "git archive -o {folder}/source.tar {COMMIT}").quiet().run()?;
    let sources = ["include", "ffi/demo", "ffi/dotnet", "server/examples", "wasm/demo"];
    cmd!(sh, "tar -C {folder} -mxf {folder}/source.tar {sources...}").quiet().run()?;

    let servers = [rust(sh, &folder)?, c(sh, &folder)?, dotnet(sh, &folder)?, node(sh, &folder)?];
    let slimwire = dist::path("bin/slimwire");
    for server in &servers {
        let report = cmd!(sh, "{slimwire} check -- {server...}").ignore_status().output()?;
        let text = String::from_utf8_lossy(&report.stdout);
        anyhow::ensure!(report.status.success(), "{server:?} no longer conforms:\n{text}");
        println!("{server:?}: {}", text.lines().last().unwrap_or_default());
    }
    Ok(())
}

/// A program and its arguments.
type Server = Vec<PathBuf>;

fn rust(sh: &Shell, folder: &Path) -> Result<Server> {
    let manifest = format!(
        r#"[workspace]
[package]
name = "first-demo"
edition = "2024"
[[bin]]
name = "first-demo"
path = "server/examples/demo.rs"
[dependencies]
slimwire-server = {{ path = {:?} }}
"#,
        root().join("server")
    );
    sh.write_file(folder.join("Cargo.toml"), manifest)?;
    sh.copy_file("Cargo.lock", folder)?;
    let built = target("first-release-rust");
    cmd!(sh, "cargo build -q --manifest-path {folder}/Cargo.toml --target-dir {built}").run()?;
    Ok(vec![built.join("debug/first-demo")])
}

/// With the header of its own time, and the shared library.
fn c(sh: &Shell, folder: &Path) -> Result<Server> {
    let lib = dist::path("lib");
    cmd!(
        sh,
        "cc -std=c99 -I{folder}/include {folder}/ffi/demo/demo.c -o {folder}/c
        -L{lib} -lslimwire -Wl,-rpath,{lib}"
    )
    .quiet()
    .run()?;
    Ok(vec![folder.join("c")])
}

/// Built against the binding of its own time, which had no version and no strong name.
fn dotnet(sh: &Shell, folder: &Path) -> Result<Server> {
    let binding = folder.join("Slimwire.Net.dll");
    let sources = crate::tools::files(&folder.join("ffi/dotnet/Slimwire"), "cs");
    cmd!(sh, "mcs -unsafe -target:library -out:{binding} {sources...}").quiet().run()?;
    let program = target("dotnet/FirstDemo.exe");
    cmd!(sh, "mcs -r:{binding} -out:{program} {folder}/ffi/dotnet/Demo/Demo.cs").quiet().run()?;
    Ok(vec!["mono".into(), program])
}

/// It is also held to today's types.
fn node(sh: &Shell, folder: &Path) -> Result<Server> {
    let modules = dist::path("demo/node.d/node_modules");
    cmd!(sh, "cp -r {modules} {folder}").quiet().run()?;
    sh.copy_file(folder.join("wasm/demo/demo.ts"), folder.join("demo.mts"))?;
    cmd!(
        sh,
        "wasm/node_modules/.bin/tsc --strict --skipLibCheck --module nodenext --target es2023
        --typeRoots wasm/node_modules/@types --types node {folder}/demo.mts"
    )
    .run()?;
    Ok(vec!["node".into(), folder.join("demo.mjs")])
}
