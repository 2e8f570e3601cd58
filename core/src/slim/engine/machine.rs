//! The engine's public API, and its main loop. The loop takes each instruction of a batch, and
//! steps through its stages.

use super::answer::{OK, Part, current_reply};
use super::batch::{Batch, Built, Current, Stage};
use super::results::LineEnds;
use super::scratch::Scratch;
use super::tables::{Stored, Tables};
use super::{FIRMWARE, Habits, Handle, Offers, Outcome, Request, Scope};
use crate::slim::launch::LineEnd;
use crate::slim::{Item, List, Operation, Writer};
use crate::{Buffer, ErrorKind, Result};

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
    pub(super) tables: Tables<T>,
    pub(super) scratch: Scratch<S>,
    pub(super) reply: Writer<R>,
    pub(super) offers: Offers,
    pub(super) habits: Habits,
    pub(super) line_ends: LineEnds,
    tracing: bool,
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
            scratch: Scratch::new(scratch),
            reply: Writer::new(reply),
            offers: Offers::NONE,
            habits: Habits::Java,
            line_ends: LineEnds::assuming(LineEnd::NATIVE),
            tracing: false,
        }
    }

    /// Adds [`Request::Started`] and [`Request::Answered`] around each instruction.
    pub fn set_tracing(&mut self, tracing: bool) {
        self.tracing = tracing;
    }

    /// Says which further requests the host answers.
    pub fn set_offers(&mut self, offers: Offers) {
        self.offers = offers;
    }

    /// Says which server the pages were written for. The default is Java's.
    pub fn set_habits(&mut self, habits: Habits) {
        self.habits = habits;
    }

    /// Says how the wiki's platform ends its lines, which a returned hash must match.
    /// The default is this platform's way. A hash that FitNesse sends overrules either.
    pub fn set_line_end(&mut self, line_end: LineEnd) {
        self.line_ends = LineEnds::assuming(line_end);
    }

    /// Starts on a batch of instructions in FitNesse's dialect. Any unfinished batch is abandoned.
    pub fn begin<'a>(&mut self, instructions: List<'a>) -> Batch<'a> {
        self.line_ends.learn_from(instructions.text());
        self.reply.clear();
        Batch {
            waiting: instructions.iter(),
            frame: Some(self.reply.open()),
            stopped: false,
            stage: Stage::Between,
            current: Current::malformed(Item::default(), self.reply.mark()),
            built: Built::default(),
            finder: None,
        }
    }

    /// The next request, or `None` when the [reply](Self::reply) is ready.
    /// A request that has not been resolved comes again.
    #[inline]
    pub fn next<'e>(&'e mut self, batch: &'e mut Batch<'_>) -> Option<Request<'e>> {
        self.next_in_scope(batch).map(|(request, _)| request)
    }

    /// [`next`](Self::next), with the [scope](Self::scope) to use while answering the request.
    #[cfg_attr(not(any(target_os = "none", target_family = "wasm")), inline(always))]
    pub fn next_in_scope<'e>(
        &'e mut self,
        batch: &'e mut Batch<'_>,
    ) -> Option<(Request<'e>, Scope<'e, T>)> {
        let request = loop {
            match batch.stage {
                Stage::Between => {
                    if let Some(object) = self.tables.next_unused() {
                        break Request::Release { object };
                    }
                    self.take_instruction(batch)?;
                    if self.tracing {
                        break Request::Started { instruction: batch.current.item };
                    }
                }
                Stage::Started => self.start(batch),
                Stage::Replace => self.replace_symbols(batch),
                Stage::SeekClass { after } => self.seek_class(batch, after),
                Stage::Swap(attempt) => self.swap_method(batch, attempt),
                Stage::SwapStatic { place, class } => self.swap_static(batch, place, class),
                Stage::SeekLibrary { below } => self.seek_library(batch, below),
                Stage::Answered => {
                    batch.stage = Stage::Between;
                    if self.tracing {
                        break Request::Answered { reply: current_reply(&self.reply, batch) };
                    }
                }
                Stage::Construct { class, .. } => {
                    let class = self.scratch.text(class);
                    break Request::Construct { class, args: self.scratch.args(batch) };
                }
                Stage::Invoke(attempt) => {
                    let method = match attempt.swapped {
                        true => self.scratch.text(self.scratch.since(batch.built.tries)),
                        false => batch.current.method(),
                    };
                    let args = self.scratch.args(batch);
                    break Request::Invoke { object: attempt.object, method, args };
                }
                Stage::InvokeStatic { class, method, .. } => {
                    break Request::InvokeStatic {
                        class: self.scratch.text(class),
                        method: self.scratch.text(method),
                        args: self.scratch.args(batch),
                    };
                }
                Stage::SystemUnderTest { object } => break Request::SystemUnderTest { object },
                Stage::Describe { object, .. } | Stage::LookUp { object, .. } => {
                    break Request::Describe { object };
                }
                Stage::NotEvaluated { source } => {
                    batch.stage = Stage::Replace;
                    break Request::NotEvaluated { source };
                }
                Stage::ListMethods { object } => break Request::ListMethods { object },
                Stage::Evaluate { source } => break Request::Evaluate { source },
                Stage::Import { path } => break Request::Import { path },
                Stage::MatchPattern { pattern, text } => {
                    let pattern = self.scratch.text(pattern);
                    break Request::MatchPattern { pattern, text: self.scratch.text(text) };
                }
            }
        };
        Some((request, Scope::new(&mut self.tables, batch)))
    }

    /// What a host may know and change while it answers the last request.
    #[inline]
    pub fn scope(&mut self, batch: &Batch<'_>) -> Scope<'_, T> {
        Scope::new(&mut self.tables, batch)
    }

    /// Hands back what came of the last request. Fails if no request waits for an outcome.
    #[inline]
    pub fn resolve(&mut self, batch: &mut Batch<'_>, outcome: Outcome<'_>) -> Result<()> {
        match batch.stage {
            Stage::Invoke(attempt) if !matches!(outcome, Outcome::Lent(_)) => {
                self.unless_refused(batch, outcome, |engine, batch| {
                    engine.invoked(batch, attempt, outcome)
                });
                Ok(())
            }
            _ => self.resolve_rare(batch, outcome),
        }
    }

    #[inline(never)]
    fn resolve_rare(&mut self, batch: &mut Batch<'_>, outcome: Outcome<'_>) -> Result<()> {
        if !batch.stage.awaits_outcome() {
            return Err(ErrorKind::OutOfOrder.into());
        }
        if let Outcome::Lent(part) = outcome {
            return self.resolve_loan(batch, part);
        }
        self.unless_refused(batch, outcome, |engine, batch| match batch.stage {
            Stage::Construct { place, class } => engine.constructed(batch, place, class, outcome),
            Stage::InvokeStatic { .. } => engine.invoked_static(batch, outcome),
            Stage::SystemUnderTest { .. } => engine.found_system_under_test(batch, outcome),
            Stage::Describe { object, role } => engine.described(batch, object, role, outcome),
            Stage::ListMethods { .. } => engine.listed_methods(batch, outcome),
            Stage::Evaluate { source } => engine.evaluated(batch, source, outcome),
            Stage::LookUp { source, .. } if !FIRMWARE => engine.look_up_in(batch, source, outcome),
            Stage::Import { path } => engine.imported(batch, path, outcome),
            _ => engine.matched_pattern(batch, outcome),
        });
        Ok(())
    }

    fn resolve_loan(&mut self, batch: &mut Batch<'_>, part: Handle) -> Result<()> {
        let owner = match batch.stage {
            Stage::Invoke(attempt) => Some(attempt.object),
            Stage::SystemUnderTest { object } => Some(object),
            _ => None,
        };
        if self.tables.lend(part, owner).is_err() {
            self.say_tables_are_full(batch);
            return Ok(());
        }
        self.resolve(batch, Outcome::Object(part))
    }

    /// Deals with the outcomes that mean the same at every stage, and leaves the others to `step`.
    #[inline(always)]
    fn unless_refused<'a>(
        &mut self,
        batch: &mut Batch<'a>,
        outcome: Outcome<'_>,
        step: impl FnOnce(&mut Self, &mut Batch<'a>),
    ) {
        match outcome {
            Outcome::TimedOut(seconds) => {
                self.fail(batch, &[Part::Text("TIMED_OUT "), Part::Number(seconds as usize)]);
            }
            Outcome::NoConverter(name) => {
                let code = Part::Text("NO_CONVERTER_FOR_ARGUMENT_NUMBER ");
                self.fail(batch, &[code, Part::Name(name)]);
            }
            _ => {
                if let Outcome::Object(handle) = outcome {
                    self.tables.adopt(handle);
                }
                step(self, batch);
            }
        }
    }

    /// The frame that answers the batch. Fails before the batch has ended.
    pub fn reply(&self) -> Result<&[u8]> {
        if self.reply.is_empty() { Err(ErrorKind::OutOfOrder.into()) } else { self.reply.finish() }
    }

    /// Ends the conversation: gives each handle that is still held, to be released.
    /// After `None` the engine is as new.
    pub fn release_next(&mut self) -> Option<Handle> {
        self.reply.clear();
        self.line_ends.forget();
        self.tables.drain()
    }

    /// Starts the next instruction, or ends the batch.
    #[inline(always)]
    fn take_instruction(&mut self, batch: &mut Batch<'_>) -> Option<()> {
        if !batch.stopped
            && let Some(item) = batch.waiting.next()
        {
            let next = Current::read(item, self.reply.mark());
            if self.has_room_to_answer(next.id) {
                batch.current = next;
                batch.stage = Stage::Started;
                return Some(());
            }
            self.stop_for_lack_of_room(batch);
        }
        self.reply.close(batch.frame.take()?);
        None
    }

    #[inline(always)]
    fn start(&mut self, batch: &mut Batch<'_>) {
        self.scratch.truncate(0);
        batch.built = Built::default();
        match batch.current.operation {
            Some(Operation::Call { .. } | Operation::CallAndAssign { .. }) => {
                self.start_call(batch);
            }
            Some(Operation::Make { class, .. }) => self.start_make(batch, class),
            Some(Operation::Import { path }) if self.offers.imports => {
                batch.stage = Stage::Import { path };
            }
            Some(Operation::Import { path }) => self.imported(batch, path, Outcome::Void),
            Some(Operation::Assign { symbol }) => self.assign(batch, symbol),
            None => {
                let instruction = Part::Spelled(batch.current.item);
                self.fail(batch, &[Part::Text("MALFORMED_INSTRUCTION "), instruction]);
            }
        }
    }

    #[inline(never)]
    fn imported(&mut self, batch: &mut Batch<'_>, path: &str, outcome: Outcome<'_>) {
        if let Outcome::Exception(exception) = outcome {
            return self.fixture_failed(batch, exception);
        }
        let stored = self.tables.add_import(path);
        self.conclude_stored(batch, stored, OK);
    }

    #[inline(never)]
    fn assign(&mut self, batch: &mut Batch<'_>, symbol: &str) {
        let item = batch.current.args.next().unwrap_or_default();
        let value = match item.as_list() {
            Some(list) => Stored::List(list.text().as_bytes()),
            None => Stored::Text(item.text().as_bytes()),
        };
        let stored = self.tables.set_symbol(symbol, value);
        self.conclude_stored(batch, stored, OK);
    }
}
