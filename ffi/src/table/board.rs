//! A table on a board, behind `slimwire bridge --serial`.

use super::dispatch::{answer, offers};
use super::run::{Table, slimwire_table};
use crate::edge::*;
use crate::engine::slimwire_engine;
use crate::result::*;
use core::ffi::{c_int, c_void};
use slimwire_core::Buffer;
use slimwire_core::slim::{Handle, Outcome, Request, Scope, link};

/// Waits for a byte from the line, and gives it. A negative number ends the serving.
pub type slimwire_read_byte = Option<unsafe extern "C" fn(context: *mut c_void) -> c_int>;
/// Sends a byte.
pub type slimwire_write_byte = Option<unsafe extern "C" fn(context: *mut c_void, byte: u8)>;

impl link::Fixtures for Table {
    fn answer<T: Buffer>(&mut self, request: Request<'_>, mut scope: Scope<'_, T>) -> Outcome<'_> {
        // SAFETY: the engine serves no other host, so each of its handles is the table's.
        unsafe { answer(self.fixtures, request, &mut scope, &mut self.results) }.into_outcome()
    }

    fn release(&mut self, object: Handle) {
        // SAFETY: the same.
        unsafe { answer(self.fixtures, Request::Release { object }, &mut (), &mut self.results) };
    }
}

/// A board's whole loop: serves each run that `slimwire bridge --serial` brings, until `read` ends
/// it. `room` holds one instruction. The engine must serve no other host.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_table_serve_link(
    table: *mut slimwire_table,
    engine: *mut slimwire_engine,
    room: *mut c_void,
    room_size: usize,
    read: slimwire_read_byte,
    write: slimwire_write_byte,
    context: *mut c_void,
) -> slimwire_result {
    // SAFETY: the caller keeps the header's rules, and the two functions are its own.
    guard(|| unsafe {
        let (read, write) = read.zip(write).ok_or(Stop::code(SLIMWIRE_NULL_POINTER))?;
        let table = Opaque::state(table)?;
        let engine = Opaque::state(engine)?.idle_engine()?;
        let room = initialised_room(room.cast(), room_size)?;
        engine.set_offers(offers());
        link::serve(
            engine,
            table,
            room,
            || read(context).try_into().ok(),
            |byte| write(context, byte),
        );
        Ok(())
    })
}
