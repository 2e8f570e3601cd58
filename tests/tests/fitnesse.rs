//! Real FitNesse runs our wiki pages.

use slimwire_e2e::*;
use std::collections::BTreeMap;

/// Right, wrong and exceptions, by page.
type Counts = BTreeMap<String, [usize; 3]>;

const EXPECTED: [(&str, [usize; 3]); 10] = [
    ("DecisionTest", [3, 0, 0]),
    ("EmojiTest", [2, 0, 0]),
    ("HashTest", [2, 0, 0]),
    ("LibraryTest", [2, 0, 0]),
    ("MustFailTest", [1, 1, 2]),
    ("QueryTest", [4, 0, 0]),
    ("ScenarioTest", [2, 0, 0]),
    ("ScriptTest", [8, 0, 0]),
    ("StoppedTest", [1, 0, 1]),
    ("SymbolTest", [3, 0, 0]),
];

/// Runs the pages that `prepare` leaves in the suite's folder, under these definitions.
fn run_suite(definitions: &str, prepare: &str) -> Counts {
    let folder = tempfile::tempdir().unwrap();
    shell(
        folder.path(),
        &format!(
            "mkdir FitNesseRoot; cp -r $ROOT/tests/wiki/DemoSuite FitNesseRoot; cd \
             FitNesseRoot/DemoSuite; {prepare}"
        ),
    )
    .ok();
    std::fs::write(
        folder.path().join("FitNesseRoot/DemoSuite.wiki"),
        format!("---\nSuite\n---\n!define TEST_SYSTEM {{slim}}\n{definitions}\n"),
    )
    .unwrap();
    let fitnesse = words![
        "timeout",
        "120",
        "java",
        "-XX:TieredStopAtLevel=1",
        "-Dfile.encoding=UTF-8",
        "-cp",
        variable("JAVA_CLASS_PATH"),
        "fitnesseMain.FitNesseMain"
    ];
    let ran = run(
        &words![; fitnesse, "-lh", "-o", "-p", free_port(), "-d", folder.path().display(), "-c", "DemoSuite?suite&format=text"],
        "",
    );
    println!("{}{}", ran.out, ran.err);
    let page = |line: &str| {
        let words: Vec<_> = line.split_whitespace().collect();
        let count = |mark| words.iter().find_map(|word| word.strip_prefix(mark)?.parse().ok());
        Some((words.get(6)?.to_string(), [count("R:")?, count("W:")?, count("E:")?]))
    };
    ran.out.lines().filter_map(page).collect()
}

fn expected() -> Counts {
    Counts::from(EXPECTED.map(|(page, counts)| (page.into(), counts)))
}

fn pattern(command: &str) -> String {
    format!("!define COMMAND_PATTERN {{!-{command}-!}}\n")
}

fn over_tcp() -> String {
    format!("!define SLIM_PORT {{{}}}\n!define SLIM_HOST {{127.0.0.1}}\n", free_port())
}

fn assert_passes_the_suite(language: &str) {
    let recordings = tempfile::tempdir().unwrap();
    let expected = expected();
    let tapped = format!(
        "{} tap --record {} -- {}",
        slimwire(),
        recordings.path().display(),
        demo(language)
    );
    for definitions in [
        pattern(&demo(language)),
        pattern(&demo(language)) + &over_tcp() + "!define SLIM_FLAGS {-s 30}",
        pattern(&tapped),
        pattern(&tapped) + &over_tcp(),
    ] {
        assert_eq!(run_suite(&definitions, ""), expected, "{definitions}");
    }
    let decoded =
        shell(recordings.path(), "for file in *.bin; do slimwire decode --json $file; done")
            .ok()
            .out;
    assert_eq!(decoded.matches("a😀b🦀").count(), 4);
}

#[test]
fn the_expected_counts_are_those_of_javas_own_server() {
    let java = format!(
        "java -Dfile.encoding=UTF-8 -cp {} fitnesse.slim.SlimService",
        variable("JAVA_CLASS_PATH")
    );
    assert_eq!(run_suite(&pattern(&java), ""), expected());
}

#[test]
fn demo_rust() {
    assert_passes_the_suite("rust");
}

#[test]
fn demo_c() {
    assert_passes_the_suite("c");
}

#[test]
fn demo_dotnet() {
    assert_passes_the_suite("dotnet");
}

#[test]
fn demo_node() {
    assert_passes_the_suite("node");
}

#[test]
fn demo_python() {
    assert_passes_the_suite("python");
}

#[test]
fn a_server_with_cslims_habits_fails_on_emoji_until_it_is_tapped() {
    let server = format!("{} cslim", habits().join(" "));
    let only_emoji = "ls | grep -v Emoji | xargs rm";
    let direct = || pattern(&server) + &over_tcp() + "!define SLIM_VERSION {0.2}";
    assert_eq!(
        run_suite(&direct(), &format!("{only_emoji}; sed -i 's/😀b🦀/é/g' *"))["EmojiTest"],
        [2, 0, 0]
    );
    assert!(run_suite(&direct(), only_emoji).get("EmojiTest").is_none_or(|counts| counts[0] == 0));
    let tapped = format!(
        "{} tap --server-port 0 --server-lengths codepoints --greet 0.5 -- {server}",
        slimwire()
    );
    assert_eq!(run_suite(&pattern(&tapped), only_emoji)["EmojiTest"], [2, 0, 0]);
}
