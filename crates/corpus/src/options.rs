//! The options that both the command line and an `ifj23.toml` can set.

use ifj23_semantics::Options;
use ifj23_syntax::Extensions;

use crate::limits::Limits;

/// `None` stands for an option that was not given.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct CaseOptions {
    pub extensions: Option<Extensions>,
    pub optimize: Option<bool>,
    /// In seconds.
    pub time_limit: Option<f64>,
    pub memory_limit: Option<usize>,
    pub output_limit: Option<usize>,
    pub ignore_trailing_whitespace: Option<bool>,
}

impl CaseOptions {
    pub(crate) fn or(self, other: CaseOptions) -> CaseOptions {
        CaseOptions {
            extensions: self.extensions.or(other.extensions),
            optimize: self.optimize.or(other.optimize),
            time_limit: self.time_limit.or(other.time_limit),
            memory_limit: self.memory_limit.or(other.memory_limit),
            output_limit: self.output_limit.or(other.output_limit),
            ignore_trailing_whitespace: self
                .ignore_trailing_whitespace
                .or(other.ignore_trailing_whitespace),
        }
    }

    pub fn compile_options(self) -> Options {
        let mut options = Options::default();
        options.extensions = self.extensions.unwrap_or(options.extensions);
        options.optimize = self.optimize.unwrap_or(options.optimize);
        options
    }

    pub fn limits(self) -> Limits {
        let Limits { seconds, memory, output } = Limits::default();
        Limits {
            seconds: self.time_limit.unwrap_or(seconds),
            memory: self.memory_limit.unwrap_or(memory),
            output: self.output_limit.unwrap_or(output),
        }
    }
}
