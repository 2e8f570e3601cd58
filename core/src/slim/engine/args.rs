//! A request's arguments, after symbols have been replaced.
//!
//! Arguments without symbols are borrowed from the wire. The others are built in the engine's
//! scratch space as entries of a tag, a 32-bit size and that many bytes.

use super::Handle;
use super::store::{number, wide_number};
use crate::buffer::after;
use crate::invariant::Certain;
use crate::slim::{Item, Items, NULL, Writer};
use crate::text::display_pieces;
use crate::text::utf8;
use crate::{Buffer, Dialect};
use core::fmt;

/// What an entry holds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Tag(pub(super) u8);

impl Tag {
    pub(super) const NULL: Self = Self(b'N');
    pub(super) const TEXT: Self = Self(b'T');
    /// A list in its wire form.
    pub(super) const WIRE: Self = Self(b'W');
    /// A count, then entries.
    pub(super) const LIST: Self = Self(b'L');
    /// A handle, then the object's text.
    pub(super) const OBJECT: Self = Self(b'O');
    /// Like `OBJECT`, but a note of the host's description, from which an argument is built later.
    pub(super) const DESCRIPTION: Self = Self(b'D');
}

/// One argument. `Display` gives what a parameter of type text receives.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Arg<'a> {
    /// Text.
    Text(&'a str),
    /// A list of further arguments.
    List(Args<'a>),
    /// A symbol that holds null.
    Null,
    /// A symbol that holds an object, or another value that the host had it keep.
    Object {
        /// The host's handle. It is lent for this request only.
        handle: Handle,
        /// How the host described the object just now.
        text: &'a str,
    },
}

impl<'a> From<Item<'a>> for Arg<'a> {
    #[inline]
    fn from(item: Item<'a>) -> Self {
        item.as_list().map_or(Self::Text(item.text()), |list| Self::List(list.iter().into()))
    }
}

impl Arg<'_> {
    /// Hands the argument's text form to `put`, piece by piece. A list reads `[a, b]`.
    #[inline]
    pub fn spell(&self, put: &mut dyn FnMut(&str)) {
        match *self {
            Self::Text(text) | Self::Object { text, .. } => put(text),
            Self::Null => put(NULL),
            Self::List(args) => Self::spell_list(args, put),
        }
    }

    fn spell_list(mut args: Args<'_>, put: &mut dyn FnMut(&str)) {
        put("[");
        for index in 0..args.len() {
            put(if index == 0 { "" } else { ", " });
            // Only built lists recurse, and they are no deeper than the depth limit.
            match &mut args.source {
                Source::Wire(items) => items.next().into_iter().for_each(|item| item.spell(put)),
                Source::Built { .. } => args.next().into_iter().for_each(|arg| arg.spell(put)),
            }
        }
        put("]");
    }

    /// Writes the argument as one item: a list as a list, anything else as its text.
    pub fn write<B: Buffer>(&self, writer: &mut Writer<B>) {
        match *self {
            Self::Text(text) | Self::Object { text, .. } => writer.text(text),
            Self::Null => writer.text(NULL),
            Self::List(args) => writer.list(|writer| match args.source {
                Source::Wire(items) => items.for_each(|item| writer.text(item.text())),
                Source::Built { .. } => args.for_each(|arg| arg.write(writer)),
            }),
        }
    }
}

impl fmt::Display for Arg<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        display_pieces(f, |put| self.spell(put))
    }
}

/// The arguments of a request, or the items of a list among them.
#[derive(Clone, Copy, Debug)]
pub struct Args<'a> {
    source: Source<'a>,
}

#[derive(Clone, Copy, Debug)]
enum Source<'a> {
    Wire(Items<'a>),
    Built { entries: &'a [u8], count: usize },
}

impl<'a> Args<'a> {
    pub(super) fn built(entries: &'a [u8], count: usize) -> Self {
        Self { source: Source::Built { entries, count } }
    }

    /// A copy that owns its bytes, to be handed to another thread.
    #[cfg(feature = "alloc")]
    pub fn to_buf(&self) -> ArgsBuf {
        let mut copy = ArgsBuf::default();
        copy.set(*self);
        copy
    }
}

impl Default for Args<'_> {
    fn default() -> Self {
        Items::default().into()
    }
}

impl<'a> From<Items<'a>> for Args<'a> {
    #[inline]
    fn from(items: Items<'a>) -> Self {
        Self { source: Source::Wire(items) }
    }
}

/// One entry of the scratch space.
pub(super) struct Entry<'a> {
    pub(super) tag: Tag,
    pub(super) bytes: &'a [u8],
}

impl<'a> Entry<'a> {
    /// Takes the first of `entries`.
    pub(super) fn split_off(entries: &mut &'a [u8]) -> Option<Self> {
        let (&tag, rest) = entries.split_first()?;
        let (bytes, rest) = rest.get(4..)?.split_at_checked(number(rest))?;
        *entries = rest;
        Some(Self { tag: Tag(tag), bytes })
    }

    fn to_arg(&self) -> Option<Arg<'a>> {
        let bytes = self.bytes;
        Some(match self.tag {
            Tag::TEXT => Arg::Text(utf8(bytes).ok()?),
            Tag::WIRE => Item { text: utf8(bytes).ok()?, dialect: Dialect::Utf16 }.into(),
            Tag::LIST => Arg::List(Args::built(after(bytes, 4), number(bytes))),
            Tag::OBJECT => Arg::Object {
                handle: Handle(wide_number(bytes)),
                text: utf8(after(bytes, size_of::<usize>())).ok()?,
            },
            _ => Arg::Null,
        })
    }
}

impl<'a> Iterator for Args<'a> {
    type Item = Arg<'a>;

    #[inline]
    fn next(&mut self) -> Option<Arg<'a>> {
        match &mut self.source {
            Source::Wire(items) => items.next().map(Arg::from),
            Source::Built { entries, count } => {
                *count = count.checked_sub(1)?;
                Entry::split_off(entries)?.to_arg()
            }
        }
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        let (Source::Wire(Items { count, .. }) | Source::Built { count, .. }) = self.source;
        (count, Some(count))
    }
}

impl ExactSizeIterator for Args<'_> {
    #[inline]
    fn len(&self) -> usize {
        self.size_hint().0
    }
}

/// See [`Args::to_buf`].
#[cfg(feature = "alloc")]
#[derive(Clone, Debug, Default)]
pub struct ArgsBuf {
    bytes: alloc::vec::Vec<u8>,
    count: usize,
    /// Set for the wire form.
    dialect: Option<Dialect>,
}

#[cfg(feature = "alloc")]
impl ArgsBuf {
    /// Becomes a copy of other arguments, in the storage that it has.
    pub fn set(&mut self, args: Args<'_>) {
        self.bytes.clear();
        self.count = args.len();
        match args.source {
            Source::Wire(items) => {
                self.bytes.extend_from_slice(items.rest.as_bytes());
                self.dialect = Some(items.dialect);
            }
            Source::Built { entries, .. } => {
                self.bytes.extend_from_slice(entries);
                self.dialect = None;
            }
        }
    }

    /// The arguments.
    pub fn args(&self) -> Args<'_> {
        match self.dialect {
            Some(dialect) => Items {
                rest: utf8(&self.bytes).certain("arguments were copied from text"),
                count: self.count,
                dialect,
            }
            .into(),
            None => Args::built(&self.bytes, self.count),
        }
    }
}
