//! Telling the protocols apart by how a line starts.

use crate::buffer::after;
use crate::slim::grammar::{GREETING_PREFIX, MIN_DIGITS};
use crate::{Framing, prococol, skillbridge, swank};

/// No protocol needs more bytes than these to be recognised.
const LOOKAHEAD: usize = 64;

/// One of the protocols.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each is named as its module is")]
pub enum Protocol {
    Slim,
    Swank,
    SkillBridge,
    Prococol,
}

/// What the start of a line is.
pub(super) enum Start {
    Of(Protocol),
    Noise,
    Undecided,
}

impl Protocol {
    /// Every protocol.
    pub const ALL: &[Self] = &[Self::Slim, Self::Swank, Self::SkillBridge, Self::Prococol];

    /// The name on the command line.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Slim => "slim",
            Self::Swank => "swank",
            Self::SkillBridge => "skillbridge",
            Self::Prococol => "prococol",
        }
    }

    /// The protocol with this [name](Self::name).
    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|protocol| protocol.name() == name)
    }

    pub(super) const fn framing(self) -> Framing {
        match self {
            Self::Slim => Framing::SlimFromClient,
            Self::Swank => Framing::Swank,
            Self::SkillBridge => Framing::SkillBridge,
            Self::Prococol => Framing::Prococol,
        }
    }

    /// The answer is the same however the bytes were split: no start fits two protocols.
    pub(super) fn recognise(bytes: &[u8], only: Option<Self>, ended: bool) -> Start {
        if let Some(protocol @ (Self::Swank | Self::SkillBridge | Self::Prococol)) = only {
            return Start::Of(protocol);
        }
        let head = bytes.get(..LOOKAHEAD).unwrap_or(bytes);
        let whole = ended || head.len() == LOOKAHEAD;
        let fits = |protocol: &Self| match protocol {
            Self::Slim => starts_slim(head, whole, only.is_some()),
            _ if only.is_some() => false,
            Self::Swank => {
                head.get(..6).and_then(swank::Header::length).is_some()
                    && head.get(6) == Some(&b'(')
            }
            // A line that starts with a timestamp has ten digits too, but no padding.
            Self::SkillBridge => {
                head.get(..10).and_then(skillbridge::Header::length).is_some()
                    && (matches!(head.first(), Some(b'0' | b' ')) || head.get(9) == Some(&b' '))
                    && !starts_indented_length(head, whole)
            }
            Self::Prococol => head.starts_with(prococol::grammar::MSG.as_bytes()),
        };
        match Self::ALL.iter().copied().find(fits) {
            Some(protocol) => Start::Of(protocol),
            None if whole || head.contains(&b'\n') => Start::Noise,
            None => Start::Undecided,
        }
    }
}

/// The number of digits behind any blanks, and what follows them.
fn digits(head: &[u8]) -> (&[u8], &[u8]) {
    let head = after(head, head.iter().take_while(|byte| matches!(byte, b' ' | b'\t')).count());
    head.split_at_checked(head.iter().take_while(|byte| byte.is_ascii_digit()).count())
        .unwrap_or_default()
}

/// Whether this is, or may yet be, a Slim length that happens to fill SkillBridge's header.
fn starts_indented_length(head: &[u8], whole: bool) -> bool {
    let (digits, rest) = digits(head);
    (MIN_DIGITS..=10).contains(&digits.len()) && rest.first().map_or(!whole, |&next| next == b':')
}

fn starts_slim(head: &[u8], whole: bool, certain: bool) -> bool {
    let (number, rest) = digits(head);
    let padded = number.first() == Some(&b'0');
    match (number.len(), rest) {
        (0, [b'[', count @ ..]) => {
            matches!(digits(count), (number, [b':', ..]) if number.len() >= MIN_DIGITS && number.first() == Some(&b'0'))
        }
        (0, _) => rest.starts_with(GREETING_PREFIX.as_bytes()),
        (11.., _) if padded && !certain => false,
        (MIN_DIGITS.., [b':', b'[', ..]) => true,
        (MIN_DIGITS.., [b':', ..]) if padded => true,
        (10, []) if !certain => false,
        (_, [] | [b':']) => whole && (certain || head.first() != Some(&b' ')),
        _ => false,
    }
}

/// Where a list starts inside a line of other text.
pub(super) fn embedded_list(line: &[u8]) -> Option<usize> {
    memchr::memmem::find_iter(line, b"[000")
        .find(|&at| crate::slim::grammar::length(after(line, at + 1)).is_ok())
}
