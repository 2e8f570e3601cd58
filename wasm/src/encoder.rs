//! Writing.

use crate::decoder::dialect_of;
use crate::failure::Answer;
use crate::values::shaped;
use slimwire_core::slim::{Version, Writer};
use slimwire_core::{ErrorKind, prococol, skillbridge, swank};
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
pub fn encode_list(shape: &[u32], units: &[u16], dialect: &str) -> Answer<Vec<u8>> {
    Ok(shaped(shape, units, dialect_of(dialect)?)?.finish()?.into())
}

/// The greeting or, without a version, `bye`.
#[wasm_bindgen]
pub fn encode_signal(version: Option<String>) -> Answer<Vec<u8>> {
    let mut writer = Writer::new(Vec::new());
    match version {
        Some(version) => writer.greeting(Version::parse(version.as_bytes())?),
        None => writer.bye(),
    }
    Ok(writer.finish()?.into())
}

#[wasm_bindgen]
pub fn encode_swank(payload: &[u8]) -> Answer<Vec<u8>> {
    let mut writer = swank::Writer::new(Vec::new());
    writer.payload(payload)?;
    Ok(writer.bytes().into())
}

#[wasm_bindgen]
pub fn encode_skillbridge(payload: &[u8]) -> Answer<Vec<u8>> {
    let mut writer = skillbridge::Writer::new(Vec::new());
    writer.payload(payload)?;
    Ok(writer.bytes().into())
}

/// `fields` holds keys and values in turn.
#[wasm_bindgen]
pub fn encode_prococol(name: &str, fields: Vec<String>) -> Answer<Vec<u8>> {
    let mut writer = prococol::Writer::new(Vec::new());
    writer.message(name, fields.as_chunks().0.iter().map(|[key, value]| (key, value)))?;
    Ok(writer.bytes().into())
}

/// Builds the text of an s-expression.
#[wasm_bindgen]
pub struct Expression(swank::Writer<Vec<u8>>);

#[wasm_bindgen]
impl Expression {
    #[wasm_bindgen(constructor)]
    pub fn new() -> Self {
        Self(swank::Writer::new(Vec::new()))
    }

    /// `kind` is one of `(`, `)`, `.`, `"` for a string, or anything else for one expression as it
    /// is written.
    pub fn add(&mut self, kind: char, text: &str) -> Answer {
        match kind {
            '(' => self.0.open(),
            ')' => self.0.close(),
            '.' => self.0.dot(),
            '"' => self.0.string(text),
            _ => {
                let whole = Some(swank::Expr::parse(text.as_bytes(), Default::default())?)
                    .filter(|expr| expr.text() == text);
                self.0.value(whole.ok_or(ErrorKind::TrailingText)?.value());
            }
        }
        Ok(())
    }

    pub fn frame(&mut self) -> Answer<Vec<u8>> {
        self.0.end_frame()?;
        Ok(self.0.bytes().into())
    }
}
