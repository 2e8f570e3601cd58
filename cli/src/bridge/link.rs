//! The bridge's side of the link to a board. It finds out whether the board speaks our packets or
//! plain Slim, and then exchanges one frame at a time with it.

use super::line::Line;
use super::plain::{Found, FrameFinder};
use anyhow::{Result, bail};
use slimwire_core::Dialect;
use slimwire_core::slim::link::{Arrival, ENQUIRY, Kind, Packet, Unpacker};
use slimwire_core::slim::{List, Operation, Version, Writer, grammar};
use std::collections::VecDeque;
use std::time::{Duration, Instant, SystemTime};

/// How long a board that is not running a fixture may be silent before it is asked again.
const RETRY: Duration = Duration::from_millis(300);
const MOST_TRIES: usize = 8;
/// We first probe with plain Slim, because a packet might crash a board that knows only that. But
/// if a killed run has left our own firmware in the middle of a packet, it ignores the probe. So
/// after this long, we send a packet too.
const PLAIN_BOARDS_TIME: Duration = Duration::from_millis(2500);

enum Heard {
    Packet { kind: Kind, number: u8, text: Vec<u8> },
    Damaged,
    Greeting(Version),
    PlainFrame(Vec<u8>),
}

pub struct Link {
    line: Line,
    unpacker: Unpacker<Vec<u8>>,
    frame_finder: FrameFinder,
    heard: VecDeque<Heard>,
    /// When the board last sent a byte, and whether that was inside a packet.
    last_byte: Instant,
    is_in_packet: bool,
    /// Tells this run's answers from those that an earlier one left on the line.
    token: String,
    number: u8,
    /// The most bytes that the board takes in one batch. It is unknown for a board that speaks
    /// plain Slim.
    pub capacity: Option<usize>,
    pub version: Version,
}

impl Link {
    /// Starts a fresh conversation.
    pub fn start(line: Line, limit: Duration) -> Result<Self> {
        let micros = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().subsec_micros();
        let mut link = Self {
            line,
            unpacker: Unpacker::new(Vec::new()),
            frame_finder: FrameFinder::default(),
            heard: VecDeque::new(),
            last_byte: Instant::now(),
            is_in_packet: false,
            token: format!("{:x}-{micros:x}", std::process::id()),
            number: 0,
            capacity: None,
            version: Version::CURRENT,
        };
        link.meet(limit)?;
        Ok(link)
    }

    fn meet(&mut self, limit: Duration) -> Result<()> {
        let start = Instant::now();
        let mut next_hello = start + PLAIN_BOARDS_TIME;
        self.line.write(&self.enquiry()?)?;
        while start.elapsed() < limit {
            match self.next()? {
                Some(Heard::Packet { kind: Kind::Welcome, text, .. }) => {
                    let text = String::from_utf8_lossy(&text);
                    self.capacity =
                        text.strip_suffix(&self.token).and_then(|size| size.trim().parse().ok());
                    if self.capacity.is_some() {
                        self.frame_finder = FrameFinder::default();
                        return Ok(());
                    }
                }
                Some(Heard::Packet { kind: Kind::Present | Kind::Booted, .. }) => {
                    next_hello = Instant::now()
                }
                Some(Heard::Greeting(version)) => {
                    // CSlim greets with a version that FitNesse refuses, though it can serve.
                    self.version = version.max(Version::OLDEST_ACCEPTED);
                    return Ok(());
                }
                Some(Heard::PlainFrame(payload)) if self.answers_enquiry(&payload) => return Ok(()),
                _ => {}
            }
            if self.heard.is_empty() && Instant::now() >= next_hello {
                self.send(Kind::Hello, self.token.clone().as_bytes())?;
                next_hello = Instant::now() + RETRY;
            }
        }
        bail!(
            "no board answered on {} in {limit:?}; check the rate, and that its firmware serves Slim",
            self.line.describe()
        )
    }

    /// The probe: a call on an instance that does not exist, so it changes nothing on the board.
    fn enquiry(&self) -> Result<Vec<u8>> {
        let method = char::from(ENQUIRY).to_string();
        let call = Operation::Call { instance: "bridge", method: &method };
        let mut writer = Writer::new(Vec::new());
        writer.list(|batch| batch.instruction(&self.token, call, |_| {}));
        Ok(writer.finish()?.into())
    }

    fn answers_enquiry(&self, payload: &[u8]) -> bool {
        String::from_utf8_lossy(payload).contains(&self.token)
    }

    /// Sends a frame, and returns the payload of the board's reply.
    pub fn exchange(&mut self, frame: &[u8], limit: Duration) -> Result<Vec<u8>> {
        if self.capacity.is_none() {
            return self.exchange_plainly(frame, limit);
        }
        self.number = (self.number + 1) % 128;
        for _ in 0..MOST_TRIES {
            self.send(Kind::Batch, payload_of(frame))?;
            if let Some(reply) = self.await_reply(RETRY + self.line.time_for(frame.len()), limit)? {
                return Ok(payload_of(&reply).into());
            }
        }
        bail!("the board stopped answering: nothing came whole in {MOST_TRIES} tries")
    }

