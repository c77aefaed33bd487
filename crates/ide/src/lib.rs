//! Internal to `ifj23`, with no stable API: editor features and the formatter.

mod format;

pub use crate::format::format;
