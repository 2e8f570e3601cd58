//! `slimwire replay`: plays a recording against a server, and compares the replies.

use crate::input::{Chunks, read_in_background, shown};
use crate::process::{self, LastOutput, POLL, Server};
use crate::recording::{self, Batch, Side};
use crate::{Malformed, calls};
use anyhow::{Context, Result, anyhow, bail, ensure};
use slimwire_core::capture::{Call, Conversation, Table};
use slimwire_core::slim::launch::STDIO_PORT;
use slimwire_core::slim::{Message, Writer};
use slimwire_core::{Dialect, Framing, Inbox};
use std::ffi::OsString;
use std::io::{self, Write};
use std::path::PathBuf;
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::time::{Duration, Instant};

/// As long as FitNesse waits after `bye`.
const SHUTDOWN: Duration = Duration::from_secs(10);

#[derive(clap::Args)]
pub struct Settings {
    /// What FitNesse sent, such as NAME.client.bin
    client: PathBuf,
    /// The recorded replies [default: NAME.server.bin beside it]
    server: Option<PathBuf>,
    /// Print each difference as one line of JSON
    #[arg(long)]
    json: bool,
    /// Talk over TCP on loopback, not standard input and output
    #[arg(long)]
    tcp: bool,
    /// How long the server may take to start, and to answer each batch
    #[arg(long, value_name = "SECONDS", default_value = "60", value_parser = crate::parse_seconds)]
    time_limit: Duration,
    /// The server's command. The port is added to it
    #[arg(last = true, required = true)]
    command: Vec<OsString>,
}

pub fn run(settings: &Settings) -> Result<u8> {
    let replies =
        settings.server.clone().or_else(|| recording::beside(&settings.client, "server.bin"));
    let replies = replies.with_context(|| {
        format!(
            "{} is not called NAME.client.bin: name the recorded replies after it",
            shown(settings.client.as_os_str())
        )
    })?;
    let mut client = Side::open(&settings.client, None)?;
    let mut server = Side::open(&replies, None)?;
    process::catch_signals()?;
    let mut live = Live::start(settings)?;
    let mut count = 0;
    let mut differences = 0;
    let mut trouble = None;
    for (number, batch) in (1..).zip(std::iter::from_fn(|| client.next_batch())) {
        let recorded = server.next_batch();
        let mut conversation = Conversation::default();
        let expected = conversation.exchange(batch.list(), recorded.as_ref().and_then(Batch::list));
        if conversation.strays() > 0 {
            bail!(Malformed(format!(
                "the two files do not match: batch {number} has replies to no instruction"
            )));
        }
        let came = live
            .ask(&batch)
            .map_err(|error| trouble = Some(error.context(format!("in batch {number}"))))
            .ok();
        let got =
            Conversation::default().exchange(batch.list(), came.as_ref().and_then(Batch::list));
        count += batch.list().map_or(0, |list| list.len());
        differences += compare(settings, number, &expected, &got)?;
        if trouble.is_some() {
            break;
        }
    }
    if let Some(error) = trouble {
        bail!(Malformed(format!("{error:#}{}", live.last_output.clause())));
    }
    live.finish();
    client.failure.or(server.failure).map_or(Ok(()), Err)?;
    ensure!(
        count > 0,
        Malformed("the recording holds no instruction, so nothing was compared".into())
    );
    if !settings.json {
        writeln!(io::stdout(), "{count} instructions, {differences} with a different reply")?;
    }
    Ok(u8::from(differences > 0))
}

