//! Why a server could not start or go on.

use slimwire_core::capture::Fault;
use std::net::SocketAddr;
use std::{fmt, io};

/// A failure to start or to talk. `Display` explains it.
#[derive(Debug)]
#[non_exhaustive]
pub enum ServeError {
    /// The address cannot be listened on.
    Listen(SocketAddr, io::Error),
    /// The peer is not speaking Slim, or stopped inside a message.
    Protocol(Fault),
    /// Reading or writing failed.
    Io(io::Error),
}

impl From<io::Error> for ServeError {
    fn from(error: io::Error) -> Self {
        Self::Io(error)
    }
}

impl fmt::Display for ServeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Listen(address, error) => write!(
                f,
                "cannot listen on port {} of {}: {error}; end what uses it, or choose another \
                 SLIM_PORT",
                address.port(),
                address.ip()
            ),
            Self::Protocol(fault) => write!(f, "the peer's input is not Slim {fault}"),
            Self::Io(error) => write!(f, "the conversation broke off: {error}"),
        }
    }
}

impl std::error::Error for ServeError {}
