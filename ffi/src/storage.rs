//! A buffer that C supplied, or asked us to grow.

use crate::edge::{Answer, Stop, initialised_room};
use core::ffi::c_void;
use slimwire_core::Buffer;

/// `SLIMWIRE_GROW`
const GROW: usize = usize::MAX;

pub(crate) enum Storage {
    /// Raw parts, since C also holds pointers into it.
    Lent(*mut u8, usize),
    #[cfg(feature = "hosted")]
    Growing(std::vec::Vec<u8>),
}

impl Storage {
    /// # Safety
    /// The [shared rules](crate#safety) hold.
    pub(crate) unsafe fn new(buffer: *mut c_void, size: usize) -> Answer<Self> {
        match size {
            #[cfg(feature = "hosted")]
            GROW if buffer.is_null() => Ok(Self::Growing(std::vec::Vec::new())),
            GROW => Err(Stop::BAD_ARGUMENT),
            // SAFETY: the caller keeps the header's rules.
            _ => unsafe {
                initialised_room(buffer.cast::<u8>(), size)
                    .map(|room| Self::Lent(room.as_mut_ptr(), size))
            },
        }
    }
}

impl Buffer for Storage {
    #[inline(always)]
    fn room(&self) -> &[u8] {
        match self {
            // SAFETY: `new` checked the parts, and the caller leaves the buffer to us.
            Self::Lent(start, size) => unsafe { core::slice::from_raw_parts(*start, *size) },
            #[cfg(feature = "hosted")]
            Self::Growing(bytes) => bytes,
        }
    }

    #[inline(always)]
    fn room_mut(&mut self) -> &mut [u8] {
        match self {
            // SAFETY: as for `room`.
            Self::Lent(start, size) => unsafe { core::slice::from_raw_parts_mut(*start, *size) },
            #[cfg(feature = "hosted")]
            Self::Growing(bytes) => bytes,
        }
    }

    #[cfg(feature = "hosted")]
    fn grow(&mut self, size: usize) {
        if let Self::Growing(bytes) = self {
            bytes.grow(size);
        }
    }
}

impl Buffer for &mut Storage {
    fn room(&self) -> &[u8] {
        Storage::room(self)
    }

    fn room_mut(&mut self) -> &mut [u8] {
        Storage::room_mut(self)
    }

    fn grow(&mut self, size: usize) {
        Storage::grow(self, size);
    }
}
