//! The parts of a result, as `package/internal/forms.ts` hands them over in one call.

use slimwire_core::slim::call::Node;

/// An entry has its kind in the bits from here up, and a number in those below.
const KIND_SHIFT: u32 = 29;
const TEXT: u32 = 1;
const LIST: u32 = 2;
const MAP: u32 = 3;
const OBJECT: u32 = 4;

/// `texts` has each text and class name, each followed by one more character. Their entries give
/// their lengths in UTF-16 units. An object has a second entry, which is its identity.
pub fn nodes<'a>(entries: &'a [u32], mut texts: &'a str) -> impl Iterator<Item = Node<'a>> {
    let mut entries = entries.iter();
    std::iter::from_fn(move || {
        let entry = entries.next()?;
        let number = (entry % (1 << KIND_SHIFT)) as usize;
        Some(match entry >> KIND_SHIFT {
            TEXT => Node::Text(take(&mut texts, number)?),
            LIST => Node::List(number),
            MAP => Node::Map(number),
            OBJECT => Node::Object {
                class: take(&mut texts, number)?,
                identity: *entries.next()? as usize,
            },
            _ => Node::Null,
        })
    })
}

fn take<'a>(texts: &mut &'a str, mut units: usize) -> Option<&'a str> {
    let mut rest = texts.chars();
    while units > 0 {
        units = units.checked_sub(rest.next()?.len_utf16())?;
    }
    let text = texts.get(..texts.len() - rest.as_str().len())?;
    rest.next()?;
    *texts = rest.as_str();
    Some(text)
}
