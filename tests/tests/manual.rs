//! Follows each language's page from an empty folder to a green table, and then to a red one.

use serde_json::json;
use slimwire_e2e::*;
use std::path::Path;

/// How the pages start FitNesse. The test starts it in the same folder, on a free port.
const START_FITNESSE: &str =
    "java -jar ~/slimwire/target/tools/fitnesse-*-standalone.jar -lh -p 8080\n";

/// Runs a command of the manual, with no build server left behind and no package cache shared.
fn run_step(folder: &Path, step: &str) -> Ran {
    let settings = "unset CARGO_TARGET_DIR
        export DOTNET_CLI_TELEMETRY_OPTOUT=1 DOTNET_NOLOGO=1 DOTNET_GENERATE_ASPNET_CERTIFICATE=false
        export MSBUILDDISABLENODEREUSE=1 UseSharedCompilation=false NUGET_PACKAGES=$PWD/.packages";
    shell(folder, &format!("{settings}\n{}", step.replace("~/slimwire", "\"$ROOT\""))).ok()
}

fn follow(language: &str) {
    let page = std::fs::read_to_string(at(&format!("docs/{language}.md"))).unwrap();
    let section =
        page.split("\n## ").find(|part| part.starts_with("From an empty folder")).unwrap();
    let example = |name: &str| std::fs::read_to_string(at(&format!("examples/{language}/{name}")));
    let folder = tempfile::Builder::new().prefix("milk").tempdir().unwrap();
    let mut table = "";
    for step in section.split("```").collect::<Vec<_>>().chunks_exact(2) {
        let introduction = step[0];
        match step[1].split_once('\n').unwrap() {
            ("sh", START_FITNESSE) => {}
            ("sh", commands) => _ = run_step(folder.path(), commands),
            ("wiki", text) => table = text,
            (_, code) => {
                let name = introduction.rsplit('`').nth(1).expect("the text names the file");
                assert_eq!(code, example(name).unwrap(), "{name} differs from the example");
                std::fs::write(folder.path().join(name), code).unwrap();
            }
        }
    }
    assert!(section.contains(START_FITNESSE));
    assert_eq!(table, example("MilkTest.wiki").unwrap());

    let wiki = Wiki::start_in(folder, "", &[]);
    let save = |text: &str| {
        std::fs::write(wiki.folder.path().join("FitNesseRoot/MilkTest.wiki"), text).unwrap()
    };
    save(table);
    let green = wiki.test_as_written("MilkTest");
    assert_eq!(green.counts, "3/0/0/0", "{}\n{}", green.html, green.log);
    save(&table.replace("|true ", "|false"));
    let red = wiki.test_as_written("MilkTest");
    assert_eq!(red.counts, "2/1/0/0");
    let shown: String =
        red.html.split('<').filter_map(|part| Some(part.split_once('>')?.1)).collect();
    let failure = "[true] expected [false]";
    assert!(shown.contains(failure) && section.contains(failure), "{shown}");
}

#[test]
fn rust() {
    follow("rust");
}

#[test]
fn c() {
    follow("c");
}

#[test]
fn cpp() {
    follow("cpp");
}

#[test]
fn dotnet() {
    follow("dotnet");
}

#[test]
fn javascript() {
    follow("javascript");
}

#[test]
fn python() {
    follow("python");
}

#[test]
fn the_codec_example_runs_outside_the_checkout() {
    let folder = tempfile::tempdir().unwrap();
    let steps =
        "cp -r ~/slimwire/examples/codec/. .; cargo add -q --path ~/slimwire/core; cargo run -q";
    let printed = run_step(folder.path(), steps).out;
    assert!(printed.ends_with("read Call { instance: \"till\", method: \"add\" }\n"), "{printed}");
}

#[test]
fn the_readmes_show_the_examples() {
    for (page, language, file) in [
        ("README.md", "python", "python/milk.py"),
        ("python/README.md", "python", "python/milk.py"),
        ("dotnet/README.md", "csharp", "dotnet/Program.cs"),
        ("wasm/package/README.md", "js", "javascript/milk.mjs"),
    ] {
        let example = std::fs::read_to_string(at(&format!("examples/{file}"))).unwrap();
        assert_eq!(code_blocks(page, language)[0], example, "{page}");
    }
}

/// The package is the one that the demo server has beside it.
fn python_program(folder: &Path, code: &str) -> Vec<String> {
    let program = folder.join("program.py");
    std::fs::write(&program, code).unwrap();
    let path = format!("PYTHONPATH={}", at("target/dist/demo/python.d"));
    words!["env", "-C", folder.display(), path, "python3", program.display()]
}

#[test]
fn the_codec_in_python_prints_what_its_comments_say() {
    let code = &code_blocks("docs/python.md", "python")[1];
    let comments =
        code.lines().filter_map(|line| Some(format!("{}\n", line.split_once("  # ")?.1)));
    let folder = tempfile::tempdir().unwrap();
    assert_eq!(
        run(&python_program(folder.path(), code), "").ok().out,
        comments.collect::<String>()
    );
}

#[test]
fn a_hook_stops_the_test_on_any_exception() {
    let fixture = "class Till:\n    def jam(self): raise ValueError('jammed')\n";
    let folder = tempfile::tempdir().unwrap();
    let code = fixture.to_owned() + &code_blocks("docs/server.md", "python")[0];
    let (server, mut session) = Session::greeted(&python_program(folder.path(), &code));
    let replies = session.ask(json!([["make", "t", "Till"], ["call", "t", "jam"]]));
    let reply = replies[1].as_str().unwrap();
    assert!(reply.contains("ABORT_SLIM_TEST") && reply.contains("jammed"), "{reply}");
    session.bye(server).ok();
}

#[test]
fn a_hook_saves_a_screenshot_on_failure() {
    let fixture = r#"
        import { writeFileSync } from "node:fs";
        process.chdir(new URL(".", import.meta.url).pathname);
        class Shop {
            page = { screenshot: async ({ path }) => writeFileSync(path, "") };
            browse() { return "fine"; }
            async pay() { throw new Error("declined"); }
        }
    "#;
    let folder = tempfile::tempdir().unwrap();
    let script = folder.path().join("shop.mjs");
    std::fs::write(&script, fixture.to_owned() + &code_blocks("docs/server.md", "js")[0]).unwrap();
    let (server, mut session) =
        Session::greeted(&node_program(folder.path(), script.to_str().unwrap()));
    let replies =
        session.ask(json!([["make", "s", "Shop"], ["call", "s", "browse"], ["call", "s", "pay"]]));
    assert_eq!(replies[1], "fine");
    assert!(replies[2].as_str().unwrap().contains("declined"));
    assert!(folder.path().join("pay.png").exists() && !folder.path().join("browse.png").exists());
    session.bye(server).ok();
}
