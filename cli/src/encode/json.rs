//! Reads JSON in place, without building a tree. A tree would take sixty times the text's size.

use anyhow::{Context, Result, bail};
use indexmap::IndexMap;
use serde::de::{SeqAccess, Visitor};
use serde::{Deserialize, Deserializer};
use serde_json::value::RawValue;
use slimwire_core::slim::NULL;
use slimwire_core::slim::convert::Float;
use std::borrow::Cow;

/// A value that is well formed.
#[derive(Clone, Copy)]
pub struct Json<'a>(pub &'a RawValue);

impl<'a> Deserialize<'a> for Json<'a> {
    fn deserialize<D: Deserializer<'a>>(source: D) -> Result<Self, D::Error> {
        <&RawValue>::deserialize(source).map(Self)
    }
}

pub type Object<'a> = IndexMap<String, Json<'a>>;

impl<'a> Json<'a> {
    pub fn source(self) -> &'a str {
        self.0.get()
    }

    pub fn is_array(self) -> bool {
        self.source().starts_with('[')
    }

    pub fn is_string(self) -> bool {
        self.source().starts_with('"')
    }

    pub fn object(self) -> Option<Object<'a>> {
        serde_json::from_str(self.source()).ok()
    }

    /// Hands `take` each item of an array.
    pub fn each(self, take: &mut dyn FnMut(Json<'a>) -> Result<()>) -> Result<()> {
        let mut failure = None;
        let items = Items { take, failure: &mut failure };
        let read = serde_json::Deserializer::from_str(self.source()).deserialize_seq(items);
        failure.map_or_else(|| read.ok().context("expected an array"), Err)
    }

    /// A number keeps the digits it was written with, unless it has an exponent.
    pub fn text(self) -> Result<Cow<'a, str>> {
        const EXPECTED: &str = "expected text, a number, a boolean or null";
        let source = self.source();
        Ok(match source.as_bytes()[0] {
            b'"' if !source.contains('\\') => source[1..source.len() - 1].into(),
            b'"' => serde_json::from_str::<String>(source)
                .ok()
                .context("expected JSON: an escape is half a surrogate pair")?
                .into(),
            b'[' => bail!("{EXPECTED}, but found an array"),
            b'{' => bail!(
                "{EXPECTED}, but found an object, which the protocol cannot carry; if it is a message, give it a line of its own"
            ),
            b'n' => NULL.into(),
            _ => match source.parse::<f64>() {
                Ok(number) if number.is_finite() && source.contains(['e', 'E']) => {
                    Float(number).to_string().into()
                }
                _ => source.into(),
            },
        })
    }
}

struct Items<'t, 'a> {
    take: &'t mut dyn FnMut(Json<'a>) -> Result<()>,
    failure: &'t mut Option<anyhow::Error>,
}

impl<'a> Visitor<'a> for Items<'_, 'a> {
    type Value = ();

    fn expecting(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("an array")
    }

    fn visit_seq<A: SeqAccess<'a>>(self, mut items: A) -> Result<(), A::Error> {
        while self.failure.is_none()
            && let Some(item) = items.next_element()?
        {
            *self.failure = (self.take)(item).err();
        }
        Ok(())
    }
}
