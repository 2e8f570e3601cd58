//! The grammar of Swank in nom.
//!
//! ```text
//! frame  = hex{6} payload                the length counts bytes
//! expr   = prefix* (list | string | atom)
//! list   = "(" expr* ["." expr] ")"
//! prefix = "'" | "`" | "," | ",@" | "#'" | "#." | "#S" | "#C" | "#P" | "#2A" | "#1=" | "#" before "("
//! ```

use super::{Expr, Str, Token};
use crate::ErrorKind::BadExpression;
use crate::buffer::after;
use crate::parse::{Mismatch, Parsed};
use crate::text::{find, find_byte};
use nom::Parser;
use nom::branch::alt;
use nom::bytes::complete::{tag, take_while};
use nom::character::complete::one_of;
use nom::combinator::{peek, recognize};

/// A frame's payload. Streaming: a frame that is not all there is `Incomplete`.
pub fn frame(input: &[u8]) -> Parsed<'_, &[u8]> {
    super::Header::frame(input)
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Lexeme {
    Open,
    Close,
    Dot,
    Prefix,
    String,
    Atom,
}

impl Lexeme {
    #[inline(always)]
    pub(super) fn token(self, text: &str) -> Token<'_> {
        match self {
            Self::Open => Token::Open,
            Self::Close => Token::Close,
            Self::Dot => Token::Dot,
            Self::Prefix => Token::Prefix(text),
            Self::String => Token::String(Str::quoted(text)),
            Self::Atom => Token::Atom(Expr { text }),
        }
    }
}

/// Whether a byte ends an atom or starts an escape in it.
#[inline(always)]
pub(super) fn is_special(byte: u8) -> bool {
    #[allow(clippy::indexing_slicing, reason = "evaluated at compile time")]
    const SPECIAL: [bool; 256] = {
        let mut table = [false; 256];
        let bytes = b" \t\n\r\x0C()\"';`,|\\";
        let mut at = 0;
        while at < bytes.len() {
            table[bytes[at] as usize] = true;
            at += 1;
        }
        table
    };
    SPECIAL.get(usize::from(byte)) == Some(&true)
}

/// What follows white space and comments.
#[inline(always)]
pub(super) fn skip_blanks(mut input: &[u8]) -> &[u8] {
    loop {
        input = match input {
            [b' ' | b'\t' | b'\n' | b'\r' | 0x0C, rest @ ..] => rest,
            [b';', ..] => after(input, find_byte(b'\n', input).unwrap_or(input.len())),
            [b'#', b'|', rest @ ..] => {
                after(rest, find("|#", rest).map_or(rest.len(), |end| end + 2))
            }
            _ => return input,
        };
    }
}

/// One lexeme, chosen by its first byte.
#[inline(always)]
pub(super) fn lexeme(input: &[u8]) -> Parsed<'_, Lexeme> {
    match input {
        [] => Err(Mismatch::at(BadExpression, input)),
        [b'(', rest @ ..] => Ok((rest, Lexeme::Open)),
        [b')', rest @ ..] => Ok((rest, Lexeme::Close)),
        [b'"', rest @ ..] => closed_by(b'"', rest)
            .map(|rest| (rest, Lexeme::String))
            .ok_or(Mismatch::at(BadExpression, input)),
        [b',', b'@', rest @ ..] | [b'\'' | b'`' | b',', rest @ ..] => Ok((rest, Lexeme::Prefix)),
        [b'#', ..] => sharp(input),
        [first, ..] => atom(input).map(|(rest, ())| {
            (
                rest,
                if *first == b'.' && rest.len() + 1 == input.len() {
                    Lexeme::Dot
                } else {
                    Lexeme::Atom
                },
            )
        }),
    }
}

#[inline(never)]
fn sharp(input: &[u8]) -> Parsed<'_, Lexeme> {
    let marker = alt((recognize(one_of("'.=SsCcPpAa")), peek(tag("("))));
    let prefix = (tag("#"), take_while(|byte: u8| byte.is_ascii_digit()), marker);
    let unreadable = (tag("#<"), unreadable);
    alt((
        prefix.map(|_| Lexeme::Prefix),
        unreadable.map(|_| Lexeme::Atom),
        atom.map(|()| Lexeme::Atom),
    ))
    .parse(input)
}

/// A symbol, number or character. `#\(` needs no rule of its own, since its backslash escapes.
#[inline(always)]
pub(super) fn atom(input: &[u8]) -> Parsed<'_, ()> {
    let mut rest = input;
    loop {
        rest = after(rest, rest.iter().position(|&byte| is_special(byte)).unwrap_or(rest.len()));
        rest = match rest {
            [b'\\', _, following @ ..] => following,
            [b'\\'] => return Err(Mismatch::at(BadExpression, rest)),
            [b'|', following @ ..] => {
                closed_by(b'|', following).ok_or(Mismatch::at(BadExpression, rest))?
            }
            _ => return Ok((rest, ())),
        };
    }
}

/// What follows the first `quote` that no backslash protects.
#[inline(always)]
pub(super) fn closed_by(quote: u8, mut input: &[u8]) -> Option<&[u8]> {
    loop {
        let at = crate::text::find_either(quote, b'\\', input)?;
        if input.get(at) == Some(&quote) {
            return Some(after(input, at + 1));
        }
        input = input.get(at + 2..)?;
    }
}

/// The rest of `#<…>`. Its content has no syntax, so this goes by how printers write it: a `>` ends
/// it only outside parentheses and before a delimiter, which lets `#<function cl:>=>` through.
fn unreadable(mut input: &[u8]) -> Parsed<'_, ()> {
    let mut angles = 1_usize;
    let mut parentheses = 0_usize;
    while angles > 0 {
        input = match input {
            [] => break,
            [b')', ..] if parentheses == 0 => break,
            [b'"', rest @ ..] => closed_by(b'"', rest).unwrap_or_default(),
            [b'\\', _, rest @ ..] => rest,
            [b'#', b'<', rest @ ..] if parentheses == 0 => {
                angles += 1;
                rest
            }
            [b'>', ..] if parentheses == 0 => {
                let run = input.iter().take_while(|&&byte| byte == b'>').count();
                if input.get(run).is_none_or(|&next| is_special(next)) {
                    angles = angles.saturating_sub(run);
                }
                after(input, run)
            }
            [byte, rest @ ..] => {
                parentheses = parentheses + usize::from(*byte == b'(') - usize::from(*byte == b')');
                rest
            }
        };
    }
    Ok((input, ()))
}
