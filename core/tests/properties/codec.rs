//! What must hold of Slim's codec for any input. The fuzz targets assert the same.

use arbitrary::Unstructured;
use slimwire_core::slim::generate::{NearlyValid, Tree};
use slimwire_core::slim::{
    self, Event, Instruction, List, Reply, SHAPE_LIST, Tape, Token, Writer, convert, diagnose,
    grammar,
};
use slimwire_core::{Dialect, ErrorKind, Limits};

/// The fastest paths need this much after an item, which only a long message has.
pub const ROOM: usize = 1100;

/// Each item in document order: its text, its count if it is a list, and the index after it.
type Flat<'a> = Vec<(&'a [u8], Option<usize>, usize)>;

/// The definition: the plain grammar, applied to each item in turn. Gives the depth.
fn flatten_plainly<'a>(item: &'a [u8], dialect: Dialect, flat: &mut Flat<'a>) -> usize {
    let mut items = Vec::new();
    let own = flat.len();
    let count = grammar::list(item, dialect, |inner| items.push(inner))
        .ok()
        .filter(|(rest, _)| rest.is_empty())
        .map(|(_, count)| count);
    flat.push((item, count, 0));
    let depth = count.map_or(0, |_| {
        1 + items.iter().map(|inner| flatten_plainly(inner, dialect, flat)).max().unwrap_or(0)
    });
    flat[own].2 = flat.len();
    depth
}

pub fn readers_agree(payload: &[u8], dialect: Dialect, max_depth: usize) {
    let mut limits = Limits::DEFAULT;
    let mut tokens = vec![Token::default(); payload.len() / 8];
    let mut plain = Flat::new();
    limits.depth = max_depth;
    let view = List::parse(payload, dialect);
    let tape = Tape::read(payload, dialect, limits, &mut tokens);
    let depth =
        std::str::from_utf8(payload).map_or(0, |_| flatten_plainly(payload, dialect, &mut plain));
    assert_eq!(view.is_ok(), depth > 0);
    let frame = [format!("{:06}:", payload.len()).as_bytes(), payload].concat();
    assert_eq!(
        diagnose(&frame, dialect).inspect(|cause| assert!(!cause.to_string().is_empty())).is_none(),
        depth > 0 || slim::is_bye(payload)
    );
    assert_eq!(grammar::bye(payload).is_ok(), slim::is_bye(payload));
    let view = match view {
        Err(error) => return assert_eq!(tape.err(), Some(error)),
        Ok(_) if depth > max_depth => {
            return assert_eq!(tape.unwrap_err().kind(), ErrorKind::TooDeep);
        }
        Ok(view) => view,
    };
    let tape = tape.unwrap();
    assert_eq!(
        tape.tokens()
            .iter()
            .map(|token| (&payload[token.range()], token.count(), token.next()))
            .collect::<Flat>(),
        plain
    );

    let walked = view.as_item().walk(max_depth).filter(|event| *event != Event::Close);
    let text = |bytes| std::str::from_utf8(bytes).unwrap();
    assert!(walked.eq(
        plain.iter().map(|&(bytes, count, _)| count.map_or(Event::Text(text(bytes)), Event::Open))
    ));
    let (mut rest, _) = grammar::length(&payload[1..]).unwrap();
    for item in view {
        let plainly;
        (rest, plainly) = grammar::item(rest, dialect).unwrap();
        assert_eq!(plainly, item.text().as_bytes());
        assert!(Instruction::parse(item).is_err() || item.as_list().is_some());
        assert!(Reply::parse(item).is_err() || item.as_list().is_some_and(|pair| pair.len() == 2));
    }

    let units: Vec<u16> = view.text().encode_utf16().collect();
    assert!(
        tape.into_utf16().iter().zip(&plain).all(|(token, item)| String::from_utf16(
            &units[token.range()]
        )
        .unwrap()
            == text(item.0))
    );
    let short = Tape::read(payload, dialect, limits, &mut tokens[..plain.len() - 1]).map(drop);
    assert_eq!(short.unwrap_err().kind(), ErrorKind::TapeFull);
    assert_eq!(
        Tape::read_growing(payload, dialect, limits, &mut Vec::new()).unwrap().tokens().len(),
        plain.len()
    );
}

/// The bytes as they are, and as the recipe of a nearly valid message.
pub fn reader(data: &[u8]) {
    let mut source = Unstructured::new(data);
    let padding = source.arbitrary().unwrap_or(false);
    let max_depth = *source.choose(&[128, 128, 1, 2, 3]).unwrap();
    let NearlyValid(frame) = source.arbitrary().unwrap();
    for bytes in [data, &frame] {
        let payload = grammar::length(bytes).map_or(bytes, |(payload, _)| payload);
        for &dialect in Dialect::ALL {
            readers_agree(payload, dialect, max_depth);
            let _ = diagnose(bytes, dialect);
            if let (true, Ok(text)) = (padding, std::str::from_utf8(payload)) {
                let mut writer = Writer::new(Vec::new()).with_dialect(dialect);
                writer.list(|list| {
                    [text, text, &"x".repeat(ROOM)].iter().for_each(|item| list.text(item))
                });
                readers_agree(writer.finish_list().unwrap().text().as_bytes(), dialect, max_depth);
            }
        }
    }
}

