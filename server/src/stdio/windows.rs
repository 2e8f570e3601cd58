//! The tunnel on Windows: a thread for each of the two pipes.

use slimwire_core::slim::launch::{Channel, Tunnel};
use std::fs::File;
use std::io::{self, PipeReader, PipeWriter, Read, Write};
use std::os::windows::io::{AsHandle, IntoRawHandle, OwnedHandle};
use std::sync::mpsc::{self, Receiver, Sender};
use std::sync::{Arc, Mutex};
use std::time::Duration;
use windows_sys::Win32::System::Console::{
    STD_ERROR_HANDLE, STD_HANDLE, STD_INPUT_HANDLE, STD_OUTPUT_HANDLE, SetStdHandle,
};

/// Sent through a pipe behind all that was printed. It is not UTF-8, so text never holds it.
const MARK: u8 = 0xFF;

pub(super) struct Pump {
    pipes: [PipeWriter; 2],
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
    let (out_source, out) = io::pipe()?;
    let (err_source, err) = io::pipe()?;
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

/// The C runtime and the system each keep the standard streams, so both are told.
fn replace(descriptor: libc::c_int, standard: STD_HANDLE, handle: OwnedHandle) -> io::Result<()> {
    // SAFETY: the C runtime takes ownership of the handle, and lends its copy to the system.
    let replaced = unsafe {
        let opened = libc::open_osfhandle(handle.into_raw_handle() as isize, libc::O_BINARY);
        opened >= 0
            && libc::dup2(opened, descriptor) >= 0
            && SetStdHandle(standard, libc::get_osfhandle(descriptor) as _) != 0
    };
    if replaced { Ok(()) } else { Err(io::Error::last_os_error()) }
}

fn pump(
    mut source: PipeReader,
    channel: Channel,
    sink: &Mutex<(Tunnel, File)>,
    marked: &Sender<()>,
) {
    let mut space = [0; 8192];
    while let Ok(count @ 1..) = source.read(&mut space)
        && let Ok((tunnel, file)) = sink.lock().as_deref_mut()
    {
        let mut lines = Vec::new();
        let printed = space[..count].strip_suffix(&[MARK]);
        tunnel.write(channel, printed.unwrap_or(&space[..count]), &mut |bytes| lines.extend(bytes));
        printed.into_iter().for_each(|_| tunnel.end_line(&mut |bytes| lines.extend(bytes)));
        // The pipe must go on being read even if nobody listens, or fixtures would block.
        let _ = file.write_all(&lines);
        let _ = printed.map(|_| marked.send(()));
    }
}
