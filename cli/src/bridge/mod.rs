//! `slimwire bridge`: a Slim server to FitNesse, whose fixtures are on a board or in a tab.

mod board;
mod line;
mod link;
mod plain;
mod tab;
mod web;

use crate::end::End;
use crate::input::read_in_background;
use crate::log::Log;
use crate::private_file::PrivateFile;
use crate::process::{self, POLL};
use crate::{Malformed, end};
use anyhow::{Result, anyhow, ensure};
use slimwire_core::slim::launch::{self, Options};
use slimwire_core::slim::{Control, Exception, List, Message, Steps, Version, Writer};
use slimwire_core::{Framing, Inbox};
use std::io::Write;
use std::net::TcpListener;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::mpsc::RecvTimeoutError;
use std::time::{Duration, Instant};

/// Once the fixtures are lost, FitNesse gets this long to say `bye`.
const SHUTDOWN_TIME: Duration = Duration::from_secs(1);

#[derive(clap::Args)]
#[group(skip)]
#[command(group = clap::ArgGroup::new("place").required(true).args(["serial", "browser"]))]
pub struct Settings {
    /// The fixtures are on a board at this serial device
    #[arg(long, value_name = "DEVICE")]
    serial: Option<PathBuf>,
    /// The line's speed
    #[arg(long, value_name = "RATE", default_value_t = 115_200, conflicts_with = "browser")]
    baud: u32,
    /// The fixtures are in a browser tab, which connects to this port on loopback
    #[arg(long, value_name = "WEBPORT", requires = "origin")]
    browser: Option<u16>,
    /// A site whose pages may connect, such as http://localhost:5173. It may be given again
    #[arg(long, value_name = "URL", value_parser = web::parse_origin, conflicts_with = "serial")]
    origin: Vec<String>,
    /// Start this command, such as a headless browser, and end it afterwards. It is split at spaces
    /// outside quotes
    #[arg(long, value_name = "COMMAND", conflicts_with = "serial")]
    launch: Option<String>,
    /// Give up on a board or a tab that is not there after this long [default: 8, or 30 with
    /// --launch]
    #[arg(long, value_name = "SECONDS", value_parser = crate::parse_seconds)]
    start_limit: Option<Duration>,
    /// A Slim server's flags and then the port, as FitNesse adds them
    #[arg(value_name = "PORT", trailing_var_arg = true, allow_hyphen_values = true)]
    server: Vec<String>,
}

impl Settings {
    /// The default is under ten seconds. Over TCP, FitNesse gives up then, and would not show our
    /// explanation.
    fn start_limit(&self) -> Duration {
        self.start_limit.unwrap_or(Duration::from_secs(if self.launch.is_some() { 30 } else { 8 }))
    }
}

/// The board or the tab that runs the fixtures of one conversation.
trait Remote {
    fn version(&self) -> Version;

