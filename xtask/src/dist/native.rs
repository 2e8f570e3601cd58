//! The command line, the C library, and the demo servers in Rust and C.

use super::{filled, install, path};
use crate::tools::{files, need, unavailable};
use crate::{VERSION, cross, root, target};
use anyhow::Result;
use std::env::consts::EXE_SUFFIX;
use std::path::Path;
use xshell::{Shell, cmd};

/// The ABI only ever grows, so this stays.
pub const SONAME: &str = "libslimwire.so.0";
pub const C_WARNINGS: [&str; 4] = ["-Wall", "-Wextra", "-Werror", "-pedantic"];

pub fn rust(sh: &Shell) -> Result<()> {
    cmd!(
        sh,
        "cargo build -q --locked --release -p slimwire -p slimwire-server --bin slimwire
         --examples"
    )
    .envs([cross::flags(sh, &[])?])
    .run()?;
    for (built, shipped) in [("slimwire", "bin/slimwire"), ("examples/demo", "demo/rust")] {
        let built = target(&format!("release/{built}{EXE_SUFFIX}"));
        install(sh, built, &format!("{shipped}{EXE_SUFFIX}"))?;
    }
    let program = path("bin/slimwire");
    for (shell, file) in [
        ("bash", "bash-completion/completions/slimwire"),
        ("zsh", "zsh/site-functions/_slimwire"),
        ("fish", "fish/vendor_completions.d/slimwire.fish"),
        ("powershell", "powershell/slimwire.ps1"),
    ] {
        let script = cmd!(sh, "{program} completions {shell}").quiet().read()?;
        sh.write_file(path("share").join(file), script + "\n")?;
    }
    let manual = cmd!(sh, "{program} manual").quiet().read()?;
    sh.write_file(path("share/man/man1/slimwire.1"), manual + "\n")?;
    ["LICENSE-MIT", "LICENSE-APACHE"].iter().try_for_each(|name| install(sh, name, name))
}

pub fn build(sh: &Shell) -> Result<()> {
    super::once("c", || build_anew(sh))
}

fn build_anew(sh: &Shell) -> Result<()> {
    if !cfg!(target_os = "linux") {
        return Err(unavailable(
            "the C library is packaged on Linux only; docs/c.md says how to build it elsewhere",
        ));
    }
    need(sh, &[("cc", "gcc"), ("objcopy", "binutils")])?;
    let link_flag = format!("-Clink-arg=-Wl,-soname,{SONAME}");
    cmd!(sh, "cargo rustc -q --locked --release -p slimwire-ffi --crate-type staticlib,cdylib")
        .args(["--", &link_flag])
        .envs([cross::flags(sh, &[])?])
        .run()?;
    let lib = path("lib");
    install_shared(sh, &target("release/libslimwire_ffi.so"), &lib)?;
    let object = target("slimwire.o");
    isolate(sh, &lib.join(SONAME), &object)?;
    sh.remove_path(lib.join("libslimwire.a"))?;
    cmd!(sh, "ar crsD {lib}/libslimwire.a {object}").quiet().run()?;
    cslim(sh, &object)?;
    sh.remove_path(path("include"))?;
    cmd!(sh, "cp -r include").arg(path("include")).quiet().run()?;
    describe_packages(sh, &lib, true)?;
    demo(sh, "cc", "-std=c99", "c")
}

/// The C++ demo, which takes long enough to compile that only the tests that use it build it.
pub fn cpp_demo(sh: &Shell) -> Result<()> {
    need(sh, &[("c++", "g++")])?;
    super::once("cpp", || demo(sh, "c++", "-std=c++17", "cpp"))
}

fn demo(sh: &Shell, compiler: &str, standard: &str, language: &str) -> Result<()> {
    let program = target(&format!("demo-{language}"));
    let library = path("lib/libslimwire.a");
    cmd!(sh, "{compiler} {standard} -O2 {C_WARNINGS...} -Iinclude ffi/demo/demo.{language}")
        .arg(library)
        .args(["-Wl,--gc-sections", "-lpthread", "-ldl", "-lm", "-o"])
        .arg(&program)
        .quiet()
        .run()?;
    install(sh, program, &format!("demo/{language}"))
}

/// One object with only our symbols global, so that it links beside any other Rust library.
fn isolate(sh: &Shell, shared: &Path, object: &Path) -> Result<()> {
    let exports = cmd!(sh, "nm -D --defined-only --format=just-symbols {shared}").quiet().read()?;
    let roots = exports.lines().flat_map(|name| ["-u", name]);
    let archive = target("release/libslimwire_ffi.a");
    cmd!(sh, "ld -r --force-group-allocation {roots...} -o {object} {archive}").quiet().run()?;
    cmd!(sh, "objcopy --wildcard -G 'slimwire_*' -R .llvmbc -R .llvmcmd --strip-debug {object}")
        .quiet()
        .run()?;
    Ok(())
}

/// It holds the library too, so that a project changes one word of its link line.
fn cslim(sh: &Shell, library: &Path) -> Result<()> {
    let folder = target("cslim");
    let include = root().join("include");
    let sources = files(&root().join("ffi/cslim"), "c");
    sh.remove_path(&folder)?;
    sh.create_dir(&folder)?;
    let _inside = sh.push_dir(&folder);
    cmd!(sh, "cc -std=c99 -O2 -fPIC {C_WARNINGS...} -I{include} -c {sources...}").quiet().run()?;
    let objects = files(&folder, "o");
    let archive = path("lib/libslimwire-cslim.a");
    sh.remove_path(&archive)?;
    Ok(cmd!(sh, "ar crsD {archive} {objects...} {library}").quiet().run()?)
}

/// Under its full version, with the names by which it is loaded and linked.
pub fn install_shared(sh: &Shell, built: &Path, lib: &Path) -> Result<()> {
    let shared = format!("libslimwire.so.{VERSION}");
    super::copy(sh, built, &lib.join(&shared))?;
    for name in [SONAME, "libslimwire.so"] {
        cmd!(sh, "ln -sf {shared} {lib}/{name}").quiet().run()?;
    }
    Ok(())
}

pub fn describe_packages(sh: &Shell, lib: &Path, has_pkg_config: bool) -> Result<()> {
    for (folder, name) in [
        ("pkgconfig", "slimwire.pc"),
        ("pkgconfig", "slimwire-cslim.pc"),
        ("cmake/slimwire", "slimwire-config.cmake"),
        ("cmake/slimwire", "slimwire-config-version.cmake"),
    ] {
        if has_pkg_config || folder != "pkgconfig" {
            let text = filled(sh, &format!("ffi/packaging/{name}"))?;
            sh.write_file(lib.join(folder).join(name), text)?;
        }
    }
    Ok(())
}
