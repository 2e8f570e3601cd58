//! The builds for Windows, under Wine.

use serde_json::json;
use slimwire_e2e::*;

const X64: &str = "x86_64-pc-windows-gnu";
const X86: &str = "i686-pc-windows-gnu";

fn program(triple: &str, name: &str) -> String {
    at(&format!("target/platforms/{triple}/tests/{name}.exe"))
}

fn windows_slimwire() -> Vec<String> {
    words!["wine", at(&format!("target/platforms/{X64}/bin/slimwire.exe"))]
}

fn dotnet() -> Vec<String> {
    words!["wine", variable("WINDOWS_DOTNET") + "/dotnet.exe"]
}

fn on_drive(path: &str) -> String {
    format!("Z:{}", path.replace('/', "\\"))
}

#[test]
fn pipes_carry_every_byte() {
    let json = "[\"a\\r\\nb\\n\\u001a😀\"]\n";
    let wire = run(&words![; windows_slimwire(), "encode"], json).ok().bytes;
    assert_eq!(wire, run(&words![slimwire(), "encode"], json).ok().bytes);
    assert_eq!(run(&words![; windows_slimwire(), "decode", "--json"], wire).ok().out, json);
}

#[test]
fn the_c_tests_pass_with_32_and_64_bits() {
    for triple in [X64, X86] {
        for test in ["api", "traps", "table", "aligned"] {
            run(&words!["wine", program(triple, test)], "").ok();
        }
    }
}

#[test]
fn the_rust_and_c_servers_pass_check() {
    for server in [program(X64, "demo"), program(X64, "c"), program(X86, "c")] {
        for transport in [&[][..], &["--tcp"]] {
            let check =
                [windows_slimwire(), words!["check", "--time-limit", "30"; transport]].concat();
            let report = run(&words![; check, "--", on_drive(&server)], "").ok().out;
            assert!(report.ends_with(" passed, 0 failed, 0 skipped\n"), "{server}: {report}");
        }
    }
}

#[test]
fn a_cslim_fixture_is_served() {
    for triple in [X64, X86] {
        let (running, mut session) = Session::greeted(&words!["wine", program(triple, "cslim")]);
        let answers = session.ask(json!([["make", "l", "Lamp"], ["call", "l", "echo", "a\nb"]]));
        assert_eq!(answers, json!(["OK", "a\nb"]));
        session.bye(running).ok();
    }
}

#[test]
fn prints_of_the_c_runtime_a_child_and_a_crash_are_tunnelled() {
    for triple in [X64, X86] {
        let (running, mut session) = Session::greeted(&words!["wine", program(triple, "noisy")]);
        let calls = json!([["make", "n", "Noisy"], ["call", "n", "print"], ["call", "n", "spawn"]]);
        assert_eq!(session.ask(calls), json!(["OK", "/__VOID__/", "/__VOID__/"]));
        session.send(&frame(&json!([["id", "call", "n", "crash"]])));
        let ended = running.finish(b"");
        for line in ["SOUT.:from printf", "SOUT.:from a child", "SERR.:last words"] {
            assert!(ended.err.contains(line), "{line}: {ended:?}");
        }
        assert_ne!(ended.status, Some(0));
    }
}

#[test]
fn the_dotnet_server_and_the_runner_serve_over_stdio_and_tcp() {
    let team = Team::prepare();
    let sta =
        "<suiteConfig><Settings><ApartmentState>STA</ApartmentState></Settings></suiteConfig>";
    std::fs::write(team.path("sta.xml"), sta).unwrap();
    let modern = on_drive(&team.path("Modern.exe"));
    let quoted = format!("\"defaultPath;{modern}\"");
    let runner =
        words![; dotnet(), on_drive(&team.runner()), "-c", on_drive(&team.path("sta.xml")), quoted];
    for (server, apartment) in [(words![; dotnet(), modern], "MTA"), (runner, "STA")] {
        let calls = json!([
            ["make", "m", "Modern"],
            ["call", "m", "apartment"],
            ["call", "m", "log"],
            ["call", "m", "wait", "60000"],
            ["call", "m", "who"]
        ]);
        let expected = json!([
            "OK",
            apartment,
            "/__VOID__/",
            "__EXCEPTION__:message:<<TIMED_OUT 2>>",
            "derived"
        ]);
        let (running, mut session) = Session::greeted(&words![; server, "-s", "2"]);
        assert_eq!(session.ask(calls.clone()), expected);
        let logged: &[_] = if apartment == "MTA" { &[":by a logger", ":!"] } else { &[] };
        session.bye(running).succeeds(logged);

        let port = free_port();
        let running = Running::start(&mut command(&words![; server, "-s", "2", port]));
        let mut session = Session::connect(port);
        assert_eq!(session.ask(calls), expected);
        session.bye(running).ok();
    }
}

/// Whether a process has this in its command line.
fn is_running(mark: &str) -> bool {
    let processes = std::fs::read_dir("/proc").unwrap().flatten();
    let mut lines = processes.filter_map(|entry| std::fs::read(entry.path().join("cmdline")).ok());
    lines.any(|line| String::from_utf8_lossy(&line).contains(mark))
}

#[test]
fn a_runner_that_has_started_again_ends_with_its_starter() {
    let team = Team::prepare();
    shell(&team.0, "bash $ROOT/tests/dotnet/layouts/build .").ok();
    let ledger = on_drive(&team.path("published/Ledger.dll"));
    let (mut running, mut session) =
        Session::greeted(&words![; dotnet(), on_drive(&team.runner()), ledger]);
    let calls = json!([["make", "l", "Ledger"], ["call", "l", "package"], ["call", "l", "beside"]]);
    assert_eq!(session.ask(calls), json!(["OK", "ok", "ok"]));
    assert!(is_running("--started-by"));
    running.child.kill().unwrap();
    assert!(eventually(|| !is_running(&ledger)));
}

#[test]
fn the_tap_ends_a_server_behind_a_wrapper() {
    let folder = tempfile::Builder::new().prefix("a wrapper").tempdir().unwrap();
    let script = format!(
        "cp {} stuck.exe; printf '@\"%%~dp0stuck.exe\" %%*\\r\\n' > run.cmd",
        program(X64, "demo")
    );
    shell(&folder, &script).ok();
    let wrapper = on_drive(&folder.path().join("run.cmd").display().to_string());
    for is_killed in [true, false] {
        let tap = words![; windows_slimwire(), "tap", "--patience", "0.2", "--", wrapper];
        let (mut running, mut session) = Session::greeted(&tap);
        session.send(&frame(&json!([
            ["1", "make", "e", "demo.Echo"],
            ["2", "call", "e", "sleep", "600000"]
        ])));
        running.await_errors(&["has not answered"]);
        assert!(is_running("stuck.exe"));
        if is_killed {
            running.child.kill().unwrap();
        }
        drop(session);
        assert!(eventually(|| !is_running("stuck.exe")));
    }
}

#[test]
fn real_fitnesse_runs_a_page_through_the_tap() {
    let wiki = Wiki::start("cp -r $ROOT/tests/wiki/DemoSuite .", &[]);
    let server = words![; windows_slimwire(), "tap", "--", on_drive(&program(X64, "demo"))];
    let report = wiki.test("DemoSuite.ScriptTest", &server);
    assert_eq!(report.counts, "8/0/0/0", "{}", report.log);
}
