//! Telling the protocols apart by how a line starts.

use crate::buffer::after;
use crate::slim::grammar::{GREETING_PREFIX, MIN_DIGITS};
use crate::{Framing, prococol, skillbridge, swank};

/// No protocol needs more bytes than these to be recognised.
const LOOKAHEAD: usize = 256;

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

    /// Recognises the protocol from the start of a line. Once it has an answer, more bytes do not
    /// change it, so the answer does not depend on how the input was split.
    pub(super) fn recognise(bytes: &[u8], only: Option<Self>, ended: bool) -> Start {
        if let Some(protocol @ (Self::Swank | Self::SkillBridge | Self::Prococol)) = only {
            return Start::Of(protocol);
        }
        let head = bytes.get(..LOOKAHEAD).unwrap_or(bytes);
        let whole = ended || head.len() == LOOKAHEAD;
        let fits = |protocol: &Self| match protocol {
            Self::Slim => {
                starts_slim(head, whole) && (only.is_some() || !starts_skillbridge(head, whole))
            }
            _ if only.is_some() => false,
            Self::Swank => {
                head.get(..6).and_then(swank::Header::length).is_some()
                    && head.get(6) == Some(&b'(')
            }
            Self::SkillBridge => starts_skillbridge(head, whole),
            Self::Prococol => head.starts_with(prococol::grammar::MSG.as_bytes()),
        };
        match Self::ALL.iter().copied().find(fits) {
            Some(protocol) => Start::Of(protocol),
            None if only.is_none() && starts_with_secret(head, ended) => Start::Of(Self::Swank),
            None if whole || head.contains(&b'\n') => Start::Noise,
            None => Start::Undecided,
        }
    }
}

/// A Swank client may send a line of bare text before its first call.
pub(super) fn starts_with_secret(head: &[u8], ended: bool) -> bool {
    let length =
        head.get(..6).filter(|header| header.starts_with(b"000")).and_then(swank::Header::length);
    let Some((secret, next)) = length.and_then(|length| after(head, 6).split_at_checked(length))
    else {
        return false;
    };
    let is_call =
        next.get(..6).and_then(swank::Header::length).is_some() && next.get(6) == Some(&b'(');
    !secret.is_empty() && !secret.contains(&b'\n') && (is_call || (ended && next.is_empty()))
}

/// The number of digits after any blanks, and what follows them.
fn digits(head: &[u8]) -> (&[u8], &[u8]) {
    let head = after(head, head.iter().take_while(|byte| matches!(byte, b' ' | b'\t')).count());
    head.split_at_checked(head.iter().take_while(|byte| byte.is_ascii_digit()).count())
        .unwrap_or_default()
}

/// Whether `head` starts with a SkillBridge header. Eleven bytes decide that, and no shorter part
/// of such a header is mistaken for Slim.
fn starts_skillbridge(head: &[u8], whole: bool) -> bool {
    let Some((header, rest)) = head.split_first_chunk::<10>() else { return false };
    let (number, blanks) = digits(header);
    // The padding tells a header from its lookalikes. A timestamp has ten digits and no padding,
    // and an indented Slim length has both spaces and zeros.
    let padded = match (header, number) {
        ([b' ', ..], [b'0', _, ..]) => false,
        ([b'0' | b' ', ..], _) => true,
        _ => !blanks.is_empty(),
    };
    let is_slim_length = rest
        .first()
        .map_or(!whole, |&next| next == b':' && blanks.is_empty() && number.len() >= MIN_DIGITS);
    padded && !is_slim_length && skillbridge::Header::length(header).is_some()
}

fn starts_slim(head: &[u8], whole: bool) -> bool {
    let (number, rest) = digits(head);
    let padded = number.first() == Some(&b'0');
    match (number.len(), rest) {
        (0, [b'[', count @ ..]) => {
            let (number, rest) = digits(count);
            rest.first() == Some(&b':')
                && number.len() >= MIN_DIGITS
                && number.first() == Some(&b'0')
        }
        (0, _) => rest.starts_with(GREETING_PREFIX.as_bytes()),
        (MIN_DIGITS.., [b':', b'[', ..]) => true,
        (MIN_DIGITS.., [b':', ..]) if padded => true,
        (_, [] | [b':']) => whole,
        _ => false,
    }
}

/// Where a list starts inside a line of other text.
pub(super) fn embedded_list(line: &[u8]) -> Option<usize> {
    (0..line.len()).find(|&at| {
        let rest = after(line, at);
        rest.starts_with(b"[000") && crate::slim::grammar::length(after(rest, 1)).is_ok()
    })
}
