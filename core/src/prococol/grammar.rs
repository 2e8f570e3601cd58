//! The grammar of Prococol's lines in nom.
//!
//! ```text
//! message = "%MSG " name EOL pair* "%ENDMSG" EOL
//! pair    = "%KEY " key EOL ("%STR " value EOL | "%TXT" EOL (text EOL)* "%ENDTXT" EOL)
//! EOL     = LF | CRLF | CR
//! ```

use crate::buffer::after;
use crate::invariant::Certain;
use crate::parse::Parsed;
use crate::text::find_either;
use nom::Parser;
use nom::bytes::complete::tag;
use nom::combinator::{all_consuming, opt, value};

pub(crate) const MSG: &str = "%MSG ";
pub(super) const KEY: &str = "%KEY ";
pub(super) const STR: &str = "%STR ";
pub(super) const TXT: &str = "%TXT";
pub(super) const END_TXT: &str = "%ENDTXT";
pub(super) const END_MSG: &str = "%ENDMSG";

/// What a line starts with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each is named as it is written")]
pub enum Directive {
    Msg,
    Key,
    Str,
    Txt,
    EndTxt,
    EndMsg,
}

/// One line, without its end. The last line needs none.
#[cfg_attr(not(any(target_os = "none", target_family = "wasm")), inline(always))]
pub fn line(input: &[u8]) -> Parsed<'_, &[u8]> {
    let end = find_either(b'\n', b'\r', input).unwrap_or(input.len());
    let ending = if after(input, end).starts_with(b"\r\n") { 2 } else { 1 };
    Ok((after(input, end + ending), input.get(..end).certain("the end was found in this input")))
}

/// A line's directive, if it has one. What is left is its argument, or the line's text.
#[cfg_attr(not(any(target_os = "none", target_family = "wasm")), inline(always))]
pub fn directive(line: &[u8]) -> Parsed<'_, Option<Directive>> {
    if line.first() != Some(&b'%') {
        return Ok((line, None));
    }
    // One letter decides which directive it can be, so no other is tried.
    let with_argument = |name, directive| opt(value(directive, tag(name))).parse(line);
    let alone = |name, directive| opt(value(directive, all_consuming(tag(name)))).parse(line);
    match line {
        [_, b'K', ..] => with_argument(KEY, Directive::Key),
        [_, b'S', ..] => with_argument(STR, Directive::Str),
        [_, b'M', ..] => with_argument(MSG, Directive::Msg),
        [_, b'T', ..] => alone(TXT, Directive::Txt),
        [_, _, _, _, b'T', ..] => alone(END_TXT, Directive::EndTxt),
        _ => alone(END_MSG, Directive::EndMsg),
    }
}

/// Whether a line of text is any number of backslashes and then `%`.
pub(super) fn is_escapable(line: &[u8]) -> bool {
    line.iter().find(|&&byte| byte != b'\\') == Some(&b'%')
}
