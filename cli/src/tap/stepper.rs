//! `--step`, without I/O: turns the client's batches into batches of one, and joins the replies.

use slimwire_core::slim::{Message, Steps};
use slimwire_core::{Dialect, Framing, Inbox};
use std::collections::VecDeque;

/// What the stepper has done.
pub enum Event<'a> {
    ToServer(&'a [u8]),
    ToClient(&'a [u8]),
    /// The instruction that was sent last has its reply.
    Answered,
    /// Every instruction of a batch has its reply.
    Joined,
}

enum Work {
    Batch(Steps),
    /// `bye`, or bytes that cannot be read. They are passed on unchanged, after the batches before
    /// them.
    Other(Vec<u8>),
}

pub struct Stepper {
    /// Each inbox is dropped once its stream is malformed. From then on, that stream's bytes pass
    /// unchanged.
    from_client: Option<Inbox>,
    from_server: Option<Inbox>,
    queue: VecDeque<Work>,
    awaits_reply: bool,
}

impl Default for Stepper {
    fn default() -> Self {
        Self {
            from_client: Some(Inbox::new(Framing::SlimFromClient)),
            from_server: Some(Inbox::new(Framing::SlimFromServer)),
            queue: VecDeque::new(),
            awaits_reply: false,
        }
    }
}

impl Stepper {
    /// Whether all that the client sent has gone to the server.
    pub fn is_idle(&self) -> bool {
        self.queue.is_empty()
    }

    /// If an instruction is awaiting its reply, the frame of the earlier replies of its batch.
    pub fn replies_so_far(&self) -> Option<Vec<u8>> {
        match self.queue.front() {
            Some(Work::Batch(steps)) if self.awaits_reply => Some(steps.reply()),
            _ => None,
        }
    }

    pub fn client_sent(&mut self, chunk: &[u8], emit: &mut dyn FnMut(Event<'_>)) {
        let Some(inbox) = &mut self.from_client else {
            self.queue.push_back(Work::Other(chunk.into()));
            return self.proceed(emit);
        };
        inbox.push(chunk);
        loop {
            let work = match inbox.advance() {
                Ok(false) => return self.proceed(emit),
                Ok(true) => match message_of(inbox) {
                    Some(Message::List(batch)) => Work::Batch(Steps::new(batch)),
                    _ => Work::Other(inbox.raw_frame().into()),
                },
                Err(_) => return self.client_ended(emit),
            };
            self.queue.push_back(work);
        }
    }

    /// Passes on what is left of a frame that is not whole.
    pub fn client_ended(&mut self, emit: &mut dyn FnMut(Event<'_>)) {
        self.queue.extend(self.from_client.take().map(|inbox| Work::Other(inbox.window().into())));
        self.proceed(emit);
    }

    pub fn server_sent(&mut self, chunk: &[u8], emit: &mut dyn FnMut(Event<'_>)) {
        let Some(mut inbox) = self.from_server.take() else { return emit(Event::ToClient(chunk)) };
        inbox.push(chunk);
        loop {
            match inbox.advance() {
                Ok(false) => return self.from_server = Some(inbox),
                Err(_) => return emit(Event::ToClient(inbox.window())),
                Ok(true) => {}
            }
            match (message_of(&inbox), self.queue.front_mut()) {
                (Some(Message::List(replies)), Some(Work::Batch(steps))) if self.awaits_reply => {
                    steps.join(replies);
                    self.awaits_reply = false;
                    emit(Event::Answered);
                    self.proceed(emit);
                }
                _ => emit(Event::ToClient(inbox.raw_frame())),
            }
        }
    }

    fn proceed(&mut self, emit: &mut dyn FnMut(Event<'_>)) {
        while !self.awaits_reply {
            match self.queue.front() {
                Some(Work::Batch(steps)) if steps.current().is_some() => {
                    self.awaits_reply = true;
                    return emit(Event::ToServer(&steps.frame()));
                }
                Some(Work::Batch(steps)) => {
                    emit(Event::Joined);
                    emit(Event::ToClient(&steps.reply()));
                }
                Some(Work::Other(bytes)) => emit(Event::ToServer(bytes)),
                None => return,
            }
            self.queue.pop_front();
        }
    }
}

fn message_of(inbox: &Inbox) -> Option<Message<'_>> {
    Message::parse(inbox.frame()?, Dialect::Utf16).ok()
}
