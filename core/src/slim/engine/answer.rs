//! Writing each instruction's reply, so that the batch of replies is well formed whatever happens.

use super::{Batch, Engine, Stage};
use crate::Buffer;
use crate::slim::reply::{MESSAGE_END, MESSAGE_START};
use crate::slim::{Control, Exception, Item, Writer};
use crate::text::Digits;

/// What ending the batch may take: its bracket, and more digits for its count and length.
const CLOSING: usize = 24;
/// The most that a reply takes, beside its id, when it says that the reply buffer is full.
const LAST_WORDS: usize = 150 + CLOSING;

/// A piece of a message.
#[derive(Clone, Copy)]
pub(super) enum Part<'a> {
    Text(&'a str),
    Number(usize),
    Spelled(Item<'a>),
}

/// A reply's value.
#[derive(Clone, Copy)]
pub(super) enum Value<'a> {
    Text(&'a str),
    Void,
    Exception(Exception<'a>),
    /// One of the engine's own exceptions.
    Standard(Option<Control>, &'a [Part<'a>]),
    /// A fixture's exception, and behind it one of the engine's.
    Both(Exception<'a>, &'a [Part<'a>]),
    Arg(super::Arg<'a>),
}

fn full(what: &str, capacity: usize) -> [Part<'_>; 4] {
    [
        Part::Text(what),
        Part::Text(" is full: its capacity is "),
        Part::Number(capacity),
        Part::Text(" bytes"),
    ]
}

fn push_standard<B: Buffer>(writer: &mut Writer<B>, parts: &[Part<'_>]) {
    writer.push(MESSAGE_START.as_bytes());
    for part in parts {
        match *part {
            Part::Text(text) => writer.push(text.as_bytes()),
            Part::Number(number) => writer.push(Digits::new(number, 1).as_bytes()),
            Part::Spelled(item) => item.spell(&mut |piece| writer.push(piece.as_bytes())),
        }
    }
    writer.push(MESSAGE_END.as_bytes());
}

#[inline]
fn write<B: Buffer>(writer: &mut Writer<B>, batch: &Batch<'_>, value: Value<'_>) {
    writer.rewind(&batch.reply_start);
    writer.reply(batch.id, |writer| match value {
        Value::Text(text) => writer.text(text),
        Value::Void => writer.void(),
        rare => write_rare(writer, rare),
    });
}

#[inline(never)]
fn write_rare<B: Buffer>(writer: &mut Writer<B>, value: Value<'_>) {
    let mark = writer.open_text();
    match value {
        Value::Exception(exception) => writer.push_exception(exception),
        Value::Standard(control, parts) => {
            writer.push_exception(Exception::default().with_control(control));
            push_standard(writer, parts);
        }
        Value::Both(exception, parts) => {
            writer.push_exception(exception);
            writer.push(b"\n");
            push_standard(writer, parts);
        }
        Value::Arg(arg) => arg.spell(&mut |piece| writer.push(piece.as_bytes())),
        Value::Text(_) | Value::Void => {}
    }
    writer.close_text(mark);
}

/// Writes the reply that stands unless a later one replaces it.
#[inline]
pub(super) fn draft<B: Buffer>(writer: &mut Writer<B>, batch: &Batch<'_>, value: Value<'_>) {
    write(writer, batch, value);
    if !writer.out.has_room(CLOSING) {
        let control = match value {
            Value::Exception(exception) | Value::Both(exception, _) => exception.control,
            _ => None,
        };
        say_reply_is_full(writer, batch, control);
    }
}

#[cold]
fn say_reply_is_full<B: Buffer>(
    writer: &mut Writer<B>,
    batch: &Batch<'_>,
    control: Option<Control>,
) {
    write(
        writer,
        batch,
        Value::Standard(control, &full("The reply buffer", writer.out.buffer.capacity())),
    );
}

/// Writes the reply and ends the instruction.
#[inline]
pub(super) fn conclude<B: Buffer>(writer: &mut Writer<B>, batch: &mut Batch<'_>, value: Value<'_>) {
    draft(writer, batch, value);
    batch.stage = Stage::Answered;
    if let Value::Exception(exception) | Value::Both(exception, _) = value {
        batch.stopped |= exception.control.is_some();
    }
}

impl<T: Buffer, S: Buffer, R: Buffer> Engine<T, S, R> {
    pub(super) fn fail(&mut self, batch: &mut Batch<'_>, parts: &[Part<'_>]) {
        conclude(&mut self.reply, batch, Value::Standard(None, parts));
    }

    /// Answers `value` if it was stored, and else names the capacity.
    #[inline]
    pub(super) fn conclude_stored(
        &mut self,
        batch: &mut Batch<'_>,
        stored: Result<(), super::Full>,
        value: Value<'_>,
    ) {
        match stored {
            Ok(()) => conclude(&mut self.reply, batch, value),
            Err(_) => self.say_tables_are_full(batch),
        }
    }

    #[cold]
    pub(super) fn say_tables_are_full(&mut self, batch: &mut Batch<'_>) {
        self.fail(batch, &full("The table of instances and symbols", self.tables.capacity()));
    }

    pub(super) fn say_reply_has_no_room(&mut self, batch: &mut Batch<'_>) {
        say_reply_is_full(&mut self.reply, batch, None);
        batch.stage = Stage::Answered;
    }

    /// Whether the scratch space held all that was put in it. If not, the instruction has failed.
    pub(super) fn scratch_held(&mut self, batch: &mut Batch<'_>) -> bool {
        let held = self.scratch.len <= self.scratch.buffer.room().len().min(i32::MAX as usize);
        if !held {
            self.fail(
                batch,
                &full("The scratch space for arguments", self.scratch.buffer.capacity()),
            );
        }
        held
    }

    /// Whether an instruction with this id could at least be told that the buffer is full.
    /// If not, the reply before it gives way to an exception that stops the test.
    #[inline]
    pub(super) fn can_answer(&mut self, batch: &mut Batch<'_>, id: &str) -> bool {
        let can = self.reply.out.has_room(id.len() + LAST_WORDS);
        if !can {
            say_reply_is_full(&mut self.reply, batch, Some(Control::StopTest));
            batch.stopped = true;
        }
        can
    }
}
