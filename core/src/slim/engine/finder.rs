//! Finds the objects and expressions in an instruction's arguments. The host must describe or
//! evaluate each of them before the symbols can be replaced.

use super::Handle;
use super::symbols::{Referent, Symbols};
use super::tables::Stored;
use crate::slim::{Event, Item, Items, Walk};
use crate::{Buffer, Limits};

/// What only the host knows.
pub(super) enum Need<'a> {
    /// The text of an object.
    Description(Handle),
    /// The value of an expression.
    Value(&'a str),
    /// Nothing, but the host should log that this expression stays text.
    Notice(&'a str),
}

impl<'a> Need<'a> {
    fn of(referent: Referent<'a, '_>) -> Option<Self> {
        match referent {
            Referent::Symbol(Stored::Object(handle)) => Some(Self::Description(handle)),
            Referent::Symbol(_) => None,
            Referent::Expression(source) => Some(Self::Value(source)),
        }
    }
}

/// Goes through a class name and arguments, and can stop at each need while the host answers.
#[derive(Clone, Debug)]
pub(super) struct Finder<'a> {
    /// What is left of the current text.
    text: &'a str,
    /// What is left of the current argument.
    walk: Walk<'a>,
    args: Items<'a>,
}

impl<'a> Finder<'a> {
    pub(super) fn new(class: &'a str, args: Items<'a>) -> Self {
        Self { text: class, walk: Item::default().walk(0), args }
    }

    pub(super) fn next(&mut self, symbols: &Symbols<'_, impl Buffer>) -> Option<Need<'a>> {
        loop {
            while let Some(reference) = symbols.first_in(self.text) {
                self.text = reference.following;
                if let Some(need) = Need::of(reference.referent) {
                    return Some(need);
                }
            }
            self.text = "";
            match self.walk.next() {
                Some(Event::Text(text)) => match symbols.whole(text).map(Need::of) {
                    Some(Some(need)) => return Some(need),
                    None if !symbols.is_blanked(text) => {
                        self.text = text;
                        if let Some(source) = symbols.first_unsupported(text) {
                            return Some(Need::Notice(source));
                        }
                    }
                    _ => {}
                },
                Some(_) => {}
                None => self.walk = self.args.next()?.walk(Limits::DEFAULT.depth),
            }
        }
    }
}
