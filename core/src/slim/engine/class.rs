//! The search for a class, to make an instance of it or to call a static method.

use super::answer::{OK, Part, Value, conclude, fail};
use super::batch::{Batch, Place, Stage};
use super::call::no_method;
use super::finder::Finder;
use super::misses::Search;
use super::scratch::Span;
use super::symbols::swap_first_letter;
use super::tables::Stored;
use super::{Engine, Handle, Outcome};
use crate::Buffer;
use crate::invariant::Certain;
use crate::slim::Exception;

impl<T: Buffer, S: Buffer, R: Buffer> Engine<T, S, R> {
    #[inline(never)]
    pub(super) fn start_make<'a>(&mut self, batch: &mut Batch<'a>, class: &'a str) {
        match self.tables.whole_symbol(class).and_then(Stored::object) {
            Some(object) => self.name_instance(batch, object),
            None => {
                batch.finder = Some(Finder::new(class, batch.current.args));
                batch.stage = Stage::Replace;
            }
        }
    }

    pub(super) fn name_instance(&mut self, batch: &mut Batch<'_>, object: Handle) {
        let stored = self.tables.set_instance(batch.current.instance(), object);
        self.conclude_stored(batch, stored, OK);
    }

    /// Starts a call of `Class.method`, if the method's name has that form.
    pub(super) fn start_static_call(&mut self, batch: &mut Batch<'_>) -> bool {
        let method = batch.current.method();
        if !self.offers.static_calls || !method.as_bytes().contains(&b'.') {
            return false;
        }
        self.scratch.truncate(batch.built.tries);
        batch.built.class = self.scratch.put_text(method);
        batch.built.tries = self.scratch.len();
        self.split_off_static_method(batch);
        self.go_on_if_held(batch, Stage::SeekClass { after: None });
        true
    }

    /// Reads the class that is sought as `Class.method` from now on, if it has that form.
    fn split_off_static_method(&self, batch: &mut Batch<'_>) -> bool {
        let Span { start, end } = batch.built.class;
        let name = self.scratch.text(batch.built.class);
        let Some(dot) = name.bytes().rposition(|byte| byte == b'.') else {
            return false;
        };
        batch.built.class = Span { start, end: start + dot };
        batch.built.static_method = Some(Span { start: start + dot + 1, end });
        true
    }

    #[inline(never)]
    pub(super) fn seek_class(&mut self, batch: &mut Batch<'_>, after: Option<Place>) {
        let sought = batch.built.class;
        let Some(place) = after.map_or(Some(Place::FIRST), |last| self.next_place(sought, last))
        else {
            return self.class_is_missing(batch);
        };
        self.scratch.truncate(batch.built.tries);
        if let Some(index) = place.import {
            self.scratch.put_text(self.tables.import(index));
            self.scratch.put_text(".");
        }
        if place.swapped {
            self.scratch.repeat_swapped(sought);
        } else {
            self.scratch.repeat(sought);
        }
        let class = self.scratch.since(batch.built.tries);
        let stage = match batch.built.static_method {
            Some(method) => Stage::InvokeStatic { place, class, method, swapped: false },
            None => Stage::Construct { place, class },
        };
        self.go_on_if_held(batch, stage);
    }

    fn next_place(&mut self, sought: Span, last: Place) -> Option<Place> {
        let name = self.scratch.text(sought);
        let mut swapped = last.swapped;
        let mut below = match last.import {
            Some(index) => index,
            None if swapped => return None,
            None => self.tables.imports,
        };
        loop {
            let search = Search::Class { swapped };
            if let Some(index) = self.tables.skip_misses(search, name, below).checked_sub(1) {
                return Some(Place { import: Some(index), swapped });
            }
            self.tables.record_misses(search, name, 0);
            if swapped {
                // The first letter of a qualified name belongs to its package.
                let is_qualified = name.as_bytes().contains(&b'.');
                return (!is_qualified).then_some(Place { import: None, swapped });
            }
            swap_first_letter(name)?;
            swapped = true;
            below = self.tables.imports;
        }
    }

    fn found_class(&mut self, batch: &Batch<'_>, place: Place) {
        if let Some(index) = place.import {
            let search = Search::Class { swapped: place.swapped };
            self.tables.record_misses(search, self.scratch.text(batch.built.class), index + 1);
        }
    }

    /// If no class has this name, it may still name a factory, `Class.method`.
    fn class_is_missing(&mut self, batch: &mut Batch<'_>) {
        let may_be_factory = self.offers.static_calls && batch.built.static_method.is_none();
        if may_be_factory && self.split_off_static_method(batch) {
            batch.stage = Stage::SeekClass { after: None };
            return;
        }
        let mut name = batch.built.class;
        if let Some(method) = batch.built.static_method.filter(|_| batch.current.is_make()) {
            name.end = method.end;
        }
        let parts = [Part::Text("NO_CLASS "), Part::Name(self.scratch.text(name))];
        fail(&mut self.reply, batch, &parts);
    }

    pub(super) fn constructed(
        &mut self,
        batch: &mut Batch<'_>,
        place: Place,
        class: Span,
        outcome: Outcome<'_>,
    ) {
        if let Outcome::NotFound(_) = outcome {
            batch.stage = Stage::SeekClass { after: Some(place) };
        } else {
            self.found_class(batch, place);
            self.made(batch, class, outcome);
        }
    }

    /// Answers with what a constructor or factory gave or threw.
    fn made(&mut self, batch: &mut Batch<'_>, class: Span, outcome: Outcome<'_>) {
        let code = match outcome {
            Outcome::Object(object) => return self.name_instance(batch, object),
            Outcome::Exception(exception @ Exception { control: Some(_), .. }) => {
                return self.fixture_failed(batch, exception);
            }
            Outcome::NoConstructor => "NO_CONSTRUCTOR ",
            _ => "COULD_NOT_INVOKE_CONSTRUCTOR ",
        };
        let parts = [
            Part::Text(code),
            Part::Name(self.scratch.text(class)),
            Part::Text("["),
            Part::Number(batch.current.args.len()),
            Part::Text("]"),
        ];
        let value = match outcome {
            Outcome::Exception(exception) => Value::Both(exception, &parts),
            _ => Value::Standard(None, &parts),
        };
        conclude(&mut self.reply, batch, value);
    }

    pub(super) fn invoked_static(&mut self, batch: &mut Batch<'_>, outcome: Outcome<'_>) {
        let Stage::InvokeStatic { place, class, swapped, .. } = batch.stage else {
            return;
        };
        if let Outcome::NotFound("") = outcome {
            batch.stage = Stage::SeekClass { after: Some(place) };
            return;
        }
        self.found_class(batch, place);
        let method =
            self.scratch.text(batch.built.static_method.certain("a static call has a method"));
        match outcome {
            Outcome::NotFound(_) if !swapped && swap_first_letter(method).is_some() => {
                batch.stage = Stage::SwapStatic { place, class };
            }
            Outcome::NotFound(class) => {
                let parts = no_method(method, batch.current.args.len(), class);
                fail(&mut self.reply, batch, &parts);
            }
            _ if batch.current.is_make() => self.made(batch, class, outcome),
            _ => self.method_ended(batch, outcome),
        }
    }

    pub(super) fn swap_static(&mut self, batch: &mut Batch<'_>, place: Place, class: Span) {
        self.scratch
            .repeat_swapped(batch.built.static_method.certain("a static call has a method"));
        let method = self.scratch.since(class.end);
        self.go_on_if_held(batch, Stage::InvokeStatic { place, class, method, swapped: true });
    }
}
