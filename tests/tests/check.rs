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
        .fails(status, &[])
        .bytes,
    )
}

#[test]
fn a_server_without_the_demo_fixtures_gets_the_wire_checks() {
    let statuses: Vec<_> = check(&[], "sound", 0)
        .iter()
        .map(|line| line["status"].as_str().unwrap().to_owned())
        .collect();
    assert_eq!(statuses, [vec!["passed"; 12], vec!["skipped"; 45]].concat());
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
