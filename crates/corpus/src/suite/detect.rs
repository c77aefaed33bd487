//! Chooses the built-in layout of each source in a folder, by looking at the folder as a whole.

use std::{path::Path, rc::Rc};

use bstr::ByteSlice;
use ifj23_workspace::{compiler::Compiler, files::sniff, source::Source};
use rustc_hash::FxHashSet;

use super::{
    builtin::{self, is_side_suffix},
    layout::{Candidate, Draft, Layout},
    listing::{Claim, Describer, File, Listing, Listings},
    numbering::{self, Numbered, Reading, Witness},
    search::{Search, Suite},
    warnings::Concern,
};
use crate::{
    case::{Case, LayoutKind, Statuses},
    options::CaseOptions,
    side_file,
};

/// How many files of a folder are opened to see whether they are programs.
const MAX_SAMPLES: usize = 16;
/// What the programs of other years start with.
const OTHER_PROLOGUES: [&str; 5] =
    ["<?php", "require \"ifj", "package main", "@import(", "import \"ifj"];
const PROSE: [&str; 6] = ["readme", "cmakelists", "license", "requirements", "notes", "todo"];

/// What a file's name says about it, from the surest kind of source to the least sure.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Class {
    /// `prog` and `code.ifj`, which make their folder a case.
    FolderSource,
    Ours,
    OtherYear,
    /// `.e7` and `.ok`.
    StatusExtension,
    Sample,
    Text,
    In,
}

impl Class {
    fn of(file: &File) -> Option<Class> {
        let (stem, extension) = file.stem_and_extension();
        let is_stem = |it: &&str| stem.eq_ignore_ascii_case(it.as_bytes());
        Some(match &extension.to_ascii_lowercase()[..] {
            b"" if stem == b"prog" => Class::FolderSource,
            b"ifj" if stem == b"code" => Class::FolderSource,
            b"swift" | b"ifj" | b"ifj23" => Class::Ours,
            // The course's own library, which lets the real language run the programs.
            b"zig" | b"wren" if ["ifj24", "ifj25"].iter().any(is_stem) => return None,
            b"zig" | b"wren" => Class::OtherYear,
            b"ok" | [b'e', b'0'..=b'9'] | [b'e', b'0'..=b'9', b'0'..=b'9'] => {
                Class::StatusExtension
            }
            b"sample" => Class::Sample,
            b"txt" if PROSE.iter().any(is_stem) => return None,
            b"txt" if stem.rsplit_once_str(".").is_some_and(|it| is_side_suffix(it.1)) => {
                return None;
            }
            b"txt" => Class::Text,
            b"in" => Class::In,
            _ => return None,
        })
    }

    fn is_sure(self) -> bool {
        self <= Class::OtherYear
    }
}

pub(super) fn is_other_year(file: &File) -> bool {
    Class::of(file) == Some(Class::OtherYear)
}

pub(super) struct Detector<'a> {
    pub(super) folder: &'a Rc<Listing>,
    /// Whether the user named this very folder.
    pub(super) is_named: bool,
    /// What an `ifj23.toml` says about the numbers in names.
    pub(super) status_in_name: Option<bool>,
    pub(super) options: CaseOptions,
    pub(super) search: Search,
    pub(super) listings: &'a mut Listings,
    pub(super) compiler: &'a mut Compiler,
    pub(super) suite: &'a mut Suite,
}

