//! The Rust server as a process.

use serde_json::json;
use slimwire_e2e::*;

fn example(name: &str) -> Vec<String> {
    words![at(&format!("target/release/examples/{name}"))]
}

#[test]
fn the_demo_conforms_with_and_without_a_time_limit() {
    assert_conforms(&words![demo("rust")]);
    assert_conforms(&words![demo("rust"), "-s", "30"]);
}

#[test]
fn the_demo_follows_the_flags() {
    assert_follows_the_flags(&demo("rust"));
}

#[test]
fn nothing_that_is_printed_reaches_the_wire_and_nothing_reads_it() {
    let (server, mut session) = Session::greeted(&example("noisy"));
    let script = "cat; echo child; echo trouble >&2; seq 100000; for fd in 3 4 5 6 7 8 9; do \
                  (echo leak >&$fd) 2>/dev/null; done; true";
    session.send(&frame(&json!([
        ["1", "make", "n", "Noisy"],
        ["2", "call", "n", "shell", script],
        ["3", "call", "n", "read"]
    ])));
    assert_eq!(
        session.ask(json!([["call", "n", "print", "no line end"]])),
        json!(["OK", "true", ""])
    );
    session.receive();
    let errors = session
        .bye(server)
        .succeeds(&[":child\n", "SERR.:trouble\n", ":100000\n", ":no line end\n"])
        .err;
    assert!(
        errors.lines().all(|line| ["SOUT.:", "SOUT :", "SERR.:", "SERR :"]
            .iter()
            .any(|prefix| line.starts_with(prefix)))
            && !errors.contains("leak")
    );
}

#[test]
fn the_last_words_of_a_crash_arrive() {
    let batch =
        frame(&json!([["1", "make", "n", "Noisy"], ["2", "call", "n", "abort", "it was me"]]));
    let crashed = run(&[example("noisy"), words!["1"]].concat(), batch);
    let log = "SOUT.:it was me\n\
        SERR.:slimwire: the server crashed or was killed in [2, call, n, abort, it was me]\n";
    assert_eq!((crashed.status, &*crashed.err), (None, log));
}

#[test]
fn under_a_time_limit_fixtures_stay_on_the_main_thread_unless_it_is_stuck() {
    let (server, mut session) = Session::greeted(&words![; example("noisy"), "-s", "1"]);
    let thread = json!(["call", "n", "thread"]);
    let overstay = json!(["call", "n", "Noisy.sleep", "2"]);
    let answers = session.ask(json!([["make", "n", "Noisy"], thread, overstay, thread]));
    assert_eq!(answers, json!(["OK", "main", "__EXCEPTION__:message:<<TIMED_OUT 1>>", "fixture"]));
    assert!(eventually(|| session.ask(json!([thread]))[0] == "main"));
    session.bye(server).ok();
}

#[test]
fn a_million_calls_leave_memory_flat() {
    let (server, mut session) = Session::greeted(&words![demo("rust")]);
    let mut peaks = Vec::new();
    for round in 0..100 {
        let step = |n: usize| {
            if n.is_multiple_of(2) {
                json!(["", "callAndAssign", "s", "e", "spawn", "x".repeat((n + round) % 40)])
            } else {
                json!(["", "call", "e", "textOf", "$s"])
            }
        };
        session.send(&frame(
            &[json!(["", "make", "e", "demo.Echo"])]
                .into_iter()
                .chain((0..10_000).map(step))
                .collect(),
        ));
        assert_eq!(session.receive()[10_000][1], "x".repeat((9998 + round) % 40));
        peaks.push(server.peak_memory());
    }
    assert!(peaks[99] <= peaks[9] + 1024, "{peaks:?}");
}