    /// Waits for the reply. `None` means that it was lost or damaged, and must be asked for again.
    fn await_reply(&mut self, to_receive: Duration, limit: Duration) -> Result<Option<Vec<u8>>> {
        let start = Instant::now();
        let mut is_received = false;
        let mut is_damaged = false;
        loop {
            match self.next()? {
                Some(Heard::Packet { kind: Kind::Booted, .. }) => bail!(RESET),
                Some(Heard::Packet { kind: Kind::Reply, number, text })
                    if number == self.number =>
                {
                    return Ok(Some(text));
                }
                Some(Heard::Packet { kind: Kind::Received, number, .. }) => {
                    is_received |= number == self.number
                }
                Some(Heard::Damaged) => is_damaged = true,
                _ => {}
            }
            let is_quiet = self.last_byte.elapsed() > RETRY;
            let is_lost = if is_received || self.is_in_packet {
                is_quiet && (is_damaged || self.is_in_packet)
            } else {
                start.elapsed() > to_receive
            };
            if is_lost {
                return Ok(None);
            }
            if start.elapsed() > limit + to_receive {
                bail!(silence(limit));
            }
        }
    }

    fn exchange_plainly(&mut self, frame: &[u8], limit: Duration) -> Result<Vec<u8>> {
        self.line.write(frame)?;
        let start = Instant::now();
        while start.elapsed() < limit + self.line.time_for(frame.len()) {
            match self.next()? {
                Some(Heard::Greeting(_)) => bail!(RESET),
                Some(Heard::PlainFrame(payload)) if !self.answers_enquiry(&payload) => {
                    return in_fitnesses_dialect(&payload);
                }
                _ => {}
            }
        }
        bail!(silence(limit))
    }

    pub fn look(&mut self) -> Result<()> {
        match self.next()? {
            Some(Heard::Greeting(_) | Heard::Packet { kind: Kind::Booted, .. }) => bail!(RESET),
            _ => Ok(()),
        }
    }

    pub fn say_bye(&mut self) -> Result<()> {
        if self.capacity.is_some() {
            self.send(Kind::Bye, &[])?;
            // The board's destructors may still print, and that belongs in this run's log.
            let start = Instant::now();
            while start.elapsed() < RETRY / 6 {
                self.next()?;
            }
            return Ok(());
        }
        let mut writer = Writer::new(Vec::new());
        writer.bye();
        self.line.write(writer.finish()?)
    }

    fn send(&mut self, kind: Kind, text: &[u8]) -> Result<()> {
        let mut bytes = Vec::new();
        Packet { kind, number: self.number, text }.write(&mut |byte| bytes.push(byte));
        self.is_in_packet = false;
        self.line.write(&bytes)
    }

    /// The next message from the board, if one comes soon. What the board prints goes to the log.
    fn next(&mut self) -> Result<Option<Heard>> {
        if self.heard.is_empty() {
            self.line.read()?.into_iter().for_each(|byte| self.hear(byte));
        }
        Ok(self.heard.pop_front())
    }

    fn hear(&mut self, byte: u8) {
        let arrival = self.unpacker.feed(byte);
        if !matches!(arrival, Some(Arrival::Other(_))) {
            self.last_byte = Instant::now();
        }
        self.is_in_packet = arrival.is_none();
        let mut found = Vec::new();
        match arrival {
            Some(Arrival::Packet(Packet { kind, number, text })) => {
                self.heard.push_back(Heard::Packet { kind, number, text: text.into() });
            }
            Some(Arrival::Other(byte)) if self.capacity.is_some() => self.line.print(byte),
            Some(Arrival::Other(byte)) => self.frame_finder.feed(byte, &mut found),
            Some(_) => self.heard.push_back(Heard::Damaged),
            // Noise that looks like a packet's start must not hide a plain board.
            None if self.capacity.is_none() => self.frame_finder.feed(byte, &mut found),
            None => {}
        }
        for found in found {
            match found {
                Found::Print(byte) if !self.is_in_packet => self.line.print(byte),
                Found::Print(_) => {}
                Found::Greeting(version) => self.heard.push_back(Heard::Greeting(version)),
                Found::Frame(payload) => self.heard.push_back(Heard::PlainFrame(payload)),
            }
        }
    }
}

const RESET: &str = "the board was reset in the middle of the run";

fn silence(limit: Duration) -> String {
    format!(
        "the board stopped answering: no reply in {limit:?}. If the fixture is stuck, reset the board before \
         the next run. If it is only slow, raise -s in SLIM_FLAGS"
    )
}

pub fn payload_of(frame: &[u8]) -> &[u8] {
    grammar::length(frame).map_or(&[], |(payload, _)| payload)
}

/// Converts the lengths to UTF-16 units if they count code points, as CSlim's do.
fn in_fitnesses_dialect(payload: &[u8]) -> Result<Vec<u8>> {
    let Some(list) = Dialect::ALL.iter().find_map(|&dialect| List::parse(payload, dialect).ok())
    else {
        bail!("the board's reply was damaged on the line");
    };
    let mut writer = Writer::new(Vec::new());
    writer.translate(list.as_item());
    Ok(payload_of(writer.finish()?).into())
}
