//! Tests of `slimwire tap`, in front of servers that work and servers that misbehave.

use serde_json::json;
use slimwire_e2e::*;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};

fn tap(flags: &[&str], server: &[String]) -> Vec<String> {
    [words![slimwire(), "tap"; flags, "--"], server.to_vec()].concat()
}

fn with_habit(flags: &[&str], habit: &str) -> Vec<String> {
    tap(flags, &words![; habits(), habit])
}

fn recordings(folder: &Path) -> Vec<PathBuf> {
    let mut files: Vec<_> = folder.read_dir().unwrap().map(|entry| entry.unwrap().path()).collect();
    files.retain(|file| file.extension().unwrap() == "bin");
    files.sort();
    files
}

#[test]
fn the_demo_conforms_through_the_tap_and_the_recordings_decode() {
    let folder = tempfile::tempdir().unwrap();
    assert_conforms(&tap(&["--record", folder.path().to_str().unwrap()], &words![demo("rust")]));
    assert_conforms(&tap(&["--server-port", "0"], &words![demo("rust")]));
    let files = recordings(folder.path());
    let conversations = files.iter().filter(|file| file.to_str().unwrap().ends_with(".server.bin"));
    // Each check starts a server, and so does the search for classes.
    let (checks_over_stdio, checks_over_tcp, searches) = (60, 58, 2);
    let never_greets = 1;
    assert_eq!(
        conversations.count(),
        checks_over_stdio + checks_over_tcp + searches - never_greets
    );
    for file in files {
        assert_eq!(file.metadata().unwrap().permissions().mode() & 0o777, 0o600);
        run(&words![slimwire(), "decode", file.display()], "").ok();
    }
}

#[test]
fn an_old_port_conforms_once_it_is_mended() {
    for server in [
        with_habit(
            &["--server-port", "0", "--server-lengths", "codepoints", "--greet", "0.5"],
            "cslim",
        ),
        with_habit(&["--server-lengths", "bytes"], "bytes"),
    ] {
        assert!(
            run(&words![slimwire(), "check", "--"; server], "")
                .ok()
                .out
                .contains("12 passed, 0 failed")
        );
    }
}

#[test]
fn every_byte_passes_and_the_status_is_the_servers() {
    let bytes: Vec<u8> =
        (0..3_000_000_u32).map(|n| (n.wrapping_mul(2_654_435_761) >> 24) as u8).collect();
    let ran =
        run(&tap(&[], &words!["sh", "-c", "cat; exit 7", "1"]), &bytes).fails(7, &["not Slim"]);
    assert!(ran.bytes == bytes);
}

#[test]
fn each_trouble_is_explained_with_its_remedy() {
    let emoji = frame(&json!([["id7", "call", "e", "echo", "😀"], ["é", "import", "p"]]));
    for (habit, parts) in [
        (
            "dies",
            &["exited (exit status: 3) before greeting", "last output: cannot load libfixtures"][..],
        ),
        ("tcp-only", &["has not greeted for 0.5 s", "--server-port"]),
        ("old", &["version 0.2", "--greet"]),
        (
            "hangs",
            &["has not answered for 0.5 s", ":  [id7, call, e, echo, 😀]\nSERR :  [é, import, p]"],
        ),
        ("prints", &["printed into the stream", "debug: here", "--server-port"]),
        ("miscounts", &["not Slim", "wrong in every dialect"]),
        ("codepoints", &["without answering", "--server-lengths codepoints"]),
        ("short", &["has not answered", "it declares", "no flag fixes this"]),
        ("frames-in-characters", &["counted in characters"]),
    ] {
        let (running, mut session) = Session::start(&with_habit(&["--patience", "0.5"], habit));
        if habit != "dies" {
            session.send(&emoji);
        }
        running.await_errors(&[parts, &["SERR.:slimwire tap: "]].concat());
    }
    let (running, mut session) = Session::greeted(&tap(
        &[],
        &words!["sh", "-c", "echo 'Slim -- V0.5'; read -r line; exec sleep 60 >&-"],
    ));
    session.send(&frame(&json!([["id", "import", "line\n"]])));
    running.await_errors(&["closed the connection", "without answering"]);
    let in_code_points = "printf 'Slim -- V0.5\\n000021:[000001:000001:😀:]'";
    run(&tap(&[], &words!["sh", "-c", in_code_points, "1"]), "")
        .succeeds(&["count code points", "to fix it: --server-lengths codepoints"]);
    run(&tap(&[], &words!["./no-such-server", "1"]), "")
        .fails(2, &["SERR.:slimwire tap: could not start ./no-such-server"]);
    run(&tap(&[], &words![demo("rust")]), "").fails(2, &["followed by a port"]);
    run(
        &[with_habit(&["--server-port", "0", "--patience", "0.2"], "mute"), words!["1"]].concat(),
        "",
    )
    .fails(1, &["not listening on port"]);
}

#[test]
fn verbose_shows_each_instruction_with_its_reply() {
    let (running, mut session) = Session::greeted(&tap(&["--verbose"], &words![demo("rust")]));
    session.ask(json!([["import", "\u{1b}[2J"]]));
    session
        .bye(running)
        .succeeds(&["SOUT.:slimwire tap: batch 1 took ", "SOUT :  [id, import, \\u{1b}[2J] -> OK"]);
}

