//! Typed instructions and replies.

use crate::failure::Answer;
use crate::imports::{self, InstructionHead, ReplyHead};
use crate::values::{exception, shaped};
use slimwire_core::slim::{self, Control, Instruction, Operation, Reply, Writer};
use slimwire_core::{Dialect, ErrorKind};
use wasm_bindgen::prelude::*;

pub fn strings<'a>(words: impl IntoIterator<Item = &'a str>) -> Vec<String> {
    words.into_iter().map(String::from).collect()
}

#[wasm_bindgen]
pub fn parse_instruction(shape: &[u32], units: &[u16]) -> Answer<InstructionHead> {
    let writer = shaped(shape, units, Dialect::Utf16)?;
    let read = Instruction::parse(writer.finish_list()?.as_item())?;
    let operation = match read.operation {
        Operation::Import { path } => imports::import_of(path),
        Operation::Make { instance, class } => imports::make_of(instance, class),
        Operation::Call { instance, method } => imports::call_of(instance, method),
        Operation::CallAndAssign { symbol, instance, method } => {
            imports::call_and_assign_of(symbol, instance, method)
        }
        Operation::Assign { symbol } => imports::assign_of(symbol),
        _ => return Err(ErrorKind::BadInstruction.into()),
    };
    Ok(imports::instruction_of(read.id, operation, read.args.len()))
}

/// The words of an instruction before its arguments.
#[wasm_bindgen]
pub fn build_instruction(id: &str, given: &imports::Operation) -> Answer<Vec<String>> {
    let symbol = &given.symbol().unwrap_or_default();
    let instance = &given.instance().unwrap_or_default();
    let name = &given.path().or(given.class()).or(given.method()).unwrap_or_default();
    let operation = match given.name().as_str() {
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

#[wasm_bindgen]
pub fn parse_reply(shape: &[u32], units: &[u16]) -> Answer<ReplyHead> {
    let writer = shaped(shape, units, Dialect::Utf16)?;
    let Reply { id, answer, .. } = Reply::parse(writer.finish_list()?.as_item())?;
    Ok(match answer {
        slim::Answer::Exception(exception) => imports::exception_reply_of(
            id,
            exception.detail,
            exception.is_missing_method(),
            exception.control.map(Control::name),
            exception.message,
        ),
        slim::Answer::Void => imports::void_reply_of(id),
        _ => imports::value_reply_of(id),
    })
}

#[wasm_bindgen]
pub fn build_void() -> String {
    slim::VOID.into()
}

#[wasm_bindgen]
pub fn build_exception(control: &str, message: &str, detail: &str) -> Answer<String> {
    let mut writer = Writer::new(Vec::new());
    writer.list(|writer| writer.exception(exception(control, message, detail)));
    Ok(writer.finish_list()?.get(0).unwrap_or_default().text().into())
}
