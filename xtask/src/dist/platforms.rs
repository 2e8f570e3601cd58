//! The command and the libraries for each platform, built from this one.

use super::{archive, install, native, path};
use crate::tools::{self, Unavailable, files, need};
use crate::{VERSION, cross, root, target};
use anyhow::Result;
use std::path::{Path, PathBuf};
use xshell::{Cmd, Shell, cmd};

#[derive(Clone, Copy, PartialEq)]
pub enum System {
    Windows,
    Glibc,
    Musl,
    Mac,
}

pub struct Platform {
    pub triple: &'static str,
    /// NuGet's name for it.
    pub runtime: &'static str,
    /// Its name in that of a Python wheel.
    wheel: &'static str,
    system: System,
}

const fn platform(
    triple: &'static str,
    runtime: &'static str,
    wheel: &'static str,
    system: System,
) -> Platform {
    Platform { triple, runtime, wheel, system }
}

pub const WINDOWS: Platform =
    platform("x86_64-pc-windows-gnu", "win-x64", "win_amd64", System::Windows);
pub const WINDOWS_32: Platform =
    platform("i686-pc-windows-gnu", "win-x86", "win32", System::Windows);
pub const ARM: Platform =
    platform("aarch64-unknown-linux-gnu", "linux-arm64", "manylinux_2_17_aarch64", System::Glibc);
pub const MUSL: Platform =
    platform("x86_64-unknown-linux-musl", "linux-musl-x64", "musllinux_1_2_x86_64", System::Musl);
const ALL: [Platform; 7] = [
    WINDOWS,
    WINDOWS_32,
    platform("x86_64-unknown-linux-gnu", "linux-x64", "manylinux_2_17_x86_64", System::Glibc),
    ARM,
    MUSL,
    platform("aarch64-apple-darwin", "osx-arm64", "macosx_13_0_arm64", System::Mac),
    platform("x86_64-apple-darwin", "osx-x64", "macosx_13_0_x86_64", System::Mac),
];

const OLDEST_GLIBC: &str = "2.17";

/// Builds and packs every platform whose toolchain can be had.
pub fn build_all(sh: &Shell) -> Result<()> {
    for platform in ALL {
        eprintln!("building for {}", platform.triple);
        match platform.libraries(sh).and_then(|()| platform.command(sh)) {
            Ok(()) => pack(sh, &platform.folder(), platform.triple)?,
            Err(error) if error.is::<Unavailable>() => {
                eprintln!("SKIPPED {}: {error}", platform.triple);
            }
            Err(error) => return Err(error),
        }
    }
    Ok(())
}

/// Packs what is in `target/dist` for this machine.
pub fn pack_host(sh: &Shell) -> Result<()> {
    let triple = cmd!(sh, "rustc --print host-tuple").quiet().read()?;
    pack(sh, &path(""), &triple)
}

/// An archive of the `bin` and `lib` in `folder`, with what is the same on every platform.
fn pack(sh: &Shell, folder: &Path, triple: &str) -> Result<()> {
    let name = format!("slimwire-{VERSION}-{triple}");
    let mut entries = Vec::new();
    for source in [folder.join("bin"), folder.join("lib"), path("include"), path("share")] {
        let part = source.file_name().unwrap_or_default().display();
        entries.extend(archive::entries(&source, &format!("{name}/{part}"))?);
    }
    for file in ["LICENSE-MIT", "LICENSE-APACHE", "README.md"] {
        entries.push(archive::Entry::of(&root().join(file), &name)?);
    }
    let archives = sh.create_dir(path("archives"))?;
    if triple.contains("windows") {
        archive::zip(&archives.join(name + ".zip"), &entries)?;
    } else {
        archive::tar(&archives.join(name + ".tar.gz"), &entries)?;
    }
    archive::write_checksums(&archives)
}

impl Platform {
    /// Where its `bin` and `lib` are put.
    pub fn folder(&self) -> PathBuf {
        target("platforms").join(self.triple)
    }

    pub fn command(&self, sh: &Shell) -> Result<()> {
        self.program(sh, &["-p", "slimwire"], "slimwire", "bin")
    }

    /// Builds the program that `which` selects, and puts its `file` into a `folder` of this
    /// platform's.
    pub fn program(&self, sh: &Shell, which: &[&str], file: &str, folder: &str) -> Result<()> {
        self.cargo(sh, &[])?.args(which).run()?;
        let extension = if self.system == System::Windows { "exe" } else { "" };
        let built = self.built(file).with_extension(extension);
        let to = self.folder().join(folder).join(built.file_name().unwrap_or_default());
        super::copy(sh, &built, &to)
    }

