//! Replacing `$name` and `` $`…` `` in arguments and class names.
//!
//! First the host describes each object and evaluates each expression that is referred to, and its
//! answers are noted in the scratch space. Then the arguments are built after those notes.

use super::args::Tag;
use super::batch::{Batch, Role, Stage};
use super::finder::{Finder, Need};
use super::scratch::{Evaluated, Scratch};
use super::symbols::{Expressions, Referent, Symbols};
use super::tables::Stored;
use super::{Engine, FIRMWARE, Handle, Outcome};
use crate::invariant::Certain;
use crate::slim::{Event, Item, Items, NULL, Operation};
use crate::text::utf8;
use crate::{Buffer, Dialect, Limits};

/// While this symbol holds a regular expression, a call whose `instance.method` matches it gets
/// its arguments with no symbol replaced.
pub const HANDLES_SYMBOLS: &str = "SLIM_AGENT_FIXTURE_HANDLES_SYMBOLS";

impl<T: Buffer, S: Buffer, R: Buffer> Engine<T, S, R> {
    #[inline(never)]
    pub(super) fn start_replacing_in_call(&mut self, batch: &mut Batch<'_>) {
        batch.finder = Some(Finder::new("", batch.current.args));
        batch.stage = Stage::Replace;
        if self.offers.patterns
            && !FIRMWARE
            && let Some(Stored::Text(pattern)) = self.tables.symbol(HANDLES_SYMBOLS)
        {
            let pattern = self.scratch.put_text(utf8(pattern).certain("a symbol holds UTF-8"));
            for piece in [batch.current.instance(), ".", batch.current.method()] {
                self.scratch.put_text(piece);
            }
            let text = self.scratch.since(pattern.end);
            self.go_on_if_held(batch, Stage::MatchPattern { pattern, text });
        }
    }

    pub(super) fn matched_pattern(&mut self, batch: &mut Batch<'_>, outcome: Outcome<'_>) {
        self.scratch.truncate(0);
        match outcome {
            Outcome::Text("true") => self.seek_instance(batch),
            _ => batch.stage = Stage::Replace,
        }
    }

    #[inline(never)]
    pub(super) fn replace_symbols(&mut self, batch: &mut Batch<'_>) {
        let expressions = Expressions::of(self.offers, self.habits);
        let symbols = Symbols { tables: &self.tables, expressions, habits: self.habits };
        let notes = self.scratch.len();
        while let Some(need) = batch.finder.as_mut().and_then(|finder| finder.next(&symbols)) {
            batch.stage = match need {
                Need::Description(object) if self.scratch.description(object, notes).is_some() => {
                    continue;
                }
                Need::Description(object) => Stage::Describe { object, role: Role::Argument },
                Need::Value(source) if expressions == Expressions::Lookups => {
                    return self.start_lookup(batch, source);
                }
                Need::Value(source) => Stage::Evaluate { source },
                Need::Notice(source) => Stage::NotEvaluated { source },
            };
            return;
        }
        let mut builder = Builder { scratch: &mut self.scratch, symbols, notes };
        builder.put_args(batch.current.args);
        let args = builder.scratch.since(notes);
        let mut ready_made = None;
        if let Some(Operation::Make { class, .. }) = batch.current.operation {
            ready_made = builder.object_in(class);
            builder.put_replaced(class);
        }
        batch.built.args = Some(args);
        batch.built.class = self.scratch.since(args.end);
        batch.built.tries = self.scratch.len();
        match ready_made {
            Some(object) => self.name_instance(batch, object),
            None if batch.current.is_make() || self.scratch.has_overflowed() => {
                self.go_on_if_held(batch, Stage::SeekClass { after: None });
            }
            None => self.seek_instance(batch),
        }
    }

