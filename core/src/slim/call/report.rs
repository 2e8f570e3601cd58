//! The last step of a call: from the shape of a result to what the page sees.
//!
//! A host walks the result and names each part, a list or map before its own parts:
//!
//! ```text
//! [ "a", { "k": null } ]      List(2)  Text("a")  Map(1)  Text("k")  Null
//! ```

use crate::slim::convert::table::{put_cell, put_escaped, spell_hash, spell_query_row};
use crate::slim::{Control, Exception, NULL, Outcome, Purpose, Writer};
use crate::text::spell_integer;
use crate::{Buffer, Error, ErrorKind, Limits, Result};

/// One part of a result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Node<'a> {
    /// Null.
    Null,
    /// Text. It may be the text of a number or a date, or the result of an object's `toString`.
    Text(&'a str),
    /// A list with this many items, which follow as the next nodes.
    List(usize),
    /// A map, or the fields of a query's row, with this many entries. Each key follows, and then
    /// its value.
    Map(usize),
    /// An object that has no text of its own. It reads `Customer@7`, so that two differ.
    Object {
        /// The name of its class.
        class: &'a str,
        /// A number that is the same for this object throughout the run, and differs for every
        /// other.
        identity: usize,
    },
}

type Nodes<'n, 'a> = &'n mut dyn Iterator<Item = Node<'a>>;
type Put<'a> = &'a mut dyn FnMut(&str);

/// The outcome for a result that the page shows. `writer` must be empty, and lends its buffer.
///
/// Fails if a list or map lacks one of its parts, if the result is nested too deeply, or if the
/// buffer is full.
///
/// ```
/// use slimwire_core::slim::call::{Node, report};
/// use slimwire_core::slim::{Outcome, Purpose, Writer};
///
/// let nodes = [Node::List(2), Node::Null, Node::Object { class: "Till", identity: 7 }];
/// let mut writer = Writer::new([0; 128]);
/// let Outcome::List(list) = report(nodes, Purpose::Show, &mut writer)? else { panic!() };
/// assert_eq!(list.to_string(), "[null, Till@7]");
/// # Ok::<(), slimwire_core::Error>(())
/// ```
pub fn report<'a: 'w, 'w, B: Buffer>(
    nodes: impl IntoIterator<Item = Node<'a>>,
    purpose: Purpose,
    writer: &'w mut Writer<B>,
) -> Result<Outcome<'w>> {
    let nodes = &mut nodes.into_iter();
    let depth = Limits::DEFAULT.depth;
    match next(nodes)? {
        Node::Null => Ok(Outcome::Null),
        Node::Text(text) => Ok(Outcome::Text(text)),
        Node::List(count) => {
            write_list(count, nodes, purpose, depth, writer)?;
            writer.finish_list().map(Outcome::List)
        }
        other => {
            writer.list(|writer| write_text(writer, |put| spell(other, nodes, depth, put)))?;
            let only_item = writer.finish_list()?.get(0).ok_or(ErrorKind::BadValue)?;
            Ok(Outcome::Text(only_item.text()))
        }
    }
}

/// Hands `put` a result as text, in which a list reads `[a, b]`. It fails as [`report`] does.
pub fn spell_nodes<'a>(
    nodes: impl IntoIterator<Item = Node<'a>>,
    put: &mut dyn FnMut(&str),
) -> Result<()> {
    let nodes = &mut nodes.into_iter();
    spell(next(nodes)?, nodes, Limits::DEFAULT.depth, put)
}

/// The outcome for an exception that a fixture threw. `classes` names its class and then each base
/// class, with spaces between them. An exception that stops or skips the test shows its message.
/// Any other shows its trace.
pub fn thrown<'a>(classes: &str, message: &'a str, trace: &'a str) -> Exception<'a> {
    let control = classes.split(' ').find_map(Control::from_class_name);
    let message = if control.is_some() { message } else { "" };
    Exception::new(message).with_control(control).with_detail(trace)
}

fn next<'a>(nodes: Nodes<'_, 'a>) -> Result<Node<'a>> {
    nodes.next().ok_or(ErrorKind::BadValue.into())
}

fn deeper(depth: usize) -> Result<usize> {
    let too_deep = Error::from(ErrorKind::TooDeep).with_amount(Limits::DEFAULT.depth);
    depth.checked_sub(1).ok_or(too_deep)
}

fn write_list<B: Buffer>(
    count: usize,
    nodes: Nodes<'_, '_>,
    purpose: Purpose,
    depth: usize,
    writer: &mut Writer<B>,
) -> Result<()> {
    let depth = deeper(depth)?;
    writer.list(|writer| {
        for _ in 0..count {
            match next(nodes)? {
                Node::Text(text) => writer.text(text),
                Node::List(count) => write_list(count, nodes, Purpose::Show, depth, writer)?,
                Node::Map(count) if purpose == Purpose::Rows => write_text(writer, |put| {
                    spell_query_row(count, put, &mut |put| {
                        spell(next(nodes)?, nodes, depth, &mut |piece| put_escaped(piece, put))
                    })
                })?,
                other => write_text(writer, |put| spell(other, nodes, depth, put))?,
            }
        }
        Ok(())
    })
}

fn write_text<B: Buffer>(
    writer: &mut Writer<B>,
    spell: impl FnOnce(Put<'_>) -> Result<()>,
) -> Result<()> {
    let mark = writer.open_text();
    let outcome = spell(&mut |piece| writer.push(piece.as_bytes()));
    writer.close_text(mark);
    outcome
}

fn spell(node: Node<'_>, nodes: Nodes<'_, '_>, depth: usize, put: Put<'_>) -> Result<()> {
    match node {
        Node::Null => put(NULL),
        Node::Text(text) => put(text),
        Node::Object { class, identity } => Node::spell_object(class, identity, put),
        Node::List(count) => {
            let depth = deeper(depth)?;
            put("[");
            for index in 0..count {
                put(if index == 0 { "" } else { ", " });
                spell(next(nodes)?, nodes, depth, put)?;
            }
            put("]");
        }
        Node::Map(count) => {
            let depth = deeper(depth)?;
            spell_hash(count, put, &mut |put| spell_cell(next(nodes)?, nodes, depth, put))?;
        }
    }
    Ok(())
}

/// A list or a hash stands in a cell as it is. Text may have to be trimmed and escaped.
fn spell_cell(node: Node<'_>, nodes: Nodes<'_, '_>, depth: usize, put: Put<'_>) -> Result<()> {
    match node {
        Node::Text(text) => put_cell(text, put),
        Node::Object { class, identity } => {
            Node::spell_object(class, identity, &mut |piece| put_escaped(piece, put));
        }
        _ => spell(node, nodes, depth, put)?,
    }
    Ok(())
}

impl Node<'_> {
    /// Hands `put` the text of a [`Node::Object`]. Firmware needs no more of this module.
    pub fn spell_object(class: &str, identity: usize, put: &mut dyn FnMut(&str)) {
        put(class);
        put("@");
        spell_integer(identity as i64, put);
    }
}
