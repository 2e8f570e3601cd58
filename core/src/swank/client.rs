//! The editor's side of a conversation, without I/O.

use super::{Expr, Message, Str, Thread, Value, Writer};
use crate::invariant::Certain;
use crate::{Buffer, Error, ErrorKind, Framer, Framing, Limits, Result};

/// What a server sent.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant explains its fields")]
pub enum ClientEvent<'a> {
    /// The REPL that [`Client::start`] asked for is there.
    Ready,
    /// The call with this id has ended: with its value, or with the reason why it has none.
    Returned { id: i64, result: core::result::Result<Value<'a>, Value<'a>> },
    /// Any other message. Pings and waiting output have been answered.
    Message(Message<'a>),
    /// A payload that does not parse. The conversation goes on.
    Unreadable { payload: &'a [u8], error: Error },
}

/// An event, with the expression that it is about.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Received<'a> {
    /// What the server sent.
    pub event: ClientEvent<'a>,
    /// As it stands on the wire: the value or reason of a call that has ended, the string of
    /// `:write-string`, or else the whole payload.
    pub subject: &'a [u8],
}

/// Where the debugger waits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Debugger {
    /// The thread that has stopped.
    pub thread: Thread,
    /// How deep, from 1.
    pub level: i64,
}

/// What the client itself does with a call's return.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Purpose {
    User,
    ConnectionInfo,
    EvalParameters,
    RequireRepl,
    CreateRepl,
}

/// Numbers calls, matches their returns in any order, answers what would block the server, and
/// follows the package and the debugger. Up to `CALLS` calls can wait at once.
///
/// After each call and each [`feed`](Self::feed), send what is [`outgoing`](Self::outgoing).
#[derive(Debug)]
pub struct Client<I, O = I, const CALLS: usize = 64> {
    framer: Framer<I>,
    state: State<O, CALLS>,
    limits: Limits,
}

/// A call that has had no answer yet.
#[derive(Debug)]
struct Pending {
    id: i64,
    purpose: Purpose,
}

#[derive(Debug)]
struct State<O, const CALLS: usize> {
    writer: Writer<O>,
    last_id: i64,
    pending: heapless::Vec<Pending, CALLS>,
    package: heapless::String<256>,
    /// One entry for each thread that has stopped, the latest last.
    debuggers: heapless::Vec<Debugger, CALLS>,
    /// Whether `interactive-eval` also takes lines and width. Swank added them between 2.31 and
    /// 2.32.
    eval_takes_size: bool,
}

impl<I: Buffer, O: Buffer, const CALLS: usize> Client<I, O, CALLS> {
    /// A client that gathers split frames in `incoming` and builds its own in `outgoing`.
    pub fn new(incoming: I, outgoing: O) -> Self {
        let state = State {
            writer: Writer::new(outgoing),
            last_id: 0,
            pending: heapless::Vec::new(),
            package: "COMMON-LISP-USER".try_into().certain("the name fits"),
            debuggers: heapless::Vec::new(),
            eval_takes_size: false,
        };
        Self { framer: Framer::new(Framing::Swank, incoming), state, limits: Limits::DEFAULT }
    }

    /// Replaces the default limits.
    #[must_use]
    pub fn with_limits(self, limits: Limits) -> Self {
        Self { framer: self.framer.with_limits(limits), limits, ..self }
    }

    /// Learns the server's version and has it make a REPL. [`ClientEvent::Ready`] follows.
    pub fn start(&mut self) -> Result<()> {
        self.state
            .call(Purpose::ConnectionInfo, Thread::Any, &[Value::symbol("swank:connection-info")])
            .map(drop)
    }

    /// The frames that wait to be sent. [`writer`](Self::writer) can `clear` them.
    pub fn outgoing(&self) -> &[u8] {
        self.state.writer.bytes()
    }

    /// The writer of the outgoing frames, for answers such as `:emacs-return-string`.
    pub fn writer(&mut self) -> &mut Writer<O> {
        &mut self.state.writer
    }

    /// The package that calls are read in.
    pub fn package(&self) -> &str {
        &self.state.package
    }

    /// The debugger that was entered last and has not been left.
    pub fn debugger(&self) -> Option<Debugger> {
        self.state.debuggers.last().copied()
    }

    /// The number of calls that have not ended.
    pub fn pending(&self) -> usize {
        self.state.pending.len()
    }

    /// Any call: `form` writes its one expression. Gives the call's id.
    pub fn call(&mut self, thread: Thread, form: impl FnOnce(&mut Writer<O>)) -> Result<i64> {
        self.state.rex(Purpose::User, thread, form)
    }

