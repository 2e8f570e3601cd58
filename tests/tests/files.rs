//! Files as people bring them: each is read, or refused with its real cause.

use slimwire_e2e::*;
use std::io::{Read, Write};

fn decode(flags: &[&str], input: &str) -> Ran {
    run(&words![slimwire(), "decode", "--json"; flags], input)
}

#[test]
fn what_is_not_wire_traffic_is_named() {
    for (input, protocol, cause) in [
        ("SOUT.:!1 Instructions\nSOUT.:[a, import, x]\n", "slim", "trace of -v"),
        ("[a_0, make, it, Till]\n\n[a_0, OK]\n------\n", "slim", "trace of -v"),
        ("-> [id, call, e, echo, own]\n<- [id, own]\n", "slim", "trace of -v"),
        ("(:emacs-rex\n (swank:connection-info)\n nil t 1)\n", "swank", "SLIME's event log"),
        ("success 3\nfailure (\"oops\")\n", "skillbridge", "SkillBridge's pipe"),
        ("running\nplus(1 2 )\n", "skillbridge", "SkillBridge's pipe"),
        ("00000c(:ok \"ééé\")\n000005(:a)\n", "swank", "counts characters"),
        ("000009(:ok \"😀\")", "swank", "counts characters"),
        ("        10success 3\r\n        10success 4\r\n", "skillbridge", "converted to CRLF"),
        ("%MSG a\n%KEY k\n%STR v\n%ENDMSG \n", "prococol", "space after it"),
    ] {
        for flags in [&[][..], &["--protocol", protocol]] {
            let ran = decode(flags, input).fails(1, &[cause]);
            assert_eq!(ran.err.matches("likely cause").count(), 1, "{}", ran.err);
        }
    }
    decode(&[], "%MSG a\n%ENDMSG\t\n%MSG b\n%ENDMSG\n")
        .succeeds(&["at byte 7: this directive has a space"]);
}

#[test]
fn a_secret_and_blank_lines_are_read() {
    let read = decode(&[], "000007hunter2000005(:a)\n").ok();
    assert_eq!(json_lines(&read.bytes)[0]["text"], "hunter2");
    for message in ["000003:bye", "[000000:]", "000004(:a)", "         11", "%MSG a\n%ENDMSG"] {
        for end in ["\n   ", "\n \t \r\n", "\n           \n\n"] {
            let read = decode(&[], &format!("{message}\n  \n{message}{end}")).ok();
            assert_eq!(read.out.lines().count(), 2, "{message:?} {end:?}");
        }
    }
}

#[test]
fn an_empty_file_gets_a_warning_and_a_long_line_its_own_cause() {
    for verb in ["decode", "encode"] {
        run(&words![slimwire(), verb], " \n").succeeds(&["warning: standard input is empty"]);
    }
    for start in ["", "%MSG a\n"] {
        let ran = decode(&["--max-message", "300"], &(start.to_owned() + &"x".repeat(400)));
        assert!(!ran.fails(1, &["raise --max-message"]).err.contains("length"));
    }
}

#[test]
fn a_question_is_no_answer() {
    for question in ["success = 1", "failure = 1"] {
        assert_eq!(
            decode(&[], &format!("        11{question}")).ok().out,
            format!("{{\"text\":\"{question}\"}}\n")
        );
    }
}

#[test]
fn a_swank_value_is_written_unless_text_overrules_it() {
    let encode = |json: &str| run(&words![slimwire(), "encode", "--protocol", "swank"], json);
    let value = r#"[{"symbol": ":ok"}, "a\"", 5, [], {"list": [1], "tail": {"number": "1.5d0"}}]"#;
    let text = r#"(:ok "a\"" 5 () (1 . 1.5d0))"#;
    assert_eq!(
        encode(&format!(r#"{{"value": {value}}}"#)).ok().out[6..].trim().replace("nil", "()"),
        text
    );
    assert_eq!(encode(&format!(r#"{{"text": {text:?}, "value": {value}}}"#)).ok().err, "");
    assert_eq!(
        encode(r#"{"text": "(1)", "value": [2]}"#).succeeds(&["disagrees"]).out,
        "000003(1)"
    );
    encode(r#"{"value": {"symbol": "a) (b"}}"#).fails(1, &["expected"]);
}

#[test]
fn encoding_small_items_takes_a_small_multiple_of_the_message() {
    let mut running = Running::start(&mut command(&words![slimwire(), "encode"]));
    let items = 2_000_000;
    let json = format!("[{}\"a\"]\n", "\"a\",".repeat(items - 1));
    running.child.stdin.as_mut().unwrap().write_all(json.as_bytes()).unwrap();
    let size = items * "000001:a:".len();
    running.child.stdout.as_mut().unwrap().read_exact(&mut vec![0; size]).unwrap();
    assert!(running.peak_memory() << 10 < 5 * size, "{} KiB", running.peak_memory());
    println!("{} KiB for {size} bytes", running.peak_memory());
}
