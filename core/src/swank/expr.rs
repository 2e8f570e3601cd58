//! The lazy view of an s-expression: it borrows the payload and needs no storage.

use super::grammar::{Lexeme, lexeme, skip_blanks};
use super::{Str, Symbol, Tokens};
use crate::parse::decimal;
use crate::text::{slice, tail, utf8};
use crate::{Limits, Result};

/// One well-formed expression.
///
/// ```
/// use slimwire_core::Limits;
/// use slimwire_core::swank::{Expr, Value};
///
/// let expression = Expr::parse(b"(:return (:ok 42) 1)", Limits::DEFAULT)?;
/// let Value::List(mut items) = expression.value() else { panic!("it is a list") };
/// assert_eq!(items.nth(1).unwrap().text(), "(:ok 42)");
/// # Ok::<(), slimwire_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Expr<'a> {
    pub(super) text: &'a str,
}

/// What an expression is.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Value<'a> {
    /// A list. `nil` is the empty one, and stands for false.
    List(Exprs<'a>),
    /// A string.
    String(Str<'a>),
    /// Any symbol but `nil`.
    Symbol(Symbol<'a>),
    /// An integer that fits 64 bits.
    Integer(i64),
    /// A larger integer, a ratio or a float.
    Number(Expr<'a>),
    /// `'x`, holding the `x`.
    Quote(Expr<'a>),
    /// Anything else, such as `#\a`, `#(1 2)` or `#<function car>`.
    Raw(Expr<'a>),
}

impl<'a> Expr<'a> {
    /// Checks a payload's first expression. What follows it is ignored, as Swank ignores it.
    pub fn parse(payload: &'a [u8], limits: Limits) -> Result<Self> {
        split(utf8(payload)?, limits.expression_depth).map(|(first, _)| first)
    }

    /// The expression as it stands on the wire.
    pub fn text(&self) -> &'a str {
        self.text
    }

    /// What it is.
    #[inline(always)]
    pub fn value(&self) -> Value<'a> {
        let bytes = self.text.as_bytes();
        match bytes.first() {
            Some(b':') => Value::symbol(self.text),
            Some(b'0'..=b'9') if bytes.len() < 8 && bytes.iter().all(u8::is_ascii_digit) => {
                Value::Integer(decimal(bytes) as i64)
            }
            _ => self.any_value(),
        }
    }

    fn any_value(&self) -> Value<'a> {
        let text = self.text;
        match text.as_bytes() {
            [b'(', ..] => Value::List(Exprs { rest: slice(text, 1, text.len() - 1), begun: false }),
            [b'"', ..] => Value::String(Str::quoted(text)),
            [b'\'', ..] => Value::Quote(Self { text: without_blanks(tail(text, 1)) }),
            [b'#', b':', ..] => Value::Symbol(Symbol { text }),
            [b'#' | b'`' | b',', ..] | [b'.'] => Value::Raw(*self),
            [b'n' | b'N', b'i' | b'I', b'l' | b'L'] => Value::NIL,
            [b'0'..=b'9' | b'+' | b'-' | b'.', ..] => {
                match text.strip_suffix('.').unwrap_or(text).parse() {
                    Ok(integer) => Value::Integer(integer),
                    Err(_) if is_number(text.as_bytes()) => Value::Number(*self),
                    Err(_) => Value::Symbol(Symbol { text }),
                }
            }
            _ => Value::Symbol(Symbol { text }),
        }
    }
}

fn without_blanks(text: &str) -> &str {
    tail(text, text.len() - skip_blanks(text.as_bytes()).len())
}

fn split(text: &str, depth: usize) -> Result<(Expr<'_>, &str)> {
    let mut tokens = Tokens::of(text, depth);
    tokens.try_for_each(|token| token.map(drop))?;
    let end = tokens.offset();
    Ok((Expr { text: without_blanks(slice(text, 0, end)) }, tail(text, end)))
}

/// Whether Lisp reads an atom as an integer, ratio or float.
pub(super) fn is_number(atom: &[u8]) -> bool {
    use nom::character::complete::{char, digit0, digit1, one_of};
    use nom::combinator::{all_consuming, opt, recognize};
    use nom::{Parser, branch::alt};
    let sign = || opt(one_of::<_, _, ()>("+-"));
    let exponent = || opt((one_of("eEdDfFsSlL"), sign(), digit1));
    let ratio = recognize((digit1, char('/'), digit1));
    let whole = recognize((digit1, opt((char('.'), digit0)), exponent()));
    let fraction = recognize((char('.'), digit1, exponent()));
    all_consuming((sign(), alt((ratio, whole, fraction)))).parse(atom).is_ok()
}

impl<'a> Value<'a> {
    /// `nil`: false, and the empty list.
    pub const NIL: Self = Self::List(Exprs { rest: "", begun: false });
    /// `t`: true.
    pub const T: Self = Self::Symbol(Symbol { text: "t" });

    pub(super) const fn symbol(text: &'a str) -> Self {
        Self::Symbol(Symbol { text })
    }

    /// Whether it is `nil` or `()`.
    pub fn is_nil(&self) -> bool {
        matches!(self, Self::List(items) if skip_blanks(items.rest.as_bytes()).is_empty())
    }

    /// Whether it is the keyword with this name, given without its colon.
    pub fn is_keyword(&self, name: &str) -> bool {
        matches!(self, Self::Symbol(symbol) if symbol.is_keyword() && symbol.is(name))
    }

    /// The items, if it is a list.
    pub fn as_list(&self) -> Option<Exprs<'a>> {
        if let Self::List(items) = self { Some(*items) } else { None }
    }

    /// The string, if it is one.
    pub fn as_string(&self) -> Option<Str<'a>> {
        if let Self::String(string) = self { Some(*string) } else { None }
    }

    /// The integer, if it is one that fits.
    pub fn as_integer(&self) -> Option<i64> {
        if let Self::Integer(integer) = self { Some(*integer) } else { None }
    }

    /// The nearest float, if it is a number of any kind.
    pub fn as_float(&self) -> Option<f64> {
        let Self::Number(Expr { text }) = self else {
            return self.as_integer().map(|integer| integer as f64);
        };
        if let Some((above, below)) = text.split_once('/') {
            return Some(above.parse::<f64>().ok()? / below.parse::<f64>().ok()?);
        }
        text.parse().ok().or_else(|| {
            let mut plain = heapless::String::<64>::new();
            text.chars()
                .try_for_each(|c| plain.push(if c.is_ascii_alphabetic() { 'e' } else { c }))
                .ok()?;
            plain.parse().ok()
        })
    }
}

