//! Writing packets, and finding them among other bytes.

use crate::Buffer;
use crate::buffer::Output;

const START: u8 = 0xFE;
const END: u8 = 0xFD;
/// A kind, a number and a checksum.
const OVERHEAD: usize = 10;

/// The byte that asks a board whether it speaks this link. The bridge sends it inside a plain Slim
/// frame, so a board that knows only plain Slim can answer too.
pub const ENQUIRY: u8 = 5;

/// What a packet is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[repr(u8)]
#[allow(missing_docs, reason = "the module's table explains them")]
pub enum Kind {
    Booted = b'!',
    Present = b'P',
    Hello = b'H',
    Welcome = b'W',
    Batch = b'B',
    Received = b'K',
    Reply = b'R',
    Bye = b'Q',
}

impl Kind {
    fn of(byte: u8) -> Option<Self> {
        use Kind::*;
        [Booted, Present, Hello, Welcome, Batch, Received, Reply, Bye]
            .into_iter()
            .find(|kind| *kind as u8 == byte)
    }
}

/// One message on the line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Packet<'a> {
    /// What it is for.
    pub kind: Kind,
    /// A number below 128. An answer repeats the number of its question, and each new batch has a
    /// different number than the last.
    pub number: u8,
    /// UTF-8.
    pub text: &'a [u8],
}

impl Packet<'_> {
    /// Hands out its bytes.
    pub fn write(&self, write: &mut dyn FnMut(u8)) {
        write_parts(self.kind, self.number, &[self.text], write);
    }
}

pub(super) fn write_parts(kind: Kind, number: u8, parts: &[&[u8]], write: &mut dyn FnMut(u8)) {
    let head = [kind as u8, number];
    let content = head.iter().chain(parts.iter().copied().flatten());
    write(START);
    content.clone().chain(&checksum(content)).for_each(|&byte| write(byte));
    write(END);
}

/// CRC-32 a bit at a time, since a table would take a kilobyte.
fn checksum<'a>(bytes: impl Iterator<Item = &'a u8>) -> [u8; 8] {
    let mut sum = u32::MAX;
    for &byte in bytes {
        sum ^= u32::from(byte);
        for _ in 0..8 {
            sum = (sum >> 1) ^ (0xEDB8_8320 * (sum & 1));
        }
    }
    core::array::from_fn(|place| {
        let digit = (!sum >> (28 - 4 * place)) as u8 & 15;
        if digit < 10 { b'0' + digit } else { b'a' + digit - 10 }
    })
}

/// What a byte completes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Arrival<'a> {
    /// It is outside any packet, as a print is.
    Other(u8),
    /// A whole packet.
    Packet(Packet<'a>),
    /// One that is damaged, or too large.
    Damaged,
}

/// Reads packets a byte at a time. A start byte always begins a new packet, so the reader recovers
/// from any damage.
#[derive(Debug)]
pub struct Unpacker<B> {
    content: Output<B>,
    is_inside: bool,
}

impl<B: Buffer> Unpacker<B> {
    /// One that gathers a packet in `room`.
    pub const fn new(room: B) -> Self {
        Self { content: Output::new(room), is_inside: false }
    }

    /// The most text that fits.
    pub(super) fn capacity(&self) -> usize {
        self.content.buffer.capacity().saturating_sub(OVERHEAD)
    }

    /// Takes the next byte.
    pub fn feed(&mut self, byte: u8) -> Option<Arrival<'_>> {
        match byte {
            START => {
                self.content.len = 0;
                self.is_inside = true;
                None
            }
            END => {
                let was_inside = core::mem::take(&mut self.is_inside);
                Some(self.packet().filter(|_| was_inside).map_or(Arrival::Damaged, Arrival::Packet))
            }
            _ if self.is_inside => {
                self.content.put(&[byte]);
                None
            }
            _ => Some(Arrival::Other(byte)),
        }
    }

    fn packet(&self) -> Option<Packet<'_>> {
        let (content, sum) = self.content.written().ok()?.split_last_chunk()?;
        let (&[kind, number], text) = content.split_first_chunk()?;
        (*sum == checksum(content.iter())).then_some(Packet { kind: Kind::of(kind)?, number, text })
    }
}
