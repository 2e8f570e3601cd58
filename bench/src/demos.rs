//! The demo servers and Java's, on a real decision table.

use crate::report::Report;
use crate::serve::Server;
use crate::timing::rival;
use anyhow::{Result, ensure};
use slimwire_core::slim::{Operation, Writer};
use std::process::Command;

const ROWS: usize = 2000;
/// What FitNesse calls for each row. The fixture lacks `reset` and `execute`.
const USUAL_ROW: &[&str] = &["reset", "setText", "execute", "text", "text"];
/// Java is slow to refuse a missing method, so the table is also timed without those calls.
const ROW_WITH_NO_MISSING_METHOD: &[&str] = &["setText", "text", "text"];

struct Demo {
    variable: &'static str,
    name: &'static str,
    name_with_limit: Option<&'static str>,
}

const DEMOS: [Demo; 6] = [
    Demo { variable: "BENCH_JAVA_SERVER", name: "Java's server", name_with_limit: None },
    Demo { variable: "BENCH_DEMO_RUST", name: "Rust", name_with_limit: Some("Rust with -s") },
    Demo { variable: "BENCH_DEMO_C", name: "C", name_with_limit: Some("C with -s") },
    Demo { variable: "BENCH_DEMO_DOTNET", name: ".NET", name_with_limit: Some(".NET with -s") },
    Demo { variable: "BENCH_DEMO_NODE", name: "Node", name_with_limit: Some("Node with -s") },
    Demo { variable: "BENCH_DEMO_PYTHON", name: "Python", name_with_limit: None },
];

pub fn time_limit() -> Vec<String> {
    vec!["-s".into(), "60".into()]
}

fn decision_table(rows: usize, row: &[&str]) -> Result<Vec<u8>> {
    let mut writer = Writer::new(Vec::new());
    writer.list(|batch| {
        for (number, method) in row.iter().cycle().take(rows * row.len()).enumerate() {
            let call = Operation::Call { instance: "decisionTable_0", method };
            batch.instruction(&format!("decisionTable_0_{number}"), call, |args| {
                if *method == "setText" {
                    args.text("value");
                }
            });
        }
    });
    Ok(writer.finish()?.to_vec())
}

pub fn measure(report: &mut Report) -> Result<()> {
    for (workload, row) in [("decision", USUAL_ROW), ("all methods", ROW_WITH_NO_MISSING_METHOD)] {
        if report.wants(&format!("{workload} serve")) {
            measure_serving(report, workload, row)?;
        }
    }
    measure_short_page(report)
}

/// From a server's start to its exit, which is nearly all that a short page waits for.
fn measure_short_page(report: &mut Report) -> Result<()> {
    let batch = &decision_table(10, USUAL_ROW)?;
    let run = |command: &[String]| Server::start(command, "demo.Echo")?.exchange(batch).map(drop);
    let server = |name, variable| {
        let command = crate::command(variable)?;
        Some(rival(name, move || run(&command).expect("the server answers")))
    };
    let servers = DEMOS.iter().filter_map(|demo| server(demo.name, demo.variable));
    report.race("ten rows", "start to exit", 1, None, servers.collect());

    for (workload, demo, empty) in [
        ("on .NET", "BENCH_DEMO_DOTNET", "BENCH_EMPTY_DOTNET"),
        ("on Node", "BENCH_DEMO_NODE", "BENCH_EMPTY_NODE"),
    ] {
        if let (Some(ten_rows), Some(empty)) = (server("ten rows", demo), crate::command(empty)) {
            let run_empty = move || {
                let status = Command::new(&empty[0]).args(&empty[1..]).status();
                assert!(status.is_ok_and(|status| status.success()), "{empty:?} failed");
            };
            let rivals = vec![ten_rows, rival("an empty program", run_empty)];
            report.race(workload, "start to exit", 1, None, rivals);
        }
    }
    Ok(())
}

fn measure_serving(report: &mut Report, workload: &str, row: &[&str]) -> Result<()> {
    let batch = &decision_table(ROWS, row)?;
    let mut servers = Vec::new();
    for demo in DEMOS {
        if let Some(command) = crate::command(demo.variable) {
            let limited = [command.clone(), time_limit()].concat();
            servers.push((demo.name, command));
            servers.extend(demo.name_with_limit.map(|name| (name, limited)));
        }
    }
    let mut rivals = Vec::new();
    for (name, command) in servers {
        let mut server = Server::start(&command, "demo.Echo")?;
        let reply = String::from_utf8_lossy(server.exchange(batch)?);
        ensure!(reply.matches(":value:").count() == 2 * ROWS, "{name} answers otherwise");
        // Enough for each runtime to have compiled its hot code.
        (0..20).try_for_each(|_| server.exchange(batch).map(drop))?;
        rivals.push(rival(name, move || server.exchange(batch).expect("the server goes on").len()));
    }
    report.race(workload, "serve", ROWS * row.len(), None, rivals);
    Ok(())
}
