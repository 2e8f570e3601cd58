//! FitNesse's Java server and codec as the oracle.

use arbitrary::Unstructured;
use serde_json::{Value, json};
use slimwire_core::Dialect;
use slimwire_core::slim::Exception;
use slimwire_core::slim::generate::Tree;
use slimwire_e2e::*;
use std::hash::{DefaultHasher, Hash, Hasher};

fn java(class: &str) -> Vec<String> {
    words![
        "java",
        "-XX:TieredStopAtLevel=1",
        "-Dfile.encoding=UTF-8",
        "-cp",
        variable("JAVA_CLASS_PATH"),
        class
    ]
}

fn seeded(seed: u32, size: usize) -> Vec<u8> {
    let mut hasher = DefaultHasher::new();
    let mut next = |place| {
        (seed, place).hash(&mut hasher);
        hasher.finish() as u8
    };
    (0..size).map(&mut next).collect()
}

#[test]
fn check_passes_javas_server() {
    assert_conforms(&java("fitnesse.slim.SlimService"));
}

fn mirror(tree: &Tree) -> Tree {
    if let Tree::List(items) = tree {
        Tree::List(items.iter().rev().map(mirror).collect())
    } else {
        tree.clone()
    }
}

/// Java takes text that merely starts with a list for that list, which is a documented difference.
fn starts_like_a_list(tree: &Tree) -> bool {
    match tree {
        Tree::Text(text) => text.starts_with("[0"),
        Tree::List(items) => items.iter().any(starts_like_a_list),
    }
}

#[test]
fn javas_codec_reads_what_we_write_and_writes_what_we_would() {
    let long = Tree::List(vec![Tree::List(vec![Tree::Text("😀".repeat(500_001))])]);
    let trees: Vec<Tree> = (0..6000)
        .map(|seed| Unstructured::new(&seeded(seed, 200)).arbitrary().unwrap())
        .filter(|tree| !starts_like_a_list(tree))
        .chain([long])
        .collect();
    assert!(trees.len() > 2500, "{}", trees.len());
    let sent: Vec<_> =
        trees.iter().flat_map(|tree| tree.to_frame(Dialect::Utf16)).chain(*b"000003:bye").collect();
    let returned = run(&java("Mirror"), sent).ok().bytes;
    let mut rest = &returned[..];
    for tree in &trees {
        rest = rest
            .strip_prefix(&mirror(tree).to_frame(Dialect::Utf16)[..])
            .unwrap_or_else(|| panic!("{tree:?}"));
    }
    assert!(rest.is_empty());
}

/// Any instruction, but for those that `docs/server.md` lists as intended differences.
fn instruction(source: &mut Unstructured<'_>) -> Value {
    let mut pick = |choices: &[&'static str]| *source.choose(choices).unwrap();
    let texts = [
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
    ];
    let (instance, text, symbol) = (
        pick(&["e", "e", "f", "d", "ghost", "scriptTableActor", "library1"]),
        pick(&texts),
        pick(&["t", "t2", "größe"]),
    );
    let (integer, float) = (
        pick(&["1", "-7", "+3", "007", "x", "1.0"]),
        pick(&["3", "-0", "1e7", "0.002", " 2.5 ", "1e-7", "NaN", "4f", "1,5", "123456789.125"]),
    );
    let list = if pick(&["text", "wire"]) == "text" {
        json!(pick(&["[a, b]", "[]", "a,b,,", "[ x ]", "[$t, b]"]))
    } else {
        json!([text, ["$t", []]])
    };
    let choices = [
        json!(["import", pick(&["demo", "other"])]),
        json!([
            "make",
            pick(&["e", "f", "scriptTableActor"]),
            pick(&["Echo", "demo.Echo", "echo", "$o", "Nope", "Broken"]),
            text
        ]),
        json!(["make", pick(&["library1", "library2", "f"]), "Shelf", "shelf"]),
        json!(["make", "d", "Driver"]),
        json!(["assign", symbol, text]),
        json!(["callAndAssign", symbol, "e", "echo", text]),
        json!(["callAndAssign", symbol, "e", "text"]),
        json!(["callAndAssign", "lost", instance, pick(&["text", "nope"])]),
        json!(["call", "e", "echo", "$lost"]),
        json!(["callAndAssign", "o", "e", "spawn", text]),
        json!(["callAndAssign", "l", "e", "reverse", list]),
        json!([
            "call",
            instance,
            pick(&["echo", "Echo", "setText", "negate", "cloneSymbol", "fail", "stopTest"]),
            text
        ]),
        json!(["call", instance, pick(&["text", "shelf", "name", "nope"])]),
        json!(["call", instance, pick(&["size", "reverse", "echo"]), list]),
        json!(["call", "e", "add", integer, "2"]),
        json!(["call", "e", "half", float]),
        json!([
            "call",
            "e",
            "nextDay",
            pick(&["28-Feb-2023", "31-dec-1999", "5-March-2001", "soon"])
        ]),
        json!(["call", "e", "textOf", "$o"]),
        json!(["frobnicate", "x"]),
    ];
    source.choose(&choices).unwrap().clone()
}

/// Exceptions are compared by what they do, since their wording is each server's own.
fn effect(answer: &Value) -> Value {
    answer.as_str().and_then(Exception::parse).map_or(answer.clone(), |exception| json!({ "control": format!("{:?}", exception.control), "missing": exception.is_missing_method() }))
}

#[test]
fn random_batches_get_the_same_answers_from_both_servers() {
    let mut values = 0;
    for seed in 0..8 {
        let mut servers = [java("fitnesse.slim.SlimService"), words![demo("rust")]]
            .map(|server| Session::greeted(&server));
        servers.iter_mut().for_each(|(_, session)| {
            assert_eq!(session.ask(json!([["make", "e", "demo.Echo"]]))[0], "OK")
        });
        let bytes = seeded(seed, 100_000);
        let source = &mut Unstructured::new(&bytes);
        for _ in 0..250 {
            let batch: Value = (0..4).map(|_| instruction(source)).collect();
            let [theirs, ours] = servers.each_mut().map(|(_, session)| session.ask(batch.clone()));
            let [expected, found] = [&theirs, &ours]
                .map(|answers| answers.as_array().unwrap().iter().map(effect).collect::<Vec<_>>());
            assert_eq!(found, expected, "{batch}\nours: {ours}\nJava's: {theirs}");
            values += found.iter().filter(|answer| !answer.is_object()).count();
        }
    }
    assert!(values > 5000, "only {values} answers were not exceptions");
}
