//! `slimwire tap`: stands between FitNesse and its server.

mod connections;
mod conversation;
mod explain;
mod prints;
mod record;
mod step;
mod stepper;
mod stream;
mod supervise;
mod watch;

use crate::input::for_each_chunk;
use crate::log::Log;
use crate::process::{self, LastOutput};
use anyhow::{Context, Result};
use record::Stem;
use slimwire_core::Dialect;
use slimwire_core::slim::Version;
use slimwire_core::slim::launch::{Channel, STDIO_PORT};
use std::ffi::OsString;
use std::io::Read;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread::JoinHandle;
use std::time::Duration;

#[derive(clap::Args, Clone)]
pub struct Settings {
    /// Write each conversation into this folder, as NAME.client.bin and NAME.server.bin, with
    /// its times, its prints and a log of any trouble
    #[arg(long, value_name = "DIR")]
    record: Option<PathBuf>,
    /// Give the server this TCP port instead of FitNesse's; 0 is any free one
    #[arg(long, value_name = "PORT")]
    server_port: Option<u16>,
    /// What the server's inner lengths count; they are translated both ways
    #[arg(long, value_parser = crate::dialect_parser(), default_value = "utf16")]
    server_lengths: Dialect,
    /// Replace the version in the server's greeting
    #[arg(long, value_name = "VERSION", value_parser = parse_version)]
    greet: Option<Version>,
    /// Show each instruction with its reply, and each batch's time
    #[arg(long, short)]
    verbose: bool,
    /// Explain a server that has been silent for this long
    #[arg(long, value_name = "SECONDS", default_value = "5", value_parser = crate::parse_seconds)]
    patience: Duration,
    /// Give up on a server that has not greeted after this long
    #[arg(long, value_name = "SECONDS", default_value = "30", value_parser = crate::parse_seconds)]
    start_limit: Duration,
    /// Send one instruction at a time, to name the call that hangs or crashes, and to time each
    #[arg(long)]
    step: bool,
    /// The server's command. FitNesse adds its flags and then the port
    #[arg(last = true, required = true)]
    command: Vec<OsString>,
}

/// What all threads share.
struct Tap {
    settings: Settings,
    server_port: u16,
    stem: Stem,
    log: Log,
    last_output: LastOutput,
    /// Records what the server prints in the latest conversation.
    prints: Mutex<prints::Prints>,
}

impl Tap {
    fn server_is_on_stdio(&self) -> bool {
        self.server_port == STDIO_PORT
    }

    fn relay_prints(
        self: &Arc<Self>,
        channel: Channel,
        mut source: Box<dyn Read + Send>,
    ) -> JoinHandle<std::io::Result<()>> {
        let tap = self.clone();
        std::thread::spawn(move || {
            for_each_chunk(&mut source, |printed| {
                tap.last_output.add(printed);
                lock(&tap.prints).add(&tap, printed);
                tap.log.relay(channel, printed, tap.server_is_on_stdio());
                Ok(())
            })
        })
    }
}

pub fn run(settings: &Settings) -> Result<u8> {
    let split = settings.command.split_last().filter(|(_, command)| !command.is_empty());
    let (port, command) = split
        .and_then(|(port, command)| {
            Some((port.to_str()?.parse().ok().filter(|&port: &u16| port > 0)?, command))
        })
        .context(
            "the server's command must be followed by a port, as FitNesse adds it: 1 is standard \
             input and output",
        )?;
    // The listener comes first, so that the server is not given the same number.
    let listener = crate::end::listen(std::net::Ipv4Addr::LOCALHOST.into(), port)?;
    let server_port = match settings.server_port {
        None if port == STDIO_PORT => STDIO_PORT,
        None | Some(0) => process::free_port()?,
        Some(same) if same == port && port != STDIO_PORT => {
            anyhow::bail!("--server-port must differ from FitNesse's port, {port}")
        }
        Some(chosen) => chosen,
    };
    let stem = Stem::new(settings.record.as_deref());
    let tap = Arc::new(Tap {
        settings: settings.clone(),
        server_port,
        log: Log::new("tap", port == STDIO_PORT, stem.file(".log")),
        stem,
        last_output: LastOutput::default(),
        prints: Mutex::default(),
    });
    let mut command = command.to_vec();
    // FitNesse passes -ssl and its class even over pipes, where it uses no TLS.
    if port == STDIO_PORT
        && server_port != STDIO_PORT
        && let Some(at) = command.iter().rposition(|word| word == "-ssl")
    {
        command.drain(at..command.len().min(at + 2));
    }
    Ok(supervise::run(&tap, &command, listener).unwrap_or_else(|error| {
        tap.log.warn(format_args!("{error:#}"));
        tap.log.await_reading();
        2
    }))
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

fn parse_version(text: &str) -> Result<Version, &'static str> {
    Version::parse(text.as_bytes()).map_err(|_| "expected a version such as 0.5")
}
