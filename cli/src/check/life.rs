//! The checks of how a server starts and ends.

use super::peer::{Peer, Trouble, frame_of};
use super::{Settings, wire};
use serde_json::json;

/// FitNesse passes this flag whenever `SLIM_SSL` is set, and uses no TLS over pipes.
pub const TLS_FLAGS: &[&str] = &["-ssl", "true"];
const UNKNOWN_FLAG: &str = "--no-such-flag";

pub fn ends_whatever_is_left(peer: &mut Peer) -> Result<(), Trouble> {
    let batch = json!([["1", "make", "lab", "demo.Lab"], ["2", "call", "lab", "linger"]]);
    peer.send(&frame_of(&batch), usize::MAX);
    peer.receive("two replies")?;
    wire::say_bye(peer, "the server waits for a thread that a fixture left running")
}

/// Over pipes, FitNesse's error quotes only the last line that has the prefix `SERR`.
pub fn explains_wrong_usage(settings: &Settings) -> anyhow::Result<Result<(), Trouble>> {
    let came = match Peer::start(settings, &[UNKNOWN_FLAG])? {
        Ok(_) => return Ok(Ok(())),
        Err(refusal) => refusal.cause,
    };
    if came.rsplit_once("SERR").is_some_and(|(_, last)| last.contains(UNKNOWN_FLAG)) {
        return Ok(Ok(()));
    }
    Ok(Err(Trouble {
        sent: format!("the flag {UNKNOWN_FLAG}"),
        expected: "a last line that starts with SERR.: and names the flag".into(),
        came,
        cause: "FitNesse puts no other line in the page's error".into(),
        timed_out: false,
    }))
}
