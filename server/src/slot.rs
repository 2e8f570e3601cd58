//! An outcome that owns its text.

use slimwire_core::Dialect;
use slimwire_core::slim::{Exception, List, Outcome};
use std::fmt::{Display, Write};

/// Holds a copy of an outcome, in storage that is used again for the next.
#[derive(Debug)]
pub struct OutcomeSlot {
    /// The outcome without its text.
    shape: Outcome<'static>,
    is_list: bool,
    text: String,
    detail: String,
}

impl Default for OutcomeSlot {
    fn default() -> Self {
        Self { shape: Outcome::Void, is_list: false, text: String::new(), detail: String::new() }
    }
}

impl OutcomeSlot {
    /// Replaces the outcome.
    #[inline]
    pub fn set(&mut self, outcome: Outcome<'_>) {
        let (shape, text) = match outcome {
            Outcome::Text(text) => (Outcome::Text(""), text),
            Outcome::List(list) => (Outcome::Text(""), list.text()),
            Outcome::NotFound(class) => (Outcome::NotFound(""), class),
            Outcome::NoConverter(name) => (Outcome::NoConverter(""), name),
            Outcome::Exception(exception) => {
                exception.detail.clone_into(&mut self.detail);
                (
                    Outcome::Exception(Exception::default().with_control(exception.control)),
                    exception.message.unwrap_or(""),
                )
            }
            Outcome::Object(handle) => (Outcome::Object(handle), ""),
            Outcome::Lent(handle) => (Outcome::Lent(handle), ""),
            Outcome::TimedOut(seconds) => (Outcome::TimedOut(seconds), ""),
            Outcome::NoConstructor => (Outcome::NoConstructor, ""),
            Outcome::Null => (Outcome::Null, ""),
            _ => (Outcome::Void, ""),
        };
        self.shape = shape;
        self.is_list = matches!(outcome, Outcome::List(_));
        self.text.clear();
        self.text.push_str(text);
    }

    /// Makes it void.
    #[inline]
    pub(crate) fn clear(&mut self) {
        self.shape = Outcome::Void;
    }

    pub(crate) fn display(&mut self, value: impl Display) {
        self.set(Outcome::Text(""));
        // Writing to a string fails only if `Display` does. We then keep what it wrote.
        let _ = write!(self.text, "{value}");
    }

    /// The outcome.
    #[inline]
    pub fn get(&self) -> Outcome<'_> {
        match self.shape {
            Outcome::Text(_) if self.is_list => List::parse(self.text.as_bytes(), Dialect::Utf16)
                .map_or(Outcome::Text(&self.text), Outcome::List),
            Outcome::Text(_) => Outcome::Text(&self.text),
            Outcome::NotFound(_) => Outcome::NotFound(&self.text),
            Outcome::NoConverter(_) => Outcome::NoConverter(&self.text),
            Outcome::Exception(shape) => Outcome::Exception(
                Exception::new(&self.text).with_control(shape.control).with_detail(&self.detail),
            ),
            plain => plain,
        }
    }
}
