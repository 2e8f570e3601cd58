//! `slimwire decode` and `encode`, and the commands in the docs.

use serde_json::json;
use slimwire_e2e::*;
use std::io::{BufRead, BufReader, Write};

fn decode(flags: &[&str], input: impl AsRef<[u8]>) -> Ran {
    run(&words![slimwire(), "decode"; flags], input)
}

fn encode(flags: &[&str], input: impl AsRef<[u8]>) -> Ran {
    run(&words![slimwire(), "encode"; flags], input)
}

#[test]
fn real_captures_decode_and_encode_back() {
    for (path, expected) in captures() {
        let json = decode(&["--json", &path], "").ok().bytes;
        assert!(
            json_lines(&json) == expected
                && encode(&[], json).ok().bytes == std::fs::read(&path).unwrap(),
            "{path}"
        );
    }
}

#[test]
fn each_command_in_the_docs_prints_what_they_show() {
    for page in [
        "README.md",
        "docs/command-line.md",
        "docs/wire-format.md",
        "docs/swank.md",
        "docs/skillbridge.md",
        "docs/prococol.md",
    ] {
        for example in code_blocks(page, "console").iter().flat_map(|block| {
            format!("\n{block}").split("\n$ ").skip(1).map(String::from).collect::<Vec<_>>()
        }) {
            let (script, expected) = example.split_once('\n').unwrap_or((&example, ""));
            assert_eq!(
                shell(root(), &format!("exec 2>&1; {script}")).out.trim_end(),
                expected.trim_end(),
                "{page}: {script}"
            );
        }
    }
}

/// What the first release printed. Users have stored it, so it must be read for ever.
#[test]
fn stored_json_lines_of_each_protocol_go_both_ways() {
    for (protocol, wire, stored) in [
        (
            "slim",
            &b"a\xFF\nSlim -- V0.5\n000026:[000001:000009:[000000:]:]000003:bye"[..],
            r#"{"noise":"a�","hex":"61ff"} {"greeting":"0.5"} [[]] "bye""#,
        ),
        (
            "swank",
            b"00000c(:a \"b\" . 1)000002(\xFF",
            r#"{"text":"(:a \"b\" . 1)","value":{"list":[{"symbol":":a"},"b"],"tail":1}} {"text":"(�","hex":"28ff","error":"at byte 4: expected a well-formed s-expression"}"#,
        ),
        (
            "skillbridge",
            b"        10success 3\n         0",
            r#"{"text":"success 3\n","success":"3"} {"text":""}"#,
        ),
        (
            "prococol",
            b"%MSG m\n%KEY k\n%TXT\n\n\\%\n%ENDTXT\n%ENDMSG\nx\n",
            r#"{"name":"m","fields":{"k":"\n%"}} {"noise":"x"}"#,
        ),
    ] {
        assert_eq!(
            json_lines(&decode(&["--json"], wire).ok().bytes),
            json_lines(stored.as_bytes())
        );
        assert_eq!(encode(&["--protocol", protocol], stored).ok().bytes, wire);
    }
}

