//! Frames after a length of fixed width, padded with zeros or with spaces on either side.

use super::scan::{Ending, Scan, Step};
use crate::ErrorKind;
use crate::parse::{Mismatch, Parsed, push_digit};
use nom::Parser;
use nom::bytes::streaming::take;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Padded<const WIDTH: usize, const RADIX: u32> {
    seen: usize,
    value: Option<usize>,
    /// A space has followed the digits.
    closed: bool,
}

impl<const WIDTH: usize, const RADIX: u32> Padded<WIDTH, RADIX> {
    /// The same rule as a streaming nom parser.
    pub(crate) fn frame(input: &[u8]) -> Parsed<'_, &[u8]> {
        let (rest, header) = take(WIDTH).parse(input)?;
        let length = Self::length(header).ok_or(Mismatch::at(ErrorKind::BadLength, input))?;
        take(length).parse(rest)
    }

    /// The value of a whole header.
    pub(crate) fn length(header: &[u8]) -> Option<usize> {
        let digits = header.trim_ascii();
        let padded = header.iter().filter(|&&byte| byte == b' ').count() + digits.len() == WIDTH;
        let push = |value, &byte| Some(push_digit(value, RADIX as usize, Self::digit(byte)?));
        digits.iter().try_fold(0, push).filter(|_| padded && !digits.is_empty())
    }

    fn digit(byte: u8) -> Option<usize> {
        char::from(byte).to_digit(RADIX).map(|digit| digit as usize)
    }

    /// The header for `length`, which must fit.
    pub(crate) fn header(mut length: usize, padding: u8) -> [u8; WIDTH] {
        let mut header = [padding; WIDTH];
        for slot in header.iter_mut().rev() {
            let digit = (length % RADIX as usize) as u8;
            *slot = if digit < 10 { b'0' + digit } else { b'a' + digit - 10 };
            length /= RADIX as usize;
            if length == 0 {
                break;
            }
        }
        header
    }
}

impl<const WIDTH: usize, const RADIX: u32> Scan for Padded<WIDTH, RADIX> {
    fn step(&mut self, bytes: &[u8], _limit: usize) -> Step {
        for (index, &byte) in bytes.iter().enumerate() {
            match Self::digit(byte) {
                Some(digit) if !self.closed => {
                    self.value = Some(push_digit(self.value.unwrap_or(0), RADIX as usize, digit))
                }
                None if byte == b' ' => self.closed = self.value.is_some(),
                _ => return Step::Bad(index, ErrorKind::BadLength),
            }
            self.seen += 1;
            if self.seen == WIDTH {
                let sized = |length| Step::Sized { used: index + 1, length };
                return core::mem::take(self)
                    .value
                    .map_or(Step::Bad(index, ErrorKind::BadLength), sized);
            }
        }
        Step::Header(bytes.len())
    }

    fn needed(&self) -> usize {
        WIDTH - self.seen
    }

    fn end(&mut self) -> Ending {
        if self.seen == 0 { Ending::Clean } else { Ending::Fails(ErrorKind::CutOff) }
    }
}