    /// Evaluates `code` in a new thread. Returns its printed value.
    pub fn interactive_eval(&mut self, code: &str) -> Result<i64> {
        let form = [
            Value::symbol("swank:interactive-eval"),
            Value::String(code.into()),
            Value::Integer(10),
            Value::Integer(120),
        ];
        let count = if self.state.eval_takes_size { 4 } else { 2 };
        self.state.call(
            Purpose::User,
            Thread::Any,
            form.get(..count).certain("the count is of these parts"),
        )
    }

    /// Evaluates `code` in the REPL. Its value arrives as output.
    pub fn listener_eval(&mut self, code: &str) -> Result<i64> {
        self.state.call(
            Purpose::User,
            Thread::Repl,
            &[Value::symbol("swank-repl:listener-eval"), Value::String(code.into())],
        )
    }

    /// Takes the restart with this number, from 0. Fails outside the debugger.
    pub fn invoke_nth_restart(&mut self, number: i64) -> Result<i64> {
        let Debugger { thread, level } = self.debugger().ok_or(ErrorKind::OutOfOrder)?;
        let form = [
            Value::symbol("swank:invoke-nth-restart-for-emacs"),
            Value::Integer(level),
            Value::Integer(number),
        ];
        self.state.call(Purpose::User, thread, &form)
    }

    /// Leaves every level of the debugger. Fails outside it.
    pub fn throw_to_toplevel(&mut self) -> Result<i64> {
        let thread = self.debugger().ok_or(ErrorKind::OutOfOrder)?.thread;
        self.state.call(Purpose::User, thread, &[Value::symbol("swank:throw-to-toplevel")])
    }

    /// Takes bytes off the front of `input` up to the next event, as [`Framer::feed`] does.
    pub fn feed<'a, 'i: 'a>(&'a mut self, input: &mut &'i [u8]) -> Result<Option<ClientEvent<'a>>> {
        Ok(self.receive(input)?.map(|received| received.event))
    }

    /// [`feed`](Self::feed), for those who want the message's own text too.
    pub fn receive<'a, 'i: 'a>(&'a mut self, input: &mut &'i [u8]) -> Result<Option<Received<'a>>> {
        let Some(frame) = self.framer.feed(input)? else { return Ok(None) };
        let payload = frame.payload;
        let whole = Expr::parse(payload, self.limits);
        let event = match whole {
            Ok(expr) => self.state.receive(expr.into())?,
            Err(error) => ClientEvent::Unreadable { payload, error: error.offset_by(frame.offset) },
        };
        let subject = whole.ok().and_then(|whole| subject_of(event, whole));
        Ok(Some(Received {
            event,
            subject: subject.map_or(payload, |expr| expr.text().as_bytes()),
        }))
    }

    /// The end of input. Fails inside a frame.
    pub fn finish(&mut self) -> Result<()> {
        self.framer.finish().map(drop)
    }
}

