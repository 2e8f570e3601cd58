//! `slimwire encode`: reads JSON values, and writes each as a message of the protocol.

mod json;
mod message;
mod pieces;

pub use message::write_tree;

use crate::input::Input;
use crate::output::Output;
use crate::{Malformed, Source};
use anyhow::Result;
use pieces::{JsonValues, Piece};
use serde_json::value::RawValue;
use slimwire_core::capture::Fault;
use slimwire_core::{Error, ErrorKind};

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
            Ok(whole) => {
                whole.then(|| encode_piece(&values.piece, source, &input.name, &mut output))
            }
            Err(limit) => Some(Err(locate(&values.piece, values.piece.text.len() - 1, &limit))),
        })
        .collect::<Result<(), String>>();
        output.flush(chunk.len())?;
        outcome.map_err(malformed)?;
    }
    if values.has_rest() {
        encode_piece(&values.piece, source, &input.name, &mut output).map_err(malformed)?;
    }
    if values.is_blank() {
        output.warn(&format!("{} is empty", input.name));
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

fn encode_piece(
    piece: &Piece,
    source: &Source,
    name: &str,
    output: &mut Output,
) -> Result<(), String> {
    let value = serde_json::from_slice::<&RawValue>(&piece.text).map_err(|error| {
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
            [b'`' | b'#' | b'/', ..] => "JSON has no comments or Markdown fences; remove this line",
            _ if error.is_eof() => "the input was cut off, or a bracket or quote is missing",
            _ => "a typing mistake, such as a comma too many or too few",
        };
        let trouble = format!(
            "expected JSON: {}",
            reason.rsplit_once(" at line ").map_or(&*reason, |parts| parts.0)
        );
        format!("{}\n  likely cause: {cause}", locate(piece, at, &trouble))
    })?;
    let warning = message::encode(json::Json(value), source, &mut output.pending)
        .map_err(|error| locate(piece, 0, &format!("{error:#}")))?;
    if let Some(warning) = warning {
        output.warn(&format!("{name}: line {}: {warning}", piece.line + 1));
    }
    Ok(())
}
