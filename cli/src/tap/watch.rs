//! Follows one conversation, and notices what goes wrong in it.

use super::Tap;
use super::explain::{self, TextKind, spelled};
use super::record::TimesFile;
use super::stream::Stream;
use slimwire_core::Dialect;
use slimwire_core::capture::{Conversation, Fault, Visible};
use slimwire_core::slim::{Cause, List, Message, Reply, Version};
use std::collections::VecDeque;
use std::time::{Duration, Instant};

/// The most unanswered batches that are kept. Further ones are only counted, so that memory stays
/// bounded.
const MOST_KEPT: usize = 256;
/// How many of the slowest calls `--step` names at the end.
const SLOWEST: usize = 3;

struct Batch {
    number: usize,
    sent: Instant,
    text: String,
}

impl Batch {
    fn list(&self) -> Option<List<'_>> {
        List::parse(self.text.as_bytes(), Dialect::Utf16).ok()
    }
}

pub struct Watch {
    pub greeted: bool,
    pub started: Instant,
    times: TimesFile,
    /// The hardest kind of text whose lengths the server has counted correctly so far.
    proven_text: TextKind,
    slowest: Vec<(Duration, String)>,
    pub said_bye: bool,
    sent: usize,
    answered: usize,
    kept: VecDeque<Batch>,
    /// When either side last sent anything.
    pub last_heard: Instant,
    /// Silence is explained once for each thing that is awaited.
    explained_silence: bool,
    explained_reply: bool,
    explained_faults: Vec<(bool, Option<std::mem::Discriminant<Cause>>)>,
}

impl Watch {
    pub fn new(times: TimesFile) -> Self {
        Self {
            greeted: false,
            started: Instant::now(),
            times,
            proven_text: TextKind::Ascii,
            slowest: Vec::new(),
            said_bye: false,
            sent: 0,
            answered: 0,
            kept: VecDeque::new(),
            last_heard: Instant::now(),
            explained_silence: false,
            explained_reply: false,
            explained_faults: Vec::new(),
        }
    }

    pub fn awaits_server(&self) -> bool {
        !self.greeted || self.sent > self.answered
    }

    pub fn client_sent(&mut self, tap: &Tap, message: Result<Message<'_>, Fault>) {
        match message {
            Ok(Message::List(list)) => {
                self.note_batch(list);
                if !tap.settings.step {
                    super::lock(&tap.prints).set_current(self.sent, 0);
                }
            }
            Ok(message) => self.said_bye |= matches!(message, Message::Bye),
            Err(fault) => self.explain_fault(tap, false, &fault),
        }
    }

    fn note_batch(&mut self, list: List<'_>) {
        self.sent += 1;
        if self.kept.len() < MOST_KEPT {
            self.kept.push_back(Batch {
                number: self.sent,
                sent: Instant::now(),
                text: list.text().into(),
            });
        }
    }

    pub fn record_wait(&mut self, tap: &Tap) {
        if let Some(batch) = self.kept.front() {
            self.times.add(tap, batch.number, None, batch.sent.elapsed());
        }
    }

    pub fn server_sent(&mut self, tap: &Tap, message: Result<Message<'_>, Fault>) {
        match message {
            Ok(Message::Noise(line)) => return tap.last_output.add(&[line, b"\n"].concat()),
            Ok(Message::Greeting(version))
                if version < Version::OLDEST_ACCEPTED && tap.settings.greet.is_none() =>
            {
                tap.log.warn(format_args!(
                    "the server greets with version {version}, which FitNesse refuses: add \
                     --greet {}",
                    Version::OLDEST_ACCEPTED
                ));
            }
            Err(ref fault) => self.explain_fault(tap, true, fault),
            Ok(_) => {}
        }
        self.explained_silence = false;
        if !std::mem::replace(&mut self.greeted, true) {
            return;
        }
        self.answered += 1;
        let is_kept = self.kept.front().is_some_and(|batch| batch.number <= self.answered);
        if let Some(batch) = is_kept.then(|| self.kept.pop_front()).flatten()
            && let Ok(Message::List(replies)) = message
        {
            self.note_replies(tap, &batch, replies);
        }
    }