impl Detector<'_> {
    /// The cases among the unclaimed files, each with its source.
    pub(super) fn cases(mut self) -> Vec<(Case, Rc<File>)> {
        let folder = self.folder;
        let mut files: Vec<_> =
            folder.unclaimed().filter_map(|it| Some((Class::of(it)?, it))).collect();
        files.sort_by_key(|it| it.0);
        let (mut cases, mut stems) = (Vec::new(), FxHashSet::default());
        for alike in files.chunk_by(|a, b| a.0 == b.0) {
            let class = alike[0].0;
            let is_free = |it: &&Rc<File>| {
                it.claim.get().is_none()
                    && (class.is_sure() || !stems.contains(it.stem_and_extension().0))
            };
            let files: Vec<_> = alike.iter().map(|it| it.1).filter(is_free).collect();
            for draft in self.choose(class, &files, cases.is_empty()) {
                let source = draft.source.clone();
                cases.push((draft.claim(), source));
            }
            let sources = files.iter().filter(|it| it.claim.get() == Some(Claim::Source));
            stems.extend(sources.map(|it| it.stem_and_extension().0));
        }
        cases
    }

    /// The cases among `files`. `is_alone` says that the folder has no surer source.
    fn choose(&mut self, class: Class, files: &[&Rc<File>], is_alone: bool) -> Vec<Draft> {
        if files.is_empty() {
            return Vec::new();
        }
        let expected_holds_status = class == Class::In && self.expected_holds_status();
        let plain = |file: &File| -> &'static Layout {
            match class {
                Class::FolderSource if file.name() == b"prog" => &builtin::PROG,
                Class::FolderSource => &builtin::CODE_IFJ,
                Class::StatusExtension
                    if file.stem_and_extension().1.eq_ignore_ascii_case(b"ok") =>
                {
                    &builtin::OK_AS_EXTENSION
                }
                Class::StatusExtension => &builtin::STATUS_AS_EXTENSION,
                Class::In if expected_holds_status => &builtin::SOURCE_IN_IN_WITH_EXPECTED_STATUS,
                Class::In => &builtin::SOURCE_IN_IN,
                _ => &builtin::SIDE_BY_SIDE,
            }
        };
        let mut drafts: Vec<_> = files.iter().filter_map(|it| self.draft(plain(it), it)).collect();
        if let Some(describer) = self.folder.described_by.get() {
            return self.keep_self_described(class, drafts, describer);
        }

        let is_foreign = class == Class::OtherYear
            || class == Class::Text && self.any_starts(&drafts, has_other_prologue);
        let is_ambiguous = !matches!(class, Class::FolderSource | Class::StatusExtension)
            && self.read_names(&mut drafts, is_foreign) == Reading::Ambiguous;
        if !class.is_sure() {
            drafts = self.keep_programs(class, drafts, is_alone);
        }
        for Draft { case, .. } in &mut drafts {
            case.is_foreign =
                is_foreign || class == Class::Text && case.layout != LayoutKind::StatusInName;
        }
        if is_ambiguous && !drafts.is_empty() && !self.folder.is_ignored {
            self.suite.warnings.add(Concern::Ambiguous, &self.folder.path);
        }
        drafts
    }

    fn draft(&mut self, layout: &Layout, file: &Rc<File>) -> Option<Draft> {
        layout.read(Candidate::within(self.folder, file), self.listings)
    }

    /// Where a script or an `ifj23.toml` lists the cases, another needs expectations of its own.
    fn keep_self_described(
        &mut self,
        class: Class,
        mut drafts: Vec<Draft>,
        describer: Describer,
    ) -> Vec<Draft> {
        let concern = match describer {
            Describer::Script => Concern::NotInScript,
            Describer::Config => Concern::NoLayout,
        };
        if !class.is_sure() {
            return Vec::new();
        }
        for draft in drafts.extract_if(.., |it| !it.case.has_expectation()) {
            self.pass_over(&draft, concern);
        }
        drafts.iter_mut().for_each(|it| it.case.is_foreign = class == Class::OtherYear);
        drafts
    }

    /// Files such as `a.in` and `a.txt` are more often data than programs.
    fn keep_programs(&mut self, class: Class, drafts: Vec<Draft>, is_alone: bool) -> Vec<Draft> {
        let is_all_there_is = is_alone && self.is_named && !self.folder.has_subfolders;
        let expects_status = |it: &Draft| {
            it.case.status_file().is_some()
                || matches!(class, Class::Sample | Class::StatusExtension)
                    && it.case.fixed_status() > Some(0)
        };
        let is_suite = is_alone
            && drafts.iter().any(|it| it.case.has_expectation())
            && (is_all_there_is
                || drafts.iter().any(expects_status)
                || self.any_starts(&drafts, sniff::looks_like_a_program));

        let mut kept = Vec::new();
        for draft in drafts {
            let has_expectation = draft.case.has_expectation();
            if is_suite && (has_expectation || class == Class::In) {
                kept.push(draft);
                continue;
            }
            let is_stray_text =
                class == Class::Text && !(has_expectation || is_suite || is_all_there_is);
            if is_stray_text {
                continue;
            }
            if !sniff::looks_like_a_program(&self.start_of(draft.case.source())) {
                // It may as well be a program with a mistake.
                if class == Class::Sample && is_alone {
                    self.pass_over(&draft, Concern::NoLayout);
                }
                continue;
            }
            if has_expectation || class == Class::Text || self.search.is_differential {
                kept.push(draft);
            } else {
                self.pass_over(&draft, Concern::NoLayout);
            }
        }
        kept
    }

    fn pass_over(&mut self, draft: &Draft, concern: Concern) {
        draft.source.claim.set(Some(Claim::Other));
        if !draft.source.is_ignored() {
            self.suite.warnings.add(concern, draft.case.source());
        }
    }

    /// Reads the drafts again if the folder shows that their names hold statuses.
    fn read_names(&mut self, drafts: &mut [Draft], is_foreign: bool) -> Reading {
        let mut best = Reading::Numbering;
        if self.status_in_name == Some(false) {
            return best;
        }
        // Nobody numbers files as `7e01`.
        let shapes: [(&Layout, bool); 3] = [
            (&builtin::STATUS_FIRST, true),
            (&builtin::STATUS_INSIDE, false),
            (&builtin::STATUS_LAST, false),
        ];
        for (layout, is_sure) in shapes {
            let sources: Vec<_> = drafts.iter().map(|it| it.source.clone()).collect();
            let numbered = sources.iter().enumerate().filter_map(|(index, file)| {
                let captures = layout.captures(file.name())?;
                let (number, series) = (captures.status()?, captures.get("name")?);
                let fits = !is_sure || series.first().is_some_and(u8::is_ascii_digit);
                fits.then_some((
                    index,
                    Numbered { number, series, is_padded: captures.is_status_padded() },
                ))
            });
            let (indices, numbered): (Vec<_>, Vec<_>) = numbered.unzip();
            let reading = if numbered.is_empty() {
                Reading::Numbering
            } else if is_sure || self.status_in_name == Some(true) {
                Reading::Statuses
            } else {
                let cases = indices.iter().map(|&it| &drafts[it].case).collect();
                numbering::read(
                    &numbered,
                    drafts.len(),
                    &mut Probe { detector: self, cases, is_foreign },
                )
            };
            if reading == Reading::Statuses {
                for (index, _) in
                    indices.into_iter().zip(numbered).filter(|it| numbering::is_status(it.1.number))
                {
                    if let Some(draft) = self.draft(layout, &sources[index]) {
                        drafts[index] = draft;
                    }
                }
                return reading;
            }
            best = best.max(reading);
        }
        best
    }

    /// Whether each `.expected` file holds just a status. If all are empty, they are outputs.
    fn expected_holds_status(&mut self) -> bool {
        let (folder, mut has_number) = (self.folder, false);
        let is_expected =
            |it: &&Rc<File>| it.stem_and_extension().1.eq_ignore_ascii_case(b"expected");
        let holds_status = |file: &Rc<File>| {
            let bytes = self.start_of(&folder.path_of(file));
            has_number |= bytes.iter().any(u8::is_ascii_digit);
            Statuses::parse_whole(&bytes).is_some_and(|it| it.iter().all(numbering::is_status))
        };
        folder.unclaimed().filter(is_expected).all(holds_status) && has_number
    }

    fn any_starts(&mut self, drafts: &[Draft], is_so: fn(&[u8]) -> bool) -> bool {
        let mut samples = drafts.iter().step_by(drafts.len().div_ceil(MAX_SAMPLES).max(1));
        samples.any(|it| is_so(&self.start_of(it.case.source())))
    }

    fn start_of(&mut self, path: &Path) -> Vec<u8> {
        self.suite.evidence.push(path.to_owned());
        sniff::read_start(path)
    }
}

fn has_other_prologue(start: &[u8]) -> bool {
    OTHER_PROLOGUES.iter().any(|it| start.contains_str(it))
}

struct Probe<'a, 'b> {
    detector: &'a mut Detector<'b>,
    cases: Vec<&'a Case>,
    is_foreign: bool,
}

impl Witness for Probe<'_, '_> {
    fn has_status_file(&mut self, index: usize) -> bool {
        self.cases[index].status_file().is_some()
    }

    fn has_output(&mut self, index: usize) -> bool {
        let file = self.cases[index].output_file();
        file.is_some_and(|it| !side_file::text(&self.detector.start_of(it)).trim().is_empty())
    }

    fn compile(&mut self, index: usize) -> Option<u8> {
        if self.is_foreign {
            return None;
        }
        let (path, options) = (self.cases[index].source(), self.detector.options.compile_options());
        self.detector.suite.evidence.push(path.to_owned());
        let source = Source::read(path).ok()?;
        self.detector.compiler.with(path, source, options, |it| it.diagnostics().status).ok()
    }
}
