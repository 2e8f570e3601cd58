//! Real traffic, whole, a byte at a time and in uneven pieces.

use crate::framing::{by_decoder, by_framer};
use serde_json::{Value, json};
use slimwire_core::slim::{Message, Writer};
use slimwire_core::{Dialect, ErrorKind, Framing, Inbox, Limits, skillbridge, swank};
use std::io::Write;
use std::path::Path;

const SPLITS: [&[usize]; 3] = [&[usize::MAX], &[1], &[5, 1, 4099, 13, 2, 700, 7]];

/// Each file of a protocol with this ending, as its name without that, and a reader of its
/// siblings.
fn each(protocol: &str, ending: &str, check: impl Fn(&str, &dyn Fn(&str) -> Vec<u8>)) {
    let checkout = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    if protocol == "slim" {
        each_in(&checkout.join("tests/captures"), ending, &check);
    }
    let others = checkout.join("../shared").join(protocol).join("captures");
    if others.exists() {
        return each_in(&others, ending, &check);
    }
    // Straight to the descriptor, since the test harness would swallow `eprintln!`.
    let notice = format!("SKIPPED others' captures of {protocol}: there is no ../shared\n");
    std::io::stderr().write_all(notice.as_bytes()).unwrap();
}

fn each_in(folder: &Path, ending: &str, check: &impl Fn(&str, &dyn Fn(&str) -> Vec<u8>)) {
    let entries = folder.read_dir().unwrap();
    let names: Vec<_> = entries
        .filter_map(|entry| {
            Some(entry.ok()?.file_name().to_str()?.strip_suffix(ending)?.to_owned())
        })
        .collect();
    assert!(!names.is_empty());
    names.iter().for_each(|name| {
        check(name, &|ending| std::fs::read(folder.join(format!("{name}{ending}"))).unwrap())
    });
}

fn json_lines(text: &[u8]) -> Vec<Value> {
    serde_json::Deserializer::from_slice(text).into_iter().map(Result::unwrap).collect()
}

fn payloads(framing: Framing, stream: &[u8]) -> Vec<Vec<u8>> {
    let [whole, others @ ..] =
        SPLITS.map(|sizes| by_framer(framing, Limits::DEFAULT, stream, sizes));
    assert!(whole.1.is_none() && others.iter().all(|split| *split == whole));
    whole.0.into_iter().map(|frame| frame.1).collect()
}

#[test]
fn slim_decodes_as_fitnesse_does_and_encodes_back() {
    each("slim", ".bin", |name, read| {
        let stream = read(".bin");
        let expected = json_lines(&read(".jsonl"));
        for sizes in SPLITS {
            let (json, error) = by_decoder(None, Limits::DEFAULT, &stream, sizes);
            assert!(
                error.is_none() && json_lines(json.as_bytes()) == expected,
                "{name} in pieces of {sizes:?}"
            );
        }
        let framing = if name.ends_with("server") {
            Framing::SlimFromServer
        } else {
            Framing::SlimFromClient
        };
        assert_eq!(payloads(framing, &stream).len(), expected.len());
        let mut inbox = Inbox::new(framing);
        inbox.push(&stream);
        while inbox.advance().unwrap() {
            let mut writer = Writer::new(Vec::new());
            match Message::parse(inbox.frame().unwrap(), Dialect::Utf16).unwrap() {
                Message::List(list) => writer.translate(list.as_item()),
                Message::Greeting(version) => writer.greeting(version),
                Message::Bye => writer.bye(),
                _ => continue,
            }
            assert_eq!(writer.finish().unwrap(), inbox.raw_frame());
        }
    });
}

/// Whether we read what Lisp's own reader read, as far as that can be said without a Lisp image.
fn reads_as(value: swank::Value<'_>, expected: &Value) -> bool {
    use swank::Value as Lisp;
    let all = |items: swank::Exprs<'_>, expected: &Value| {
        expected.as_array().is_some_and(|expected| {
            items.count() == expected.len()
                && items.zip(expected).all(|(item, expected)| reads_as(item.value(), expected))
        })
    };
    match value {
        Lisp::List(items) => items.tail().map_or_else(
            || all(items, expected),
            |tail| all(items, &expected["list"]) && reads_as(tail.value(), &expected["tail"]),
        ),
        Lisp::String(string) => *expected == string.to_string(),
        Lisp::Symbol(symbol) => {
            expected[if symbol.is_keyword() { "keyword" } else { "symbol" }] == symbol.to_string()
        }
        Lisp::Integer(integer) => {
            *expected == integer || expected["integer"] == integer.to_string().as_str()
        }
        Lisp::Quote(quoted) => {
            expected[0]["symbol"] == "QUOTE" && reads_as(quoted.value(), &expected[1])
        }
        Lisp::Number(_) => {
            ["integer", "ratio", "float"].iter().any(|kind| expected.get(kind).is_some())
        }
        _ => expected.get("char").or(expected.get("other")).is_some() || !expected.is_string(),
    }
}

