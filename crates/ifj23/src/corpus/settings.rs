//! How cases are run and judged.

use ifj23_semantics::Options;

use super::{limits::Limits, process::OutsideCommand};

/// Everything outside a case's files that decides its verdict.
#[derive(Debug, Default)]
pub(crate) struct Settings {
    pub(crate) options: Options,
    pub(crate) limits: Limits,
    pub(crate) ignores_trailing_whitespace: bool,
    pub(crate) blesses: bool,
    pub(crate) compiler: Option<OutsideCommand>,
    pub(crate) interpreter: Option<OutsideCommand>,
}
