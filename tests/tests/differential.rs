//! Random batches go to Java's server and to ours, and FitNesse must make the same of each reply.

use arbitrary::Unstructured;
use serde_json::{Value, json};
use slimwire_core::slim::convert::HashTable;
use slimwire_e2e::*;
use std::collections::HashMap;

const TEXTS: &[&str] = &[
    "",
    " ",
    "x",
    "é😀",
    "null",
    "$t",
    "$t2",
    "$tx<$t2>",
    "$$t$",
    "$größe!",
    "$none",
    "$t=",
    "($l)",
    "is $o",
    "[a, b]",
    "a,b,,",
    "on $d",
    "$m.",
];
const HOSTILE: &[&str] = &[
    "TIMED_OUT",
    "NO_CLASS",
    "NO_INSTANCE",
    "a NO_METHOD_IN_CLASS b",
    " ",
    ">>",
    "message:<<",
    "message:<<NO_CONSTRUCTOR>>",
    "ABORT_SLIM_SUITE:",
    "__EXCEPTION__:IGNORE_ALL_TESTS:",
    "plain",
];
const CELLS: &[&str] = &[
    "v",
    "a < b & c",
    "<b>x</b>",
    "<b>x</b>y",
    "[1, <]",
    " padded ",
    "",
    "<br/>",
    "<nope>x</nope>",
];

/// One instruction, and what FitNesse must make of its reply where Java's own is a fault.
struct Step {
    words: Value,
    allowed: &'static [&'static str],
}

struct Dice<'a>(Unstructured<'a>);

