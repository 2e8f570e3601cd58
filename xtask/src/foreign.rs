//! The stages that need other platforms or toolchains: Wine, QEMU, musl and the .NET SDK.

use crate::dist::platforms::{ARM, MUSL, Platform, WINDOWS, WINDOWS_32};
use crate::stages::Stage;
use crate::test::e2e;
use crate::tools::{self, need};
use crate::{VERSION, cross, dist, target};
use anyhow::Result;
use std::path::PathBuf;
use xshell::{Shell, cmd};

pub const STAGES: &[Stage] = &[
    ("wine", wine),
    ("arm64", arm64),
    ("musl", musl),
    ("sdk", sdk),
    ("crates", crates),
    ("oldest rust", oldest_rust),
];

/// The programs in `ffi/tests` that check themselves.
const C_TESTS: [&str; 3] = ["api", "traps", "table"];

/// Compiles a C program against the platform's shared library, as a user would.
fn link(sh: &Shell, platform: &Platform, source: &str, name: &str) -> Result<PathBuf> {
    let folder = platform.folder();
    let program = sh.create_dir(folder.join("tests"))?.join(name);
    let is_windows = name.ends_with(".exe");
    let library = if is_windows { "slimwire.lib" } else { "libslimwire.so" };
    let threads: &[_] = if is_windows { &["-static", "-pthread"] } else { &["-pthread"] };
    platform
        .cc(sh)?
        .args(["-O1", "-Iinclude", &format!("-DCRATE_VERSION=\"{VERSION}\""), source])
        .arg(folder.join("lib").join(library))
        .args(threads)
        .arg("-o")
        .arg(&program)
        .quiet()
        .run()?;
    Ok(program)
}

fn wine(sh: &Shell) -> Result<()> {
    need(
        sh,
        &[("wine", "wine wine64"), ("/usr/lib/wine/wine", "wine32:i386"), ("unzip", "unzip")],
    )?;
    let class_path = tools::java_classes(sh)?;
    dist::rust(sh)?;
    dist::dotnet(sh)?;
    WINDOWS.command(sh)?;
    WINDOWS.program(
        sh,
        &["-p", "slimwire-server", "--example", "demo"],
        "examples/demo",
        "tests",
    )?;
    let prefix = target("tools/wine");
    let environment = [
        ("WINEPREFIX", prefix.display().to_string()),
        ("WINEDEBUG", "-all".into()),
        // No prompt for Wine's own .NET and browser, and no debugger after a crash.
        ("WINEDLLOVERRIDES", "mscoree,mshtml,winedbg.exe,winemenubuilder.exe=".into()),
    ];
    if !prefix.join("system.reg").exists() {
        cmd!(sh, "wineboot -i").envs(environment.clone()).run()?;
        cmd!(sh, "wineserver -w").envs(environment.clone()).run()?;
    }
    for (platform, system) in [(WINDOWS, "system32"), (WINDOWS_32, "syswow64")] {
        platform.libraries(sh)?;
        for test in C_TESTS {
            link(sh, &platform, &format!("ffi/tests/{test}.c"), &format!("{test}.exe"))?;
        }
        link(sh, &platform, "ffi/demo/demo.c", "c.exe")?;
        link(sh, &platform, "tests/windows/noisy.c", "noisy.exe")?;
        link(sh, &platform, "tests/windows/aligned.c", "aligned.exe")?;
        let folder = platform.folder();
        platform
            .cc(sh)?
            .args(["-Iinclude", "-Iinclude/CSlim", "tests/windows/lamp.c"])
            .arg(folder.join("lib/libslimwire-cslim.a"))
            .args(["-lws2_32", "-lntdll", "-luserenv", "-ldbghelp", "-o"])
            .arg(folder.join("tests/cslim.exe"))
            .quiet()
            .run()?;
        sh.copy_file(folder.join("bin/slimwire.dll"), folder.join("tests"))?;
        platform
            .cc(sh)?
            .args(["-shared", "-Wl,--kill-at", "tests/windows/prng.c", "-o"])
            .arg(prefix.join(format!("drive_c/windows/{system}/bcryptprimitives.dll")))
            .quiet()
            .run()?;
    }
    dist::pack_nuget(sh)?;
    let tests = e2e(sh, &["windows"])
        .envs(environment.clone())
        .env("WINDOWS_DOTNET", tools::windows_dotnet(sh)?)
        .env("JAVA_CLASS_PATH", class_path);
    // Its services start once, and hold none of the tests' pipes.
    let quietly = "wineserver -p600 && wineboot";
    cmd!(sh, "sh -c {quietly}").envs(environment.clone()).ignore_stdout().ignore_stderr().run()?;
    let outcome = tests.run().map_err(Into::into).and_then(|()| rust_under_wine(sh, &environment));
    cmd!(sh, "wineserver -k").envs(environment).run()?;
    outcome
}

