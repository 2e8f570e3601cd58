//! Finds the end of a list that has no frame around it, as logs print them.

use crate::frame::scan::Step;
use crate::parse::push_digit;
use crate::slim::grammar::MIN_DIGITS;
use crate::{Dialect, ErrorKind, FrameKind};

/// Follows the outermost list's own lengths, from just after its opening bracket.
#[derive(Clone, Debug)]
pub(crate) struct BareList {
    dialect: Dialect,
    /// Items still to come, once the count has been read.
    items: Option<usize>,
    digits: usize,
    /// The number being read or, in text, the units still to come.
    value: usize,
    in_text: bool,
}

impl BareList {
    pub(crate) const fn new(dialect: Dialect) -> Self {
        Self { dialect, items: None, digits: 0, value: 0, in_text: false }
    }

    pub(crate) fn step(&mut self, bytes: &[u8]) -> Step {
        for (index, &byte) in bytes.iter().enumerate() {
            if self.in_text {
                match self.value.checked_sub(self.dialect.weight(byte)) {
                    Some(left) => self.value = left,
                    None if self.value == 0 && byte == b':' => {
                        self.in_text = false;
                        self.items = self.items.map(|items| items - 1);
                    }
                    None => return Step::Bad(index, ErrorKind::MissingColon),
                }
                continue;
            }
            match (self.items, byte) {
                (Some(0), b']') => {
                    return Step::Done { used: index + 1, trim: 0, kind: FrameKind::Message };
                }
                (Some(0), _) => return Step::Bad(index, ErrorKind::MissingBracket),
                (_, b'0'..=b'9') => {
                    self.value = push_digit(self.value, 10, usize::from(byte & 15));
                    self.digits += 1;
                }
                (None, b':') if self.digits >= MIN_DIGITS => {
                    self.items = Some(self.value);
                    self.value = 0;
                    self.digits = 0;
                }
                (Some(_), b':') if self.digits >= MIN_DIGITS => {
                    self.in_text = true;
                    self.digits = 0;
                }
                _ => return Step::Bad(index, ErrorKind::BadLength),
            }
        }
        Step::Keep(bytes.len())
    }
}
