//! The runner that takes the place of fitSharp's, from its package.

use serde_json::{Value, json};
use slimwire_e2e::*;

const SLIM: &str = "fitSharp.Slim.Service.Runner";

fn answers(server: &[String], instructions: Value) -> (Value, Ran) {
    let (running, mut session) = Session::greeted(server);
    (session.ask(instructions), session.bye(running).ok())
}

#[test]
fn it_answers_as_fitsharp_does() {
    let team = Team::prepare();
    for runtime in runtimes() {
        let flags = words!["-c", team.path("suite.xml"), "-r", SLIM, team.path("Fixtures.dll")];
        let server = words!["env", "LC_ALL=C", runtime, team.runner(); flags];
        assert_answers_as_fitsharp(&server);
    }
}

#[test]
fn numbers_and_dates_follow_the_culture() {
    let team = Team::prepare();
    let calls = json!([
        ["make", "m", "Modern"],
        ["call", "m", "half", "1.251"],
        ["call", "m", "monthOf", "09.04.2031"]
    ]);
    for runtime in runtimes() {
        let server =
            words!["env", "LC_ALL=de_DE.UTF-8", runtime, team.runner(), team.path("Modern.exe")];
        assert_eq!(answers(&server, calls.clone()).0, json!(["OK", "625,5", "4"]), "{runtime}");
    }
}

#[test]
fn a_library_runs_as_its_build_meant() {
    let team = Team::prepare();
    let script = "bash $ROOT/tests/dotnet/layouts/build .
        cp -r published lacking
        sed -i 's|\"Ledger.dll\": {}|&, \"Gone.dll\": {}|' lacking/Ledger.deps.json
        mkdir bare empty; cp built/Ledger.dll bare
        cp published/runtimes/linux-x64/native/* published/runtimes/unix/lib/*/* bare";
    shell(&team.0, script).ok();
    let calls = ["plain", "package", "perPlatform", "native", "beside"]
        .map(|name| json!(["call", "l", name]));
    let batch = Value::from([&[json!(["make", "l", "Ledger"])], &calls[..]].concat());
    for runtime in runtimes() {
        for (folder, packages) in
            [("built", "packages"), ("published", "empty"), ("lacking", "empty"), ("bare", "empty")]
        {
            let packages = format!("NUGET_PACKAGES={}", team.path(packages));
            let ledger = team.path(&format!("{folder}/Ledger.dll"));
            let paths = format!("defaultPath:fitnesse.jar:{ledger};{}", team.path("Fixtures.dll"));
            let server = words!["env", packages, runtime, team.runner(), paths, "-s", "9"];
            let expected = json!(["OK", "ok", "ok", "ok", "ok", "ok"]);
            assert_eq!(answers(&server, batch.clone()).0, expected, "{runtime} {folder}");
        }
    }
}

#[test]
fn settings_are_followed_or_named() {
    let team = Team::prepare();
    let suite = format!(
        "<suiteConfig><Settings><Runner>{SLIM}</Runner><InputFolder>x</InputFolder></Settings>
        <fit.Assemblies><add>Modern.exe</add><add>Fixtures.dll</add></fit.Assemblies>
        <fit.Namespaces><add>Depot</add></fit.Namespaces>
        <Slim.Service><addOperator>Depot.Engine</addOperator></Slim.Service></suiteConfig>"
    );
    std::fs::write(team.path("old.xml"), suite).unwrap();
    for (file, value) in [("Modern.exe.config", "built"), ("other.config", "named")] {
        let setting = format!("<appSettings><add key='depot' value='{value}'/></appSettings>");
        std::fs::write(team.path(file), format!("<configuration>{setting}</configuration>"))
            .unwrap();
    }
    let named = words!["-a", team.path("other.config")];
    for (runtime, method, expected) in [
        ("mono".into(), "setting", ["built", "named"]),
        (variable("DOTNET"), "configFile", ["Modern.exe.config", "other.config"]),
    ] {
        for (flags, expected) in [&[][..], &named].into_iter().zip(expected) {
            let server = words![runtime, team.runner(), "-c", team.path("old.xml"); flags];
            let calls =
                json!([["make", "e", "Engine"], ["make", "m", "Modern"], ["call", "m", method]]);
            let (answers, ended) = answers(&server, calls);
            assert_eq!(answers, json!(["OK", "OK", expected]));
            ended.succeeds(&[
                "SERR.:slimwire-dotnet: warning: <Settings><InputFolder>",
                "Depot.Engine",
            ]);
        }
    }
}

