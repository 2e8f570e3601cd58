//! What passes between the engine and its host.

use crate::edge::*;
use crate::messages::*;
use crate::reader::{Cursor, slimwire_item, slimwire_list};
use crate::result::*;
use crate::text::*;
use slimwire_core::Dialect;
use slimwire_core::slim::{
    Arg, Args, Exception, Habits, Handle, List, Offers, Outcome, Purpose, Request, VOID,
};

/// What the engine needs: one of the `SLIMWIRE_REQUEST_` constants.
pub type slimwire_request_kind = u32;
/// Make an object of the class with exactly the full name `name`. Answer object, not found, no
/// constructor or a failure.
pub const SLIMWIRE_REQUEST_CONSTRUCT: slimwire_request_kind = 0;
/// Call the method with exactly `name` and this many arguments. Answer its result, not found or a
/// failure.
pub const SLIMWIRE_REQUEST_INVOKE: slimwire_request_kind = 1;
/// Answer the object's system under test, or null. Lend it, if it goes when the object does.
pub const SLIMWIRE_REQUEST_SYSTEM_UNDER_TEST: slimwire_request_kind = 2;
/// Answer the object as the page shows it: text, or a list for a list that was kept.
pub const SLIMWIRE_REQUEST_DESCRIBE: slimwire_request_kind = 3;
/// Nothing refers to the object any more. It takes no outcome.
pub const SLIMWIRE_REQUEST_RELEASE: slimwire_request_kind = 4;
/// If offered: call the method `name` of the context's class, with no instance. Answer as for a
/// method. Not found names the class if it lacks the method, and has no text if there is no class.
pub const SLIMWIRE_REQUEST_INVOKE_STATIC: slimwire_request_kind = 5;
/// If offered: answer the names of the object's methods as text, a line each.
pub const SLIMWIRE_REQUEST_LIST_METHODS: slimwire_request_kind = 6;
/// If offered: evaluate the expression `name`. Answer text, null, an object or an exception.
pub const SLIMWIRE_REQUEST_EVALUATE: slimwire_request_kind = 7;
/// If offered: an import table names `name`. Answer void, or an exception.
pub const SLIMWIRE_REQUEST_IMPORT: slimwire_request_kind = 8;

/// The further requests that a host answers: a sum of `SLIMWIRE_OFFER_` constants.
pub type slimwire_offers = u32;
/// Factories and calls such as `Class.method`.
pub const SLIMWIRE_OFFER_STATIC_CALLS: slimwire_offers = 1;
/// The methods that exist, for the reply to one that is missing.
pub const SLIMWIRE_OFFER_METHOD_LISTS: slimwire_offers = 2;
/// Expressions between backticks, which otherwise stay text.
pub const SLIMWIRE_OFFER_EXPRESSIONS: slimwire_offers = 4;
/// What an import table names.
pub const SLIMWIRE_OFFER_IMPORTS: slimwire_offers = 8;

/// The server that a team's pages were written for: one of the `SLIMWIRE_HABITS_` constants.
pub type slimwire_habits = u32;
/// FitNesse's own server.
pub const SLIMWIRE_HABITS_JAVA: slimwire_habits = 0;
/// fitSharp, for .NET.
pub const SLIMWIRE_HABITS_FIT_SHARP: slimwire_habits = 1;
/// CSlim, for C and C++.
pub const SLIMWIRE_HABITS_CSLIM: slimwire_habits = 2;

pub(crate) fn habits_of(habits: slimwire_habits) -> Option<Habits> {
    [Habits::Java, Habits::FitSharp, Habits::CSlim].get(habits as usize).copied()
}

pub(crate) fn offers_of(sum: slimwire_offers) -> Answer<Offers> {
    if sum >= 2 * SLIMWIRE_OFFER_IMPORTS {
        return Err(Stop::BAD_ARGUMENT);
    }
    let mut offers = Offers::NONE;
    offers.static_calls = sum & SLIMWIRE_OFFER_STATIC_CALLS != 0;
    offers.method_lists = sum & SLIMWIRE_OFFER_METHOD_LISTS != 0;
    offers.expressions = sum & SLIMWIRE_OFFER_EXPRESSIONS != 0;
    offers.imports = sum & SLIMWIRE_OFFER_IMPORTS != 0;
    Ok(offers)
}

