//! The socket that the relay listens on. Its address follows from the relay's id, as SkillBridge's
//! clients expect.

use anyhow::{Context, Result};
use std::io::{Read, Write};
use std::net::{Ipv4Addr, TcpListener};

/// What a client dials over TCP if it is given no id.
const DEFAULT_PORT: u16 = 7777;

pub trait Stream: Read + Write + Send {}
impl<T: Read + Write + Send> Stream for T {}

pub type Client = Box<dyn Stream>;

pub struct Socket {
    pub name: String,
    accept: Box<dyn Fn() -> std::io::Result<Client>>,
}

impl Socket {
    pub fn listen(id: &str, force_tcp: bool) -> Result<Self> {
        #[cfg(unix)]
        if !force_tcp {
            return unix::listen(id);
        }
        let reason = if force_tcp { "with --force-tcp" } else { "on this system" };
        let port = if id == "default" { Some(DEFAULT_PORT) } else { id.parse().ok() };
        let port = port.with_context(|| format!("the id must be a port number {reason}"))?;
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port)).with_context(|| {
            format!("cannot listen on port {port}; end what uses it, or choose another id")
        })?;
        listener.set_nonblocking(true)?;
        let accept = move || {
            let (client, _) = listener.accept()?;
            client.set_nonblocking(false)?;
            client.set_nodelay(true)?;
            Ok(Box::new(client) as Client)
        };
        Ok(Self { name: format!("port {port}"), accept: Box::new(accept) })
    }

    /// A client that waits, if there is one.
    pub fn accept(&self) -> Option<Client> {
        (self.accept)().ok()
    }
}

#[cfg(unix)]
#[allow(unsafe_code)]
mod unix {
    use super::{Client, Socket};
    use crate::input::shown;
    use anyhow::{Context, Result, ensure};
    use std::fs::{self, File};
    use std::io::ErrorKind;
    use std::os::unix::fs::{FileTypeExt, MetadataExt};
    use std::os::unix::net::{UnixListener, UnixStream};
    use std::path::{Path, PathBuf};

    /// The Python client looks only in this folder, whatever `TMPDIR` says.
    const FOLDER: &str = "/tmp";

    /// Removes its file at the end, unless another server has replaced that.
    struct Bound {
        listener: UnixListener,
        path: PathBuf,
        inode: u64,
    }

    impl Bound {
        fn accept(&self) -> std::io::Result<Client> {
            let (client, _) = self.listener.accept()?;
            client.set_nonblocking(false)?;
            Ok(Box::new(client))
        }
    }

    impl Drop for Bound {
        fn drop(&mut self) {
            if fs::symlink_metadata(&self.path).is_ok_and(|found| found.ino() == self.inode) {
                let _ = fs::remove_file(&self.path);
            }
        }
    }

    pub fn listen(id: &str) -> Result<Socket> {
        ensure!(!id.contains('/'), "an id cannot hold a slash");
        let path = Path::new(FOLDER).join(format!("skill-server-{id}.sock"));
        let name = shown(path.as_os_str());
        // With this lock, two relays that start at once cannot both replace a stale socket file.
        let turn = File::open(FOLDER)?;
        for _ in 0..200 {
            if turn.try_lock().is_ok() {
                break;
            }
            std::thread::sleep(crate::process::POLL);
        }
        let bound = clear(&path)
            .and_then(|()| bind(path))
            .with_context(|| format!("cannot listen on {name}"))?;
        Ok(Socket { name, accept: Box::new(move || bound.accept()) })
    }

    fn clear(path: &Path) -> Result<()> {
        let Ok(found) = fs::symlink_metadata(path) else { return Ok(()) };
        ensure!(
            found.file_type().is_socket(),
            "it is there, and no socket; remove it, or choose another id"
        );
        let is_dead = UnixStream::connect(path)
            .is_err_and(|error| error.kind() == ErrorKind::ConnectionRefused);
        ensure!(is_dead, "another server has this id; end it, or choose another id");
        Ok(fs::remove_file(path)?)
    }

    fn bind(path: PathBuf) -> Result<Bound> {
        // SAFETY: `umask` cannot fail, and no other thread runs yet. With it the socket is never open
        // to others, not even for a moment.
        let listener = unsafe {
            let before = libc::umask(0o177);
            let listener = UnixListener::bind(&path);
            libc::umask(before);
            listener?
        };
        listener.set_nonblocking(true)?;
        Ok(Bound { listener, inode: fs::symlink_metadata(&path)?.ino(), path })
    }
}
