//! The command line, the C library, and the demo servers in Rust and C.

use super::{filled, install, path};
use crate::tools::{need, unavailable};
use crate::{VERSION, target};
use anyhow::Result;
use xshell::{Shell, cmd};

/// The ABI only ever grows, so this stays.
const SONAME: &str = "libslimwire.so.0";
pub const C_WARNINGS: [&str; 4] = ["-Wall", "-Wextra", "-Werror", "-pedantic"];

pub fn rust(sh: &Shell) -> Result<()> {
    cmd!(
        sh,
        "cargo build -q --locked --release -p slimwire -p slimwire-server --bin slimwire --examples"
    )
    .run()?;
    install(sh, target("release/slimwire"), "bin/slimwire")?;
    install(sh, target("release/examples/demo"), "demo/rust")?;
    ["LICENSE-MIT", "LICENSE-APACHE"].iter().try_for_each(|name| install(sh, name, name))
}

pub fn build(sh: &Shell) -> Result<()> {
    if !cfg!(target_os = "linux") {
        return Err(unavailable(
            "the C library is packaged on Linux only; docs/c.md says how to build it elsewhere",
        ));
    }
    need(sh, &[("cc", "gcc"), ("objcopy", "binutils")])?;
    cmd!(sh, "cargo rustc -q --locked --release -p slimwire-ffi --crate-type staticlib,cdylib -- -Clink-arg=-Wl,-soname,{SONAME}").run()?;
    let (shared, lib) = (format!("libslimwire.so.{VERSION}"), path("lib"));
    install(sh, target("release/libslimwire_ffi.so"), &format!("lib/{shared}"))?;
    for name in [SONAME, "libslimwire.so"] {
        cmd!(sh, "ln -sf {shared} {lib}/{name}").quiet().run()?;
    }

    // One object with only our symbols global, so that it links beside any other Rust library.
    let exports =
        cmd!(sh, "nm -D --defined-only --format=just-symbols {lib}/{shared}").quiet().read()?;
    let (roots, object, archive) = (
        exports.lines().flat_map(|name| ["-u", name]),
        target("slimwire.o"),
        target("release/libslimwire_ffi.a"),
    );
    cmd!(sh, "ld -r --force-group-allocation {roots...} -o {object} {archive}").quiet().run()?;
    cmd!(sh, "objcopy --wildcard -G 'slimwire_*' -R .llvmbc -R .llvmcmd --strip-debug {object}")
        .quiet()
        .run()?;
    sh.remove_path(lib.join("libslimwire.a"))?;
    cmd!(sh, "ar crsD {lib}/libslimwire.a {object}").quiet().run()?;

    install(sh, "include/slimwire.h", "include/slimwire.h")?;
    for (folder, name) in [
        ("pkgconfig", "slimwire.pc"),
        ("cmake/slimwire", "slimwire-config.cmake"),
        ("cmake/slimwire", "slimwire-config-version.cmake"),
    ] {
        sh.write_file(lib.join(folder).join(name), filled(sh, &format!("ffi/packaging/{name}"))?)?;
    }
    let demo = target("demo-c");
    cmd!(sh, "cc -std=c99 -O2 {C_WARNINGS...} -Iinclude ffi/demo/demo.c {lib}/libslimwire.a -Wl,--gc-sections -lpthread -ldl -lm -o {demo}").quiet().run()?;
    install(sh, demo, "demo/c")
}
