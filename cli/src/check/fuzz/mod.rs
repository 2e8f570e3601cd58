//! `slimwire check --fuzz`: generated conversations go to a server and to our own engine, and the
//! first difference is shrunk, explained and saved.

mod generate;
mod model;
mod shrink;

use super::peer::{Peer, Trouble, abridged, frame_of, json_of};
use super::reference::{ECHO, offers};
use super::{Settings, Verdict, wire};
use crate::process;
use anyhow::{Context, Result};
use generate::Random;
use model::{Model, list_in};
use serde_json::{Value, json};
use slimwire_core::Limits;
use slimwire_core::slim::{Version, Writer};
use std::io::{self, Write};
use std::path::PathBuf;
use std::time::{Duration, Instant, SystemTime};

const SHRINKING_TIME: Duration = Duration::from_secs(30);
/// The limit for each reply while shrinking. With the usual limit, a server that hangs would use up
/// the shrinking time in a few tries.
const SHRINKING_REPLY_TIME: Duration = Duration::from_secs(1);
const PROGRESS_INTERVAL: Duration = Duration::from_secs(2);

#[derive(clap::Args)]
pub struct Campaign {
    /// Instead of the fixed checks, send generated conversations to the demo fixtures
    #[arg(long)]
    pub fuzz: bool,
    /// How long to fuzz
    #[arg(long, value_name = "SECONDS", default_value = "60", requires = "fuzz", value_parser = crate::parse_seconds)]
    time: Duration,
    /// The same seed gives the same conversations [default: from the clock]
    #[arg(long, requires = "fuzz")]
    seed: Option<u64>,
    /// Where a failure is saved as a recording
    #[arg(long, value_name = "DIR", default_value = ".", requires = "fuzz")]
    save: PathBuf,
}

/// How the instructions of a conversation travel.
#[derive(Clone, Copy)]
struct Delivery {
    batch_size: usize,
    /// Into how many writes each batch is split.
    writes: usize,
}

struct Difference {
    trouble: Trouble,
    /// How many instructions had been sent.
    sent: usize,
}

pub fn run(settings: &Settings) -> Result<u8> {
    let campaign = &settings.campaign;
    let offered = Peer::start(settings, &[])?.map(|mut peer| offers(&mut peer, ECHO));
    match offered {
        Ok(true) => {}
        Ok(false) => anyhow::bail!("--fuzz needs the demo fixtures, and the server has no {ECHO}"),
        Err(trouble) => return conclude(settings, &Verdict::Failed(trouble)),
    }
    let seed = campaign
        .seed
        .unwrap_or_else(|| SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_secs());
    let mut random = Random(seed);
    let start = Instant::now();
    let mut next_progress = start;
    let mut sent = 0;
    while start.elapsed() < campaign.time && process::signal().is_none() {
        if Instant::now() >= next_progress {
            next_progress += PROGRESS_INTERVAL;
            note(&format!("seed {seed}: {sent} instructions in {} s", start.elapsed().as_secs()));
        }
        let instructions = random.conversation();
        let delivery = Delivery { batch_size: 5 + random.below(60), writes: 1 + random.below(5) };
        let found = converse(settings, &instructions, delivery, settings.time_limit)?;
        if let Some(difference) = found.filter(|_| process::signal().is_none()) {
            note("a reply differs; shrinking the conversation");
            let trouble = explain(settings, &instructions[..difference.sent], delivery, seed)?;
            return conclude(settings, &Verdict::Failed(trouble.unwrap_or(difference.trouble)));
        }
        sent += instructions.len();
    }
    note(&format!("seed {seed}: {sent} instructions, and every reply was right"));
    conclude(settings, &Verdict::Passed)
}

fn note(text: &str) {
    // A closed standard error must not stop the fuzzing.
    let _ = writeln!(io::stderr(), "{text}");
}

fn conclude(settings: &Settings, verdict: &Verdict) -> Result<u8> {
    let print = if settings.json { Verdict::print_json } else { Verdict::print };
    print(verdict, "fuzz", &mut io::stdout())?;
    Ok(process::signal().unwrap_or(u8::from(matches!(verdict, Verdict::Failed(_)))))
}

fn frame_with_ids(instructions: &[Value]) -> Vec<u8> {
    let with_id = |(number, words): (usize, &Value)| {
        [&[json!(format!("fuzz_{number}"))][..], words.as_array().map_or(&[][..], Vec::as_slice)]
            .concat()
    };
    frame_of(&instructions.iter().enumerate().map(with_id).collect())
}

/// Runs a conversation on a new server.
fn converse(
    settings: &Settings,
    instructions: &[Value],
    delivery: Delivery,
    time_limit: Duration,
) -> Result<Option<Difference>> {
    let mut peer = match Peer::start(settings, &[])? {
        Ok(peer) => peer,
        Err(trouble) => return Ok(Some(Difference { trouble, sent: 0 })),
    };
    peer.time_limit = time_limit;
    let mut model = Model::default();
    let mut sent = 0;
    for batch in instructions.chunks(delivery.batch_size) {
        let frame = frame_with_ids(batch);
        let expected = json_of(list_in(&model.reply(&frame)?)?.as_item(), Limits::DEFAULT.depth);
        peer.send(&frame, frame.len().div_ceil(delivery.writes));
        sent += batch.len();
        let compared = peer.receive(&expected.to_string()).and_then(|came| {
            match (0..batch.len()).find(|&index| !agree(&expected[index], &came[index])) {
                Some(index) => Err(peer.trouble(
                    &expected[index].to_string(),
                    abridged(came[index].to_string().as_bytes()),
                    "",
                )),
                None => Ok(()),
            }
        });
        if let Err(trouble) = compared {
            return Ok(Some(Difference { trouble, sent }));
        }
    }
    Ok(None)
}

