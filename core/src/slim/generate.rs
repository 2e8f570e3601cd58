//! Valid and nearly valid messages from a fuzzer's bytes, for testing another parser against this
//! one.

use super::{Event, Item, Writer};
use crate::invariant::Certain;
use crate::{Buffer, Dialect};
use alloc::string::String;
use alloc::vec::Vec;
use arbitrary::{Arbitrary, Result, Unstructured};

/// Text that ports get wrong: wide characters, and what looks like a piece of the protocol.
const AWKWARD: &[&str] = &[
    "",
    "😀",
    "é",
    "안녕",
    "\u{FFFF}",
    "\u{10FFFF}",
    ":",
    "]",
    "[",
    "\r\n",
    "\0",
    "null",
    "bye",
    "000003:bye",
    "[a, b]",
    "[123456: note]",
    "[000000:]x",
    "[000001:",
    "[000001:000009:a:]",
    "[000001:000001:😀:]",
    "$name",
];

/// A message as a tree. An arbitrary one is a list, and none of its texts is a well-formed list.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Tree {
    /// Text.
    Text(String),
    /// A list.
    List(Vec<Tree>),
}

impl Tree {
    /// The tree of an item that was read, down to the default depth limit.
    pub fn of(item: Item<'_>) -> Self {
        let mut open = alloc::vec![Vec::new()];
        for event in item.walk(crate::Limits::DEFAULT.depth) {
            let done = match event {
                Event::Open(_) => {
                    open.push(Vec::new());
                    continue;
                }
                Event::Text(text) => Self::Text(text.into()),
                Event::Close => Self::List(open.pop().certain("a list closes after it opens")),
            };
            open.last_mut().into_iter().zip([done]).for_each(|(list, done)| list.push(done));
        }
        open.pop().and_then(|mut top| top.pop()).unwrap_or(Self::List(Vec::new()))
    }

    /// Writes it as an item or, at the top, as a frame.
    pub fn write<B: Buffer>(&self, writer: &mut Writer<B>) {
        match self {
            Self::Text(text) => writer.text(text),
            Self::List(items) => {
                writer.list(|writer| items.iter().for_each(|item| item.write(writer)))
            }
        }
    }

    /// Its frame. Text alone has none.
    pub fn to_frame(&self, dialect: Dialect) -> Vec<u8> {
        let mut writer = Writer::new(Vec::new()).with_dialect(dialect);
        self.write(&mut writer);
        writer.finish().certain("the buffer grows").to_vec()
    }

    fn list(source: &mut Unstructured<'_>, depth: usize) -> Result<Self> {
        let mut items = Vec::new();
        for _ in 0..source.int_in_range(0..=6)? {
            items.push(match source.int_in_range(0..=9)? {
                7 | 8 if depth > 0 => Self::list(source, depth - 1)?,
                9 if depth > 1 => Self::row(source)?,
                _ => Self::text(source)?,
            });
        }
        Ok(Self::List(items))
    }

    /// A row of a query's result.
    fn row(source: &mut Unstructured<'_>) -> Result<Self> {
        let cells = source.int_in_range(1..=4)?;
        let cell = |_| Ok(Self::List(alloc::vec![Self::Text("name".into()), Self::text(source)?]));
        (0..cells).map(cell).collect::<Result<_>>().map(Self::List)
    }

    fn text(source: &mut Unstructured<'_>) -> Result<Self> {
        let mut text = String::new();
        for _ in 0..source.int_in_range(0..=3)? {
            match source.int_in_range(0..=7)? {
                0..=3 => text.push_str(source.choose(AWKWARD)?),
                4 => text.push_str(
                    &source.choose(&["x", "é", "😀"])?.repeat(source.int_in_range(0..=300)?),
                ),
                5 => text.push(source.arbitrary()?),
                _ => text.push(source.int_in_range(b' '..=b'~')?.into()),
            }
        }
        while Dialect::ALL.iter().any(|&dialect| Item { text: &text, dialect }.as_list().is_some())
        {
            text.push('x');
        }
        Ok(Self::Text(text))
    }
}

impl<'a> Arbitrary<'a> for Tree {
    fn arbitrary(source: &mut Unstructured<'a>) -> Result<Self> {
        Self::list(source, 6)
    }
}

/// A frame with up to three of the mistakes that ports and pipes make. It may still be valid.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct NearlyValid(pub Vec<u8>);

impl<'a> Arbitrary<'a> for NearlyValid {
    fn arbitrary(source: &mut Unstructured<'a>) -> Result<Self> {
        let dialect = *source.choose(&[
            Dialect::Utf16,
            Dialect::Utf16,
            Dialect::CodePoints,
            Dialect::Bytes,
        ])?;
        let mistakes: [(u8, u16, u8); 3] = source.arbitrary()?;
        let mut frame = Tree::arbitrary(source)?.to_frame(dialect);
        for (kind, place, byte) in mistakes {
            let at = usize::from(place) % frame.len().max(1);
            let last_digit =
                frame.windows(2).skip(at).position(|pair| matches!(pair, [b'0'..=b'9', b':']));
            match (kind % 12, frame.get_mut(at + last_digit.unwrap_or(0))) {
                (0 | 1, Some(digit)) => *digit = b'0' + byte % 10,
                (2, Some(_)) => drop(frame.remove(at)),
                (3, _) => frame.insert(at, byte),
                (4, _) => frame.insert(at, b'0'),
                (5, _) => frame.truncate(at),
                _ => {}
            }
        }
        Ok(Self(frame))
    }
}
