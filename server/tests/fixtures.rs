//! Fixtures and the engine, without a process around them.

#[allow(dead_code)]
#[path = "../examples/demo/main.rs"]
mod demo;

mod common;

use common::{ask, frame, json_of, list_in};
use serde_json::{Value, json};
use slimwire_core::Buffer;
use slimwire_core::slim::{Engine, Handle, Outcome, Request};
use slimwire_server::{Date, Fixtures, Host, Object, OutcomeSlot, Parsed};
use std::collections::BTreeMap;
use std::sync::{Arc, Mutex};
use std::time::Duration;

fn on_engine(
    engine: &mut Engine<impl Buffer, impl Buffer, impl Buffer>,
    host: &impl Host,
    instructions: &Value,
) -> Value {
    let frame = frame(instructions);
    let mut batch = engine.begin(list_in(&frame));
    while let Some(request) = engine.next(&mut batch) {
        let mut slot = OutcomeSlot::default();
        let is_release = matches!(request, Request::Release { .. });
        host.answer(request, &mut slot);
        assert_eq!(engine.resolve(&mut batch, slot.get()).is_err(), is_release);
    }
    json_of(list_in(engine.reply().unwrap()).as_item())
}

fn heapless<const N: usize>() -> heapless::Vec<u8, N> {
    heapless::Vec::new()
}

/// A hash of one row, with the line ends of this platform.
fn native_hash(key: &str, value: &str) -> String {
    let table = slimwire_core::slim::convert::HashTable([(key, value)]).to_string();
    if cfg!(windows) { table.replace('\n', "\r\n") } else { table }
}

#[test]
fn the_engine_passes_every_reference_case_on_heapless_storage() {
    for case in include_str!("../../cli/src/check/reference-cases.jsonl")
        .lines()
        .map(|line| serde_json::from_str::<Value>(line).unwrap())
    {
        let mut engine = Engine::new(heapless::<1024>(), heapless::<256>(), heapless::<2048>());
        let fixtures = demo::fixtures();
        for batch in case["batches"].as_array().unwrap() {
            let mut replies = on_engine(&mut engine, &fixtures, &batch["send"]);
            for (reply, wanted) in
                replies.as_array_mut().unwrap().iter_mut().zip(batch["expect"].as_array().unwrap())
            {
                let text = reply[1].as_str().unwrap_or("");
                let parts = wanted[1]["contains_any"].as_array();
                if wanted[1]["starts"].as_str().is_some_and(|start| text.starts_with(start))
                    && parts.is_none_or(|parts| {
                        parts.iter().any(|part| text.contains(part.as_str().unwrap()))
                    })
                {
                    reply[1] = wanted[1].clone();
                }
            }
            assert_eq!(replies, batch["expect"], "{}", case["name"]);
        }
    }
}

#[test]
fn what_is_full_names_its_capacity_and_the_conversation_goes_on() {
    let mut engine = Engine::new(heapless::<300>(), heapless::<100>(), heapless::<900>());
    let long = "x".repeat(1000);
    let batch = json!([
        ["", "make", "e", "demo.Echo"],
        ["", "assign", "v", long],
        ["", "call", "e", "echo", format!("${long}")],
        ["", "call", "e", "echo", long],
        ["", "call", "e", "echo", "fine"]
    ]);
    let replies = on_engine(&mut engine, &demo::fixtures(), &batch);
    for (index, capacity) in [(1, 300), (2, 100), (3, 900)] {
        assert!(
            replies[index][1]
                .as_str()
                .unwrap()
                .ends_with(&format!("is full: its capacity is {capacity} bytes>>")),
            "{replies}"
        );
    }
    assert_eq!(replies[4][1], "fine");
}

struct Till(String);

impl Till {
    fn divide(&mut self, by: i64, what: &str) -> Result<f64, std::num::ParseFloatError> {
        Ok(what.parse::<f64>()? / by as f64)
    }

