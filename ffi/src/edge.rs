//! What every function does at the boundary: check pointers, find an object's state, report
//! failure.

use crate::result::*;
use core::mem::MaybeUninit;
use core::slice;
use slimwire_core::{Error, ErrorKind};

/// Why a function did not succeed.
pub(crate) struct Stop(pub(crate) slimwire_error);

pub(crate) type Answer<T = ()> = Result<T, Stop>;

impl Stop {
    pub(crate) const END: Self = Self::code(SLIMWIRE_END);
    pub(crate) const NEED_MORE: Self = Self::code(SLIMWIRE_NEED_MORE);
    pub(crate) const BAD_ARGUMENT: Self = Self::code(SLIMWIRE_BAD_ARGUMENT);

    pub(crate) const fn code(code: slimwire_result) -> Self {
        Self(slimwire_error { code, offset: 0, amount: 0 })
    }
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self(slimwire_error {
            code: error.kind() as i32,
            offset: error.offset(),
            amount: error.amount(),
        })
    }
}

impl From<ErrorKind> for Stop {
    fn from(kind: ErrorKind) -> Self {
        Self::code(kind as i32)
    }
}

/// Runs a function's body. No panic gets past it.
#[inline(always)]
pub(crate) fn guard(body: impl FnOnce() -> Answer) -> slimwire_result {
    // SAFETY: null asks for no details.
    unsafe { guard_with(core::ptr::null_mut(), body) }
}

/// [`guard`], with the details of a failure going to `error` unless that is null.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[inline(always)]
pub(crate) unsafe fn guard_with(
    error: *mut slimwire_error,
    body: impl FnOnce() -> Answer,
) -> slimwire_result {
    if !is_aligned(error) {
        return SLIMWIRE_MISALIGNED;
    }
    #[cfg(feature = "hosted")]
    let body = || {
        std::panic::catch_unwind(std::panic::AssertUnwindSafe(body))
            .unwrap_or(Err(Stop::code(SLIMWIRE_INTERNAL)))
    };
    let Err(Stop(details)) = body() else { return SLIMWIRE_OK };
    let is_failure = !matches!(details.code, SLIMWIRE_NEED_MORE | SLIMWIRE_END);
    if is_failure && !error.is_null() {
        // SAFETY: it is aligned and not null; the rest is the caller's promise.
        unsafe { error.write(details) };
    }
    details.code
}

/// 32-bit Windows aligns its stack to four bytes whatever a type asks for, and rustc relies on no
/// more than that there.
#[inline(always)]
fn is_aligned<T>(pointer: *const T) -> bool {
    let most = if cfg!(all(windows, target_arch = "x86")) { 4 } else { usize::MAX };
    pointer.addr().is_multiple_of(align_of::<T>().min(most))
}

#[inline(always)]
fn check<T>(pointer: *const T) -> Answer {
    match (pointer.is_null(), is_aligned(pointer)) {
        (true, _) => Err(Stop::code(SLIMWIRE_NULL_POINTER)),
        (_, false) => Err(Stop::code(SLIMWIRE_MISALIGNED)),
        _ => Ok(()),
    }
}

fn check_count<T>(pointer: *const T, count: usize) -> Answer {
    check(pointer).and(if count > isize::MAX as usize / size_of::<T>() {
        Err(Stop::BAD_ARGUMENT)
    } else {
        Ok(())
    })
}

/// # Safety
/// The [shared rules](crate#safety) hold.
#[inline(always)]
pub(crate) unsafe fn input<'a, T>(pointer: *const T) -> Answer<&'a T> {
    // SAFETY: it is aligned and not null; the rest is the caller's promise.
    check(pointer).map(|()| unsafe { &*pointer })
}

/// A place for a result. Take it before doing anything, so that a bad pointer changes nothing.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[inline(always)]
pub(crate) unsafe fn output<'a, T>(pointer: *mut T) -> Answer<&'a mut MaybeUninit<T>> {
    // SAFETY: as for `input`.
    check(pointer).map(|()| unsafe { &mut *pointer.cast() })
}

/// # Safety
/// The [shared rules](crate#safety) hold.
#[inline(always)]
pub(crate) unsafe fn give<T>(pointer: *mut T, value: T) -> Answer {
    // SAFETY: as for `input`.
    check(pointer).map(|()| unsafe { pointer.write(value) })
}

/// # Safety
/// The [shared rules](crate#safety) hold.
pub(crate) unsafe fn items<'a, T>(pointer: *const T, count: usize) -> Answer<&'a [T]> {
    if count == 0 {
        return Ok(&[]);
    }
    // SAFETY: as for `input`, and the size fits an `isize`.
    check_count(pointer, count).map(|()| unsafe { slice::from_raw_parts(pointer, count) })
}

/// Room that C may not have initialised.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
pub(crate) unsafe fn room<'a, T>(
    pointer: *mut T,
    count: usize,
) -> Answer<&'a mut [MaybeUninit<T>]> {
    if count == 0 {
        return Ok(&mut []);
    }
    // SAFETY: as for `items`.
    check_count(pointer, count)
        .map(|()| unsafe { slice::from_raw_parts_mut(pointer.cast(), count) })
}