/// Shows each difference, and counts them. Both sides start with the batch's own instructions.
fn compare(
    settings: &Settings,
    batch: usize,
    expected: &[Table<'_>],
    got: &[Table<'_>],
) -> Result<usize> {
    let mut recorded = expected.iter().flat_map(|table| &table.calls);
    let mut differences = 0;
    for (table, call) in
        got.iter().flat_map(|table| table.calls.iter().map(move |call| (table, call)))
    {
        let before = recorded.next();
        if before.is_some_and(|before| before.reads_as(call)) {
            continue;
        }
        differences += 1;
        let out = &mut io::stdout();
        if settings.json {
            let mut line = calls::json(batch, table, call);
            line["recorded"] = calls::json_of(before.and_then(Call::value));
            writeln!(out, "{line}")?;
            continue;
        }
        writeln!(out, "{} in batch {batch}: {}", calls::title(table), calls::instruction(call))?;
        let mut sides = [before.map(calls::outcome).unwrap_or_default(), calls::outcome(call)];
        if sides[0] == sides[1] {
            // They differ behind their first lines.
            sides = [before, Some(call)]
                .map(|call| call.and_then(Call::value).map(calls::spelled).unwrap_or_default());
        }
        writeln!(out, "  recorded: {}\n  now:      {}", sides[0], sides[1])?;
    }
    Ok(differences)
}

/// The server that is being tried.
struct Live {
    server: Server,
    to_server: Sender<Vec<u8>>,
    chunks: Chunks,
    inbox: Inbox,
    limit: Duration,
    last_output: LastOutput,
}

impl Live {
    fn start(settings: &Settings) -> Result<Self> {
        let port = if settings.tcp { process::free_port()? } else { STDIO_PORT };
        let mut server = Server::start(&settings.command, port)?;
        let (mut sink, mut source, errors) = server.take_streams();
        let last_output = LastOutput::default();
        let failed = |error: anyhow::Error| {
            Malformed(format!("before greeting: {error}{}", last_output.clause()))
        };
        last_output.follow(errors);
        if settings.tcp {
            last_output.follow(source);
            let socket = dial(&mut server, port, settings.time_limit).map_err(failed)?;
            source = Box::new(socket.try_clone()?);
            sink = Box::new(socket);
        }
        // A server that stops reading must not hold up the time limit.
        let (to_server, frames) = mpsc::channel::<Vec<u8>>();
        std::thread::spawn(move || frames.iter().try_for_each(|frame| sink.write_all(&frame)));
        let mut live = Self {
            server,
            to_server,
            chunks: read_in_background(|| Ok(source)),
            inbox: Inbox::new(Framing::SlimFromServer),
            limit: settings.time_limit,
            last_output: last_output.clone(),
        };
        live.receive().map_err(failed)?;
        Ok(live)
    }

    fn ask(&mut self, batch: &Batch) -> Result<Batch> {
        let mut writer = Writer::new(Vec::new());
        writer.translate(batch.list().context("the recorded batch cannot be read")?.as_item());
        // If the server has gone, the next read says so.
        let _ = self.to_server.send(writer.finish()?.into());
        self.receive().map(Batch::new)
    }

    /// The payload of the next greeting or batch.
    fn receive(&mut self) -> Result<Vec<u8>> {
        let start = Instant::now();
        loop {
            let advanced = self.inbox.advance();
            let explain = |error| {
                anyhow!(
                    "the server's bytes are not Slim {}",
                    self.inbox.explain(error, Some(Dialect::Utf16))
                )
            };
            advanced.map_err(explain)?;
            if let Some(frame) = self.inbox.frame() {
                match Message::parse(frame, Dialect::Utf16).map_err(explain)? {
                    Message::Noise(_) => continue,
                    _ => return Ok(frame.payload.into()),
                }
            }
            ensure!(process::signal().is_none(), "the replay was interrupted");
            ensure!(
                start.elapsed() < self.limit,
                "the server was silent for {:?} (--time-limit)",
                self.limit
            );
            match self.chunks.recv_timeout(POLL) {
                Ok(Ok(chunk)) => self.inbox.push(&chunk),
                Err(RecvTimeoutError::Timeout) => {}
                _ => {
                    // Its last words may still be on their way.
                    std::thread::sleep(20 * POLL);
                    bail!("the server ended the conversation");
                }
            }
        }
    }

    fn finish(mut self) {
        let mut writer = Writer::new(Vec::new());
        writer.bye();
        let _ = writer.finish().map(|bye| self.to_server.send(bye.into()));
        drop(self.to_server);
        self.server.wait(SHUTDOWN);
    }
}

fn dial(server: &mut Server, port: u16, limit: Duration) -> Result<std::net::TcpStream> {
    let start = Instant::now();
    while start.elapsed() < limit && server.wait(POLL).is_none() && process::signal().is_none() {
        if let Some(socket) = process::connect(port) {
            return Ok(socket);
        }
    }
    bail!("the server did not listen on port {port}")
}
