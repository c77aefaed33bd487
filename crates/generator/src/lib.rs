//! Internal to `ifj23`, with no stable API: random programs with their expected results.
//!
//! The crate has its own syntax tree, printer and evaluator, so that a mistake in the compiler
//! cannot hide in the expected output. Two mechanisms make a program sound:
//!
//! - It is well typed and well scoped by construction (`build`).
//! - Each piece of the main body runs as soon as it is built (`eval`). A piece that fails, takes
//!   too long, or depends on something that the language leaves open is thrown away. So a program
//!   may unwrap, divide and index without guards, and still ends.
//!
//! An invalid program is a valid one with one entry of the table in `mistakes` planted in it.

mod ast;
mod build;
mod eval;
mod mistakes;
mod print;
mod value;

use ifj23_syntax::Extensions;

/// What kind of program to generate.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Options {
    /// The extensions that the program may use.
    pub extensions: Extensions,
    /// Roughly the number of statements.
    pub size: u32,
    /// Whether some programs, about one in four, end in a run-time failure.
    pub failures: bool,
    /// Whether to keep to what the assignment itself settles. `extensions` is then ignored.
    pub portable: bool,
}

impl Options {
    /// Gives programs of about 20 to 50 lines.
    pub const DEFAULT_SIZE: u32 = 16;

    fn usable_extensions(&self) -> Extensions {
        if self.portable { Extensions::NONE } else { self.extensions }
    }
}

impl Default for Options {
    fn default() -> Options {
        Options {
            extensions: Extensions::DEFAULT,
            size: Options::DEFAULT_SIZE,
            failures: false,
            portable: false,
        }
    }
}

/// A program, and what running it must give.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Program {
    pub source: String,
    /// Standard input; empty if the program reads no line.
    pub input: String,
    /// Standard output. IFJ23 strings are bytes, so it need not be UTF-8.
    pub output: Vec<u8>,
    pub status: u8,
}

/// A program with one mistake, which a compiler must reject.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct InvalidProgram {
    pub source: String,
    /// The kind of the mistake, such as `undefined-variable`.
    pub mistake: &'static str,
    pub status: u8,
}

/// The same seed and options always give the same program.
pub fn generate(seed: u64, options: &Options) -> Program {
    let (items, run) = build::program(seed, options, None);
    let source = print::program(&items, options.usable_extensions(), false);
    Program { source, input: run.input, output: run.output, status: run.status }
}

/// Consecutive seeds go through all kinds of mistakes that `options` allow.
pub fn generate_invalid(seed: u64, options: &Options) -> InvalidProgram {
    let mistake = mistakes::nth(seed, options);
    let (items, _) = build::program(seed, &Options { failures: false, ..*options }, Some(mistake));
    let source = print::program(&items, options.usable_extensions(), mistake.is_valid_by_default());
    InvalidProgram { source, mistake: mistake.name, status: mistake.status }
}
