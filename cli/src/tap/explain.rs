//! The messages with which the tap explains a problem, and the fixes that it suggests.

use super::Tap;
use slimwire_core::Dialect;
use slimwire_core::capture::{Fault, Visible};
use slimwire_core::slim::{Cause, Item};

const MAX_SHOWN_CHARACTERS: usize = 2000;

/// The text in a batch that an old port might count wrongly.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum TextKind {
    Ascii,
    NonAscii,
    Emoji,
}

impl TextKind {
    pub fn of(text: &str) -> Self {
        if text.is_ascii() {
            Self::Ascii
        } else if Dialect::Utf16.measure(text) == Dialect::CodePoints.measure(text) {
            Self::NonAscii
        } else {
            Self::Emoji
        }
    }

    pub fn hint(self, tap: &Tap) -> Option<String> {
        let hint = match self {
            Self::Ascii => return None,
            Self::NonAscii => {
                "it holds non-ASCII text, which some ports miscount: try --server-lengths bytes"
            }
            Self::Emoji => {
                "it holds emoji or the like, which old ports miscount: try --server-lengths \
                 codepoints (or bytes)"
            }
        };
        (tap.settings.server_lengths == Dialect::Utf16).then(|| hint.into())
    }
}

/// The start of an item as `[a, b]`, on one line.
pub fn spelled(item: Item<'_>) -> String {
    let text = item.to_string();
    let end = text.char_indices().nth(MAX_SHOWN_CHARACTERS).map_or(text.len(), |(at, _)| at);
    format!("{}{}", Visible(&text.as_bytes()[..end]), if end < text.len() { "…" } else { "" })
}

pub fn fault(tap: &Tap, by_server: bool, fault: &Fault) {
    let what = match fault.cause {
        _ if !by_server => "the client's bytes are not Slim",
        Some(Cause::StrayText) => "the server printed into the stream",
        _ => "the server's bytes are not Slim",
    };
    let cause = fault.cause.map(|cause| format!("; likely cause: {cause}")).unwrap_or_default();
    let hint = by_server.then(|| suggested_fix(tap, fault.cause));
    tap.log.explain(
        hint.as_slice(),
        format_args!("{what} {}, near {}{cause}", fault.error, fault.excerpt()),
    );
}

pub fn suggested_fix(tap: &Tap, cause: Option<Cause>) -> String {
    match cause {
        Some(Cause::Dialect(dialect)) => format!("to fix it: --server-lengths {}", dialect.name()),
        Some(Cause::StrayText) if tap.server_is_on_stdio() => {
            "to fix it: --server-port 0 moves the protocol to TCP, away from what is printed".into()
        }
        _ => "no flag fixes this: the server must be fixed".into(),
    }
}

pub fn failed_start(tap: &Tap, details: &[String], cause: &str) {
    let output = tap.last_output.clause();
    if output.contains("fitnesse.slim.SlimService") && output.contains("ClassNotFoundException") {
        return tap.log.warn(format_args!(
            "{cause}: Java does not find fitnesse.slim.SlimService, since FitNesse puts its jar into \
             %p only for a command that starts with java. Add to the page: !path ${{java.class.path}}"
        ));
    }
    tap.log.explain(details, format_args!("{cause}{output}"));
}
