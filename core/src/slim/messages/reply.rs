//! Replies and exceptions, typed.

use super::words::{Author, starts_with_code};
use crate::buffer::after;
use crate::slim::{Item, Items, Writer};
use crate::text::{find, slice, tail};
use crate::{Buffer, ErrorKind, Result};

/// The text that stands for null.
pub const NULL: &str = "null";
/// What a method that returns nothing answers.
pub const VOID: &str = "/__VOID__/";
pub(crate) const EXCEPTION: &str = "__EXCEPTION__:";
pub(crate) const MESSAGE_START: &str = "message:<<";
pub(crate) const MESSAGE_END: &str = ">>";

/// An exception that stops or skips the test. Each ends its batch.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Control {
    /// Stops the test page.
    StopTest,
    /// Stops the suite.
    StopSuite,
    /// Ignores the rest of the script table.
    IgnoreScriptTest,
    /// Ignores the rest of the test page.
    IgnoreAllTests,
}

impl Control {
    /// Every kind.
    pub const ALL: &[Self] =
        &[Self::StopTest, Self::StopSuite, Self::IgnoreScriptTest, Self::IgnoreAllTests];

    /// The text that an exception's class name must contain to be of this kind.
    pub const fn name(self) -> &'static str {
        match self {
            Self::StopTest => "StopTest",
            Self::StopSuite => "StopSuite",
            Self::IgnoreScriptTest => "IgnoreScriptTest",
            Self::IgnoreAllTests => "IgnoreAllTests",
        }
    }

    /// The kind that an exception class such as `MyStopTestException` stands for.
    pub fn from_class_name(class: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|kind| find(kind.name(), class.as_bytes()).is_some())
    }

    /// Whether FitNesse counts what follows as ignored, not as failed.
    pub(crate) const fn ignores(self) -> bool {
        matches!(self, Self::IgnoreScriptTest | Self::IgnoreAllTests)
    }

    pub(crate) const fn tag(self) -> &'static str {
        match self {
            Self::StopTest => "ABORT_SLIM_TEST:",
            Self::StopSuite => "ABORT_SLIM_SUITE:",
            Self::IgnoreScriptTest => "IGNORE_SCRIPT_TEST:",
            Self::IgnoreAllTests => "IGNORE_ALL_TESTS:",
        }
    }
}

/// A failure, as a reply carries it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Exception<'a> {
    /// How it stops or skips the test, if it does.
    pub control: Option<Control>,
    /// What FitNesse shows in the cell: the text in `message:<<…>>`.
    pub message: Option<&'a str>,
    /// When writing, what follows the message, such as a stack trace. When read, all after the
    /// tags.
    pub detail: &'a str,
}

impl<'a> Exception<'a> {
    /// An ordinary failure. An empty message is none.
    pub const fn new(message: &'a str) -> Self {
        Self {
            control: None,
            message: if message.is_empty() { None } else { Some(message) },
            detail: "",
        }
    }

    /// The same, with this way of stopping or skipping the test.
    #[must_use]
    pub const fn with_control(self, control: Option<Control>) -> Self {
        Self { control, ..self }
    }

    /// The same, with a stack trace or the like.
    #[must_use]
    pub const fn with_detail(self, detail: &'a str) -> Self {
        Self { detail, ..self }
    }

    /// Reads a reply's value, if it is an exception.
    pub fn parse(value: &'a str) -> Option<Self> {
        let rest = value.strip_prefix(EXCEPTION)?;
        let control = Control::ALL.iter().copied().find(|kind| rest.starts_with(kind.tag()));
        let detail = tail(rest, control.map_or(0, |kind| kind.tag().len()));
        Some(Self { control, message: readable_message(detail), detail })
    }

    /// Whether it only says that a method is missing. FitNesse ignores this answer to an
    /// [optional](crate::slim::Instruction::is_optional) call.
    pub fn is_missing_method(&self) -> bool {
        self.message.is_some_and(|message| message.starts_with("NO_METHOD_IN_CLASS"))
    }

