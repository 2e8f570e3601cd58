//! One conversation, from the greeting to `bye`.

use crate::direct::Direct;
use crate::host::fixture_thread;
use crate::timed::Timed;
use crate::{Host, Options, ServeError};
use slimwire_core::slim::{List, Message, Version, Writer};
use slimwire_core::{Framing, Inbox};
use std::io::{self, Read, Write};
use std::sync::Arc;

/// Holds one conversation over any pair of streams, until `bye` or the end of input.
/// Of `options`, the time limit, the line end and `verbose` count.
///
/// The streams cannot leave this thread, so under a time limit the fixtures run on another.
pub fn converse(
    host: &Arc<impl Host>,
    options: &Options,
    mut input: impl Read,
    mut output: impl Write,
) -> Result<(), ServeError> {
    let Some(timed) = Timed::new(host, options) else {
        let mut direct = Direct::new(&**host, options);
        let outcome = talk(&mut input, &mut output, &mut |batch, send| direct.run(batch, send));
        direct.close();
        return outcome;
    };
    let home = timed.clone();
    fixture_thread().spawn(move || home.run_fixtures())?;
    talk_and_time(&timed, &mut input, &mut output)
}

/// Like [`converse`], but the fixtures run on this thread even under a time limit. If a fixture
/// still blocks this thread at the end, this cannot return. The outcome then goes to `if_stuck`, on
/// another thread.
pub(crate) fn converse_at_home(
    host: &Arc<impl Host>,
    options: &Options,
    mut input: impl Read + Send + 'static,
    mut output: impl Write + Send + 'static,
    if_stuck: impl FnOnce(Result<(), ServeError>) + Send + 'static,
) -> Result<(), ServeError> {
    let Some(timed) = Timed::new(host, options) else {
        return converse(host, options, input, output);
    };
    let watch = timed.clone();
    let watcher = std::thread::Builder::new().name("slim".into()).spawn(move || {
        let outcome = talk_and_time(&watch, &mut input, &mut output);
        if !watch.is_home_stuck() {
            return outcome;
        }
        if_stuck(outcome);
        Ok(())
    })?;
    timed.run_fixtures();
    watcher.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
}

fn talk_and_time(
    timed: &Arc<Timed<impl Host>>,
    input: &mut dyn Read,
    output: &mut dyn Write,
) -> Result<(), ServeError> {
    let outcome = talk(input, output, &mut |batch, send| timed.run(batch, send));
    let closed = timed.close();
    outcome.and(closed.map_err(ServeError::Io))
}

/// Runs a batch, and writes its reply to the stream.
type RunBatch<'a> = dyn FnMut(List<'_>, &mut dyn Write) -> io::Result<()> + 'a;

fn talk(
    input: &mut dyn Read,
    output: &mut dyn Write,
    run: &mut RunBatch<'_>,
) -> Result<(), ServeError> {
    let mut greeting = Writer::new([0; 32]);
    greeting.greeting(Version::CURRENT);
    output.write_all(greeting.finish().map_err(io::Error::other)?)?;
    let mut inbox = Inbox::new(Framing::SlimFromClient);
    loop {
        output.flush()?;
        let has_ended = inbox.has_ended();
        match inbox.next_message().map_err(ServeError::Protocol)? {
            Some(Message::List(instructions)) => run(instructions, output)?,
            None if !has_ended => _ = inbox.read_from(input)?,
            _ => return Ok(()),
        }
    }
}
