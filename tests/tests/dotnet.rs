//! The C# binding, on Mono and on .NET.

use slimwire_e2e::*;

#[test]
fn the_tests_pass_and_the_real_captures_decode() {
    for runtime in runtimes() {
        let report = run(&words![runtime, dotnet_program("Tests")], "").ok().out;
        println!("{runtime}:\n{report}");
        assert!(report.ends_with(" passed, 0 failed\n"));
        for (path, expected) in captures() {
            assert!(
                json_lines(
                    &run(&words![runtime, dotnet_program("Tests"), "decode", path], "").ok().bytes
                ) == expected,
                "{runtime}: {path}"
            );
        }
    }
}

#[test]
fn the_demo_conforms_and_follows_the_flags() {
    assert_conforms(&words![demo("dotnet")]);
    assert_conforms(&words![slimwire(), "tap", "--", variable("DOTNET"), dotnet_program("Demo")]);
    assert_follows_the_flags(&demo("dotnet"));
}

#[test]
fn the_docs_programs_run_against_the_unpacked_package() {
    let folder = tempfile::tempdir().unwrap();
    for (name, code) in
        ["Program.cs", "Codec.cs"].iter().zip(code_blocks("docs/dotnet.md", "csharp"))
    {
        std::fs::write(folder.path().join(name), code).unwrap();
    }
    let steps = code_blocks("docs/dotnet.md", "sh").pop().unwrap().replace("~/slimwire", "$ROOT");
    let script = format!(
        "{steps}\n{MCS} -r:Slimwire.Net.dll Codec.cs; cp \
         $ROOT/dotnet/runtimeconfig.json Milk.runtimeconfig.json; mono Codec.exe"
    );
    assert!(shell(folder.path(), &script).ok().out.ends_with("[id, [a, b]]\nid\n2 items\n"));
    runtimes().iter().for_each(|runtime| {
        assert_buys_milk(&words![runtime, folder.path().join("Milk.exe").display()])
    });
}

#[test]
fn the_other_protocols_captures_mean_the_same_after_csharp_has_read_and_written_them() {
    for (protocol, pattern) in
        [("swank", ".bin"), ("skillbridge", ".server.bin"), ("prococol", ".bin")]
    {
        let Ok(files) = root().join(format!("../shared/{protocol}/captures")).read_dir() else {
            return eprintln!("SKIPPED the real captures: ../shared is not beside this checkout");
        };
        let meanings = |bytes: Vec<u8>| -> Vec<_> {
            let decoded =
                run(&words![slimwire(), "decode", "--json", "--protocol", protocol], bytes);
            let keys = ["value", "success", "failure", "timeout", "name", "fields"];
            // As in Rust and C, an expression that is not UTF-8 is refused.
            let is_refused =
                |line: &serde_json::Value| protocol == "swank" && line["hex"].is_string();
            let lines = json_lines(&decoded.bytes).into_iter().filter(|line| !is_refused(line));
            let known = lines.map(|line| keys.map(|key| line[key].clone()));
            known.filter(|values| values.iter().any(|value| !value.is_null())).collect()
        };
        let mut count = 0;
        for path in files.flatten().map(|file| file.path().display().to_string()) {
            if path.ends_with(pattern) {
                let rewritten =
                    run(&words!["mono", dotnet_program("Tests"), "rewrite", protocol, path], "");
                let expected = meanings(std::fs::read(&path).unwrap());
                count += expected.len();
                assert_eq!(meanings(rewritten.bytes), expected, "{path}: {}", rewritten.err);
            }
        }
        assert!(count > 10, "{protocol}: {count}");
    }
}
