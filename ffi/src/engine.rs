//! The rules of a Slim server: the host pulls requests and hands back outcomes.

use crate::edge::*;
use crate::messages::{exception, slimwire_control};
use crate::reader::{Cursor, slimwire_list};
use crate::result::*;
use crate::storage::Storage;
use crate::text::*;
use core::ffi::c_void;
use slimwire_core::slim::{Args, Batch, Engine, Handle, List, Outcome, Request};
use slimwire_core::{Dialect, ErrorKind};

/// What the engine needs: one of the `SLIMWIRE_REQUEST_` constants.
pub type slimwire_request_kind = u32;
/// Make an object of the class with exactly the full name `name`. Answer object, not found, no constructor or a failure.
pub const SLIMWIRE_REQUEST_CONSTRUCT: slimwire_request_kind = 0;
/// Call the method with exactly `name` and this many arguments. Answer its result, not found or a failure.
pub const SLIMWIRE_REQUEST_INVOKE: slimwire_request_kind = 1;
/// Answer the object's system under test, or null.
pub const SLIMWIRE_REQUEST_SYSTEM_UNDER_TEST: slimwire_request_kind = 2;
/// Answer the object's text form.
pub const SLIMWIRE_REQUEST_DESCRIBE: slimwire_request_kind = 3;
/// Nothing refers to the object any more. It takes no outcome.
pub const SLIMWIRE_REQUEST_RELEASE: slimwire_request_kind = 4;

/// What the engine needs of its host.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct slimwire_request {
    /// The arguments, with symbols replaced.
    pub args: slimwire_list,
    /// The class or method.
    pub name: slimwire_text,
    /// The handle that the host gave the object: a pointer, an index or anything else.
    pub object: usize,
    /// What is needed.
    pub kind: slimwire_request_kind,
}

impl slimwire_request {
    pub(crate) fn of(request: Request<'_>) -> Option<Self> {
        let (kind, Handle(object), name, args) = match request {
            Request::Construct { class, args } => {
                (SLIMWIRE_REQUEST_CONSTRUCT, Handle(0), class, args)
            }
            Request::Invoke { object, method, args } => {
                (SLIMWIRE_REQUEST_INVOKE, object, method, args)
            }
            Request::SystemUnderTest { object } => {
                (SLIMWIRE_REQUEST_SYSTEM_UNDER_TEST, object, "", Args::default())
            }
            Request::Describe { object } => {
                (SLIMWIRE_REQUEST_DESCRIBE, object, "", Args::default())
            }
            Request::Release { object } => (SLIMWIRE_REQUEST_RELEASE, object, "", Args::default()),
            _ => return None,
        };
        // SAFETY: only the lifetime changes, and the header's rule on borrowing takes its place.
        let args = unsafe { core::mem::transmute::<Args<'_>, Args<'static>>(args) };
        Some(Self { args: Cursor::Args(args).into(), name: name.into(), object, kind })
    }
}

/// What came of a request: one of the `SLIMWIRE_OUTCOME_` constants.
pub type slimwire_outcome_kind = u32;
/// The method returns nothing.
pub const SLIMWIRE_OUTCOME_VOID: slimwire_outcome_kind = 0;
/// The result is `text`.
pub const SLIMWIRE_OUTCOME_TEXT: slimwire_outcome_kind = 1;
/// The result is the list whose wire form is `text`.
pub const SLIMWIRE_OUTCOME_LIST: slimwire_outcome_kind = 2;
/// The result is `object`. It will be released once, however often it is given while it is held.
pub const SLIMWIRE_OUTCOME_OBJECT: slimwire_outcome_kind = 3;
/// The result is null.
pub const SLIMWIRE_OUTCOME_NULL: slimwire_outcome_kind = 4;
/// No such class or method. For a method, `text` names the object's class.
pub const SLIMWIRE_OUTCOME_NOT_FOUND: slimwire_outcome_kind = 5;
/// The class has no constructor for this many arguments.
pub const SLIMWIRE_OUTCOME_NO_CONSTRUCTOR: slimwire_outcome_kind = 6;
/// Nothing converts an argument to the type that `text` names.
pub const SLIMWIRE_OUTCOME_NO_CONVERTER: slimwire_outcome_kind = 7;
/// The fixture failed with the message `text`, and with `detail` and `control`.
pub const SLIMWIRE_OUTCOME_EXCEPTION: slimwire_outcome_kind = 8;
/// The instruction passed its time limit of `seconds`.
pub const SLIMWIRE_OUTCOME_TIMED_OUT: slimwire_outcome_kind = 9;

/// What came of a request. Set to zero what its kind does not use.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct slimwire_outcome {
    /// The result, message or name.
    pub text: slimwire_text,
    /// An exception's stack trace or the like.
    pub detail: slimwire_text,
    /// An object's handle.
    pub object: usize,
    /// What it is.
    pub kind: slimwire_outcome_kind,
    /// How an exception steers the run.
    pub control: slimwire_control,
    /// The time limit that was passed.
    pub seconds: u32,
}

