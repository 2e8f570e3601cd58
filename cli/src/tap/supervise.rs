//! Runs the server from its start to its end.

use super::connections::Connections;
use super::conversation::Conversation;
use super::{Tap, explain};
use crate::end::End;
use crate::process::{self, POLL, Server};
use anyhow::Result;
use slimwire_core::slim::launch::Channel;
use std::ffi::OsString;
use std::net::TcpListener;
use std::sync::Arc;
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

/// How long FitNesse waits for a server after `bye`.
const SHUTDOWN: Duration = Duration::from_secs(10);
/// How long a server gets to exit after `SIGTERM`. It is also the least time that we wait for a
/// reply after the client has gone.
const GRACE: Duration = Duration::from_secs(2);
/// A child of the server may keep its pipes open. We stop reading them after this much silence.
const QUIET: Duration = Duration::from_secs(1);

/// How often a long wait for a reply is recorded.
const WAIT_INTERVAL: Duration = Duration::from_millis(500);

const ABANDONED: &str = "was ended, since the client had gone,";

/// Why the tap ends.
struct Ending {
    status: u8,
    /// What became of the server, such as "exited (exit status: 3)".
    how: String,
    is_by_tap: bool,
}

impl Ending {
    fn by_tap(status: u8, how: impl Into<String>) -> Self {
        Self { status, how: how.into(), is_by_tap: true }
    }
}

struct Supervisor<'a> {
    tap: &'a Arc<Tap>,
    server: Server,
    connections: Connections,
    conversations: Vec<Conversation>,
    has_announced_the_end: bool,
    wait_recorded_at: Instant,
}

/// Gives the exit status.
pub fn run(tap: &Arc<Tap>, command: &[OsString], listener: Option<TcpListener>) -> Result<u8> {
    process::catch_signals()?;
    let mut server = Server::start(command, tap.server_port)?;
    let (sink, source, stderr) = server.take_streams();
    let mut printers = vec![tap.relay_prints(Channel::Err, stderr)];
    let is_daemon = command.iter().any(|arg| arg == "-d") && !tap.server_is_on_stdio();
    let mut connections = Connections::new(listener, is_daemon)?;
    if tap.server_is_on_stdio() {
        connections.server = Some(End { source, sink });
    } else {
        printers.push(tap.relay_prints(Channel::Out, source));
    }
    let mut supervisor = Supervisor {
        tap,
        server,
        connections,
        conversations: Vec::new(),
        has_announced_the_end: false,
        wait_recorded_at: Instant::now(),
    };
    loop {
        if let Some(ending) = supervisor.look()? {
            supervisor.finish(&ending, &printers);
            return Ok(ending.status);
        }
        std::thread::sleep(POLL);
    }
}

