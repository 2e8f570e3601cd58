//! One conversation: bytes in, requests out, outcomes in, bytes out.

use super::names::Names;
use super::sink::Sink;
use crate::failure::{Answer, Failure};
use crate::nodes::nodes;
use slimwire_core::slim::call::{report, thrown};
use slimwire_core::slim::launch::LineEnd;
use slimwire_core::slim::{
    Arg, Batch, Engine, Exception, Habits, Handle, List, Message, Offers, Outcome, Scope, Writer,
};
use slimwire_core::{Dialect, ErrorKind, Framing, Inbox, Limits};
use wasm_bindgen::prelude::*;

self_cell::self_cell!(
    /// A batch that owns its text, since JavaScript goes through it in many calls.
    struct OwnedBatch {
        owner: String,
        #[not_covariant]
        dependent: Batch,
    }
);

/// What the input holds next.
#[wasm_bindgen]
pub enum Arrival {
    /// A batch, which has begun.
    Batch,
    Bye,
    /// More input is needed, or it has ended.
    Nothing,
}

#[wasm_bindgen]
pub struct Conversation {
    inbox: Inbox,
    engine: Engine<Vec<u8>>,
    batch: Option<OwnedBatch>,
    offers: Offers,
    names: Names,
}

#[wasm_bindgen]
impl Conversation {
    #[wasm_bindgen(constructor)]
    pub fn new() -> Self {
        let mut offers = Offers::NONE;
        offers.static_calls = true;
        offers.method_lists = true;
        offers.patterns = true;
        offers.lookups = true;
        let mut engine = Engine::default();
        engine.set_offers(offers);
        Self {
            inbox: Inbox::new(Framing::SlimFromClient),
            engine,
            batch: None,
            offers,
            names: Names::new(),
        }
    }

    pub fn trace(&mut self) {
        self.engine.set_tracing(true);
    }

    pub fn offer_expressions(&mut self) {
        self.offers.expressions = true;
        self.engine.set_offers(self.offers);
    }

    pub fn offer_imports(&mut self) {
        self.offers.imports = true;
        self.engine.set_offers(self.offers);
    }

    pub fn keep_slimjs_habits(&mut self) {
        self.engine.set_habits(Habits::SlimJs);
    }

    pub fn assume_crlf(&mut self) {
        self.engine.set_line_end(LineEnd::CrLf);
    }

    pub fn push(&mut self, bytes: &[u8]) {
        self.inbox.push(bytes);
    }

    pub fn end(&mut self) {
        self.inbox.end();
    }

    pub fn advance(&mut self) -> Answer<Arrival> {
        let instructions = match self.inbox.next_message().map_err(Failure)? {
            Some(Message::List(instructions)) => instructions,
            Some(_) => return Ok(Arrival::Bye),
            None => return Ok(Arrival::Nothing),
        };
        self.batch = Some(OwnedBatch::try_new(instructions.text().into(), |text| {
            List::parse(text.as_bytes(), Dialect::Utf16).map(|list| self.engine.begin(list))
        })?);
        Ok(Arrival::Batch)
    }

    /// Hands `sink` the next request, unless the reply is ready.
    pub fn request(&mut self, sink: &Sink) {
        if let Some(owned) = &mut self.batch {
            owned.with_dependent_mut(|_, batch| {
                if let Some((request, scope)) = self.engine.next_in_scope(batch) {
                    sink.put_request(request, scope.purpose(), &mut self.names);
                }
            });
        }
    }

    /// How many instructions have not begun yet.
    pub fn remaining(&self) -> usize {
        self.batch.as_ref().map_or(0, |owned| owned.with_dependent(|_, batch| batch.remaining()))
    }

    pub fn reply(&mut self) -> Answer<Vec<u8>> {
        self.batch = None;
        Ok(self.engine.reply()?.into())
    }

    pub fn resolve_text(&mut self, text: &str) {
        self.resolve(Outcome::Text(text));
    }

    pub fn resolve_nodes(&mut self, entries: &[u32], texts: &str) -> Answer {
        let purpose = self.scope()?.purpose();
        self.resolve(report(nodes(entries, texts), purpose, &mut Writer::new(Vec::new()))?);
        Ok(())
    }

    pub fn resolve_object(&mut self, handle: usize) {
        self.resolve(Outcome::Object(Handle(handle)));
    }

    pub fn resolve_null(&mut self) {
        self.resolve(Outcome::Null);
    }

    pub fn resolve_void(&mut self) {
        self.resolve(Outcome::Void);
    }

    pub fn resolve_not_found(&mut self, class: &str) {
        self.resolve(Outcome::NotFound(class));
    }

    pub fn resolve_no_constructor(&mut self) {
        self.resolve(Outcome::NoConstructor);
    }

    pub fn resolve_timed_out(&mut self, seconds: u32) {
        self.resolve(Outcome::TimedOut(seconds));
    }

    /// A deliberate failure, which the page shows as a short message.
    pub fn resolve_failure(&mut self, message: &str) {
        self.resolve(Outcome::Exception(Exception::new(message)));
    }

    pub fn resolve_error(&mut self, classes: &str, message: &str, trace: &str) {
        self.resolve(Outcome::Exception(thrown(classes, message, trace)));
    }

    /// Hands `sink` a symbol's value as an argument, if it is defined.
    pub fn symbol(&mut self, name: &str, sink: &Sink) -> Answer {
        let value = |outcome| match outcome {
            Outcome::Text(text) => Arg::Text(text),
            Outcome::List(list) => list.as_item().into(),
            Outcome::Object(handle) => Arg::Object { handle, text: "" },
            _ => Arg::Null,
        };
        let scope = self.scope()?;
        if let Some(found) = scope.symbol(name) {
            sink.put_arg(value(found), Limits::DEFAULT.depth);
        }
        Ok(())
    }

    pub fn assign_text(&mut self, name: &str, text: &str) -> Answer {
        self.assign(name, Outcome::Text(text))
    }

    pub fn assign_object(&mut self, name: &str, handle: usize) -> Answer {
        self.assign(name, Outcome::Object(Handle(handle)))
    }

    pub fn assign_null(&mut self, name: &str) -> Answer {
        self.assign(name, Outcome::Null)
    }

    fn assign(&mut self, name: &str, value: Outcome<'_>) -> Answer {
        Ok(self.scope()?.assign(name, value)?)
    }

    fn scope(&mut self) -> Answer<Scope<'_, Vec<u8>>> {
        let owned = self.batch.as_ref().ok_or(ErrorKind::OutOfOrder)?;
        Ok(owned.with_dependent(|_, batch| self.engine.scope(batch)))
    }

    /// Only a bug of ours can make this fail, so it throws. Returning a `Result` would make
    /// JavaScript allocate an array on every call.
    fn resolve(&mut self, outcome: Outcome<'_>) {
        let resolved = self.batch.as_mut().and_then(|owned| {
            owned.with_dependent_mut(|_, batch| self.engine.resolve(batch, outcome).ok())
        });
        resolved.expect_throw("no request is waiting for an outcome");
    }
}
