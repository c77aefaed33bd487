//! The shape of a file: its outline, what folds, and how a selection grows.

use ifj23_semantics::{
    Db, File, Placement, Signature,
    body::{BindingKind, Stmt},
};
use ifj23_syntax::{
    SyntaxKind::*,
    ast::{self, AstNode},
};
use text_size::{TextRange, TextSize};

use crate::{
    comments::loose_comment_at,
    cursor::item_range,
    tokens::{ItemTokens, line_breaks},
};

/// The steps of a selection are sent nested, and JSON readers limit nesting.
const MAX_SELECTIONS: usize = 64;

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct OutlineEntry {
    pub name: String,
    pub kind: OutlineKind,
    /// A type or a signature.
    pub detail: Option<String>,
    pub range: TextRange,
    pub name_range: TextRange,
    pub children: Vec<OutlineEntry>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum OutlineKind {
    Function,
    Struct,
    Field,
    Variable,
    Constant,
}

/// Functions, structures with their fields, and globals, in the order of the text.
pub fn outline(db: &dyn Db, file: File) -> Vec<OutlineEntry> {
    let mut entries = Vec::new();
    for placement in file.placements(db) {
        match placement.item.signature(db) {
            Some(signature) if signature.name.is_empty() => {}
            Some(signature) => entries.push(definition(db, placement, signature)),
            None => entries.extend(globals(db, placement)),
        }
    }
    entries.sort_by_key(|entry| entry.name_range.start());
    entries
}

fn definition(db: &dyn Db, placement: Placement<'_>, signature: &Signature) -> OutlineEntry {
    let structure = ast::Struct::cast(placement.item.parse(db).syntax());
    let fields = structure.and_then(|it| it.field_list()).into_iter().flat_map(|it| it.fields());
    let children = fields.zip(&signature.params).filter_map(|(field, param)| {
        let name = field.name()?;
        Some(OutlineEntry {
            name: name.text(),
            kind: OutlineKind::Field,
            detail: Some(param.ty.to_string()),
            range: placement.to_file(field.syntax().text_range()),
            name_range: placement.to_file(name.syntax().text_range()),
            children: Vec::new(),
        })
    });
    OutlineEntry {
        name: signature.name.to_string(),
        kind: if signature.is_struct { OutlineKind::Struct } else { OutlineKind::Function },
        detail: (!signature.is_struct)
            .then(|| signature.to_string().split_off(signature.name.len())),
        range: item_range(db, placement),
        name_range: placement.to_file(placement.item.source_map(db).name),
        children: children.collect(),
    }
}

fn globals<'db>(db: &'db dyn Db, main: Placement<'db>) -> impl Iterator<Item = OutlineEntry> + 'db {
    let (body, map, types) = (main.item.body(db), main.item.source_map(db), main.item.types(db));
    body.root.iter().filter_map(move |&stmt| match body[stmt] {
        Stmt::Let { binding, .. } if body[binding].name != "_" => Some(OutlineEntry {
            name: body[binding].name.to_string(),
            kind: match body[binding].kind {
                BindingKind::Var => OutlineKind::Variable,
                _ => OutlineKind::Constant,
            },
            detail: Some(types[binding].to_string()),
            range: main.to_file(map.stmt(stmt)),
            name_range: main.to_file(map.binding(binding)),
            children: Vec::new(),
        }),
        _ => None,
    })
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Fold {
    pub range: TextRange,
    pub kind: FoldKind,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum FoldKind {
    /// From an opening bracket or quote to the closing one.
    Delimited,
    Comment,
}

/// All that spans lines, in the order of its start.
pub fn folds(db: &dyn Db, file: File) -> Vec<Fold> {
    let mut all = Vec::new();
    for placement in file.placements(db) {
        let found = item_folds(ItemTokens::new(db, placement.item)).into_iter();
        all.extend(found.map(|fold| Fold { range: placement.to_file(fold.range), ..fold }));
    }
    all.extend(loose_comment_folds(db, file));
    all.sort_by_key(|fold| fold.range.start());
    all
}

fn loose_comment_folds(db: &dyn Db, file: File) -> impl Iterator<Item = Fold> {
    let text = file.text(db);
    let are_adjacent = |a: &TextRange, b: &TextRange| {
        let between = &text[TextRange::new(a.end(), b.start())];
        between.trim_ascii().is_empty() && line_breaks(between) <= 1
    };
    let runs = file.split(db).loose_comments().chunk_by(are_adjacent);
    runs.map(|run| run[0].cover(run[run.len() - 1]))
        .filter(|&range| line_breaks(&text[range]) > 0)
        .map(|range| Fold { range, kind: FoldKind::Comment })
}

fn item_folds(tokens: ItemTokens<'_>) -> Vec<Fold> {
    let mut folds = Vec::new();
    // Each kind of bracket pairs up alone, so that a missing `)` spoils no block.
    let pairs = [
        (L_BRACE, R_BRACE),
        (L_PAREN, R_PAREN),
        (L_BRACKET, R_BRACKET),
        (STRING_START, STRING_END),
    ];
    let mut open: [Vec<(TextRange, usize)>; 4] = Default::default();
    let mut comment: Option<(TextRange, usize)> = None;
    let (mut line, mut code_line) = (0, None);
    for token in tokens.all {
        let first_line = line;
        if token.kind.is_trivia() || token.kind == STRING_TEXT {
            line += line_breaks(tokens.text(token.range));
        }
        let mut fold = |(start, start_line): (TextRange, usize), kind| {
            let range = start.cover(token.range);
            if start_line < line {
                folds.pop_if(|last: &mut Fold| last.range.start() == range.start());
                folds.push(Fold { range, kind });
            }
        };
        match token.kind {
            WHITESPACE if line > first_line + 1 => comment = None,
            WHITESPACE => {}
            LINE_COMMENT if code_line == Some(line) => {}
            LINE_COMMENT | BLOCK_COMMENT => {
                fold(*comment.get_or_insert((token.range, first_line)), FoldKind::Comment);
            }
            kind => {
                (comment, code_line) = (None, Some(line));
                for (&(opener, closer), open) in pairs.iter().zip(&mut open) {
                    if kind == opener {
                        open.push((token.range, line));
                    } else if let Some(start) = open.pop_if(|_| kind == closer) {
                        fold(start, FoldKind::Delimited);
                    }
                }
            }
        }
    }
    folds
}

/// Ever larger ranges around `offset`, up to the whole file.
pub fn selections(db: &dyn Db, file: File, offset: TextSize) -> Vec<TextRange> {
    let (placement, in_item) = file.item_at(db, offset);
    let mut ranges = Vec::new();
    if let Some(comment) = loose_comment_at(db, file, offset) {
        ranges.push(comment);
    } else if let Some(token) = ItemTokens::new(db, placement.item).touching(in_item) {
        let element = placement.item.parse(db).syntax().covering_element(token.range);
        let nodes = element.ancestors().filter(|it| it.kind() != SOURCE_FILE);
        let own = (token.kind != WHITESPACE).then_some(token.range);
        let all = own.into_iter().chain(nodes.map(|it| it.text_range()));
        ranges
            .extend(all.map(|it| placement.to_file(it)).filter(|it| it.contains_inclusive(offset)));
    }
    ranges.dedup();
    ranges.truncate(MAX_SELECTIONS);
    ranges.push(TextRange::up_to(TextSize::of(file.text(db))));
    ranges.dedup();
    ranges
}
