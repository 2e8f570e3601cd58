//! Finding plain Slim among a board's prints.

use crate::cli::plain::{Found, FrameFinder};
use arbitrary::Unstructured;
use slimwire_core::Dialect;
use slimwire_core::slim::generate::Tree;
use slimwire_core::slim::{Version, grammar};

fn sift(line: &[u8]) -> Vec<Found> {
    let mut frame_finder = FrameFinder::default();
    let mut found = Vec::new();
    line.iter().for_each(|&byte| frame_finder.feed(byte, &mut found));
    found
}

pub fn frame_finder(data: &[u8]) {
    // Everything that is found was in the input, and nothing is skipped.
    let mut rest = data;
    for found in sift(data) {
        rest = match found {
            Found::Print(byte) => rest.strip_prefix(&[byte]).unwrap(),
            Found::Frame(payload) => {
                grammar::length(rest).unwrap().0.strip_prefix(&payload[..]).unwrap()
            }
            Found::Greeting(_) => {
                assert!(rest.starts_with(b"Slim -- V"));
                rest.splitn(2, |&byte| byte == b'\n').nth(1).unwrap()
            }
        };
    }

    // A line that is printed hides nothing, unless it looks like the start of a frame.
    let (print, tree): (&str, Tree) = Unstructured::new(data).arbitrary().unwrap();
    let print = print.replace([':', 'V'], "") + "\n";
    let frame = Tree::List(vec![tree]).to_frame(Dialect::Utf16);
    let payload = grammar::length(&frame).unwrap().0.to_vec();
    let mut found = sift(&[print.as_bytes(), b"Slim -- V0.5\n", print.as_bytes(), &frame].concat());
    found.retain(|found| !matches!(found, Found::Print(_)));
    assert_eq!(found, [Found::Greeting(Version::CURRENT), Found::Frame(payload)]);
}
