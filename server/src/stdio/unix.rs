//! The tunnel on Unix is a process of its own, so the last words of a server that crashes still
//! arrive.

use slimwire_core::slim::launch::{Channel, Tunnel};
use std::fs::File;
use std::io::{self, Read, Write};
use std::os::fd::{AsFd, AsRawFd, RawFd};
use std::os::unix::net::UnixStream;
use std::time::Duration;

pub(super) struct Pump {
    control: UnixStream,
}

impl Pump {
    pub(super) fn drain(&mut self) -> io::Result<()> {
        self.control.write_all(&[0])?;
        self.control.read_exact(&mut [0])
    }
}

fn checked(result: libc::c_int) -> io::Result<libc::c_int> {
    if result < 0 { Err(io::Error::last_os_error()) } else { Ok(result) }
}

pub(super) fn take_over() -> io::Result<(File, File, Pump)> {
    let (out_source, out) = io::pipe()?;
    let (err_source, err) = io::pipe()?;
    let (control, pump_control) = UnixStream::pair()?;
    control.set_read_timeout(Some(Duration::from_secs(5)))?;
    detach([out_source.as_raw_fd(), err_source.as_raw_fd(), pump_control.as_raw_fd()])?;
    let earlier_copies = copies_of_standard_output();
    // These copies are closed on exec, so no child process gets them.
    let input = File::from(io::stdin().as_fd().try_clone_to_owned()?);
    let output = File::from(io::stdout().as_fd().try_clone_to_owned()?);
    let nothing = File::open("/dev/null")?;
    for (standard, replacement) in
        [nothing.as_raw_fd(), out.as_raw_fd(), err.as_raw_fd()].into_iter().enumerate()
    {
        // SAFETY: both descriptors are open, and the standard ones are owned by no value.
        checked(unsafe { libc::dup2(replacement, standard as RawFd) })?;
    }
    for copy in earlier_copies {
        // SAFETY: both are open. The copy's owner keeps a descriptor that it can write to.
        unsafe {
            checked(libc::dup2(out.as_raw_fd(), copy))?;
            libc::fcntl(copy, libc::F_SETFD, libc::FD_CLOEXEC);
        }
    }
    #[cfg(target_os = "linux")]
    enlarge_pipes(&input, &output);
    flush_c_output_by_lines();
    Ok((input, output, Pump { control }))
}

/// A runtime's console, and so a logger, may write to a descriptor of its own for the same pipe.
fn copies_of_standard_output() -> Vec<RawFd> {
    let pipe_of = |fd: RawFd| {
        // SAFETY: all zeros are a valid `stat`, and `fstat` refuses a descriptor that is not open.
        let (result, status) = unsafe {
            let mut status: libc::stat = std::mem::zeroed();
            (libc::fstat(fd, &mut status), status)
        };
        let is_pipe = matches!(status.st_mode & libc::S_IFMT, libc::S_IFIFO | libc::S_IFSOCK);
        (result == 0 && is_pipe).then_some((status.st_dev, status.st_ino))
    };
    let open = std::fs::read_dir("/dev/fd").into_iter().flatten().flatten();
    let numbers = open.filter_map(|entry| entry.file_name().to_str()?.parse().ok());
    let protocol = pipe_of(libc::STDOUT_FILENO);
    numbers
        .filter(|&fd| fd > libc::STDERR_FILENO && protocol.is_some() && pipe_of(fd) == protocol)
        .collect()
}

/// A large batch then crosses in fewer wake-ups. It does no harm if the system refuses.
#[cfg(target_os = "linux")]
fn enlarge_pipes(input: &File, output: &File) {
    for pipe in [input, output] {
        // SAFETY: the descriptor is open.
        unsafe { libc::fcntl(pipe.as_raw_fd(), libc::F_SETPIPE_SZ, 1 << 20) };
    }
}

/// A C fixture that crashes then loses no line that it has printed.
fn flush_c_output_by_lines() {
    #[cfg(any(target_os = "linux", target_vendor = "apple", target_os = "freebsd"))]
    {
        unsafe extern "C" {
            #[cfg_attr(not(target_os = "linux"), link_name = "__stdoutp")]
            static stdout: *mut libc::FILE;
        }
        // SAFETY: `stdout` is the C library's own stream.
        unsafe { libc::setvbuf(stdout, std::ptr::null_mut(), libc::_IOLBF, 0) };
    }
}

/// Closes every other descriptor. One call for each that may exist would delay the greeting.
///
/// # Safety
/// Nothing may use those descriptors afterwards.
unsafe fn close_all_but(kept: [RawFd; 4], open_max: RawFd) {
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

/// Starts the pump as a grandchild, which a fixture that waits for its children never meets.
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
                close_all_but([2, sources[0], sources[1], sources[2]], open_max);
                pump(sources);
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

/// Relays two pipes to standard error until both close, and answers the control socket once they
/// are drained.
fn pump(sources: [RawFd; 3]) {
    let mut watched = sources.map(|fd| libc::pollfd { fd, events: libc::POLLIN, revents: 0 });
    let mut tunnel = Tunnel::default();
    // As large as a pipe, so one read takes all that was written before a request to drain.
    let mut space = [0; 1 << 16];
    let mut sink = Sink { space: [0; 4096], len: 0 };
    let mut draining = false;
    while watched[0].fd >= 0 || watched[1].fd >= 0 {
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
                (Ok(0) | Err(_), _) => source.fd = -1,
                (Ok(count), Some(channel)) => {
                    tunnel.write(channel, &space[..count], &mut |bytes| sink.put(bytes))
                }
                (Ok(_), None) => draining = true,
            }
        }
        if answers {
            tunnel.end_line(&mut |bytes| sink.put(bytes));
        }
        sink.flush();
        if answers {
            write_all(sources[2], &[0]);
        }
    }
    tunnel.end_line(&mut |bytes| sink.put(bytes));
    sink.flush();
}

/// A `BufWriter` for standard error that does not allocate.
struct Sink {
    space: [u8; 4096],
    len: usize,
}

impl Sink {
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
        write_all(2, &self.space[..std::mem::take(&mut self.len)]);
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
