//! Running batches under the time limit of `-s`.
//!
//! The *home* thread runs the engine and the fixtures, as it would with no limit, so they keep
//! their thread's state and no call crosses threads. It holds the lock except while a fixture runs.
//! The *watcher* reads and writes the streams, and sleeps until the instruction's time is up:
//!
//! ```text
//! watcher     ─ batch ─▶ sleep ────────── TIMED_OUT ─▶ sleep ───────────── reply ─▶
//! home          call  call  stuck ·············································  call
//! substitute                                 call  call  call   (home is back) ─┘
//! ```

mod job;
mod state;
mod threads;

pub(crate) use threads::Timed;