    fn name(&self) -> &str {
        &self.0
    }
}

#[test]
fn ordinary_functions_are_fixtures() {
    let mut fixtures = Fixtures::new();
    fixtures
        .class::<Till>("Till")
        .constructor(|name: &str| Till(name.into()))
        .method("divide_it_up", Till::divide)
        .method("name", Till::name)
        .method(
            "optional",
            |_: &Till, number: Option<u8>, text: Option<&str>, date: Option<Date>| {
                (number, (text.map(String::from), date))
            },
        )
        .method("address", |_: &Till, Parsed(address): Parsed<std::net::Ipv4Addr>| address.octets())
        .method("same", |_: &Till, hash: BTreeMap<String, f32>| hash)
        .method("held", |_: &Till, other: Object<Till>| other.lock().map(drop))
        .describe(|_| "a till".into())
        .method("own", |till: Object<Till>| till);
    let cases = json!([
        [["make", "t", "Till", "one"], "OK"],
        [["call", "t", "divideItUp", "2", "4"], "2.0"],
        [
            ["call", "t", "divide_it_up", "2", "x"],
            "__EXCEPTION__:message:<<invalid float literal>>"
        ],
        [["call", "t", "optional", " ", "", "1-jan-2000"], ["null", ["", "01-Jan-2000"]]],
        [
            ["call", "t", "optional", "256", "", ""],
            "__EXCEPTION__:message:<<Can't convert \"256\" to an unsigned integer of 8 bits \
             (argument 1)>>"
        ],
        [["call", "t", "address", "127.0.0.1"], ["127", "0", "0", "1"]],
        [
            ["call", "t", "same", "<table><tr><td>&lt;</td><td>1.5</td></tr></table>"],
            native_hash("<", "1.5")
        ],
        [["callAndAssign", "me", "t", "own"], "a till"],
        [
            ["call", "t", "held", "$me"],
            "__EXCEPTION__:message:<<this fixtures::Till is in use by a method that is still \
             running>>"
        ],
        [
            ["callAndAssign", "me", "t", "absent"],
            "__EXCEPTION__:message:<<NO_METHOD_IN_CLASS absent[0] Till has no such method.\n \
             Available methods:\naddress[1]\ndivideItUp[2]\nheld[1]\nname[0]\n\
             optional[3]\nown[0]\nsame[1]>>"
        ],
        [["call", "t", "optional", "$me", "$me", "$me"], ["null", ["null", "null"]]],
        [["call", "t", "name"], "one"],
    ]);
    let column = |index| {
        cases.as_array().unwrap().iter().map(|case| case[index].clone()).collect::<Vec<_>>()
    };
    let fixtures = Arc::new(fixtures);
    for flags in [&[][..], &["-s", "60"]] {
        assert_eq!(ask(&fixtures, flags, column(0).into()), column(1));
    }
}

#[test]
fn a_panic_has_its_place_and_backtrace_and_the_object_lives_on() {
    let mut fixtures = Fixtures::new();
    fixtures
        .class::<Till>("Till")
        .constructor(Till)
        .method("name", Till::name)
        .method("crash", |till: &mut Till| -> bool { panic!("no {}", till.0) });
    let batch =
        json!([["make", "t", "Till", "one"], ["call", "t", "crash"], ["call", "t", "name"]]);
    let answers = ask(&Arc::new(fixtures), &[], batch);
    let trace = answers[1].as_str().unwrap();
    assert!(
        trace
            .replace('\\', "/")
            .starts_with("__EXCEPTION__:panic: no one\nat server/tests/fixtures.rs:"),
        "{trace}"
    );
    assert!(trace.contains("stack backtrace:\n") && !trace.contains("message:<<"), "{trace}");
    assert_eq!(answers[2], "one");
}

