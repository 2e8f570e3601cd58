//! `slimwire decode CLIENT SERVER`: shows each instruction of a recording with its reply.

use crate::output::{Output, is_coloured, milliseconds};
use crate::recording::{self, Batch, Side};
use crate::tree::{CYAN, DIM, RED, Tree};
use crate::{Source, calls};
use anyhow::{Result, ensure};
use slimwire_core::capture::{Call, Conversation, Protocol, Status, Table, Times, Visible};
use std::io::Write;
use std::path::Path;
use std::time::Duration;

pub struct View {
    pub json: bool,
    pub failures_only: bool,
}

struct Printer<'a> {
    view: &'a View,
    tree: Tree,
    times: Times,
    batch: usize,
    output: Output,
}

pub fn run(source: &Source, paths: [&Path; 2], view: &View) -> Result<()> {
    ensure!(
        source.protocol.is_none_or(|protocol| protocol == Protocol::Slim),
        "only Slim's files can be paired; decode these one at a time"
    );
    let mut client = Side::open(paths[0], Some(source))?;
    let mut server = Side::open(paths[1], Some(source))?;
    let mut batch = client.next_batch();
    let mut replies = server.next_batch();
    let is_swapped = client.has_greeted && !server.has_greeted;
    if is_swapped {
        std::mem::swap(&mut client, &mut server);
        std::mem::swap(&mut batch, &mut replies);
    }
    let mut output = Output::new(None);
    let times = recording::times_beside(paths[usize::from(is_swapped)]).unwrap_or_else(|warning| {
        output.warn(&warning);
        Times::default()
    });
    let mut printer =
        Printer { view, tree: Tree { coloured: is_coloured() }, times, batch: 0, output };
    let mut conversation = Conversation::default();
    while batch.is_some() || replies.is_some() {
        printer.batch += 1;
        let tables = conversation
            .exchange(batch.as_ref().and_then(Batch::list), replies.as_ref().and_then(Batch::list));
        for table in &tables {
            printer.table(table, tables.len() == 1)?;
        }
        printer.output.flush(0)?;
        batch = client.next_batch();
        replies = server.next_batch();
    }
    if conversation.strays() > 0 {
        let strays = conversation.strays();
        printer.output.warn(&format!(
            "these files do not match: {strays} of the replies answer no instruction"
        ));
    }
    client.failure.or(server.failure).map_or(Ok(()), Err)
}

impl Printer<'_> {
    fn time_of(&self, call: &Call<'_>) -> Option<Duration> {
        self.times.of_call(self.batch, call.instruction?.index + 1)
    }

    fn table(&mut self, table: &Table<'_>, is_whole_batch: bool) -> Result<()> {
        let is_shown = |call: &&Call<'_>| !self.view.failures_only || call.status.is_failure();
        let shown: Vec<_> = table.calls.iter().filter(is_shown).collect();
        if !self.view.json && !shown.is_empty() {
            let of_calls = table
                .calls
                .iter()
                .filter_map(|call| self.time_of(call))
                .reduce(Duration::saturating_add);
            let time = of_calls.or(self.times.of_batch(self.batch).filter(|_| is_whole_batch));
            let time = time.map(|time| format!(", {}", milliseconds(time))).unwrap_or_default();
            self.tree.paint(&mut self.output.pending, CYAN, calls::title(table))?;
            self.tree.paint(
                &mut self.output.pending,
                DIM,
                format_args!(" in batch {}{time}\n", self.batch),
            )?;
        }
        shown.iter().try_for_each(|call| self.call(table, call))
    }

    fn call(&mut self, table: &Table<'_>, call: &Call<'_>) -> Result<()> {
        let time = self.time_of(call);
        let out = &mut self.output.pending;
        if self.view.json {
            let mut line = calls::json(self.batch, table, call);
            if let Some(time) = time {
                line["micros"] = (time.as_micros() as u64).into();
            }
            return Ok(writeln!(out, "{line}")?);
        }
        let line = format!("  {} -> {}", calls::instruction(call), calls::outcome(call));
        match call.status {
            Status::Done => write!(out, "{line}")?,
            status => self.tree.paint(out, if status.is_failure() { RED } else { DIM }, line)?,
        }
        for symbol in &call.symbols {
            let value = Visible(symbol.value.as_bytes());
            self.tree.paint(
                out,
                DIM,
                format_args!("  ${} = \"{value}\"", Visible(symbol.name.as_bytes())),
            )?;
        }
        if let Some(time) = time {
            self.tree.paint(out, DIM, format_args!("  {}", milliseconds(time)))?;
        }
        Ok(writeln!(out)?)
    }
}
