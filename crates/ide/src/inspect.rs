//! Shows what each stage of the compiler makes of a file, errors and all.
//!
//! A stage becomes an [`Outline`], which prints as indented text or as a graph.

mod outline;
mod scopes;
mod types;

use ifj23_semantics::{Db, File, Placement};
use ifj23_syntax::{NodeOrToken, SyntaxKind, WalkEvent, comment_kind};
use text_size::{TextRange, TextSize};

pub use self::{outline::Outline, scopes::scopes, types::types};

/// The lexer's tokens, without the blanks.
pub fn tokens(db: &dyn Db, file: File) -> Outline {
    let mut tokens = Vec::new();
    for placement in file.placements(db) {
        let shown = placement.item.tokens(db).iter().filter(|token| is_shown(token.kind));
        tokens.extend(shown.map(|token| (placement.to_file(token.range), token.kind)));
    }
    let comments = file.split(db).loose_comments().iter();
    tokens.extend(comments.map(|&range| (range, comment_kind(&file.text(db)[range]))));
    tokens.sort_by_key(|(range, _)| range.start());

    let mut outline = Outline::default();
    for (range, kind) in tokens {
        let (kind, text) = (format!("{kind:?}"), &file.text(db)[range]);
        outline.push(0, range, format!("{kind:<19} {text:?}"));
    }
    outline
}

/// The syntax tree, without the blanks.
pub fn tree(db: &dyn Db, file: File) -> Outline {
    let mut outline = Outline::default();
    let mut depth = 0;
    let parse = file.syntax(db);
    for event in parse.syntax().preorder_with_tokens() {
        match event {
            WalkEvent::Enter(NodeOrToken::Node(node)) => {
                outline.push(depth, node.text_range(), format!("{:?}", node.kind()));
                depth += 1;
            }
            WalkEvent::Leave(NodeOrToken::Node(_)) => depth -= 1,
            WalkEvent::Enter(NodeOrToken::Token(token)) if is_shown(token.kind()) => {
                let label = format!("{:?} {:?}", token.kind(), token.text());
                outline.push(depth, token.text_range(), label);
            }
            _ => {}
        }
    }
    outline
}

fn is_shown(kind: SyntaxKind) -> bool {
    !matches!(kind, SyntaxKind::WHITESPACE | SyntaxKind::HOLE)
}

/// The row that stands for an item.
fn heading(db: &dyn Db, placement: Placement<'_>) -> (TextRange, String) {
    let item = placement.item;
    let label = match item.signature(db) {
        Some(signature) if signature.is_struct => format!("struct {}", signature.name),
        Some(signature) => format!("func {signature}"),
        None => return (main_range(db, item.file(db)), "main body".to_owned()),
    };
    (placement.to_file(item.parse(db).syntax().text_range()), label)
}

/// The file, less a definition at its very start or end.
fn main_range(db: &dyn Db, file: File) -> TextRange {
    let (definitions, len) = (file.split(db).definitions(), TextSize::of(file.text(db)));
    let first = definitions.first().filter(|it| it.range.start() == 0.into());
    let last = definitions.last().filter(|it| it.range.end() == len);
    let end = last.map_or(len, |it| it.range.start());
    TextRange::new(first.map_or(0.into(), |it| it.range.end()).min(end), end)
}
