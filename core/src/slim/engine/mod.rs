//! The rules of a Slim server, with no I/O and no callbacks.

mod answer;
mod args;
mod call;
mod make;
mod request;
mod store;
mod symbols;
mod tables;

#[cfg(feature = "alloc")]
pub use args::ArgsBuf;
pub use args::{Arg, Args};
pub use request::{Handle, Outcome, Request};

use super::{Instruction, Item, Items, List, Mark, NULL, Operation, Writer};
use crate::buffer::Output;
use crate::text::{find_byte, utf8};
use crate::{Buffer, Dialect, ErrorKind, Result};
use answer::{Part, Value, conclude};
use call::Target;
use store::Full;
use symbols::ObjectFinder;
use tables::{Stored, Tables};

const OK: Value<'static> = Value::Text("OK");

/// The state of one conversation: imports, instances, symbols, libraries and actors.
///
/// The host [begins](Self::begin) a batch, takes [requests](Self::next) and
/// [resolves](Self::resolve) each, then sends the [reply](Self::reply).
///
/// ```
/// use slimwire_core::slim::{Engine, Handle, Operation, Outcome, Request, Writer};
///
/// let mut writer = Writer::new([0; 256]);
/// writer.list(|batch| {
///     batch.instruction("1", Operation::Make { instance: "it", class: "Clock" }, |_| {});
///     batch.instruction("2", Operation::Call { instance: "it", method: "hour" }, |_| {});
/// });
///
/// let mut engine = Engine::new([0; 512], [0; 128], [0; 512]);
/// let mut batch = engine.begin(writer.finish_list()?);
/// while let Some(request) = engine.next(&mut batch) {
///     let outcome = match request {
///         Request::Construct { class: "Clock", .. } => Outcome::Object(Handle(1)),
///         Request::Invoke { method: "hour", .. } => Outcome::Text("12"),
///         Request::Release { .. } => continue,
///         _ => Outcome::NotFound("Clock"),
///     };
///     engine.resolve(&mut batch, outcome)?;
/// }
/// assert!(engine.reply()?.ends_with(b"000001:2:000002:12:]:]"));
/// assert_eq!(engine.release_next(), Some(Handle(1)));
/// # Ok::<(), slimwire_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Engine<T, S = T, R = S> {
    tables: Tables<T>,
    scratch: Output<S>,
    reply: Writer<R>,
    tracing: bool,
}

/// How far the engine has come in a batch. It borrows the instructions.
#[derive(Debug)]
pub struct Batch<'a> {
    waiting: Items<'a>,
    /// The open frame of replies, until the batch ends.
    frame: Option<Mark>,
    stopped: bool,
    stage: Stage,
    // The instruction in hand:
    item: Item<'a>,
    id: &'a str,
    operation: Option<Operation<'a>>,
    args: Items<'a>,
    reply_start: Mark,
    finder: Option<ObjectFinder<'a>>,
    /// Where its built arguments start in the scratch space, if symbols made it build them.
    built_args: Option<usize>,
    /// Where its class name lies there, with symbols replaced.
    class: (usize, usize),
    /// Where the name to try next starts there.
    name_start: usize,
}

impl Batch<'_> {
    /// How many instructions have not begun yet. A host that times instructions watches it change.
    pub fn remaining(&self) -> usize {
        self.waiting.len()
    }
}

/// The first four wait for an outcome; the rest are steps that the engine takes by itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Stage {
    Construct { attempt: usize },
    Invoke { target: Target, object: Handle, swapped: bool },
    SystemUnderTest { object: Handle },
    Describe { object: Handle, is_result: bool },
    Between,
    Started,
    Replace,
    Seek { attempt: usize },
    Swap { target: Target, object: Handle },
    Library { below: usize },
    Answered,
}

#[cfg(feature = "alloc")]
impl Default for Engine<alloc::vec::Vec<u8>> {
    /// An engine whose storage grows.
    fn default() -> Self {
        Self::new(Default::default(), Default::default(), Default::default())
    }
}

impl<T: Buffer, S: Buffer, R: Buffer> Engine<T, S, R> {
    /// An engine in the caller's storage.
    ///
    /// `tables` holds what the conversation remembers: about 16 bytes for each entry beside its
    /// name and value, and as much again for each object. `scratch` holds one instruction's
    /// arguments when they have symbols, and a class name. `reply` holds a batch of replies,
    /// and must have 256 bytes or more.
    pub const fn new(tables: T, scratch: S, reply: R) -> Self {
        Self {
            tables: Tables::new(tables),
            scratch: Output::new(scratch),
            reply: Writer::new(reply),
            tracing: false,
        }
    }

    /// Adds [`Request::Started`] and [`Request::Answered`] around each instruction.
    pub fn set_tracing(&mut self, tracing: bool) {
        self.tracing = tracing;
    }

