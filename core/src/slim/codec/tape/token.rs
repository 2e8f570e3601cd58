//! The token, which locates one item of a payload on a tape.

/// The `count` of a token that is not a list.
pub(super) const TEXT: u32 = u32::MAX;

/// One item on a tape. Tokens are in document order: a list's comes before its items'.
///
/// Bindings read it as four `u32`: start, end, count (all ones for text) and next.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(C)]
pub struct Token {
    pub(super) start: u32,
    pub(super) end: u32,
    pub(super) count: u32,
    pub(super) next: u32,
}

impl Token {
    #[inline(always)]
    pub(super) fn new(start: usize, end: usize, count: u32, next: usize) -> Self {
        Self { start: start as u32, end: end as u32, count, next: next as u32 }
    }

    /// Where the item's text lies in the payload.
    #[inline(always)]
    pub fn range(&self) -> core::ops::Range<usize> {
        self.start as usize..self.end as usize
    }

    /// The number of items if it is a list.
    #[inline(always)]
    pub fn count(&self) -> Option<usize> {
        (self.count != TEXT).then_some(self.count as usize)
    }

    /// The index of the first token after this item and all that is nested in it.
    #[inline(always)]
    pub fn next(&self) -> usize {
        self.next as usize
    }
}

#[inline(always)]
pub(super) fn set(tokens: &mut [Token], index: usize, token: Token) {
    if let Some(slot) = tokens.get_mut(index) {
        *slot = token;
    }
}
