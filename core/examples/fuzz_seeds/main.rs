//! Writes seeds for a fuzzer into the folder given.

mod seeds;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    seeds::write(std::env::args_os().nth(1).ok_or("usage: fuzz_seeds FOLDER")?.as_ref())
}
