//! What must hold of Swank, SkillBridge and Prococol for any input.

use arbitrary::Unstructured;
use slimwire_core::skillbridge::{Action, Answer, Question, Relay, Request};
use slimwire_core::swank::{
    Client, Expr, Indentation, Message, Restart, StackFrame, Tokens, Value,
};
use slimwire_core::{Framer, Framing, Limits, prococol, skillbridge, swank};
use std::collections::VecDeque;
use std::time::Duration;

/// An expression's meaning, as text that can be compared.
fn meaning(value: Value<'_>, depth: usize) -> String {
    match value {
        Value::List(items) if depth > 0 => {
            let parts = |expr| {
                (
                    Restart::parse(expr).is_some(),
                    StackFrame::parse(expr).is_some(),
                    Indentation::parse(expr).is_some(),
                )
            };
            let inner: Vec<_> = items
                .map(|item| (meaning(item.value(), depth - 1), parts(item)))
                .map(|(text, parts)| format!("{text}{parts:?}"))
                .collect();
            format!(
                "({} . {})",
                inner.join(" "),
                items.tail().map(|tail| meaning(tail.value(), depth - 1)).unwrap_or_default()
            )
        }
        Value::String(string) => format!("{:?}", string.to_string()),
        Value::Symbol(symbol) => format!("{:?} {symbol}", symbol.package().map(String::from_iter)),
        Value::Integer(_) | Value::Number(_) => format!("{:?}", value.as_float()),
        Value::Quote(expr) | Value::Raw(expr) => expr.text().into(),
        _ => String::new(),
    }
}

fn first_expr(frame: &[u8]) -> Expr<'_> {
    Expr::parse(swank::grammar::frame(frame).unwrap().1, Limits::DEFAULT).unwrap()
}

pub fn swank(data: &[u8]) {
    let mut writer = swank::Writer::new(Vec::new());
    let mut again = swank::Writer::new(Vec::new());
    let parsed = Expr::parse(data, Limits::DEFAULT);
    assert_eq!(
        parsed.err(),
        Tokens::new(data, Limits::DEFAULT)
            .and_then(|mut tokens| tokens.try_for_each(|token| token.map(drop)))
            .err()
    );
    // An unreadable object has no syntax, so where it ends can depend on what is written after it.
    if let Some(expr) = parsed.ok().filter(|expr| !expr.text().contains("#<")) {
        writer.frame(|writer| writer.value(expr.value())).unwrap();
        assert_eq!(meaning(first_expr(writer.bytes()).value(), 8), meaning(expr.value(), 8));
        writer.clear();
        if writer.message(expr.into()).is_ok() {
            again.message(Message::from(first_expr(writer.bytes()))).unwrap();
            assert_eq!(
                meaning(first_expr(again.bytes()).value(), 8),
                meaning(first_expr(writer.bytes()).value(), 8)
            );
        }
    }

    let text = &*String::from_utf8_lossy(data);
    let (integer, float) = Unstructured::new(data).arbitrary::<(i64, f64)>().unwrap();
    writer.clear();
    let written = writer.frame(|writer| {
        writer.list(|writer| {
            writer.string(text);
            writer.keyword(text);
            writer.symbol(Some("p"), text);
            writer.exact_symbol(None, text);
            writer.integer(integer);
            writer.float(float);
        });
    });
    assert_eq!(
        (written.is_ok(), writer.bytes().is_empty()),
        (float.is_finite(), !float.is_finite())
    );
    if written.is_ok() {
        let values: Vec<_> = first_expr(writer.bytes())
            .value()
            .as_list()
            .unwrap()
            .map(|item| item.value())
            .collect();
        let [
            Value::String(string),
            keyword,
            Value::Symbol(folded),
            Value::Symbol(exact),
            whole,
            fraction,
        ] = values[..]
        else {
            panic!("{values:?}")
        };
        assert!(
            string == text
                && keyword.is_keyword(text)
                && folded.is(text)
                && exact.to_string() == text
        );
        assert_eq!((whole.as_integer(), fraction.as_float()), (Some(integer), Some(float)));
    }

    let mut client = Client::<_, _, 4>::new(Vec::new(), Vec::new());
    client.start().unwrap();
    for payload in data.split(|&byte| byte == b'\n') {
        writer.clear();
        writer.payload(payload).unwrap();
        let _ = client.feed(&mut writer.bytes());
        let _ = [client.throw_to_toplevel(), client.invoke_nth_restart(0)];
    }
    let mut sent = client.outgoing();
    while let Ok((rest, payload)) = swank::grammar::frame(sent) {
        assert!(
            payload.windows(2).any(|pair| pair == b"#<")
                || Expr::parse(payload, Limits::DEFAULT).is_ok()
        );
        sent = rest;
    }
    assert!(sent.is_empty() && client.finish().is_ok());
}

