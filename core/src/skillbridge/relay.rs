//! The relay between a client's socket and SKILL's pipe, without I/O or a clock.

use super::{Answer, Request, Writer};
use crate::{Buffer, Framer, Framing, Limits, Result};
use core::time::Duration;

/// What the relay's owner is to do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Action<'a> {
    /// Write this to SKILL.
    ToSkill(&'a [u8]),
    /// Write this to the client, in one write.
    ToClient(&'a [u8]),
    /// Close the client's connection, and call [`Relay::client_left`].
    Close,
    /// Do nothing. This line from SKILL came too late, or answers no question.
    Dropped(&'a [u8]),
}

/// Passes one question at a time, and keeps each answer with its question.
///
/// Times are counted from any moment that the caller likes.
///
/// ```
/// use core::time::Duration;
/// use slimwire_core::skillbridge::{Action, Relay};
///
/// let mut relay = Relay::new([0; 64], [0; 64], [0; 64]);
/// let action = relay.feed_client(&mut &b"         51 + 2"[..], Duration::ZERO)?;
/// assert_eq!(action, Some(Action::ToSkill(b"1 + 2\n")));
/// # Ok::<(), slimwire_core::Error>(())
/// ```
#[derive(Debug)]
pub struct Relay<B> {
    socket: Framer<B>,
    pipe: Framer<B>,
    writer: Writer<B>,
    time_limit: Option<Duration>,
    /// When the question that awaits its answer was asked.
    asked: Option<Duration>,
    /// Answers still to come for questions that nobody waits for.
    late: usize,
}

impl<B: Buffer> Relay<B> {
    /// A relay that gathers a split frame in `socket`, a split line in `pipe`, and writes into
    /// `outgoing`.
    pub fn new(socket: B, pipe: B, outgoing: B) -> Self {
        let socket = Framer::new(Framing::SkillBridge, socket);
        let pipe = Framer::new(Framing::Lines, pipe);
        Self {
            socket,
            pipe,
            writer: Writer::new(outgoing),
            time_limit: Some(Duration::from_secs(60)),
            asked: None,
            late: 0,
        }
    }

    /// Replaces the time limit of one minute. `None` waits for ever.
    #[must_use]
    pub fn with_time_limit(self, time_limit: Option<Duration>) -> Self {
        Self { time_limit, ..self }
    }

    /// Replaces the default limits.
    #[must_use]
    pub fn with_limits(self, limits: Limits) -> Self {
        Self {
            socket: self.socket.with_limits(limits),
            pipe: self.pipe.with_limits(limits),
            ..self
        }
    }

    /// Whether a question awaits its answer. Until then, nothing is taken from the client.
    pub fn is_waiting(&self) -> bool {
        self.asked.is_some()
    }

    /// When [`tick`](Self::tick) is due.
    pub fn deadline(&self) -> Option<Duration> {
        self.asked?.checked_add(self.time_limit?)
    }

    /// Takes the client's bytes up to the next action. A question that SKILL could not answer
    /// exactly once gets a failure instead. After an error, close the connection.
    pub fn feed_client(&mut self, input: &mut &[u8], now: Duration) -> Result<Option<Action<'_>>> {
        if self.is_waiting() {
            return Ok(None);
        }
        let Some(frame) = self.socket.feed(input)? else { return Ok(None) };
        self.writer.clear();
        let asked = match Request::parse(frame.payload) {
            Ok(Request::Close) => return Ok(Some(Action::Close)),
            // The question gets a line end of its own, and SKILL does not answer a blank line.
            Ok(Request::Code(code)) => self.writer.question(code.trim_end_matches(['\r', '\n'])),
            Err(error) => Err(error),
        };
        if let Err(refusal) = asked {
            self.writer.reply(Answer::Failure(refusal.kind().expected()))?;
            return Ok(Some(Action::ToClient(self.writer.bytes())));
        }
        self.asked = Some(now);
        Ok(Some(Action::ToSkill(self.writer.bytes())))
    }

    /// Takes SKILL's bytes up to the next action.
    pub fn feed_skill<'a, 'i: 'a>(
        &'a mut self,
        input: &mut &'i [u8],
    ) -> Result<Option<Action<'a>>> {
        let Some(line) = self.pipe.feed(input)? else { return Ok(None) };
        if self.late > 0 || self.asked.take().is_none() {
            self.late = self.late.saturating_sub(1);
            return Ok(Some(Action::Dropped(line.payload)));
        }
        self.writer.clear();
        if let Err(refusal) = self.writer.frame(&[line.payload, b"\n"]) {
            self.writer.reply(Answer::Failure(refusal.kind().expected()))?;
        }
        Ok(Some(Action::ToClient(self.writer.bytes())))
    }

    /// Answers `failure <timeout>` if the deadline has passed.
    pub fn tick(&mut self, now: Duration) -> Result<Option<Action<'_>>> {
        if self.deadline().is_none_or(|deadline| now < deadline) {
            return Ok(None);
        }
        self.give_up();
        self.writer.clear();
        self.writer.reply(Answer::Timeout)?;
        Ok(Some(Action::ToClient(self.writer.bytes())))
    }

    /// Makes ready for the next client. An answer that the last one did not wait for is dropped.
    pub fn client_left(&mut self) {
        self.give_up();
        self.socket.restart(Framing::SkillBridge);
    }

    fn give_up(&mut self) {
        self.late += usize::from(self.asked.take().is_some());
    }
}