    fn note_replies(&mut self, tap: &Tap, batch: &Batch, replies: List<'_>) {
        let took = batch.sent.elapsed();
        self.times.add(tap, batch.number, None, took);
        if let Some(item) = replies.iter().find(|&item| Reply::parse(item).is_err())
            && !std::mem::replace(&mut self.explained_reply, true)
        {
            let cause = format!(
                "the server's reply is not Slim: this is no pair of id and value: {}",
                spelled(item)
            );
            tap.log.explain(&[explain::suggested_fix(tap, None)], cause);
        }
        if self.proven_text < TextKind::Emoji {
            self.proven_text = self.proven_text.max(TextKind::of(&batch.text));
        }
        if tap.settings.step && self.slowest.get(SLOWEST - 1).is_none_or(|(time, _)| took > *time) {
            self.slowest.push((took, only_call(batch)));
            self.slowest.sort_by(|one, other| other.cmp(one));
            self.slowest.truncate(SLOWEST);
        }
        if !tap.settings.verbose {
            return;
        }
        let mut lines = String::new();
        for call in Conversation::default()
            .exchange(batch.list(), Some(replies))
            .iter()
            .flat_map(|table| &table.calls)
        {
            let instruction =
                call.instruction.map(|placed| spelled(placed.item)).unwrap_or_default();
            lines += &format!(
                "\n  {instruction} -> {}",
                call.value().map_or("(no reply)".into(), spelled)
            );
        }
        let unit = if tap.settings.step { "call" } else { "batch" };
        tap.log.trace(format_args!(
            "{unit} {} took {}{lines}",
            batch.number,
            crate::output::milliseconds(took)
        ));
    }

    fn explain_fault(&mut self, tap: &Tap, by_server: bool, fault: &Fault) {
        let key = (by_server, fault.cause.as_ref().map(std::mem::discriminant));
        if self.explained_faults.contains(&key) {
            return;
        }
        self.explained_faults.push(key);
        explain::fault(tap, by_server, fault);
    }

    /// Explains a long silence, once.
    pub fn tick(&mut self, tap: &Tap, from_server: &Stream) {
        let patience = tap.settings.patience;
        if self.awaits_server()
            && from_server.is_in_step()
            && self.last_heard.elapsed() >= patience
            && !std::mem::replace(&mut self.explained_silence, true)
        {
            let what = if self.greeted { "answered" } else { "greeted" };
            let silence = format!("has not {what} for {} s", patience.as_secs_f64());
            self.explain(tap, from_server, &silence, true);
        }
    }

    /// Explains an end that came too early. `how` is such as "exited (exit status: 3)".
    pub fn server_ended(&self, tap: &Tap, from_server: &Stream, how: &str, was_silent: bool) {
        if self.awaits_server() && from_server.is_in_step() {
            let when = if self.greeted { "without answering" } else { "before greeting" };
            return self.explain(tap, from_server, &format!("{how} {when}"), was_silent);
        }
        if !self.slowest.is_empty() {
            let line = |(took, call): &(Duration, String)| {
                format!("\n  {} {call}", crate::output::milliseconds(*took))
            };
            tap.log.trace(format_args!(
                "the slowest calls:{}",
                self.slowest.iter().map(line).collect::<String>()
            ));
        }
    }

    /// `is_silent` is true if the server is running but sends nothing, and false if it has exited.
    fn explain(&self, tap: &Tap, from_server: &Stream, what: &str, is_silent: bool) {
        let mut details = Vec::new();
        let mut cause = format!("the server {what}");
        if !self.greeted {
            let unfinished = from_server.unfinished();
            if !unfinished.is_empty() {
                cause += &format!(
                    ": its line has no end yet: {}",
                    Visible(&unfinished[..unfinished.len().min(200)])
                );
            } else if is_silent && tap.server_is_on_stdio() {
                details.push("if the server only listens on TCP, add --server-port 0 for any free port, or the port it uses".into());
            }
            return explain::failed_start(tap, &details, &cause);
        }
        let batch = self.kept.front();
        match batch {
            Some(batch) if tap.settings.step => {
                cause += &format!(", in the call {}", only_call(batch))
            }
            Some(batch) => {
                let calls = batch.list().into_iter().flat_map(|list| list.iter());
                let lines: Vec<_> = calls.map(|call| format!("\n  {}", spelled(call))).collect();
                details.push(format!("running batch {}:{}", batch.number, lines.concat()));
                details
                    .extend((lines.len() > 1).then(|| "to name the very call, add --step".into()));
            }
            None => {}
        }
        if let Some(found) = from_server.diagnose_unfinished() {
            details = details
                .into_iter()
                .take(1)
                .chain([explain::suggested_fix(tap, Some(found))])
                .collect();
            cause += &format!("; likely cause: {found}");
        } else if let Some(risk) =
            batch.map(|batch| TextKind::of(&batch.text)).filter(|risk| *risk > self.proven_text)
        {
            details.extend(risk.hint(tap));
        }
        tap.log.explain(&details, cause + &tap.last_output.clause());
    }
}

fn only_call(batch: &Batch) -> String {
    batch.list().and_then(|list| list.get(0)).map(spelled).unwrap_or_default()
}
