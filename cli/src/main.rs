//! The `slimwire` command.

mod bridge;
mod calls;
mod check;
mod decode;
mod encode;
mod end;
mod help;
mod input;
mod log;
mod output;
mod pair;
mod private_file;
mod process;
mod recording;
mod relay;
mod replay;
mod tap;
mod tree;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, CommandFactory, Parser, Subcommand};
use slimwire_core::capture::Protocol;
use slimwire_core::{Dialect, Limits};
use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Duration;

/// Decode, encode, check and tap FitNesse's Slim protocol.
///
/// Exit status: 0 done, 1 malformed input or a failed check, 2 wrong usage or I/O trouble.
#[derive(Parser)]
#[command(version)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Show wire traffic as a tree, or as JSON Lines
    Decode {
        #[command(flatten)]
        source: Source,
        /// Print one JSON value a line, as `encode` reads it
        #[arg(long)]
        json: bool,
        /// With FILE as the client's side: the server's. Each instruction is shown with its reply
        server: Option<PathBuf>,
        /// Of a pair or a folder, show only what failed or got no reply
        #[arg(long, requires = "file")]
        failures: bool,
    },
    /// Turn JSON values into wire traffic
    Encode(Source),
    /// Test a Slim server, in any language, for conformance
    Check(check::Settings),
    /// Stand between FitNesse and its server: explain, record and repair
    Tap(tap::Settings),
    /// Play a recording against any server, and compare the replies
    Replay(replay::Settings),
    /// Be FitNesse's server for fixtures on a board, or in a browser tab
    Bridge(bridge::Settings),
    /// Take the place of SkillBridge's Python server, between SKILL and its clients
    Relay(relay::Settings),
    /// Print the script that completes this command in a shell
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
    /// Print the man page
    Manual,
}

#[derive(Args)]
struct Source {
    /// The file to read; none or `-` is standard input. For `decode`, a folder means its latest run
    file: Option<PathBuf>,
    /// The protocol [default: `decode` recognises it, `encode` assumes slim]
    #[arg(long, value_parser = protocol_parser())]
    protocol: Option<Protocol>,
    /// What the lengths inside a Slim message count
    #[arg(long, value_parser = dialect_parser(), default_value = "utf16")]
    lengths: Dialect,
    /// The most bytes in one message
    #[arg(long, value_name = "BYTES", default_value_t = Limits::DEFAULT.message)]
    max_message: usize,
    /// The deepest nesting [default: 128 for lists, 512 for s-expressions]
    #[arg(long, value_name = "LEVELS", value_parser = clap::value_parser!(u16).range(1..))]
    max_depth: Option<u16>,
}

impl Source {
    fn limits(&self) -> Limits {
        let mut limits = Limits::DEFAULT;
        limits.message = self.max_message;
        if let Some(depth) = self.max_depth {
            limits.depth = depth.into();
            limits.expression_depth = depth.into();
        }
        limits
    }
}

fn protocol_parser() -> impl TypedValueParser<Value = Protocol> {
    PossibleValuesParser::new(Protocol::ALL.iter().map(|known| known.name()))
        .try_map(|name| Protocol::from_name(&name).ok_or("unknown"))
}

fn dialect_parser() -> impl TypedValueParser<Value = Dialect> {
    PossibleValuesParser::new(Dialect::ALL.iter().map(|known| known.name()))
        .try_map(|name| Dialect::from_name(&name).ok_or("unknown"))
}

fn parse_seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().filter(|seconds| (0.001..=1e6).contains(seconds));
    seconds.map(Duration::from_secs_f64).ok_or("expected a number of seconds above 0")
}

/// An error in the input itself, which gives exit status 1. Trouble with reading or writing gives
/// 2.
#[derive(Debug)]
struct Malformed(String);

impl std::fmt::Display for Malformed {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for Malformed {}

fn run_decode(source: &Source, server: Option<PathBuf>, view: &pair::View) -> anyhow::Result<()> {
    match (&source.file, server) {
        (Some(client), Some(server)) => pair::run(source, [client, &server], view),
        (Some(folder), None) if folder.is_dir() => {
            let client = recording::latest_in(folder)?;
            let server = recording::beside(&client, "server.bin").unwrap_or_default();
            pair::run(source, [&client, &server], view)
        }
        _ if view.failures_only => anyhow::bail!(
            "--failures needs both sides: name the server's file too, or a folder of recordings"
        ),
        _ => decode::run(source, view.json),
    }
}

fn main() -> ExitCode {
    let mut words: Vec<_> = std::env::args_os().collect();
    // SKILL starts its `?python` with the server's script as the first argument.
    if words.len() > 3 && words[1].as_encoded_bytes().ends_with(b"python_server.py") {
        words[1] = "relay".into();
    }
    let outcome = match Cli::parse_from(words).command {
        Command::Decode { source, json, server, failures } => {
            let view = pair::View { json, failures_only: failures };
            run_decode(&source, server, &view).map(|()| 0)
        }
        Command::Bridge(settings) => bridge::run(&settings),
        Command::Relay(settings) => relay::run(&settings),
        Command::Replay(settings) => replay::run(&settings),
        Command::Encode(source) => encode::run(&source).map(|()| 0),
        Command::Check(settings) => check::run(&settings),
        Command::Tap(settings) => tap::run(&settings),
        Command::Completions { shell } => help::completions(shell, Cli::command()).map(|()| 0),
        Command::Manual => help::manual(Cli::command()).map(|()| 0),
    };
    ExitCode::from(outcome.unwrap_or_else(|error| {
        if error
            .downcast_ref::<io::Error>()
            .is_some_and(|error| error.kind() == io::ErrorKind::BrokenPipe)
        {
            return 0;
        }
        // If standard error is closed, the exit status still reports the failure.
        let _ = writeln!(io::stderr(), "slimwire: {error:#}");
        if error.is::<Malformed>() { 1 } else { 2 }
    }))
}
