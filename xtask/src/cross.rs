//! Runs cargo for another target. It uses rustup's toolchain if that has the target or can get it
//! soon. Otherwise it uses Debian's, and builds the standard library.

use crate::tools::{self, need, unavailable, works_within};
use crate::{root, target};
use anyhow::Result;
use std::path::{Path, PathBuf};
use xshell::{Cmd, Shell, cmd};

pub const WASM: &str = "wasm32-unknown-unknown";

/// Where the builds of [`cargo`] land.
pub fn output(triple: &str, profile: &str) -> PathBuf {
    target("cross").join(triple).join(profile)
}

fn rustup_has(sh: &Shell, triple: &str) -> Result<bool> {
    let installed = || {
        cmd!(sh, "rustc --print target-libdir --target {triple}")
            .quiet()
            .read()
            .is_ok_and(|folder| Path::new(&folder).exists())
    };
    let gave_up = target("tools/rustup-gave-up");
    if !installed() && !gave_up.exists() {
        eprintln!("asking rustup for {triple}, for a minute at most");
        if !works_within(cmd!(sh, "rustup target add {triple}"), 60) {
            sh.write_file(gave_up, "Remove this file to have rustup tried again.\n")?;
        }
    }
    Ok(installed())
}

/// `cargo VERB --target TRIPLE`.
pub fn cargo<'a>(sh: &'a Shell, verb: &str, triple: &str) -> Result<Cmd<'a>> {
    let command = if rustup_has(sh, triple)? {
        cmd!(sh, "cargo {verb}")
    } else {
        need(
            sh,
            &[
                ("/usr/share/doc/rustc-web", "rustc-web"),
                ("/usr/share/doc/cargo-web", "cargo-web"),
                ("/usr/share/doc/rust-web-src", "rust-web-src"),
                ("wasm-ld-22", "lld-22"),
            ],
        )?;
        let crates = if triple.contains("-none-") { "core" } else { "std,panic_abort" };
        cmd!(sh, "/usr/bin/cargo {verb} -Zbuild-std={crates}")
            .envs([
                ("RUSTC", "/usr/bin/rustc"),
                ("RUSTC_BOOTSTRAP", "1"),
                ("CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER", "wasm-ld-22"),
            ])
            // rustup's proxy leaves its own libraries here.
            .env_remove("LD_LIBRARY_PATH")
    };
    let more: &[_] = if triple == WASM { &["-Ctarget-feature=+simd128"] } else { &[] };
    Ok(command
        .args(["--locked", "--target", triple])
        .env("CARGO_TARGET_DIR", target("cross"))
        .envs([flags(sh, more)?]))
}

/// `cargo rustc` with Zig as the linker. `glibc` is such as `.2.17`, or empty.
pub fn zig_cargo<'a>(sh: &'a Shell, triple: &str, glibc: &str) -> Result<Cmd<'a>> {
    if !rustup_has(sh, triple)? {
        return Err(unavailable(format!("install the target: rustup target add {triple}")));
    }
    let zig = tools::zig(sh)?;
    let program = tools::python_package(sh, "cargo-zigbuild", "0.24.1")?.join("bin/cargo-zigbuild");
    Ok(cmd!(sh, "{program} rustc --locked --target {triple}{glibc}")
        .env("CARGO_ZIGBUILD_ZIG_PATH", zig)
        .env("CARGO_ZIGBUILD_PYTHON_PATH", "false")
        .env("CARGO_TARGET_DIR", target("cross")))
}

/// The variable that gives rustc these flags, and keeps this machine's folders out of what is
/// shipped.
pub fn flags(sh: &Shell, more: &[&str]) -> Result<(&'static str, String)> {
    let home = std::env::home_dir().unwrap_or_default().join(".cargo");
    let cargo = std::env::var_os("CARGO_HOME").map_or(home, PathBuf::from);
    let sysroot = PathBuf::from(cmd!(sh, "rustc --print sysroot").quiet().read()?);
    let mut folders =
        vec![(root().into(), "slimwire"), (cargo.clone(), "cargo"), (sysroot, "rust")];
    // Each of these is named after a registry's host. `cargo package` adds one that has no host,
    // which is left out because new flags would rebuild everything.
    let registries = cargo.join("registry/src").read_dir().into_iter().flatten().flatten();
    let registries =
        registries.filter(|entry| !entry.file_name().to_string_lossy().starts_with('-'));
    folders.extend(registries.map(|registry| (registry.path(), "crates")));
    let remaps =
        folders.iter().map(|(from, to)| format!("--remap-path-prefix={}={to}", from.display()));
    let all: Vec<_> = remaps.chain(more.iter().map(ToString::to_string)).collect();
    Ok(("CARGO_ENCODED_RUSTFLAGS", all.join("\x1f")))
}
