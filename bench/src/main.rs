//! The benchmark. `cargo xtask bench` builds the programs that it measures, and passes their paths
//! in environment variables.

mod c_abi;
mod codec;
mod demos;
mod others;
mod report;
mod scaling;
mod serve;
mod simdjson;
mod timing;

use anyhow::{Context, Result, ensure};
use report::Report;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};

const WORKLOADS: [&str; 4] = ["table", "unicode", "query", "blob"];

fn main() -> Result<ExitCode> {
    let args: Vec<String> = std::env::args().skip(1).collect();
    match args.first().map(String::as_str) {
        Some("slimwire") => return Ok(serve::slimwire_server(&args[1..])),
        Some("rust_slim") => return serve::rust_slim_server().map(|()| ExitCode::SUCCESS),
        _ => {}
    }
    let folder = place("BENCH_WORKLOADS").context("run this through `cargo xtask bench`")?;
    let mut report = Report::new(args.first().cloned());
    let mut streams = WORKLOADS
        .map(|name| (name, std::fs::read(folder.join(format!("{name}.slim")))))
        .map(|(name, read)| read.map(|bytes| (name, bytes)))
        .into_iter()
        .collect::<Result<Vec<_>, _>>()?;
    let table = streams[0].1.clone();
    streams.push(("small", codec::small_message()));
    match place("BENCH_CAPTURES") {
        Some(captures) => streams.push(("captures", codec::real_traffic(&captures)?)),
        None => eprintln!("SKIPPED the captures: they are not beside this checkout"),
    }
    for (name, stream) in &streams {
        codec::measure(name, stream, &mut report)?;
    }
    others::measure(&mut report)?;
    scaling::measure(&mut report);
    serve::measure(&table, &mut report)?;
    demos::measure(&mut report)?;
    for variable in ["BENCH_JAVA", "BENCH_DOTNET", "BENCH_NODE"] {
        if let Some(command) = command(variable).filter(|_| report.wants("foreign")) {
            measure_foreign(&command, &folder, &mut report)?;
        }
    }
    report.finish(place("BENCH_JSON").as_deref())?;
    Ok(ExitCode::SUCCESS)
}

fn place(variable: &str) -> Option<PathBuf> {
    std::env::var_os(variable).map(PathBuf::from)
}

/// A command, given as a JSON array.
fn command(variable: &str) -> Option<Vec<String>> {
    serde_json::from_str(&std::env::var(variable).ok()?).ok()
}

/// Runs a benchmark in another language, which prints workload, operation, implementation and rate
/// between tabs.
fn measure_foreign(command: &[String], folder: &Path, report: &mut Report) -> Result<()> {
    let output =
        Command::new(&command[0]).args(&command[1..]).arg(folder).args(WORKLOADS).output()?;
    ensure!(
        output.status.success(),
        "{command:?} failed: {}",
        String::from_utf8_lossy(&output.stderr)
    );
    for line in String::from_utf8(output.stdout)?.lines() {
        let [workload, operation, implementation, rate] = line.split('\t').collect::<Vec<_>>()[..]
        else {
            anyhow::bail!("{command:?} printed {line:?}")
        };
        report.add(workload, operation, implementation, rate.parse()?, None);
    }
    Ok(())
}
