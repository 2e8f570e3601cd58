//! The tap and replay, under real FitNesse.

use serde_json::json;
use slimwire_e2e::*;

const DEMO_PAGES: &str = "cp -r $ROOT/tests/wiki/DemoSuite .";

fn tap(flags: &[&str], server: &[String]) -> Vec<String> {
    [words![slimwire(), "tap"; flags, "--"], server.to_vec()].concat()
}

#[test]
fn each_of_100_diagnoses_is_in_the_execution_log() {
    let wiki = Wiki::start(DEMO_PAGES, &[]);
    let over_tcp =
        format!("!define SLIM_PORT {{{}}}\n!define SLIM_HOST {{127.0.0.1}}\n", free_port());
    wiki.write("OverTcp", &(over_tcp + "|script|demo.Echo|\n|echo|😀|\n"));
    let troubles = [
        ("dies", "before greeting"),
        ("old", "which FitNesse refuses"),
        ("prints", "printed into the stream"),
        ("miscounts", "not Slim"),
        ("codepoints", "without answering"),
    ];
    std::thread::scope(|scope| {
        for page in ["DemoSuite.EmojiTest", "DemoSuite.EmojiTest", "DemoSuite.EmojiTest", "OverTcp"]
        {
            let wiki = &wiki;
            scope.spawn(move || {
                for (habit, diagnosis) in troubles.iter().cycle().take(25) {
                    let log = wiki.test(page, &tap(&[], &words![; habits(), habit])).log;
                    assert!(log.contains(diagnosis), "{page}, {habit}: {log}");
                }
            });
        }
    });
}

#[test]
fn javas_server_runs_behind_the_tap_by_the_recipe_that_it_names() {
    let wiki = Wiki::start("", &[]);
    let server = tap(&[], &words!["java", "-cp", "%p", "%m"]);
    let table = "|script|java.lang.StringBuilder|abc|\n|check|length|3|\n";
    let recipe = "!path ${java.class.path}";
    wiki.write("Bare", table);
    assert!(wiki.test("Bare", &server).log.contains(recipe));
    wiki.write("Cured", &format!("{recipe}\n{}", table.replace("|script|", "!|script|")));
    assert_eq!(wiki.test("Cured", &server).counts, "1/0/0/0");
    assert!(code_blocks("docs/troubleshooting.md", "text").concat().contains(recipe));
}

#[test]
fn a_recording_of_javas_server_replays_as_equal_on_ours() {
    let wiki = Wiki::start(DEMO_PAGES, &[]);
    let folder = tempfile::tempdir().unwrap();
    let server = tap(&["--record", folder.path().to_str().unwrap()], &java_server());
    for page in std::fs::read_dir(at("tests/wiki/DemoSuite")).unwrap() {
        wiki.test(
            &format!("DemoSuite.{}", page.unwrap().path().file_stem().unwrap().display()),
            &server,
        );
    }
    let replay =
        format!("for file in *.client.bin; do slimwire replay $file -- {}; done", demo("rust"));
    assert_eq!(shell(&folder, &replay).ok().out.matches(", 0 with a different reply").count(), 10);
    let planted =
        shell(&folder, &format!("sed -i s/a😀b/a😁b/ *.server.bin; {replay}")).fails(1, &[]);
    assert!(planted.out.contains("recorded: \"a😁b🦀\""), "{}", planted.out);
}

/// The inspector's test opens it.
#[test]
fn a_run_with_a_misspelt_method_and_a_slow_call_is_recorded() {
    let wiki = Wiki::start("", &[]);
    let rows: String = (0..60).map(|row| format!("|{row}|{row}|\n")).collect();
    let script = "!|script|demo.Echo|\n|$dessert=|echo|crème brûlée 🍮|\n|sleep|300|\n|check|ecco|$dessert|x|\n|check|echo|tea|tea|";
    let query = "!|query:demo.Menu|\n|name|\n";
    wiki.write("Run", &format!("!|demo.Echo|\n|text|text?|\n{rows}\n{query}\n{script}\n"));
    let server = tap(
        &["--step", "--record", &(variable("REAL_RECORDING") + "/slow")],
        &words![demo("rust")],
    );
    let report = wiki.test("Run", &server);
    assert!(report.counts.ends_with("/1") && report.log.contains(".client.bin"), "{report:?}");
}

/// Builds `faulty.c` in `folder`, and gives a command that leaves no core file.
fn faulty_server(folder: &tempfile::TempDir) -> Vec<String> {
    let launcher = r#"printf 'ulimit -c 0; exec "$(dirname "$0")/tank" "$@"' >tank.sh"#;
    shell(folder, &format!("{CC} $ROOT/ffi/tests/faulty.c {STATIC} -o tank; {launcher}")).ok();
    words!["sh", folder.path().join("tank.sh").display()]
}

