//! The checks of how a server starts and ends.

use super::peer::{Peer, Trouble, frame_of};
use super::reference::ECHO;
use super::{Settings, wire};
use crate::process::POLL;
use serde_json::json;
use std::time::{Duration, Instant};

/// FitNesse passes this flag whenever `SLIM_SSL` is set, and uses no TLS over pipes.
pub const TLS_FLAGS: &[&str] = &["-ssl", "true"];
const LAST_PRINT_WAIT: Duration = Duration::from_secs(1);
const UNKNOWN_FLAG: &str = "--no-such-flag";

pub fn ends_whatever_is_left(peer: &mut Peer) -> Result<(), Trouble> {
    let batch = json!([["1", "make", "lab", "demo.Lab"], ["2", "call", "lab", "linger"]]);
    peer.send(&frame_of(&batch), usize::MAX);
    peer.receive("two replies")?;
    wire::say_bye(peer, "the server waits for a thread that a fixture left running")
}

/// On port 1 a print must go to standard error, after the prefix by which FitNesse knows it.
pub fn keeps_prints(peer: &mut Peer, settings: &Settings) -> Result<(), Trouble> {
    const PRINT: &str = "a line from a fixture";
    let batch = json!([["1", "make", "e", ECHO], ["2", "call", "e", "print", PRINT]]);
    peer.send(&frame_of(&batch), usize::MAX);
    peer.receive("two replies, and no print among them")?;
    let is_logged = |output: &str| {
        output.split_once(PRINT).is_some_and(|(before, _)| settings.tcp || before.contains("SOUT"))
    };
    // A server may flush its prints only when it exits. If it does not exit, another check reports
    // that.
    let _ = wire::say_bye(peer, "");
    let start = Instant::now();
    while !is_logged(&peer.last_output.clause()) {
        if start.elapsed() > LAST_PRINT_WAIT {
            let came = peer.last_output.clause().trim_start_matches("; ").to_owned();
            let came = if came.is_empty() { "nothing".into() } else { came };
            let cause = "the server loses what fixtures print. On port 1, each line must go to \
                         standard error after SOUT.:";
            return Err(peer.trouble(&format!("the print \"{PRINT}\" in the log"), came, cause));
        }
        std::thread::sleep(POLL);
    }
    Ok(())
}

pub fn keeps_the_time_limit(settings: &Settings) -> anyhow::Result<Result<(), Trouble>> {
    Ok(Peer::start(settings, &["-s", "1"])?.and_then(|mut peer| {
        const EXPECTED: &str = "__EXCEPTION__:message:<<TIMED_OUT 1>>";
        let batch = json!([["1", "make", "e", ECHO], ["2", "call", "e", "sleep", "2500"]]);
        peer.time_limit += Duration::from_secs(3);
        peer.send(&frame_of(&batch), usize::MAX);
        let reply = peer.receive(EXPECTED)?[1][1].to_string();
        if reply.contains("__EXCEPTION__:") && reply.contains("TIMED_OUT") {
            return Ok(());
        }
        let cause = "the server ignores -s, the time limit of each instruction in seconds";
        Err(peer.trouble(EXPECTED, reply, cause))
    }))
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
