//! `slimwire check`: a conformance kit for any Slim server.

mod conversions;
mod fuzz;
mod life;
mod peer;
mod reference;
mod wire;

use crate::output::is_coloured;
use crate::process;
use anyhow::Result;
use peer::{Peer, Trouble};
use reference::{ECHO, LAB, STOCK};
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
    #[command(flatten)]
    campaign: fuzz::Campaign,
    /// The server's command, without the port
    #[arg(last = true, required = true)]
    command: Vec<OsString>,
}

enum Verdict {
    Passed,
    Failed(Trouble),
    Skipped(String),
}

#[derive(Default)]
struct Counts {
    passed: usize,
    failed: usize,
    skipped: usize,
}

struct Run<'a> {
    settings: &'a Settings,
    counts: Counts,
    time_outs: usize,
    /// Why all further checks are skipped.
    giving_up: Option<&'static str>,
    /// The demo classes that the server offers.
    classes: Vec<&'static str>,
    /// The names of the checks that have failed.
    failed: Vec<String>,
}

pub fn run(settings: &Settings) -> Result<u8> {
    process::catch_signals()?;
    if settings.campaign.fuzz {
        return fuzz::run(settings);
    }
    let mut run = Run {
        settings,
        counts: Counts::default(),
        time_outs: 0,
        giving_up: None,
        classes: Vec::new(),
        failed: Vec::new(),
    };
    run.check("greeting", None, wire::greeting)?;
    for (name, check) in wire::CHECKS {
        run.check(name, None, check)?;
    }
    run.find_classes()?;
    for case in reference::cases()? {
        let name = case["name"].as_str().unwrap_or_default();
        let class = case["needs"].as_str().unwrap_or(ECHO);
        run.check(name, Some(class), |peer| reference::run(&case, peer))?;
    }
    run.check("sampled-conversions", Some(ECHO), conversions::check)?;
    run.check("print", Some(ECHO), |peer| life::keeps_prints(peer, settings))?;
    run.judge("time-limit", Some(ECHO), || life::keeps_the_time_limit(settings))?;
    run.check("bye-with-a-thread-left", Some(LAB), life::ends_whatever_is_left)?;
    if !settings.tcp {
        let start_with_tls = || Ok(Peer::start(settings, life::TLS_FLAGS)?.map(drop));
        run.judge("ssl-on-pipes", Some(ECHO), start_with_tls)?;
        run.judge("usage-error", Some(STOCK), || life::explains_wrong_usage(settings))?;
    }
    let Counts { passed, failed, skipped } = run.counts;
    if !settings.json {
        writeln!(io::stdout(), "\n{passed} passed, {failed} failed, {skipped} skipped")?;
    }
    Ok(process::signal().unwrap_or(u8::from(failed > 0)))
}

impl Run<'_> {
    fn find_classes(&mut self) -> Result<()> {
        if self.giving_up.is_none()
            && let Ok(mut peer) = Peer::start(self.settings, &[])?
        {
            let offered = [ECHO, LAB, STOCK].into_iter();
            self.classes =
                offered.take_while(|class| reference::offers(&mut peer, class)).collect();
        }
        Ok(())
    }

    /// Runs one check on a fresh server.
    fn check(
        &mut self,
        name: &str,
        needs: Option<&str>,
        check: impl FnOnce(&mut Peer) -> Result<(), Trouble>,
    ) -> Result<()> {
        let settings = self.settings;
        let mut is_silent = false;
        self.judge(name, needs, || {
            let started = Peer::start(settings, &[])?;
            is_silent = started.is_err();
            Ok(started.and_then(|mut peer| check(&mut peer)))
        })?;
        if is_silent {
            self.giving_up = Some("the server did not greet");
        }
        Ok(())
    }

    /// Runs `check` and reports its outcome, unless there is a reason to skip it.
    fn judge(
        &mut self,
        name: &str,
        needs: Option<&str>,
        check: impl FnOnce() -> Result<Result<(), Trouble>>,
    ) -> Result<()> {
        let lacking = needs.filter(|class| !self.classes.contains(class));
        let mut verdict = if let Some(reason) = self.giving_up {
            Verdict::Skipped(reason.into())
        } else if process::signal().is_some() {
            Verdict::Skipped("interrupted".into())
        } else if let Some(class) = lacking {
            Verdict::Skipped(format!("the server does not offer the demo fixtures ({class})"))
        } else {
            check()?.map_or_else(Verdict::Failed, |()| Verdict::Passed)
        };
        match &mut verdict {
            Verdict::Passed => self.counts.passed += 1,
            Verdict::Skipped(_) => self.counts.skipped += 1,
            Verdict::Failed(trouble) => {
                if let Some(cause) = wire::real_cause(name, &self.failed) {
                    trouble.cause = cause.into();
                }
                self.failed.push(name.into());
                self.counts.failed += 1;
                self.time_outs += usize::from(trouble.timed_out);
            }
        }
        if self.time_outs >= MOST_TIME_OUTS {
            self.giving_up = Some("the server keeps running out of time");
        }
        let out = &mut io::stdout().lock();
        Ok(if self.settings.json {
            verdict.print_json(name, out)
        } else {
            verdict.print(name, out)
        }?)
    }
}

impl Verdict {
    fn status(&self) -> &'static str {
        match self {
            Self::Passed => "passed",
            Self::Failed(_) => "failed",
            Self::Skipped(_) => "skipped",
        }
    }

    /// Green, red or yellow, as a terminal numbers them.
    fn colour(&self) -> u8 {
        match self {
            Self::Passed => 32,
            Self::Failed(_) => 31,
            Self::Skipped(_) => 33,
        }
    }

    fn details(&self) -> Vec<(&'static str, &str)> {
        match self {
            Self::Passed => vec![],
            Self::Failed(Trouble { sent, expected, came, cause, .. }) => {
                vec![("sent", sent), ("expected", expected), ("came", came), ("cause", cause)]
            }
            Self::Skipped(reason) => vec![("reason", reason)],
        }
    }

    fn print_json(&self, name: &str, out: &mut dyn Write) -> io::Result<()> {
        let mut line = json!({ "check": name, "status": self.status() });
        for (key, text) in self.details() {
            line[key] = text.into();
        }
        writeln!(out, "{line}")
    }

    fn print(&self, name: &str, out: &mut dyn Write) -> io::Result<()> {
        let mut status = format!("{:8}", self.status());
        if is_coloured() {
            status = format!("\x1b[{}m{status}\x1b[0m", self.colour());
        }
        if let Self::Skipped(reason) = self {
            return writeln!(out, "{status}{name}: {reason}");
        }
        writeln!(out, "{status}{name}")?;
        self.details().iter().try_for_each(|(key, text)| writeln!(out, "{key:>16}: {text}"))
    }
}
