//! Today's C#, on both runtimes and with both habits.

use serde_json::{Value, json};
use slimwire_e2e::*;

const VOID: &str = "/__VOID__/";

/// The answers to calls on a `Modern`.
fn ask(server: &[String], calls: Value) -> (Vec<Value>, Ran) {
    let (running, mut session) = Session::greeted(server);
    assert_eq!(session.ask(json!([["make", "m", "Modern"]])), json!(["OK"]));
    let call =
        |words: &Value| [&[json!("call"), json!("m")], &words.as_array().unwrap()[..]].concat();
    let answers = session.ask(calls.as_array().unwrap().iter().map(call).collect());
    (answers.as_array().unwrap().clone(), session.bye(running).ok())
}

fn is_error(answer: &Value, part: &str) -> bool {
    answer.as_str().is_some_and(|text| text.starts_with("__EXCEPTION__:") && text.contains(part))
}

fn servers(team: &Team, runtime: &str) -> [Vec<String>; 2] {
    let program = team.path("Modern.exe");
    [words![runtime, program], words!["env", "LC_ALL=C", runtime, team.runner(), program]]
}

#[test]
fn every_server_takes_todays_types() {
    let team = Team::prepare();
    let expected = json!([
        [["time", "10:16:05"], "10:16:05"],
        [["time", "10:16:00"], "10:16"],
        [["count"], ["2", "1"]],
        [["stock", "a"], "sku a"],
        [["tagged", "[a, b]"], ["a", "b"]],
        [["twice", "4"], "8"],
        [["join", "-", "1", "2", "3"], "1-2-3"],
        [["join", "-", "[1, 2]"], "1-2"],
        [["join", "-", "1"], "1"],
        [["join", "-"], ""],
        [["who"], "derived"],
        [["target_Weight"], "8"],
        [["setHeight", "2"], VOID],
        [["openWindow"], VOID],
        [["staysOnItsThread"], "true"],
        [["count"], ["2", "1"]]
    ]);
    let column =
        |index: usize| expected.as_array().unwrap().iter().map(move |row| row[index].clone());
    for server in runtimes().iter().flat_map(|runtime| servers(&team, runtime)) {
        assert_eq!(ask(&server, column(0).collect()).0, Vec::from_iter(column(1)), "{server:?}");
        let refused = ask(&server, json!([["setSize", "big"], ["tarWeight"]])).0;
        assert!(
            is_error(&refused[0], "(argument 1)") && is_error(&refused[1], "NO_METHOD"),
            "{refused:?}"
        );
    }
}

#[test]
fn javas_habits_leave_no_doubt() {
    let team = Team::prepare();
    for runtime in runtimes() {
        let calls = json!([
            ["flag", "5"],
            ["flag", "yes"],
            ["day", "10-Apr-2031"],
            ["monthOf", "2031-04-09 10:11"],
            ["monthOf", "04/13/2031 9:10"],
            ["log"],
            ["monthOf", "09/04/2031"],
            ["day", "9.4.2031"]
        ]);
        let (answers, ended) = ask(&words![runtime, team.path("Modern.exe")], calls);
        assert_eq!(answers[..6], ["int", "bool", "10-Apr-2031", "4", "4", VOID]);
        assert!(answers[6..].iter().all(|answer| is_error(answer, "ambiguous")), "{answers:?}");
        assert!(
            ended.err.contains("SOUT.:by a logger\n") && ended.err.contains(":!\n"),
            "{ended:?}"
        );
    }
}

#[test]
fn the_runtimes_own_collections_convert_both_ways() {
    let team = Team::prepare();
    let immutable =
        |name| format!("System.Collections.Immutable.{name}, System.Collections.Immutable");
    let lists = [
        immutable("ImmutableArray`1[System.Int32]"),
        immutable("ImmutableList`1[System.Int32]"),
        immutable("IImmutableList`1[System.Int32]"),
        immutable("ImmutableSortedSet`1[System.Int32]"),
        "System.ReadOnlyMemory`1[System.Int32]".into(),
        "System.Collections.Generic.ISet`1[System.Int32], System.Runtime".into(),
        "System.Collections.Generic.Queue`1[System.Int32], System.Collections".into(),
        "System.Collections.ObjectModel.ReadOnlyCollection`1[System.Int32]".into(),
        "System.Collections.ArrayList".into(),
    ];
    let hash = "<table class=\"hash_table\">\n\t<tr class=\"hash_row\">\n\t\t<td class=\"hash_key\">1</td>\n\
                \t\t<td class=\"hash_value\">2</td>\n\t</tr>\n</table>";
    let big = "123456789012345678901234567890";
    let mut cases = Vec::from_iter(lists.map(|name| (name, "[1, 2]", json!(["1", "2"]))));
    cases.push((immutable("ImmutableDictionary`2[System.Int32,System.Int32]"), hash, json!(hash)));
    cases.push(("System.Numerics.BigInteger, System.Runtime.Numerics".into(), big, json!(big)));
    for server in servers(&team, &variable("DOTNET")) {
        let (running, mut session) = Session::greeted(&server);
        let answers = session.ask(json!([
            ["make", "m", "Modern"],
            ["callAndAssign", "d", "m", "withDefault"],
            ["make", "d", "$d"],
            ["call", "d", "greet"]
        ]));
        assert_eq!(answers[3], "hello");
        for (name, cell, expected) in &cases {
            let answers = session.ask(json!([
                ["callAndAssign", "e", "m", "echoOf", name],
                ["make", "e", "$e"],
                ["call", "e", "same", cell]
            ]));
            assert_eq!(&answers[2], expected, "{name}");
        }
        session.bye(running).ok();
    }
}

/// A method that is called often is compiled, which must change nothing.
#[test]
fn the_thousandth_call_is_as_the_first() {
    let team = Team::prepare();
    let round = [json!(["half", "3"]), json!(["twice", "1"]), json!(["wait", "-5"])];
    for server in runtimes().iter().flat_map(|runtime| servers(&team, runtime)) {
        let answers = ask(&server, round.iter().cycle().take(3000).cloned().collect()).0;
        for answers in answers.chunks(3) {
            assert_eq!(answers[..2], ["1.5", "2"]);
            assert!(is_error(&answers[2], "System.ArgumentOutOfRangeException"), "{answers:?}");
        }
    }
}