/// What `cargo test` runs on Windows.
fn rust_under_wine(sh: &Shell, environment: &[(&str, String)]) -> Result<()> {
    let packages = ["-p", "slimwire-core", "-p", "slimwire-server", "-p", "slimwire"];
    let cargo = cross::cargo(sh, "test", WINDOWS.triple)?
        .args(["-q", "--all-features", "--lib", "--bins", "--tests"])
        .args(packages)
        // This test runs cargo, which Wine does not have.
        .args(["--", "--skip", "a_compile_error"]);
    let runner = ("CARGO_TARGET_X86_64_PC_WINDOWS_GNU_RUNNER", "wine");
    Ok(cargo.envs(environment.iter().cloned()).envs([runner]).run()?)
}

fn arm64(sh: &Shell) -> Result<()> {
    const SYSTEM: &str = "/usr/aarch64-linux-gnu";
    need(
        sh,
        &[("qemu-aarch64", "qemu-user"), (&format!("{SYSTEM}/lib/libc.so.6"), "libc6-arm64-cross")],
    )?;
    ARM.libraries(sh)?;
    let lib = ARM.folder().join("lib");
    for test in C_TESTS {
        let program = link(sh, &ARM, &format!("ffi/tests/{test}.c"), test)?;
        cmd!(sh, "qemu-aarch64 -L {SYSTEM} -E LD_LIBRARY_PATH={lib} {program}").run()?;
    }
    let versions = cmd!(sh, "readelf --version-info {lib}/libslimwire.so").quiet().read()?;
    let minors = versions.split("GLIBC_2.").skip(1);
    let newest = minors
        .filter_map(|rest| rest.split(|c: char| !c.is_ascii_digit()).next()?.parse::<u32>().ok())
        .max();
    anyhow::ensure!(newest == Some(17), "the library needs glibc 2.{newest:?}");

    cross::zig_cargo(sh, ARM.triple, "")?
        .args(["-q", "-p", "slimwire-kernels", "--profile", "wasm"])
        .run()?;
    let kernels = cross::output(ARM.triple, "wasm").join("slimwire-kernels");
    Ok(cmd!(sh, "qemu-aarch64 -L {SYSTEM} {kernels}").run()?)
}

fn musl(sh: &Shell) -> Result<()> {
    need(sh, &[("/lib/ld-musl-x86_64.so.1", "musl")])?;
    dist::rust(sh)?;
    MUSL.libraries(sh)?;
    let _libraries = sh.push_env("LD_LIBRARY_PATH", MUSL.folder().join("lib"));
    for test in C_TESTS {
        sh.cmd(link(sh, &MUSL, &format!("ffi/tests/{test}.c"), test)?).run()?;
    }
    let server = link(sh, &MUSL, "ffi/demo/demo.c", "demo")?;
    let slimwire = dist::path("bin/slimwire");
    Ok(cmd!(sh, "{slimwire} check -- {server}").ignore_stdout().run()?)
}

fn sdk(sh: &Shell) -> Result<()> {
    dist::rust(sh)?;
    dist::dotnet(sh)?;
    Ok(e2e(sh, &["sdk"]).env("DOTNET", tools::dotnet_program(sh)?).run()?)
}

/// `cargo test` on the version that Cargo.toml claims.
fn oldest_rust(sh: &Shell) -> Result<()> {
    let manifest = sh.read_file("Cargo.toml")?;
    let claim = manifest.lines().find_map(|line| line.strip_prefix("rust-version = "));
    let version = claim.unwrap_or_default().trim_matches('"');
    let install = cmd!(sh, "rustup toolchain install {version} --profile minimal --no-self-update");
    if !tools::works_within(install, 180) {
        return Err(tools::unavailable(format!("rustup could not install Rust {version}")));
    }
    let cargo = cmd!(sh, "rustup run {version} cargo test -q --locked");
    Ok(cargo.env("CARGO_TARGET_DIR", target("oldest-rust")).run()?)
}

fn crates(sh: &Shell) -> Result<()> {
    let published = ["slimwire-core", "slimwire-macros", "slimwire-server", "slimwire"];
    let packages = published.iter().flat_map(|name| ["-p", name]);
    // Cargo caches a packaged crate by its version and its folder. In a folder that was used before,
    // it would verify the other crates against an old copy of the core.
    let fresh = sh.create_temp_dir()?;
    let folder = fresh.path();
    cmd!(sh, "cargo package -q --locked --allow-dirty --target-dir {folder} {packages...}")
        .run()?;
    for name in published {
        let unpacked = folder.join(format!("package/{name}-{VERSION}"));
        for file in ["LICENSE-APACHE", "LICENSE-MIT"] {
            let is_whole = sh.read_file(unpacked.join(file))? == sh.read_file(file)?;
            anyhow::ensure!(is_whole, "{name} lacks the text of {file}");
        }
        anyhow::ensure!(unpacked.join("README.md").exists(), "{name} has no README");
    }
    Ok(())
}
