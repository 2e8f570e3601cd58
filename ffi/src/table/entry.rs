//! The table as C writes it, and the search for a class or a member in it.

use crate::edge::input;
use crate::text::slimwire_text;
use core::ffi::c_void;
use core::ops::RangeInclusive;
use slimwire_core::slim::call::{Call, Member, Naming, Role, Route};

/// One call of a fixture: its arguments, and where its result goes. It lasts for the call.
///
/// A helper that fails makes that the call's exception, and later results are then ignored.
pub struct slimwire_call;

/// A constructor, method or destructor. It must return, not throw or jump.
pub type slimwire_function =
    Option<unsafe extern "C" fn(call: *mut slimwire_call, object: *mut c_void)>;

/// What an entry is: one of the `SLIMWIRE_ENTRY_` constants.
pub type slimwire_entry_kind = u32;
/// See `SLIMWIRE_END_OF_TABLE`.
pub const SLIMWIRE_ENTRY_END: slimwire_entry_kind = 0;
/// See `SLIMWIRE_CLASS`.
pub const SLIMWIRE_ENTRY_CLASS: slimwire_entry_kind = 1;
/// See `SLIMWIRE_CONSTRUCTOR`.
pub const SLIMWIRE_ENTRY_CONSTRUCTOR: slimwire_entry_kind = 2;
/// See `SLIMWIRE_METHOD`.
pub const SLIMWIRE_ENTRY_METHOD: slimwire_entry_kind = 3;
/// See `SLIMWIRE_FUNCTION`.
pub const SLIMWIRE_ENTRY_FUNCTION: slimwire_entry_kind = 4;
/// See `SLIMWIRE_DESTRUCTOR`.
pub const SLIMWIRE_ENTRY_DESTRUCTOR: slimwire_entry_kind = 5;
/// See `SLIMWIRE_SYSTEM_UNDER_TEST`.
pub const SLIMWIRE_ENTRY_SYSTEM_UNDER_TEST: slimwire_entry_kind = 6;

/// `SLIMWIRE_ANY_COUNT`
const ANY_COUNT: usize = usize::MAX;

/// One line of a table of fixtures. Write it with the macros at the top of this header.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct slimwire_entry {
    /// What it is.
    pub kind: slimwire_entry_kind,
    /// The class or method.
    pub name: slimwire_text,
    /// A size, a number of arguments or an offset.
    pub number: usize,
    /// What is called.
    pub function: slimwire_function,
}

impl slimwire_entry {
    /// The name, which [`Entries::checked`] has found to be text.
    pub(super) fn text(&self) -> &'static str {
        // SAFETY: a table lasts as long as it is served.
        unsafe { self.name.str() }.unwrap_or_default()
    }

    #[inline]
    fn is_named(&self, name: &str) -> bool {
        Member::name(self) == name.as_bytes()
    }
}

impl Member for slimwire_entry {
    #[inline]
    fn name(&self) -> &[u8] {
        // SAFETY: a table lasts as long as it is served.
        unsafe { self.name.bytes() }.unwrap_or(b"")
    }

    #[inline]
    fn role(&self) -> Role {
        if self.kind == SLIMWIRE_ENTRY_CONSTRUCTOR { Role::Constructor } else { Role::Method }
    }

    #[inline]
    fn is_static(&self) -> bool {
        self.kind == SLIMWIRE_ENTRY_FUNCTION
    }

    #[inline]
    fn counts(&self) -> RangeInclusive<usize> {
        if self.number == ANY_COUNT { 0..=ANY_COUNT } else { self.number..=self.number }
    }
}

/// What is wrong with a table.
pub(super) struct Flaw {
    pub(super) index: usize,
    #[cfg_attr(not(feature = "hosted"), allow(dead_code, reason = "firmware prints nothing"))]
    pub(super) reason: &'static str,
}

/// The entries from some point of a table on, up to its end.
#[derive(Clone, Copy)]
pub(super) struct Entries(*const slimwire_entry);

impl Iterator for Entries {
    type Item = &'static slimwire_entry;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        // SAFETY: the table has an end, which is never passed, and lasts as long as it is served.
        let entry = unsafe { &*self.0 };
        if entry.kind == SLIMWIRE_ENTRY_END {
            return None;
        }
        self.0 = self.0.wrapping_add(1);
        Some(entry)
    }
}

