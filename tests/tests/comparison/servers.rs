//! Building each language's probes, and getting their answers.

use crate::cases::{Case, TYPES, set_up};
use serde_json::Value;
use slimwire_e2e::*;
use std::path::Path;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Language {
    Java,
    Rust,
    C,
    Cpp,
    DotNet,
    Node,
    Python,
}

/// What a page makes of a reply.
#[derive(Clone, Debug, PartialEq)]
pub enum Answer {
    Value(Value),
    Failure,
    /// FitNesse drops this failure if the method is optional, so it is not as good as any other.
    MissingMethod,
}

impl Language {
    pub fn has(self, parameter: &str) -> bool {
        let types: &[&str] = match self {
            Self::C => &[
                "Text",
                "Bool",
                "Byte",
                "Int",
                "Long",
                "Double",
                "Date",
                "Size",
                "MaybeInt",
                "MaybeBool",
            ],
            Self::Cpp => return parameter != "Size",
            Self::Node => {
                &["Text", "Bool", "Long", "Double", "Date", "Texts", "MaybeBool", "Hash", "Thing"]
            }
            Self::Python => &[
                "Text",
                "Bool",
                "Long",
                "Double",
                "Date",
                "Size",
                "MaybeBool",
                "Texts",
                "Grid",
                "Hash",
                "Thing",
            ],
            Self::Java | Self::Rust | Self::DotNet => TYPES,
        };
        types.contains(&parameter)
    }

    /// Builds the probes in `folder`, and gives the command that serves them.
    pub fn server(self, folder: &Path) -> Vec<String> {
        let build = |script: String| shell(folder, &script).ok();
        let program = folder.join("probes").display().to_string();
        match self {
            Self::Java => java_server(),
            Self::Rust => words![env!("CARGO_BIN_EXE_probes")],
            Self::C => {
                build(format!("{CC} $ROOT/tests/probes/probes.c {STATIC} -o probes"));
                words![program]
            }
            Self::Cpp => {
                build(format!("{CXX} $ROOT/tests/probes/probes.cpp {STATIC} -o probes"));
                words![program]
            }
            Self::DotNet => {
                build(format!(
                    "cp -r $ROOT/target/dist/dotnet/{{Slimwire.Net.dll,runtimes}} .
                    cp $ROOT/dotnet/runtimeconfig.json probes.runtimeconfig.json
                    {MCS} -warnaserror -r:Slimwire.Net.dll -out:probes.exe $ROOT/tests/probes/*.cs"
                ));
                words![variable("DOTNET"), program + ".exe"]
            }
            Self::Python => {
                let package = format!("PYTHONPATH={}", demo("python.d"));
                words!["env", package, "python3", at("tests/probes/probes.py")]
            }
            Self::Node => node_program(folder, &at("tests/probes/probes.mjs")),
        }
    }

    /// Runs the cases, which are all of one type, in a new server. The seed shuffles them, so that
    /// a server whose answer depends on earlier calls is found out.
    pub fn answers(self, server: &[String], cases: &[Case], seed: u32) -> Vec<Answer> {
        let package = if self == Self::Java { "probe.Probes$" } else { "probe." };
        let (running, mut session) = Session::greeted(server);
        let replies = session.ask(set_up(package, cases[0].parameter).into());
        assert!(!replies.to_string().contains("__EXCEPTION__"), "{self:?}: {replies}");
        let thing = replies.as_array().into_iter().flatten().filter_map(Value::as_str);
        let objects: Vec<_> = thing.filter(|text| text.contains('@')).map(String::from).collect();

        let ranks = seeded(seed, cases.len());
        let mut order: Vec<_> = (0..cases.len()).collect();
        order.sort_by_key(|&index| ranks[index]);
        let mut answers = vec![Answer::Failure; cases.len()];
        for index in order {
            let replies = session.ask(cases[index].instructions(package).into());
            answers[index] = answer_of(replies.as_array().expect("it is a batch"), &objects);
        }
        session.bye(running).ok();
        answers
    }
}

/// Each language has its own text for an object, so the kept `objects` are replaced by numbers.
fn answer_of(replies: &[Value], objects: &[String]) -> Answer {
    let mut texts = replies.iter().filter_map(Value::as_str);
    match texts.find(|text| text.starts_with("__EXCEPTION__:")) {
        Some(failure) if failure.contains("NO_METHOD_IN_CLASS") => Answer::MissingMethod,
        Some(_) => Answer::Failure,
        None => {
            let mut json = replies[replies.len() - 1].to_string();
            for (number, object) in objects.iter().enumerate() {
                json = json.replace(object, &format!("object {number}"));
            }
            Answer::Value(serde_json::from_str(&json).expect("it is still JSON"))
        }
    }
}
