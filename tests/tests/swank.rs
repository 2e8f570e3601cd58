//! Our clients against real SBCL.

use slimwire_e2e::*;

/// A server that has evaluated `form`, and its port.
fn start_swank(form: &str) -> (Running, u16) {
    let home = root().join("target/swank-home");
    let port = free_port();
    std::fs::create_dir_all(&home).unwrap();
    let start = format!(
        "(progn {form} (swank:create-server :interface \"127.0.0.1\" :port {port} :dont-close t))"
    );
    let lisp = words![
        "sbcl",
        "--noinform",
        "--non-interactive",
        "--eval",
        "(require :asdf)",
        "--eval",
        "(asdf:load-system :swank)",
        "--eval",
        start,
        "--eval",
        "(sleep 240)"
    ];
    let mut server = Running::start(
        command(&lisp).env("HOME", &home).env("XDG_CACHE_HOME", home.join(".cache")),
    );
    let mut compiler_notes = server.child.stdout.take().unwrap();
    std::thread::spawn(move || std::io::copy(&mut compiler_notes, &mut std::io::sink()));
    // The first start compiles.
    assert!(
        (0..6).any(|_| eventually(|| server.errors().contains("Swank started"))),
        "{}",
        server.errors()
    );

    (server, port)
}

#[test]
fn sessions_with_real_swank() {
    let (_server, port) = start_swank("nil");
    the_repl_works(port);
    c_and_javascript_evaluate_and_leave_the_debugger(port);
    // A snapshot's version does not say which `interactive-eval` it has, and neither does nil.
    let newer = "(setf (get :old :eval) (symbol-function 'swank:interactive-eval))
        (defun swank:interactive-eval (code lines width) (funcall (get :old :eval) code))";
    for form in ["\"2.31.git\")".into(), format!("nil) {newer}")] {
        let (_server, port) =
            start_swank(&format!("(setf swank::*swank-wire-protocol-version* {form}"));
        c_and_javascript_evaluate_and_leave_the_debugger(port);
    }
}

fn c_and_javascript_evaluate_and_leave_the_debugger(port: u16) {
    let folder = tempfile::tempdir().unwrap();
    let script = folder.path().join("client.mjs");
    std::fs::write(&script, code_blocks("docs/swank.md", "js").concat()).unwrap();
    let node = node_program(folder.path(), script.to_str().unwrap());
    shell(&folder, &format!("{CC} {SANITIZE} $ROOT/ffi/tests/swank.c {STATIC} -o client")).ok();
    for client in [node, words![folder.path().join("client").display()]] {
        let shown = run(&words!["timeout", "30"; client, port], "").ok().out;
        assert!(shown.contains("=> 42 (") && shown.ends_with("\nfalse 0\n"), "{client:?}: {shown}");
    }
}

fn the_repl_works(port: u16) {
    let session = [
        ("(+ 1 2)", "> 3\n"),
        (",eval (* 6 7)", "42"),
        ("(princ (string-upcase \"grüß \\\"😀\\\"\"))", "GRÜß \"😀\""),
        // Swank pings after about a hundred messages, and blocks until it is answered.
        ("(dotimes (n 400) (print n) (finish-output))", "399"),
        ("(defpackage :shop (:use :cl))", "SHOP"),
        ("(in-package :shop)", "SHOP> "),
        ("(restart-case (error \"no milk\") (buy () :bought))", "0: [BUY]"),
        ("(+ 20 3)", "SHOP [1]> 23\n"),
        ("0", ":BOUGHT\nSHOP> "),
        ("(/ 1 0)", "SHOP [1]> "),
        (",top", "SHOP> "),
        ("(list (read-line))\ntyped", "(\"typed\")\nSHOP> "),
    ];
    let input: String = session.iter().map(|(line, _)| format!("{line}\n")).collect();
    let transcript =
        run(&words!["timeout", "120", at("target/debug/examples/swank_repl"), port], input)
            .ok()
            .out;
    session.iter().fold(&*transcript, |rest, (line, shown)| {
        &rest[rest
            .find(shown)
            .unwrap_or_else(|| panic!("{line}: {shown:?} is not in\n{transcript}"))..]
    });
}