    pub(super) fn evaluated(&mut self, batch: &mut Batch<'_>, source: &str, outcome: Outcome<'_>) {
        let mut stage = Stage::Replace;
        if let Outcome::Object(object) = outcome {
            if self.tables.pin(object).is_err() {
                return self.say_tables_are_full(batch);
            }
            stage = Stage::Describe { object, role: Role::Argument };
        }
        self.scratch.put_evaluation(source, outcome);
        self.go_on_if_held(batch, stage);
    }
}

/// Appends text and arguments to the scratch space, with symbols replaced.
struct Builder<'a, T, S> {
    scratch: &'a mut Scratch<S>,
    symbols: Symbols<'a, T>,
    /// Where the host's descriptions and evaluations end.
    notes: usize,
}

impl<T: Buffer, S: Buffer> Builder<'_, T, S> {
    /// Appends an entry for each argument, at every depth.
    fn put_args(&mut self, args: Items<'_>) {
        let mut innermost = 0;
        for event in args.flat_map(|arg| arg.walk(Limits::DEFAULT.depth)) {
            match event {
                Event::Open(count) => innermost = self.scratch.open_list(innermost, count),
                Event::Text(text) => self.put_leaf(text),
                Event::Close => innermost = self.scratch.close_list(innermost),
            }
        }
    }

    /// An argument that is only a reference passes the value itself.
    fn put_leaf(&mut self, text: &str) {
        let whole = self.symbols.whole(text);
        let object = self.object_in(text);
        let tag = match whole {
            _ if object.is_some() => Tag::OBJECT,
            Some(Referent::Symbol(Stored::Null)) => Tag::NULL,
            Some(Referent::Symbol(Stored::List(_))) => Tag::WIRE,
            Some(Referent::Expression(source)) => match self.evaluation(source) {
                Evaluated::Null => Tag::NULL,
                _ => Tag::TEXT,
            },
            _ => Tag::TEXT,
        };
        let entry = self.scratch.open_entry(tag);
        if let Some(handle) = object {
            self.scratch.put_handle(handle);
        }
        match whole {
            Some(Referent::Symbol(Stored::List(wire))) => self.scratch.put(wire),
            Some(referent) => self.put_text_of(referent),
            None => self.put_replaced(text),
        }
        self.scratch.close_entry(entry);
    }

    /// The object that the whole of `text` refers to.
    fn object_in(&self, text: &str) -> Option<Handle> {
        match self.symbols.whole(text)? {
            Referent::Symbol(value) => value.object(),
            Referent::Expression(source) => match self.evaluation(source) {
                Evaluated::Object(handle) => Some(handle),
                _ => None,
            },
        }
    }

    fn put_replaced(&mut self, mut text: &str) {
        if self.symbols.is_blanked(text) {
            return;
        }
        while let Some(reference) = self.symbols.first_in(text) {
            self.scratch.put_text(reference.before);
            self.put_text_of(reference.referent);
            text = reference.following;
        }
        self.scratch.put_text(text);
    }

    fn put_text_of(&mut self, referent: Referent<'_, '_>) {
        match referent {
            Referent::Symbol(Stored::Null) => {}
            Referent::Symbol(Stored::Text(text)) => self.scratch.put(text),
            Referent::Symbol(Stored::List(wire)) => {
                let text = utf8(wire).certain("a symbol holds UTF-8");
                self.scratch.put_spelled(Item { text, dialect: Dialect::Utf16 });
            }
            Referent::Symbol(Stored::Object(handle)) => self.put_description_of(handle),
            Referent::Expression(source) => match self.evaluation(source) {
                Evaluated::Null => self.scratch.put(NULL.as_bytes()),
                Evaluated::Text(text) => self.scratch.repeat(text),
                Evaluated::Object(handle) => self.put_description_of(handle),
            },
        }
    }

    fn put_description_of(&mut self, object: Handle) {
        self.scratch.repeat(self.scratch.description(object, self.notes).unwrap_or_default());
    }

    fn evaluation(&self, source: &str) -> Evaluated {
        if FIRMWARE { Evaluated::Null } else { self.scratch.evaluation(source, self.notes) }
    }
}
