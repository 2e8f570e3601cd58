//! Writing each instruction's reply, so that the batch of replies is well formed whatever happens.

use super::batch::{Batch, Stage};
use super::store::Full;
use super::{Arg, Engine};
use crate::Buffer;
use crate::invariant::Certain;
use crate::slim::messages::reply::{EXCEPTION, MESSAGE_END, MESSAGE_START, readable_message};
use crate::slim::messages::words::{Author, guard_name, guard_tags, has_no_word};
use crate::slim::{Control, Exception, Item, Writer};
use crate::text::{Digits, tail};

/// The bytes that closing the batch may need: its bracket, and more digits for its count and
/// length.
const CLOSING: usize = 24;
/// The most bytes, apart from the id, of a reply that says that the reply buffer is full.
const FULL_MESSAGE_SIZE: usize = 150 + CLOSING;

pub(super) const OK: Value<'static> = Value::Text("OK");

/// A piece of one of the engine's own messages.
#[derive(Clone, Copy)]
pub(super) enum Part<'a> {
    /// Fixed text.
    Text(&'a str),
    /// A name from the page or the host, which must not be read as protocol.
    Name(&'a str),
    Number(usize),
    Spelled(Item<'a>),
}

/// A reply's value.
#[derive(Clone, Copy)]
pub(super) enum Value<'a> {
    /// Text or a list's wire form, which FitNesse can take as it is.
    Text(&'a str),
    Void,
    /// A fixture's exception.
    Exception(Exception<'a>),
    /// One of the engine's own exceptions.
    Standard(Option<Control>, &'a [Part<'a>]),
    /// A fixture's exception, and after it one of the engine's.
    Both(Exception<'a>, &'a [Part<'a>]),
    Arg(Arg<'a>),
}

impl Value<'_> {
    #[inline(always)]
    fn control(&self) -> Option<Control> {
        match self {
            Self::Exception(exception) | Self::Both(exception, _) => exception.control,
            _ => None,
        }
    }
}

fn is_full(what: &str, capacity: usize) -> [Part<'_>; 4] {
    [
        Part::Text(what),
        Part::Text(" is full: its capacity is "),
        Part::Number(capacity),
        Part::Text(" bytes"),
    ]
}

fn push_parts<B: Buffer>(writer: &mut Writer<B>, parts: &[Part<'_>]) {
    for part in parts {
        match *part {
            Part::Text(text) => writer.push(text.as_bytes()),
            Part::Name(name) if has_no_word(name.as_bytes()) => writer.push(b"\"\""),
            Part::Name(name) => writer.push_guarded(name, guard_name),
            Part::Number(number) => writer.push_ascii(Digits::new(number, 1).as_bytes()),
            Part::Spelled(item) => item.spell(&mut |piece| writer.push_guarded(piece, guard_name)),
        }
    }
}

fn push_message<B: Buffer>(writer: &mut Writer<B>, parts: &[Part<'_>]) {
    writer.push_ascii(MESSAGE_START.as_bytes());
    push_parts(writer, parts);
    writer.push_ascii(MESSAGE_END.as_bytes());
}

#[inline]
fn write<B: Buffer>(writer: &mut Writer<B>, batch: &Batch<'_>, value: Value<'_>) {
    writer.rewind(&batch.current.reply_start);
    writer.reply(batch.current.id, |writer| match value {
        Value::Text(text) => writer.text(text),
        Value::Void => writer.void(),
        rare => write_rare(writer, rare),
    });
}

#[inline(never)]
fn write_rare<B: Buffer>(writer: &mut Writer<B>, value: Value<'_>) {
    let mark = writer.open_text();
    match value {
        Value::Exception(exception) => writer.push_exception(exception, Author::Fixture),
        Value::Standard(control, parts) => {
            writer.push_tags(control);
            push_message(writer, parts);
        }
        Value::Both(exception, parts) => {
            writer.push_exception(exception, Author::Fixture);
            writer.push(b"\n");
            let is_trace = exception.message.is_none()
                && !exception.detail.is_empty()
                && readable_message(exception.detail).is_none();
            // FitNesse shows only the message if there is one, so a trace gets none.
            if is_trace { push_parts(writer, parts) } else { push_message(writer, parts) }
        }
        Value::Arg(Arg::Text(text) | Arg::Object { text, .. }) if text.starts_with(EXCEPTION) => {
            let words = Exception::default().with_detail(tail(text, EXCEPTION.len()));
            writer.push_exception(words, Author::Fixture);
        }
        Value::Arg(arg) => arg.spell(&mut |piece| writer.push_guarded(piece, guard_tags)),
        Value::Text(_) | Value::Void => {}
    }
    writer.close_text(mark);
}

/// Writes a provisional reply, which a later one for the same instruction may replace.
#[inline]
pub(super) fn draft<B: Buffer>(writer: &mut Writer<B>, batch: &Batch<'_>, value: Value<'_>) {
    write(writer, batch, value);
    check_room(writer, batch, value.control());
}

/// Replaces a reply that leaves no room to end the batch.
#[inline]
pub(super) fn check_room<B: Buffer>(
    writer: &mut Writer<B>,
    batch: &Batch<'_>,
    control: Option<Control>,
) {
    if !writer.out.has_room(CLOSING) {
        say_reply_is_full(writer, batch, control);
    }
}

#[cold]
fn say_reply_is_full<B: Buffer>(
    writer: &mut Writer<B>,
    batch: &Batch<'_>,
    control: Option<Control>,
) {
    let parts = is_full("The reply buffer", writer.out.buffer.capacity());
    // An exception that ignores tests can carry no message, so it would hide this failure. It stops
    // the test instead.
    let control = control.map(|kind| if kind.ignores() { Control::StopTest } else { kind });
    write(writer, batch, Value::Standard(control, &parts));
}

/// Writes the reply and ends the instruction.
#[inline]
pub(super) fn conclude<B: Buffer>(writer: &mut Writer<B>, batch: &mut Batch<'_>, value: Value<'_>) {
    draft(writer, batch, value);
    batch.stage = Stage::Answered;
    batch.stopped |= value.control().is_some();
}

/// Ends the instruction with one of the engine's own exceptions.
pub(super) fn fail<B: Buffer>(writer: &mut Writer<B>, batch: &mut Batch<'_>, parts: &[Part<'_>]) {
    conclude(writer, batch, Value::Standard(None, parts));
}

impl<T: Buffer, S: Buffer, R: Buffer> Engine<T, S, R> {
    pub(super) fn fail(&mut self, batch: &mut Batch<'_>, parts: &[Part<'_>]) {
        fail(&mut self.reply, batch, parts);
    }

    #[inline(never)]
    pub(super) fn fixture_failed(&mut self, batch: &mut Batch<'_>, exception: Exception<'_>) {
        conclude(&mut self.reply, batch, Value::Exception(exception));
    }

    /// Answers with `value` if storing succeeded. Otherwise it fails, and names the tables'
    /// capacity.
    #[inline]
    pub(super) fn conclude_stored(
        &mut self,
        batch: &mut Batch<'_>,
        stored: Result<(), Full>,
        value: Value<'_>,
    ) {
        match stored {
            Ok(()) => conclude(&mut self.reply, batch, value),
            Err(Full) => self.say_tables_are_full(batch),
        }
    }

    #[cold]
    pub(super) fn say_tables_are_full(&mut self, batch: &mut Batch<'_>) {
        self.fail(batch, &is_full("The engine's `tables` buffer", self.tables.capacity()));
    }

    pub(super) fn say_reply_has_no_room(&mut self, batch: &mut Batch<'_>) {
        say_reply_is_full(&mut self.reply, batch, None);
        batch.stage = Stage::Answered;
    }

    /// Goes on to `stage`, unless the scratch space has overflowed. Then the instruction fails.
    pub(super) fn go_on_if_held<'a>(&mut self, batch: &mut Batch<'a>, stage: Stage<'a>) {
        if self.scratch.has_overflowed() {
            let parts = is_full("The engine's `scratch` buffer", self.scratch.capacity());
            self.fail(batch, &parts);
        } else {
            batch.stage = stage;
        }
    }

    /// Whether an instruction with this id could at least be told that the buffer is full.
    #[inline]
    pub(super) fn has_room_to_answer(&mut self, id: &str) -> bool {
        self.reply.out.has_room(id.len() + FULL_MESSAGE_SIZE)
    }

    /// Replaces the last reply by an exception that stops the test.
    #[cold]
    pub(super) fn stop_for_lack_of_room(&mut self, batch: &mut Batch<'_>) {
        say_reply_is_full(&mut self.reply, batch, Some(Control::StopTest));
        batch.stopped = true;
    }
}

/// The pair of id and value that has been written for the current instruction.
pub(super) fn current_reply<'a>(
    reply: &'a Writer<impl Buffer>,
    batch: &Batch<'_>,
) -> crate::slim::Item<'a> {
    let rest =
        crate::text::utf8(reply.since(&batch.current.reply_start)).certain("replies are UTF-8");
    crate::slim::Items { rest, count: 1, dialect: crate::Dialect::Utf16 }.next().unwrap_or_default()
}
