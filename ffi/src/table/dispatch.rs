//! Answers one request of the engine from a table.

use super::call::{Call, Fixtures, Symbols};
use super::entry::*;
use super::objects::{Object, part_of};
use super::returned::{Returned, Shape};
use crate::storage::Storage;
use core::ffi::c_void;
use slimwire_core::slim::call::{Naming, Node, Route, list_members};
use slimwire_core::slim::{Args, Handle, Offers, Outcome, Request};

pub(super) fn offers() -> Offers {
    let mut offers = Offers::NONE;
    offers.static_calls = true;
    offers.method_lists = true;
    offers
}

/// Every handle in `request` must be one that came from these fixtures.
///
/// # Safety
/// The [shared rules](crate#safety) hold, and each handle is of a live object of this table.
#[inline]
pub(super) unsafe fn answer<'a>(
    fixtures: Fixtures,
    request: Request<'_>,
    symbols: &mut dyn Symbols,
    room: &'a mut Storage,
) -> Returned<'a> {
    let mut call = Call {
        fixtures,
        args: Args::default(),
        target: None,
        made: None,
        returned: Returned::void(room),
        symbols,
        #[cfg(feature = "hosted")]
        spelled: std::vec::Vec::new(),
    };
    // SAFETY: the caller's promise.
    unsafe {
        call.dispatch(request);
        call.drop_unreturned();
    }
    call.returned
}

/// Each `unsafe` function here needs its handles to be live, and the table's functions to be sound.
impl<'a> Call<'a, '_> {
    /// # Safety
    /// The [shared rules](crate#safety) hold, and each handle is of a live object of this table.
    #[inline]
    unsafe fn dispatch(&mut self, request: Request<'a>) {
        // SAFETY: see above.
        unsafe {
            match request {
                Request::Invoke { object, method, args } => self.invoke(object, method, args),
                Request::Construct { class, args } => self.construct(class, args),
                Request::InvokeStatic { class, method, args } => {
                    self.invoke_static(class, method, args);
                }
                Request::SystemUnderTest { object } => self.lend_system_under_test(object),
                Request::Describe { object } => self.describe(object),
                Request::ListMethods { object } => self.list_methods(Object::of(object).class),
                Request::Release { object } => self.destroy(object),
                _ => {}
            }
        }
    }

    /// # Safety
    /// The [shared rules](crate#safety) hold, and each handle is of a live object of this table.
    #[inline]
    unsafe fn run(&mut self, entry: &slimwire_entry, object: *mut c_void) {
        let data =
            if entry.kind == SLIMWIRE_ENTRY_FUNCTION { core::ptr::null_mut() } else { object };
        if let Some(function) = entry.function {
            // SAFETY: see above. The helpers turn the pointer back into `self`.
            unsafe { function(core::ptr::from_mut(self).cast(), data) };
        }
    }

    /// # Safety
    /// The [shared rules](crate#safety) hold, and each handle is of a live object of this table.
    #[inline]
    unsafe fn invoke(&mut self, handle: Handle, method: &str, args: Args<'a>) {
        // SAFETY: see above.
        let object = unsafe { Object::of(handle) };
        self.args = args;
        self.target = Some(handle);
        let Some(entry) = object.class.choose(Route::Instance, method, args.len()) else {
            return self.returned.set(Outcome::NotFound(object.class.name()));
        };
        // SAFETY: see above.
        unsafe { self.run(entry, object.data) }
    }

    /// # Safety
    /// The [shared rules](crate#safety) hold.
    unsafe fn invoke_static(&mut self, class: &str, method: &str, args: Args<'a>) {
        let Some(class) = self.fixtures.entries.class(class) else {
            return self.returned.set(Outcome::NotFound(""));
        };
        self.args = args;
        match class.choose(Route::Static, method, args.len()) {
            None => self.returned.set(Outcome::NotFound(class.name())),
            // SAFETY: see above.
            Some(entry) => unsafe { self.run(entry, core::ptr::null_mut()) },
        }
    }

    /// # Safety
    /// The [shared rules](crate#safety) hold.
    unsafe fn construct(&mut self, class: &str, args: Args<'a>) {
        let Some(class) = self.fixtures.entries.class(class) else {
            return self.returned.set(Outcome::NotFound(""));
        };
        let constructor = class.choose(Route::Construct, "", args.len());
        let is_plain = args.len() == 0 && class.members(SLIMWIRE_ENTRY_CONSTRUCTOR).count() == 0;
        if constructor.is_none() && !is_plain {
            return self.returned.set(Outcome::NoConstructor);
        }
        let Some(handle) = self.fixtures.pool.create(class) else {
            return self.say_pool_is_full();
        };
        self.args = args;
        // SAFETY: see above. After a failure the engine never learns of the handle.
        unsafe {
            if let Some(constructor) = constructor {
                self.run(constructor, Object::of(handle).data);
            }
            if self.returned.has_failed() {
                self.fixtures.pool.free(handle);
            }
        }
        self.returned.set(Outcome::Object(handle));
    }

    /// # Safety
    /// The [shared rules](crate#safety) hold, and each handle is of a live object of this table.
    unsafe fn lend_system_under_test(&mut self, owner: Handle) {
        // SAFETY: see above. The table was checked, so the member lies within its object.
        let part = unsafe {
            let member = Object::of(owner).class.members(SLIMWIRE_ENTRY_SYSTEM_UNDER_TEST).next();
            member.and_then(|member| {
                part_of(owner, self.fixtures.entries.class(member.text())?, member.number)
            })
        };
        self.returned.set(part.map_or(Outcome::Null, Outcome::Lent));
    }

    /// # Safety
    /// The [shared rules](crate#safety) hold, and each handle is of a live object of this table.
    unsafe fn describe(&mut self, handle: Handle) {
        // SAFETY: see above.
        let (object, identity) =
            unsafe { (Object::of(handle), super::objects::identity_of(handle)) };
        let class = object.class;
        self.returned.spell(Shape::Text, &|put| Node::spell_object(class.name(), identity, put));
        if let Some(entry) = class.choose(Route::Instance, "toString", 0) {
            // SAFETY: see above.
            unsafe { self.run(entry, object.data) };
        }
    }

    fn list_methods(&mut self, class: Class) {
        self.returned
            .spell(Shape::Text, &|put| list_members(class.callables(), Naming::Exact, put));
    }

    /// # Safety
    /// The [shared rules](crate#safety) hold, and each handle is of a live object of this table.
    unsafe fn destroy(&mut self, handle: Handle) {
        // SAFETY: see above. The engine releases each handle once, and never one that was lent.
        unsafe {
            let object = Object::of(handle);
            if let Some(destructor) = object.class.members(SLIMWIRE_ENTRY_DESTRUCTOR).next() {
                self.run(destructor, object.data);
            }
            self.fixtures.pool.free(handle);
        }
    }

    /// Frees an object that the fixture made but did not return. The engine would never release it.
    ///
    /// # Safety
    /// The [shared rules](crate#safety) hold, and each handle is of a live object of this table.
    #[inline]
    unsafe fn drop_unreturned(&mut self) {
        let Some(made) = self.made else { return };
        if !self.returned.is_object(made) {
            // SAFETY: see above. Only this call knows of it.
            unsafe { self.destroy(made) };
        }
    }
}
