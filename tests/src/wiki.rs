//! A running FitNesse, and the verdicts that it puts on a page.

use crate::{Running, command, eventually, free_port, shell, variable, words};
use std::io::{Read, Write};
use std::net::{Ipv4Addr, TcpStream};
use std::time::Duration;
use tempfile::TempDir;

/// Java with FitNesse and our Java fixtures on its class path, and then these words.
pub fn java(rest: &[&str]) -> Vec<String> {
    let class_path = variable("JAVA_CLASS_PATH");
    let flags = ["-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-Dfile.encoding=UTF-8"];
    [words!["java"; flags, "-cp", class_path], words![; rest]].concat()
}

pub fn java_server() -> Vec<String> {
    java(&["fitnesse.slim.SlimService"])
}

/// What FitNesse made of one page.
#[derive(Debug)]
pub struct Report {
    /// Right, wrong, ignored and exceptions, such as `1/0/0/1`. Empty if the run died.
    pub counts: String,
    /// The verdict of each cell, in order.
    pub cells: Vec<&'static str>,
    pub html: String,
    /// The execution log, with the command that was run.
    pub log: String,
}

pub struct Wiki {
    port: u16,
    _running: Running,
    pub folder: TempDir,
}

impl Wiki {
    /// Serves, on loopback, the pages that the script `prepare` leaves in its folder.
    pub fn start(prepare: &str, java_flags: &[&str]) -> Self {
        Self::start_in(tempfile::tempdir().expect("there is room"), prepare, java_flags)
    }

    /// The same in a folder that holds other files too.
    pub fn start_in(folder: TempDir, prepare: &str, java_flags: &[&str]) -> Self {
        shell(folder.path(), &format!("mkdir FitNesseRoot; cd FitNesseRoot; {prepare}")).ok();
        let port = free_port();
        let fitnesse =
            java(&[java_flags, &["fitnesseMain.FitNesseMain", "-lh", "-o", "-w", "32"]].concat());
        let fitnesse = words![; fitnesse, "-p", port, "-d", folder.path().display()];
        let mut running = Running::start(command(&fitnesse).current_dir(&folder));
        // FitNesse stalls once a pipe that nobody reads is full.
        let mut printed = running.child.stdout.take().expect("it is piped");
        std::thread::spawn(move || std::io::copy(&mut printed, &mut std::io::sink()));
        let is_up = eventually(|| TcpStream::connect((Ipv4Addr::LOCALHOST, port)).is_ok());
        assert!(is_up, "FitNesse did not start:\n{}", running.errors());
        Self { port, _running: running, folder }
    }

    /// Adds a test page.
    pub fn write(&self, page: &str, text: &str) {
        let file = self.folder.path().join(format!("FitNesseRoot/{page}.wiki"));
        std::fs::write(file, format!("---\nTest\n---\n{text}")).expect("there is room");
    }

    /// Tests a page against a server, whatever the page names itself.
    pub fn test(&self, page: &str, server: &[String]) -> Report {
        let pattern: String = server.join(" ").bytes().map(|byte| format!("%{byte:02X}")).collect();
        self.report(page, &format!("&TEST_SYSTEM=slim&COMMAND_PATTERN={pattern}"))
    }

    /// Tests a page against the server that it names.
    pub fn test_as_written(&self, page: &str) -> Report {
        self.report(page, "")
    }

    fn report(&self, page: &str, variables: &str) -> Report {
        let xml =
            self.get(&format!("/{page}?test&format=xml&includehtml&nohistory&nochunk{variables}"));
        let html = unescaped(between(&xml, "<content>", "</content>"));
        let counts = between(between(&xml, "<result>", "</result>"), "<counts>", "</counts>");
        let counts = ["right", "wrong", "ignores", "exceptions"]
            .map(|kind| between(counts, &format!("<{kind}>"), "<"));
        Report {
            counts: counts.join("/").trim_matches('/').into(),
            cells: verdicts(&html),
            html,
            log: unescaped(between(&xml, "<executionLog>", "</executionLog>")),
        }
    }

    fn get(&self, path: &str) -> String {
        let mut socket = TcpStream::connect((Ipv4Addr::LOCALHOST, self.port)).expect("it listens");
        socket.set_read_timeout(Some(Duration::from_secs(60))).expect("that is not zero");
        write!(socket, "GET {path} HTTP/1.0\r\n\r\n").expect("it reads");
        let mut response = Vec::new();
        socket
            .read_to_end(&mut response)
            .unwrap_or_else(|error| panic!("{}: {error}", path.split('?').next().unwrap_or(path)));
        String::from_utf8_lossy(&response).into()
    }
}

fn between<'a>(text: &'a str, start: &str, end: &str) -> &'a str {
    let rest = text.split_once(start).map_or("", |(_, rest)| rest);
    rest.split_once(end).map_or("", |(inside, _)| inside)
}

fn unescaped(xml: &str) -> String {
    xml.replace("&lt;", "<").replace("&gt;", ">").replace("&quot;", "\"").replace("&amp;", "&")
}

/// A trace that unfolds adds a cell of its own, which is left out. So is one that has no verdict,
/// whose number depends on the text of values, but each row's start is marked.
fn verdicts(html: &str) -> Vec<&'static str> {
    let mut cells = Vec::new();
    for row in html.split("<tr").skip(1) {
        if row.starts_with(" class=\"exception-detail") {
            continue;
        }
        if !row.starts_with(" class=\"exception") && !row.starts_with(" class=\"hash_row") {
            cells.push("row");
        }
        for cell in row.split("<td").skip(1) {
            let kinds = ["pass", "fail", "error", "ignore"];
            cells.extend(
                kinds.iter().find(|kind| cell.contains(&format!("<span class=\"{kind}\">"))),
            );
        }
    }
    cells
}
