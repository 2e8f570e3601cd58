//! One conversation, from the greeting to `bye`.

use crate::timed::Timed;
use crate::{Host, Options, OutcomeSlot, ServeError, stdio};
use slimwire_core::capture::Visible;
use slimwire_core::slim::{Engine, Item, List, Message, Request, Version, Writer};
use slimwire_core::{Dialect, Framing, Inbox};
use std::io::{self, Read, Write};
use std::sync::Arc;

/// Holds one conversation over any pair of streams, until `bye` or the end of input.
/// Of `options`, the time limit and `verbose` count.
pub fn converse(
    host: &Arc<impl Host>,
    options: &Options,
    mut input: impl Read,
    mut output: impl Write,
) -> Result<(), ServeError> {
    let timed = options.time_limit.map(|seconds| Timed::new(host.clone(), seconds));
    let mut session =
        Session { host: &**host, engine: Engine::default(), slot: OutcomeSlot::default(), timed };
    session.engine.set_tracing(options.verbose);
    let outcome = session.talk(&mut input, &mut output);
    while let Some(object) = session.engine.release_next() {
        match &mut session.timed {
            Some(timed) => timed.release(object),
            None => session.slot.ask(session.host, Request::Release { object }),
        }
    }
    session.flush_prints();
    outcome
}

struct Session<'a, H> {
    host: &'a H,
    engine: Engine<Vec<u8>>,
    slot: OutcomeSlot,
    timed: Option<Timed<H>>,
}

impl<H: Host> Session<'_, H> {
    fn talk(&mut self, input: &mut dyn Read, output: &mut dyn Write) -> Result<(), ServeError> {
        let mut send = |bytes: slimwire_core::Result<&[u8]>| {
            output.write_all(bytes.map_err(io::Error::other)?)?;
            output.flush()
        };
        let mut greeting = Writer::new([0; 32]);
        greeting.greeting(Version::CURRENT);
        send(greeting.finish())?;
        let mut inbox = Inbox::new(Framing::SlimFromClient);
        loop {
            let message = inbox.advance().and_then(|_| {
                inbox.frame().map(|frame| Message::parse(frame, Dialect::Utf16)).transpose()
            });
            match message {
                Ok(Some(Message::List(instructions))) => {
                    self.run(instructions).map_err(io::Error::other)?;
                    self.flush_prints();
                    send(self.engine.reply())?;
                }
                Ok(None) if !inbox.has_ended() => drop(inbox.read_from(input)?),
                Ok(_) => return Ok(()),
                Err(error) => {
                    return Err(ServeError::Protocol(inbox.explain(error, Some(Dialect::Utf16))));
                }
            }
        }
    }

    fn run(&mut self, instructions: List<'_>) -> slimwire_core::Result<()> {
        let mut batch = self.engine.begin(instructions);
        let mut timed_instruction = None;
        while let Some(request) = self.engine.next(&mut batch) {
            match (request, &mut self.timed) {
                (Request::Started { instruction }, _) => trace("->", instruction),
                (Request::Answered { reply }, _) => trace("<-", reply),
                (Request::Release { .. }, None) => self.slot.ask(self.host, request),
                (Request::Release { object }, Some(timed)) => timed.release(object),
                (_, None) => {
                    self.slot.ask(self.host, request);
                    self.engine.resolve(&mut batch, self.slot.get())?;
                }
                (_, Some(timed)) => {
                    let job = request.into();
                    if timed_instruction.replace(batch.remaining()) != Some(batch.remaining()) {
                        timed.start_clock();
                    }
                    self.engine.resolve(&mut batch, timed.ask(job).get())?;
                }
            }
        }
        Ok(())
    }

    fn flush_prints(&mut self) {
        // A stuck fixture may hold the lock of a stream.
        if !self.timed.as_mut().is_some_and(Timed::is_stuck) {
            stdio::flush_prints();
        }
    }
}

#[cold]
fn trace(arrow: &str, item: Item<'_>) {
    // A closed standard output must not end the tests.
    let _ = writeln!(io::stdout(), "{arrow} {}", Visible(item.to_string().as_bytes()));
}
