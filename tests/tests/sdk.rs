//! Both NuGet packages with the current .NET SDK, which is given no feed but local folders.

use serde_json::{Value, json};
use slimwire_e2e::*;
use tempfile::TempDir;

/// A folder for projects, with a home and a package cache of its own.
struct Solution(TempDir);

impl Solution {
    fn new() -> Self {
        let solution = Self(tempfile::Builder::new().prefix("a team").tempdir().unwrap());
        let feeds = format!(
            "<configuration><packageSources><clear/><add key='ours' value='{}'/>
            <add key='own' value='feed'/></packageSources></configuration>",
            at("target/dist/nuget")
        );
        std::fs::create_dir(solution.path("feed")).unwrap();
        std::fs::write(solution.path("nuget.config"), feeds).unwrap();
        solution
    }

    fn path(&self, inside: &str) -> String {
        self.0.path().join(inside).display().to_string()
    }

    /// The start of a command that runs with this SDK, and leaves no build server behind.
    fn env(&self) -> Vec<String> {
        let dotnet = std::path::PathBuf::from(variable("DOTNET"));
        let folder = dotnet.parent().unwrap().display();
        words![
            "env",
            format!("PATH={folder}:{}", variable("PATH")),
            format!("DOTNET_ROOT={folder}"),
            format!("DOTNET_CLI_HOME={}", self.path("home")),
            format!("NUGET_PACKAGES={}", self.path("packages")),
            format!("ROOT={}", root().display()),
            "LC_ALL=C",
            "DOTNET_CLI_TELEMETRY_OPTOUT=1",
            "DOTNET_CLI_WORKLOAD_UPDATE_NOTIFY_DISABLE=1",
            "DOTNET_GENERATE_ASPNET_CERTIFICATE=false",
            "DOTNET_NOLOGO=1",
            "MSBUILDDISABLENODEREUSE=1",
            "UseSharedCompilation=false"
        ]
    }

    fn run(&self, script: &str) {
        let mut bash = command(&[self.env(), words!["bash", "-euc", script]].concat());
        Running::start(bash.current_dir(&self.0)).finish(b"").ok();
    }

    fn project(&self, name: &str, properties: &str, items: &str) {
        let text = format!(
            "<Project Sdk='Microsoft.NET.Sdk'><PropertyGroup><NuGetAudit>false</NuGetAudit>
            <TargetFramework>net10.0</TargetFramework>{properties}</PropertyGroup>
            <ItemGroup>{items}</ItemGroup></Project>"
        );
        std::fs::create_dir(self.path(name)).unwrap();
        std::fs::write(self.path(&format!("{name}/{name}.csproj")), text).unwrap();
    }
}

#[test]
fn the_installed_tool_serves_what_the_sdk_built() {
    let solution = Solution::new();
    solution.project("Tariff", "", "");
    solution.project(
        "Fixtures",
        "",
        "<Compile Include='$(ROOT)/tests/dotnet/Current.cs;$(ROOT)/tests/dotnet/Fi*.cs'/>
        <PackageReference Include='Tariff' Version='1.0.0'/>
        <FrameworkReference Include='Microsoft.AspNetCore.App'/>",
    );
    solution.run(
        "echo 'public class Tariff { public static string Name() => \"flat\"; }' > Tariff/T.cs
        dotnet pack Tariff -o feed
        dotnet build Fixtures -o built
        dotnet publish Fixtures -o published
        for folder in built published; do cp $ROOT/tests/dotnet/suite.xml $folder; done
        dotnet tool install Slimwire.Runner --tool-path tools",
    );
    let expected = json!([
        [["version"], "10"],
        [["package"], "flat"],
        [["time", "10:16:05"], "10:16:05"],
        [["monthOf", "2031-04-10"], "4"],
        [["numberOf", "#12"], "12"],
        [["twice", "100000000000000000000"], "200000000000000000000"],
        [["sum", "[1, 2]"], "3"],
        [["distinct", "[a, b, a]"], "2"],
        [["pair"], ["1", "2"]],
        [["join", "-", "1", "2", "3"], "1-2-3"],
        [["joinList", "1", "2", "3"], "1+2+3"],
        [["greet"], "hello"],
        [["later"], "7"],
        [["count"], ["2", "1"]],
        [["fetch"], "served"]
    ]);
    for folder in ["built", "published"] {
        let tool = solution.path("tools/slimwire-dotnet");
        let fixtures = solution.path(&format!("{folder}/Fixtures.dll"));
        let suite = solution.path(&format!("{folder}/suite.xml"));
        let flags = words![tool, "-c", suite, fixtures];
        let server = [solution.env(), flags].concat();
        assert_answers_as_fitsharp(&server);

        let (running, mut session) = Session::greeted(&server);
        let made = session.ask(json!([
            ["make", "p", "Parcel", "Ulm", "3"],
            ["call", "p", "weight"],
            ["make", "c", "Current"]
        ]));
        assert_eq!(made, json!(["OK", "3", "OK"]));
        for case in expected.as_array().unwrap() {
            let call = [&[json!("call"), json!("c")], &case[0].as_array().unwrap()[..]].concat();
            assert_eq!(session.ask(Value::from([call]))[0], case[1], "{folder}: {case}");
        }
        session.bye(running).succeeds(&["Now listening on"]);
    }
}

