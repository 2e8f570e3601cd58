//! The replies that a server should give: our own engine, with `demo.Echo` as its only class.

use anyhow::Result;
use slimwire_core::slim::{Arg, Args, Engine, Handle, List, Outcome, Request, Writer, grammar};
use slimwire_core::{Dialect, ErrorKind};

const CLASS: &str = crate::check::reference::ECHO;

#[derive(Default)]
pub struct Model {
    engine: Engine<Vec<u8>>,
    /// The text of each `Echo`, by its handle.
    texts: Vec<Option<String>>,
}

enum Answer {
    Text(Option<String>),
    List(Writer<Vec<u8>>),
    Other(Outcome<'static>),
}

/// The list in a frame that we wrote.
pub fn list_in(frame: &[u8]) -> Result<List<'_>> {
    let (_, payload) =
        grammar::frame(frame).map_err(|_| slimwire_core::Error::from(ErrorKind::BadValue))?;
    Ok(List::parse(payload, Dialect::Utf16)?)
}

fn text_of(arg: Arg<'_>) -> Option<String> {
    (!matches!(arg, Arg::Null)).then(|| arg.to_string())
}

impl Model {
    /// The frame of replies to a frame of instructions.
    pub fn reply(&mut self, frame: &[u8]) -> Result<Vec<u8>> {
        let mut batch = self.engine.begin(list_in(frame)?);
        while let Some(request) = self.engine.next(&mut batch) {
            let answer = match request {
                Request::Construct { mut args, .. } => {
                    self.texts.push(args.next().and_then(text_of));
                    Answer::Other(Outcome::Object(Handle(self.texts.len() - 1)))
                }
                Request::Invoke { object, method, args } => {
                    invoke(&mut self.texts[object.0], method, args)
                }
                Request::Release { .. } => continue,
                _ => Answer::Text(None),
            };
            let outcome = match &answer {
                Answer::Text(text) => text.as_deref().map_or(Outcome::Null, Outcome::Text),
                Answer::List(writer) => Outcome::List(writer.finish_list()?),
                Answer::Other(outcome) => *outcome,
            };
            self.engine.resolve(&mut batch, outcome)?;
        }
        Ok(self.engine.reply()?.into())
    }
}

fn invoke(text: &mut Option<String>, method: &str, mut args: Args<'_>) -> Answer {
    match (method, args.next()) {
        ("text", None) => Answer::Text(text.clone()),
        ("echo", Some(arg)) => Answer::Text(text_of(arg)),
        ("setText", Some(arg)) => {
            *text = text_of(arg);
            Answer::Other(Outcome::Void)
        }
        ("size", Some(Arg::List(items))) => Answer::Text(Some(items.len().to_string())),
        ("reverse", Some(Arg::List(items))) => {
            let items: Vec<_> = items.collect();
            let mut writer = Writer::new(Vec::new());
            writer.list(|writer| items.iter().rev().for_each(|item| item.write(writer)));
            Answer::List(writer)
        }
        _ => Answer::Other(Outcome::NotFound(CLASS)),
    }
}
