//! The comment `// ifj23: extensions=…`, which picks a file's extensions.

use text_size::{TextRange, TextSize};

use crate::{ErrorKind, Extensions, SyntaxError, SyntaxKind, lexer::Lexer};

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct FileComment {
    /// The list after `=`.
    pub range: TextRange,
    pub extensions: Result<Extensions, SyntaxError>,
}

impl FileComment {
    /// Looks among the comments before the first token of `file`.
    pub fn find(file: &str) -> Option<FileComment> {
        let mut lexer = Lexer::new(file, 0, Extensions::NONE);
        std::iter::from_fn(|| lexer.next_token())
            .take_while(|token| token.kind.is_trivia())
            .filter(|token| token.kind == SyntaxKind::LINE_COMMENT)
            .find_map(|token| FileComment::parse(file, token.range))
    }

    fn parse(file: &str, comment: TextRange) -> Option<FileComment> {
        let list = ["//", "ifj23", ":", "extensions", "="]
            .into_iter()
            .try_fold(&file[comment], |rest, word| Some(rest.strip_prefix(word)?.trim_start()))?;
        let start = comment.end() - TextSize::of(list);
        let range = TextRange::at(start, TextSize::of(list.trim_end()));
        let extensions = list.parse::<Extensions>().map_err(|unknown| {
            SyntaxError::new(ErrorKind::UnknownExtension, range, unknown.to_string())
        });
        Some(FileComment { range, extensions })
    }

    /// The extensions of a file with this comment. After a mistake in the list that is all of
    /// them, so that the mistake is the only error.
    pub fn effective(comment: Option<&FileComment>, otherwise: Extensions) -> Extensions {
        comment.map_or(otherwise, |it| *it.extensions.as_ref().unwrap_or(&Extensions::ALL))
    }
}
