//! Calls as people read them, and as JSON.

use serde_json::{Value, json};
use slimwire_core::Limits;
use slimwire_core::capture::{Call, Status, Table, Visible};
use slimwire_core::slim::{Event, Exception, Item, VOID};

/// Such as `[id, call, till, add, "7"]`. Text that is more than a plain word is quoted, so that
/// each space shows.
pub fn spelled(item: Item<'_>) -> String {
    let mut shown = String::new();
    let mut is_first = true;
    for event in item.walk(Limits::DEFAULT.depth) {
        if !is_first && !matches!(event, Event::Close) {
            shown += ", ";
        }
        is_first = matches!(event, Event::Open(_));
        match event {
            Event::Open(_) => shown.push('['),
            Event::Close => shown.push(']'),
            Event::Text(text) => shown += &word(text),
        }
    }
    shown
}

fn word(text: &str) -> String {
    let is_plain = |letter: char| letter.is_ascii_alphanumeric() || "_.$/-".contains(letter);
    if !text.is_empty() && text.chars().all(is_plain) {
        return text.into();
    }
    format!("\"{}\"", Visible(text.as_bytes()).to_string().replace('"', "\\\""))
}

pub fn instruction(call: &Call<'_>) -> String {
    call.instruction.map_or("(no instruction)".into(), |placed| spelled(placed.item))
}

/// The call's result or failure, on one line.
pub fn outcome(call: &Call<'_>) -> String {
    let Some(value) = call.value().or(call.reply.map(|placed| placed.item)) else {
        return if call.status == Status::Skipped { "(skipped)" } else { "NO REPLY" }.into();
    };
    match (call.status, Exception::parse(value.text())) {
        (Status::Optional, _) => "(optional, and missing)".into(),
        (_, Some(exception)) => {
            let kind = exception.control.map_or("EXCEPTION", |control| control.name());
            let line = exception.message.unwrap_or(exception.detail).trim().lines().next();
            format!("{kind} {}", Visible(line.unwrap_or_default().as_bytes()))
        }
        _ if value.text() == VOID => "(void)".into(),
        _ => spelled(value),
    }
}

pub fn title(table: &Table<'_>) -> String {
    Visible(table.title().as_bytes()).to_string()
}

pub fn json_of(item: Option<Item<'_>>) -> Value {
    let mut open = vec![Vec::new()];
    for event in item.into_iter().flat_map(|item| item.walk(Limits::DEFAULT.depth)) {
        let value = match event {
            Event::Open(_) => {
                open.push(Vec::new());
                continue;
            }
            Event::Text(text) => text.into(),
            Event::Close => open.pop().into(),
        };
        if let Some(list) = open.last_mut() {
            list.push(value);
        }
    }
    open.pop().and_then(|mut top| top.pop()).unwrap_or_default()
}

/// The keys that `decode` and `replay` share.
pub fn json(batch: usize, table: &Table<'_>, call: &Call<'_>) -> Value {
    json!({
        "batch": batch,
        "table": table.kind,
        "fixture": table.fixture,
        "instruction": json_of(call.instruction.map(|placed| placed.item)),
        "reply": json_of(call.value()),
        "status": call.status.name(),
    })
}
