//! The one error type of the crate.

use core::fmt;

/// What went wrong. The numbers are fixed for ever: the C ABI returns them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[repr(u8)]
pub enum ErrorKind {
    /// A length or count is missing or malformed.
    BadLength = 1,
    /// A Slim payload is neither a list nor `bye`.
    NotAList = 2,
    /// An item is not followed by its colon, so its length is wrong.
    MissingColon = 3,
    /// A list does not end after its declared number of items.
    MissingBracket = 4,
    /// Text follows the end of a list or expression.
    TrailingText = 5,
    /// An item's length ends past the message, or between the halves of a surrogate pair.
    ItemOverrun = 6,
    /// The bytes are not UTF-8.
    InvalidUtf8 = 7,
    /// The input ends inside a message. The amount is the least number of bytes missing.
    CutOff = 8,
    /// A message passes the size limit. The amount is the limit.
    MessageTooLarge = 9,
    /// Nesting passes the depth limit. The amount is the limit.
    TooDeep = 10,
    /// A buffer is too small. The amount is the size that is needed.
    BufferFull = 11,
    /// A tape is too short. The amount is a number of tokens that is enough.
    TapeFull = 12,
    /// The greeting's version is not a number.
    BadGreeting = 13,
    /// The input holds no message of the protocol.
    NoMessage = 14,
    /// The peer's version is too old for what was asked.
    UnsupportedVersion = 15,
    /// A list is not one of the five instructions.
    BadInstruction = 16,
    /// A reply does not have the form that its protocol gives it.
    BadReply = 17,
    /// A call came at a time when it makes no sense.
    OutOfOrder = 18,
    /// Text cannot be converted to the type asked for.
    BadValue = 19,
    /// An s-expression is malformed.
    BadExpression = 20,
    /// Text that must be a single line holds a line break.
    LineBreak = 21,
    /// Text that must not be empty is empty.
    Empty = 22,
    /// A list stands in the middle of a line of other text.
    EmbeddedList = 23,
}

impl ErrorKind {
    const ALL: [Self; 23] = {
        use ErrorKind::*;
        [
            BadLength,
            NotAList,
            MissingColon,
            MissingBracket,
            TrailingText,
            ItemOverrun,
            InvalidUtf8,
            CutOff,
            MessageTooLarge,
            TooDeep,
            BufferFull,
            TapeFull,
            BadGreeting,
            NoMessage,
            UnsupportedVersion,
            BadInstruction,
            BadReply,
            OutOfOrder,
            BadValue,
            BadExpression,
            LineBreak,
            Empty,
            EmbeddedList,
        ]
    };

    /// The kind with this fixed number.
    pub fn from_code(code: u8) -> Option<Self> {
        Self::ALL.get(usize::from(code).checked_sub(1)?).copied()
    }

    /// A sentence that says what was expected.
    pub const fn expected(self) -> &'static str {
        match self {
            Self::BadLength => "expected a length",
            Self::NotAList => "expected a list or \"bye\"",
            Self::MissingColon => "expected ':' where the item's length ends",
            Self::MissingBracket => "expected ']' after the list's last counted item",
            Self::TrailingText => "expected the message to end here",
            Self::ItemOverrun => "expected an item's length to end at a character in the message",
            Self::InvalidUtf8 => "expected valid UTF-8",
            Self::CutOff => "expected more, but the input ends inside a message",
            Self::MessageTooLarge => "expected a message within the size limit",
            Self::TooDeep => "expected nesting within the depth limit",
            Self::BufferFull => "expected room in the buffer",
            Self::TapeFull => "expected room on the tape",
            Self::BadGreeting => "expected a greeting such as \"Slim -- V0.5\"",
            Self::NoMessage => "expected a greeting or a message, but the input has none",
            Self::UnsupportedVersion => "expected a newer protocol version",
            Self::BadInstruction => "expected import, make, call, callAndAssign or assign",
            Self::BadReply => "expected a well-formed reply",
            Self::OutOfOrder => "expected another call at this point",
            Self::BadValue => "expected text that converts to the type",
            Self::BadExpression => "expected a well-formed s-expression",
            Self::LineBreak => "expected text without a line break",
            Self::Empty => "expected text that is not empty",
            Self::EmbeddedList => "expected a list to start its line, alone or after its length",
        }
    }
}

/// A kind, a byte offset and, for some kinds, an amount.
///
/// ```
/// use slimwire_core::slim::List;
/// use slimwire_core::{Dialect, ErrorKind};
///
/// let error = List::parse(b"[000001:000002:hi;]", Dialect::Utf16).unwrap_err();
/// assert_eq!((error.kind(), error.offset()), (ErrorKind::MissingColon, 17));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Error {
    kind: ErrorKind,
    offset: u64,
    amount: usize,
}

/// A result with this crate's [`Error`].
pub type Result<T> = core::result::Result<T, Error>;

impl Error {
    pub(crate) const fn new(kind: ErrorKind, offset: usize) -> Self {
        Self { kind, offset: offset as u64, amount: 0 }
    }

    pub(crate) const fn with_amount(self, amount: usize) -> Self {
        Self { amount, ..self }
    }

    /// What went wrong.
    pub const fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// Where, in bytes: from the start of the stream for a framer, else of the input given.
    pub const fn offset(&self) -> u64 {
        self.offset
    }

    /// The limit or needed size that the [kind](ErrorKind) speaks of, else 0.
    pub const fn amount(&self) -> usize {
        self.amount
    }

    /// The same error, in an input that has `base` more bytes in front.
    #[must_use]
    pub const fn offset_by(self, base: u64) -> Self {
        Self { offset: self.offset.saturating_add(base), ..self }
    }
}

impl From<ErrorKind> for Error {
    fn from(kind: ErrorKind) -> Self {
        Self::new(kind, 0)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "at byte {}: {}", self.offset, self.kind.expected())?;
        let (before, after) = match self.kind {
            ErrorKind::CutOff => (" (at least ", " more bytes needed)"),
            ErrorKind::MessageTooLarge => (" of ", " bytes"),
            ErrorKind::TooDeep => (" of ", ""),
            ErrorKind::BufferFull => (" (", " bytes needed)"),
            ErrorKind::TapeFull => (" (", " tokens are enough)"),
            _ => return Ok(()),
        };
        write!(f, "{before}{}{after}", self.amount)
    }
}

impl core::error::Error for Error {}

#[cfg(test)]
mod tests {
    use super::ErrorKind;

    #[test]
    fn codes_lead_back_to_their_kinds() {
        for kind in ErrorKind::ALL {
            assert_eq!(ErrorKind::from_code(kind as u8), Some(kind));
        }
        assert_eq!(ErrorKind::from_code(0), None);
    }
}