#[test]
fn the_frameworks_do_not_depend_on_the_order_of_the_assemblies() {
    let solution = Solution::new();
    solution.project("Program", "<OutputType>Exe</OutputType><UseAppHost>false</UseAppHost>", "");
    solution.project("Web", "", "<FrameworkReference Include='Microsoft.AspNetCore.App'/>");
    solution.run(
        "echo 'return;' > Program/P.cs
        echo 'public class Web { public int Status() =>
            new Microsoft.AspNetCore.Http.DefaultHttpContext().Response.StatusCode; }' > Web/W.cs
        dotnet build Program -o program; dotnet build Web -o web",
    );
    let [program, web] = ["program/Program.dll", "web/Web.dll"].map(|file| solution.path(file));
    for path in [format!("{program};{web}"), format!("{web};{program}")] {
        let runner = words!["dotnet", at("target/dist/dotnet/Slimwire.Runner.exe"), path];
        let (running, mut session) = Session::greeted(&[solution.env(), runner].concat());
        let replies = session.ask(json!([["make", "w", "Web"], ["call", "w", "status"]]));
        assert_eq!(replies, json!(["OK", "200"]), "{path}");
        session.bye(running).ok();
    }
}

const PROGRAM: &str = "<OutputType>Exe</OutputType><LangVersion>14</LangVersion>
    <ImplicitUsings>enable</ImplicitUsings><Nullable>enable</Nullable>";
const DEMO: &str = "<Compile Include='$(ROOT)/dotnet/Demo/*.cs'/>";

#[test]
fn a_program_runs_on_the_added_package() {
    let solution = Solution::new();
    solution.project("Demo", PROGRAM, DEMO);
    solution.run(
        "dotnet add Demo package Slimwire
        dotnet build Demo -o built
        dotnet publish Demo --use-current-runtime -o published",
    );
    for program in ["built/Demo", "published/Demo"] {
        assert_conforms(&[solution.env(), words![solution.path(program)]].concat());
    }
}

/// Mono stands in for .NET Framework, with its reference assemblies too.
#[test]
fn a_signed_program_for_net48_finds_the_native_library() {
    let solution = Solution::new();
    solution.project(
        "Demo",
        &format!(
            "{PROGRAM}<TargetFramework>net48</TargetFramework>
        <FrameworkPathOverride>/usr/lib/mono/4.8-api</FrameworkPathOverride>
        <AutomaticallyUseReferenceAssemblyPackages>false</AutomaticallyUseReferenceAssemblyPackages>
        <AssemblyOriginatorKeyFile>$(ROOT)/dotnet/identity.snk</AssemblyOriginatorKeyFile>
        <SignAssembly>true</SignAssembly><WarningsAsErrors>CS8002</WarningsAsErrors>"
        ),
        // The SDK adds this by itself from Microsoft's reference assemblies, but not from Mono's.
        &format!("{DEMO}<Reference Include='/usr/lib/mono/4.8-api/Facades/netstandard.dll'/>"),
    );
    solution.run("dotnet add Demo package Slimwire; dotnet build Demo -o built");
    assert_conforms(&words!["mono", solution.path("built/Demo.exe")]);
}

/// The checks of Java's rules for which the runner has fitSharp's, as `docs/switching.md` says.
const FITSHARP_DIFFERS: [&str; 12] = [
    "conversions",
    "hashes",
    "symbols-longest-defined-prefix",
    "symbol-assignment-cell-is-blanked",
    "null-symbol",
    "list-symbol",
    "system-under-test",
    "blank-is-zero",
    "date-with-a-time",
    "symbols-keep-values",
    "returned-hashes",
    "sampled-conversions",
];

#[test]
fn the_tool_passes_check_on_dotnet_and_on_mono_but_for_fitsharps_habits() {
    let solution = Solution::new();
    solution.run("dotnet tool install Slimwire.Runner --tool-path tools");
    let fixtures = dotnet_program("Demo");
    let installed = words![solution.path("tools/slimwire-dotnet"), fixtures];
    let team = Team::prepare();
    for server in [[solution.env(), installed].concat(), words!["mono", team.runner(), fixtures]] {
        let report = run(&words![slimwire(), "check", "--"; server], "");
        let failed: Vec<_> =
            report.out.lines().filter_map(|line| line.strip_prefix("failed  ")).collect();
        assert_eq!(failed, FITSHARP_DIFFERS, "{}", report.out);
        assert!(report.out.contains(", 0 skipped"), "{}", report.out);
    }
}
