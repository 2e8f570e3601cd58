//! Starts a server in a job object, which also covers a server that a `.cmd` wrapper started.
//! Windows kills the job's processes when we exit, even if we crash.
#![allow(unsafe_code)]

use std::io;
use std::os::windows::io::{AsRawHandle, FromRawHandle, OwnedHandle, RawHandle};
use std::os::windows::process::CommandExt;
use std::process::{Child, Command};
use std::ptr::null;
use windows_sys::Win32::System::JobObjects::{
    AssignProcessToJobObject, CreateJobObjectW, JOB_OBJECT_LIMIT_BREAKAWAY_OK,
    JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE, JOBOBJECT_EXTENDED_LIMIT_INFORMATION,
    JobObjectExtendedLimitInformation, SetInformationJobObject, TerminateJobObject,
};
use windows_sys::Win32::System::Threading::CREATE_SUSPENDED;

#[link(name = "ntdll")]
unsafe extern "system" {
    /// The standard library keeps no handle of a child's thread, which `ResumeThread` needs.
    fn NtResumeProcess(process: RawHandle) -> i32;
}

pub struct Group(OwnedHandle);

impl Group {
    pub fn start(command: &mut Command) -> io::Result<(Child, Self)> {
        // SAFETY: a handle that is not null is new, and owned by nothing else.
        let group = unsafe {
            let job = CreateJobObjectW(null(), null());
            if job.is_null() {
                return Err(io::Error::last_os_error());
            }
            Self(OwnedHandle::from_raw_handle(job))
        };
        group.limit(JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE);
        // The server starts suspended, so that it cannot start a child before it is in the job.
        let mut child = command.creation_flags(CREATE_SUSPENDED).spawn()?;
        // SAFETY: both handles are open.
        let is_running = unsafe {
            AssignProcessToJobObject(group.0.as_raw_handle(), child.as_raw_handle()) != 0
                && NtResumeProcess(child.as_raw_handle()) >= 0
        };
        if !is_running {
            let error = io::Error::last_os_error();
            child.kill()?;
            return Err(error);
        }
        Ok((child, group))
    }

    /// Windows has no signal that asks a process to exit, so this kills it.
    pub fn ask_to_end(&self) {
        self.kill();
    }

    pub fn kill(&self) {
        // SAFETY: the handle is open.
        unsafe { TerminateJobObject(self.0.as_raw_handle(), 1) };
    }

    /// Leaves the job's remaining processes running after we exit.
    pub fn release(self) {
        self.limit(0);
    }

    fn limit(&self, flags: u32) {
        // SAFETY: all zeros are valid limits, and their size is passed with them.
        unsafe {
            let mut limits: JOBOBJECT_EXTENDED_LIMIT_INFORMATION = std::mem::zeroed();
            limits.BasicLimitInformation.LimitFlags = flags | JOB_OBJECT_LIMIT_BREAKAWAY_OK;
            SetInformationJobObject(
                self.0.as_raw_handle(),
                JobObjectExtendedLimitInformation,
                (&raw const limits).cast(),
                size_of_val(&limits) as u32,
            );
        }
    }
}

/// On Windows, the writer of a pipe cannot find out whether its bytes have been read.
pub fn has_unread_errors() -> bool {
    false
}