#[test]
fn what_cannot_be_served_is_named_in_the_last_line() {
    let team = Team::prepare();
    let script = format!(
        "echo text > Text.dll; echo '<a>' > broken.xml; mkdir far near new
        {MCS} -target:library -out:far/fitSharp.dll $ROOT/tests/dotnet/FitSharpNames.cs
        {MCS} -target:library -out:near/Needy.dll -r:far/fitSharp.dll $ROOT/tests/dotnet/Fixtures.cs
        cp Fixtures.dll new
        echo '[assembly: System.Runtime.Versioning.TargetFramework(\".NETCoreApp,Version=v10.0\")]' > Newer.cs
        mcs -target:library Newer.cs
        echo '{{\"runtimeTarget\": {{\"name\": \".NETCoreApp,Version=v99.0\"}}}}' > new/Fixtures.deps.json"
    );
    shell(&team.0, &script).ok();
    let needy = team.path("near/Needy.dll");
    let refused = |runtime: &str, flags: Vec<String>, parts: &[&str]| {
        let ended = run(&words![runtime, team.runner(); flags, "1"], "").fails(2, parts);
        let last = ended.err.lines().last().unwrap();
        assert!(last.starts_with("SERR.:") && last.contains(parts[0]), "{last}");
        assert_eq!(ended.out, "");
    };
    for runtime in runtimes() {
        refused(&runtime, words!["-r", "fitnesse.fitserver.FitServer,fit.dll"], &["FitServer"]);
        refused(&runtime, words![team.path("Gone.dll")], &["Gone.dll", "no such file"]);
        refused(&runtime, words![team.path("Text.dll")], &["Text.dll", "no .NET assembly"]);
        refused(&runtime, words!["-c", team.path("broken.xml")], &["broken.xml"]);
        refused(&runtime, words![needy], &["Needy.dll", "fitSharp", "-f"]);
        let server = words![runtime, team.runner(), "-f", team.path("far"), needy];
        let calls = json!([["make", "a", "Depot.Adapter"], ["call", "a", "start"]]);
        assert_eq!(answers(&server, calls).0, json!(["OK", "running"]));
    }
    refused("mono", words![team.path("Newer.dll")], &["Newer.dll", "Start the runner with dotnet"]);
    refused(&variable("DOTNET"), words![team.path("new/Fixtures.dll")], &["needs .NET 99.0"]);
}

#[test]
fn it_starts_under_the_name_that_a_debug_run_gives_it() {
    let team = Team::prepare();
    let runner = team.runner().replace("Slimwire.Runner.exe", "slimwire.runnerw.exe");
    for runtime in runtimes() {
        let server = words![runtime, runner, team.path("Fixtures.dll")];
        assert_eq!(answers(&server, json!([["make", "e", "Depot.Engine"]])).0, json!(["OK"]));
    }
}

#[test]
fn a_suite_calls_the_teams_own_class_in_its_own_encoding() {
    let team = Team::prepare();
    let source =
        "public class Stage { static string name; public string Name { set { name = value; } }
        public string Seen() { return name; } }";
    shell(
        &team.0,
        &format!("mkdir far; echo '{source}' > S.cs; mcs -target:library -out:far/Stage.dll S.cs"),
    )
    .ok();
    let suite = b"<?xml version='1.0' encoding='ISO-8859-1'?><suiteConfig>
        <ApplicationUnderTest><AddAssembly>Stage.dll</AddAssembly></ApplicationUnderTest>
        <Stage><Name>K\xf6ln</Name></Stage></suiteConfig>";
    std::fs::write(team.path("stage.xml"), suite).unwrap();
    for runtime in runtimes() {
        let flags = words!["-c", team.path("stage.xml"), "-f", team.path("far")];
        let calls = json!([["make", "s", "Stage"], ["call", "s", "seen"]]);
        let replies = answers(&words![runtime, team.runner(); flags], calls).0;
        assert_eq!(replies, json!(["OK", "Köln"]), "{runtime}");
    }
}