    /// Sends a batch, and returns the frame of its replies.
    fn ask(&mut self, batch: List<'_>) -> Result<Vec<u8>, Loss>;

    /// Logs what the board or tab has printed. Fails if it is no longer connected.
    fn look(&mut self) -> Result<()>;

    fn say_bye(&mut self);
}

/// The fixtures went away in the middle of a batch.
struct Loss {
    reason: anyhow::Error,
    steps: Steps,
}

pub fn run(settings: &Settings) -> Result<u8> {
    let is_on_stdio = !launch::error_prefix(settings.server.last().map(String::as_str)).is_empty();
    let log = Arc::new(Log::new("bridge", is_on_stdio, PrivateFile::default()));
    Ok(serve(settings, &log).map_or_else(
        |error| {
            log.warn(format_args!("{error:#}"));
            log.await_reading();
            process::signal().unwrap_or(if error.is::<Malformed>() { 1 } else { 2 })
        },
        |()| 0,
    ))
}

fn serve(settings: &Settings, log: &Arc<Log>) -> Result<()> {
    let options = Options::parse(settings.server.iter().map(String::as_str))
        .map_err(|usage| anyhow!("{usage}"))?;
    ensure!(
        !options.waits_for_debugger,
        "the bridge runs no fixtures: debug the board or the tab itself"
    );
    process::catch_signals()?;
    let listener = end::listen(options.bind, options.port)?;
    loop {
        let mut client = match &listener {
            Some(listener) => accept(listener)?,
            None => End::standard()?,
        };
        let outcome = connect(settings, options, log).and_then(|mut remote| {
            let outcome = converse(&mut client, &mut *remote);
            remote.say_bye();
            outcome
        });
        let takes_more_runs = options.daemon && listener.is_some();
        if !takes_more_runs {
            // The connection stays open, so that FitNesse reads our explanation before it sees the
            // end.
            std::mem::forget(client);
            return outcome;
        }
        if let Err(error) = outcome {
            log.warn(format_args!("{error:#}"));
        }
    }
}

fn connect(settings: &Settings, options: Options, log: &Arc<Log>) -> Result<Box<dyn Remote>> {
    Ok(match &settings.serial {
        Some(device) => Box::new(board::Board::connect(device, settings, options, log)?),
        None => Box::new(tab::Tab::connect(settings, options, log)?),
    })
}

fn accept(listener: &TcpListener) -> Result<End> {
    listener.set_nonblocking(true)?;
    loop {
        check_for_signal()?;
        if let Ok((socket, _)) = listener.accept() {
            return Ok(End::socket(socket)?);
        }
        std::thread::sleep(POLL);
    }
}

fn check_for_signal() -> Result<()> {
    ensure!(process::signal().is_none(), "the bridge was ended by a signal");
    Ok(())
}

fn converse(client: &mut End, remote: &mut dyn Remote) -> Result<()> {
    let mut greeting = Writer::new(Vec::new());
    greeting.greeting(remote.version());
    client.sink.write_all(greeting.finish()?)?;
    let source = std::mem::replace(&mut client.source, Box::new(std::io::empty()));
    let chunks = read_in_background(|| Ok(source));
    let mut inbox = Inbox::new(Framing::SlimFromClient);
    let mut lost: Option<Lost> = None;
    loop {
        let has_ended = inbox.has_ended();
        let explain = |fault| Malformed(format!("the peer's input is not Slim {fault}"));
        match inbox.next_message().map_err(explain)? {
            Some(Message::List(batch)) => {
                client.sink.write_all(&answer(remote, batch, &mut lost))?
            }
            Some(_) => break,
            None if has_ended => break,
            None if lost.as_ref().is_some_and(|lost| lost.since.elapsed() >= SHUTDOWN_TIME) => {
                break;
            }
            None => match chunks.recv_timeout(4 * POLL) {
                Ok(chunk) => inbox.push(&chunk?),
                Err(RecvTimeoutError::Disconnected) => inbox.end(),
                Err(RecvTimeoutError::Timeout) if lost.is_some() => {}
                Err(RecvTimeoutError::Timeout) => lost = remote.look().err().map(Lost::now),
            },
        }
    }
    lost.map_or(Ok(()), |lost| Err(lost.reason))
}

/// Why and since when the fixtures are gone.
struct Lost {
    reason: anyhow::Error,
    since: Instant,
}

impl Lost {
    fn now(reason: anyhow::Error) -> Self {
        Self { reason, since: Instant::now() }
    }
}

/// If the fixtures are gone, the current call stops the suite, so that the page shows the reason.
fn answer(remote: &mut dyn Remote, batch: List<'_>, lost: &mut Option<Lost>) -> Vec<u8> {
    let Loss { reason, mut steps } = match lost.take() {
        Some(Lost { reason, .. }) => Loss { reason, steps: Steps::new(batch) },
        None => match remote.ask(batch) {
            Ok(reply) => return reply,
            Err(loss) => loss,
        },
    };
    steps.fail(Exception::new(&format!("{reason:#}")).with_control(Some(Control::StopSuite)));
    *lost = Some(Lost::now(reason));
    steps.reply()
}
