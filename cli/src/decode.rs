//! `slimwire decode`: reads one capture, and prints each message as a tree or as JSON.

use crate::input::Input;
use crate::output::{Output, is_coloured};
use crate::tree::Tree;
use crate::{Malformed, Source};
use anyhow::Result;
use slimwire_core::capture::{Decoder, Protocol};
use slimwire_core::slim::Cause;
use slimwire_core::{Error, ErrorKind};

/// How many more chunks are read to tell why a message failed.
const CHUNKS_FOR_DIAGNOSIS: usize = 16;

pub fn run(source: &Source, json: bool) -> Result<()> {
    let input = Input::open(source.file.as_deref())?;
    let mut output = Output::new(input.size);
    let tree = Tree { coloured: is_coloured() };
    let mut decoder = Decoder::new(source.protocol, source.lengths, source.limits());
    let mut is_empty = true;
    loop {
        let chunk = input.next()?;
        match &chunk {
            Some(chunk) => decoder.push(chunk),
            None => decoder.end(),
        }
        let failure = loop {
            let record = match decoder.next_record() {
                Ok(Some(record)) => record,
                other => break other.err(),
            };
            is_empty = false;
            record.warnings(&mut |offset, warning| {
                output.warn(&format!("{}: at byte {offset}: {warning}", input.name))
            });
            if json {
                record.write_json(&mut output.pending)
            } else {
                tree.write(&record, &mut output.pending)?
            }
        };
        output.flush(chunk.as_ref().map_or(0, Vec::len))?;
        if let Some(error) = failure {
            return Err(explain(&mut decoder, &input, error).into());
        }
        if chunk.is_none() {
            if is_empty {
                output.warn(&format!("{} is empty", input.name));
            }
            return Ok(());
        }
    }
}

pub fn explain(decoder: &mut Decoder, input: &Input, error: Error) -> Malformed {
    if Cause::applies_to(error.kind()) {
        std::iter::from_fn(|| input.next_if_prompt())
            .take(CHUNKS_FOR_DIAGNOSIS)
            .for_each(|chunk| decoder.push(&chunk));
    }
    let fault = decoder.explain(error);
    let has_length = decoder.protocol().is_some_and(|found| found != Protocol::Prococol)
        && !fault.after.starts_with(b"[");
    let advice = match (error.kind(), fault.cause) {
        _ if fault.mistake.is_some() => String::new(),
        (ErrorKind::MessageTooLarge, _) if !has_length => {
            "\n  likely cause: this line or message has no end, or is very long; to read it, raise \
             --max-message"
                .into()
        }
        (_, Some(Cause::Dialect(dialect))) => {
            format!("\n  to read it: --lengths {}", dialect.name())
        }
        (ErrorKind::MessageTooLarge, _) => {
            "\n  likely cause: the length is wrong; if it is right, raise --max-message".into()
        }
        (ErrorKind::TooDeep, _) => "\n  to read it: raise --max-depth".into(),
        (ErrorKind::EmbeddedList, _) => "\n  likely cause: a log put text in front of the \
                                         message, or its frame's length is damaged; remove all \
                                         before the '['"
            .into(),
        (ErrorKind::NoMessage, _) => "\n  likely cause: this is not wire traffic (JSON goes to \
                                      `slimwire encode`), or it needs --protocol"
            .into(),
        (ErrorKind::BadLength, None) => "\n  likely cause: the frame before has a wrong length, \
                                         or other text got into the stream"
            .into(),
        _ => String::new(),
    };
    Malformed(format!("{}: {fault}{advice}", input.name))
}
