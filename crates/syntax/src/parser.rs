//! A resilient recursive-descent parser.
//!
//! This file is the machinery; the grammar is in `items`, `types`, `statements` and `expressions`.
//! After an error the parser stays quiet until the next statement or block, so one mistake gives
//! one message. Syntax of an extension that is off is reported, and then parsed all the same; so
//! are the constructs of other languages in `habits`.

mod builder;
mod classic;
mod expressions;
mod habits;
mod items;
mod recovery;
mod statements;
mod types;

use std::cell::OnceCell;

use text_size::{TextRange, TextSize};

use self::builder::{Builder, Marker};
use crate::{
    ErrorKind, Extension, Extensions, ItemKind, ItemSource, Parse, SyntaxError,
    SyntaxKind::{self, *},
    Token, Tokens,
    error::Errors,
    validation,
};

/// How deep parentheses, blocks, calls, interpolations and types may nest.
pub const MAX_NESTING: u32 = 1000;
/// How deep a tree may be. Each link of a flat chain, such as `a + b + …`, is one level.
pub const MAX_DEPTH: u32 = 30_000;

pub fn parse(source: &ItemSource, tokens: &Tokens) -> Parse {
    let mut p = Parser::new(source, tokens);
    let root = match source.kind {
        ItemKind::Function => items::function_item(&mut p),
        ItemKind::Struct => items::struct_item(&mut p),
        ItemKind::Main => items::main_body(&mut p),
    };
    p.end_recovery();
    p.flush_trivia();

    let Parser { mut builder, errors, mut broken, opaque, too_deep, .. } = p;
    let mut errors = [tokens.errors.0.clone(), errors.0].concat();
    if let Some(error) = too_deep {
        builder.flatten(tokens.iter().map(|token| (token.kind, &source.text[token.range])));
        broken = vec![TextRange::up_to(TextSize::of(&*source.text))];
        errors.push(error);
    }
    let mut parse = builder.finish_root(root);
    parse.broken = merge(broken).into();
    parse.opaque = opaque.into();
    validation::validate(&parse, source.extensions, &mut errors);
    errors.sort_by_key(|error| error.noticed.start());
    parse.errors = errors.into();
    parse
}

/// The same text, as ranges that are in order and do not overlap.
fn merge(mut ranges: Vec<TextRange>) -> Vec<TextRange> {
    ranges.sort_by_key(|range| range.start());
    ranges.dedup_by(|next, kept| {
        let overlaps = next.start() <= kept.end();
        if overlaps {
            *kept = kept.cover(*next);
        }
        overlaps
    });
    ranges
}

/// What the statements being parsed belong to, which decides how `return` reads.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Owner {
    Main,
    Procedure,
    FunctionWithResult,
}

struct Parser<'a> {
    text: &'a str,
    tokens: &'a [Token],
    extensions: Extensions,
    kind_of_item: ItemKind,
    owner: Owner,
    in_condition: bool,
    mentions_goto: OnceCell<bool>,

    /// The next token that is not trivia, and its index.
    current: Token,
    index: usize,
    /// Whether a line break comes before `current`.
    on_new_line: bool,
    previous_end: TextSize,
    /// The index of the first token that is not in the tree yet.
    unbuilt: usize,
    builder: Builder,

    errors: Errors,
    /// Whether the statement that began at `statement_start` has had its error.
    recovering: bool,
    /// Whether it has a habit. Other errors in it may be echoes of that, and are left out.
    has_habit: bool,
    statement_start: TextSize,
    broken: Vec<TextRange>,
    opaque: Vec<TextRange>,
    /// How many more `}` than `{` the item has, less those that recovery has made up for.
    brace_surplus: i64,

    nesting: u32,
    recursion: u32,
    too_deep: Option<SyntaxError>,
}

