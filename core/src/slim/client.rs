//! FitNesse's side of a conversation, without I/O.

use super::{List, Message, Operation, Reply, Version, Writer};
use crate::{Buffer, Dialect, Error, ErrorKind, Framer, Framing, Limits, Result};

/// What a server sent.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum ClientEvent<'a> {
    /// A line before the greeting.
    Noise(&'a [u8]),
    /// The server greeted with a version that is new enough. Batches may be sent.
    Ready(Version),
    /// The replies to the oldest batch that had none.
    Replies(Replies<'a>),
}

/// Awaits the greeting, builds batches and reads their replies.
///
/// ```
/// use slimwire_core::slim::{Answer, Client, ClientEvent, Operation};
///
/// let mut client = Client::new([0; 256], [0; 256]);
/// client.feed(&mut &b"Slim -- V0.5\n"[..])?;
/// client.instruction("a", Operation::Import { path: "demo" }, |_| {})?;
/// assert!(client.send()?.ends_with(b"000006:import:000004:demo:]:]"));
///
/// let mut arrived = &b"000045:[000001:000028:[000002:000001:a:000002:OK:]:]"[..];
/// let Some(ClientEvent::Replies(mut replies)) = client.feed(&mut arrived)? else { panic!() };
/// assert!(matches!(replies.find("a").unwrap().answer, Answer::Value(ok) if ok.text() == "OK"));
/// # Ok::<(), slimwire_core::Error>(())
/// ```
#[derive(Debug)]
pub struct Client<I, O = I> {
    framer: Framer<I>,
    writer: Writer<O>,
    batch: Option<super::Mark>,
    oldest: Version,
    /// Set from the greeting until `bye`.
    version: Option<Version>,
    unanswered: usize,
}

impl<I: Buffer, O: Buffer> Client<I, O> {
    /// A client that gathers split replies in `incoming` and builds batches in `outgoing`.
    pub fn new(incoming: I, outgoing: O) -> Self {
        let framer = Framer::new(Framing::SlimFromServer, incoming);
        let writer = Writer::new(outgoing);
        Self {
            framer,
            writer,
            batch: None,
            oldest: Version::OLDEST_ACCEPTED,
            version: None,
            unanswered: 0,
        }
    }

    /// Accepts servers from this version on.
    #[must_use]
    pub fn with_oldest_version(mut self, oldest: Version) -> Self {
        self.oldest = oldest;
        self
    }

    /// Replaces the default limits.
    #[must_use]
    pub fn with_limits(self, limits: Limits) -> Self {
        Self { framer: self.framer.with_limits(limits), ..self }
    }

    /// Takes bytes off the front of `input` up to the next event, as [`Framer::feed`] does.
    pub fn feed<'a, 'i: 'a>(&'a mut self, input: &mut &'i [u8]) -> Result<Option<ClientEvent<'a>>> {
        let Some(frame) = self.framer.feed(input)? else { return Ok(None) };
        let error = |kind| Error::from(kind).offset_by(frame.start);
        Ok(Some(match Message::parse(frame, Dialect::Utf16)? {
            Message::Noise(line) => ClientEvent::Noise(line),
            Message::Greeting(version) if version < self.oldest => {
                return Err(error(ErrorKind::UnsupportedVersion));
            }
            Message::Greeting(version) => ClientEvent::Ready(*self.version.insert(version)),
            Message::List(list) => {
                self.unanswered =
                    self.unanswered.checked_sub(1).ok_or(error(ErrorKind::OutOfOrder))?;
                ClientEvent::Replies(Replies::new(list).map_err(|_| error(ErrorKind::BadReply))?)
            }
            Message::Bye => return Err(error(ErrorKind::BadReply)),
        }))
    }

    /// The end of input. Fails if the server never greeted, or still owes replies.
    pub fn finish(&mut self) -> Result<()> {
        while self.framer.finish()?.is_some() {}
        if self.unanswered > 0 {
            Err(Error::from(ErrorKind::CutOff).with_amount(self.framer.needed()))
        } else {
            Ok(())
        }
    }

    /// Adds an instruction, whose arguments `args` writes, to the next batch.
    /// Fails before the greeting, and for `assign` to a server older than 0.4.
    pub fn instruction(
        &mut self,
        id: &str,
        operation: Operation<'_>,
        args: impl FnOnce(&mut Writer<O>),
    ) -> Result<()> {
        let version = self.open_batch()?;
        if matches!(operation, Operation::Assign { .. }) && version < Version::new(0, 4) {
            return Err(ErrorKind::UnsupportedVersion.into());
        }
        self.writer.instruction(id, operation, args);
        Ok(())
    }

    /// Ends the batch, and gives the bytes to send.
    pub fn send(&mut self) -> Result<&[u8]> {
        self.open_batch()?;
        self.batch.take().into_iter().for_each(|mark| self.writer.close(mark));
        self.writer.finish().inspect(|_| self.unanswered += 1)
    }

    /// Ends the conversation, and gives the bytes to send.
    pub fn bye(&mut self) -> Result<&[u8]> {
        self.version.take().ok_or(ErrorKind::OutOfOrder)?;
        self.batch = None;
        self.writer.clear();
        self.writer.bye();
        self.writer.finish()
    }

    fn open_batch(&mut self) -> Result<Version> {
        let version = self.version.ok_or(ErrorKind::OutOfOrder)?;
        if self.batch.is_none() {
            self.writer.clear();
            self.batch = Some(self.writer.open());
        }
        Ok(version)
    }
}

/// A batch of replies. After a control exception it is shorter than its batch of instructions.
#[derive(Clone, Copy, Debug)]
pub struct Replies<'a> {
    list: List<'a>,
    /// The replies after the one that was found last.
    ahead: super::Items<'a>,
}

impl<'a> Replies<'a> {
    /// Checks that each item of `list` is a reply.
    pub fn new(list: List<'a>) -> Result<Self> {
        list.iter().try_for_each(|item| Reply::parse(item).map(drop))?;
        Ok(Self { list, ahead: list.iter() })
    }

    /// The list that they came in.
    pub fn list(&self) -> List<'a> {
        self.list
    }

    /// The reply with this id, wherever it stands. Asking in the order of the replies is quickest.
    pub fn find(&mut self, id: &str) -> Option<Reply<'a>> {
        [self.ahead, self.list.iter()].into_iter().find_map(|mut items| {
            let found =
                items.find_map(|item| Reply::parse(item).ok().filter(|reply| reply.id == id))?;
            self.ahead = items;
            Some(found)
        })
    }
}
