//! Swank's client.

use crate::failure::Answer;
use slimwire_core::Limits;
use slimwire_core::swank::{self, ClientEvent, Expr, Message, Thread};
use wasm_bindgen::prelude::*;

#[wasm_bindgen(getter_with_clone)]
pub struct Event {
    #[wasm_bindgen(readonly)]
    pub kind: String,
    #[wasm_bindgen(readonly)]
    pub id: f64,
    /// In a frame, for the codec to read.
    #[wasm_bindgen(readonly)]
    pub subject: Vec<u8>,
}

#[wasm_bindgen]
pub struct Client(swank::Client<Vec<u8>>);

#[wasm_bindgen]
impl Client {
    #[wasm_bindgen(constructor)]
    pub fn new() -> Self {
        Self(swank::Client::new(Vec::new(), Vec::new()))
    }

    pub fn start(&mut self) -> Answer {
        Ok(self.0.start()?)
    }

    pub fn interactive_eval(&mut self, code: &str) -> Answer<f64> {
        Ok(self.0.interactive_eval(code)? as f64)
    }

    pub fn listener_eval(&mut self, code: &str) -> Answer<f64> {
        Ok(self.0.listener_eval(code)? as f64)
    }

    pub fn call(&mut self, form: &str) -> Answer<f64> {
        let form = Expr::parse(form.as_bytes(), Limits::DEFAULT)?;
        Ok(self.0.call(Thread::Any, |writer| writer.value(form.value()))? as f64)
    }

    pub fn invoke_nth_restart(&mut self, number: u32) -> Answer<f64> {
        Ok(self.0.invoke_nth_restart(number.into())? as f64)
    }

    pub fn throw_to_toplevel(&mut self) -> Answer<f64> {
        Ok(self.0.throw_to_toplevel()? as f64)
    }

    pub fn package_name(&self) -> String {
        self.0.package().into()
    }

    pub fn debugger_level(&self) -> f64 {
        self.0.debugger().map_or(0.0, |debugger| debugger.level as f64)
    }

    pub fn outgoing(&mut self) -> Vec<u8> {
        let frames = self.0.outgoing().into();
        self.0.writer().clear();
        frames
    }

    pub fn feed(&mut self, mut chunk: &[u8]) -> Answer<Vec<Event>> {
        let mut events = Vec::new();
        while let Some(received) = self.0.receive(&mut chunk)? {
            let (kind, id) = match received.event {
                ClientEvent::Ready => ("ready", 0),
                ClientEvent::Returned { id, result: Ok(_) } => ("returned", id),
                ClientEvent::Returned { id, .. } => ("aborted", id),
                ClientEvent::Message(Message::WriteString { .. }) => ("output", 0),
                _ => ("message", 0),
            };
            let mut frame = swank::Writer::new(Vec::new());
            // Only an empty payload is refused, and stays empty.
            let _ = frame.payload(received.subject);
            events.push(Event { kind: kind.into(), id: id as f64, subject: frame.bytes().into() });
        }
        Ok(events)
    }
}
