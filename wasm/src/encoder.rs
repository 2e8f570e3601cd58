//! Writing.

use crate::decoder::dialect_of;
use crate::failure::Answer;
use crate::values::shaped;
use slimwire_core::slim::{Version, Writer};
use slimwire_core::{prococol, skillbridge, swank};
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
pub fn encode_list(shape: &[u32], units: &[u16], dialect: &str) -> Answer<Vec<u8>> {
    Ok(shaped(shape, units, dialect_of(dialect)?)?.finish()?.into())
}

#[wasm_bindgen]
pub fn encode_greeting(version: &str) -> Answer<Vec<u8>> {
    let mut writer = Writer::new(Vec::new());
    writer.greeting(Version::parse(version.as_bytes())?);
    Ok(writer.finish()?.into())
}

#[wasm_bindgen]
pub fn encode_bye() -> Answer<Vec<u8>> {
    let mut writer = Writer::new(Vec::new());
    writer.bye();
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

#[wasm_bindgen]
pub fn encode_prococol(name: &str, keys: Vec<String>, values: Vec<String>) -> Answer<Vec<u8>> {
    let mut writer = prococol::Writer::new(Vec::new());
    writer.message(name, keys.iter().zip(&values))?;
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

    pub fn open(&mut self) {
        self.0.open();
    }

    pub fn close(&mut self) {
        self.0.close();
    }

    pub fn dot(&mut self) {
        self.0.dot();
    }

    pub fn string(&mut self, text: &str) {
        self.0.string(text);
    }

    /// One expression, as it is written.
    pub fn verbatim(&mut self, text: &str) -> Answer {
        Ok(self.0.verbatim(text)?)
    }

    pub fn frame(&mut self) -> Answer<Vec<u8>> {
        self.0.end_frame()?;
        Ok(self.0.bytes().into())
    }
}
