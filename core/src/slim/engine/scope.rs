//! What a host may know and change in the middle of a request.

use super::tables::{Stored, Tables};
use super::{Batch, Outcome, Purpose};
use crate::slim::List;
use crate::text::utf8;
use crate::{Buffer, Dialect, Error, ErrorKind, Result};

/// The conversation's symbols, and the purpose of the current request.
#[derive(Debug)]
pub struct Scope<'a, T> {
    tables: &'a mut Tables<T>,
    purpose: Purpose,
    remaining: usize,
}

impl<'a, T: Buffer> Scope<'a, T> {
    #[inline]
    pub(super) fn new(tables: &'a mut Tables<T>, batch: &Batch<'_>) -> Self {
        Self { tables, purpose: batch.purpose(), remaining: batch.remaining() }
    }

    /// [`Batch::remaining`], which cannot be asked while a request borrows the batch.
    #[inline]
    pub fn remaining(&self) -> usize {
        self.remaining
    }

    /// What the result is for.
    #[inline]
    pub fn purpose(&self) -> Purpose {
        self.purpose
    }

    /// The value of the symbol `name`, given without its `$`: `Text`, `List`, `Object` or `Null`.
    /// A handle is lent until the instruction ends.
    pub fn symbol(&self, name: &str) -> Option<Outcome<'_>> {
        Some(match self.tables.symbol(name)? {
            Stored::Null => Outcome::Null,
            Stored::Text(text) => Outcome::Text(utf8(text).ok()?),
            Stored::List(wire) => Outcome::List(List::parse(wire, Dialect::Utf16).ok()?),
            Stored::Object(handle) => Outcome::Object(handle),
        })
    }

    /// Gives the symbol `name` a value: `Text`, `List`, `Object` or `Null`.
    ///
    /// Fails with `BufferFull` if the tables have no room, and with `BadValue` for another outcome.
    /// Then nothing has changed, and a new handle is still the host's to release.
    pub fn assign(&mut self, name: &str, value: Outcome<'_>) -> Result<()> {
        let value = match value {
            Outcome::Null | Outcome::Void => Stored::Null,
            Outcome::Text(text) => Stored::Text(text.as_bytes()),
            Outcome::List(list) => Stored::List(list.text().as_bytes()),
            Outcome::Object(handle) => Stored::Object(handle),
            _ => return Err(ErrorKind::BadValue.into()),
        };
        let stored = self.tables.set_symbol_in_mid_call(name, value);
        stored.map_err(|_| Error::new(ErrorKind::BufferFull, self.tables.capacity()))
    }
}
