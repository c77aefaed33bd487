//! Advice for blocks without braces, and edits that add lines to a block.

use ifj23_syntax::{Habit, SyntaxError, SyntaxKind::*, SyntaxNode, SyntaxToken};
use text_size::{TextRange, TextSize};

use super::{
    Advice, Advisor, Edit,
    source::{INDENT, braces, insert, next_token, parts, previous_token, tokens},
};

impl Advisor<'_> {
    pub(super) fn colon_block(&self, block: &SyntaxNode) -> Option<Advice> {
        // A function is taken to end at its first `}`, so its block may not be all here.
        let may_be_cut =
            block.parent()?.kind() == FUNC && tokens(block).any(|it| it.kind() == L_BRACE);
        let advice = self.advise_braces(block, &previous_token(&block.first_token()?)?)?;
        Some(advice.fix("Add braces", self.brace_colon_block(block)?).certain_if(!may_be_cut))
    }

    pub(super) fn brace_colon_block(&self, block: &SyntaxNode) -> Option<[Edit; 2]> {
        let colon = self.with_blanks_before(self.range(&block.first_token()?));
        Some([(colon, " {".into()), self.closing_brace(block, colon.start())?])
    }

    pub(super) fn braceless_block(&self, first: &SyntaxToken) -> Option<Advice> {
        let block = first.parent_ancestors().find(|it| it.kind() == BLOCK)?;
        let header = previous_token(first)?;
        let open = self.range(&header).end();
        let edits = [insert(open, " {"), self.closing_brace(&block, open)?];
        // In C, only the first of several indented lines would belong to it.
        let is_clear = block.children().count() == 1
            && (!self.starts_line(first) || self.indent(first).len() > self.indent(&header).len());
        Some(self.advise_braces(&block, &header)?.fix("Add braces", edits).certain_if(is_clear))
    }

    fn advise_braces(&self, block: &SyntaxNode, header_end: &SyntaxToken) -> Option<Advice> {
        let is_short = |text: &str| text.len() <= 60 && !text.contains(['\n', '\r']);
        // A header with a mistake of its own is not shown as the way to write it.
        let errors = self.item.parse(self.db).errors();
        let shown = |range: TextRange| {
            let is_inside = |it: &SyntaxError| {
                range.contains(it.range.start()) && !matches!(it.habit, Some(Habit::BracelessBlock))
            };
            let text = self.slice(self.to_file(range));
            if is_short(text) && !errors.iter().any(is_inside) { text } else { "…" }
        };
        let statement = block.parent()?;
        let first = statement.first_token()?;
        let header = match (
            header_end.kind(),
            statement.kind(),
            shown(first.text_range().cover(header_end.text_range())),
        ) {
            (ELSE_KW, ..) => "else".to_owned(),
            // After `elif`.
            (_, IF_STMT, condition) if first.kind() != IF_KW => format!("else if {condition}"),
            (.., "…") => format!("{} …", first.text()),
            (.., header) => header.to_owned(),
        };
        let body =
            parts(block).map(|[only]| self.text(&only)).filter(|it| is_short(it)).unwrap_or("…");
        Some(Advice::write(&format!("{header} {{ {body} }}")))
    }

    /// The `}` for a block without braces, whose header ends at `open`.
    fn closing_brace(&self, block: &SyntaxNode, open: TextSize) -> Option<Edit> {
        let last = tokens(block).last()?;
        let end = self.range(&last).end();
        if !self.slice(TextRange::new(open, end)).contains(['\n', '\r']) {
            return Some(insert(end, " }"));
        }
        let statement = block.parent()?;
        let next = next_token(&last).filter(|it| it.parent().as_ref() == Some(&statement));
        if let Some(keyword) = next.filter(|it| it.kind() == ELSE_KW) {
            return Some(insert(self.range(&keyword).start(), "} "));
        }
        // A comment stays on its line.
        let rest = self.line_after(end);
        let is_comment = rest.trim_start().starts_with("//") || rest.trim_start().starts_with('#');
        let end = if is_comment { end + TextSize::of(rest) } else { end };
        Some(insert(end, format!("\n{}}}", self.indent(&statement))))
    }

    /// A line break, and the indentation of the statements in `block`.
    fn new_line_in(&self, block: &SyntaxNode) -> Option<String> {
        Some(match block.first_child().filter(|it| self.starts_line(it)) {
            Some(first) => format!("\n{}", self.indent(&first)),
            None => format!("\n{}{INDENT}", self.indent(&block.parent()?)),
        })
    }

    /// Adds `first` at the start of a block that has braces, and `last` at its end. Each brace
    /// that shares its line with a statement is parted from it.
    pub(super) fn extend(
        &self,
        block: &SyntaxNode,
        first: &[String],
        last: &[String],
    ) -> Option<Vec<Edit>> {
        let ((open, close), new_line) = (braces(block)?, self.new_line_in(block)?);
        let code = |lines: &[String]| {
            lines.iter().flat_map(|line| [&new_line, line]).cloned().collect::<String>()
        };
        let before_close = self.with_space_before(TextRange::empty(self.range(&close).start()));
        let outdent = format!("\n{}", self.indent(&block.parent()?));
        let after_open = self.range(&open).end();
        if before_close.start() == after_open {
            return Some(vec![(before_close, code(first) + &code(last) + &outdent)]);
        }
        let (mut edits, rest) = (Vec::new(), self.line_after(after_open));
        if !rest.trim().is_empty() && !rest.trim_start().starts_with("//") {
            edits.push((
                self.with_blanks_after(TextRange::empty(after_open)),
                code(first) + &new_line,
            ));
        } else if !first.is_empty() {
            edits.push(insert(after_open + TextSize::of(rest.trim_end()), code(first)));
        }
        if !last.is_empty() || !self.starts_line(&close) {
            edits.push((before_close, code(last) + &outdent));
        }
        Some(edits)
    }
}
