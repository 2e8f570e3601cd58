//! The C library, as `target/dist` ships it.

use slimwire_e2e::*;

const VALGRIND: &str =
    "valgrind -q --error-exitcode=9 --leak-check=full --errors-for-leak-kinds=definite,indirect";

#[test]
fn the_demo_conforms_and_follows_the_flags() {
    assert_conforms(&words![demo("c")]);
    assert_conforms(&words![slimwire(), "tap", "--", demo("c")]);
    assert_follows_the_flags(&demo("c"));
}

#[test]
fn the_tests_and_the_demo_are_clean_under_the_sanitizers_and_valgrind() {
    let folder = tempfile::tempdir().unwrap();
    let tests = format!(
        "-DCRATE_VERSION='\"{}\"' $ROOT/ffi/tests/api.c {STATIC}",
        env!("CARGO_PKG_VERSION")
    );
    shell(
        folder.path(),
        &format!(
            "{CC} {SANITIZE} {tests} -o sanitized; ./sanitized; {CC} {tests} -o plain; {VALGRIND} \
             ./plain"
        ),
    )
    .ok();

    std::fs::write(folder.path().join("input"), every_case()).unwrap();
    let served = shell(
        folder.path(),
        &format!(
            "{CC} {SANITIZE} $ROOT/ffi/demo/demo.c {STATIC} -o demo; ./demo 1 < input; {VALGRIND} \
             --child-silent-after-fork=yes $ROOT/target/dist/demo/c 1 < input"
        ),
    )
    .ok();
    assert_eq!(served.out.matches("🍮").count(), 2);
}

#[test]
fn no_mistake_passes_for_success() {
    let folder = tempfile::tempdir().unwrap();
    let script = format!("{CC} {SANITIZE} $ROOT/ffi/tests/traps.c {STATIC}; ./a.out");
    let log = shell(folder.path(), &script).ok().err;
    assert!(log.contains("SERR.:slimwire: cannot serve: the host is null"), "{log}");
}

#[test]
fn a_table_needs_no_heap_and_explains_its_limits() {
    let folder = tempfile::tempdir().unwrap();
    let script = format!("{CC} {SANITIZE} $ROOT/ffi/tests/table.c {STATIC}; ./a.out");
    let log = shell(folder.path(), &script).ok().err;
    assert!(log.contains("entry 0 of the table comes before any class"), "{log}");
}

#[test]
fn the_real_captures_decode_by_cursor_and_by_tape() {
    let folder = tempfile::tempdir().unwrap();
    shell(folder.path(), &format!("{CC} {SANITIZE} $ROOT/ffi/tests/decode.c {STATIC} -o decode"))
        .ok();
    for (path, expected) in captures() {
        for reader in ["cursor", "tape"] {
            assert!(
                json_lines(
                    &run(&words![folder.path().join("decode").display(), reader, path], "")
                        .ok()
                        .bytes
                ) == expected,
                "{reader}: {path}"
            );
        }
    }
}

#[test]
fn only_our_symbols_are_exported() {
    let listed = shell(
        at("target/dist/lib"),
        "nm -g --defined-only --format=just-symbols libslimwire.a; nm -D --defined-only \
         --format=just-symbols libslimwire.so",
    )
    .ok()
    .out;
    assert!(
        listed.contains("slimwire_serve")
            && listed.lines().all(|name| name.starts_with("slimwire_")
                || name.is_empty()
                || name.ends_with(':')),
        "{listed}"
    );
    assert!(
        shell(at("target/dist/lib"), "readelf -d libslimwire.so")
            .ok()
            .out
            .contains("soname: [libslimwire.so.0]")
    );
}

#[test]
fn a_moved_dist_builds_the_docs_server_by_pkg_config_and_cmake() {
    let folder = tempfile::tempdir().unwrap();
    let [server, codec] = &code_blocks("docs/c.md", "c")[..] else {
        panic!("the page has two programs")
    };
    let cmake = code_blocks("docs/c.md", "cmake").concat()
        + "add_executable(milk_static milk.c)\ntarget_link_libraries(milk_static \
           slimwire::static)\n";
    for (name, text) in [("milk.c", server), ("codec.c", codec), ("CMakeLists.txt", &cmake)] {
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    let steps = code_blocks("docs/c.md", "sh");
    let script = format!(
        r#"mkdir moved; cp -a $ROOT/target/dist/{{lib,include}} moved; DIST=$PWD/moved
        {}
        cc -Wall -Wextra -Werror milk.c -o milk_static $(pkg-config --cflags --libs --static slimwire | sed 's/-lslimwire/-l:libslimwire.a/')
        c++ -std=c++17 -Wall -Wextra -Werror -pedantic -x c++ codec.c -o codec $(pkg-config --cflags --libs slimwire) -Wl,-rpath,$DIST/lib
        for program in milk build/milk; do ldd $program | grep -q 'moved/.*libslimwire.so.0'; done
        for program in milk_static build/milk_static; do test -z "$(ldd $program | grep slimwire)"; done
        ./codec"#,
        [&steps[0], &steps[2]].map(|step| step.replace("~/slimwire/target/dist", "$DIST")).concat()
    );
    assert!(shell(folder.path(), &script).ok().out.ends_with("\nhi\n😀\n"));
    ["milk", "milk_static", "build/milk", "build/milk_static"]
        .iter()
        .for_each(|program| assert_buys_milk(&words![folder.path().join(program).display()]));
}

#[test]
fn the_worked_fuzzing_example_finds_a_port_that_counts_code_points() {
    let folder = tempfile::tempdir().unwrap();
    let script = format!(
        "DIST=$ROOT/target/dist; cp $ROOT/fuzz/example/*.c .\n{}",
        code_blocks("docs/fuzzing.md", "sh")[1]
    );
    shell(folder.path(), &script).ok();
    shell(folder.path(), &(script.replace("compare.c", "-DCOUNT_CODE_POINTS compare.c") + "exit"))
        .fails(134, &["the parsers disagree"]);
}
