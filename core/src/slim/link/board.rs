//! The board's side of the link.

use super::packet::{Arrival, ENQUIRY, Kind, Packet, Unpacker, write_parts};
use crate::slim::{Engine, Handle, List, Outcome, Request, Scope};
use crate::text::Digits;
use crate::{Buffer, Dialect};

/// The fixtures of a board.
pub trait Fixtures {
    /// Answers a request. Releases go to [`release`](Self::release) instead.
    fn answer<T: Buffer>(&mut self, request: Request<'_>, scope: Scope<'_, T>) -> Outcome<'_>;

    /// Nothing refers to the object any more.
    fn release(&mut self, object: Handle) {
        let _ = object;
    }
}

/// Serves one conversation after another, until `read` gives `None`. It needs no heap.
///
/// `read` waits for a byte from the line, and `write` sends one. `room` holds one instruction.
pub fn serve<T: Buffer, S: Buffer, R: Buffer>(
    engine: &mut Engine<T, S, R>,
    fixtures: &mut impl Fixtures,
    room: &mut [u8],
    mut read: impl FnMut() -> Option<u8>,
    mut write: impl FnMut(u8),
) {
    let mut unpacker = Unpacker::new(room);
    let capacity = Digits::new(unpacker.capacity(), 1);
    let mut send = |kind, number, parts: &[&[u8]]| write_parts(kind, number, parts, &mut write);
    // The number of the last packet. It is `None` until a conversation has begun.
    let mut last = None;
    send(Kind::Booted, 0, &[]);
    while let Some(byte) = read() {
        let Packet { kind, number, text } = match unpacker.feed(byte) {
            Some(Arrival::Packet(packet)) => packet,
            Some(Arrival::Other(ENQUIRY)) => {
                send(Kind::Present, 0, &[]);
                continue;
            }
            _ => continue,
        };
        match kind {
            Kind::Hello => {
                end(engine, fixtures);
                last = Some(number);
                send(Kind::Welcome, number, &[capacity.as_bytes(), b" ", text]);
            }
            Kind::Batch if last.is_none() => send(Kind::Booted, 0, &[]),
            Kind::Batch => {
                let Ok(batch) = List::parse(text, Dialect::Utf16) else { continue };
                send(Kind::Received, number, &[]);
                if last.replace(number) != Some(number) {
                    run(engine, fixtures, batch);
                }
                send(Kind::Reply, number, &[engine.reply().unwrap_or_default()]);
            }
            Kind::Bye => {
                end(engine, fixtures);
                last = None;
            }
            _ => {}
        }
    }
    end(engine, fixtures);
}

fn run<T: Buffer, S: Buffer, R: Buffer>(
    engine: &mut Engine<T, S, R>,
    fixtures: &mut impl Fixtures,
    list: List<'_>,
) {
    let mut batch = engine.begin(list);
    while let Some((request, scope)) = engine.next_in_scope(&mut batch) {
        match request {
            Request::Release { object } => fixtures.release(object),
            _ => {
                let outcome = fixtures.answer(request, scope);
                // It fails only for a notice of tracing, which takes no outcome.
                let _ = engine.resolve(&mut batch, outcome);
            }
        }
    }
}

fn end<T: Buffer, S: Buffer, R: Buffer>(
    engine: &mut Engine<T, S, R>,
    fixtures: &mut impl Fixtures,
) {
    while let Some(object) = engine.release_next() {
        fixtures.release(object);
    }
}
