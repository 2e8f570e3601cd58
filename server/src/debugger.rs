//! `--wait-for-debugger`, for a debugger of native code such as gdb.

use std::time::Duration;

/// Returns once a debugger has attached and lets the process go on.
pub(crate) fn wait() {
    while !is_attached() {
        std::thread::sleep(Duration::from_millis(50));
    }
}

#[cfg(target_os = "linux")]
fn is_attached() -> bool {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    status.lines().any(|line| line.strip_prefix("TracerPid:").is_some_and(|id| id.trim() != "0"))
}

/// The process stops itself, and a debugger that attaches continues it.
#[cfg(all(unix, not(target_os = "linux")))]
#[allow(unsafe_code)]
fn is_attached() -> bool {
    // SAFETY: raising a signal has no precondition.
    unsafe { libc::raise(libc::SIGSTOP) == 0 }
}

#[cfg(windows)]
#[allow(unsafe_code)]
fn is_attached() -> bool {
    // SAFETY: the call has no precondition.
    unsafe { windows_sys::Win32::System::Diagnostics::Debug::IsDebuggerPresent() != 0 }
}
