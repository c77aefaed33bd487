//! Resolves `break`, `continue` and `goto` to the statements that they name.

use ifj23_syntax::ast::{self, AstNode};
use rustc_hash::FxHashMap;
use text_size::TextRange;

use super::{BindingId, ScopeId, Stmt, StmtId, lower::Lowering, source_map::LabelSource};
use crate::{
    Name,
    problem::{ProblemKind, Site},
};

#[derive(Default)]
pub(super) struct Jumps {
    /// What `break` and `continue` can name from here, the innermost last.
    targets: Vec<(Target, Option<(Name, StmtId)>)>,
    /// What `goto` can name, in the order of the text.
    labels: Vec<Label>,
    gotos: Vec<(StmtId, ast::Label)>,
}

/// A statement that `break` can leave.
#[derive(Clone, Copy)]
pub(super) struct Target {
    pub(super) stmt: StmtId,
    pub(super) round: Round,
}

/// What `continue` does.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Round {
    NoLoop,
    Continues,
    /// It leaves this `do`, after which comes the step of a three-part `for`.
    Leaves(StmtId),
}

struct Label {
    name: Name,
    stmt: StmtId,
    range: TextRange,
    scope: ScopeId,
    /// The last variable that its block defines before it.
    last_definition: Option<BindingId>,
    is_of_target: bool,
}

impl Lowering<'_> {
    /// Lowers the inside of a loop or a `do`.
    pub(super) fn in_target<T>(
        &mut self,
        target: Target,
        label: Option<ast::Label>,
        lower: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let label = label.map(|label| {
            let range = label.syntax().text_range();
            // Under CLASSIC the label is a statement too, which then stands for it.
            let stmt = match self.jumps.labels.last() {
                Some(last) if last.range == range => last.stmt,
                _ => self.note_label(&label, target.stmt, true),
            };
            (label.text(), stmt)
        });
        self.jumps.targets.push((target, label));
        let result = lower(self);
        self.jumps.targets.pop();
        result
    }

    /// `break`, or `continue`.
    pub(super) fn leave(
        &mut self,
        stmt: StmtId,
        label: Option<ast::Label>,
        is_break: bool,
    ) -> Stmt {
        let name: Option<Name> = label.as_ref().map(|it| it.text());
        let found = self.jumps.targets.iter().rfind(|(target, label)| match &name {
            Some(name) => label.as_ref().is_some_and(|(it, _)| it == name),
            None => target.round != Round::NoLoop,
        });
        let jump = found.and_then(|(target, _)| match (is_break, target.round) {
            (true, _) => Some(Stmt::Break(target.stmt)),
            (false, Round::Continues) => Some(Stmt::Continue(target.stmt)),
            (false, Round::Leaves(round)) => Some(Stmt::Break(round)),
            (false, Round::NoLoop) => None,
        });
        if let (Some(label), Some(&(_, Some((_, named))))) = (&label, found) {
            self.note_label(label, named, false);
        }
        jump.unwrap_or_else(|| {
            let keyword = if is_break { "break" } else { "continue" };
            self.report(Site::Stmt(stmt), ProblemKind::NoJumpTarget { keyword, label: name });
            Stmt::Missing
        })
    }

    /// Adds the statement that a `goto` to `label` leads to. `owner` is the labelled node.
    pub(super) fn define_label(
        &mut self,
        label: &ast::Label,
        owner: &ast::Stmt,
        last_definition: Option<BindingId>,
    ) {
        let stmt = self.alloc_stmt(Stmt::Label, owner.syntax());
        self.pending.push(stmt);
        self.note_label(label, stmt, true);
        self.jumps.labels.push(Label {
            name: label.text(),
            stmt,
            range: label.syntax().text_range(),
            scope: self.scope,
            last_definition,
            is_of_target: !matches!(owner, ast::Stmt::Label(_)),
        });
    }

    /// Its label may come later, so [`Lowering::resolve_gotos`] fills the statement in.
    pub(super) fn goto(&mut self, stmt: StmtId, label: Option<ast::Label>) -> Stmt {
        self.jumps.gotos.extend(label.map(|label| (stmt, label)));
        Stmt::Missing
    }

    pub(super) fn resolve_gotos(&mut self) {
        let Jumps { labels, gotos, .. } = std::mem::take(&mut self.jumps);
        let mut by_name = FxHashMap::<&Name, (&Label, bool)>::default();
        labels.iter().for_each(|it| _ = by_name.entry(&it.name).or_insert((it, false)));
        for (stmt, label) in gotos {
            let name: Name = label.text();
            let Some((found, is_used)) = by_name.get_mut(&name) else {
                self.report(Site::Stmt(stmt), ProblemKind::UndefinedLabel(name));
                continue;
            };
            *is_used = true;
            self.note_label(&label, found.stmt, false);
            match self.obstacle(stmt, found) {
                Some(problem) => self.report(Site::Stmt(stmt), problem),
                None => self.body.stmts[stmt] = Stmt::Goto(found.stmt),
            }
        }
        for label in &labels {
            let (first, is_used) = by_name[&label.name];
            // Loops may share a label, as they may without CLASSIC, while no `goto` has to choose.
            let may_share = first.is_of_target && label.is_of_target && !is_used;
            if first.stmt != label.stmt && !may_share {
                let problem = ProblemKind::LabelDefinedTwice { first: first.stmt };
                self.report(Site::Label(label.stmt), problem);
            }
        }
    }

    fn obstacle(&self, goto: StmtId, label: &Label) -> Option<ProblemKind> {
        let from = self.map.stmt(goto);
        if !self.map.scope(label.scope).contains_range(from) {
            return Some(ProblemKind::JumpIntoBlock { label: label.stmt });
        }
        let skipped =
            label.last_definition.filter(|&it| self.map.binding(it).start() >= from.end());
        skipped.map(|binding| ProblemKind::JumpOverDefinition { binding })
    }

    fn note_label(&mut self, label: &ast::Label, stmt: StmtId, is_definition: bool) -> StmtId {
        self.map.labels.push(LabelSource {
            range: label.syntax().text_range(),
            stmt,
            is_definition,
        });
        stmt
    }
}
