//! The server for Node. The package's other tests are in `wasm/tests`.

use serde_json::json;
use slimwire_e2e::*;

#[test]
fn a_functions_parameters_are_read_from_its_syntax() {
    let folder = tempfile::tempdir().unwrap();
    let code = r#"
        import { convert } from "slimwire";
        import { serve } from "slimwire/server";
        class Row {
          apostrophes = /'/g;
          Inner = class { constructor() {} };
          constructor(separator = ",") { this.separator = separator; }
          ["mark" + "ed"](text, pattern = /[(,]/) { return text + this.separator; }
          one(a) { return [1].map(function () { return arguments.length; }).length + this.#own; }
          #own = 0;
          mayEnter(who, member) { return convert.parseBool(member); }
          add(a, b) { return convert.parseInteger(a) + convert.parseInteger(b); }
          *count() { yield 1; yield [2]; }
          async *later() { yield 3; }
          size(list) { return convert.parseList(list).length; }
          static twice(text) { return text + text; }
        }
        await serve({ Row });"#;
    let (_running, mut session) = Session::greeted(&program(&folder, "row.mjs", code));
    let answers = session.ask(json!([
        ["make", "r", "Row", ";"],
        ["call", "r", "marked", "a", "b"],
        ["callAndAssign", "numbers", "r", "count"],
        ["call", "r", "size", "$numbers"],
        ["call", "r", "later"],
        ["call", "r", "twice", "a"],
    ]));
    assert_eq!(answers, json!(["OK", "a;", ["1", ["2"]], "2", ["3"], "aa"]));
    for (call, part) in [
        (json!(["call", "r", "marked", "a", "b", "c"]), "NO_METHOD_IN_CLASS"),
        (json!(["call", "r", "one", "a", "b"]), "NO_METHOD_IN_CLASS"),
        (json!(["call", "r", "mayEnter", "ann"]), "the argument is missing"),
        (json!(["call", "r", "add", "1", "x"]), "\"x\" to an integer of 64 bits (argument 2)"),
    ] {
        let answer = session.ask(json!([call]))[0].clone();
        assert!(answer.as_str().unwrap().contains(part), "{answer}");
    }
}

#[test]
fn a_server_that_is_bundled_into_one_file_starts() {
    let folder = tempfile::tempdir().unwrap();
    let code = r#"import { serve } from "slimwire/server";
        serve({ Lamp: class { colour(tint = "amber") { return tint; } } });"#;
    program(&folder, "lamp.mjs", code);
    let bundle = "$ROOT/wasm/node_modules/.bin/esbuild lamp.mjs --bundle --platform=node";
    let script = format!(
        "{bundle} --format=cjs --outfile=all.cjs; {bundle} --format=esm --outfile=all.mjs
        rm -r node_modules"
    );
    shell(&folder, &script).ok();
    for file in ["all.cjs", "all.mjs"] {
        let (_running, mut session) =
            Session::greeted(&words!["node", folder.path().join(file).display()]);
        let answers = session.ask(json!([["make", "l", "Lamp"], ["call", "l", "colour", "red"]]));
        assert_eq!(answers, json!(["OK", "red"]), "{file}");
    }
}

#[test]
fn the_demo_conforms_and_follows_the_flags() {
    assert_conforms(&words![demo("node")]);
    assert_conforms(&words![slimwire(), "tap", "--", demo("node")]);
    assert_follows_the_flags(&demo("node"));
}

/// Runs with the package installed beside it.
fn program(folder: &tempfile::TempDir, name: &str, code: &str) -> Vec<String> {
    let script = folder.path().join(name);
    std::fs::write(&script, code).unwrap();
    node_program(folder.path(), &script.display().to_string())
}

#[test]
fn the_programs_in_the_docs_run() {
    let folder = tempfile::tempdir().unwrap();
    for code in
        [code_blocks("docs/javascript.md", "js"), code_blocks("wasm/package/README.md", "js")]
            .concat()
    {
        let program = program(&folder, "example.mjs", &code);
        if code.contains("slimwire/server") {
            assert_buys_milk(&program);
        } else {
            let printed: String = code
                .lines()
                .filter_map(|line| Some(format!("{}\n", line.split_once("); // ")?.1)))
                .collect();
            assert_eq!(run(&program, "").ok().out, printed);
        }
    }
}

#[test]
fn plain_classes_are_fixtures() {
    let folder = tempfile::tempdir().unwrap();
    let code = r#"
        import { serve } from "slimwire/server";
        class Base { constructor(a, /* ) */ b = ",") {} }
        class Odd extends Base {
          optional(a, b = [1, 2], { c } = {}) { return [a, b, 0.5, null]; }
          any(...all) { return all.length; }
          async later() { await null; throw "plain text"; }
          spin() { for (;;); }
        }
        await serve({ "a.Odd": Odd });"#;
    let (_running, mut session) =
        Session::greeted(&[program(&folder, "odd.mjs", code), words!["-s", "1"]].concat());
    let failure = |message: &str| format!("__EXCEPTION__:message:<<{message}>>");
    let methods =
        "has no such method.\n Available methods:\nany[0]\nlater[0]\noptional[1]\nspin[0]";
    let missing = |method: &str| failure(&format!("NO_METHOD_IN_CLASS {method} Odd {methods}"));
    for (instruction, answer) in [
        (json!(["make", "o", "a.Odd", "1", "2", "3"]), json!(failure("NO_CONSTRUCTOR a.Odd[3]"))),
        (json!(["make", "o", "a.Odd", "1", "2"]), json!("OK")),
        (
            json!(["call", "o", "optional", ["x", []]]),
            json!([["x", []], ["1", "2"], "0.5", "null"]),
        ),
        (json!(["call", "o", "optional", "1", "2", "3", "4"]), json!(missing("optional[4]"))),
        (json!(["call", "o", "hasOwnProperty", "x"]), json!(missing("hasOwnProperty[1]"))),
        (json!(["call", "o", "later"]), json!(failure("plain text"))),
        (json!(["call", "o", "spin"]), json!(failure("TIMED_OUT 1"))),
        (json!(["call", "o", "any", "1", "2", "3"]), json!("3")),
    ] {
        assert_eq!(session.ask(json!([instruction]))[0], answer);
    }
}

#[test]
fn an_accident_fails_an_instruction_and_the_run_goes_on() {
    let folder = tempfile::tempdir().unwrap();
    let code = r#"
        import { serve } from "slimwire/server";
        class Jam extends Error {}
        class Clumsy {
          exit() { process.exit(3); }
          forget() { (async () => { await null; throw new Jam("forgotten"); })(); }
          timer() { return new Promise(() => setTimeout(() => { throw new Jam("in a timer"); })); }
          afterwards() { setTimeout(() => { throw new Jam("afterwards"); }, 50); }
          loop() { const list = []; list.push({ list }); return list; }
          fine() { return "fine"; }
        }
        await serve({ Clumsy });"#;
    for flags in [&[][..], &["-s", "30"]] {
        let (running, mut session) =
            Session::greeted(&[program(&folder, "clumsy.mjs", code), words![; flags]].concat());
        session.ask(json!([["make", "c", "Clumsy"]]));
        let mut assert_fails = |method: &str, start: &str| {
            let answers = session.ask(json!([["call", "c", method], ["call", "c", "fine"]]));
            let failure = answers[0].as_str().unwrap().strip_prefix("__EXCEPTION__:");
            assert!(failure.is_some_and(|text| text.starts_with(start)), "{method}: {answers}");
            assert_eq!(answers[1], "fine");
        };
        assert_fails("exit", "Error: prevented system exit with exit code 3\n    at ");
        assert_fails("forget", "Jam: forgotten\n    at ");
        assert_fails("timer", "Jam: in a timer\n    at ");
        assert_fails("loop", "message:<<expected nesting within the depth limit");
        session.ask(json!([["call", "c", "afterwards"]]));
        running.await_errors(&["afterwards"]);
        let answers = session.ask(json!([["call", "c", "fine"], ["call", "c", "fine"]]));
        assert!(answers[0].as_str().unwrap().contains("Jam: afterwards") && answers[1] == "fine");
        session.bye(running).ok();
    }
}

#[test]
fn a_symbol_keeps_a_lists_identity_and_a_class_converts_both_ways() {
    let folder = tempfile::tempdir().unwrap();
    let code = r#"
        import { convert } from "slimwire";
        import { serve } from "slimwire/server";
        class Money { constructor(cents) { this.cents = cents; } }
        convert.register(Money, { parse: (text) => new Money(100 * text), format: (money) => `${money.cents}c` });
        const list = [];
        class Till {
          list = () => list;
          add = (to, money) => to === list && to.push(convert.parse(Money, money));
          echo = convert.toText;
        }
        await serve({ Till });"#;
    let (_running, mut session) = Session::greeted(&program(&folder, "till.mjs", code));
    let answers = session.ask(json!([
        ["make", "t", "Till"],
        ["callAndAssign", "l", "t", "list"],
        ["call", "t", "add", "$l", "2"],
        ["call", "t", "echo", "is $l, $`1+1`"]
    ]));
    assert_eq!(answers, json!(["OK", [], "1", "is [200c], $`1+1`"]));
}
