//! `make`: the search for a class.

use super::answer::{Part, Value, conclude};
use super::symbols::{ObjectFinder, swap_first_letter};
use super::tables::Stored;
use super::{Batch, Engine, Handle, OK, Outcome, Stage, text_at};
use crate::Buffer;
use crate::slim::{Exception, Operation};
use crate::text::{encode_char, find_byte};

impl<T: Buffer, S: Buffer, R: Buffer> Engine<T, S, R> {
    #[inline(never)]
    pub(super) fn start_make<'a>(&mut self, batch: &mut Batch<'a>, instance: &str, class: &'a str) {
        match self.tables.whole_symbol(class).and_then(Stored::object) {
            Some(object) => self.name_instance(batch, instance, object),
            None => {
                (batch.finder, batch.stage) =
                    (Some(ObjectFinder::new(class, batch.args)), Stage::Replace)
            }
        }
    }

    fn name_instance(&mut self, batch: &mut Batch<'_>, instance: &str, object: Handle) {
        let stored = self.tables.set_instance(instance, object);
        self.conclude_stored(batch, stored, OK);
    }

    /// Tries the name as given, then under each import from the latest back. Then, with its first
    /// letter's case swapped, under each import again and last by itself.
    #[inline(never)]
    pub(super) fn seek_class(&mut self, batch: &mut Batch<'_>, attempt: usize) {
        let (imports, (start, size)) = (self.tables.imports, batch.class);
        let class = text_at(&self.scratch, start, start + size);
        let swapped = swap_first_letter(class).map(|(first, rest)| (first, rest.len()));
        // The first letter of a qualified name belongs to its package.
        let attempts = match swapped {
            Some(_) => 2 * imports + 1 + usize::from(find_byte(b'.', class.as_bytes()).is_none()),
            None => imports + 1,
        };
        if attempt >= attempts {
            let parts = [Part::Text("NO_CLASS "), Part::Text(class)];
            return conclude(&mut self.reply, batch, Value::Standard(None, &parts));
        }
        let swapped = swapped.filter(|_| attempt > imports);
        let import = if swapped.is_some() { 2 * imports } else { imports }.checked_sub(attempt);
        self.scratch.len = batch.name_start;
        if let Some(index) = import.filter(|&index| index < imports) {
            self.scratch.put(self.tables.import(index).as_bytes());
            self.scratch.put(b".");
        }
        let kept = swapped.map_or(size, |(first, rest)| {
            self.scratch.put(encode_char(first, &mut [0; 4]));
            rest
        });
        self.scratch.repeat((start + size - kept, kept));
        batch.stage = Stage::Construct { attempt };
        self.scratch_held(batch);
    }

    #[inline(never)]
    pub(super) fn constructed(
        &mut self,
        batch: &mut Batch<'_>,
        attempt: usize,
        outcome: Outcome<'_>,
    ) {
        let (code, exception) = match (outcome, batch.operation) {
            (Outcome::Object(object), Some(Operation::Make { instance, .. })) => {
                return self.name_instance(batch, instance, object);
            }
            (Outcome::NotFound(_), _) => return batch.stage = Stage::Seek { attempt: attempt + 1 },
            (Outcome::Exception(exception @ Exception { control: Some(_), .. }), _) => {
                return conclude(&mut self.reply, batch, Value::Exception(exception));
            }
            (Outcome::Exception(exception), _) => {
                ("COULD_NOT_INVOKE_CONSTRUCTOR ", Some(exception))
            }
            (Outcome::NoConstructor, _) => ("NO_CONSTRUCTOR ", None),
            _ => ("COULD_NOT_INVOKE_CONSTRUCTOR ", None),
        };
        let class = text_at(&self.scratch, batch.name_start, self.scratch.len);
        let parts = [
            Part::Text(code),
            Part::Text(class),
            Part::Text("["),
            Part::Number(batch.args.len()),
            Part::Text("]"),
        ];
        let value = exception
            .map_or(Value::Standard(None, &parts), |exception| Value::Both(exception, &parts));
        conclude(&mut self.reply, batch, value);
    }
}
