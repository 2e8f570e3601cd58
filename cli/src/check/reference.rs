//! Cases that need the demo fixtures, and what FitNesse requires of each reply.

use super::peer::{Peer, Trouble, abridged, frame_of};
use serde_json::{Value, json};
use slimwire_core::slim::Exception;

/// The class that a case needs unless it names another.
pub const ECHO: &str = "demo.Echo";
pub const LAB: &str = "demo.Lab";
/// A server that offers this class asks for the checks that Java's own server does not pass.
pub const STOCK: &str = "demo.Stock";

pub fn cases() -> serde_json::Result<Vec<Value>> {
    let files = [include_str!("reference-cases.jsonl"), include_str!("verdict-cases.jsonl")];
    files.iter().flat_map(|file| file.lines()).map(serde_json::from_str).collect()
}

pub fn offers(peer: &mut Peer, class: &str) -> bool {
    peer.send(&frame_of(&json!([["probe", "make", "probe", class]])), usize::MAX);
    peer.receive("").is_ok_and(|replies| replies == json!([["probe", "OK"]]))
}

fn items(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

pub fn run(case: &Value, peer: &mut Peer) -> Result<(), Trouble> {
    for batch in items(&case["batches"]) {
        peer.send(&frame_of(&batch["send"]), usize::MAX);
        let wanted = items(&batch["expect"]);
        let replies = peer.receive(&batch["expect"].to_string())?;
        let shown = |value: &Value| abridged(value.to_string().as_bytes()).replace("\\\\", "\\");
        for pair in wanted {
            let with_id = |list| items(list).iter().find(|other| other[0] == pair[0]);
            let reply = with_id(&replies);
            if !reply.is_some_and(|reply| matches(&pair[1], &reply[1])) {
                let cause = cause_of_missing(&pair[1]);
                let trouble = peer.trouble(
                    &pair.to_string(),
                    reply.map_or("no reply with this id".into(), shown),
                    cause,
                );
                return Err(Trouble {
                    sent: with_id(&batch["send"]).map(shown).unwrap_or_default(),
                    ..trouble
                });
            }
        }
        if items(&replies).len() != wanted.len() {
            return Err(peer.trouble(
                &format!("{} replies", wanted.len()),
                shown(&replies),
                "the batch must end at a control exception, and each instruction has one reply",
            ));
        }
    }
    Ok(())
}

/// Whether a reply is the wanted one. Text and lists must match exactly. A JSON object stands for
/// another kind of check, which its key names.
fn matches(wanted: &Value, answer: &Value) -> bool {
    if let Some(count) = wanted["list"].as_u64() {
        return answer.as_array().is_some_and(|list| list.len() as u64 == count);
    }
    if wanted["starts"] == "" {
        return answer.as_str().is_none_or(|text| Exception::parse(text).is_none());
    }
    let Some(text) = answer.as_str().filter(|_| wanted.is_object()) else {
        return wanted == answer;
    };
    let exception = Exception::parse(text);
    if let Some(hash) = wanted["hash"].as_str() {
        // Line ends follow the wiki's platform, which a server may take to be its own.
        text.replace("\r\n", "\n") == hash
    } else if let Some(words) = wanted["trace"].as_str() {
        exception.is_some_and(|trace| trace.message.is_none() && trace.detail.contains(words))
    } else if wanted["words"] == true {
        exception.is_some_and(is_only_words)
    } else {
        let parts = items(&wanted["contains_any"]);
        let has_part = parts.iter().filter_map(Value::as_str).any(|part| text.contains(part));
        wanted["starts"].as_str().is_some_and(|start| text.starts_with(start))
            && (parts.is_empty() || has_part)
    }
}

/// Whether FitNesse would show the fixture's message, and not mistake it for an error code. Java's
/// own server does not escape a stack trace, so a trace is accepted as it is.
fn is_only_words(exception: Exception<'_>) -> bool {
    let is_from_java = ["java.", "fitnesse."].iter().any(|name| exception.detail.starts_with(name));
    exception.control.is_none() && (is_from_java || !exception.reads_as_protocol())
}

fn cause_of_missing(wanted: &Value) -> &'static str {
    if wanted["words"] == true {
        "FitNesse would read the fixture's words as protocol, and drop the failure or end the run"
    } else if wanted["trace"].is_string() {
        "an unexpected exception must go without message:<<…>>, which hides its type and trace"
    } else if wanted.as_str().is_some_and(|text| text.contains(":IGNORE_")) {
        "FitNesse counts an exception unless the reply is this tag and nothing more"
    } else {
        "the server's rule for this instruction is not FitNesse's, or its demo fixture differs"
    }
}
