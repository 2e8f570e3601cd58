//! Checks and writes the results of query tables and table tables. FitNesse casts these to lists
//! without checking, so a result of another shape would end its whole run.
//!
//! ```text
//! query     [ [ [name, value], … ], … ]      a row may also come as a hash
//! doTable   [ [ verdict, … ], … ]            a row for each row of the table
//! ```

use super::answer::{Part, Value, check_room, conclude};
use super::batch::{Batch, Stage};
use super::columns::{Likeness, likeness};
use super::results::LineEnds;
use super::scratch::{Scratch, Span};
use super::{Engine, FIRMWARE};
use crate::slim::convert::{Cell, is_hash, parse_hash};
use crate::slim::messages::words::JOINER;
use crate::slim::{Exception, Item, Items, List, Writer};
use crate::{Buffer, Dialect, ErrorKind};

const QUERY_TABLE: &str = "queryTable";
const TABLE_TABLE: &str = "tableTable";

const NOT_A_QUERY_ROW: &str = " of the query is neither a hash nor a list of [name, value] pairs";
const NOT_A_TABLE_ROW: &str = " of doTable's result is not a list of cells";
const NO_TABLE_ROW: &str = " is missing from doTable's result, which needs one for each row";

/// The first row that FitNesse could not take.
struct BadRow {
    index: usize,
    reason: &'static str,
}

impl<T: Buffer, S: Buffer, R: Buffer> Engine<T, S, R> {
    /// Keeps a query table's header, which FitNesse passes to the optional method `table`.
    #[inline(never)]
    pub(super) fn remember_header(&mut self, batch: &Batch<'_>) {
        if !FIRMWARE && batch.current.is_in(QUERY_TABLE) {
            let table = { batch.current.args }.next().and_then(|table| table.as_list());
            let header = table.and_then(|table| table.get(0)).unwrap_or_default();
            self.tables.set_header(header.text());
        }
    }

    /// Answers with `result` if it is that of a query table or a table table.
    pub(super) fn conclude_table(&mut self, batch: &mut Batch<'_>, result: Item<'_>) -> bool {
        let current = &batch.current;
        let is_table = current.calls("doTable", 1) && current.is_in(TABLE_TABLE);
        let is_known = is_table || (current.is_query() && current.is_in(QUERY_TABLE));
        if !is_known && !current.is_query() {
            return false;
        }
        let Some(rows) = result.as_list() else {
            let is_refused = is_known && starts_with_list(result.text());
            if is_refused {
                let exception = Exception::new("The result is a list with more text after it");
                conclude(&mut self.reply, batch, Value::Exception(exception));
            }
            return is_refused;
        };
        if !is_known && !rows.get(0).is_some_and(|row| !FIRMWARE && is_hash(row.text())) {
            return false;
        }
        let mut writer = RowWriter {
            writer: &mut self.reply,
            scratch: &mut self.scratch,
            header: self.tables.header().filter(|_| is_known).unwrap_or_default(),
            line_ends: self.line_ends,
        };
        writer.writer.rewind(&current.reply_start);
        let written = writer.list(|writer| {
            writer.writer.text(current.id);
            if is_table { writer.verdicts(rows, current.args) } else { writer.query(rows) }
        });
        match written {
            Ok(()) => {
                check_room(&mut self.reply, batch, None);
                self.go_on_if_held(batch, Stage::Answered);
            }
            Err(BadRow { index, reason }) => {
                self.fail(
                    batch,
                    &[Part::Text("Row "), Part::Number(index + 1), Part::Text(reason)],
                );
            }
        }
        true
    }
}

/// FitNesse takes text for a list even if it only starts with one.
fn starts_with_list(text: &str) -> bool {
    let read = List::from_text(text, Dialect::Utf16);
    read.is_err_and(|error| error.kind() == ErrorKind::TrailingText)
}

/// Whether `[` and then this text could be the start of a list.
fn starts_with_count(text: &str) -> bool {
    let digits = text.bytes().take_while(u8::is_ascii_digit).count();
    digits >= 6 && text.as_bytes().get(digits) == Some(&b':')
}

struct RowWriter<'a, R, S> {
    writer: &'a mut Writer<R>,
    scratch: &'a mut Scratch<S>,
    /// The columns of the query table on the page.
    header: Items<'a>,
    line_ends: LineEnds,
}

