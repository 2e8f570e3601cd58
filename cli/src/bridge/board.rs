//! Fixtures on a board. It gets one instruction at a time, since it has little memory.

use super::line::Line;
use super::link::{Link, payload_of};
use super::{Loss, Remote, Settings};
use crate::calls::spelled;
use crate::log::Log;
use anyhow::{Context, Result, ensure};
use slimwire_core::Dialect;
use slimwire_core::capture::{Conversation, Status};
use slimwire_core::slim::launch::Options;
use slimwire_core::slim::{Exception, Instruction, List, Steps, Version, Writer};
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

/// The seconds that an instruction may take without `-s`. Only a time limit can tell a slow fixture
/// from a dead board.
const TIME_LIMIT: u32 = 10;

pub struct Board {
    link: Link,
    log: Arc<Log>,
    options: Options,
}

impl Board {
    pub fn connect(
        device: &Path,
        settings: &Settings,
        options: Options,
        log: &Arc<Log>,
    ) -> Result<Self> {
        let link = Link::start(Line::open(device, settings.baud, log)?, settings.start_limit())?;
        Ok(Self { link, log: log.clone(), options })
    }

    fn step(&mut self, steps: &mut Steps) -> Result<()> {
        let frame = steps.frame();
        let size = payload_of(&frame).len();
        let capacity = self.link.capacity.unwrap_or(usize::MAX);
        if size <= capacity {
            let (replies, _) = self.exchange(&frame)?;
            steps.join(list_of(&replies)?);
            return Ok(());
        }
        // A shortened table is enough to find out whether the fixture has the method `table`.
        let instruction = steps.current().and_then(|item| Instruction::parse(item).ok());
        if let Some(short) = instruction
            .filter(Instruction::is_optional)
            .and_then(|call| with_header_only(call, capacity))
            && let (replies, Status::Optional) = self.exchange(&short)?
        {
            steps.join(list_of(&replies)?);
            return Ok(());
        }
        let message = format!(
            "This instruction takes {size} bytes, and the board's capacity is {capacity}. Give the firmware a larger `instruction` buffer"
        );
        steps.fail(Exception::new(&message));
        Ok(())
    }

    /// The replies to a frame of one instruction, and what they mean.
    fn exchange(&mut self, frame: &[u8]) -> Result<(Vec<u8>, Status)> {
        let batch = list_of(payload_of(frame))?;
        self.trace("->", batch);
        let limit = Duration::from_secs(self.options.time_limit.unwrap_or(TIME_LIMIT).into());
        let replies = self.link.exchange(frame, limit)?;
        self.trace("<-", list_of(&replies)?);
        let mut conversation = Conversation::default();
        let status =
            conversation.exchange(Some(batch), Some(list_of(&replies)?))[0].calls[0].status;
        ensure!(
            conversation.strays() == 0 && status != Status::Unanswered,
            "the board's reply is not to the instruction that it was sent"
        );
        Ok((replies, status))
    }

    fn trace(&self, arrow: &str, list: List<'_>) {
        if self.options.verbose {
            list.iter().for_each(|item| self.log.trace(format_args!("{arrow} {}", spelled(item))));
        }
    }
}

impl Remote for Board {
    fn version(&self) -> Version {
        self.link.version
    }

    fn ask(&mut self, batch: List<'_>) -> Result<Vec<u8>, Loss> {
        let mut steps = Steps::new(batch);
        while steps.current().is_some() {
            if let Err(reason) = self.step(&mut steps) {
                return Err(Loss { reason, steps });
            }
        }
        Ok(steps.reply())
    }

    fn look(&mut self) -> Result<()> {
        self.link.look()
    }

    fn say_bye(&mut self) {
        // If the board misses this, the next run starts a fresh conversation anyway.
        let _ = self.link.say_bye();
    }
}

fn list_of(payload: &[u8]) -> Result<List<'_>> {
    List::parse(payload, Dialect::Utf16)
        .ok()
        .context("the board's reply is no list; give its engine a larger reply buffer")
}

/// Shortens a call of `table` to the header row, or else to no rows, so that it fits the board.
fn with_header_only(mut call: Instruction<'_>, capacity: usize) -> Option<Vec<u8>> {
    let table = call.args.next()?.as_list()?;
    [1, 0].into_iter().find_map(|rows| {
        let mut writer = Writer::new(Vec::new());
        writer.list(|batch| {
            batch.instruction(call.id, call.operation, |args| {
                args.list(|short| table.iter().take(rows).for_each(|row| short.text(row.text())));
            });
        });
        writer.finish().ok().filter(|frame| payload_of(frame).len() <= capacity).map(Vec::from)
    })
}
