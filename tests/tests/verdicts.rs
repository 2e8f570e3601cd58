//! Small pages on which a server could get the verdict wrong, in real FitNesse, on every demo.

use slimwire_e2e::*;

/// Right, wrong, ignored and exceptions, as Java's server gets them.
const PAGES: [(&str, &str); 9] = [
    ("BlankNumber", "1/1/0/0"),
    ("CodeWordEndsRun", "1/0/0/1"),
    ("CodeWordSwallowed", "1/0/0/1"),
    ("Hashes", "5/0/0/0"),
    ("Ignore", "0/0/3/0"),
    ("SslOnPipes", "1/0/0/0"),
    ("StaticCalls", "2/0/0/0"),
    ("Trace", "0/0/0/1"),
    ("TypedSymbols", "4/0/0/0"),
];

const PREPARE: &str = r"
    cp $ROOT/tests/wiki/VerdictSuite/* .
    sed -i '1i ---\nTest\n---' *.wiki
    printf '!|import|\n|demo|\n' >SetUp.wiki
";

fn assert_gets_the_counts(wiki: &Wiki, server: &[String]) {
    for (page, counts) in PAGES {
        let report = wiki.test(page, server);
        assert_eq!(report.counts, counts, "{page}\n{}\n{}", report.html, report.log);
    }
}

#[test]
fn the_counts_are_javas() {
    assert_gets_the_counts(&Wiki::start(PREPARE, &[]), &java_server());
}

fn assert_gets_javas_verdicts(language: &str, exception_type: &str) {
    let wiki = Wiki::start(PREPARE, &[]);
    let server = words![demo(language)];
    assert_gets_the_counts(&wiki, &server);

    let trace = wiki.test("Trace", &server).html;
    let detail = trace.split_once("exception-detail").map_or("", |(_, detail)| detail);
    assert!(detail.contains(&format!("{exception_type}: jammed")), "{trace}");

    let hostile = ["TIMED_OUT", "!- -!", "NO_INSTANCE", "__EXCEPTION__:IGNORE_ALL_TESTS:"];
    for words in hostile {
        let rows = format!("|fail|{words}|\n|check|echo|__EXCEPTION__:message:<<{words}>>|a|");
        let rows = format!("{rows}\n|check|echo|x{words}|a|\n|check|echo|a|a|");
        wiki.write("Hostile", &format!("|script|!-Echo-!|\n{rows}\n"));
        assert_eq!(wiki.test("Hostile", &server).counts, "1/1/0/2", "{words}");
    }

    wiki.write("Rows", "|query:Stock|\n|Dish|\n|tea|\n|a < b|\n");
    assert_eq!(wiki.test("Rows", &server).counts, "2/0/0/0");

    wiki.write("Usage", "!define SLIM_FLAGS {-x}\n|script|Lab|\n");
    let log = wiki.test("Usage", &server).log;
    let error = log.split_once("<exception>").map_or("", |(_, error)| error);
    assert!(error.contains("is not a flag of a Slim server"), "{log}");

    wiki.write("Quit", "|script|Lab|\n|quit|\n");
    let quit = wiki.test("Quit", &server);
    if ["node", "python"].contains(&language) {
        assert_eq!(quit.counts, "0/0/0/1");
    } else {
        assert!(quit.log.contains("ended the process in ["), "{}", quit.log);
        assert!(quit.log.contains(", call, scriptTableActor, quit]"), "{}", quit.log);
    }

    let on_windows = Wiki::start(PREPARE, &["-Dline.separator=\r\n"]);
    assert_eq!(on_windows.test("Hashes", &server).counts, "5/0/0/0");
    on_windows.write("Flat", "|script|Lab|\n|check|flat|!{lid:red}|\n");
    assert_eq!(on_windows.test("Flat", &words![; server, "--line-end", "crlf"]).counts, "1/0/0/0");
}

#[test]
fn demo_rust() {
    assert_gets_javas_verdicts("rust", "panic");
}

#[test]
fn demo_c() {
    assert_gets_javas_verdicts("c", "fault");
}

#[test]
fn demo_dotnet() {
    assert_gets_javas_verdicts("dotnet", "System.InvalidOperationException");
}

#[test]
fn demo_node() {
    assert_gets_javas_verdicts("node", "RangeError");
}

#[test]
fn demo_python() {
    assert_gets_javas_verdicts("python", "RuntimeError");
}
