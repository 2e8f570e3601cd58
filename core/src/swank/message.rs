//! Swank's messages, typed. One table gives both their reading and their writing.

use super::{Expr, Exprs, Str, Value, Writer};
use crate::{Buffer, Result};

/// Which thread a message is for, or from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Thread {
    /// `t`: a new worker.
    Any,
    /// `:repl-thread`
    Repl,
    /// The thread with this number.
    Id(i64),
}

/// A field of a message. Reading takes what it needs off `items`.
trait Field<'a>: Sized {
    fn read(items: &mut Exprs<'a>) -> Option<Self>;
    fn write<B: Buffer>(self, writer: &mut Writer<B>);
}

macro_rules! fields {
    ($($type:ty: |$items:ident| $read:expr, |$field:ident, $writer:ident| $write:expr;)*) => {$(
        impl<'a> Field<'a> for $type {
            fn read($items: &mut Exprs<'a>) -> Option<Self> {
                $read
            }

            fn write<B: Buffer>(self, $writer: &mut Writer<B>) {
                let $field = self;
                $write
            }
        }
    )*};
}

fields! {
    Value<'a>: |items| items.next_value(), |value, writer| writer.value(value);
    i64: |items| items.next_value()?.as_integer(), |integer, writer| writer.integer(integer);
    Str<'a>: |items| items.next_value()?.as_string(), |string, writer| writer.string(string);
    Exprs<'a>: |items| items.next_value()?.as_list(),
        |list, writer| writer.value(Value::List(list));
    // Optional fields read `nil` and the end of the message alike.
    bool: |items| Some(items.next_value().is_some_and(|value| !value.is_nil())),
        |flag, writer| writer.value(if flag { Value::T } else { Value::NIL });
    Option<Value<'a>>: |items| Some(items.next_value().filter(|value| !value.is_nil())),
        |value, writer| writer.value(value.unwrap_or(Value::NIL));
    Option<Str<'a>>: |items| Option::<Value>::read(items)?
            .map_or(Some(None), |value| value.as_string().map(Some)),
        |string, writer| writer.value(string.map_or(Value::NIL, Value::String));
    // Servers before 2.28 send no thread with `:write-string`, and their Emacs side takes none.
    Option<Thread>: |items| Option::<Value>::read(items)?
            .map_or(Some(None), |value| Thread::of(value).map(Some)),
        |thread, writer| thread.into_iter().for_each(|thread| writer.value(thread.value()));
    Thread: |items| Thread::of(items.next_value()?), |thread, writer| writer.value(thread.value());
    core::result::Result<Value<'a>, Value<'a>>: |items| {
        let mut pair = items.next_value()?.as_list()?;
        let status = pair.next_value()?;
        let value = pair.next_value().unwrap_or(Value::NIL);
        if status.is_keyword("ok") {
            Some(Ok(value))
        } else {
            status.is_keyword("abort").then_some(Err(value))
        }
    }, |result, writer| writer.list(|writer| match result {
        Ok(value) => writer.values(&[Value::symbol(":ok"), value]),
        Err(reason) => writer.values(&[Value::symbol(":abort"), reason]),
    });
}

impl Thread {
    fn of(value: Value<'_>) -> Option<Self> {
        match value {
            Value::Integer(id) => Some(Self::Id(id)),
            Value::Symbol(symbol) if !symbol.is_keyword() && symbol.is("t") => Some(Self::Any),
            _ => value.is_keyword("repl-thread").then_some(Self::Repl),
        }
    }

    pub(super) fn value(self) -> Value<'static> {
        match self {
            Self::Any => Value::T,
            Self::Repl => Value::symbol(":repl-thread"),
            Self::Id(id) => Value::Integer(id),
        }
    }
}

