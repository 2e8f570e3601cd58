//! Writing frames of s-expressions.

use super::grammar::is_special;
use super::{Expr, Header, MAX_PAYLOAD, Str, Value};
use crate::buffer::{Output, after};
use crate::invariant::Certain;
use crate::text::{encode_char, find_either, spell_integer};
use crate::{Buffer, Error, ErrorKind, Limits, Result};
use core::fmt::Write;

/// Writes frames into a buffer, as Emacs does: lower-case hex, and a newline that is counted.
///
/// A frame that is refused leaves nothing behind, so the connection survives.
///
/// ```
/// let mut writer = slimwire_core::swank::Writer::new([0; 64]);
/// writer.frame(|w| w.list(|w| {
///     w.keyword("write-string");
///     w.string("say \"hi\"");
/// }))?;
/// assert_eq!(writer.bytes(), b"00001d(:write-string \"say \\\"hi\\\"\")\n");
/// # Ok::<(), slimwire_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Writer<B> {
    out: Output<B>,
    /// The end of the last whole frame.
    framed: usize,
    /// The next token needs a space before it.
    follows: bool,
    depth: usize,
    fault: Option<ErrorKind>,
}

impl<B: Buffer> Writer<B> {
    /// An empty writer.
    pub const fn new(buffer: B) -> Self {
        Self { out: Output::new(buffer), framed: 0, follows: false, depth: 0, fault: None }
    }

    /// The whole frames written so far.
    pub fn bytes(&self) -> &[u8] {
        self.out.buffer.room().get(..self.framed).certain("a frame is kept only if it fit")
    }

    /// Forgets what was written and keeps the buffer.
    pub fn clear(&mut self) {
        self.out.len = 0;
        self.framed = 0;
        self.follows = false;
        self.depth = 0;
        self.fault = None;
    }

    /// A frame around the one expression that `fill` writes.
    pub fn frame(&mut self, fill: impl FnOnce(&mut Self)) -> Result<()> {
        self.out.len = self.framed;
        self.follows = false;
        self.depth = 0;
        self.fault = None;
        fill(self);
        self.end_frame()
    }

    /// Puts a frame around the expression written since the last one, for callers that cannot nest
    /// closures.
    pub fn end_frame(&mut self) -> Result<()> {
        if self.depth != 0 || !self.follows {
            self.fault = self.fault.or(Some(ErrorKind::OutOfOrder));
        }
        self.out.put(b"\n");
        self.seal()
    }

    /// A frame around exactly these bytes.
    pub fn payload(&mut self, payload: &[u8]) -> Result<()> {
        self.out.len = self.framed;
        self.fault = None;
        self.out.claim(6);
        if payload.len() > MAX_PAYLOAD {
            self.fault = Some(ErrorKind::MessageTooLarge);
        } else {
            self.out.put(payload);
        }
        self.seal()
    }

    fn seal(&mut self) -> Result<()> {
        let size = self.out.len.saturating_sub(self.framed + 6);
        // A refused frame may have no room for a header.
        if self.fault.is_none() {
            self.out.patch(self.framed, &Header::header(size, b'0'));
        }
        let outcome = match self
            .fault
            .take()
            .or((size > MAX_PAYLOAD).then_some(ErrorKind::MessageTooLarge))
        {
            Some(kind @ ErrorKind::MessageTooLarge) => {
                Err(Error::from(kind).with_amount(MAX_PAYLOAD))
            }
            fault => fault.map_or(Ok(()), |kind| Err(kind.into())),
        };
        self.follows = false;
        self.depth = 0;
        self.out.whole(self.framed, outcome).inspect(|()| self.framed = self.out.len)
    }

