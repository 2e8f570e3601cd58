//! Some boards speak Slim with no checksums, on the same serial line that they print to. This
//! separates their greeting and frames from what they print.

use slimwire_core::slim::{Version, grammar};

/// No board sends a longer frame, so a greater length is taken for printed text.
const LONGEST_FRAME: usize = 1 << 20;
const GREETING: &[u8] = b"Slim -- V";

#[derive(Debug, PartialEq)]
pub enum Found {
    Print(u8),
    Greeting(Version),
    /// A frame's payload, which is still to be checked.
    Frame(Vec<u8>),
}

/// Holds back bytes for as long as they may be the start of a greeting or a frame.
#[derive(Default)]
pub struct FrameFinder {
    held: Vec<u8>,
}

impl FrameFinder {
    pub fn feed(&mut self, byte: u8, found: &mut Vec<Found>) {
        self.held.push(byte);
        while !self.held.is_empty() && !self.take_or_keep(found) {
            found.push(Found::Print(self.held.remove(0)));
        }
    }

    /// Moves a whole greeting or frame into `found`, or keeps the start of one. It gives false if
    /// the held bytes are neither.
    fn take_or_keep(&mut self, found: &mut Vec<Found>) -> bool {
        let held = &self.held[..];
        let whole = if let Some(version) = held.strip_prefix(GREETING) {
            if !version.ends_with(b"\n") {
                return version.len() < 10;
            }
            Version::parse(version).ok().map(Found::Greeting)
        } else if let Ok((payload, length)) = grammar::length(held) {
            if length > LONGEST_FRAME || payload.first().is_some_and(|&first| first != b'[') {
                return false;
            }
            if payload.len() < length {
                return true;
            }
            Some(Found::Frame(payload.into()))
        } else {
            return GREETING.starts_with(held)
                || (held.len() <= 6 && held.iter().all(u8::is_ascii_digit));
        };
        let Some(whole) = whole else { return false };
        found.push(whole);
        self.held.clear();
        true
    }
}