#[test]
fn a_maps_values_are_converted_and_may_be_collections() {
    let mut fixtures = Fixtures::new();
    fixtures
        .class::<Till>("Till")
        .constructor(Till)
        .method("floats", |_: &Till| BTreeMap::from([("k", 2.0)]))
        .method("shown", |_: &Till| BTreeMap::from([("k", std::net::Ipv4Addr::LOCALHOST)]))
        .method("lists", |_: &Till| {
            Ok::<_, String>(BTreeMap::from([("k", vec![Some(1.0), None])]))
        });
    let calls = ["floats", "shown", "lists"].map(|method| json!(["call", "t", method]));
    let batch = [&[json!(["make", "t", "Till", ""])], &calls[..]].concat();
    let hash = |value| native_hash("k", value);
    assert_eq!(
        ask(&Arc::new(fixtures), &[], batch.into())[1..],
        ["2.0", "127.0.0.1", "[1.0, null]"].map(hash)
    );
}

/// Its class `Slow` is made only once `open` has been called.
#[derive(Default)]
struct Gate {
    open: Mutex<bool>,
    released: Mutex<Vec<usize>>,
}

impl Host for Gate {
    fn answer(&self, request: Request<'_>, slot: &mut OutcomeSlot) {
        match request {
            Request::Construct { class: "Slow", .. } => {
                while !*self.open.lock().unwrap() {
                    std::thread::sleep(Duration::from_millis(1));
                }
                slot.set(Outcome::Object(Handle(9)));
            }
            Request::Construct { class, .. } => {
                slot.set(Outcome::Object(Handle(class.parse().unwrap())))
            }
            Request::Invoke { .. } => {
                slot.set(Outcome::Text(&format!("{:?}", self.released.lock().unwrap())));
                *self.open.lock().unwrap() = true;
                std::thread::sleep(Duration::from_millis(400));
            }
            Request::Release { object } => self.released.lock().unwrap().push(object.0),
            _ => {}
        }
    }
}

#[test]
fn a_late_result_answers_nothing_and_nothing_is_released_under_a_stuck_fixture() {
    let gate = Arc::<Gate>::default();
    let answers = ask(
        &gate,
        &["-s", "1"],
        json!([
            ["make", "a", "1"],
            ["make", "b", "Slow"],
            ["make", "a", "2"],
            ["call", "a", "open"]
        ]),
    );
    assert_eq!(answers, ["OK", "__EXCEPTION__:message:<<TIMED_OUT 1>>", "OK", "[]"]);
    let mut released = gate.released.lock().unwrap().clone();
    released.sort();
    assert_eq!(released, [1, 2, 9]);
}

#[test]
fn the_hook_sees_each_call_and_may_change_its_outcome() {
    struct Lamp(u8);
    let mut fixtures = Fixtures::new();
    fixtures
        .class::<Lamp>("Lamp")
        .constructor(|| Lamp(3))
        .method("dim", |lamp: &mut Lamp, by: u8| lamp.0 -= by)
        .method("level", |lamp: &Lamp| lamp.0)
        .method("break", |_: &Lamp| -> bool { panic!("glass") });
    fixtures.around(|mut call| {
        call.proceed().map_err(|failure| {
            let level = call.instance::<Lamp>().unwrap().lock().unwrap().0;
            let reason = failure.message().lines().next().unwrap();
            let seen =
                format!("{}.{}{:?} at {level}: {reason}", call.class(), call.method(), call.args());
            slimwire_server::Failure::with_control(slimwire_server::Control::StopTest, seen)
        })
    });
    let calls = json!([
        ["make", "l", "Lamp"],
        ["call", "l", "dim", "1"],
        ["call", "l", "level"],
        ["call", "l", "break"],
        ["call", "l", "level"],
    ]);
    let stopped = "__EXCEPTION__:ABORT_SLIM_TEST:message:<<Lamp.break[] at 2: panic: glass>>";
    assert_eq!(ask(&Arc::new(fixtures), &[], calls), ["OK", "/__VOID__/", "2", stopped]);
}
