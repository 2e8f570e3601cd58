//! Fixtures of our own that are written as for slimjs, under the packed `slimwire-js`.

use serde_json::{Value, json};
use slimwire_e2e::*;
use tempfile::TempDir;

const FILES: [(&str, &str); 13] = [
    (
        "office/desk.js",
        r#"
        const { execSync } = require("node:child_process");
        function Desk(floor) {
            this.floor = () => floor;
            this.kinds = (...args) => JSON.stringify(args);
            this.fee = () => 0.0005;
            this.code = () => "007";
            this.sut = () => ({ drawers: () => 3 });
            this.lamp = () => ({ level: 1, brighten() { return ++this.level; } });
            this.later = () => ({ then: (done) => done("done") });
            this.refuse = () => "__EXCEPTION__:message:<<closed>>";
            this.shout = () => void execSync("echo from a child", { stdio: "inherit" });
        }
        module.exports = Object.assign({}, { Desk, rooms: { Hall: () => ({ size: () => 9 }) } });
        "#,
    ),
    ("chair.mjs", "export default class Chair { legs = () => 4; }"),
    (
        "shelf.js",
        r#"
        function Kettle() {
            this.heat = 20;
            this.mode = () => (module.parent ? "library" : "program");
            this.boil = () => ({ then(done) { this.heat = 100; done(true); } });
            this.degrees = () => this.heat;
            this.timer = () => () => "ding";
            this.ring = (timer) => timer();
        }
        module.exports = Object.create({ Kettle });
        "#,
    ),
    (
        "compiled.js",
        r#"Object.defineProperty(exports, "__esModule", { value: true });
        exports.default = class Stool {};"#,
    ),
    ("hooked.js", "export const Hooked = class {};"),
    (
        "hook.cjs",
        r#"const usual = require.extensions[".js"];
        require.extensions[".js"] = (module, file) =>
            file.endsWith("hooked.js") ? (module.exports = { Bench: class {} }) : usual(module, file);"#,
    ),
    ("unloadable.ts", "enum Size { Small } import './nowhere';"),
    ("broken.js", "throw new RangeError('no walls');"),
    ("typed.ts", "export class Typed { kind = (): string => 'typed'; }"),
    ("both.ts", "export class Both { kind = (): string => 'either'; }"),
    ("both.js", "exports.Both = class { kind = () => 'either'; };"),
    (
        "loader.cjs",
        r#"require.extensions[".ts"] = (module) => {
            module.exports = { Typed: class { kind = () => "typed"; } };
        };"#,
    ),
    (
        "own.cjs",
        r#"
        const { convert } = require("slimwire");
        class Money {}
        class Greeter {
            greet(name, title) { return [title, name].filter(Boolean).join(" "); }
            wave(hand) { return hand ?? "left"; }
            nod(times) { return times; }
            price() { return new Money(); }
        }
        convert.register(Money, { format: () => "a fortune" });
        import("slimwire/server").then(({ serve }) => {
            if (serve === require("slimwire/server").serve) serve({ Greeter });
        });
        "#,
    ),
];

