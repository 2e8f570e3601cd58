//! Writing a whole tree in one call, for bindings that cross a boundary once a message.

use crate::slim::Writer;
use crate::{Buffer, ErrorKind, Result};
use alloc::vec::Vec;

/// Marks an entry of a [shape](Writer::shaped) as a list.
pub const SHAPE_LIST: u32 = 1 << 31;

impl<B: Buffer> Writer<B> {
    /// Writes one item from its shape and all its texts joined, in UTF-16.
    ///
    /// The shape has an entry for each item in document order: a text's number of units, or
    /// [`SHAPE_LIST`] plus a list's number of items. If the two do not fit each other, nothing is
    /// written.
    pub fn shaped(&mut self, shape: &[u32], mut units: &[u16]) -> Result<()> {
        let start = self.mark();
        let mut open = Vec::new();
        let mut lacking = 1_u32;
        let fits = shape.iter().try_for_each(|&entry| {
            lacking = lacking.checked_sub(1)?;
            match entry.checked_sub(SHAPE_LIST) {
                Some(count) => open.push((self.open(), core::mem::replace(&mut lacking, count))),
                None => self.text_utf16(units.split_off(..entry as usize)?),
            }
            while let Some((mark, in_parent)) = open.pop_if(|_| lacking == 0) {
                self.close(mark);
                lacking = in_parent;
            }
            Some(())
        });
        fits.filter(|()| lacking == 0 && units.is_empty()).ok_or_else(|| {
            self.rewind(&start);
            ErrorKind::BadValue.into()
        })
    }
}
