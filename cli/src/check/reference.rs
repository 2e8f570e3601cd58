//! The reference cases: what FitNesse's Java server answers with the demo fixtures.

use super::peer::{Peer, Trouble, abridged, frame_of};
use serde_json::{Value, json};

pub fn cases() -> serde_json::Result<Vec<Value>> {
    include_str!("reference-cases.jsonl").lines().map(serde_json::from_str).collect()
}

pub fn has_demo_fixtures(peer: &mut Peer) -> bool {
    peer.send(&frame_of(&json!([["probe", "make", "probe", "demo.Echo"]])), usize::MAX);
    peer.receive("").is_ok_and(|replies| replies == json!([["probe", "OK"]]))
}

fn items(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

pub fn run(case: &Value, peer: &mut Peer) -> Result<(), Trouble> {
    for batch in items(&case["batches"]) {
        peer.send(&frame_of(&batch["send"]), usize::MAX);
        let (wanted, replies) =
            (items(&batch["expect"]), peer.receive(&batch["expect"].to_string())?);
        let shown = |value: &Value| abridged(value.to_string().as_bytes()).replace("\\\\", "\\");
        for pair in wanted {
            let with_id = |list| items(list).iter().find(|other| other[0] == pair[0]);
            let reply = with_id(&replies);
            if !reply.is_some_and(|reply| matches(&pair[1], &reply[1])) {
                let cause = "the server's rule for this instruction is not FitNesse's, or its demo fixture differs";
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

/// An object stands for an exception: it gives the answer's start, and texts of which one is in it.
fn matches(wanted: &Value, answer: &Value) -> bool {
    let (Some(start), Some(text)) = (wanted["starts"].as_str(), answer.as_str()) else {
        return wanted == answer;
    };
    let parts = items(&wanted["contains_any"]);
    text.starts_with(start)
        && (parts.is_empty()
            || parts.iter().filter_map(Value::as_str).any(|part| text.contains(part)))
}
