//! Reading Slim lists: a cursor that needs no storage, or a tape.

use crate::edge::*;
use crate::framer::limits;
use crate::result::*;
use crate::spell::*;
use crate::text::*;
use core::ffi::c_void;
use slimwire_core::slim::call::Elements;
use slimwire_core::slim::convert::{ListItems, parse_list, parse_nested_list};
use slimwire_core::slim::{Arg, Args, Handle, Item, Items, List, NULL, Tape, Token};

#[derive(Clone, Copy)]
pub(crate) enum Cursor {
    Wire(Items<'static>),
    Args(Args<'static>),
    Split(ListItems<'static>),
    Elements(Elements<'static>),
    /// Not a list, but an item that was read from one on the wire.
    Of(Item<'static>),
}

/// A cursor over the items of a list, or the arguments of a request. A copy goes on by itself.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct slimwire_list {
    /// Private.
    pub opaque: [u64; 8],
}

opaque!(slimwire_list, Cursor, b"list");

impl From<Cursor> for slimwire_list {
    fn from(cursor: Cursor) -> Self {
        let mut list = Self { opaque: [0; 8] };
        // SAFETY: the pointer is to a whole, aligned object, so this cannot fail.
        let _ = unsafe { Opaque::init(&raw mut list, cursor) };
        list
    }
}

/// What an item is: one of the `SLIMWIRE_ITEM_` constants.
pub type slimwire_item_kind = u32;
/// Text.
pub const SLIMWIRE_ITEM_TEXT: slimwire_item_kind = 0;
/// A list.
pub const SLIMWIRE_ITEM_LIST: slimwire_item_kind = 1;
/// Among a request's arguments: a symbol that holds null.
pub const SLIMWIRE_ITEM_NULL: slimwire_item_kind = 2;
/// Among a request's arguments: a symbol that holds an object.
pub const SLIMWIRE_ITEM_OBJECT: slimwire_item_kind = 3;

/// One item of a list.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct slimwire_item {
    /// Private. `slimwire_item_list` opens a list.
    pub source: slimwire_list,
    /// Its text. A list has its wire form here, or among a request's arguments nothing.
    pub text: slimwire_text,
    /// An object's handle, lent for this request.
    pub object: usize,
    /// What it is.
    pub kind: slimwire_item_kind,
}

impl From<Item<'static>> for slimwire_item {
    fn from(item: Item<'static>) -> Self {
        let kind = if item.as_list().is_some() { SLIMWIRE_ITEM_LIST } else { SLIMWIRE_ITEM_TEXT };
        Self { source: Cursor::Of(item).into(), text: item.text().into(), object: 0, kind }
    }
}

impl From<Arg<'static>> for slimwire_item {
    fn from(arg: Arg<'static>) -> Self {
        let (kind, text, object, items) = match arg {
            Arg::Text(text) => (SLIMWIRE_ITEM_TEXT, text, 0, Args::default()),
            Arg::List(items) => (SLIMWIRE_ITEM_LIST, "", 0, items),
            Arg::Object { handle, text } => (SLIMWIRE_ITEM_OBJECT, text, handle.0, Args::default()),
            _ => (SLIMWIRE_ITEM_NULL, NULL, 0, Args::default()),
        };
        Self { source: Cursor::Args(items).into(), text: text.into(), object, kind }
    }
}

impl slimwire_item {
    /// The item as an argument.
    ///
    /// # Safety
    /// The [shared rules](crate#safety) hold.
    #[inline]
    pub(crate) unsafe fn arg(this: *const Self) -> Answer<Arg<'static>> {
        // SAFETY: the caller keeps the header's rules.
        unsafe {
            let item = input(this)?;
            Ok(match (item.kind, Opaque::peek(&raw const item.source)) {
                (SLIMWIRE_ITEM_LIST, Ok(&Cursor::Of(wire))) => wire.into(),
                (SLIMWIRE_ITEM_LIST, Ok(&Cursor::Args(args))) => Arg::List(args),
                (SLIMWIRE_ITEM_NULL, _) => Arg::Null,
                (SLIMWIRE_ITEM_OBJECT, _) => {
                    Arg::Object { handle: Handle(item.object), text: item.text.str()? }
                }
                _ => Arg::Text(item.text.str()?),
            })
        }
    }

    /// # Safety
    /// The [shared rules](crate#safety) hold.
    pub(crate) unsafe fn wire(this: *const Self) -> Answer<Option<Item<'static>>> {
        // SAFETY: the caller keeps the header's rules.
        Ok(if let Cursor::Of(item) = unsafe { Opaque::peek(&raw const input(this)?.source)? } {
            Some(*item)
        } else {
            None
        })
    }
}

/// Checks that `payload` is UTF-8 and, as a whole, one list.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_list_open(
    list: *mut slimwire_list,
    payload: slimwire_text,
    dialect: slimwire_dialect,
    error: *mut slimwire_error,
) -> slimwire_result {
    // SAFETY: the caller keeps the header's rules.
    unsafe {
        guard_with(error, || {
            Opaque::init(
                list,
                Cursor::Wire(List::parse(payload.bytes()?, dialect_of(dialect)?)?.iter()),
            )
        })
    }
}

