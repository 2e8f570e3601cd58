//! The time limit of `-s`: requests run on a worker thread, which is left behind if it takes too long.

use crate::{Host, OutcomeSlot};
use slimwire_core::slim::{ArgsBuf, Exception, Handle, Outcome, Request};
use std::collections::HashSet;
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, Sender, TryRecvError};
use std::time::{Duration, Instant};

/// As much as a main thread usually has, since fixtures run there without `-s`.
const STACK: usize = 8 << 20;

/// A request that owns its text.
pub(crate) enum Job {
    Construct(String, ArgsBuf),
    Invoke(Handle, String, ArgsBuf),
    Plain(Request<'static>),
    None,
}

impl From<Request<'_>> for Job {
    fn from(request: Request<'_>) -> Self {
        match request {
            Request::Construct { class, args } => Self::Construct(class.into(), args.to_buf()),
            Request::Invoke { object, method, args } => {
                Self::Invoke(object, method.into(), args.to_buf())
            }
            Request::SystemUnderTest { object } => Self::Plain(Request::SystemUnderTest { object }),
            Request::Describe { object } => Self::Plain(Request::Describe { object }),
            Request::Release { object } => Self::Plain(Request::Release { object }),
            _ => Self::None,
        }
    }
}

impl Job {
    fn run(&self, host: &impl Host) -> OutcomeSlot {
        let mut slot = OutcomeSlot::default();
        match self {
            Self::Construct(class, args) => {
                slot.ask(host, Request::Construct { class, args: args.args() })
            }
            Self::Invoke(object, method, args) => {
                slot.ask(host, Request::Invoke { object: *object, method, args: args.args() })
            }
            Self::Plain(request) => slot.ask(host, *request),
            Self::None => {}
        }
        slot
    }
}

/// Each worker has channels of its own, so a late result cannot become another instruction's answer.
struct Worker {
    jobs: Sender<Job>,
    results: Receiver<OutcomeSlot>,
}

pub(crate) struct Timed<H> {
    host: Arc<H>,
    seconds: u32,
    started: Instant,
    worker: Option<Worker>,
    stuck: Vec<Receiver<OutcomeSlot>>,
    /// Handles that the engine holds. A late result may name one of them, which must stay.
    held: HashSet<Handle>,
    /// Releases that wait, since a stuck fixture may be using any object.
    deferred: Vec<Handle>,
}

impl<H: Host> Timed<H> {
    pub(crate) fn new(host: Arc<H>, seconds: u32) -> Self {
        Self {
            host,
            seconds,
            started: Instant::now(),
            worker: None,
            stuck: Vec::new(),
            held: HashSet::new(),
            deferred: Vec::new(),
        }
    }

    pub(crate) fn start_clock(&mut self) {
        self.started = Instant::now();
    }

    pub(crate) fn ask(&mut self, job: Job) -> OutcomeSlot {
        let mut slot = OutcomeSlot::default();
        match self.worker.take().map_or_else(|| self.spawn(), Ok) {
            Ok(worker) => {
                let left =
                    Duration::from_secs(self.seconds.into()).saturating_sub(self.started.elapsed());
                if let Some(result) =
                    worker.jobs.send(job).ok().and_then(|()| worker.results.recv_timeout(left).ok())
                {
                    (slot, self.worker) = (result, Some(worker));
                } else {
                    self.stuck.push(worker.results);
                    slot.set(Outcome::TimedOut(self.seconds));
                }
            }
            Err(error) => slot.set(Outcome::Exception(Exception::new(&format!(
                "cannot start a thread for the fixture: {error}"
            )))),
        }
        if let Outcome::Object(handle) = slot.get() {
            self.held.insert(handle);
        }
        slot
    }

    pub(crate) fn release(&mut self, object: Handle) {
        self.held.remove(&object);
        self.deferred.push(object);
        self.is_stuck();
    }

    /// Whether a fixture that timed out is still running. If none is, what waited is released.
    pub(crate) fn is_stuck(&mut self) -> bool {
        self.stuck.retain(|results| match results.try_recv() {
            Ok(late) => {
                self.deferred.extend(if let Outcome::Object(handle) = late.get() {
                    Some(handle)
                } else {
                    None
                });
                false
            }
            Err(error) => error == TryRecvError::Empty,
        });
        let mut released = HashSet::new();
        while self.stuck.is_empty()
            && let Some(object) = self.deferred.pop()
        {
            if !self.held.contains(&object) && released.insert(object) {
                self.start_clock();
                self.ask(Job::Plain(Request::Release { object }));
            }
        }
        self.deferred.retain(|object| released.is_empty() || !released.contains(object));
        !self.stuck.is_empty()
    }

    fn spawn(&self) -> std::io::Result<Worker> {
        let ((jobs, queue), (done, results), host) =
            (mpsc::channel::<Job>(), mpsc::channel(), self.host.clone());
        let work = move || queue.iter().try_for_each(|job| done.send(job.run(&*host)));
        std::thread::Builder::new().name("fixture".into()).stack_size(STACK).spawn(work)?;
        Ok(Worker { jobs, results })
    }
}
