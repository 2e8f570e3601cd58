//! Decoding and encoding Slim.

use crate::c_abi;
use crate::report::Report;
use crate::timing::rival;
use anyhow::{Result, ensure};
use slim_protocol::{FromSlimReader, SlimValue, ToSlimString};
use slimwire_core::slim::{Message, Operation, Tape, Token, Writer};
use slimwire_core::{Dialect, Framer, Framing, Inbox, Limits};
use std::hint::black_box;
use std::path::Path;

pub fn small_message() -> Vec<u8> {
    let mut writer = Writer::new(Vec::new());
    let call = Operation::Call { instance: "scriptTableActor", method: "setCashInWallet" };
    writer.list(|batch| batch.instruction("scriptTable_1_0", call, |args| args.text("42")));
    writer.finish().unwrap_or_default().to_vec()
}

/// Every list of the acceptance suite, in both directions.
pub fn real_traffic(folder: &Path) -> Result<Vec<u8>> {
    let mut stream = Vec::new();
    for (side, framing) in
        [("client", Framing::SlimFromClient), ("server", Framing::SlimFromServer)]
    {
        let mut inbox = Inbox::new(framing);
        inbox.push(&std::fs::read(folder.join(format!("acceptance-suite.{side}.bin")))?);
        while inbox.advance()? {
            if matches!(
                inbox.frame().map(|frame| Message::parse(frame, Dialect::Utf16)),
                Some(Ok(Message::List(_)))
            ) {
                stream.extend(inbox.raw_frame());
            }
        }
    }
    Ok(stream)
}

#[inline(always)]
fn for_each_payload(mut stream: &[u8], mut take: impl FnMut(&[u8])) {
    let mut framer = Framer::new(Framing::SlimFromClient, [0; 0]);
    while !stream.is_empty() {
        take(
            framer
                .feed(&mut stream)
                .expect("workloads are well formed")
                .expect("and whole")
                .payload,
        );
    }
}

#[inline(always)]
fn for_each_tape(stream: &[u8], tokens: &mut Vec<Token>, mut take: impl FnMut(&Tape<'_>)) {
    for_each_payload(stream, |payload| {
        take(
            &Tape::read_growing(payload, Dialect::Utf16, Limits::DEFAULT, tokens)
                .expect("workloads are well formed"),
        )
    });
}

/// Decodes the stream, and adds up each list's count and each text's size. Every implementation
/// must reach the same sum, which shows that it has found every item.
fn decode(stream: &[u8], tokens: &mut Vec<Token>) -> usize {
    let mut sum = 0;
    for_each_tape(stream, tokens, |tape| {
        sum += tape
            .tokens()
            .iter()
            .map(|token| token.count().unwrap_or(token.range().len()))
            .sum::<usize>()
    });
    sum
}

fn visit(value: &SlimValue) -> usize {
    match value {
        SlimValue::String(text) => text.len(),
        SlimValue::List(items) => items.len() + items.iter().map(visit).sum::<usize>(),
    }
}

fn peer_trees(mut stream: &[u8]) -> impl Iterator<Item = SlimValue> {
    std::iter::from_fn(move || {
        (!stream.is_empty())
            .then(|| SlimValue::from_reader(&mut stream).expect("the peer reads the workloads"))
    })
}

fn tree(tape: &Tape<'_>, tokens: &mut std::slice::Iter<'_, Token>) -> SlimValue {
    let token = tokens.next().expect("a list's items follow it");
    token.count().map_or_else(
        || SlimValue::String(tape.text(token).into()),
        |count| SlimValue::List((0..count).map(|_| tree(tape, tokens)).collect()),
    )
}

fn write_list(items: &[SlimValue], writer: &mut Writer<Vec<u8>>) {
    writer.list(|writer| {
        for item in items {
            match item {
                SlimValue::String(text) => writer.text(text),
                SlimValue::List(items) => write_list(items, writer),
            }
        }
    });
}

fn encode(trees: &[SlimValue], writer: &mut Writer<Vec<u8>>, mut take: impl FnMut(&[u8])) {
    for tree in trees {
        let SlimValue::List(items) = tree else { continue };
        writer.clear();
        write_list(items, writer);
        take(writer.finish().expect("the buffer grows"));
    }
}

pub fn measure(name: &str, stream: &[u8], report: &mut Report) -> Result<()> {
    let trees: Vec<_> = peer_trees(stream).collect();
    let mut tokens = Vec::new();
    let mut writer = Writer::new(Vec::new());
    let mut copy = Vec::new();
    let size = Some(stream.len());
    let expected: usize = trees.iter().map(visit).sum();
    ensure!(decode(stream, &mut tokens) == expected, "{name}: the decoders disagree");
    encode(&trees, &mut writer, |frame| copy.extend(frame));
    ensure!(copy == stream, "{name}: encoding does not give the workload back");

    let mut rivals = vec![
        rival("slimwire", || decode(black_box(stream), &mut tokens)),
        rival("slim_protocol", || {
            peer_trees(black_box(stream)).map(|tree| visit(&tree)).sum::<usize>()
        }),
        rival("simdutf8", || simdutf8::basic::from_utf8(black_box(stream)).is_ok()),
        rival("memcpy", || black_box(&mut copy).copy_from_slice(black_box(stream))),
    ];
    if let Some(library) = crate::place("BENCH_LIBRARY") {
        let mut decoder = c_abi::Decoder::load(&library, stream.len() / 8)?;
        let mut through_c = move |stream: &[u8]| {
            let mut sum = 0;
            for_each_payload(stream, |payload| sum += decoder.visit(payload));
            sum
        };
        ensure!(through_c(stream) == expected, "{name}: the C ABI disagrees");
        rivals.insert(1, rival("slimwire (C ABI)", move || through_c(black_box(stream))));
    }
    report.race(name, "decode", 1, size, rivals);
    if let [tree] = &trees[..] {
        let mut payload = Vec::new();
        for_each_payload(stream, |bytes| payload.extend(bytes));
        crate::simdjson::measure(name, &payload, tree, report)?;
    }

    let ours = || {
        for_each_tape(black_box(stream), &mut tokens, |tape| {
            drop(black_box(tree(tape, &mut tape.tokens().iter())))
        })
    };
    let theirs = || peer_trees(black_box(stream)).for_each(|tree| drop(black_box(tree)));
    report.race(
        name,
        "decode to a tree",
        1,
        size,
        vec![rival("slimwire", ours), rival("slim_protocol", theirs)],
    );

    let ours = || encode(black_box(&trees), &mut writer, |frame| _ = black_box(frame));
    let theirs =
        || black_box(&trees).iter().for_each(|tree| drop(black_box(tree.to_slim_string())));
    let memcpy = || black_box(&mut copy).copy_from_slice(black_box(stream));
    report.race(
        name,
        "encode",
        1,
        size,
        vec![rival("slimwire", ours), rival("slim_protocol", theirs), rival("memcpy", memcpy)],
    );
    Ok(())
}
