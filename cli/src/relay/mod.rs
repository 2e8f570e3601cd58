//! `slimwire relay`: passes questions from SkillBridge's clients to SKILL, and the answers back.
//! The clients connect to a socket, and SKILL is on our standard input and output.

mod log_file;
mod skill;
mod socket;

use crate::input::for_each_chunk;
use crate::process::{self, POLL};
use anyhow::{Result, bail};
use log_file::{Level, LogFile};
use skill::{Pipe, Skill};
use slimwire_core::capture::Visible;
use slimwire_core::skillbridge::Writer;
use slimwire_core::{Framing, Inbox};
use socket::{Client, Socket};
use std::io::{self, Write};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

#[derive(clap::Args)]
pub struct Settings {
    /// The name by which clients find it. Over TCP it is the port
    id: String,
    /// What goes into skillbridge_server.log, here or in SKILLBRIDGE_LOG_DIRECTORY
    log_level: Level,
    /// Say `running` to SKILL once clients can connect
    #[arg(long)]
    notify: bool,
    /// Serve one client at a time
    #[arg(long)]
    single: bool,
    /// Answer `failure <timeout>` when SKILL takes longer than this [default: wait for ever]
    #[arg(long, value_name = "SECONDS", value_parser = crate::parse_seconds)]
    timeout: Option<Duration>,
    /// Listen on loopback TCP, as on Windows, and not on a Unix socket
    #[arg(long)]
    force_tcp: bool,
}

pub fn run(settings: &Settings) -> Result<u8> {
    let socket = Socket::listen(&settings.id, settings.force_tcp)?;
    process::catch_signals()?;
    let log = Arc::new(LogFile::new(settings.log_level));
    log.write(Level::Info, format_args!("listening on {}", socket.name));
    if settings.notify {
        let mut writer = Writer::new(Vec::new());
        writer.running()?;
        to_skill(writer.bytes())?;
    }
    let (sender, answers) = mpsc::channel();
    let reader = std::thread::spawn(move || {
        for_each_chunk(&mut io::stdin(), |chunk| {
            sender.send(chunk.to_vec()).map_err(io::Error::other)
        })
    });
    let streams = Streams { answers, start: Instant::now(), log: log.clone() };
    let skill = Arc::new(Mutex::new(Skill::new(streams, settings.timeout)));
    let mut clients: Vec<std::thread::JoinHandle<()>> = Vec::new();
    while !reader.is_finished() && process::signal().is_none() {
        clients.retain(|client| !client.is_finished());
        let has_room = !settings.single || clients.is_empty();
        let Some(client) = has_room.then(|| socket.accept()).flatten() else {
            std::thread::sleep(2 * POLL);
            continue;
        };
        let skill = skill.clone();
        let log = log.clone();
        clients.push(std::thread::spawn(move || match serve(client, &skill) {
            Ok(()) => log.write(Level::Info, "a client has left"),
            Err(error) => log.write(Level::Warning, format_args!("a client was dropped: {error}")),
        }));
    }
    // SKILL's last answer may still be on its way to a client.
    std::thread::sleep(10 * POLL);
    Ok(process::signal().unwrap_or(0))
}

/// Serves one client. It locks SKILL only once a question has arrived whole, so a slow client
/// delays no other.
fn serve(mut client: Client, skill: &Mutex<Skill<Streams>>) -> Result<()> {
    let mut inbox = Inbox::new(Framing::SkillBridge);
    loop {
        if inbox.advance()? {
            let reply =
                skill.lock().unwrap_or_else(PoisonError::into_inner).ask(inbox.raw_frame())?;
            let Some(reply) = reply else { return Ok(()) };
            client.write_all(&reply)?;
        } else if inbox.has_ended() {
            return Ok(());
        } else {
            inbox.read_from(&mut client)?;
        }
    }
}

fn to_skill(line: &[u8]) -> io::Result<()> {
    io::stdout().write_all(line).and_then(|()| io::stdout().flush())
}

/// Our standard streams.
struct Streams {
    answers: Receiver<Vec<u8>>,
    start: Instant,
    log: Arc<LogFile>,
}

impl Pipe for Streams {
    fn send(&mut self, line: &[u8]) -> Result<()> {
        self.log.write(Level::Debug, format_args!("asked {}", Visible(line)));
        Ok(to_skill(line)?)
    }

    fn arrived(&mut self) -> Option<Vec<u8>> {
        self.answers.try_recv().ok()
    }

    fn receive(&mut self, wait: Duration) -> Result<Option<Vec<u8>>> {
        match self.answers.recv_timeout(wait) {
            Ok(chunk) => Ok(Some(chunk)),
            Err(RecvTimeoutError::Timeout) => Ok(None),
            Err(RecvTimeoutError::Disconnected) => bail!("SKILL has gone"),
        }
    }

    fn now(&self) -> Duration {
        self.start.elapsed()
    }

    fn dropped(&mut self, line: &[u8]) {
        self.log.write(Level::Warning, format_args!("dropped a late answer: {}", Visible(line)));
    }
}