/// The encoding as the specification words it.
fn encode_plainly(tree: &Tree, dialect: Dialect) -> String {
    let length = |text: &str| match dialect {
        Dialect::Utf16 => text.encode_utf16().count(),
        Dialect::CodePoints => text.chars().count(),
        _ => text.len(),
    };
    match tree {
        Tree::Text(text) => text.clone(),
        Tree::List(items) => {
            let body: String = items
                .iter()
                .map(|item| encode_plainly(item, dialect))
                .map(|item| format!("{:06}:{item}:", length(&item)))
                .collect();
            format!("[{:06}:{body}]", items.len())
        }
    }
}

fn shape_of(tree: &Tree, shape: &mut Vec<u32>, units: &mut Vec<u16>) {
    match tree {
        Tree::Text(text) => {
            shape.push(text.encode_utf16().count() as u32);
            units.extend(text.encode_utf16());
        }
        Tree::List(items) => {
            shape.push(SHAPE_LIST + items.len() as u32);
            items.iter().for_each(|item| shape_of(item, shape, units));
        }
    }
}

pub fn tree_survives(tree: &Tree, room: usize) {
    for &dialect in Dialect::ALL {
        let frame = tree.to_frame(dialect);
        let payload = encode_plainly(tree, dialect);
        assert_eq!(frame, format!("{:06}:{payload}", payload.len()).as_bytes());
        assert_eq!(&Tree::of(List::parse(payload.as_bytes(), dialect).unwrap().as_item()), tree);
        readers_agree(payload.as_bytes(), dialect, 128);

        let mut space = vec![0; room % (frame.len() + 2)];
        let mut shape = Vec::new();
        let mut units = Vec::new();
        let fits = space.len() >= frame.len();
        let mut bounded = Writer::new(&mut space[..]).with_dialect(dialect);
        tree.write(&mut bounded);
        assert_eq!(
            bounded.finish().map_err(|full| (full.kind(), full.amount())),
            if fits { Ok(&frame[..]) } else { Err((ErrorKind::BufferFull, frame.len())) }
        );

        shape_of(tree, &mut shape, &mut units);
        let mut from_utf16 = Writer::new(Vec::new()).with_dialect(dialect);
        assert!(from_utf16.shaped(&shape[1..], &units[..0]).is_err() || shape.len() > 1);
        from_utf16.clear();
        from_utf16.shaped(&shape, &units).unwrap();
        assert_eq!(from_utf16.finish().unwrap(), frame);
    }
}

/// Writing and then reading gives the same, for trees and for converted values.
pub fn round_trip(data: &[u8]) {
    let mut source = Unstructured::new(data);
    let (room, number, tree): (usize, f64, Tree) = source.arbitrary().unwrap();
    tree_survives(&tree, room);

    let read = convert::parse_float(&convert::Float(number).to_string()).unwrap();
    assert!(read.to_bits() == number.to_bits() || (read.is_nan() && number.is_nan()));
    let text = &*String::from_utf8_lossy(data);
    let rows = [(text, "v"), ("k", text)];
    let table = convert::QueryRow(rows).to_string();
    assert!(
        convert::parse_hash(&table)
            .map(|(key, value)| (key.to_string(), value.to_string()))
            .eq(rows.map(|(key, value)| (key.into(), value.into())))
    );
    assert!(
        convert::parse_hash(text)
            .all(|(key, value)| key.to_string().len() + value.to_string().len() < text.len())
    );
    assert!(convert::parse_list(text).all(|item| !item.contains(',')));
    if let Ok(date) = convert::Date::parse(text) {
        assert_eq!(convert::Date::parse(&date.to_string()), Ok(date));
    }

    let (year, month, day): (u16, u8, u8) = Unstructured::new(data).arbitrary().unwrap();
    if let Some(date) = convert::Date::new(year, month, day) {
        assert_eq!((date.year(), date.month(), date.day()), (year, month, day));
        assert_eq!(convert::Date::parse(&date.to_string()), Ok(date));
    }

    let mut writer = Writer::new(Vec::new());
    writer.list(|list| list.display(format_args!("{text}{room}")));
    assert_eq!(writer.finish_list().unwrap().get(0).unwrap().text(), format!("{text}{room}"));
    writer.clear();
    writer.list(|batch| batch.reply("id", |value| value.exception(slim::Exception::new(text))));
    let slim::Answer::Exception(read) =
        Reply::parse(writer.finish_list().unwrap().get(0).unwrap()).unwrap().answer
    else {
        panic!("not an exception")
    };
    assert!(read.detail.contains(text) || read.control.is_some());
    assert!(text.is_empty() || text.contains(">>") || read.message == Some(text));
}

/// Every kernel gives the plain answer, at any alignment.
pub fn kernels(data: &[u8]) {
    let repeated = data.repeat(if data.first() == Some(&0xF0) { 9000 / data.len() + 1 } else { 1 });
    for bytes in [&repeated[..], String::from_utf8_lossy(data).as_bytes()] {
        for start in 0..bytes.len().min(3) {
            assert_eq!(slimwire_core::kernel::first_to_disagree(&bytes[start..]), None);
        }
    }
}
