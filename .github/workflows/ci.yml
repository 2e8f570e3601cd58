name: ci
on: [push, pull_request]
permissions:
  contents: read

jobs:
  linux:
    runs-on: ubuntu-latest
    container: rust:bookworm
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0 # The first release's programs come from the history.
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - run: git config --global --add safe.directory "$PWD"
      - run: rustup component add clippy rustfmt
      - run: .ci/run
      - run: cargo xtask dist
      - uses: actions/upload-artifact@v4
        with:
          name: packages
          path: |
            target/dist/archives
            target/dist/npm
            target/dist/nuget

  native:
    strategy:
      fail-fast: false
      matrix:
        os: [windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 40
    steps:
      - uses: actions/checkout@v4
      - run: cargo xtask test rust features
      - run: cargo rustc --locked --release -p slimwire-ffi --crate-type staticlib,cdylib
      - run: cargo build --locked --release -p slimwire -p slimwire-server --bins --examples
      - run: target/release/slimwire check -- target/release/examples/demo
      - run: target/release/slimwire check --tcp -- target/release/examples/demo