    pub fn libraries(&self, sh: &Shell) -> Result<()> {
        let shared = self.shared_library();
        let is_musl = self.system == System::Musl;
        let flags: &[_] = if is_musl { &["-Ctarget-feature=-crt-static"] } else { &[] };
        let own_name = match self.system {
            System::Windows => None,
            System::Mac => Some(format!("-Clink-arg=-Wl,-install_name,@rpath/{shared}")),
            _ => Some(format!("-Clink-arg=-Wl,-soname,{}", native::SONAME)),
        };
        self.cargo(sh, flags)?
            .args(["-p", "slimwire-ffi", "--crate-type", "staticlib,cdylib", "--"])
            .args(own_name)
            .run()?;

        let built = self.built(&shared.replace("slimwire", "slimwire_ffi"));
        let lib = self.folder().join("lib");
        sh.remove_path(&lib)?;
        install(sh, &built, &format!("dotnet/runtimes/{}/native/{shared}", self.runtime))?;
        super::python::wheel(sh, &built, self.wheel)?;
        super::copy(sh, &self.built("libslimwire_ffi.a"), &lib.join("libslimwire.a"))?;
        match self.system {
            System::Windows => {
                super::copy(sh, &built, &self.folder().join("bin").join(shared))?;
                self.import_library(sh, &lib)?;
            }
            System::Mac => super::copy(sh, &built, &lib.join(shared))?,
            _ => native::install_shared(sh, &built, &lib)?,
        }
        self.cslim(sh, &lib)?;
        native::describe_packages(sh, &lib, self.system != System::Windows)
    }

    /// Its C compiler.
    pub fn cc<'a>(&self, sh: &'a Shell) -> Result<Cmd<'a>> {
        let processor = self.processor();
        let system = match self.system {
            System::Windows => return Ok(sh.cmd(format!("{processor}-w64-mingw32-gcc"))),
            System::Glibc => format!("linux-gnu.{OLDEST_GLIBC}"),
            System::Musl => "linux-musl".into(),
            System::Mac => "macos".into(),
        };
        Ok(sh.cmd(tools::zig(sh)?).args(["cc", "-g0", "-target", &format!("{processor}-{system}")]))
    }

    fn processor(&self) -> &'static str {
        self.triple.split('-').next().unwrap_or_default()
    }

    fn shared_library(&self) -> &'static str {
        match self.system {
            System::Windows => "slimwire.dll",
            System::Mac => "libslimwire.dylib",
            System::Glibc | System::Musl => "libslimwire.so",
        }
    }

    fn built(&self, file: &str) -> PathBuf {
        cross::output(self.triple, "release").join(file)
    }

    /// `cargo rustc` for a release. Zig links for other systems and for an old glibc without their
    /// SDKs.
    fn cargo<'a>(&self, sh: &'a Shell, flags: &[&str]) -> Result<Cmd<'a>> {
        let command = if self.system == System::Windows {
            let processor = self.processor();
            let package = format!("gcc-mingw-w64-{}-win32", processor.replace('_', "-"));
            need(sh, &[(&format!("{processor}-w64-mingw32-gcc"), &package)])?;
            cross::cargo(sh, "rustc", self.triple)?
        } else {
            let version = if self.system == System::Glibc {
                format!(".{OLDEST_GLIBC}")
            } else {
                String::new()
            };
            cross::zig_cargo(sh, self.triple, &version)?
        };
        Ok(command
            .args(["-q", "--release"])
            .envs([cross::flags(sh, flags)?])
            .env("CARGO_PROFILE_RELEASE_STRIP", "debuginfo"))
    }

    /// In the short form, which MSVC, LLVM and MinGW all link.
    fn import_library(&self, sh: &Shell, lib: &Path) -> Result<()> {
        let header = sh.read_file("include/slimwire.h")?;
        let declarations = header.lines().filter(|line| line.starts_with(char::is_alphabetic));
        let names = declarations
            .filter_map(|line| line.split_once('(')?.0.rsplit([' ', '*']).next())
            .filter(|name| name.starts_with("slimwire_"));
        let definitions = self.folder().join("slimwire.def");
        let exports: String = names.map(|name| format!("{name}\n")).collect();
        sh.write_file(&definitions, format!("LIBRARY slimwire.dll\nEXPORTS\n{exports}"))?;
        let machine = if self.processor() == "i686" { "i386" } else { "i386:x86-64" };
        let zig = tools::zig(sh)?;
        Ok(cmd!(sh, "{zig} dlltool -m {machine} -d {definitions} -l {lib}/slimwire.lib")
            .quiet()
            .run()?)
    }

    fn cslim(&self, sh: &Shell, lib: &Path) -> Result<()> {
        let archive = lib.join("libslimwire-cslim.a");
        sh.copy_file(lib.join("libslimwire.a"), &archive)?;
        let zig = tools::zig(sh)?;
        for source in files(&root().join("ffi/cslim"), "c") {
            let name = source.file_name().unwrap_or_default();
            let object = self.folder().join(name).with_extension("o");
            self.cc(sh)?
                .args(["-O2", "-fPIC", "-Iinclude", "-c", "-o"])
                .args([&object, &source])
                .quiet()
                .run()?;
            cmd!(sh, "{zig} ar rsD {archive} {object}").quiet().run()?;
        }
        Ok(())
    }
}
