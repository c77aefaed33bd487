//! `cargo xtask`: the project's chores. Each task drives the `ifj23` binary from outside.

mod bench;
mod binary;
mod conformance;
mod dist;
mod editors;
mod fuzz;
mod playground;

use clap::Parser;

/// Development tasks for ifj23.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Measure every speed and memory target, beside the peers that are given.
    Bench(bench::Args),
    /// Check a folder of IFJcode23 recordings and IFJ23 cases.
    Conformance(conformance::Args),
    /// Pack a release archive, and try it outside the checkout.
    Dist(dist::Args),
    /// Run the fuzz targets for a bounded time.
    Fuzz(fuzz::Args),
    /// Try the language server from Neovim, and test and package the VS Code extension.
    Editors(editors::Args),
    /// Build the browser playground into target/playground.
    Playground(playground::Args),
}

fn main() -> anyhow::Result<()> {
    match Task::parse() {
        Task::Bench(args) => bench::run(args),
        Task::Conformance(args) => conformance::run(args),
        Task::Dist(args) => dist::run(args),
        Task::Fuzz(args) => fuzz::run(args),
        Task::Editors(args) => editors::run(args),
        Task::Playground(args) => playground::run(args),
    }
}