/// The number of items that are left; 0 if `list` is not an open list.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_list_count(list: *const slimwire_list) -> usize {
    // SAFETY: the caller keeps the header's rules.
    match unsafe { Opaque::peek(list) } {
        Ok(Cursor::Wire(items)) => items.size_hint().0,
        Ok(Cursor::Args(args)) => args.len(),
        Ok(Cursor::Split(items)) => items.count(),
        Ok(Cursor::Elements(items)) => items.count(),
        _ => 0,
    }
}

/// Gives the next item, or `SLIMWIRE_END`.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_list_next(
    list: *mut slimwire_list,
    item: *mut slimwire_item,
) -> slimwire_result {
    // SAFETY: the caller keeps the header's rules.
    guard(|| unsafe {
        let item = output(item)?;
        let next = match Opaque::state(list)? {
            Cursor::Wire(items) => items.next().map(Into::into),
            Cursor::Args(args) => args.next().map(Into::into),
            Cursor::Split(items) => items.next().map(|text| Arg::Text(text).into()),
            Cursor::Elements(items) => items.next().map(Into::into),
            Cursor::Of(_) => None,
        };
        item.write(next.ok_or(Stop::END)?);
        Ok(())
    })
}

/// Opens an item as a list. Text is read as `[a, b]`, as for a parameter of type list.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_item_list(
    item: *const slimwire_item,
    list: *mut slimwire_list,
) -> slimwire_result {
    // SAFETY: the caller keeps the header's rules.
    guard(|| unsafe {
        let cursor = match (input(item)?.kind, Opaque::peek(&raw const (*item).source)) {
            (SLIMWIRE_ITEM_LIST, Ok(Cursor::Of(wire))) => {
                Cursor::Wire(wire.as_list().map(|list| list.iter()).unwrap_or_default())
            }
            (SLIMWIRE_ITEM_LIST, cursor) => *cursor?,
            (SLIMWIRE_ITEM_TEXT, _) => Cursor::Split(parse_list((*item).text.str()?)),
            _ => return Err(Stop::code(SLIMWIRE_BAD_VALUE)),
        };
        Opaque::init(list, cursor)
    })
}

/// Opens text as a list of lists: in `[[1, 2], [3]]`, a comma inside inner brackets ends no item.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_parse_nested_list(
    text: slimwire_text,
    list: *mut slimwire_list,
) -> slimwire_result {
    // SAFETY: the caller keeps the header's rules.
    guard(|| unsafe { Opaque::init(list, Cursor::Split(parse_nested_list(text.str()?))) })
}

/// Gives an item as a parameter of type text receives it. Only a list, which reads `[a, b]`, needs
/// the buffer.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_item_text(
    item: *const slimwire_item,
    buffer: *mut c_void,
    size: usize,
    text: *mut slimwire_text,
    error: *mut slimwire_error,
) -> slimwire_result {
    // SAFETY: the caller keeps the header's rules.
    unsafe {
        guard_with(error, || match slimwire_item::arg(item)? {
            Arg::Text(plain) | Arg::Object { text: plain, .. } => give(text, plain.into()),
            Arg::Null => give(text, NULL.into()),
            list => give_spelled(buffer, size, text, |put| list.spell(put)),
        })
    }
}

/// The `count` of a token that is not a list.
pub const SLIMWIRE_TOKEN_TEXT: u32 = 0xFFFF_FFFF;

/// One item on a tape. Tokens are in document order, and the first is the whole list.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct slimwire_token {
    /// Where its text starts in the payload.
    pub start: u32,
    /// Where its text ends.
    pub end: u32,
    /// The number of items of a list, or `SLIMWIRE_TOKEN_TEXT`.
    pub count: u32,
    /// The index of the first token after it and all that is nested in it.
    pub next: u32,
}

/// Locates every nested item of `payload` in one pass, and gives the number of tokens used.
/// One token for each eight bytes is always enough. A `max_depth` of 0 means 128.
/// With `in_utf16`, offsets count UTF-16 units, for hosts that decode the payload once and slice
/// it.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[allow(
    clippy::too_many_arguments,
    reason = "a struct of options could not grow without breaking the ABI"
)]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_tape_read(
    payload: slimwire_text,
    dialect: slimwire_dialect,
    max_depth: usize,
    in_utf16: bool,
    tokens: *mut slimwire_token,
    capacity: usize,
    used: *mut usize,
    error: *mut slimwire_error,
) -> slimwire_result {
    // SAFETY: the caller keeps the header's rules.
    unsafe {
        guard_with(error, || {
            const { assert!(size_of::<Token>() == size_of::<slimwire_token>()) };
            let tokens = initialised_room(tokens.cast::<Token>(), capacity)?;
            let used = output(used)?;
            let tape = Tape::read(
                payload.bytes()?,
                dialect_of(dialect)?,
                limits(usize::MAX, max_depth),
                tokens,
            )?;
            used.write(if in_utf16 { tape.into_utf16().len() } else { tape.tokens().len() });
            Ok(())
        })
    }
}
