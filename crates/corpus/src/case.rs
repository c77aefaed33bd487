//! A case: a source, and the files beside it that say what it reads and what it must do.

use std::{
    ffi::OsStr,
    fs::File,
    io::{self, Read},
    path::{Path, PathBuf},
};

use ifj23_workspace::{
    encoding,
    error::{Error, Result},
    files, source,
};

/// What a file beside a source holds.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Input,
    Output,
    Status,
}

/// How a file beside a source is named.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Name {
    Extension(&'static str),
    Fixed(&'static str),
}

/// The sources that make their folder a case.
const FOLDER_SOURCES: [&str; 2] = ["code.ifj", "prog"];

impl Role {
    const ALL: [Role; 3] = [Role::Input, Role::Output, Role::Status];

    pub fn extension(self) -> &'static str {
        match self {
            Role::Input => "in",
            Role::Output => "out",
            Role::Status => "rc",
        }
    }

    /// Its names in a folder that is a case: first the one that goes with `code.ifj`.
    fn fixed_names(self) -> &'static [&'static str] {
        match self {
            Role::Input => &["stdin", "in"],
            Role::Output => &["stdout", "out"],
            Role::Status => &["return"],
        }
    }

    /// The names that it may have beside `source`, the usual one first.
    fn names(self, source: &Path) -> impl Iterator<Item = Name> {
        let mut fixed = if is_folder_source(source) { self.fixed_names() } else { &[] }.to_vec();
        if source.extension().is_none() {
            fixed.reverse();
        }
        fixed.into_iter().map(Name::Fixed).chain([Name::Extension(self.extension())])
    }
}

impl Name {
    fn beside(self, source: &Path) -> PathBuf {
        match self {
            Name::Extension(extension) => source.with_extension(extension),
            Name::Fixed(name) => source.with_file_name(name),
        }
    }
}

fn is_folder_source(path: &Path) -> bool {
    path.file_name().is_some_and(|name| FOLDER_SOURCES.iter().any(|it| name == *it))
}

pub(crate) fn is_case_source(path: &Path) -> bool {
    files::is_source(path) || is_folder_source(path)
}

/// The sources, existing or not, whose cases change when `path` is edited, added or removed.
pub fn sources_affected_by(path: &Path) -> Vec<PathBuf> {
    if is_case_source(path) {
        return vec![path.to_owned()];
    }
    let is = |part: Option<&OsStr>, name: &str| part.is_some_and(|it| it == name);
    let by_extension = ["swift", "ifj", "ifj23", ""].map(|it| path.with_extension(it));
    let by_folder = FOLDER_SOURCES.map(|it| path.with_file_name(it));
    if Role::ALL.iter().any(|role| is(path.extension(), role.extension())) {
        by_extension.into_iter().filter(|it| is_case_source(it)).collect()
    } else if Role::ALL.iter().flat_map(|it| it.fixed_names()).any(|it| is(path.file_name(), it)) {
        by_folder.into()
    } else {
        Vec::new()
    }
}

/// The files, existing or not, that the case of `source` may read besides it.
pub fn files_beside(source: &Path) -> Vec<PathBuf> {
    let names = Role::ALL.into_iter().flat_map(|role| role.names(source));
    names.map(|it| it.beside(source)).collect()
}

/// It knows which of its files existed when it was found, so running it opens no others.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Case {
    source: PathBuf,
    /// By [`Role`].
    names: [Option<Name>; 3],
}

/// What a case's files hold, undecoded.
pub(crate) struct Contents {
    pub(crate) source: Vec<u8>,
    pub(crate) input: Option<Vec<u8>>,
    pub(crate) output: Option<Vec<u8>>,
    pub(crate) status: Option<Vec<u8>>,
}

impl Case {
    /// The case of `source` as it is now, if that file exists.
    pub fn at(source: PathBuf) -> Option<Case> {
        source.is_file().then(|| Case::new(source, Path::is_file))
    }

    /// The existing cases that `path` is, or would be, a file of.
    pub(crate) fn owning(path: &Path) -> impl Iterator<Item = Case> {
        sources_affected_by(path).into_iter().filter_map(Case::at)
    }

    pub(crate) fn new(source: PathBuf, exists: impl Fn(&Path) -> bool) -> Case {
        let names =
            Role::ALL.map(|role| role.names(&source).find(|it| exists(&it.beside(&source))));
        Case { source, names }
    }

    pub fn source(&self) -> &Path {
        &self.source
    }

    /// What reports call it: its folder, if that is the case, or else its source.
    pub fn name(&self) -> &Path {
        let folder = self.source.parent().filter(|it| it.file_name().is_some());
        folder.filter(|_| is_folder_source(&self.source)).unwrap_or(&self.source)
    }

    /// Where the file for `role` is, or would be.
    pub(crate) fn path(&self, role: Role) -> PathBuf {
        let name = self.names[role as usize].or_else(|| role.names(&self.source).next());
        name.unwrap_or(Name::Extension(role.extension())).beside(&self.source)
    }

    pub(crate) fn read(&self) -> Result<Contents> {
        let read = |role: Role| {
            let path = self.names[role as usize]?.beside(&self.source);
            Some(read_regular_file(&path).map_err(Error::io("read", &path)))
        };
        Ok(Contents {
            source: source::read_bytes(&self.source)?,
            input: read(Role::Input).transpose()?,
            output: read(Role::Output).transpose()?,
            status: read(Role::Status).transpose()?,
        })
    }

    pub(crate) fn expected_status(&self, contents: &Contents) -> Result<u8> {
        let Some(bytes) = &contents.status else { return Ok(0) };
        let text = status_text(bytes);
        split_first_line(&text).0.trim().parse().map_err(|_| {
            let path = self.path(Role::Status);
            Error::Message(format!(
                "`{}` does not start with a status from 0 to 255",
                path.display()
            ))
        })
    }
}

/// Stops at the length that the file had when opened, which saves a read and bounds a device.
fn read_regular_file(path: &Path) -> io::Result<Vec<u8>> {
    let file = File::open(path)?;
    let len = file.metadata()?.len();
    let mut bytes = Vec::new();
    bytes.try_reserve_exact(usize::try_from(len).unwrap_or(usize::MAX))?;
    file.take(len).read_to_end(&mut bytes)?;
    Ok(bytes)
}

pub(crate) fn status_text(bytes: &[u8]) -> String {
    encoding::decode(bytes.to_vec()).map(|(text, _)| text).unwrap_or_default()
}

/// The first line, and the rest from its line end on.
pub(crate) fn split_first_line(text: &str) -> (&str, &str) {
    text.split_at(text.find(['\r', '\n']).unwrap_or(text.len()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_changed_file_names_the_sources_that_it_may_belong_to() {
        for (changed, sources) in [
            ("a.b.swift", &["a.b.swift"][..]),
            ("a.b.out", &["a.b.swift", "a.b.ifj", "a.b.ifj23"]),
            ("prog.rc", &["prog.swift", "prog.ifj", "prog.ifj23", "prog"]),
            ("return", &["code.ifj", "prog"]),
            ("notes.txt", &[]),
        ] {
            let sources: Vec<_> = sources.iter().map(|it| Path::new("cases").join(it)).collect();
            assert_eq!(sources_affected_by(&Path::new("cases").join(changed)), sources);
        }
    }
}
