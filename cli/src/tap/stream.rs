//! One direction of a tapped conversation, without I/O. It parses the bytes that pass, and rewrites
//! them if the tap's flags ask for that.

use slimwire_core::capture::Fault;
use slimwire_core::slim::{Cause, Message, Version, Writer, diagnose};
use slimwire_core::{Dialect, Framing, Inbox};

/// What one direction does to the bytes that pass.
#[derive(Clone, Copy, Default)]
pub struct Rewrite {
    pub from: Dialect,
    pub to: Dialect,
    pub greeting: Option<Version>,
}

pub struct Stream {
    /// This is dropped once the stream is malformed. From then on, bytes pass unchanged.
    inbox: Option<Inbox>,
    rewrite: Rewrite,
    writer: Writer<Vec<u8>>,
    rewritten: Vec<u8>,
}

impl Stream {
    pub fn new(framing: Framing, rewrite: Rewrite) -> Self {
        Self {
            inbox: Some(Inbox::new(framing)),
            rewrite,
            writer: Writer::new(Vec::new()).with_dialect(rewrite.to),
            rewritten: Vec::new(),
        }
    }

    fn rewrites(&self) -> bool {
        self.inbox.is_some()
            && (self.rewrite.from != self.rewrite.to || self.rewrite.greeting.is_some())
    }

    /// Calls `see` with each message or error that `chunk` completes, and returns the bytes to pass
    /// on. Without a rewrite, those are `chunk` itself. Bytes that cannot be parsed always pass
    /// unchanged.
    pub fn pass<'a>(
        &'a mut self,
        chunk: &'a [u8],
        see: &mut dyn FnMut(Result<Message<'_>, Fault>),
    ) -> &'a [u8] {
        let rewrites = self.rewrites();
        let Some(inbox) = &mut self.inbox else { return chunk };
        let from = self.rewrite.from;
        let rewritten = &mut self.rewritten;
        rewritten.clear();
        inbox.push(chunk);
        let lost = loop {
            let frame = match inbox.advance().map(|_| inbox.frame()) {
                Ok(Some(frame)) => frame,
                other => break other.err(),
            };
            let message = Message::parse(frame, from);
            self.writer.clear();
            match (
                message,
                self.rewrite.greeting.take_if(|_| matches!(message, Ok(Message::Greeting(_)))),
            ) {
                (_, Some(version)) => self.writer.greeting(version),
                (Ok(Message::List(list)), _) if from != self.rewrite.to => {
                    self.writer.translate(list.as_item())
                }
                _ => {}
            }
            if rewrites {
                rewritten.extend(
                    self.writer
                        .finish()
                        .ok()
                        .filter(|bytes| !bytes.is_empty())
                        .unwrap_or(inbox.raw_frame()),
                );
            }
            see(message.map_err(|error| inbox.explain(error, Some(from))));
        };
        // Once the greeting is replaced, or the stream is malformed, nothing more needs to be held
        // back.
        if rewrites
            && (lost.is_some() || (from == self.rewrite.to && self.rewrite.greeting.is_none()))
        {
            rewritten.extend(inbox.window());
        }
        if let Some(error) = lost {
            see(Err(inbox.explain(error, Some(from))));
            self.inbox = None;
        }
        if rewrites { &self.rewritten } else { chunk }
    }

    /// The start of a message that was held back, to be passed on at the end of input.
    pub fn held(&self) -> &[u8] {
        if self.rewrites() { self.unfinished() } else { &[] }
    }

    /// What has arrived of a message or line that is not whole.
    pub fn unfinished(&self) -> &[u8] {
        self.inbox.as_ref().map_or(&[], Inbox::window)
    }

    /// Why the unfinished message is not whole.
    pub fn diagnose_unfinished(&self) -> Option<Cause> {
        diagnose(self.unfinished(), self.rewrite.from)
    }

    /// Whether messages can still be told apart.
    pub fn is_in_step(&self) -> bool {
        self.inbox.is_some()
    }
}
