//! Result codes and errors.

use slimwire_core::ErrorKind;

/// What a function answers: `SLIMWIRE_OK` or another of the codes, whose numbers never change.
pub type slimwire_result = i32;

/// Success.
pub const SLIMWIRE_OK: slimwire_result = 0;
/// A length or count is missing or malformed.
pub const SLIMWIRE_BAD_LENGTH: slimwire_result = 1;
/// A Slim payload is neither a list nor `bye`.
pub const SLIMWIRE_NOT_A_LIST: slimwire_result = 2;
/// An item is not followed by its colon, so its length is wrong.
pub const SLIMWIRE_MISSING_COLON: slimwire_result = 3;
/// A list does not end after its declared number of items.
pub const SLIMWIRE_MISSING_BRACKET: slimwire_result = 4;
/// Text follows the end of a list or expression.
pub const SLIMWIRE_TRAILING_TEXT: slimwire_result = 5;
/// An item's length ends past the message, or between the halves of a surrogate pair.
pub const SLIMWIRE_ITEM_OVERRUN: slimwire_result = 6;
/// The bytes are not UTF-8.
pub const SLIMWIRE_INVALID_UTF8: slimwire_result = 7;
/// The input ends inside a message. The amount is the least number of bytes missing.
pub const SLIMWIRE_CUT_OFF: slimwire_result = 8;
/// A message passes the size limit. The amount is the limit.
pub const SLIMWIRE_MESSAGE_TOO_LARGE: slimwire_result = 9;
/// Nesting passes the depth limit. The amount is the limit.
pub const SLIMWIRE_TOO_DEEP: slimwire_result = 10;
/// A buffer is too small. The amount is the size that is needed.
pub const SLIMWIRE_BUFFER_FULL: slimwire_result = 11;
/// A tape is too short. The amount is a number of tokens that is enough.
pub const SLIMWIRE_TAPE_FULL: slimwire_result = 12;
/// The greeting's version is not a number.
pub const SLIMWIRE_BAD_GREETING: slimwire_result = 13;
/// The input holds no message of the protocol.
pub const SLIMWIRE_NO_MESSAGE: slimwire_result = 14;
/// The peer's version is too old for what was asked.
pub const SLIMWIRE_UNSUPPORTED_VERSION: slimwire_result = 15;
/// A list is not one of the five instructions.
pub const SLIMWIRE_BAD_INSTRUCTION: slimwire_result = 16;
/// A reply does not have the form that its protocol gives it.
pub const SLIMWIRE_BAD_REPLY: slimwire_result = 17;
/// A call came at a time when it makes no sense.
pub const SLIMWIRE_OUT_OF_ORDER: slimwire_result = 18;
/// Text cannot be converted to the type asked for.
pub const SLIMWIRE_BAD_VALUE: slimwire_result = 19;
/// An s-expression is malformed.
pub const SLIMWIRE_BAD_EXPRESSION: slimwire_result = 20;
/// Text that must be a single line holds a line break.
pub const SLIMWIRE_LINE_BREAK: slimwire_result = 21;
/// Text that must not be empty is empty.
pub const SLIMWIRE_EMPTY: slimwire_result = 22;
/// A list stands in the middle of a line of other text.
pub const SLIMWIRE_EMBEDDED_LIST: slimwire_result = 23;
/// Not a failure: all input was taken, and more is needed.
pub const SLIMWIRE_NEED_MORE: slimwire_result = 100;
/// Not a failure: there is nothing further to give.
pub const SLIMWIRE_END: slimwire_result = 101;
/// A pointer is null.
pub const SLIMWIRE_NULL_POINTER: slimwire_result = 102;
/// A pointer is not aligned for its type.
pub const SLIMWIRE_MISALIGNED: slimwire_result = 103;
/// An object has not been initialised, or has been freed.
pub const SLIMWIRE_NOT_INITIALISED: slimwire_result = 104;
/// A number is not one of its constants, or asks for what this build lacks.
pub const SLIMWIRE_BAD_ARGUMENT: slimwire_result = 105;
/// A fault in slimwire was stopped at the boundary. Please report it.
pub const SLIMWIRE_INTERNAL: slimwire_result = 106;

/// The details of a failure.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default)]
pub struct slimwire_error {
    /// Where, in bytes: from the start of the stream for a framer or client, else of the input
    /// given.
    pub offset: u64,
    /// The limit or the needed size that the code speaks of, else 0.
    pub amount: usize,
    /// What the function returned.
    pub code: slimwire_result,
}

// cbindgen needs the numbers spelled out above. This checks that they equal the core's.
const _: () = assert!(
    SLIMWIRE_BAD_LENGTH == ErrorKind::BadLength as i32
        && SLIMWIRE_NOT_A_LIST == ErrorKind::NotAList as i32
        && SLIMWIRE_MISSING_COLON == ErrorKind::MissingColon as i32
        && SLIMWIRE_MISSING_BRACKET == ErrorKind::MissingBracket as i32
        && SLIMWIRE_TRAILING_TEXT == ErrorKind::TrailingText as i32
        && SLIMWIRE_ITEM_OVERRUN == ErrorKind::ItemOverrun as i32
        && SLIMWIRE_INVALID_UTF8 == ErrorKind::InvalidUtf8 as i32
        && SLIMWIRE_CUT_OFF == ErrorKind::CutOff as i32
        && SLIMWIRE_MESSAGE_TOO_LARGE == ErrorKind::MessageTooLarge as i32
        && SLIMWIRE_TOO_DEEP == ErrorKind::TooDeep as i32
        && SLIMWIRE_BUFFER_FULL == ErrorKind::BufferFull as i32
        && SLIMWIRE_TAPE_FULL == ErrorKind::TapeFull as i32
        && SLIMWIRE_BAD_GREETING == ErrorKind::BadGreeting as i32
        && SLIMWIRE_NO_MESSAGE == ErrorKind::NoMessage as i32
        && SLIMWIRE_UNSUPPORTED_VERSION == ErrorKind::UnsupportedVersion as i32
        && SLIMWIRE_BAD_INSTRUCTION == ErrorKind::BadInstruction as i32
        && SLIMWIRE_BAD_REPLY == ErrorKind::BadReply as i32
        && SLIMWIRE_OUT_OF_ORDER == ErrorKind::OutOfOrder as i32
        && SLIMWIRE_BAD_VALUE == ErrorKind::BadValue as i32
        && SLIMWIRE_BAD_EXPRESSION == ErrorKind::BadExpression as i32
        && SLIMWIRE_LINE_BREAK == ErrorKind::LineBreak as i32
        && SLIMWIRE_EMPTY == ErrorKind::Empty as i32
        && SLIMWIRE_EMBEDDED_LIST == ErrorKind::EmbeddedList as i32
);
