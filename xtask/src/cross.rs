//! Cargo for another target: rustup's if it has the target or gets it soon, else Debian's, which
//! builds the standard library.

use crate::target;
use crate::tools::{need, works};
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
        if !works(cmd!(sh, "timeout 60 rustup target add {triple}")) {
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
    let flags = if triple == WASM { "-Ctarget-feature=+simd128" } else { "" };
    Ok(command
        .args(["--locked", "--target", triple])
        .env("CARGO_TARGET_DIR", target("cross"))
        .env("RUSTFLAGS", flags))
}
