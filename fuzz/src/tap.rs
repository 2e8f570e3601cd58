//! The tap's translation.

use crate::cli::stream::{Rewrite, Stream};
use crate::framing::pieces;
use arbitrary::Unstructured;
use slimwire_core::slim::Version;
use slimwire_core::slim::generate::Tree;
use slimwire_core::{Dialect, Framing};

fn relay(rewrite: Rewrite, bytes: &[u8], sizes: &[usize]) -> Vec<u8> {
    let mut stream = Stream::new(Framing::SlimFromServer, rewrite);
    let mut passed = Vec::new();
    pieces(bytes, sizes).for_each(|piece| passed.extend(stream.pass(piece, &mut |_| {})));
    let _ = stream.diagnose_unfinished();
    passed.extend(stream.held());
    passed
}

pub fn tap(data: &[u8]) {
    let source = &mut Unstructured::new(data);
    let from = *source.choose(Dialect::ALL).unwrap();
    let to = *source.choose(Dialect::ALL).unwrap();
    let (greets, size, tree): (bool, u8, Tree) = source.arbitrary().unwrap();
    let rewrite = Rewrite { from, to, greeting: greets.then_some(Version::CURRENT) };
    let sizes = [1 + usize::from(size), 1];

    assert_eq!(
        relay(Rewrite::default(), data, &sizes),
        data,
        "by default every byte passes unchanged"
    );
    assert_eq!(
        relay(rewrite, data, &sizes),
        relay(rewrite, data, &[usize::MAX]),
        "any split equals no split"
    );

    // What follows the messages cannot be read, and must not be lost.
    let stream = |version: &str, dialect| {
        [b"noise\nSlim -- V", version.as_bytes(), &tree.to_frame(dialect).repeat(2), b"x", data]
            .concat()
    };
    assert_eq!(
        relay(rewrite, &stream("0.2\n", from), &sizes),
        stream(if greets { "0.5\n" } else { "0.2\n" }, to)
    );
}
