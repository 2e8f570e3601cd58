//! From one JSON value to one message.

use super::json::{Json, Object};
use crate::Source;
use anyhow::{Context, Result, anyhow, bail, ensure};
use slimwire_core::capture::{Decoder, Protocol};
use slimwire_core::slim::{self, Version};
use slimwire_core::{Dialect, Error, Limits, prococol, skillbridge, swank};

const OVERRULED: &str =
    "\"value\" disagrees with \"text\", which is what is written; remove \"text\" to use it";

fn in_words(error: Error) -> anyhow::Error {
    anyhow!("{}", error.to_string().split_once(": ").map_or("", |parts| parts.1))
}

/// Appends the message, and gives a warning if there is one.
pub fn encode(value: Json<'_>, source: &Source, out: &mut Vec<u8>) -> Result<Option<&'static str>> {
    let object = value.object().unwrap_or_default();
    let has = |key| object.contains_key(key);
    let mut emit = |bytes: &[u8], header: usize| {
        ensure!(
            bytes.len() - header <= source.max_message,
            "expected a message within the size limit of {} bytes; raise --max-message",
            source.max_message
        );
        out.extend(bytes);
        Ok(None)
    };
    match source.protocol.unwrap_or(Protocol::Slim) {
        Protocol::Slim | Protocol::Prococol if has("noise") => {
            let line = bytes_of(&object, "noise")?;
            ensure!(!line.contains(&b'\n'), "expected noise without a line break");
            emit(&[&*line, b"\n"].concat(), 1)
        }
        Protocol::Slim if has("text") || has("name") || has("value") => bail!(
            "this is not a Slim message; name its protocol with --protocol swank, skillbridge or \
             prococol"
        ),
        Protocol::Slim => {
            let mut writer = slim::Writer::new(Vec::new()).with_dialect(source.lengths);
            write_slim(value, &object, &mut writer)?;
            let frame = writer.finish().map_err(in_words)?;
            emit(
                frame,
                slim::grammar::length(frame).map_or(0, |(payload, _)| frame.len() - payload.len()),
            )?;
            Ok(looks_like_several_messages(value).then_some(AMBIGUOUS))
        }
        Protocol::Swank if has("text") => {
            let mut writer = swank::Writer::new(Vec::new());
            writer.payload(&bytes_of(&object, "text")?).map_err(in_words)?;
            emit(writer.bytes(), 6)?;
            let value = object.get("value").filter(|value| !agrees(**value, writer.bytes()));
            Ok(value.map(|_| OVERRULED))
        }
        Protocol::Swank if has("value") => emit(&expression_frame(object["value"])?, 6),
        Protocol::Swank => bail!("expected {{\"text\": …}} or {{\"value\": …}}"),
        Protocol::SkillBridge if has("text") => {
            let mut writer = skillbridge::Writer::new(Vec::new());
            writer.payload(&bytes_of(&object, "text")?).map_err(in_words)?;
            emit(writer.bytes(), 10)
        }
        Protocol::Prococol if has("name") => emit(prococol_message(&object)?.bytes(), 1),
        Protocol::Prococol => {
            bail!("expected {{\"name\": …, \"fields\": {{…}}}} or {{\"noise\": …}}")
        }
        _ => bail!("expected {{\"text\": …}}"),
    }
}

const AMBIGUOUS: &str = "this array is written as one message, but it looks like an array of \
                         messages; if it is, give each message a line of its own, as `jq -c '.[]'` does";

/// An instruction or a reply starts with its id, so no batch starts with three brackets.
fn looks_like_several_messages(value: Json<'_>) -> bool {
    let visible = value.source().bytes().filter(|byte| !byte.is_ascii_whitespace());
    visible.take(3).eq(*b"[[[")
}

fn write_slim(
    value: Json<'_>,
    object: &Object<'_>,
    writer: &mut slim::Writer<Vec<u8>>,
) -> Result<()> {
    if value.is_array() {
        write_item(value, writer)?;
    } else if value.is_string() && slim::is_bye(value.text()?.as_bytes()) {
        writer.bye();
    } else if let Some(version) = object.get("greeting") {
        let version = Version::parse(version.text()?.as_bytes());
        writer.greeting(version.ok().context("expected a version such as \"0.5\"")?);
    } else {
        bail!("expected an array, \"bye\", {{\"greeting\": …}} or {{\"noise\": …}}");
    }
    Ok(())
}

fn write_item(value: Json<'_>, writer: &mut slim::Writer<Vec<u8>>) -> Result<()> {
    if value.is_array() {
        return writer.list(|writer| value.each(&mut |item| write_item(item, writer)));
    }
    value.text().map(|text| writer.text(&text))
}

/// [`write_item`] for a value that is a tree already.
pub fn write_tree(value: &serde_json::Value, writer: &mut slim::Writer<Vec<u8>>) -> Result<()> {
    write_item(Json(&serde_json::value::to_raw_value(value)?), writer)
}

fn prococol_message(object: &Object<'_>) -> Result<prococol::Writer<Vec<u8>>> {
    let fields = match object.get("fields") {
        Some(fields) => fields.object().context("expected \"fields\" to be an object")?,
        None => Object::new(),
    };
    let fields: Vec<_> =
        fields.iter().map(|(key, value)| Ok((key, value.text()?))).collect::<Result<_>>()?;
    let mut writer = prococol::Writer::new(Vec::new());
    writer
        .message(&object["name"].text()?, fields)
        .map_err(in_words)
        .context("in a name or key")?;
    Ok(writer)
}

fn expression_frame(value: Json<'_>) -> Result<Vec<u8>> {
    let mut writer = swank::Writer::new(Vec::new());
    write_expression(value, &mut writer)?;
    writer.end_frame().map_err(in_words)?;
    Ok(writer.bytes().into())
}

fn write_expression(value: Json<'_>, writer: &mut swank::Writer<Vec<u8>>) -> Result<()> {
    let object = value.object().unwrap_or_default();
    let written = ["symbol", "number", "raw"].iter().find_map(|key| object.get(*key));
    let list = object.get("list").copied().or(Some(value).filter(|value| value.is_array()));
    if let Some(list) = list {
        writer.open();
        list.each(&mut |item| write_expression(item, writer))?;
        if let Some(&tail) = object.get("tail") {
            writer.dot();
            write_expression(tail, writer)?;
        }
        writer.close();
    } else if value.is_string() {
        writer.string(&*value.text()?);
    } else if let Some(written) = written {
        writer.verbatim(&written.text()?).map_err(in_words)?;
    } else {
        ensure!(
            value.source().parse::<f64>().is_ok(),
            "expected an s-expression: an array, a string, a number, or such as {{\"symbol\": \"t\"}}"
        );
        writer.verbatim(value.source()).map_err(in_words)?;
    }
    Ok(())
}

/// Whether decoding `frame` gives `value`, apart from differences in spelling.
fn agrees(value: Json<'_>, frame: &[u8]) -> bool {
    let decoded = value_of(frame);
    decoded.is_some()
        && (decoded.as_deref() == Some(value.source())
            || expression_frame(value).is_ok_and(|frame| value_of(&frame) == decoded))
}

fn value_of(frame: &[u8]) -> Option<String> {
    let mut decoder = Decoder::new(Some(Protocol::Swank), Dialect::Utf16, Limits::DEFAULT);
    let mut line = Vec::new();
    decoder.push(frame);
    decoder.next_record().ok()??.write_json(&mut line);
    Some(serde_json::from_slice::<Object<'_>>(&line).ok()?.get("value")?.source().into())
}

/// The bytes of a message. They come from the key `hex` if that agrees with the text under `key`,
/// and otherwise from that text.
fn bytes_of(object: &Object<'_>, key: &str) -> Result<Vec<u8>> {
    let text = object[key].text()?;
    let hex = object.get("hex").and_then(|hex| hex.text().ok());
    let exact: Option<Vec<u8>> = hex.and_then(|hex| {
        let pairs = hex.as_bytes().chunks(2);
        pairs.map(|pair| u8::from_str_radix(std::str::from_utf8(pair).ok()?, 16).ok()).collect()
    });
    Ok(exact
        .filter(|bytes| String::from_utf8_lossy(bytes) == text)
        .unwrap_or_else(|| text.into_owned().into_bytes()))
}
