//! Sends SKILL one question at a time, and waits for its answer. The I/O is behind the trait
//! `Pipe`, so that a fuzzer can stand in for it.

use anyhow::Result;
use slimwire_core::skillbridge::{Action, Relay};
use std::time::Duration;

/// The way to SKILL and back.
pub trait Pipe {
    fn send(&mut self, line: &[u8]) -> Result<()>;
    /// What has arrived already.
    fn arrived(&mut self) -> Option<Vec<u8>>;
    /// What arrives within `wait`. Fails if SKILL has gone.
    fn receive(&mut self, wait: Duration) -> Result<Option<Vec<u8>>>;
    /// The time since the start.
    fn now(&self) -> Duration;
    /// Reports a line from SKILL that no question is waiting for.
    fn dropped(&mut self, line: &[u8]);
}

pub struct Skill<P> {
    relay: Relay<Vec<u8>>,
    pipe: P,
}

impl<P: Pipe> Skill<P> {
    pub fn new(pipe: P, time_limit: Option<Duration>) -> Self {
        Self {
            relay: Relay::new(Vec::new(), Vec::new(), Vec::new()).with_time_limit(time_limit),
            pipe,
        }
    }

    /// Passes a client's frame to SKILL, and returns the reply. `None` means that the client asked
    /// to close the connection.
    pub fn ask(&mut self, mut frame: &[u8]) -> Result<Option<Vec<u8>>> {
        // What came before the question is not its answer.
        while let Some(chunk) = self.pipe.arrived() {
            self.hear(&chunk)?;
        }
        match self.relay.feed_client(&mut frame, self.pipe.now())? {
            Some(Action::ToSkill(line)) => self.pipe.send(line)?,
            Some(Action::ToClient(refusal)) => return Ok(Some(refusal.into())),
            _ => return Ok(None),
        }
        loop {
            let wait = self
                .relay
                .deadline()
                .map_or(Duration::MAX, |due| due.saturating_sub(self.pipe.now()));
            let reply = match self.pipe.receive(wait)? {
                Some(chunk) => self.hear(&chunk)?,
                None => match self.relay.tick(self.pipe.now())? {
                    Some(Action::ToClient(timeout)) => Some(timeout.into()),
                    _ => None,
                },
            };
            if reply.is_some() {
                return Ok(reply);
            }
        }
    }

    fn hear(&mut self, mut chunk: &[u8]) -> Result<Option<Vec<u8>>> {
        let mut reply = None;
        while let Some(action) = self.relay.feed_skill(&mut chunk)? {
            match action {
                Action::ToClient(frame) => reply = Some(frame.into()),
                Action::Dropped(line) => self.pipe.dropped(line),
                _ => {}
            }
        }
        Ok(reply)
    }
}
