//! The process that tunnels a server's output on Unix. It outlives the server, so the last prints of
//! one that crashes still arrive, and it can say which instruction that was.

use super::system::checked;
use super::{TIME_TO_READ, shared_progress};
use slimwire_core::slim::launch::{Channel, Tunnel};
use std::io::{self, Read, Write};
use std::os::fd::{AsRawFd, RawFd};
use std::os::unix::net::UnixStream;
use std::time::Duration;

const CLOSED: RawFd = -1;

pub(super) struct Pump {
    /// No child process inherits it, so the pump sees it close when the server ends.
    control: UnixStream,
}

impl Pump {
    /// `pipes` bring what the server prints to standard output and to standard error.
    pub(super) fn start(pipes: Option<[RawFd; 2]>) -> io::Result<Self> {
        let (control, pump_control) = UnixStream::pair()?;
        control.set_read_timeout(Some(Duration::from_secs(5)))?;
        shared_progress::map();
        let [out, err] = pipes.unwrap_or([CLOSED; 2]);
        detach([out, err, pump_control.as_raw_fd()])?;
        Ok(Self { control })
    }

    pub(super) fn drain(&mut self) -> io::Result<()> {
        self.control.write_all(&[0])?;
        self.control.read_exact(&mut [0])
    }
}

/// Closes every other descriptor. One call for each that may exist would delay the greeting.
///
/// # Safety
/// Nothing may use those descriptors afterwards.
unsafe fn close_all_but(kept: [RawFd; 5], open_max: RawFd) {
    let above = kept.into_iter().fold(0, RawFd::max) + 1;
    // SAFETY: the caller has given them up. An old kernel refuses the call, and closes none.
    #[cfg(target_os = "linux")]
    let has_closed_above = unsafe { libc::syscall(libc::SYS_close_range, above, u32::MAX, 0) == 0 };
    #[cfg(not(target_os = "linux"))]
    let has_closed_above = false;
    let end = if has_closed_above { above } else { open_max };
    for other in (0..end).filter(|fd| !kept.contains(fd)) {
        // SAFETY: as above.
        unsafe { libc::close(other) };
    }
}

/// Starts the pump as a grandchild, so that a fixture that waits for its children does not wait for
/// it.
fn detach(sources: [RawFd; 3]) -> io::Result<()> {
    // SAFETY: other threads may hold locks, so the children make only async-signal-safe calls,
    // allocate nothing, and end in `_exit`.
    unsafe {
        let open_max = libc::sysconf(libc::_SC_OPEN_MAX).clamp(256, 1 << 16) as RawFd;
        let child = checked(libc::fork())?;
        if child == 0 {
            let pump_id = libc::fork();
            if pump_id == 0 {
                // It ends when the server's pipes close, and must outlive a signal to the whole
                // group.
                for signal in [libc::SIGINT, libc::SIGTERM, libc::SIGHUP, libc::SIGPIPE] {
                    libc::signal(signal, libc::SIG_IGN);
                }
                // While standard output is open here, FitNesse goes on reading the log.
                close_all_but([1, 2, sources[0], sources[1], sources[2]], open_max);
                pump(sources, libc::STDERR_FILENO, || {
                    let report = shared_progress::last_instruction();
                    let is_reported = report.is_some_and(|instruction| {
                        report_crash(&instruction, sources[0] != CLOSED)
                    });
                    if is_reported {
                        std::thread::sleep(TIME_TO_READ);
                    }
                    libc::close(libc::STDOUT_FILENO);
                });
            }
            libc::_exit(i32::from(pump_id < 0));
        }
        let mut status = 0;
        while libc::waitpid(child, &mut status, 0) < 0 && was_interrupted() {}
        if status == 0 {
            Ok(())
        } else {
            Err(io::Error::other("cannot start the process that tunnels output"))
        }
    }
}

fn was_interrupted() -> bool {
    matches!(
        io::Error::last_os_error().kind(),
        io::ErrorKind::Interrupted | io::ErrorKind::WouldBlock
    )
}

fn report_crash(instruction: &dyn std::fmt::Display, is_tunnelled: bool) -> bool {
    let mut sink = Sink::new(libc::STDERR_FILENO);
    let prefix = if is_tunnelled { "SERR.:" } else { "" };
    let line =
        format_args!("{prefix}slimwire: the server crashed or was killed in {instruction}\n");
    let is_written = std::fmt::write(&mut sink, line).is_ok();
    sink.flush();
    is_written
}

