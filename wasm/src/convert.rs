//! Between Slim's text and typed values.

use crate::failure::Answer;
use crate::imports::{LocalDate, Row, date_of, row_of};
use crate::messages::strings;
use crate::values::shaped;
use slimwire_core::slim::convert::{self, Date, HashTable, QueryRow};
use slimwire_core::{Dialect, ErrorKind};
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
pub fn parse_integer(text: &str) -> Answer<i64> {
    Ok(convert::parse_integer(text)?)
}

#[wasm_bindgen]
pub fn float_literal(text: &str) -> Option<String> {
    convert::float_literal(text).map(String::from)
}

#[wasm_bindgen]
pub fn lay_out_float(shortest: &str) -> String {
    let mut text = String::new();
    convert::lay_out_float(shortest, &mut text).map(|()| text).unwrap_or_default()
}

#[wasm_bindgen]
pub fn parse_bool(text: &str) -> bool {
    convert::parse_bool(text)
}

#[wasm_bindgen]
pub fn parse_date(text: &str) -> Answer<LocalDate> {
    let date = Date::parse(text)?;
    Ok(date_of(date.year(), date.month(), date.day()))
}

#[wasm_bindgen]
pub fn format_date(year: i32, month: u8, day: u8) -> Answer<String> {
    Ok(year
        .try_into()
        .ok()
        .and_then(|year| Date::new(year, month, day))
        .ok_or(ErrorKind::BadValue)?
        .to_string())
}

#[wasm_bindgen]
pub fn parse_list(text: &str) -> Vec<String> {
    strings(convert::parse_list(text))
}

#[wasm_bindgen]
pub fn spell_list(shape: &[u32], units: &[u16]) -> Answer<String> {
    Ok(shaped(shape, units, Dialect::Utf16)?.finish_list()?.to_string())
}

#[wasm_bindgen]
pub fn parse_hash(text: &str) -> Vec<Row> {
    let rows = convert::parse_hash(text);
    rows.map(|(key, value)| row_of(&key.to_string(), &value.to_string())).collect()
}

#[wasm_bindgen]
pub fn format_hash(keys: Vec<String>, values: Vec<String>) -> String {
    HashTable(keys.iter().zip(&values)).to_string()
}

#[wasm_bindgen]
pub fn format_query_row(names: Vec<String>, values: Vec<String>) -> String {
    QueryRow(names.iter().zip(&values)).to_string()
}