impl slimwire_outcome {
    pub(crate) unsafe fn read<'a>(this: *const Self) -> Answer<Outcome<'a>> {
        // SAFETY: the caller keeps the header's rules.
        let (given, text, detail) = unsafe {
            input(this).and_then(|given| Ok((given, given.text.str()?, given.detail.str()?)))?
        };
        Ok(match given.kind {
            SLIMWIRE_OUTCOME_VOID => Outcome::Void,
            SLIMWIRE_OUTCOME_TEXT => Outcome::Text(text),
            SLIMWIRE_OUTCOME_LIST => Outcome::List(List::parse(text.as_bytes(), Dialect::Utf16)?),
            SLIMWIRE_OUTCOME_OBJECT => Outcome::Object(Handle(given.object)),
            SLIMWIRE_OUTCOME_NULL => Outcome::Null,
            SLIMWIRE_OUTCOME_NOT_FOUND => Outcome::NotFound(text),
            SLIMWIRE_OUTCOME_NO_CONSTRUCTOR => Outcome::NoConstructor,
            SLIMWIRE_OUTCOME_NO_CONVERTER => Outcome::NoConverter(text),
            SLIMWIRE_OUTCOME_EXCEPTION => {
                Outcome::Exception(exception(given.control, text, detail)?)
            }
            SLIMWIRE_OUTCOME_TIMED_OUT => Outcome::TimedOut(given.seconds),
            _ => return Err(Stop::BAD_ARGUMENT),
        })
    }
}

/// The state of one conversation: imports, instances, symbols, libraries and actors.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct slimwire_engine {
    /// Private.
    pub opaque: [u64; 128],
}

opaque!(slimwire_engine, (Engine<Storage>, Option<Batch<'static>>), b"engn");

/// The least room in which a reply can say that it has no room.
const LEAST_REPLY: usize = 256;

/// Starts an engine. `tables` holds what the conversation remembers, `scratch` one instruction's arguments when
/// they have symbols, and `reply` a batch of replies (256 bytes or more). When one is full, an instruction fails
/// with an exception that names the capacity.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_engine_init(
    engine: *mut slimwire_engine,
    tables: *mut c_void,
    tables_size: usize,
    scratch: *mut c_void,
    scratch_size: usize,
    reply: *mut c_void,
    reply_size: usize,
) -> slimwire_result {
    // SAFETY: the caller keeps the header's rules.
    guard(|| unsafe {
        if reply_size < LEAST_REPLY {
            return Err(ErrorKind::BufferFull.into());
        }
        let (tables, scratch) =
            (Storage::new(tables, tables_size)?, Storage::new(scratch, scratch_size)?);
        Opaque::init(engine, (Engine::new(tables, scratch, Storage::new(reply, reply_size)?), None))
    })
}

/// Starts on a batch, whose `payload` must last until the reply is ready. Fails while another is unfinished.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_engine_begin(
    engine: *mut slimwire_engine,
    payload: slimwire_text,
    error: *mut slimwire_error,
) -> slimwire_result {
    // SAFETY: the caller keeps the header's rules.
    unsafe {
        guard_with(error, || {
            let (engine, batch @ None) = Opaque::state(engine)? else {
                return Err(ErrorKind::OutOfOrder.into());
            };
            *batch = Some(engine.begin(List::parse(payload.bytes()?, Dialect::Utf16)?));
            Ok(())
        })
    }
}

/// Gives the next request, or `SLIMWIRE_END` when the reply is ready. One that was not resolved comes again.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_engine_next(
    engine: *mut slimwire_engine,
    request: *mut slimwire_request,
) -> slimwire_result {
    // SAFETY: the caller keeps the header's rules.
    guard(|| unsafe {
        let ((engine, batch), request) = (Opaque::state(engine)?, output(request)?);
        let next = engine
            .next(batch.as_mut().ok_or(ErrorKind::OutOfOrder)?)
            .and_then(slimwire_request::of);
        if next.is_none() {
            *batch = None;
        }
        request.write(next.ok_or(Stop::END)?);
        Ok(())
    })
}

/// Hands back what came of the last request. Its text is copied, and may be that of the request.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_engine_resolve(
    engine: *mut slimwire_engine,
    outcome: *const slimwire_outcome,
) -> slimwire_result {
    // SAFETY: the caller keeps the header's rules.
    guard(|| unsafe {
        let (engine, batch) = Opaque::state(engine)?;
        Ok(engine.resolve(
            batch.as_mut().ok_or(ErrorKind::OutOfOrder)?,
            slimwire_outcome::read(outcome)?,
        )?)
    })
}

/// Gives the frame that answers the batch.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_engine_reply(
    engine: *const slimwire_engine,
    frame: *mut slimwire_text,
) -> slimwire_result {
    // SAFETY: the caller keeps the header's rules.
    guard(|| unsafe { give(frame, Opaque::peek(engine)?.0.reply()?.into()) })
}

/// Ends the conversation: gives each handle that is still held, to be released. After `SLIMWIRE_END` the engine is as new.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_engine_release_next(
    engine: *mut slimwire_engine,
    object: *mut usize,
) -> slimwire_result {
    // SAFETY: the caller keeps the header's rules.
    guard(|| unsafe {
        let ((engine, batch), object) = (Opaque::state(engine)?, output(object)?);
        *batch = None;
        object.write(engine.release_next().ok_or(Stop::END)?.0);
        Ok(())
    })
}

/// Ends an engine. It does not release the host's objects.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_engine_free(engine: *mut slimwire_engine) -> slimwire_result {
    // SAFETY: the caller keeps the header's rules.
    unsafe { Opaque::free(engine) }
}
