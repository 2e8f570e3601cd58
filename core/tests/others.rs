//! Swank, SkillBridge and Prococol by example: each form that their descriptions give, in words of
//! our own.

use slimwire_core::prococol::{Event, Problem};
use slimwire_core::skillbridge::{Action, Answer, Relay};
use slimwire_core::swank::{
    Client, ClientEvent, Expr, Indentation, Message, Restart, StackFrame, Thread, Value,
};
use slimwire_core::{ErrorKind, Framer, Framing, Limits, prococol, swank};
use std::time::Duration;

fn payload(framing: Framing, mut stream: &[u8]) -> Vec<u8> {
    Framer::new(framing, [0; 0]).feed(&mut stream).unwrap().unwrap().payload.to_vec()
}

fn expr(text: &str) -> Expr<'_> {
    Expr::parse(text.as_bytes(), Limits::DEFAULT).unwrap()
}

#[test]
fn headers_come_in_every_padding() {
    for frame in ["00000a(:a \"é\")\n", "00000A(:a \"é\")\n", "     a(:a \"é\")\n"] {
        assert_eq!(payload(Framing::Swank, frame.as_bytes()), "(:a \"é\")\n".as_bytes());
    }
    for frame in ["00000000053 * 4", "         53 * 4", "5         3 * 4"] {
        assert_eq!(payload(Framing::SkillBridge, frame.as_bytes()), b"3 * 4");
    }
    for header in ["          ", "   1 2    ", "-000000001"] {
        assert_eq!(
            Framer::new(Framing::SkillBridge, [0; 0])
                .feed(&mut header.as_bytes())
                .unwrap_err()
                .kind(),
            ErrorKind::BadLength
        );
    }
}

#[test]
fn swank_refuses_an_oversized_frame_and_keeps_the_others() {
    let mut writer = swank::Writer::new(Vec::new());
    writer.payload(b"a").unwrap();
    assert_eq!(
        writer
            .frame(|writer| writer.string(&*"x".repeat(swank::MAX_PAYLOAD - 2)))
            .unwrap_err()
            .kind(),
        ErrorKind::MessageTooLarge
    );
    assert_eq!(
        writer.payload(&vec![b'x'; swank::MAX_PAYLOAD + 1]).unwrap_err().amount(),
        swank::MAX_PAYLOAD
    );
    writer.frame(|writer| writer.string(&*"x".repeat(swank::MAX_PAYLOAD - 3))).unwrap();
    assert!(writer.bytes().starts_with(b"000001affffff\"x"));
}

#[test]
fn a_property_is_found_by_its_keyword_and_never_by_a_value() {
    let properties = expr("(:a :b :b 2 :c nil :d ( ))").value().as_list().unwrap();
    assert_eq!(properties.property("b").and_then(|value| value.as_integer()), Some(2));
    let is_nil = |keyword| properties.property(keyword).map(|value| value.is_nil());
    assert_eq!(["a", "c", "d", "e"].map(is_nil), [Some(false), Some(true), Some(true), None]);
}

#[test]
fn what_cannot_be_read_stays_raw() {
    let raw = [
        "#<function cl:>=>",
        "#<a (b >) #<c \")\">>",
        "#\\)",
        "#\\ ",
        "#2A((1) (2))",
        "#P\"a)\"",
        "#.x",
        "`(a ,b)",
        ".",
    ];
    let text = format!("({} 1 2)", raw.join(" "));
    let items: Vec<_> = expr(&text)
        .value()
        .as_list()
        .unwrap()
        .filter(|item| matches!(item.value(), Value::Raw(_)))
        .map(|item| item.text())
        .collect();
    assert_eq!(items, raw);
    for (text, kind) in [
        ("(a", ErrorKind::BadExpression),
        (")", ErrorKind::BadExpression),
        ("(a . )", ErrorKind::BadExpression),
        (&"(".repeat(513), ErrorKind::TooDeep),
    ] {
        assert_eq!(Expr::parse(text.as_bytes(), Limits::DEFAULT).unwrap_err().kind(), kind);
    }
    let dot = expr("(. a b)").value().as_list().unwrap().next().unwrap().value();
    let refused =
        swank::Writer::new([0; 32]).frame(|writer| writer.list(|writer| writer.value(dot)));
    assert_eq!(refused.unwrap_err().kind(), ErrorKind::BadExpression);
    let floats = expr("(1.5f0 -7/2 1. 99999999999999999999 1+)")
        .value()
        .as_list()
        .unwrap()
        .map(|item| item.value().as_float());
    assert!(floats.eq([Some(1.5), Some(-3.5), Some(1.0), Some(1e20), None]));
}