macro_rules! messages {
    ($(
        $(#[$doc:meta])*
        $name:ident $keyword:literal { $($field:ident: $type:ty),* $(; $rest:ident)? }
    )*) => {
        /// A message in either direction. Make one from an [`Expr`], and write one with
        /// [`Writer::message`].
        #[derive(Clone, Copy, Debug)]
        #[non_exhaustive]
        #[allow(missing_docs, reason = "each variant explains its fields")]
        pub enum Message<'a> {
            $(
                #[doc = concat!("`:", $keyword, "`.")]
                $(#[$doc])*
                $name { $($field: $type,)* $($rest: Exprs<'a>)? },
            )*
            /// Any other expression, or a known message in a shape that is not known.
            Other(Expr<'a>),
        }

        fn read(mut items: Exprs<'_>) -> Option<Message<'_>> {
            let keyword = items.next_value()?;
            $(if keyword.is_keyword($keyword) {
                return Some(Message::$name {
                    $($field: Field::read(&mut items)?,)*
                    $($rest: items)?
                });
            })*
            None
        }

        fn write<B: Buffer>(message: Message<'_>, writer: &mut Writer<B>) {
            match message {
                $(Message::$name { $($field,)* $($rest)? } => writer.list(|writer| {
                    writer.keyword($keyword);
                    $($field.write(writer);)*
                    $($rest.for_each(|item| writer.value(item.value()));)?
                }),)*
                Message::Other(expr) => writer.value(expr.value()),
            }
        }
    };
}

messages! {
    /// A call. Its `id` comes back in the return, whatever its type.
    EmacsRex "emacs-rex" {
        form: Value<'a>,
        package: Option<Str<'a>>,
        thread: Thread,
        id: Value<'a>
    }
    /// Breaks into a thread.
    EmacsInterrupt "emacs-interrupt" { thread: Thread }
    /// Answers `:ping`.
    EmacsPong "emacs-pong" { thread: Thread, tag: Value<'a> }
    /// Answers `:read-string`.
    EmacsReturnString "emacs-return-string" { thread: Thread, tag: Value<'a>, text: Str<'a> }
    /// Answers `:y-or-n-p`, `:read-from-minibuffer`, `:eval`, `:ed-rpc` and `:inspect`.
    EmacsReturn "emacs-return" { thread: Thread, tag: Value<'a>, value: Value<'a> }
    /// Refuses `:ed-rpc`.
    EdRpcForbidden "ed-rpc-forbidden" { thread: Thread, tag: Value<'a>, function: Value<'a> }
    /// Answers a `:write-string` that names a thread.
    WriteDone "write-done" { thread: Thread }
    /// The value of a call, or the reason for which it was aborted.
    Return "return" { result: core::result::Result<Value<'a>, Value<'a>>, id: Value<'a> }
    /// Output. If it names a thread, that thread waits for `:write-done`.
    WriteString "write-string" { text: Str<'a>, target: Option<Value<'a>>, thread: Option<Thread> }
    /// The REPL is in another package.
    NewPackage "new-package" { name: Str<'a>, prompt: Str<'a> }
    /// A condition was not handled. `condition` starts with its text and its type's; the other
    /// lists hold each [`Restart`](super::Restart), each [`StackFrame`](super::StackFrame) and the
    /// ids that wait.
    Debug "debug" {
        thread: Thread,
        level: i64,
        condition: Exprs<'a>,
        restarts: Exprs<'a>,
        frames: Exprs<'a>,
        pending: Exprs<'a>
    }
    /// The debugger waits for a command.
    DebugActivate "debug-activate" { thread: Thread, level: i64, select: bool }
    /// A level of the debugger was left.
    DebugReturn "debug-return" { thread: Thread, level: i64, stepping: bool }
    /// A condition that the debugger could not be entered for.
    DebugCondition "debug-condition" { thread: Thread, text: Str<'a> }
    /// Each rule is an [`Indentation`](super::Indentation).
    IndentationUpdate "indentation-update" { rules: Exprs<'a> }
    /// The thread waits for `:emacs-pong`.
    Ping "ping" { thread: Thread, tag: Value<'a> }
    /// The thread waits for a line of input.
    ReadString "read-string" { thread: Thread, tag: Value<'a> }
    /// Cancels `:read-string`.
    ReadAborted "read-aborted" { thread: Thread, tag: Value<'a> }
    /// The thread waits for `t` or `nil`.
    YOrNP "y-or-n-p" { thread: Thread, tag: Value<'a>, question: Str<'a> }
    /// The thread waits for a string.
    ReadFromMinibuffer "read-from-minibuffer" {
        thread: Thread,
        tag: Value<'a>,
        prompt: Str<'a>,
        initial: Option<Str<'a>>
    }
    /// The thread waits for the editor to evaluate a form.
    Eval "eval" { thread: Thread, tag: Value<'a>, form: Str<'a> }
    /// The thread waits for the editor to call a function.
    EdRpc "ed-rpc" { thread: Thread, tag: Value<'a>, function: Value<'a>; args }
    /// Shows an object. If there is a tag, the thread waits.
    Inspect "inspect" { what: Value<'a>, thread: Option<Value<'a>>, tag: Option<Value<'a>> }
    /// Stands for the return of a call to a thread that is not known.
    InvalidRpc "invalid-rpc" { id: Value<'a>, text: Str<'a> }
    /// The server could not read `packet`, so that call gets no return.
    ReaderError "reader-error" { packet: Str<'a>, reason: Str<'a> }
}

impl<'a> From<Expr<'a>> for Message<'a> {
    fn from(expr: Expr<'a>) -> Self {
        expr.value().as_list().and_then(read).unwrap_or(Self::Other(expr))
    }
}

impl<B: Buffer> Writer<B> {
    /// A frame that holds `message`.
    pub fn message(&mut self, message: Message<'_>) -> Result<()> {
        self.frame(|writer| write(message, writer))
    }
}
