//! Whole servers over standard input and output, with the same fixture, and what the tap adds.

use crate::report::Report;
use crate::timing::rival;
use anyhow::{Context, Result, ensure};
use slimwire_core::slim::{Operation, Writer};
use slimwire_core::{FrameKind, Framing, Inbox};
use std::fs::File;
use std::io::{BufReader, BufWriter, Write};
use std::os::fd::AsFd;
use std::process::{Child, Command, ExitCode, Stdio};

const CALLS: usize = 10_000;

#[derive(Default)]
struct Milk {
    total: i64,
}

#[rust_slim::fixture("Milk")]
impl Milk {
    #[slim(constructor)]
    pub fn new() -> Self {
        Self::default()
    }

    pub fn set_cash_in_wallet(&mut self, cash: i64) {
        self.total = cash;
    }

    pub fn set_credit_card(&mut self, card: i64) {
        self.total += card;
    }

    pub fn set_pints_of_milk_remaining(&mut self, pints: i64) {
        self.total -= pints;
    }

    pub fn go_to_store(&self, least: i64) -> bool {
        self.total > least
    }
}

pub fn slimwire_server(args: &[String]) -> ExitCode {
    let mut fixtures = slimwire_server::Fixtures::new();
    fixtures
        .class::<Milk>("Milk")
        .constructor(Milk::new)
        .method("set_cash_in_wallet", Milk::set_cash_in_wallet)
        .method("set_credit_card", Milk::set_credit_card)
        .method("set_pints_of_milk_remaining", Milk::set_pints_of_milk_remaining)
        .method("go_to_store", Milk::go_to_store);
    slimwire_server::run_with_args(fixtures, args.to_vec()).into()
}

/// Runs rust_slim with large buffers on the file descriptors, which is faster than its default.
pub fn rust_slim_server() -> Result<()> {
    let input = BufReader::with_capacity(
        1 << 20,
        File::from(std::io::stdin().as_fd().try_clone_to_owned()?),
    );
    let output = BufWriter::with_capacity(
        1 << 20,
        File::from(std::io::stdout().as_fd().try_clone_to_owned()?),
    );
    let mut server = rust_slim::SlimServer::new(input, output);
    server.add_fixture::<Milk>();
    Ok(server.run()?)
}

pub struct Server {
    child: Child,
    inbox: Inbox,
}

impl Server {
    /// Starts a server, and makes the instances of `class` that the workloads call.
    pub fn start(command: &[String], class: &str) -> Result<Self> {
        let child = Command::new(&command[0])
            .args(&command[1..])
            .arg("1")
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()?;
        let mut server = Self { child, inbox: Inbox::new(Framing::SlimFromServer) };
        let mut writer = Writer::new(Vec::new());
        let names =
            (0..100).map(|n| format!("decisionTable_{n}")).chain(["scriptTableActor".into()]);
        writer.list(|batch| {
            names.for_each(|name| {
                batch.instruction(&name, Operation::Make { instance: &name, class }, |_| {})
            })
        });
        server.exchange(writer.finish()?)?;
        Ok(server)
    }

    pub fn exchange(&mut self, batch: &[u8]) -> Result<&[u8]> {
        self.child.stdin.as_mut().context("no input")?.write_all(batch)?;
        loop {
            if !self.inbox.advance()? {
                ensure!(
                    self.inbox.read_from(self.child.stdout.as_mut().context("no output")?)? > 0,
                    "the server ended"
                );
            } else if self.inbox.frame().is_some_and(|frame| frame.kind == FrameKind::Message) {
                return Ok(self.inbox.raw_frame());
            }
        }
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.child.stdin.take().map(|mut input| input.write_all(b"000003:bye"));
        let _ = self.child.wait();
    }
}

pub fn measure(table: &[u8], report: &mut Report) -> Result<()> {
    let this = |role: &str| {
        Ok::<_, std::io::Error>(vec![
            std::env::current_exe()?.to_string_lossy().into_owned(),
            role.into(),
        ])
    };
    let mut servers = vec![("slimwire", this("slimwire")?), ("rust_slim", this("rust_slim")?)];
    servers.push(("slimwire with -s", [this("slimwire")?, crate::demos::time_limit()].concat()));
    servers.extend(crate::command("BENCH_JAVA_SERVER").map(|command| ("FitNesse (Java)", command)));
    let tapped = crate::command("BENCH_TAP")
        .map(|tap| Ok::<_, std::io::Error>([tap, this("slimwire")?].concat()))
        .transpose()?;
    servers.extend(tapped.clone().map(|command| ("slimwire behind the tap", command)));
    race(report, ("table", "serve"), table, CALLS, &servers)?;
    let pair = [("direct", this("slimwire")?)]
        .into_iter()
        .chain(tapped.map(|command| ("behind the tap", command)));
    race(
        report,
        ("small", "round trip"),
        &crate::codec::small_message(),
        1,
        &pair.collect::<Vec<_>>(),
    )
}

fn race(
    report: &mut Report,
    (workload, operation): (&str, &str),
    batch: &[u8],
    calls: usize,
    servers: &[(&'static str, Vec<String>)],
) -> Result<()> {
    if !report.wants(&format!("{workload} {operation}")) {
        return Ok(());
    }
    let mut rivals = Vec::new();
    let mut expected = None;
    for (name, command) in servers {
        let mut server = Server::start(command, "Milk")?;
        let reply = server.exchange(batch)?.to_vec();
        ensure!(
            !String::from_utf8_lossy(&reply).contains("__EXCEPTION__")
                && *expected.get_or_insert(reply.clone()) == reply,
            "{name} answers otherwise"
        );
        // Enough for a JVM to have compiled its hot code.
        (0..100).try_for_each(|_| server.exchange(batch).map(drop))?;
        rivals.push(rival(name, move || server.exchange(batch).expect("the server goes on").len()));
    }
    report.race(workload, operation, calls, None, rivals);
    Ok(())
}
