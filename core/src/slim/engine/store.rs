//! All of the engine's tables as one hash map in one buffer, so that a user picks one capacity.
//!
//! The buffer holds the buckets and then the records. A record is the offset of the next in its
//! bucket, the lengths of its key and value, its table, its value's kind, its key and its value.

use crate::Buffer;
use crate::buffer::{Output, after, copy, shift};

const HEADER: usize = 14;
const DEAD: u8 = 0;

#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(u8)]
pub(super) enum Table {
    Imports = 1,
    Instances,
    Libraries,
    Actors,
    Symbols,
    /// How many records name each handle.
    References,
    /// The imports again, by path.
    ImportedPaths,
    /// Objects that the current instruction may still use, though no name refers to them.
    Pins,
    /// The owner of each object that a host has only lent.
    Loans,
    /// The columns of the latest query table.
    Header,
    /// See [`misses`](super::misses).
    MethodMisses,
    ClassMisses,
    SwappedClassMisses,
}

#[derive(Clone, Copy)]
pub(super) struct Record<'a> {
    at: usize,
    next: usize,
    table: u8,
    pub(super) kind: u8,
    pub(super) key: &'a [u8],
    pub(super) value: &'a [u8],
}

impl Record<'_> {
    fn size(&self) -> usize {
        HEADER + self.key.len() + self.value.len()
    }
}

/// There is no room, even after tidying up. Nothing was changed.
pub(super) struct Full;

#[derive(Clone, Debug)]
pub(super) struct Store<B> {
    bytes: Output<B>,
    /// A power of two, or 0 while nothing was stored.
    buckets: usize,
    records: usize,
    dead_bytes: usize,
}

fn hash(table: u8, key: &[u8]) -> usize {
    let mix = |hash: u32, word: u32| (hash.rotate_left(13) ^ word).wrapping_mul(0x9E37_79B1);
    let (words, rest) = key.as_chunks::<4>();
    let hash =
        words.iter().fold(u32::from(table), |hash, word| mix(hash, u32::from_le_bytes(*word)));
    let hash = mix(hash, rest.iter().fold(1, |word, &byte| word << 8 | u32::from(byte)));
    (hash ^ hash >> 15) as usize
}

impl<B: Buffer> Store<B> {
    pub(super) const fn new(buffer: B) -> Self {
        Self { bytes: Output::new(buffer), buckets: 0, records: 0, dead_bytes: 0 }
    }

    pub(super) fn capacity(&self) -> usize {
        self.bytes.buffer.capacity()
    }

    pub(super) fn clear(&mut self) {
        self.bytes.len = 0;
        self.buckets = 0;
        self.records = 0;
        self.dead_bytes = 0;
    }

