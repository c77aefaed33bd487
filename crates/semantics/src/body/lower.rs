//! Builds a [`Body`] from a tree, resolving local names on the way. This file has the statements.

use ifj23_syntax::{
    Census, Extension, Extensions, Parse, SyntaxNode,
    ast::{self, AssignOp, AstNode},
    ensure_stack,
};
use la_arena::Arena;
use text_size::{TextRange, TextSize};

use super::{
    Binding, BindingId, BindingKind, Block, Body, Condition, Expr, Scope, ScopeId, ScopeKind,
    Sequence, SourceMap, Stmt, StmtId,
    jumps::{Jumps, Round, Target},
    scopes::Visible,
    source_map::BindingSource,
};
use crate::{
    Name, Ty,
    problem::{Problem, ProblemKind, Site},
};

pub(crate) fn lower(parse: &Parse, extensions: Extensions) -> (Body, SourceMap) {
    let root = parse.syntax();
    let mut cx = Lowering::new(parse, &root, extensions);
    if let Some(function) = ast::Func::cast(root.clone()) {
        cx.function(&function);
    } else if let Some(structure) = ast::Struct::cast(root.clone()) {
        cx.structure(&structure);
    } else {
        cx.body.root = cx.statements(&root);
        cx.body.globals = std::mem::take(&mut cx.visible).into_map();
        // Backwards, so that of three definitions the first is left.
        for problem in cx.body.problems.iter().rev() {
            if let ProblemKind::DefinedTwice { first } = problem.kind
                && cx.body.is_global(first)
            {
                cx.body.globals.insert(cx.body.bindings[first].name.clone(), first);
            }
        }
    }
    cx.resolve_gotos();
    (cx.body, cx.map)
}

pub(super) struct Lowering<'a> {
    parse: &'a Parse,
    pub(super) extensions: Extensions,
    pub(super) body: Body,
    pub(super) map: SourceMap,
    pub(super) visible: Visible,
    pub(super) scope: ScopeId,
    pub(super) jumps: Jumps,
    /// The statements of all unfinished blocks.
    pub(super) pending: Vec<StmtId>,
}

