//! Remembering where a name is not, so that a search does not grow with the conversation.
//!
//! A suite makes its libraries anew on each page, and never drops one. Without this, every
//! optional method would be sought in all of them, and every class under all imports.
//!
//! ```text
//! index   0 … lowest … top … count-RECENT … count
//!           ? | known to lack it |  new  | always asked |
//! ```

use super::FIRMWARE;
use super::store::{Table, number};
use super::tables::Tables;
use crate::Buffer;
use crate::buffer::after;

/// This many of the latest libraries are always asked, since an object may gain a method as it runs.
const RECENT: usize = 16;

/// What is sought.
#[derive(Clone, Copy)]
pub(super) enum Search {
    /// A method with so many arguments, in the libraries.
    Method { count: usize },
    /// A class, under the imports.
    Class { swapped: bool },
}

impl Search {
    fn table(self) -> Table {
        match self {
            Self::Method { .. } => Table::MethodMisses,
            Self::Class { swapped: false } => Table::ClassMisses,
            Self::Class { swapped: true } => Table::SwappedClassMisses,
        }
    }

    /// Separates searches for one name that differ in the number of arguments.
    fn variant(self) -> u8 {
        match self {
            Self::Method { count } => count.try_into().unwrap_or(u8::MAX),
            Self::Class { .. } => 0,
        }
    }
}

impl<B: Buffer> Tables<B> {
    /// How many places there are to search, if they are enough to be worth remembering.
    #[inline]
    fn many_places(&self, search: Search) -> Option<usize> {
        let count = match search {
            Search::Method { .. } => self.libraries,
            Search::Class { .. } => self.imports,
        };
        (!FIRMWARE && count > RECENT && search.variant() < u8::MAX).then_some(count)
    }

    /// The index below which a search that has come down to `below` needs to go on.
    #[inline]
    pub(super) fn skip_misses(&self, search: Search, name: &str, below: usize) -> usize {
        if self.many_places(search).is_none_or(|count| below > count - RECENT) {
            return below;
        }
        let known = self.store.get(search.table(), name.as_bytes());
        match known.filter(|record| record.kind == search.variant()) {
            Some(record) if below <= number(after(record.value, 4)) => {
                below.min(number(record.value))
            }
            _ => below,
        }
    }

    /// Notes that all places from `lowest` up lack the name.
    #[inline]
    pub(super) fn record_misses(&mut self, search: Search, name: &str, lowest: usize) {
        if let Some(top) = self.many_places(search).filter(|&count| lowest < count - RECENT) {
            let range = ((top as u64) << 32 | lowest as u64).to_le_bytes();
            // With no room for the note, the next search only takes longer.
            let _ = self.store.put(search.table(), name.as_bytes(), search.variant(), &range);
        }
    }
}
