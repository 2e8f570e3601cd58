//! Where a table's objects live: on the heap, or in equal slots of the caller's buffer.

use super::entry::{Class, Entries};
use crate::edge::{Answer, Stop, initialised_room};
use core::ffi::c_void;
use slimwire_core::slim::Handle;

/// An object as the engine knows it. Its address is its handle.
#[derive(Clone, Copy)]
pub(super) struct Object {
    pub(super) class: Class,
    pub(super) data: *mut c_void,

    is_part: bool,
}

impl Object {
    /// The handle must be one that [`Pool`] gave, and has not taken back.
    ///
    /// # Safety
    /// The [shared rules](crate#safety) hold, and each handle is of a live object of this table.
    #[inline]
    pub(super) unsafe fn of(handle: Handle) -> Self {
        // SAFETY: the caller's promise.
        unsafe { *(handle.0 as *const Self) }
    }
}

/// A part has the identity of its owner.
///
/// # Safety
/// As for [`Object::of`].
pub(super) unsafe fn identity_of(handle: Handle) -> usize {
    // SAFETY: a handle is the address of one of a live header's two objects.
    unsafe {
        let offset =
            if Object::of(handle).is_part { core::mem::offset_of!(Header, part) } else { 0 };
        (*((handle.0 - offset) as *const Header)).identity
    }
}

/// What stands in front of the fixture's own data. Programs size their buffers by it, so it must
/// not grow.
#[repr(C, align(16))]
struct Header {
    own: Object,
    /// Its system under test, which may have the same data but needs another handle.
    part: Object,
    /// The number by which a page tells it from all other objects.
    identity: usize,
    is_used: bool,
}

fn size_with_header(class: Class) -> usize {
    size_of::<Header>() + class.size().next_multiple_of(align_of::<Header>())
}

#[derive(Clone, Copy)]
pub(super) enum Pool {
    Slots {
        first: *mut u8,
        slot_size: usize,
        count: usize,
    },
    #[cfg(feature = "hosted")]
    Heap,
}

impl Pool {
    /// # Safety
    /// The [shared rules](crate#safety) hold.
    pub(super) unsafe fn new(table: Entries, buffer: *mut c_void, size: usize) -> Answer<Self> {
        match size {
            #[cfg(feature = "hosted")]
            usize::MAX if buffer.is_null() => return Ok(Self::Heap),
            usize::MAX => return Err(Stop::BAD_ARGUMENT),
            _ => {}
        }
        // SAFETY: the caller keeps the header's rules.
        let room = unsafe { initialised_room(buffer.cast::<u8>(), size)? };
        // With zeros, no slot is in use.
        room.fill(0);
        let padding = room.as_ptr().addr().wrapping_neg() % align_of::<Header>();
        let slot_size = table.classes().map(size_with_header).max().unwrap_or(0);
        let count = size.saturating_sub(padding).checked_div(slot_size).unwrap_or(0);
        Ok(Self::Slots { first: room.as_mut_ptr().wrapping_add(padding), slot_size, count })
    }

    /// How many bytes its slots take.
    pub(super) fn size(self) -> usize {
        match self {
            Self::Slots { slot_size, count, .. } => slot_size * count,
            #[cfg(feature = "hosted")]
            Self::Heap => 0,
        }
    }

    /// An object whose data is zeros, if there is room.
    pub(super) fn create(self, class: Class) -> Option<Handle> {
        let (header, identity) = self.free_place(class)?;
        let own = Object { class, data: header.wrapping_add(1).cast(), is_part: false };
        // SAFETY: the place is aligned, free, and has room for the header and the data.
        unsafe {
            own.data.cast::<u8>().write_bytes(0, class.size());
            header.write(Header { own, part: own, identity, is_used: true });
        }
        Some(Handle(header as usize))
    }

    /// Room for an object, and an identity that no earlier one had.
    #[cfg_attr(not(feature = "hosted"), allow(unused_variables, reason = "slots are all alike"))]
    fn free_place(self, class: Class) -> Option<(*mut Header, usize)> {
        match self {
            Self::Slots { first, slot_size, count } => (0..count).find_map(|index| {
                let header = first.wrapping_add(index * slot_size).cast::<Header>();
                // SAFETY: each slot is aligned, and its flag was zeroed or written.
                if unsafe { (*header).is_used } {
                    return None;
                }
                // SAFETY: the same holds for the identity of its last object.
                let last = unsafe { (*header).identity };
                // Each slot counts in steps of the number of slots, so that no two collide. The
                // first of three has the identities 1, 4, 7 and so on.
                Some((header, if last == 0 { index + 1 } else { last.wrapping_add(count) }))
            }),
            #[cfg(feature = "hosted")]
            Self::Heap => {
                use core::sync::atomic::{AtomicUsize, Ordering};
                static LAST_IDENTITY: AtomicUsize = AtomicUsize::new(0);
                let identity = LAST_IDENTITY.fetch_add(1, Ordering::Relaxed) + 1;
                // SAFETY: the size is not zero.
                let place = unsafe { std::alloc::alloc(layout(class)?) };
                (!place.is_null()).then_some((place.cast(), identity))
            }
        }
    }

    /// Takes back an object that `create` gave.
    ///
    /// # Safety
    /// The [shared rules](crate#safety) hold, and each handle is of a live object of this table.
    pub(super) unsafe fn free(self, handle: Handle) {
        let header = handle.0 as *mut Header;
        // SAFETY: the caller's promise, and the layout is the one that it was made with.
        unsafe {
            (*header).is_used = false;
            #[cfg(feature = "hosted")]
            if let (Self::Heap, Some(layout)) = (self, layout((*header).own.class)) {
                std::alloc::dealloc(header.cast(), layout);
            }
        }
    }
}

#[cfg(feature = "hosted")]
fn layout(class: Class) -> Option<core::alloc::Layout> {
    core::alloc::Layout::from_size_align(size_with_header(class), align_of::<Header>()).ok()
}

/// A handle for the member of `owner` at `offset`, unless `owner` is itself only a part.
///
/// # Safety
/// The [shared rules](crate#safety) hold, and each handle is of a live object of this table.
pub(super) unsafe fn part_of(owner: Handle, class: Class, offset: usize) -> Option<Handle> {
    // SAFETY: the handle is live, and one that is not a part's points to a header.
    unsafe {
        let Object { data, is_part: false, .. } = Object::of(owner) else {
            return None;
        };
        let part = &raw mut (*(owner.0 as *mut Header)).part;
        // It is written once, as a fixture that timed out may still be reading it.
        if !(*part).is_part {
            let data = data.wrapping_byte_add(offset);
            part.write(Object { class, data, is_part: true });
        }
        Some(Handle(part as usize))
    }
}
