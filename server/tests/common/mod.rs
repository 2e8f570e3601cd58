//! Frames from and to JSON, and a conversation of one batch.

use serde_json::{Value, json};
use slimwire_core::Dialect;
use slimwire_core::slim::{Item, List, Writer, grammar};
use slimwire_server::{Host, Options, converse};
use std::sync::Arc;

pub fn frame(batch: &Value) -> Vec<u8> {
    fn write(value: &Value, writer: &mut Writer<Vec<u8>>) {
        match value.as_array() {
            Some(items) => writer.list(|writer| items.iter().for_each(|item| write(item, writer))),
            None => writer.text(value.as_str().unwrap()),
        }
    }
    let mut writer = Writer::new(Vec::new());
    write(batch, &mut writer);
    writer.finish().unwrap().to_vec()
}

pub fn list_in(frame: &[u8]) -> List<'_> {
    List::parse(grammar::frame(frame).unwrap().1, Dialect::Utf16).unwrap()
}

pub fn json_of(item: Item<'_>) -> Value {
    item.as_list().map_or(item.text().into(), |list| list.iter().map(json_of).collect())
}

/// The answers of a whole server to one batch. Each instruction is given without its id.
pub fn ask(host: &Arc<impl Host>, flags: &[&str], instructions: Value) -> Vec<Value> {
    let with_id = |words: &Value| {
        [json!("id")].iter().chain(words.as_array().unwrap()).cloned().collect::<Value>()
    };
    let mut output = Vec::new();
    converse(
        host,
        &Options::parse(flags.iter().copied()).unwrap(),
        &frame(&instructions.as_array().unwrap().iter().map(with_id).collect())[..],
        &mut output,
    )
    .unwrap();
    list_in(output.strip_prefix(b"Slim -- V0.5\n").unwrap())
        .iter()
        .map(|reply| json_of(reply)[1].clone())
        .collect()
}
