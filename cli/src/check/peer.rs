//! The server under test. Every wait for it has a time limit.

use super::Settings;
use crate::input::{Chunks, for_each_chunk, read_in_background};
use crate::process::{self, LastOutput, POLL, Server};
use serde_json::Value;
use slimwire_core::capture::Visible;
use slimwire_core::slim::launch::STDIO_PORT;
use slimwire_core::slim::{Cause, Item, List, Message, Version, Writer, diagnose};
use slimwire_core::{Dialect, Error, Framing, Inbox, Limits};
use std::io::{Read, Write};
use std::net::{Shutdown, TcpStream};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::time::{Duration, Instant};

/// How long we wait for more bytes after an error, and for the last output of a server that has
/// exited.
const MOMENT: Duration = Duration::from_millis(100);

/// Why a check failed.
pub struct Trouble {
    pub sent: String,
    pub expected: String,
    pub came: String,
    pub cause: String,
    pub timed_out: bool,
}

pub struct Peer {
    server: Server,
    /// Writes happen on a thread, since a server that does not read would block them.
    outgoing: Option<Sender<(Vec<u8>, Duration)>>,
    incoming: Chunks,
    inbox: Inbox,
    pub last_output: LastOutput,
    /// How long a reply may take.
    pub time_limit: Duration,
    sent: Vec<u8>,
    pub version: Version,
}

/// The start and end of `bytes`, safe to print.
pub fn abridged(bytes: &[u8]) -> String {
    match bytes.len() {
        0 => "nothing".into(),
        1..=600 => Visible(bytes).to_string(),
        size => {
            format!("{} … {} ({size} bytes)", Visible(&bytes[..400]), Visible(&bytes[size - 100..]))
        }
    }
}

pub fn frame_of(batch: &Value) -> Vec<u8> {
    let mut writer = Writer::new(Vec::new());
    crate::encode::write_tree(batch, &mut writer)
        .ok()
        .and_then(|()| writer.finish().ok())
        .expect("our own batches are lists of text")
        .to_vec()
}

pub fn json_of(item: Item<'_>, depth: usize) -> Value {
    let list = item.as_list().filter(|_| depth > 0);
    list.map_or(item.text().into(), |list| {
        list.iter().map(|item| json_of(item, depth - 1)).collect()
    })
}

impl Peer {
    /// Starts a server and awaits its greeting. The outer error is a command that cannot be run.
    pub fn start(settings: &Settings, flags: &[&str]) -> anyhow::Result<Result<Self, Trouble>> {
        let port = if settings.tcp { process::free_port()? } else { STDIO_PORT };
        let mut command = settings.command.clone();
        command.extend(flags.iter().map(Into::into));
        let mut server = Server::start(&command, port)?;
        let deadline = Instant::now() + 2 * settings.time_limit;
        let last_output = LastOutput::default();
        let keep = |mut source: Box<dyn Read + Send>| {
            let last_output = last_output.clone();
            std::thread::spawn(move || {
                for_each_chunk(&mut source, |chunk| {
                    last_output.add(chunk);
                    Ok(())
                })
            });
        };
        let (stdin, stdout, stderr) = server.take_streams();
        keep(stderr);
        let (mut sink, source, socket): (
            Box<dyn Write + Send>,
            Box<dyn Read + Send>,
            Option<TcpStream>,
        ) = if settings.tcp {
            keep(stdout);
            let mut socket = None;
            while socket.is_none()
                && server.wait(POLL).is_none()
                && Instant::now() < deadline
                && process::signal().is_none()
            {
                socket = process::connect(port);
            }
            let Some(socket) = socket else {
                let state = server
                    .wait(MOMENT)
                    .map_or("is not listening on the port it was given".into(), |status| {
                        format!("ended ({status})")
                    });
                let sent = "nothing".into();
                let expected = format!("a listener on port {port}");
                let came = "nothing".into();
                return Ok(Err(Trouble {
                    sent,
                    expected,
                    came,
                    cause: format!("the server {state}{}", last_output.clause()),
                    timed_out: false,
                }));
            };
            (Box::new(socket.try_clone()?), Box::new(socket.try_clone()?), Some(socket))
        } else {
            (stdin, stdout, None)
        };
        let (outgoing, pieces) = mpsc::channel::<(Vec<u8>, Duration)>();
        std::thread::spawn(move || {
            let _ = pieces.iter().try_for_each(|(piece, pause)| {
                sink.write_all(&piece).map(|()| std::thread::sleep(pause))
            });
            socket.map(|socket| socket.shutdown(Shutdown::Write))
        });
        let incoming = read_in_background(|| Ok(source));
        let inbox = Inbox::new(Framing::SlimFromServer);
        let outgoing = Some(outgoing);
        let time_limit = settings.time_limit;
        let mut peer = Self {
            server,
            outgoing,
            incoming,
            inbox,
            last_output,
            time_limit,
            sent: Vec::new(),
            version: Version::CURRENT,
        };
        Ok(peer.await_greeting(deadline, settings.tcp).map(|()| peer))
    }

