//! The same cases under fitSharp's habits. The oracle is what fitSharp 2024.2.27 answered on .NET.
//!
//! To record its answers again, set `FITSHARP` to the command that starts its Slim runner.

use crate::cases::{Case, Route, TYPES, cases};
use crate::servers::{Answer, Language};
use serde_json::{Value, json};
use slimwire_e2e::*;

const RECORDING: &str = "tests/probes/fitsharp.jsonl";

/// What differs on purpose, as `docs/switching.md` says: the types, and the labels of the arguments.
const KEPT_DIFFERENCES: &[(&[&str], &[&str])] = &[
    // A null symbol stays null where no text converts. fitSharp fails.
    (&["Texts", "Numbers", "Grid", "Hash", "Thing"], &["$nothing", "$act"]),
    // A list or a hash that is passed as text reads as the page shows it. fitSharp fails, or gives
    // the name of its class.
    (
        &["Text"],
        &[
            "$texts",
            "$numbers",
            "$hash",
            "(empty list)",
            "(list of words)",
            "(list of numbers)",
            "(list with null)",
            "(list of lists)",
        ],
    ),
    (&["Texts"], &["$numbers", "[[1, 2], [3, 4]]", "(list of lists)"]),
    // A returned hash has its cells escaped.
    (&["Hash"], &["(table)"]),
];

/// A query also covers the constructor. fitSharp has no static calls.
fn fitsharp_cases(parameter: &'static str) -> Vec<Case> {
    let mut cases = cases(parameter);
    cases.retain(|case| matches!(case.route, Route::Instance | Route::Query));
    cases
}

/// For each type, the value of each case, or null where it fails.
fn answers(runner: Vec<String>) -> Vec<Value> {
    let folder = tempfile::tempdir().unwrap();
    let program = Language::DotNet.server(folder.path()).pop().unwrap();
    let server = words!["env", "LC_ALL=C", "TZ=UTC"; runner, program];
    let as_json = |answer| if let Answer::Value(value) = answer { value } else { Value::Null };
    let of_type = |parameter| {
        let answers = Language::DotNet.answers(&server, &fitsharp_cases(parameter), 0);
        json!([parameter, answers.into_iter().map(as_json).collect::<Value>()])
    };
    TYPES.iter().copied().map(of_type).collect()
}

#[test]
fn demo_dotnet_runner() {
    if let Ok(command) = std::env::var("FITSHARP") {
        let recorded = answers(command.split(' ').map(String::from).collect());
        let lines: String = recorded.iter().map(|line| format!("{line}\n")).collect();
        std::fs::write(at(RECORDING), lines).unwrap();
    }
    let recorded = json_lines(&std::fs::read(at(RECORDING)).unwrap());
    let ours = answers(words![variable("DOTNET"), at("target/dist/dotnet/Slimwire.Runner.exe")]);
    assert_eq!(recorded.len(), ours.len());
    let mut faults = String::new();
    for ((parameter, theirs), ours) in TYPES.iter().zip(&recorded).zip(&ours) {
        for (index, Case { label, route, .. }) in fitsharp_cases(parameter).iter().enumerate() {
            let (theirs, ours) = (&theirs[1][index], &ours[1][index]);
            let is_kept = |(types, labels): &(&[&str], &[&str])| {
                types.contains(parameter) && labels.contains(&label.as_str())
            };
            if (ours != theirs) != KEPT_DIFFERENCES.iter().any(is_kept) {
                faults +=
                    &format!("{parameter} {label:?} {route:?}: {ours}, but fitSharp {theirs}\n");
            }
        }
    }
    assert!(faults.is_empty(), "{faults}");
}
