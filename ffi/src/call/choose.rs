//! Choosing the member of a class that a request means.

use super::slimwire_type_kind;
use crate::edge::*;
use crate::reader::Cursor;
use crate::request::*;
use crate::result::*;
use crate::spell::give_spelled;
use crate::text::slimwire_text;
use core::ffi::c_void;
use core::ops::RangeInclusive;
use slimwire_core::slim::call::{Call, Kind, Member, Naming, Role, Route, list_members};

/// What a member does: one of the `SLIMWIRE_ROLE_` constants.
pub type slimwire_role = u32;
/// It is called.
pub const SLIMWIRE_ROLE_METHOD: slimwire_role = 0;
/// It makes an object. Its name does not count.
pub const SLIMWIRE_ROLE_CONSTRUCTOR: slimwire_role = 1;
/// It reads the property `name`.
pub const SLIMWIRE_ROLE_GETTER: slimwire_role = 2;
/// It assigns the property `name`, which a page calls as `setName`.
pub const SLIMWIRE_ROLE_SETTER: slimwire_role = 3;

/// How a language names its members: one of the `SLIMWIRE_NAMING_` constants.
pub type slimwire_naming = u32;
/// As the page does.
pub const SLIMWIRE_NAMING_EXACT: slimwire_naming = 0;
/// `set_cash` also answers to `setCash`.
pub const SLIMWIRE_NAMING_SNAKE_CASE: slimwire_naming = 1;
/// As fitSharp matches: only letters and digits count, and `X` also answers to `getX` and `setX`.
pub const SLIMWIRE_NAMING_FIT_SHARP: slimwire_naming = 2;

fn naming_of(number: slimwire_naming) -> Answer<Naming> {
    let all = [Naming::Exact, Naming::SnakeCase, Naming::FitSharp];
    all.get(number as usize).copied().ok_or(Stop::BAD_ARGUMENT)
}

/// One member of a class.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct slimwire_member {
    /// Its name in the host's language.
    pub name: slimwire_text,
    /// The types of its first parameters. Any further one counts as text.
    pub parameters: *const slimwire_type_kind,
    /// The number of those types.
    pub parameter_count: usize,
    /// The fewest arguments that it takes.
    pub fewest: usize,
    /// The most, or `SLIMWIRE_ANY_COUNT`.
    pub most: usize,
    /// What it does.
    pub role: slimwire_role,
    /// Whether it needs no instance.
    pub is_static: bool,
}

/// A member for whose pointers the header's rules hold. One that is null counts as empty.
#[derive(Clone, Copy)]
struct Valid<'a>(&'a slimwire_member);

impl Member for Valid<'_> {
    #[inline]
    fn name(&self) -> &[u8] {
        // SAFETY: see `Valid`.
        unsafe { self.0.name.bytes() }.unwrap_or(b"")
    }

    #[inline]
    fn role(&self) -> Role {
        match self.0.role {
            SLIMWIRE_ROLE_CONSTRUCTOR => Role::Constructor,
            SLIMWIRE_ROLE_GETTER => Role::Getter,
            SLIMWIRE_ROLE_SETTER => Role::Setter,
            _ => Role::Method,
        }
    }

    #[inline]
    fn is_static(&self) -> bool {
        self.0.is_static
    }

    #[inline]
    fn counts(&self) -> RangeInclusive<usize> {
        self.0.fewest..=self.0.most
    }

    #[inline]
    fn parameter(&self, index: usize) -> Kind {
        // SAFETY: see `Valid`.
        let kinds = unsafe { items(self.0.parameters, self.0.parameter_count) };
        kinds.ok().and_then(|kinds| Kind::from_code(*kinds.get(index)?)).unwrap_or(Kind::Text)
    }
}

/// Gives the index of the member that a request to construct or invoke means, or `SLIMWIRE_END`.
///
/// Start with `attempt` 0. If an argument is refused, the next attempt gives the next best member.
/// If none takes the arguments, report the first refusal. Of equal members the earlier comes first,
/// so list static ones last. Read `request->args` from a copy, since each attempt needs them all.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_choose(
    request: *const slimwire_request,
    members: *const slimwire_member,
    count: usize,
    naming: slimwire_naming,
    attempt: usize,
    index: *mut usize,
) -> slimwire_result {
    // SAFETY: the caller keeps the header's rules.
    guard(|| unsafe {
        let request = input(request)?;
        let route = match request.kind {
            SLIMWIRE_REQUEST_CONSTRUCT => Route::Construct,
            SLIMWIRE_REQUEST_INVOKE => Route::Instance,
            SLIMWIRE_REQUEST_INVOKE_STATIC => Route::Static,
            _ => return Err(Stop::BAD_ARGUMENT),
        };
        let args = match *Opaque::peek(&raw const request.args)? {
            Cursor::Args(args) => args,
            Cursor::Wire(items) => items.into(),
            _ => return Err(Stop::BAD_ARGUMENT),
        };
        let call = Call::new(route, request.name.str()?, args, naming_of(naming)?);
        let mut candidates = call.candidates(items(members, count)?.iter().map(Valid));
        give(index, candidates.nth(attempt).ok_or(Stop::END)?.0)
    })
}

/// Writes the answer to `SLIMWIRE_REQUEST_LIST_METHODS`.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_format_members(
    members: *const slimwire_member,
    count: usize,
    naming: slimwire_naming,
    buffer: *mut c_void,
    size: usize,
    text: *mut slimwire_text,
    error: *mut slimwire_error,
) -> slimwire_result {
    // SAFETY: the caller keeps the header's rules.
    unsafe {
        guard_with(error, || {
            let members = items(members, count)?.iter().map(Valid);
            let naming = naming_of(naming)?;
            give_spelled(buffer, size, text, |put| list_members(members, naming, put))
        })
    }
}
