//! The tunnel on Windows: a thread for each of the two pipes.
//!
//! A crash ends those threads too. So the pipes have no room, and a thread takes bytes out only
//! after it has passed them on: once a print has returned, it is with FitNesse.

use slimwire_core::slim::launch::{Channel, Tunnel};
use std::fs::File;
use std::io::{self, Read, Write};
use std::os::windows::io::{AsHandle, AsRawHandle, FromRawHandle, IntoRawHandle, OwnedHandle};
use std::ptr::{null, null_mut};
use std::sync::mpsc::{self, Receiver, Sender};
use std::sync::{Arc, Mutex};
use std::time::Duration;
use windows_sys::Win32::System::Console::{
    GetStdHandle, STD_ERROR_HANDLE, STD_HANDLE, STD_INPUT_HANDLE, STD_OUTPUT_HANDLE, SetStdHandle,
};
use windows_sys::Win32::System::Pipes::{CreatePipe, PeekNamedPipe};

/// Sent through a pipe after all that was printed. It is not UTF-8, so text never holds it.
const MARK: u8 = 0xFF;

pub(super) struct Pump {
    pipes: [File; 2],
    marks: Receiver<()>,
}

impl Pump {
    pub(super) fn drain(&mut self) -> io::Result<()> {
        while self.marks.try_recv().is_ok() {}
        self.pipes.iter_mut().try_for_each(|pipe| {
            pipe.write_all(&[MARK])?;
            self.marks.recv_timeout(Duration::from_secs(5)).map_err(io::Error::other)
        })
    }
}

pub(super) fn take_over() -> io::Result<(File, File, Pump)> {
    // These copies are not inheritable, so no child process gets them.
    let input = File::from(io::stdin().as_handle().try_clone_to_owned()?);
    let output = File::from(io::stdout().as_handle().try_clone_to_owned()?);
    let sink = Arc::new(Mutex::new((
        Tunnel::default(),
        File::from(io::stderr().as_handle().try_clone_to_owned()?),
    )));
    let (out_source, out) = narrow_pipe()?;
    let (err_source, err) = narrow_pipe()?;
    let (marked, marks) = mpsc::channel();
    for (source, channel) in [(out_source, Channel::Out), (err_source, Channel::Err)] {
        let sink = sink.clone();
        let marked = marked.clone();
        std::thread::Builder::new().spawn(move || pump(source, channel, &sink, &marked))?;
    }
    replace(0, STD_INPUT_HANDLE, File::open("NUL")?.into())?;
    replace(1, STD_OUTPUT_HANDLE, out.try_clone()?.into())?;
    replace(2, STD_ERROR_HANDLE, err.try_clone()?.into())?;
    Ok((input, output, Pump { pipes: [out, err], marks }))
}

/// Its reading end and its writing end.
fn narrow_pipe() -> io::Result<(File, File)> {
    let mut source = null_mut();
    let mut sink = null_mut();
    // SAFETY: on success both are new handles, which nothing else owns.
    unsafe {
        if CreatePipe(&mut source, &mut sink, null(), 1) == 0 {
            return Err(io::Error::last_os_error());
        }
        Ok((File::from_raw_handle(source), File::from_raw_handle(sink)))
    }
}

/// The C runtime and the system each keep the standard streams, so both are told.
fn replace(descriptor: libc::c_int, standard: STD_HANDLE, handle: OwnedHandle) -> io::Result<()> {
    let spare = handle.try_clone()?;
    // SAFETY: the C runtime takes ownership of the handle, and lends its copy to the system.
    let (old, replaced) = unsafe {
        let old = GetStdHandle(standard);
        let opened = libc::open_osfhandle(handle.into_raw_handle() as isize, libc::O_BINARY);
        let replaced = opened >= 0
            && libc::dup2(opened, descriptor) >= 0
            && SetStdHandle(standard, libc::get_osfhandle(descriptor) as _) != 0;
        (old, replaced)
    };
    if !replaced {
        return Err(io::Error::last_os_error());
    }
    // Another C runtime, or .NET's console, still holds the old handle's number, which is free now.
    // It must come to mean the new stream, and not the next file that is opened.
    let copies: Vec<_> = (0..64).filter_map(|_| spare.try_clone().ok()).collect();
    std::mem::forget(copies.into_iter().find(|copy| copy.as_raw_handle() == old));
    Ok(())
}

/// Waits for bytes, and copies them without taking them out.
fn peek(mut source: &File, space: &mut [u8; 8192]) -> Option<usize> {
    let mut count = 0;
    while count == 0 {
        // A read of nothing returns once there is something to read.
        source.read(&mut []).ok()?;
        let pipe = source.as_raw_handle();
        // SAFETY: the buffer has room for as many bytes as are asked for.
        let is_open = unsafe {
            PeekNamedPipe(
                pipe,
                space.as_mut_ptr().cast(),
                space.len() as u32,
                &mut count,
                null_mut(),
                null_mut(),
            )
        };
        if is_open == 0 {
            return None;
        }
    }
    Some(count as usize)
}

fn pump(mut source: File, channel: Channel, sink: &Mutex<(Tunnel, File)>, marked: &Sender<()>) {
    let mut space = [0; 8192];
    while let Some(count) = peek(&source, &mut space)
        && let Ok((tunnel, file)) = sink.lock().as_deref_mut()
    {
        let mut lines = Vec::new();
        let before_mark = space[..count].strip_suffix(&[MARK]);
        let is_marked = before_mark.is_some();
        tunnel.write(channel, before_mark.unwrap_or(&space[..count]), &mut |bytes| {
            lines.extend(bytes)
        });
        if is_marked {
            tunnel.end_line(&mut |bytes| lines.extend(bytes));
        }
        // The pipe must go on being read even if nobody listens, or fixtures would block.
        let _ = file.write_all(&lines);
        let _ = source.read_exact(&mut space[..count]);
        if is_marked {
            let _ = marked.send(());
        }
    }
}
