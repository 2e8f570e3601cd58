//! Runs a table of fixtures in the library's own server loop.

use super::call::{Fixtures, Symbols};
use super::dispatch::{answer, offers};
use super::entry::{Entries, Flaw, slimwire_entry};
use super::objects::Pool;
use crate::serve::serve_or_explain;
use crate::storage::Storage;
use core::cell::Cell;
use core::ffi::{c_char, c_int};
use slimwire_core::slim::{Offers, Outcome, Request};
use slimwire_server::{Host, OutcomeSlot, Scope};
use std::vec::Vec;

std::thread_local! {
    /// Kept from call to call, so that a result allocates nothing.
    static ROOM: Cell<Option<Storage>> = const { Cell::new(None) };
}

struct Served(Entries);

// SAFETY: the entries are only read, and the header names the threads that fixtures run on.
unsafe impl Send for Served {}
// SAFETY: the same.
unsafe impl Sync for Served {}

impl Symbols for Scope<'_> {
    fn get(&self, name: &str, read: &mut dyn FnMut(Outcome<'_>)) {
        if let Some(value) = self.symbol(name) {
            read(value.get());
        }
    }

    fn set(&mut self, name: &str, text: &str) -> slimwire_core::Result<()> {
        self.assign(name, Outcome::Text(text))
    }
}

impl Served {
    #[inline]
    fn call(&self, request: Request<'_>, symbols: &mut dyn Symbols, slot: &mut OutcomeSlot) {
        let fixtures = Fixtures { entries: self.0, pool: Pool::Heap };
        let mut room = ROOM.take().unwrap_or(Storage::Growing(Vec::new()));
        // SAFETY: the server only passes back the handles that this host gave it.
        slot.set(unsafe { answer(fixtures, request, symbols, &mut room) }.into_outcome());
        ROOM.set(Some(room));
    }
}

impl Host for Served {
    fn answer(&self, request: Request<'_>, slot: &mut OutcomeSlot) {
        self.call(request, &mut (), slot);
    }

    #[inline]
    fn answer_in(&self, request: Request<'_>, mut scope: Scope<'_>, slot: &mut OutcomeSlot) {
        self.call(request, &mut scope, slot);
    }

    fn offers(&self) -> Offers {
        offers()
    }
}

/// `slimwire_serve` for a table of fixtures, which run on the threads that `slimwire_host` names.
/// Their objects are on the heap. Hosted builds only.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_serve_table(
    argc: c_int,
    argv: *const *mut c_char,
    entries: *const slimwire_entry,
) -> c_int {
    let explain = |flaw: Flaw| std::format!("entry {} of the table {}", flaw.index, flaw.reason);
    // SAFETY: the caller keeps the header's rules.
    unsafe { serve_or_explain(argc, argv, Entries::checked(entries).map(Served).map_err(explain)) }
}
