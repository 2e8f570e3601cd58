//! The project's own tasks. Each sets up what it needs.

mod bench;
mod cross;
mod csharp_constants;
mod dist;
mod example;
mod firmware;
mod foreign;
mod format;
mod fuzz;
mod header_api;
mod lint;
mod listings;
mod releases;
mod rust_api;
mod stages;
mod test;
mod tools;

use clap::Parser;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use xshell::Shell;

const VERSION: &str = env!("CARGO_PKG_VERSION");

#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Build a small fixture, run its page in FitNesse, and print the table
    Example(example::Example),
    /// Run the tests. What cannot be set up on this machine is skipped, loudly
    Test {
        /// Only the stages with one of these words in their name
        stages: Vec<String>,
        /// Count a skipped stage as failed
        #[arg(long)]
        strict: bool,
        /// Add the long stages, and those for other platforms. Naming such a stage runs it too
        #[arg(long)]
        all: bool,
    },
    /// Run the formatter's check, the linters and the type checker, and compare the API with its listings and with each release
    Lint {
        /// Only the stages with one of these words in their name
        stages: Vec<String>,
    },
    /// Measure against the peers, print a table and write target/bench.json
    Bench {
        /// Only the rows with this in "workload operation"
        only: Option<String>,
    },
    /// Build everything that a user installs, into target/dist
    Dist {
        /// Build for this machine only, not for every platform
        #[arg(long)]
        host: bool,
    },
    /// Run the core's portable paths and the C ABI under Miri
    Miri,
    /// Run a fuzz campaign
    Fuzz(fuzz::Campaign),
    /// Format the Rust, C, C++, C#, Python and TypeScript
    Format,
    /// Write include/slimwire.h and the API listings anew
    Listings {
        /// Only the files whose names hold one of these
        only: Vec<String>,
    },
}

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("xtask is inside the workspace")
}

/// A place under the build folder.
fn target(path: &str) -> PathBuf {
    root().join("target").join(path)
}

fn main() -> ExitCode {
    run(Task::parse())
        .inspect_err(|error| eprintln!("xtask: {error:#}"))
        .map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}

fn run(task: Task) -> anyhow::Result<()> {
    let sh = &Shell::new()?;
    sh.change_dir(root());
    sh.set_var("CARGO_TARGET_DIR", root().join("target"));
    match task {
        Task::Example(example) => example::run(sh, &example),
        Task::Test { stages, strict, all } => test::run(sh, &stages, strict, all),
        Task::Miri => test::miri(sh),
        Task::Lint { stages } => lint::run(sh, &stages),
        Task::Bench { only } => bench::run(sh, only),
        Task::Dist { host } => dist::all(sh, host),
        Task::Fuzz(campaign) => fuzz::run(sh, &campaign),
        Task::Format => format::write(sh),
        Task::Listings { only } => listings::write(sh, &only),
    }
}
