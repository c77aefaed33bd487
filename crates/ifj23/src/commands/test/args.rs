//! The command line of `ifj23 test`.

use std::{num::NonZero, path::PathBuf, str::FromStr};

use crate::{commands::cases::CaseArgs, flags::SearchArgs};

#[derive(clap::Args)]
#[command(group(clap::ArgGroup::new("outside").multiple(true).args(["compiler", "interpreter"])))]
pub(crate) struct Args {
    /// Cases, or folders of cases
    #[arg(required = true, value_name = "PATH")]
    pub(super) paths: Vec<PathBuf>,
    /// Show each case with the files and the status that were found, and run nothing
    #[arg(long, conflicts_with_all = ["bless", "junit", "reduce"])]
    pub(super) list: bool,
    /// Fail on warnings about the suite, and on cases with no expectation
    #[arg(long)]
    pub(super) strict: bool,
    /// Run only the cases whose path contains TEXT; may be repeated
    #[arg(long, value_name = "TEXT")]
    pub(super) filter: Vec<String>,
    /// Run only the K-th of every N cases, to split a corpus between machines
    #[arg(long, value_name = "K/N", default_value = "1/1")]
    pub(super) shard: Shard,
    /// Write what each case does into its expected output and status
    #[arg(long)]
    pub(super) bless: bool,
    /// Expect what ifj23 itself gives, so that sources need no expectations
    #[arg(long, requires = "outside", conflicts_with = "bless")]
    pub(super) differential: bool,
    /// Stop at the first failure
    #[arg(long)]
    pub(super) fail_fast: bool,
    /// Show every failure in full, not just the smallest of each group
    #[arg(long)]
    all_failures: bool,
    /// Shrink a few failures of each group, and list the distinct faults
    #[arg(long, requires = "outside", conflicts_with = "bless")]
    pub(super) reduce: bool,
    /// How many cases to run at once [default: the number of cores]
    #[arg(short, long, value_name = "N")]
    pub(super) jobs: Option<NonZero<usize>>,
    /// Run every case, and leave the cache of passes alone
    #[arg(long)]
    pub(super) no_cache: bool,
    /// How to print the results
    #[arg(long, value_enum, default_value = "human")]
    pub(super) format: Format,
    /// Also write the results to FILE as JUnit XML
    #[arg(long, value_name = "FILE")]
    pub(super) junit: Option<PathBuf>,
    #[command(flatten)]
    pub(super) case: CaseArgs,
    #[command(flatten)]
    pub(super) search: SearchArgs,
}

impl Args {
    /// Each case that `--bless` could not record needs an edit of its own.
    pub(super) fn shows_each_failure(&self) -> bool {
        self.all_failures || self.bless
    }
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub(super) enum Format {
    /// The failures in groups, and the totals
    Human,
    /// One JSON object on a line for each case, and one for the totals
    Json,
}

#[derive(Clone, Copy)]
pub(super) struct Shard {
    pub(super) index: usize,
    pub(super) count: usize,
}

impl FromStr for Shard {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Shard, &'static str> {
        let numbers = text.split_once('/').and_then(|(k, n)| k.parse().ok().zip(n.parse().ok()));
        match numbers {
            Some((k, count)) if (1..=count).contains(&k) => Ok(Shard { index: k - 1, count }),
            _ => Err("expected K/N with K from 1 to N, such as 2/4"),
        }
    }
}
