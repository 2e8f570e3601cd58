//! Records as JSON Lines. This is a stored format: keys may be added, and none may change.

use super::{Content, Protocol, Record};
use crate::invariant::Certain;
use crate::slim::Tape;
use crate::{prococol, skillbridge, swank};
use alloc::string::{String, ToString};
use alloc::vec::Vec;

impl Record<'_> {
    /// Appends the record as one line of JSON, in the form that `slimwire decode --json` prints.
    pub fn write_json(&self, out: &mut Vec<u8>) {
        let json = &mut Json(out);
        match &self.content {
            Content::List(tape) => json.tape(tape),
            Content::Bye => json.string("bye"),
            Content::Greeting(version) => json.object("greeting", &version.to_string(), |_| {}),
            Content::Noise => json.lossy("noise", self.payload, |_, _| {}),
            Content::Other(Protocol::Prococol) => {
                json.prococol(&String::from_utf8_lossy(self.payload))
            }
            Content::Other(Protocol::Swank) => {
                json.lossy("text", self.payload, |json, text| json.swank(text, self.limits))
            }
            Content::Other(_) => json.lossy("text", self.payload, Json::skillbridge),
        }
        out.push(b'\n');
    }
}

struct Json<'a>(&'a mut Vec<u8>);

impl Json<'_> {
    fn put(&mut self, text: &str) {
        self.0.extend_from_slice(text.as_bytes());
    }

    fn hex(&mut self, byte: u8) {
        self.0.extend(
            [byte >> 4, byte & 15]
                .map(|digit| if digit < 10 { b'0' + digit } else { b'a' + digit - 10 }),
        );
    }

    /// A comma, unless this is the first in its array or object.
    fn separate(&mut self) {
        if !matches!(self.0.last(), Some(b'[' | b'{' | b':')) {
            self.put(",");
        }
    }

    fn escape(&mut self, text: &str) {
        let mut rest = text.as_bytes();
        // C1 controls are escaped too, since some terminals obey them.
        let is_special = |&byte: &u8| byte < 0x20 || matches!(byte, b'"' | b'\\' | 0x7F | 0xC2);
        while let Some((plain, special)) =
            rest.iter().position(is_special).and_then(|at| rest.split_at_checked(at))
        {
            self.0.extend_from_slice(plain);
            rest = special.get(1..).certain("a special character was found");
            match *special {
                [b'\n', ..] => self.put("\\n"),
                [b'\r', ..] => self.put("\\r"),
                [b'\t', ..] => self.put("\\t"),
                [quoted @ (b'"' | b'\\'), ..] => self.0.extend([b'\\', quoted]),
                [0xC2, 0xA0..=0xFF, ..] => self.0.push(0xC2),
                [0xC2, code, ref following @ ..] | [code, ref following @ ..] => {
                    self.put("\\u00");
                    self.hex(code);
                    rest = following;
                }
                [] => {}
            }
        }
        self.0.extend_from_slice(rest);
    }

    fn string(&mut self, text: &str) {
        self.put("\"");
        self.escape(text);
        self.put("\"");
    }

    fn key(&mut self, key: &str) {
        self.separate();
        self.string(key);
        self.put(":");
    }

    fn pair(&mut self, key: &str, value: &str) {
        self.key(key);
        self.string(value);
    }

    fn object(&mut self, key: &str, value: &str, more: impl FnOnce(&mut Self)) {
        self.put("{");
        self.pair(key, value);
        more(self);
        self.put("}");
    }

    /// Writes bytes as text under `key`. If they are not UTF-8, the text has U+FFFD, and the exact
    /// bytes go under `hex`.
    fn lossy(&mut self, key: &str, bytes: &[u8], more: impl FnOnce(&mut Self, &str)) {
        let text = String::from_utf8_lossy(bytes);
        self.object(key, &text, |json| {
            if text.as_bytes() != bytes {
                json.put(",\"hex\":\"");
                bytes.iter().for_each(|&byte| json.hex(byte));
                json.put("\"");
            }
            more(json, &text);
        });
    }

    fn tape(&mut self, tape: &Tape<'_>) {
        let mut ends = Vec::new();
        for (index, token) in tape.tokens().iter().enumerate() {
            if index > 0 {
                self.separate();
            }
            if token.count().is_some() {
                self.put("[");
                ends.push(token.next());
            } else {
                self.string(tape.text(token));
            }
            while ends.pop_if(|end| *end == index + 1).is_some() {
                self.put("]");
            }
        }
    }

    fn swank(&mut self, text: &str, limits: crate::Limits) {
        match swank::Expr::parse(text.as_bytes(), limits) {
            Ok(expr) => {
                self.key("value");
                self.expression(expr, crate::Limits::DEFAULT.expression_depth);
            }
            Err(error) => self.pair("error", &error.to_string()),
        }
    }

    /// An expression that is nested more than `depth` deep is written as raw text. That guards the
    /// stack, whatever the user's limits are.
    fn expression(&mut self, expr: swank::Expr<'_>, depth: usize) {
        use swank::Value;
        self.separate();
        match expr.value() {
            Value::List(mut items) if depth > 0 => {
                let start = self.0.len();
                self.put("[");
                items.by_ref().for_each(|item| self.expression(item, depth - 1));
                self.put("]");
                if let Some(tail) = items.tail() {
                    self.0.splice(start..start, *b"{\"list\":");
                    self.key("tail");
                    self.expression(tail, depth - 1);
                    self.put("}");
                }
            }
            Value::String(string) => {
                self.put("\"");
                string.pieces().for_each(|piece| self.escape(piece));
                self.put("\"");
            }
            // JavaScript reads larger integers wrongly.
            Value::Integer(integer) if integer.unsigned_abs() < 1 << 53 => {
                self.put(&integer.to_string())
            }
            Value::Integer(_) | Value::Number(_) => self.object("number", expr.text(), |_| {}),
            Value::Symbol(symbol) => self.object("symbol", symbol.text(), |_| {}),
            _ => self.object("raw", expr.text(), |_| {}),
        }
    }

    fn skillbridge(&mut self, text: &str) {
        // A frame does not say which side sent it. We take it for an answer only if it starts with
        // `success` or `failure` and ends with a line end, which a question never has.
        let is_line = text.ends_with('\n');
        match skillbridge::Answer::parse(text.as_bytes()) {
            Ok(skillbridge::Answer::Success(body)) if is_line && text.starts_with("success ") => {
                self.pair("success", body)
            }
            Ok(skillbridge::Answer::Failure(body)) if is_line => self.pair("failure", body),
            Ok(skillbridge::Answer::Timeout) => self.put(",\"timeout\":true"),
            _ => {}
        }
    }

    fn prococol(&mut self, text: &str) {
        let Ok(message) = prococol::Message::parse(text.as_bytes()) else {
            return self.object("noise", text, |_| {});
        };
        let mut last = alloc::collections::BTreeMap::new();
        message.fields().enumerate().for_each(|(index, (key, _))| _ = last.insert(key, index));
        self.object("name", message.name(), |json| {
            json.put(",\"fields\":{");
            for (_, (key, value)) in message
                .fields()
                .enumerate()
                .filter(|(index, (key, _))| last.get(key) == Some(index))
            {
                json.key(key);
                json.put("\"");
                value.spell(&mut |piece| json.escape(piece));
                json.put("\"");
            }
            json.put("}");
        });
    }
}