/// Relays two pipes to `log` until all `sources` close. The third is the control socket, which is
/// answered once the pipes are drained. When it closes, the server has ended.
fn pump(sources: [RawFd; 3], log: RawFd, on_end: impl FnOnce()) {
    let mut on_end = Some(on_end);
    let mut watched = sources.map(|fd| libc::pollfd { fd, events: libc::POLLIN, revents: 0 });
    let mut tunnel = Tunnel::default();
    // As large as a pipe, so one read takes all that was written before a request to drain.
    let mut space = [0; 1 << 16];
    let mut sink = Sink::new(log);
    let mut draining = false;
    while watched.iter().any(|source| source.fd != CLOSED) {
        // SAFETY: the array has three entries.
        if unsafe { libc::poll(watched.as_mut_ptr(), 3, if draining { 0 } else { -1 }) } < 0 {
            if was_interrupted() {
                continue;
            }
            break;
        }
        // A request to drain is answered in the next round, which reads the pipes once more.
        let answers = std::mem::take(&mut draining);
        for (source, channel) in watched
            .iter_mut()
            .zip([Some(Channel::Out), Some(Channel::Err), None])
            .filter(|(source, _)| source.revents != 0)
        {
            // SAFETY: the buffer has room for as many bytes as are asked for.
            let count = unsafe { libc::read(source.fd, space.as_mut_ptr().cast(), space.len()) };
            match (usize::try_from(count), channel) {
                (Err(_), _) if was_interrupted() => {}
                (Ok(0) | Err(_), _) => source.fd = CLOSED,
                (Ok(count), Some(channel)) => {
                    tunnel.write(channel, &space[..count], &mut |bytes| sink.put(bytes))
                }
                (Ok(_), None) => draining = true,
            }
        }
        let ending = on_end.take_if(|_| watched[2].fd == CLOSED);
        if answers || ending.is_some() {
            tunnel.end_line(&mut |bytes| sink.put(bytes));
        }
        sink.flush();
        if answers {
            write_all(sources[2], &[0]);
        }
        if let Some(on_end) = ending {
            on_end();
        }
    }
    tunnel.end_line(&mut |bytes| sink.put(bytes));
    sink.flush();
}

/// A `BufWriter` that does not allocate.
struct Sink {
    target: RawFd,
    space: [u8; 4096],
    len: usize,
}

impl std::fmt::Write for Sink {
    fn write_str(&mut self, text: &str) -> std::fmt::Result {
        self.put(text.as_bytes());
        Ok(())
    }
}

impl Sink {
    fn new(target: RawFd) -> Self {
        Self { target, space: [0; 4096], len: 0 }
    }

    fn put(&mut self, bytes: &[u8]) {
        for piece in bytes.chunks(self.space.len()) {
            if self.len + piece.len() > self.space.len() {
                self.flush();
            }
            self.space[self.len..][..piece.len()].copy_from_slice(piece);
            self.len += piece.len();
        }
    }

    fn flush(&mut self) {
        write_all(self.target, &self.space[..std::mem::take(&mut self.len)]);
    }
}

/// Drops what cannot be written: the pipes must go on being read, or fixtures would block.
fn write_all(fd: RawFd, mut bytes: &[u8]) {
    while !bytes.is_empty() {
        // SAFETY: the bytes are readable for their length.
        match usize::try_from(unsafe { libc::write(fd, bytes.as_ptr().cast(), bytes.len()) }) {
            Ok(count) => bytes = &bytes[count..],
            // SAFETY: one entry is passed, as stated.
            Err(_) if was_interrupted() => drop(unsafe {
                libc::poll(&mut libc::pollfd { fd, events: libc::POLLOUT, revents: 0 }, 1, -1)
            }),
            Err(_) => return,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_drain_passes_on_all_that_was_printed_and_the_end_is_noticed_once() {
        let (out_source, mut out) = io::pipe().unwrap();
        let (err_source, mut err) = io::pipe().unwrap();
        let (mut log_source, log) = io::pipe().unwrap();
        let (control, pump_control) = UnixStream::pair().unwrap();
        let thread = std::thread::spawn(move || {
            let sources =
                [out_source.as_raw_fd(), err_source.as_raw_fd(), pump_control.as_raw_fd()];
            pump(sources, log.as_raw_fd(), || write_all(log.as_raw_fd(), b"ended\n"));
        });
        let mut server = Pump { control };
        out.write_all(b"one\rtwo").unwrap();
        server.drain().unwrap();
        err.write_all(b"last words").unwrap();
        drop((out, err, server));
        thread.join().unwrap();

        let mut logged = String::new();
        log_source.read_to_string(&mut logged).unwrap();
        assert_eq!(logged, "SOUT.:one\rSOUT :two\nSERR.:last words\nended\n");
    }
}