/// A project that has installed the tarball.
fn project() -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    let install = "echo {} >package.json; mkdir office
        npm install --silent --offline --no-audit $ROOT/target/dist/npm/*.tgz";
    shell(folder.path(), install).ok();
    for (name, text) in FILES {
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    folder
}

/// The command as the docs' pattern gives it, with a path as FitNesse writes one.
fn pattern(project: &TempDir) -> Vec<String> {
    let folder = project.path().display();
    let line = code_blocks("docs/switching.md", "wiki").concat();
    let name = line.split(['{', ' ']).nth(3).unwrap();
    words![format!("{folder}/node_modules/.bin/{name}"), format!("{folder}/own.cjs:{folder}")]
}

/// Each reply is the expected one, or an exception that holds it.
fn assert_answers(session: &mut Session, steps: Value) {
    for step in steps.as_array().unwrap() {
        let reply = session.ask(json!([step[0]]))[0].clone();
        let text = reply.as_str().unwrap_or_default();
        match step[1].as_str().and_then(|expected| expected.strip_prefix("error: ")) {
            Some(part) => assert!(text.starts_with("__EXC") && text.contains(part), "{reply}"),
            None => assert_eq!(reply, step[1], "{step}"),
        }
    }
}

fn habits() -> Value {
    let cells = json!(["call", "d", "kinds", "1.50", "TRUE", "{a:'b'}", "{x", " ", "0x10", ["2"]]);
    json!([
        [["import", "missing"], "error: File not found: missing"],
        [["import", "broken"], "error: RangeError: no walls"],
        [["import", "office/desk"], "OK"],
        [["import", "chair"], "OK"],
        [["import", "both"], "OK"],
        [["make", "d", "Desk"], "OK"],
        [["call", "d", "floor", "extra"], "/__VOID__/"],
        [cells, r#"[1.5,true,{"a":"b"},"{x"," ","0x10",[2]]"#],
        [["callAndAssign", "fee", "d", "fee"], "0.0005"],
        [["callAndAssign", "code", "d", "code"], "007"],
        [["call", "d", "kinds", "$fee", "$code", "no. $code"], r#"[0.0005,"007","no. 007"]"#],
        [["call", "d", "drawers"], "3"],
        [["call", "d", "later"], "done"],
        [["call", "d", "refuse"], "__EXCEPTION__:message:<<closed>>"],
        [["callAndAssign", "lamp", "d", "lamp"], "[object Object]"],
        [["make", "l", "$lamp"], "OK"],
        [["call", "l", "brighten"], "2"],
        [["make", "h", "rooms.Hall"], "OK"],
        [["call", "h", "size"], "9"],
        [["make", "c", "Chair"], "OK"],
        [["call", "c", "legs"], "4"],
        [["make", "b", "Both"], "OK"],
        [["import", "shelf"], "OK"],
        [["make", "k", "Kettle"], "OK"],
        [["call", "k", "mode"], "library"],
        [["call", "k", "boil"], "true"],
        [["call", "k", "degrees"], "100"],
        [["callAndAssign", "timer", "k", "timer"], "() => \"ding\""],
        [["call", "k", "ring", "$timer"], "ding"],
        [["import", "compiled"], "OK"],
        [["make", "s", "Stool"], "OK"],
        [["make", "x", "Desk.constructor"], "error: "],
        [["call", "d", "shout"], "/__VOID__/"],
        [["call", "d", "fee"], "0.0005"],
    ])
}

#[test]
fn the_habits_hold_over_stdio_and_tcp() {
    let project = project();
    let (running, mut session) = Session::greeted(&words![; pattern(&project), "-s", "20"]);
    assert_answers(&mut session, habits());
    let log = session.bye(running).ok().err;
    assert!(log.contains("SOUT.:from a child\n"), "{log}");

    let port = free_port();
    let running = Running::start(&mut command(&words![; pattern(&project), port]));
    let mut session = Session::connect(port);
    assert_answers(&mut session, habits());
    session.bye(running).ok();

    run(&words![; pattern(&project), "-x", "1"], "").fails(2, &["SERR.:", "'-x' is not a flag"]);
    run(&words![; pattern(&project), "1"], "nonsense").fails(1, &["SERR.:", "not Slim"]);
}

#[test]
fn typescript_runs_where_something_can_run_it() {
    let project = project();
    let loader = format!("NODE_OPTIONS=--require {}/loader.cjs", project.path().display());
    let (running, mut session) = Session::greeted(&words!["env", loader; pattern(&project)]);
    assert_answers(
        &mut session,
        json!([[["import", "typed"], "OK"], [["make", "t", "Typed"], "OK"]]),
    );
    session.bye(running).ok();

    let (running, mut session) = Session::greeted(&pattern(&project));
    let runs_it = run(&words!["node", "-p", "!!process.features.typescript"], "").ok().out;
    let expected = if runs_it == "true\n" { "OK" } else { "error: name a loader in NODE_OPTIONS" };
    assert_answers(&mut session, json!([[["import", "typed"], expected]]));
    session.bye(running).ok();
}

#[test]
fn a_hook_of_require_applies_and_typescript_gives_way_to_its_compiled_file() {
    let project = project();
    shell(project.path(), "echo 'exports.Door = class {};' >unloadable.js; ln -s . link").ok();
    let folder = project.path().display();
    let hook = format!("NODE_OPTIONS=--require {folder}/hook.cjs");
    let server = words!["env", hook, pattern(&project)[0], format!("{folder}/link")];
    let (running, mut session) = Session::greeted(&server);
    let steps = json!([
        [["import", "hooked"], "OK"],
        [["make", "b", "Bench"], "OK"],
        [["import", "unloadable"], "OK"],
        [["make", "d", "Door"], "OK"],
    ]);
    assert_answers(&mut session, steps);
    session.bye(running).ok();
}

#[test]
fn serve_works_from_commonjs_with_optional_parameters() {
    let project = project();
    let server = words!["node", project.path().join("own.cjs").display()];
    let (running, mut session) = Session::greeted(&server);
    let steps = json!([
        [["make", "g", "Greeter"], "OK"],
        [["call", "g", "greet", "Ann"], "Ann"],
        [["call", "g", "greet", "Ann", "Dr", "extra"], "error: NO_METHOD_IN_CLASS"],
        [["call", "g", "wave"], "left"],
        [["call", "g", "nod"], "error: NO_METHOD_IN_CLASS"],
        [["call", "g", "price"], "a fortune"],
    ]);
    assert_answers(&mut session, steps);
    session.bye(running).ok();
    run(&words![; server, "fixtures:fitnesse.jar", "1"], "").fails(2, &["{slimwire-js %p}"]);
}