#[test]
fn the_described_swank_messages_are_typed_and_written_back() {
    let described = [
        "(:emacs-rex (swank:listener-eval \"(* 6 7)\") \"cl-user\" t 4)",
        "(:return (:ok nil) 1)",
        "(:return (:abort \"NIL\") 2)",
        "(:write-string \"42\n\" :repl-result)",
        "(:new-package \"shop\" \"shop\")",
        "(:debug 3 1 (\"Oops.\" \"[Thrown]\" nil) ((\"QUIT\" \"Leave\")) ((0 \"f\" (:restartable \
         nil))) (nil))",
        "(:debug-activate 3 1 nil)",
        "(:indentation-update ((when . 1) (defn . defun) (\"m\" 2 (\"P\"))))",
        "(:ed-rpc 1 2 f \"x\" 3)",
    ];
    for text in described {
        let message = Message::from(expr(text));
        let mut writer = swank::Writer::new(Vec::new());
        writer.message(message).unwrap();
        assert!(!matches!(message, Message::Other(_)), "{text}");
        assert_eq!(payload(Framing::Swank, writer.bytes()), format!("{text}\n").as_bytes());
    }
    assert!(matches!(
        expr("(:debug-activate 3 1)").into(),
        Message::DebugActivate { thread: Thread::Id(3), level: 1, select: false }
    ));
    assert!(matches!(expr("(:novel 1)").into(), Message::Other(_)));

    let mut writer = swank::Writer::new(Vec::new());
    writer.list(|writer| {
        writer.restart(Restart::parse(expr("(\"A\" \"b\")")).unwrap());
        writer.stack_frame(StackFrame::parse(expr("(0 \"f\")")).unwrap());
        ["(when . 1)", "(\"m\" nil (\"P\"))"]
            .iter()
            .for_each(|rule| writer.indentation(Indentation::parse(expr(rule)).unwrap()));
    });
    assert_eq!(
        writer.finish_expr().unwrap().text(),
        "((\"A\" \"b\") (0 \"f\" nil) (when . 1) (\"m\" nil (\"P\")))"
    );
}

/// The id that `text` ends, and what the client then sends.
fn hear(client: &mut Client<Vec<u8>>, text: &str) -> (Option<i64>, String) {
    client.writer().clear();
    let frame = format!("{:06X}{text}", text.len());
    let id = if let Some(ClientEvent::Returned { id, .. }) =
        client.feed(&mut frame.as_bytes()).unwrap()
    {
        Some(id)
    } else {
        None
    };
    (id, String::from_utf8_lossy(client.outgoing().get(6..).unwrap_or_default()).trim().into())
}

#[test]
fn the_swank_client_matches_returns_in_any_order_and_unblocks_the_server() {
    let client = &mut Client::new(Vec::new(), Vec::new());
    assert_eq!([(); 3].map(|()| client.listener_eval("1").unwrap()), [1, 2, 3]);
    assert_eq!(hear(client, "(:return (:ok").0, None);
    assert_eq!(hear(client, "(:return (:ok 1) 3)").0, Some(3));
    assert_eq!(
        hear(client, "(:reader-error \"(:emacs-rex (x:y 9) nil t 1)\n\" \"no package\")").0,
        Some(1)
    );
    assert_eq!(hear(client, "(:invalid-rpc 2 \"no thread\")").0, Some(2));
    assert_eq!(hear(client, "(:ping 7 8)").1, "(:emacs-pong 7 8)");
    assert_eq!(hear(client, "(:write-string \"x\" nil 7)").1, "(:write-done 7)");
    assert_eq!(hear(client, "(:write-string \"x\")").1, "");
    assert_eq!(hear(client, "(:ping 7 . 8 9)").1, "");
    assert_eq!(client.throw_to_toplevel().unwrap_err().kind(), ErrorKind::OutOfOrder);
}

#[test]
fn the_swank_client_follows_nested_debuggers_on_each_thread() {
    let client = &mut Client::new(Vec::new(), Vec::new());
    let mut after = |message: &str| {
        hear(client, message);
        client.debugger().map(|debugger| (debugger.thread, debugger.level))
    };
    assert_eq!(after("(:debug-activate 1 1 nil)"), Some((Thread::Id(1), 1)));
    assert_eq!(after("(:debug-activate 1 2 nil)"), Some((Thread::Id(1), 2)));
    assert_eq!(after("(:debug-activate 2 1 nil)"), Some((Thread::Id(2), 1)));
    assert_eq!(after("(:debug-return 2 1 nil)"), Some((Thread::Id(1), 2)));
    assert_eq!(after("(:debug-return 1 2 nil)"), Some((Thread::Id(1), 1)));
    assert_eq!(after("(:debug-return 1 1 nil)"), None);
    // More threads than it keeps track of: the latest is always known.
    for thread in 1..100 {
        let activate = format!("(:debug-activate {thread} 1 nil)");
        assert_eq!(after(&activate), Some((Thread::Id(thread), 1)));
    }
}

