//! The C# binding, on Mono and on .NET Core.

use slimwire_e2e::*;

#[test]
fn the_tests_pass_and_the_real_captures_decode() {
    for runtime in runtimes() {
        assert!(
            run(&words![runtime, at("target/dotnet/Tests.exe"), runtime], "")
                .ok()
                .out
                .contains("ok     TheConsoleIsTunnelled")
        );
        for (path, expected) in captures() {
            assert!(
                json_lines(
                    &run(&words![runtime, at("target/dotnet/Tests.exe"), "decode", path], "")
                        .ok()
                        .bytes
                ) == expected,
                "{runtime}: {path}"
            );
        }
    }
}

#[test]
fn the_demo_conforms_and_follows_the_flags() {
    assert_conforms(&words![demo("dotnet")]);
    assert_conforms(&words![
        slimwire(),
        "tap",
        "--",
        variable("DOTNET_CORE"),
        at("target/dotnet/Demo.exe")
    ]);
    assert_follows_the_flags(&demo("dotnet"));
}

#[test]
fn the_docs_programs_run_against_the_unpacked_package() {
    let folder = tempfile::tempdir().unwrap();
    for (name, code) in ["Milk.cs", "Codec.cs"].iter().zip(code_blocks("docs/dotnet.md", "csharp"))
    {
        std::fs::write(folder.path().join(name), code).unwrap();
    }
    let steps = code_blocks("docs/dotnet.md", "sh").concat();
    let script = format!(
        "DIST=$ROOT/target/dist\n{steps}\nmcs -r:Slimwire.Net.dll Codec.cs; cp \
         $ROOT/dotnet/packaging/runtimeconfig.json Milk.runtimeconfig.json; mono Codec.exe"
    );
    assert!(shell(folder.path(), &script).ok().out.ends_with("[id, [a, b]]\n"));
    runtimes().iter().for_each(|runtime| {
        assert_buys_milk(&words![runtime, folder.path().join("Milk.exe").display()])
    });
}
