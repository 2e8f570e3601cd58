//! An error with the text around it and its likely cause.

use crate::slim::{Cause, diagnose};
use crate::{Dialect, Error, Inbox};
use alloc::vec::Vec;
use core::fmt::{self, Write};

/// How many bytes are shown on either side.
const REACH: usize = 40;

/// An error, explained. `Display` gives what was expected, the text around it, and the likely
/// cause.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Fault {
    /// What and where.
    pub error: Error,
    /// Why, if that can be told.
    pub cause: Option<Cause>,
    /// The cause in words, if the trouble is with the file as a whole and not with one Slim
    /// message.
    pub mistake: Option<&'static str>,
    /// The bytes just before the place.
    pub before: Vec<u8>,
    /// The bytes from the place on.
    pub after: Vec<u8>,
}

impl Fault {
    /// Explains `error`, given the bytes from its frame's start, which is at `start` in the stream.
    /// For Slim, give the dialect that it was read in.
    pub fn new(error: Error, frame: &[u8], start: u64, slim: Option<Dialect>) -> Self {
        let at = (error.offset().saturating_sub(start) as usize).min(frame.len());
        let starts = |at: &usize| frame.get(*at).is_none_or(|byte| byte & 0xC0 != 0x80);
        let first = (at.saturating_sub(REACH)..at).find(starts).unwrap_or(at);
        let end = (at + REACH..at + REACH + 4).find(starts).unwrap_or(at + REACH).min(frame.len());
        let cause = slim
            .filter(|_| Cause::applies_to(error.kind()))
            .and_then(|dialect| diagnose(frame, dialect));
        let part = |from, to| frame.get(from..to).unwrap_or_default().to_vec();
        Self { error, cause, mistake: None, before: part(first, at), after: part(at, end) }
    }

    /// The text around the place, on one line.
    pub fn excerpt(&self) -> alloc::string::String {
        alloc::format!("{}⟦here⟧{}", Visible(&self.before), Visible(&self.after))
    }
}

impl Inbox {
    /// The place and likely cause of an error in the current frame. For Slim, give the dialect that
    /// it was read in.
    pub fn explain(&self, error: Error, slim: Option<Dialect>) -> Fault {
        Fault::new(error, self.window(), self.window_start(), slim)
    }

    /// The next whole Slim message in FitNesse's dialect, or the place and cause of a fault. `None`
    /// means that more input is needed, unless the input [has ended](Self::has_ended).
    ///
    /// ```
    /// use slimwire_core::{Framing, Inbox, slim::Message};
    ///
    /// let mut inbox = Inbox::new(Framing::SlimFromClient);
    /// inbox.push(b"000003:b");
    /// assert!(matches!(inbox.next_message(), Ok(None)));
    /// inbox.push(b"ye");
    /// assert!(matches!(inbox.next_message(), Ok(Some(Message::Bye))));
    /// ```
    #[inline]
    pub fn next_message(&mut self) -> Result<Option<crate::slim::Message<'_>>, Fault> {
        let advanced = self.advance();
        let parse = |frame| crate::slim::Message::parse(frame, Dialect::Utf16);
        let message = advanced.and_then(|_| self.frame().map(parse).transpose());
        message.map_err(|error| self.explain(error, Some(Dialect::Utf16)))
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.error)?;
        if !self.before.is_empty() || !self.after.is_empty() {
            write!(f, "\n  near: {}", self.excerpt())?;
        }
        if let Some(mistake) = self.mistake {
            return write!(f, "\n  likely cause: {mistake}");
        }
        self.cause.map_or(Ok(()), |cause| write!(f, "\n  likely cause: {cause}"))
    }
}

impl core::error::Error for Fault {}

/// Displays any bytes as one line that is safe on a terminal.
///
/// Backslashes, control characters, marks that reorder text, characters of no width, unusual spaces
/// and invalid UTF-8 become escapes.
#[derive(Clone, Copy, Debug)]
pub struct Visible<'a>(pub &'a [u8]);

impl fmt::Display for Visible<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for chunk in self.0.utf8_chunks() {
            for c in chunk.valid().chars() {
                match c {
                    '\n' => f.write_str("\\n"),
                    '\r' => f.write_str("\\r"),
                    '\t' => f.write_str("\\t"),
                    '\\' => f.write_str("\\\\"),
                    '\0'..='\x1F'
                    | '\x7F'..='\u{A0}'
                    | '\u{AD}'
                    | '\u{34F}'
                    | '\u{61C}'
                    | '\u{1680}'
                    | '\u{180E}'
                    | '\u{2000}'..='\u{200F}'
                    | '\u{2028}'..='\u{202F}'
                    | '\u{205F}'..='\u{2069}'
                    | '\u{3000}'
                    | '\u{FEFF}' => {
                        write!(f, "\\u{{{:x}}}", u32::from(c))
                    }
                    _ => f.write_char(c),
                }?;
            }
            chunk.invalid().iter().try_for_each(|byte| write!(f, "\\x{byte:02x}"))?;
        }
        Ok(())
    }
}
