//! The real Python package on either side of ours, with a stand-in for Virtuoso. And Prococol's
//! example.

use slimwire_core::skillbridge::{Answer, Writer};
use slimwire_core::{Framing, Inbox};
use slimwire_e2e::*;
use std::io::{BufRead, BufReader, Read, Write};

fn virtuoso(role: &[String], relay: &[String]) -> Vec<String> {
    let python = words!["timeout", "60", "python3", "-X", "utf8"];
    [python, words![at("tests/servers/virtuoso.py"); role, "--"], relay.to_vec()].concat()
}

fn our_relay(id: impl ToString, flags: &[&str]) -> Vec<String> {
    words![slimwire(), "/lib/python_server.py", id, "CRITICAL", "--notify", "--timeout", "1"; flags]
}

#[test]
fn the_real_client_talks_to_our_relay() {
    let port = free_port();
    let transcript = run(
        &virtuoso(&words!["--client", port], &our_relay(port, &["--force-tcp", "--single"])),
        "",
    )
    .ok()
    .out;
    let round = "3\nRuntimeError (\"oops\")\n\"'grüß'\\n\"\nRuntimeError expected text without a \
                 line break\nRuntimeError Timeout: you should restart the skill se\n3\n";
    assert_eq!(transcript, format!("running\n{round}{round}"));
}

fn talk<S: Read + Write>(relay: &[String], connect: impl Fn() -> S) {
    let folder = tempfile::tempdir().unwrap();
    let mut line = String::new();
    let mut running =
        Running::start(command(&virtuoso(&words!["--wait"], relay)).current_dir(folder.path()));
    BufReader::new(running.child.stdout.as_mut().unwrap()).read_line(&mut line).unwrap();
    assert_eq!(line, "running\n", "{}", running.errors());
    let mut socket = connect();
    let mut inbox = Inbox::new(Framing::SkillBridge);
    let mut writer = Writer::new([0; 64]);
    for (code, answer) in [
        ("plus(1 2 )", Answer::Success("3")),
        ("é😀", Answer::Success("'é😀'")),
        ("broken( )", Answer::Failure("(\"oops\")")),
    ] {
        writer.clear();
        writer.request(code).unwrap();
        socket.write_all(writer.bytes()).unwrap();
        while !inbox.advance().unwrap() {
            assert!(inbox.read_from(&mut socket).unwrap() > 0);
        }
        assert_eq!(Answer::parse(inbox.frame().unwrap().payload), Ok(answer));
    }
    writer.clear();
    writer.close().unwrap();
    socket.write_all(writer.bytes()).unwrap();
    assert_eq!(inbox.read_from(&mut socket).unwrap(), 0);
    running.finish(b"").ok();
}

#[test]
fn our_client_talks_to_the_real_server() {
    let port = free_port();
    let server = words![
        "python3",
        "-X",
        "utf8",
        "-m",
        "skillbridge.server.python_server",
        port,
        "WARNING",
        "--notify",
        "--force-tcp"
    ];
    talk(&server, || std::net::TcpStream::connect(("127.0.0.1", port)).unwrap());
}

#[test]
fn clients_find_our_relay_by_its_id_at_once_and_after_a_kill() {
    let id = format!("slimwire-test-{}", std::process::id());
    let path = format!("/tmp/skill-server-{id}.sock");
    let client = "import sys; from skillbridge import Workspace
channel = Workspace.open(sys.argv[1])._channel
for number in range(300):
    question = f'{sys.argv[2]} {number}'
    assert channel.send(question).strip() == repr(question)";
    // The stand-in kills its relay, so the second round finds the first one's file.
    for round in 0..2 {
        assert_eq!(std::fs::exists(&path).unwrap(), round == 1);
        let mut running =
            Running::start(&mut command(&virtuoso(&words!["--wait"], &our_relay(&id, &[]))));
        BufReader::new(running.child.stdout.as_mut().unwrap())
            .read_line(&mut String::new())
            .unwrap();
        assert_eq!(shell(".", &format!("stat -c %a {path}")).out, "600\n");
        run(&words![slimwire(), "relay", id, "INFO"], "").fails(2, &["another server has this id"]);
        let mut stalled = std::os::unix::net::UnixStream::connect(&path).unwrap();
        stalled.write_all(b"         9half").unwrap();
        let clients = ["a", "b"]
            .map(|name| Running::start(&mut command(&words!["python3", "-c", client, id, name])));
        clients.into_iter().for_each(|client| drop(client.finish(b"").ok()));
        running.finish(b"").ok();
    }
    assert_eq!(run(&our_relay(&id, &[]), "").ok().out, "running\n");
    assert!(!std::fs::exists(&path).unwrap());
}

#[test]
fn prococols_parent_talks_to_its_helper() {
    assert_eq!(
        run(&words![at("target/debug/examples/prococol_helper")], "").ok().out,
        "noise: helper starting\ncounted: lines = 3\n"
    );
}