impl Supervisor<'_> {
    fn look(&mut self) -> Result<Option<Ending>> {
        let tap = self.tap;
        // What a server sent just before it ended is still to be passed on.
        let ended = self.server.wait(Duration::ZERO);
        self.conversations.extend(self.connections.admit(tap)?);
        if let Some(status) = ended {
            let how = format!("exited ({status})");
            return Ok(Some(Ending { status: process::exit_code(status), how, is_by_tap: false }));
        }
        if let Some(status) = process::signal() {
            return Ok(Some(Ending::by_tap(status, "was ended by a signal to the tap")));
        }
        for conversation in &self.conversations {
            conversation.inspect(|watch, stream| watch.tick(tap, stream));
        }
        if self.wait_recorded_at.elapsed() >= WAIT_INTERVAL {
            self.wait_recorded_at = Instant::now();
            let is_silent =
                |each: &&Conversation| each.watch().last_heard.elapsed() >= WAIT_INTERVAL;
            self.conversations.iter().filter(is_silent).for_each(|each| each.record_wait(tap));
        }
        if self.connections.daemon {
            for closed in
                self.conversations.extract_if(.., |conversation| conversation.is_drained())
            {
                closed.record_wait(tap);
                closed.inspect(|watch, stream| {
                    watch.server_ended(tap, stream, "closed the connection", false)
                });
                tap.log.await_reading();
            }
        }
        let limit = tap.settings.start_limit;
        let is_mute =
            self.conversations.first().filter(|_| self.connections.admitted == 1).is_some_and(
                |first| {
                    let watch = first.watch();
                    !watch.greeted && watch.started.elapsed() >= limit
                },
            );
        if is_mute || self.connections.is_overdue(tap) {
            let how = format!("was ended after {} s (--start-limit)", limit.as_secs_f64());
            return Ok(Some(Ending::by_tap(1, how)));
        }
        if self.connections.is_abandoned() {
            return Ok(Some(Ending::by_tap(1, ABANDONED)));
        }
        Ok(self.stop_if_lingering())
    }

    /// Ends a server that keeps running after its conversation. That counts as a failure only if a
    /// reply is outstanding.
    fn stop_if_lingering(&mut self) -> Option<Ending> {
        let only = self.conversations.first().filter(|_| !self.connections.daemon)?;
        let is_closed = only.is_drained();
        let is_over = only.is_over();
        let watch = only.watch();
        let silence = watch.last_heard.elapsed();
        if is_closed && (watch.awaits_server() || !is_over) {
            let status = u8::from(watch.awaits_server());
            return (silence > GRACE)
                .then(|| Ending::by_tap(status, "closed the connection, and was ended,"));
        }
        if !is_over {
            return None;
        }
        if watch.awaits_server() {
            return (silence > self.tap.settings.patience.max(GRACE))
                .then(|| Ending::by_tap(1, ABANDONED));
        }
        // FitNesse closes the log when its own limit is reached, so warn shortly before that.
        if silence > SHUTDOWN - Duration::from_secs(1) && !self.has_announced_the_end {
            self.has_announced_the_end = true;
            self.tap
                .log
                .warn("the server still runs after the conversation, and will be ended in 1 s");
        }
        let how = format!("was ended {} s after the conversation", SHUTDOWN.as_secs());
        (silence > SHUTDOWN).then(|| Ending::by_tap(0, how))
    }

    fn finish(&mut self, ending: &Ending, printers: &[JoinHandle<std::io::Result<()>>]) {
        let tap = self.tap;
        let has_ended_well = !ending.is_by_tap && ending.status == 0;
        self.conversations.iter().for_each(|conversation| conversation.record_wait(tap));
        if !has_ended_well {
            self.server.stop(GRACE);
        }
        self.await_last_output(printers);
        let owes_reply =
            self.conversations.iter().any(|conversation| conversation.watch().awaits_server());
        if has_ended_well && !owes_reply && self.connections.admitted > 0 {
            self.server.release();
        }
        if self.connections.admitted == 0 {
            explain::failed_start(tap, &[], &format!("the server {} before greeting", ending.how));
        } else if ending.is_by_tap && !owes_reply {
            tap.log.warn(format_args!("the server {}", ending.how.trim_end_matches(',')));
        }
        for conversation in &self.conversations {
            conversation.inspect(|watch, stream| {
                watch.server_ended(tap, stream, &ending.how, ending.is_by_tap)
            });
        }
        tap.log.await_reading();
    }

    /// Waits until the server's last output has been passed on. It waits long only for a slow
    /// client, since a child of the server may keep the pipes open for ever.
    fn await_last_output(&self, printers: &[JoinHandle<std::io::Result<()>>]) {
        let is_done = || {
            self.conversations.iter().all(Conversation::is_drained)
                && printers.iter().all(JoinHandle::is_finished)
        };
        let mut quiet_since = Instant::now();
        while !is_done() && quiet_since.elapsed() < QUIET {
            let is_passing =
                self.conversations.iter().any(|conversation| !conversation.inspect(|_, _| {}));
            if process::signal().is_none() && is_passing {
                quiet_since = Instant::now();
            }
            std::thread::sleep(POLL / 5);
        }
    }
}
