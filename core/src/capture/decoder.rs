//! Decodes a saved stream of any protocol into records, which are its messages and stray lines.

use super::protocol::{Start, embedded_list};
use super::{Fault, Protocol, mistakes};
use crate::slim::{Tape, Token, Version, is_bye};
use crate::text::utf8;
use crate::{Dialect, Error, ErrorKind, FrameKind, Framing, Inbox, Limits, Result};
use alloc::vec::Vec;

/// What a record holds.
#[derive(Debug)]
#[non_exhaustive]
pub enum Content<'a> {
    /// A line that is not protocol.
    Noise,
    /// Slim's greeting.
    Greeting(Version),
    /// Slim's `bye`.
    Bye,
    /// A Slim list.
    List(Tape<'a>),
    /// A message of another protocol, for its module to read. Only Swank's and Prococol's may be
    /// invalid UTF-8, which their real receivers accept.
    Other(Protocol),
}

/// One message or line of a capture.
#[derive(Debug)]
#[non_exhaustive]
pub struct Record<'a> {
    /// What it is.
    pub content: Content<'a>,
    /// Its bytes, without the length in front or the line end after.
    pub payload: &'a [u8],
    /// Where it starts in the stream.
    pub start: u64,
    /// Where its payload starts.
    pub offset: u64,
    pub(super) limits: Limits,
}

/// Reads a stream in pieces, and recognises its protocol.
///
/// Blank lines between messages are skipped. Slim may have other lines in front, and lists
/// without a frame. Memory follows the largest message.
///
/// ```
/// use slimwire_core::capture::{Decoder, Protocol};
///
/// let mut decoder = Decoder::default();
/// decoder.push(b"000009:[000000:]000003:bye");
/// decoder.end();
/// let mut count = 0;
/// while decoder.next_record()?.is_some() {
///     count += 1;
/// }
/// assert_eq!((count, decoder.protocol()), (2, Some(Protocol::Slim)));
/// # Ok::<(), slimwire_core::Error>(())
/// ```
#[derive(Debug)]
pub struct Decoder {
    inbox: Inbox,
    tokens: Vec<Token>,
    wanted: Option<Protocol>,
    found: Option<Protocol>,
    dialect: Dialect,
    limits: Limits,
    /// A line of noise has begun and not ended.
    in_noise: bool,
    saw_noise: bool,
    saw_message: bool,
    /// A likely cause to give if decoding fails. It is guessed from the last message, or else from
    /// the lines of noise.
    mistake: Option<&'static str>,
    failure: Option<Error>,
}

impl Default for Decoder {
    fn default() -> Self {
        Self::new(None, Dialect::Utf16, Limits::DEFAULT)
    }
}

impl Decoder {
    /// A decoder of one protocol, or of whichever it recognises.
    pub fn new(protocol: Option<Protocol>, dialect: Dialect, limits: Limits) -> Self {
        let mut inbox = Inbox::new(Framing::Lines).with_limits(limits);
        inbox.splitter.switch_to_saved(Framing::Lines, dialect);
        Self {
            inbox,
            tokens: Vec::new(),
            wanted: protocol,
            found: None,
            dialect,
            limits,
            in_noise: false,
            saw_noise: false,
            saw_message: false,
            mistake: None,
            failure: None,
        }
    }

    /// Adds bytes that arrived.
    pub fn push(&mut self, bytes: &[u8]) {
        self.inbox.push(bytes);
    }

    /// Says that the input has ended.
    pub fn end(&mut self) {
        self.inbox.end();
    }

    /// Frees the tape of the last record, which can take twice as much memory as its message.
    pub fn free_tape(&mut self) {
        self.tokens = Vec::new();
    }

    /// The protocol, once it is known.
    pub fn protocol(&self) -> Option<Protocol> {
        self.found
    }

