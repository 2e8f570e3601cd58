//! Which instruction is running, so that the log can name it if the process ends.
//!
//! `exit` runs a handler in this process. A crash runs nothing, so on Unix the progress is also kept
//! in memory that is shared with the process that tunnels output. No signal handler is installed,
//! so a runtime's own handlers and core dumps work as they would without us.

use crate::stdio::{self, SharedProgress};
use slimwire_core::Dialect;
use slimwire_core::capture::Visible;
use slimwire_core::slim::{Arg, List};
use std::fmt;
use std::io::Write;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, OnceLock, PoisonError, Weak};

/// No instruction is running.
pub(crate) const IDLE: usize = usize::MAX;
/// How many characters of an instruction are quoted.
const QUOTED: usize = 500;

static CONVERSATIONS: Mutex<Vec<Weak<Progress>>> = Mutex::new(Vec::new());
/// The server's own process. A fixture's forked child inherits the handler, and may exit freely.
static PROCESS: OnceLock<u32> = OnceLock::new();

/// How far one conversation has come.
pub(crate) struct Progress {
    batch: Mutex<String>,
    /// How many instructions of the batch come after the current one.
    remaining: AtomicUsize,
    /// Only one conversation at a time has it.
    shared: Option<SharedProgress>,
}

impl Progress {
    pub(crate) fn new() -> Arc<Self> {
        let shared = SharedProgress::take();
        let progress = Arc::new(Self { batch: Mutex::default(), remaining: IDLE.into(), shared });
        let mut all = CONVERSATIONS.lock().unwrap_or_else(PoisonError::into_inner);
        all.retain(|other| other.strong_count() > 0);
        all.push(Arc::downgrade(&progress));
        progress
    }

    pub(crate) fn begin(&self, batch: List<'_>) {
        let mut copy = self.batch.lock().unwrap_or_else(PoisonError::into_inner);
        batch.text().clone_into(&mut copy);
        if let Some(shared) = &self.shared {
            shared.set_batch(batch.text());
        }
    }

    #[inline]
    pub(crate) fn set_remaining(&self, remaining: usize) {
        self.remaining.store(remaining, Ordering::Relaxed);
        if let Some(shared) = &self.shared {
            shared.set_remaining(remaining);
        }
    }

    pub(crate) fn end(&self) {
        self.set_remaining(IDLE);
    }
}

/// The start of the instruction that has `remaining` others after it. It allocates nothing.
pub(crate) fn current_instruction(batch: &[u8], remaining: usize) -> Option<impl fmt::Display> {
    struct Quoted<'a>(Arg<'a>);

    impl fmt::Display for Quoted<'_> {
        fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            let mut room = QUOTED;
            let mut outcome = Ok(());
            self.0.spell(&mut |piece| {
                let end = piece.char_indices().nth(room).map_or(piece.len(), |(at, _)| at);
                room -= piece[..end].chars().count();
                outcome = outcome.and(write!(f, "{}", Visible(&piece.as_bytes()[..end])));
            });
            outcome
        }
    }

    let batch = List::parse(batch, Dialect::Utf16).ok()?;
    let begun = batch.len().checked_sub(remaining)?;
    batch.get(begun.checked_sub(1)?).map(|item| Quoted(item.into()))
}

/// From now on, an `exit` in the middle of a batch names the instruction on standard error.
#[allow(unsafe_code)]
pub(crate) fn report_on_exit() {
    if PROCESS.set(std::process::id()).is_ok() {
        // SAFETY: the handler is a plain function that lives as long as this library.
        unsafe { libc::atexit(report) };
    }
}

extern "C" fn report() {
    if PROCESS.get() != Some(&std::process::id()) {
        return;
    }
    let Ok(all) = CONVERSATIONS.try_lock() else {
        return;
    };
    for progress in all.iter().filter_map(Weak::upgrade) {
        let Ok(batch) = progress.batch.try_lock() else { continue };
        let remaining = progress.remaining.load(Ordering::Relaxed);
        if let Some(instruction) = current_instruction(batch.as_bytes(), remaining) {
            progress.end();
            let line = format!("slimwire: a fixture ended the process in {instruction}\n");
            // If standard error is closed, there is no other way to report this.
            let _ = std::io::stderr().write_all(line.as_bytes());
            stdio::drain();
            std::thread::sleep(stdio::TIME_TO_READ);
        }
    }
}
