//! One tree for a whole file, put together from the trees of its items.

use rowan::{GreenNode, GreenNodeData, GreenToken, GreenTokenData, NodeOrToken};
use text_size::{TextRange, TextSize};

use crate::{
    Extensions, ItemSource, Parse, SyntaxError,
    SyntaxKind::{self, *},
    ensure_stack, lex, parse,
    split::Split,
};

type Element = NodeOrToken<GreenNode, GreenToken>;

/// Parses a whole file without a database, with the errors' ranges in that file. The file's
/// comment overrides `extensions`.
pub fn parse_file(file: &str, extensions: Extensions) -> Parse {
    let split = Split::new(file, extensions);
    let parse_item = |source: ItemSource| parse(&source, &lex(&source));
    let sources = split.definitions().iter().map(|&it| split.source_of(it, file));
    let items: Vec<_> = sources.map(parse_item).collect();
    let main = parse_item(split.main_source(file));

    let comment = split.comment().and_then(|it| it.extensions.clone().err());
    let mut errors: Vec<_> = comment.into_iter().collect();
    let mut add = |parse: &Parse, to_file: &dyn Fn(TextRange) -> TextRange| {
        errors.extend(parse.errors.iter().map(|error| SyntaxError {
            range: to_file(error.range),
            related: error.related.map(|(range, message)| (to_file(range), message)),
            ..error.clone()
        }));
    };
    add(&main, &|range| split.main_to_file(range));
    for (item, definition) in items.iter().zip(split.definitions()) {
        add(item, &|range| range + definition.range.start());
    }
    errors.sort_by_key(|error| error.range.start());

    let mut whole = assemble(file, &split, &main, &items);
    whole.errors = errors.into();
    whole
}

/// The main body's tree, with all that `split` cut out of it put back. It carries no errors.
pub fn assemble<'a>(
    file: &str,
    split: &Split,
    main: &Parse,
    definitions: impl IntoIterator<Item = &'a Parse>,
) -> Parse {
    let mut depth = 0;
    let definitions = split.definitions().iter().zip(definitions).map(|(definition, parse)| {
        depth = depth.max(parse.depth);
        (definition.range, parse.green.clone().into())
    });
    let comments = split.loose_comments().iter().map(|&range| {
        let kind = comment_kind(&file[range]);
        (range, GreenToken::new(kind.into(), &file[range]).into())
    });
    let mut cut_out: Vec<_> = definitions.chain(comments).collect();
    cut_out.sort_by_key(|(range, _)| std::cmp::Reverse(range.start()));

    let mut assembler = Assembler { file, split, cut_out };
    let green = assembler.node(&main.green, 0.into()).unwrap_or_else(|| main.green.clone());
    let (census, errors, broken, opaque) = Default::default();
    Parse { green, depth: main.depth + depth, census, errors, broken, opaque }
}

struct Assembler<'a> {
    file: &'a str,
    split: &'a Split,
    /// The definitions and comments that are still to be put back, the next one last.
    cut_out: Vec<(TextRange, Element)>,
}

impl Assembler<'_> {
    /// Returns `None` if nothing was cut out of `node`, so that it stays shared.
    fn node(&mut self, node: &GreenNodeData, mut offset: TextSize) -> Option<GreenNode> {
        let mut rebuilt: Option<Vec<Element>> = None;
        for (index, child) in node.children().enumerate() {
            let replacement = match child {
                NodeOrToken::Node(it) => {
                    ensure_stack(|| self.node(it, offset)).map(|it| vec![it.into()])
                }
                NodeOrToken::Token(it) => self.token(it, offset),
            };
            offset += child.text_len();
            let earlier = || node.children().take(index).map(|it| it.to_owned()).collect();
            match (replacement, &mut rebuilt) {
                (Some(elements), _) => rebuilt.get_or_insert_with(earlier).extend(elements),
                (None, Some(rebuilt)) => rebuilt.push(child.to_owned()),
                (None, None) => {}
            }
        }
        rebuilt.map(|children| GreenNode::new(node.kind(), children))
    }

    /// What the file has in place of `token`, if that differs.
    fn token(&mut self, token: &GreenTokenData, offset: TextSize) -> Option<Vec<Element>> {
        if token.kind() == HOLE.into() {
            return self.cut_out.pop().map(|(_, definition)| vec![definition]);
        }
        // A gap leaves a blank line.
        if !token.text().contains('\n') {
            return None;
        }
        let whole = self.split.main_to_file(TextRange::at(offset, token.text_len()));
        if self.file[whole] == *token.text() {
            return None;
        }
        let blanks = |start, end| {
            let text = &self.file[TextRange::new(start, end)];
            (!text.is_empty()).then(|| GreenToken::new(token.kind(), text).into())
        };
        let (mut elements, mut done) = (Vec::new(), whole.start());
        while let Some((range, element)) = self.cut_out.pop_if(|(it, _)| whole.contains_range(*it))
        {
            elements.extend(blanks(done, range.start()));
            elements.push(element);
            done = range.end();
        }
        elements.extend(blanks(done, whole.end()));
        Some(elements)
    }
}

/// The kind of token that `comment` is.
pub fn comment_kind(comment: &str) -> SyntaxKind {
    if comment.starts_with("/*") { BLOCK_COMMENT } else { LINE_COMMENT }
}
