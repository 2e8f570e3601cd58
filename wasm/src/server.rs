//! The engine, the flags and the output tunnel, for the server in Node.

use crate::failure::{Answer, Failure};
use crate::values::exception;
use crate::values::shaped;
use slimwire_core::capture::Visible;
use slimwire_core::slim::launch::{self, Channel, Options, STDIO_PORT};
use slimwire_core::slim::{Arg, Args, Batch, Engine, Handle, List, Message, Outcome, Request};
use slimwire_core::{Dialect, ErrorKind, Framing, Inbox, Limits};
use wasm_bindgen::prelude::*;

/// Whether it is on stdio, the port, the address, `-v`, `-d`, and the seconds of `-s` or 0.
#[wasm_bindgen]
pub fn parse_options(args: Vec<String>) -> Result<Vec<JsValue>, String> {
    let options =
        Options::parse(args.iter().map(String::as_str)).map_err(|usage| usage.to_string())?;
    let Options { port, bind, verbose, daemon, time_limit, .. } = options;
    Ok(vec![
        (port == STDIO_PORT).into(),
        port.into(),
        bind.to_string().into(),
        verbose.into(),
        daemon.into(),
        time_limit.unwrap_or(0).into(),
    ])
}

#[wasm_bindgen]
pub struct Tunnel(launch::Tunnel);

#[wasm_bindgen]
impl Tunnel {
    #[wasm_bindgen(constructor)]
    pub fn new() -> Self {
        Self(launch::Tunnel::default())
    }

    pub fn write(&mut self, is_error: bool, printed: &[u8]) -> Vec<u8> {
        let mut lines = Vec::new();
        self.0.write(if is_error { Channel::Err } else { Channel::Out }, printed, &mut |bytes| {
            lines.extend(bytes)
        });
        lines
    }

    pub fn end_line(&mut self) -> Vec<u8> {
        let mut end = Vec::new();
        self.0.end_line(&mut |bytes| end.extend(bytes));
        end
    }
}

#[wasm_bindgen]
pub struct Conversation {
    /// It borrows from `inbox`, which is left alone while there is a batch.
    batch: Option<Batch<'static>>,
    inbox: Inbox,
    engine: Engine<Vec<u8>>,
}

/// Text, null, or a handle as a number. A list is `true`, its items, and `false`.
fn flatten(args: Args<'_>, depth: usize, values: &mut Vec<JsValue>) {
    for arg in args {
        let last = match arg {
            Arg::List(items) if depth > 0 => {
                values.push(true.into());
                flatten(items, depth - 1, values);
                false.into()
            }
            Arg::Text(text) => text.into(),
            Arg::Object { handle, .. } => (handle.0 as u32).into(),
            Arg::Null => JsValue::NULL,
            too_deep => too_deep.to_string().into(),
        };
        values.push(last);
    }
}

#[wasm_bindgen]
impl Conversation {
    #[wasm_bindgen(constructor)]
    pub fn new(verbose: bool) -> Self {
        let mut engine = Engine::default();
        engine.set_tracing(verbose);
        Self { batch: None, inbox: Inbox::new(Framing::SlimFromClient), engine }
    }

    /// No bytes are the end of input.
    pub fn push(&mut self, bytes: Option<Vec<u8>>) {
        self.batch = None;
        match bytes {
            Some(bytes) => self.inbox.push(&bytes),
            None => self.inbox.end(),
        }
    }

    /// `true` if a batch has begun, `false` for `bye`, nothing if more input is needed.
    #[allow(unsafe_code)]
    pub fn begin(&mut self) -> Answer<Option<bool>> {
        self.batch = None;
        let message = self.inbox.advance().and_then(|_| {
            self.inbox.frame().map(|frame| Message::parse(frame, Dialect::Utf16)).transpose()
        });
        let message =
            message.map_err(|error| Failure(self.inbox.explain(error, Some(Dialect::Utf16))))?;
        if let Some(Message::List(list)) = message {
            // SAFETY: the list lies in the inbox's heap buffer, and both methods that touch the inbox drop the batch first.
            self.batch = Some(
                self.engine.begin(unsafe { std::mem::transmute::<List<'_>, List<'static>>(list) }),
            );
        }
        Ok(message.map(|_| self.batch.is_some()))
    }

    /// Its kind, handle and name, then its arguments. Nothing when the reply is ready.
    pub fn request(&mut self) -> Option<Vec<JsValue>> {
        let trace = |arrow, item: slimwire_core::slim::Item<'_>| {
            (
                "trace",
                Handle(0),
                format!("{arrow} {}", Visible(item.to_string().as_bytes())),
                Args::default(),
            )
        };
        let (kind, Handle(object), name, args) = match self.engine.next(self.batch.as_mut()?)? {
            Request::Construct { class, args } => ("construct", Handle(0), class.into(), args),
            Request::Invoke { object, method, args } => ("invoke", object, method.into(), args),
            Request::SystemUnderTest { object } => {
                ("systemUnderTest", object, String::new(), Args::default())
            }
            Request::Describe { object } => ("describe", object, String::new(), Args::default()),
            Request::Release { object } => ("release", object, String::new(), Args::default()),
            Request::Started { instruction } => trace("->", instruction),
            Request::Answered { reply } => trace("<-", reply),
            _ => return None,
        };
        let mut values = vec![kind.into(), (object as u32).into(), name.into()];
        flatten(args, Limits::DEFAULT.depth, &mut values);
        Some(values)
    }

    pub fn remaining(&self) -> usize {
        self.batch.as_ref().map_or(0, Batch::remaining)
    }

    /// `number` is an object's handle, or the seconds of a time-out.
    pub fn resolve(
        &mut self,
        kind: &str,
        text: &str,
        number: u32,
        class: &str,
        detail: &str,
    ) -> Answer {
        self.conclude(match kind {
            "text" => Outcome::Text(text),
            "object" => Outcome::Object(Handle(number as usize)),
            "null" => Outcome::Null,
            "notFound" => Outcome::NotFound(text),
            "noConstructor" => Outcome::NoConstructor,
            "exception" => Outcome::Exception(exception(class, text, detail)),
            "timedOut" => Outcome::TimedOut(number),
            _ => Outcome::Void,
        })
    }

    pub fn resolve_list(&mut self, shape: &[u32], units: &[u16]) -> Answer {
        self.conclude(Outcome::List(shaped(shape, units, Dialect::Utf16)?.finish_list()?))
    }

    pub fn reply(&self) -> Answer<Vec<u8>> {
        Ok(self.engine.reply()?.into())
    }

    fn conclude(&mut self, outcome: Outcome<'_>) -> Answer {
        Ok(self.engine.resolve(self.batch.as_mut().ok_or(ErrorKind::OutOfOrder)?, outcome)?)
    }
}

#[wasm_bindgen]
pub fn current_version() -> String {
    slimwire_core::slim::Version::CURRENT.to_string()
}
