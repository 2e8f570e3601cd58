//! FitNesse's side of a conversation, without I/O.

use crate::edge::*;
use crate::messages::{slimwire_instruction, slimwire_reply};
use crate::reader::{Cursor, slimwire_list};
use crate::result::*;
use crate::spell::*;
use crate::storage::Storage;
use crate::text::*;
use core::ffi::c_void;
use slimwire_core::slim::{Client, ClientEvent, Reply};

/// Awaits the greeting, builds batches and reads their replies.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct slimwire_client {
    /// Private.
    pub opaque: [u64; 64],
}

opaque!(slimwire_client, Strict<Client<Storage>>, b"clnt");

/// What a server sent: one of the `SLIMWIRE_CLIENT_EVENT_` constants.
pub type slimwire_client_event_kind = u32;
/// A line before the greeting.
pub const SLIMWIRE_CLIENT_EVENT_NOISE: slimwire_client_event_kind = 0;
/// The server greeted with version 0.3 or later. Batches may be sent.
pub const SLIMWIRE_CLIENT_EVENT_READY: slimwire_client_event_kind = 1;
/// The replies to the oldest batch that had none.
pub const SLIMWIRE_CLIENT_EVENT_REPLIES: slimwire_client_event_kind = 2;

/// What a server sent.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct slimwire_client_event {
    /// The replies, for `slimwire_reply_find` or `slimwire_reply_parse`.
    pub replies: slimwire_list,
    /// The line.
    pub noise: slimwire_text,
    /// What it is.
    pub kind: slimwire_client_event_kind,
    /// The greeting's version, before the point.
    pub major: u8,
    /// The greeting's version, after the point.
    pub minor: u8,
}

/// Starts a client that gathers split replies in `incoming` and builds batches in `outgoing`.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_client_init(
    client: *mut slimwire_client,
    incoming: *mut c_void,
    incoming_size: usize,
    outgoing: *mut c_void,
    outgoing_size: usize,
) -> slimwire_result {
    // SAFETY: the caller keeps the header's rules.
    guard(|| unsafe {
        let incoming = Storage::new(incoming, incoming_size)?;
        let outgoing = Storage::new(outgoing, outgoing_size)?;
        Opaque::init(client, Strict::new(Client::new(incoming, outgoing)))
    })
}

/// Takes bytes off the front of `chunk` up to the next event, or answers `SLIMWIRE_NEED_MORE`.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_client_feed(
    client: *mut slimwire_client,
    chunk: *mut slimwire_text,
    event: *mut slimwire_client_event,
    error: *mut slimwire_error,
) -> slimwire_result {
    // SAFETY: the caller keeps the header's rules.
    unsafe {
        guard_with(error, || {
            let client = &mut Opaque::state(client)?.writer;
            let event = output(event)?;
            let blank = slimwire_client_event {
                replies: Cursor::Wire(Default::default()).into(),
                noise: "".into(),
                kind: SLIMWIRE_CLIENT_EVENT_NOISE,
                major: 0,
                minor: 0,
            };
            event.write(
                match consume(chunk, |rest| client.feed(rest))??.ok_or(Stop::NEED_MORE)? {
                    ClientEvent::Noise(line) => {
                        slimwire_client_event { noise: line.into(), ..blank }
                    }
                    ClientEvent::Ready(version) => slimwire_client_event {
                        kind: SLIMWIRE_CLIENT_EVENT_READY,
                        major: version.major,
                        minor: version.minor,
                        ..blank
                    },
                    ClientEvent::Replies(replies) => slimwire_client_event {
                        kind: SLIMWIRE_CLIENT_EVENT_REPLIES,
                        replies: Cursor::Wire(replies.list().iter()).into(),
                        ..blank
                    },
                    _ => blank,
                },
            );
            Ok(())
        })
    }
}

/// Adds an instruction to the next batch. An argument that is a list is given in its wire form.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_client_instruction(
    client: *mut slimwire_client,
    instruction: *const slimwire_instruction,
    args: *const slimwire_text,
    count: usize,
) -> slimwire_result {
    // SAFETY: the caller keeps the header's rules.
    guard(|| unsafe {
        let strict = Opaque::state(client)?;
        let read_args = || Ok::<_, Stop>(items(args, count)?.iter().map(|arg| arg.str()));
        strict.write(|_| {
            slimwire_instruction::read(instruction)?;
            read_args()?.try_for_each(|arg| arg.map(drop))
        })?;
        let (id, operation) = slimwire_instruction::read(instruction)?;
        let args = read_args()?.flatten();
        Ok(strict
            .writer
            .instruction(id, operation, |writer| args.for_each(|arg| writer.text(arg)))?)
    })
}

/// Ends the batch, and gives the bytes to send. If an instruction's text was refused, it first
/// fails once with that code, so that the batch does not go without it by mistake.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_client_send(
    client: *mut slimwire_client,
    bytes: *mut slimwire_text,
    error: *mut slimwire_error,
) -> slimwire_result {
    // SAFETY: the caller keeps the header's rules.
    unsafe {
        guard_with(error, || {
            let strict = Opaque::state(client)?;
            let bytes = output(bytes)?;
            strict.take_refusal()?;
            bytes.write(strict.writer.send()?.into());
            Ok(())
        })
    }
}

/// Ends the conversation, and gives the bytes to send.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_client_bye(
    client: *mut slimwire_client,
    bytes: *mut slimwire_text,
) -> slimwire_result {
    // SAFETY: the caller keeps the header's rules.
    guard(|| unsafe {
        output(bytes)?.write(Opaque::state(client)?.writer.bye()?.into());
        Ok(())
    })
}

/// The end of input. Fails if the server never greeted, or still owes replies.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_client_finish(
    client: *mut slimwire_client,
    error: *mut slimwire_error,
) -> slimwire_result {
    // SAFETY: the caller keeps the header's rules.
    unsafe { guard_with(error, || Ok(Opaque::state(client)?.writer.finish()?)) }
}

/// Ends a client.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_client_free(client: *mut slimwire_client) -> slimwire_result {
    // SAFETY: the caller keeps the header's rules.
    unsafe { Opaque::free(client) }
}

/// Gives the reply with this id, or `SLIMWIRE_END`: after a control exception, instructions have
/// none.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_reply_find(
    replies: *const slimwire_list,
    id: slimwire_text,
    reply: *mut slimwire_reply,
) -> slimwire_result {
    // SAFETY: the caller keeps the header's rules.
    guard(|| unsafe {
        let cursor = Opaque::peek(replies)?;
        let id = id.str()?;
        let &Cursor::Wire(items) = cursor else {
            return Err(Stop::code(SLIMWIRE_BAD_REPLY));
        };
        give(
            reply,
            items.flat_map(Reply::parse).find(|reply| reply.id == id).ok_or(Stop::END)?.into(),
        )
    })
}
