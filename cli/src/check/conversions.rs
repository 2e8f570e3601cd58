//! A sample of the generated comparison with Java's server, so that a port's author needs no Java.
//! The tests run these cases against Java's server too.

use super::peer::{Peer, Trouble, frame_of};
use super::reference::ECHO;
use serde_json::json;

const FAILS: Option<&str> = None;

/// A method of `demo.Echo`, its first argument, and Java's answer. `$nothing` holds null, and
/// `$void` the result of a method that returns nothing.
const CASES: &[(&str, &str, Option<&str>)] = &[
    ("add", "+3", Some("4")),
    ("add", "007", Some("8")),
    ("add", " ", Some("1")),
    ("add", " 5 ", FAILS),
    ("add", "1.0", FAILS),
    ("add", "1_000", FAILS),
    ("add", "0x10", FAILS),
    ("add", "12 apples", FAILS),
    ("add", "$undefined", FAILS),
    ("add", "$nothing", FAILS),
    ("half", "1e3", Some("500.0")),
    ("half", "4e7", Some("2.0E7")),
    ("half", "0.001", Some("5.0E-4")),
    ("half", "-0", Some("-0.0")),
    ("half", "NaN", Some("NaN")),
    ("half", "inf", FAILS),
    ("half", "1,5", FAILS),
    ("half", "$nothing", FAILS),
    ("negate", "YES", Some("false")),
    ("negate", "1", Some("true")),
    ("negate", " true", Some("true")),
    ("negate", "$nothing", FAILS),
    ("negate", "$void", FAILS),
    ("nextDay", "28-feb-2024", Some("29-Feb-2024")),
    ("nextDay", "15-Mar", FAILS),
    ("nextDay", "13:45", FAILS),
    ("size", "[a, b]", Some("2")),
    ("size", "a,b,,", Some("2")),
    ("size", "[]", Some("0")),
];

pub fn check(peer: &mut Peer) -> Result<(), Trouble> {
    let set_up = json!([
        ["1", "make", "e", ECHO],
        ["2", "callAndAssign", "nothing", "e", "text"],
        ["3", "callAndAssign", "void", "e", "setText", "x"],
    ]);
    peer.send(&frame_of(&set_up), usize::MAX);
    peer.receive("three replies")?;
    for &(method, argument, expected) in CASES {
        let mut instruction = vec!["id", "call", "e", method, argument];
        instruction.extend((method == "add").then_some("1"));
        let shown = expected.unwrap_or("an exception");
        peer.send(&frame_of(&json!([instruction])), usize::MAX);
        let reply = peer.receive(shown)?[0][1].clone();
        let has_failed = reply.as_str().is_some_and(|text| text.starts_with("__EXCEPTION__:"));
        let cause = match expected {
            Some(value) if reply != value => "the server converts this otherwise than Java's does",
            None if !has_failed && ["$nothing", "$void"].contains(&argument) => {
                "the server loses a null: it passes the fixture a value where the symbol has none"
            }
            None if !has_failed => {
                "the server accepts what Java's refuses, so a mistake on a page can look right"
            }
            _ => continue,
        };
        return Err(peer.trouble(shown, reply.to_string(), cause));
    }
    Ok(())
}
