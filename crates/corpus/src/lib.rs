//! Internal to `ifj23`, with no stable API: finding test cases, running them, and judging them.
//!
//! `test` goes through [`find`], [`Runner::run`] and [`Outcome::render`]. `watch --test` also asks
//! [`sources_affected_by`] and [`Case::at`] about each changed file, which look at no other case.

mod bless;
mod cache;
mod case;
mod diff;
mod execute;
mod find;
mod junit;
mod limits;
mod outcome;
mod process;
pub mod reduce;
mod run;
mod save;
mod settings;
mod summary;

pub use crate::{
    case::{Case, Role, files_beside, sources_affected_by},
    find::find,
    junit::JUnit,
    limits::Limits,
    outcome::{Failure, Halt, Outcome, Verdict},
    process::OutsideCommand,
    run::Runner,
    save::NewCase,
    settings::Settings,
    summary::Summary,
};
