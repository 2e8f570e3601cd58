//! `slimwire replay`: plays a recording against a server, and compares the replies.

use crate::input::{Chunks, read_in_background, shown};
use crate::process::{self, LastOutput, POLL, Server};
use crate::recording::{self, Batch, Side};
use crate::{Malformed, calls};
use anyhow::{Context, Result, anyhow, bail, ensure};
use slimwire_core::capture::{Call, Conversation, Table};
use slimwire_core::slim::launch::STDIO_PORT;
use slimwire_core::slim::{Item, List, Message, Steps, Writer, grammar};
use slimwire_core::{Framing, Inbox};
use std::ffi::OsString;
use std::io::{self, Write};
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::time::{Duration, Instant};

/// As long as FitNesse waits after `bye`.
const SHUTDOWN: Duration = Duration::from_secs(10);
/// How many instructions are paired with their replies at once.
const PART_SIZE: usize = 10_000;

#[derive(clap::Args)]
pub struct Settings {
    /// What FitNesse sent, such as NAME.client.bin. A folder means its latest run
    client: PathBuf,
    /// The recorded replies [default: NAME.server.bin beside it]
    server: Option<PathBuf>,
    /// Print each difference as one line of JSON
    #[arg(long)]
    json: bool,
    /// Talk over TCP on loopback, not standard input and output
    #[arg(long)]
    tcp: bool,
    /// Send one instruction at a time, to name the call that hangs or crashes
    #[arg(long)]
    step: bool,
    /// How long the server may take to start, and to answer each batch
    #[arg(long, value_name = "SECONDS", default_value = "60", value_parser = crate::parse_seconds)]
    time_limit: Duration,
    /// The server's command. The port is added to it
    #[arg(last = true, required = true)]
    command: Vec<OsString>,
}

pub fn run(settings: &Settings) -> Result<u8> {
    let sent = if settings.client.is_dir() {
        recording::latest_in(&settings.client)?
    } else {
        settings.client.clone()
    };
    let replies = settings.server.clone().or_else(|| recording::beside(&sent, "server.bin"));
    let replies = replies.with_context(|| {
        format!(
            "{} is not called NAME.client.bin: name the recorded replies after it",
            shown(settings.client.as_os_str())
        )
    })?;
    let mut client = Side::open(&sent, None)?;
    let mut server = Side::open(&replies, None)?;
    process::catch_signals()?;
    let mut live = Live::start(settings)?;
    let mut count = 0;
    let mut differences = 0;
    let mut trouble = None;
    for (number, batch) in (1..).zip(std::iter::from_fn(|| client.next_batch())) {
        let recorded = server.next_batch();
        let instructions = batch.list().context("the recorded batch cannot be read")?;
        let came = if settings.step { live.ask_each(instructions) } else { live.ask(&batch) };
        let came = came.unwrap_or_else(|Unanswered { reason, replies }| {
            trouble = Some(reason.context(format!("in batch {number}")));
            replies
        });
        let sides = [recorded.as_ref(), came.as_ref()].map(|side| side.and_then(Batch::list));
        count += instructions.len();
        differences += compare_batch(settings, number, instructions, sides)?;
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

/// Compares the recorded and the new replies to one batch, which are the two `sides`. Pairing
/// instructions with replies takes many times their size in memory. So if the replies are in order,
/// a large batch is compared one part at a time.
fn compare_batch(
    settings: &Settings,
    number: usize,
    instructions: List<'_>,
    sides: [Option<List<'_>>; 2],
) -> Result<usize> {
    let is_in_order = |replies: &List<'_>| {
        replies.len() <= instructions.len()
            && replies.iter().zip(instructions).all(|(reply, call)| id_of(reply) == id_of(call))
    };
    let part_size = if sides.iter().flatten().all(is_in_order) { PART_SIZE } else { usize::MAX };
    let mut rests =
        [Some(instructions), sides[0], sides[1]].map(|list| list.map(|list| list.iter()));
    let mut conversations = [Conversation::default(), Conversation::default()];
    let mut differences = 0;
    for _ in 0..instructions.len().div_ceil(part_size).max(1) {
        let writers = rests.each_mut().map(|rest| {
            let items = rest.as_mut()?.take(part_size);
            let mut writer = Writer::new(Vec::new());
            writer.list(|list| items.for_each(|item| list.text(item.text())));
            Some(writer)
        });
        let [part, recorded, came] =
            writers.each_ref().map(|writer| writer.as_ref()?.finish_list().ok());
        let expected = conversations[0].exchange(part, recorded);
        ensure!(
            conversations[0].strays() == 0,
            Malformed(format!(
                "the two files do not match: batch {number} has replies to no instruction"
            ))
        );
        differences +=
            compare(settings, number, &expected, &conversations[1].exchange(part, came))?;
    }
    Ok(differences)
}

fn id_of(item: Item<'_>) -> Option<&str> {
    Some(item.as_list()?.get(0)?.text())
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
            // The first lines are equal, so show the whole values.
            sides = [before, Some(call)]
                .map(|call| call.and_then(Call::value).map(calls::spelled).unwrap_or_default());
        }
        writeln!(out, "  recorded: {}\n  now:      {}", sides[0], sides[1])?;
    }
    Ok(differences)
}

/// The server hung or ended in a batch.
struct Unanswered {
    reason: anyhow::Error,
    /// With `--step`, the replies that arrived before that.
    replies: Option<Batch>,
}

/// The server that is being tried.
struct Live {
    server: Server,
    to_server: Sender<Arc<[u8]>>,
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
        let (to_server, frames) = mpsc::channel::<Arc<[u8]>>();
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

    fn ask(&mut self, batch: &Batch) -> Result<Option<Batch>, Unanswered> {
        let header = format!("{:06}:", batch.payload.len());
        // If the server has gone, the next read says so.
        let _ = self.to_server.send(header.as_bytes().into());
        let _ = self.to_server.send(batch.payload.clone());
        self.receive().map(Some).map_err(|reason| Unanswered { reason, replies: None })
    }

    fn ask_each(&mut self, instructions: List<'_>) -> Result<Option<Batch>, Unanswered> {
        let mut steps = Steps::new(instructions);
        let replies_of = |steps: &Steps| {
            grammar::frame(&steps.reply()).ok().map(|(_, payload)| Batch::new(payload))
        };
        while let Some(call) = steps.current().map(calls::spelled) {
            let _ = self.to_server.send(steps.frame().into());
            let reply = self.receive().map_err(|reason| Unanswered {
                reason: reason.context(format!("at {call}")),
                replies: replies_of(&steps),
            })?;
            let Some(list) = reply.list() else { break };
            steps.join(list);
        }
        Ok(replies_of(&steps))
    }

    /// The next greeting or batch.
    fn receive(&mut self) -> Result<Batch> {
        let start = Instant::now();
        loop {
            let explain = |fault| anyhow!("the server's bytes are not Slim {fault}");
            match self.inbox.next_message().map_err(explain)? {
                Some(Message::Noise(_)) => continue,
                Some(Message::List(list)) => return Ok(Batch::new(list.text().as_bytes())),
                Some(_) => return Ok(Batch::new(&[])),
                None => {}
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
                    // Its last output may still be on its way.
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
