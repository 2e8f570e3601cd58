//! Between Slim's text and typed values.

use crate::failure::Answer;
use crate::imports::{LocalDate, Row, date_of, row_of};
use crate::messages::strings;
use crate::nodes::nodes;
use slimwire_core::ErrorKind;
use slimwire_core::slim::Arg;
use slimwire_core::slim::call::{self, Kind, Refusal, Type, Value};
use slimwire_core::slim::convert::{self, Date};
use wasm_bindgen::prelude::*;

/// The types that `convert` offers.
#[wasm_bindgen]
pub enum Wanted {
    Bool,
    Integer,
    Float,
    Date,
    List,
    Hash,
    Class,
}

/// `None` stands for null. Each function below returns nothing if the argument is refused.
fn arg(text: Option<&str>) -> Arg<'_> {
    text.map_or(Arg::Null, Arg::Text)
}

#[wasm_bindgen]
pub fn refusal(text: Option<String>, wanted: Wanted, class: &str, reason: &str) -> String {
    let kind = match wanted {
        Wanted::Bool => Kind::Bool,
        Wanted::Integer => Kind::Integer,
        Wanted::Float => Kind::Float,
        Wanted::Date => Kind::Date,
        Wanted::List => Kind::List,
        Wanted::Hash => Kind::Hash,
        Wanted::Class => Kind::Converted,
    };
    let mut message = String::new();
    Refusal::new(arg(text.as_deref()), Type::named(kind, class))
        .because(reason)
        .spell(&mut |piece| message.push_str(piece));
    message
}

#[wasm_bindgen]
pub fn parse_integer(text: Option<String>) -> Option<i64> {
    match call::convert(arg(text.as_deref()), Type::of(Kind::Integer))? {
        Value::Integer(number) => Some(number),
        _ => None,
    }
}

/// JavaScript rounds the literal. Rust's code for that would be a sixth of this module.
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
pub fn parse_bool(text: Option<String>) -> Option<bool> {
    match call::convert(arg(text.as_deref()), Type::of(Kind::Bool))? {
        Value::Bool(truth) => Some(truth),
        _ => None,
    }
}

#[wasm_bindgen]
pub fn parse_date(text: Option<String>) -> Option<LocalDate> {
    match call::convert(arg(text.as_deref()), Type::of(Kind::Date))? {
        Value::Date(date) => Some(date_of(date.year(), date.month(), date.day())),
        _ => None,
    }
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
pub fn parse_list(text: Option<String>) -> Option<Vec<String>> {
    let Value::List(items) = call::convert(arg(text.as_deref()), Type::of(Kind::List))? else {
        return None;
    };
    // The items of text are all text.
    Some(strings(
        items.filter_map(|item| if let Arg::Text(text) = item { Some(text) } else { None }),
    ))
}

#[wasm_bindgen]
pub fn parse_hash(text: Option<String>) -> Option<Vec<Row>> {
    let Value::Hash(rows) = call::convert(arg(text.as_deref()), Type::of(Kind::Hash))? else {
        return None;
    };
    Some(rows.map(|(key, value)| row_of(&key.to_string(), &value.to_string())).collect())
}

#[wasm_bindgen]
pub fn spell_nodes(entries: &[u32], texts: &str) -> Answer<String> {
    let mut text = String::new();
    call::spell_nodes(nodes(entries, texts), &mut |piece| text.push_str(piece))?;
    Ok(text)
}
