//! Divides a file into items: its definitions, and the main body that is left.
//!
//! A [`Split`] is a pure function of the text. [`Split::after_edit`] only gets there sooner.

mod gaps;
mod scan;

use std::ops::Range;

use text_size::{TextRange, TextSize};

use self::gaps::Gaps;
pub use self::scan::{Definition, header};
use crate::{
    Extensions, FileComment, ItemSource,
    lexer::{Lexer, is_line_break},
};

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Split {
    requested: Extensions,
    comment: Option<FileComment>,
    definitions: Vec<Definition>,
    gaps: Gaps,
}

/// Which definitions an edit may have changed, as indices before and after it.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Replaced {
    pub old: Range<usize>,
    pub new: Range<usize>,
}

impl Split {
    /// The file's comment overrides the `requested` extensions.
    pub fn new(file: &str, requested: Extensions) -> Split {
        let comment = FileComment::find(file);
        let extensions = FileComment::effective(comment.as_ref(), requested);
        let definitions: Vec<_> = scan::definitions(file, 0.into(), extensions).collect();
        let gaps = Gaps::find(file, &definitions, extensions);
        Split { requested, comment, definitions, gaps }
    }

    /// The split of `new`, given that this is the split of `old`.
    pub fn after_edit(&self, old: &str, new: &str) -> (Split, Replaced) {
        let (requested, extensions) = (self.requested, self.extensions());
        let comment = FileComment::find(new);
        if FileComment::effective(comment.as_ref(), requested) != extensions {
            let split = Split::new(new, requested);
            let (old, new) = (0..self.definitions.len(), 0..split.definitions.len());
            return (split, Replaced { old, new });
        }

        let edit = Edit::between(old, new);
        let (definitions, replaced) = self.scan_again(new, edit);
        let gaps = if self.only_stretched(&definitions, edit) {
            self.gaps.moved(|offset| edit.moved(offset))
        } else {
            Gaps::find(new, &definitions, extensions)
        };
        (Split { requested, comment, definitions, gaps }, replaced)
    }

    /// Starts at the first definition whose scan read the edited text, and stops at one that starts
    /// where an old one did, after the edit: the scan of a definition never looks back.
    fn scan_again(&self, new: &str, edit: Edit) -> (Vec<Definition>, Replaced) {
        let old = &self.definitions;
        let reach = reach_of_peeks(&new.as_bytes()[..edit.old.start().into()]);
        let first = old.iter().position(|it| it.horizon >= reach).unwrap_or(old.len());
        let mut definitions = Vec::with_capacity(old.len() + 1);
        definitions.extend(&old[..first]);

        let start = old[..first].last().map_or(0.into(), |it| it.range.end());
        let mut rest = old.len();
        for found in scan::definitions(new, start, self.extensions()) {
            if let Some(old_start) = edit.offset_before(found.range.start())
                && let Ok(index) = old.binary_search_by_key(&old_start, |it| it.range.start())
            {
                rest = index;
                break;
            }
            definitions.push(found);
        }
        let replaced = Replaced { old: first..rest, new: first..definitions.len() };
        definitions.extend(old[rest..].iter().map(|it| Definition {
            kind: it.kind,
            range: edit.moved_range(it.range),
            horizon: edit.moved(it.horizon),
        }));
        (definitions, replaced)
    }

    /// Whether the edit lies inside a definition, and all the text between them is as it was.
    fn only_stretched(&self, new: &[Definition], edit: Edit) -> bool {
        let old = || self.definitions.iter().map(|it| it.range);
        old().any(|it| it.start() < edit.old.start() && edit.old.end() < it.end())
            && old().map(|it| edit.moved_range(it)).eq(new.iter().map(|it| it.range))
    }

    /// The extensions in force.
    pub fn extensions(&self) -> Extensions {
        FileComment::effective(self.comment.as_ref(), self.requested)
    }

    pub fn comment(&self) -> Option<&FileComment> {
        self.comment.as_ref()
    }