#[test]
fn comments_in_a_builds_json_files_are_skipped() {
    let team = Team::prepare();
    let script = r#"bash $ROOT/tests/dotnet/layouts/build .
        cd published
        sed -i '1a // a "line" }\n/* a block * / ] **/' Ledger.deps.json
        printf '\xef\xbb\xbf{ // pinned\n"runtimeOptions": /* x */ {"framework":
            {"name": "Microsoft.NETCore.App", "version": "10.0.0"}}}' > Ledger.runtimeconfig.json"#;
    shell(&team.0, script).ok();
    for runtime in runtimes() {
        let server = words![runtime, team.runner(), team.path("published/Ledger.dll")];
        let calls = json!([["make", "l", "Ledger"], ["call", "l", "perPlatform"]]);
        assert_eq!(answers(&server, calls).0, json!(["OK", "ok"]), "{runtime}");
    }
}

/// Mono does not show a domain its target framework, so this asks the runner what it would set.
#[test]
fn the_domain_targets_the_fixtures_framework_or_else_4_8() {
    let team = Team::prepare();
    let probe = r#"using System; using System.Reflection;
        class Probe { static void Main(string[] args) {
            var runner = Assembly.LoadFrom(args[0]);
            Func<string, string, object, object> call = (type, method, argument) => runner
                .GetType("Slimwire.Runner." + type).GetMethod(method).Invoke(null, new[] { argument });
            var settings = call("CommandLine", "Read", args[1].Split(' '));
            Console.Write(call("Domain", "FrameworkOf", settings));
        } }"#;
    std::fs::write(team.path("Probe.cs"), probe).unwrap();
    let script = r#"mcs Probe.cs
        library() {
            echo "[assembly: System.Runtime.Versioning.TargetFramework(\"$2\")]" > $1.cs
            mcs -target:library $1.cs
        }
        library Old .NETFramework,Version=v4.6.2
        library New .NETFramework,Version=v4.7.2
        library Standard .NETStandard,Version=v2.0"#;
    shell(&team.0, script).ok();
    for (assemblies, version) in [
        ("Old.dll", "4.6.2"),
        ("Old.dll New.dll Standard.dll", "4.7.2"),
        ("Standard.dll", "4.8"),
        ("Fixtures.dll", "4.8"),
    ] {
        let ask = format!("mono Probe.exe '{}' '{assemblies}'", team.runner());
        assert_eq!(shell(&team.0, &ask).ok().out, format!(".NETFramework,Version=v{version}"));
    }
}

#[test]
fn a_runner_that_is_killed_leaves_nothing() {
    let team = Team::prepare();
    shell(&team.0, "bash $ROOT/tests/dotnet/layouts/build .; mkdir temp").ok();
    let temp = format!("TMPDIR={}", team.path("temp"));
    let is_left = || {
        let processes = std::fs::read_dir("/proc").unwrap().flatten();
        let mut environments =
            processes.filter_map(|entry| std::fs::read(entry.path().join("environ")).ok());
        environments.any(|bytes| String::from_utf8_lossy(&bytes).contains(&temp))
            || std::fs::read_dir(team.path("temp")).unwrap().next().is_some()
    };
    for runtime in runtimes() {
        let server = words!["env", temp, runtime, team.runner(), team.path("published/Ledger.dll")];
        let (mut running, _session) = Session::greeted(&server);
        assert!(is_left());
        running.child.kill().unwrap();
        assert!(eventually(|| !is_left()), "{runtime}");
    }
}

#[test]
fn the_package_is_a_tool_with_strong_names() {
    let team = Team::prepare();
    let script = "grep -q '<packageType name=\"DotnetTool\"' tool/Slimwire.Runner.nuspec
        cd tool/tools/netcoreapp3.1/any
        grep -q 'Name=\"slimwire-dotnet\" EntryPoint=\"Slimwire.Runner.exe\"' DotnetToolSettings.xml
        cat Slimwire.Runner.runtimeconfig.json
        for assembly in Slimwire.Net.dll Slimwire.Runner.exe; do sn -q -v $assembly; done
        echo 'class V { static void Main(string[] files) { foreach (var file in files)
            System.Console.WriteLine(System.Reflection.AssemblyName.GetAssemblyName(file)); } }' > V.cs
        mcs V.cs; mono V.exe Slimwire.Net.dll Slimwire.Runner.exe";
    let shown = shell(&team.0, script).ok().out;
    assert!(shown.contains("LatestMajor") && !shown.contains("Invariant"), "{shown}");
    // This identity must stay, or programs for .NET Framework would have to be built again.
    assert_eq!(shown.matches("Version=0.1.0.0,").count(), 2, "{shown}");
}
