//! Standard output, with a line of progress on a terminal's standard error.

use anyhow::{Context, Result};
use std::io::{self, IsTerminal, Write};
use std::time::{Duration, Instant};

const INTERVAL: Duration = Duration::from_millis(200);

pub struct Output {
    /// What waits for the next [`flush`](Self::flush).
    pub pending: Vec<u8>,
    size: Option<u64>,
    read: u64,
    /// When progress is shown next, if it is shown at all.
    due: Option<Instant>,
    showing: bool,
    shares_terminal: bool,
}

/// Whether standard output takes colour.
pub fn is_coloured() -> bool {
    let allowed = std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
    allowed
        && io::stdout().is_terminal()
        && std::env::var_os("TERM").is_none_or(|name| name != "dumb")
}

/// Such as `1.25 ms`.
pub fn milliseconds(time: Duration) -> String {
    format!("{:.2} ms", time.as_secs_f64() * 1000.0)
}

impl Output {
    /// `size` is that of the input, if it is known.
    pub fn new(size: Option<u64>) -> Self {
        let due = io::stderr().is_terminal().then(|| Instant::now() + INTERVAL);
        Self {
            pending: Vec::new(),
            size,
            read: 0,
            due,
            showing: false,
            shares_terminal: io::stdout().is_terminal(),
        }
    }

    /// Writes the pending output. `read` is how many more bytes of input have been handled, for the
    /// progress line.
    pub fn flush(&mut self, read: usize) -> Result<()> {
        if self.shares_terminal && !self.pending.is_empty() {
            self.hide_progress();
        }
        let mut stdout = io::stdout().lock();
        stdout
            .write_all(&self.pending)
            .and_then(|()| stdout.flush())
            .context("cannot write the output")?;
        self.pending.clear();
        self.read += read as u64;
        if self.read > 1 << 20 && self.due.is_some_and(|due| Instant::now() >= due) {
            let share =
                self.size.map(|size| format!(" ({}%)", (self.read * 100 / size.max(1)).min(100)));
            self.due = Some(Instant::now() + INTERVAL);
            self.showing = true;
            let _ = write!(
                io::stderr(),
                "\r\x1b[K{} MB read{}",
                self.read / 1_000_000,
                share.unwrap_or_default()
            );
        }
        Ok(())
    }

    /// A line on standard error that does not stop the work.
    pub fn warn(&mut self, warning: &str) {
        self.hide_progress();
        let _ = writeln!(io::stderr(), "slimwire: warning: {warning}");
    }

    fn hide_progress(&mut self) {
        if std::mem::take(&mut self.showing) {
            let _ = write!(io::stderr(), "\r\x1b[K");
        }
    }
}

impl Drop for Output {
    fn drop(&mut self) {
        self.hide_progress();
    }
}
