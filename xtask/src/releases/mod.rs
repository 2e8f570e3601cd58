//! The promise that a program written against a release keeps working.
//!
//! Each release is taken from the git history. `surface` compares its public names with today's,
//! and `demos` runs its demo servers on today's libraries.

mod demos;
mod surface;

use crate::target;
use crate::tools::{self, unavailable};
use anyhow::{Context, Result};
use std::path::PathBuf;
use xshell::{Shell, cmd};

struct Release {
    commit: &'static str,
    /// The folder of its C# projects.
    dotnet: &'static str,
    /// The main file of its demo server in Rust.
    rust_demo: &'static str,
    /// Whether its C# binding has a strong name.
    is_signed: bool,
}

const RELEASES: [Release; 2] = [
    Release {
        commit: "02add76",
        dotnet: "ffi/dotnet",
        rust_demo: "server/examples/demo.rs",
        is_signed: false,
    },
    Release {
        commit: "4d3a64c",
        dotnet: "dotnet",
        rust_demo: "server/examples/demo/main.rs",
        is_signed: true,
    },
];

pub fn compare_surfaces(sh: &Shell) -> Result<()> {
    for_each_release(sh, surface::compare)
}

pub fn run_demos(sh: &Shell) -> Result<()> {
    for_each_release(sh, demos::run)
}

fn for_each_release(sh: &Shell, check: fn(&Shell, &Release) -> Result<()>) -> Result<()> {
    for release in &RELEASES {
        release.unpack(sh)?;
        check(sh, release).with_context(|| format!("release {}", release.commit))?;
    }
    Ok(())
}

impl Release {
    /// Where its files are unpacked.
    fn folder(&self) -> PathBuf {
        target("releases").join(self.commit)
    }

    fn unpack(&self, sh: &Shell) -> Result<()> {
        let folder = self.folder();
        sh.remove_path(&folder)?;
        sh.create_dir(&folder)?;
        let commit = self.commit;
        if !tools::works(cmd!(sh, "git archive -o {folder}/source.tar {commit}")) {
            return Err(unavailable(format!("this clone lacks {commit}: git fetch --unshallow")));
        }
        Ok(cmd!(sh, "tar -C {folder} -mxf {folder}/source.tar").quiet().run()?)
    }

    /// Its C# binding, built as it was then.
    fn build_binding(&self, sh: &Shell) -> Result<PathBuf> {
        tools::mono(sh)?;
        let folder = self.folder();
        let binding = folder.join("Slimwire.Net.dll");
        let sources = tools::files(&folder.join(self.dotnet).join("Slimwire"), "cs");
        let mut mcs = cmd!(sh, "mcs -unsafe -target:library -out:{binding} {sources...}");
        if self.is_signed {
            let version = folder.join("Version.cs");
            sh.write_file(&version, "[assembly: System.Reflection.AssemblyVersion(\"0.1.0\")]")?;
            mcs = mcs.arg("-keyfile:dotnet/identity.snk").arg(version);
        }
        mcs.quiet().run()?;
        Ok(binding)
    }
}