    /// In the order of the text.
    pub fn definitions(&self) -> &[Definition] {
        &self.definitions
    }

    pub fn source_of(&self, definition: Definition, file: &str) -> ItemSource {
        ItemSource::new(definition.kind, self.extensions(), &file[definition.range])
    }

    /// The statements outside definitions. It stays equal when the lines between them change.
    pub fn main_source(&self, file: &str) -> ItemSource {
        self.gaps.main_source(file, self.extensions())
    }

    /// The comments that belong to no item, since they stand on lines between statements.
    pub fn loose_comments(&self) -> &[TextRange] {
        self.gaps.comments()
    }

    /// Where a range of the main body lies in the file.
    pub fn main_to_file(&self, range: TextRange) -> TextRange {
        self.gaps.to_file(range)
    }

    /// The place in the main body for an offset that is in no definition.
    pub fn file_to_main(&self, offset: TextSize) -> TextSize {
        self.gaps.to_main(offset)
    }
}

impl ItemSource {
    /// Whether the two differ only in blanks and comments.
    pub fn has_same_code(&self, other: &ItemSource) -> bool {
        fn code(source: &ItemSource) -> impl Iterator<Item = &str> {
            let mut lexer = Lexer::new(&source.text, 0, source.extensions);
            let tokens = std::iter::from_fn(move || lexer.next_token());
            tokens.filter(|it| !it.kind.is_trivia()).map(|it| &source.text[it.range])
        }
        code(self).eq(code(other))
    }
}

/// The one stretch of text outside which two versions of a file are equal.
#[derive(Clone, Copy)]
struct Edit {
    old: TextRange,
    new_end: TextSize,
}

impl Edit {
    fn between(old: &str, new: &str) -> Edit {
        let prefix = common_prefix(old.as_bytes(), new.as_bytes());
        let suffix = common_suffix(&old.as_bytes()[prefix..], &new.as_bytes()[prefix..]);
        let [start, old_end, new_end] =
            [prefix, old.len() - suffix, new.len() - suffix].map(|it| TextSize::new(it as u32));
        Edit { old: TextRange::new(start, old_end), new_end }
    }

    /// The new place of an old offset that is outside the edit.
    fn moved(self, offset: TextSize) -> TextSize {
        if offset < self.old.end() { offset } else { offset - self.old.end() + self.new_end }
    }

    fn moved_range(self, range: TextRange) -> TextRange {
        TextRange::new(self.moved(range.start()), self.moved(range.end()))
    }

    /// The old place of a new offset, if both it and the byte before it come after the edit.
    fn offset_before(self, offset: TextSize) -> Option<TextSize> {
        (offset > self.new_end).then(|| offset - self.new_end + self.old.end())
    }
}

/// The first offset from which the scan can have peeked past `text`. Without moving on, it looks
/// over blanks and along a line.
fn reach_of_peeks(text: &[u8]) -> TextSize {
    let line_start = text.iter().rposition(|&byte| is_line_break(byte)).unwrap_or(0);
    TextSize::new(text[..line_start].trim_ascii_end().len() as u32)
}

/// Whole chunks compare with `memcmp`.
const CHUNK: usize = 1024;

fn common_prefix(a: &[u8], b: &[u8]) -> usize {
    let whole = CHUNK * equal_run(a.chunks_exact(CHUNK), b.chunks_exact(CHUNK));
    whole + equal_run(a[whole..].iter(), b[whole..].iter())
}

fn common_suffix(a: &[u8], b: &[u8]) -> usize {
    let whole = CHUNK * equal_run(a.rchunks_exact(CHUNK), b.rchunks_exact(CHUNK));
    whole + equal_run(a.iter().rev().skip(whole), b.iter().rev().skip(whole))
}

fn equal_run<T: PartialEq>(a: impl Iterator<Item = T>, b: impl Iterator<Item = T>) -> usize {
    a.zip(b).take_while(|(a, b)| a == b).count()
}
