//! The choice of a protocol's scanner.

use crate::frame::line::LineScanner;
use crate::frame::scan::{Ending, Scan, Step};

/// How a stream is cut into frames.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Framing {
    /// What FitNesse sends: frames only.
    #[cfg(feature = "slim")]
    SlimFromClient,
    /// What a Slim server sends: any lines, the greeting, then frames.
    #[cfg(feature = "slim")]
    SlimFromServer,
    /// Six hex digits and that many bytes.
    #[cfg(feature = "swank")]
    Swank,
    /// Ten padded decimal digits and that many bytes.
    #[cfg(feature = "skillbridge")]
    SkillBridge,
    /// The lines from `%MSG` to `%ENDMSG`; any line between messages is noise.
    #[cfg(feature = "prococol")]
    Prococol,
    /// Lines that end in LF or CRLF, as on SkillBridge's pipe.
    Lines,
}

#[derive(Clone, Debug)]
pub(super) enum Rule {
    #[cfg(feature = "slim")]
    Slim(crate::slim::codec::scan::Scanner),
    #[cfg(feature = "swank")]
    Swank(crate::swank::Header),
    #[cfg(feature = "skillbridge")]
    SkillBridge(crate::skillbridge::Header),
    #[cfg(feature = "prococol")]
    Prococol(crate::prococol::scan::Scanner),
    Lines(LineScanner),
}

macro_rules! with_scanner {
    ($rule:expr, $scanner:ident => $call:expr) => {
        match $rule {
            #[cfg(feature = "slim")]
            Rule::Slim($scanner) => $call,
            #[cfg(feature = "swank")]
            Rule::Swank($scanner) => $call,
            #[cfg(feature = "skillbridge")]
            Rule::SkillBridge($scanner) => $call,
            #[cfg(feature = "prococol")]
            Rule::Prococol($scanner) => $call,
            Rule::Lines($scanner) => $call,
        }
    };
}

impl Rule {
    pub(super) fn of(framing: Framing) -> Self {
        match framing {
            #[cfg(feature = "slim")]
            Framing::SlimFromClient => Self::Slim(crate::slim::codec::scan::Scanner::frames()),
            #[cfg(feature = "slim")]
            Framing::SlimFromServer => {
                Self::Slim(crate::slim::codec::scan::Scanner::greeting_first())
            }
            #[cfg(feature = "swank")]
            Framing::Swank => Self::Swank(Default::default()),
            #[cfg(feature = "skillbridge")]
            Framing::SkillBridge => Self::SkillBridge(Default::default()),
            #[cfg(feature = "prococol")]
            Framing::Prococol => Self::Prococol(Default::default()),
            Framing::Lines => Self::Lines(LineScanner::default()),
        }
    }
}

impl Scan for Rule {
    #[inline(always)]
    fn step(&mut self, bytes: &[u8], limit: usize) -> Step {
        with_scanner!(self, scanner => scanner.step(bytes, limit))
    }

    #[inline(always)]
    fn needed(&self) -> usize {
        with_scanner!(self, scanner => scanner.needed())
    }

    #[inline(always)]
    fn end(&mut self) -> Ending {
        with_scanner!(self, scanner => scanner.end())
    }
}
