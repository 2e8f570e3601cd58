//! `cargo xtask dist`: builds everything that a user installs. Each part first builds the parts
//! that it needs.

mod archive;
mod dotnet;
mod native;
mod npm;
pub mod platforms;
mod python;

pub use dotnet::{
    build as dotnet, host_packages as host_nuget, output as dotnet_output, pack as pack_nuget,
};
pub use native::{C_WARNINGS, build as c, cpp_demo, rust};
pub use npm::{bindings as wasm_bindings, build as npm};

pub use python::build as python;

use crate::target;
use anyhow::Result;
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use xshell::Shell;

pub fn path(inside: &str) -> PathBuf {
    target("dist").join(inside)
}

pub fn all(sh: &Shell, host_only: bool) -> Result<()> {
    sh.remove_path(target("dist"))?;
    rust(sh)?;
    dotnet(sh)?;
    cpp_demo(sh)?;
    npm(sh)?;
    python(sh)?;
    if host_only {
        return platforms::pack_host(sh);
    }
    platforms::build_all(sh)?;
    pack_nuget(sh)
}

/// Builds a part only once, however many stages need it.
fn once(part: &'static str, build: impl FnOnce() -> Result<()>) -> Result<()> {
    static BUILT: Mutex<Vec<&str>> = Mutex::new(Vec::new());
    let built = || BUILT.lock().expect("nothing panics under it");
    if !built().contains(&part) {
        build()?;
        built().push(part);
    }
    Ok(())
}

fn install(sh: &Shell, from: impl AsRef<Path>, inside: &str) -> Result<()> {
    copy(sh, from.as_ref(), &path(inside))
}

/// Copies a file, in a way that works while the old copy runs.
fn copy(sh: &Shell, from: &Path, to: &Path) -> Result<()> {
    sh.create_dir(to.parent().unwrap_or(to))?;
    sh.remove_path(to)?;
    Ok(sh.copy_file(from, to)?)
}

/// An executable that runs `command` with its own folder in `$here`, wherever `dist` is moved.
fn launcher(sh: &Shell, inside: &str, command: &str) -> Result<()> {
    let script = target("launcher");
    sh.write_file(
        &script,
        format!("#!/bin/sh\nhere=$(dirname \"$(readlink -f \"$0\")\")\nexec {command} \"$@\"\n"),
    )?;
    #[cfg(unix)]
    std::fs::set_permissions(&script, std::os::unix::fs::PermissionsExt::from_mode(0o755))?;
    install(sh, script, inside)
}

/// A template with its version filled in.
fn filled(sh: &Shell, template: &str) -> Result<String> {
    Ok(sh.read_file(template)?.replace("@SLIMWIRE_VERSION@", crate::VERSION))
}
