//! The editor's side of a Swank conversation, without I/O.

use crate::edge::*;
use crate::result::*;
use crate::storage::Storage;
use crate::text::*;
use core::ffi::c_void;
use slimwire_core::Limits;
use slimwire_core::swank::{Client, ClientEvent, Expr, Message, Thread};

/// What a server sent: one of the `SLIMWIRE_SWANK_EVENT_` constants.
pub type slimwire_swank_event_kind = u32;
/// The REPL that `slimwire_swank_client_start` asked for is there.
pub const SLIMWIRE_SWANK_EVENT_READY: slimwire_swank_event_kind = 0;
/// The call with this `id` has returned the `subject`.
pub const SLIMWIRE_SWANK_EVENT_RETURNED: slimwire_swank_event_kind = 1;
/// The call with this `id` has no value. The `subject` says why.
pub const SLIMWIRE_SWANK_EVENT_ABORTED: slimwire_swank_event_kind = 2;
/// The `subject` is a string that was printed.
pub const SLIMWIRE_SWANK_EVENT_OUTPUT: slimwire_swank_event_kind = 3;
/// The `subject` is any other message, such as `(:debug …)`. What would block the server is answered.
pub const SLIMWIRE_SWANK_EVENT_MESSAGE: slimwire_swank_event_kind = 4;
/// The `subject` does not parse. The conversation goes on.
pub const SLIMWIRE_SWANK_EVENT_UNREADABLE: slimwire_swank_event_kind = 5;

/// One thing that a server sent.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct slimwire_swank_event {
    /// That of the call that has ended, or 0.
    pub id: i64,
    /// The level at which the debugger now waits, or 0.
    pub debugger_level: i64,
    /// An s-expression, for `slimwire_swank_open`.
    pub subject: slimwire_text,
    /// What it is.
    pub kind: slimwire_swank_event_kind,
}

/// Numbers calls, matches their returns, and follows the package and the debugger. Up to 64 calls
/// can wait at once. After each call and each feed, send what `slimwire_swank_client_outgoing` gives.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct slimwire_swank_client {
    /// Private.
    pub opaque: [u64; 512],
}
opaque!(slimwire_swank_client, Client<Storage>, b"swcl");

/// Starts a client, which gathers split frames in `incoming` and builds its own in `outgoing`.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_swank_client_init(
    client: *mut slimwire_swank_client,
    incoming: *mut c_void,
    incoming_size: usize,
    outgoing: *mut c_void,
    outgoing_size: usize,
) -> slimwire_result {
    // SAFETY: the caller keeps the header's rules.
    guard(|| unsafe {
        let incoming = Storage::new(incoming, incoming_size)?;
        Opaque::init(client, Client::new(incoming, Storage::new(outgoing, outgoing_size)?))
    })
}

/// Learns what the server is like, and has it make a REPL. `SLIMWIRE_SWANK_EVENT_READY` follows.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_swank_client_start(
    client: *mut slimwire_swank_client,
) -> slimwire_result {
    // SAFETY: the caller keeps the header's rules.
    guard(|| unsafe { Ok(Opaque::state(client)?.start()?) })
}

/// Evaluates `code` in a new thread. The call returns its printed value.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_swank_client_interactive_eval(
    client: *mut slimwire_swank_client,
    code: slimwire_text,
    id: *mut i64,
) -> slimwire_result {
    // SAFETY: the caller keeps the header's rules.
    guard(|| unsafe {
        let id = output(id)?;
        id.write(Opaque::state(client)?.interactive_eval(code.str()?)?);
        Ok(())
    })
}

/// Evaluates `code` in the REPL. Its value arrives as output.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_swank_client_listener_eval(
    client: *mut slimwire_swank_client,
    code: slimwire_text,
    id: *mut i64,
) -> slimwire_result {
    // SAFETY: the caller keeps the header's rules.
    guard(|| unsafe {
        let id = output(id)?;
        id.write(Opaque::state(client)?.listener_eval(code.str()?)?);
        Ok(())
    })
}

