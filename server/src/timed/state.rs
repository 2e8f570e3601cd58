//! What the watcher and the threads that run fixtures share.

use super::job::Job;
use crate::host::{is_for_the_log, log};
use crate::progress::Progress;
use slimwire_core::Dialect;
use slimwire_core::slim::{Batch, Engine, Handle, List, Outcome, Purpose, Request, Scope};
use std::collections::HashSet;
use std::sync::Arc;
use std::time::Instant;

self_cell::self_cell!(
    /// A batch that owns its text, so that any thread can go on with it.
    struct OwnedBatch {
        owner: String,
        #[not_covariant]
        dependent: Batch,
    }
);

enum Work {
    None,
    Batch(OwnedBatch),
    /// Every object is being released.
    Closing,
}

/// A request that a fixture is busy with.
#[derive(Clone, Copy)]
pub(super) struct Asked {
    /// When its instruction began.
    pub(super) since: Instant,
    takes_outcome: bool,
}

pub(super) struct State {
    pub(super) engine: Engine<Vec<u8>>,
    work: Work,
    progress: Arc<Progress>,
    pub(super) asked: Option<Asked>,
    /// The instruction that is being timed, identified by how many come after it.
    timed_instruction: Option<usize>,
    clock: Instant,
    /// How many fixtures have timed out and are still running.
    stuck: usize,
    /// Handles that the engine holds. A late result may name one of them, which must stay.
    held: HashSet<Handle>,
    /// Releases that wait, since a stuck fixture may be using any object.
    deferred: Vec<Handle>,
    is_deferred: HashSet<Handle>,
}

impl State {
    pub(super) fn new(engine: Engine<Vec<u8>>) -> Self {
        Self {
            engine,
            work: Work::None,
            progress: Progress::new(),
            asked: None,
            timed_instruction: None,
            clock: Instant::now(),
            stuck: 0,
            held: HashSet::new(),
            deferred: Vec::new(),
            is_deferred: HashSet::new(),
        }
    }

    pub(super) fn is_busy(&self) -> bool {
        !matches!(self.work, Work::None)
    }

    pub(super) fn is_stuck(&self) -> bool {
        self.stuck > 0
    }

    pub(super) fn begin(&mut self, instructions: List<'_>) -> slimwire_core::Result<()> {
        self.progress.begin(instructions);
        self.timed_instruction = None;
        self.work = Work::Batch(OwnedBatch::try_new(instructions.text().into(), |text| {
            List::parse(text.as_bytes(), Dialect::Utf16).map(|list| self.engine.begin(list))
        })?);
        Ok(())
    }

    pub(super) fn begin_closing(&mut self) {
        self.progress.end();
        self.work = Work::Closing;
        while let Some(object) = self.engine.release_next() {
            self.held.remove(&object);
            self.defer(object);
        }
    }

    /// Copies the next request for the host into `job`, unless the current work is done.
    #[inline]
    pub(super) fn next_job(&mut self, job: &mut Job) -> bool {
        while self.is_busy() {
            if let Some(object) = self.next_release() {
                job.set(Request::Release { object }, Purpose::Show);
                self.asked = Some(Asked { since: Instant::now(), takes_outcome: false });
                return true;
            }
            match self.step(job) {
                Step::Ask { remaining } => {
                    self.progress.set_remaining(remaining);
                    if self.timed_instruction.replace(remaining) != Some(remaining) {
                        self.clock = Instant::now();
                    }
                    self.asked = Some(Asked { since: self.clock, takes_outcome: true });
                    return true;
                }
                Step::Release(object) => {
                    self.held.remove(&object);
                    self.defer(object);
                }
                Step::Traced => {}
                Step::Done => {
                    self.progress.end();
                    self.work = Work::None;
                }
            }
        }
        false
    }

    #[inline]
    fn step(&mut self, job: &mut Job) -> Step {
        let Work::Batch(owned) = &mut self.work else {
            return Step::Done;
        };
        owned.with_dependent_mut(|_, batch| match self.engine.next_in_scope(batch) {
            None => Step::Done,
            Some((Request::Release { object }, _)) => Step::Release(object),
            Some((request, _)) if is_for_the_log(&request) => {
                log(request);
                Step::Traced
            }
            Some((request, scope)) => {
                job.set(request, scope.purpose());
                Step::Ask { remaining: scope.remaining() }
            }
        })
    }

    /// Hands the engine what came of the current job.
    #[inline]
    pub(super) fn resolve(&mut self, outcome: Outcome<'_>) {
        let is_awaited = self.asked.take().is_some_and(|asked| asked.takes_outcome);
        if is_awaited && let Work::Batch(owned) = &mut self.work {
            let resolved = owned.with_dependent_mut(|_, batch| self.engine.resolve(batch, outcome));
            debug_assert!(resolved.is_ok(), "a request was waiting");
            self.hold(outcome);
        }
    }