    /// Starts on a batch of instructions in FitNesse's dialect. Any unfinished batch is abandoned.
    pub fn begin<'a>(&mut self, instructions: List<'a>) -> Batch<'a> {
        self.reply.clear();
        Batch {
            waiting: instructions.iter(),
            frame: Some(self.reply.open()),
            stopped: false,
            stage: Stage::Between,
            item: Item::default(),
            id: "",
            operation: None,
            args: Items::default(),
            reply_start: self.reply.mark(),
            finder: None,
            built_args: None,
            class: (0, 0),
            name_start: 0,
        }
    }

    /// The next request, or `None` when the [reply](Self::reply) is ready.
    /// A request that has not been resolved comes again.
    #[inline]
    pub fn next<'e>(&'e mut self, batch: &'e mut Batch<'_>) -> Option<Request<'e>> {
        loop {
            match batch.stage {
                Stage::Between => {
                    if let Some(object) = self.tables.next_unused() {
                        return Some(Request::Release { object });
                    }
                    self.take_instruction(batch)?;
                    if self.tracing {
                        return Some(Request::Started { instruction: batch.item });
                    }
                }
                Stage::Started => self.start(batch),
                Stage::Replace => self.replace_symbols(batch),
                Stage::Seek { attempt } => self.seek_class(batch, attempt),
                Stage::Swap { target, object } => self.swap_method(batch, target, object),
                Stage::Library { below } => self.seek_library(batch, below),
                Stage::Answered => {
                    batch.stage = Stage::Between;
                    if self.tracing {
                        let rest = utf8(self.reply.since(&batch.reply_start)).unwrap_or_default();
                        let reply = Items { rest, count: 1, dialect: Dialect::Utf16 }.next();
                        return Some(Request::Answered { reply: reply.unwrap_or_default() });
                    }
                }
                Stage::Construct { .. } => {
                    return Some(Request::Construct {
                        class: self.name(batch),
                        args: args_of(&self.scratch, batch),
                    });
                }
                Stage::Invoke { object, swapped, .. } => {
                    let method = if swapped { self.name(batch) } else { batch.call().1 };
                    return Some(Request::Invoke {
                        object,
                        method,
                        args: args_of(&self.scratch, batch),
                    });
                }
                Stage::SystemUnderTest { object } => {
                    return Some(Request::SystemUnderTest { object });
                }
                Stage::Describe { object, .. } => return Some(Request::Describe { object }),
            }
        }
    }

    /// Hands back what came of the last request. Fails if no request waits for an outcome.
    #[inline]
    pub fn resolve(&mut self, batch: &mut Batch<'_>, outcome: Outcome<'_>) -> Result<()> {
        use Stage::{Construct, Describe, Invoke, SystemUnderTest};
        if !matches!(
            batch.stage,
            Construct { .. } | Invoke { .. } | SystemUnderTest { .. } | Describe { .. }
        ) {
            return Err(ErrorKind::OutOfOrder.into());
        }
        if let Outcome::Object(handle) = outcome {
            self.tables.adopt(handle);
        }
        match (batch.stage, outcome) {
            (_, Outcome::TimedOut(seconds)) => {
                self.fail(batch, &[Part::Text("TIMED_OUT "), Part::Number(seconds as usize)])
            }
            (_, Outcome::NoConverter(name)) => self
                .fail(batch, &[Part::Text("NO_CONVERTER_FOR_ARGUMENT_NUMBER "), Part::Text(name)]),
            (Construct { attempt }, _) => self.constructed(batch, attempt, outcome),
            (_, Outcome::Exception(exception)) => {
                conclude(&mut self.reply, batch, Value::Exception(exception))
            }
            (Invoke { target, object, swapped }, _) => {
                self.invoked(batch, (target, object, swapped), outcome)
            }
            (SystemUnderTest { .. }, Outcome::Object(object)) => {
                batch.stage = Invoke { target: Target::SystemUnderTest, object, swapped: false };
            }
            (Describe { object, is_result }, _) => {
                self.described(batch, object, is_result, outcome)
            }
            _ => batch.stage = Stage::Library { below: self.tables.libraries },
        }
        Ok(())
    }

    /// The frame that answers the batch. Fails before the batch has ended.
    pub fn reply(&self) -> Result<&[u8]> {
        if self.reply.is_empty() { Err(ErrorKind::OutOfOrder.into()) } else { self.reply.finish() }
    }

    /// Ends the conversation: gives each handle that is still held, to be released.
    /// After `None` the engine is as new.
    pub fn release_next(&mut self) -> Option<Handle> {
        self.reply.clear();
        self.tables.drain()
    }

    /// Takes the next instruction in hand, or ends the batch.
    #[inline(always)]
    fn take_instruction(&mut self, batch: &mut Batch<'_>) -> Option<()> {
        if !batch.stopped
            && let Some(item) = batch.waiting.next()
        {
            let instruction = Instruction::read(item);
            let id =
                instruction.map_or_else(|| id_of_malformed(item), |instruction| instruction.id);
            if self.can_answer(batch, id) {
                (batch.item, batch.id, batch.reply_start, batch.stage) =
                    (item, id, self.reply.mark(), Stage::Started);
                batch.operation = instruction.map(|instruction| instruction.operation);
                batch.args = instruction.map(|instruction| instruction.args).unwrap_or_default();
                return Some(());
            }
        }
        self.reply.close(batch.frame.take()?);
        None
    }

    #[inline(always)]
    fn start(&mut self, batch: &mut Batch<'_>) {
        (self.scratch.len, batch.built_args, batch.name_start) = (0, None, 0);
        match batch.operation {
            Some(Operation::Call { .. } | Operation::CallAndAssign { .. }) => {
                if has_dollar(batch.args.rest) {
                    (batch.finder, batch.stage) =
                        (Some(ObjectFinder::new("", batch.args)), Stage::Replace);
                } else {
                    self.seek_instance(batch);
                }
            }
            Some(Operation::Make { instance, class }) => self.start_make(batch, instance, class),
            Some(Operation::Import { path }) => {
                let stored = self.tables.add_import(path);
                self.conclude_stored(batch, stored, OK);
            }
            Some(Operation::Assign { symbol }) => {
                let value = batch.args.next().unwrap_or_default();
                let bytes = value.text().as_bytes();
                let value = if value.as_list().is_some() {
                    Stored::List(bytes)
                } else {
                    Stored::Text(bytes)
                };
                let stored = self.tables.set_symbol(symbol, value);
                self.conclude_stored(batch, stored, OK);
            }
            None => {
                self.fail(batch, &[Part::Text("MALFORMED_INSTRUCTION "), Part::Spelled(batch.item)])
            }
        }
    }

    /// Has each object described that the instruction refers to, and then builds its arguments.
    #[inline(never)]
    fn replace_symbols(&mut self, batch: &mut Batch<'_>) {
        let described = self.scratch.len;
        if !self.scratch_held(batch) {
            return;
        }
        while let Some(object) = batch.finder.as_mut().and_then(|finder| finder.next(&self.tables))
        {
            if self.scratch.description(object, described).is_none() {
                batch.stage = Stage::Describe { object, is_result: false };
                return;
            }
        }
        batch.built_args = Some(described);
        self.scratch.put_args(batch.args, &self.tables, described);
        if let Some(Operation::Make { class, .. }) = batch.operation {
            let start = self.scratch.len;
            self.scratch.put_replaced(class, &self.tables, described);
            (batch.class, batch.stage) =
                ((start, self.scratch.len - start), Stage::Seek { attempt: 0 });
        } else {
            self.seek_instance(batch);
        }
        batch.name_start = self.scratch.len;
        self.scratch_held(batch);
    }

    fn described(
        &mut self,
        batch: &mut Batch<'_>,
        object: Handle,
        is_result: bool,
        outcome: Outcome<'_>,
    ) {
        let text = match outcome {
            Outcome::Text(text) => text,
            Outcome::List(list) => list.text(),
            _ => NULL,
        };
        if is_result {
            self.returned(batch, Stored::Object(object), Value::Text(text));
        } else {
            self.scratch.put_description(object, text);
            batch.stage = Stage::Replace;
        }
    }

    fn name(&self, batch: &Batch<'_>) -> &str {
        text_at(&self.scratch, batch.name_start, self.scratch.len)
    }
}

fn text_at(scratch: &Output<impl Buffer>, start: usize, end: usize) -> &str {
    scratch.buffer.room().get(start..end).and_then(|bytes| utf8(bytes).ok()).unwrap_or_default()
}

#[inline]
fn args_of<'a>(scratch: &'a Output<impl Buffer>, batch: &Batch<'a>) -> Args<'a> {
    match batch.built_args {
        Some(start) => Args::built(
            scratch.buffer.room().get(start..batch.name_start).unwrap_or_default(),
            batch.args.len(),
        ),
        None => batch.args.into(),
    }
}

#[inline(always)]
fn has_dollar(text: &str) -> bool {
    let bytes = text.as_bytes();
    if bytes.len() < 16 { bytes.contains(&b'$') } else { find_byte(b'$', bytes).is_some() }
}

#[cold]
fn id_of_malformed(item: Item<'_>) -> &str {
    item.as_list().and_then(|list| list.get(0)).map_or("", |id| id.text())
}
