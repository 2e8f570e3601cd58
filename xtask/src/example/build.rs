//! Builds slimwire's package for one language, and then an example on it with that language's tools.

use super::Language;
use crate::tools::{self, need};
use crate::{dist, root, target};
use anyhow::{Context, Result};
use xshell::{Shell, cmd};

/// `checkout` works in the checkout, and `project` in the copy of the example.
pub fn build(checkout: &Shell, project: &Shell, language: Language) -> Result<()> {
    match language {
        Language::Rust => rust(checkout, project),
        Language::C => cmake(checkout, project),
        Language::Cpp => need(checkout, &[("c++", "g++")]).and_then(|()| cmake(checkout, project)),
        Language::Dotnet => dotnet(checkout, project),
        Language::Javascript => javascript(checkout, project),
        Language::Python => python(checkout, project),
    }
}

fn rust(checkout: &Shell, project: &Shell) -> Result<()> {
    // The example takes the versions of other crates that are tested.
    checkout.copy_file(root().join("Cargo.lock"), project.current_dir())?;
    cmd!(project, "cargo add --quiet --path").arg(root().join("server")).run()?;
    Ok(cmd!(project, "cargo build --target-dir target").run()?)
}

fn cmake(checkout: &Shell, project: &Shell) -> Result<()> {
    need(checkout, &[("cmake", "cmake"), ("make", "make")])?;
    dist::c(checkout)?;
    let prefix = target("dist");
    cmd!(project, "cmake -B build -DCMAKE_PREFIX_PATH={prefix}").run()?;
    Ok(cmd!(project, "cmake --build build").run()?)
}

fn dotnet(checkout: &Shell, project: &Shell) -> Result<()> {
    dist::host_nuget(checkout)?;
    let program = tools::dotnet_program(checkout)?;
    project.set_var("PATH", tools::path_with(program.parent().context("it is in a folder")?)?);
    // NuGet's usual cache would keep an earlier build of the same version.
    project.set_var("NUGET_PACKAGES", project.current_dir().join(".packages"));
    let build = tools::dotnet(project)?.args(["build", "--output", "build", "--source"]);
    Ok(build.arg(dist::path("nuget")).run()?)
}

fn javascript(checkout: &Shell, project: &Shell) -> Result<()> {
    dist::npm(checkout)?;
    let tarball = dist::path(&format!("npm/slimwire-{}.tgz", crate::VERSION));
    Ok(cmd!(project, "npm install --no-audit --no-fund {tarball}").run()?)
}

fn python(checkout: &Shell, project: &Shell) -> Result<()> {
    dist::python(checkout)?;
    tools::python_venv(checkout)?;
    let wheels = dist::path("python");
    cmd!(project, "python3 -m venv .venv").run()?;
    let pip = project.current_dir().join(".venv/bin/pip");
    Ok(cmd!(project, "{pip} install -q --no-index --find-links {wheels} -r requirements.txt")
        .run()?)
}
