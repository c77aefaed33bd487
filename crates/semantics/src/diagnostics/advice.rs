//! What to write instead of a habit from another language, in the user's own names.
//!
//! The parser or the checker finds the mistake. The functions here read the tree around it and the
//! types, and give `None` if the code is not what they expect; the plain error then stands.

mod blocks;
mod brackets;
mod branches;
mod classic;
mod code;
mod evident;
mod functions;
mod library;
mod loops;
mod members;
mod minimal;
mod opaque;
mod operators;
mod source;
mod statements;
mod tokens;
mod variables;

use ifj23_syntax::{ErrorKind, Extension, Habit, SyntaxError, SyntaxKind, SyntaxToken};
use text_size::TextRange;

pub(super) use self::{library::is_library_function, source::Advisor};
use super::{Diagnostic, Fix};
use crate::{
    Db, File, Name,
    problem::{Context, Immutable, Problem, ProblemKind},
};

/// Errors with one topic are one habit, and are reported together.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Topic {
    Habit(Habit),
    Named(Name),
}

#[derive(Default)]
pub(super) struct Advice {
    pub(super) topic: Option<Topic>,
    pub(super) fix: Option<Fix>,
    /// In place of the error's own, where the types tell more.
    message: Option<String>,
    pub(super) help: Vec<String>,
    /// The second choice: an extension that has the construct.
    extension: Option<Extension>,
    /// What to write once that is on.
    with_extension: Vec<String>,
}

type Edit = (TextRange, String);

impl Advice {
    fn new(help: impl Into<String>) -> Advice {
        Advice::default().help(help)
    }

    /// Replaces `range` with `code`. Its lines are indented already.
    fn replace(range: TextRange, code: impl Into<String>) -> Advice {
        let code = code.into();
        Advice::write(&code).fix(format!("Change to {}", quote(&code)), [(range, code)])
    }

    fn write(code: &str) -> Advice {
        Advice::new(format!("write {}", quote(code)))
    }

    fn help(mut self, help: impl Into<String>) -> Advice {
        self.help.push(help.into());
        self
    }

    fn message(self, message: impl Into<String>) -> Advice {
        Advice { message: Some(message.into()), ..self }
    }

    fn topic(self, name: &str) -> Advice {
        Advice { topic: Some(Topic::Named(name.into())), ..self }
    }

    fn fix(self, title: impl Into<String>, edits: impl IntoIterator<Item = Edit>) -> Advice {
        Advice { fix: Some(Fix::new(title, edits).certain_if(true)), ..self }
    }

    /// Unless `condition` holds, the fix may change the meaning, and is left to the user.
    fn certain_if(mut self, condition: bool) -> Advice {
        if let Some(fix) = &mut self.fix {
            fix.is_certain &= condition;
        }
        self
    }

    fn or_turn_on(self, extension: Extension) -> Advice {
        Advice { extension: Some(extension), ..self }
    }

    fn with_extension(mut self, help: impl Into<String>) -> Advice {
        self.with_extension.push(help.into());
        self
    }

    /// Puts this advice in place of the general one that `error` has.
    pub(super) fn give(self, db: &dyn Db, file: File, mut error: Diagnostic) -> Diagnostic {
        error.message = self.message.unwrap_or(error.message);
        (error.help, error.fixes) = (self.help, self.fix.into_iter().collect());
        if let Some(extension) = self.extension.filter(|&it| !file.extensions(db).has(it)) {
            error = file.needs_extension(db, error, extension);
        }
        error.help.extend(self.with_extension);
        error
    }
}

/// Code for a line of help. Several lines become "`a`, then `b`".
fn quote(code: &str) -> String {
    const MAX_LINE: usize = 120;
    let lines = code.split(['\n', '\r']).map(str::trim).filter(|line| !line.is_empty());
    let lines = lines.map(|line| match line.len() {
        ..=MAX_LINE => format!("`{line}`"),
        _ => format!("`{}…`", &line[..line.floor_char_boundary(MAX_LINE)]),
    });
    lines.collect::<Vec<_>>().join(", then ")
}