impl<'a> Parser<'a> {
    fn new(source: &'a ItemSource, tokens: &'a [Token]) -> Parser<'a> {
        let zero = TextSize::new(0);
        let mut p = Parser {
            text: &source.text,
            tokens,
            extensions: source.extensions,
            kind_of_item: source.kind,
            owner: Owner::Main,
            in_condition: false,
            mentions_goto: OnceCell::new(),
            current: Token::empty(EOF, zero),
            index: 0,
            on_new_line: false,
            previous_end: zero,
            unbuilt: 0,
            builder: Builder::new(),
            errors: Errors::default(),
            recovering: false,
            has_habit: false,
            statement_start: zero,
            broken: Vec::new(),
            opaque: Vec::new(),
            brace_surplus: tokens.iter().map(|token| recovery::brace_weight(token.kind)).sum(),
            nesting: 0,
            recursion: 0,
            too_deep: None,
        };
        p.move_to(0);
        p
    }

    fn kind(&self) -> SyntaxKind {
        self.current.kind
    }

    fn at(&self, kind: SyntaxKind) -> bool {
        self.current.kind == kind
    }

    fn current_text(&self) -> &'a str {
        &self.text[self.current.range]
    }

    /// The tokens from the current one on, without trivia.
    fn ahead(&self) -> impl Iterator<Item = &'a Token> + use<'a> {
        self.tokens[self.index..].iter().filter(|token| !token.kind.is_trivia())
    }

    fn nth(&self, n: usize) -> SyntaxKind {
        self.ahead().nth(n).map_or(EOF, |token| token.kind)
    }

    /// Whether the current token is a name spelled `word`.
    fn at_word(&self, word: &str) -> bool {
        self.at(IDENT) && self.current_text() == word
    }

    fn has(&self, extension: Extension) -> bool {
        self.extensions.has(extension)
    }

    fn move_to(&mut self, mut index: usize) {
        self.on_new_line = false;
        while let Some(trivia) = self.tokens.get(index).filter(|token| token.kind.is_trivia()) {
            self.on_new_line |= trivia.holds_line_break;
            index += 1;
        }
        self.index = index;
        self.current = self.tokens.get(index).copied().unwrap_or_else(|| self.end_token());
    }

    fn end_token(&self) -> Token {
        Token {
            // An unclosed comment or string explains whatever is missing at the end.
            malformed: self.tokens.last().is_some_and(|last| last.malformed),
            ..Token::empty(EOF, TextSize::of(self.text))
        }
    }

    #[inline]
    fn flush_trivia(&mut self) {
        if self.unbuilt < self.index {
            self.build_trivia();
        }
    }

    fn build_trivia(&mut self) {
        for trivia in &self.tokens[self.unbuilt..self.index] {
            self.builder.token(trivia.kind, &self.text[trivia.range]);
        }
        self.unbuilt = self.index;
    }

    fn bump(&mut self) {
        self.bump_as(self.kind());
    }

    fn bump_as(&mut self, kind: SyntaxKind) {
        if self.at(EOF) {
            return;
        }
        self.flush_trivia();
        self.builder.token(kind, self.current_text());
        self.advance();
    }

    fn advance(&mut self) {
        self.recovering |= self.current.malformed;
        self.previous_end = self.current.range.end();
        self.unbuilt = self.index + 1;
        self.move_to(self.unbuilt);
    }

    fn eat(&mut self, kind: SyntaxKind) -> bool {
        let found = self.at(kind);
        if found {
            self.bump();
        }
        found
    }

    /// Begins a node. Trivia before it goes to its parent.
    fn start(&mut self) -> Marker {
        self.flush_trivia();
        self.builder.marker()
    }

    /// Wraps everything since `marker` in a node. The marker can then wrap that node in turn.
    fn finish(&mut self, marker: Marker, kind: SyntaxKind) {
        if self.too_deep.is_none() && self.builder.finish_node(marker, kind) > MAX_DEPTH {
            self.give_up_on_chain();
        }
    }

    /// Makes a node of the current token alone.
    fn leaf(&mut self, kind: SyntaxKind) {
        if !self.at(EOF) {
            self.flush_trivia();
            self.builder.leaf(kind, self.kind(), self.current_text());
            self.advance();
        }
    }

    /// Parses something that counts toward [`MAX_NESTING`].
    fn nested(&mut self, parse: impl FnOnce(&mut Self)) {
        // A function's body and a call or two come on top, so that a thousand parentheses still
        // fit in `write(…)` there.
        const ALLOWANCE: u32 = 3;
        if self.nesting == MAX_NESTING + ALLOWANCE {
            return self.give_up(format!("this is nested more than {MAX_NESTING} levels deep"));
        }
        self.nesting += 1;
        self.chained(parse);
        self.nesting -= 1;
    }

    /// Parses the rest of a chain that leans right, such as `else if`.
    fn chained(&mut self, parse: impl FnOnce(&mut Self)) {
        const FITS_ANY_STACK: u32 = 16;
        self.recursion += 1;
        match self.recursion {
            ..FITS_ANY_STACK => parse(self),
            FITS_ANY_STACK..MAX_DEPTH => crate::ensure_stack(|| parse(self)),
            MAX_DEPTH.. => self.give_up_on_chain(),
        }
        self.recursion -= 1;
    }

    fn give_up_on_chain(&mut self) {
        self.give_up(format!("this chain is longer than {MAX_DEPTH} links"));
    }

    /// Skips to the end of the item, whose tree is then replaced by a flat one.
    #[cold]
    fn give_up(&mut self, message: String) {
        let error = SyntaxError::new(ErrorKind::TooDeep, self.current.range, message)
            .with_help("move a part of it into a variable or a function");
        self.too_deep.get_or_insert(error);
        self.unbuilt = self.tokens.len();
        self.move_to(self.unbuilt);
    }
}
