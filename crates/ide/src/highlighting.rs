//! Colours by meaning: what editors call semantic tokens.

use ifj23_semantics::{Callee, Db, File, ParamKind, body::BindingKind};
use ifj23_syntax::{SyntaxKind::*, Token};
use text_size::TextRange;

use crate::{
    cursor::items_in,
    occurrences::{Access, occurrences},
    symbol::Symbol,
    tokens::ItemTokens,
};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Highlight {
    /// A comment or a string can span lines.
    pub range: TextRange,
    pub kind: HighlightKind,
    pub traits: Traits,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum HighlightKind {
    Keyword,
    Comment,
    String,
    Number,
    Operator,
    Type,
    Struct,
    Function,
    Variable,
    /// Or an argument label.
    Parameter,
    Field,
    LoopLabel,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Traits {
    pub is_definition: bool,
    pub is_written: bool,
    pub is_immutable: bool,
    pub is_built_in: bool,
}

/// The tokens that overlap `range`, in the order of the text.
pub fn highlights(db: &dyn Db, file: File, range: TextRange) -> Vec<Highlight> {
    let mut all = Vec::new();
    for placement in items_in(db, file, range) {
        let tokens = ItemTokens::new(db, placement.item);
        let mut names = occurrences(db, placement.item).iter().peekable();
        for &token in tokens.all.iter().filter(|it| it.kind != WHITESPACE) {
            let name = names.next_if(|it| it.range.start() < token.range.end());
            let in_file = placement.to_file(token.range);
            if in_file.intersect(range).is_none_or(TextRange::is_empty) {
                continue;
            }
            let found = match name {
                Some(name) => Some(of_name(db, name.symbol, name.access)),
                None => of_token(tokens, token).map(|kind| (kind, Traits::default())),
            };
            all.extend(found.map(|(kind, traits)| Highlight { range: in_file, kind, traits }));
        }
    }
    let comments = file.split(db).loose_comments().iter().copied();
    let shown = comments.filter(|it| it.intersect(range).is_some_and(|it| !it.is_empty()));
    let (kind, traits) = (HighlightKind::Comment, Traits::default());
    all.extend(shown.map(|range| Highlight { range, kind, traits }));
    // This only merges three runs: the definitions, the main body and the loose comments.
    all.sort_by_key(|it| it.range.start());
    all
}

fn of_name(db: &dyn Db, symbol: Symbol, access: Access) -> (HighlightKind, Traits) {
    let (kind, is_immutable) = match symbol {
        Symbol::Variable { item, binding } => match item.body(db)[binding].kind {
            BindingKind::Param => (HighlightKind::Parameter, true),
            BindingKind::InoutParam => (HighlightKind::Parameter, false),
            kind => (HighlightKind::Variable, kind != BindingKind::Var),
        },
        Symbol::Field { owner, index } => {
            let kind = owner.signature(db).map(|it| it.params[index].kind);
            (HighlightKind::Field, kind == Some(ParamKind::LetField))
        }
        Symbol::Callable(Callee::Struct(_)) => (HighlightKind::Struct, false),
        Symbol::Callable(_) | Symbol::Overloads(_) => (HighlightKind::Function, false),
        Symbol::Label { .. } => (HighlightKind::Parameter, false),
        Symbol::Loop { .. } => (HighlightKind::LoopLabel, false),
    };
    let traits = Traits {
        is_definition: access == Access::Definition,
        is_written: access == Access::Write,
        is_immutable,
        is_built_in: matches!(symbol, Symbol::Callable(Callee::Builtin(_))),
    };
    (kind, traits)
}

fn of_token(tokens: ItemTokens<'_>, token: Token) -> Option<HighlightKind> {
    Some(match token.kind {
        IDENT => match (tokens.kind_before(token.range.start())?, tokens.text(token.range)) {
            (INT_NUMBER, "of") | (DOT, "init") => HighlightKind::Keyword,
            (L_PAREN, "always" | "never") => HighlightKind::Keyword,
            (DOT, "count") => HighlightKind::Field,
            (IN_KW, "stride") => HighlightKind::Function,
            _ => return None,
        },
        LINE_COMMENT | BLOCK_COMMENT => HighlightKind::Comment,
        STRING_START | STRING_TEXT | STRING_END | CHARACTER => HighlightKind::String,
        kind if kind.is_number() => HighlightKind::Number,
        kind if kind.is_scalar_type() => HighlightKind::Type,
        kind if kind.is_keyword() => HighlightKind::Keyword,
        L_PAREN | R_PAREN | L_BRACE | R_BRACE | L_BRACKET | R_BRACKET => return None,
        COMMA | COLON | SEMICOLON | DOT | UNDERSCORE => return None,
        kind => kind.text().map(|_| HighlightKind::Operator)?,
    })
}