    pub(super) fn time_out(&mut self, seconds: u32) {
        self.stuck += 1;
        self.resolve(Outcome::TimedOut(seconds));
    }

    /// A fixture that timed out has returned. Its result is dropped.
    pub(super) fn discard(&mut self, late: Outcome<'_>) {
        self.stuck -= 1;
        if let Outcome::Object(object) = late {
            self.defer(object);
        }
    }

    /// Notes an object that the engine was given.
    #[inline]
    pub(super) fn hold(&mut self, outcome: Outcome<'_>) {
        if let Outcome::Object(object) = outcome {
            self.held.insert(object);
        }
    }

    pub(super) fn scope(&mut self) -> Option<Scope<'_, Vec<u8>>> {
        let Work::Batch(owned) = &self.work else {
            return None;
        };
        Some(owned.with_dependent(|_, batch| self.engine.scope(batch)))
    }

    fn defer(&mut self, object: Handle) {
        if self.is_deferred.insert(object) {
            self.deferred.push(object);
        }
    }

    #[inline]
    fn next_release(&mut self) -> Option<Handle> {
        while !self.is_stuck() {
            let object = self.deferred.pop()?;
            self.is_deferred.remove(&object);
            if !self.held.contains(&object) {
                return Some(object);
            }
        }
        None
    }
}

/// What came of asking the engine for its next request.
enum Step {
    Ask { remaining: usize },
    Release(Handle),
    Traced,
    Done,
}

#[cfg(test)]
mod tests {
    use super::*;
    use slimwire_core::slim::{Writer, grammar};

    /// No thread runs and no clock is read: each test plays the threads' parts in turn.
    fn state_for(instructions: &[&[&str]]) -> State {
        let mut writer = Writer::new(Vec::new());
        writer.list(|batch| {
            for words in instructions {
                batch.list(|list| ["id"].iter().chain(*words).for_each(|word| list.text(word)));
            }
        });
        let mut state = State::new(Engine::default());
        state.begin(writer.finish_list().unwrap()).unwrap();
        state
    }

    fn next(state: &mut State) -> String {
        let mut job = Job::new();
        if !state.next_job(&mut job) {
            return "done".into();
        }
        match job.request() {
            Request::Construct { class, .. } => format!("make {class}"),
            Request::Invoke { method, .. } => format!("call {method}"),
            Request::Release { object } => format!("release {}", object.0),
            other => format!("{other:?}"),
        }
    }

    fn answer(state: &mut State, request: &str, outcome: Outcome<'_>) {
        assert_eq!(next(state), request);
        state.resolve(outcome);
    }

    #[test]
    fn nothing_is_released_until_the_stuck_fixture_returns() {
        let mut state =
            state_for(&[&["make", "it", "A"], &["call", "it", "hang"], &["make", "it", "B"]]);
        answer(&mut state, "make A", Outcome::Object(Handle(1)));
        assert_eq!(next(&mut state), "call hang");
        state.time_out(3);
        answer(&mut state, "make B", Outcome::Object(Handle(2)));
        assert_eq!(next(&mut state), "done");
        let (_, payload) = grammar::frame(state.engine.reply().unwrap()).unwrap();
        assert!(String::from_utf8_lossy(payload).contains("TIMED_OUT 3"));

        state.discard(Outcome::Void);
        state.begin_closing();
        answer(&mut state, "release 2", Outcome::Void);
        answer(&mut state, "release 1", Outcome::Void);
        assert_eq!(next(&mut state), "done");
    }

    #[test]
    fn a_late_object_is_released_unless_the_engine_holds_it() {
        for (late, request) in [(7, "release 7"), (1, "call next")] {
            let mut state = state_for(&[
                &["make", "it", "A"],
                &["call", "it", "hang"],
                &["call", "it", "next"],
            ]);
            answer(&mut state, "make A", Outcome::Object(Handle(1)));
            assert_eq!(next(&mut state), "call hang");
            state.time_out(1);
            state.discard(Outcome::Object(Handle(late)));
            assert_eq!(next(&mut state), request);
        }
    }

    #[test]
    fn the_requests_of_one_instruction_share_one_clock() {
        let mut state = state_for(&[&["make", "it", "A"], &["call", "it", "absent"]]);
        answer(&mut state, "make A", Outcome::Object(Handle(1)));
        assert_eq!(next(&mut state), "call absent");
        let since = state.asked.unwrap().since;
        state.resolve(Outcome::NotFound("A"));
        assert_eq!(next(&mut state), "call Absent");
        assert_eq!(state.asked.unwrap().since, since);
    }
}
