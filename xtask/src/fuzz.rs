//! `cargo xtask fuzz`, and the replay of the committed corpus.

use crate::tools::{self, need, unavailable, works};
use crate::{root, target};
use anyhow::{Context, Result, ensure};
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use xshell::{Shell, cmd};

const LIMITS: [&str; 4] =
    ["-rss_limit_mb=2048", "-malloc_limit_mb=512", "-timeout=10", "-max_len=4096"];

#[derive(clap::Args)]
pub struct Campaign {
    /// One target [default: all]
    target: Option<String>,
    /// How long each target runs: seconds, or a number with s, m or h
    #[arg(long, default_value = "10m", value_parser = parse_time)]
    time: u64,
    /// How many fuzzers run at once
    #[arg(long, default_value_t = 1, value_parser = clap::value_parser!(u16).range(1..))]
    jobs: u16,
    /// Instead of fuzzing, report the lines of the core that the corpus reaches
    #[arg(long)]
    coverage: bool,
}

fn parse_time(text: &str) -> Result<u64> {
    let (number, unit) = [("h", 3600), ("m", 60), ("s", 1)]
        .into_iter()
        .find_map(|(suffix, unit)| Some((text.strip_suffix(suffix)?, unit)))
        .unwrap_or((text, 1));
    number
        .parse::<u64>()
        .ok()
        .and_then(|number| number.checked_mul(unit))
        .filter(|&seconds| seconds > 0)
        .context("expected a time such as 90, 90s, 10m or 2h")
}

/// Builds every target under AddressSanitizer, and writes the seeds. Gives each target's name and
/// program.
fn build(sh: &Shell) -> Result<Vec<(String, PathBuf)>> {
    need(sh, &[("c++", "g++")])?;
    let installed = target("tools/cargo-fuzz");
    let _path = sh.push_env("PATH", format!("{}:{}/bin", sh.var("PATH")?, installed.display()));
    if !works(cmd!(sh, "cargo fuzz --version")) {
        let install =
            cmd!(sh, "cargo install -q --debug cargo-fuzz --version 0.13.2 --root {installed}");
        install
            .env("CARGO_TARGET_DIR", installed.join("build"))
            .run()
            .map_err(|_| unavailable("could not install cargo-fuzz"))?;
    }
    let folder = target("fuzz");
    let host = cmd!(sh, "rustc --print host-tuple").quiet().read()?;
    cmd!(
        sh,
        "cargo fuzz build --debug-assertions --no-trace-compares --codegen-units 4
        --target {host} --target-dir {folder}"
    )
    .env("RUSTC_BOOTSTRAP", "1")
    .run()?;
    cmd!(
        sh,
        "cargo run -q --locked -p slimwire-core --features arbitrary --example fuzz_seeds
        -- {folder}/seeds"
    )
    .run()?;
    Ok(programs(&folder.join(host).join("release")))
}

fn programs(folder: &Path) -> Vec<(String, PathBuf)> {
    let sources = tools::files(&root().join("fuzz/targets"), "rs");
    let names = sources.iter().filter_map(|file| file.file_stem()?.to_str());
    names.map(|name| (name.to_owned(), folder.join(name))).collect()
}

/// The committed inputs of a target, each past finding among them, and the generated seeds.
fn seeds(name: &str) -> Vec<PathBuf> {
    [root().join("fuzz/regressions").join(name), target("fuzz/seeds")]
        .into_iter()
        .filter(|folder| folder.exists())
        .collect()
}

pub fn replay(sh: &Shell) -> Result<()> {
    for (name, program) in build(sh)? {
        let seeds = seeds(&name);
        let findings = sh.create_dir(target("fuzz/findings"))?;
        let output = cmd!(
            sh,
            "{program} -runs=0 {LIMITS...} -artifact_prefix={findings}/{name}- {seeds...}"
        )
        .ignore_status()
        .output()?;
        ensure!(output.status.success(), "{name}: {}", String::from_utf8_lossy(&output.stderr));
        eprintln!("replayed {name}");
    }
    Ok(())
}

