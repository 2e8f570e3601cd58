#!/bin/bash -eu
# Puts each fuzz target into $OUT, with its dictionary and its seeds.
cargo fuzz build -O --debug-assertions
seeds=$(mktemp -d)
env -u RUSTFLAGS cargo run -p slimwire-core --features arbitrary --example fuzz_seeds -- "$seeds"
for source in fuzz/targets/*.rs; do
  name=$(basename "$source" .rs)
  dictionary=fuzz/dictionaries/$name.dict
  [ -f "$dictionary" ] || dictionary=fuzz/dictionaries/slim.dict
  cp "fuzz/target/x86_64-unknown-linux-gnu/release/$name" "$OUT/"
  cp "$dictionary" "$OUT/$name.dict"
  python3 -m zipfile -c "$OUT/${name}_seed_corpus.zip" "$seeds"/*
done
