//! Setting the protocol's descriptors aside on Unix, and putting the pump's pipes in their place.

use super::pump::Pump;
use std::fs::File;
use std::io;
use std::os::fd::{AsFd, AsRawFd, RawFd};

pub(super) fn checked(result: libc::c_int) -> io::Result<libc::c_int> {
    if result < 0 { Err(io::Error::last_os_error()) } else { Ok(result) }
}

pub(super) fn take_over() -> io::Result<(File, File, Pump)> {
    let (out_source, out) = io::pipe()?;
    let (err_source, err) = io::pipe()?;
    let pump = Pump::start(Some([out_source.as_raw_fd(), err_source.as_raw_fd()]))?;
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
    Ok((input, output, pump))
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