#[test]
fn swank_reads_as_lisp_does() {
    each("swank", ".expected.json", |name, read| {
        let expected: Value = serde_json::from_slice(&read(".expected.json")).unwrap();
        for side in ["client", "server"] {
            let frames = payloads(Framing::Swank, &read(&format!(".{side}.bin")));
            assert_eq!(frames.len(), expected[side].as_array().unwrap().len());
            for (payload, expected) in frames.iter().zip(expected[side].as_array().unwrap()) {
                let text = String::from_utf8_lossy(payload);
                let expr = swank::Expr::parse(text.as_bytes(), Limits::DEFAULT).unwrap();
                assert!(
                    expected.get("reader_error").is_some() || reads_as(expr.value(), expected),
                    "{name}: {text}"
                );
                assert!(
                    !matches!(expr.into(), swank::Message::Other(_))
                        || [":new-features", ":new-repl-output"]
                            .iter()
                            .any(|kind| text.contains(kind)),
                    "{text}"
                );
            }
        }
    });
}

#[test]
fn skillbridge_frames_are_the_real_peers() {
    each("skillbridge", ".expected.json", |name, read| {
        let expected: Value = serde_json::from_slice(&read(".expected.json")).unwrap();
        let listed = |key| {
            expected["exchanges"].as_array().unwrap().iter().map(move |exchange| &exchange[key])
        };
        let requests = listed("request").chain([&expected["last_request"]]).collect::<Vec<_>>();
        for (side, texts) in [("client", requests), ("server", listed("reply").collect())] {
            let stream = read(&format!(".{side}.bin"));
            let mut writer = skillbridge::Writer::new(Vec::new());
            let frames = payloads(Framing::SkillBridge, &stream);
            assert_eq!(
                frames,
                texts
                    .iter()
                    .filter_map(|text| text.as_str())
                    .map(str::as_bytes)
                    .collect::<Vec<_>>(),
                "{name}.{side}"
            );
            frames.iter().for_each(|payload| writer.payload(payload).unwrap());
            assert_eq!(writer.bytes(), stream);
        }
        assert_eq!(
            skillbridge::Question::parse(&payloads(Framing::Lines, &read(".stdout.bin"))[0], true),
            Ok(skillbridge::Question::Running)
        );
        for line in
            payloads(Framing::Lines, &read(".stdin.bin")).iter().filter(|line| line.contains(&b' '))
        {
            assert_eq!(
                matches!(
                    skillbridge::Answer::parse(line).unwrap(),
                    skillbridge::Answer::Success(_)
                ),
                !line.starts_with(b"failure ")
            );
        }
    });
}

/// Where `docs/prococol.md` says that we differ from the Java receiver: capture, message, key, and
/// our value.
const DIFFERENCES: &[(&str, usize, &str, Option<&str>)] = &[
    ("crlf_platform", 0, "t", Some("a\nb")),
    ("empty", 5, "k", Some("\n\nx")),
    ("empty", 7, "k", Some("\n")),
    ("constructed_spec_escapes", 0, "t", Some("%one\n\\%two\n\\\\%three\n%ENDTXT\n\\plain")),
    ("escape_sendtext", 0, "t", Some("%one\n%two\n\\%three\n %four")),
    ("constructed_directives_in_txt", 1, "k", None),
];

#[test]
fn prococol_reads_as_java_does_but_for_the_listed_differences() {
    each("prococol", ".expected.json", |name, read| {
        let expected: Value = serde_json::from_slice(&read(".expected.json")).unwrap();
        let events = expected["receiver_events"].as_array().unwrap();
        let mut messages: Vec<_> = events
            .iter()
            .filter_map(|event| event.get("message"))
            .map(|message| json!({"name": message["name"], "fields": message["data"]}))
            .collect();
        for &(_, index, key, ours) in DIFFERENCES.iter().filter(|difference| difference.0 == name) {
            let fields = messages[index]["fields"].as_object_mut().unwrap();
            match ours {
                Some(ours) => drop(fields.insert(key.into(), ours.into())),
                None => drop(fields.remove(key)),
            }
        }
        for sizes in SPLITS {
            let (json, error) = by_decoder(None, Limits::DEFAULT, &read(".client.bin"), sizes);
            let found: Vec<_> = json_lines(json.as_bytes())
                .into_iter()
                .filter(|line| line.get("noise").is_none())
                .collect();
            assert_eq!(found, messages, "{name}");
            assert_eq!(
                error.map(|error| error.kind()),
                (name == "constructed_errors").then_some(ErrorKind::CutOff)
            );
        }
    });
}
