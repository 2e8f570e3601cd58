//! `cargo xtask test`: the stages of the tests. Each builds and installs what it needs.

use crate::cross::{self, WASM};
use crate::example::{self, Example, Language};
use crate::stages::{self, Stage};
use crate::tools::{self, need};
use crate::{dist, firmware, foreign, fuzz, releases};
use anyhow::Result;
use clap::ValueEnum;
use xshell::{Cmd, Shell, cmd};

const STAGES: &[Stage] = &[
    ("rust", |sh| Ok(cmd!(sh, "cargo test -q --locked").run()?)),
    ("features", features),
    ("server and tap", |sh| {
        dist::rust(sh).and_then(|()| tools::python(sh)).and_then(|()| {
            Ok(e2e(sh, &["server", "check", "tap", "replay", "command", "files"]).run()?)
        })
    }),
    ("c", c),
    ("firmware", firmware::run),
    ("short code paths", short_code),
    ("dotnet", dotnet),
    ("npm and inspector", npm),
    ("python", python),
    ("fitnesse", fitnesse),
    ("browser tab", browser),
    ("swank and skillbridge", peers),
    ("simd128", simd128),
    ("shipped files", shipped_files),
];

/// These take long, so they run only with `--all` or by name.
const LONG_STAGES: &[Stage] = &[
    ("install", |sh| Ok(e2e(sh, &["install"]).run()?)),
    ("examples and manual", manual),
    ("own pages of fitnesse", own_pages),
    ("debugging a real run", debugging),
    ("demos of each release", releases::run_demos),
    ("fuzz", fuzz::replay),
];

pub fn run(sh: &Shell, only: &[String], strict: bool, all: bool) -> Result<()> {
    let others = [LONG_STAGES, foreign::STAGES].concat();
    if all || !only.is_empty() {
        return stages::run(sh, &[STAGES, &others].concat(), only, strict);
    }
    let outcome = stages::run(sh, STAGES, only, strict);
    let names: Vec<_> = others.iter().map(|(name, _)| *name).collect();
    eprintln!("NOT RUN without --all, for their length: {}", names.join(", "));
    outcome
}

/// The tests of `tests`, which use what is in `target/dist`.
pub fn e2e<'a>(sh: &'a Shell, names: &[&str]) -> Cmd<'a> {
    cmd!(sh, "cargo test -q --locked --no-fail-fast -p slimwire-e2e --features prepared")
        .args(names.iter().flat_map(|name| ["--test", name]))
}

fn features(sh: &Shell) -> Result<()> {
    for features in ["", "slim", "swank", "skillbridge", "prococol", "alloc,slim"] {
        cmd!(
            sh,
            "cargo check -q --locked -p slimwire-core --no-default-features --features={features}"
        )
        .run()?;
    }
    Ok(())
}

/// The properties, on the code that firmware takes in place of the fast paths.
fn short_code(sh: &Shell) -> Result<()> {
    Ok(cmd!(sh, "cargo test -q --locked -p slimwire-core --test properties")
        .env("RUSTFLAGS", "--cfg short_code")
        .env("CARGO_TARGET_DIR", crate::target("short-code"))
        .run()?)
}

/// Miri needs a nightly toolchain, and takes too long for every run of the tests.
pub fn miri(sh: &Shell) -> Result<()> {
    if !tools::works(cmd!(sh, "rustup run nightly cargo miri --version")) {
        cmd!(sh, "rustup toolchain install nightly --profile minimal -c miri -c rust-src").run()?;
    }
    let _folder = sh.push_env("CARGO_TARGET_DIR", crate::target("miri"));
    let miri = || cmd!(sh, "rustup run nightly cargo miri test -q --locked");
    miri().args(["-p", "slimwire-core", "--test", "call", "--test", "unsafe_paths"]).run()?;
    Ok(miri().args(["-p", "slimwire-ffi", "--test", "abi"]).run()?)
}

fn c(sh: &Shell) -> Result<()> {
    need(
        sh,
        &[
            ("c++", "g++"),
            ("clang++", "clang"),
            ("valgrind", "valgrind"),
            ("cmake", "cmake"),
            ("make", "make"),
            ("pkg-config", "pkg-config"),
        ],
    )?;
    dist::rust(sh)?;
    dist::c(sh)?;
    dist::cpp_demo(sh)?;
    Ok(e2e(sh, &["c", "cpp", "cslim"]).run()?)
}

fn dotnet(sh: &Shell) -> Result<()> {
    dist::rust(sh)?;
    dist::dotnet(sh)?;
    need(sh, &[("unzip", "unzip")])?;
    let tests = e2e(sh, &["dotnet", "dotnet_fixtures", "runner"]);
    Ok(tests.env("DOTNET", tools::dotnet_program(sh)?).args(["--", "--nocapture"]).run()?)
}

fn npm(sh: &Shell) -> Result<()> {
    dist::rust(sh).and_then(|()| dist::npm(sh))?;
    need(sh, &[("chromium", "chromium")])?;
    e2e(sh, &["node", "slimjs"]).run()?;
    let tests = tools::files(&crate::root().join("wasm/tests"), "mjs")
        .into_iter()
        .filter(|file| file.to_string_lossy().ends_with(".test.mjs"));
    Ok(cmd!(sh, "node --test --test-concurrency=1 --test-reporter=spec {tests...}").run()?)
}

