//! `slimwire.hpp`, as `target/dist` ships it.

use serde_json::json;
use slimwire_e2e::*;

#[test]
fn the_demo_conforms_and_follows_the_flags() {
    assert_conforms(&words![demo("cpp")]);
    assert_follows_the_flags(&demo("cpp"));
}

#[test]
fn the_demo_is_clean_under_the_sanitizers() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("input"), every_case()).unwrap();
    let script =
        format!("{CXX} {SANITIZE} $ROOT/ffi/demo/demo.cpp {STATIC} -o demo; ./demo 1 <input");
    assert!(shell(folder.path(), &script).ok().out.contains("🍮"));
}

#[test]
fn the_demo_conforms_when_clang_builds_it() {
    let folder = tempfile::tempdir().unwrap();
    let compiler = CXX.replacen("c++", "clang++", 1);
    shell(folder.path(), &format!("{compiler} $ROOT/ffi/demo/demo.cpp {STATIC}")).ok();
    let checked = shell(folder.path(), "slimwire check --time-limit 30 -- ./a.out").ok();
    assert!(checked.out.ends_with(" passed, 0 failed, 0 skipped\n"), "{}", checked.out);
}

#[test]
fn members_are_typed_owned_and_may_throw() {
    let folder = tempfile::tempdir().unwrap();
    shell(folder.path(), &format!("{CXX} {SANITIZE} $ROOT/ffi/tests/types.cpp {STATIC}")).ok();
    let (running, mut session) = Session::greeted(&words![folder.path().join("a.out").display()]);
    let void = "/__VOID__/";
    let steps = [
        (json!(["make", "c", "Car"]), json!("OK")),
        (json!(["call", "c", "kind"]), json!("vehicle")),
        (json!(["call", "c", "accelerate", "5"]), json!(void)),
        (json!(["callAndAssign", "m", "c", "motor"]), json!("Turbo@1")),
        (json!(["call", "c", "boost"]), json!("2")),
        (json!(["callAndAssign", "spare", "c", "spare"]), json!("Car@2")),
        (json!(["call", "c", "isVehicle", "$spare"]), json!("vehicle")),
        (json!(["make", "c", "Car"]), json!("OK")),
        (json!(["make", "e", "$m"]), json!("OK")),
        (json!(["call", "e", "speed"]), json!("5")),
        (json!(["callAndAssign", "n", "c", "nothing"]), json!("null")),
        (json!(["call", "c", "isMissing", "$n"]), json!("true")),
        (json!(["call", "c", "isMissing", "$m"]), json!("false")),
        (json!(["call", "c", "byte", "255"]), json!("255")),
        (json!(["call", "c", "huge", "18446744073709551615"]), json!("18446744073709551615")),
        (json!(["call", "c", "single", "0.1"]), json!("0.1")),
        (json!(["call", "c", "maybe", ""]), json!("null")),
        (json!(["call", "c", "grid", [["1", "2"], ["3"]]]), json!([["1", "2"], ["3"]])),
        (json!(["call", "c", "grid", "[[1, 2], [3]]"]), json!([["1", "2"], ["3"]])),
        (json!(["call", "c", "sorted", "[2, 1]"]), json!(["1", "2"])),
        (json!(["call", "c", "accelerate", "200"]), json!(void)),
        (json!(["call", "c", "kind"]), json!("Car in a hurry")),
        (json!(["call", "c", "pair"]), json!([["a", "1"]])),
    ];
    for (instruction, expected) in steps {
        assert_eq!(session.ask(json!([instruction]))[0], expected, "{instruction}");
    }
    let partly = [
        (json!(["call", "c", "lists"]), ">[[2, 3]]<"),
        (json!(["call", "c", "byte", "256"]), "to an unsigned integer of 8 bits (argument 1)"),
        (json!(["call", "c", "huge", "-1"]), "Can't convert"),
        (json!(["call", "c", "isMissing", "text"]), "Can't convert"),
        (json!(["call", "c", "latin"]), "expected valid UTF-8"),
        (json!(["call", "c", "number"]), "__EXCEPTION__:int: "),
        (json!(["call", "c", "stop"]), "ABORT_SLIM_TEST:message:<<flat tyre>>"),
    ];
    for (instruction, part) in partly {
        let answer = session.ask(json!([instruction]));
        assert!(answer[0].as_str().unwrap().contains(part), "{instruction}: {answer}");
    }
    session.bye(running).ok();
}
