//! Follows one conversation, and explains what goes wrong in it.

use super::Tap;
use super::stream::Stream;
use slimwire_core::Dialect;
use slimwire_core::capture::{Fault, Visible};
use slimwire_core::slim::{Cause, Item, List, Message, Version};
use std::collections::{HashMap, VecDeque};
use std::time::Instant;

/// How many instructions of a batch an explanation shows.
const SHOWN: usize = 5;
/// More batches than these without a reply are only counted, so that memory stays bounded.
const MOST_KEPT: usize = 256;

struct Batch {
    number: usize,
    sent: Instant,
    summary: String,
    /// What to try, should the server fail on its text.
    advice: &'static str,
    /// For `--verbose`: each instruction's id and text.
    instructions: Vec<(String, String)>,
}

pub struct Watch {
    greeted: bool,
    pub said_bye: bool,
    sent: usize,
    answered: usize,
    kept: VecDeque<Batch>,
    /// When either side last sent anything.
    pub last_heard: Instant,
    /// Silence is explained once for each thing that is awaited.
    explained_silence: bool,
    explained_faults: Vec<(bool, Option<std::mem::Discriminant<Cause>>)>,
}

fn spelled(item: Item<'_>, most: usize) -> String {
    let text = item.to_string();
    let end = text.char_indices().nth(most).map_or(text.len(), |(at, _)| at);
    format!("{}{}", Visible(&text.as_bytes()[..end]), if end < text.len() { "…" } else { "" })
}

fn field(item: Item<'_>, index: usize) -> Option<Item<'_>> {
    item.as_list()?.get(index)
}

impl Watch {
    pub fn new() -> Self {
        let kept = VecDeque::new();
        let last_heard = Instant::now();
        let explained_faults = Vec::new();
        Self {
            greeted: false,
            said_bye: false,
            sent: 0,
            answered: 0,
            kept,
            last_heard,
            explained_silence: false,
            explained_faults,
        }
    }

    pub fn awaits_server(&self) -> bool {
        !self.greeted || self.sent > self.answered
    }

    pub fn client_sent(&mut self, tap: &Tap, message: Result<Message<'_>, Fault>) {
        match message {
            Ok(Message::List(list)) => self.note_batch(tap, list),
            Ok(message) => self.said_bye |= matches!(message, Message::Bye),
            Err(fault) => self.explain_fault(tap, false, &fault),
        }
    }

    fn note_batch(&mut self, tap: &Tap, list: List<'_>) {
        self.sent += 1;
        if self.kept.len() == MOST_KEPT {
            return;
        }
        let mut shown: Vec<_> = list.iter().take(SHOWN).map(|item| spelled(item, 160)).collect();
        shown.extend((list.len() > SHOWN).then(|| format!("and {} more", list.len() - SHOWN)));
        let advice = match Dialect::ALL
            .iter()
            .map(|dialect| dialect.measure(list.text()))
            .collect::<Vec<_>>()[..]
        {
            _ if tap.settings.server_lengths != Dialect::Utf16 => "",
            [units, points, ..] if units != points => {
                "\n  it holds emoji or the like, which old ports miscount: try --server-lengths \
                 codepoints (or bytes)"
            }
            [units, _, bytes, ..] if units != bytes => {
                "\n  it holds non-ASCII text, which some ports miscount: try --server-lengths bytes"
            }
            _ => "",
        };
        let traced = |item| {
            (field(item, 0).map(|id| id.text().to_owned()).unwrap_or_default(), spelled(item, 2000))
        };
        let instructions =
            if tap.settings.verbose { list.iter().map(traced).collect() } else { Vec::new() };
        self.kept.push_back(Batch {
            number: self.sent,
            sent: Instant::now(),
            summary: shown.join(" "),
            advice,
            instructions,
        });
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
        if let (Some(batch), Ok(Message::List(replies)), true) =
            (is_kept.then(|| self.kept.pop_front()).flatten(), message, tap.settings.verbose)
        {
            let took = batch.sent.elapsed().as_secs_f64() * 1000.0;
            let answers: HashMap<_, _> = replies
                .iter()
                .filter_map(|pair| Some((field(pair, 0)?.text(), field(pair, 1)?)))
                .collect();
            let answer = |id: &str| {
                answers.get(id).map_or("(no reply)".into(), |&answer| spelled(answer, 2000))
            };
            let lines: String = batch
                .instructions
                .iter()
                .map(|(id, text)| format!("\n  {text} -> {}", answer(id)))
                .collect();
            tap.log.trace(format_args!("batch {} took {took:.2} ms{lines}", batch.number));
        }
    }

    fn explain_fault(&mut self, tap: &Tap, by_server: bool, fault: &Fault) {
        let key = (by_server, fault.cause.as_ref().map(std::mem::discriminant));
        if self.explained_faults.contains(&key) {
            return;
        }
        self.explained_faults.push(key);
        if !by_server {
            return tap.log.warn(format_args!("the client's bytes are not Slim {fault}"));
        }
        let what = if fault.cause == Some(Cause::StrayText) {
            "the server printed into the stream"
        } else {
            "the server's bytes are not Slim"
        };
        tap.log.warn(format_args!("{what} {fault}{}", remedy(tap, fault.cause)));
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
            tap.log.warn(format_args!(
                "the server has not {what} for {} s{}",
                patience.as_secs_f64(),
                self.situation(tap, from_server)
            ));
        }
    }

    /// Explains an end that came too early. `how` is such as "exited (exit status: 3)".
    pub fn server_ended(&self, tap: &Tap, from_server: &Stream, how: &str) {
        if self.awaits_server() && from_server.is_in_step() {
            let when = if self.greeted { "without answering" } else { "before greeting" };
            tap.log
                .warn(format_args!("the server {how} {when}{}", self.situation(tap, from_server)));
        }
    }

    fn situation(&self, tap: &Tap, from_server: &Stream) -> String {
        let output = tap.last_output.clause();
        if !self.greeted {
            let unfinished = from_server.unfinished();
            let line = if unfinished.is_empty() {
                String::new()
            } else {
                format!(
                    "\n  its line has no end yet: {}",
                    Visible(&unfinished[..unfinished.len().min(200)])
                )
            };
            let hint = if tap.server_is_on_stdio() {
                " (if it only listens on TCP, add --server-port 0 for any free port, or the port \
                 it uses)"
            } else {
                ""
            };
            // FitNesse quotes only the last line, so the hint gets none of its own.
            return format!("{hint}{output}{line}");
        }
        let in_hand = self
            .kept
            .front()
            .map(|batch| format!("\n  in hand is batch {}: {}", batch.number, batch.summary))
            .unwrap_or_default();
        match from_server.diagnose_unfinished() {
            Some(cause) => {
                format!("{output}{in_hand}\n  likely cause: {cause}{}", remedy(tap, Some(cause)))
            }
            None => {
                format!("{output}{in_hand}{}", self.kept.front().map_or("", |batch| batch.advice))
            }
        }
    }
}

fn remedy(tap: &Tap, cause: Option<Cause>) -> String {
    match cause {
        Some(Cause::Dialect(dialect)) => {
            format!("\n  to mend it: --server-lengths {}", dialect.name())
        }
        Some(Cause::StrayText) if tap.server_is_on_stdio() => {
            "\n  to mend it: --server-port 0 moves the protocol to TCP, away from what is printed"
                .into()
        }
        _ => "\n  no flag mends this: the server must be fixed".into(),
    }
}
