//! Why a message failed, as far as its bytes tell.

use super::length::Fast;
use crate::buffer::after;
use crate::invariant::Certain;
use crate::slim::grammar;
use crate::text::utf8;
use crate::{Dialect, ErrorKind};
use core::fmt;

/// The likely cause of a failed message. `Display` says it in plain words, with what to do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant explains its fields")]
pub enum Cause {
    /// The message is whole if its inner lengths count this.
    Dialect(Dialect),
    /// The frame's length counts this instead of bytes.
    FrameInCharacters(Dialect),
    /// The frame declares one number of bytes, and its list has another.
    FrameLength { declared: usize, actual: usize },
    /// The lengths fit if each CRLF was a LF.
    LineEndsConverted,
    /// The frame declares more bytes than arrived.
    CutOff { declared: usize, present: usize },
    /// Other text stands where a frame should start.
    StrayText,
    /// The peer opened with a TLS handshake.
    Tls,
    /// The peer speaks HTTP.
    Http,
    /// The text is in some encoding other than UTF-8.
    InvalidUtf8,
    /// A length or count inside the message is wrong in every dialect.
    WrongLength,
}

/// Finds why the message at the start of `bytes` cannot be read in `dialect`.
///
/// Give it the frame's header and all that arrived after it. `None` means that it can be read.
///
/// ```
/// use slimwire_core::{Dialect, slim::{Cause, diagnose}};
///
/// let from_cslim = "000021:[000001:000001:😀:]".as_bytes();
/// assert_eq!(diagnose(from_cslim, Dialect::Utf16), Some(Cause::Dialect(Dialect::CodePoints)));
/// ```
pub fn diagnose(bytes: &[u8], dialect: Dialect) -> Option<Cause> {
    let (body, declared) = match grammar::length(bytes) {
        Ok((body, declared)) => (body, Some(declared)),
        Err(_) if bytes.first() == Some(&b'[') && grammar::length(after(bytes, 1)).is_ok() => {
            (bytes, None)
        }
        Err(_) => return diagnose_header(bytes),
    };
    if declared.and_then(|size| body.get(..size)).is_some_and(crate::slim::is_bye) {
        return None;
    }
    let valid = utf8(body).map_or_else(|error| error.offset() as usize, str::len);
    let text = body.get(..valid).certain("the valid part is a prefix");
    let mut misfit = None;
    for &tried in
        core::iter::once(&dialect).chain(Dialect::ALL.iter().filter(|&&other| other != dialect))
    {
        let Ok((rest, _)) = grammar::list_with(Fast(tried), text, |_| {}) else { continue };
        let actual = text.len() - rest.len();
        let Some(declared) = declared.filter(|&declared| declared != actual) else {
            return (tried != dialect).then_some(Cause::Dialect(tried));
        };
        let list = text.get(..actual).unwrap_or_default();
        let counted = Dialect::ALL.iter().find(|unit| unit.count(list) == declared);
        misfit =
            misfit.or(Some(counted.map_or(Cause::FrameLength { declared, actual }, |&unit| {
                Cause::FrameInCharacters(unit)
            })));
    }
    let size = declared.unwrap_or(body.len());
    // A character that the end of the input cuts in two is no sign of another encoding.
    let cut_character =
        core::str::from_utf8(after(body, valid)).is_err_and(|error| error.error_len().is_none());
    misfit.or(Some(match declared {
        _ if valid < size.min(body.len()) && !cut_character => Cause::InvalidUtf8,
        _ if fits_with_line_feeds(body, declared) => Cause::LineEndsConverted,
        _ if body.first().is_some_and(|first| !matches!(first, b'[' | b'b' | b'B')) => {
            Cause::StrayText
        }
        Some(declared) if declared > body.len() => Cause::CutOff { declared, present: body.len() },
        _ => Cause::WrongLength,
    }))
}

