//! `slimwire decode` of a pair, and `slimwire replay`.

use serde_json::json;
use slimwire_e2e::*;
use tempfile::TempDir;

/// A folder with `a.client.bin`, `a.server.bin` and `a.times.txt`.
fn recording() -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    let tap = words![
        slimwire(),
        "tap",
        "--step",
        "--record",
        folder.path().display(),
        "--",
        demo("rust")
    ];
    let batch = frame(&json!([
        ["decisionTable_0_0", "make", "decisionTable_0", "demo.Echo"],
        ["decisionTable_0_1", "call", "decisionTable_0", "reset"],
        ["decisionTable_0_2", "callAndAssign", "v", "decisionTable_0", "echo", "a\u{a0}b "],
        ["decisionTable_0_3", "call", "decisionTable_0", "ecco", "<$vs>"]
    ]));
    run(&words![; tap, "1"], [&batch[..], b"000003:bye"].concat()).succeeds(&["recording /"]);
    shell(&folder, "for file in *; do mv $file a.${file#*.}; done").ok();
    folder
}

#[test]
fn a_pair_shows_each_call_with_its_reply() {
    let folder = recording();
    let shown = shell(&folder, "slimwire decode a.server.bin a.client.bin").ok().out;
    let lines: Vec<_> = shown.lines().collect();
    assert!(lines[0].starts_with("decision table demo.Echo in batch 1, "), "{shown}");
    assert!(
        lines[2].contains("reset] -> (optional, and missing)") && lines[2].ends_with(" ms"),
        "{shown}"
    );
    assert!(
        lines[4].contains("NO_METHOD_IN_CLASS ecco[1]") && lines[4].contains(r#"$v = "a\u{a0}b ""#),
        "{shown}"
    );

    let script = "rm a.times.txt; slimwire decode a.client.bin a.server.bin --failures --json";
    let failures = json_lines(&shell(&folder, script).ok().bytes);
    assert_eq!(failures.len(), 1);
    assert_eq!(failures[0]["instruction"][3], "ecco");

    let script = "sed -i s/0_3/0_4/ a.server.bin; echo 'slimwire times 2' > a.times.txt
        echo x >> a.client.bin; slimwire decode a.client.bin a.server.bin";
    let ran = shell(&folder, script)
        .fails(1, &["do not match", "not of version 1", "a.client.bin: at byte"]);
    assert!(ran.out.contains("NO REPLY"), "{}", ran.out);
}

#[test]
fn a_replay_shows_each_difference_and_nothing_passes_unseen() {
    let folder = recording();
    let replay = |before: &str, flags: &str, server: &str| {
        shell(&folder, &format!("{before}\nslimwire replay a.client.bin {flags} -- {server}"))
    };
    for flags in ["", "--tcp"] {
        assert_eq!(
            replay("", flags, &demo("rust")).ok().out,
            "4 instructions, 0 with a different reply\n"
        );
    }
    let habits = habits().join(" ");
    replay("", "--time-limit 2", &format!("{habits} hangs"))
        .fails(1, &["in batch 1", "silent for 2s"]);
    replay("", "", &format!("{habits} dies")).fails(1, &["before greeting", "libfixtures"]);

    let planted = replay("sed -i 's/b :/c :/' a.server.bin", "", &demo("rust")).fails(1, &[]).out;
    assert!(planted.contains("recorded: \"a\\u{a0}c \"\n  now:      \"a\\u{a0}b \""), "{planted}");
    assert_eq!(json_lines(&replay("", "--json", &demo("rust")).bytes)[0]["recorded"], "a\u{a0}c ");
    replay(": > a.client.bin", "", &demo("rust")).fails(1, &["nothing was compared"]);
}
