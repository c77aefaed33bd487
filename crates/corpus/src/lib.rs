//! Internal to `ifj23`, with no stable API: finding test cases, running them, and judging them.
//!
//! [`find`] gives the cases of a suite, and a [`Runner`] gives each an [`Outcome`]. Failures go into
//! [`Groups`], and from there through [`reduce`] into [`Faults`].

#![allow(clippy::disallowed_methods, clippy::disallowed_types, reason = "its job is I/O")]

mod bless;
mod cache;
mod case;
mod diff;
mod execute;
mod faults;
mod groups;
mod junit;
mod limits;
pub mod list;
mod options;
mod outcome;
mod process;
pub mod reduce;
mod run;
mod save;
mod settings;
mod side_file;
mod suite;
mod summary;
mod trial;

pub use crate::{
    case::Case,
    faults::{Fault, Faults},
    groups::{Group, Groups},
    junit::JUnit,
    limits::{Limits, parse_seconds, parse_size},
    options::CaseOptions,
    outcome::{Failure, Halt, Outcome, Verdict},
    process::OutsideCommand,
    run::Runner,
    save::NewCase,
    settings::{Commands, Settings},
    suite::{CONFIG_FILE_NAME, Search, Suite, Warnings, find, is_source_of_a_case, may_matter},
    summary::Summary,
};
