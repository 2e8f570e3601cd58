//! Typed instructions and replies.

use crate::failure::Answer;
use crate::values::{exception, shaped};
use slimwire_core::slim::{self, Control, Instruction, Operation, Reply, Writer};
use slimwire_core::{Dialect, ErrorKind};
use wasm_bindgen::prelude::*;

pub fn strings<'a>(words: impl IntoIterator<Item = &'a str>) -> Vec<String> {
    words.into_iter().map(String::from).collect()
}

/// The id, the number of arguments, the operation, then the name and value of each field.
#[wasm_bindgen]
pub fn parse_instruction(shape: &[u32], units: &[u16]) -> Answer<Vec<String>> {
    let writer = shaped(shape, units, Dialect::Utf16)?;
    let read = Instruction::parse(writer.finish_list()?.as_item())?;
    let words: &[&str] = match read.operation {
        Operation::Import { path } => &["import", "path", path],
        Operation::Make { instance, class } => &["make", "instance", instance, "class", class],
        Operation::Call { instance, method } => &["call", "instance", instance, "method", method],
        Operation::CallAndAssign { symbol, instance, method } => {
            &["callAndAssign", "symbol", symbol, "instance", instance, "method", method]
        }
        Operation::Assign { symbol } => &["assign", "symbol", symbol],
        _ => return Err(ErrorKind::BadInstruction.into()),
    };
    Ok(strings([read.id, &read.args.len().to_string()].into_iter().chain(words.iter().copied())))
}

/// The words of an instruction before its arguments. `name` is the path, class or method.
#[wasm_bindgen]
pub fn build_instruction(
    id: &str,
    operation: &str,
    symbol: &str,
    instance: &str,
    name: &str,
) -> Answer<Vec<String>> {
    let operation = match operation {
        "import" => Operation::Import { path: name },
        "make" => Operation::Make { instance, class: name },
        "call" => Operation::Call { instance, method: name },
        "callAndAssign" => Operation::CallAndAssign { symbol, instance, method: name },
        "assign" => Operation::Assign { symbol },
        _ => return Err(ErrorKind::BadInstruction.into()),
    };
    let mut writer = Writer::new(Vec::new());
    let mark = writer.open_instruction(id, operation);
    writer.close(mark);
    Ok(strings(writer.finish_list()?.iter().map(|word| word.text())))
}

/// The id, then `value`, `void`, or `exception` and then its control, whether a method is missing,
/// its detail and any message.
#[wasm_bindgen]
pub fn parse_reply(shape: &[u32], units: &[u16]) -> Answer<Vec<String>> {
    let writer = shaped(shape, units, Dialect::Utf16)?;
    let Reply { id, answer, .. } = Reply::parse(writer.finish_list()?.as_item())?;
    Ok(match answer {
        slim::Answer::Exception(exception) => {
            let missing = if exception.is_missing_method() { "missing" } else { "" };
            strings(
                [
                    id,
                    "exception",
                    exception.control.map_or("", Control::name),
                    missing,
                    exception.detail,
                ]
                .into_iter()
                .chain(exception.message),
            )
        }
        slim::Answer::Void => strings([id, "void"]),
        _ => strings([id, "value"]),
    })
}

/// The value of a reply that is an exception or, without a message, void.
#[wasm_bindgen]
pub fn build_answer(control: &str, message: Option<String>, detail: &str) -> Answer<String> {
    let mut writer = Writer::new(Vec::new());
    let mark = writer.open();
    match &message {
        Some(message) => writer.exception(exception(control, message, detail)),
        None => writer.void(),
    }
    writer.close(mark);
    Ok(writer.finish_list()?.get(0).unwrap_or_default().text().into())
}
