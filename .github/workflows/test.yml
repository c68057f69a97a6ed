# This workflow has not run yet. `.ci/run` is the check that every change passes.
name: test

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  linux:
    runs-on: ubuntu-latest
    # The scripts install Debian's drivers.
    container: rust:1.95-bookworm
    steps:
      - uses: actions/checkout@v4
      - run: tests/run
      - run: conformance/run short

  # Windows' runners have WARP, Microsoft's software driver.
  windows-and-macos:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { os: windows-latest, backend: dx12 }
          - { os: macos-latest, backend: metal }
    runs-on: ${{ matrix.os }}
    env:
      WGPU_BACKEND: ${{ matrix.backend }}
      TEXELKIT_AS_HARDWARE: 1
    steps:
      - run: git config --global core.autocrlf false
      - uses: actions/checkout@v4
      - run: rustup toolchain install 1.95 --profile minimal
      - run: cargo +1.95 test --locked --no-fail-fast
      - run: cargo +1.95 test --locked --test released

  licences:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: EmbarkStudios/cargo-deny-action@v2
        with:
          command: check licenses
