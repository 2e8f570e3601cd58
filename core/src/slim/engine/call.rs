//! `call`: the search for a method, on the instance, its system under test and the libraries.

use super::answer::{Part, Value, conclude, current_reply, draft, fail};
use super::batch::{Attempt, Batch, Role, Stage, Target};
use super::misses::Search;
use super::symbols::swap_first_letter;
use super::tables::Stored;
use super::{Engine, Handle, Outcome};
use crate::Buffer;
use crate::slim::NULL;
use crate::slim::messages::reply::readable_message;
use crate::text::find_byte;

const NO_METHOD: &str = "NO_METHOD_IN_CLASS ";

fn invoke<'a>(target: Target, object: Handle) -> Stage<'a> {
    Stage::Invoke(Attempt { target, object, swapped: false })
}

/// The message for a missing method, in the form of the specification.
pub(super) fn no_method<'a>(method: &'a str, count: usize, class: &'a str) -> [Part<'a>; 6] {
    [
        Part::Text(NO_METHOD),
        Part::Name(method),
        Part::Text("["),
        Part::Number(count),
        Part::Text("] "),
        Part::Name(class),
    ]
}

#[inline(always)]
fn has_dollar(text: &str) -> bool {
    let bytes = text.as_bytes();
    if bytes.len() < 16 { bytes.contains(&b'$') } else { find_byte(b'$', bytes).is_some() }
}

impl<T: Buffer, S: Buffer, R: Buffer> Engine<T, S, R> {
    #[inline(always)]
    pub(super) fn start_call(&mut self, batch: &mut Batch<'_>) {
        if batch.current.calls("table", 1) {
            self.remember_header(batch);
        }
        if has_dollar(batch.current.args.rest) {
            self.start_replacing_in_call(batch);
        } else {
            self.seek_instance(batch);
        }
    }

    #[inline(always)]
    pub(super) fn seek_instance(&mut self, batch: &mut Batch<'_>) {
        let name = batch.current.instance();
        batch.stage = match self.tables.instance(name) {
            Some(object) => invoke(Target::Instance, object),
            None => {
                let parts = [Part::Text("NO_INSTANCE "), Part::Name(name)];
                draft(&mut self.reply, batch, Value::Standard(None, &parts));
                self.first_library()
            }
        };
    }

    #[inline(always)]
    pub(super) fn invoked(&mut self, batch: &mut Batch<'_>, tried: Attempt, outcome: Outcome<'_>) {
        match outcome {
            Outcome::NotFound(class) => self.not_found(batch, tried, class),
            Outcome::NoConstructor => self.not_found(batch, tried, ""),
            _ => {
                if let Target::Library(index) = tried.target {
                    self.libraries_lack_it_from(batch, index + 1);
                }
                self.method_ended(batch, outcome);
            }
        }
    }

    /// Answers with what a method gave or threw.
    #[inline(always)]
    pub(super) fn method_ended(&mut self, batch: &mut Batch<'_>, outcome: Outcome<'_>) {
        match outcome {
            Outcome::Text(text) => self.returned(batch, Stored::Text(text.as_bytes()), text),
            Outcome::List(list) => {
                self.returned(batch, Stored::List(list.text().as_bytes()), list.text());
            }
            Outcome::Void => self.returned_nothing(batch),
            Outcome::Object(object) => batch.stage = Stage::Describe { object, role: Role::Result },
            Outcome::Exception(exception) => self.fixture_failed(batch, exception),
            _ => self.returned(batch, Stored::Null, NULL),
        }
    }

    /// Keeps `value` if the call assigns a symbol, and answers with `shown`.
    #[inline]
    pub(super) fn returned(&mut self, batch: &mut Batch<'_>, value: Stored<'_>, shown: &str) {
        match self.tables.keep(batch.current.symbol(), value) {
            Ok(()) => self.conclude_result(batch, shown),
            Err(_) => self.say_tables_are_full(batch),
        }
    }

    #[inline]
    pub(super) fn returned_nothing(&mut self, batch: &mut Batch<'_>) {
        let stored = self.tables.keep(batch.current.symbol(), Stored::Null);
        self.conclude_stored(batch, stored, Value::Void);
    }

