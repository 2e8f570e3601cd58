//! Sending a batch one instruction at a time, and joining the replies.

use super::{Answer, Exception, Item, List, Reply, Writer};
use crate::Dialect;
use crate::invariant::Certain;
use alloc::string::String;
use alloc::vec::Vec;

/// One batch in FitNesse's dialect, on its way through a server in steps.
///
/// ```
/// use slimwire_core::slim::{Exception, Operation, Steps, Writer};
///
/// let mut batch = Writer::new(Vec::new());
/// batch.list(|batch| batch.instruction("1", Operation::Import { path: "shop" }, |_| {}));
///
/// let mut steps = Steps::new(batch.finish_list()?);
/// while steps.current().is_some() {
///     // Send `steps.frame()`, and hand the answer to `steps.join`. Or else:
///     steps.fail(Exception::new("there is no server"));
/// }
/// assert!(steps.reply().ends_with(b"message:<<there is no server>>:]:]"));
/// # Ok::<(), slimwire_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Steps {
    /// The instructions that are left, the next one last.
    waiting: Vec<String>,
    replies: Vec<String>,
}

impl Steps {
    /// Starts on a batch.
    pub fn new(batch: List<'_>) -> Self {
        let mut waiting: Vec<_> = batch.iter().map(|item| String::from(item.text())).collect();
        waiting.reverse();
        Self { waiting, replies: Vec::new() }
    }

    /// The current instruction, or `None` when the [reply](Self::reply) is ready.
    pub fn current(&self) -> Option<Item<'_>> {
        self.waiting.last().map(|text| Item { text, dialect: Dialect::Utf16 })
    }

    /// The frame of a batch that holds only the current instruction.
    pub fn frame(&self) -> Vec<u8> {
        frame_of(self.waiting.last())
    }

    /// Takes the server's answer to that frame, and moves on. An exception that stops or skips the test ends
    /// the batch, as it would have in the server.
    pub fn join(&mut self, replies: List<'_>) {
        self.waiting.pop();
        for item in replies.iter() {
            self.replies.push(item.text().into());
            if let Ok(Reply { answer: Answer::Exception(exception), .. }) = Reply::parse(item)
                && exception.control.is_some()
            {
                self.waiting.clear();
            }
        }
    }

    /// Answers the current instruction in the server's place, and moves on.
    pub fn fail(&mut self, exception: Exception<'_>) {
        let Some(instruction) = self.current() else { return };
        let id = instruction.as_list().and_then(|words| words.get(0)).unwrap_or_default();
        let mut writer = Writer::new(Vec::new());
        writer.list(|replies| replies.reply(id.text(), |value| value.exception(exception)));
        match writer.finish_list() {
            Ok(replies) => self.join(replies),
            Err(_) => self.waiting.clear(),
        }
    }

    /// The frame of all the replies so far.
    pub fn reply(&self) -> Vec<u8> {
        frame_of(&self.replies)
    }
}

fn frame_of<'a>(items: impl IntoIterator<Item = &'a String>) -> Vec<u8> {
    let mut writer = Writer::new(Vec::new());
    writer.list(|list| items.into_iter().for_each(|item| list.text(item)));
    writer.finish().map(Vec::from).certain("the buffer grows")
}
