//! FitNesse's own Slim pages, out of its jar: each cell must get the verdict that Java's server
//! gets.

use slimwire_e2e::*;
use std::path::Path;
use std::sync::Mutex;

const SLIM_TESTS: &str = "FitNesse.SuiteAcceptanceTests.SuiteSlimTests";
const GUIDE: &str = "FitNesse.UserGuide";

/// Slim pages outside the guide's chapter on Slim, and one there that is not marked as a test.
const MORE_OF_THE_GUIDE: [&str; 3] = [
    "TwoMinuteExample",
    "WritingAcceptanceTests.FixtureCode",
    "WritingAcceptanceTests.SliM.ExceptionHandling",
];

/// The suite's own set-up starts a second wiki, which only the pages that are left out use.
const PREPARE: &str = r#"
    unzip -q "${JAVA_CLASS_PATH%%:*}" 'Resources/FitNesseRoot/FitNesse/*'
    mv Resources/FitNesseRoot/FitNesse . && rm -r Resources
    cd FitNesse/UserGuide/WritingAcceptanceTests
    sed -i 's|<properties>|&<Test/>|' SliM/ExceptionHandling/properties.xml
    cd ../../SuiteAcceptanceTests
    rm -r SetUp TearDown
    printf '!|Import|\n|fitnesse.fixtures|\n\n|Library|\n|echo fixture|\n' >SuiteSlimTests/SetUp/content.txt
"#;

/// The lines of `pages/FILE`: a page, and after a colon the reason why it is listed.
fn listed(file: &str) -> Vec<String> {
    let text = std::fs::read_to_string(at(&format!("tests/pages/{file}"))).unwrap();
    let lines = text.lines().filter(|line| !line.is_empty() && !line.starts_with('#'));
    lines.map(|line| line.split_once(": ").expect("each has its reason").0.into()).collect()
}

fn short(page: &str) -> &str {
    page.strip_prefix(SLIM_TESTS).or(page.strip_prefix("FitNesse")).unwrap().trim_start_matches('.')
}

/// Every page under `page` that is marked as a test.
fn find_tests(folder: &Path, page: &str, found: &mut Vec<String>) {
    let read = |name: &str| std::fs::read_to_string(folder.join(name)).unwrap_or_default();
    if ["<Test/>", "<Test>true"].iter().any(|mark| read("properties.xml").contains(mark)) {
        found.push(page.into());
    }
    for entry in folder.read_dir().unwrap().flatten() {
        let name = entry.file_name().into_string().unwrap();
        if entry.path().is_dir() {
            find_tests(&entry.path(), &format!("{page}.{name}"), found);
        } else if let Some(child) = name.strip_suffix(".wiki") {
            let text = read(&name);
            let properties = text.strip_prefix("---").and_then(|rest| rest.split("---").next());
            let is_marked =
                properties.is_some_and(|lines| lines.lines().any(|line| line == "Test"));
            let is_named_so = child.starts_with("Test") || child.ends_with("Test");
            let is_unmarked = properties.is_some_and(|lines| lines.contains("Test: no"));
            if is_marked || (is_named_so && !is_unmarked) {
                found.push(format!("{page}.{child}"));
            }
        }
    }
}

fn slim_pages(wiki: &Wiki) -> Vec<String> {
    let mut pages = Vec::new();
    for top in [SLIM_TESTS, &format!("{GUIDE}.WritingAcceptanceTests.SliM")] {
        let folder = wiki.folder.path().join("FitNesseRoot").join(top.replace('.', "/"));
        find_tests(&folder, top, &mut pages);
    }
    pages.extend(MORE_OF_THE_GUIDE.map(|page| format!("{GUIDE}.{page}")));
    pages.sort();
    for name in listed("left-out.txt") {
        let index = pages.iter().position(|page| short(page) == name);
        pages.remove(index.unwrap_or_else(|| panic!("{name} is left out, but is no test")));
    }
    pages
}

/// Runs each page against each server, a few at a time since some of them sleep.
fn run_all(wiki: &Wiki, pages: &[String], servers: &[Vec<String>]) -> Vec<(String, Vec<Report>)> {
    let waiting = Mutex::new(pages.iter().rev());
    let done = Mutex::new(Vec::new());
    let next = || waiting.lock().unwrap().next();
    std::thread::scope(|scope| {
        for _ in 0..4 {
            scope.spawn(|| {
                while let Some(page) = next() {
                    let reports = servers.iter().map(|server| wiki.test(page, server)).collect();
                    done.lock().unwrap().push((short(page).to_owned(), reports));
                }
            });
        }
    });
    let mut done = done.into_inner().unwrap();
    done.sort_by(|one, other| one.0.cmp(&other.0));
    done
}

#[test]
fn each_cell_gets_javas_verdict() {
    let wiki = Wiki::start(PREPARE, &[]);
    let pages = slim_pages(&wiki);
    assert!(pages.len() >= 85, "only {} pages", pages.len());
    let node = node_program(wiki.folder.path(), &at("wasm/tests/own-pages-fixtures.mjs"));
    let stepped = words![slimwire(), "tap", "--step", "--"; java_server()];
    let servers = [java_server(), words!["mono", dotnet_program("Pages")], node, stepped];
    let results = run_all(&wiki, &pages, &servers);
    for (page, reports) in &results {
        assert_eq!(
            reports[3].counts, reports[0].counts,
            "{page} through --step: {}",
            reports[3].log
        );
    }
    let mut surprises = Vec::new();
    for (index, name) in [(1, "dotnet"), (2, "node")] {
        let allowed = [listed("differ.txt"), listed(&format!("differ-on-{name}.txt"))].concat();
        let mut same = 0;
        for (page, reports) in &results {
            let [theirs, ours] = [&reports[0], &reports[index]];
            assert!(ours.log.contains(&servers[index].join(" ")), "{page}: {}", ours.log);
            assert!(!theirs.counts.is_empty(), "{page} has no result in Java: {}", theirs.log);
            let is_same = ours.counts == theirs.counts && ours.cells == theirs.cells;
            same += usize::from(is_same);
            if is_same == allowed.contains(page) {
                let kept = at(&format!("target/{page}.{name}.html"));
                std::fs::write(&kept, format!("{}<hr>{}", ours.html, theirs.html)).unwrap();
                surprises.push(format!("{} against Java's {}: {kept}", ours.counts, theirs.counts));
            }
        }
        println!("{name}: {same} of {} pages have Java's verdict in every cell", results.len());
    }
    assert!(surprises.is_empty(), "not as listed:\n{}", surprises.join("\n"));
}
