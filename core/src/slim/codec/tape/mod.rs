//! The tape: one pass over a payload that writes a flat token for each item.

mod cursor;
mod flat;
mod pass;
mod token;

use crate::buffer::after;
use crate::invariant::Certain;
use crate::text::{Checked, kernel, slice};
use crate::{Dialect, Error, ErrorKind, Limits, Result};
use pass::fill;
use token::{TEXT, set};

pub use token::Token;

/// A payload with every nested item located. The first token is the whole list.
///
/// ```
/// use slimwire_core::{Dialect, Limits, slim::{Tape, Token}};
///
/// let mut tokens = [Token::default(); 8];
/// let payload = b"[000002:000002:hi:000009:[000000:]:]";
/// let tape = Tape::read(payload, Dialect::Utf16, Limits::DEFAULT, &mut tokens)?;
/// let [whole, first, second] = tape.tokens() else { panic!() };
/// assert_eq!((whole.count(), tape.text(first), second.count()), (Some(2), "hi", Some(0)));
/// # Ok::<(), slimwire_core::Error>(())
/// ```
#[derive(Debug)]
pub struct Tape<'a> {
    text: &'a str,
    tokens: &'a mut [Token],
    ascii: bool,
}

impl<'a> Tape<'a> {
    /// Checks `payload` and fills `tokens`. One token for each eight bytes is always enough.
    pub fn read(
        payload: &'a [u8],
        dialect: Dialect,
        limits: Limits,
        tokens: &'a mut [Token],
    ) -> Result<Self> {
        let checked = check(payload, limits)?;
        let used = fill(checked, dialect, limits.depth, tokens)
            .map_err(|stop| stop.explain(checked, dialect, limits.depth))?;
        Ok(Self::new(checked, tokens, used))
    }

    /// [`read`](Self::read) into a vector, which grows as needed. Reuse it from message to message.
    #[cfg(feature = "alloc")]
    pub fn read_growing(
        payload: &'a [u8],
        dialect: Dialect,
        limits: Limits,
        tokens: &'a mut alloc::vec::Vec<Token>,
    ) -> Result<Self> {
        let checked = check(payload, limits)?;
        let enough = payload.len() / 8;
        loop {
            match fill(checked, dialect, limits.depth, tokens) {
                Err(pass::Stop::Full) if tokens.len() < enough => {
                    // Each retry starts from the beginning, so a large message gets much room at
                    // once.
                    let least = if tokens.len() < 256 { 256 } else { 1 << 18 };
                    let size = (tokens.len() * 4).max(least).min(enough);
                    let no_memory = |_| Error::from(ErrorKind::TapeFull).with_amount(enough);
                    tokens.try_reserve_exact(size - tokens.len()).map_err(no_memory)?;
                    tokens.resize(size, Token::default());
                }
                Err(stop) => return Err(stop.explain(checked, dialect, limits.depth)),
                Ok(used) => return Ok(Self::new(checked, tokens, used)),
            }
        }
    }

    fn new(checked: Checked<'a>, tokens: &'a mut [Token], used: usize) -> Self {
        let tokens = tokens.get_mut(..used).certain("no more tokens are used than there are");
        Self { text: checked.text, tokens, ascii: checked.ascii == checked.text.len() }
    }

    /// The payload.
    pub fn payload(&self) -> &'a str {
        self.text
    }

    /// The tokens, with offsets in bytes.
    #[inline(always)]
    pub fn tokens(&self) -> &[Token] {
        self.tokens
    }

    /// An item as it stands on the wire.
    #[inline(always)]
    pub fn text(&self, token: &Token) -> &'a str {
        slice(self.text, token.start as usize, token.end as usize)
    }

    /// The tokens with offsets in UTF-16 units, for hosts that decode the payload once and slice
    /// it.
    pub fn into_utf16(self) -> &'a [Token] {
        if self.ascii {
            return self.tokens;
        }
        // Only leaves hold anything but ASCII, so a list ends a fixed gap after its last leaf.
        let last_end = |tokens: &[Token], list: Token| {
            tokens.get(list.next().wrapping_sub(1)).map_or(0, |last| last.end)
        };
        let is_leaf = |token: Token| token.count == TEXT || token.count == 0;
        let bytes = self.text.as_bytes();
        let mut surplus = 0;
        let mut ascii_end = 0;
        for index in 0..self.tokens.len() {
            let Some(mut token) = self.tokens.get(index).copied() else { break };
            let range = token.range();
            token.start -= surplus;
            if is_leaf(token) {
                if range.end > ascii_end {
                    let text = bytes.get(range.clone()).certain("a token lies in its payload");
                    surplus += (text.len() - Dialect::Utf16.count(text)) as u32;
                    ascii_end = range.end + kernel::ascii_len(after(bytes, range.end));
                }
                token.end -= surplus;
            } else {
                token.end -= last_end(self.tokens, token);
            }
            set(self.tokens, index, token);
        }
        for index in 0..self.tokens.len() {
            if let Some(list) = self.tokens.get(index).copied().filter(|token| !is_leaf(*token)) {
                set(
                    self.tokens,
                    index,
                    Token { end: list.end + last_end(self.tokens, list), ..list },
                );
            }
        }
        self.tokens
    }
}

fn check(payload: &[u8], limits: Limits) -> Result<Checked<'_>> {
    // Offsets are 32 bits wide, and the sum of two must fit on any target.
    let limit = limits.message.min(i32::MAX as usize);
    if payload.len() > limit {
        return Err(Error::from(ErrorKind::MessageTooLarge).with_amount(limit));
    }
    Checked::new(payload)
}
