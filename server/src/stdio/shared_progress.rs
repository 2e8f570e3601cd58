//! A conversation's progress, in memory that the pump's process can read once the server is gone.

use crate::progress::IDLE;
use std::ptr::null_mut;
use std::sync::atomic::{AtomicBool, AtomicPtr, AtomicUsize, Ordering::Relaxed};

/// The instructions of a larger batch are not named. Only the pages that are used take memory.
const LARGEST_BATCH: usize = 32 << 20;

/// The text of the batch follows it.
#[repr(C)]
struct Header {
    remaining: AtomicUsize,
    size: AtomicUsize,
    is_taken: AtomicBool,
}

static MEMORY: AtomicPtr<Header> = AtomicPtr::new(null_mut());

/// The right to write the shared memory, which is never unmapped.
pub(crate) struct SharedProgress(&'static Header);

fn header() -> Option<&'static Header> {
    // SAFETY: the pointer is null or to a mapping that stays, and zeros are a valid header.
    unsafe { MEMORY.load(Relaxed).as_ref() }
}

fn text() -> *mut u8 {
    MEMORY.load(Relaxed).wrapping_add(1).cast()
}

/// Call it before the pump is forked. If mapping fails, the only loss is that a crash is not named.
#[cfg(unix)]
pub(super) fn map() {
    if header().is_some() {
        return;
    }
    let size = size_of::<Header>() + LARGEST_BATCH;
    let access = libc::PROT_READ | libc::PROT_WRITE;
    // SAFETY: a new anonymous mapping touches nothing that exists.
    let memory =
        unsafe { libc::mmap(null_mut(), size, access, libc::MAP_SHARED | libc::MAP_ANON, -1, 0) };
    if memory != libc::MAP_FAILED {
        MEMORY.store(memory.cast(), Relaxed);
    }
}

/// The instruction that was running.
///
/// # Safety
/// The server's process must have ended, so that nothing writes the memory.
#[cfg(unix)]
pub(super) unsafe fn last_instruction() -> Option<impl std::fmt::Display> {
    let header = header()?;
    // A fixture that crashed may have written anywhere, so the size is not trusted.
    let size = header.size.load(Relaxed).min(LARGEST_BATCH);
    // SAFETY: so many bytes are mapped, and the caller promises that they no longer change.
    let batch = unsafe { std::slice::from_raw_parts(text(), size) };
    crate::progress::current_instruction(batch, header.remaining.load(Relaxed))
}

impl SharedProgress {
    /// None if there is no shared memory, or another conversation has it.
    pub(crate) fn take() -> Option<Self> {
        header().filter(|header| !header.is_taken.swap(true, Relaxed)).map(Self)
    }

    /// Only one thread at a time may call it.
    pub(crate) fn set_batch(&self, batch: &str) {
        let size = if batch.len() <= LARGEST_BATCH { batch.len() } else { 0 };
        self.set_remaining(IDLE);
        // SAFETY: so many bytes are mapped, and only the holder of this value writes them.
        unsafe { text().copy_from_nonoverlapping(batch.as_ptr(), size) };
        self.0.size.store(size, Relaxed);
    }

    #[inline]
    pub(crate) fn set_remaining(&self, remaining: usize) {
        self.0.remaining.store(remaining, Relaxed);
    }
}

impl Drop for SharedProgress {
    fn drop(&mut self) {
        self.set_remaining(IDLE);
        self.0.is_taken.store(false, Relaxed);
    }
}
