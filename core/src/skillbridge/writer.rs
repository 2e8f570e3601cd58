//! Writing frames and lines.

use super::message::{CLOSE, RUNNING, TIMEOUT};
use super::{Answer, Header};
use crate::buffer::Output;
use crate::text::single_line;
use crate::{Buffer, Error, ErrorKind, Result};

/// The most that ten digits can count.
const MAX_PAYLOAD: u64 = 9_999_999_999;

/// Writes frames, padded with spaces as the real peers do, and lines. What is refused leaves
/// nothing behind.
#[derive(Clone, Debug)]
pub struct Writer<B> {
    out: Output<B>,
}

impl<B: Buffer> Writer<B> {
    /// An empty writer.
    pub const fn new(buffer: B) -> Self {
        Self { out: Output::new(buffer) }
    }

    /// All that was written. Send it in one write: the Python peers cannot read a split header.
    pub fn bytes(&self) -> &[u8] {
        self.out.written().unwrap_or_default()
    }

    /// Forgets what was written and keeps the buffer.
    pub fn clear(&mut self) {
        self.out.len = 0;
    }

    /// A frame around exactly these bytes.
    pub fn payload(&mut self, payload: &[u8]) -> Result<()> {
        self.frame(&[payload])
    }

    /// A frame from the client. Code that is blank or holds a line break is refused, since it
    /// would get no answer or several.
    pub fn request(&mut self, code: &str) -> Result<()> {
        self.frame(&[answerable(code)?])
    }

    /// The frame that ends a connection.
    pub fn close(&mut self) -> Result<()> {
        self.frame(&[CLOSE.as_bytes()])
    }

    /// A frame to the client.
    pub fn reply(&mut self, answer: Answer<'_>) -> Result<()> {
        // The Python client knows a timeout only without a line end.
        let [status, body] = words(answer)?;
        self.frame(&[status, body, if answer == Answer::Timeout { b"" } else { b"\n" }])
    }

    /// A line to SKILL, refused like a [`request`](Self::request).
    pub fn question(&mut self, code: &str) -> Result<()> {
        self.append(&[], &[answerable(code)?, b"\n"])
    }

    /// The line that tells SKILL that the relay listens.
    pub fn running(&mut self) -> Result<()> {
        self.question(RUNNING)
    }

    /// A line from SKILL.
    pub fn answer(&mut self, answer: Answer<'_>) -> Result<()> {
        let [status, body] = words(answer)?;
        self.append(&[], &[status, body, b"\n"])
    }

    pub(super) fn frame(&mut self, parts: &[&[u8]]) -> Result<()> {
        let size: usize = parts.iter().map(|part| part.len()).sum();
        if size as u64 > MAX_PAYLOAD {
            return Err(Error::from(ErrorKind::MessageTooLarge).with_amount(MAX_PAYLOAD as usize));
        }
        self.append(&Header::header(size, b' '), parts)
    }

    fn append(&mut self, header: &[u8], parts: &[&[u8]]) -> Result<()> {
        let start = self.out.len;
        self.out.put(header);
        parts.iter().for_each(|part| self.out.put(part));
        self.out.whole(start, Ok(()))
    }
}

fn answerable(code: &str) -> Result<&[u8]> {
    single_line(code).and_then(|line| {
        if line.trim_ascii().is_empty() { Err(ErrorKind::Empty.into()) } else { Ok(line) }
    })
}

fn words(answer: Answer<'_>) -> Result<[&[u8]; 2]> {
    Ok(match answer {
        Answer::Success(body) => [b"success ", single_line(body)?],
        Answer::Failure(body) => [b"failure ", single_line(body)?],
        Answer::Timeout => [b"failure ", TIMEOUT.as_bytes()],
    })
}
