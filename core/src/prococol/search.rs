//! Going straight to the lines that matter, past the text between them.

use super::grammar::{END_MSG, MSG};
use crate::buffer::after;
use crate::text::Pair;

/// Where the first line after `at` starts that starts with `%`.
#[inline]
pub(super) fn next_directive(bytes: &[u8], at: usize) -> Option<usize> {
    let line_end = Pair { first: *b"\n\r", second: b'%', gap: 1 }.find(bytes, at)?;
    Some(line_end + 1)
}

/// Where the first line after `at` starts that starts with `%ENDMSG`.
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

/// Both directives that are sought have a `G`, and no other has one.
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
