//! A place in half-typed code: what surrounds it, and what is in scope there.

use ifj23_semantics::{
    Db, File, Item, Name, Placement, Ty,
    body::{BindingId, Expr, ScopeKind},
};
use ifj23_syntax::{
    SyntaxKind::{self, *},
    SyntaxNode, Token,
};
use text_size::{TextRange, TextSize};

use crate::{symbol::Symbol, tokens::ItemTokens};

#[derive(Clone, Copy)]
pub(crate) struct Cursor<'db> {
    pub(crate) db: &'db dyn Db,
    pub(crate) item: Item,
    /// In the item.
    pub(crate) offset: TextSize,
    pub(crate) tokens: ItemTokens<'db>,
}

impl<'db> Cursor<'db> {
    pub(crate) fn in_item(db: &'db dyn Db, item: Item, offset: TextSize) -> Cursor<'db> {
        Cursor { db, item, offset, tokens: ItemTokens::new(db, item) }
    }

    /// A definition that still lacks its `}` ends at its last token, but the blanks after that
    /// are where its author types.
    pub(crate) fn in_file(db: &'db dyn Db, file: File, offset: TextSize) -> Cursor<'db> {
        let code_end = TextSize::of(file.text(db)[..offset.into()].trim_ascii_end());
        let (last, in_last) = file.item_at(db, code_end);
        if last.item != file.main(db) && last.item.source_map(db).closing_brace.is_empty() {
            return Cursor::in_item(db, last.item, in_last);
        }
        let (placement, offset) = file.item_at(db, offset);
        Cursor::in_item(db, placement.item, offset)
    }

    pub(crate) fn file(self) -> File {
        self.item.file(self.db)
    }

    pub(crate) fn previous(self) -> Option<Token> {
        self.tokens.before(self.offset).next()
    }

    /// The nodes around the previous token, the innermost first.
    pub(crate) fn ancestors(self) -> impl Iterator<Item = SyntaxNode> {
        let previous = self.previous().filter(|token| token.kind != HOLE);
        let root = self.item.parse(self.db).syntax();
        previous.into_iter().flat_map(move |token| root.covering_element(token.range).ancestors())
    }

    /// The nodes of [`ancestors`](Cursor::ancestors) that the previous token does not close.
    pub(crate) fn open_ancestors(self) -> impl Iterator<Item = SyntaxNode> {
        let closer = self.previous().map(|token| token.kind);
        self.ancestors().enumerate().filter_map(move |(depth, node)| {
            (depth > 0 || !matches!(closer, Some(R_PAREN | R_BRACE))).then_some(node)
        })
    }

    /// The item's variables in scope. Each comes before those that it shadows.
    pub(crate) fn locals(self) -> impl Iterator<Item = BindingId> + 'db {
        let (body, map) = (self.item.body(self.db), self.item.source_map(self.db));
        // An unfinished block ends at its last token, so that is the place to ask about.
        let previous = self.previous();
        let anchor = previous.map_or(self.offset, |token| match token.kind {
            kind if kind == L_BRACE || ends_statement(kind) => token.range.end(),
            _ => token.range.start(),
        });
        let just_closed = previous.filter(|token| token.kind == R_BRACE).and_then(|_| {
            let blocks = body.scopes.iter().filter(|(_, scope)| scope.kind == ScopeKind::Block);
            blocks.map(|(id, _)| map.scope(id)).rfind(|range| range.end() == anchor)
        });
        map.visible_at(body, anchor).filter(move |&id| {
            let binding = &body[id];
            let scope = map.scope(binding.scope);
            let is_closed =
                just_closed.is_some_and(|block| match body.scopes[binding.scope].kind {
                    ScopeKind::Header => scope.end() == block.end(),
                    _ => scope == block,
                });
            binding.name != "_" && !is_closed
        })
    }

    /// What `name` would mean here as a variable.
    pub(crate) fn variable(self, name: &str) -> Option<Symbol> {
        let body = self.item.body(self.db);
        match self.locals().find(|&id| body[id].name == name) {
            Some(binding) => Some(Symbol::Variable { item: self.item, binding }),
            None => Symbol::global(self.db, self.file(), name),
        }
    }

    /// The type of what stands before the `.` that is the previous token.
    pub(crate) fn receiver(self) -> Option<Ty> {
        let dot = self.previous()?.range;
        let (body, map) = (self.item.body(self.db), self.item.source_map(self.db));
        let base = body.exprs.iter().find_map(|(id, expr)| match *expr {
            Expr::Field { base, .. } => {
                let selector = TextRange::new(map.expr(base).end(), map.expr(id).end());
                selector.contains_range(dot).then_some(base)
            }
            _ => None,
        });
        match base {
            Some(base) => Some(self.item.types(self.db)[base].clone()),
            None => self.path_type(dot.start()),
        }
    }

    /// Types a path such as `a[i].b` from its tokens. At the start of a statement it has no place
    /// in the body until an `=` follows.
    fn path_type(self, end: TextSize) -> Option<Ty> {
        let mut tokens = self.tokens.before(end).peekable();
        let mut fields = Vec::new();
        let root = loop {
            let token = tokens.next()?;
            match token.kind {
                R_BRACKET => {
                    let mut depth = 1;
                    tokens.find(|it| {
                        depth += i32::from(it.kind == R_BRACKET) - i32::from(it.kind == L_BRACKET);
                        depth == 0
                    })?;
                    fields.push(None);
                }
                IDENT if tokens.next_if(|it| it.kind == DOT).is_some() => {
                    fields.push(Some(self.tokens.text(token.range)));
                }
                IDENT => break token.range,
                _ => return None,
            }
        };
        let variable = Cursor { offset: root.start(), ..self }.variable(self.tokens.text(root))?;
        fields.into_iter().try_rfold(variable.ty(self.db)?, |ty, field| match field {
            Some(name) => Symbol::field(self.db, self.file(), &ty, name)?.ty(self.db),
            None => Some(ty.as_array()?.element.clone()),
        })
    }

    /// What the name at the cursor means, judged by its neighbours alone.
    pub(crate) fn guess(self, name: TextRange) -> Option<Symbol> {
        let text = self.tokens.text(name);
        match (self.previous().map(|token| token.kind), self.tokens.kind_after(name.end())) {
            (Some(DOT), _) => Symbol::field(self.db, self.file(), &self.receiver()?, text),
            (Some(LET_KW | VAR_KW | FUNC_KW | STRUCT_KW), _) | (_, Some(COLON)) => None,
            (_, Some(L_PAREN)) => Symbol::callable(self.db, self.file(), &Name::new(text)),
            _ => self
                .variable(text)
                .or_else(|| Symbol::callable(self.db, self.file(), &Name::new(text))),
        }
    }
}

/// Whether a statement can end with such a token.
pub(crate) fn ends_statement(kind: SyntaxKind) -> bool {
    kind.is_scalar_type()
        || kind.is_number()
        || matches!(kind, IDENT | STRING_END | QUESTION | BANG | PLUS2 | MINUS2)
        || matches!(kind, NIL_KW | TRUE_KW | FALSE_KW | RETURN_KW | BREAK_KW | CONTINUE_KW)
        || matches!(kind, R_PAREN | R_BRACKET | R_BRACE | SEMICOLON | HOLE)
}

/// Where a whole item lies in its file.
pub(crate) fn item_range(db: &dyn Db, placement: Placement<'_>) -> TextRange {
    placement.to_file(TextRange::up_to(TextSize::of(&*placement.item.source(db).text)))
}

/// The items that may have text in `range`.
pub(crate) fn items_in(
    db: &dyn Db,
    file: File,
    range: TextRange,
) -> impl Iterator<Item = Placement<'_>> {
    file.placements(db).filter(move |&it| item_range(db, it).intersect(range).is_some())
}
