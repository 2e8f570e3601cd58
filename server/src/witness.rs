//! Saying which instruction it was, if a fixture ends the process.

use crate::stdio;
use slimwire_core::Dialect;
use slimwire_core::capture::Visible;
use slimwire_core::slim::List;
use std::io::Write;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, OnceLock, PoisonError, Weak};

/// No instruction is running.
const IDLE: usize = usize::MAX;
/// How many characters of an instruction are quoted.
const QUOTED: usize = 500;

static WITNESSES: Mutex<Vec<Weak<Witness>>> = Mutex::new(Vec::new());
/// The server's own process. A fixture's forked child inherits the handler, and may exit freely.
static PROCESS: OnceLock<u32> = OnceLock::new();

/// Knows how far one conversation has come.
pub(crate) struct Witness {
    batch: Mutex<String>,
    remaining: AtomicUsize,
}

impl Witness {
    pub(crate) fn new() -> Arc<Self> {
        let witness = Arc::new(Self { batch: Mutex::default(), remaining: IDLE.into() });
        let mut all = WITNESSES.lock().unwrap_or_else(PoisonError::into_inner);
        all.retain(|other| other.strong_count() > 0);
        all.push(Arc::downgrade(&witness));
        witness
    }

    pub(crate) fn begin(&self, batch: List<'_>) {
        batch.text().clone_into(&mut self.batch.lock().unwrap_or_else(PoisonError::into_inner));
    }

    /// The instruction in hand has so many behind it.
    #[inline]
    pub(crate) fn reach(&self, remaining: usize) {
        self.remaining.store(remaining, Ordering::Relaxed);
    }

    pub(crate) fn end(&self) {
        self.reach(IDLE);
    }

    fn instruction_in_hand(&self) -> Option<String> {
        let text = self.batch.try_lock().ok()?;
        let batch = List::parse(text.as_bytes(), Dialect::Utf16).ok()?;
        let begun = batch.len().checked_sub(self.remaining.load(Ordering::Relaxed))?;
        Some(batch.get(begun.checked_sub(1)?)?.to_string().chars().take(QUOTED).collect())
    }
}

/// From now on, an `exit` in the middle of a batch names the instruction on standard error.
#[allow(unsafe_code)]
pub(crate) fn speak_up_on_exit() {
    if PROCESS.set(std::process::id()).is_ok() {
        // SAFETY: the handler is a plain function that lives as long as this library.
        unsafe { libc::atexit(speak_up) };
    }
}

extern "C" fn speak_up() {
    if PROCESS.get() != Some(&std::process::id()) {
        return;
    }
    let Ok(all) = WITNESSES.try_lock() else {
        return;
    };
    for instruction in all.iter().filter_map(|witness| witness.upgrade()?.instruction_in_hand()) {
        let instruction = Visible(instruction.as_bytes());
        let line = format!("slimwire: a fixture ended the process in {instruction}\n");
        // With standard error gone there is nobody left to tell.
        let _ = std::io::stderr().write_all(line.as_bytes());
        stdio::drain();
        std::thread::sleep(stdio::LAST_WORDS);
    }
}
