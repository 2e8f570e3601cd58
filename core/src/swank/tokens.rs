//! An s-expression as a flat run of tokens, checked as it is read.

use super::grammar::{Lexeme, lexeme, skip_blanks};
use super::{Expr, Str};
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
    rest: &'a [u8],
    depth: usize,
    limit: usize,
    /// The last token was a prefix or a dot, so a list cannot end here.
    owes: bool,
    done: bool,
}

impl<'a> Tokens<'a> {
    /// Checks that `payload` is UTF-8.
    pub fn new(payload: &'a [u8], limits: Limits) -> Result<Self> {
        Ok(Self::of(utf8(payload)?, limits.expression_depth))
    }

    pub(super) fn of(text: &'a str, limit: usize) -> Self {
        Self { text, rest: text.as_bytes(), depth: 0, limit, owes: false, done: false }
    }

    /// The number of bytes read so far.
    #[inline(always)]
    pub fn offset(&self) -> usize {
        self.text.len() - self.rest.len()
    }

    #[inline(always)]
    fn read(&mut self) -> Result<Token<'a>> {
        self.rest = skip_blanks(self.rest);
        let start = self.offset();
        let (rest, found) =
            lexeme(self.rest).map_err(|failure| Mismatch::locate(failure, self.text.as_bytes()))?;
        match found {
            Lexeme::Open if self.depth == self.limit => {
                return Err(Error::new(ErrorKind::TooDeep, start).with_amount(self.limit));
            }
            Lexeme::Open => self.depth += 1,
            Lexeme::Close | Lexeme::Dot if self.owes || self.depth == 0 => {
                return Err(Error::new(ErrorKind::BadExpression, start));
            }
            Lexeme::Close => self.depth -= 1,
            _ => {}
        }
        (self.rest, self.owes) = (rest, matches!(found, Lexeme::Dot | Lexeme::Prefix));
        self.done = self.depth == 0 && !self.owes;
        Ok(found.token(slice(self.text, start, self.offset())))
    }
}

impl<'a> Iterator for Tokens<'a> {
    type Item = Result<Token<'a>>;

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        (!self.done).then(|| self.read().inspect_err(|_| self.done = true))
    }
}
