//! Runs a table of fixtures from the caller's own loop, as firmware does.

use super::call::{Fixtures, Symbols};
use super::dispatch::{answer, offers};
use super::entry::{Entries, slimwire_entry};
use super::objects::Pool;
use crate::edge::*;
use crate::engine::slimwire_engine;
use crate::result::*;
use crate::storage::Storage;
use crate::text::slimwire_text;
use core::ffi::c_void;
use slimwire_core::slim::{List, Outcome, Request, Scope};
use slimwire_core::{Buffer, Dialect, ErrorKind};

/// A table of fixtures, with room for its objects and for one result.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct slimwire_table {
    /// Private.
    pub opaque: [u64; 16],
}

pub(crate) struct Table {
    pub(super) fixtures: Fixtures,
    pub(super) results: Storage,
}

opaque!(slimwire_table, Table, b"tabl");

impl<T: Buffer> Symbols for Scope<'_, T> {
    fn get(&self, name: &str, read: &mut dyn FnMut(Outcome<'_>)) {
        self.symbol(name).into_iter().for_each(read);
    }

    fn set(&mut self, name: &str, text: &str) -> slimwire_core::Result<()> {
        self.assign(name, Outcome::Text(text))
    }
}

/// Destructors that run after the conversation see no symbols.
impl Symbols for () {
    fn get(&self, _: &str, _: &mut dyn FnMut(Outcome<'_>)) {}

    fn set(&mut self, _: &str, _: &str) -> slimwire_core::Result<()> {
        Err(ErrorKind::OutOfOrder.into())
    }
}

/// Starts a table, whose `entries` must last as long as it does. Each object takes as much of
/// `objects` as the largest class needs, and up to 96 bytes more. `results` holds one call's
/// result.
/// For a wrong entry, the error's offset is its index.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_table_init(
    table: *mut slimwire_table,
    entries: *const slimwire_entry,
    objects: *mut c_void,
    objects_size: usize,
    results: *mut c_void,
    results_size: usize,
    error: *mut slimwire_error,
) -> slimwire_result {
    // SAFETY: the caller keeps the header's rules.
    unsafe {
        guard_with(error, || {
            input(entries)?;
            let entries = Entries::checked(entries).map_err(|flaw| {
                let offset = flaw.index as u64;
                Stop(slimwire_error { code: SLIMWIRE_BAD_ARGUMENT, offset, amount: 0 })
            })?;
            let fixtures = Fixtures { entries, pool: Pool::new(entries, objects, objects_size)? };
            Opaque::init(table, Table { fixtures, results: Storage::new(results, results_size)? })
        })
    }
}

/// Runs a whole batch, and gives the frame that answers it. The engine must serve no other host.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_table_answer(
    table: *mut slimwire_table,
    engine: *mut slimwire_engine,
    payload: slimwire_text,
    frame: *mut slimwire_text,
    error: *mut slimwire_error,
) -> slimwire_result {
    // SAFETY: the caller keeps the header's rules, so each of the engine's handles is the table's.
    unsafe {
        guard_with(error, || {
            let Table { fixtures, results } = Opaque::state(table)?;
            let engine = Opaque::state(engine)?.idle_engine()?;
            let frame = output(frame)?;
            engine.set_offers(offers());
            let mut batch = engine.begin(List::parse(payload.bytes()?, Dialect::Utf16)?);
            while let Some((request, mut scope)) = engine.next_in_scope(&mut batch) {
                let is_release = matches!(request, Request::Release { .. });
                let returned = answer(*fixtures, request, &mut scope, results);
                if !is_release {
                    engine.resolve(&mut batch, returned.into_outcome())?;
                }
            }
            frame.write(engine.reply()?.into());
            Ok(())
        })
    }
}

/// Ends the conversation, and destroys its objects. The table and the engine are then as new.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_table_end(
    table: *mut slimwire_table,
    engine: *mut slimwire_engine,
) -> slimwire_result {
    // SAFETY: as for `slimwire_table_answer`.
    guard(|| unsafe {
        let Table { fixtures, results } = Opaque::state(table)?;
        let engine = Opaque::state(engine)?.idle_engine()?;
        while let Some(object) = engine.release_next() {
            answer(*fixtures, Request::Release { object }, &mut (), results);
        }
        Ok(())
    })
}

/// Ends a table. It does not destroy the objects.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_table_free(table: *mut slimwire_table) -> slimwire_result {
    // SAFETY: the caller keeps the header's rules.
    unsafe { Opaque::free(table) }
}
