//! The table and `bench.json`.

use crate::timing::{Rival, race};
use serde_json::json;
use std::path::Path;

/// The implementations that ratios are taken against, in order of preference.
const PEERS: [&str; 10] = [
    "simdjson",
    "an empty program",
    "slim_protocol",
    "rust_slim",
    "Java's server",
    "slimjs",
    "lexpr",
    "direct",
    "ten times the input",
    "memcpy",
];

struct Row {
    workload: String,
    operation: String,
    implementation: String,
    per_second: f64,
}

pub struct Report {
    only: Option<String>,
    rows: Vec<Row>,
    sizes: Vec<(String, usize)>,
}

impl Report {
    pub fn new(only: Option<String>) -> Self {
        Self { only, rows: Vec::new(), sizes: Vec::new() }
    }

    pub fn wants(&self, name: &str) -> bool {
        self.only.as_ref().is_none_or(|only| name.contains(only))
    }

    pub fn add(
        &mut self,
        workload: &str,
        operation: &str,
        implementation: &str,
        per_second: f64,
        bytes: Option<usize>,
    ) {
        self.sizes.extend(bytes.map(|bytes| (workload.into(), bytes)));
        self.rows.push(Row {
            workload: workload.into(),
            operation: operation.into(),
            implementation: implementation.into(),
            per_second,
        });
    }

    /// Times the implementations against each other. One run does `units` of work and handles
    /// `bytes`.
    pub fn race(
        &mut self,
        workload: &str,
        operation: &str,
        units: usize,
        bytes: Option<usize>,
        mut rivals: Vec<Rival<'_>>,
    ) {
        if self.wants(&format!("{workload} {operation}")) {
            eprintln!("timing {workload}: {operation}");
            for (rate, (name, _)) in race(&mut rivals).into_iter().zip(&rivals) {
                self.add(workload, operation, name, rate * units as f64, bytes);
            }
        }
    }

    pub fn finish(&self, json: Option<&Path>) -> anyhow::Result<()> {
        let same_group = |one: &Row, other: &Row| {
            (&one.workload, &one.operation) == (&other.workload, &other.operation)
        };
        let mut rows: Vec<_> = self.rows.iter().collect();
        rows.sort_by_key(|row| self.rows.iter().position(|first| same_group(first, row)));
        println!(
            "{:<13}{:<18}{:<26}{:>14}{:>9}  ratio",
            "workload", "operation", "implementation", "per second", "GB/s"
        );
        for group in rows.chunk_by(|one, other| same_group(one, other)) {
            let peer =
                PEERS.iter().find_map(|peer| group.iter().find(|row| row.implementation == *peer));
            for Row { workload, operation, implementation, per_second } in group {
                let size = self.sizes.iter().find(|size| {
                    size.0 == *workload
                        && !matches!(&**operation, "serve" | "round trip" | "locate items")
                });
                let speed = size
                    .map(|size| format!("{:.2}", size.1 as f64 * per_second / 1e9))
                    .unwrap_or_default();
                let ratio = peer
                    .map(|peer| {
                        format!("{:.2} × {}", per_second / peer.per_second, peer.implementation)
                    })
                    .unwrap_or_default();
                println!(
                    "{workload:<13}{operation:<18}{implementation:<26}{per_second:>14.0}{speed:\
                     >9}  {ratio}"
                );
            }
        }
        let as_json = |row: &&Row| {
            json!({
                "workload": row.workload,
                "operation": row.operation,
                "implementation": row.implementation,
                "per_second": row.per_second,
            })
        };
        json.map(|path| {
            std::fs::write(
                path,
                serde_json::to_vec_pretty(&rows.iter().map(as_json).collect::<Vec<_>>())
                    .unwrap_or_default(),
            )
        })
        .transpose()?;
        Ok(())
    }
}
