//! Reading. A list's payload and tape stay in this module's memory, where JavaScript reads them.

use crate::failure::{Answer, Failure, diagnosis};
use crate::imports::{Diagnosis, Span, span_of};
use slimwire_core::capture::{self, Content, Protocol};
use slimwire_core::slim::{self, List};
use slimwire_core::{Dialect, ErrorKind, Limits};
use wasm_bindgen::prelude::*;

/// A record, as `reader.ts` finds it in memory. A call for each field would slow small messages.
#[derive(Default)]
#[repr(C)]
struct RecordView {
    start: f64,
    offset: f64,
    size: f64,
    text_at: f64,
    text_size: f64,
    tokens_at: f64,
    /// If this is 0, the record's text is JSON.
    token_count: f64,
    warning_count: f64,
}

pub fn dialect_of(name: &str) -> Answer<Dialect> {
    Ok(Dialect::from_name(name).ok_or(ErrorKind::BadValue)?)
}

#[wasm_bindgen]
pub struct Decoder {
    inner: capture::Decoder,
    json: Vec<u8>,
    warnings: Vec<String>,
    /// The current record.
    view: Box<RecordView>,
}

#[wasm_bindgen]
impl Decoder {
    #[wasm_bindgen(constructor)]
    pub fn new(
        protocol: Option<String>,
        dialect: &str,
        max_message: Option<usize>,
        max_depth: Option<usize>,
    ) -> Answer<Self> {
        let protocol = protocol
            .map(|name| Protocol::from_name(&name).ok_or(ErrorKind::BadValue))
            .transpose()?;
        let mut limits = Limits::DEFAULT;
        limits.message = max_message.unwrap_or(limits.message);
        limits.depth = max_depth.unwrap_or(limits.depth);
        limits.expression_depth = max_depth.unwrap_or(limits.expression_depth);
        Ok(Self {
            inner: capture::Decoder::new(protocol, dialect_of(dialect)?, limits),
            json: Vec::new(),
            warnings: Vec::new(),
            view: Box::default(),
        })
    }

    pub fn push(&mut self, bytes: &[u8]) {
        self.inner.push(bytes);
    }

    pub fn end(&mut self) {
        self.inner.end();
    }

    pub fn protocol(&self) -> Option<String> {
        self.inner.protocol().map(|protocol| protocol.name().into())
    }

    pub fn warnings(&mut self) -> Vec<String> {
        std::mem::take(&mut self.warnings)
    }

    /// The address of the next record's view, or 0. It lasts until the next call.
    pub fn advance(&mut self) -> Answer<usize> {
        let record = match self.inner.next_record() {
            Ok(Some(record)) => record,
            Ok(None) => return Ok(0),
            Err(error) => return Err(Failure(self.inner.explain(error))),
        };
        self.warnings.clear();
        record.warnings(&mut |offset, warning| {
            self.warnings.push(format!("at byte {offset}: {warning}"))
        });
        let start = record.start as f64;
        let offset = record.offset as f64;
        let size = record.payload.len() as f64;
        let (text, tokens) = if let Content::List(tape) = record.content {
            (record.payload, tape.into_utf16())
        } else {
            self.json.clear();
            record.write_json(&mut self.json);
            (&self.json[..], &[][..])
        };
        *self.view = RecordView {
            start,
            offset,
            size,
            text_at: text.as_ptr() as usize as f64,
            text_size: text.len() as f64,
            tokens_at: tokens.as_ptr() as usize as f64,
            token_count: tokens.len() as f64,
            warning_count: self.warnings.len() as f64,
        };
        Ok(std::ptr::from_ref(&*self.view) as usize)
    }
}

#[wasm_bindgen]
pub fn diagnose(bytes: &[u8], dialect: &str) -> Answer<Option<Diagnosis>> {
    Ok(slim::diagnose(bytes, dialect_of(dialect)?).and_then(diagnosis))
}

/// The place of the item that `path` leads to.
#[wasm_bindgen]
pub fn locate(payload: &[u8], dialect: &str, path: &[u32]) -> Answer<Span> {
    let whole = List::parse(payload, dialect_of(dialect)?)?.as_item();
    let text = path
        .iter()
        .try_fold(whole, |item, &index| item.as_list()?.get(index as usize))
        .ok_or(ErrorKind::BadValue)?
        .text();
    let start = text.as_ptr() as usize - payload.as_ptr() as usize;
    Ok(span_of(start, start + text.len()))
}