impl<'a> Lowering<'a> {
    fn new(parse: &'a Parse, root: &SyntaxNode, extensions: Extensions) -> Lowering<'a> {
        let Census { exprs, statements, blocks, definitions } = parse.census();
        let mut body = Body {
            exprs: Arena::with_capacity(exprs),
            stmts: Arena::with_capacity(statements),
            bindings: Arena::with_capacity(definitions),
            scopes: Arena::with_capacity(blocks + 1),
            ..Body::default()
        };
        let mut map = SourceMap {
            exprs: Vec::with_capacity(exprs),
            stmts: Vec::with_capacity(statements),
            bindings: Vec::with_capacity(definitions),
            scopes: Vec::with_capacity(blocks + 1),
            ..SourceMap::default()
        };
        let kind = match root.kind() {
            kind if ast::Func::can_cast(kind) => ScopeKind::Parameters,
            kind if ast::Struct::can_cast(kind) => ScopeKind::Fields,
            _ => ScopeKind::Globals,
        };
        let scope = body.scopes.alloc(Scope { parent: None, kind });
        map.scopes.push(root.text_range());
        let (visible, pending) =
            (Visible::with_capacity(definitions), Vec::with_capacity(statements));
        Lowering { parse, extensions, body, map, visible, scope, jumps: Jumps::default(), pending }
    }

    pub(super) fn report(&mut self, site: Site, kind: ProblemKind) {
        self.body.problems.push(Problem { site, kind });
    }

    /// Defines a variable in the current scope. Without a `name`, nothing can refer to it.
    pub(super) fn define(
        &mut self,
        name: Option<ast::Name>,
        kind: BindingKind,
        annotation: Option<Ty>,
        visible_from: TextSize,
    ) -> BindingId {
        let range = name.as_ref().map(|name| name.syntax().text_range());
        let name = name.map_or(Name::new_static("_"), |name| name.text());
        let scope = self.scope;
        let binding =
            Binding { name, kind, annotation, scope, is_deferred: false, is_redefinition: false };
        let id = self.body.bindings.alloc(binding);
        let range = range.unwrap_or(TextRange::empty(visible_from));
        self.map.bindings.push(BindingSource { name: range, visible_from });

        let name = &self.body[id].name;
        if name != "_"
            && let Some(first) = self.visible.define(name, id)
            && self.body[first].scope == scope
        {
            self.body.bindings[id].is_redefinition = true;
            self.report(Site::Binding(id), ProblemKind::DefinedTwice { first });
        }
        id
    }

    pub(super) fn in_scope<T>(
        &mut self,
        kind: ScopeKind,
        range: TextRange,
        lower: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let (parent, checkpoint) = (self.scope, self.visible.checkpoint());
        self.scope = self.body.scopes.alloc(Scope { parent: Some(parent), kind });
        self.map.scopes.push(range);
        let result = lower(self);
        self.visible.restore(checkpoint);
        self.scope = parent;
        result
    }

    pub(super) fn block(&mut self, block: Option<ast::Block>) -> Block {
        let Some(block) = block else { return Block::default() };
        let block = block.syntax();
        ensure_stack(|| {
            self.in_scope(ScopeKind::Block, block.text_range(), |cx| cx.statements(block))
        })
    }

    pub(super) fn statements(&mut self, parent: &SyntaxNode) -> Block {
        let (first, has_gotos) = (self.pending.len(), self.extensions.has(Extension::Classic));
        let mut last_definition = None;
        for stmt in parent.children().filter_map(ast::Stmt::cast) {
            if has_gotos && let Some(label) = stmt.own_label() {
                self.define_label(&label, &stmt, last_definition);
            }
            match stmt {
                ast::Stmt::Label(_) => {}
                ast::Stmt::Let(it) => {
                    self.definitions(&it);
                    last_definition = self.body.bindings.iter().next_back().map(|(id, _)| id);
                }
                _ => {
                    let id = self.statement(&stmt);
                    self.pending.push(id);
                }
            }
        }
        self.pending.drain(first..).collect()
    }

    pub(super) fn alloc_stmt(&mut self, stmt: Stmt, node: &SyntaxNode) -> StmtId {
        self.map.stmts.push(node.text_range());
        self.body.stmts.alloc(stmt)
    }

    fn definitions(&mut self, stmt: &ast::LetStmt) {
        let kind = if stmt.is_var() { BindingKind::Var } else { BindingKind::Let };
        let is_broken = self.parse.is_broken(stmt.syntax().text_range());
        let mut bindings = stmt.bindings();
        // In `var a, b: Int`, what `a` takes from `b`.
        let mut shared = None;
        while let Some(binding) = bindings.next() {
            let mut annotation = binding.ty().map(|ty| self.ty(Some(ty)));
            if annotation.is_some() || binding.has_initializer() {
                shared = None;
            } else {
                let next = || bindings.clone().find(|it| it.ty().is_some() || it.has_initializer());
                annotation = Some(
                    shared
                        .get_or_insert_with(|| Ty::written(next().and_then(|it| it.ty())))
                        .clone(),
                );
            }
            // The type of a definition that was not understood would only mislead.
            if is_broken && !(annotation.is_some() && binding.has_initializer()) {
                annotation = Some(Ty::Unknown);
            }
            let end = binding.syntax().text_range().end();
            let initializer =
                binding.has_initializer().then(|| self.expr_or_missing(binding.initializer(), end));
            let is_deferred =
                initializer.is_none() && !annotation.as_ref().is_some_and(Ty::is_optional);
            let binding = self.define(binding.name(), kind, annotation, end);
            let defined = &mut self.body.bindings[binding];
            defined.is_deferred = is_deferred && !defined.is_redefinition;
            let id = self.alloc_stmt(Stmt::Let { binding, initializer }, stmt.syntax());
            self.pending.push(id);
        }
    }

    fn statement(&mut self, stmt: &ast::Stmt) -> StmtId {
        // The id comes first, since a `break` inside names it.
        let id = self.alloc_stmt(Stmt::Missing, stmt.syntax());
        let end = self.map.stmt(id).end();
        let looping = Target { stmt: id, round: Round::Continues };
        self.body.stmts[id] = match stmt {
            ast::Stmt::Assign(it) => Stmt::Assign {
                target: self.expr_or_missing(it.target(), end),
                op: it.op().and_then(AssignOp::operator),
                value: self.expr_or_missing(it.value(), end),
            },
            ast::Stmt::TupleAssign(it) => {
                let mut sides = it.sides().map(|side| self.exprs(side.elements()));
                let mut next = || sides.next().unwrap_or_default();
                Stmt::AssignAll { targets: next(), values: next() }
            }
            ast::Stmt::Call(it) => {
                Stmt::Expr(self.expr_or_missing(it.call().map(ast::Expr::Call), end))
            }
            ast::Stmt::If(it) => self.if_statement(it, end),
            ast::Stmt::While(it) => {
                let (condition, body) = self.in_target(looping, it.label(), |cx| {
                    cx.guarded_block(it.condition(), it.body(), end)
                });
                Stmt::While { condition, body }
            }
            ast::Stmt::Repeat(it) => Stmt::Repeat {
                body: self.in_target(looping, it.label(), |cx| cx.block(it.body())),
                condition: self.condition_expr(it.condition(), end),
            },
            ast::Stmt::Do(it) => Stmt::Do {
                body: self.in_target(Target { stmt: id, round: Round::NoLoop }, it.label(), |cx| {
                    cx.block(it.body())
                }),
            },
            ast::Stmt::For(it) => {
                let sequence = self.sequence(it.sequence(), id);
                let (counter, body) = self.in_target(looping, it.label(), |cx| {
                    cx.block_with(it.counter(), BindingKind::Counter, it.body(), end)
                });
                Stmt::For { counter, sequence, body }
            }
            ast::Stmt::Return(it) => Stmt::Return(it.value().map(|value| self.expr(&value))),
            ast::Stmt::Break(it) => self.leave(id, it.label(), true),
            ast::Stmt::Continue(it) => self.leave(id, it.label(), false),
            ast::Stmt::ThreePartFor(it) => self.three_part_for(it, end),
            ast::Stmt::Goto(it) => self.goto(id, it.label()),
            ast::Stmt::Expr(it) => self.expression_statement(it, id),
            ast::Stmt::Let(_) | ast::Stmt::Label(_) => unreachable!("`statements` lowers these"),
        };
        id
    }

    fn if_statement(&mut self, stmt: &ast::IfStmt, end: TextSize) -> Stmt {
        let (condition, then_branch) =
            self.guarded_block(stmt.condition(), stmt.then_branch(), end);
        let else_branch = match stmt.else_branch() {
            Some(ast::ElseBranch::Block(block)) => self.block(Some(block)),
            Some(ast::ElseBranch::If(it)) => {
                [ensure_stack(|| self.statement(&ast::Stmt::If(it)))].into()
            }
            None => Block::default(),
        };
        Stmt::If { condition, then_branch, else_branch }
    }

    fn guarded_block(
        &mut self,
        condition: Option<ast::Condition>,
        block: Option<ast::Block>,
        end: TextSize,
    ) -> (Condition, Block) {
        let condition = match condition {
            Some(ast::Condition::Let(it)) => {
                let value = match it.name().filter(|_| !it.has_value()) {
                    Some(name) => {
                        self.alloc_expr(self.variable(name.text()), name.syntax().text_range())
                    }
                    None => self.expr_or_missing(it.value(), end),
                };
                let (binding, block) =
                    self.block_with(it.name(), BindingKind::Unwrapped, block, end);
                return (Condition::Let { binding, value }, block);
            }
            Some(ast::Condition::Expr(it)) => Some(it),
            None => None,
        };
        (Condition::Bool(self.condition_expr(condition, end)), self.block(block))
    }

    /// A block inside a scope that holds one variable, which the block may shadow.
    fn block_with(
        &mut self,
        name: Option<ast::Name>,
        kind: BindingKind,
        block: Option<ast::Block>,
        end: TextSize,
    ) -> (BindingId, Block) {
        let range = block.as_ref().map_or(TextRange::empty(end), |it| it.syntax().text_range());
        self.in_scope(ScopeKind::Header, range, |cx| {
            (cx.define(name, kind, None, range.start()), cx.block(block))
        })
    }

    fn sequence(&mut self, sequence: Option<ast::Sequence>, stmt: StmtId) -> Sequence {
        let at = sequence.as_ref().map_or(self.map.stmt(stmt), |it| it.syntax().text_range());
        match sequence {
            Some(ast::Sequence::Range(it)) => Sequence::Range {
                start: self.expr_or_missing(it.start(), at.start()),
                end: self.expr_or_missing(it.end(), at.end()),
                step: None,
                closed: it.is_closed(),
            },
            Some(ast::Sequence::Stride(it)) => {
                let args = self.args(it.call().and_then(|call| call.arg_list()));
                let labels: Vec<_> = args.iter().map(|arg| arg.plain_label()).collect();
                if let [Some("from"), Some(bound @ ("to" | "through")), Some("by")] = labels[..] {
                    let [start, end, step] = [0, 1, 2].map(|index| args[index].value);
                    return Sequence::Range {
                        start,
                        end,
                        step: Some(step),
                        closed: bound == "through",
                    };
                }
                let form = "`stride(from:to:by:)` or `stride(from:through:by:)`";
                Sequence::Array(self.malformed_form(form, at))
            }
            Some(ast::Sequence::Array(it)) => Sequence::Array(self.expr(&it)),
            None => Sequence::Array(self.alloc_expr(Expr::Missing, TextRange::empty(at.end()))),
        }
    }
}
