//! What passes between the engine and its host.

use super::Args;
use crate::slim::{Exception, Item, List};

/// An object, as the host names it: a pointer, an index or anything else.
///
/// The host may issue a handle again while the engine holds it. It is still released only once.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Handle(pub usize);

/// What the engine needs of its host.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant explains its fields")]
pub enum Request<'a> {
    /// Make an instance of the class with exactly this full name.
    /// Answer `Object`, `NotFound`, `NoConstructor` or a failure.
    Construct { class: &'a str, args: Args<'a> },
    /// Call the method with exactly this name and number of arguments.
    /// Answer with its result, `NotFound` or a failure.
    Invoke { object: Handle, method: &'a str, args: Args<'a> },
    /// Give the object's system under test. Answer `Object`, or `Null` if it has none.
    SystemUnderTest { object: Handle },
    /// Give the object's text form. Answer `Text`.
    Describe { object: Handle },
    /// Nothing refers to the object any more. Takes no outcome.
    Release { object: Handle },
    /// When [tracing](super::Engine::set_tracing): an instruction is about to run. Takes no outcome.
    Started { instruction: Item<'a> },
    /// When tracing: this is its reply. Takes no outcome.
    Answered { reply: Item<'a> },
}

/// What came of a request.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Outcome<'a> {
    /// Text.
    Text(&'a str),
    /// A list in FitNesse's dialect, as [`Writer::finish_list`](crate::slim::Writer::finish_list) gives it.
    List(List<'a>),
    /// An object. The engine will ask for it to be released.
    Object(Handle),
    /// Null.
    Null,
    /// The method returns nothing.
    Void,
    /// No such class, or no such method. For a method, the text is the name of the object's class.
    NotFound(&'a str),
    /// The class has no constructor for this many arguments.
    NoConstructor,
    /// An argument cannot be converted, since nothing converts to the type with this name.
    NoConverter(&'a str),
    /// The fixture failed.
    Exception(Exception<'a>),
    /// The instruction passed its time limit of this many seconds.
    TimedOut(u32),
}
