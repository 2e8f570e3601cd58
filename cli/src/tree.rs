//! Prints decoded messages as an indented tree, for people to read.

use slimwire_core::capture::{Content, Protocol, Record, Visible};
use slimwire_core::prococol;
use slimwire_core::slim::{Exception, Tape, Token};
use std::fmt::Display;
use std::io::{Result, Write};

/// A list of texts up to this size on the wire stays on one line.
const SHORT: usize = 160;
pub const DIM: u8 = 2;
pub const RED: u8 = 31;
const GREEN: u8 = 32;
pub const CYAN: u8 = 36;

pub struct Tree {
    pub coloured: bool,
}

impl Tree {
    pub fn write(&self, record: &Record<'_>, out: &mut Vec<u8>) -> Result<()> {
        let mut heading = |title: &dyn Display| {
            self.paint(out, CYAN, title)?;
            self.paint(out, DIM, format_args!(" at byte {}\n", record.start))
        };
        match &record.content {
            Content::Greeting(version) => heading(&format_args!("greeting {version}")),
            Content::Bye => heading(&"bye"),
            Content::List(tape) => {
                heading(&format_args!("list of {}", tape.tokens()[0].count().unwrap_or(0)))?;
                self.items(tape, out)
            }
            Content::Other(Protocol::Prococol) => {
                let text = String::from_utf8_lossy(record.payload);
                let message =
                    prococol::Message::parse(text.as_bytes()).map_err(std::io::Error::other)?;
                heading(&format_args!("message {}", Visible(message.name().as_bytes())))?;
                let mut fields = message.fields().peekable();
                while let Some((key, value)) = fields.next() {
                    self.paint(out, DIM, if fields.peek().is_some() { "├─ " } else { "└─ " })?;
                    write!(out, "{}: ", Visible(key.as_bytes()))?;
                    self.text(&value.to_string(), out)?;
                    writeln!(out)?;
                }
                Ok(())
            }
            other => {
                heading(&if let Content::Other(protocol) = other {
                    protocol.name()
                } else {
                    "noise"
                })?;
                self.paint(out, DIM, "└─ ")?;
                let shown = Visible(record.payload).to_string();
                let trailing = shown.len() - shown.trim_end_matches(' ').len();
                writeln!(out, "{}{}", shown.trim_end_matches(' '), "\\u{20}".repeat(trailing))
            }
        }
    }

    fn items(&self, tape: &Tape<'_>, out: &mut Vec<u8>) -> Result<()> {
        let tokens = tape.tokens();
        // For each open list: where it ends, and how long the indent was before it.
        let mut open = vec![(tokens.len(), 0)];
        let mut indent = String::new();
        let mut index = 1;
        while let Some(token) = tokens.get(index) {
            while let Some((_, width)) = open.pop_if(|(end, _)| *end <= index) {
                indent.truncate(width);
            }
            let last = open.last().is_some_and(|(end, _)| *end == token.next());
            self.paint(out, DIM, format_args!("{indent}{}", if last { "└─ " } else { "├─ " }))?;
            let nested = &tokens[index + 1..token.next()];
            index = token.next();
            match token.count() {
                None => self.text(tape.text(token), out)?,
                Some(count) if count == nested.len() && token.range().len() <= SHORT => {
                    self.inline(tape, nested, out)?
                }
                Some(count) => {
                    self.paint(out, CYAN, format_args!("list of {count}"))?;
                    open.push((index, indent.len()));
                    indent.push_str(if last { "   " } else { "│  " });
                    index -= nested.len();
                }
            }
            writeln!(out)?;
        }
        Ok(())
    }

    fn inline(&self, tape: &Tape<'_>, items: &[Token], out: &mut Vec<u8>) -> Result<()> {
        out.push(b'[');
        for (index, item) in items.iter().enumerate() {
            out.extend(if index == 0 { "" } else { ", " }.bytes());
            if item.count().is_some() {
                out.extend(b"[]")
            } else {
                self.text(tape.text(item), out)?
            }
        }
        write!(out, "]")
    }

    fn text(&self, text: &str, out: &mut Vec<u8>) -> Result<()> {
        let shown = Visible(text.as_bytes()).to_string().replace('"', "\\\"");
        self.paint(
            out,
            if Exception::parse(text).is_some() { RED } else { GREEN },
            format_args!("\"{shown}\""),
        )
    }

    pub fn paint(&self, out: &mut Vec<u8>, colour: u8, text: impl Display) -> Result<()> {
        if self.coloured {
            write!(out, "\x1b[{colour}m{text}\x1b[0m")
        } else {
            write!(out, "{text}")
        }
    }
}
