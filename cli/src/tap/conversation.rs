//! The two threads that relay one conversation. Neither ever waits for the other, so large messages
//! in both directions cannot deadlock.

use super::Tap;
use super::record::Recording;
use super::stream::{Rewrite, Stream};
use super::watch::Watch;
use crate::input::for_each_chunk;
use slimwire_core::{Dialect, Framing};
use std::io::{self, Read, Write};
use std::net::{Shutdown, TcpStream};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread::JoinHandle;
use std::time::Instant;

/// One side's streams. Dropping the sink tells that side that the input has ended.
pub struct End {
    pub source: Box<dyn Read + Send>,
    pub sink: Box<dyn Write + Send>,
}

struct SocketSink(TcpStream);

impl Write for SocketSink {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Drop for SocketSink {
    fn drop(&mut self) {
        let _ = self.0.shutdown(Shutdown::Write);
    }
}

impl End {
    pub fn socket(socket: TcpStream) -> io::Result<Self> {
        socket.set_nonblocking(false)?;
        socket.set_nodelay(true)?;
        Ok(Self { source: Box::new(socket.try_clone()?), sink: Box::new(SocketSink(socket)) })
    }

    /// Our own standard input and output, without their buffers.
    pub fn standard() -> io::Result<Self> {
        #[cfg(unix)]
        let (input, output) = {
            use std::os::fd::AsFd;
            (io::stdin().as_fd().try_clone_to_owned()?, io::stdout().as_fd().try_clone_to_owned()?)
        };
        #[cfg(windows)]
        let (input, output) = {
            use std::os::windows::io::AsHandle;
            (
                io::stdin().as_handle().try_clone_to_owned()?,
                io::stdout().as_handle().try_clone_to_owned()?,
            )
        };
        Ok(Self {
            source: Box::new(std::fs::File::from(input)),
            sink: Box::new(std::fs::File::from(output)),
        })
    }
}

struct Shared {
    watch: Mutex<Watch>,
    from_server: Mutex<Stream>,
    client_has_gone: AtomicBool,
}

pub struct Conversation {
    shared: Arc<Shared>,
    to_client: JoinHandle<()>,
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Conversation {
    pub fn start(tap: &Arc<Tap>, client: End, server: End) -> Self {
        let [client_file, server_file] = Recording::pair(tap.settings.record.as_deref(), &tap.log);
        let rewrite = Rewrite {
            from: tap.settings.server_lengths,
            to: Dialect::Utf16,
            greeting: tap.settings.greet,
        };
        let from_server = Mutex::new(Stream::new(Framing::SlimFromServer, rewrite));
        let shared = Arc::new(Shared {
            watch: Mutex::new(Watch::new()),
            from_server,
            client_has_gone: AtomicBool::new(false),
        });
        let spawn = |relay: fn(&Shared, &Tap, End, Recording), source, sink, file| {
            let shared = shared.clone();
            let tap = tap.clone();
            std::thread::spawn(move || relay(&shared, &tap, End { source, sink }, file))
        };
        spawn(Shared::relay_to_server, client.source, server.sink, client_file);
        Self {
            to_client: spawn(Shared::relay_to_client, server.source, client.sink, server_file),
            shared,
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

    /// Runs `look` unless the server's bytes are being passed on right now, and says whether it
    /// ran.
    pub fn inspect(&self, look: impl FnOnce(&mut Watch, &Stream)) -> bool {
        self.shared.from_server.try_lock().map(|stream| look(&mut self.watch(), &stream)).is_ok()
    }
}

impl Shared {
    fn relay_to_server(&self, tap: &Tap, End { mut source, mut sink }: End, mut file: Recording) {
        let mut stream = Stream::new(
            Framing::SlimFromClient,
            Rewrite { to: tap.settings.server_lengths, ..Rewrite::default() },
        );
        // An error on either side ends this direction; the main thread explains what that meant.
        let _ = for_each_chunk(&mut source, |chunk| {
            file.write(chunk, &tap.log);
            lock(&self.watch).last_heard = Instant::now();
            sink.write_all(
                stream.pass(chunk, &mut |message| lock(&self.watch).client_sent(tap, message)),
            )
        })
        .and_then(|()| sink.write_all(stream.held()));
        self.client_has_gone.store(true, Ordering::Relaxed);
    }

    fn relay_to_client(&self, tap: &Tap, End { mut source, mut sink }: End, mut file: Recording) {
        let mut give = |bytes: &[u8]| {
            file.write(bytes, &tap.log);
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
    }
}
