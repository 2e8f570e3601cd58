//! A process group of its own reaches the server behind a wrapper script too.
#![allow(unsafe_code)]

use std::io;
use std::os::unix::process::CommandExt;
use std::process::{Child, Command};

pub struct Group(libc::pid_t);

impl Group {
    pub fn start(command: &mut Command) -> io::Result<(Child, Self)> {
        command.process_group(0);
        #[cfg(target_os = "linux")]
        // SAFETY: `prctl` is async-signal-safe. It covers the one signal that we cannot catch.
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

    /// Lets what is left of it outlive us.
    pub fn release(self) {}

    fn signal(&self, signal: libc::c_int) {
        // SAFETY: no memory is involved, and the group is the one that `start` made.
        unsafe { libc::killpg(self.0, signal) };
    }
}
