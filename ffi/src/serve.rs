//! The whole server loop.

use crate::edge::*;
use crate::engine::{slimwire_outcome, slimwire_request};
use crate::result::*;
use core::ffi::c_void;
use core::ffi::{CStr, c_char, c_int};
use slimwire_core::slim::{Exception, Outcome, Request};
use slimwire_server::{Host, OutcomeSlot, run_with_args};
use std::vec::Vec;

/// Where a host leaves the outcome of one request. It starts as void.
pub struct slimwire_slot(OutcomeSlot);

/// Answers one request, which lasts for the call. It must return, not throw or jump.
///
/// It runs on the thread of `slimwire_serve`, except with two flags. With `-d` each connection has a thread.
/// With `-s` it runs on a worker thread, and after a time-out on a new one while the old may still be running;
/// nothing is released until that has returned.
pub type slimwire_host = Option<
    unsafe extern "C" fn(
        context: *mut c_void,
        request: *mut slimwire_request,
        slot: *mut slimwire_slot,
    ),
>;

struct Callback {
    function: unsafe extern "C" fn(*mut c_void, *mut slimwire_request, *mut slimwire_slot),
    /// An address, so that it can go to the threads that the header names.
    context: usize,
}

impl Host for Callback {
    fn answer(&self, request: Request<'_>, slot: &mut OutcomeSlot) {
        if let Some(mut request) = slimwire_request::of(request) {
            let mut lent = slimwire_slot(core::mem::take(slot));
            // SAFETY: the function is the caller's, and both pointers last for the call.
            unsafe {
                (self.function)(self.context as *mut c_void, &raw mut request, &raw mut lent)
            };
            *slot = lent.0;
        }
    }
}

/// Copies an outcome into `slot`. One that is refused leaves an exception there that says why.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_slot_set(
    slot: *mut slimwire_slot,
    outcome: *const slimwire_outcome,
) -> slimwire_result {
    // SAFETY: the caller keeps the header's rules.
    guard(|| unsafe {
        let slot = &mut output(slot)?.assume_init_mut().0;
        slimwire_outcome::read(outcome).map(|outcome| slot.set(outcome)).inspect_err(
            |Stop(refusal)| {
                let reason = slimwire_result_text(refusal.code).str().unwrap_or_default();
                slot.set(Outcome::Exception(Exception::new(&std::format!(
                    "The fixture's result was refused: {reason}"
                ))));
            },
        )
    })
}

/// The whole of a server's `main`: reads FitNesse's flags and port, serves over TCP or standard input and output,
/// and explains any failure on standard error. On port 1, all that the process prints is tunnelled from then on.
/// Gives the exit status: 0 after `bye` or the end of input, 1 if the peer is not speaking Slim, 2 for wrong usage
/// or I/O trouble. `argv[0]` is the program's name. Hosted builds only.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_serve(
    argc: c_int,
    argv: *const *mut c_char,
    host: slimwire_host,
    context: *mut c_void,
) -> c_int {
    let mut status = 2;
    // SAFETY: the caller keeps the header's rules, and each argument ends in a zero byte.
    guard(|| unsafe {
        let pointers =
            items(argv, argc.try_into().map_err(|_| Stop::BAD_ARGUMENT)?)?.iter().skip(1);
        let args: Answer<Vec<_>> = pointers
            .map(|&arg| input(arg).map(|_| CStr::from_ptr(arg).to_string_lossy().into_owned()))
            .collect();
        status = run_with_args(
            Callback { function: host.ok_or(Stop::BAD_ARGUMENT)?, context: context as usize },
            args?,
        )
        .into();
        Ok(())
    });
    status
}
