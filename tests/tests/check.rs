//! `slimwire check` names the fault in servers that are broken on purpose.

use serde_json::Value;
use slimwire_e2e::*;

fn check(flags: &[&str], habit: &str, status: i32) -> Vec<Value> {
    json_lines(
        &run(
            &[words![slimwire(), "check", "--json"; flags, "--"], words![; habits(), habit]]
                .concat(),
            "",
        )
        .ends_with(status, &[])
        .bytes,
    )
}

#[test]
fn a_server_without_the_demo_fixtures_gets_the_wire_checks() {
    let statuses: Vec<_> = check(&[], "sound", 0)
        .iter()
        .map(|line| line["status"].as_str().unwrap().to_owned())
        .collect();
    assert_eq!(statuses, [vec!["passed"; 12], vec!["skipped"; 48]].concat());
}

#[test]
fn each_fault_is_named() {
    for (habit, flags, name, cause) in [
        ("codepoints", &[][..], "emoji", "miscount non-ASCII"),
        ("bytes", &[], "non-ascii", "miscount non-ASCII"),
        ("frames-in-characters", &[], "non-ascii", "counted in characters"),
        ("prints", &[], "plain-text", "printed into the stream"),
        ("short", &["--time-limit", "1"], "plain-text", "frame's length is wrong"),
        ("hangs", &["--time-limit", "1"], "plain-text", "time limit passed"),
        ("stubborn", &["--time-limit", "1"], "bye", "does not end"),
        ("dies", &[], "greeting", "cannot load libfixtures"),
        ("cslim", &["--time-limit", "0.5"], "greeting", "use --tcp"),
        ("cslim", &["--tcp"], "greeting", "--greet"),
    ] {
        let report = check(flags, habit, 1);
        let line = report.iter().find(|line| line["check"] == name).unwrap();
        assert!(line["cause"].as_str().is_some_and(|text| text.contains(cause)), "{habit}: {line}");
        assert!(["sent", "expected", "came"].iter().all(|key| line[key].is_string()));
    }
}

#[test]
fn a_command_that_cannot_be_run_is_trouble_of_another_kind() {
    run(&words![slimwire(), "check", "--", "./no-such-server"], "")
        .fails(2, &["could not start ./no-such-server"]);
}

fn port(fault: &str) -> Vec<String> {
    words!["python3", at("tests/servers/port.py"), fault]
}

#[test]
fn a_short_read_and_a_lost_print_are_named() {
    let cause = |fault: &str, name: &str| {
        let report = run(&words![slimwire(), "check", "--json", "--"; port(fault)], "").bytes;
        let line = json_lines(&report).into_iter().find(|line| line["check"] == name).unwrap();
        line["cause"].as_str().unwrap_or_default().to_owned()
    };
    assert!(cause("short-read", "split-writes").contains("short read"));
    assert!(cause("lost-prints", "print").contains("loses what fixtures print"));
    assert_eq!(cause("none", "print"), "");
}

#[test]
fn fuzzing_passes_a_sound_port_and_shrinks_each_planted_fault() {
    let folder = tempfile::tempdir().unwrap();
    let fuzz = |fault: &str, seconds: &str| {
        let flags =
            words!["--json", "--seed", "1", "--time", seconds, "--save", folder.path().display()];
        run(&[words![slimwire(), "check", "--fuzz"; flags, "--"], port(fault)].concat(), "")
    };
    assert!(fuzz("none", "2").ok().err.contains("every reply was right"));
    for (fault, cause) in [
        ("short-read", "short read"),
        ("bytes-for-units", "UTF-16 units"),
        ("whole-names", "longest prefix"),
        ("lost-null", "loses a null"),
    ] {
        let finding = &json_lines(&fuzz(fault, "30").fails(1, &["slimwire replay"]).bytes)[0];
        assert!(finding["cause"].as_str().unwrap().contains(cause), "{fault}: {finding}");
        let sent: Vec<Value> = serde_json::from_str(finding["sent"].as_str().unwrap()).unwrap();
        assert!(sent.len() <= 4, "{fault}: {finding}");
    }
    let replay =
        words![slimwire(), "replay", folder.path().join("fuzz-1.client.bin").display(), "--"];
    run(&[replay.clone(), port("none")].concat(), "").ok();
    run(&[replay, port("lost-null")].concat(), "").fails(1, &[]);
}