/// Any call, in a new thread: `form` is such as `(swank:connection-info)`.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_swank_client_call(
    client: *mut slimwire_swank_client,
    form: slimwire_text,
    id: *mut i64,
) -> slimwire_result {
    // SAFETY: the caller keeps the header's rules.
    guard(|| unsafe {
        let form = Expr::parse(form.bytes()?, Limits::DEFAULT)?;
        let id = output(id)?;
        id.write(Opaque::state(client)?.call(Thread::Any, |writer| writer.value(form.value()))?);
        Ok(())
    })
}

/// Takes the restart with this number, from 0. Fails outside the debugger.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_swank_client_invoke_nth_restart(
    client: *mut slimwire_swank_client,
    number: i64,
    id: *mut i64,
) -> slimwire_result {
    // SAFETY: the caller keeps the header's rules.
    guard(|| unsafe {
        let id = output(id)?;
        id.write(Opaque::state(client)?.invoke_nth_restart(number)?);
        Ok(())
    })
}

/// Leaves every level of the debugger. Fails outside it.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_swank_client_throw_to_toplevel(
    client: *mut slimwire_swank_client,
    id: *mut i64,
) -> slimwire_result {
    // SAFETY: the caller keeps the header's rules.
    guard(|| unsafe {
        let id = output(id)?;
        id.write(Opaque::state(client)?.throw_to_toplevel()?);
        Ok(())
    })
}

/// Sends exactly `payload`: a `.slime-secret`, or an answer such as `(:emacs-return-string …)`.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_swank_client_send(
    client: *mut slimwire_swank_client,
    payload: slimwire_text,
) -> slimwire_result {
    // SAFETY: the caller keeps the header's rules.
    guard(|| unsafe { Ok(Opaque::state(client)?.writer().payload(payload.bytes()?)?) })
}

/// Gives the frames that wait to be sent, which may be none, and forgets them.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_swank_client_outgoing(
    client: *mut slimwire_swank_client,
    bytes: *mut slimwire_text,
) -> slimwire_result {
    // SAFETY: the caller keeps the header's rules.
    guard(|| unsafe {
        let client = Opaque::state(client)?;
        give(bytes, client.outgoing().into())?;
        client.writer().clear();
        Ok(())
    })
}

/// Takes bytes off the front of `chunk` up to the next event, or answers `SLIMWIRE_NEED_MORE`.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_swank_client_feed(
    client: *mut slimwire_swank_client,
    chunk: *mut slimwire_text,
    event: *mut slimwire_swank_event,
    error: *mut slimwire_error,
) -> slimwire_result {
    // SAFETY: the caller keeps the header's rules.
    unsafe {
        guard_with(error, || {
            let client = Opaque::state(client)?;
            let event = output(event)?;
            let mut rest = input(chunk)?.bytes()?;
            let received = client.receive(&mut rest);
            give(chunk, rest.into())?;
            let received = received?.ok_or(Stop::NEED_MORE)?;
            let subject = received.subject.into();
            let (kind, id) = match received.event {
                ClientEvent::Ready => (SLIMWIRE_SWANK_EVENT_READY, 0),
                ClientEvent::Returned { id, result: Ok(_) } => (SLIMWIRE_SWANK_EVENT_RETURNED, id),
                ClientEvent::Returned { id, .. } => (SLIMWIRE_SWANK_EVENT_ABORTED, id),
                ClientEvent::Message(Message::WriteString { .. }) => {
                    (SLIMWIRE_SWANK_EVENT_OUTPUT, 0)
                }
                ClientEvent::Message(_) => (SLIMWIRE_SWANK_EVENT_MESSAGE, 0),
                _ => (SLIMWIRE_SWANK_EVENT_UNREADABLE, 0),
            };
            let debugger_level = client.debugger().map_or(0, |debugger| debugger.level);
            event.write(slimwire_swank_event { id, debugger_level, subject, kind });
            Ok(())
        })
    }
}

/// Ends a client.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_swank_client_free(
    client: *mut slimwire_swank_client,
) -> slimwire_result {
    // SAFETY: the caller keeps the header's rules.
    unsafe { Opaque::free(client) }
}
