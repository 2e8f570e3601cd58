//! The rules of a call agree with plain statements of themselves, whatever they are given.

use arbitrary::{Result, Unstructured};
use slimwire_core::slim::call::*;
use slimwire_core::slim::{Arg, Outcome, Purpose, Writer};
use std::ops::RangeInclusive;

const PIECES: &[&str] = &[
    "",
    " ",
    "-",
    "+",
    "0",
    "1",
    "128",
    "9223372036854775808",
    ".5",
    "e9",
    "true",
    "é",
    "😀",
    "[",
    "]",
    ", ",
    "$a",
    "Till@",
    "28-Feb-2024",
    "<table><tr><td>",
    "</td><td>",
    "</td></tr></table>",
    "set",
    "get",
    "_",
    "url",
    "Url",
    "URL",
];

pub fn call(data: &[u8]) {
    for property in [converting, choosing, reporting] {
        // Running out of input ends a property early, and is no fault.
        let _ = property(&mut Unstructured::new(data));
    }
}

fn text(input: &mut Unstructured<'_>) -> Result<String> {
    if input.ratio(1, 4)? {
        return input.arbitrary();
    }
    (0..input.int_in_range(0..=4)?).map(|_| input.choose(PIECES).copied()).collect()
}

fn converting(input: &mut Unstructured<'_>) -> Result<()> {
    let cell = text(input)?;
    let name = text(input)?;
    let bits = *input.choose(&[8, 16, 32, 64])?;
    for kind in (0..).map_while(Kind::from_code) {
        let wanted = Type::named(kind, &name).with_bits(bits);
        let number = cell.parse::<i128>().ok();
        match convert(Arg::Text(&cell), wanted) {
            Some(Value::Null) => panic!("only an optional type has null"),
            Some(Value::Integer(value)) => {
                assert_eq!(i128::from(value), number.unwrap_or(0));
                assert!((-1 << (bits - 1)..1 << (bits - 1)).contains(&i128::from(value)));
            }
            Some(Value::Unsigned(value)) => {
                assert_eq!(i128::from(value), number.unwrap_or(0));
                assert!(i128::from(value) < 1 << bits);
            }
            Some(Value::Member(index)) => assert!(index < name.split(", ").count()),
            Some(Value::List(items)) => {
                items.for_each(|item| assert!(cell.contains(&item.to_string())))
            }
            Some(Value::Hash(rows)) => assert!(rows.count() <= cell.len()),
            Some(_) => {}
            None => {
                assert!(kind != Kind::Integer || number.is_none_or(|number| number.abs() > 127));
                let message = Refusal::new(Arg::Text(&cell), wanted).in_argument(2).to_string();
                assert!(message.contains(&cell) && message.ends_with("(argument 2)"));
            }
        }
    }
    Ok(())
}

struct Declared {
    name: String,
    role: Role,
    is_static: bool,
    counts: RangeInclusive<usize>,
}

impl Member for Declared {
    fn name(&self) -> &[u8] {
        self.name.as_bytes()
    }

    fn role(&self) -> Role {
        self.role
    }

    fn is_static(&self) -> bool {
        self.is_static
    }

    fn counts(&self) -> RangeInclusive<usize> {
        self.counts.clone()
    }
}

fn choosing(input: &mut Unstructured<'_>) -> Result<()> {
    let mut members = Vec::new();
    for _ in 0..input.int_in_range(0..=6)? {
        let fewest = input.int_in_range(0..=2)?;
        members.push(Declared {
            name: text(input)?,
            role: *input.choose(&[Role::Method, Role::Getter, Role::Setter, Role::Constructor])?,
            is_static: input.arbitrary()?,
            counts: fewest..=*input.choose(&[fewest, fewest + 1, usize::MAX])?,
        });
    }
    let name = text(input)?;
    let count = input.int_in_range(0..=2)?;
    let route = *input.choose(&[Route::Instance, Route::Static])?;
    let naming = *input.choose(&[Naming::Exact, Naming::SnakeCase, Naming::FitSharp])?;
    let candidates = Call::counted(route, &name, count, naming).candidates(members.iter());
    let found: Vec<_> = candidates.map(|(index, _)| index).collect();
    for (index, member) in members.iter().enumerate() {
        let times = found.iter().filter(|&&other| other == index).count();
        let can_be_called = member.counts.contains(&count)
            && member.role != Role::Constructor
            && (member.is_static || route == Route::Instance);
        let is_named =
            member.name == name && member.role != Role::Setter && naming != Naming::FitSharp;
        assert!(times <= usize::from(can_be_called));
        assert!(times >= usize::from(can_be_called && is_named));
    }
    list_members(members.iter(), naming, &mut |_| {});
    Ok(())
}

fn reporting(input: &mut Unstructured<'_>) -> Result<()> {
    let texts = [text(input)?, text(input)?];
    let mut nodes = Vec::new();
    for _ in 0..input.int_in_range(1..=20)? {
        nodes.push(match input.int_in_range(0..=5)? {
            0 => Node::Null,
            1 => Node::List(input.int_in_range(0..=3)?),
            2 => Node::Map(input.int_in_range(0..=2)?),
            3 => Node::Object { class: "Till", identity: input.int_in_range(1..=9)? },
            _ => Node::Text(input.choose(&texts)?),
        });
    }
    let mut spelled = String::new();
    let is_whole = spell_nodes(nodes.clone(), &mut |piece| spelled.push_str(piece)).is_ok();
    assert_eq!(
        report(nodes.clone(), Purpose::Rows, &mut Writer::new(Vec::new())).is_ok(),
        is_whole
    );
    let looks_like_a_list = texts.iter().any(|text| text.starts_with("[0"));
    match report(nodes, Purpose::Show, &mut Writer::new(Vec::new())) {
        Ok(Outcome::Text(text)) => assert_eq!(text, spelled),
        Ok(Outcome::List(list)) => assert!(looks_like_a_list || list.to_string() == spelled),
        Ok(_) => assert_eq!(spelled, "null"),
        Err(_) => assert!(!is_whole),
    }
    Ok(())
}
