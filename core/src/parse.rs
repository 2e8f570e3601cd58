//! What the nom grammars of all protocols share.

use crate::{Error, ErrorKind};

/// A grammar's error: what was expected, and how many bytes were left at that point.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Mismatch {
    kind: ErrorKind,
    left: usize,
}

/// The result of a parser of this crate.
pub type Parsed<'a, T> = nom::IResult<&'a [u8], T, Mismatch>;

impl Mismatch {
    pub(crate) fn at(kind: ErrorKind, rest: &[u8]) -> nom::Err<Self> {
        nom::Err::Error(Self { kind, left: rest.len() })
    }

    /// Turns the failure of a parser that was given `input` into an error with an offset.
    pub fn locate(failure: nom::Err<Self>, input: &[u8]) -> Error {
        match failure {
            nom::Err::Error(found) | nom::Err::Failure(found) => {
                Error::new(found.kind, input.len().saturating_sub(found.left))
            }
            nom::Err::Incomplete(needed) => {
                let missing = if let nom::Needed::Size(size) = needed { size.get() } else { 1 };
                Error::new(ErrorKind::CutOff, input.len()).with_amount(missing)
            }
        }
    }
}

impl nom::error::ParseError<&[u8]> for Mismatch {
    fn from_error_kind(input: &[u8], _: nom::error::ErrorKind) -> Self {
        Self { kind: ErrorKind::BadValue, left: input.len() }
    }

    fn append(_: &[u8], _: nom::error::ErrorKind, other: Self) -> Self {
        other
    }
}

/// Makes a failure of `parser` an error of the given kind.
#[inline(always)]
pub(crate) fn expect<'a, T>(
    kind: ErrorKind,
    mut parser: impl nom::Parser<&'a [u8], Output = T, Error = Mismatch>,
) -> impl FnMut(&'a [u8]) -> Parsed<'a, T> {
    move |input| parser.parse(input).map_err(|error| error.map(|found| Mismatch { kind, ..found }))
}

/// Exactly this byte.
#[inline(always)]
pub(crate) fn byte<'a>(wanted: u8, kind: ErrorKind) -> impl Fn(&'a [u8]) -> Parsed<'a, ()> {
    move |input| match input.split_first() {
        Some((&found, rest)) if found == wanted => Ok((rest, ())),
        _ => Err(Mismatch::at(kind, input)),
    }
}

/// Appends a digit to a number. The number saturates, so an overflow cannot make it small again.
#[inline(always)]
pub(crate) fn push_digit(value: usize, radix: usize, digit: usize) -> usize {
    if value >= usize::MAX / 16 { usize::MAX } else { value * radix + digit }
}

/// The value of ASCII decimal digits.
pub(crate) fn decimal(digits: &[u8]) -> usize {
    digits.iter().fold(0, |value, digit| push_digit(value, 10, usize::from(digit & 15)))
}
