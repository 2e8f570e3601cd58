//! The solution in `dotnet`: the C# binding, the runner, the demo server and the two packages.

use super::{install, launcher, path};
use crate::{target, tools};
use anyhow::Result;
use std::path::PathBuf;
use xshell::{Shell, cmd};

/// Where the build leaves a project's files.
pub fn output(project: &str) -> PathBuf {
    target("dotnet/bin").join(project).join("release")
}

pub fn build(sh: &Shell) -> Result<()> {
    super::once("dotnet", || build_anew(sh))
}

/// The packages, with the native library for this machine.
pub fn host_packages(sh: &Shell) -> Result<()> {
    super::c(sh)?;
    let runtime = if cfg!(target_arch = "aarch64") { "linux-arm64" } else { "linux-x64" };
    let native = format!("dotnet/runtimes/{runtime}/native/libslimwire.so");
    install(sh, path("lib/libslimwire.so"), &native)?;
    super::once("nuget", || pack(sh))
}

fn build_anew(sh: &Shell) -> Result<()> {
    tools::mono(sh)?;
    host_packages(sh)?;
    for (project, folder) in [("Runner", "dotnet"), ("Demo", "demo/dotnet.d")] {
        let built = output(project);
        let folder = sh.create_dir(path(folder))?;
        cmd!(sh, "cp -r --remove-destination {built}/. {folder}").quiet().run()?;
    }
    launcher(sh, "demo/dotnet", "mono \"$here/dotnet.d/Demo.exe\"")
}

/// Builds the solution, and packs it with the native libraries that `dist` has so far.
pub fn pack(sh: &Shell) -> Result<()> {
    let options = ["dotnet", "--configuration=Release", "--verbosity=quiet"];
    tools::dotnet(sh)?.arg("build").args(options).run()?;
    sh.remove_path(path("nuget"))?;
    Ok(tools::dotnet(sh)?.args(["pack", "--no-build"]).args(options).run()?)
}