/// Whatever the order of questions, answers, time-outs and clients, no reply goes to the wrong
/// question.
pub fn skillbridge(data: &[u8]) {
    let _ = (Answer::parse(data), Request::parse(data), Question::parse(data, true));
    let source = &mut Unstructured::new(data);
    let mut relay = Relay::new(Vec::new(), Vec::new(), Vec::new());
    let mut writer = skillbridge::Writer::new(Vec::new());
    let mut owed = VecDeque::new();
    let mut awaited = None;
    let mut now = Duration::ZERO;
    for number in 0..data.len().min(200) {
        writer.clear();
        match source.int_in_range(0..=5).unwrap() {
            0 | 1 if awaited.is_none() => {
                let code: &[u8] = source.arbitrary().unwrap();
                writer.payload(code).unwrap();
                let (mut head, mut rest) = writer.bytes().split_at(number % 10);
                assert_eq!(relay.feed_client(&mut head, now), Ok(None));
                match relay.feed_client(&mut rest, now).unwrap().unwrap() {
                    Action::ToSkill(line) => {
                        let line_ends = code.iter().rev().take_while(|byte| b"\r\n".contains(byte));
                        let code = &code[..code.len() - line_ends.count()];
                        assert!(
                            line == [code, b"\n"].concat()
                                && !code.contains(&b'\n')
                                && !code.trim_ascii().is_empty()
                        );
                        owed.push_back(number);
                        awaited = Some(number);
                    }
                    Action::ToClient(frame) => {
                        assert!(matches!(Answer::parse(&frame[10..]), Ok(Answer::Failure(_))))
                    }
                    other => assert!(other == Action::Close && code.starts_with(b"$close")),
                }
            }
            2 | 3 => {
                let answered = owed.pop_front();
                writer.answer(Answer::Success(&format!("{answered:?}"))).unwrap();
                match relay.feed_skill(&mut writer.bytes()).unwrap().unwrap() {
                    Action::ToClient(frame) => assert_eq!(
                        Answer::parse(&frame[10..]),
                        Ok(Answer::Success(&format!("{:?}", Some(awaited.take().unwrap()))))
                    ),
                    _ => assert!(answered.is_none() || answered != awaited),
                }
            }
            4 => {
                now += Duration::from_secs(40);
                if let Some(action) = relay.tick(now).unwrap() {
                    assert!(
                        awaited.take().is_some()
                            && action == Action::ToClient(b"        17failure <timeout>")
                    );
                }
            }
            _ => {
                relay.client_left();
                awaited = None;
            }
        }
        assert_eq!(relay.is_waiting(), awaited.is_some());
    }
}

pub fn prococol(data: &[u8]) {
    if let Ok(message) = prococol::Message::parse(data) {
        for event in message.events() {
            match event {
                prococol::Event::Field { key, value } => {
                    assert!(message.get(key).is_some() && !value.to_string().contains('\r'))
                }
                prococol::Event::Problem { problem, line, offset } => assert!(
                    data[offset..].starts_with(line.as_bytes()) && !problem.text().is_empty()
                ),
                _ => {}
            }
        }
    }

    let text = String::from_utf8_lossy(data);
    let mut parts = text.split('\0');
    let value = parts.next().unwrap_or("");
    let name = parts.next().unwrap_or("name");
    let key = parts.next().unwrap_or("key");
    let mut writer = prococol::Writer::new(Vec::new());
    let written = writer.message(name, [(key, "overridden"), (key, value)]);
    assert_eq!(written.is_err(), [name, key].iter().any(|line| line.contains(['\n', '\r'])));
    let mut framer = Framer::new(Framing::Prococol, [0; 0]);
    let mut stream = writer.bytes();
    let Some(frame) = framer.feed(&mut stream).unwrap() else { return assert!(written.is_err()) };
    let message = prococol::Message::parse(frame.payload).unwrap();
    assert!(stream.is_empty() && message.name() == name && message.events().count() == 2);
    assert_eq!(
        message.get(key).unwrap().to_string(),
        value.replace("\r\n", "\n").replace('\r', "\n")
    );
}
