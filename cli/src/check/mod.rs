//! `slimwire check`: a conformance kit for any Slim server.

mod peer;
mod reference;
mod wire;

use crate::output::is_coloured;
use crate::process;
use anyhow::Result;
use peer::{Peer, Trouble};
use serde_json::json;
use std::ffi::OsString;
use std::io::{self, Write};
use std::time::Duration;

/// After this many checks have run out of time, the rest would only keep the user waiting.
const MOST_TIME_OUTS: usize = 3;

#[derive(clap::Args)]
pub struct Settings {
    /// Give the server a free TCP port instead of port 1 (standard input and output)
    #[arg(long)]
    tcp: bool,
    /// Print one JSON object for each check
    #[arg(long)]
    json: bool,
    /// How long each reply may take; starting may take twice as long
    #[arg(long, value_name = "SECONDS", default_value = "5", value_parser = crate::parse_seconds)]
    time_limit: Duration,
    /// The server's command, without the port
    #[arg(last = true, required = true)]
    command: Vec<OsString>,
}

enum Verdict {
    Passed,
    Failed(Trouble),
    Skipped(&'static str),
}

struct Run<'a> {
    settings: &'a Settings,
    /// Passed, failed and skipped.
    counts: [usize; 3],
    time_outs: usize,
    skipping: Option<&'static str>,
}

pub fn run(settings: &Settings) -> Result<u8> {
    process::catch_signals()?;
    let mut run = Run { settings, counts: [0; 3], time_outs: 0, skipping: None };
    run.check("greeting", wire::greeting)?;
    for (name, check) in wire::CHECKS {
        run.check(name, check)?;
    }
    if run.skipping.is_none()
        && !Peer::start(settings)?.is_ok_and(|mut peer| reference::has_demo_fixtures(&mut peer))
    {
        run.skipping = Some("the server does not offer the demo fixtures (demo.Echo)");
    }
    for case in reference::cases()? {
        run.check(case["name"].as_str().unwrap_or_default(), |peer| reference::run(&case, peer))?;
    }
    let [passed, failed, skipped] = run.counts;
    if !settings.json {
        writeln!(io::stdout(), "\n{passed} passed, {failed} failed, {skipped} skipped")?;
    }
    Ok(process::signal().unwrap_or(u8::from(failed > 0)))
}

impl Run<'_> {
    /// Runs one check on a fresh server.
    fn check(
        &mut self,
        name: &str,
        check: impl FnOnce(&mut Peer) -> Result<(), Trouble>,
    ) -> Result<()> {
        let verdict = match self.skipping.or(process::signal().map(|_| "interrupted")) {
            Some(reason) => Verdict::Skipped(reason),
            None => {
                let started = Peer::start(self.settings)?;
                self.skipping = started.is_err().then_some("the server did not greet");
                started
                    .and_then(|mut peer| check(&mut peer))
                    .map_or_else(Verdict::Failed, |()| Verdict::Passed)
            }
        };
        self.time_outs +=
            usize::from(matches!(verdict, Verdict::Failed(Trouble { timed_out: true, .. })));
        if self.time_outs >= MOST_TIME_OUTS {
            self.skipping = Some("the server keeps running out of time");
        }
        Ok(self.report(name, &verdict)?)
    }

    fn report(&mut self, name: &str, verdict: &Verdict) -> io::Result<()> {
        let (index, status, colour, details) = match verdict {
            Verdict::Passed => (0, "passed", 32, vec![]),
            Verdict::Failed(Trouble { sent, expected, came, cause, .. }) => (
                1,
                "failed",
                31,
                vec![("sent", &**sent), ("expected", expected), ("came", came), ("cause", cause)],
            ),
            Verdict::Skipped(reason) => (2, "skipped", 33, vec![("reason", *reason)]),
        };
        self.counts[index] += 1;
        let out = &mut io::stdout().lock();
        if self.settings.json {
            let mut line = json!({ "check": name, "status": status });
            details.iter().for_each(|(key, text)| line[key] = (*text).into());
            return writeln!(out, "{line}");
        }
        let status = if is_coloured() {
            format!("\x1b[{colour}m{status:8}\x1b[0m")
        } else {
            format!("{status:8}")
        };
        if let Verdict::Skipped(reason) = verdict {
            return writeln!(out, "{status}{name}: {reason}");
        }
        writeln!(out, "{status}{name}")?;
        details.iter().try_for_each(|(key, text)| writeln!(out, "{key:>16}: {text}"))
    }
}
