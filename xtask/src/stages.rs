//! Runs named steps to the end, and sums up what failed or could not run.

use crate::tools::Unavailable;
use anyhow::{Result, ensure};
use std::time::Instant;
use xshell::Shell;

pub type Stage = (&'static str, fn(&Shell) -> Result<()>);

/// Only whole words match. Otherwise `c` would select half of the stages.
fn is_meant(name: &str, words: &str) -> bool {
    format!(" {name} ").contains(&format!(" {words} "))
}

pub fn run(sh: &Shell, stages: &[Stage], only: &[String], strict: bool) -> Result<()> {
    let mut summary = String::new();
    let mut failed = 0;
    for (name, stage) in stages
        .iter()
        .filter(|(name, _)| only.is_empty() || only.iter().any(|part| is_meant(name, part)))
    {
        eprintln!("\n==== {name}");
        let start = Instant::now();
        let (verdict, reason) = match stage(sh) {
            Ok(()) => ("ok", String::new()),
            Err(error) => {
                let skipped = !strict && error.is::<Unavailable>();
                failed += usize::from(!skipped);
                (if skipped { "SKIPPED" } else { "FAILED" }, format!(": {error:#}"))
            }
        };
        let line = format!("{verdict:8}{:4} s  {name}{reason}\n", start.elapsed().as_secs());
        eprint!("{line}");
        summary.push_str(&line);
    }
    ensure!(
        !summary.is_empty(),
        "no stage is called so; there are: {:?}",
        stages.iter().map(|stage| stage.0).collect::<Vec<_>>()
    );
    eprintln!("\n==== summary\n{summary}");
    ensure!(failed == 0, "{failed} stages failed");
    Ok(())
}
