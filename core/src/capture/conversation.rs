//! A Slim conversation as FitNesse sees it: tables, each instruction with its reply, and symbols.

use super::call::{Call, Placed, Status, Symbol};
use crate::Limits;
use crate::slim::engine::symbols::{is_assignment, name_size};
use crate::slim::{Answer, Event, Item, List, NULL, Operation};
use alloc::collections::{BTreeMap, VecDeque};
use alloc::string::String;
use alloc::vec::Vec;

/// How many bytes of a symbol's value are kept, and how many symbols are given for one call.
const MOST_KEPT: usize = 200;

/// The calls of one table of a page.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Table<'a> {
    /// The kind of table, from FitNesse's ids, such as `decisionTable`. It is empty for other ids.
    pub kind: &'a str,
    /// The class that it makes or calls first. Empty if it has none.
    pub fixture: String,
    /// Its instructions in order, and any reply that answers none.
    pub calls: Vec<Call<'a>>,
}

impl Table<'_> {
    /// Such as `decision table shop.Till`.
    pub fn title(&self) -> String {
        let mut title = String::new();
        for letter in self.kind.chars() {
            title.extend(letter.is_ascii_uppercase().then_some(' '));
            title.push(letter.to_ascii_lowercase());
        }
        let kind = if title.is_empty() { "calls" } else { &title };
        [kind, &self.fixture].join(" ").trim().into()
    }
}

/// Follows a conversation a batch at a time. It keeps only the symbols and the instances' classes.
#[derive(Clone, Debug, Default)]
pub struct Conversation {
    symbols: BTreeMap<String, Symbol>,
    longest_symbol: usize,
    classes: BTreeMap<String, String>,
    calls: usize,
    strays: usize,
}

impl Conversation {
    /// The tables of the next batch. Give `None` for a side that has ended.
    pub fn exchange<'a>(
        &mut self,
        batch: Option<List<'a>>,
        replies: Option<List<'a>>,
    ) -> Vec<Table<'a>> {
        let mut tables: Vec<Table<'a>> = Vec::new();
        let mut last_key = None;
        for mut call in pair(batch, replies) {
            call.number = self.calls;
            self.calls += 1;
            self.strays += usize::from(call.instruction.is_none());
            let key =
                table_key(call.instruction.or(call.reply).map_or("", |placed| id_of(placed.item)));
            if last_key.replace(key) != Some(key) {
                let kind = key.split('_').next().unwrap_or_default();
                tables.push(Table { kind, fixture: String::new(), calls: Vec::new() });
            }
            call.symbols = self.symbols_in(&call);
            let class = self.follow(&call);
            if let Some(table) = tables.last_mut() {
                if table.fixture.is_empty() {
                    table.fixture.push_str(class);
                }
                table.calls.push(call);
            }
        }
        tables
    }

    /// How many replies have answered no instruction. With any, the two sides are probably not of
    /// one conversation.
    pub fn strays(&self) -> usize {
        self.strays
    }

    /// Remembers the instance or symbol that the call creates, and returns the class of its
    /// fixture.
    fn follow<'s, 'a: 's>(&'s mut self, call: &Call<'a>) -> &'s str {
        let Some(mut instruction) = call.parsed() else { return "" };
        let instance = match instruction.operation {
            Operation::Make { instance, class } => {
                self.classes.insert(instance.into(), class.into());
                return class;
            }
            Operation::Call { instance, .. } => instance,
            Operation::CallAndAssign { symbol, instance, .. } => {
                match call.answer() {
                    Some(Answer::Value(value)) => self.assign(symbol, Some(value), call),
                    Some(Answer::Exception(failure)) if !failure.is_missing_method() => {}
                    Some(_) => self.assign(symbol, None, call),
                    None => {}
                }
                instance
            }
            Operation::Assign { symbol } if call.status == Status::Done => {
                self.assign(symbol, instruction.args.next(), call);
                return "";
            }
            _ => return "",
        };
        self.classes.get(instance).map_or("", String::as_str)
    }

    fn assign(&mut self, name: &str, value: Option<Item<'_>>, call: &Call<'_>) {
        let mut text = String::from(if value.is_none() { NULL } else { "" });
        value.unwrap_or_default().spell(&mut |piece| {
            for letter in piece.chars() {
                if text.len() >= MOST_KEPT {
                    return text.extend((!text.ends_with('…')).then_some('…'));
                }
                text.push(letter);
            }
        });
        self.longest_symbol = self.longest_symbol.max(name.len());
        self.symbols.insert(
            name.into(),
            Symbol { name: name.into(), value: text, assigned_by: call.number },
        );
    }

    fn symbols_in(&self, call: &Call<'_>) -> Vec<Symbol> {
        let mut found = Vec::new();
        let has_any = call.instruction.is_some_and(|placed| placed.item.text().contains('$'));
        let Some(instruction) = has_any.then(|| call.parsed()).flatten() else { return found };
        let class = match instruction.operation {
            Operation::Make { class, .. } => class,
            // `assign` does not replace symbols in its value.
            Operation::Assign { .. } => return found,
            _ => "",
        };
        let events = instruction.args.flat_map(|arg| arg.walk(Limits::DEFAULT.depth));
        let texts = events
            .filter_map(|event| if let Event::Text(text) = event { Some(text) } else { None });
        for text in texts.chain([class]).filter(|text| !is_assignment(text)) {
            for symbol in text.split('$').skip(1).filter_map(|rest| self.symbol_at(rest)) {
                if found.len() < MOST_KEPT && !found.contains(symbol) {
                    found.push(symbol.clone());
                }
            }
        }
        found
    }

    /// As in the engine, the longest prefix that is defined counts.
    fn symbol_at(&self, rest: &str) -> Option<&Symbol> {
        (1..=name_size(rest, self.longest_symbol))
            .rev()
            .find_map(|size| self.symbols.get(rest.get(..size)?))
    }
}

