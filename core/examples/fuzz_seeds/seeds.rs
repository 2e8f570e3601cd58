//! Seeds for a fuzzer: valid and nearly valid Slim, and a little of each other protocol.

use arbitrary::Unstructured;
use slimwire_core::slim::generate::NearlyValid;
use slimwire_core::{prococol, skillbridge, swank};
use std::error::Error;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::Path;

pub fn write(folder: &Path) -> Result<(), Box<dyn Error>> {
    let mut seeds = Vec::new();
    let mut random = DefaultHasher::new();
    for seed in 0..100 {
        let recipe: Vec<_> = (0..300)
            .map(|place| {
                (seed, place).hash(&mut random);
                random.finish() as u8
            })
            .collect();
        let NearlyValid(frame) = Unstructured::new(&recipe).arbitrary()?;
        seeds.extend([[b"banner\nSlim -- V0.5\n", &frame[..]].concat(), frame, recipe]);
    }

    let session = "(:return (:ok (:version \"2.32\")) 1)\n(:debug 1 1 (\"a\" \"b\" nil) ((\"A\" \
                   \"b\")) ((0 \"f\" (:x t))) (2))\n(:ping 1 2)\n(:reader-error \"(:emacs-rex \
                   (x:y) nil t 2)\" \"why\")\n(:new-package \"P\" \"p\")\n(:indentation-update \
                   ((a . 1) (\"b\" 2 (\"P\"))))";
    let mut lisp = swank::Writer::new(Vec::new());
    let mut skill = skillbridge::Writer::new(Vec::new());
    let mut lines = prococol::Writer::new(Vec::new());
    session.lines().try_for_each(|payload| lisp.payload(payload.as_bytes()))?;
    skill.request("plus(1 2)").and_then(|()| skill.reply(skillbridge::Answer::Failure("é")))?;
    lines.message("name", [("key", "value"), ("text", "\n%one\n\\%two")])?;
    seeds.extend(
        session
            .lines()
            .map(str::as_bytes)
            .chain([session.as_bytes(), lisp.bytes(), skill.bytes(), lines.bytes()])
            .map(<[u8]>::to_vec),
    );

    seeds.extend(
        ["-v -s 5 -d --bind ::1 8085", "29-Feb-2024", "Slim -- V0.5\n"].map(|text| text.into()),
    );

    std::fs::create_dir_all(folder)?;
    Ok(seeds
        .iter()
        .enumerate()
        .try_for_each(|(number, seed)| std::fs::write(folder.join(number.to_string()), seed))?)
}