#[test]
fn the_server_never_outlives_the_tap() {
    let end_by = |ending: &str| {
        let folder = tempfile::tempdir().unwrap();
        let wrapper =
            if ending == "KILL" { words![] } else { words!["sh", "-c", "\"$@\"; true", "sh"] };
        let server = [wrapper, words![; habits(), "stubborn"]].concat();
        let (running, mut session) =
            Session::greeted(&tap(&["--record", folder.path().to_str().unwrap()], &server));
        session.ask(json!([["import", "p"]]));
        running.await_errors(&["pid ", "\n"]);
        let server =
            running.errors().split_once("pid ").unwrap().1.lines().next().unwrap().to_owned();
        match ending {
            "bye" => session.send(b"000003:bye"),
            "end of input" => drop(session),
            signal => drop(shell(".", &format!("kill -{signal} {}", running.child.id())).ok()),
        }
        let log = running.finish(b"").err;
        assert_eq!(log.contains("the server was ended"), ending != "KILL", "{log}");
        assert!(
            eventually(|| std::fs::read_to_string(format!("/proc/{server}/stat"))
                .ok()
                .is_none_or(|stat| stat.contains(") Z "))),
            "{ending}"
        );
        assert!(std::fs::read(&recordings(folder.path())[1]).unwrap().ends_with(b"OK:]:]"));
    };
    std::thread::scope(|scope| {
        for ending in ["bye", "end of input", "TERM", "INT", "KILL"] {
            scope.spawn(move || end_by(ending));
        }
    });
}

#[test]
fn a_full_disk_is_reported_and_the_tests_go_on() {
    let folder = tempfile::tempdir().unwrap();
    let limited = [
        words!["sh", "-c", "trap '' XFSZ; ulimit -f 1; exec \"$@\"", "sh"],
        tap(&["--record", folder.path().to_str().unwrap()], &words![demo("rust")]),
    ]
    .concat();
    let (running, mut session) = Session::greeted(&limited);
    (0..2).for_each(|_| {
        assert_eq!(session.ask(json!([["import", "p".repeat(5000)]])), json!(["OK"]))
    });
    session.bye(running).succeeds(&["cannot record in", "go on unrecorded"]);
}

#[test]
fn large_messages_cross_both_ways_at_once_and_memory_follows_the_largest() {
    let (running, mut session) = Session::greeted(&tap(&[], &words![demo("rust")]));
    let batch = frame(&json!([
        ["1", "make", "e", "demo.Echo"],
        ["2", "call", "e", "echo", "é".repeat(1 << 20)]
    ]));
    (0..60).for_each(|_| session.send(&batch));
    (0..60).for_each(|_| assert_eq!(session.receive()[1][1].as_str().unwrap().len(), 2 << 20));
    assert!(running.peak_memory() < 40 << 10, "{} KiB", running.peak_memory());
}

#[test]
fn a_daemon_gets_a_pair_of_files_for_each_conversation() {
    let folder = tempfile::tempdir().unwrap();
    let port = free_port();
    let _running = Running::start(&mut command(&tap(
        &["--record", folder.path().to_str().unwrap()],
        &words![demo("rust"), "-d", port],
    )));
    for mut session in [(); 2].map(|()| Session::connect(port)) {
        assert_eq!(session.ask(json!([["import", "p"]])), json!(["OK"]));
    }
    assert_eq!(recordings(folder.path()).len(), 4);
}

#[test]
fn a_slow_shutdown_and_a_helper_are_left_alone() {
    let folder = tempfile::tempdir().unwrap();
    let done = folder.path().join("done");
    let script = "\"$0\" 1; sleep 5; (sleep 2; touch \"$1\") & exit 0";
    let (running, session) =
        Session::greeted(&tap(&[], &words!["sh", "-c", script, demo("rust"), done.display()]));
    assert_eq!(session.bye(running).ok().err, "");
    assert!(eventually(|| done.exists()));
}

#[test]
fn a_failed_start_ends_with_its_cause_and_leaves_a_log_but_no_recording() {
    for (habit, status, cause, has_hint) in
        [("mute", 1, "was ended after 0.5 s", true), ("dies", 3, "cannot load libfixtures", false)]
    {
        let home = tempfile::tempdir().unwrap();
        let tap = with_habit(&["--start-limit", "0.5", "--record", "~/x"], habit);
        let running = Running::start(command(&tap).arg("1").env("HOME", home.path()));
        running.await_errors(&[cause]);
        let log = running.finish(b"").ends_with(status, &[]).err;
        assert!(log.lines().last().unwrap().contains(cause), "{log}");
        assert_eq!(log.contains("--server-port"), has_hint, "{log}");
        assert!(
            shell(&home, "test -z \"$(find x -name '*.bin')\"; cat x/*.log")
                .ok()
                .out
                .contains(cause)
        );
    }
}

#[test]
fn steps_name_the_call_and_stop_where_the_server_would() {
    let flags = ["--step", "--patience", "0.3"];
    let (running, mut session) = Session::greeted(&tap(&flags, &words![demo("rust")]));
    let stopped = session.ask(json!([
        ["make", "e", "demo.Echo"],
        ["call", "e", "stopTest", "halt"],
        ["call", "e", "text"]
    ]));
    assert_eq!(stopped.as_array().unwrap().len(), 2, "{stopped}");
    session.send(&frame(&json!([
        ["a", "call", "e", "text"],
        ["b", "call", "e", "sleep", "60000"],
        ["c", "import", "p"]
    ])));
    running.await_errors(&["has not answered for 0.3 s, in the call [b, call, e, sleep, 60000]"]);
    drop(session);
    running.finish(b"").fails(1, &["without answering, in the call [b, "]);
}

/// One check differs. It reveals the wiki's line ends only later in its batch, which is too late
/// for a step.
#[test]
fn steps_change_no_other_answer() {
    let stepped = tap(&["--step"], &words![demo("rust")]);
    let report = run(&words![slimwire(), "check", "--"; stepped], "").out;
    let failed: Vec<_> = report.lines().filter(|line| line.starts_with("failed")).collect();
    assert_eq!(failed, ["failed  hashes-for-a-wiki-on-windows"], "{report}");
}
