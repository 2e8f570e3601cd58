//! Reading Swank, SkillBridge and Prococol.

use crate::report::Report;
use crate::timing::{Rival, rival};
use anyhow::{Result, ensure};
use slimwire_core::swank::{Token, Tokens, Value};
use slimwire_core::{Framer, Framing, Limits, prococol, skillbridge, swank};
use std::hint::black_box;

/// Calls `read` on each payload, and adds up the results.
fn read_all(framing: Framing, mut stream: &[u8], read: impl Fn(&[u8]) -> usize) -> usize {
    let mut framer = Framer::new(framing, [0; 0]);
    let mut sum = 0;
    while let Some(frame) = framer.feed(&mut stream).expect("workloads are well formed") {
        sum += read(frame.payload);
    }
    sum
}

/// A long backtrace and an indentation table, which are the large messages of a real session.
fn swank_traffic() -> Result<Vec<u8>> {
    let frames: String = (0..200)
        .map(|n| {
            format!(
                "({n} \"(SB-INT:SIMPLE-EVAL-IN-LEXENV (COMPUTE-TOTAL {n} \\\"basket\\\") \
                 #<NULL-LEXENV>)\" (:restartable t)) "
            )
        })
        .collect();
    let rules: String = (0..600)
        .map(|n| {
            format!(
                "(\"with-open-thing-{n}\" {} (\"COMMON-LISP-USER\" \"SB-IMPL\" \"SWANK\")) ",
                n % 4
            )
        })
        .collect();
    let debug = format!(
        "(:debug 1 1 (\"division by zero\" \"[Condition of type ERROR]\" nil) ((\"RETRY\" \
         \"Retry.\")) ({frames}) (7))"
    );
    let mut writer = swank::Writer::new(Vec::new());
    [debug, format!("(:indentation-update ({rules}))")]
        .iter()
        .try_for_each(|payload| writer.payload(payload.as_bytes()))?;
    Ok(writer.bytes().to_vec())
}

/// Each atom is classified and each string found. Both readers count strings and add up integers.
fn read_expression(payload: &[u8]) -> usize {
    let weigh = |token| match token {
        Ok(Token::String(string)) => usize::from(black_box(Some(string)).is_some()),
        Ok(Token::Atom(atom)) => {
            if let Value::Integer(integer) = atom.value() {
                integer as usize
            } else {
                0
            }
        }
        other => other.map(|_| 0).expect("workloads are well formed"),
    };
    Tokens::new(payload, Limits::DEFAULT).expect("workloads are UTF-8").map(weigh).sum()
}

fn weigh_lexpr(value: &lexpr::Value) -> usize {
    value.list_iter().map_or_else(
        || value.as_u64().unwrap_or(value.is_string().into()) as usize,
        |items| items.map(weigh_lexpr).sum(),
    )
}

fn read_with_lexpr(payload: &[u8]) -> usize {
    weigh_lexpr(
        &lexpr::from_slice_custom(payload, lexpr::parse::Options::elisp())
            .expect("lexpr reads the workload"),
    )
}

fn race<'a>(report: &mut Report, name: &str, stream: &'a [u8], mut rivals: Vec<Rival<'a>>) {
    let mut copy = stream.to_vec();
    rivals.push(rival("memcpy", move || black_box(&mut copy).copy_from_slice(black_box(stream))));
    report.race(name, "decode", 1, Some(stream.len()), rivals);
}

pub fn measure(report: &mut Report) -> Result<()> {
    let stream = &swank_traffic()?;
    let ours = || read_all(Framing::Swank, black_box(stream), read_expression);
    let theirs = || read_all(Framing::Swank, black_box(stream), read_with_lexpr);
    ensure!(ours() == theirs(), "the readers of s-expressions disagree");
    race(report, "swank", stream, vec![rival("slimwire", ours), rival("lexpr", theirs)]);

    let mut writer = skillbridge::Writer::new(Vec::new());
    (0..1000).try_for_each(|n| {
        writer.reply(skillbridge::Answer::Success(&format!(
            "[Remote(\"__py_db_0x{n:08x}\"),{n},\"metal1\"]"
        )))
    })?;
    let read = |payload: &[u8]| {
        if let Ok(skillbridge::Answer::Success(value)) = skillbridge::Answer::parse(payload) {
            value.len()
        } else {
            panic!("workloads are well formed")
        }
    };
    race(
        report,
        "skillbridge",
        writer.bytes(),
        vec![rival("slimwire", || read_all(Framing::SkillBridge, black_box(writer.bytes()), read))],
    );

    let mut writer = prococol::Writer::new(Vec::new());
    let log = "warning: unused variable `total`\n  --> src/basket.rs:12:9\n% of lines covered: \
               87\n"
        .repeat(4);
    (0..1000).try_for_each(|n| {
        writer.message(
            "problem",
            [("path", "src/basket.rs"), ("line", &n.to_string()), ("text", &log)],
        )
    })?;
    let read = |payload: &[u8]| {
        prococol::Message::parse(payload)
            .expect("workloads are well formed")
            .fields()
            .flat_map(|(_, value)| value.lines())
            .map(str::len)
            .sum()
    };
    race(
        report,
        "prococol",
        writer.bytes(),
        vec![rival("slimwire", || read_all(Framing::Prococol, black_box(writer.bytes()), read))],
    );
    Ok(())
}
