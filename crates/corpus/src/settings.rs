//! How cases are run and judged.

use ifj23_semantics::Options;

use crate::{limits::Limits, process::OutsideCommand};

/// Everything outside a case's files that decides its verdict.
#[derive(Debug, Default)]
pub struct Settings {
    pub options: Options,
    pub limits: Limits,
    pub ignores_trailing_whitespace: bool,
    pub blesses: bool,
    pub compiler: Option<OutsideCommand>,
    pub interpreter: Option<OutsideCommand>,
}
