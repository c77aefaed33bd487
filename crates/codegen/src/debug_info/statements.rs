//! Finds the lines of a function's code at which a debugger can stop.
//!
//! That is wherever the work of another statement begins. Labels, and the jumps that only join the
//! parts of an `if` or a loop, are no work. So no kind of statement needs a rule of its own.

use std::cmp::Reverse;

use ifj23_ifjcode::Opcode;
use ifj23_semantics::body::{Body, SourceMap};
use text_size::{TextRange, TextSize};

use crate::{Code, ir::Origin};

/// Offsets are in the item.
#[derive(Default)]
pub(super) struct CodeLine {
    /// What to show if a debugger can stop here.
    pub(super) stop: Option<TextSize>,
    /// The variables that are in scope here are in scope on this line.
    pub(super) scope_offset: Option<TextSize>,
    pub(super) continues_statement: bool,
}

/// The lines from `main_path_len` on are detours, which belong to statements that have begun.
pub(super) fn lines(
    body: &Body,
    map: &SourceMap,
    code: &Code,
    main_path_len: usize,
) -> Vec<CodeLine> {
    let statements = Statements::new(body, map);
    let mut previous: Option<TextRange> = None;
    let describe = |(index, (text, &origin)): (usize, (&str, &Origin))| {
        let range = match origin {
            Origin::Stmt(stmt) => map.stmt(stmt),
            Origin::Expr(expr) => map.expr(expr),
            Origin::Item | Origin::Inlined(_) | Origin::Caller => return CodeLine::default(),
        };
        let mut line = CodeLine { scope_offset: Some(range.start()), ..CodeLine::default() };
        let Some(statement) = statements.around(range) else { return line };
        let is_work = match text.split(' ').next().and_then(|it| Opcode::from_name(it.as_bytes())) {
            Some(Opcode::Label) | None => false,
            Some(Opcode::Jump) => !statement.has_children,
            Some(_) => true,
        };
        if !is_work || index >= main_path_len {
            return line;
        }
        let whole = statement.range;
        let (stop, scope_offset) = match previous.replace(whole) {
            Some(last) if last == whole => return CodeLine { continues_statement: true, ..line },
            // The condition of `repeat`.
            Some(last) if whole.contains_range(last) && range.start() > last.start() => {
                (range.start(), range.start())
            }
            // The end of a round of `for`, where its counter is still in scope.
            Some(last) if whole.contains_range(last) => {
                (whole.start(), whole.end() - TextSize::of('}'))
            }
            _ => (whole.start(), whole.start()),
        };
        (line.stop, line.scope_offset) = (Some(stop), Some(scope_offset));
        line
    };
    code.text.lines().zip(&code.origins).enumerate().map(describe).collect()
}

/// In the order of the text, each before those inside it.
struct Statements(Vec<Statement>);

struct Statement {
    range: TextRange,
    parent: Option<usize>,
    has_children: bool,
}

impl Statements {
    fn new(body: &Body, map: &SourceMap) -> Statements {
        let mut ranges: Vec<_> = body.stmts.iter().map(|(id, _)| map.stmt(id)).collect();
        ranges.sort_by_key(|it| (it.start(), Reverse(it.end())));
        ranges.dedup();
        let mut all = Statements(Vec::new());
        for range in ranges {
            let parent = all.index_around(range);
            parent.into_iter().for_each(|it| all.0[it].has_children = true);
            all.0.push(Statement { range, parent, has_children: false });
        }
        all
    }

    /// The innermost one that holds `range`.
    fn around(&self, range: TextRange) -> Option<&Statement> {
        Some(&self.0[self.index_around(range)?])
    }

    fn index_around(&self, range: TextRange) -> Option<usize> {
        let last = self.0.partition_point(|it| it.range.start() <= range.start()).checked_sub(1);
        let mut outwards = std::iter::successors(last, |&it| self.0[it].parent);
        outwards.find(|&it| self.0[it].range.contains_range(range))
    }
}
