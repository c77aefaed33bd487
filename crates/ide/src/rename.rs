//! Rename. Rather than predict every clash, it checks the renamed text and compares the meanings.

use std::fmt;

use ifj23_semantics::{
    Database, Db, File, Options,
    diagnostics::{Diagnostic, Severity},
};
use rustc_hash::FxHashMap;
use text_size::{TextRange, TextSize};

use crate::{
    navigation::references_to,
    occurrences::{Occurrence, occurrence_at, occurrences},
    symbol::Symbol,
    tokens::line_breaks,
};

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum RenameError {
    NothingHere,
    BuiltIn,
    UnresolvedCall,
    NotAName(String),
    ChangesMeaning { name: String, line: usize },
    CausesError(String),
}

impl fmt::Display for RenameError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            RenameError::NothingHere => f.write_str("there is nothing to rename here"),
            RenameError::BuiltIn => f.write_str("a built-in name cannot be renamed"),
            RenameError::UnresolvedCall => {
                f.write_str("this call fits no single overload; rename the definition instead")
            }
            RenameError::NotAName(text) => write!(f, "`{text}` is not a valid name"),
            RenameError::ChangesMeaning { name, line } => {
                write!(f, "the rename would change what `{name}` means on line {line}")
            }
            RenameError::CausesError(error) => {
                write!(f, "the rename would cause an error: {error}")
            }
        }
    }
}

/// The name at `offset`, if it can be renamed.
pub fn prepare_rename(db: &dyn Db, file: File, offset: TextSize) -> Result<TextRange, RenameError> {
    renamable(db, file, offset).map(|name| name.range)
}

/// The ranges to replace with `new_name`, in the order of the text.
pub fn rename(
    db: &dyn Db,
    file: File,
    offset: TextSize,
    new_name: &str,
) -> Result<Vec<TextRange>, RenameError> {
    let name = renamable(db, file, offset)?;
    if !ifj23_syntax::is_name(new_name, file.extensions(db)) {
        return Err(RenameError::NotAName(new_name.to_owned()));
    }
    let ranges: Vec<_> = references_to(db, file, name).iter().map(|it| it.range).collect();

    let mut scratch = Database::default();
    let options = Options { extensions: file.extensions(db), ..Options::default() };
    let renamed = scratch.open(replace_all(file.text(db), &ranges, new_name), options);
    if let Some(error) = new_error(file.diagnostics(db).list, renamed.diagnostics(&scratch).list) {
        return Err(RenameError::CausesError(error.message));
    }
    check_meanings(&Meanings::new(db, file), &Meanings::new(&scratch, renamed))?;
    Ok(ranges)
}

fn renamable(db: &dyn Db, file: File, offset: TextSize) -> Result<Occurrence, RenameError> {
    let name = occurrence_at(db, file, offset).ok_or(RenameError::NothingHere)?;
    match name.family {
        Symbol::Overloads(_) => Err(RenameError::UnresolvedCall),
        Symbol::Callable(callee) | Symbol::Label { callee, .. } if callee.item().is_none() => {
            Err(RenameError::BuiltIn)
        }
        _ => Ok(name),
    }
}

pub(crate) fn replace_all(text: &str, ranges: &[TextRange], replacement: &str) -> String {
    let mut result = String::with_capacity(text.len());
    let mut copied = 0;
    for range in ranges {
        result.extend([&text[copied..range.start().into()], replacement]);
        copied = range.end().into();
    }
    result + &text[copied..]
}

/// An error of a kind that `after` has more of than `before`.
fn new_error(before: Vec<Diagnostic>, after: Vec<Diagnostic>) -> Option<Diagnostic> {
    let mut allowed = FxHashMap::<_, isize>::default();
    before.iter().for_each(|it| *allowed.entry(it.code).or_default() += 1);
    after.into_iter().filter(|it| it.code.severity() == Severity::Error).find(|it| {
        let left = allowed.entry(it.code).or_default();
        *left -= 1;
        *left < 0
    })
}

/// What all names of a file mean, in terms that do not depend on their spelling.
struct Meanings<'db> {
    text: &'db str,
    names: Vec<(Meaning, TextRange)>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
struct Meaning {
    /// The number of the item, and of the token in it.
    place: (usize, usize),
    /// Symbols are numbered as they first appear.
    symbol: usize,
    family: usize,
}

impl<'db> Meanings<'db> {
    fn new(db: &'db dyn Db, file: File) -> Meanings<'db> {
        let mut numbers = FxHashMap::default();
        let mut number = |symbol| {
            let next = numbers.len();
            *numbers.entry(symbol).or_insert(next)
        };
        let mut names = Vec::new();
        for (item, placement) in file.placements(db).enumerate() {
            let tokens = placement.item.tokens(db);
            names.extend(occurrences(db, placement.item).iter().map(|name| {
                let token = tokens.partition_point(|it| it.range.end() <= name.range.start());
                let (symbol, family) = (number(name.symbol), number(name.family));
                (Meaning { place: (item, token), symbol, family }, placement.to_file(name.range))
            }));
        }
        Meanings { text: file.text(db), names }
    }
}

fn check_meanings(before: &Meanings<'_>, after: &Meanings<'_>) -> Result<(), RenameError> {
    let same = before.names.iter().zip(&after.names).take_while(|(a, b)| a.0 == b.0).count();
    let differing =
        [before, after].into_iter().filter_map(|it| Some((it.names.get(same)?, it.text)));
    match differing.min_by_key(|((meaning, _), _)| meaning.place) {
        Some((&(_, range), text)) => Err(RenameError::ChangesMeaning {
            name: text[range].to_owned(),
            line: line_breaks(&text[..range.start().into()]) + 1,
        }),
        None => Ok(()),
    }
}