fn python(sh: &Shell) -> Result<()> {
    dist::rust(sh)?;
    dist::python(sh)?;
    let modules = [dist::path("demo/python.d"), tools::python_tools(sh)?];
    Ok(tools::python_tool(sh, "pytest")?
        .args(["-q", "-p", "no:cacheprovider", "--import-mode=importlib", "python/tests"])
        .env("PYTHONPATH", std::env::join_paths(modules)?)
        .run()?)
}

fn fitnesse(sh: &Shell) -> Result<()> {
    let class_path = tools::java_classes(sh)?;
    dist::rust(sh).and_then(|()| tools::python(sh))?;
    // If a binding cannot be built, its own stage says why. Here its server is only left out.
    let built = [
        ("c", dist::c(sh).and_then(|()| dist::cpp_demo(sh))),
        ("dotnet", dist::dotnet(sh)),
        ("node", dist::npm(sh)),
        ("python", dist::python(sh)),
    ];
    let left_out = built.iter().filter(|(_, outcome)| outcome.is_err()).inspect(|(name, _)| {
        eprintln!("SKIPPED FitNesse against demo/{name}: it could not be built")
    });
    let skips: Vec<_> =
        left_out.flat_map(|(name, _)| ["--skip".into(), format!("demo_{name}")]).collect();
    Ok(e2e(sh, &["fitnesse", "java", "verdicts", "differential", "comparison"])
        .arg("--")
        .args(skips)
        .env("DOTNET", tools::dotnet_program(sh).unwrap_or_default())
        .env("JAVA_CLASS_PATH", class_path)
        .run()?)
}

fn manual(sh: &Shell) -> Result<()> {
    let class_path = tools::java_classes(sh)?;
    for language in Language::value_variants() {
        example::run(sh, &Example { language: *language, wiki: false })?;
    }
    let dotnet = tools::dotnet_program(sh)?;
    Ok(e2e(sh, &["manual"])
        .env("PATH", tools::path_with(dotnet.parent().unwrap_or(&dotnet))?)
        .env("JAVA_CLASS_PATH", class_path)
        .run()?)
}

fn own_pages(sh: &Shell) -> Result<()> {
    let class_path = tools::java_classes(sh)?;
    need(sh, &[("unzip", "unzip")])?;
    dist::rust(sh)?;
    dist::npm(sh)?;
    dist::dotnet(sh)?;
    Ok(e2e(sh, &["own_pages"])
        .args(["--", "--nocapture"])
        .env("JAVA_CLASS_PATH", class_path)
        .run()?)
}

fn debugging(sh: &Shell) -> Result<()> {
    let class_path = tools::java_classes(sh)?;
    dist::rust(sh)?;
    dist::npm(sh)?;
    dist::python(sh)?;
    need(sh, &[("chromium", "chromium"), ("gdb", "gdb")])?;
    let _debugpy = sh.push_env("PYTHONPATH", tools::python_tools(sh)?);
    let recording = crate::target("real-recording");
    sh.remove_path(&recording)?;
    let _recording = sh.push_env("REAL_RECORDING", recording);
    e2e(sh, &["debugging"]).env("JAVA_CLASS_PATH", class_path).run()?;
    Ok(cmd!(
        sh,
        "node --test-reporter=spec --test-name-pattern=real.run wasm/tests/inspector.test.mjs"
    )
    .run()?)
}

fn browser(sh: &Shell) -> Result<()> {
    let class_path = tools::java_classes(sh)?;
    dist::rust(sh)?;
    dist::npm(sh)?;
    need(sh, &[("chromium", "chromium"), ("python3", "python3")])?;
    Ok(e2e(sh, &["browser"]).env("JAVA_CLASS_PATH", class_path).run()?)
}

fn peers(sh: &Shell) -> Result<()> {
    need(sh, &[("sbcl", "sbcl"), ("/usr/share/common-lisp/source/slime/swank.asd", "cl-swank")])?;
    let packages = [
        tools::python_package(sh, "skillbridge", "1.8.0")?,
        tools::python_package(sh, "typing_extensions", "4.15.0")?,
    ];
    dist::rust(sh)?;
    dist::c(sh)?;
    dist::npm(sh)?;
    cmd!(sh, "cargo build -q --locked -p slimwire-core --examples").run()?;
    Ok(e2e(sh, &["swank", "skillbridge"])
        .env("PYTHONPATH", std::env::join_paths(packages)?)
        .run()?)
}

fn shipped_files(sh: &Shell) -> Result<()> {
    dist::rust(sh)?;
    dist::dotnet(sh)?;
    dist::npm(sh)?;
    dist::platforms::pack_host(sh)?;
    need(sh, &[("unzip", "unzip")])?;
    Ok(e2e(sh, &["shipped"]).run()?)
}

fn simd128(sh: &Shell) -> Result<()> {
    need(sh, &[("node", "nodejs")])?;
    cross::cargo(sh, "build", WASM)?
        .args(["-q", "-p", "slimwire-kernels", "--profile", "wasm"])
        .run()?;
    let script = "process.exitCode = new WebAssembly.Instance(new \
                  WebAssembly.Module(fs.readFileSync(process.argv[1]))).exports.main(0, 0)";
    Ok(cmd!(sh, "node -e {script}")
        .arg(cross::output(WASM, "wasm").join("slimwire-kernels.wasm"))
        .run()?)
}
