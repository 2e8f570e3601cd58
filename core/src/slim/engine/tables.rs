//! What a conversation remembers, and which handles it still refers to.

use super::store::{Full, Record, Store, Table, number, wide_number};
use super::{FIRMWARE, Handle};
use crate::slim::{Items, List};
use crate::text::utf8;
use crate::{Buffer, Dialect};

const LIBRARY_PREFIX: &str = "library";
/// Up to this many imports are searched one by one, which saves the room for an index.
const UNINDEXED_IMPORTS: usize = 16;

/// What a name or a place on a stack stands for.
#[derive(Clone, Copy)]
pub(super) enum Stored<'a> {
    Null,
    Text(&'a [u8]),
    /// A list in its wire form.
    List(&'a [u8]),
    Object(Handle),
}

impl<'a> Stored<'a> {
    #[inline]
    fn of(record: Record<'a>) -> Self {
        match record.kind {
            b'T' => Self::Text(record.value),
            b'L' => Self::List(record.value),
            b'O' => Self::Object(Handle(wide_number(record.value))),
            _ => Self::Null,
        }
    }

    #[inline]
    pub(super) fn object(self) -> Option<Handle> {
        if let Self::Object(handle) = self { Some(handle) } else { None }
    }
}

#[derive(Clone, Debug)]
pub(super) struct Tables<B> {
    pub(super) store: Store<B>,
    pub(super) imports: usize,
    pub(super) libraries: usize,
    actors: usize,
    pins: usize,
    pub(super) longest_symbol: usize,
    /// Handles that may have lost their last reference in the current instruction: a system under
    /// test, the result, and the value that the result replaced. After the instruction, each is
    /// released unless a table refers to it.
    loose: heapless::Vec<Handle, 4>,
    /// How far [`drain`](Self::drain) has come.
    cursor: usize,
}

impl<B: Buffer> Tables<B> {
    pub(super) const fn new(buffer: B) -> Self {
        let loose = heapless::Vec::new();
        Self {
            store: Store::new(buffer),
            imports: 0,
            libraries: 0,
            actors: 0,
            pins: 0,
            longest_symbol: 0,
            loose,
            cursor: 0,
        }
    }

    pub(super) fn capacity(&self) -> usize {
        self.store.capacity()
    }

    #[inline]
    fn get(&self, table: Table, key: &[u8]) -> Option<Stored<'_>> {
        self.store.get(table, key).map(Stored::of)
    }

    pub(super) fn import(&self, index: usize) -> &str {
        let path = self.store.get(Table::Imports, &index.to_le_bytes());
        path.and_then(|record| utf8(record.value).ok()).unwrap_or_default()
    }

    /// Importing a path again does not move it.
    pub(super) fn add_import(&mut self, path: &str) -> Result<(), Full> {
        let unindexed = if FIRMWARE { self.imports } else { UNINDEXED_IMPORTS };
        let is_known = (0..self.imports.min(unindexed)).any(|index| self.import(index) == path)
            || (!FIRMWARE && self.get(Table::ImportedPaths, path.as_bytes()).is_some());
        if is_known {
            return Ok(());
        }
        let place = self.imports.to_le_bytes();
        self.bind(Table::Imports, &place, Stored::Text(path.as_bytes()))?;
        if !FIRMWARE && self.imports >= UNINDEXED_IMPORTS {
            self.bind(Table::ImportedPaths, path.as_bytes(), Stored::Null)
                .inspect_err(|_| self.unbind(Table::Imports, &place))?;
        }
        self.imports += 1;
        Ok(())
    }

    pub(super) fn header(&self) -> Option<Items<'_>> {
        let wire = self.store.get(Table::Header, b"").filter(|_| !FIRMWARE)?.value;
        List::parse(wire, Dialect::Utf16).ok().map(|columns| columns.iter())
    }

    /// With no room for it, a query's keys answer to their own names only.
    pub(super) fn set_header(&mut self, wire: &str) {
        self.store.remove(Table::Header, b"");
        let _ = self.store.put(Table::Header, b"", 0, wire.as_bytes());
    }

    #[inline]
    pub(super) fn instance(&self, name: &str) -> Option<Handle> {
        self.get(Table::Instances, name.as_bytes())?.object()
    }

    pub(super) fn library(&self, index: usize) -> Option<Handle> {
        self.get(Table::Libraries, &index.to_le_bytes())?.object()
    }

    /// Stores an instance. A library also goes on the stack of libraries. If its name is used
    /// again, the name keeps referring to the first one.
    pub(super) fn set_instance(&mut self, name: &str, object: Handle) -> Result<(), Full> {
        let value = Stored::Object(object);
        if !name.starts_with(LIBRARY_PREFIX) {
            return self.bind(Table::Instances, name.as_bytes(), value);
        }
        let place = self.libraries.to_le_bytes();
        self.bind(Table::Libraries, &place, value)?;
        if self.instance(name).is_none() {
            self.bind(Table::Instances, name.as_bytes(), value)
                .inspect_err(|_| self.unbind(Table::Libraries, &place))?;
        }
        self.libraries += 1;
        Ok(())
    }

    pub(super) fn symbol(&self, name: &str) -> Option<Stored<'_>> {
        self.get(Table::Symbols, name.as_bytes())
    }

    pub(super) fn set_symbol(&mut self, name: &str, value: Stored<'_>) -> Result<(), Full> {
        self.bind(Table::Symbols, name.as_bytes(), value)?;
        self.longest_symbol = self.longest_symbol.max(name.len());
        Ok(())
    }

    /// Assigns `symbol`, if there is one.
    #[inline(always)]
    pub(super) fn keep(&mut self, symbol: Option<&str>, value: Stored<'_>) -> Result<(), Full> {
        symbol.map_or(Ok(()), |name| self.set_symbol(name, value))
    }

    /// [`set_symbol`](Self::set_symbol) for a fixture that is running. The old value may be one of
    /// the fixture's arguments, so it is not released before the instruction ends.
    pub(super) fn set_symbol_in_mid_call(
        &mut self,
        name: &str,
        value: Stored<'_>,
    ) -> Result<(), Full> {
        let displaced = self.symbol(name).and_then(Stored::object);
        displaced.map_or(Ok(()), |object| self.pin(object))?;
        let loose = self.loose.len();
        self.set_symbol(name, value).inspect_err(|_| self.loose.truncate(loose))
    }

    /// Keeps an object from being released before the current instruction ends.
    pub(super) fn pin(&mut self, object: Handle) -> Result<(), Full> {
        self.bind(Table::Pins, &self.pins.to_le_bytes(), Stored::Object(object))?;
        self.pins += 1;
        self.loose.retain(|&loose| loose != object);
        Ok(())
    }

    pub(super) fn push_actor(&mut self, actor: Handle) -> Result<(), Full> {
        self.bind(Table::Actors, &self.actors.to_le_bytes(), Stored::Object(actor))?;
        self.actors += 1;
        Ok(())
    }

    /// Moves the top of the actor stack to the instance `name`. `None` if the stack is empty.
    pub(super) fn pop_actor(&mut self, name: &str) -> Option<Result<(), Full>> {
        let top = self.actors.checked_sub(1)?;
        let actor = self.get(Table::Actors, &top.to_le_bytes())?.object()?;
        Some(self.set_instance(name, actor).map(|()| {
            self.unbind(Table::Actors, &top.to_le_bytes());
            self.actors = top;
        }))
    }

    /// Takes note of a handle that the host issued, so that it is released even if it is never
    /// stored.
    pub(super) fn adopt(&mut self, handle: Handle) {
        if !self.loose.contains(&handle) {
            // An instruction adds three handles at most, so there is room.
            let _ = self.loose.push(handle);
        }
    }

    /// Notes that `part` is not to be released, and holds its owner while `part` is in use.
    pub(super) fn lend(&mut self, part: Handle, owner: Option<Handle>) -> Result<(), Full> {
        // An object that the engine holds already stays owned or lent, as it was.
        if Some(part) == owner || self.references(part) > 0 || self.loose.contains(&part) {
            return Ok(());
        }
        self.bind(Table::Loans, &part.0.to_le_bytes(), owner.map_or(Stored::Null, Stored::Object))
    }

    fn is_lent(&self, handle: Handle) -> bool {
        self.get(Table::Loans, &handle.0.to_le_bytes()).is_some()
    }

    /// The next handle from `loose` that nothing refers to. Each is returned once.
    #[inline]
    pub(super) fn next_unused(&mut self) -> Option<Handle> {
        while !self.loose.is_empty() || self.pins > 0 {
            match self.loose.pop() {
                Some(handle) if self.references(handle) > 0 => {}
                Some(part) if self.is_lent(part) => {
                    self.unbind(Table::Loans, &part.0.to_le_bytes());
                }
                Some(handle) => return Some(handle),
                None => self.unpin_last(),
            }
        }
        None
    }

    /// Forgets the next handle that is still referred to, and is ours to release.
    fn next_held(&mut self) -> Option<Handle> {
        loop {
            let key = self.store.scan(Table::References, &mut self.cursor)?.key;
            let handle = Handle(wide_number(key));
            self.store.remove(Table::References, &handle.0.to_le_bytes());
            if !self.is_lent(handle) {
                return Some(handle);
            }
        }
    }

    #[cold]
    fn unpin_last(&mut self) {
        self.pins -= 1;
        self.unbind(Table::Pins, &self.pins.to_le_bytes());
    }

    /// Every handle in turn. After the last one the tables are empty.
    pub(super) fn drain(&mut self) -> Option<Handle> {
        let handle = self.next_unused().or_else(|| self.next_held());
        if handle.is_none() {
            self.store.clear();
            self.imports = 0;
            self.libraries = 0;
            self.actors = 0;
            self.longest_symbol = 0;
            self.cursor = 0;
        }
        handle
    }

    fn bind(&mut self, table: Table, key: &[u8], value: Stored<'_>) -> Result<(), Full> {
        let displaced = self.get(table, key).and_then(Stored::object);
        let handle = value.object().unwrap_or(Handle(0)).0.to_le_bytes();
        let (kind, bytes) = match value {
            Stored::Null => (b'N', &[][..]),
            Stored::Text(text) => (b'T', text),
            Stored::List(wire) => (b'L', wire),
            Stored::Object(object) => {
                self.set_references(object, self.references(object) + 1)?;
                (b'O', &handle[..])
            }
        };
        let stored = self.store.put(table, key, kind, bytes);
        self.let_go(if stored.is_ok() { displaced } else { value.object() });
        stored
    }

    fn unbind(&mut self, table: Table, key: &[u8]) {
        let displaced = self.get(table, key).and_then(Stored::object);
        self.store.remove(table, key);
        self.let_go(displaced);
    }

    fn let_go(&mut self, handle: Option<Handle>) {
        let Some(handle) = handle else { return };
        if let left @ 1.. = self.references(handle).saturating_sub(1) {
            // A value of the same size is overwritten in place.
            let _ = self.set_references(handle, left);
        } else {
            self.store.remove(Table::References, &handle.0.to_le_bytes());
            self.adopt(handle);
        }
    }

    fn references(&self, handle: Handle) -> usize {
        self.store
            .get(Table::References, &handle.0.to_le_bytes())
            .map_or(0, |record| number(record.value))
    }

    fn set_references(&mut self, handle: Handle, count: usize) -> Result<(), Full> {
        self.store.put(Table::References, &handle.0.to_le_bytes(), 0, &(count as u32).to_le_bytes())
    }
}
