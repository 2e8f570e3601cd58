//! Checks that decoding time grows in proportion to the input. Ten times the input should take
//! about ten times as long.

use crate::report::Report;
use crate::timing::rival;
use slimwire_core::slim::{Tape, Writer};
use slimwire_core::{Dialect, Framer, Framing, Limits};

/// Reads `stream` in pieces of `size`, and gives the number of tokens.
fn read(stream: &[u8], size: usize) -> usize {
    let mut framer = Framer::new(Framing::SlimFromClient, Vec::new());
    let mut tokens = Vec::new();
    let mut count = 0;
    for mut piece in stream.chunks(size) {
        while let Some(frame) = framer.feed(&mut piece).expect("the frame is well formed") {
            count +=
                Tape::read_growing(frame.payload, Dialect::Utf16, Limits::DEFAULT, &mut tokens)
                    .expect("so is its list")
                    .tokens()
                    .len();
        }
    }
    count
}

/// Texts that open list after list, each with a length that reaches nearly to the end, and close
/// none.
fn lookalikes(count: usize) -> Vec<u8> {
    let openings: String =
        (0..count).rev().map(|left| format!("[000002:000001:é:{:06}:", 24 * left)).collect();
    let mut writer = Writer::new(Vec::new());
    writer.list(|list| (0..4).for_each(|_| list.text(&format!("{openings}::"))));
    writer.finish().expect("the buffer grows").to_vec()
}

pub fn measure(report: &mut Report) {
    let small = lookalikes(1000);
    let large = lookalikes(10_000);
    for (operation, size) in [("whole", usize::MAX), ("a byte at a time", 1)] {
        let rivals = vec![
            rival("the input", || read(&small, size)),
            rival("ten times the input", || read(&large, size)),
        ];
        report.race("lookalikes", operation, 1, None, rivals);
    }
}
