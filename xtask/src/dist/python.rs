//! The Python package: a wheel for each platform, and the demo server.

use super::{install, launcher, path};
use crate::{target, tools};
use anyhow::Result;
use std::path::Path;
use xshell::{Shell, cmd};

/// Builds the wheel for this machine, and installs it beside the demo.
pub fn build(sh: &Shell) -> Result<()> {
    super::once("python", || {
        super::c(sh)?;
        sh.remove_path(path("python"))?;
        let platform = format!("linux_{}", std::env::consts::ARCH);
        wheel(sh, &target("release/libslimwire_ffi.so"), &platform)?;
        let folder = path("demo/python.d");
        sh.remove_path(&folder)?;
        for wheel in sh.read_dir(path("python"))? {
            cmd!(sh, "python3 -m zipfile -e {wheel} {folder}").quiet().run()?;
        }
        install(sh, "python/demo/server.py", "demo/python.d/server.py")?;
        launcher(sh, "demo/python", "python3 \"$here/python.d/server.py\"")
    })
}

/// `platform` is the last part of the wheel's name, such as `win_amd64`.
pub fn wheel(sh: &Shell, library: &Path, platform: &str) -> Result<()> {
    let wheels = path("python");
    let command = tools::python_tool(sh, "hatchling")?;
    let _folder = sh.push_dir("python");
    Ok(command
        .args(["build", "--target", "wheel", "--directory"])
        .arg(wheels)
        .env("SLIMWIRE_LIBRARY", library)
        .env("SLIMWIRE_PLATFORM", platform)
        .quiet()
        .run()?)
}
