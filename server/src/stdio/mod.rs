//! Serving on port 1. The protocol moves to private descriptors. All other output is *tunnelled*:
//! it goes to standard error with the prefixes by which FitNesse sorts it into its log.
#![allow(unsafe_code)]

#[cfg_attr(unix, path = "unix.rs")]
#[cfg_attr(windows, path = "windows.rs")]
mod system;

#[cfg(unix)]
mod pump;
mod shared_progress;

pub(crate) use shared_progress::SharedProgress;

#[cfg(unix)]
use pump::Pump;
use std::fs::File;
use std::io::{self, Write};
use std::sync::Mutex;
use std::time::Duration;
#[cfg(windows)]
use system::Pump;

/// FitNesse reads standard error on another thread, and stops reading once the server has exited.
/// So a server that ends early waits this long after saying why.
pub(crate) const TIME_TO_READ: Duration = Duration::from_millis(250);

static TUNNEL: Mutex<Option<Pump>> = Mutex::new(None);

/// The protocol's input and output, which nothing else in the process or its children can reach.
pub(crate) fn take_over() -> io::Result<(File, File)> {
    let mut tunnel = TUNNEL.lock().unwrap_or_else(|poisoned| poisoned.into_inner());
    if tunnel.is_some() {
        return Err(io::Error::other(
            "standard input and output have been used for a conversation already",
        ));
    }
    let (input, output, pump) = system::take_over()?;
    *tunnel = Some(pump);
    Ok((input, output))
}

/// For a server on TCP, which has no tunnel: has the log name the instruction if it crashes.
pub(crate) fn watch_for_a_crash() {
    #[cfg(unix)]
    {
        static WATCHER: std::sync::OnceLock<Option<pump::Pump>> = std::sync::OnceLock::new();
        WATCHER.get_or_init(|| pump::Pump::start(None).ok());
    }
}

/// Pushes out what Rust and C have buffered for standard output.
pub(crate) fn flush_prints() {
    // A fixture's own output failing is no reason to stop.
    let _ = io::stdout().flush();
    // SAFETY: a null pointer asks for every stream to be flushed.
    unsafe { libc::fflush(std::ptr::null_mut()) };
}

/// Waits, for a few seconds at most, until all that was printed has left the tunnel.
pub(crate) fn drain() {
    if let Ok(Some(pump)) = TUNNEL.lock().as_deref_mut() {
        // If the pump is gone there is nothing to wait for.
        let _ = pump.drain();
    }
}
