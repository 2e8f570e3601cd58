//! Parses SkillBridge's frames and lines into requests, questions and answers.

use super::grammar;
use crate::Result;
use crate::parse::Mismatch;
use crate::text::{tail, utf8};

pub(super) const CLOSE: &str = "$close";
pub(super) const RUNNING: &str = "running";
pub(super) const TIMEOUT: &str = "<timeout>";

/// A frame from the client.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Request<'a> {
    /// SKILL code to evaluate.
    Code(&'a str),
    /// `$close`, or anything that starts with it: the connection ends without a reply.
    Close,
}

impl<'a> Request<'a> {
    /// Reads a payload.
    pub fn parse(payload: &'a [u8]) -> Result<Self> {
        if payload.starts_with(CLOSE.as_bytes()) {
            Ok(Self::Close)
        } else {
            utf8(payload).map(Self::Code)
        }
    }
}

/// A line from the relay to SKILL.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Question<'a> {
    /// SKILL code to evaluate.
    Code(&'a str),
    /// The relay is listening. It takes no answer.
    Running,
}

impl<'a> Question<'a> {
    /// Reads a line without its end. Only the `first` can be `running`; later, that is code.
    pub fn parse(line: &'a [u8], first: bool) -> Result<Self> {
        utf8(line)
            .map(|code| if first && code == RUNNING { Self::Running } else { Self::Code(code) })
    }
}

/// A line from SKILL, or the frame that carries it to the client.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Answer<'a> {
    /// The value. As for the Python client, any status but `failure` is a success.
    Success(&'a str),
    /// The error.
    Failure(&'a str),
    /// `failure <timeout>`: the relay gave up waiting.
    Timeout,
}

impl<'a> Answer<'a> {
    /// Reads a line or a payload. A final line end is not part of the body.
    pub fn parse(payload: &'a [u8]) -> Result<Self> {
        let text = utf8(payload)?;
        let (_, (status, _)) =
            grammar::answer(payload).map_err(|failure| Mismatch::locate(failure, payload))?;
        // The status may stand alone, with no space after it.
        let rest = tail(text, text.len().min(status.len() + 1));
        let body = rest.strip_suffix("\r\n").or(rest.strip_suffix('\n')).unwrap_or(rest);
        Ok(match status {
            b"failure" if rest == TIMEOUT => Self::Timeout,
            b"failure" => Self::Failure(body),
            _ => Self::Success(body),
        })
    }
}
