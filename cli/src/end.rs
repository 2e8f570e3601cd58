//! The pair of streams that connects us to FitNesse, or to a server.

use anyhow::{Context, Result};
use slimwire_core::slim::launch::STDIO_PORT;
use std::io::{self, Read, Write};
use std::net::{IpAddr, Shutdown, TcpListener, TcpStream};

/// One side's streams. Dropping the sink tells that side that the input has ended.
pub struct End {
    pub source: Box<dyn Read + Send>,
    pub sink: Box<dyn Write + Send>,
}

struct SocketSink(TcpStream);

impl Write for SocketSink {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Drop for SocketSink {
    fn drop(&mut self) {
        let _ = self.0.shutdown(Shutdown::Write);
    }
}

impl End {
    pub fn socket(socket: TcpStream) -> io::Result<Self> {
        socket.set_nonblocking(false)?;
        socket.set_nodelay(true)?;
        Ok(Self { source: Box::new(socket.try_clone()?), sink: Box::new(SocketSink(socket)) })
    }

    /// Our own standard input and output, without their buffers.
    pub fn standard() -> io::Result<Self> {
        #[cfg(unix)]
        let (input, output) = {
            use std::os::fd::AsFd;
            (io::stdin().as_fd().try_clone_to_owned()?, io::stdout().as_fd().try_clone_to_owned()?)
        };
        #[cfg(windows)]
        let (input, output) = {
            use std::os::windows::io::AsHandle;
            (
                io::stdin().as_handle().try_clone_to_owned()?,
                io::stdout().as_handle().try_clone_to_owned()?,
            )
        };
        Ok(Self {
            source: Box::new(std::fs::File::from(input)),
            sink: Box::new(std::fs::File::from(output)),
        })
    }
}

/// Listens on `port`. Returns `None` for port 1, which means standard input and output.
pub fn listen(address: IpAddr, port: u16) -> Result<Option<TcpListener>> {
    let listener = (port != STDIO_PORT).then(|| TcpListener::bind((address, port)));
    listener.transpose().with_context(|| {
        format!("cannot listen on port {port}; end what uses it, or choose another SLIM_PORT")
    })
}
