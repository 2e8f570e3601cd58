//! Starts and stops a server's process, and makes sure that it does not outlive us.

#[cfg_attr(unix, path = "unix.rs")]
#[cfg_attr(windows, path = "windows.rs")]
mod system;

pub use system::has_unread_errors;

use crate::input::shown;
use anyhow::{Result, anyhow};
use std::ffi::OsString;
use std::io;
use std::net::{Ipv4Addr, Ipv6Addr, SocketAddr, TcpListener, TcpStream};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::atomic::{AtomicI32, Ordering};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

pub const POLL: Duration = Duration::from_millis(5);

/// The termination signal that has arrived, or 0.
static SIGNAL: AtomicI32 = AtomicI32::new(0);

pub struct Server {
    child: Child,
    /// The server and its descendants, until they are released.
    group: Option<system::Group>,
}

impl Server {
    /// Starts `command` with `port` as its last argument and all three streams piped.
    /// Call it on the main thread: Linux ends the server when the calling thread ends.
    pub fn start(command: &[OsString], port: u16) -> Result<Self> {
        Self::start_plain(&[command, &[port.to_string().into()]].concat())
    }

    /// [`start`](Self::start) for a program that takes no port.
    pub fn start_plain(command: &[OsString]) -> Result<Self> {
        let mut builder = Command::new(&command[0]);
        builder
            .args(&command[1..])
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        let failed = |error| {
            anyhow!(
                "could not start {}: {error}; check its path and that it may be run",
                shown(&command[0])
            )
        };
        let (child, group) = system::Group::start(&mut builder).map_err(failed)?;
        Ok(Self { child, group: Some(group) })
    }

    /// Its standard input, output and error. Call it once.
    pub fn take_streams(
        &mut self,
    ) -> (Box<dyn io::Write + Send>, Box<dyn io::Read + Send>, Box<dyn io::Read + Send>) {
        let streams =
            self.child.stdin.take().zip(self.child.stdout.take()).zip(self.child.stderr.take());
        let ((stdin, stdout), stderr) = streams.expect("the streams are piped, and taken once");
        (Box::new(stdin), Box::new(stdout), Box::new(stderr))
    }

    /// Its status, if it ends within `limit`.
    pub fn wait(&mut self, limit: Duration) -> Option<ExitStatus> {
        let start = Instant::now();
        loop {
            match self.child.try_wait() {
                Ok(None) if start.elapsed() < limit => std::thread::sleep(POLL),
                status => return status.ok().flatten(),
            }
        }
    }

    /// Asks the server and its children to exit, and kills them after `grace`.
    pub fn stop(&mut self, grace: Duration) {
        if let Some(group) = self.group.take() {
            group.ask_to_end();
            self.wait(grace);
            group.kill();
            let _ = self.child.wait();
        }
    }

    /// Lets the processes that the server has started keep running. Call it once the server has
    /// exited.
    pub fn release(&mut self) {
        if let Some(group) = self.group.take() {
            group.release();
        }
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        self.stop(Duration::ZERO);
    }
}

/// From now on, a termination signal does not end us. [`signal`] reports it, so that we can stop
/// the server first.
pub fn catch_signals() -> io::Result<()> {
    #[cfg(unix)]
    {
        use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM};
        // With a handler, a write past the limit on file size fails and does not end the process.
        signal_hook::flag::register(signal_hook::consts::SIGXFSZ, Arc::default())?;
        let mut signals = signal_hook::iterator::Signals::new([SIGHUP, SIGINT, SIGQUIT, SIGTERM])?;
        std::thread::spawn(move || {
            signals.forever().for_each(|signal| SIGNAL.store(signal, Ordering::Relaxed))
        });
    }
    Ok(())
}

/// The exit status that stands for the termination signal that has arrived.
pub fn signal() -> Option<u8> {
    Some(SIGNAL.load(Ordering::Relaxed))
        .filter(|&signal| signal != 0)
        .map(|signal| 128 + signal as u8)
}

/// A status as a shell gives it.
pub fn exit_code(status: ExitStatus) -> u8 {
    #[cfg(unix)]
    if let Some(signal) = std::os::unix::process::ExitStatusExt::signal(&status) {
        return 128 + signal as u8;
    }
    status.code().and_then(|code| code.try_into().ok()).unwrap_or(1)
}

pub fn free_port() -> io::Result<u16> {
    Ok(TcpListener::bind((Ipv4Addr::LOCALHOST, 0))?.local_addr()?.port())
}

/// Tries once to connect to a port on loopback.
pub fn connect(port: u16) -> Option<TcpStream> {
    let addresses: [SocketAddr; 2] =
        [(Ipv4Addr::LOCALHOST, port).into(), (Ipv6Addr::LOCALHOST, port).into()];
    let stream = TcpStream::connect(&addresses[..]).ok()?;
    // If nothing listens, a socket can connect to itself, when the system picks the same port for
    // our end.
    (stream.local_addr().ok()?.port() != port && stream.set_nodelay(true).is_ok()).then_some(stream)
}

/// The last part of what a server has printed.
#[derive(Clone, Default)]
pub struct LastOutput(Arc<Mutex<Vec<u8>>>);

impl LastOutput {
    pub fn add(&self, bytes: &[u8]) {
        if let Ok(mut kept) = self.0.lock() {
            kept.extend(bytes);
            let excess = kept.len().saturating_sub(600);
            kept.drain(..excess);
        }
    }

    /// Reads `printed` on another thread, and keeps its last part.
    pub fn follow(&self, mut printed: Box<dyn io::Read + Send>) {
        let last_output = self.clone();
        std::thread::spawn(move || {
            crate::input::for_each_chunk(&mut printed, |chunk| {
                last_output.add(chunk);
                Ok(())
            })
        });
    }

    /// The last output as the end of an error message. It is empty if the server printed nothing.
    pub fn clause(&self) -> String {
        let kept = self.0.lock().map(|kept| kept.trim_ascii().to_vec()).unwrap_or_default();
        if kept.is_empty() {
            String::new()
        } else {
            format!("; its last output: {}", slimwire_core::capture::Visible(&kept))
        }
    }
}
