//! An s-expression as a flat run of tokens, checked as it is read.

use super::grammar::{Lexeme, atom, closed_by, lexeme, skip_blanks};
use super::{Expr, Str};
use crate::buffer::after;
use crate::parse::Mismatch;
use crate::text::{slice, utf8};
use crate::{Error, ErrorKind, Limits, Result};

/// A piece of an s-expression.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Token<'a> {
    /// `(`
    Open,
    /// `)`
    Close,
    /// The dot of a dotted list.
    Dot,
    /// Such as `'` or `#S`. It belongs to the expression that follows.
    Prefix(&'a str),
    /// A string.
    String(Str<'a>),
    /// A symbol, number, character or unreadable object.
    Atom(Expr<'a>),
}

/// The tokens of a payload's first expression, in one pass and without a stack.
/// What follows that expression is ignored, as Swank ignores it.
#[derive(Clone, Debug)]
pub struct Tokens<'a> {
    text: &'a str,
    at: usize,
    depth: usize,
    limit: usize,
    state: State,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum State {
    /// An expression must come: at the start, and after a prefix or a dot.
    Owing,
    InList,
    Done,
}

impl<'a> Tokens<'a> {
    /// Checks that `payload` is UTF-8.
    pub fn new(payload: &'a [u8], limits: Limits) -> Result<Self> {
        Ok(Self::of(utf8(payload)?, limits.expression_depth))
    }

    pub(super) fn of(text: &'a str, limit: usize) -> Self {
        Self { text, at: 0, depth: 0, limit, state: State::Owing }
    }

    /// The number of bytes read so far.
    #[inline(always)]
    pub fn offset(&self) -> usize {
        self.at
    }

    /// Parentheses and plain strings, which most tokens are, without the whole grammar.
    #[inline(always)]
    fn read_common(&mut self) -> Option<Token<'a>> {
        let bytes = self.text.as_bytes();
        let mut at = self.at;
        let mut byte = *bytes.get(self.at)?;
        if byte == b' ' {
            at += 1;
            byte = *bytes.get(at)?;
        }
        let (token, end) = if byte == b'"' {
            let end = bytes.len() - closed_by(b'"', bytes.get(at + 1..)?)?.len();
            (Token::String(Str::escaped(self.text.get(at + 1..end - 1)?)), end)
        } else if byte == b'(' && self.depth < self.limit {
            self.depth += 1;
            (Token::Open, at + 1)
        } else if byte == b')' && self.depth > 1 {
            self.depth -= 1;
            (Token::Close, at + 1)
        } else if byte.is_ascii_alphanumeric() || byte == b':' {
            let end = bytes.len() - atom(bytes.get(at..)?).ok()?.0.len();
            (Token::Atom(Expr { text: self.text.get(at..end)? }), end)
        } else {
            return None;
        };
        self.at = end;
        Some(token)
    }

    #[inline(never)]
    fn read_any(mut self) -> (Self, Result<Token<'a>>) {
        let token = self.read().inspect_err(|_| self.state = State::Done);
        (self, token)
    }

    fn read(&mut self) -> Result<Token<'a>> {
        let bytes = self.text.as_bytes();
        let input = skip_blanks(after(bytes, self.at));
        let start = bytes.len() - input.len();
        let (rest, found) = lexeme(input).map_err(|failure| Mismatch::locate(failure, bytes))?;
        match found {
            Lexeme::Open if self.depth == self.limit => {
                return Err(Error::new(ErrorKind::TooDeep, start).with_amount(self.limit));
            }
            Lexeme::Open => self.depth += 1,
            Lexeme::Close | Lexeme::Dot if self.state == State::Owing => {
                return Err(Error::new(ErrorKind::BadExpression, start));
            }
            Lexeme::Close => self.depth -= 1,
            _ => {}
        }
        self.at = bytes.len() - rest.len();
        self.state = match found {
            Lexeme::Dot | Lexeme::Prefix => State::Owing,
            _ if self.depth == 0 => State::Done,
            _ => State::InList,
        };
        Ok(found.token(slice(self.text, start, self.at)))
    }
}

impl<'a> Iterator for Tokens<'a> {
    type Item = Result<Token<'a>>;

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        if self.state == State::InList
            && let Some(token) = self.read_common()
        {
            return Some(Ok(token));
        }
        // The state is passed by value, so that the caller's loop can keep it in registers.
        let (rest, token) = (self.state != State::Done).then(|| self.clone().read_any())?;
        *self = rest;
        Some(token)
    }

    /// Runs of common tokens get a loop of their own.
    #[inline]
    fn fold<T, F: FnMut(T, Self::Item) -> T>(mut self, mut result: T, mut take: F) -> T {
        while let Some(token) = self.next() {
            result = take(result, token);
            if self.state == State::InList {
                while let Some(token) = self.read_common() {
                    result = take(result, Ok(token));
                }
            }
        }
        result
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::{format, string::String, vec::Vec};

    #[test]
    fn the_fast_path_reads_what_the_grammar_reads() {
        const PIECES: [&str; 12] = ["(", ")", " ", "\"", "\\", "a", ":", "é", ".", "'", "|", "#"];
        for number in 0..PIECES.len().pow(5) {
            let pieces =
                (0..5).map(|place| PIECES[number / PIECES.len().pow(place) % PIECES.len()]);
            let text = format!("(({}))", pieces.collect::<String>());
            let mut plain = Tokens::of(&text, 4);
            let slowly = core::iter::from_fn(|| {
                (plain.state != State::Done)
                    .then(|| plain.read().inspect_err(|_| plain.state = State::Done))
            });
            let expected = format!("{:?}", slowly.collect::<Vec<_>>());
            let mut folded = Vec::new();
            Tokens::of(&text, 4).for_each(|token| folded.push(token));
            assert_eq!(format!("{:?}", Tokens::of(&text, 4).collect::<Vec<_>>()), expected);
            assert_eq!(format!("{folded:?}"), expected);
        }
    }
}
