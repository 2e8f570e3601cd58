//! The library that every conversation starts with.

use super::answer::{Part, Value, conclude};
use super::batch::{ACTOR, Batch, Role, Stage};
use super::store::Full;
use super::tables::Stored;
use super::{Arg, Engine};
use crate::Buffer;
use crate::buffer::after;
use crate::slim::codec::length;

/// Whether the instruction calls `name`, with its first letter in either case.
fn calls(batch: &Batch<'_>, name: &str, count: usize) -> bool {
    let method = batch.current.method().as_bytes();
    let name = name.as_bytes();
    batch.current.args.len() == count
        && after(method, 1) == after(name, 1)
        && method.eq_ignore_ascii_case(name)
}

impl<T: Buffer, S: Buffer, R: Buffer> Engine<T, S, R> {
    /// Makes the call, unless the library lacks the method.
    pub(super) fn call_built_in(&mut self, batch: &mut Batch<'_>) -> bool {
        if calls(batch, "getFixture", 0) {
            self.get_fixture(batch);
        } else if calls(batch, "pushFixture", 0) {
            self.push_fixture(batch);
        } else if calls(batch, "popFixture", 0) {
            self.pop_fixture(batch);
        } else if calls(batch, "cloneSymbol", 1) {
            self.clone_symbol(batch);
        } else {
            return false;
        }
        true
    }

    fn get_fixture(&mut self, batch: &mut Batch<'_>) {
        match self.tables.instance(ACTOR) {
            Some(object) => batch.stage = Stage::Describe { object, role: Role::Result },
            None => self.say_there_is_no_actor(batch),
        }
    }

    fn push_fixture(&mut self, batch: &mut Batch<'_>) {
        match self.tables.instance(ACTOR).map(|actor| self.tables.push_actor(actor)) {
            Some(pushed) => self.moved_actor(batch, pushed),
            None => self.say_there_is_no_actor(batch),
        }
    }

    fn pop_fixture(&mut self, batch: &mut Batch<'_>) {
        match self.tables.pop_actor(ACTOR) {
            Some(popped) => self.moved_actor(batch, popped),
            None => {
                let message = "popFixture has no fixture to pop: call pushFixture first";
                self.fail(batch, &[Part::Text(message)]);
            }
        }
    }

    fn moved_actor(&mut self, batch: &mut Batch<'_>, moved: Result<(), Full>) {
        match moved {
            Ok(()) => self.returned_nothing(batch),
            Err(Full) => self.say_tables_are_full(batch),
        }
    }

    fn say_there_is_no_actor(&mut self, batch: &mut Batch<'_>) {
        self.fail(batch, &[Part::Text("NO_INSTANCE "), Part::Text(ACTOR)]);
    }

    fn clone_symbol(&mut self, batch: &mut Batch<'_>) {
        let arg = self.scratch.args(batch).next().unwrap_or(Arg::Null);
        let value = match arg {
            Arg::Text(text) => Stored::Text(text.as_bytes()),
            Arg::Object { handle, .. } => Stored::Object(handle),
            Arg::Null => Stored::Null,
            Arg::List(_) => {
                // The list's wire form is put together in the reply buffer, as temporary space.
                self.reply.rewind(&batch.current.reply_start);
                arg.write(&mut self.reply);
                match text_of_item(self.reply.since(&batch.current.reply_start)) {
                    Some(wire) => Stored::List(wire),
                    None => return self.say_reply_has_no_room(batch),
                }
            }
        };
        match self.tables.keep(batch.current.symbol(), value) {
            Ok(()) => conclude(&mut self.reply, batch, Value::Arg(arg)),
            Err(Full) => self.say_tables_are_full(batch),
        }
    }
}

/// What stands between an item's length and its closing colon.
fn text_of_item(item: &[u8]) -> Option<&[u8]> {
    let (_, start) = length::read_any(item, 0)?;
    after(item, start).strip_suffix(b":")
}