impl<R: Buffer, S: Buffer> RowWriter<'_, R, S> {
    fn list<T>(&mut self, fill: impl FnOnce(&mut Self) -> T) -> T {
        let mark = self.writer.open();
        let result = fill(self);
        self.writer.close(mark);
        result
    }

    /// Writes each row as a list that `fill` gives its items, or refuses.
    fn rows(
        &mut self,
        rows: List<'_>,
        reason: &'static str,
        fill: fn(&mut Self, Item<'_>) -> Option<()>,
    ) -> Result<(), BadRow> {
        self.list(|table| {
            for (index, row) in rows.iter().enumerate() {
                table.list(|cells| fill(cells, row)).ok_or(BadRow { index, reason })?;
            }
            Ok(())
        })
    }

    fn verdicts(&mut self, rows: List<'_>, mut args: Items<'_>) -> Result<(), BadRow> {
        let table = args.next().and_then(|table| table.as_list());
        if table.is_some_and(|table| table.len() > rows.len()) {
            return Err(BadRow { index: rows.len(), reason: NO_TABLE_ROW });
        }
        self.rows(rows, NOT_A_TABLE_ROW, |this, row| {
            row.as_list()?.iter().for_each(|cell| write_cell(this.writer, this.line_ends, cell));
            Some(())
        })
    }

    fn query(&mut self, rows: List<'_>) -> Result<(), BadRow> {
        self.rows(rows, NOT_A_QUERY_ROW, |this, row| match row.as_list() {
            Some(pairs) => pairs.iter().try_for_each(|pair| {
                let mut pair = pair.as_list()?.iter();
                write_pair(this.writer, this.line_ends, pair.next()?, pair.next()?);
                Some(())
            }),
            None => (!FIRMWARE && is_hash(row.text())).then(|| this.hash(row.text())),
        })
    }

    /// Writes a pair for each key, and one for each column that spells a key otherwise.
    fn hash(&mut self, html: &str) {
        for column in self.header {
            if let Some(value) = self.value_for(column.text(), html) {
                self.scratch.truncate(0);
                let value = self.decode(value);
                write_pair(
                    self.writer,
                    self.line_ends,
                    column,
                    text_item(self.scratch.text(value)),
                );
            }
            if self.scratch.has_overflowed() {
                return;
            }
        }
        for (key, value) in parse_hash(html) {
            self.scratch.truncate(0);
            let spans = [key, value].map(|cell| self.decode(cell));
            if self.scratch.has_overflowed() {
                return;
            }
            let [key, value] = spans.map(|span| text_item(self.scratch.text(span)));
            write_pair(self.writer, self.line_ends, key, value);
        }
    }

    /// The value of the one key that is most like `column`, unless a key has that very name.
    fn value_for<'h>(&mut self, column: &str, html: &'h str) -> Option<Cell<'h>> {
        let mut best: Option<(Likeness, Option<Cell<'h>>)> = None;
        for (key, value) in parse_hash(html) {
            self.scratch.truncate(0);
            let key = self.decode(key);
            let key = self.scratch.text(key);
            let rivals = self.header.filter(|other| likeness(other.text(), key).is_some());
            let found = match likeness(column, key) {
                _ if self.scratch.has_overflowed() => return None,
                Some(Likeness::Same) => return None,
                // `price ($)` and `price (%)` cannot both be `price`.
                Some(Likeness::SameLetters) if rivals.count() > 1 => continue,
                Some(found) => found,
                None => continue,
            };
            best = match best {
                Some((known, _)) if known == found => Some((found, None)),
                Some((known, _)) if known < found => best,
                _ => Some((found, Some(value))),
            };
        }
        best?.1
    }

    fn decode(&mut self, cell: Cell<'_>) -> Span {
        let start = self.scratch.len();
        cell.spell(&mut |piece| self.scratch.put(piece.as_bytes()));
        self.scratch.since(start)
    }
}

fn text_item(text: &str) -> Item<'_> {
    Item { text, dialect: Dialect::Utf16 }
}

fn write_pair<B: Buffer>(writer: &mut Writer<B>, ends: LineEnds, name: Item<'_>, value: Item<'_>) {
    writer.list(|pair| {
        write_cell(pair, ends, name);
        write_cell(pair, ends, value);
    });
}

/// Writes an item so that FitNesse reads it as text. A list reads `[a, b]`.
fn write_cell<B: Buffer>(writer: &mut Writer<B>, line_ends: LineEnds, cell: Item<'_>) {
    if !cell.text().starts_with('[') && line_ends.guard_for(cell.text()).is_none() {
        return writer.text(cell.text());
    }
    let passes_for_a_list = match cell.as_list() {
        Some(list) => list.get(0).is_some_and(|first| starts_with_count(first.text())),
        None => starts_with_list(cell.text()),
    };
    let mark = writer.open_text();
    if passes_for_a_list {
        writer.push(JOINER.as_bytes());
    }
    cell.spell(&mut |piece| line_ends.push(writer, piece));
    writer.close_text(mark);
}