/// [`room`] for the core, which takes only initialised memory.
///
/// # Safety
/// The [shared rules](crate#safety) hold, and any bytes are a valid `T`.
pub(crate) unsafe fn initialised_room<'a, T>(pointer: *mut T, count: usize) -> Answer<&'a mut [T]> {
    // SAFETY: the caller's promise.
    let room = unsafe { room(pointer, count)? };
    initialise(room);
    // SAFETY: every byte now has a value, and any value will do.
    Ok(unsafe { slice::from_raw_parts_mut(room.as_mut_ptr().cast(), count) })
}

/// Gives every byte some value. Writing zeros would take a tenth of the time of reading a tape. An
/// empty block of assembly costs nothing, and the compiler must assume that it has written them all.
#[cfg(all(
    not(miri),
    any(target_arch = "x86", target_arch = "x86_64", target_arch = "arm", target_arch = "aarch64")
))]
#[inline(always)]
fn initialise<T>(room: &mut [MaybeUninit<T>]) {
    // SAFETY: the block has no instruction.
    unsafe {
        core::arch::asm!("/* {0} */", in(reg) room.as_mut_ptr(), options(nostack, preserves_flags))
    };
}

#[cfg(not(all(
    not(miri),
    any(target_arch = "x86", target_arch = "x86_64", target_arch = "arm", target_arch = "aarch64")
)))]
fn initialise<T>(room: &mut [MaybeUninit<T>]) {
    room.fill_with(MaybeUninit::zeroed);
}

/// A writer that remembers a refused write, so that an incomplete message cannot be finished.
pub(crate) struct Strict<W> {
    pub(crate) writer: W,
    /// The first refusal, or `SLIMWIRE_OK`.
    refusal: slimwire_result,
}

impl<W> Strict<W> {
    pub(crate) fn new(writer: W) -> Self {
        Self { writer, refusal: SLIMWIRE_OK }
    }

    #[inline(always)]
    pub(crate) fn write(&mut self, step: impl FnOnce(&mut W) -> Answer) -> Answer {
        step(&mut self.writer).inspect_err(|stop| {
            if self.refusal == SLIMWIRE_OK {
                self.refusal = stop.0.code;
            }
        })
    }

    /// The writer, if nothing was refused.
    pub(crate) fn whole(&self) -> Answer<&W> {
        if self.refusal == SLIMWIRE_OK { Ok(&self.writer) } else { Err(Stop::code(self.refusal)) }
    }

    /// Forgets any refusal, and fails with it one last time.
    pub(crate) fn take_refusal(&mut self) -> Answer {
        let outcome = self.whole().map(drop);
        self.refusal = SLIMWIRE_OK;
        outcome
    }
}

#[repr(C)]
struct Tagged<T> {
    tag: u32,
    state: T,
}

/// A C struct that provides storage for a Rust value. A tag in front says whether it holds one.
pub(crate) trait Opaque: Sized {
    type State;
    const TAG: u32;

    /// # Safety
    /// The [shared rules](crate#safety) hold.
    unsafe fn init(this: *mut Self, state: Self::State) -> Answer {
        const {
            assert!(
                size_of::<Tagged<Self::State>>() <= size_of::<Self>()
                    && align_of::<Tagged<Self::State>>() <= align_of::<Self>()
            )
        };
        // SAFETY: the state fits, as was just asserted.
        check(this).map(|()| unsafe {
            this.cast::<Tagged<Self::State>>().write(Tagged { tag: Self::TAG, state })
        })
    }

    /// # Safety
    /// The [shared rules](crate#safety) hold.
    unsafe fn peek<'a>(this: *const Self) -> Answer<&'a Self::State> {
        check(this)?;
        // SAFETY: only `init` writes the tag, and the state with it.
        unsafe {
            if *this.cast::<u32>() == Self::TAG {
                Ok(&(*this.cast::<Tagged<Self::State>>()).state)
            } else {
                Err(Stop::code(SLIMWIRE_NOT_INITIALISED))
            }
        }
    }

    /// # Safety
    /// The [shared rules](crate#safety) hold.
    unsafe fn state<'a>(this: *mut Self) -> Answer<&'a mut Self::State> {
        // SAFETY: `peek` has found a state there.
        unsafe {
            Self::peek(this).map(drop).map(|()| &mut (*this.cast::<Tagged<Self::State>>()).state)
        }
    }

    /// Moves the state out, and leaves the object uninitialised.
    ///
    /// # Safety
    /// The [shared rules](crate#safety) hold.
    unsafe fn take(this: *mut Self) -> Answer<Self::State> {
        // SAFETY: the tag is cleared, so the state is never read again.
        unsafe {
            let state = core::ptr::read(Self::peek(this)?);
            this.cast::<u32>().write(0);
            Ok(state)
        }
    }

    /// Like `free`, it takes null.
    ///
    /// # Safety
    /// The [shared rules](crate#safety) hold.
    unsafe fn free(this: *mut Self) -> slimwire_result {
        // SAFETY: the caller keeps the header's rules.
        guard(|| if this.is_null() { Ok(()) } else { unsafe { Self::take(this).map(drop) } })
    }
}

macro_rules! opaque {
    ($name:ty, $state:ty, $tag:literal) => {
        impl $crate::edge::Opaque for $name {
            type State = $state;
            const TAG: u32 = u32::from_le_bytes(*$tag);
        }
    };
}

pub(crate) use opaque;
