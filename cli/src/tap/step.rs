//! The I/O of `--step`. It puts a `Stepper` in front of the client, so that the rest of the tap
//! sees batches of one instruction.

use super::record::{SharedFile, TimesFile};
use super::stepper::{Event, Stepper};
use super::{Tap, lock};
use crate::end::End;
use crate::input::for_each_chunk;
use std::io::{self, Cursor, Read, Write};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, Sender};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

/// Wraps the client's streams. `has_gone` is set when the client's input ends, even if some of its
/// instructions have not been sent yet.
pub fn stepping(
    client: End,
    tap: &Arc<Tap>,
    times: TimesFile,
    has_gone: Arc<AtomicBool>,
) -> (End, Stepping) {
    let End { mut source, sink } = client;
    let (to_server, steps) = mpsc::channel();
    let clock = Clock { times, batch: 1, call: 0, sent: Instant::now(), total: Duration::ZERO };
    let shared = Arc::new(Mutex::new(Shared {
        stepper: Stepper::default(),
        to_server: Some(to_server),
        to_client: Some(sink),
        clock,
        tap: tap.clone(),
        has_gone: has_gone.clone(),
    }));
    let reader = shared.clone();
    std::thread::spawn(move || {
        // An error ends this direction; the main thread explains what that meant.
        let _ = for_each_chunk(&mut source, |chunk| {
            lock(&reader).run(|stepper, emit| stepper.client_sent(chunk, emit))
        });
        let mut shared = lock(&reader);
        has_gone.store(true, Ordering::Relaxed);
        shared.run(|stepper, emit| stepper.client_ended(emit))
    });
    let source = Box::new(Source { steps, step: Cursor::default() });
    (End { source, sink: Box::new(Sink(shared.clone())) }, Stepping(shared))
}

pub struct Stepping(Arc<Mutex<Shared>>);

impl Stepping {
    /// Records how long the current call has been awaited, and the earlier replies of its batch.
    /// FitNesse has not received those, and never will if the server has crashed or hangs.
    pub fn record_wait(&self, replies: &SharedFile) {
        // The lock is held for long only while a whole reply is being passed on.
        let Ok(mut shared) = self.0.try_lock() else { return };
        let Shared { stepper, clock, tap, .. } = &mut *shared;
        if let Some(frame) = stepper.replies_so_far() {
            clock.times.add(tap, clock.batch, Some(clock.call + 1), clock.sent.elapsed());
            // If the disk is full, the ordinary writes report that.
            let _ = lock(replies).write_provisional(&frame);
        }
    }
}

struct Clock {
    times: TimesFile,
    batch: usize,
    call: usize,
    sent: Instant,
    total: Duration,
}

struct Shared {
    stepper: Stepper,
    to_server: Option<Sender<Vec<u8>>>,
    to_client: Option<Box<dyn Write + Send>>,
    clock: Clock,
    tap: Arc<Tap>,
    has_gone: Arc<AtomicBool>,
}

impl Shared {
    fn run(
        &mut self,
        work: impl FnOnce(&mut Stepper, &mut dyn FnMut(Event<'_>)),
    ) -> io::Result<()> {
        let mut for_client = Vec::new();
        let clock = &mut self.clock;
        work(&mut self.stepper, &mut |event| match event {
            Event::ToServer(bytes) => {
                clock.sent = Instant::now();
                lock(&self.tap.prints).set_current(clock.batch, clock.call + 1);
                let _ = self.to_server.as_ref().map(|steps| steps.send(bytes.into()));
            }
            Event::ToClient(bytes) => for_client.extend(bytes),
            Event::Answered => {
                let took = clock.sent.elapsed();
                clock.call += 1;
                clock.total += took;
                clock.times.add(&self.tap, clock.batch, Some(clock.call), took);
            }
            Event::Joined => {
                clock.times.add(&self.tap, clock.batch, None, std::mem::take(&mut clock.total));
                clock.batch += 1;
                clock.call = 0;
            }
        });
        if self.has_gone.load(Ordering::Relaxed) && self.stepper.is_idle() {
            self.to_server = None;
        }
        self.to_client.as_mut().map_or(Ok(()), |client| client.write_all(&for_client))
    }
}

struct Source {
    steps: Receiver<Vec<u8>>,
    step: Cursor<Vec<u8>>,
}

impl Read for Source {
    fn read(&mut self, space: &mut [u8]) -> io::Result<usize> {
        loop {
            let count = self.step.read(space)?;
            if count > 0 {
                return Ok(count);
            }
            let Ok(next) = self.steps.recv() else { return Ok(0) };
            self.step = Cursor::new(next);
        }
    }
}

struct Sink(Arc<Mutex<Shared>>);

impl Write for Sink {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        lock(&self.0).run(|stepper, emit| stepper.server_sent(bytes, emit)).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Drop for Sink {
    fn drop(&mut self) {
        lock(&self.0).to_client = None;
    }
}
