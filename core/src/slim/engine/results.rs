//! Writes a fixture's result into the reply. It keeps FitNesse from obeying a tag inside the
//! result, and gives a hash the wiki's line ends.

use super::answer::{Value, check_room, conclude};
use super::batch::{Batch, Stage};
use super::{Engine, FIRMWARE};
use crate::buffer::after;
use crate::slim::convert::HASH_START;
use crate::slim::launch::LineEnd;
use crate::slim::messages::reply::EXCEPTION;
use crate::slim::messages::words::{Guard, JOINER, guard_tags};
use crate::slim::{Exception, Item, Writer};
use crate::text::find;
use crate::{Buffer, Dialect, Limits};

/// FitNesse puts this text in place of a result that it ignores, and cannot tell the two apart.
const IGNORED: &str = "IGNORE_SCRIPT_TEST";

/// How the wiki ends its lines. It compares hashes as text, and writes them its platform's way.
#[derive(Clone, Copy, Debug)]
pub(super) struct LineEnds {
    assumed: LineEnd,
    /// Set once a hash from FitNesse has had other line ends than we assumed.
    disproved: bool,
}

impl LineEnds {
    pub(super) const fn assuming(assumed: LineEnd) -> Self {
        Self { assumed, disproved: false }
    }

    pub(super) fn forget(&mut self) {
        self.disproved = false;
    }

    /// Looks at the hashes in the arguments. One with the assumed line ends proves nothing, since
    /// it may be a result of ours that came back.
    pub(super) fn learn_from(&mut self, batch: &str) {
        let other = match self.assumed {
            LineEnd::Lf => b'\r',
            LineEnd::CrLf => b'\n',
        };
        let mut rest = batch.as_bytes();
        while !self.disproved
            && let Some(at) = find(HASH_START, rest)
        {
            rest = after(rest, at + HASH_START.len());
            self.disproved = rest.first() == Some(&other);
        }
    }

    fn are_crlf(self) -> bool {
        (self.assumed == LineEnd::CrLf) != self.disproved
    }

    /// The guard that `text` needs, if it may hold a tag or a hash.
    #[inline]
    pub(super) fn guard_for(self, text: &str) -> Option<Guard> {
        let holds =
            |marker| text.len() >= EXCEPTION.len() && find(marker, text.as_bytes()).is_some();
        if self.are_crlf() && holds(HASH_START) {
            Some(guard_hash)
        } else if holds(EXCEPTION) {
            Some(guard_tags)
        } else {
            None
        }
    }

    /// Adds a piece of a result to an open item.
    pub(super) fn push<B: Buffer>(self, writer: &mut Writer<B>, piece: &str) {
        match self.guard_for(piece) {
            Some(guard) => writer.push_guarded(piece, guard),
            None => writer.push(piece.as_bytes()),
        }
    }

    /// Writes a result, at every depth.
    fn write<B: Buffer>(self, writer: &mut Writer<B>, item: Item<'_>, depth: usize) {
        // Lengths change, so a list is written anew. One that is too deep for that becomes text.
        let needs_care = self.guard_for(item.text()).is_some();
        match item.as_list().filter(|_| needs_care && depth > 0) {
            Some(list) => writer.list(|writer| {
                list.iter().for_each(|inner| self.write(writer, inner, depth - 1));
            }),
            None => {
                let mark = writer.open_text();
                self.push(writer, item.text());
                if item.text() == IGNORED {
                    writer.push(JOINER.as_bytes());
                }
                writer.close_text(mark);
            }
        }
    }
}

/// Ends the lines of a hash's own markup with CRLF, and leaves those inside its cells alone.
fn guard_hash(before: &[u8], rest: &[u8]) -> Option<&'static str> {
    let line_ends = [HASH_START, "<tr class=\"hash_row\">", "</td>", "</tr>"];
    if rest.starts_with(b"\n") && line_ends.iter().any(|end| before.ends_with(end.as_bytes())) {
        return Some("\r");
    }
    guard_tags(before, rest)
}

impl<T: Buffer, S: Buffer, R: Buffer> Engine<T, S, R> {
    /// Answers with a method's result: its text, or a list's wire form.
    #[inline]
    pub(super) fn conclude_result(&mut self, batch: &mut Batch<'_>, result: &str) {
        // Most results are too short to be a list or to hold a tag.
        if result.len() < "[000000:]".len() {
            conclude(&mut self.reply, batch, Value::Text(result));
        } else {
            self.conclude_long_result(batch, result);
        }
    }

    #[inline(never)]
    fn conclude_long_result(&mut self, batch: &mut Batch<'_>, result: &str) {
        if let Some(words) = result.strip_prefix(EXCEPTION) {
            // FitNesse would take this result for an exception. Send it as an ordinary one, which
            // cannot stop the test.
            return self.fixture_failed(batch, Exception::default().with_detail(words));
        }
        let item = Item { text: result, dialect: Dialect::Utf16 };
        if self.conclude_table(batch, item) {
            return;
        }
        if result != IGNORED && self.line_ends.guard_for(result).is_none() {
            return conclude(&mut self.reply, batch, Value::Text(result));
        }
        let line_ends = self.line_ends;
        let depth = if FIRMWARE { 4 } else { Limits::DEFAULT.depth };
        self.reply.rewind(&batch.current.reply_start);
        self.reply.reply(batch.current.id, |writer| line_ends.write(writer, item, depth));
        check_room(&mut self.reply, batch, None);
        batch.stage = Stage::Answered;
    }
}
