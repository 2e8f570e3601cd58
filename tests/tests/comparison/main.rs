//! The generated comparison: the same calls go to FitNesse's Java server and to each of ours.
//!
//! 1. Where Java fails, we fail.
//! 2. Where Java gives a value, we give that value or fail.
//! 3. Our servers agree with each other.
//!
//! Every departure from Java's answer, even a failure, must be in `differences`. That holds the
//! servers to the third rule too, since an entry says to which languages it applies.

mod cases;
mod differences;
mod fitsharp;
mod servers;

use cases::{Case, TYPES, cases};
use differences::DIFFERENCES;
use servers::{Answer, Language};
use std::collections::BTreeMap;
use std::sync::LazyLock;

type Answers = BTreeMap<&'static str, Vec<Answer>>;

static JAVA: LazyLock<Answers> = LazyLock::new(|| answers_of(Language::Java));
static RUST: LazyLock<Answers> = LazyLock::new(|| answers_of(Language::Rust));

fn answers_of(language: Language) -> Answers {
    let folder = tempfile::tempdir().unwrap();
    let server = language.server(folder.path());
    let types = TYPES.iter().copied().filter(|parameter| language.has(parameter));
    types.map(|name| (name, language.answers(&server, &cases(name), language as u32))).collect()
}

/// Java's server drops some conversions that fail as missing methods. We never should.
fn agrees(ours: &Answer, java: &Answer) -> bool {
    ours == java && *ours != Answer::MissingMethod
        || (ours, java) == (&Answer::Failure, &Answer::MissingMethod)
}

fn assert_answers_as_java(language: Language, answers: &Answers) {
    let mut was_seen = vec![false; DIFFERENCES.len()];
    let mut faults: BTreeMap<String, Vec<_>> = BTreeMap::new();
    let mut instructions = 0;
    for (&parameter, answers) in answers {
        for (index, case) in cases(parameter).into_iter().enumerate() {
            instructions += case.instructions("").len();
            let ours = &answers[index];
            let java = &JAVA[parameter][index];
            let rust = &RUST[parameter][index];
            if agrees(ours, java) {
                continue;
            }
            let entry = DIFFERENCES.iter().position(|entry| entry.covers(language, &case, ours));
            let is_shared = |entry: &usize| DIFFERENCES[*entry].covers(Language::Rust, &case, rust);
            match entry.filter(|entry| !is_shared(entry) || ours == rust) {
                Some(entry) => was_seen[entry] = true,
                None => {
                    let Case { label, route, .. } = case;
                    let fault = format!("{parameter} {label:?}: {ours:?}, but Java {java:?}");
                    faults.entry(fault).or_default().push(route);
                }
            }
        }
    }
    let faults: Vec<_> =
        faults.iter().map(|(fault, routes)| format!("{fault} by {routes:?}")).collect();
    assert!(faults.is_empty(), "{language:?} differs:\n{}", faults.join("\n"));
    for (entry, was_seen) in DIFFERENCES.iter().zip(was_seen) {
        let is_stale = entry.applies_to(language) && !was_seen;
        assert!(!is_stale, "{language:?} no longer differs in this: {}", entry.case);
    }
    assert!(instructions >= 10_000, "only {instructions} instructions were sent");
}

#[test]
fn demo_rust() {
    assert_answers_as_java(Language::Rust, &RUST);
}

#[test]
fn demo_c() {
    assert_answers_as_java(Language::C, &answers_of(Language::C));
}

#[test]
fn demo_cpp() {
    assert_answers_as_java(Language::Cpp, &answers_of(Language::Cpp));
}

#[test]
fn demo_dotnet() {
    assert_answers_as_java(Language::DotNet, &answers_of(Language::DotNet));
}

#[test]
fn demo_node() {
    assert_answers_as_java(Language::Node, &answers_of(Language::Node));
}

#[test]
fn demo_python() {
    assert_answers_as_java(Language::Python, &answers_of(Language::Python));
}

#[test]
fn the_manual_has_the_same_list() {
    let manual = std::fs::read_to_string(slimwire_e2e::at("docs/server.md")).unwrap();
    let (_, table) =
        manual.split_once("| Argument | Java | slimwire | Why |\n|---|---|---|---|\n").unwrap();
    let rows: Vec<_> = table.lines().take_while(|line| line.starts_with('|')).collect();
    let expected: Vec<_> = DIFFERENCES.iter().map(|entry| entry.row()).collect();
    assert!(rows == expected, "the table should read:\n{}", expected.join("\n"));
}
