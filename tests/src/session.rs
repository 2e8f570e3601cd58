//! Talking Slim to a server.

use crate::{Ran, Running, command, eventually, run, slimwire, words};
use serde_json::{Value, json};
use slimwire_core::Dialect;
use slimwire_core::capture::Decoder;
use slimwire_core::slim::generate::Tree;
use std::io::{Read, Write};
use std::net::{Ipv4Addr, TcpStream};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

pub fn frame(list: &Value) -> Vec<u8> {
    fn tree(value: &Value) -> Tree {
        value.as_array().map_or_else(
            || Tree::Text(value.as_str().expect("items are text").into()),
            |items| Tree::List(items.iter().map(tree).collect()),
        )
    }
    tree(list).to_frame(Dialect::Utf16)
}

pub fn json_lines(text: &[u8]) -> Vec<Value> {
    serde_json::Deserializer::from_slice(text)
        .into_iter()
        .map(|value| value.expect("it is JSON"))
        .collect()
}

pub struct Session {
    sink: Box<dyn Write>,
    messages: Receiver<Value>,
}

impl Session {
    fn over(mut source: impl Read + Send + 'static, sink: impl Write + 'static) -> Self {
        let (sender, messages) = mpsc::channel();
        std::thread::spawn(move || {
            let mut decoder = Decoder::default();
            let mut space = vec![0; 1 << 16];
            while let Ok(count @ 1..) = source.read(&mut space) {
                decoder.push(&space[..count]);
                while let Ok(Some(record)) = decoder.next_record() {
                    let mut line = Vec::new();
                    record.write_json(&mut line);
                    let _ = sender.send(json_lines(&line).remove(0));
                }
            }
        });
        Self { sink: Box::new(sink), messages }
    }

    /// Starts a server on port 1. The greeting is still to be read.
    pub fn start(server: &[String]) -> (Running, Self) {
        let mut running = Running::start(command(server).arg("1"));
        let session = Self::over(
            running.child.stdout.take().expect("it is piped"),
            running.child.stdin.take().expect("it is piped"),
        );
        (running, session)
    }

    pub fn greeted(server: &[String]) -> (Running, Self) {
        let (running, session) = Self::start(server);
        assert!(session.receive().get("greeting").is_some());
        (running, session)
    }

    pub fn connect(port: u16) -> Self {
        let mut socket = None;
        assert!(eventually(|| {
            socket = TcpStream::connect((Ipv4Addr::LOCALHOST, port)).ok();
            socket.is_some()
        }));
        let socket = socket.expect("it has connected");
        let session = Self::over(socket.try_clone().expect("descriptors are left"), socket);
        assert!(session.receive().get("greeting").is_some());
        session
    }

    pub fn send(&mut self, bytes: &[u8]) {
        self.sink.write_all(bytes).expect("the server reads");
    }

    #[track_caller]
    pub fn receive(&self) -> Value {
        self.messages.recv_timeout(Duration::from_secs(60)).expect("the server answers")
    }

    /// The answers to one batch, whose instructions are given without their ids.
    #[track_caller]
    pub fn ask(&mut self, instructions: Value) -> Value {
        let each = |list: &Value| list.as_array().expect("it is a list").clone();
        self.send(&frame(
            &each(&instructions)
                .iter()
                .map(|words| [vec![json!("id")], each(words)].concat())
                .collect(),
        ));
        each(&self.receive()).iter().map(|reply| reply[1].clone()).collect()
    }

    pub fn bye(mut self, server: Running) -> Ran {
        self.send(b"000003:bye");
        server.finish(b"")
    }
}

/// `slimwire check` passes every check, the reference cases too, over stdio and TCP.
pub fn assert_conforms(server: &[String]) {
    for transport in [&[][..], &["--tcp"]] {
        let report = run(
            &[words![slimwire(), "check", "--time-limit", "30"; transport, "--"], server.to_vec()]
                .concat(),
            "",
        )
        .ok();
        assert!(report.out.ends_with(" passed, 0 failed, 0 skipped\n"), "{}", report.out);
    }
}

/// The server has the fixture that each page of the docs builds.
pub fn assert_buys_milk(server: &[String]) {
    let (running, mut session) = Session::greeted(server);
    let answers = session.ask(json!([
        ["make", "t", "ShouldIBuyMilk"],
        ["call", "t", "goToStore"],
        ["call", "t", "setCashInWallet", "10"],
        ["call", "t", "goToStore"]
    ]));
    assert_eq!(answers, json!(["OK", "false", "/__VOID__/", "true"]));
    session.bye(running).ok();
}

/// A demo server in any language follows FitNesse's flags, and explains its failures.
pub fn assert_follows_the_flags(server: &str) {
    let (running, mut session) = Session::greeted(&words![server, "-v", "-s", "1"]);
    let answers = session.ask(json!([
        ["make", "e", "demo.Echo"],
        ["call", "e", "sleep", "600000"],
        ["call", "e", "print", "grüß\ndich"],
        ["call", "e", "echo", "own"]
    ]));
    assert_eq!(
        answers,
        json!(["OK", "__EXCEPTION__:message:<<TIMED_OUT 1>>", "/__VOID__/", "own"])
    );
    let ended = session.bye(running).succeeds(&[
        ":grüß\n",
        ":dich\n",
        ":-> [id, call, e, echo, own]\n",
        ":<- [id, own]\n",
    ]);
    assert!(ended.err.lines().all(|line| line.starts_with("SOUT")), "{}", ended.err);

    let port = crate::free_port();
    let daemon = Running::start(&mut command(&words![server, "-d", port]));
    let [mut first, mut stranger, mut second] = [(); 3].map(|()| Session::connect(port));
    assert_eq!(first.ask(json!([["make", "e", "demo.Echo"]])), json!(["OK"]));
    stranger.send(b"GET / HTTP/1.1\r\n");
    daemon.await_errors(&["speaks HTTP"]);
    assert_eq!(
        second.ask(json!([["call", "e", "text"]])),
        json!(["__EXCEPTION__:message:<<NO_INSTANCE e>>"])
    );
    assert_eq!(first.ask(json!([["call", "e", "text"]])), json!(["null"]));

    run(&words![server, port], "").fails(2, &[&format!("port {port}")]);
    run(&words![server, "-ssl", "Class", port], "").fails(2, &["'-ssl' is not supported", "usage"]);
    run(&words![server, "-i", "Class", "1"], "").fails(2, &["'-i' is not supported"]);
    run(&words![server, "1"], "000020:[000").fails(1, &["ends inside a message"]);
    let (running, mut session) = Session::greeted(&words![server]);
    session.send(b"x");
    running.finish(b"").fails(1, &["at byte 0: expected a length"]);
}

/// The frames of all the cases of `slimwire check`, as one conversation that ends with a query.
pub fn every_case() -> Vec<u8> {
    let read = |kind| std::fs::read(crate::at(&format!("cli/src/check/{kind}-cases.jsonl")));
    let cases = ["reference", "verdict"].map(|kind| json_lines(&read(kind).expect("it is there")));
    let batches = cases.iter().flatten().flat_map(|case| case["batches"].as_array()).flatten();
    let query = json!([["1", "make", "m", "demo.Menu"], ["2", "call", "m", "query"]]);
    batches.map(|batch| &batch["send"]).chain([&query]).flat_map(frame).collect()
}
