//! Internal to `ifj23`, with no stable API: random valid programs with their expected output.
//!
//! The crate has its own syntax tree, printer and evaluator, so that a mistake in the compiler
//! cannot hide in the expected output. Two mechanisms make a program sound:
//!
//! - It is well typed and well scoped by construction (`build`).
//! - Each piece of the main body runs as soon as it is built (`eval`). A piece that fails, takes
//!   too long, or depends on something that the language leaves open is thrown away. So a program
//!   may unwrap, divide and index without guards, and still ends.

mod ast;
mod build;
mod eval;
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
}

impl Options {
    /// Gives programs of about 20 to 50 lines.
    pub const DEFAULT_SIZE: u32 = 16;
}

impl Default for Options {
    fn default() -> Options {
        Options { extensions: Extensions::DEFAULT, size: Options::DEFAULT_SIZE, failures: false }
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

/// The same seed and options always give the same program.
pub fn generate(seed: u64, options: &Options) -> Program {
    let (items, run) = build::program(seed, options);
    let source = print::program(&items, options.extensions);
    Program { source, input: run.input, output: run.output, status: run.status }
}