/// The items of a list. In a dotted list they end at the dot.
#[derive(Clone, Copy, Debug, Default)]
pub struct Exprs<'a> {
    pub(super) rest: &'a str,
    begun: bool,
}

impl<'a> Exprs<'a> {
    /// What follows the dot of a dotted list.
    pub fn tail(mut self) -> Option<Expr<'a>> {
        while self.next().is_some() {}
        let after_dot = without_blanks(self.rest).get(1..)?;
        split(after_dot, usize::MAX).ok().map(|(last, _)| last)
    }

    /// The value after a keyword in a property list.
    pub fn property(mut self, keyword: &str) -> Option<Value<'a>> {
        while !self.next_value()?.is_keyword(keyword) {
            self.next();
        }
        self.next_value()
    }

    /// A misplaced dot is not a value. A message that has one as a field becomes `Message::Other`.
    pub(super) fn next_value(&mut self) -> Option<Value<'a>> {
        self.next().filter(|item| item.text != ".").map(|item| item.value())
    }
}

impl<'a> Iterator for Exprs<'a> {
    type Item = Expr<'a>;

    fn next(&mut self) -> Option<Expr<'a>> {
        let text = without_blanks(self.rest);
        let (item, rest) = if matches!(lexeme(text.as_bytes()), Ok((_, Lexeme::Dot))) {
            let following = tail(text, 1);
            if self.begun
                && split(following, usize::MAX)
                    .is_ok_and(|(_, rest)| without_blanks(rest).is_empty())
            {
                return None;
            }
            // A dot in any other place cannot be read, so it stays as raw text.
            (Expr { text: "." }, following)
        } else {
            split(text, usize::MAX).ok()?
        };
        self.rest = rest;
        self.begun = true;
        Some(item)
    }
}