impl Dice<'_> {
    fn pick(&mut self, choices: &[&'static str]) -> &'static str {
        self.0.choose(choices).unwrap()
    }

    fn list(&mut self) -> Value {
        match self.pick(&["text", "wire"]) {
            "text" => json!(self.pick(&["[a, b]", "[]", "a,b,,", "[ x ]", "[$t, b]"])),
            _ => json!([self.pick(TEXTS), ["$t", []]]),
        }
    }

    fn hash(&mut self) -> String {
        let inner = HashTable([("in", self.pick(CELLS))]).to_string();
        let value =
            if self.pick(&["flat", "nested"]) == "flat" { self.pick(CELLS) } else { &inner };
        HashTable([("lid", value)]).to_string()
    }

    /// Any instruction, but for those that `docs/server.md` lists as intended differences.
    fn step(&mut self) -> Step {
        let on = self.pick(&["e", "e", "f", "d", "ghost", "scriptTableActor", "library1"]);
        let text = self.pick(TEXTS);
        let symbol = self.pick(&["t", "t2", "größe"]);
        let hostile = self.pick(HOSTILE).to_owned() + self.pick(&["", "", " x", ">"]);
        let words = match self.0.int_in_range(0..=29).unwrap() {
            0 => json!(["import", self.pick(&["demo", "other"])]),
            1 => {
                let class = self.pick(&["Echo", "demo.Echo", "echo", "$o", "Nope"]);
                json!(["make", self.pick(&["e", "f", "scriptTableActor"]), class, text])
            }
            2 => json!(["make", self.pick(&["library1", "library2", "f"]), "Shelf", "shelf"]),
            3 => json!(["make", "d", "Driver"]),
            4 => json!(["assign", symbol, text]),
            5 => json!(["callAndAssign", symbol, "e", "echo", text]),
            6 => json!(["callAndAssign", symbol, "e", "text"]),
            7 => json!(["callAndAssign", "lost", on, self.pick(&["text", "nope"])]),
            8 => json!(["call", "e", "echo", "$lost"]),
            9 => json!(["callAndAssign", "o", "e", "spawn", text]),
            10 => json!(["callAndAssign", "l", "e", "reverse", self.list()]),
            11 => {
                let method = self.pick(&["echo", "Echo", "setText", "negate", "cloneSymbol"]);
                json!(["call", on, method, text])
            }
            12 => json!(["call", on, self.pick(&["text", "shelf", "name", "nope"])]),
            13 => json!(["call", on, self.pick(&["size", "reverse", "echo"]), self.list()]),
            14 => json!([
                "call",
                "e",
                "add",
                self.pick(&["1", "-7", "+3", "007", "x", "1.0", ""]),
                "2"
            ]),
            15 => {
                let floats = ["3", "-0", "1e7", "0.002", " 2.5 ", "1e-7", "NaN", "4f", "1,5", " "];
                json!(["call", "e", "half", self.pick(&floats)])
            }
            16 => {
                let dates = ["28-Feb-2023", "31-dec-1999 23:59", "5-March-2001", "soon", "$d"];
                json!(["call", "e", "nextDay", self.pick(&dates)])
            }
            17 => json!(["call", "e", self.pick(&["textOf", "echo"]), "$o"]),
            18 => json!(["frobnicate", "x"]),
            19 => json!(["callAndAssign", "d", "lab", "when"]),
            20 => json!(["call", "lab", "hourOf", self.pick(&["$d", "1-May-2024"])]),
            21 => json!(["callAndAssign", "b", "lab", "baskets"]),
            22 => json!(["call", "lab", "countOfFirst", "$b"]),
            23 => json!(["callAndAssign", "m", "lab", "same", self.hash()]),
            24 => json!(["call", "lab", self.pick(&["lid", "same"]), "$m"]),
            25 => json!(["call", "lab", self.pick(&["nested", "bold", "dated", "skipAll"])]),
            26 => json!(["call", "e", self.pick(&["toString", "demo.Lab.nope"])]),
            27 => json!(["call", "lab", "skipBecause", hostile]),
            28 => {
                let words = json!(["call", "lab", "fail", hostile]);
                let is_wrapped = hostile.contains("message:<<") && hostile.contains(">>");
                let allowed: &[_] = if is_wrapped { &["a message"] } else { &["a trace"] };
                return Step { words, allowed };
            }
            _ => {
                let method = self.pick(&["fail", "stopTest"]);
                let allowed: &[_] =
                    if method == "fail" { &["a message"] } else { &["stops the test"] };
                return Step { words: json!(["call", "e", method, hostile]), allowed };
            }
        };
        Step { words, allowed: &[] }
    }
}

/// FitNesse's own reader of exceptions, in a server of its own.
struct Judge {
    _running: Running,
    session: Session,
    known: HashMap<String, Value>,
}

impl Judge {
    fn start() -> Self {
        let (running, mut session) = Session::greeted(&java_server());
        session.ask(json!([["make", "judge", "Judge"]]));
        Self { _running: running, session, known: HashMap::new() }
    }

    /// A value as it is compared with a cell, or what an exception does.
    fn effect(&mut self, answer: &Value) -> Value {
        let Some(exception) = answer.as_str().filter(|text| text.starts_with("__EXCEPTION__:"))
        else {
            return answer.clone();
        };
        let effect = self.known.entry(exception.into()).or_insert_with(|| {
            let hex: String = exception.bytes().map(|byte| format!("{byte:02x}")).collect();
            self.session.ask(json!([["call", "judge", "effect", hex]]))[0].clone()
        });
        json!({ "exception": effect })
    }
}

fn assert_answers_as_java(language: &str) {
    let mut judge = Judge::start();
    let mut values = 0;
    for seed in 0..4 {
        let mut servers =
            [java_server(), words![demo(language)]].map(|words| Session::greeted(&words));
        for (_, session) in &mut servers {
            let start = json!([["make", "e", "demo.Echo"], ["make", "lab", "demo.Lab"]]);
            assert_eq!(session.ask(start), json!(["OK", "OK"]));
            session.ask(json!([["callAndAssign", "b", "lab", "baskets"]]));
        }
        let bytes = seeded(seed, 100_000);
        let mut dice = Dice(Unstructured::new(&bytes));
        for _ in 0..500 {
            let steps: Vec<_> = (0..4).map(|_| dice.step()).collect();
            let batch: Value = steps.iter().map(|step| step.words.clone()).collect();
            let [theirs, ours] = servers.each_mut().map(|(_, session)| session.ask(batch.clone()));
            let context = format!("{batch}\nours: {ours}\nJava's: {theirs}");
            assert_eq!(
                ours.as_array().unwrap().len(),
                theirs.as_array().unwrap().len(),
                "{context}"
            );
            for (index, step) in steps.iter().enumerate().take(ours.as_array().unwrap().len()) {
                let found = judge.effect(&ours[index]);
                values += usize::from(!found.is_object());
                if !step.allowed.is_empty() {
                    assert!(step.allowed.iter().any(|one| found["exception"] == *one), "{context}");
                } else if step.words[3] != "baskets" {
                    // A basket reads as its class has it, which is each language's own.
                    assert_eq!(found, judge.effect(&theirs[index]), "{context}");
                }
            }
        }
    }
    assert!(values > 4000, "only {values} answers were not exceptions");
}

#[test]
fn demo_rust() {
    assert_answers_as_java("rust");
}

#[test]
fn demo_c() {
    assert_answers_as_java("c");
}

#[test]
fn demo_cpp() {
    assert_answers_as_java("cpp");
}

#[test]
fn demo_dotnet() {
    assert_answers_as_java("dotnet");
}

#[test]
fn demo_node() {
    assert_answers_as_java("node");
}

#[test]
fn demo_python() {
    assert_answers_as_java("python");
}