impl Advisor<'_> {
    pub(super) fn for_syntax_error(&self, error: &SyntaxError) -> Option<Advice> {
        let habit = error.habit?;
        let mut advice = match habit {
            Habit::MissingElse => self.missing_else(error.range),
            _ => self.for_habit(habit, error, &self.token_at(error.range.start())?),
        }?;
        // These may turn out to be about a string, for which no extension helps.
        let knows_extension = matches!(habit, Habit::Member | Habit::Array | Habit::Reference);
        if let ErrorKind::DisabledToken(it) | ErrorKind::DisabledSyntax(it) = error.kind
            && !knows_extension
        {
            advice.extension.get_or_insert(it);
        }
        Some(self.with_line_ends(advice))
    }

    fn for_habit(&self, habit: Habit, error: &SyntaxError, token: &SyntaxToken) -> Option<Advice> {
        let (range, parent) = (self.to_file(error.range), token.parent()?);
        match habit {
            Habit::Spelling(meant) => Some(self.spelling(error, range, meant)),
            Habit::HashComment => Some(self.hash_comment(token)),
            Habit::Define => self.define(token),
            Habit::Import => Some(self.import(token, &parent)),
            Habit::Quotes => self.quotes(token),
            Habit::BarePoint => Some(self.bare_point(range)),
            Habit::OneLineString => self.one_line_string(&parent),
            Habit::MissingElse | Habit::Exception => None,
            Habit::NestedValue => self.nested_value(&self.node_with_range(error.range)?),
            Habit::Semicolon => Some(self.semicolon(token)),

            Habit::Function => self.function(&parent),
            Habit::TypedParameter => self.typed_parameter(token),
            Habit::OneNameParameter => self.one_name_parameter(&parent.parent()?),
            Habit::UntypedParameter => Some(self.untyped_parameter(range)),
            Habit::VoidResult => self.void_result(&parent.parent()?),
            Habit::TypedVariable | Habit::SeveralVariables => self.definitions(token),
            Habit::AnnotatedVariable => self.annotated_variable(&parent.parent()?),
            Habit::Class => self.class(&parent),
            Habit::Enum => Some(self.enumeration(&parent)),

            Habit::ColonBlock => self.colon_block(&parent),
            Habit::BracelessBlock => self.braceless_block(token),
            Habit::ThreePartFor => self.three_part_for(&parent),
            Habit::For => self.without_for(&parent),
            Habit::ParenthesisedFor => self.parenthesised_for(&parent),
            Habit::Sequence => self.sequence(token),
            Habit::DoWhile => self.do_while(token, &parent),
            Habit::Switch => Some(self.switch(&parent).unwrap_or_else(branches::with_ifs)),
            Habit::Guard => self.guard(&parent),
            Habit::LetCondition => self.let_condition(&parent),
            Habit::Pass => Some(self.pass(range, &parent)),
            Habit::Global => Some(self.global(&parent)),
            Habit::Increment => self.increment(token, &parent),
            Habit::CompoundAssignment => self.compound_assignment(token, &parent),
            Habit::Swap => self.swap(token),
            Habit::Goto => self.goto(&parent),
            Habit::SeveralAssignments => Some(self.several_assignments(token)),
            Habit::ReturnInMain => Some(self.return_in_main(&parent)),
            Habit::BareExpression => self.bare_expression(token),

            Habit::AssignmentAsCondition => self.assignment_as_condition(token, &parent),
            Habit::AssignmentAsValue => self.assignment_as_value(&parent),
            Habit::Comma => self.comma(&parent),
            Habit::NumberSuffix => self.number_suffix(token, &parent),
            Habit::Not => self.not(&parent, &parent.first_child()?),
            Habit::Power => self.power(&parent),
            Habit::Remainder => self.remainder(&parent),
            Habit::Negation => self.negation(&parent),
            Habit::Conditional => self.conditional(&parent),
            Habit::ChainedComparison => self.chained_comparison(&parent),
            Habit::FormatString => Some(self.format_string(&parent)?.topic("f-string")),
            Habit::Conversion => self.cast(token),
            Habit::Member => self.method_with_closure(&parent).or_else(|| self.member(&parent)),
            Habit::OptionalChain => self.optional_chain(&parent),
            Habit::NamedArgument => self.named_argument(token, &parent),
            Habit::Reference => self.reference(&parent),
            Habit::Pointer => self.pointer(token),
            Habit::Array if parent.kind() == SyntaxKind::ERROR => {
                self.foreign_brackets(&parent.parent()?)
            }
            Habit::Array => self.foreign_brackets(&parent).or_else(|| self.array(&parent)),
            Habit::BracedList => Some(self.braced_list(&parent)),
            Habit::Closure => Some(self.closure(&parent)),
        }
    }

    pub(super) fn for_problem(&self, problem: &Problem) -> Option<Advice> {
        let node = || self.node_at(problem.site);
        let advice = match &problem.kind {
            ProblemKind::UndefinedVariable { name, is_assigned: true } => {
                self.missing_var(name, &node()?)
            }
            ProblemKind::UndefinedVariable { name, .. } => {
                self.foreign_constant(name, problem.site)
            }
            ProblemKind::UndefinedFunction(name) => self.foreign_function(name, &node()?.parent()?),
            ProblemKind::UndefinedStruct(name) => self.foreign_type(name, &node()?),
            ProblemKind::UndefinedField { .. } => self.member(&node()?.parent()?),
            ProblemKind::NotAnArray { .. } => self.not_an_array(&node()?),
            ProblemKind::Unprintable { found, .. } => self.printed_array(&node()?, found),
            ProblemKind::Mismatch { context: Context::Condition, .. } => {
                self.as_condition(&node()?)
            }
            ProblemKind::UnaryOperand { .. } => self.negated_number(&node()?),
            &ProblemKind::BinaryOperands { op, .. } => self.mixed_operands(op, &node()?),
            &ProblemKind::Immutable(Immutable::Local(it)) => self.changed_parameter(it, &node()?),
            ProblemKind::MissingReturn => self.missing_return(),
            _ => None,
        };
        advice.map(|it| self.with_line_ends(it))
    }
}