    /// The next record. `None` means that more input is needed, or that it ended cleanly.
    /// After an error every call returns that error, and [`explain`](Self::explain) says more.
    pub fn next_record(&mut self) -> Result<Option<Record<'_>>> {
        self.failure.map_or(Ok(()), Err)?;
        self.advance().inspect_err(|&error| self.failure = Some(error))?;
        let Some(frame) = self.inbox.frame().filter(|_| !self.in_noise) else { return Ok(None) };
        let payload = frame.payload;
        self.mistake = match self.found {
            None => self.mistake.or_else(|| mistakes::of_line(payload)),
            Some(Protocol::Swank) => {
                mistakes::is_cut_short(payload, self.limits).then_some(mistakes::CHARACTERS)
            }
            Some(Protocol::SkillBridge) => {
                mistakes::is_converted(payload).then_some(mistakes::CRLF)
            }
            Some(_) => None,
        };
        let content = match (self.found, frame.kind) {
            (None, _) => embedded_list(payload)
                .map_or(Ok(Content::Noise), |at| Err(Error::new(ErrorKind::EmbeddedList, at))),
            (_, FrameKind::Noise) => Ok(Content::Noise),
            (_, FrameKind::Greeting) => Version::parse(payload).map(Content::Greeting),
            (Some(Protocol::Slim), _) if is_bye(payload) => Ok(Content::Bye),
            (Some(Protocol::Slim), _) => {
                Tape::read_growing(payload, self.dialect, self.limits, &mut self.tokens)
                    .map(Content::List)
            }
            (Some(Protocol::SkillBridge), _) if self.mistake.is_some() => {
                Err(Error::new(ErrorKind::BadReply, payload.len() - 1))
            }
            (Some(Protocol::SkillBridge), _) => {
                utf8(payload).map(|_| Content::Other(Protocol::SkillBridge))
            }
            (Some(protocol), _) => Ok(Content::Other(protocol)),
        };
        let content =
            content.map_err(|error| *self.failure.insert(error.offset_by(frame.offset)))?;
        match content {
            Content::Noise => self.saw_noise = true,
            _ => self.saw_message = true,
        }
        Ok(Some(Record {
            content,
            payload,
            start: frame.start,
            offset: frame.offset,
            limits: self.limits,
        }))
    }

    /// The place and likely cause of an error. If more input is pushed first, the cause can be more
    /// exact.
    pub fn explain(&self, error: Error) -> Fault {
        let dialect = (self.found == Some(Protocol::Slim)).then_some(self.dialect);
        let window = self.inbox.window();
        let first_line = window.split(|&byte| byte == b'\n').next().unwrap_or_default();
        let mut fault = self.inbox.explain(error, dialect);
        fault.mistake = match error.kind() {
            ErrorKind::MessageTooLarge | ErrorKind::EmbeddedList => None,
            _ if self.found == Some(Protocol::Prococol) => {
                mistakes::spaced_directive(window).map(|_| mistakes::SPACE)
            }
            _ if self.saw_message => self.mistake,
            _ => self.mistake.or_else(|| mistakes::of_line(first_line)),
        };
        fault
    }

    /// Moves the inbox to the next frame, if there is one.
    fn advance(&mut self) -> Result<()> {
        loop {
            if self.found.is_none() && !self.in_noise {
                self.inbox.skip_line_ends();
                match Protocol::recognise(self.inbox.window(), self.wanted, self.inbox.has_ended())
                {
                    Start::Undecided => return Ok(()),
                    Start::Noise => {}
                    Start::Of(protocol) => {
                        self.inbox.splitter.switch_to_saved(protocol.framing(), self.dialect);
                        self.found = Some(protocol);
                    }
                }
            }
            if self.found.is_some_and(|found| found != Protocol::Prococol)
                && !self.inbox.skip_blank_lines()
            {
                return Ok(());
            }
            let advanced = self.inbox.advance()?;
            self.in_noise = self.found.is_none() && !advanced;
            let is_line = |kind| self.found.is_none() || kind == FrameKind::Noise;
            match self.inbox.frame() {
                Some(frame) if is_line(frame.kind) && frame.payload.trim_ascii().is_empty() => {}
                None if self.inbox.has_ended() && self.saw_noise && !self.saw_message => {
                    return Err(
                        Error::from(ErrorKind::NoMessage).offset_by(self.inbox.window_start())
                    );
                }
                _ => return Ok(()),
            }
        }
    }
}

impl Record<'_> {
    /// Hands `warn` each thing that was wrong with the record but did not stop the reading, with
    /// its place in the stream.
    pub fn warnings(&self, warn: &mut dyn FnMut(u64, &'static str)) {
        let Content::Other(protocol) = self.content else { return };
        if let Err(error) = utf8(self.payload) {
            warn(self.offset + error.offset(), "bytes that are not UTF-8 were read as U+FFFD");
        }
        if protocol == Protocol::Prococol
            && let Some(at) = mistakes::spaced_directive(self.payload)
        {
            warn(self.offset + at as u64, mistakes::SPACE);
        }
        let text = alloc::string::String::from_utf8_lossy(if protocol == Protocol::Prococol {
            self.payload
        } else {
            &[]
        });
        for event in crate::prococol::Message::parse(text.as_bytes())
            .iter()
            .flat_map(|message| message.events())
        {
            if let crate::prococol::Event::Problem { problem, offset, .. } = event {
                warn(self.offset + offset.min(self.payload.len()) as u64, problem.text());
            }
        }
    }
}
