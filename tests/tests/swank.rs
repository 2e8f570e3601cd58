//! Our client, as the example REPL, against real SBCL.

use slimwire_e2e::*;

#[test]
fn a_session_with_real_swank() {
    let home = root().join("target/swank-home");
    let port = free_port();
    std::fs::create_dir_all(&home).unwrap();
    let start = format!("(swank:create-server :interface \"127.0.0.1\" :port {port})");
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
