//! The two threads that relay one conversation. Neither ever waits for the other, so large messages
//! in both directions cannot deadlock.

use super::record::{self, TimesFile};
use super::stream::{Rewrite, Stream};
use super::watch::Watch;
use super::{Tap, lock, step};
use crate::end::End;
use crate::input::for_each_chunk;
use slimwire_core::{Dialect, Framing};
use std::io::Write;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard};
use std::thread::JoinHandle;
use std::time::Instant;

struct Shared {
    watch: Mutex<Watch>,
    from_server: Mutex<Stream>,
    client_has_gone: Arc<AtomicBool>,
}

pub struct Conversation {
    shared: Arc<Shared>,
    /// This thread returns the stream to the client. So that stream stays open until the handle is
    /// dropped, which is after any explanation has been logged.
    to_client: JoinHandle<Box<dyn Write + Send>>,
    stepping: Option<step::Stepping>,
    recorded_replies: record::SharedFile,
}

impl Conversation {
    /// Conversations are numbered from 1.
    pub fn start(tap: &Arc<Tap>, number: usize, client: End, server: End) -> Self {
        let client_has_gone = Arc::<AtomicBool>::default();
        let mut times = TimesFile::new(tap, number);
        let (mut client, recorded_replies) = record::recorded(client, tap, number);
        let mut stepping = None;
        if tap.settings.step {
            let (end, handle) =
                step::stepping(client, tap, std::mem::take(&mut times), client_has_gone.clone());
            client = end;
            stepping = Some(handle);
        }
        let rewrite = Rewrite {
            from: tap.settings.server_lengths,
            to: Dialect::Utf16,
            greeting: tap.settings.greet,
        };
        let from_server = Mutex::new(Stream::new(Framing::SlimFromServer, rewrite));
        let watch = Mutex::new(Watch::new(times));
        let shared = Arc::new(Shared { watch, from_server, client_has_gone });
        shared.spawn(
            tap,
            Shared::relay_to_server,
            End { source: client.source, sink: server.sink },
        );
        let to_client = shared.spawn(
            tap,
            Shared::relay_to_client,
            End { source: server.source, sink: client.sink },
        );
        Self { shared, to_client, stepping, recorded_replies }
    }

    /// Records how long the current reply has been awaited, since the tap may be killed before it
    /// comes.
    pub fn record_wait(&self, tap: &Tap) {
        match &self.stepping {
            Some(stepping) => stepping.record_wait(&self.recorded_replies),
            None => self.watch().record_wait(tap),
        }
    }

    pub fn watch(&self) -> MutexGuard<'_, Watch> {
        lock(&self.shared.watch)
    }

    /// Whether the client has said `bye` or gone.
    pub fn is_over(&self) -> bool {
        self.shared.client_has_gone.load(Ordering::Relaxed) || self.watch().said_bye
    }

    /// Whether all that the server sent has been passed on.
    pub fn is_drained(&self) -> bool {
        self.to_client.is_finished()
    }

    /// Runs `look`, unless another thread is passing on the server's bytes right now. Returns
    /// whether it ran.
    pub fn inspect(&self, look: impl FnOnce(&mut Watch, &Stream)) -> bool {
        self.shared.from_server.try_lock().map(|stream| look(&mut self.watch(), &stream)).is_ok()
    }
}

impl Shared {
    fn spawn<T: Send + 'static>(
        self: &Arc<Self>,
        tap: &Arc<Tap>,
        relay: fn(&Self, &Tap, End) -> T,
        streams: End,
    ) -> JoinHandle<T> {
        let shared = self.clone();
        let tap = tap.clone();
        std::thread::spawn(move || relay(&shared, &tap, streams))
    }

    fn relay_to_server(&self, tap: &Tap, End { mut source, mut sink }: End) {
        let mut stream = Stream::new(
            Framing::SlimFromClient,
            Rewrite { to: tap.settings.server_lengths, ..Rewrite::default() },
        );
        // An error on either side ends this direction; the main thread explains what that meant.
        let _ = for_each_chunk(&mut source, |chunk| {
            lock(&self.watch).last_heard = Instant::now();
            sink.write_all(
                stream.pass(chunk, &mut |message| lock(&self.watch).client_sent(tap, message)),
            )
        })
        .and_then(|()| sink.write_all(stream.held()));
        self.client_has_gone.store(true, Ordering::Relaxed);
    }

    fn relay_to_client(
        &self,
        tap: &Tap,
        End { mut source, mut sink }: End,
    ) -> Box<dyn Write + Send> {
        let mut give = |bytes: &[u8]| {
            tap.log.await_reading();
            let written = sink
                .write_all(bytes)
                .inspect_err(|_| self.client_has_gone.store(true, Ordering::Relaxed));
            lock(&self.watch).last_heard = Instant::now();
            written
        };
        let _ = for_each_chunk(&mut source, |chunk| {
            give(
                lock(&self.from_server)
                    .pass(chunk, &mut |message| lock(&self.watch).server_sent(tap, message)),
            )
        });
        let _ = give(lock(&self.from_server).held());
        sink
    }
}