    #[inline]
    pub(super) fn get(&self, table: Table, key: &[u8]) -> Option<Record<'_>> {
        let mut at = self.bytes.number_at(self.bucket(table as u8, key)?);
        while at != 0 {
            let record = self.record(at)?;
            if record.table == table as u8 && record.key == key {
                return Some(record);
            }
            at = record.next;
        }
        None
    }

    pub(super) fn put(
        &mut self,
        table: Table,
        key: &[u8],
        kind: u8,
        value: &[u8],
    ) -> Result<(), Full> {
        if let Some(old) = self.get(table, key).filter(|old| old.value.len() == value.len()) {
            let at = old.at;
            self.bytes.patch(at + HEADER - 1, &[kind]);
            self.bytes.patch(at + HEADER + key.len(), value);
            return Ok(());
        }
        let size = (HEADER + key.len()).saturating_add(value.len());
        let crowded = self.records >= 2 * self.buckets
            && self.bytes.has_room(size.saturating_add(4 * self.buckets.max(8)));
        if crowded
            || self.dead_bytes > self.bytes.len / 2
            || (self.dead_bytes > 0 && !self.bytes.has_room(size))
        {
            self.rebuild(if crowded { (2 * self.buckets).max(8) } else { self.buckets });
        }
        let at = self.bytes.len;
        if self.buckets == 0
            || at.saturating_add(size) > i32::MAX as usize
            || !self.bytes.has_room(size)
        {
            return Err(Full);
        }
        self.remove(table, key);
        [0, key.len(), value.len()].into_iter().for_each(|number| self.bytes.put_number(number));
        [&[table as u8, kind], key, value].into_iter().for_each(|part| self.bytes.put(part));
        self.link(at);
        self.records += 1;
        Ok(())
    }

    pub(super) fn remove(&mut self, table: Table, key: &[u8]) {
        let Some((at, next, size)) = self.get(table, key).map(|old| (old.at, old.next, old.size()))
        else {
            return;
        };
        // A bucket and a record both start with an offset, so either can be the link to change.
        let mut link = self.bucket(table as u8, key).unwrap_or_default();
        while let following @ 1.. = self.bytes.number_at(link)
            && following != at
        {
            link = following;
        }
        self.bytes.patch_number(link, next);
        self.bytes.patch(at + HEADER - 2, &[DEAD]);
        self.records -= 1;
        self.dead_bytes += size;
    }

    /// The next record of `table` from `cursor` on, which starts at 0.
    pub(super) fn scan(&self, table: Table, cursor: &mut usize) -> Option<Record<'_>> {
        loop {
            let record = self.record((*cursor).max(4 * self.buckets))?;
            *cursor = record.at + record.size();
            if record.table == table as u8 {
                return Some(record);
            }
        }
    }

    #[inline]
    fn bucket(&self, table: u8, key: &[u8]) -> Option<usize> {
        Some(4 * (hash(table, key) & self.buckets.checked_sub(1)?))
    }

    #[inline]
    fn record(&self, at: usize) -> Option<Record<'_>> {
        let (header, rest) =
            self.bytes.buffer.room().get(at..self.bytes.len)?.split_first_chunk::<HEADER>()?;
        let [.., table, kind] = *header;
        let (key, rest) = rest.split_at_checked(number(after(header, 4)))?;
        Some(Record {
            at,
            next: number(header),
            table,
            kind,
            key,
            value: rest.get(..number(after(header, 8)))?,
        })
    }

    fn link(&mut self, at: usize) {
        if let Some(bucket) =
            self.record(at).and_then(|record| self.bucket(record.table, record.key))
        {
            self.bytes.patch_number(at, self.bytes.number_at(bucket));
            self.bytes.patch_number(bucket, at);
        }
    }

    /// Drops dead records, and files the rest anew under `buckets`, for which there must be room.
    #[cold]
    fn rebuild(&mut self, buckets: usize) {
        let mut from = 4 * self.buckets;
        let mut to = 4 * self.buckets;
        while let Some((size, live)) =
            self.record(from).map(|record| (record.size(), record.table != DEAD))
        {
            if live {
                shift(self.bytes.buffer.room_mut(), from, to, size);
                to += size;
            }
            from += size;
        }
        self.bytes.len = to;
        self.bytes.open_gap(0, 4 * (buckets - self.buckets));
        self.buckets = buckets;
        self.dead_bytes = 0;
        (0..buckets).for_each(|bucket| self.bytes.patch_number(4 * bucket, 0));
        let mut at = 4 * buckets;
        while let Some(size) = self.record(at).map(|record| record.size()) {
            self.link(at);
            at += size;
        }
    }
}

/// The 32-bit number that `bytes` start with.
#[inline(always)]
pub(super) fn number(bytes: &[u8]) -> usize {
    bytes.first_chunk().map_or(0, |word| u32::from_le_bytes(*word) as usize)
}

/// The handle or index that `bytes` start with.
#[inline(always)]
pub(super) fn wide_number(bytes: &[u8]) -> usize {
    let mut word = [0; size_of::<usize>()];
    copy(&mut word, bytes.get(..size_of::<usize>()).unwrap_or_default());
    usize::from_le_bytes(word)
}

impl<B: Buffer> Output<B> {
    #[inline(always)]
    pub(super) fn number_at(&self, at: usize) -> usize {
        number(after(self.buffer.room(), at))
    }

    pub(super) fn put_number(&mut self, number: usize) {
        self.put(&(number as u32).to_le_bytes());
    }

    pub(super) fn patch_number(&mut self, at: usize, number: usize) {
        self.patch(at, &(number as u32).to_le_bytes());
    }
}
