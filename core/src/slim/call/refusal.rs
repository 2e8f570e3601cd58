//! The one wording for an argument that does not convert.

use super::{Kind, Type};
use crate::slim::Arg;
use crate::text::{display_pieces, spell_integer};
use core::fmt;

/// Says which argument was refused, what its text was, and which type was wanted.
#[derive(Clone, Copy, Debug)]
pub struct Refusal<'a> {
    arg: Arg<'a>,
    wanted: Type<'a>,
    reason: &'a str,
    position: usize,
}

impl<'a> Refusal<'a> {
    /// The refusal of `arg` as a value of the type `wanted`.
    pub const fn new(arg: Arg<'a>, wanted: Type<'a>) -> Self {
        Self { arg, wanted, reason: "", position: 0 }
    }

    /// The same, with what a converter had to say.
    #[must_use]
    pub const fn because(self, reason: &'a str) -> Self {
        Self { reason, ..self }
    }

    /// The same, for an argument that is counted from 1. With 0, none is named.
    #[must_use]
    pub const fn in_argument(self, position: usize) -> Self {
        Self { position, ..self }
    }

    /// Hands the message to `put`, piece by piece.
    pub fn spell(&self, put: &mut dyn FnMut(&str)) {
        put("Can't convert ");
        let quote = if matches!(self.arg, Arg::Null) { "" } else { "\"" };
        put(quote);
        self.arg.spell(put);
        put(quote);
        put(" to ");
        spell_type(self.wanted, put);
        if !self.reason.is_empty() {
            put(": ");
            put(self.reason);
        }
        Self::spell_position(self.position, put);
    }

    /// The end of the message, for a host that learns the argument's position only later.
    pub fn spell_position(position: usize, put: &mut dyn FnMut(&str)) {
        if position > 0 {
            put(" (argument ");
            spell_integer(position as i64, put);
            put(")");
        }
    }
}

fn spell_type(wanted: Type<'_>, put: &mut dyn FnMut(&str)) {
    put(match wanted.kind {
        Kind::Text => "text",
        Kind::Bool => "true or false",
        Kind::Integer => "an integer of ",
        Kind::Unsigned => "an unsigned integer of ",
        Kind::Float => "a number",
        Kind::Char if wanted.bits == 8 => "one ASCII character",
        Kind::Char => "one character",
        Kind::Date => "a date such as 28-Feb-2024",
        Kind::Enum | Kind::LooseEnum => "one of ",
        Kind::List | Kind::NestedList => "a list",
        Kind::Hash => "a hash table",
        Kind::Object | Kind::Converted | Kind::Inferred => "",
    });
    put(wanted.name);
    match wanted.kind {
        Kind::Integer | Kind::Unsigned => {
            spell_integer(wanted.bits.into(), put);
            put(" bits");
        }
        Kind::Object => put(": pass a symbol that holds one"),
        _ => {}
    }
}

impl fmt::Display for Refusal<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        display_pieces(f, |put| self.spell(put))
    }
}
