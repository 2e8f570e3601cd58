//! Pairing a recording's sides loses nothing, and hides no failure, whatever they hold.

use super::steps::{Server, list_in};
use arbitrary::{Result, Unstructured};
use slimwire_core::Dialect;
use slimwire_core::capture::{Call, Conversation, Placed, Status};
use slimwire_core::slim::generate::Tree;
use slimwire_core::slim::{Item, List};

const IDS: [&str; 5] =
    ["decisionTable_0_0", "decisionTable_0_1", "script_1_0/script_s_1", "é_", ""];
const METHODS: [&str; 7] = ["say", "fail", "throw", "stop", "ignore", "misspelt", "reset"];
const TEXTS: [&str; 7] = [
    "$v",
    "$vé and $v",
    "$v=",
    "/__VOID__/",
    "__EXCEPTION__:",
    "__EXCEPTION__:message:<<NO_METHOD_IN_CLASS reset>>",
    "__EXCEPTION__:ABORT_SLIM_TEST:",
];

fn word(words: &[&str], source: &mut Unstructured<'_>) -> Result<Tree> {
    Ok(Tree::Text(source.choose(words)?.to_string()))
}

fn value(source: &mut Unstructured<'_>) -> Result<Tree> {
    if source.arbitrary()? { word(&TEXTS, source) } else { source.arbitrary() }
}

fn instruction(source: &mut Unstructured<'_>) -> Result<Tree> {
    let method = *source.choose(&METHODS)?;
    let symbol = *source.choose(&["v", "vé"])?;
    let words = match source.int_in_range(0..=5)? {
        0 => return source.arbitrary(),
        1 => vec!["make", "it", "Class"],
        2 => vec!["assign", symbol],
        3 => vec!["callAndAssign", symbol, "it", method],
        _ => vec!["call", "it", method],
    };
    let mut items = vec![word(&IDS, source)?];
    items.extend(words.into_iter().map(|word| Tree::Text(word.into())));
    if source.arbitrary()? {
        items.push(value(source)?);
    }
    Ok(Tree::List(items))
}

fn made_up_reply(source: &mut Unstructured<'_>) -> Result<Tree> {
    if source.ratio(1, 6)? {
        return source.arbitrary();
    }
    Ok(Tree::List(vec![word(&IDS, source)?, value(source)?]))
}

fn frame_of(
    item: fn(&mut Unstructured<'_>) -> Result<Tree>,
    source: &mut Unstructured<'_>,
) -> Vec<u8> {
    let count = source.int_in_range(0..=8).unwrap();
    Tree::List((0..count).map_while(|_| item(source).ok()).collect()).to_frame(Dialect::Utf16)
}

fn word_at(placed: Placed<'_>, index: usize) -> &str {
    let word = placed.item.as_list().and_then(|words| words.get(index));
    word.as_ref().map_or("", Item::text)
}

fn assert_each_once<'a>(side: Option<List<'a>>, found: impl Iterator<Item = Placed<'a>>) {
    let mut found: Vec<_> = found.map(|placed| (placed.index, placed.item.text())).collect();
    found.sort();
    let items = side.into_iter().flatten().map(|item| item.text());
    assert_eq!(found, items.enumerate().collect::<Vec<_>>());
}

fn assert_is_judged_fairly(call: &Call<'_>) {
    assert!(call.reads_as(call));
    assert!(call.symbols.iter().all(|symbol| symbol.assigned_by < call.number));
    let has_no_reply = matches!(call.status, Status::Skipped | Status::Unanswered);
    assert_eq!(has_no_reply, call.reply.is_none());
    let (Some(instruction), Some(reply)) = (call.instruction, call.reply) else { return };
    assert_eq!(word_at(instruction, 0), word_at(reply, 0), "another's reply");
    if word_at(reply, 1).starts_with("__EXCEPTION__:") {
        assert_ne!(call.status, Status::Done);
        let is_misspelt =
            word_at(instruction, 1) == "call" && word_at(instruction, 3) == "misspelt";
        assert!(!is_misspelt || call.status != Status::Optional, "a hidden failure");
    }
}

pub fn conversation(data: &[u8]) {
    let source = &mut Unstructured::new(data);
    let mut server = Server::default();
    let mut conversation = Conversation::default();
    let mut count = 0;
    let mut strays = 0;
    for _ in 0..3 {
        let sent = frame_of(instruction, source);
        let came = match source.int_in_range(0..=3).unwrap() {
            0 | 1 => Some(server.answer(&sent)),
            2 => Some(frame_of(made_up_reply, source)),
            _ => None,
        };
        let has_ended = source.int_in_range(0..=7).unwrap() == 7;
        let batch = (!has_ended).then(|| list_in(&sent));
        let replies = came.as_deref().map(list_in);
        let tables = conversation.exchange(batch, replies);
        assert!(tables.iter().all(|table| !table.calls.is_empty()));
        let calls: Vec<_> = tables.iter().flat_map(|table| &table.calls).collect();
        assert_each_once(batch, calls.iter().filter_map(|call| call.instruction));
        assert_each_once(replies, calls.iter().filter_map(|call| call.reply));
        for call in &calls {
            assert_eq!(call.number, count);
            count += 1;
            strays += usize::from(call.instruction.is_none());
            assert_is_judged_fairly(call);
        }
        for pair in calls.windows(2) {
            assert_eq!(pair[0].reads_as(pair[1]), pair[1].reads_as(pair[0]));
        }
        assert_eq!(conversation.strays(), strays);
    }
}