#[test]
fn interactive_eval_follows_the_servers_version() {
    for (version, parameters, call) in [
        ("\"2.27\"", None, "\"x\")"),
        ("\"2.31\"", None, "\"x\")"),
        ("\"2.32\"", None, "\"x\" 10 120)"),
        ("\"2014-04-01\"", Some("nil"), "\"x\")"),
        ("\"2.31.git\"", Some("\"(eval STRING)\""), "\"x\")"),
        ("\"2.31.git\"", Some("\"(eval STRING LINES WIDTH)\""), "\"x\" 10 120)"),
        ("nil", Some("\"(eval STRING LINES WIDTH)\""), "\"x\" 10 120)"),
    ] {
        let client = &mut Client::new(Vec::new(), Vec::new());
        client.start().unwrap();
        let mut sent = hear(client, &format!("(:return (:ok (:pid 1 :version {version})) 1)")).1;
        if let Some(parameters) = parameters {
            assert!(sent.contains("operator-arglist"), "{sent}");
            sent = hear(client, &format!("(:return (:ok {parameters}) 2)")).1;
        }
        assert!(sent.contains("swank-require"), "{sent}");
        client.interactive_eval("x").unwrap();
        assert!(
            String::from_utf8_lossy(client.outgoing())
                .contains(&format!("(swank:interactive-eval {call}")),
            "{version}"
        );
    }
}

#[test]
fn skillbridge_answers_are_read_as_python_reads_them() {
    assert_eq!(Answer::parse(b"success (4 5)\n"), Ok(Answer::Success("(4 5)")));
    assert_eq!(Answer::parse(b"other db:0x1\r\n"), Ok(Answer::Success("db:0x1")));
    assert_eq!(Answer::parse(b"failure <timeout>"), Ok(Answer::Timeout));
    assert_eq!(Answer::parse(b"failure <timeout>\n"), Ok(Answer::Failure("<timeout>")));
    assert_eq!(Answer::parse(b"success").unwrap_err().kind(), ErrorKind::BadReply);
}

#[test]
fn the_relay_waits_a_minute_and_drops_the_late_answer() {
    let mut relay = Relay::new([0; 64], [0; 64], [0; 64]);
    let at = Duration::from_secs;
    assert_eq!(
        relay.feed_client(&mut &b"         1a"[..], at(5)),
        Ok(Some(Action::ToSkill(b"a\n")))
    );
    assert_eq!(relay.tick(at(64)), Ok(None));
    assert_eq!(relay.tick(at(65)), Ok(Some(Action::ToClient(b"        17failure <timeout>"))));
    assert_eq!(
        relay.feed_client(&mut &b"         1b"[..], at(66)),
        Ok(Some(Action::ToSkill(b"b\n")))
    );
    let mut answers = &b"success 1\nsuccess 2\n"[..];
    assert_eq!(relay.feed_skill(&mut answers), Ok(Some(Action::Dropped(b"success 1"))));
    assert_eq!(
        relay.feed_skill(&mut answers),
        Ok(Some(Action::ToClient(b"        10success 2\n")))
    );
}

#[test]
fn prococol_escapes_as_described_and_reports_what_is_misplaced() {
    let mut writer = prococol::Writer::new(Vec::new());
    writer.message(" m", [("s", " %x"), ("t", "\n%a\n\\%b\n\\c")]).unwrap();
    assert_eq!(
        writer.bytes(),
        b"%MSG  m\n%KEY s\n%STR  %x\n%KEY t\n%TXT\n\n\\%a\n\\\\%b\n\\c\n%ENDTXT\n%ENDMSG\n"
    );

    let lines = "%MSG old\n%KEY lost\n%MSG new\nstray\n%STR v\n%TXT\n%ENDTXT\n%KEY a\n%KEY \
                 b\n%TXT\nx\n%STR y\n%TXT\nz\n%ENDTXT\n%KEY c\n%ENDMSG";
    let message = prococol::Message::parse(lines.as_bytes()).unwrap();
    let problems = message.events().filter_map(|event| {
        if let Event::Problem { problem, .. } = event { Some(problem) } else { None }
    });
    use Problem::*;
    assert!(problems.eq([
        NestedMessage,
        StrayLine,
        MissingKey,
        MissingKey,
        UnopenedText,
        RepeatedKey,
        ValueInText,
        ValueInText,
        UnfinishedPair
    ]));
    assert!(
        message
            .fields()
            .map(|(key, value)| format!("{} {key} {value}", message.name()))
            .eq(["new b z"])
    );
}

#[test]
fn a_reader_error_ends_only_a_call() {
    let client = &mut Client::new(Vec::new(), Vec::new());
    client.interactive_eval("x").unwrap();
    hear(client, r#"(:reader-error "(:emacs-return-string no:such 1)" "why")"#);
    hear(client, r#"(:reader-error "(:emacs-rex (no:such) nil t x1)" "why")"#);
    assert_eq!(client.pending(), 1);
    hear(client, r#"(:reader-error "(:emacs-rex (no:such \"a\") nil t 1)\n" "why")"#.replace("\\n", "\n").as_str());
    assert_eq!(client.pending(), 0);
}
