//! The tap and replay, under real FitNesse.

use slimwire_e2e::*;

const DEMO_PAGES: &str = "cp -r $ROOT/tests/wiki/DemoSuite .";

fn tap(flags: &[&str], server: &[String]) -> Vec<String> {
    [words![slimwire(), "tap"; flags, "--"], server.to_vec()].concat()
}

#[test]
fn each_of_100_diagnoses_is_in_the_execution_log() {
    let wiki = Wiki::start(DEMO_PAGES, &[]);
    let over_tcp =
        format!("!define SLIM_PORT {{{}}}\n!define SLIM_HOST {{127.0.0.1}}\n", free_port());
    wiki.write("OverTcp", &(over_tcp + "|script|demo.Echo|\n|echo|😀|\n"));
    let troubles = [
        ("dies", "before greeting"),
        ("old", "which FitNesse refuses"),
        ("prints", "printed into the stream"),
        ("miscounts", "not Slim"),
        ("codepoints", "without answering"),
    ];
    std::thread::scope(|scope| {
        for page in ["DemoSuite.EmojiTest", "DemoSuite.EmojiTest", "DemoSuite.EmojiTest", "OverTcp"]
        {
            let wiki = &wiki;
            scope.spawn(move || {
                for (habit, diagnosis) in troubles.iter().cycle().take(25) {
                    let log = wiki.test(page, &tap(&[], &words![; habits(), habit])).log;
                    assert!(log.contains(diagnosis), "{page}, {habit}: {log}");
                }
            });
        }
    });
}

#[test]
fn javas_server_runs_behind_the_tap_by_the_recipe_that_it_names() {
    let wiki = Wiki::start("", &[]);
    let server = tap(&[], &words!["java", "-cp", "%p", "%m"]);
    let table = "|script|java.lang.StringBuilder|abc|\n|check|length|3|\n";
    let recipe = "!path ${java.class.path}";
    wiki.write("Bare", table);
    assert!(wiki.test("Bare", &server).log.contains(recipe));
    wiki.write("Cured", &format!("{recipe}\n{}", table.replace("|script|", "!|script|")));
    assert_eq!(wiki.test("Cured", &server).counts, "1/0/0/0");
    assert!(code_blocks("docs/troubleshooting.md", "text").concat().contains(recipe));
}

#[test]
fn a_recording_of_javas_server_replays_as_equal_on_ours() {
    let wiki = Wiki::start(DEMO_PAGES, &[]);
    let folder = tempfile::tempdir().unwrap();
    let server = tap(&["--record", folder.path().to_str().unwrap()], &java_server());
    for page in std::fs::read_dir(at("tests/wiki/DemoSuite")).unwrap() {
        wiki.test(
            &format!("DemoSuite.{}", page.unwrap().path().file_stem().unwrap().display()),
            &server,
        );
    }
    let replay =
        format!("for file in *.client.bin; do slimwire replay $file -- {}; done", demo("rust"));
    assert_eq!(shell(&folder, &replay).ok().out.matches(", 0 with a different reply").count(), 10);
    let planted =
        shell(&folder, &format!("sed -i s/a😀b/a😁b/ *.server.bin; {replay}")).fails(1, &[]);
    assert!(planted.out.contains("recorded: \"a😁b🦀\""), "{}", planted.out);
}

/// The inspector's test opens it.
#[test]
fn a_run_with_a_misspelt_method_and_a_slow_call_is_recorded() {
    let wiki = Wiki::start("", &[]);
    let rows: String = (0..60).map(|row| format!("|{row}|{row}|\n")).collect();
    let script = "!|script|demo.Echo|\n|$dessert=|echo|crème brûlée 🍮|\n|sleep|300|\n|check|ecco|$dessert|x|\n|check|echo|tea|tea|";
    let query = "!|query:demo.Menu|\n|name|\n";
    wiki.write("Run", &format!("!|demo.Echo|\n|text|text?|\n{rows}\n{query}\n{script}\n"));
    let server = tap(&["--step", "--record", &variable("REAL_RECORDING")], &words![demo("rust")]);
    let report = wiki.test("Run", &server);
    assert!(report.counts.ends_with("/1") && report.log.contains(".client.bin"), "{report:?}");
}
