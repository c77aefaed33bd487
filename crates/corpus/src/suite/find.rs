//! Goes through the named paths, and asks in turn their `ifj23.toml`, their scripts and detection.

use std::{
    fs,
    path::{self, Path, PathBuf},
    rc::Rc,
};

use bstr::ByteSlice;
use ifj23_workspace::{compiler::Compiler, error::Result, files};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    builtin,
    config::{self, Config},
    detect::{self, Detector},
    layout::Candidate,
    listing::{self, Describer, File, Listing, Listings},
    scripted,
    search::{Search, Suite},
    strays,
    warnings::Concern,
};
use crate::{
    case::{Case, LayoutKind},
    options::CaseOptions,
};

/// The cases in each named folder, and those of each named file. A mistake in an `ifj23.toml` is an
/// error. `compiler` helps to tell statuses from a numbering.
pub fn find(paths: &[PathBuf], search: Search, compiler: &mut Compiler) -> Result<Suite> {
    // Shared, or each folder of `cases/*` would list `cases` again to look for a script.
    let (mut suite, listings) = (Suite::default(), &mut Listings::default());
    let is_neighbour =
        |a: &PathBuf, b: &PathBuf| a.parent() == b.parent() && !a.is_dir() && !b.is_dir();
    for paths in paths.chunk_by(is_neighbour) {
        let finder = Finder { search, compiler, listings, suite: Suite::default() };
        let found = match paths {
            [folder] if folder.is_dir() => finder.tree(folder)?,
            files => finder.named_files(files)?,
        };
        suite.cases.extend(found.cases);
        suite.bystanders.extend(found.bystanders);
        suite.problems.extend(found.problems);
        suite.evidence.extend(found.evidence);
        suite.warnings.merge(found.warnings);
    }
    if paths.len() > 1 {
        let mut seen = FxHashSet::default();
        suite.cases.retain(|case| {
            let (file, line) = case.position();
            seen.insert((path::absolute(file).unwrap_or_default().into_os_string(), line))
        });
    }
    if search.is_differential {
        suite.warnings.retain(|it, _| !matches!(it, Concern::Unread | Concern::Ambiguous));
    }
    Ok(suite)
}

/// Whether the file that `path` leads to is a source in its folder's layout, whatever its name.
pub fn is_source_of_a_case(path: &Path) -> bool {
    let Some(real) = fs::canonicalize(path).ok().filter(|it| it.is_file()) else { return false };
    let compiler = &mut Compiler::default();
    let mut finder = Finder {
        search: Search::default(),
        compiler,
        listings: &mut Listings::default(),
        suite: Suite::default(),
    };
    let folder = Rc::new(Listing::of(files::folder_of(&real).to_owned()));
    finder.read(&[folder]).is_ok_and(|cases| cases.iter().any(|it| it.source() == real))
}

struct Finder<'a> {
    search: Search,
    compiler: &'a mut Compiler,
    listings: &'a mut Listings,
    suite: Suite,
}

/// The `ifj23.toml` that holds for a folder.
#[derive(Clone)]
struct Configured {
    config: Rc<Config>,
    base: Rc<Listing>,
    /// The folder's path from `base`, with a `/` after each name.
    prefix: Vec<u8>,
}

