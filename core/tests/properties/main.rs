//! The properties that the fuzz targets assert, on seeded inputs, and on the real captures.

mod call;
mod captures;
mod codec;
mod conversation;
mod engine;
mod framing;
mod launch;
mod link;
mod others;
mod steps;
mod times;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use slimwire_core::Dialect;
use slimwire_core::slim::generate::{NearlyValid, Tree};

fn noise(most: usize) -> impl Strategy<Value = Vec<u8>> {
    prop::collection::vec(any::<u8>(), 0..most)
}

/// Runs of the pieces that a protocol is made of, which random bytes would seldom hit.
fn made_of(pieces: &'static [&'static str]) -> impl Strategy<Value = Vec<u8>> {
    prop::collection::vec(prop::sample::select(pieces), 0..14)
        .prop_map(|pieces| pieces.concat().into_bytes())
}

const SLIM: &[&str] = &[
    "Slim -- V",
    "0.5",
    "\n",
    "\r",
    " ",
    "000003:bye",
    "000009:",
    "[000000:]",
    "[000001:",
    "000002:",
    "😀",
    ":",
    "]",
    "0",
    "x",
];
const FLAGS: &[&str] =
    &["-v ", "-d ", "-s 5 ", "-s ", "--bind ::1 ", "-ssl ", "8085", " ", ":", "\n"];
const TIMES: &[&str] = &["batch ", "call ", "1 ", "25", "\n", "\r\n", "-", "x"];
const LISP: &[&str] = &[
    "(", "(", ")", ")", " ", " . ", "\"", "\\", "|", "'", "#", "#<", ">", "#\\", ":return ",
    "(:ok ", ":ping 1 ", "nil", "1", "-2.5d0", "é", ";", "\n",
];
const LINES: &[&str] = &[
    "%MSG ",
    "%KEY k",
    "%STR ",
    "%TXT",
    "%ENDTXT",
    "%ENDMSG",
    "\n",
    "\n",
    "\n",
    "\r",
    "\\",
    "%",
    "é",
    "000002()",
    "         1a",
    "000000000",
];

proptest! {
    #![proptest_config(Config {
        cases: 1500,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    })]

    #[test]
    fn view_tape_and_grammar_agree(data in prop_oneof![noise(400), made_of(SLIM)]) {
        codec::reader(&data);
    }

    #[test]
    fn what_is_written_is_read_in_each_dialect(data in noise(300)) {
        codec::round_trip(&data);
    }

    #[test]
    fn the_rules_of_a_call_hold(data in noise(200)) {
        call::call(&data);
    }

    #[test]
    fn kernels_agree(data in noise(300)) {
        codec::kernels(&data);
    }

    #[test]
    fn any_split_equals_no_split(
        data in prop_oneof![noise(40), made_of(SLIM), made_of(LINES)],
        recipe in noise(100),
    ) {
        let NearlyValid(frame) = arbitrary::Unstructured::new(&recipe).arbitrary().unwrap();
        framing::framer(&data);
        framing::framer(&[frame, data].concat());
    }

    #[test]
    fn the_engine_replies_well_and_releases_once(data in noise(1500)) {
        engine::engine(&data);
    }

    #[test]
    fn flags_and_prints_lose_nothing(data in prop_oneof![noise(40), made_of(FLAGS)]) {
        launch::launch(&data);
    }

    #[test]
    fn steps_get_the_reply_of_the_whole_batch(data in noise(600)) {
        steps::steps(&data);
    }

    #[test]
    fn pairing_loses_nothing_and_hides_no_failure(data in noise(600)) {
        conversation::conversation(&data);
    }

    #[test]
    fn a_board_believes_only_whole_packets(data in noise(300)) {
        link::link(&data);
    }

    #[test]
    fn times_are_read_as_written(data in prop_oneof![noise(100), made_of(TIMES)]) {
        times::times(&data);
    }

    #[test]
    fn swank_survives(data in prop_oneof![noise(40), made_of(LISP)]) {
        others::swank(&data);
    }

    #[test]
    fn skillbridge_keeps_answers_with_their_questions(
        data in prop_oneof![noise(200), "[ -~\n]{0,200}".prop_map(String::into_bytes)],
    ) {
        others::skillbridge(&data);
    }

    #[test]
    fn prococol_survives(data in prop_oneof![noise(40), made_of(LINES)]) {
        others::prococol(&data);
    }
}

#[test]
fn lengths_and_counts_pass_six_digits_at_every_level() {
    let text = |piece: &str, count| Tree::Text(piece.repeat(count));
    for units in [999_980, 999_999, 1_000_000] {
        codec::tree_survives(
            &Tree::List(vec![
                Tree::List(vec![text("x", units), text("😀", 1)]),
                text("😀", units / 2),
            ]),
            usize::MAX,
        );
    }
    codec::tree_survives(&Tree::List(vec![Tree::List(vec![text("", 0); 1_000_000])]), 8_000_000);
}

fn texts(texts: &[&str]) -> Tree {
    Tree::List(texts.iter().map(|text| Tree::Text(text.to_string())).collect())
}

/// The payload of `items` with the room after them that the fastest paths need.
fn with_room(items: Vec<Tree>, dialect: Dialect) -> Vec<u8> {
    let room = Tree::Text("x".repeat(codec::ROOM));
    Tree::List(vec![Tree::List(items), room]).to_frame(dialect).split_off(7)
}

#[test]
fn one_wrong_byte_in_a_run_of_short_lists_is_judged_as_the_grammar_judges_it() {
    let row = |last| Tree::List(vec![texts(&["id", "7"]), texts(&["", last])]);
    let ascii = vec![row("abc"), row(""), texts(&["k", "v"]), texts(&["a", "b", "c"]), texts(&[])];
    let mixed = vec![texts(&["é", "😀 x"]), texts(&["a", "b", "xé"]), row("é"), row("e")];
    for items in [ascii.clone(), [&ascii[..], &mixed, &ascii].concat()] {
        let payload = with_room(items, Dialect::Utf16);
        for (place, byte) in (0..payload.len() - codec::ROOM)
            .flat_map(|place| b"012359:;/[]x".map(|byte| (place, byte)))
        {
            let mut damaged = payload.clone();
            damaged[place] = byte;
            codec::readers_agree(&damaged, Dialect::Utf16, 128);
        }
        (1..=4).for_each(|depth| codec::readers_agree(&payload, Dialect::Utf16, depth));
    }
}

#[test]
fn lists_are_read_alike_on_either_side_of_what_counts_as_short() {
    for (size, piece) in
        (0..70).chain(470..530).flat_map(|size| ["x", "é", "😀"].map(|p| (size, p)))
    {
        let text = piece.repeat(size);
        let pair = texts(&["k", &text]);
        let items = vec![
            Tree::List(vec![pair.clone(), texts(&[&text, "v"])]),
            pair,
            texts(&[&text, "a", piece]),
            texts(&vec![""; size]),
            Tree::List(vec![texts(&["k", "v"]); size]),
        ];
        for &dialect in Dialect::ALL {
            codec::readers_agree(&with_room(items.clone(), dialect), dialect, 128);
        }
    }
}
