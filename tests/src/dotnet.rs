//! The .NET runner from its package, and assemblies for it to load.

use crate::{Session, at, frame, json_lines, shell, variable};
use serde_json::json;
use tempfile::TempDir;

/// Builds assemblies as a team on .NET Framework has them.
pub const MCS: &str = "mcs -nologo -sdk:4.7.2 -langversion:7.2 -r:Facades/netstandard.dll";

/// Mono and .NET.
pub fn runtimes() -> [String; 2] {
    ["mono".into(), variable("DOTNET")]
}

/// The program that a project of the solution builds.
pub fn dotnet_program(project: &str) -> String {
    at(&format!("target/dotnet/bin/{project}/release/{project}.exe"))
}

/// A folder with a space in its name. It holds the unzipped tool package in `tool`, and
/// `Fixtures.dll`, `suite.xml` and `Modern.exe`.
pub struct Team(pub TempDir);

impl Team {
    pub fn prepare() -> Self {
        let folder = tempfile::Builder::new().prefix("a team").tempdir().expect("there is room");
        let script = format!(
            "unzip -q $ROOT/target/dist/nuget/Slimwire.Runner.*.nupkg -d tool
            from=$ROOT/tests/dotnet
            {MCS} -target:library -out:Fixtures.dll $from/Fixtures.cs $from/FitSharpNames.cs
            cp -r $from/suite.xml $ROOT/target/dist/dotnet/{{Slimwire.Net.dll,runtimes}} .
            cp $ROOT/dotnet/runtimeconfig.json Modern.runtimeconfig.json
            {MCS} -r:Slimwire.Net.dll -r:System.Configuration -out:Modern.exe $from/Modern.cs"
        );
        shell(&folder, &script).ok();
        Self(folder)
    }

    pub fn path(&self, inside: &str) -> String {
        self.0.path().join(inside).display().to_string()
    }

    pub fn runner(&self) -> String {
        self.path("tool/tools/netcoreapp3.1/any/Slimwire.Runner.exe")
    }
}

/// The server has the classes of `Fixtures.cs`, and gives the answers recorded from fitSharp.
pub fn assert_answers_as_fitsharp(server: &[String]) {
    let cases = std::fs::read(at("tests/dotnet/fitsharp-cases.jsonl")).expect("it is there");
    let (running, mut session) = Session::greeted(server);
    session.ask(json!([["import", "Depot"]]));
    for case in json_lines(&cases) {
        session.send(&frame(&case["send"]));
        let replies = session.receive();
        let last = &replies.as_array().and_then(|all| all.last()).expect("it replies")[1];
        let is_right = match case["last"]["starts"].as_str() {
            Some(start) => last.as_str().is_some_and(|text| text.starts_with(start)),
            None => *last == case["last"],
        };
        assert!(is_right, "{server:?}: {case} gave {last}");
    }
    assert_eq!(session.bye(running).ok().err, "");
}
