//! Fuzzes `slimwire relay` against a simulated SKILL that answers in order, in pieces and often too
//! late.

use crate::cli::skill::{Pipe, Skill};
use anyhow::Result;
use arbitrary::Unstructured;
use slimwire_core::skillbridge::{Answer, Writer};
use std::cell::Cell;
use std::collections::VecDeque;
use std::time::Duration;

const TIME_LIMIT: Duration = Duration::from_secs(10);

struct SlowSkill<'a> {
    /// The fuzzer's bytes decide how it behaves. When they have run out, it answers at once.
    choices: Unstructured<'a>,
    /// The number of the current question, which its answer names.
    question: &'a Cell<usize>,
    unsent: VecDeque<u8>,
    now: &'a Cell<Duration>,
}

impl SlowSkill<'_> {
    fn piece(&mut self) -> Vec<u8> {
        let size = 40 - self.choices.int_in_range(0..=39).unwrap();
        self.unsent.drain(..self.unsent.len().min(size)).collect()
    }
}

impl Pipe for SlowSkill<'_> {
    fn send(&mut self, line: &[u8]) -> Result<()> {
        let first_end = line.iter().position(is_line_break);
        assert_eq!(first_end, Some(line.len() - 1), "SKILL would answer each line");
        self.unsent.extend(format!("success {}\n", self.question.get()).bytes());
        Ok(())
    }

    fn arrived(&mut self) -> Option<Vec<u8>> {
        (!self.unsent.is_empty() && self.choices.arbitrary().unwrap()).then(|| self.piece())
    }

    fn receive(&mut self, wait: Duration) -> Result<Option<Vec<u8>>> {
        assert!(!self.unsent.is_empty(), "it waits for an answer that has been given");
        let delay = Duration::from_secs(self.choices.int_in_range(0..=12).unwrap());
        self.now.set(self.now.get() + delay.min(wait));
        Ok((delay <= wait).then(|| self.piece()))
    }

    fn now(&self) -> Duration {
        self.now.get()
    }

    fn dropped(&mut self, line: &[u8]) {
        assert!(line.starts_with(b"success "));
    }
}

fn is_line_break(byte: &u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

fn is_one_line(code: &[u8]) -> bool {
    let line_ends = code.iter().rev().take_while(|byte| is_line_break(byte)).count();
    let code = &code[..code.len() - line_ends];
    str::from_utf8(code).is_ok() && !code.iter().any(is_line_break) && !code.trim_ascii().is_empty()
}

pub fn relay(data: &[u8]) {
    let (questions, choices) = data.split_at(data.len() / 2);
    let question = &Cell::new(0);
    let now = &Cell::new(Duration::ZERO);
    let pipe =
        SlowSkill { choices: Unstructured::new(choices), question, unsent: VecDeque::new(), now };
    let mut skill = Skill::new(pipe, Some(TIME_LIMIT));
    for (number, code) in questions.split(|&byte| byte == b';').enumerate() {
        let mut writer = Writer::new(Vec::new());
        writer.payload(code).unwrap();
        question.set(number);
        let asked = now.get();
        let Some(reply) = skill.ask(writer.bytes()).unwrap() else {
            assert!(code.starts_with(b"$close"));
            continue;
        };
        match Answer::parse(&reply[10..]).unwrap() {
            Answer::Success(value) => assert_eq!(value, number.to_string(), "another's answer"),
            Answer::Failure(_) => assert!(!is_one_line(code), "a good question was refused"),
            _ => assert_eq!(now.get() - asked, TIME_LIMIT),
        }
    }
}
