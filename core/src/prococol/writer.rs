//! Writes Prococol messages. A line of text that could be read as a directive gets a backslash in front.

use super::grammar::{self, END_MSG, END_TXT, KEY, MSG, STR, TXT, is_escapable};
use crate::buffer::Output;
use crate::text::single_line;
use crate::{Buffer, Result};

/// Writes messages with LF line ends, which every receiver reads. A refused message leaves nothing
/// behind.
#[derive(Clone, Debug)]
pub struct Writer<B> {
    out: Output<B>,
}

impl<B: Buffer> Writer<B> {
    /// An empty writer.
    pub const fn new(buffer: B) -> Self {
        Self { out: Output::new(buffer) }
    }

    /// The messages written so far.
    pub fn bytes(&self) -> &[u8] {
        self.out.written().unwrap_or_default()
    }

    /// Forgets what was written and keeps the buffer.
    pub fn clear(&mut self) {
        self.out.len = 0;
    }

    /// A message. A line break in its name or in a key is refused. A value with one is sent as
    /// `%TXT`, and its CR and CRLF arrive as LF.
    pub fn message<K: AsRef<str>, V: AsRef<str>>(
        &mut self,
        name: &str,
        fields: impl IntoIterator<Item = (K, V)>,
    ) -> Result<()> {
        let start = self.out.len;
        self.line(MSG, single_line(name)?);
        let outcome = fields
            .into_iter()
            .try_for_each(|(key, value)| self.field(key.as_ref(), value.as_ref()));
        self.line(END_MSG, b"");
        self.out.whole(start, outcome)
    }

    fn field(&mut self, key: &str, value: &str) -> Result<()> {
        self.line(KEY, single_line(key)?);
        if let Ok(value) = single_line(value) {
            self.line(STR, value);
            return Ok(());
        }
        self.line(TXT, b"");
        let mut rest = value.as_bytes();
        while let Ok((following, line)) = grammar::line(rest) {
            self.line(if is_escapable(line) { "\\" } else { "" }, line);
            if line.len() == rest.len() {
                break;
            }
            rest = following;
        }
        self.line(END_TXT, b"");
        Ok(())
    }

    fn line(&mut self, start: &str, text: &[u8]) {
        [start.as_bytes(), text, b"\n"].into_iter().for_each(|part| self.out.put(part));
    }
}