impl<O: Buffer, const CALLS: usize> State<O, CALLS> {
    fn call(&mut self, purpose: Purpose, thread: Thread, form: &[Value<'_>]) -> Result<i64> {
        self.rex(purpose, thread, |writer| writer.list(|writer| writer.values(form)))
    }

    fn rex(
        &mut self,
        purpose: Purpose,
        thread: Thread,
        form: impl FnOnce(&mut Writer<O>),
    ) -> Result<i64> {
        let id = self.last_id + 1;
        self.pending
            .push(Pending { id, purpose })
            .map_err(|_| Error::from(ErrorKind::BufferFull).with_amount(CALLS + 1))?;
        let written = self.writer.frame(|writer| {
            writer.list(|writer| {
                writer.keyword("emacs-rex");
                form(writer);
                writer.values(&[
                    Value::String(self.package.as_str().into()),
                    thread.value(),
                    Value::Integer(id),
                ]);
            });
        });
        written.inspect_err(|_| self.pending.truncate(self.pending.len() - 1))?;
        self.last_id = id;
        Ok(id)
    }

    fn receive<'a>(&mut self, message: Message<'a>) -> Result<ClientEvent<'a>> {
        match message {
            Message::Return { result, id: Value::Integer(id) } => {
                return self.returned(message, id, result);
            }
            Message::InvalidRpc { id: Value::Integer(id), text } => {
                return self.returned(message, id, Err(Value::String(text)));
            }
            Message::ReaderError { packet, reason } => {
                if let Some(id) = id_of_call(packet) {
                    return self.returned(message, id, Err(Value::String(reason)));
                }
            }
            Message::Ping { thread, tag } => {
                self.writer.message(Message::EmacsPong { thread, tag })?
            }
            Message::WriteString { thread: Some(thread), .. } => {
                self.writer.message(Message::WriteDone { thread })?
            }
            Message::NewPackage { name, .. } => {
                let mut package = heapless::String::new();
                let full = |_| {
                    Error::from(ErrorKind::BufferFull)
                        .with_amount(name.pieces().map(str::len).sum())
                };
                name.pieces().try_for_each(|piece| package.push_str(piece)).map_err(full)?;
                self.package = package;
            }
            Message::Debug { thread, level, .. } | Message::DebugActivate { thread, level, .. } => {
                self.debug_at(thread, level)
            }
            Message::DebugReturn { thread, level, .. } => {
                self.debug_at(thread, level.saturating_sub(1))
            }
            _ => {}
        }
        Ok(ClientEvent::Message(message))
    }

    fn require_repl(&mut self) -> Result<i64> {
        let module = Value::Quote(Expr { text: "(swank-repl)" });
        self.call(
            Purpose::RequireRepl,
            Thread::Any,
            &[Value::symbol("swank:swank-require"), module],
        )
    }

    fn debug_at(&mut self, thread: Thread, level: i64) {
        self.debuggers.retain(|other| other.thread != thread);
        if level > 0
            && let Err(latest) = self.debuggers.push(Debugger { thread, level })
        {
            self.debuggers.last_mut().into_iter().for_each(|last| *last = latest);
        }
    }

    fn returned<'a>(
        &mut self,
        message: Message<'a>,
        id: i64,
        result: core::result::Result<Value<'a>, Value<'a>>,
    ) -> Result<ClientEvent<'a>> {
        let Some(index) = self.pending.iter().position(|call| call.id == id) else {
            return Ok(ClientEvent::Message(message));
        };
        match (self.pending.swap_remove(index).purpose, result) {
            (Purpose::ConnectionInfo, Ok(info)) => {
                let version = info.as_list().and_then(|info| info.property("version")?.as_string());
                match version.and_then(eval_takes_size) {
                    Some(takes_size) => {
                        self.eval_takes_size = takes_size;
                        self.require_repl()?;
                    }
                    None => {
                        let [name, package] = ["swank:interactive-eval", "swank"]
                            .map(|text| Value::String(text.into()));
                        let form = [Value::symbol("swank:operator-arglist"), name, package];
                        self.call(Purpose::EvalParameters, Thread::Any, &form)?;
                    }
                }
            }
            // Such as "(swank:interactive-eval STRING LINES WIDTH)".
            (Purpose::EvalParameters, answer) => {
                let parameters = answer.ok().and_then(|answer| answer.as_string()?.pieces().next());
                self.eval_takes_size =
                    parameters.is_some_and(|list| list.split_ascii_whitespace().count() > 2);
                self.require_repl()?;
            }
            // The server cannot even read this call before the module is loaded.
            (Purpose::RequireRepl, Ok(_)) => {
                self.call(
                    Purpose::CreateRepl,
                    Thread::Any,
                    &[Value::symbol("swank-repl:create-repl"), Value::NIL],
                )?;
            }
            (Purpose::CreateRepl, Ok(_)) => return Ok(ClientEvent::Ready),
            _ => return Ok(ClientEvent::Returned { id, result }),
        }
        Ok(ClientEvent::Message(message))
    }
}

/// `None` if the version does not settle it, so that the server must be asked.
fn eval_takes_size(version: Str<'_>) -> Option<bool> {
    let mut parts = version.pieces().next()?.split('.');
    let mut number = || parts.next()?.parse::<u32>().ok();
    let release = [number()?, number()?];
    let is_snapshot = parts.next().is_some();
    (release != [2, 31] || !is_snapshot).then_some(release > [2, 31])
}

/// The id of a call that the server could not read: the number that ends its text.
fn id_of_call(packet: Str<'_>) -> Option<i64> {
    const CALL: &str = "(:emacs-rex";
    let start = packet.pieces().next()?.trim_ascii_start().get(..CALL.len())?;
    let end = packet.pieces().last()?.trim_ascii_end().strip_suffix(')')?;
    end.split_ascii_whitespace().last()?.parse().ok().filter(|_| start.eq_ignore_ascii_case(CALL))
}

fn subject_of<'a>(event: ClientEvent<'_>, whole: Expr<'a>) -> Option<Expr<'a>> {
    let mut items = whole.value().as_list()?;
    let is_return = items.next()?.value().is_keyword("return");
    match event {
        ClientEvent::Returned { .. } if is_return => {
            Some(items.next()?.value().as_list()?.nth(1).unwrap_or(Expr { text: "nil" }))
        }
        ClientEvent::Returned { .. } => items.nth(1),
        ClientEvent::Message(Message::WriteString { .. }) => items.next(),
        _ => None,
    }
}
