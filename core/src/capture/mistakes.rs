//! Recognises common mistakes in a saved file, so that an error can name them. Some files are a log
//! and not wire traffic, and others were changed by an editor.

use super::protocol::starts_with_secret;
use crate::buffer::after;
use crate::{Limits, swank};

pub(super) const CRLF: &str = "the file's line ends were converted to CRLF, which spoils its lengths; copy \
                               it in binary mode, or convert them back";
pub(super) const CHARACTERS: &str = "the header before counts characters, and Swank's counts bytes; the \
                                     sender must be fixed";
pub(super) const SPACE: &str =
    "this directive has a space after it, so it does not count; remove that";

/// If this line shows that the file is not wire traffic, says what the file is.
pub(super) fn of_line(line: &[u8]) -> Option<&'static str> {
    let line = line.trim_ascii();
    let printed = if line.starts_with(b"SOUT") { after(line, "SOUT.:".len()) } else { line };
    let starts = |starts: &[&[u8]]| starts.iter().any(|start| printed.starts_with(start));
    let second_word = printed.split(|&byte| byte == b' ').nth(1).unwrap_or_default();
    let operations: [&[u8]; 4] = [b"import,", b"make,", b"call,", b"callAndAssign,"];
    if starts(&[b"!1 Instructions", b"-> [", b"<- ["])
        || (starts(&[b"["]) && operations.contains(&second_word))
    {
        return Some(
            "this is the trace of -v, which has no lengths and cannot be read back; record the run \
             with `slimwire tap --record`",
        );
    }
    if starts(&[b"(:"]) {
        return Some(
            "this is SLIME's event log, which has no headers and shortens long lists; capture the \
             socket's own bytes",
        );
    }
    if starts_with_secret(line, true) {
        return Some("this is Swank after a .slime-secret; name the protocol");
    }
    let name =
        printed.iter().take_while(|byte| byte.is_ascii_alphanumeric() || **byte == b'_').count();
    let is_skill = name > 0 && after(printed, name).starts_with(b"(") && printed.ends_with(b")");
    (is_skill || starts(&[b"success ", b"failure "]) || printed == b"running").then_some(
        "these are lines of SkillBridge's pipe, which have no headers and read as they are; only its \
         socket has frames",
    )
}

/// Whether a Swank payload looks cut short by a header that counted characters and not bytes.
pub(super) fn is_cut_short(payload: &[u8], limits: Limits) -> bool {
    !payload.is_ascii() && swank::Expr::parse(payload, limits).is_err()
}

/// Whether a SkillBridge answer ends in CR, as it does once its LF has been converted to CRLF.
pub(super) fn is_converted(payload: &[u8]) -> bool {
    payload.ends_with(b"\r")
        && (payload.starts_with(b"success ") || payload.starts_with(b"failure "))
}

/// The offset of a Prococol directive that has blanks after it, though it must fill its line.
pub(super) fn spaced_directive(message: &[u8]) -> Option<usize> {
    let directives: [&[u8]; 3] = [b"%ENDMSG", b"%ENDTXT", b"%TXT"];
    let mut start = 0;
    message.split(|byte| matches!(byte, b'\r' | b'\n')).find_map(|line| {
        let at = start;
        start += line.len() + 1;
        let trimmed = line.trim_ascii_end();
        (trimmed.len() < line.len() && directives.contains(&trimmed)).then_some(at)
    })
}
