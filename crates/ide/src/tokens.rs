//! An item's tokens, searched by offset. Unlike its tree, they are as good in half-typed code.

use ifj23_semantics::{Db, Item};
use ifj23_syntax::{SyntaxKind, Token};
use text_size::{TextRange, TextSize};

#[derive(Clone, Copy)]
pub(crate) struct ItemTokens<'db> {
    pub(crate) all: &'db [Token],
    source: &'db str,
}

impl<'db> ItemTokens<'db> {
    pub(crate) fn new(db: &'db dyn Db, item: Item) -> ItemTokens<'db> {
        ItemTokens { all: item.tokens(db), source: &item.source(db).text }
    }

    pub(crate) fn text(self, range: TextRange) -> &'db str {
        &self.source[range]
    }

    /// The tokens that end at or before `offset`, and the others.
    pub(crate) fn split_at(self, offset: TextSize) -> (&'db [Token], &'db [Token]) {
        self.all.split_at(self.all.partition_point(|token| token.range.end() <= offset))
    }

    /// The tokens that end at or before `offset`, the nearest first, without trivia.
    pub(crate) fn before(self, offset: TextSize) -> impl Iterator<Item = Token> + 'db {
        self.split_at(offset).0.iter().rev().copied().filter(|token| !token.kind.is_trivia())
    }

    /// The tokens that end after `offset`, without trivia.
    pub(crate) fn after(self, offset: TextSize) -> impl Iterator<Item = Token> + 'db {
        self.split_at(offset).1.iter().copied().filter(|token| !token.kind.is_trivia())
    }

    pub(crate) fn kind_before(self, offset: TextSize) -> Option<SyntaxKind> {
        self.before(offset).next().map(|token| token.kind)
    }

    pub(crate) fn kind_after(self, offset: TextSize) -> Option<SyntaxKind> {
        self.after(offset).next().map(|token| token.kind)
    }

    /// The token that holds the character before `offset`.
    pub(crate) fn left_of(self, offset: TextSize) -> Option<Token> {
        self.split_at(offset.checked_sub(1.into())?).1.first().copied()
    }

    /// The token that a cursor at `offset` points to. Between two, a word or a number wins.
    pub(crate) fn touching(self, offset: TextSize) -> Option<Token> {
        let right = self.split_at(offset).1.first().copied();
        let interest = |token: &Token| match token.kind {
            kind if is_word(kind) || kind.is_number() => 2,
            kind => u8::from(!kind.is_trivia()),
        };
        self.left_of(offset).into_iter().chain(right).max_by_key(interest)
    }
}

pub(crate) fn is_word(kind: SyntaxKind) -> bool {
    kind.is_keyword() || matches!(kind, SyntaxKind::IDENT | SyntaxKind::UNDERSCORE)
}

/// LF, CRLF and CR count one each.
pub(crate) fn line_breaks(text: &str) -> usize {
    text.matches(['\n', '\r']).count() - text.matches("\r\n").count()
}
