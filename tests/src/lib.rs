//! What the end-to-end tests share. Every process that they start has a time limit.
#![allow(missing_docs)]

mod compilers;
mod docs;
mod dotnet;
mod process;
mod session;
mod wiki;

pub use compilers::*;
pub use docs::code_blocks;
pub use dotnet::{MCS, Team, assert_answers_as_fitsharp, dotnet_program, runtimes};
pub use process::{Ran, Running, command, eventually, free_port, run, shell};
pub use session::{
    Session, assert_buys_milk, assert_conforms, assert_follows_the_flags, every_case, frame,
    json_lines,
};

pub use wiki::{Report, Wiki, java, java_server};

use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::Write;
use std::path::{Path, PathBuf};

pub fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .ancestors()
        .nth(1)
        .expect("this crate is two folders down")
        .into()
}

/// A path under the checkout, as text.
pub fn at(path: &str) -> String {
    root().join(path).display().to_string()
}

pub fn slimwire() -> String {
    at("target/dist/bin/slimwire")
}

pub fn demo(language: &str) -> String {
    at(&format!("target/dist/demo/{language}"))
}

/// The command for `tests/servers/habits.py`, a server that can misbehave in many ways.
pub fn habits() -> [String; 2] {
    ["python3".into(), at("tests/servers/habits.py")]
}

pub fn variable(name: &str) -> String {
    std::env::var(name)
        .unwrap_or_else(|_| panic!("{name} is not set: run this through `cargo xtask test`"))
}

/// Each real Slim capture, with what FitNesse reads from it: our own, and those of `../shared`.
pub fn captures() -> Vec<(String, Vec<serde_json::Value>)> {
    let own = root().join("tests/captures").read_dir().expect("it is committed");
    let others = root().join("../shared/slim/captures").read_dir();
    if others.is_err() {
        let notice = b"SKIPPED others' captures of slim: there is no ../shared\n";
        std::io::stderr().write_all(notice).expect("standard error is open");
    }
    let streams = own
        .chain(others.into_iter().flatten())
        .flatten()
        .map(|entry| entry.path())
        .filter(|path| path.extension().is_some_and(|extension| extension == "bin"));
    streams
        .map(|path| {
            (
                path.display().to_string(),
                json_lines(
                    &std::fs::read(path.with_extension("jsonl")).expect("each has its .jsonl"),
                ),
            )
        })
        .collect()
}

/// A command line from words and lists of words.
#[macro_export]
macro_rules! words {
    ($($word:expr),* $(; $list:expr $(, $later:expr)*)?) => {
        [$($word.to_string()),*]
            .into_iter()
            $(.chain($list.iter().map(ToString::to_string)).chain([$($later.to_string()),*]))?
            .collect::<Vec<String>>()
    };
}

/// A copy of `script` in `folder`, with the packed npm package installed beside it, as a command.
pub fn node_program(folder: &Path, script: &str) -> Vec<String> {
    let install = "mkdir -p node_modules/slimwire
        tar -xf $ROOT/target/dist/npm/*.tgz -C node_modules/slimwire --strip-components 1";
    shell(folder, install).ok();
    let copy = folder.join(Path::new(script).file_name().expect("it is a file"));
    if copy != Path::new(script) {
        std::fs::copy(script, &copy).expect("there is room");
    }
    vec!["node".into(), copy.display().to_string()]
}

/// The same bytes for the same seed.
pub fn seeded(seed: u32, size: usize) -> Vec<u8> {
    let mut hasher = DefaultHasher::new();
    let mut next = |place| {
        (seed, place).hash(&mut hasher);
        hasher.finish() as u8
    };
    (0..size).map(&mut next).collect()
}
