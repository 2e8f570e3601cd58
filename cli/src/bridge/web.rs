//! The listener on loopback for a tab's WebSocket. It accepts only pages of the named origins.

use crate::log::Log;
use anyhow::{Context, Result};
use slimwire_core::capture::Visible;
use std::io::{Read, Write};
use std::net::{Ipv4Addr, TcpListener, TcpStream};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{self, Receiver, Sender};
use std::sync::{Arc, Mutex};
use std::time::Duration;
use tungstenite::handshake::machine::TryParse;
use tungstenite::handshake::server::{Request, create_response, write_response};
use tungstenite::http::Uri;

const HANDSHAKE: Duration = Duration::from_secs(2);
const LONGEST_REQUEST: usize = 64 << 10;
const MOST_CALLERS: usize = 64;
const MOST_REFUSALS_TOLD: usize = 20;

/// A URL's scheme, host and port, as a browser sends them.
pub fn parse_origin(text: &str) -> Result<String, &'static str> {
    const EXPECTED: &str = "expected a site's address, such as http://localhost:5173";
    let uri: Uri = text.to_ascii_lowercase().parse().map_err(|_| EXPECTED)?;
    let (scheme, host) =
        uri.scheme_str().zip(uri.host()).filter(|(_, host)| !host.contains('*')).ok_or(EXPECTED)?;
    Ok(match (scheme, uri.port_u16()) {
        (_, None) | ("http", Some(80)) | ("https", Some(443)) => format!("{scheme}://{host}"),
        (_, Some(port)) => format!("{scheme}://{host}:{port}"),
    })
}

pub struct Listener {
    listener: TcpListener,
    handshakes: Arc<Handshakes>,
    admitted: Receiver<TcpStream>,
}

struct Handshakes {
    origins: Vec<String>,
    log: Arc<Log>,
    callers: AtomicUsize,
    refused: Mutex<Vec<String>>,
    admitted: Sender<TcpStream>,
}

impl Listener {
    pub fn open(port: u16, origins: &[String], log: &Arc<Log>) -> Result<Self> {
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port)).with_context(|| {
            format!("cannot listen for the browser on port {port}; another run may be using it")
        })?;
        listener.set_nonblocking(true)?;
        let (sender, admitted) = mpsc::channel();
        let handshakes = Handshakes {
            origins: origins.into(),
            log: log.clone(),
            callers: AtomicUsize::new(0),
            refused: Mutex::default(),
            admitted: sender,
        };
        Ok(Self { listener, handshakes: Arc::new(handshakes), admitted })
    }

    /// The next accepted WebSocket, if there is one. It never blocks, however slow a client is.
    pub fn admit(&self) -> Option<TcpStream> {
        if self.handshakes.callers.load(Ordering::Relaxed) < MOST_CALLERS
            && let Ok((socket, _)) = self.listener.accept()
        {
            let handshakes = self.handshakes.clone();
            handshakes.callers.fetch_add(1, Ordering::Relaxed);
            std::thread::spawn(move || {
                // A caller that does not speak HTTP is only dropped.
                let _ = handshakes.greet(socket);
                handshakes.callers.fetch_sub(1, Ordering::Relaxed);
            });
        }
        self.admitted.try_recv().ok()
    }

    pub fn last_refused(&self) -> Option<String> {
        self.handshakes.refused.lock().ok()?.last().cloned()
    }
}

impl Handshakes {
    fn greet(&self, mut socket: TcpStream) -> Result<()> {
        socket.set_nonblocking(false)?;
        socket.set_read_timeout(Some(HANDSHAKE))?;
        let request = read_request(&mut socket)?;
        let Ok(response) = create_response(&request) else {
            // A tab polls with plain requests to see whether the bridge is running, because
            // browsers slow down a page whose WebSockets keep failing.
            let answer = "HTTP/1.1 204 No Content\r\nCross-Origin-Resource-Policy: cross-origin\r\n\
                          Cache-Control: no-store\r\nConnection: close\r\n\r\n";
            return Ok(socket.write_all(answer.as_bytes())?);
        };
        let origin =
            request.headers().get("Origin").map_or(&b"none"[..], |origin| origin.as_bytes());
        if !self.origins.iter().any(|named| named.as_bytes() == origin) {
            self.refuse(Visible(&origin[..origin.len().min(200)]).to_string());
            return Ok(socket.write_all(b"HTTP/1.1 403 Forbidden\r\nContent-Length: 0\r\n\r\n")?);
        }
        let mut answer = Vec::new();
        write_response(&mut answer, &response)?;
        socket.write_all(&answer)?;
        socket.set_read_timeout(None)?;
        socket.set_nodelay(true)?;
        Ok(self.admitted.send(socket)?)
    }

    fn refuse(&self, origin: String) {
        if let Ok(mut refused) = self.refused.lock()
            && refused.len() < MOST_REFUSALS_TOLD
            && !refused.contains(&origin)
        {
            self.log.warn(format_args!(
                "refused a page whose origin is {origin}; if it is yours, name it with --origin"
            ));
            refused.push(origin);
        }
    }
}

fn read_request(socket: &mut TcpStream) -> Result<Request> {
    let mut bytes = Vec::new();
    let mut space = [0; 4096];
    loop {
        let count = socket.read(&mut space)?;
        anyhow::ensure!(count > 0 && bytes.len() < LONGEST_REQUEST, "no whole request");
        bytes.extend(&space[..count]);
        if let Some((_, request)) = Request::try_parse(&bytes)? {
            return Ok(request);
        }
    }
}
