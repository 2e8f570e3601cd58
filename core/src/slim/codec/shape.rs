//! Writing a whole tree in one call, for bindings that cross a boundary once a message.

use crate::slim::{Mark, Writer};
use crate::{Buffer, ErrorKind, Result};
use alloc::vec::Vec;

/// Marks an entry of a [shape](Writer::shaped) as a list.
pub const SHAPE_LIST: u32 = 1 << 31;

struct OpenList {
    mark: Mark,
    /// How many more items its parent needs after this list.
    parent_lacks: u32,
}

impl<B: Buffer> Writer<B> {
    /// Writes one item from its shape and all its texts joined, in UTF-16.
    ///
    /// The shape has an entry for each item in document order: a text's number of units, or
    /// [`SHAPE_LIST`] plus a list's number of items. If the two do not fit each other, nothing is
    /// written.
    pub fn shaped(&mut self, shape: &[u32], mut units: &[u16]) -> Result<()> {
        let start = self.mark();
        if self.follow_shape(shape, &mut units).is_none() || !units.is_empty() {
            self.rewind(&start);
            return Err(ErrorKind::BadValue.into());
        }
        Ok(())
    }

    /// Takes each text off the front of `units`. `None` if the shape is not exactly one item.
    fn follow_shape(&mut self, shape: &[u32], units: &mut &[u16]) -> Option<()> {
        let mut open = Vec::new();
        // The items that the innermost open list has yet to get.
        let mut lacking = 1_u32;
        for &entry in shape {
            lacking = lacking.checked_sub(1)?;
            match entry.checked_sub(SHAPE_LIST) {
                Some(count) => {
                    open.push(OpenList { mark: self.open(), parent_lacks: lacking });
                    lacking = count;
                }
                None => self.text_utf16(units.split_off(..entry as usize)?),
            }
            while let Some(full) = open.pop_if(|_| lacking == 0) {
                self.close(full.mark);
                lacking = full.parent_lacks;
            }
        }
        (lacking == 0).then_some(())
    }
}
