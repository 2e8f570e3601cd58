//! The whole server loop.

use crate::edge::*;
use crate::reader::slimwire_item;
use crate::request::*;
use crate::result::*;
use crate::text::slimwire_text;
use core::ffi::{CStr, c_char, c_int, c_void};
use slimwire_core::slim::launch::error_prefix;
use slimwire_core::slim::{Habits, Offers, Outcome, Purpose, Request};
use slimwire_server::{Host, OutcomeSlot, Scope, run_with_args};
use std::string::String;
use std::vec::Vec;

/// Where a host leaves the outcome of one request. It starts as void.
pub struct slimwire_slot {
    pub(crate) outcome: &'static mut OutcomeSlot,
    scope: Option<Scope<'static>>,
    scope_for_c: slimwire_scope,
    /// The copies that `slimwire_slot_symbol` has lent.
    symbols: Vec<OutcomeSlot>,
}

impl slimwire_slot {
    pub(crate) fn purpose(&self) -> Purpose {
        self.scope.map(|scope| scope.purpose()).unwrap_or_default()
    }
}

/// Answers one request, which lasts for the call. It must return, not throw or jump.
///
/// It runs on the thread of `slimwire_serve`, or with `-d` on the connection's own. After a
/// time-out it runs on another thread until the one that is stuck has returned, and nothing is
/// released meanwhile.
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
    offers: Offers,
    habits: Habits,
}

impl Callback {
    #[inline]
    fn call(&self, request: Request<'_>, scope: Option<Scope<'_>>, outcome: &mut OutcomeSlot) {
        let purpose = scope.map(|scope| scope.purpose()).unwrap_or_default();
        let scope_for_c = slimwire_scope::of(&request, purpose);
        let Some(mut request) = slimwire_request::of(request) else {
            return;
        };
        // SAFETY: the function is the caller's. The slot is gone when it returns, so what the slot
        // borrows outlives it.
        unsafe {
            let mut slot = slimwire_slot {
                outcome: &mut *core::ptr::from_mut(outcome),
                scope: core::mem::transmute::<Option<Scope<'_>>, Option<Scope<'static>>>(scope),
                scope_for_c,
                symbols: Vec::new(),
            };
            (self.function)(self.context as *mut c_void, &raw mut request, &raw mut slot);
        }
    }
}

impl Host for Callback {
    fn answer(&self, request: Request<'_>, slot: &mut OutcomeSlot) {
        self.call(request, None, slot);
    }

    #[inline]
    fn answer_in(&self, request: Request<'_>, scope: Scope<'_>, slot: &mut OutcomeSlot) {
        self.call(request, Some(scope), slot);
    }

    fn offers(&self) -> Offers {
        self.offers
    }

    fn habits(&self) -> Habits {
        self.habits
    }
}

/// Copies an outcome into `slot`. One that is refused leaves an exception there that says why.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_slot_set(
    slot: *mut slimwire_slot,
    outcome: *const slimwire_outcome,
) -> slimwire_result {
    // SAFETY: the caller keeps the header's rules.
    guard(|| unsafe {
        let slot = &mut *output(slot)?.assume_init_mut().outcome;
        let read = slimwire_outcome::read(outcome);
        slot.set(match &read {
            Ok(outcome) => *outcome,
            Err(stop) => Outcome::Exception(slimwire_outcome::refusal(outcome, stop)),
        });
        read.map(drop)
    })
}

/// Gives what else there is to know of the request that `slot` is for.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_slot_scope(
    slot: *const slimwire_slot,
    scope: *mut slimwire_scope,
) -> slimwire_result {
    // SAFETY: the caller keeps the header's rules.
    guard(|| unsafe { give(scope, input(slot)?.scope_for_c) })
}

/// Gives the symbol `name`, without its `$`, or `SLIMWIRE_END` if it is undefined. An object comes
/// without its text. The value lasts as long as the request.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_slot_symbol(
    slot: *mut slimwire_slot,
    name: slimwire_text,
    value: *mut slimwire_item,
) -> slimwire_result {
    // SAFETY: the caller keeps the header's rules.
    guard(|| unsafe {
        let slot: &'static mut slimwire_slot = output(slot)?.assume_init_mut();
        let name = name.str()?;
        slot.symbols.push(slot.scope.and_then(|scope| scope.symbol(name)).ok_or(Stop::END)?);
        give(value, item_of_symbol(slot.symbols.last().ok_or(Stop::END)?.get()))
    })
}