impl Entries {
    /// # Safety
    /// The [shared rules](crate#safety) hold.
    pub(super) unsafe fn checked(first: *const slimwire_entry) -> Result<Self, Flaw> {
        // SAFETY: the caller keeps the header's rules.
        unsafe { input(first) }.map_err(|_| Flaw { index: 0, reason: "is a bad pointer" })?;
        let table = Self(first);
        let mut class_size = None;
        for (index, entry) in table.enumerate() {
            if entry.kind == SLIMWIRE_ENTRY_CLASS {
                class_size = Some(entry.number);
            }
            if let Some(reason) = table.flaw_of(entry, class_size) {
                return Err(Flaw { index, reason });
            }
        }
        Ok(table)
    }

    fn flaw_of(self, entry: &slimwire_entry, class_size: Option<usize>) -> Option<&'static str> {
        let Some(class_size) = class_size else {
            return Some("comes before any class");
        };
        match entry.kind {
            SLIMWIRE_ENTRY_CLASS | SLIMWIRE_ENTRY_METHOD | SLIMWIRE_ENTRY_FUNCTION
                if entry.text().is_empty() =>
            {
                Some("needs a name in UTF-8")
            }
            SLIMWIRE_ENTRY_CLASS => (entry.number > usize::MAX / 4).then_some("is too large"),
            SLIMWIRE_ENTRY_SYSTEM_UNDER_TEST => match self.class(entry.text()) {
                None => Some("names a class that the table lacks"),
                Some(part) if entry.number.saturating_add(part.size()) > class_size => {
                    Some("names a class that does not fit the member")
                }
                Some(_) => None,
            },
            SLIMWIRE_ENTRY_CONSTRUCTOR..=SLIMWIRE_ENTRY_DESTRUCTOR => {
                entry.function.is_none().then_some("has no function")
            }
            _ => Some("is of no known kind; end the table with SLIMWIRE_END_OF_TABLE"),
        }
    }

    pub(super) fn classes(mut self) -> impl Iterator<Item = Class> {
        core::iter::from_fn(move || {
            let entry = self.find(|entry| entry.kind == SLIMWIRE_ENTRY_CLASS)?;
            Some(Class { entry, members: self })
        })
    }

    pub(super) fn class(self, name: &str) -> Option<Class> {
        self.classes().find(|class| class.entry.is_named(name))
    }
}

#[derive(Clone, Copy)]
pub(super) struct Class {
    entry: &'static slimwire_entry,
    members: Entries,
}

impl Class {
    pub(super) fn name(self) -> &'static str {
        self.entry.text()
    }

    pub(super) fn size(self) -> usize {
        self.entry.number
    }

    #[inline]
    pub(super) fn members(
        self,
        kind: slimwire_entry_kind,
    ) -> impl Iterator<Item = &'static slimwire_entry> + Clone {
        let own = self.members.take_while(|entry| entry.kind != SLIMWIRE_ENTRY_CLASS);
        own.filter(move |entry| entry.kind == kind)
    }

    /// What a page can call: the constructors and methods, and then the static functions.
    #[inline]
    pub(super) fn callables(self) -> impl Iterator<Item = &'static slimwire_entry> + Clone {
        let own = self.members.take_while(|entry| entry.kind != SLIMWIRE_ENTRY_CLASS);
        let functions = own.clone().filter(|entry| entry.is_static());
        own.filter(|entry| entry.kind < SLIMWIRE_ENTRY_FUNCTION).chain(functions)
    }

    /// The entry that a call means. A table has no parameter types, so there is no overload to fall
    /// back on.
    #[inline]
    pub(super) fn choose(
        self,
        route: Route,
        name: &str,
        count: usize,
    ) -> Option<&'static slimwire_entry> {
        let call = Call::counted(route, name, count, Naming::Exact);
        // Many calls find no method. One quick pass finds that out, at a cost in code size that
        // firmware cannot afford.
        if cfg!(feature = "hosted") {
            let own = self.members.take_while(|entry| entry.kind != SLIMWIRE_ENTRY_CLASS);
            let (_, found) = call
                .candidates(own.filter(|entry| entry.kind <= SLIMWIRE_ENTRY_FUNCTION))
                .next()?;
            if !found.is_static() {
                return Some(found);
            }
        }
        call.candidates(self.callables()).next().map(|(_, entry)| entry)
    }
}