impl Finder<'_> {
    fn tree(mut self, root: &Path) -> Result<Suite> {
        let mut folders = Vec::new();
        for folder in files::walk(root, self.search.ignore_files) {
            match folder {
                Ok(folder) => folders.push(Rc::new(Listing::new(folder))),
                Err(error) => self.suite.problems.push(error),
            }
        }
        let mut cases = self.read(&folders)?;
        let Search { has_outside_compiler, is_differential, .. } = self.search;
        if !has_outside_compiler || is_differential {
            for case in cases.extract_if(.., |it| it.is_foreign) {
                self.suite.warnings.add(Concern::OtherYear, case.source());
                self.suite.bystanders.push(case);
            }
        }
        Ok(Suite { cases, ..self.suite })
    }

    /// `paths` are in one folder. A case's other files stand for it too, so that `cases/*` works.
    /// Any other file is a source.
    fn named_files(mut self, paths: &[PathBuf]) -> Result<Suite> {
        let folder = Rc::new(Listing::of(paths[0].parent().unwrap_or(&paths[0]).to_owned()));
        let all = self.read(std::slice::from_ref(&folder))?;
        let mut owners = FxHashMap::<_, Vec<_>>::default();
        for (index, case) in all.iter().enumerate() {
            case.files().for_each(|it| owners.entry(it).or_default().push(index));
        }
        let (mut cases, mut is_taken) = (Vec::new(), vec![false; all.len()]);
        for path in paths {
            let Some(indices) = owners.get(&**path) else {
                cases.push(self.case_of_any_file(&folder, path)?);
                continue;
            };
            for &index in indices {
                if !std::mem::replace(&mut is_taken[index], true) {
                    cases.push(all[index].clone());
                }
            }
        }
        let stems: FxHashSet<_> = cases.iter().filter_map(|it| it.source().file_prefix()).collect();
        let is_whole_folder = cases.iter().any(|it| it.layout == LayoutKind::Folder);
        self.suite.warnings.retain(|concern, path| match concern {
            Concern::Unread => {
                is_whole_folder || path.file_prefix().is_some_and(|it| stems.contains(it))
            }
            Concern::Ambiguous | Concern::UnclearLine | Concern::LenientScript => true,
            _ => false,
        });
        self.suite
            .bystanders
            .extend(all.iter().zip(is_taken).filter(|it| !it.1).map(|it| it.0.clone()));
        Ok(Suite { cases, ..self.suite })
    }

    fn case_of_any_file(&mut self, folder: &Rc<Listing>, path: &Path) -> Result<Case> {
        let file = folder.file(path.file_name().unwrap_or_default().as_encoded_bytes(), 0);
        let draft = file.and_then(|it| {
            builtin::SIDE_BY_SIDE.read(Candidate::within(folder, it), self.listings)
        });
        let case =
            draft.map_or_else(|| Case::new(path.to_owned(), LayoutKind::SideBySide), |it| it.case);
        let configured = self.config_in_or_above(folder)?;
        Ok(Case { options: self.options(configured.as_ref()), ..case })
    }

    /// The cases of `folders`: a root, and then others below it, each after its parent.
    fn read(&mut self, folders: &[Rc<Listing>]) -> Result<Vec<Case>> {
        let Some(root) = folders.first() else { return Ok(Vec::new()) };
        self.listings.add(folders);
        let configs = self.configs(folders)?;
        let mut cases = Vec::new();
        for (folder, configured) in folders.iter().zip(&configs) {
            if let Some(configured) = configured {
                let found = self.configured_cases(folder, configured);
                self.admit(found, Some(configured), &mut cases);
            }
        }
        let scripted = self.scripted_cases(folders, &configs, &cases);
        cases.extend(scripted);
        for (folder, configured) in folders.iter().zip(&configs) {
            let detector = Detector {
                folder,
                is_named: Rc::ptr_eq(folder, root),
                status_in_name: configured.as_ref().and_then(|it| it.config.status_in_name),
                options: self.options(configured.as_ref()),
                search: self.search,
                listings: self.listings,
                compiler: self.compiler,
                suite: &mut self.suite,
            };
            let found = detector.cases();
            self.admit(found, configured.as_ref(), &mut cases);
        }

        let bare = cases.iter().filter(|it| !it.has_expectation());
        let bare =
            bare.filter_map(|it| Some(it.source().file_stem()?.as_encoded_bytes())).collect();
        for path in folders.iter().flat_map(|it| strays::in_folder(it, &bare)) {
            self.suite.warnings.add(Concern::Unread, &path);
        }
        cases.sort_by(|a, b| a.position().cmp(&b.position()));
        Ok(cases)
    }

    /// Adds the cases that no ignore file names to `cases`.
    fn admit(
        &mut self,
        found: Vec<(Case, Rc<File>)>,
        configured: Option<&Configured>,
        cases: &mut Vec<Case>,
    ) {
        let options = self.options(configured);
        for (case, source) in found {
            if source.is_ignored() {
                self.suite.warnings.add(Concern::Ignored, case.source());
                self.suite.bystanders.push(case);
            } else {
                cases.push(Case { options, ..case });
            }
        }
    }

    fn options(&self, configured: Option<&Configured>) -> CaseOptions {
        configured.map_or(self.search.options, |it| self.search.options.or(it.config.options()))
    }

    fn configured_cases(
        &mut self,
        folder: &Rc<Listing>,
        configured: &Configured,
    ) -> Vec<(Case, Rc<File>)> {
        let Configured { config, base, prefix } = configured;
        let mut cases = Vec::new();
        if config.layouts.is_empty() {
            return cases;
        }
        for file in folder.unclaimed().filter(|it| it.name() != config::FILE_NAME.as_bytes()) {
            let source =
                Candidate { folder, file, base, relative: &[prefix, file.name()].concat() };
            if let Some(draft) = config.layouts.iter().find_map(|it| it.read(source, self.listings))
            {
                folder.described_by.set(Some(Describer::Config));
                cases.push((
                    Case { is_foreign: detect::is_other_year(file), ..draft.claim() },
                    file.clone(),
                ));
            }
        }
        cases
    }

    /// Leaves out the sources of the `described` cases: an `ifj23.toml` wins over a script.
    fn scripted_cases(
        &mut self,
        folders: &[Rc<Listing>],
        configs: &[Option<Configured>],
        described: &[Case],
    ) -> Vec<Case> {
        let searched: FxHashSet<_> = folders.iter().map(Rc::as_ptr).collect();
        let above = scripted::folders_above(&folders[0], self.listings);
        let above = above.iter().map(|it| (it, &configs[0]));
        let mut cases = Vec::new();
        for (folder, configured) in
            above.chain(folders.iter().zip(configs)).filter(|it| !it.0.is_ignored)
        {
            let options = self.options(configured.as_ref());
            let wanted = |it: &Listing| searched.contains(&std::ptr::from_ref(it));
            let found = scripted::cases(folder, wanted, self.listings, &mut self.suite);
            cases.extend(found.into_iter().map(|case| Case { options, ..case }));
        }
        if !cases.is_empty() {
            let described: FxHashSet<_> = described.iter().map(Case::source).collect();
            cases.retain(|it| !described.contains(it.source()));
        }
        cases
    }

    /// The nearest `ifj23.toml` of each folder.
    fn configs(&mut self, folders: &[Rc<Listing>]) -> Result<Vec<Option<Configured>>> {
        let mut configs = vec![self.config_in_or_above(&folders[0])?];
        // The indices of the folders that the walk is in.
        let mut parents = vec![0];
        for (index, folder) in folders.iter().enumerate().skip(1) {
            while parents
                .pop_if(|it| *it > 0 && Some(&*folders[*it].path) != folder.path.parent())
                .is_some()
            {}
            let own = match self.config_in(folder) {
                Err(_) if folder.is_ignored => None,
                own => own?,
            };
            let inherited =
                || configs[*parents.last()?].clone().map(|it| it.enter(folder.path.file_name()));
            configs.push(own.or_else(inherited));
            parents.push(index);
        }
        Ok(configs)
    }

    fn config_in_or_above(&mut self, folder: &Rc<Listing>) -> Result<Option<Configured>> {
        let has_config = |it: &PathBuf| it.join(config::FILE_NAME).is_file();
        let mut here_and_above =
            [folder.path.clone()].into_iter().chain(listing::ancestors(folder));
        let Some(path) = here_and_above.find(has_config) else { return Ok(None) };
        let base = self.listings.at(path);
        let below = folder.real.strip_prefix(&base.real).unwrap_or(Path::new(""));
        Ok(self.config_in(&base)?.map(|it| it.enter(below)))
    }

    fn config_in(&mut self, folder: &Rc<Listing>) -> Result<Option<Configured>> {
        let Some(file) = folder.file(config::FILE_NAME.as_bytes(), 0) else { return Ok(None) };
        let path = folder.path_of(file);
        let config = Rc::new(Config::read(&path)?);
        self.suite.evidence.push(path);
        Ok(Some(Configured { config, base: folder.clone(), prefix: Vec::new() }))
    }
}

impl Configured {
    fn enter<'a>(mut self, names: impl IntoIterator<Item = &'a std::ffi::OsStr>) -> Configured {
        for name in names {
            self.prefix.extend(name.as_encoded_bytes().bytes().chain(*b"/"));
        }
        self
    }
}