/// What a result is for: one of the `SLIMWIRE_PURPOSE_` constants. Take an unknown one as show.
pub type slimwire_purpose = u32;
/// The page shows it.
pub const SLIMWIRE_PURPOSE_SHOW: slimwire_purpose = 0;
/// A symbol or an instance keeps it. For a value that is more than its text, answer an object,
/// and give its text or list when asked to describe it.
pub const SLIMWIRE_PURPOSE_KEEP: slimwire_purpose = 1;
/// It is the rows of a query. A row may be what `slimwire_format_query_row` writes.
pub const SLIMWIRE_PURPOSE_ROWS: slimwire_purpose = 2;

/// What else there is to know of a request.
#[repr(C)]
#[derive(Clone, Copy, Default)]
pub struct slimwire_scope {
    /// For a static call, the class's full name.
    pub class_name: slimwire_text,
    /// What its result is for.
    pub purpose: slimwire_purpose,
}

impl slimwire_scope {
    #[inline]
    pub(crate) fn of(request: &Request<'_>, purpose: Purpose) -> Self {
        let class_name = match request {
            Request::InvokeStatic { class, .. } => class,
            _ => "",
        };
        let purpose = match purpose {
            Purpose::Keep => SLIMWIRE_PURPOSE_KEEP,
            Purpose::Rows => SLIMWIRE_PURPOSE_ROWS,
            _ => SLIMWIRE_PURPOSE_SHOW,
        };
        Self { class_name: class_name.into(), purpose }
    }
}

/// A symbol's value as an argument would have it, but for an object's text.
pub(crate) fn item_of_symbol(value: Outcome<'static>) -> slimwire_item {
    slimwire_item::from(match value {
        Outcome::Text(text) => Arg::Text(text),
        Outcome::List(list) => Arg::List(list.iter().into()),
        Outcome::Object(handle) => Arg::Object { handle, text: "" },
        _ => Arg::Null,
    })
}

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
    #[inline]
    pub(crate) fn of(request: Request<'_>) -> Option<Self> {
        let about = |kind, object| Self::new(kind, object, "", Args::default());
        let named = |kind, name, args| Self::new(kind, Handle(0), name, args);
        Some(match request {
            Request::Invoke { object, method, args } => {
                Self::new(SLIMWIRE_REQUEST_INVOKE, object, method, args)
            }
            Request::Construct { class, args } => named(SLIMWIRE_REQUEST_CONSTRUCT, class, args),
            Request::InvokeStatic { method, args, .. } => {
                named(SLIMWIRE_REQUEST_INVOKE_STATIC, method, args)
            }
            Request::Evaluate { source } => {
                named(SLIMWIRE_REQUEST_EVALUATE, source, Args::default())
            }
            Request::Import { path } => named(SLIMWIRE_REQUEST_IMPORT, path, Args::default()),
            Request::SystemUnderTest { object } => {
                about(SLIMWIRE_REQUEST_SYSTEM_UNDER_TEST, object)
            }
            Request::Describe { object } => about(SLIMWIRE_REQUEST_DESCRIBE, object),
            Request::ListMethods { object } => about(SLIMWIRE_REQUEST_LIST_METHODS, object),
            Request::Release { object } => about(SLIMWIRE_REQUEST_RELEASE, object),
            _ => return None,
        })
    }

    #[inline]
    fn new(kind: slimwire_request_kind, object: Handle, name: &str, args: Args<'_>) -> Self {
        // SAFETY: only the lifetime changes, and the header's rule on borrowing takes its place.
        let args = unsafe { core::mem::transmute::<Args<'_>, Args<'static>>(args) };
        Self { args: Cursor::Args(args).into(), name: name.into(), object: object.0, kind }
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
/// The fixture failed, and stops or skips the test by `control`. The page shows the message `text`, or if
/// there is none lets `detail` unfold, as suits the type and trace of an unexpected exception.
pub const SLIMWIRE_OUTCOME_EXCEPTION: slimwire_outcome_kind = 8;
/// The instruction passed its time limit of `seconds`.
pub const SLIMWIRE_OUTCOME_TIMED_OUT: slimwire_outcome_kind = 9;
/// The result is `object`, which is a part of the request's object, such as its system under test.
/// It is never released, and its owner is held for as long as anything refers to it. It needs a
/// handle of its own, which a struct's first member does not have in its address.
pub const SLIMWIRE_OUTCOME_LENT: slimwire_outcome_kind = 10;

/// What came of a request. Set to zero what its kind does not use.
#[repr(C)]
#[derive(Clone, Copy, Default)]
pub struct slimwire_outcome {
    /// The result, message or name.
    pub text: slimwire_text,
    /// An exception's stack trace or the like.
    pub detail: slimwire_text,
    /// An object's handle.
    pub object: usize,
    /// What it is.
    pub kind: slimwire_outcome_kind,
    /// How an exception stops or skips the test.
    pub control: slimwire_control,
    /// The time limit that was passed.
    pub seconds: u32,
}

impl slimwire_outcome {
    /// # Safety
    /// The [shared rules](crate#safety) hold.
    pub(crate) unsafe fn read<'a>(this: *const Self) -> Answer<Outcome<'a>> {
        // SAFETY: the caller keeps the header's rules.
        let given = unsafe { input(this)? };
        // SAFETY: the same. Only a kind that uses a text reads it.
        let read = |text: slimwire_text| unsafe { text.str() };
        Ok(match given.kind {
            SLIMWIRE_OUTCOME_VOID => Outcome::Void,
            SLIMWIRE_OUTCOME_TEXT => Outcome::Text(read(given.text)?),
            SLIMWIRE_OUTCOME_LIST => {
                Outcome::List(List::parse(read(given.text)?.as_bytes(), Dialect::Utf16)?)
            }
            SLIMWIRE_OUTCOME_OBJECT => Outcome::Object(Handle(given.object)),
            SLIMWIRE_OUTCOME_LENT => Outcome::Lent(Handle(given.object)),
            SLIMWIRE_OUTCOME_NULL => Outcome::Null,
            SLIMWIRE_OUTCOME_NOT_FOUND => Outcome::NotFound(read(given.text)?),
            SLIMWIRE_OUTCOME_NO_CONSTRUCTOR => Outcome::NoConstructor,
            SLIMWIRE_OUTCOME_NO_CONVERTER => Outcome::NoConverter(read(given.text)?),
            SLIMWIRE_OUTCOME_EXCEPTION => Outcome::Exception(exception(
                given.control,
                read(given.text)?,
                read(given.detail)?,
            )?),
            SLIMWIRE_OUTCOME_TIMED_OUT => Outcome::TimedOut(given.seconds),
            _ => return Err(Stop::BAD_ARGUMENT),
        })
    }

    /// The exception that replaces an outcome which could not be read. If that outcome was to stop
    /// the test, so does this one.
    ///
    /// # Safety
    /// The [shared rules](crate#safety) hold.
    pub(crate) unsafe fn refusal(this: *const Self, stop: &Stop) -> Exception<'static> {
        // SAFETY: the caller keeps the header's rules.
        let control = match unsafe { input(this) } {
            Ok(given) if given.kind == SLIMWIRE_OUTCOME_EXCEPTION => given.control,
            _ => SLIMWIRE_CONTROL_NONE,
        };
        refusal(control, stop)
    }
}

