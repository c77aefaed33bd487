//! The description of a layout, and the one piece of code that reads cases by it.

use std::{path::PathBuf, rc::Rc};

use bstr::ByteSlice;

use super::{
    listing::{Claim, Describer, File, Listing, Listings},
    pattern::{Captures, Pattern},
};
use crate::case::{Case, LayoutKind, Place, Status};

/// Where a case's files are. Of several patterns, the first that names an existing file counts.
#[derive(Debug, Clone)]
pub(super) struct Layout {
    pub(super) kind: LayoutKind,
    pub(super) source: Vec<Pattern>,
    pub(super) input: Vec<Pattern>,
    pub(super) output: Vec<Pattern>,
    pub(super) status: Vec<Pattern>,
    /// For a case with no status file, and no `{status}` in the pattern of its source.
    pub(super) fixed_status: Option<u8>,
}

/// A file that may be a source.
#[derive(Clone, Copy)]
pub(super) struct Candidate<'a> {
    pub(super) folder: &'a Rc<Listing>,
    pub(super) file: &'a Rc<File>,
    /// The folder that patterns start from, and the file's path from there.
    pub(super) base: &'a Rc<Listing>,
    pub(super) relative: &'a [u8],
}

/// A case that has not claimed its files yet.
pub(super) struct Draft {
    pub(super) case: Case,
    pub(super) source: Rc<File>,
    others: Vec<Rc<File>>,
}

impl<'a> Candidate<'a> {
    /// For a layout that keeps a case in one folder.
    pub(super) fn within(folder: &'a Rc<Listing>, file: &'a Rc<File>) -> Candidate<'a> {
        Candidate { folder, file, base: folder, relative: file.name() }
    }
}

impl Layout {
    pub(super) fn captures<'a>(&'a self, relative: &'a [u8]) -> Option<Captures<'a>> {
        self.source.iter().find_map(|it| it.matches(relative))
    }

    /// The case of `source`, if this layout has such a source.
    pub(super) fn read(&self, source: Candidate<'_>, listings: &mut Listings) -> Option<Draft> {
        let captures = self.captures(source.relative)?;
        let mut others = Vec::new();
        let mut locate = |patterns: &[Pattern]| {
            let (folder, file) = match self.locate(patterns, &captures, source, listings) {
                Ok(found) => found,
                Err(vacancy) => return vacancy.map(Place::Vacant),
            };
            let path = folder.path_of(&file);
            others.push(file);
            Some(Place::File(path))
        };
        let (input, output) =
            (locate(&self.input).and_then(Place::into_file), locate(&self.output));
        let status = match (locate(&self.status), captures.status(), self.fixed_status) {
            (Some(file @ Place::File(_)), ..) => Status::In(file),
            (_, Some(status), _) | (_, _, Some(status)) => Status::Fixed(status),
            (vacancy, None, None) => vacancy.map_or(Status::Absent, Status::In),
        };
        let case = Case {
            input,
            output,
            status,
            ..Case::new(source.folder.path_of(source.file), self.kind)
        };
        Some(Draft { case, source: source.file.clone(), others })
    }

    /// The first of the files that exists, or else where the first would be.
    fn locate(
        &self,
        patterns: &[Pattern],
        captures: &Captures<'_>,
        source: Candidate<'_>,
        listings: &mut Listings,
    ) -> Result<(Rc<Listing>, Rc<File>), Option<PathBuf>> {
        let mut vacancy = None;
        for filled in patterns.iter().filter_map(|it| it.fill(captures)) {
            // A placeholder may match the `..` in a name such as `...swift`.
            if filled.path.split(|&it| it == b'/').any(|it| matches!(it, b"" | b"..")) {
                continue;
            }
            let (folder, name) = listings.split(source.base, &filled.path);
            match folder.file(name, filled.suffix_len).cloned() {
                Some(file) if Rc::ptr_eq(&file, source.file) => {}
                Some(file) => {
                    if self.kind == LayoutKind::Configured {
                        folder.described_by.set(Some(Describer::Config));
                    }
                    return Ok((folder, file));
                }
                None => _ = vacancy.get_or_insert_with(|| folder.path.join(name.to_os_str_lossy())),
            }
        }
        Err(vacancy)
    }
}

impl Draft {
    pub(super) fn claim(self) -> Case {
        self.source.claim.set(Some(Claim::Source));
        for file in self.others {
            file.claim.set(file.claim.get().or(Some(Claim::Other)));
        }
        self.case
    }
}
