//! Diagnostics and editor features for IFJcode. Its text is quick to read, so nothing is cached.

use ifj23_ifjcode::{ErrorKind, Frame, Listing, Opcode, Operand, Problem, ProblemKind, Shape};
use ifj23_semantics::diagnostics::{Code, Diagnostic, Diagnostics, Fix, Severity};
use rustc_hash::FxHashSet;
use text_size::{TextRange, TextSize};

use crate::{Access, Hover, OutlineEntry, OutlineKind, Reference};

/// Of errors, and of warnings. Only a file that is no program at all has more.
const MAX_LISTED: usize = 10_000;

/// Whether `text` starts with a header such as `.IFJcode23`, as no IFJ23 source can.
pub fn is_code(text: &str) -> bool {
    ifj23_ifjcode::has_header(text.as_bytes())
}

/// The status is the one with which an interpreter would refuse the program, or 0.
pub fn diagnostics(text: &str) -> Diagnostics {
    let mut all = Diagnostics::default();
    for problem in Listing::new(text).problems() {
        let code = code(problem.kind);
        let count = match code.severity() {
            Severity::Error => &mut all.errors,
            Severity::Warning => &mut all.warnings,
        };
        *count += 1;
        if *count <= MAX_LISTED {
            all.list.push(diagnostic(code, problem));
        }
        // Malformed text, 51, goes before a label that is defined twice, 52.
        if code.severity() == Severity::Error && (all.status == 0 || code.status() < all.status) {
            all.status = code.status();
        }
    }
    all
}

fn code(kind: ProblemKind) -> Code {
    match kind {
        ProblemKind::Malformed(ErrorKind::Header) => Code::WrongHeader,
        ProblemKind::Malformed(ErrorKind::UnknownInstruction) => Code::UnknownInstruction,
        ProblemKind::Malformed(ErrorKind::OperandCount) => Code::OperandCount,
        ProblemKind::Malformed(ErrorKind::Operand) => Code::MalformedOperand,
        ProblemKind::LabelDefinedTwice => Code::LabelDefinedTwice,
        ProblemKind::MissingLabel => Code::MissingLabel,
        ProblemKind::RepeatedDefinition => Code::RepeatedDefinition,
        ProblemKind::WrongConstant => Code::WrongConstant,
        ProblemKind::NeverDefined => Code::NeverDefined,
        ProblemKind::NoFrame => Code::NoFrame,
    }
}

fn diagnostic(code: Code, problem: Problem) -> Diagnostic {
    let mut diagnostic = Diagnostic::new(code, problem.range, problem.message);
    diagnostic.related.extend(problem.related.map(|(range, note)| (range, note.to_owned())));
    diagnostic.help.extend(problem.help);
    if let Some(meant) = problem.suggestion {
        diagnostic.help.push(format!("did you mean `{meant}`?"));
        let title = format!("Change to `{meant}`");
        diagnostic.fixes.push(Fix::new(title, [(problem.range, meant)]));
    }
    diagnostic
}

/// What an operand names. Frames move between `TF` and `LF`, so those two share their names.
#[derive(PartialEq, Eq)]
enum Name<'a> {
    Label(&'a str),
    Global(&'a str),
    Local(&'a str),
}

impl<'a> Name<'a> {
    fn of(operand: &Operand<'a>) -> Option<Name<'a>> {
        match *operand {
            Operand::Label(name) => Some(Name::Label(name)),
            Operand::Variable(Frame::Global, name) => Some(Name::Global(name)),
            Operand::Variable(_, name) => Some(Name::Local(name)),
            _ => None,
        }
    }
}

/// Where the label or variable at `offset` is defined.
pub fn definitions(text: &str, offset: TextSize) -> Vec<TextRange> {
    let all = references(text, offset).into_iter();
    all.filter(|it| it.access == Access::Definition).map(|it| it.range).collect()
}

/// Every mention of the label or variable at `offset`.
pub fn references(text: &str, offset: TextSize) -> Vec<Reference> {
    let listing = Listing::new(text);
    let here = listing.statement_at(offset).and_then(|it| it.operand_at(offset));
    let Some(name) = here.and_then(|it| Name::of(it.0)) else { return Vec::new() };
    let mut references = Vec::new();
    for statement in &listing.statements {
        let mentions = statement.operands().filter(|it| Name::of(it.1).as_ref() == Some(&name));
        references.extend(mentions.map(|(index, _, range)| {
            let access = match statement.opcode {
                Some(Opcode::Label | Opcode::DefVar) => Access::Definition,
                Some(opcode) if opcode.shapes()[index] == Shape::Variable => Access::Write,
                _ => Access::Read,
            };
            Reference { range, access }
        }));
    }
    references
}

/// The labels, each with the code up to the next. One that is called counts as a function.
pub fn outline(text: &str) -> Vec<OutlineEntry> {
    let listing = Listing::new(text);
    let calls = listing.statements.iter().filter(|it| it.is(Opcode::Call));
    let called: FxHashSet<_> = calls.filter_map(|it| Some(it.label()?.0)).collect();
    let sections = listing.statements.chunk_by(|_, next| !next.is(Opcode::Label));
    let entries = sections.filter(|it| it[0].is(Opcode::Label)).filter_map(|section| {
        let (name, name_range) = section[0].label()?;
        Some(OutlineEntry {
            name: name.to_owned(),
            kind: if called.contains(name) { OutlineKind::Function } else { OutlineKind::Constant },
            detail: None,
            range: section[0].range.cover(section.last()?.range),
            name_range,
            children: Vec::new(),
        })
    });
    entries.collect()
}

/// What the instruction at `offset` does, or a float in decimal.
pub fn hover(text: &str, offset: TextSize) -> Option<Hover> {
    let listing = Listing::new(text);
    let statement = listing.statement_at(offset)?;
    if let Some((Operand::Float(value), range)) = statement.operand_at(offset) {
        return Some(Hover { range, code: format!("{value:?}"), documentation: None });
    }
    let range = Some(statement.opcode_range).filter(|it| it.contains_inclusive(offset))?;
    let opcode = Opcode::from_name(text[range].as_bytes())?;
    let mut documentation = opcode.summary();
    documentation.extend(opcode.describe_types().map(|it| format!(" It takes {it}.")));
    if !listing.dialect.has(opcode) {
        documentation += &format!(" It is new in IFJcode{}.", opcode.since());
    }
    Some(Hover { range, code: opcode.usage(), documentation: Some(documentation) })
}
