//! Searches for directive lines, skipping the text between them without reading it line by line.

use super::grammar::{END_MSG, MSG};
use crate::buffer::after;
use crate::text::Pair;

/// The offset of the next line after `at` that starts with `%`.
#[inline]
pub(super) fn next_directive(bytes: &[u8], at: usize) -> Option<usize> {
    let line_end = Pair { first: *b"\n\r", second: b'%', gap: 1 }.find(bytes, at)?;
    Some(line_end + 1)
}

/// The offset of the next line after `at` that starts with `%ENDMSG`.
#[inline]
pub(super) fn next_end(bytes: &[u8], at: usize) -> Option<usize> {
    next_line_with(END_MSG, bytes, at)
}

/// Where the last `%MSG` line starts.
#[inline]
pub(super) fn last_start(bytes: &[u8]) -> Option<usize> {
    let mut last = bytes.starts_with(MSG.as_bytes()).then_some(0);
    while let Some(next) = next_line_with(MSG, bytes, last.unwrap_or(0)) {
        last = Some(next);
    }
    last
}

/// Searches for the letter `G`, which only `%MSG` and `%ENDMSG` have among the directives.
#[cfg_attr(not(any(target_os = "none", target_family = "wasm")), inline(always))]
fn next_line_with(directive: &str, bytes: &[u8], mut at: usize) -> Option<usize> {
    let gap = 1 + directive.bytes().position(|byte| byte == b'G')?;
    loop {
        at = 1 + Pair { first: *b"\n\r", second: b'G', gap }.find(bytes, at)?;
        if after(bytes, at).starts_with(directive.as_bytes()) {
            return Some(at);
        }
    }
}