/// Gives the symbol `name` text, a list, an object or null. Fails once the instruction has timed
/// out; a new object is then still the host's to release.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_slot_assign(
    slot: *mut slimwire_slot,
    name: slimwire_text,
    value: *const slimwire_outcome,
) -> slimwire_result {
    // SAFETY: the caller keeps the header's rules.
    guard(|| unsafe {
        let scope = input(slot)?.scope.ok_or(Stop::code(SLIMWIRE_OUT_OF_ORDER))?;
        Ok(scope.assign(name.str()?, slimwire_outcome::read(value)?)?)
    })
}

/// The whole of a server's `main`: reads FitNesse's flags and port, serves over TCP or standard
/// input and output, and explains any failure on standard error. On port 1, all that the process
/// prints is tunnelled from then on. `argv[0]` is the program's name. Hosted builds only.
///
/// Gives the exit status: 0 after `bye` or the end of input, 1 if the peer is not speaking Slim, 2
/// for wrong usage or I/O trouble. If a fixture that timed out still holds the calling thread by
/// then, the process exits with that status instead.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_serve(
    argc: c_int,
    argv: *const *mut c_char,
    host: slimwire_host,
    context: *mut c_void,
) -> c_int {
    // SAFETY: the caller keeps the header's rules.
    unsafe { slimwire_serve_offering(argc, argv, host, context, 0) }
}

/// `slimwire_serve` for a host that answers further requests.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_serve_offering(
    argc: c_int,
    argv: *const *mut c_char,
    host: slimwire_host,
    context: *mut c_void,
    offers: slimwire_offers,
) -> c_int {
    // SAFETY: the caller keeps the header's rules.
    unsafe { slimwire_serve_as(argc, argv, host, context, offers, SLIMWIRE_HABITS_JAVA) }
}

/// `slimwire_serve_offering` for pages that were written for another server than Java's.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_serve_as(
    argc: c_int,
    argv: *const *mut c_char,
    host: slimwire_host,
    context: *mut c_void,
    offers: slimwire_offers,
    habits: slimwire_habits,
) -> c_int {
    let callback = match (host, offers_of(offers), habits_of(habits)) {
        (None, ..) => Err("the host is null; pass the function that answers requests"),
        (_, Err(_), _) => Err("the offers are not a sum of SLIMWIRE_OFFER_ constants"),
        (.., None) => Err("the habits are none of the SLIMWIRE_HABITS_ constants"),
        (Some(function), Ok(offers), Some(habits)) => {
            Ok(Callback { function, context: context as usize, offers, habits })
        }
    };
    // SAFETY: the caller keeps the header's rules.
    unsafe { serve_or_explain(argc, argv, callback) }
}

/// Writes one line to standard error, before serving, so that FitNesse logs it. If the process then
/// ends, the page shows the last such line. `port` is the server's last argument.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_serve_note(
    port: slimwire_text,
    note: slimwire_text,
) -> slimwire_result {
    // SAFETY: the caller keeps the header's rules.
    guard(|| unsafe {
        let prefix = error_prefix(Some(port.str()?));
        std::eprintln!("{prefix}{}", note.str()?.replace(char::is_control, " "));
        Ok(())
    })
}

/// Serves, or says on standard error why there is no host. Gives the exit status.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
pub(crate) unsafe fn serve_or_explain(
    argc: c_int,
    argv: *const *mut c_char,
    host: Result<impl Host, impl core::fmt::Display>,
) -> c_int {
    let mut status = 2;
    guard(|| {
        // SAFETY: the caller keeps the header's rules.
        let Ok(args) = (unsafe { arguments(argc, argv) }) else {
            std::eprintln!("slimwire: cannot serve: pass argc and argv as main got them");
            return Ok(());
        };
        match host {
            Ok(host) => status = run_with_args(host, args).into(),
            Err(reason) => {
                let prefix = error_prefix(args.last().map(String::as_str));
                std::eprintln!("{prefix}slimwire: cannot serve: {reason}");
            }
        }
        Ok(())
    });
    status
}

/// The arguments after the program's name.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
unsafe fn arguments(argc: c_int, argv: *const *mut c_char) -> Answer<Vec<String>> {
    let count = argc.try_into().map_err(|_| Stop::BAD_ARGUMENT)?;
    // SAFETY: the caller keeps the header's rules, and each argument ends in a zero byte.
    unsafe {
        let read = |&arg| input(arg).map(|_| CStr::from_ptr(arg).to_string_lossy().into_owned());
        items(argv.cast::<*const c_char>(), count)?.iter().skip(1).map(read).collect()
    }
}