/// The inspector's tests open them.
#[test]
fn a_crash_a_hang_and_a_wrong_cell_are_recorded() {
    let folder = tempfile::tempdir().unwrap();
    let server = faulty_server(&folder);
    let wiki = Wiki::start("", &[]);
    let table =
        |third| format!("|Tank|\n|litres|level?|\n|2|2|\n|5|>4|\n|{third}|{third}|\n|0|0|\n\n");
    let script = |call| format!("|script|Tank|\n|ensure|is ready|\n|{call}|\n|ensure|is ready|\n");
    for (name, page) in [
        ("crash", table(7) + &script("pump")),
        ("hang", table(7) + &script("drain")),
        ("wrong", table(9) + &script("is ready")),
    ] {
        let recording = format!("{}/{name}", variable("REAL_RECORDING"));
        let tapped = tap(&["--step", "--patience", "1", "--record", &recording], &server);
        wiki.write("Run", &page);
        // Someone who waits for a hung page ends the run sooner or later.
        wiki.test("Run", &words!["timeout", "4"; tapped]);
        let failures = run(&words![slimwire(), "decode", recording, "--failures"], "").ok().out;
        assert_eq!(
            failures.matches("NO REPLY").count(),
            usize::from(name != "wrong"),
            "{failures}"
        );
    }
    let crash = variable("REAL_RECORDING") + "/crash";
    run(&words![slimwire(), "replay", "--step", crash, "--"; server], "").fails(1, &["pump]"]);
    wiki.write("Run", &script("pump"));
    let log = wiki.test("Run", &server).log;
    assert!(log.contains("crashed or was killed in [") && log.contains("pump]"), "{log}");
}

#[test]
fn each_kind_of_crash_names_its_instruction_over_stdio_and_tcp() {
    let folder = tempfile::tempdir().unwrap();
    let server = faulty_server(&folder);
    for method in ["pump", "giveUp", "recurse"] {
        let port = free_port();
        let timed = words![; server, "-s", "30", port];
        let over_tcp = (Running::start(&mut command(&timed)), Session::connect(port));
        for (running, mut session) in [over_tcp, Session::greeted(&server)] {
            let batch = json!([
                ["1", "make", "t", "Tank"],
                ["2", "call", "t", method],
                ["3", "import", "x"]
            ]);
            session.send(&frame(&batch));
            let ended = running.finish(b"");
            assert!(ended.err.contains(&format!("in [2, call, t, {method}]")), "{ended:?}");
            assert_eq!(ended.status, None, "the signal must still end the process");
        }
    }
}

#[test]
fn a_limit_on_file_size_does_not_end_the_tap() {
    let folder = tempfile::tempdir().unwrap();
    let limited = words!["sh", "-c", "ulimit -f 1; exec \"$@\"", "sh"];
    let tapped = tap(&["--record", folder.path().to_str().unwrap()], &words![demo("rust")]);
    let (running, mut session) = Session::greeted(&[limited, tapped].concat());
    let long = "x".repeat(5000);
    let replies = session.ask(json!([["make", "e", "demo.Echo"], ["call", "e", "echo", long]]));
    assert_eq!(replies, json!(["OK", long]));
    assert!(session.bye(running).ok().err.contains("the tests go on unrecorded"));
}

#[test]
fn gdb_attaches_to_a_server_that_waits_for_it() {
    let folder = tempfile::tempdir().unwrap();
    let server = words![; faulty_server(&folder), "--wait-for-debugger"];
    let (running, mut session) = Session::start(&server);
    let id = running.child.id();
    running.await_errors(&[&format!("process {id} waits for a debugger")]);
    let script = words!["-ex", "break is_ready", "-ex", "continue", "-ex", "detach"];
    let gdb = Running::start(&mut command(&words!["gdb", "-batch", "-nx", "-p", id; script]));
    session.receive();
    let replies = session.ask(json!([["make", "t", "Tank"], ["call", "t", "isReady"]]));
    assert_eq!(replies, json!(["OK", "true"]));
    assert!(gdb.finish(b"").out.contains("Breakpoint 1, is_ready"));
}

#[test]
fn nodes_inspector_and_debugpy_attach_to_servers_that_wait_for_them() {
    for (language, setting) in
        [("node", "NODE_OPTIONS=--inspect-port="), ("python", "SLIMWIRE_DEBUG_PORT=")]
    {
        let port = free_port();
        let server =
            words!["env", format!("{setting}{port}"), demo(language), "--wait-for-debugger"];
        let (running, mut session) = Session::start(&server);
        running.await_errors(&["waits for a debugger"]);
        let debugger = words!["python3", at("tests/servers/attach.py"), language, port];
        let attached = Running::start(&mut command(&debugger));
        session.receive();
        assert_eq!(session.ask(json!([["make", "e", "demo.Echo"]])), json!(["OK"]));
        assert_eq!(attached.finish(b"").ok().out, "attached\n");
    }
}
