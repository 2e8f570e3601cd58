//! `tap --step`, between a client and a server whose bytes arrive in any pieces.

use crate::cli::stepper::{Event, Stepper};
use crate::framing::pieces;
use crate::steps::{Server, batch};
use arbitrary::Unstructured;

const GREETING: &[u8] = b"Slim -- V0.5\n";

#[derive(Default)]
struct Sent {
    to_client: Vec<u8>,
    to_server: Vec<Vec<u8>>,
}

impl Sent {
    fn take(&mut self, event: Event<'_>) {
        match event {
            Event::ToClient(bytes) => self.to_client.extend(bytes),
            Event::ToServer(bytes) => self.to_server.push(bytes.into()),
            Event::Answered | Event::Joined => {}
        }
    }
}

pub fn stepper(data: &[u8]) {
    let source = &mut Unstructured::new(data);
    let sizes = [1 + usize::from(source.arbitrary::<u8>().unwrap()), 1, 300];
    let batches = [batch(source), batch(source)];
    // What follows `bye` cannot be read, and must not be lost.
    let ending = [b"000003:byex", source.peek_bytes(source.len()).unwrap()].concat();
    let mut direct = Server::default();
    let replies = batches.iter().flat_map(|batch| direct.answer(batch));
    let expected: Vec<u8> = GREETING.iter().copied().chain(replies).collect();

    let mut stepper = Stepper::default();
    let mut sent = Sent::default();
    stepper.server_sent(GREETING, &mut |event| sent.take(event));
    for piece in pieces(&[&batches.concat()[..], &ending].concat(), &sizes) {
        stepper.client_sent(piece, &mut |event| sent.take(event));
    }
    stepper.client_ended(&mut |event| sent.take(event));
    let mut server = Server::default();
    while !ending.starts_with(&sent.to_server[0]) {
        assert_eq!(sent.to_server.len(), 1, "a step waits for the reply to the last");
        let reply = server.answer(&sent.to_server.remove(0));
        for piece in pieces(&reply, &sizes) {
            stepper.server_sent(piece, &mut |event| sent.take(event));
        }
    }
    assert_eq!(sent.to_client, expected);
    assert_eq!(sent.to_server.concat(), ending);
    assert!(stepper.is_idle());
}
