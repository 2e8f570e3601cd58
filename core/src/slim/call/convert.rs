//! The second step of a call: from an argument to the value of a typed parameter.

use super::{Kind, Type};
use crate::slim::convert::{
    Date, HashRows, ListItems, float_literal, is_blank, parse_bool, parse_hash, parse_integer,
    parse_list, parse_nested_list,
};
use crate::slim::engine::symbols::name_size;
use crate::slim::{Arg, Args, Handle};
use crate::text::{find, tail};

/// What an argument has been converted to.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Value<'a> {
    /// Null, for an optional type.
    Null,
    /// The argument's own text, as [`Arg::spell`] gives it. A converter goes on from there.
    Text,
    /// True or false.
    Bool(bool),
    /// A number that fits the type's width.
    Integer(i64),
    /// The same, without a sign.
    Unsigned(u64),
    /// A number that was rounded once, to the type's width.
    Float(f64),
    /// A character that fits the type's width.
    Char(char),
    /// A day.
    Date(Date),
    /// The index of an enum's member.
    Member(usize),
    /// The items of a list, each of which is still to be converted.
    List(Elements<'a>),
    /// The rows of a hash, whose cells are still to be converted.
    Hash(HashRows<'a>),
    /// An object that a symbol keeps. The host refuses it if it has another class.
    Object(Handle),
}

/// The items of a [`Value::List`].
#[derive(Clone, Copy, Debug)]
pub struct Elements<'a>(Source<'a>);

#[derive(Clone, Copy, Debug)]
enum Source<'a> {
    List(Args<'a>),
    Text(ListItems<'a>),
}

impl<'a> Iterator for Elements<'a> {
    type Item = Arg<'a>;

    fn next(&mut self) -> Option<Arg<'a>> {
        match &mut self.0 {
            Source::List(items) => items.next(),
            Source::Text(items) => items.next().map(Arg::Text),
        }
    }
}

/// Converts an argument as FitNesse's Java server does. `None` is a [refusal](super::Refusal).
///
/// A value that a symbol keeps is converted by way of its text. So a host first looks whether the
/// value itself fits the parameter, and then passes it without asking.
// With a constant type, only that type's code remains. Firmware has room for no more.
#[inline(always)]
pub fn convert<'a>(arg: Arg<'a>, wanted: Type<'_>) -> Option<Value<'a>> {
    let text = match arg {
        Arg::Null if wanted.is_optional => return Some(Value::Null),
        // Text is not optional here, so null becomes the word `null`, as the page shows it.
        Arg::Null => return (wanted.kind == Kind::Text).then_some(Value::Text),
        Arg::Text(text) | Arg::Object { text, .. } => text,
        // `[]` stands in for the list's text. Neither converts to a number, date, enum or hash.
        Arg::List(_) => "[]",
    };
    let has_own_blank = matches!(wanted.kind, Kind::Text | Kind::Hash | Kind::Object);
    if wanted.is_optional && !has_own_blank && is_blank(text) {
        return Some(Value::Null);
    }
    match wanted.kind {
        Kind::Text | Kind::Converted => Some(Value::Text),
        Kind::Bool => Some(Value::Bool(parse_bool(text))),
        Kind::Integer => integer(text, wanted.bits).map(Value::Integer),
        Kind::Unsigned => unsigned(text, wanted.bits).map(Value::Unsigned),
        Kind::Float => float(text, wanted.bits).map(Value::Float),
        Kind::Char => character(text, wanted.bits).map(Value::Char),
        Kind::Date => Date::parse(text).ok().map(Value::Date),
        Kind::Enum => member(text, wanted.name, &[]).map(Value::Member),
        Kind::LooseEnum => member(text, wanted.name, &[' ', '_', '-']).map(Value::Member),
        Kind::List | Kind::NestedList => Some(Value::List(Elements(match arg {
            Arg::List(items) => Source::List(items),
            _ if wanted.kind == Kind::List => Source::Text(parse_list(text)),
            _ => Source::Text(parse_nested_list(text)),
        }))),
        Kind::Hash => Some(Value::Hash(parse_hash(text))),
        Kind::Object => match arg {
            Arg::Object { handle, .. } => Some(Value::Object(handle)),
            _ => None,
        },
        Kind::Inferred => (!is_mistake(arg, wanted.name)).then_some(Value::Text),
    }
}

/// How many of 64 bits a number of this width leaves unused.
fn spare_bits(bits: u8) -> u32 {
    64 - u32::from(bits.clamp(1, 64))
}

#[inline]
fn integer(text: &str, bits: u8) -> Option<i64> {
    let range = i64::MIN >> spare_bits(bits)..=i64::MAX >> spare_bits(bits);
    parse_integer(text).ok().filter(|number| range.contains(number))
}

#[inline]
fn unsigned(text: &str, bits: u8) -> Option<u64> {
    let number = match parse_integer(text) {
        Ok(number) => number.try_into().ok()?,
        Err(_) => text.parse().ok()?,
    };
    (number <= u64::MAX >> spare_bits(bits)).then_some(number)
}

/// A 32-bit number is read as one. By way of 64 bits it would be rounded twice.
fn float(text: &str, bits: u8) -> Option<f64> {
    let literal = float_literal(text)?;
    if bits == 32 { literal.parse::<f32>().ok().map(f64::from) } else { literal.parse().ok() }
}

/// Java takes the first of several characters, which would let a mistake pass.
fn character(text: &str, bits: u8) -> Option<char> {
    if is_blank(text) {
        return Some('\0');
    }
    let largest = match bits {
        8 => '\x7f',
        16 => '\u{ffff}',
        _ => char::MAX,
    };
    text.parse().ok().filter(|character| *character <= largest)
}

/// The member with exactly this name, or else the only one that differs in nothing but its case
/// and the `ignored` characters.
fn member(text: &str, members: &str, ignored: &[char]) -> Option<usize> {
    fn letters<'a>(name: &'a str, ignored: &'a [char]) -> impl Iterator<Item = char> + 'a {
        name.chars().filter(|letter| !ignored.contains(letter)).flat_map(char::to_lowercase)
    }
    let members = || members.split(", ").enumerate().filter(|(_, name)| !name.is_empty());
    if let Some((index, _)) = members().find(|(_, name)| *name == text) {
        return Some(index);
    }
    let mut similar =
        members().filter(|(_, name)| letters(name, ignored).eq(letters(text, ignored)));
    let (index, _) = similar.next()?;
    similar.next().is_none().then_some(index)
}

/// Whether the page meant to pass an object of `class`, and failed to.
fn is_mistake(arg: Arg<'_>, class: &str) -> bool {
    let Arg::Text(text) = arg else {
        return matches!(arg, Arg::Object { .. });
    };
    let undefined_symbol =
        text.trim_ascii().strip_prefix('$').filter(|name| name_size(name, 1) > 0);
    // `$account2` reads as the text of `$account`, followed by a 2.
    let after_class = find(class, text.as_bytes()).map(|at| tail(text, at + class.len()));
    undefined_symbol.is_some() || after_class.is_some_and(|rest| rest.starts_with('@'))
}
