//! Turns a tree into pieces to print, and gives each comment its place among them.
//!
//! A line break can carry meaning: after `return` or `break`, and before `(`. None is ever added
//! there, and one that a comment brings was in the source too.

use std::mem::take;

use ifj23_syntax::{NodeOrToken, SyntaxKind::*, SyntaxNode, SyntaxToken, WalkEvent};

use super::{
    lines,
    print::{Break, Group, Piece, When},
    spacing::{self, Gap},
};

pub(super) fn pieces<'a>(text: &'a str, root: &SyntaxNode) -> Vec<Piece<'a>> {
    let mut layout = Layout { text, ..Layout::default() };
    for event in root.preorder_with_tokens() {
        match event {
            WalkEvent::Enter(NodeOrToken::Node(node)) => layout.enter(&node),
            WalkEvent::Leave(NodeOrToken::Node(node)) => layout.leave(&node),
            WalkEvent::Enter(NodeOrToken::Token(token)) => layout.token(token),
            WalkEvent::Leave(NodeOrToken::Token(_)) => {}
        }
    }
    layout.finish()
}

struct Comment<'a> {
    piece: Piece<'a>,
    line_breaks_before: usize,
}

#[derive(Default)]
struct Layout<'a> {
    text: &'a str,
    pieces: Vec<Piece<'a>>,
    previous: Option<SyntaxToken>,
    /// The comments since `previous`, and the line breaks after the last of them.
    comments: Vec<Comment<'a>>,
    line_breaks: usize,
    /// Set if the next token starts a statement.
    statement_gap: Option<Gap>,
    /// Groups that start at the next token, and so after the gap before it.
    opening: Vec<Group>,
    /// How many strings are open. Nothing wraps inside one.
    strings: usize,
    /// The indentation that the lines of the outermost string have in the source.
    string_indent: &'a str,
}

impl<'a> Layout<'a> {
    fn enter(&mut self, node: &SyntaxNode) {
        if let Some(gap) = statement_gap(node) {
            self.statement_gap = Some(gap);
        }
        self.opening.extend(group(node));
        if node.kind() == STRING_EXPR {
            if self.strings == 0 {
                let string = &self.text[node.text_range()];
                let content = string.trim_end_matches('"');
                self.string_indent = &content[content.trim_end_matches([' ', '\t']).len()..];
            }
            self.strings += 1;
        }
    }

    fn leave(&mut self, node: &SyntaxNode) {
        self.strings -= usize::from(node.kind() == STRING_EXPR);
        self.pieces.extend(group(node).map(|_| Piece::Close));
    }

    fn token(&mut self, token: SyntaxToken) {
        let text = &self.text[token.text_range()];
        let is_needed = |before| spacing::needs_semicolon(before, &token);
        match token.kind() {
            WHITESPACE => self.line_breaks = self.line_breaks.max(lines(text).count() - 1),
            LINE_COMMENT => self.comment(Piece::LineComment(text.trim_end_matches([' ', '\t']))),
            BLOCK_COMMENT => self.comment(Piece::Text(text)),
            SEMICOLON if !spacing::is_in_header(&token) => {
                // It stays with its statement, ahead of any comments.
                if self.previous.as_ref().is_some_and(is_needed) {
                    self.pieces.push(Piece::Text(text));
                }
            }
            kind => {
                self.gap_before(&token);
                self.pieces.extend(self.opening.drain(..).map(Piece::Open));
                self.pieces.push(match kind {
                    STRING_TEXT => Piece::StringText { text, indent: self.string_indent },
                    _ => Piece::Text(text),
                });
                self.previous = Some(token);
            }
        }
    }

    fn comment(&mut self, piece: Piece<'a>) {
        self.comments.push(Comment { piece, line_breaks_before: take(&mut self.line_breaks) });
    }

    fn gap_before(&mut self, token: &SyntaxToken) {
        let between = || self.previous.as_ref().map(|previous| spacing::gap(previous, token));
        let in_string = self.strings > usize::from(token.kind() == STRING_START);
        let gap = match self.statement_gap.take().or_else(between) {
            Some(Gap::Wrap) if in_string => Gap::Space,
            Some(Gap::ListStart | Gap::ListEnd) if in_string => Gap::Nothing,
            gap => gap.unwrap_or(Gap::TopLevelStatement),
        };
        if gap == Gap::Wrap && self.comments.is_empty() && spacing::is_dangling_operator(token) {
            self.line_breaks = 1;
        }
        self.fill(gap, matches!(token.kind(), R_PAREN | R_BRACKET | INTERPOLATION_END | COMMA));
    }