/// Pairs each instruction with its reply. Like FitNesse, it matches them by id.
fn pair<'a>(batch: Option<List<'a>>, replies: Option<List<'a>>) -> Vec<Call<'a>> {
    let placed = |list: Option<List<'a>>| {
        list.into_iter()
            .flat_map(|list| list.iter())
            .enumerate()
            .map(|(index, item)| Placed { index, item })
    };
    let mut by_id: BTreeMap<&str, VecDeque<Placed<'a>>> = BTreeMap::new();
    for reply in placed(replies) {
        by_id.entry(id_of(reply.item)).or_default().push_back(reply);
    }
    let mut calls = Vec::new();
    let mut has_stopped = false;
    let mut add = |instruction, reply: Option<Placed<'a>>| {
        let status = if has_stopped { Status::Skipped } else { Status::Unanswered };
        let mut call = Call { number: 0, instruction, reply, status, symbols: Vec::new() };
        if reply.is_some() {
            call.status = call.judged();
            has_stopped |= call.exception().is_some_and(|exception| exception.control.is_some());
        }
        calls.push(call);
    };
    for instruction in placed(batch) {
        add(
            Some(instruction),
            by_id.get_mut(id_of(instruction.item)).and_then(VecDeque::pop_front),
        );
    }
    // A reply that stops short, as after a crash, shows which call was running. The server never
    // came to the later ones.
    let unanswered =
        calls.iter().rev().take_while(|call| call.status == Status::Unanswered).count();
    if replies.is_some() && by_id.values().all(VecDeque::is_empty) {
        let never_run = calls.iter_mut().rev().take(unanswered.saturating_sub(1));
        never_run.for_each(|call| call.status = Status::Skipped);
    }
    let mut add = |reply: Placed<'a>| {
        let mut call = Call {
            number: 0,
            instruction: None,
            reply: Some(reply),
            status: Status::Unanswered,
            symbols: Vec::new(),
        };
        call.status = call.judged();
        calls.push(call);
    };
    let strays: BTreeMap<_, _> =
        by_id.into_values().flatten().map(|reply| (reply.index, reply)).collect();
    strays.into_values().for_each(&mut add);
    calls
}

fn id_of(item: Item<'_>) -> &str {
    item.as_list().and_then(|words| words.get(0)).unwrap_or_default().text()
}

/// FitNesse's ids are `KIND_TABLE_INSTRUCTION`. A scenario's own follows after a slash.
fn table_key(id: &str) -> &str {
    let outermost = id.split('/').next().unwrap_or_default();
    let is_number = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    match outermost.rsplit_once('_') {
        Some((table, instruction)) if is_number(instruction) => table,
        _ => "",
    }
}