    /// The expression written since the last frame, to be used as a field of a
    /// [`Message`](super::Message).
    pub fn finish_expr(&self) -> Result<Expr<'_>> {
        self.fault.map_or(Ok(()), Err)?;
        Expr::parse(after(self.out.written()?, self.framed + 6), Limits::DEFAULT)
    }

    fn token(&mut self, text: &str) {
        if self.out.len == self.framed {
            self.out.claim(6);
        }
        if self.follows {
            self.fault = self.fault.or((self.depth == 0).then_some(ErrorKind::OutOfOrder));
            self.out.put(b" ");
        }
        self.out.put(text.as_bytes());
        self.follows = true;
    }

    /// A list whose items `fill` writes.
    pub fn list(&mut self, fill: impl FnOnce(&mut Self)) {
        self.open();
        fill(self);
        self.close();
    }

    /// Starts a list.
    pub fn open(&mut self) {
        self.token("(");
        self.follows = false;
        self.depth += 1;
    }

    /// Ends the innermost list.
    pub fn close(&mut self) {
        self.fault = self.fault.or((self.depth == 0).then_some(ErrorKind::OutOfOrder));
        self.out.put(b")");
        self.follows = true;
        self.depth = self.depth.saturating_sub(1);
    }

    /// The dot before the last item of a dotted list.
    pub fn dot(&mut self) {
        self.fault =
            self.fault.or((self.depth == 0 || !self.follows).then_some(ErrorKind::OutOfOrder));
        self.token(".");
    }

    /// A string.
    pub fn string<'s>(&mut self, string: impl Into<Str<'s>>) {
        self.token("\"");
        string.into().pieces().for_each(|piece| self.escaped(b'"', piece));
        self.out.put(b"\"");
    }

    fn escaped(&mut self, quote: u8, text: &str) {
        let mut rest = text.as_bytes();
        while let Some((plain, [special, following @ ..])) =
            find_either(quote, b'\\', rest).and_then(|at| rest.split_at_checked(at))
        {
            self.out.put(plain);
            self.out.put(&[b'\\', *special]);
            rest = following;
        }
        self.out.put(rest);
    }

    /// A keyword, given without its colon. Lisp folds its letters to upper case.
    pub fn keyword(&mut self, name: &str) {
        self.symbol(Some(""), name);
    }

    /// A symbol, whose letters Lisp folds to upper case. The empty package is that of keywords.
    pub fn symbol(&mut self, package: Option<&str>, name: &str) {
        self.qualified(package, name, |writer, name| {
            // Empty bars add nothing to a name, but keep it from being a number, a dot or `#`
            // syntax.
            if super::expr::is_number(name.as_bytes())
                || name.starts_with('#')
                || name.bytes().all(|byte| byte == b'.')
            {
                writer.out.put(b"||");
            }
            for c in name.chars() {
                if c.is_ascii() && (is_special(c as u8) || c == ':' || c.is_ascii_control()) {
                    writer.out.put(b"\\");
                }
                writer.out.put(encode_char(c, &mut [0; 4]));
            }
        });
    }

    /// A symbol with exactly this name, in a package with exactly that one.
    pub fn exact_symbol(&mut self, package: Option<&str>, name: &str) {
        self.qualified(package, name, |writer, name| {
            writer.out.put(b"|");
            writer.escaped(b'|', name);
            writer.out.put(b"|");
        });
    }

    fn qualified(&mut self, package: Option<&str>, name: &str, write: fn(&mut Self, &str)) {
        self.token(if package == Some("") { ":" } else { "" });
        if let Some(package) = package.filter(|package| !package.is_empty()) {
            write(self, package);
            // Two colons reach internal symbols too.
            self.out.put(b"::");
        }
        write(self, name);
    }

    /// One expression, as it is written. Text that is not exactly one is refused.
    pub fn verbatim(&mut self, text: &str) -> Result<()> {
        let expr = Expr::parse(text.as_bytes(), crate::Limits::DEFAULT)?;
        if expr.text() != text {
            return Err(ErrorKind::TrailingText.into());
        }
        self.value(expr.value());
        Ok(())
    }

    /// An integer.
    pub fn integer(&mut self, value: i64) {
        self.token("");
        spell_integer(value, &mut |piece| self.out.put(piece.as_bytes()));
    }

    /// A double-precision float. Lisp has no syntax for infinity or NaN, so those make the frame
    /// fail.
    pub fn float(&mut self, value: f64) {
        let mut text = heapless::String::<32>::new();
        match write!(text, "{value:e}").ok().and_then(|()| text.split_once('e')) {
            Some((digits, exponent)) => {
                self.token(digits);
                self.out.put(b"d");
                self.out.put(exponent.as_bytes());
            }
            None => self.fault = self.fault.or(Some(ErrorKind::BadValue)),
        }
    }

    /// Any value, such as one that was read.
    pub fn value(&mut self, value: Value<'_>) {
        match value {
            _ if value.is_nil() => self.token("nil"),
            Value::List(items) => self.list(|writer| writer.token(items.rest)),
            Value::String(string) => self.string(string),
            Value::Symbol(symbol) => self.token(symbol.text),
            Value::Integer(integer) => self.integer(integer),
            // Alone, a misplaced dot would change the list that it is written into.
            Value::Raw(Expr { text: "." }) => {
                self.fault = self.fault.or(Some(ErrorKind::BadExpression))
            }
            Value::Number(expr) | Value::Raw(expr) => self.token(expr.text),
            Value::Quote(expr) => {
                self.token("'");
                self.out.put(expr.text.as_bytes());
            }
        }
    }

    pub(super) fn values(&mut self, values: &[Value<'_>]) {
        values.iter().for_each(|&value| self.value(value));
    }
}
