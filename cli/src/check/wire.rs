//! The checks that need no fixtures. They put their test text into an instruction's id, which any
//! server sends back unchanged.

use super::peer::{Peer, Trouble, abridged, frame_of};
use serde_json::{Value, json};
use slimwire_core::slim::{Version, Writer};

const WHOLE: usize = usize::MAX;

type Check = fn(&mut Peer) -> Result<(), Trouble>;

pub const CHECKS: &[(&str, Check)] = &[
    ("plain-text", |peer| exchange(peer, &[&["one", "two"]], WHOLE)),
    ("empty-batch", |peer| exchange(peer, &[&[], &["after"]], WHOLE)),
    ("text-that-looks-like-protocol", |peer| {
        exchange(peer, &[&["[a, b]", "[123456: note]", "000003:bye", "x:]\r\n:"]], WHOLE)
    }),
    ("non-ascii", |peer| exchange(peer, &[&["Köln €", "안녕"]], WHOLE)),
    ("emoji", |peer| exchange(peer, &[&["a😀b", "🦀🦀"]], WHOLE)),
    ("split-writes", |peer| exchange(peer, &[&["split"]], 1)),
    ("split-characters", |peer| exchange(peer, &[&["é안"]], 1)),
    ("joined-writes", |peer| exchange(peer, &[&["first"], &["second"], &["third"]], WHOLE)),
    ("seven-digit-lengths", |peer| exchange(peer, &[&[&"x".repeat(1_000_001), "after"]], WHOLE)),
    ("bye", |peer| say_bye(peer, "the server does not end on \"bye\"")),
    ("end-of-input", |peer| {
        peer.close();
        peer.await_end("the server hangs or spins when a read gives no bytes")
    }),
];

pub const SHORT_READ: &str = "the server mishandles a short read: it takes what one read gives \
                              for the whole message. It must read on until it has every byte";

/// Some checks differ from an earlier one only in how the bytes arrive. If that one has passed, the
/// cause of their failure is known, whatever the symptom was.
pub fn real_cause(check: &str, failed: &[String]) -> Option<&'static str> {
    let has_failed = |name: &str| failed.iter().any(|other| other == name);
    match check {
        _ if has_failed("plain-text") => None,
        "split-writes" => Some(SHORT_READ),
        "split-characters" | "seven-digit-lengths" if has_failed("split-writes") => {
            Some(SHORT_READ)
        }
        "split-characters" if !has_failed("non-ascii") => Some(
            "the server decodes each read by itself, and so breaks a character that arrives in two",
        ),
        "joined-writes" => Some("the server loses the bytes that arrive after a whole message"),
        _ => None,
    }
}

/// Sends `bye`, and fails with `cause` unless the server then exits.
pub fn say_bye(peer: &mut Peer, cause: &str) -> Result<(), Trouble> {
    let mut writer = Writer::new([0; 16]);
    writer.bye();
    peer.send(writer.finish().unwrap_or_default(), WHOLE);
    peer.await_end(cause)
}

pub fn greeting(peer: &mut Peer) -> Result<(), Trouble> {
    if peer.version >= Version::OLDEST_ACCEPTED {
        return Ok(());
    }
    let expected = format!("version {} or later", Version::OLDEST_ACCEPTED);
    Err(peer.trouble(
        &expected,
        format!("version {}", peer.version),
        "FitNesse refuses so old a server; `slimwire tap --greet 0.5` stands in for it",
    ))
}

/// Sends one batch for each list of ids, all at once, in pieces of `size`.
fn exchange(peer: &mut Peer, batches: &[&[&str]], size: usize) -> Result<(), Trouble> {
    let frame =
        |ids: &&[&str]| frame_of(&ids.iter().map(|id| json!([id, "import", "slimwire"])).collect());
    peer.send(&batches.iter().flat_map(frame).collect::<Vec<_>>(), size);
    batches.iter().try_for_each(|ids| {
        let expected = format!("one reply for each of the ids {}", json!(ids));
        let replies = peer.receive(&expected)?;
        let pairs = replies.as_array().map_or(&[][..], Vec::as_slice);
        let is_for = |pair: &Value, id: &str| match pair.as_array().map(Vec::as_slice) {
            Some([found, _]) => found == id,
            _ => false,
        };
        let answers = |id: &&str| pairs.iter().any(|pair| is_for(pair, id));
        if pairs.len() == ids.len() && ids.iter().all(answers) {
            return Ok(());
        }
        let cause = "the ids did not come back as they were sent: the server miscounts a length, \
                     or reads or writes another encoding than UTF-8";
        Err(peer.trouble(&expected, abridged(replies.to_string().as_bytes()), cause))
    })
}
