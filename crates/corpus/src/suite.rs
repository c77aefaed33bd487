//! Finds the cases that the paths on a command line stand for, however they are laid out.
//!
//! ```text
//! ifj23.toml -> config --+
//!                        +-> Layout -> Case
//! a folder   -> detect --+              ^
//! test.sh    -> script -----------------+
//! ```
//!
//! Each case claims its files in the listings. What is left and looks like an expectation becomes a
//! warning, so that nothing is passed over in silence.

mod builtin;
mod config;
mod detect;
mod find;
mod layout;
mod listing;
mod numbering;
mod pattern;
mod script;
mod scripted;
mod search;
mod strays;
mod warnings;

pub(crate) use self::warnings::Concern;
pub use self::{
    config::FILE_NAME as CONFIG_FILE_NAME,
    find::{find, is_source_of_a_case},
    search::{Search, Suite},
    strays::may_matter,
    warnings::Warnings,
};
