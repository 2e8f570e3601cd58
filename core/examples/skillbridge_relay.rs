//! The relay that SKILL starts: `skillbridge_relay PORT|SOCKET-PATH [--notify] [--timeout
//! SECONDS]`.
//!
//! Questions go to standard output and answers come from standard input. It serves one client at a
//! time.

use slimwire_core::skillbridge::{Action, Relay, Writer};
use std::error::Error;
use std::io::{self, Read, Write};
use std::net::{Ipv4Addr, TcpListener};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, SyncSender};
use std::time::{Duration, Instant};

type Result<T = ()> = std::result::Result<T, Box<dyn Error>>;
type Connection = (Box<dyn Read + Send>, Box<dyn Write + Send>);

/// No bytes are the end of that side's input.
enum Event {
    Connected(Box<dyn Write + Send>),
    FromClient(Vec<u8>),
    FromSkill(Vec<u8>),
}

fn listen(place: &str) -> Result<Box<dyn FnMut() -> io::Result<Connection> + Send>> {
    macro_rules! acceptor {
        ($listener:expr) => {{
            let listener = $listener;
            Ok(Box::new(move || {
                listener.accept().and_then(|(stream, _)| {
                    Ok((Box::new(stream.try_clone()?) as _, Box::new(stream) as _))
                })
            }))
        }};
    }
    match place.parse::<u16>() {
        Ok(port) => acceptor!(TcpListener::bind((Ipv4Addr::LOCALHOST, port))?),
        #[cfg(unix)]
        Err(_) => acceptor!(std::os::unix::net::UnixListener::bind(place)?),
        #[cfg(not(unix))]
        Err(error) => Err(error.into()),
    }
}

fn read_some(source: &mut dyn Read) -> Vec<u8> {
    let mut space = vec![0; 1 << 16];
    let count = source.read(&mut space).unwrap_or(0);
    space.truncate(count);
    space
}

/// Reads a client only while `wanted` says `true`, so that one who sends too much waits in its own
/// socket.
fn read_clients(
    mut accept: impl FnMut() -> io::Result<Connection>,
    events: &SyncSender<Event>,
    wanted: &Receiver<bool>,
) -> Option<()> {
    loop {
        let (mut source, sink) =
            accept().inspect_err(|error| eprintln!("cannot accept a client: {error}")).ok()?;
        events.send(Event::Connected(sink)).ok()?;
        while wanted.recv().ok()? {
            events.send(Event::FromClient(read_some(&mut source))).ok()?;
        }
    }
}

fn to_skill(line: &[u8]) -> io::Result<()> {
    io::stdout().write_all(line).and_then(|()| io::stdout().flush())
}

/// Does what the relay says. A client that has gone is dropped, and shows as `None`.
fn act(action: Action<'_>, client: &mut Option<Box<dyn Write + Send>>) -> io::Result<()> {
    match action {
        Action::ToSkill(line) => to_skill(line)?,
        Action::ToClient(frame) => drop(client.take_if(|client| client.write_all(frame).is_err())),
        Action::Close => *client = None,
        _ => eprintln!("dropped an answer that nobody waits for"),
    }
    Ok(())
}

fn main() -> Result {
    let args: Vec<_> = std::env::args().skip(1).collect();
    let place = args
        .first()
        .ok_or("usage: skillbridge_relay PORT|SOCKET-PATH [--notify] [--timeout SECONDS]")?;
    let mut relay = Relay::new(Vec::new(), Vec::new(), Vec::new());
    if let Some(seconds) = args.iter().skip_while(|arg| *arg != "--timeout").nth(1) {
        relay = relay.with_time_limit(Some(Duration::try_from_secs_f64(seconds.parse()?)?));
    }
    let accept = listen(place)?;
    let (sender, events) = mpsc::sync_channel(1);
    let (want, wanted) = mpsc::channel();
    let from_skill = sender.clone();
    std::thread::spawn(move || read_clients(accept, &sender, &wanted));
    std::thread::spawn(move || {
        while from_skill.send(Event::FromSkill(read_some(&mut io::stdin()))).is_ok() {}
    });
    if args.iter().any(|arg| arg == "--notify") {
        let mut writer = Writer::new([0; 16]);
        writer.running()?;
        to_skill(writer.bytes())?;
    }

    // `reader_idles` while the thread that reads the client waits to be told what to do.
    let start = Instant::now();
    let mut client = None;
    let mut unread = Vec::new();
    let mut reader_idles = false;
    loop {
        match events.recv_timeout(
            relay
                .deadline()
                .map_or(Duration::MAX, |deadline| deadline.saturating_sub(start.elapsed())),
        ) {
            Ok(Event::Connected(sink)) => {
                client = Some(sink);
                reader_idles = true;
            }
            Ok(Event::FromClient(bytes)) => {
                client.take_if(|_| bytes.is_empty());
                unread = bytes;
                reader_idles = true;
            }
            Ok(Event::FromSkill(bytes)) if !bytes.is_empty() => {
                let mut rest = &bytes[..];
                while let Some(action) = relay.feed_skill(&mut rest)? {
                    act(action, &mut client)?;
                }
            }
            Err(RecvTimeoutError::Timeout) => {
                relay.tick(start.elapsed())?.map_or(Ok(()), |action| act(action, &mut client))?
            }
            // SKILL has gone. A socket file left behind would stop the next start.
            _ => {
                return Ok(place
                    .parse::<u16>()
                    .map(drop)
                    .or_else(|_| std::fs::remove_file(place))?);
            }
        }
        let mut rest = &unread[..];
        while client.is_some()
            && let Some(action) =
                relay.feed_client(&mut rest, start.elapsed()).unwrap_or(Some(Action::Close))
        {
            act(action, &mut client)?;
        }
        unread = if client.is_some() { rest.to_vec() } else { Vec::new() };
        if reader_idles && unread.is_empty() && (client.is_none() || !relay.is_waiting()) {
            if client.is_none() {
                relay.client_left();
            }
            want.send(client.is_some())?;
            reader_idles = false;
        }
    }
}
