//! `slimwire bridge --serial`, against firmware in QEMU.

use serde_json::{Value, json};
use slimwire_e2e::*;
use std::io::{BufRead, BufReader};

/// Something on a serial line, and that line's device.
struct Plugged(Running, String);

impl Plugged {
    fn start(mut command: std::process::Command) -> Self {
        let mut running = Running::start(&mut command);
        let mut said = String::new();
        BufReader::new(running.child.stdout.as_mut().unwrap()).read_line(&mut said).unwrap();
        let device = said.split_whitespace().find(|word| word.starts_with("/dev/"));
        Self(running, device.expect(&said).into())
    }

    fn by_line(noise: u32, board: &[String]) -> Self {
        Self::start(command(&words!["python3", at("tests/servers/line.py"), noise; board]))
    }

    fn firmware(noise: u32) -> Self {
        let qemu = "qemu-system-arm -M microbit -display none -monitor none -serial stdio -kernel";
        Self::by_line(
            noise,
            &words![; qemu.split(' ').collect::<Vec<_>>(), at("target/firmware.elf")],
        )
    }

    fn bridge(&self) -> Vec<String> {
        words![slimwire(), "bridge", "--serial", self.1, "--start-limit", "30"]
    }

    fn unplug(&mut self) {
        self.0.child.stdin.take();
        self.0.child.wait().unwrap();
    }
}

#[track_caller]
fn assert_stops(answers: &Value, reason: &str) {
    let last = answers.as_array().unwrap().last().unwrap().as_str().unwrap();
    assert!(
        last.starts_with("__EXCEPTION__:ABORT_SLIM_SUITE:") && last.contains(reason),
        "{answers}"
    );
}

#[test]
fn fitnesse_runs_long_tables_twice_in_a_row() {
    let steps = code_blocks("docs/board.md", "sh");
    let folder = tempfile::tempdir().unwrap();
    let library = at("target/cross/thumbv6m-none-eabi/small/libslimwire_ffi.a");
    let names = format!("LIBRARY={library} IMAGE={}/image.elf\n", folder.path().display());
    shell(root(), &(names.clone() + &steps[0])).ok();
    let board = Plugged::start(command(&words!["bash", "-c", names + &steps[1]]));

    let wiki = Wiki::start("", &[]);
    let rows: String = (0..98).map(|degrees| format!("|{degrees}|{}|\n", degrees < 19)).collect();
    let script = "|script|Board|\n|$n=|tick|\n|check|echo|grün $n|grün 1|\n|check|tick|2|\n";
    wiki.write(
        "Long",
        &format!("{}{rows}\n{script}", code_blocks("docs/board.md", "wiki").concat()),
    );
    for server in [board.bridge(), words![slimwire(), "tap", "--"; board.bridge()]] {
        let report = wiki.test("Long", &server);
        assert_eq!(report.counts, "102/0/0/0", "{}", report.log);
        assert!(report.log.contains("tick\n"), "{}", report.log);
    }
}

#[test]
fn noise_changes_no_answer_and_runs_nothing_twice() {
    let mut board = Plugged::firmware(700);
    let (running, mut session) = Session::greeted(&board.bridge());
    session.ask(json!([["make", "b", "Board"]]));
    let ticks = session.ask((0..60).map(|_| json!(["call", "b", "tick"])).collect());
    assert_eq!(ticks, (1..=60).map(|tick| tick.to_string()).collect::<Value>());
    session.bye(running).ok();
    board.unplug();
}

#[test]
fn each_trouble_is_named_and_the_next_run_starts_afresh() {
    let mut board = Plugged::firmware(0);
    let (running, mut session) = Session::greeted(&board.bridge());
    let answers = session.ask(json!([
        ["make", "b", "Board"],
        ["call", "b", "echo", "x".repeat(2000)],
        ["callAndAssign", "v", "b", "echo", "fits"],
        ["call", "b", "echo", "<$v>"],
        ["call", "b", "stackUsed"]
    ]));
    assert!(answers[1].as_str().unwrap().contains("capacity is 1014"), "{answers}");
    assert_eq!(answers[3], "<fits>");
    println!("bytes of stack: {}", answers[4]);
    running.await_errors(&["SOUT.:thermostat 1.0"]);
    // The run is killed in the middle of a packet.
    drop(running);
    std::fs::write(&board.1, b"\xFEB\x01[000001:0000").unwrap();

    let (running, mut session) = Session::greeted(&board.bridge());
    let answers = session.ask(json!([
        ["call", "b", "tick"],
        ["make", "b", "Board"],
        ["call", "b", "restart"]
    ]));
    assert!(answers[0].as_str().unwrap().contains("NO_INSTANCE"), "{answers}");
    assert_stops(&answers, "was reset");
    session.bye(running).fails(2, &["was reset"]);

    let (running, mut session) = Session::greeted(&words![; board.bridge(), "-s", "1"]);
    assert_stops(
        &session.ask(json!([["make", "b", "Board"], ["call", "b", "spin"]])),
        "stopped answering",
    );
    session.bye(running).fails(2, &[]);
    let impatient = words![slimwire(), "bridge", "--serial", board.1, "--start-limit", "0.5", "1"];
    run(&impatient, "").fails(2, &["SERR.:slimwire bridge: no board answered"]);
    board.unplug();

    let mut board = Plugged::firmware(0);
    let (running, _session) = Session::greeted(&board.bridge());
    board.unplug();
    running.finish(b"").fails(2, &["was unplugged"]);
}

#[test]
fn a_plain_board_is_served_run_after_run() {
    let script = "echo 'booting 123456:x'; while \"$@\" old codepoints 1; do :; done";
    let mut board = Plugged::by_line(0, &words!["sh", "-c", script, "sh"; habits()]);
    for _ in 0..2 {
        let (running, mut session) = Session::greeted(&board.bridge());
        assert_eq!(
            session.ask(json!([["make", "e", "E"], ["call", "e", "echo", "é"]])),
            json!(["OK", "é"])
        );
        session.bye(running).ok();
    }
    board.unplug();
}