    /// Lays out `gap` with what the source had in it.
    fn fill(&mut self, gap: Gap, token_hugs_comment: bool) {
        let line_breaks = take(&mut self.line_breaks);
        if self.comments.is_empty() {
            self.separate(gap, line_breaks);
        } else {
            self.commented_gap(gap, line_breaks, token_hugs_comment);
        }
    }

    /// A gap without comments, where the source had `line_breaks`.
    fn separate(&mut self, gap: Gap, line_breaks: usize) {
        let unless_kept = |when| if line_breaks > 0 { When::Always } else { when };
        let (when, space) = match gap {
            Gap::Nothing | Gap::Empty => return,
            Gap::Space | Gap::Clause => return self.pieces.push(SPACE),
            Gap::Body => (When::Continued, true),
            Gap::Wrap => (unless_kept(When::Full), true),
            Gap::ListStart | Gap::ListEnd => (unless_kept(When::ListWraps), false),
            Gap::TopLevelStatement | Gap::Statement => return self.new_line(gap, line_breaks),
            Gap::BlockEnd => (When::Always, false),
        };
        self.pieces.push(Piece::Break(Break { when, space, indented: indents_token(gap) }));
    }

    /// A comment stays on the line that it shares with a token, or on a line of its own.
    fn commented_gap(&mut self, gap: Gap, line_breaks: usize, token_hugs_comment: bool) {
        let comments = take(&mut self.comments);
        let has_own_line = comments.iter().any(|comment| comment.line_breaks_before > 0);
        let ends_line =
            matches!(comments.last(), Some(Comment { piece: Piece::LineComment(_), .. }));
        let leads =
            matches!(gap, Gap::Wrap | Gap::ListStart | Gap::Statement | Gap::TopLevelStatement);

        for (index, comment) in comments.into_iter().enumerate() {
            if comment.line_breaks_before > 0 {
                self.new_line(gap, comment.line_breaks_before);
            } else if index == 0 && leads && !has_own_line && line_breaks == 0 && !ends_line {
                self.separate(gap, 0);
            } else if index > 0 || !self.hugs(&comment) {
                self.pieces.push(SPACE);
            }
            self.pieces.push(comment.piece);
        }

        let closes = matches!(gap, Gap::ListEnd | Gap::BlockEnd | Gap::Empty);
        if leads && line_breaks > 0 {
            self.new_line(gap, line_breaks);
        } else if ends_line || has_own_line && (closes || line_breaks > 0) {
            self.pieces.push(Piece::line_break(indents_token(gap)));
        } else if matches!(gap, Gap::ListEnd | Gap::BlockEnd | Gap::Body) {
            self.separate(gap, line_breaks);
        } else if !token_hugs_comment {
            self.pieces.push(SPACE);
        }
    }

    /// Whether `comment` follows the last token without a space.
    fn hugs(&self, comment: &Comment<'_>) -> bool {
        self.previous.as_ref().is_none_or(|previous| {
            matches!(previous.kind(), L_PAREN | L_BRACKET | INTERPOLATION_START)
                && matches!(comment.piece, Piece::Text(_))
        })
    }

    /// Starts a line for a statement or a comment. One blank line may stay between those of a block.
    fn new_line(&mut self, gap: Gap, line_breaks: usize) {
        let Some(last) = self.pieces.last() else { return };
        let in_block =
            matches!(gap, Gap::TopLevelStatement | Gap::Statement | Gap::BlockEnd | Gap::Empty);
        if line_breaks > 1 && in_block && !matches!(last, Piece::Text("{")) {
            self.pieces.push(Piece::line_break(false));
        }
        let lines_up = matches!(gap, Gap::TopLevelStatement | Gap::Clause | Gap::Body);
        self.pieces.push(Piece::line_break(!lines_up));
    }

    fn finish(mut self) -> Vec<Piece<'a>> {
        self.line_breaks = 1;
        self.fill(Gap::TopLevelStatement, false);
        self.pieces
    }
}

const SPACE: Piece<'_> = Piece::Text(" ");

/// Whether the token after `gap` is indented if it starts a line.
fn indents_token(gap: Gap) -> bool {
    matches!(gap, Gap::Nothing | Gap::Space | Gap::Wrap | Gap::ListStart | Gap::Statement)
}

fn statement_gap(node: &SyntaxNode) -> Option<Gap> {
    match node.parent()?.kind() {
        SOURCE_FILE => Some(Gap::TopLevelStatement),
        BLOCK | FIELD_LIST => Some(Gap::Statement),
        _ => None,
    }
}

fn group(node: &SyntaxNode) -> Option<Group> {
    statement_gap(node).map(|_| Group::Plain).or_else(|| spacing::group(node))
}
