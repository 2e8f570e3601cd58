//! The rules of a Slim server: the host pulls requests and hands back outcomes.

use crate::edge::*;
use crate::reader::slimwire_item;
use crate::request::*;
use crate::result::*;
use crate::storage::Storage;
use crate::text::*;
use core::ffi::c_void;
use slimwire_core::slim::{Batch, Engine, Exception, List, Outcome, Scope};
use slimwire_core::{Dialect, ErrorKind};

/// The state of one conversation: imports, instances, symbols, libraries and actors.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct slimwire_engine {
    /// Private.
    pub opaque: [u64; 128],
}

pub(crate) struct Conversation {
    engine: Engine<Storage>,
    /// The batch that is unfinished. It borrows the payload that the caller keeps alive.
    batch: Option<Batch<'static>>,
    /// The scope of the last request.
    last_scope: slimwire_scope,
    /// The exception to answer with if the host's outcome was refused, and the host does not give
    /// another.
    refusal: Option<Exception<'static>>,
}

impl Conversation {
    /// The engine, unless a batch is unfinished.
    pub(crate) fn idle_engine(&mut self) -> Answer<&mut Engine<Storage>> {
        match self.batch {
            None => Ok(&mut self.engine),
            Some(_) => Err(ErrorKind::OutOfOrder.into()),
        }
    }

    fn scope(&mut self) -> Answer<Scope<'_, Storage>> {
        Ok(self.engine.scope(self.batch.as_ref().ok_or(ErrorKind::OutOfOrder)?))
    }
}

opaque!(slimwire_engine, Conversation, b"engn");

/// The least room in which a reply can say that it has no room.
const LEAST_REPLY: usize = 256;

/// Starts an engine. `tables` holds what the conversation remembers, `scratch` one instruction's
/// arguments when they have symbols, and `reply` a batch of replies (256 bytes or more). When one
/// is full, an instruction fails with an exception that names the capacity.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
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
        let conversation = Conversation {
            engine: Engine::new(
                Storage::new(tables, tables_size)?,
                Storage::new(scratch, scratch_size)?,
                Storage::new(reply, reply_size)?,
            ),
            batch: None,
            last_scope: slimwire_scope::default(),
            refusal: None,
        };
        Opaque::init(engine, conversation)
    })
}

/// Says which further requests the host answers. It gets none that it has not offered.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_engine_set_offers(
    engine: *mut slimwire_engine,
    offers: slimwire_offers,
) -> slimwire_result {
    // SAFETY: the caller keeps the header's rules.
    guard(|| unsafe {
        Opaque::state(engine)?.engine.set_offers(offers_of(offers)?);
        Ok(())
    })
}

/// Says which server the pages were written for. The default is Java's.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_engine_set_habits(
    engine: *mut slimwire_engine,
    habits: slimwire_habits,
) -> slimwire_result {
    // SAFETY: the caller keeps the header's rules.
    guard(|| unsafe {
        Opaque::state(engine)?.engine.set_habits(habits_of(habits).ok_or(Stop::BAD_ARGUMENT)?);
        Ok(())
    })
}

/// Starts on a batch, whose `payload` must last until the reply is ready. Fails while another is
/// unfinished.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_engine_begin(
    engine: *mut slimwire_engine,
    payload: slimwire_text,
    error: *mut slimwire_error,
) -> slimwire_result {
    // SAFETY: the caller keeps the header's rules.
    unsafe {
        guard_with(error, || {
            let Conversation { engine, batch: batch @ None, .. } = Opaque::state(engine)? else {
                return Err(ErrorKind::OutOfOrder.into());
            };
            *batch = Some(engine.begin(List::parse(payload.bytes()?, Dialect::Utf16)?));
            Ok(())
        })
    }
}

