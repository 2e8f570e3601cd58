//! Accepts FitNesse's connection and dials the server's, and starts a conversation once it has both.

use super::Tap;
use super::conversation::Conversation;
use crate::end::End;
use crate::process;
use std::io::{self, Read};
use std::net::TcpListener;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc;
use std::time::Instant;

pub struct Connections {
    listener: Option<TcpListener>,
    client: Option<End>,
    pub server: Option<End>,
    /// Whether more conversations may follow the first.
    pub daemon: bool,
    pub admitted: usize,
    /// Since when a client has waited for the server.
    waiting_since: Option<Instant>,
    /// When we first tried the server's port. It is cleared once the long wait has been explained.
    dialling_since: Option<Instant>,
    /// Becomes true if the client's input ends before its first byte. It is `None` until a thread
    /// watches for that.
    client_has_gone: Option<Arc<AtomicBool>>,
}

/// A source whose first byte is being read by another thread.
struct Peeked {
    first: mpsc::Receiver<Box<dyn Read + Send>>,
    source: Option<Box<dyn Read + Send>>,
}

impl Read for Peeked {
    fn read(&mut self, space: &mut [u8]) -> io::Result<usize> {
        self.source = self.source.take().or_else(|| self.first.recv().ok());
        self.source.as_mut().map_or(Ok(0), |source| source.read(space))
    }
}

impl Connections {
    /// Without a listener, the client is on standard input and output.
    pub fn new(listener: Option<TcpListener>, daemon: bool) -> io::Result<Self> {
        listener.iter().try_for_each(|listener| listener.set_nonblocking(true))?;
        let client = listener.is_none().then(End::standard).transpose()?;
        let daemon = daemon && listener.is_some();
        Ok(Self {
            listener,
            client,
            server: None,
            daemon,
            admitted: 0,
            waiting_since: None,
            dialling_since: Some(Instant::now()),
            client_has_gone: None,
        })
    }

    /// Starts a conversation if both sides are there. It never blocks.
    pub fn admit(&mut self, tap: &Arc<Tap>) -> io::Result<Option<Conversation>> {
        if self.client.is_none() {
            self.client = self
                .listener
                .as_ref()
                .and_then(|listener| listener.accept().ok())
                .map(|(socket, _)| End::socket(socket))
                .transpose()?;
        }
        if self.client.is_some() && self.server.is_none() {
            self.waiting_since.get_or_insert_with(Instant::now);
            self.server = process::connect(tap.server_port).map(End::socket).transpose()?;
        }
        if self.server.is_none() {
            self.explain_long_wait(tap);
            return Ok(None);
        }
        let Some(client) = self.client.take() else { return Ok(None) };
        let Some(server) = self.server.take() else { return Ok(None) };
        if !self.daemon {
            self.listener = None;
        }
        self.admitted += 1;
        self.waiting_since = None;
        self.dialling_since = None;
        Ok(Some(Conversation::start(tap, self.admitted, client, server)))
    }

    /// Says once that a client has long been waiting for the server's port.
    fn explain_long_wait(&mut self, tap: &Tap) {
        let patience = tap.settings.patience;
        if self.dialling_since.is_none_or(|since| since.elapsed() < patience) {
            return;
        }
        let Some(client) = self.client.take() else { return };
        self.dialling_since = None;
        let port = tap.server_port;
        let seconds = patience.as_secs_f64();
        let output = tap.last_output.clause();
        let is_chosen = tap.settings.server_port.is_some_and(|port| port > 0);
        let hint = "if the server uses a fixed port, name that with --server-port";
        let cause = format!(
            "the server has not greeted for {seconds} s: it is not listening on port {port}{output}"
        );
        tap.log.explain((!is_chosen).then(|| hint.into()).as_slice(), cause);
        self.client = Some(self.watch_for_end(client));
    }

    /// Whether a client has waited for the server's port for longer than a greeting may take.
    pub fn is_overdue(&self, tap: &Tap) -> bool {
        self.waiting_since.is_some_and(|since| since.elapsed() >= tap.settings.start_limit)
    }

    /// Whether the client left while the server was still not listening.
    pub fn is_abandoned(&self) -> bool {
        self.admitted == 0
            && self.client_has_gone.as_ref().is_some_and(|gone| gone.load(Ordering::Relaxed))
    }

    fn watch_for_end(&mut self, End { mut source, sink }: End) -> End {
        let gone = self.client_has_gone.insert(Arc::default()).clone();
        let (sender, first) = mpsc::channel();
        std::thread::spawn(move || {
            let mut byte = Vec::new();
            let _ = source.by_ref().take(1).read_to_end(&mut byte);
            gone.store(byte.is_empty(), Ordering::Relaxed);
            sender.send(Box::new(io::Cursor::new(byte).chain(source)) as Box<dyn Read + Send>)
        });
        End { source: Box::new(Peeked { first, source: None }), sink }
    }
}
