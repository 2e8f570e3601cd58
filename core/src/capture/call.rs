//! An instruction with its reply, as FitNesse reads them.

use crate::slim::messages::words::starts_with_code;
use crate::slim::{Answer, Exception, Instruction, Item, Reply};
use alloc::string::String;
use alloc::vec::Vec;

/// What a call means for its page.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// It has a result. Whether that is the expected one, only the page knows.
    Done,
    /// An optional method is missing, which FitNesse skips.
    Optional,
    /// It makes FitNesse ignore the rest of a script or a page.
    Ignored,
    /// An exception reaches the page.
    Failed,
    /// An earlier exception has ended its batch.
    Skipped,
    /// The server did not answer.
    Unanswered,
}

impl Status {
    /// Its name in JSON.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Done => "done",
            Self::Optional => "optional",
            Self::Ignored => "ignored",
            Self::Failed => "failed",
            Self::Skipped => "skipped",
            Self::Unanswered => "unanswered",
        }
    }

    /// Whether somebody who debugs the run must see it.
    pub const fn is_failure(self) -> bool {
        matches!(self, Self::Failed | Self::Unanswered)
    }
}

/// An item of a batch, with its index there.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the struct's own line says it")]
pub struct Placed<'a> {
    pub index: usize,
    pub item: Item<'a>,
}

/// A symbol, as it was last assigned.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Symbol {
    /// Without its `$`.
    pub name: String,
    /// The start of its text.
    pub value: String,
    /// The [number](Call::number) of the call that assigned it.
    pub assigned_by: usize,
}

/// An instruction and its reply. Either may be missing.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Call<'a> {
    /// Its place among all calls of the conversation, from 0.
    pub number: usize,
    /// What FitNesse sent.
    pub instruction: Option<Placed<'a>>,
    /// The pair of id and value that came back.
    pub reply: Option<Placed<'a>>,
    /// What it means for the page.
    pub status: Status,
    /// The symbols that the instruction refers to.
    pub symbols: Vec<Symbol>,
}

impl<'a> Call<'a> {
    /// The reply without its id.
    pub fn value(&self) -> Option<Item<'a>> {
        self.reply?.item.as_list()?.get(1)
    }

    /// Whether FitNesse would read another server's reply to this instruction as the same. Traces
    /// may differ, and so may the words after one of the protocol's own error codes.
    pub fn reads_as(&self, other: &Call<'_>) -> bool {
        let is_silent = |call: &Call<'_>| {
            call.status == Status::Optional
                || (call.is_optional() && matches!(call.answer(), Some(Answer::Void)))
        };
        if is_silent(self) && is_silent(other) {
            return true;
        }
        self.status == other.status
            && match (self.exception(), other.exception()) {
                (Some(one), Some(other)) => is_same_failure(one, other),
                _ => self.value().map(|item| item.text()) == other.value().map(|item| item.text()),
            }
    }

    pub(super) fn answer(&self) -> Option<Answer<'a>> {
        Some(Reply::parse(self.reply?.item).ok()?.answer)
    }

    pub(super) fn exception(&self) -> Option<Exception<'a>> {
        let Answer::Exception(exception) = self.answer()? else { return None };
        Some(exception)
    }

    pub(super) fn parsed(&self) -> Option<Instruction<'a>> {
        Instruction::parse(self.instruction?.item).ok()
    }

    /// The status that follows from the call's reply.
    pub(super) fn judged(&self) -> Status {
        let Some(exception) = self.exception() else {
            return if self.answer().is_some() { Status::Done } else { Status::Failed };
        };
        let message = exception.message.unwrap_or_default();
        let is_missing = message.contains("NO_METHOD_IN_CLASS") || message.contains("NO_INSTANCE");
        match exception.control {
            Some(control) if control.ignores() && exception.detail.is_empty() => Status::Ignored,
            None if is_missing && self.is_optional() => Status::Optional,
            _ => Status::Failed,
        }
    }

    fn is_optional(&self) -> bool {
        self.parsed().is_some_and(|instruction| instruction.is_optional())
    }
}

fn is_same_failure(one: Exception<'_>, other: Exception<'_>) -> bool {
    fn code(message: Option<&str>) -> Option<&str> {
        message.filter(|text| starts_with_code(text.as_bytes()))?.split(' ').next()
    }
    let is_same_message = match (one.message, other.message) {
        (Some(message), Some(other)) if code(one.message).is_none() => message == other,
        _ => code(one.message) == code(other.message),
    };
    one.control == other.control && is_same_message
}
