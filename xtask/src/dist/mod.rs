//! Everything that a user installs. Each part builds what it rests on.

mod archive;
mod dotnet;
mod native;
mod npm;
mod nuget;

pub use dotnet::{build as dotnet, compile as compile_csharp};
pub use native::{C_WARNINGS, build as c, cpp_demo, rust};
pub use npm::{bindings as wasm_bindings, build as npm};

use crate::target;
use anyhow::Result;
use std::path::PathBuf;
use xshell::{Shell, cmd};

pub fn path(inside: &str) -> PathBuf {
    target("dist").join(inside)
}

pub fn all(sh: &Shell) -> Result<()> {
    sh.remove_path(target("dist"))?;
    rust(sh)?;
    dotnet(sh)?;
    cpp_demo(sh)?;
    npm(sh)
}

/// Copies a file, in a way that works while the old copy runs.
fn install(sh: &Shell, from: impl AsRef<std::path::Path>, inside: &str) -> Result<()> {
    let from = from.as_ref();
    let to = path(inside);
    let mode =
        if inside.starts_with("bin/") || inside.starts_with("demo/") || inside.contains(".so") {
            "755"
        } else {
            "644"
        };
    Ok(cmd!(sh, "install -D -m {mode} {from} {to}").quiet().run()?)
}

/// An executable that runs `command` with its own folder in `$here`, wherever `dist` is moved.
fn launcher(sh: &Shell, inside: &str, command: &str) -> Result<()> {
    let script = target("launcher");
    sh.write_file(
        &script,
        format!("#!/bin/sh\nhere=$(dirname \"$(readlink -f \"$0\")\")\nexec {command} \"$@\"\n"),
    )?;
    install(sh, script, inside)
}

/// A template with its version filled in.
fn filled(sh: &Shell, template: &str) -> Result<String> {
    Ok(sh.read_file(template)?.replace("@SLIMWIRE_VERSION@", crate::VERSION))
}
