//! The syntax of a symbol's name, and of a lookup such as `order.id`. `symbols` finds them in an
//! instruction, and `lookup` evaluates a lookup.

use super::FIRMWARE;
use crate::text::tail;
use nom::branch::alt;
use nom::bytes::complete::{tag, take_till, take_while1};
use nom::character::complete::{char, usize as number};
use nom::combinator::value;
use nom::sequence::{delimited, preceded};
use nom::{IResult, Parser};

fn is_letter(character: char) -> bool {
    // Firmware has no room for Unicode's tables, so there every character that is not ASCII counts
    // as a letter.
    if FIRMWARE {
        character.is_ascii_alphabetic() || !character.is_ascii()
    } else {
        character.is_alphabetic()
    }
}

/// The size of the symbol name that `text` starts with. It stops looking after about `most` bytes.
pub(crate) fn name_size(text: &str, most: usize) -> usize {
    let belongs = |at: usize, c: char| is_letter(c) || (at > 0 && (c.is_ascii_digit() || c == '_'));
    text.char_indices()
        .find(|&(at, c)| at >= most || !belongs(at, c))
        .map_or(text.len(), |(at, _)| at)
}

#[derive(Clone, Copy)]
pub(super) enum Step<'a> {
    Key(&'a str),
    Index(usize),
    Size,
}

pub(super) fn step(text: &str) -> IResult<&str, Step<'_>, ()> {
    let quoted =
        |mark| delimited(char(mark), take_till(move |c| c == mark || c == '\\'), char(mark));
    let subscript = || alt((number.map(Step::Index), quoted('\'').or(quoted('"')).map(Step::Key)));
    let name = take_while1(|letter: char| letter.is_alphanumeric() || letter == '_');
    alt((
        delimited(char('['), subscript(), char(']')),
        delimited(tag(".get("), subscript(), char(')')),
        value(Step::Size, tag(".size()")),
        preceded(char('.'), name).map(Step::Key),
    ))
    .parse(text)
}

/// An expression that consists of a symbol and steps.
pub(super) struct Lookup<'a> {
    pub(super) symbol: &'a str,
    pub(super) steps: &'a str,
}

impl<'a> Lookup<'a> {
    pub(super) fn parse(source: &'a str) -> Option<Self> {
        let source = source.trim_ascii();
        let size = name_size(source, usize::MAX);
        let lookup = Self { symbol: source.get(..size)?, steps: tail(source, size) };
        let mut rest = lookup.steps;
        while !rest.is_empty() {
            rest = step(rest).ok()?.0;
        }
        (size > 0).then_some(lookup)
    }
}
