//! A server that we started, and that never outlives us.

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
}

impl Server {
    /// Starts `command` with `port` as its last argument and all three streams piped.
    /// Call it on the main thread: Linux ends the server when the calling thread ends.
    pub fn start(command: &[OsString], port: u16) -> Result<Self> {
        let mut builder = Command::new(&command[0]);
        builder
            .args(&command[1..])
            .arg(port.to_string())
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        system::isolate(&mut builder);
        let failed = |error| {
            anyhow!(
                "could not start {}: {error}; check its path and that it may be run",
                shown(&command[0])
            )
        };
        Ok(Self { child: builder.spawn().map_err(failed)? })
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

    /// Asks it and its children to end, and after `grace` makes them.
    pub fn stop(&mut self, grace: Duration) {
        system::signal_group(&mut self.child, false);
        self.wait(grace);
        system::signal_group(&mut self.child, true);
        let _ = self.child.wait();
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        self.stop(Duration::ZERO);
    }
}

/// From now on a termination signal only shows in [`signal`], so that the server can be ended
/// first.
pub fn catch_signals() -> io::Result<()> {
    #[cfg(unix)]
    {
        use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM};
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

/// One try at a port on loopback.
pub fn connect(port: u16) -> Option<TcpStream> {
    let addresses: [SocketAddr; 2] =
        [(Ipv4Addr::LOCALHOST, port).into(), (Ipv6Addr::LOCALHOST, port).into()];
    let stream = TcpStream::connect(&addresses[..]).ok()?;
    // Dialling a free port can meet itself, if the system picks the same number for our end.
    (stream.local_addr().ok()?.port() != port && stream.set_nodelay(true).is_ok()).then_some(stream)
}

/// The end of what a server has printed.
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

    /// A clause to end a sentence with, or nothing.
    pub fn clause(&self) -> String {
        let kept = self.0.lock().map(|kept| kept.trim_ascii().to_vec()).unwrap_or_default();
        if kept.is_empty() {
            String::new()
        } else {
            format!("; its last output: {}", slimwire_core::capture::Visible(&kept))
        }
    }
}

#[cfg(unix)]
#[allow(unsafe_code)]
mod system {
    use std::os::unix::process::CommandExt;
    use std::process::{Child, Command};

    /// A process group of its own reaches the server behind a wrapper script too.
    pub fn isolate(command: &mut Command) {
        command.process_group(0);
        #[cfg(target_os = "linux")]
        // SAFETY: `prctl` is async-signal-safe. It covers the one signal that we cannot catch.
        unsafe {
            command.pre_exec(|| {
                libc::prctl(libc::PR_SET_PDEATHSIG, libc::SIGKILL);
                Ok(())
            });
        }
    }

    pub fn signal_group(leader: &mut Child, forced: bool) {
        // SAFETY: no memory is involved, and the group is the one that `isolate` made.
        unsafe {
            libc::killpg(
                leader.id() as libc::pid_t,
                if forced { libc::SIGKILL } else { libc::SIGTERM },
            )
        };
    }
}

#[cfg(not(unix))]
mod system {
    use std::process::{Child, Command};

    pub fn isolate(_: &mut Command) {}

    pub fn signal_group(leader: &mut Child, _forced: bool) {
        let _ = leader.kill();
    }
}
