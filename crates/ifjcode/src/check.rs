//! Finds the mistakes in a program without running it.
//!
//! An error keeps the program from starting. A warning is about an instruction that fails if it is
//! reached, and is given only where that is certain. So each analysis, when in doubt, assumes
//! whatever lets the program work.

mod blocks;
mod constants;
mod effects;
mod frames;
mod labels;
mod redefinitions;
mod variables;

use rustc_hash::FxHashSet;
use text_size::TextRange;

use self::blocks::Blocks;
use crate::{ErrorKind, Frame, Listing, Opcode, Operand, ParseError, Statement};

/// Later problems get no "did you mean", which reads every name in the program.
const MAX_SUGGESTIONS: usize = 50;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ProblemKind {
    Malformed(ErrorKind),
    LabelDefinedTwice,
    MissingLabel,
    RepeatedDefinition,
    WrongConstant,
    NeverDefined,
    NoFrame,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    pub kind: ProblemKind,
    pub range: TextRange,
    pub message: String,
    pub related: Option<(TextRange, &'static str)>,
    pub help: Option<String>,
    /// What the text in `range` was probably meant to be.
    pub suggestion: Option<String>,
}

impl Problem {
    fn new(kind: ProblemKind, range: TextRange, message: String) -> Problem {
        Problem { kind, range, message, related: None, help: None, suggestion: None }
    }

    fn help(self, help: impl Into<String>) -> Problem {
        Problem { help: Some(help.into()), ..self }
    }
}

impl Listing<'_> {
    /// In the order of the text.
    pub fn problems(&self) -> Vec<Problem> {
        let mut problems: Vec<_> =
            self.errors.iter().map(|(error, range)| self.malformed(error, *range)).collect();
        let unclear = self.unclear_names();
        let labels = labels::check(self, &unclear, &mut problems);
        let blocks = Blocks::new(self, &labels);
        let effects = effects::until_return(&blocks);
        variables::check(
            &blocks,
            &frames::at_block_starts(&blocks, &effects),
            &unclear,
            &mut problems,
        );
        redefinitions::check(&blocks, &effects, &mut problems);
        constants::check(&blocks, &mut problems);
        problems.sort_by_key(|it| it.range.start());
        problems
    }

    fn malformed(&self, error: &ParseError, range: TextRange) -> Problem {
        let problem =
            Problem::new(ProblemKind::Malformed(error.kind), range, error.message.clone());
        let Some(opcode) = self.statement_at(range.start()).and_then(|it| it.opcode) else {
            return problem;
        };
        match error.kind {
            ErrorKind::UnknownInstruction if self.dialect.has(opcode) => {
                Problem { suggestion: Some(opcode.name().to_owned()), ..problem }
            }
            ErrorKind::OperandCount => problem.help(format!("its form is `{}`", opcode.usage())),
            _ => problem,
        }
    }

    /// The labels and variables that a malformed line may have been meant to define.
    fn unclear_names(&self) -> FxHashSet<&str> {
        let unclear = self.statements.iter().filter(|it| {
            it.is_malformed && matches!(it.opcode, None | Some(Opcode::Label | Opcode::DefVar))
        });
        unclear.flat_map(|it| self.words(it)).flat_map(|word| word.split(['@', ':', ','])).collect()
    }
}

impl<'a> Statement<'a> {
    /// The variable of a `DEFVAR`.
    fn defined(&self) -> Option<(Frame, &'a str, TextRange)> {
        match self.first_operand()? {
            (&Operand::Variable(frame, name), range) if self.is(Opcode::DefVar) => {
                Some((frame, name, range))
            }
            _ => None,
        }
    }
}
