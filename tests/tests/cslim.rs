//! Fixtures of our own that are written as for CSlim, against the layer that `target/dist` ships.

use serde_json::{Value, json};
use slimwire_e2e::*;

const FIXTURES: &str = "$ROOT/ffi/tests/cslim";

fn assert_has_the_habits(running: Running, mut session: Session) {
    let long = "🍮".repeat(300_000);
    let hash =
        r#"<table class="hash_table"><tr class="hash_row"><td>k</td><td>v</td></tr></table>"#;
    let failure = |message: &str| Value::from(format!("__EXCEPTION__:message:<<{message}>>"));
    let steps = [
        (json!(["make", "s", "CornerShop", "first"]), json!("OK")),
        (json!(["make", "s", "Corner__Shop", "second", "extra"]), json!("OK")),
        (json!(["call", "s", "firstword", long, "extra"]), json!(long)),
        (json!(["call", "s", "first_word"]), json!("null")),
        (json!(["call", "s", "rest", "a", "🍮", ["b"]]), json!(["🍮", ["b"]])),
        (json!(["call", "s", "rows", "", hash]), json!([["k", "v"]])),
        (json!(["call", "s", "shown", "a", ["b"]]), json!(r#"["a", ["b"]]"#)),
        (json!(["call", "s", "censor", ["ab", "cd", "ef"]]), json!(["d", "f"])),
        (json!(["call", "s", "byhand"]), json!([["🍮"]])),
        (json!(["call", "s", "note", "1.5"]), json!("/__VOID__/")),
        (json!(["call", "s", "firstword", "$notes $note."]), json!("$notes big.")),
        (json!(["callAndAssign", "list", "s", "rest", "", "$note"]), json!(["big"])),
        (json!(["call", "s", "shown", "$list"]), json!(r#"[["big"]]"#)),
        (json!(["call", "s", "refuse"]), failure("\"sold out\".")),
        (json!(["call", "s", "complain", long]), failure(&format!("{long}."))),
        (json!(["call", "s", "latin"]), failure("An item of the list is not UTF-8.")),
        (json!(["make", "t", "Till"]), json!("OK")),
        (json!(["call", "t", "ring", "2"]), json!("2")),
        (json!(["call", "t", "jam"]), failure("paper jam.")),
    ];
    for (index, (instruction, expected)) in steps.into_iter().enumerate() {
        let answer = session.ask(json!([instruction]));
        assert!(answer[0] == expected, "step {index}: {:.300}", answer.to_string());
    }
    let made = session.ask(json!([["make", "x", "CornerShop"], ["make", "x", "Till", "5"]]));
    for (index, reason) in ["a shop needs a name", "no float"].into_iter().enumerate() {
        let answer = made[index].as_str().unwrap();
        assert!(answer.contains(reason) && answer.contains("COULD_NOT_INVOKE_"), "{answer}");
    }
    let stopped = session.ask(json!([["call", "s", "shut"], ["call", "t", "ring", "3"]]));
    assert_eq!(stopped, json!(["__EXCEPTION__:ABORT_SLIM_TEST:message:<<fire.>>"]));

    let log = session.bye(running).ok().err;
    let closed: Vec<_> = log.lines().filter_map(|line| line.split("closing ").nth(1)).collect();
    assert_eq!(closed, ["second", "first"], "{log}");
}

#[test]
fn the_habits_hold_under_the_sanitizers_with_either_main_and_any_link() {
    let folder = tempfile::tempdir().unwrap();
    let names = "-I$ROOT/target/dist/include/CSlim";
    let script = format!(
        "{CC} {SANITIZE} {names} -c $ROOT/ffi/cslim/*.c {FIXTURES}/*.c
        {CXX} {SANITIZE} -c {FIXTURES}/till.cpp
        mkdir mains; mv main.o own_main.o mains
        c++ {SANITIZE} *.o mains/main.o {STATIC} -o ours
        c++ {SANITIZE} *.o mains/own_main.o {STATIC} -o own"
    );
    shell(folder.path(), &script).ok();
    let own = folder.path().join("own").display().to_string();
    // The wrapper drops the port, which sends that main to a link of its own.
    for server in
        [words![folder.path().join("ours").display()], words![own], words!["sh", "-c", own]]
    {
        let (running, session) = Session::greeted(&server);
        assert_has_the_habits(running, session);
    }
    let port = free_port();
    let running = Running::start(&mut command(&words![own, port]));
    assert_has_the_habits(running, Session::connect(port));
}

#[test]
fn the_docs_link_lines_work_with_and_without_a_main() {
    let folder = tempfile::tempdir().unwrap();
    let cmake = code_blocks("docs/switching.md", "cmake").concat();
    let project = format!(
        "cmake_minimum_required(VERSION 3.15)\nproject(shop C CXX)
        add_executable(fixtures shop.c till.cpp own_main.c)\n{cmake}"
    );
    std::fs::write(folder.path().join("CMakeLists.txt"), project).unwrap();
    let script = format!(
        "DIST=$ROOT/target/dist; cp {FIXTURES}/*.c* .
        cmake -B build -DCMAKE_PREFIX_PATH=$DIST; cmake --build build
        mkdir fixtures; mv shop.c till.cpp fixtures
        {}",
        code_blocks("docs/switching.md", "sh")[0].replace("~/slimwire/target/dist", "$DIST")
    );
    shell(folder.path(), &script).ok();
    for program in ["slim_server", "build/fixtures"] {
        let (running, session) = Session::greeted(&words![folder.path().join(program).display()]);
        assert_has_the_habits(running, session);
    }
}

#[test]
fn an_old_program_with_a_wrapped_link_works_with_gcc_and_clang() {
    let folder = tempfile::tempdir().unwrap();
    let program = folder.path().join("old").display().to_string();
    for compiler in ["g++", "clang++"] {
        let script = format!(
            "export PKG_CONFIG_PATH=$ROOT/target/dist/lib/pkgconfig
            {compiler} -std=c++98 -Wall -Wextra -Werror -pedantic {FIXTURES}/old/*.cpp -o old \\
                $(pkg-config --cflags --libs slimwire-cslim)"
        );
        shell(folder.path(), &script).ok();
        let port = free_port();
        let over_tcp =
            (Running::start(&mut command(&words![program, port])), Session::connect(port));
        for (running, mut session) in [over_tcp, Session::greeted(&words![program])] {
            let answers = session.ask(json!([
                ["make", "m", "Meter"],
                ["callAndAssign", "n", "m", "sent"],
                ["call", "m", "echo", "$name $n"],
            ]));
            let greeting = "Slim -- V0.5\n".len();
            assert_eq!(answers, json!(["OK", greeting.to_string(), format!("$name {greeting}")]));
            session.bye(running).ok();
        }
    }
}