/// Gives the next request, or `SLIMWIRE_END` when the reply is ready. One that was not resolved
/// comes again.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_engine_next(
    engine: *mut slimwire_engine,
    request: *mut slimwire_request,
) -> slimwire_result {
    // SAFETY: the caller keeps the header's rules.
    guard(|| unsafe {
        let Conversation { engine, batch, last_scope, refusal } = Opaque::state(engine)?;
        let request = output(request)?;
        let unfinished = batch.as_mut().ok_or(ErrorKind::OutOfOrder)?;
        if let Some(exception) = refusal.take() {
            // This does nothing if no request was waiting.
            let _ = engine.resolve(unfinished, Outcome::Exception(exception));
        }
        let next = engine.next_in_scope(unfinished);
        let next = next.and_then(|(next, scope)| {
            *last_scope = slimwire_scope::of(&next, scope.purpose());
            slimwire_request::of(next)
        });
        if next.is_none() {
            *batch = None;
        }
        request.write(next.ok_or(Stop::END)?);
        Ok(())
    })
}

/// Gives what else there is to know of the last request, which stays valid.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_engine_scope(
    engine: *const slimwire_engine,
    scope: *mut slimwire_scope,
) -> slimwire_result {
    // SAFETY: the caller keeps the header's rules.
    guard(|| unsafe { give(scope, Opaque::peek(engine)?.last_scope) })
}

/// Gives the symbol `name`, without its `$`, or `SLIMWIRE_END` if it is undefined. An object comes
/// without its text. The last request stays valid.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_engine_symbol(
    engine: *mut slimwire_engine,
    name: slimwire_text,
    value: *mut slimwire_item,
) -> slimwire_result {
    // SAFETY: the caller keeps the header's rules, whose rule on borrowing replaces the lifetime.
    guard(|| unsafe {
        let scope = Opaque::state(engine)?.scope()?;
        let found = scope.symbol(name.str()?).ok_or(Stop::END)?;
        give(value, item_of_symbol(core::mem::transmute::<Outcome<'_>, Outcome<'static>>(found)))
    })
}

/// Gives the symbol `name` text, a list, an object or null. The last request stays valid.
/// Copy what `slimwire_engine_symbol` lent before passing it here. After a failure, a new object
/// is still the host's to release.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_engine_assign(
    engine: *mut slimwire_engine,
    name: slimwire_text,
    value: *const slimwire_outcome,
) -> slimwire_result {
    // SAFETY: the caller keeps the header's rules.
    guard(|| unsafe {
        Ok(Opaque::state(engine)?.scope()?.assign(name.str()?, slimwire_outcome::read(value)?)?)
    })
}

/// Hands back what came of the last request. Its text is copied, and may be that of the request.
/// An outcome that is refused becomes the instruction's exception, unless another is handed back
/// first.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_engine_resolve(
    engine: *mut slimwire_engine,
    outcome: *const slimwire_outcome,
) -> slimwire_result {
    // SAFETY: the caller keeps the header's rules.
    guard(|| unsafe {
        let Conversation { engine, batch, refusal, .. } = Opaque::state(engine)?;
        let batch = batch.as_mut().ok_or(ErrorKind::OutOfOrder)?;
        let read = slimwire_outcome::read(outcome);
        *refusal = read.as_ref().err().map(|stop| slimwire_outcome::refusal(outcome, stop));
        Ok(engine.resolve(batch, read?)?)
    })
}

/// Gives the frame that answers the batch.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_engine_reply(
    engine: *const slimwire_engine,
    frame: *mut slimwire_text,
) -> slimwire_result {
    // SAFETY: the caller keeps the header's rules.
    guard(|| unsafe { give(frame, Opaque::peek(engine)?.engine.reply()?.into()) })
}

/// Ends the conversation: gives each handle that is still held, to be released. After
/// `SLIMWIRE_END` the engine is as new.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_engine_release_next(
    engine: *mut slimwire_engine,
    object: *mut usize,
) -> slimwire_result {
    // SAFETY: the caller keeps the header's rules.
    guard(|| unsafe {
        let Conversation { engine, batch, refusal, .. } = Opaque::state(engine)?;
        let object = output(object)?;
        *batch = None;
        *refusal = None;
        object.write(engine.release_next().ok_or(Stop::END)?.0);
        Ok(())
    })
}

/// Ends an engine. It does not release the host's objects.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_engine_free(engine: *mut slimwire_engine) -> slimwire_result {
    // SAFETY: the caller keeps the header's rules.
    unsafe { Opaque::free(engine) }
}
