//! What kind of word belongs at the cursor.

use ifj23_syntax::{
    ItemKind,
    SyntaxKind::*,
    ast::{self, AstNode},
};
use text_size::{TextRange, TextSize};

use crate::{
    cursor::{Cursor, ends_statement},
    tokens::is_word,
};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Expected {
    Statement,
    Expression,
    /// An expression, or the label before it.
    Argument,
    /// After `for … in`.
    Sequence,
    /// After `if` or `while`.
    Condition,
    /// After `if let`.
    Optional,
    Member,
    /// After a `.` that starts an expression.
    Initializer,
    Type,
    ParameterType,
    LoopLabel,
    AnyLabel,
    /// After `@inline(`.
    Inlining,
    Keywords(&'static [ifj23_syntax::SyntaxKind]),
}

pub(super) struct Context<'db> {
    /// At the start of the word.
    pub(super) cursor: Cursor<'db>,
    pub(super) expected: Expected,
    /// The part of the word before the cursor.
    pub(super) typed: &'db str,
    /// Whether `(` follows the word.
    pub(super) has_arguments: bool,
}

impl<'db> Context<'db> {
    /// `before` is the file's text up to the cursor. In comments, strings and new names there is
    /// nothing to complete.
    pub(super) fn new(cursor: Cursor<'db>, before: &'db str) -> Option<Context<'db>> {
        let blanks = &before[before.trim_ascii_end().len()..];
        let mut word = TextRange::empty(cursor.offset);
        if let Some(left) = cursor.tokens.left_of(cursor.offset) {
            let is_inside = cursor.offset < left.range.end();
            match left.kind {
                STRING_START | STRING_TEXT | INTERPOLATION_END => return None,
                LINE_COMMENT if !blanks.contains(['\n', '\r']) => return None,
                BLOCK_COMMENT if is_inside || !cursor.tokens.text(left.range).ends_with("*/") => {
                    return None;
                }
                UNKNOWN if before.ends_with('@') => word = left.range,
                kind if (kind.is_number() || kind == UNKNOWN) && blanks.is_empty() => return None,
                kind if is_word(kind) && blanks.is_empty() => word = left.range,
                _ => {}
            }
        }
        if before[..before.len() - usize::from(cursor.offset - word.start())].ends_with('@') {
            word = TextRange::new(word.start().checked_sub(TextSize::of('@'))?, word.end());
        }
        let typed = cursor.tokens.text(TextRange::new(word.start(), cursor.offset));
        let has_arguments = cursor.tokens.kind_after(word.end()) == Some(L_PAREN);
        let cursor = Cursor { offset: word.start(), ..cursor };
        let line = before[..before.len() - typed.len()].trim_end_matches([' ', '\t']);
        let expected = expected(cursor, line.ends_with(['\n', '\r']))?;
        Some(Context { cursor, expected, typed, has_arguments })
    }

    pub(super) fn typed_len(&self) -> TextSize {
        TextSize::of(self.typed)
    }
}

fn is_prefix_increment(cursor: Cursor<'_>) -> bool {
    cursor.ancestors().next().and_then(ast::IncrementExpr::cast).is_some_and(|it| it.is_prefix())
}

fn expected(cursor: Cursor<'_>, starts_line: bool) -> Option<Expected> {
    let Some(previous) = cursor.previous() else { return Some(Expected::Statement) };
    let parent = cursor.ancestors().next().map(|node| node.kind());
    let before_previous = cursor.tokens.kind_before(previous.range.start());
    let is_new_statement = matches!(previous.kind, L_BRACE | SEMICOLON | HOLE)
        || starts_line && (ends_statement(previous.kind) || parent == Some(ERROR));
    Some(match (previous.kind, parent) {
        (DOT, Some(FIELD_EXPR)) => Expected::Member,
        (DOT, _) if matches!(before_previous, Some(IDENT | R_BRACKET)) => Expected::Member,
        (DOT, _) => Expected::Initializer,
        (COLON, Some(PARAM)) => Expected::ParameterType,
        (COLON, Some(BINDING | FIELD)) | (ARROW | INOUT_KW, _) => Expected::Type,
        (IDENT, Some(ARRAY_TYPE)) => Expected::Type,
        (L_BRACKET, Some(ARRAY_TYPE)) if cursor.ancestors().nth(1)?.kind() == PARAM => {
            Expected::Type
        }
        (L_BRACKET, Some(ARRAY_TYPE)) => return None,
        (L_PAREN, Some(ATTRIBUTE)) => Expected::Inlining,
        (_, Some(ATTRIBUTE)) => Expected::Keywords(&[FUNC_KW]),
        (LET_KW, Some(LET_CONDITION)) => Expected::Optional,
        (LET_KW | VAR_KW | FUNC_KW | STRUCT_KW | FOR_KW | DO_KW | REPEAT_KW, _) => return None,
        (_, Some(PARAM_LIST)) | (COMMA, Some(LET_STMT)) => return None,
        (BREAK_KW | CONTINUE_KW, _) if !starts_line => Expected::LoopLabel,
        (GOTO_KW, _) => Expected::AnyLabel,
        (COLON, Some(LABEL_STMT)) => Expected::Statement,
        (L_PAREN, Some(THREE_PART_FOR)) => Expected::Statement,
        (SEMICOLON, Some(THREE_PART_FOR)) => Expected::Expression,
        (PLUS2 | MINUS2, _) if is_prefix_increment(cursor) => Expected::Expression,
        (ELSE_KW, _) => Expected::Keywords(&[IF_KW]),
        (IN_KW, _) => Expected::Sequence,
        (IF_KW | WHILE_KW, _) => Expected::Condition,
        (L_PAREN | COMMA, Some(ARG_LIST)) => Expected::Argument,
        _ if is_new_statement => match cursor.item.kind(cursor.db) {
            ItemKind::Struct => Expected::Keywords(&[LET_KW, VAR_KW]),
            ItemKind::Function | ItemKind::Main => Expected::Statement,
        },
        (R_BRACE, _) => match cursor.ancestors().nth(1)?.kind() {
            IF_STMT => Expected::Keywords(&[ELSE_KW]),
            REPEAT_STMT => Expected::Keywords(&[WHILE_KW]),
            _ => return None,
        },
        _ if before_previous == Some(FOR_KW) => Expected::Keywords(&[IN_KW]),
        (UNDERSCORE, _) => return None,
        (RETURN_KW, _) | (BANG, Some(PREFIX_EXPR)) | (QUESTION, Some(CONDITIONAL_EXPR)) => {
            Expected::Expression
        }
        (kind, _) if ends_statement(kind) => return None,
        _ => Expected::Expression,
    })
}
