//! Our standard error, which FitNesse shows as its execution log. It carries both our own
//! explanations and what the server prints.

use crate::private_file::PrivateFile;
use slimwire_core::slim::launch::{Channel, Tunnel};
use std::io::{self, Write};
use std::sync::Mutex;
use std::time::{Duration, Instant};

/// FitNesse reads standard error on another thread, and closes it as soon as it notices trouble.
const TIME_TO_READ: Duration = Duration::from_millis(250);
const LONGEST_WAIT: Duration = Duration::from_secs(3);

pub struct Log {
    /// The subcommand that starts each of our lines, such as `tap`.
    verb: &'static str,
    /// On port 1, FitNesse sorts standard error into its execution log by each line's prefix.
    prefixed: bool,
    state: Mutex<State>,
}

#[derive(Default)]
struct State {
    tunnel: Tunnel,
    /// Whether the last output of the server ended in the middle of a line.
    line_is_open: bool,
    /// When the last warning was written. It is cleared once FitNesse has had time to read it.
    warned: Option<Instant>,
    copy: PrivateFile,
}

impl Log {
    /// Explanations also go to `copy`.
    pub fn new(verb: &'static str, prefixed: bool, copy: PrivateFile) -> Self {
        Self { verb, prefixed, state: Mutex::new(State { copy, ..State::default() }) }
    }

    /// Logs a warning. FitNesse quotes the log's last line in its error, so the cause comes last.
    pub fn warn(&self, cause: impl std::fmt::Display) {
        self.explain(&[], cause);
    }

    /// [`warn`](Self::warn), after lines of details and hints.
    pub fn explain(&self, details: &[String], cause: impl std::fmt::Display) {
        let lines = details.iter().cloned().chain([cause.to_string()]);
        let text = lines.collect::<Vec<_>>().join(&format!("\nslimwire {}: ", self.verb));
        self.say(Channel::Err, &text);
    }

    /// Waits until FitNesse has read the last explanation. Call it before FitNesse can notice the
    /// trouble itself.
    pub fn await_reading(&self) {
        let Some(warned) = self.state.lock().ok().and_then(|state| state.warned) else { return };
        while crate::process::has_unread_errors() && warned.elapsed() < LONGEST_WAIT {
            std::thread::sleep(crate::process::POLL);
        }
        std::thread::sleep(TIME_TO_READ.saturating_sub(warned.elapsed()));
        if let Ok(mut state) = self.state.lock() {
            state.warned.take_if(|latest| *latest == warned);
        }
    }

    /// Logs a line that is not a warning.
    pub fn trace(&self, text: impl std::fmt::Display) {
        self.say(Channel::Out, &text);
    }

    fn say(&self, channel: Channel, text: &dyn std::fmt::Display) {
        self.write(|state, out| {
            out.extend(std::mem::take(&mut state.line_is_open).then_some(b'\n'));
            state.tunnel.end_line(&mut |bytes| out.extend(bytes));
            let line = format!("slimwire {}: {text}\n", self.verb);
            if channel == Channel::Err {
                state.warned = Some(Instant::now());
                // A failed copy loses nothing, since the line goes to standard error too.
                let _ = state.copy.write(line.as_bytes());
            }
            if self.prefixed {
                state.tunnel.write(channel, line.as_bytes(), &mut |bytes| out.extend(bytes))
            } else {
                out.extend(line.bytes())
            }
        });
    }

    /// Passes on what the server printed. `server_prefixes` says that its lines already start with
    /// FitNesse's prefixes, as they do on port 1.
    pub fn relay(&self, channel: Channel, printed: &[u8], server_prefixes: bool) {
        if !self.prefixed && channel == Channel::Out {
            let _ = io::stdout().write_all(printed).and_then(|()| io::stdout().flush());
            return;
        }
        self.write(|state, out| {
            if self.prefixed && !server_prefixes {
                state.tunnel.write(channel, printed, &mut |bytes| out.extend(bytes));
            } else {
                out.extend(printed);
                state.line_is_open = !printed.ends_with(b"\n");
            }
        });
    }

    fn write(&self, compose: impl FnOnce(&mut State, &mut Vec<u8>)) {
        if let Ok(mut state) = self.state.lock() {
            let mut out = Vec::new();
            compose(&mut state, &mut out);
            // The tests go on even if nobody reads this.
            let _ = io::stderr().write_all(&out);
        }
    }
}
