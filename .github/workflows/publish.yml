# Publishes the playground and builds the release archives. All the work is in `cargo xtask`.
name: Publish

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  playground:
    runs-on: ubuntu-latest
    permissions:
      contents: read
      id-token: write
      pages: write
    concurrency: pages
    environment:
      name: github-pages
      url: ${{ steps.deploy.outputs.page_url }}
    steps:
      - uses: actions/checkout@v4
      - run: rustup toolchain install stable --profile minimal --target wasm32-unknown-unknown
      - run: cargo +stable xtask playground
      - uses: actions/upload-pages-artifact@v3
        with:
          path: target/playground
      - id: deploy
        uses: actions/deploy-pages@v4

  binaries:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v4
      - run: rustup toolchain install stable --profile minimal
      - run: cargo +stable xtask dist
      - uses: actions/upload-artifact@v4
        with:
          name: ifj23-${{ matrix.os }}
          path: target/dist
