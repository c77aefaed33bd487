//! How cases are run and judged.

use ifj23_semantics::Options;
use ifj23_vm::Dialect;

use crate::{
    case::{Case, Leniency},
    limits::Limits,
    process::OutsideCommand,
};

/// What stands in for our own compiler and VM. Only the command line can name these.
#[derive(Debug, Clone, Default)]
pub struct Commands {
    pub compiler: Option<OutsideCommand>,
    pub interpreter: Option<OutsideCommand>,
    /// Makes our VM stand in for one year's interpreter, which accepts no other year's header.
    pub dialect: Option<Dialect>,
}

/// Everything outside a case's files that decides its verdict.
#[derive(Debug, Clone, Default)]
pub struct Settings {
    pub options: Options,
    pub limits: Limits,
    pub ignores_trailing_whitespace: bool,
    pub compiler: Option<OutsideCommand>,
    pub interpreter: Option<OutsideCommand>,
    pub dialect: Option<Dialect>,
}

impl Commands {
    pub fn is_empty(&self) -> bool {
        self.iter().next().is_none()
    }

    pub fn iter(&self) -> impl Iterator<Item = &OutsideCommand> {
        self.compiler.iter().chain(&self.interpreter)
    }

    pub fn settings_for(&self, case: &Case) -> Settings {
        Settings {
            options: case.options.compile_options(),
            limits: case.options.limits(),
            ignores_trailing_whitespace: case.leniency() != Leniency::None,
            compiler: self.compiler.clone(),
            interpreter: self.interpreter.clone(),
            dialect: self.dialect,
        }
    }
}
