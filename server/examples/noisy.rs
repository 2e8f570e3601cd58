//! Fixtures that print in every way that could spoil the protocol, to show that the tunnel catches
//! them all.

use slimwire_server::Fixtures;
use std::process::{Command, ExitCode};
use std::time::Duration;

struct Noisy;

fn main() -> ExitCode {
    let mut fixtures = Fixtures::new();
    fixtures
        .class::<Noisy>("Noisy")
        .constructor(|| Noisy)
        .method("print", |_: &Noisy, text: &str| print!("{text}"))
        .method("read", |_: &Noisy| std::io::read_to_string(std::io::stdin()))
        .method("shell", |_: &Noisy, script: &str| {
            Command::new("sh").args(["-c", script]).status().map(|status| status.success())
        })
        .method("thread", |_: &Noisy| std::thread::current().name().map(String::from))
        .function("sleep", |seconds: f64| std::thread::sleep(Duration::from_secs_f64(seconds)))
        .method("abort", |_: &Noisy, last_words: &str| -> bool {
            println!("{last_words}");
            std::process::abort()
        });
    slimwire_server::run(fixtures)
}
