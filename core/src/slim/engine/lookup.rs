//! The expressions that need no JavaScript: a symbol, and steps into its hashes and lists.
//!
//! ```text
//! order.id    order['first name']    order.get('id')    list[0]    list.get(0)    list.size()
//! ```
//!
//! The steps are taken in the value as the page shows it, so they work alike for every host.

use super::batch::{Batch, Stage};
use super::scratch::Scratch;
use super::syntax::{Lookup, Step, step};
use super::{Engine, Outcome, Scope};
use crate::Buffer;
use crate::slim::convert::{Cell, is_hash, parse_hash, parse_nested_list};
use crate::slim::{Item, NULL};
use crate::text::spell_integer;

/// What the steps have reached so far.
#[derive(Clone, Copy)]
enum Found<'a> {
    Null,
    Number(usize),
    Text(&'a str),
    /// A list, or an item of one.
    Item(Item<'a>),
    /// A value of a hash, which may hold entities.
    Cell(Cell<'a>),
}

impl<'a> Found<'a> {
    fn take(self, step: Step<'_>) -> Option<Self> {
        let text = match self {
            Self::Null | Self::Number(_) => return None,
            Self::Text(text) | Self::Cell(Cell(text)) => text,
            Self::Item(item) => match item.as_list() {
                Some(list) => return in_list(list.iter().map(Self::Item), step),
                None => item.text(),
            },
        };
        if is_hash(text) {
            return in_hash(text, step);
        }
        let is_list = text.starts_with('[') && text.ends_with(']');
        is_list.then(|| in_list(parse_nested_list(text).map(Self::Text), step))?
    }

    /// Inside a kept list or hash, a null is the text `null`.
    fn is_null(self) -> bool {
        match self {
            Self::Null => true,
            Self::Item(item) => item.text() == NULL,
            Self::Cell(Cell(text)) => text == NULL,
            Self::Number(_) | Self::Text(_) => false,
        }
    }

    fn spell(self, put: &mut dyn FnMut(&str)) {
        match self {
            Self::Null => put(NULL),
            Self::Number(number) => spell_integer(number as i64, put),
            Self::Text(text) => put(text),
            Self::Item(item) => item.spell(put),
            Self::Cell(cell) => cell.spell(put),
        }
    }
}

impl Lookup<'_> {
    /// Where the steps lead from a symbol's value, if each can be taken.
    fn follow<'v>(&self, value: Outcome<'v>) -> Option<Found<'v>> {
        let mut found = match value {
            Outcome::Text(text) => Found::Text(text),
            Outcome::List(list) => Found::Item(list.as_item()),
            Outcome::Null => Found::Null,
            _ => return None,
        };
        let mut steps = self.steps;
        while let Ok((later, next)) = step(steps) {
            found = found.take(next)?;
            steps = later;
        }
        Some(found)
    }
}

fn in_list<'a>(mut items: impl Iterator<Item = Found<'a>>, step: Step<'_>) -> Option<Found<'a>> {
    match step {
        Step::Index(index) => items.nth(index),
        Step::Size | Step::Key("length") => Some(Found::Number(items.count())),
        Step::Key(_) => None,
    }
}

fn in_hash<'a>(html: &'a str, step: Step<'_>) -> Option<Found<'a>> {
    match step {
        Step::Key(key) => {
            let row = parse_hash(html).filter(|(cell, _)| reads_as(*cell, key)).last();
            Some(row.map_or(Found::Null, |(_, value)| Found::Cell(value)))
        }
        Step::Size => Some(Found::Number(parse_hash(html).count())),
        Step::Index(_) => None,
    }
}

fn reads_as(cell: Cell<'_>, text: &str) -> bool {
    let mut rest = Some(text);
    cell.spell(&mut |piece| rest = rest.and_then(|rest| rest.strip_prefix(piece)));
    rest == Some("")
}

impl<T: Buffer, S: Buffer, R: Buffer> Engine<T, S, R> {
    #[inline(never)]
    pub(super) fn start_lookup<'a>(&mut self, batch: &mut Batch<'a>, source: &'a str) {
        let lookup = Lookup::parse(source);
        let scope = Scope::new(&mut self.tables, batch);
        let value = lookup.as_ref().and_then(|lookup| scope.symbol(lookup.symbol));
        match (value, lookup) {
            (Some(Outcome::Object(object)), Some(Lookup { steps: "", .. })) => {
                self.evaluated(batch, source, Outcome::Object(object));
            }
            (Some(Outcome::Object(object)), _) => batch.stage = Stage::LookUp { object, source },
            _ => {
                let stage = note_value(&mut self.scratch, source, value);
                self.go_on_if_held(batch, stage);
            }
        }
    }

    /// Goes on with a lookup, now that the host has described its object.
    pub(super) fn look_up_in<'a>(
        &mut self,
        batch: &mut Batch<'a>,
        source: &'a str,
        description: Outcome<'_>,
    ) {
        if let Outcome::Exception(exception) = description {
            return self.fixture_failed(batch, exception);
        }
        let stage = note_value(&mut self.scratch, source, Some(description));
        self.go_on_if_held(batch, stage);
    }
}

/// Evaluates the lookup on this value of its symbol, notes the result, and returns the next stage.
fn note_value<'a>(
    scratch: &mut Scratch<impl Buffer>,
    source: &'a str,
    value: Option<Outcome<'_>>,
) -> Stage<'a> {
    match Lookup::parse(source).and_then(|lookup| lookup.follow(value?)) {
        Some(found) if found.is_null() => scratch.put_evaluation(source, Outcome::Null),
        Some(found) => scratch.put_evaluated_text(source, |put| found.spell(put)),
        None => {
            scratch.put_evaluated_text(source, |put| ["$`", source, "`"].into_iter().for_each(put));
            return Stage::NotEvaluated { source };
        }
    }
    Stage::Replace
}
