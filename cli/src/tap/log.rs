//! Standard error, shared by the tap's explanations and the server's own output.

use slimwire_core::slim::launch::{Channel, Tunnel};
use std::io::{self, Write};
use std::sync::Mutex;

pub struct Log {
    /// On port 1, FitNesse sorts standard error into its execution log by each line's prefix.
    prefixed: bool,
    state: Mutex<State>,
}

#[derive(Default)]
struct State {
    tunnel: Tunnel,
    /// The server has begun a line that passes unchanged.
    line_is_open: bool,
}

impl Log {
    pub fn new(prefixed: bool) -> Self {
        Self { prefixed, state: Mutex::default() }
    }

    /// Explains trouble.
    pub fn warn(&self, text: impl std::fmt::Display) {
        self.say(Channel::Err, &text);
    }

    /// Shows traffic, for `--verbose`.
    pub fn trace(&self, text: impl std::fmt::Display) {
        self.say(Channel::Out, &text);
    }

    fn say(&self, channel: Channel, text: &dyn std::fmt::Display) {
        self.write(|state, out| {
            out.extend(std::mem::take(&mut state.line_is_open).then_some(b'\n'));
            state.tunnel.end_line(&mut |bytes| out.extend(bytes));
            let line = format!("slimwire tap: {text}\n");
            if self.prefixed {
                state.tunnel.write(channel, line.as_bytes(), &mut |bytes| out.extend(bytes))
            } else {
                out.extend(line.bytes())
            }
        });
    }

    /// Passes on what the server printed. One that is on port 1 has put its own prefixes in front.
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
