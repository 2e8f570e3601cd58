//! The server for Node. The package's other tests are in `wasm/tests`.

use serde_json::json;
use slimwire_e2e::*;

#[test]
fn the_demo_conforms_and_follows_the_flags() {
    assert_conforms(&words![demo("node")]);
    assert_conforms(&words![slimwire(), "tap", "--", demo("node")]);
    assert_follows_the_flags(&demo("node"));
}

/// Runs with the package installed beside it.
fn program(folder: &tempfile::TempDir, name: &str, code: &str) -> Vec<String> {
    shell(folder.path(), "mkdir -p node_modules/slimwire; tar -xf $ROOT/target/dist/npm/*.tgz -C node_modules/slimwire --strip-components 1").ok();
    std::fs::write(folder.path().join(name), code).unwrap();
    words!["node", folder.path().join(name).display()]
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
    for (instruction, answer) in [
        (json!(["make", "o", "a.Odd", "1", "2", "3"]), json!(failure("NO_CONSTRUCTOR a.Odd[3]"))),
        (json!(["make", "o", "a.Odd", "1", "2"]), json!("OK")),
        (
            json!(["call", "o", "optional", ["x", []]]),
            json!([["x", []], ["1", "2"], "0.5", "null"]),
        ),
        (
            json!(["call", "o", "optional", "1", "2", "3", "4"]),
            json!(failure("NO_METHOD_IN_CLASS optional[4] Odd")),
        ),
        (
            json!(["call", "o", "hasOwnProperty", "x"]),
            json!(failure("NO_METHOD_IN_CLASS hasOwnProperty[1] Odd")),
        ),
        (json!(["call", "o", "later"]), json!(failure("plain text"))),
        (json!(["call", "o", "spin"]), json!(failure("TIMED_OUT 1"))),
        (json!(["call", "o", "any", "1", "2", "3"]), json!("3")),
    ] {
        assert_eq!(session.ask(json!([instruction]))[0], answer);
    }
}
