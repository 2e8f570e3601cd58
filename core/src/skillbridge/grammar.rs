//! The grammar of SkillBridge in nom.
//!
//! ```text
//! frame  = (digit | " "){10} payload     the length counts bytes
//! answer = status " " body [line-end]
//! ```

use crate::ErrorKind::BadReply;
use crate::parse::{Parsed, byte};
use nom::Parser;
use nom::bytes::complete::take_till;
use nom::combinator::rest;
use nom::sequence::separated_pair;

/// A frame's payload. Streaming: a frame that is not all there is `Incomplete`.
pub fn frame(input: &[u8]) -> Parsed<'_, &[u8]> {
    super::Header::frame(input)
}

/// An answer's status word, and all that follows its first space.
pub fn answer(input: &[u8]) -> Parsed<'_, (&[u8], &[u8])> {
    separated_pair(take_till(|byte| byte == b' '), byte(b' ', BadReply), rest).parse(input)
}
