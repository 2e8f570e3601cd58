//! Starts a server in a process group of its own, so that a signal also reaches a server that a
//! wrapper script started.
#![allow(unsafe_code)]

use std::io;
use std::os::unix::process::CommandExt;
use std::process::{Child, Command};

pub struct Group(libc::pid_t);

impl Group {
    pub fn start(command: &mut Command) -> io::Result<(Child, Self)> {
        command.process_group(0);
        #[cfg(target_os = "linux")]
        // SAFETY: `prctl` is async-signal-safe. It ends the child if we get `SIGKILL`.
        unsafe {
            command.pre_exec(|| {
                libc::prctl(libc::PR_SET_PDEATHSIG, libc::SIGKILL);
                Ok(())
            });
        }
        let child = command.spawn()?;
        let group = Self(child.id() as libc::pid_t);
        Ok((child, group))
    }

    pub fn ask_to_end(&self) {
        self.signal(libc::SIGTERM);
    }

    pub fn kill(&self) {
        self.signal(libc::SIGKILL);
    }

    /// Leaves the group's remaining processes running after we exit.
    pub fn release(self) {}

    fn signal(&self, signal: libc::c_int) {
        // SAFETY: no memory is involved, and the group is the one that `start` made.
        unsafe { libc::killpg(self.0, signal) };
    }
}

/// Whether our standard error is a pipe that still holds some of what we wrote.
pub fn has_unread_errors() -> bool {
    let mut unread: libc::c_int = 0;
    // SAFETY: all zeros are a valid `stat`, and `FIONREAD` writes one `int`.
    unsafe {
        let mut status: libc::stat = std::mem::zeroed();
        libc::fstat(libc::STDERR_FILENO, &mut status) == 0
            && status.st_mode & libc::S_IFMT == libc::S_IFIFO
            && libc::ioctl(libc::STDERR_FILENO, libc::FIONREAD, &mut unread) == 0
            && unread > 0
    }
}