    #[inline(never)]
    fn not_found(&mut self, batch: &mut Batch<'_>, tried: Attempt, class: &str) {
        let method = batch.current.method();
        batch.stage = match tried.target {
            _ if !tried.swapped && swap_first_letter(method).is_some() => Stage::Swap(tried),
            // In Java every object has this method.
            Target::Instance if batch.current.calls("toString", 0) => {
                Stage::Describe { object: tried.object, role: Role::Text }
            }
            Target::Instance => {
                // The instance's own error stands if nothing else has the method.
                let class = if class.is_empty() { batch.current.instance() } else { class };
                let parts = no_method(method, batch.current.args.len(), class);
                draft(&mut self.reply, batch, Value::Standard(None, &parts));
                Stage::SystemUnderTest { object: tried.object }
            }
            Target::SystemUnderTest => self.first_library(),
            Target::Library(below) => Stage::SeekLibrary { below },
        };
    }

    pub(super) fn swap_method(&mut self, batch: &mut Batch<'_>, tried: Attempt) {
        self.scratch.truncate(batch.built.tries);
        self.scratch.put_swapped(batch.current.method());
        self.go_on_if_held(batch, Stage::Invoke(Attempt { swapped: true, ..tried }));
    }

    pub(super) fn found_system_under_test(&mut self, batch: &mut Batch<'_>, outcome: Outcome<'_>) {
        match outcome {
            Outcome::Object(object) => batch.stage = invoke(Target::SystemUnderTest, object),
            Outcome::Exception(exception) => self.fixture_failed(batch, exception),
            _ => batch.stage = self.first_library(),
        }
    }

    fn first_library<'a>(&self) -> Stage<'a> {
        Stage::SeekLibrary { below: self.tables.libraries }
    }

    /// Tries the latest library whose index is under `below`. After the last one, it tries the
    /// built-in library and static calls.
    #[inline(never)]
    pub(super) fn seek_library(&mut self, batch: &mut Batch<'_>, below: usize) {
        let search = Search::Method { count: batch.current.args.len() };
        let below = self.tables.skip_misses(search, batch.current.method(), below);
        if let Some(index) = below.checked_sub(1)
            && let Some(object) = self.tables.library(index)
        {
            batch.stage = invoke(Target::Library(index), object);
            return;
        }
        self.libraries_lack_it_from(batch, 0);
        if !self.call_built_in(batch) && !self.start_static_call(batch) {
            self.method_is_missing(batch);
        }
    }

    fn libraries_lack_it_from(&mut self, batch: &Batch<'_>, index: usize) {
        let search = Search::Method { count: batch.current.args.len() };
        self.tables.record_misses(search, batch.current.method(), index);
    }

    /// Keeps the provisional error as the reply. It adds the methods that do exist, unless FitNesse
    /// ignores this reply.
    fn method_is_missing(&mut self, batch: &mut Batch<'_>) {
        // As in Java, the symbol becomes null, so that its earlier value is not taken for this
        // call's result. If the tables are full, the missing method is still the more useful error.
        let _ = self.tables.keep(batch.current.symbol(), Stored::Null);
        let lists_methods = self.offers.method_lists && !batch.current.is_optional();
        let instance = lists_methods.then(|| self.tables.instance(batch.current.instance()));
        batch.stage = match instance.flatten() {
            Some(object) => Stage::ListMethods { object },
            None => Stage::Answered,
        };
    }

    pub(super) fn listed_methods(&mut self, batch: &mut Batch<'_>, outcome: Outcome<'_>) {
        batch.stage = Stage::Answered;
        let drafted = readable_message(current_reply(&self.reply, batch).text());
        let (Outcome::Text(methods), Some(drafted)) = (outcome, drafted) else {
            return;
        };
        if methods.is_empty() || !drafted.starts_with(NO_METHOD) {
            return;
        }
        self.scratch.truncate(0);
        let drafted = self.scratch.put_text(drafted);
        if !self.scratch.has_overflowed() {
            let parts = [
                Part::Text(self.scratch.text(drafted)),
                Part::Text(" has no such method.\n Available methods:\n"),
                Part::Name(methods),
            ];
            fail(&mut self.reply, batch, &parts);
        }
    }

    pub(super) fn described(
        &mut self,
        batch: &mut Batch<'_>,
        object: Handle,
        role: Role,
        outcome: Outcome<'_>,
    ) {
        let shown = match outcome {
            Outcome::Text(text) => text,
            Outcome::List(list) => list.text(),
            Outcome::Exception(exception) => {
                return conclude(&mut self.reply, batch, Value::Exception(exception));
            }
            _ => NULL,
        };
        match role {
            Role::Result => self.returned(batch, Stored::Object(object), shown),
            Role::Text => self.returned(batch, Stored::Text(shown.as_bytes()), shown),
            Role::Argument => {
                self.scratch.put_description(object, outcome);
                self.go_on_if_held(batch, Stage::Replace);
            }
        }
    }
}