/// Whether two replies agree. Any two exceptions do, since each server words them in its own way.
fn agree(expected: &Value, came: &Value) -> bool {
    let is_exception =
        |pair: &Value| pair[1].as_str().is_some_and(|text| text.starts_with("__EXCEPTION__:"));
    expected == came || (expected[0] == came[0] && is_exception(expected) && is_exception(came))
}

/// Shrinks and saves a failing conversation. None if it does not fail again.
fn explain(
    settings: &Settings,
    instructions: &[Value],
    delivery: Delivery,
    seed: u64,
) -> Result<Option<Trouble>> {
    let time_limit = settings.time_limit.min(SHRINKING_REPLY_TIME);
    let attempt = |instructions: &[Value], delivery| {
        converse(settings, instructions, delivery, time_limit).ok().flatten()
    };
    let unsplit = Delivery { writes: 1, ..delivery };
    let needs_splitting = attempt(instructions, unsplit).is_none();
    let delivery = if needs_splitting { delivery } else { unsplit };
    let start = Instant::now();
    let small = shrink::shrink(instructions.into(), |candidate| {
        let has_time = start.elapsed() < SHRINKING_TIME && process::signal().is_none();
        has_time && makes_its_instances(candidate) && attempt(candidate, delivery).is_some()
    });
    let recording = save(&settings.campaign.save, seed, &small)?;
    note(&format!("saved; run it again with: slimwire replay {} -- COMMAND", recording.display()));
    Ok(attempt(&small, delivery).map(|Difference { trouble, .. }| {
        let guess = if needs_splitting { wire::SHORT_READ } else { likely_cause(&small, &trouble) };
        let symptom = if trouble.cause.is_empty() { "" } else { "; " };
        Trouble {
            sent: json!(small).to_string(),
            cause: format!("{guess}{symptom}{}", trouble.cause),
            ..trouble
        }
    }))
}

/// Whether each instance is made before it is called. Otherwise shrinking would turn the failure
/// into a different one.
fn makes_its_instances(instructions: &[Value]) -> bool {
    instructions.iter().enumerate().all(|(index, words)| {
        let instance = match words[0].as_str() {
            Some("call") => &words[1],
            Some("callAndAssign") => &words[2],
            _ => return true,
        };
        instructions[..index].iter().any(|earlier| earlier[0] == "make" && earlier[1] == *instance)
    })
}

/// Guesses the cause from the shrunk instructions, since all that is left of them is needed for the
/// failure.
fn likely_cause(instructions: &[Value], trouble: &Trouble) -> &'static str {
    let text = json!(instructions).to_string();
    let last = instructions.last().map(Value::to_string).unwrap_or_default();
    let is_assigned =
        |name: &str| instructions.iter().any(|words| words[1] == name && words[0] != "call");
    let names_in = |text: &str| -> Vec<String> {
        let name =
            |rest: &str| rest.chars().take_while(|letter| letter.is_alphanumeric()).collect();
        text.split('$').skip(1).map(name).collect()
    };
    let has_prefix = |name: &String| {
        !is_assigned(name) && name.char_indices().any(|(at, _)| is_assigned(&name[..at]))
    };
    let keeps_a_result = instructions.iter().any(|words| words[0] == "callAndAssign");
    if names_in(&text).iter().any(has_prefix) {
        "the server must replace the longest prefix of a symbol's name that is defined"
    } else if trouble.expected.contains("\"null\"") || (keeps_a_result && text.contains("\"text\""))
    {
        "the server loses a null: it reads null, and a symbol that holds one is not replaced inside text"
    } else if text.contains('$') {
        "the server replaces symbols otherwise than FitNesse's own does"
    } else if !text.is_ascii() {
        "the server miscounts text that is not ASCII: frames count bytes, and inner lengths UTF-16 units"
    } else if last.matches('[').count() > 1 {
        "the server mishandles lists"
    } else {
        "the server's reply is not what FitNesse's own would be"
    }
}

/// Writes the conversation with the right replies, and gives the client's file.
fn save(folder: &std::path::Path, seed: u64, instructions: &[Value]) -> Result<PathBuf> {
    let frame = frame_with_ids(instructions);
    let mut greeting = Writer::new(Vec::new());
    greeting.greeting(Version::CURRENT);
    let mut bye = Writer::new(Vec::new());
    bye.bye();
    let client = [&frame, bye.finish()?].concat();
    let server = [greeting.finish()?, &Model::default().reply(&frame)?].concat();
    let path = |side| folder.join(format!("fuzz-{seed}.{side}.bin"));
    std::fs::create_dir_all(folder)
        .and_then(|()| std::fs::write(path("client"), client))
        .and_then(|()| std::fs::write(path("server"), server))
        .with_context(|| {
            format!("cannot save in {}; name another folder with --save", folder.display())
        })?;
    Ok(path("client"))
}
