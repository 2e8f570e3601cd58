//! The state of a `slimwire_call`, and the functions with which a fixture reads and assigns
//! symbols.

use super::entry::{Entries, slimwire_call};
use super::objects::{Object, Pool};
use super::returned::Returned;
use crate::edge::*;
use crate::messages::SLIMWIRE_CONTROL_NONE;
use crate::result::SLIMWIRE_INVALID_UTF8;
use crate::spell::*;
use core::ffi::{CStr, c_char};
use slimwire_core::slim::{Arg, Args, Handle, Outcome};

/// A table of fixtures, and the pool that holds its objects.
#[derive(Clone, Copy)]
pub(super) struct Fixtures {
    pub(super) entries: Entries,
    pub(super) pool: Pool,
}

/// The conversation's symbols, which an engine and a server reach in different ways.
pub(super) trait Symbols {
    /// Shows `read` the symbol's value, if it has one.
    fn get(&self, name: &str, read: &mut dyn FnMut(Outcome<'_>));
    fn set(&mut self, name: &str, text: &str) -> slimwire_core::Result<()>;
}

pub(super) struct Call<'a, 'room> {
    pub(super) fixtures: Fixtures,
    pub(super) args: Args<'a>,
    /// The object that is called.
    pub(super) target: Option<Handle>,
    /// The object that `slimwire_return_new` made.
    pub(super) made: Option<Handle>,
    pub(super) returned: Returned<'room>,
    pub(super) symbols: &'a mut dyn Symbols,
    /// The lists that were read as text.
    #[cfg(feature = "hosted")]
    pub(super) spelled: std::vec::Vec<std::string::String>,
}

impl Call<'_, '_> {
    /// The objects that the fixture can have been given.
    pub(super) fn objects(&self) -> impl Iterator<Item = (Handle, Object)> {
        let arguments = self.args.filter_map(|arg| match arg {
            Arg::Object { handle, .. } => Some(handle),
            _ => None,
        });
        let handles = self.target.into_iter().chain(self.made).chain(arguments);
        // SAFETY: the engine holds each of them during the call.
        handles.map(|handle| (handle, unsafe { Object::of(handle) }))
    }
}

/// Runs a helper's body, and tells whether it worked. If it did not, the call has failed.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[inline(always)]
pub(super) unsafe fn help(
    call: *mut slimwire_call,
    body: impl FnOnce(&mut Call<'static, 'static>) -> Answer,
) -> bool {
    let result = guard(|| {
        // SAFETY: a fixture only has the pointer that it was called with, during that call.
        let call = unsafe { output(call.cast::<Call<'static, 'static>>())?.assume_init_mut() };
        body(call).inspect_err(|stop| call.returned.refuse(SLIMWIRE_CONTROL_NONE, stop))
    });
    result == crate::result::SLIMWIRE_OK
}

/// Text that ends in a zero byte.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
pub(super) unsafe fn string<'a>(start: *const c_char) -> Answer<&'a str> {
    // SAFETY: the caller keeps the header's rules.
    let terminated = unsafe { input(start).map(|_| CStr::from_ptr(start))? };
    terminated.to_str().map_err(|_| Stop::code(SLIMWIRE_INVALID_UTF8))
}

/// Copies a value as text, with a zero byte after it.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
pub(super) unsafe fn copy_string(value: Arg<'_>, buffer: *mut c_char, size: usize) -> Answer {
    // SAFETY: the caller keeps the header's rules.
    let space = unsafe { room(buffer.cast::<u8>(), size)? };
    // A first pass leaves the buffer as it was, and terminated, if the text does not fit.
    let mut needed = 1_usize;
    value.spell(&mut |piece| needed = needed.saturating_add(piece.len()));
    let space = space.get_mut(..needed).ok_or(slimwire_core::ErrorKind::BufferFull)?;
    let terminated = gather(space, |put| {
        value.spell(put);
        put("\0");
    });
    terminated.map(drop)
}

/// Copies the text of the symbol `name`, without its `$`, and a zero byte. Gives false, and does
/// not fail the call, if the symbol is undefined or holds an object.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_symbol_get(
    call: *mut slimwire_call,
    name: *const c_char,
    buffer: *mut c_char,
    size: usize,
) -> bool {
    let mut is_defined = false;
    // SAFETY: the caller keeps the header's rules.
    let has_worked = unsafe {
        help(call, |call| {
            let name = string(name)?;
            let mut copied = Ok(());
            call.symbols.get(name, &mut |value| {
                let value = match value {
                    Outcome::Text(text) => Arg::Text(text),
                    Outcome::List(list) => Arg::List(list.iter().into()),
                    Outcome::Null => Arg::Null,
                    _ => return,
                };
                is_defined = true;
                copied = copy_string(value, buffer, size);
            });
            copied.inspect_err(|_| call.returned.fail(&["$", name, " is too long for its buffer"]))
        })
    };
    has_worked && is_defined
}

/// Gives the symbol `name` a text.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_symbol_set(
    call: *mut slimwire_call,
    name: *const c_char,
    text: *const c_char,
) -> bool {
    // SAFETY: the caller keeps the header's rules.
    unsafe { help(call, |call| Ok(call.symbols.set(string(name)?, string(text)?)?)) }
}

impl Call<'_, '_> {
    #[cold]
    pub(super) fn say_pool_is_full(&mut self) {
        let bytes = self.fixtures.pool.size();
        self.returned.spell(
            super::returned::Shape::Message(crate::messages::SLIMWIRE_CONTROL_NONE),
            &|put| {
                put("There is no room for another object: the `objects` buffer has ");
                slimwire_core::slim::convert::spell_integer(bytes as i64, put);
                put(" bytes. Give slimwire_table_init a larger one");
            },
        );
    }
}
