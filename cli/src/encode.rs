//! `slimwire encode`

use crate::input::Input;
use crate::json_values::{JsonValues, Piece};
use crate::output::Output;
use crate::{Malformed, Source};
use anyhow::{Context, Result, anyhow, bail, ensure};
use serde::Deserialize;
use serde_json::{Map, Value};
use slimwire_core::capture::{Fault, Protocol};
use slimwire_core::slim::convert::Float;
use slimwire_core::slim::{self, NULL, Version};
use slimwire_core::{Error, ErrorKind, prococol, skillbridge, swank};
use std::borrow::Cow;

pub fn run(source: &Source) -> Result<()> {
    // Parsing recurses, so the stack is sized for the depth limit.
    let stack = (1 << 20) + source.limits().expression_depth * 8192;
    std::thread::scope(|scope| {
        let worker = std::thread::Builder::new()
            .stack_size(stack)
            .spawn_scoped(scope, || encode_all(source))?;
        worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}

fn encode_all(source: &Source) -> Result<()> {
    let input = Input::open(source.file.as_deref())?;
    let mut output = Output::new(input.size);
    let mut values = JsonValues::new(source.limits());
    let malformed = |explanation| Malformed(format!("{}: {explanation}", input.name));
    while let Some(chunk) = input.next()? {
        let mut rest = &chunk[..];
        let outcome = std::iter::from_fn(|| match values.feed(&mut rest) {
            Ok(whole) => whole.then(|| encode_piece(&values.piece, source, &mut output.pending)),
            Err(limit) => Some(Err(locate(&values.piece, values.piece.text.len() - 1, &limit))),
        })
        .collect::<Result<(), String>>();
        output.flush(chunk.len())?;
        outcome.map_err(malformed)?;
    }
    if values.has_rest() {
        encode_piece(&values.piece, source, &mut output.pending).map_err(malformed)?;
    }
    output.flush(0)
}

fn locate(piece: &Piece, at: usize, trouble: &str) -> String {
    let line = piece.line + 1 + piece.text[..at].iter().filter(|&&byte| byte == b'\n').count();
    let around =
        Fault::new(Error::from(ErrorKind::BadValue).offset_by(at as u64), &piece.text, 0, None);
    format!(
        "at byte {} (line {line}): {trouble}\n  near: {}",
        piece.offset + at as u64,
        around.excerpt()
    )
}

fn encode_piece(piece: &Piece, source: &Source, out: &mut Vec<u8>) -> Result<(), String> {
    let mut parser = serde_json::Deserializer::from_slice(&piece.text);
    parser.disable_recursion_limit();
    let value = Value::deserialize(&mut parser)
        .and_then(|value| parser.end().map(|()| value))
        .map_err(|error| {
            let line_start: usize = piece
                .text
                .split_inclusive(|&byte| byte == b'\n')
                .take(error.line().saturating_sub(1))
                .map(<[u8]>::len)
                .sum();
            let at = (line_start + error.column()).saturating_sub(1).min(piece.text.len());
            let reason = error.to_string();
            let cause = match piece.text[..] {
                _ if std::str::from_utf8(&piece.text).is_err() => {
                    "the file is in another encoding; save it as UTF-8"
                }
                [b'0', b'0', ..] | [b'[', b'0', b'0', ..] | [b'S', b'l', b'i', b'm', ..] => {
                    "this is wire traffic already, which `slimwire decode` reads"
                }
                [b'`' | b'#' | b'/', ..] => {
                    "JSON has no comments or Markdown fences; remove this line"
                }
                _ if error.is_eof() => "the input was cut off, or a bracket or quote is missing",
                _ => "a typing mistake, such as a comma too many or too few",
            };
            let trouble = format!(
                "expected JSON: {}",
                reason.rsplit_once(" at line ").map_or(&*reason, |parts| parts.0)
            );
            format!("{}\n  likely cause: {cause}", locate(piece, at, &trouble))
        })?;
    encode(&value, source, out).map_err(|error| locate(piece, 0, &format!("{error:#}")))
}

fn encode(value: &Value, source: &Source, out: &mut Vec<u8>) -> Result<()> {
    let protocol = source.protocol.unwrap_or(Protocol::Slim);
    let object = value.as_object();
    let having = |key| object.filter(|object| object.contains_key(key));
    let mut emit = |bytes: &[u8], header: usize| {
        ensure!(
            bytes.len() - header <= source.max_message,
            "expected a message within the size limit of {} bytes; raise --max-message",
            source.max_message
        );
        out.extend(bytes);
        Ok(())
    };
    let in_words = |error: Error| {
        anyhow!("{}", error.to_string().split_once(": ").map_or("", |parts| parts.1))
    };
    match (protocol, having("noise"), having("text"), having("name")) {
        (Protocol::Slim | Protocol::Prococol, Some(noise), ..) => {
            let line = bytes_of(noise, "noise")?;
            ensure!(!line.contains(&b'\n'), "expected noise without a line break");
            emit(&[&*line, b"\n"].concat(), 1)
        }
        (Protocol::Slim, _, None, None) => {
            let mut writer = slim::Writer::new(Vec::new()).with_dialect(source.lengths);
            write_slim(value, &mut writer)?;
            let frame = writer.finish().map_err(in_words)?;
            emit(
                frame,
                slim::grammar::length(frame).map_or(0, |(payload, _)| frame.len() - payload.len()),
            )
        }
        (Protocol::Slim, ..) => bail!(
            "this is not a Slim message; name its protocol with --protocol swank, skillbridge or \
             prococol"
        ),
        (Protocol::Swank, _, Some(frame), _) => {
            let mut writer = swank::Writer::new(Vec::new());
            writer.payload(&bytes_of(frame, "text")?).map_err(in_words)?;
            emit(writer.bytes(), 6)
        }
        (Protocol::SkillBridge, _, Some(frame), _) => {
            let mut writer = skillbridge::Writer::new(Vec::new());
            writer.payload(&bytes_of(frame, "text")?).map_err(in_words)?;
            emit(writer.bytes(), 10)
        }
        (Protocol::Prococol, .., Some(message)) => {
            let fields = message
                .get("fields")
                .map(|fields| fields.as_object().context("expected \"fields\" to be an object"))
                .transpose()?;
            let fields: Vec<_> = fields
                .into_iter()
                .flatten()
                .map(|(key, value)| Ok((key, text_of(value)?)))
                .collect::<Result<_>>()?;
            let mut writer = prococol::Writer::new(Vec::new());
            writer
                .message(&text_of(&message["name"])?, fields)
                .map_err(in_words)
                .context("in a name or key")?;
            emit(writer.bytes(), 1)
        }
        (Protocol::Prococol, ..) => {
            bail!("expected {{\"name\": …, \"fields\": {{…}}}} or {{\"noise\": …}}")
        }
        _ => bail!("expected {{\"text\": …}}"),
    }
}

fn write_slim(value: &Value, writer: &mut slim::Writer<Vec<u8>>) -> Result<()> {
    match (value, value.get("greeting")) {
        (Value::Array(_), _) => write_item(value, writer)?,
        (Value::String(text), _) if slim::is_bye(text.as_bytes()) => writer.bye(),
        (_, Some(version)) => writer.greeting(
            Version::parse(text_of(version)?.as_bytes())
                .ok()
                .context("expected a version such as \"0.5\"")?,
        ),
        _ => bail!("expected an array, \"bye\", {{\"greeting\": …}} or {{\"noise\": …}}"),
    }
    Ok(())
}

pub fn write_item(value: &Value, writer: &mut slim::Writer<Vec<u8>>) -> Result<()> {
    match value {
        Value::Array(items) => {
            writer.list(|writer| items.iter().try_for_each(|item| write_item(item, writer)))
        }
        _ => text_of(value).map(|text| writer.text(&text)),
    }
}

/// A number keeps the digits it was written with, unless it has an exponent.
fn text_of(value: &Value) -> Result<Cow<'_, str>> {
    Ok(match value {
        Value::String(text) => text.into(),
        Value::Number(number) => {
            let exponential = number.as_f64().filter(|_| number.as_str().contains(['e', 'E']));
            exponential.map_or(number.as_str().into(), |number| Float(number).to_string().into())
        }
        Value::Bool(flag) => flag.to_string().into(),
        Value::Null => NULL.into(),
        Value::Array(_) => bail!("expected text, a number, a boolean or null, but found an array"),
        Value::Object(_) => bail!(
            "expected text, a number, a boolean or null, but found an object, which the protocol \
             cannot carry"
        ),
    })
}

/// The text under `key`, or the exact bytes under `hex` if they still read as that text.
fn bytes_of(object: &Map<String, Value>, key: &str) -> Result<Vec<u8>> {
    let text = text_of(&object[key])?;
    let pairs = object.get("hex").and_then(Value::as_str).map(|hex| hex.as_bytes().chunks(2));
    let exact: Option<Vec<u8>> = pairs.and_then(|pairs| {
        pairs.map(|pair| u8::from_str_radix(std::str::from_utf8(pair).ok()?, 16).ok()).collect()
    });
    Ok(exact
        .filter(|bytes| String::from_utf8_lossy(bytes) == text)
        .unwrap_or_else(|| text.into_owned().into_bytes()))
}
