//! Helpers that read from the caller's chunk of input, and write text into the caller's buffer.

use crate::edge::*;
use crate::result::*;
use crate::text::slimwire_text;
use core::mem::MaybeUninit;

/// Lends `step` the bytes of `*chunk`, and leaves there what it did not take.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
pub(crate) unsafe fn consume<'a, T>(
    chunk: *mut slimwire_text,
    step: impl FnOnce(&mut &'a [u8]) -> T,
) -> Answer<T> {
    // SAFETY: the caller keeps the header's rules.
    unsafe {
        let mut rest = input(chunk)?.bytes()?;
        let result = step(&mut rest);
        give(chunk, rest.into()).map(|()| result)
    }
}

/// Gathers the pieces that `spell` hands out in the caller's buffer.
pub(crate) fn gather(
    space: &mut [MaybeUninit<u8>],
    spell: impl FnOnce(&mut dyn FnMut(&str)),
) -> Answer<&[u8]> {
    let mut size = 0_usize;
    spell(&mut |piece| {
        space
            .iter_mut()
            .skip(size)
            .zip(piece.bytes())
            .for_each(|(slot, byte)| _ = slot.write(byte));
        size = size.saturating_add(piece.len());
    });
    let full = Stop(slimwire_error { code: SLIMWIRE_BUFFER_FULL, offset: 0, amount: size });
    let written = space.get(..size).ok_or(full)?;
    // SAFETY: the pieces have filled the first `size` bytes.
    Ok(unsafe { core::slice::from_raw_parts(written.as_ptr().cast(), size) })
}

/// [`gather`], from and to C's arguments.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
pub(crate) unsafe fn give_spelled(
    buffer: *mut core::ffi::c_void,
    size: usize,
    text: *mut slimwire_text,
    spell: impl FnOnce(&mut dyn FnMut(&str)),
) -> Answer {
    // SAFETY: the caller keeps the header's rules.
    unsafe { give(text, gather(room(buffer.cast(), size)?, spell)?.into()) }
}

/// Hands what `value` displays as to `put`.
#[cfg(any(feature = "hosted", feature = "swank"))]
pub(crate) fn spell_display(value: impl core::fmt::Display, put: &mut dyn FnMut(&str)) {
    struct Pieces<'a>(&'a mut dyn FnMut(&str));
    impl core::fmt::Write for Pieces<'_> {
        fn write_str(&mut self, piece: &str) -> core::fmt::Result {
            (self.0)(piece);
            Ok(())
        }
    }
    // Neither the value nor `put` can fail.
    let _ = core::fmt::write(&mut Pieces(put), format_args!("{value}"));
}