fn diagnose_header(bytes: &[u8]) -> Option<Cause> {
    const HTTP: [&[u8]; 5] = [b"GET ", b"POST ", b"HEAD ", b"PUT ", b"HTTP/"];
    match bytes {
        [] => None,
        [0x16, 0x03, ..] => Some(Cause::Tls),
        _ if HTTP.iter().any(|start| bytes.starts_with(start)) => Some(Cause::Http),
        _ if bytes.iter().all(u8::is_ascii_digit) => {
            Some(Cause::CutOff { declared: 0, present: 0 })
        }
        _ if bytes.starts_with(grammar::GREETING_PREFIX.as_bytes()) => None,
        _ => Some(Cause::StrayText),
    }
}

/// Whether the frame ends in its bracket once the CR of each CRLF is left out.
fn fits_with_line_feeds(body: &[u8], declared: Option<usize>) -> bool {
    let Some(declared) = declared else { return false };
    let is_added = |at: usize| after(body, at).starts_with(b"\r\n");
    let last = (0..body.len()).filter(|&at| !is_added(at)).nth(declared.wrapping_sub(1));
    last.is_some_and(|last| last >= declared && after(body, last - 1).starts_with(b":]"))
}

impl Cause {
    /// The dialect that it speaks of, if it does.
    pub fn dialect(&self) -> Option<Dialect> {
        match *self {
            Self::Dialect(dialect) | Self::FrameInCharacters(dialect) => Some(dialect),
            _ => None,
        }
    }

    /// Its number, from 1 in the order above. The numbers are fixed for ever: the bindings use
    /// them.
    pub const fn code(&self) -> u8 {
        match self {
            Self::Dialect(_) => 1,
            Self::FrameInCharacters(_) => 2,
            Self::FrameLength { .. } => 3,
            Self::LineEndsConverted => 4,
            Self::CutOff { .. } => 5,
            Self::StrayText => 6,
            Self::Tls => 7,
            Self::Http => 8,
            Self::InvalidUtf8 => 9,
            Self::WrongLength => 10,
        }
    }

    /// Whether a diagnosis can add anything to an error of this kind.
    pub fn applies_to(kind: ErrorKind) -> bool {
        use ErrorKind::*;
        matches!(
            kind,
            BadLength
                | NotAList
                | MissingColon
                | MissingBracket
                | TrailingText
                | ItemOverrun
                | InvalidUtf8
                | CutOff
        )
    }
}

impl fmt::Display for Cause {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Dialect(dialect) => {
                write!(
                    f,
                    "the lengths inside this message count {} (the dialect \"{}\")",
                    dialect.units(),
                    dialect.name()
                )
            }
            Self::FrameInCharacters(unit) => {
                write!(
                    f,
                    "the frame's length was counted in characters ({}); the sender must count \
                     bytes of UTF-8",
                    unit.units()
                )
            }
            Self::FrameLength { declared, actual } => {
                write!(
                    f,
                    "the frame's length is wrong: it declares {declared} bytes, and its list has \
                     {actual}"
                )
            }
            Self::LineEndsConverted => f.write_str(
                "line ends inside the message were changed from LF to CRLF after it was measured; \
                 save or copy it in binary mode",
            ),
            Self::CutOff { declared: 0, .. } => {
                f.write_str("the stream was cut off inside a frame's length")
            }
            Self::CutOff { declared, present } => write!(
                f,
                "the frame is shorter than declared ({present} of {declared} bytes): the sender \
                 stopped, or the stream was cut off"
            ),
            Self::StrayText => f.write_str(
                "text that is not Slim stands where a frame should start; a fixture may have \
                 printed into the stream",
            ),
            Self::Tls => f.write_str("the peer opened with a TLS handshake; turn SLIM_SSL off"),
            Self::Http => f.write_str("the peer speaks HTTP, not Slim; check the port"),
            Self::InvalidUtf8 => f.write_str(
                "the text is in another encoding, such as a Windows code page; Slim is always \
                 UTF-8",
            ),
            Self::WrongLength => f.write_str(
                "a length or count inside the message is wrong in every dialect; the text was \
                 edited, miscounted or printed into",
            ),
        }
    }
}