    fn await_greeting(&mut self, deadline: Instant, tcp: bool) -> Result<(), Trouble> {
        const EXPECTED: &str = "the line \"Slim -- V0.5\"";
        loop {
            self.next_frame(deadline, EXPECTED).map_err(|mut trouble| {
                trouble.cause.push_str(if tcp {
                    ""
                } else {
                    "; if it only listens on TCP, use --tcp"
                });
                trouble
            })?;
            match self.inbox.frame().map(|frame| Message::parse(frame, Dialect::Utf16)) {
                Some(Ok(Message::Greeting(version))) => {
                    self.version = version;
                    return Ok(());
                }
                Some(Err(error)) => return Err(self.malformed(error, EXPECTED)),
                _ => self.last_output.add(self.inbox.raw_frame()),
            }
        }
    }

    /// Writes `bytes` in pieces of `size`, with a pause after each if there are several.
    pub fn send(&mut self, bytes: &[u8], size: usize) {
        self.sent = bytes.to_vec();
        let pause = if size < bytes.len() { Duration::from_millis(2) } else { Duration::ZERO };
        // If the server has exited, the next read reports that.
        let _ = self.outgoing.iter().try_for_each(|outgoing| {
            bytes.chunks(size).try_for_each(|piece| outgoing.send((piece.to_vec(), pause)))
        });
    }

    pub fn close(&mut self) {
        self.outgoing = None;
    }

    /// The next batch of replies.
    pub fn receive(&mut self, expected: &str) -> Result<Value, Trouble> {
        self.next_frame(Instant::now() + self.time_limit, expected)?;
        let frame = self.inbox.frame().expect("a frame was just found");
        match List::parse(frame.payload, Dialect::Utf16) {
            Ok(list) => Ok(json_of(list.as_item(), Limits::DEFAULT.depth)),
            Err(error) => Err(self.malformed(error.offset_by(frame.offset), expected)),
        }
    }

    /// Waits for the server to end without sending more.
    pub fn await_end(&mut self, cause: &str) -> Result<(), Trouble> {
        const EXPECTED: &str = "the server ends, and sends nothing more";
        let deadline = Instant::now() + self.time_limit;
        let _ = self.inbox.advance();
        while self.inbox.window().is_empty()
            && self.server.wait(Duration::ZERO).is_none()
            && Instant::now() < deadline
        {
            if !self.read(Instant::now() + POLL) {
                std::thread::sleep(POLL);
            }
        }
        self.read(Instant::now() + POLL);
        if !self.inbox.window().is_empty() {
            return Err(self.trouble(
                EXPECTED,
                abridged(self.inbox.window()),
                "the server answers or prints after the conversation has ended",
            ));
        }
        let ended = self.server.wait(Duration::ZERO).map(drop);
        ended.ok_or_else(|| Trouble {
            timed_out: true,
            ..self.trouble(EXPECTED, "nothing, and it still runs".into(), cause)
        })
    }

    pub fn trouble(&self, expected: &str, came: String, cause: &str) -> Trouble {
        Trouble {
            sent: abridged(&self.sent),
            expected: abridged(expected.as_bytes()).replace("\\\\", "\\"),
            came,
            cause: cause.into(),
            timed_out: false,
        }
    }

    /// Whether more arrived before `deadline`.
    fn read(&mut self, deadline: Instant) -> bool {
        while let Some(left) =
            deadline.checked_duration_since(Instant::now()).filter(|_| process::signal().is_none())
        {
            match self.incoming.recv_timeout(left.min(MOMENT)) {
                Ok(Ok(chunk)) => {
                    self.inbox.push(&chunk);
                    return true;
                }
                Err(RecvTimeoutError::Timeout) => {}
                _ => {
                    self.inbox.end();
                    break;
                }
            }
        }
        false
    }

    fn next_frame(&mut self, deadline: Instant, expected: &str) -> Result<(), Trouble> {
        loop {
            match self.inbox.advance() {
                Ok(true) => return Ok(()),
                Ok(false) if self.read(deadline) => {}
                Ok(false) => return Err(self.silence(expected)),
                Err(error) => return Err(self.malformed(error, expected)),
            }
        }
    }

    fn malformed(&mut self, error: Error, expected: &str) -> Trouble {
        let deadline = Instant::now() + MOMENT;
        while self.inbox.window().len() < 16 << 20 && self.read(deadline) {}
        let fault = self.inbox.explain(error, Some(Dialect::Utf16));
        let cause = fault.cause.map_or(error.to_string(), |cause| format!("{cause} ({error})"));
        self.trouble(expected, abridged(self.inbox.window()), &cause)
    }

    fn silence(&mut self, expected: &str) -> Trouble {
        let ended = self.inbox.has_ended();
        let mut cause = match self.server.wait(if ended { 5 * MOMENT } else { Duration::ZERO }) {
            Some(status) => format!("the server ended ({status})"),
            None if ended => "the server closed the connection".into(),
            None => "the time limit passed: the server hangs, awaits more input, or has not \
                     flushed its output"
                .into(),
        };
        std::thread::sleep(MOMENT);
        match diagnose(self.inbox.window(), Dialect::Utf16)
            .filter(|cause| *cause != Cause::StrayText)
        {
            Some(found) => cause = format!("{found}; {cause}"),
            None if !self.sent.is_ascii() => cause.push_str(
                "; it may miscount non-ASCII text: frames count bytes, inner lengths UTF-16 units",
            ),
            None => {}
        }
        Trouble {
            timed_out: !ended,
            ..self.trouble(
                expected,
                abridged(self.inbox.window()),
                &(cause + &self.last_output.clause()),
            )
        }
    }
}
