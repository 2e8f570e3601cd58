//! The archives and packages in `target/dist`.

use slimwire_e2e::*;

#[test]
fn this_machines_archive_is_whole_and_checked() {
    let folder = tempfile::tempdir().unwrap();
    let script = r#"
        (cd $ROOT/target/dist/archives; sha256sum --quiet --check SHA256SUMS)
        tar -xf $ROOT/target/dist/archives/*$(rustc --print host-tuple).tar.gz --strip-components 1
        cc -Iinclude $ROOT/ffi/demo/demo.c -Llib -lslimwire -Wl,-rpath,$PWD/lib -o demo
        bin/slimwire check -- ./demo > /dev/null
        grep -q 'server\\-lengths' share/man/man1/slimwire.1
        source share/bash-completion/completions/slimwire
        COMP_WORDS=(slimwire dec); COMP_CWORD=1; _slimwire slimwire dec slimwire; echo $COMPREPLY
    "#;
    assert_eq!(shell(&folder, script).ok().out, "decode\n");
}

#[test]
fn no_file_names_a_folder_of_this_machine() {
    let folder = tempfile::tempdir().unwrap();
    let script = r#"
        for file in $ROOT/target/dist/{archives,nuget,npm}/*.*; do
            case $file in *gz) tar -xf $file;; *) unzip -qo $file;; esac
        done
        test -f build/net462/Slimwire.targets -a -f package/node/index.js
        folders=(-e "$ROOT" -e "${CARGO_HOME:-$HOME/.cargo}" -e "$(rustc --print sysroot)" -e registry/src)
        grep -rlF "${folders[@]}" . $ROOT/target/dist/{bin,demo,dotnet,inspector,lib} \
            $ROOT/target/wasm-bindings/{codec,engine,inspector,swank}.wasm || true
    "#;
    assert_eq!(shell(&folder, script).ok().out, "");
}
