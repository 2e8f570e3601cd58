//! The grammar of Slim in nom: the definition that every fast path is tested against.
//!
//! ```text
//! greeting = "Slim -- V" digits "." digits line-end
//! frame    = length payload                 the length counts bytes
//! payload  = list | "bye"
//! list     = "[" length item* "]"           the length counts items
//! item     = length text ":"                the length counts the dialect's units
//! length   = digit{6,} ":"
//! ```

use super::Version;
use crate::Dialect;
use crate::ErrorKind::{
    BadGreeting, BadLength, ItemOverrun, MissingBracket, MissingColon, NotAList,
};
use crate::buffer::after;
use crate::invariant::Certain;
pub use crate::parse::{Mismatch, Parsed};
use crate::parse::{byte, decimal, expect};
use nom::Parser;
use nom::bytes::complete::tag_no_case;
use nom::bytes::streaming::{tag, take, take_while_m_n};
use nom::character::complete::char;
use nom::character::streaming::{line_ending, space0};
use nom::combinator::{all_consuming, value};
use nom::sequence::{delimited, preceded, separated_pair, terminated};

pub(crate) const GREETING_PREFIX: &str = "Slim -- V";
pub(crate) const MIN_DIGITS: usize = 6;

/// The two parsers of the grammar that have a faster form.
pub(crate) trait Lexer: Copy {
    fn length(self, input: &[u8]) -> Parsed<'_, usize>;
    fn advance(self, input: &[u8], units: usize) -> Option<usize>;
}

#[derive(Clone, Copy)]
struct Plain(Dialect);

impl Lexer for Plain {
    fn length(self, input: &[u8]) -> Parsed<'_, usize> {
        length(input)
    }

    fn advance(self, input: &[u8], units: usize) -> Option<usize> {
        self.0.advance_plainly(input, units)
    }
}

/// Six or more digits and a colon. A number too large for memory is `usize::MAX`.
pub fn length(input: &[u8]) -> Parsed<'_, usize> {
    let count = input.iter().take_while(|byte| byte.is_ascii_digit()).count();
    let (digits, rest) = input.split_at_checked(count).certain("so many digits were counted");
    if count < MIN_DIGITS {
        return Err(Mismatch::at(BadLength, rest));
    }
    value(decimal(digits), byte(b':', BadLength)).parse(rest)
}

/// A frame's payload. Streaming: a frame that is not all there is `Incomplete`.
pub fn frame(input: &[u8]) -> Parsed<'_, &[u8]> {
    let digits = take_while_m_n(MIN_DIGITS, usize::MAX, |byte: u8| byte.is_ascii_digit());
    let (rest, size) = expect(BadLength, terminated(digits.map(decimal), tag(":")))(input)?;
    take(size).parse(rest)
}

/// The greeting line. Streaming, like [`frame`].
pub fn greeting(input: &[u8]) -> Parsed<'_, Version> {
    let line =
        nom::bytes::streaming::take_till(|byte| matches!(byte, b'\r' | b'\n' | b' ' | b'\t'));
    let number = line.and_then(all_consuming(version));
    expect(BadGreeting, delimited(tag(GREETING_PREFIX), number, preceded(space0, line_ending)))(
        input,
    )
}

/// A version such as `0.5`.
pub(crate) fn version(input: &[u8]) -> Parsed<'_, Version> {
    let part = || digits.map_opt(|digits| u8::try_from(decimal(digits)).ok());
    let parts = separated_pair(part(), char('.'), part());
    expect(BadGreeting, parts.map(|(major, minor)| Version::new(major, minor)))(input)
}

/// nom's `digit1`, which would link a panic into firmware wherever it is not inlined.
fn digits(input: &[u8]) -> Parsed<'_, &[u8]> {
    let count = input.iter().take_while(|byte| byte.is_ascii_digit()).count();
    match input.split_at_checked(count) {
        Some((digits, rest)) if count > 0 => Ok((rest, digits)),
        _ => Err(Mismatch::at(BadGreeting, input)),
    }
}

/// The payload `bye`, in any letter case.
pub fn bye(input: &[u8]) -> Parsed<'_, ()> {
    expect(NotAList, value((), all_consuming(tag_no_case("bye"))))(input)
}

/// One item's text, with its length before it and its colon after it. The input must be UTF-8.
pub fn item(input: &[u8], dialect: Dialect) -> Parsed<'_, &[u8]> {
    item_with(Plain(dialect), input)
}

/// A list. Each item goes to `visit`, and the result is their number. The input must be UTF-8.
pub fn list<'a>(
    input: &'a [u8],
    dialect: Dialect,
    visit: impl FnMut(&'a [u8]),
) -> Parsed<'a, usize> {
    list_with(Plain(dialect), input, visit)
}

#[inline(always)]
pub(crate) fn item_with(lexer: impl Lexer, input: &[u8]) -> Parsed<'_, &[u8]> {
    let (rest, units) = lexer.length(input)?;
    let size = lexer.advance(rest, units).ok_or_else(|| Mismatch::at(ItemOverrun, input))?;
    let text = rest.get(..size).certain("the size was measured in this text");
    value(text, byte(b':', MissingColon)).parse(after(rest, size))
}

#[inline(always)]
pub(crate) fn list_with<'a>(
    lexer: impl Lexer,
    input: &'a [u8],
    mut visit: impl FnMut(&'a [u8]),
) -> Parsed<'a, usize> {
    let (mut rest, count) =
        preceded(byte(b'[', NotAList), |rest| lexer.length(rest)).parse(input)?;
    for _ in 0..count {
        let text;
        (rest, text) = item_with(lexer, rest)?;
        visit(text);
    }
    value(count, byte(b']', MissingBracket)).parse(rest)
}
