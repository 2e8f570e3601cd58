//! The types of `package/internal/values.ts`, and its functions that make them.

use wasm_bindgen::prelude::*;

#[wasm_bindgen(typescript_custom_section)]
const TYPES: &str = r##"
import type { InstructionHead, ReplyHead, Row, Span } from "#values";
import type { Diagnosis, Operation } from "slimwire";
"##;

#[wasm_bindgen(raw_module = "#values")]
extern "C" {
    #[wasm_bindgen(typescript_type = "Diagnosis")]
    pub type Diagnosis;
    #[wasm_bindgen(typescript_type = "Operation")]
    pub type Operation;
    #[wasm_bindgen(typescript_type = "InstructionHead")]
    pub type InstructionHead;
    #[wasm_bindgen(typescript_type = "ReplyHead")]
    pub type ReplyHead;
    #[wasm_bindgen(typescript_type = "Date")]
    pub type LocalDate;
    #[wasm_bindgen(typescript_type = "Row")]
    pub type Row;
    #[wasm_bindgen(typescript_type = "Span")]
    pub type Span;

    #[wasm_bindgen(js_name = diagnosisOf)]
    pub fn diagnosis_of(code: u8, text: &str, dialect: Option<&str>) -> Option<Diagnosis>;
    #[wasm_bindgen(js_name = errorOf)]
    pub fn error_of(
        message: &str,
        kind: &str,
        offset: f64,
        amount: usize,
        diagnosis: Option<Diagnosis>,
    ) -> JsValue;

    #[wasm_bindgen(js_name = importOf)]
    pub fn import_of(path: &str) -> Operation;
    #[wasm_bindgen(js_name = makeOf)]
    pub fn make_of(instance: &str, class: &str) -> Operation;
    #[wasm_bindgen(js_name = callOf)]
    pub fn call_of(instance: &str, method: &str) -> Operation;
    #[wasm_bindgen(js_name = callAndAssignOf)]
    pub fn call_and_assign_of(symbol: &str, instance: &str, method: &str) -> Operation;
    #[wasm_bindgen(js_name = assignOf)]
    pub fn assign_of(symbol: &str) -> Operation;
    #[wasm_bindgen(js_name = instructionOf)]
    pub fn instruction_of(id: &str, operation: Operation, argument_count: usize)
    -> InstructionHead;

    #[wasm_bindgen(method, getter, js_name = operation)]
    pub fn name(this: &Operation) -> String;
    #[wasm_bindgen(method, getter)]
    pub fn path(this: &Operation) -> Option<String>;
    #[wasm_bindgen(method, getter)]
    pub fn class(this: &Operation) -> Option<String>;
    #[wasm_bindgen(method, getter)]
    pub fn instance(this: &Operation) -> Option<String>;
    #[wasm_bindgen(method, getter)]
    pub fn method(this: &Operation) -> Option<String>;
    #[wasm_bindgen(method, getter)]
    pub fn symbol(this: &Operation) -> Option<String>;

    #[wasm_bindgen(js_name = valueReplyOf)]
    pub fn value_reply_of(id: &str) -> ReplyHead;
    #[wasm_bindgen(js_name = voidReplyOf)]
    pub fn void_reply_of(id: &str) -> ReplyHead;
    #[wasm_bindgen(js_name = exceptionReplyOf)]
    pub fn exception_reply_of(
        id: &str,
        detail: &str,
        is_missing_method: bool,
        control: Option<&str>,
        message: Option<&str>,
    ) -> ReplyHead;

    #[wasm_bindgen(js_name = dateOf)]
    pub fn date_of(year: u16, month: u8, day: u8) -> LocalDate;
    #[wasm_bindgen(js_name = rowOf)]
    pub fn row_of(key: &str, value: &str) -> Row;
    #[wasm_bindgen(js_name = spanOf)]
    pub fn span_of(start: usize, end: usize) -> Span;
}