pub(crate) fn refusal(control: slimwire_control, stop: &Stop) -> Exception<'static> {
    let message = match stop.0.code {
        SLIMWIRE_INVALID_UTF8 => "The fixture's result was refused: expected valid UTF-8",
        SLIMWIRE_BUFFER_FULL => "The fixture's result was refused: it does not fit its buffer",
        SLIMWIRE_BAD_VALUE => "The fixture's result was refused: there is no such value",
        SLIMWIRE_NULL_POINTER.. => "The fixture's result was refused: a bad pointer or constant",
        _ => "The fixture's result was refused: expected one well-formed list",
    };
    // An exception that ignores the test would hide the error.
    let stops = matches!(control, SLIMWIRE_CONTROL_STOP_TEST | SLIMWIRE_CONTROL_STOP_SUITE);
    let control = if stops { control } else { SLIMWIRE_CONTROL_NONE };
    exception(control, message, "").unwrap_or_default()
}

/// Reads a result that an older port's fixture wrote in the protocol's own words: an exception, the
/// mark for void, or else text. The outcome borrows from `text`.
///
/// # Safety
/// The [shared rules](crate#safety) hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slimwire_outcome_parse(
    text: slimwire_text,
    outcome: *mut slimwire_outcome,
) -> slimwire_result {
    // SAFETY: the caller keeps the header's rules.
    guard(|| unsafe {
        let words = text.str()?;
        let mut read = slimwire_outcome { text, kind: SLIMWIRE_OUTCOME_TEXT, ..Default::default() };
        if words == VOID {
            read.kind = SLIMWIRE_OUTCOME_VOID;
        } else if let Some(exception) = Exception::parse(words) {
            read.kind = SLIMWIRE_OUTCOME_EXCEPTION;
            read.control = control_number(exception.control);
            read.text = exception.message.unwrap_or("").into();
            read.detail = if exception.message.is_some() { "" } else { exception.detail }.into();
        }
        give(outcome, read)
    })
}
