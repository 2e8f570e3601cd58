//! `call`: the search for a method, and the built-in library.

use super::answer::{Part, Value, conclude, draft};
use super::symbols::swap_first_letter;
use super::tables::Stored;
use super::{Arg, Batch, Engine, Handle, Outcome, Stage, args_of};
use crate::Buffer;
use crate::buffer::after;
use crate::slim::{NULL, Operation, length};
use crate::text::encode_char;

/// The instance that script tables act on.
const ACTOR: &str = "scriptTableActor";

/// Where a method is being sought.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Target {
    Instance,
    SystemUnderTest,
    Library(usize),
}

impl<'a> Batch<'a> {
    /// The instance and method of the call in hand.
    #[inline(always)]
    pub(super) fn call(&self) -> (&'a str, &'a str) {
        match self.operation {
            Some(
                Operation::Call { instance, method }
                | Operation::CallAndAssign { instance, method, .. },
            ) => (instance, method),
            _ => ("", ""),
        }
    }

    #[inline(always)]
    fn symbol(&self) -> Option<&'a str> {
        if let Some(Operation::CallAndAssign { symbol, .. }) = self.operation {
            Some(symbol)
        } else {
            None
        }
    }
}

impl<T: Buffer, S: Buffer, R: Buffer> Engine<T, S, R> {
    #[inline(always)]
    pub(super) fn seek_instance(&mut self, batch: &mut Batch<'_>) {
        let name = batch.call().0;
        batch.stage = match self.tables.instance(name) {
            Some(object) => Stage::Invoke { target: Target::Instance, object, swapped: false },
            None => {
                draft(
                    &mut self.reply,
                    batch,
                    Value::Standard(None, &[Part::Text("NO_INSTANCE "), Part::Text(name)]),
                );
                Stage::Library { below: self.tables.libraries }
            }
        };
    }

    #[inline(always)]
    pub(super) fn invoked(
        &mut self,
        batch: &mut Batch<'_>,
        sought: (Target, Handle, bool),
        outcome: Outcome<'_>,
    ) {
        let (stored, value) = match outcome {
            Outcome::Text(text) => (Stored::Text(text.as_bytes()), Value::Text(text)),
            Outcome::List(list) => (Stored::List(list.text().as_bytes()), Value::Text(list.text())),
            Outcome::Void => (Stored::Null, Value::Void),
            Outcome::Object(object) => {
                return batch.stage = Stage::Describe { object, is_result: true };
            }
            Outcome::NotFound(class) => return self.not_found(batch, sought, class),
            Outcome::NoConstructor => return self.not_found(batch, sought, ""),
            _ => (Stored::Null, Value::Text(NULL)),
        };
        self.returned(batch, stored, value);
    }

    #[inline]
    pub(super) fn returned(&mut self, batch: &mut Batch<'_>, stored: Stored<'_>, value: Value<'_>) {
        let stored = batch.symbol().map_or(Ok(()), |symbol| self.tables.set_symbol(symbol, stored));
        self.conclude_stored(batch, stored, value);
    }

    #[inline(never)]
    fn not_found(
        &mut self,
        batch: &mut Batch<'_>,
        (target, object, swapped): (Target, Handle, bool),
        class: &str,
    ) {
        let (instance, method) = batch.call();
        if !swapped && swap_first_letter(method).is_some() {
            return batch.stage = Stage::Swap { target, object };
        }
        batch.stage = match target {
            Target::Instance => {
                // The instance's own error stands if nothing else has the method.
                let class = if class.is_empty() { instance } else { class };
                let count = Part::Number(batch.args.len());
                let [code, method, open, close, class] =
                    ["NO_METHOD_IN_CLASS ", method, "[", "] ", class].map(Part::Text);
                draft(
                    &mut self.reply,
                    batch,
                    Value::Standard(None, &[code, method, open, count, close, class]),
                );
                Stage::SystemUnderTest { object }
            }
            Target::SystemUnderTest => Stage::Library { below: self.tables.libraries },
            Target::Library(below) => Stage::Library { below },
        };
    }

    pub(super) fn swap_method(&mut self, batch: &mut Batch<'_>, target: Target, object: Handle) {
        self.scratch.len = batch.name_start;
        if let Some((first, rest)) = swap_first_letter(batch.call().1) {
            self.scratch.put(encode_char(first, &mut [0; 4]));
            self.scratch.put(rest.as_bytes());
        }
        batch.stage = Stage::Invoke { target, object, swapped: true };
        self.scratch_held(batch);
    }

    #[inline(never)]
    pub(super) fn seek_library(&mut self, batch: &mut Batch<'_>, below: usize) {
        let index = below.wrapping_sub(1);
        match (below > 0).then(|| self.tables.library(index)).flatten() {
            Some(object) => {
                batch.stage =
                    Stage::Invoke { target: Target::Library(index), object, swapped: false }
            }
            None => self.built_in(batch),
        }
    }

    fn built_in(&mut self, batch: &mut Batch<'_>) {
        let (first, rest) = batch.call().1.as_bytes().split_first().unwrap_or((&0, &[]));
        let is = |name: &str, count: usize| {
            batch.args.len() == count
                && name.as_bytes().split_first() == Some((&first.to_ascii_lowercase(), rest))
        };
        let (get, push, pop, clone) =
            (is("getFixture", 0), is("pushFixture", 0), is("popFixture", 0), is("cloneSymbol", 1));
        let stacked = if get || push {
            let Some(object) = self.tables.instance(ACTOR) else {
                return self.fail(batch, &[Part::Text("NO_INSTANCE "), Part::Text(ACTOR)]);
            };
            if get {
                return batch.stage = Stage::Describe { object, is_result: true };
            }
            self.tables.push_actor(object)
        } else if pop {
            let Some(popped) = self.tables.pop_actor(ACTOR) else {
                return self.fail(
                    batch,
                    &[Part::Text("popFixture has no fixture to pop: call pushFixture first")],
                );
            };
            popped
        } else if clone {
            return self.clone_symbol(batch);
        } else {
            // As in Java, an earlier value must not pass for the result of a method that is not there.
            // The drafted error says more than a full table would.
            let _ = batch.symbol().map(|symbol| self.tables.set_symbol(symbol, Stored::Null));
            return batch.stage = Stage::Answered;
        };
        match stacked {
            Ok(()) => self.returned(batch, Stored::Null, Value::Void),
            Err(_) => self.say_tables_are_full(batch),
        }
    }

    fn clone_symbol(&mut self, batch: &mut Batch<'_>) {
        let arg = args_of(&self.scratch, batch).next().unwrap_or(Arg::Null);
        let stored = match arg {
            Arg::Text(text) => Some(Stored::Text(text.as_bytes())),
            Arg::Object { handle, .. } => Some(Stored::Object(handle)),
            Arg::Null => Some(Stored::Null),
            Arg::List(_) => {
                // The reply's place lends the room to put the list back into its wire form.
                self.reply.rewind(&batch.reply_start);
                arg.write(&mut self.reply);
                let item = self.reply.since(&batch.reply_start);
                let wire = length::read_any(item, 0)
                    .and_then(|(_, start)| after(item, start).split_last());
                wire.map(|(_colon, wire)| Stored::List(wire))
            }
        };
        let Some(stored) = stored else { return self.say_reply_has_no_room(batch) };
        match batch.symbol().map_or(Ok(()), |symbol| self.tables.set_symbol(symbol, stored)) {
            Ok(()) => conclude(&mut self.reply, batch, Value::Arg(arg)),
            Err(_) => self.say_tables_are_full(batch),
        }
    }
}