fn as_saved(text: &str) -> Vec<Vec<u8>> {
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    let marked = format!("\u{FEFF}{text}");
    let windows = text.replace('\n', "\r\n");
    vec![
        marked.clone().into(),
        format!("\n\n{windows}\r\n").into(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(&windows, u16::to_le_bytes),
    ]
}

#[test]
fn files_as_people_save_them_give_the_same() {
    for saved in
        as_saved("Slim -- V0.5\n000021:[000001:000002:😀:]\n\n  [000001:000001:é:]\n000003:BYE\n")
    {
        assert_eq!(
            decode(&["--json"], saved).ok().out,
            "{\"greeting\":\"0.5\"}\n[\"😀\"]\n[\"é\"]\n\"bye\"\n"
        );
    }
    for saved in as_saved(
        "[\n  \"😀\",\n  [1.50, -2, 1e3, true, null, 123456789012345678901234567890]\n]\n\"bye\"",
    ) {
        let texts = json!([
            "😀",
            ["1.50", "-2", "1000.0", "true", "null", "123456789012345678901234567890"]
        ]);
        assert_eq!(encode(&[], saved).ok().bytes, [frame(&texts), b"000003:bye".into()].concat());
    }
}

#[test]
fn bad_input_is_explained_after_all_that_came_before() {
    let deep = format!("{}{}", "[".repeat(129), "]".repeat(129));
    let deep_frame = encode(&["--max-depth", "129"], &deep).ok().bytes;
    for (bad, parts) in [
        (
            "000021:[000001:000001:😀:]".as_bytes(),
            &["at byte 25", "⟦here⟧000001:😀", "--lengths codepoints"][..],
        ),
        ("000018:[000001:000001:é:]".as_bytes(), &["counted in characters"]),
        (b"000018:[000001:000001:\r\n:]", &["LF to CRLF"]),
        (b"000018:[000001:000001:\xE9:]", &["at byte 32: expected valid UTF-8", "\\xe9"]),
        (b"000100:[000", &["ends inside a message", "96 more bytes"]),
        (b"\x1b[2Jprinted", &["\\u{1b}[2J", "printed into the stream"]),
        (b"999999999999:[", &["size limit of 268435456"]),
        (b"000016:[9999999999999:]", &["expected a length"]),
        (&deep_frame, &["depth limit of 128", "--max-depth"]),
    ] {
        assert_eq!(
            decode(&["--json"], [b"000003:bye", bad].concat()).fails(1, parts).out,
            "\"bye\"\n"
        );
    }
    for (bad, part) in [
        ("[1,]", "line 2"),
        ("[\"a", "cut off"),
        ("[{}]", "found an object"),
        ("7", "expected an array"),
        ("{\"text\":\"\"}", "--protocol"),
        (&deep, "depth limit"),
    ] {
        assert_eq!(encode(&[], format!("\"bye\"\n{bad}")).fails(1, &[part]).out, "000003:bye");
    }
    decode(&[], "12:00 sent [000001:000001:a:]")
        .fails(1, &["at byte 11", "a log put text in front"]);
    decode(&[], "[\"json\"]\n").fails(1, &["slimwire encode"]);
    decode(&["--protocol", "swank"], "00zz00").fails(1, &["at byte 2"]);
    decode(&[], "%MSG a\nstray\n%ENDMSG\n%MSG cut")
        .fails(1, &["warning", "at byte 7", "ends inside a message"]);
    decode(&["no-such-file"], "").fails(2, &["cannot open no-such-file"]);
    assert_eq!(decode(&[], "").ok().out, "");
}

#[test]
fn a_pipe_shows_each_message_as_it_completes() {
    for (verb, message, shown) in [
        ("decode", "000003:bye", "bye at byte 0\n"),
        ("encode", "{\"greeting\":0.5}", "Slim -- V0.5\n"),
    ] {
        let mut running = Running::start(&mut command(&words!["timeout", "30", slimwire(), verb]));
        let mut line = String::new();
        running.child.stdin.as_mut().unwrap().write_all(message.as_bytes()).unwrap();
        BufReader::new(running.child.stdout.as_mut().unwrap()).read_line(&mut line).unwrap();
        assert_eq!(line, shown);
        running.finish(b"").ok();
    }
}

#[test]
fn a_gigabyte_decodes_in_200_megabytes_and_a_closed_pipe_ends_it_quietly() {
    let stream = "yes \"$(printf '100017:[000001:100000:%0100000d:]' 0)\"";
    let counted = shell(
        ".",
        &format!("{stream} | head -n 10000 | (ulimit -v 200000; slimwire decode --json) | wc -l"),
    )
    .ok();
    assert_eq!((counted.out.trim(), &*counted.err), ("10000", ""));
    let closed = shell(
        ".",
        &format!("{stream} | slimwire decode | head -c 4; echo \" ${{PIPESTATUS[1]}}\""),
    )
    .ok();
    assert_eq!((&*closed.out, &*closed.err), ("list 0\n", ""));
}

#[test]
fn a_terminal_gets_colour_and_progress() {
    let on_terminal = |script: &str| {
        run(
            &words![
                "python3",
                "-c",
                "import pty, sys; pty.spawn(['env', '-u', 'NO_COLOR', 'TERM=xterm', 'sh', '-c', \
                 sys.argv[1]])",
                script
            ],
            "",
        )
        .ok()
        .out
    };
    assert!(
        on_terminal(&format!("printf 000003:bye | {} decode", slimwire())).contains("\x1b[36mbye")
    );
    let slowly = "(yes 000003:bye | head -n 200000; sleep 0.4; echo 000003:bye)";
    assert!(
        on_terminal(&format!("{slowly} | {} decode > /dev/null", slimwire())).contains("MB read")
    );
}

#[test]
fn encode_warns_of_an_array_of_messages() {
    let encode = words![slimwire(), "encode"];
    let batch = r#"[["1", "import", "shop"]]"#;
    run(&encode, format!("[\n  {batch},\n  \"bye\"\n]"))
        .succeeds(&["looks like an array of messages"]);
    assert_eq!(run(&encode, batch).ok().err, "");
}
