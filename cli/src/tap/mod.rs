//! `slimwire tap`: stands between FitNesse and its server.

mod conversation;
mod lobby;
mod log;
mod record;
mod stream;
mod watch;

use crate::input::for_each_chunk;
use crate::process::{self, LastOutput, POLL, Server};
use anyhow::{Context, Result};
use conversation::{Conversation, End};
use lobby::Lobby;
use log::Log;
use slimwire_core::Dialect;
use slimwire_core::slim::Version;
use slimwire_core::slim::launch::{Channel, STDIO_PORT};
use std::ffi::OsString;
use std::io::Read;
use std::net::{Ipv4Addr, TcpListener};
use std::path::PathBuf;
use std::sync::Arc;
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

/// How long a server gets to end by itself, and again after it was asked to.
const GRACE: Duration = Duration::from_secs(2);

const ABANDONED: &str = "was ended, since the client had gone,";

#[derive(clap::Args, Clone)]
pub struct Settings {
    /// Write each conversation into this folder, as NAME.client.bin and NAME.server.bin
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
    /// The server's command. FitNesse adds its flags and then the port
    #[arg(last = true, required = true)]
    command: Vec<OsString>,
}

/// What all threads share.
struct Tap {
    settings: Settings,
    server_port: u16,
    log: Log,
    last_output: LastOutput,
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
    let listener =
        (port != STDIO_PORT).then(|| TcpListener::bind((Ipv4Addr::LOCALHOST, port))).transpose();
    let listener = listener.with_context(|| {
        format!("cannot listen on port {port}; end what uses it, or choose another SLIM_PORT")
    })?;
    let server_port = match settings.server_port {
        None if port == STDIO_PORT => STDIO_PORT,
        None | Some(0) => process::free_port()?,
        Some(same) if same == port && port != STDIO_PORT => {
            anyhow::bail!("--server-port must differ from FitNesse's port, {port}")
        }
        Some(chosen) => chosen,
    };
    let tap = Arc::new(Tap {
        settings: settings.clone(),
        server_port,
        log: Log::new(port == STDIO_PORT),
        last_output: LastOutput::default(),
    });
    let mut command = command.to_vec();
    // FitNesse passes -ssl and its class even over pipes, where it uses no TLS.
    if port == STDIO_PORT
        && server_port != STDIO_PORT
        && let Some(at) = command.iter().rposition(|word| word == "-ssl")
    {
        command.drain(at..command.len().min(at + 2));
    }
    Ok(supervise(&tap, &command, listener).unwrap_or_else(|error| {
        tap.log.warn(format_args!("{error:#}"));
        2
    }))
}

/// Runs the server from start to end, and gives the exit status.
fn supervise(tap: &Arc<Tap>, command: &[OsString], listener: Option<TcpListener>) -> Result<u8> {
    process::catch_signals()?;
    let mut server = Server::start(command, tap.server_port)?;
    let (sink, source, stderr) = server.take_streams();
    let mut printers = vec![tap.relay_prints(Channel::Err, stderr)];
    let mut lobby =
        Lobby::new(listener, command.iter().any(|arg| arg == "-d") && !tap.server_is_on_stdio())?;
    if tap.server_is_on_stdio() {
        lobby.server = Some(End { source, sink });
    } else {
        printers.push(tap.relay_prints(Channel::Out, source));
    }
    let mut conversations: Vec<Conversation> = Vec::new();
    let (status, how) = loop {
        // What a server sent just before it ended is still to be passed on.
        let ended = server.wait(Duration::ZERO);
        conversations.extend(lobby.admit(tap)?);
        if let Some(status) = ended {
            break (process::exit_code(status), Some(format!("exited ({status})")));
        }
        if let Some(status) = process::signal() {
            break (status, Some("was ended by a signal to the tap".into()));
        }
        if lobby.daemon {
            conversations.retain(|conversation| !conversation.is_drained());
        }
        for conversation in &conversations {
            conversation.inspect(|watch, stream| watch.tick(tap, stream));
        }
        if let Some(status) =
            conversations.first().filter(|_| !lobby.daemon).and_then(|only| outstayed(tap, only))
        {
            let closed = conversations.iter().all(Conversation::is_drained);
            break (status, Some(if closed { "closed the connection" } else { ABANDONED }.into()));
        }
        if lobby.is_abandoned() {
            break (1, None);
        }
        std::thread::sleep(POLL);
    };
    server.stop(GRACE);
    await_last_words(&conversations, &printers);
    for conversation in &conversations {
        conversation.inspect(|watch, stream| {
            how.iter().for_each(|how| watch.server_ended(tap, stream, how))
        });
    }
    if !lobby.has_admitted {
        let how = how.unwrap_or(ABANDONED.into());
        tap.log.warn(format_args!("the server {how} before greeting{}", tap.last_output.clause()));
    }
    Ok(status)
}

/// The exit status, if the server stays on after its one conversation. It has done no wrong unless
/// it owes a reply.
fn outstayed(tap: &Tap, conversation: &Conversation) -> Option<u8> {
    let over = conversation.is_over();
    let closed = conversation.is_drained();
    let watch = conversation.watch();
    let allowed =
        if watch.awaits_server() && !closed { tap.settings.patience.max(GRACE) } else { GRACE };
    ((over || closed) && watch.last_heard.elapsed() > allowed)
        .then_some(u8::from(watch.awaits_server()))
}

/// A descendant that left the process group may hold the pipes open, so only a slow client is
/// waited for at length.
fn await_last_words(conversations: &[Conversation], printers: &[JoinHandle<std::io::Result<()>>]) {
    let mut quiet_since = Instant::now();
    while !(conversations.iter().all(Conversation::is_drained)
        && printers.iter().all(JoinHandle::is_finished))
        && quiet_since.elapsed() < GRACE
    {
        if process::signal().is_none()
            && conversations.iter().any(|conversation| !conversation.inspect(|_, _| {}))
        {
            quiet_since = Instant::now();
        }
        std::thread::sleep(POLL / 5);
    }
}

fn parse_version(text: &str) -> Result<Version, &'static str> {
    Version::parse(text.as_bytes()).map_err(|_| "expected a version such as 0.5")
}
