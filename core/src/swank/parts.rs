//! The entries of the lists inside `:debug` and `:indentation-update`.

use super::{Expr, Exprs, Str, Value, Writer};
use crate::Buffer;

/// A way out of the debugger.
#[derive(Clone, Copy, Debug)]
pub struct Restart<'a> {
    /// Its name. A `*` in front marks the one that quits.
    pub name: Str<'a>,
    /// What it does.
    pub description: Str<'a>,
}

/// A line of a backtrace.
#[derive(Clone, Copy, Debug)]
pub struct StackFrame<'a> {
    /// Its number, from the innermost.
    pub number: i64,
    /// The call.
    pub text: Str<'a>,
    /// A property list, which may be empty.
    pub properties: Exprs<'a>,
}

/// How to indent one macro.
#[derive(Clone, Copy, Debug)]
pub struct Indentation<'a> {
    /// The macro: a string, or in the dotted shape a symbol.
    pub name: Value<'a>,
    /// An integer, a list, a symbol such as `defun`, or `nil` for a rule that is withdrawn.
    pub rule: Value<'a>,
    /// The packages that it holds in. `None` is the dotted shape, `(name . rule)`.
    pub packages: Option<Exprs<'a>>,
}

impl<'a> Restart<'a> {
    /// Reads `(NAME DESCRIPTION)`.
    pub fn parse(entry: Expr<'a>) -> Option<Self> {
        let mut items = entry.value().as_list()?;
        Some(Self {
            name: items.next_value()?.as_string()?,
            description: items.next_value()?.as_string()?,
        })
    }
}

impl<'a> StackFrame<'a> {
    /// Reads `(NUMBER TEXT [PROPERTIES])`.
    pub fn parse(entry: Expr<'a>) -> Option<Self> {
        let mut items = entry.value().as_list()?;
        let number = items.next_value()?.as_integer()?;
        let text = items.next_value()?.as_string()?;
        Some(Self { number, text, properties: items.next_value().unwrap_or(Value::NIL).as_list()? })
    }
}

impl<'a> Indentation<'a> {
    /// Reads `(NAME RULE PACKAGES)` or `(NAME . RULE)`.
    pub fn parse(entry: Expr<'a>) -> Option<Self> {
        let mut items = entry.value().as_list()?;
        let name = items.next_value()?;
        let rest = items;
        Some(
            match (
                name,
                items.next_value(),
                items.next_value().and_then(|packages| packages.as_list()),
            ) {
                (Value::String(_), Some(rule), packages @ Some(_)) => Self { name, rule, packages },
                // A pair whose second half is a list is printed without its dot.
                _ => Self {
                    name,
                    rule: rest.tail().map_or(Value::List(rest), |rule| rule.value()),
                    packages: None,
                },
            },
        )
    }
}

impl<B: Buffer> Writer<B> {
    /// An entry of the restarts of `:debug`.
    pub fn restart(&mut self, restart: Restart<'_>) {
        self.list(|writer| {
            writer.values(&[Value::String(restart.name), Value::String(restart.description)])
        });
    }

    /// An entry of the frames of `:debug`.
    pub fn stack_frame(&mut self, frame: StackFrame<'_>) {
        let values = [
            Value::Integer(frame.number),
            Value::String(frame.text),
            Value::List(frame.properties),
        ];
        self.list(|writer| writer.values(&values));
    }

    /// An entry of `:indentation-update`.
    pub fn indentation(&mut self, entry: Indentation<'_>) {
        self.list(|writer| {
            writer.value(entry.name);
            if entry.packages.is_none() {
                writer.dot();
            }
            writer.value(entry.rule);
            entry.packages.into_iter().for_each(|packages| writer.value(Value::List(packages)));
        });
    }
}
