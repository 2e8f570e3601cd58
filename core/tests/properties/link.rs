//! On a noisy serial line no damaged packet is believed, and a board runs nothing twice.

use arbitrary::Unstructured;
use slimwire_core::Buffer;
use slimwire_core::slim::link::{self, Arrival, Fixtures, Kind, Packet, Unpacker};
use slimwire_core::slim::{Engine, Handle, Operation, Outcome, Request, Scope, Writer};
use std::collections::HashSet;

const ROOM: usize = 200;

#[derive(Clone, Debug, PartialEq)]
struct Sent {
    kind: Kind,
    number: u8,
    text: Vec<u8>,
}

impl Sent {
    fn bytes(&self) -> Vec<u8> {
        let mut bytes = Vec::new();
        let packet = Packet { kind: self.kind, number: self.number, text: &self.text };
        packet.write(&mut |byte| bytes.push(byte));
        bytes
    }
}

fn packets_in(line: &[u8], room: impl Buffer) -> Vec<Sent> {
    let mut unpacker = Unpacker::new(room);
    let take = |&byte| match unpacker.feed(byte)? {
        Arrival::Packet(Packet { kind, number, text }) => {
            Some(Sent { kind, number, text: text.into() })
        }
        _ => None,
    };
    line.iter().filter_map(take).collect()
}

#[derive(Default)]
struct Counter {
    made: usize,
    live: HashSet<usize>,
}

impl Fixtures for Counter {
    fn answer<T: Buffer>(&mut self, request: Request<'_>, _: Scope<'_, T>) -> Outcome<'_> {
        assert!(matches!(request, Request::Construct { .. }));
        self.made += 1;
        self.live.insert(self.made);
        Outcome::Object(Handle(self.made))
    }

    fn release(&mut self, object: Handle) {
        assert!(self.live.remove(&object.0), "released twice");
    }
}

fn any_packet(source: &mut Unstructured<'_>) -> Sent {
    let kind =
        *source.choose(&[Kind::Batch, Kind::Batch, Kind::Hello, Kind::Bye, Kind::Reply]).unwrap();
    let words: &str = source.arbitrary().unwrap();
    let mut writer = Writer::new(Vec::new());
    let make = Operation::Make { instance: "it", class: "Class" };
    writer.list(|batch| batch.instruction(words, make, |_| {}));
    let text = if kind == Kind::Batch { writer.finish_list().unwrap().text() } else { words };
    Sent { kind, number: source.int_in_range(0..=2).unwrap(), text: text.into() }
}

/// What a board that hears these must answer, and how many objects it makes.
fn expected_of(heard: &[Sent]) -> (Vec<Kind>, usize) {
    let mut answers = vec![Kind::Booted];
    let mut made = 0;
    let mut last = None;
    for packet in heard {
        match packet.kind {
            Kind::Hello => {
                last = Some(packet.number);
                answers.push(Kind::Welcome);
            }
            Kind::Batch if last.is_none() => answers.push(Kind::Booted),
            Kind::Batch => {
                made += usize::from(last != Some(packet.number));
                last = Some(packet.number);
                answers.extend([Kind::Received, Kind::Reply]);
            }
            Kind::Bye => last = None,
            _ => {}
        }
    }
    (answers, made)
}

pub fn link(data: &[u8]) {
    for packet in packets_in(data, Vec::new()) {
        let bytes = packet.bytes();
        assert!(data.windows(bytes.len()).any(|window| window == bytes), "it was never sent");
    }

    let source = &mut Unstructured::new(data);
    let mut line = Vec::new();
    let mut whole = Vec::new();
    while !source.is_empty() {
        let packet = any_packet(source);
        let mut bytes = packet.bytes();
        let place = source.choose_index(bytes.len()).unwrap();
        match source.int_in_range(0..=5).unwrap() {
            1 => bytes[place] ^= source.int_in_range(1..=255).unwrap(),
            2 => bytes.truncate(place),
            _ if bytes.len() - 2 <= ROOM => whole.push(packet),
            _ => {}
        }
        line.extend(bytes);
        line.push(b' ');
        line.extend(source.arbitrary::<&str>().unwrap().bytes());
    }
    assert_eq!(packets_in(&line, [0; ROOM]), whole);

    let mut counter = Counter::default();
    let mut engine = Engine::new([0; 256], [0; 64], [0; 512]);
    let mut incoming = line.into_iter();
    let mut outgoing = Vec::new();
    link::serve(
        &mut engine,
        &mut counter,
        &mut [0; ROOM],
        || incoming.next(),
        |byte| outgoing.push(byte),
    );
    let answers = packets_in(&outgoing, Vec::new()).into_iter().map(|answer| answer.kind);
    let answers = answers.filter(|&kind| kind != Kind::Present).collect();
    assert_eq!((answers, counter.made), expected_of(&whole));
    assert!(counter.live.is_empty(), "never released");
}
