//! `slimwire bridge --browser`, against Chromium.

use serde_json::json;
use slimwire_e2e::*;
use std::net::{Ipv4Addr, TcpStream};
use tempfile::TempDir;

/// The example application at `/`, the demo fixtures at `/tab.html`, and the manual's at `/doc.html`.
struct Site {
    origin: String,
    /// The bridge's.
    port: u16,
    folder: TempDir,
    _server: Running,
}

impl Site {
    fn start() -> Self {
        let folder = tempfile::tempdir().unwrap();
        let [web, port] = [free_port(), free_port()];
        let manual =
            code_blocks("docs/browser.md", "js").concat().replace("8086", &port.to_string());
        std::fs::write(folder.path().join("doc.js"), manual).unwrap();
        let script = r#"cp $ROOT/target/dist/demo/browser/* $ROOT/target/npm/{index,browser}.js .
            sed s/app.js/tab.js/ index.html > tab.html
            map='<script type="importmap">{"imports": {"slimwire/browser": "./browser.js"}}</script>'
            form='<form onsubmit="document.body.appendChild(document.createElement(`li`)).append(this[0].value); return false"><input></form>'
            echo "$map$form"'<script type="module" src="doc.js"></script>' > doc.html"#;
        shell(&folder, script).ok();
        let serve = words!["python3", "-m", "http.server", "--bind", "127.0.0.1", web];
        let server = Running::start(command(&serve).current_dir(&folder));
        assert!(eventually(|| TcpStream::connect((Ipv4Addr::LOCALHOST, web)).is_ok()));
        Self { origin: format!("http://127.0.0.1:{web}"), port, folder, _server: server }
    }

    fn chromium(&self, page: &str) -> Vec<String> {
        let flags = "--headless --disable-gpu --disable-quic --no-first-run --disable-sync \
                     --disable-background-networking --disable-component-update";
        let is_root = shell(".", "id -u").out.trim() == "0";
        let flags: Vec<_> = flags.split(' ').chain(is_root.then_some("--no-sandbox")).collect();
        let profile = format!("--user-data-dir={}/profile", self.folder.path().display());
        words!["chromium"; flags, profile, format!("{}/{page}?port={}", self.origin, self.port)]
    }

    fn open(&self, page: &str) -> Running {
        Running::start(&mut command(&self.chromium(page)))
    }

    fn bridge(&self) -> Vec<String> {
        words![
            slimwire(),
            "bridge",
            "--browser",
            self.port,
            "--origin",
            self.origin,
            "--start-limit",
            "60"
        ]
    }
}

#[test]
fn fitnesse_uses_the_application_and_the_tab_stays() {
    let site = Site::start();
    let _tab = site.open("");
    let wiki = Wiki::start("", &[]);
    let page = code_blocks("docs/browser.md", "wiki").concat();
    wiki.write("First", &page);
    wiki.write("Second", &page.replace("[tea]", "[tea, tea]"));
    wiki.write("Reload", "!|script|ShoppingList|\n|reload|\n");
    for page in ["First", "Second"] {
        let report = wiki.test(page, &site.bridge());
        assert!(report.counts == "1/0/0/0" && report.log.contains("added tea"), "{report:?}");
    }
    let report = wiki.test("Reload", &site.bridge());
    assert!(
        report.counts.ends_with("/1") && report.html.contains("closed or reloaded"),
        "{report:?}"
    );
    assert_eq!(wiki.test("First", &site.bridge()).counts, "1/0/0/0");
}

#[test]
fn check_passes_through_the_bridge() {
    let site = Site::start();
    let _tab = site.open("tab.html");
    assert_conforms(&site.bridge());
}

#[test]
fn a_browser_that_is_launched_is_ended() {
    let site = Site::start();
    let (running, mut session) =
        Session::greeted(&words![; site.bridge(), "--launch", site.chromium("doc.html").join(" ")]);
    let calls =
        json!([["make", "l", "ShoppingList"], ["call", "l", "add", "😀"], ["call", "l", "items"]]);
    assert_eq!(session.ask(calls)[2], json!(["😀"]));
    session.bye(running).ok();
    let search = format!("grep -qs '{}/[p]rofile' /proc/*/cmdline", site.folder.path().display());
    assert!(eventually(|| shell(".", &search).status != Some(0)));
}

#[test]
fn another_origin_is_refused_by_name() {
    let site = Site::start();
    let _tab = site.open("");
    let bridge =
        words![slimwire(), "bridge", "--browser", site.port, "--origin", "http://localhost:9"];
    let running = Running::start(&mut command(&words![; bridge, "--start-limit", "60", "1"]));
    running.await_errors(&[&format!("refused a page whose origin is {}", site.origin)]);
    drop(running);
    let ended = run(&words![; bridge, "--start-limit", "0.5", "1"], "");
    assert_eq!(ended.fails(2, &["no tab connected", "open http://localhost:9"]).out, "");
}

#[test]
fn the_codec_alone_brings_no_engine() {
    let read = |name| std::fs::read_to_string(at(&format!("target/npm/{name}.js"))).unwrap();
    assert!(read("browser").contains("resolve_text") && !read("index").contains("resolve_text"));
}