pub fn run(sh: &Shell, campaign: &Campaign) -> Result<()> {
    if campaign.coverage {
        return coverage(sh);
    }
    let mut queue = build(sh)?;
    if let Some(only) = &campaign.target {
        let found = queue.iter().find(|(name, _)| name == only).with_context(|| {
            format!("the targets are {:?}", queue.iter().map(|entry| &entry.0).collect::<Vec<_>>())
        })?;
        queue = vec![found.clone(); campaign.jobs.into()];
    }
    let queue = Mutex::new(queue.into_iter().enumerate());
    let work = || {
        std::iter::from_fn(|| queue.lock().ok()?.next())
            .map(|(job, (name, program))| fuzz(job, &name, &program, campaign.time))
            .filter_map(Result::err)
            .collect::<Vec<_>>()
    };
    let findings: Vec<_> = std::thread::scope(|scope| {
        let workers: Vec<_> = (0..campaign.jobs).map(|_| scope.spawn(work)).collect();
        workers
            .into_iter()
            .flat_map(|worker| worker.join().expect("a worker only waits for its fuzzer"))
            .map(|finding| format!("{finding:#}"))
            .collect()
    });
    ensure!(findings.is_empty(), "{}", findings.join("\n"));
    Ok(())
}

fn fuzz(job: usize, name: &str, program: &Path, seconds: u64) -> Result<()> {
    let sh = Shell::new()?;
    let corpus = sh.create_dir(target("fuzz/corpus").join(name))?;
    let findings = sh.create_dir(target("fuzz/findings"))?;
    let own = root().join(format!("fuzz/dictionaries/{name}.dict"));
    let dictionary = if own.exists() { own } else { root().join("fuzz/dictionaries/slim.dict") };
    let seeds = seeds(name);
    let time = seconds.to_string();
    let fuzzer = cmd!(
        sh,
        "{program} -max_total_time={time} -entropic_scale_per_exec_time=1 {LIMITS...}
        -dict={dictionary} -artifact_prefix={findings}/{name}- {corpus} {seeds...}"
    );
    let output = fuzzer.ignore_status().output()?;
    let log = target(&format!("fuzz/{name}-{job}.log"));
    sh.write_file(&log, &output.stderr)?;
    ensure!(output.status.success(), "{name} has a finding: see {}", log.display());
    println!(
        "{name}: {}",
        String::from_utf8_lossy(&output.stderr).lines().last().unwrap_or_default()
    );
    Ok(())
}

fn coverage(sh: &Shell) -> Result<()> {
    let about = cmd!(sh, "rustc -vV").quiet().read()?;
    let llvm = about
        .split("LLVM version: ")
        .nth(1)
        .and_then(|version| version.split('.').next())
        .context("rustc names no LLVM")?;
    need(sh, &[(&format!("llvm-cov-{llvm}"), &format!("llvm-{llvm}"))])?;
    let folder = target("coverage");
    let counts = target("coverage/counts");
    cmd!(
        sh,
        "cargo build -q --locked --manifest-path fuzz/Cargo.toml --config
        profile.dev.opt-level=1 --target-dir {folder}"
    )
    .env("RUSTFLAGS", "-Cinstrument-coverage")
    .env("LLVM_PROFILE_FILE", counts.join("build.profraw"))
    .run()?;
    sh.remove_path(&counts)?;
    let mut objects = Vec::new();
    for (name, program) in programs(&folder.join("debug")) {
        let inputs =
            sh.read_dir(target("fuzz/corpus").join(&name)).context("run a campaign first")?;
        cmd!(sh, "{program} {inputs...}")
            .env("LLVM_PROFILE_FILE", counts.join(format!("{name}.profraw")))
            .quiet()
            .ignore_stderr()
            .run()?;
        objects.extend(["-object".into(), program]);
    }
    let raw = sh.read_dir(&counts)?;
    let merged = folder.join("merged.profdata");
    let objects = &objects;
    cmd!(sh, "llvm-profdata-{llvm} merge -o {merged} {raw...}").quiet().run()?;
    let llvm_cov = |verb| {
        cmd!(sh, "llvm-cov-{llvm} {verb} {objects...} -instr-profile={merged} -sources core/src")
            .quiet()
    };
    sh.write_file(
        folder.join("lines.txt"),
        llvm_cov("show").arg("-show-instantiations=false").read()?,
    )?;
    Ok(llvm_cov("report").run()?)
}
