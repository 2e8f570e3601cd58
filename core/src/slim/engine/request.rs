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
    /// Give the object as the page shows it. Answer `Text`, or `List` for a list that was kept.
    Describe { object: Handle },
    /// Nothing refers to the object any more. Takes no outcome.
    Release { object: Handle },
    /// When [tracing](super::Engine::set_tracing): an instruction is about to run.
    /// Takes no outcome.
    Started { instruction: Item<'a> },
    /// When tracing: this is its reply. Takes no outcome.
    Answered { reply: Item<'a> },
    /// If [offered](Offers::static_calls): call a method that needs no instance. Answer as for
    /// `Invoke`. `NotFound` names the class if it lacks the method, and is empty if there is none.
    InvokeStatic { class: &'a str, method: &'a str, args: Args<'a> },
    /// If [offered](Offers::method_lists): name the object's methods. Answer `Text`, a line each.
    ListMethods { object: Handle },
    /// If [offered](Offers::expressions): evaluate what stood in `` $`…` ``.
    /// Answer `Text`, `Null`, `Object` or an `Exception`.
    Evaluate { source: &'a str },
    /// If [offered](Offers::patterns): say whether a regular expression matches the whole of
    /// `text`. Answer the `Text` `true` if so.
    MatchPattern { pattern: &'a str, text: &'a str },
    /// If offered: load what an import table names. Answer void, or an exception.
    Import { path: &'a str },
    /// If [offered](Offers::lookups): what stood in `` $`…` `` could not be evaluated, and stays
    /// text. Log that, since the page may show it as replaced. Takes no outcome.
    NotEvaluated { source: &'a str },
}

#[cfg(feature = "alloc")]
impl Request<'_> {
    /// What a server prints for `Started`, `Answered` and `NotEvaluated`. It may hold control
    /// characters.
    pub fn log_line(&self) -> Option<alloc::string::String> {
        let line = match self {
            Self::Started { instruction } => alloc::format!("-> {instruction}"),
            Self::Answered { reply } => alloc::format!("<- {reply}"),
            Self::NotEvaluated { source } => alloc::format!(
                "slimwire: $`{source}` stays text. This server evaluates only lookups in a \
                 symbol's hash or list, such as order.id and list[0]"
            ),
            _ => return None,
        };
        Some(line)
    }
}

/// The further requests that a host answers. It gets none that it has not offered.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Offers {
    /// [`Request::InvokeStatic`], for factories and calls such as `Class.method`.
    pub static_calls: bool,
    /// [`Request::ListMethods`], for the reply to a method that is missing.
    pub method_lists: bool,
    /// [`Request::Evaluate`]. Without this or `lookups`, `` $`…` `` stays text.
    pub expressions: bool,
    /// [`Request::MatchPattern`], for the symbol [`HANDLES_SYMBOLS`](super::HANDLES_SYMBOLS).
    pub patterns: bool,
    /// [`Request::Import`]
    pub imports: bool,
    /// [`Request::NotEvaluated`]. For a host without `expressions`, the engine then evaluates
    /// lookups such as `` $`order.id` `` and `` $`list[0]` `` itself, under Java's [`Habits`].
    pub lookups: bool,
}

impl Offers {
    /// Only the requests that every host answers.
    pub const NONE: Self = Self {
        static_calls: false,
        method_lists: false,
        expressions: false,
        patterns: false,
        imports: false,
        lookups: false,
    };
}

/// The server that a team's pages were written for. Servers differ in how they replace symbols.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Habits {
    /// FitNesse's own server.
    #[default]
    Java,
    /// fitSharp, for .NET.
    FitSharp,
    /// CSlim, for C and C++.
    CSlim,
    /// slimjs, for Node.
    SlimJs,
}

/// What the result of the current request is for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Purpose {
    /// The page shows it.
    #[default]
    Show,
    /// A symbol or an instance keeps it. For a value that is more than its text, such as a date or
    /// a list of objects, answer `Object`, and give its text or list when asked to `Describe` it.
    Keep,
    /// It is the rows of a query. Give each row that is a map or a plain object as a
    /// [`QueryRow`](crate::slim::convert::QueryRow).
    Rows,
}

/// What came of a request.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Outcome<'a> {
    /// Text.
    Text(&'a str),
    /// A list in FitNesse's dialect, as
    /// [`Writer::finish_list`](crate::slim::Writer::finish_list) gives it.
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
    /// The fixture failed. With a message the page shows that; with only a detail, such as the type
    /// and trace of an unexpected exception, the page lets that unfold.
    Exception(Exception<'a>),
    /// The instruction passed its time limit of this many seconds.
    TimedOut(u32),
    /// An object that is a part of the one that was asked, such as its system under test. The
    /// engine never asks to release it, and holds its owner for as long as anything refers to it.
    /// Where no object was asked, it must last as long as the conversation.
    Lent(Handle),
}