    /// Whether FitNesse would find an error code in its message, or a control tag after the leading
    /// ones. That must never happen with a fixture's own text.
    pub fn reads_as_protocol(&self) -> bool {
        let has_tag = |control: &Control| {
            let mut after_marks = self.detail.split(EXCEPTION).skip(1);
            after_marks.any(|rest| rest.starts_with(control.tag()))
        };
        let has_code = |message: &str| {
            starts_with_code(message.as_bytes())
                || message.contains("NO_METHOD_IN_CLASS")
                || message.contains("NO_INSTANCE")
        };
        Control::ALL.iter().any(has_tag) || self.message.is_some_and(has_code)
    }
}

/// The first `message:<<…>>`, which ends at the first `>>` that no further `>` follows.
pub(crate) fn readable_message(text: &str) -> Option<&str> {
    let rest = tail(text, find(MESSAGE_START, text.as_bytes())? + MESSAGE_START.len());
    let end = find(MESSAGE_END, rest.as_bytes())?;
    let run = after(rest.as_bytes(), end).iter().take_while(|&&byte| byte == b'>').count();
    Some(slice(rest, 0, end + run - MESSAGE_END.len()))
}

/// What came of an instruction.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Answer<'a> {
    /// Text or a list. `OK` and `null` are text.
    Value(Item<'a>),
    /// The method returns nothing.
    Void,
    /// It failed.
    Exception(Exception<'a>),
}

/// One reply of a batch.
///
/// ```
/// use slimwire_core::Dialect;
/// use slimwire_core::slim::{Answer, List, Reply, Writer};
///
/// let mut writer = Writer::new([0; 128]);
/// writer.list(|replies| replies.list(|reply| ["7", "/__VOID__/"].map(|text| reply.text(text))));
/// let payload = &writer.finish()?["000000:".len()..];
///
/// let first = List::parse(payload, Dialect::Utf16)?.iter().next().unwrap();
/// let reply = Reply::parse(first)?;
/// assert_eq!(reply.id, "7");
/// assert!(matches!(reply.answer, Answer::Void));
/// # Ok::<(), slimwire_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Reply<'a> {
    /// The id of its instruction.
    pub id: &'a str,
    /// What came of it.
    pub answer: Answer<'a>,
}

impl<'a> Reply<'a> {
    /// Reads an item of a batch of replies.
    pub fn parse(item: Item<'a>) -> Result<Self> {
        let pair = Items::unchecked(item).filter(|items| items.count == 2 && items.ended_well());
        let words = pair.and_then(|mut items| Some((items.next()?, items.next()?)));
        let (id, value) = words.ok_or(ErrorKind::BadReply)?;
        let answer = match Exception::parse(value.text()) {
            Some(exception) => Answer::Exception(exception),
            None if value.text() == VOID => Answer::Void,
            None => Answer::Value(value),
        };
        Ok(Self { id: id.text(), answer })
    }
}

impl<B: Buffer> Writer<B> {
    /// A reply, whose one value `value` writes.
    #[inline(always)]
    pub fn reply(&mut self, id: &str, value: impl FnOnce(&mut Self)) {
        self.list(|pair| {
            pair.text(id);
            value(pair);
        });
    }

    /// The value of a method that returns nothing.
    #[inline]
    pub fn void(&mut self) {
        self.text(VOID);
    }

    /// The value of a failed instruction.
    ///
    /// FitNesse would cut a message at a `>>` inside it, so that is shown as `> >`, and the exact
    /// text follows. A message that brings its own `message:<<…>>` is left as it is. An exception
    /// that ignores tests is only its tag, since FitNesse counts any other as an error.
    pub fn exception(&mut self, exception: Exception<'_>) {
        let mark = self.open_text();
        self.push_exception(exception, Author::Server);
        self.close_text(mark);
    }
}
