name: CI

on:
  push:
    branches: [main]
  pull_request:
  schedule:
    - cron: "17 4 * * 1"

permissions:
  contents: read

jobs:
  ci:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v5
      - run: .ci/run

  platforms:
    strategy:
      fail-fast: false
      matrix:
        os: [windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    steps:
      # Scratch builds nest deeper than Windows' default limit on paths.
      - run: git config --global core.longpaths true
      - uses: actions/checkout@v5
      - run: cargo test --locked --workspace --all-features --no-fail-fast

  rust-version:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v5
      - run: rustup toolchain install 1.88 --profile minimal
      - run: cargo +1.88 check --locked --all-features -p stability -p cargo-stability

  # Tells us of a broken assumption (docs/project/assumptions.md) before it reaches stable Rust.
  coming-toolchains:
    if: github.event_name == 'schedule'
    strategy:
      fail-fast: false
      matrix:
        toolchain: [beta, nightly]
    runs-on: ubuntu-latest
    env:
      RUSTUP_TOOLCHAIN: ${{ matrix.toolchain }}
    steps:
      - uses: actions/checkout@v5
      - run: rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal --component clippy,rust-src,rust-analyzer
      - run: cargo test --locked --workspace --all-features --no-fail-fast
