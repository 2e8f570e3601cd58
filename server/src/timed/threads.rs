//! The threads of a server with a time limit: those that run fixtures, and the one that watches the
//! clock.

use super::job::Job;
use super::state::State;
use crate::host::{ask, engine_for, fixture_thread};
use crate::scope::SymbolTable;
use crate::{Host, Options, OutcomeSlot, Scope, panics, stdio};
use slimwire_core::ErrorKind;
use slimwire_core::slim::{List, Outcome};
use std::cell::RefCell;
use std::io::{self, Write};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

/// A thread that runs fixtures. Substitutes are numbered as they start.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Runner(usize);

const HOME: Runner = Runner(0);

struct Shared {
    state: State,
    /// The thread that may step the engine. Any other is stuck, or waits for its turn.
    turn: Runner,
    substitutes: usize,
    is_home_stuck: bool,
    is_over: bool,
}

pub(crate) struct Timed<H> {
    host: Arc<H>,
    seconds: u32,
    shared: Mutex<Shared>,
    changed: Condvar,
}

impl<H: Host> Timed<H> {
    /// None if `options` set no time limit.
    pub(crate) fn new(host: &Arc<H>, options: &Options) -> Option<Arc<Self>> {
        let seconds = options.time_limit?;
        let state = State::new(engine_for(&**host, options));
        let shared =
            Shared { state, turn: HOME, substitutes: 0, is_home_stuck: false, is_over: false };
        let changed = Condvar::new();
        Some(Arc::new(Self { host: host.clone(), seconds, shared: shared.into(), changed }))
    }

    fn lock(&self) -> MutexGuard<'_, Shared> {
        self.shared.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The home thread's part. It returns when the conversation is over.
    pub(crate) fn run_fixtures(&self) {
        self.run_as(HOME);
    }

    fn run_as(&self, me: Runner) {
        panics::watch_this_thread();
        let mut job = Job::new();
        let mut slot = OutcomeSlot::default();
        let mut shared = self.lock();
        while !shared.is_over {
            if me != HOME && !shared.is_home_stuck {
                shared.turn = HOME;
                return self.changed.notify_all();
            }
            if shared.turn != me || !shared.state.is_busy() {
                shared = self.changed.wait(shared).unwrap_or_else(PoisonError::into_inner);
                continue;
            }
            if !shared.state.next_job(&mut job) {
                self.changed.notify_all();
                continue;
            }
            drop(shared);
            let scope = Scope { purpose: job.purpose, symbols: &Turn { timed: self, runner: me } };
            ask(&*self.host, job.request(), scope, &mut slot);
            shared = self.lock();
            if shared.turn == me {
                shared.state.resolve(slot.get());
                continue;
            }
            shared.state.discard(slot.get());
            if me != HOME {
                return;
            }
            shared.is_home_stuck = false;
            self.changed.notify_all();
        }
    }

    /// The watcher's part: has a batch run, and writes its reply.
    pub(crate) fn run(self: &Arc<Self>, batch: List<'_>, output: &mut dyn Write) -> io::Result<()> {
        let mut shared = self.lock();
        shared.state.begin(batch).map_err(io::Error::other)?;
        let shared = self.watch(shared)?;
        output.write_all(shared.state.engine.reply().map_err(io::Error::other)?)
    }

    /// Has every object released, unless a fixture is stuck, and lets the threads go.
    pub(crate) fn close(self: &Arc<Self>) -> io::Result<()> {
        let mut shared = self.lock();
        shared.state.begin_closing();
        let closed = if shared.state.is_stuck() {
            drop(shared);
            Ok(())
        } else {
            self.watch(shared).map(drop)
        };
        self.lock().is_over = true;
        self.changed.notify_all();
        closed
    }

    pub(crate) fn is_home_stuck(&self) -> bool {
        self.lock().is_home_stuck
    }

    /// Waits until the current work is done, and replaces each thread that takes too long over it.
    fn watch<'a>(
        self: &'a Arc<Self>,
        mut shared: MutexGuard<'a, Shared>,
    ) -> io::Result<MutexGuard<'a, Shared>> {
        let limit = Duration::from_secs(self.seconds.into());
        self.changed.notify_all();
        while shared.state.is_busy() {
            let spent = shared.state.asked.map(|asked| asked.since.elapsed());
            match limit.checked_sub(spent.unwrap_or_default()) {
                Some(left) => {
                    let woken = self.changed.wait_timeout(shared, left);
                    shared = woken.unwrap_or_else(PoisonError::into_inner).0;
                }
                None => self.replace_runner(&mut shared)?,
            }
        }
        // A stuck fixture may hold the lock of a stream.
        if !shared.state.is_stuck() {
            stdio::flush_prints();
        }
        Ok(shared)
    }

    fn replace_runner(self: &Arc<Self>, shared: &mut Shared) -> io::Result<()> {
        shared.state.time_out(self.seconds);
        shared.is_home_stuck |= shared.turn == HOME;
        if !shared.is_home_stuck {
            shared.turn = HOME;
            self.changed.notify_all();
            return Ok(());
        }
        shared.substitutes += 1;
        let substitute = Runner(shared.substitutes);
        shared.turn = substitute;
        let timed = self.clone();
        fixture_thread().spawn(move || timed.run_as(substitute)).map(drop)
    }
}

/// The symbols, for as long as it is this runner's turn.
struct Turn<'a, H> {
    timed: &'a Timed<H>,
    runner: Runner,
}

impl<H: Host> SymbolTable for Turn<'_, H> {
    fn get(&self, name: &str) -> Option<OutcomeSlot> {
        let mut shared = self.timed.lock();
        if shared.turn != self.runner {
            return None;
        }
        RefCell::new(shared.state.scope()?).get(name)
    }

    fn set(&self, name: &str, value: Outcome<'_>) -> slimwire_core::Result<()> {
        let mut shared = self.timed.lock();
        if shared.turn != self.runner {
            return Err(ErrorKind::OutOfOrder.into());
        }
        shared.state.scope().ok_or(ErrorKind::OutOfOrder)?.assign(name, value)?;
        shared.state.hold(value);
        Ok(())
    }
}
