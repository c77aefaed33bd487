//! One look at the watched paths: which sources there are, and which real paths they depend on.
//!
//! Sources go by the paths that the user knows. Events come by real paths, with no links in them.

use std::{
    collections::{BTreeMap, BTreeSet},
    path::{self, Path, PathBuf},
};

use ifj23_corpus::{Case, Search, Warnings};
use ifj23_workspace::{
    compiler::Compiler,
    error::Error,
    files::{self, Found, Kind, Visibility},
};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::{
    config::{Action, Config},
    trail::Trail,
};

#[derive(Default)]
pub(crate) struct Layout {
    /// By their paths.
    pub(crate) sources: FxHashMap<PathBuf, Located>,
    /// The paths of the sources at each real path, be it a file or a link to one.
    pub(crate) at: BTreeMap<PathBuf, Vec<PathBuf>>,
    /// The paths of the sources that need the file at each real path, such as an input.
    pub(crate) readers: BTreeMap<PathBuf, Vec<PathBuf>>,
    /// The real paths of the files whose contents decide what the cases are.
    pub(crate) evidence: FxHashSet<PathBuf>,
    /// The real paths of the folders in which a new file may be a source, or belong to a case.
    pub(crate) folders: FxHashSet<PathBuf>,
    /// The real paths of the roots and links, of their targets, or of where those would be.
    pub(crate) waypoints: FxHashSet<PathBuf>,
    /// What could not be searched.
    pub(crate) problems: Vec<Error>,
    pub(crate) warnings: Warnings,
    /// By the paths that the user knows. It spares following a folder again for each of its files.
    real_folders: FxHashMap<PathBuf, PathBuf>,
}

pub(crate) struct Located {
    pub(crate) subject: Subject,
    pub(crate) real: PathBuf,
}

/// A source, and under `--test` its cases: a script may list it more than once.
#[derive(Clone, PartialEq)]
pub(crate) struct Subject {
    pub(crate) found: Found,
    pub(crate) cases: Vec<Case>,
}

impl Layout {
    pub(crate) fn scan(config: &Config, compiler: &mut Compiler) -> Layout {
        let mut layout = Layout::default();
        let mut sources = Vec::new();
        for root in &config.paths {
            layout.follow(root);
            if root.is_dir() {
                sources.extend(layout.scan_folder(root, config));
            } else if root.is_file() {
                sources.push(Found::named(root));
            }
            // Moving a folder on the way tells only the folder that it was in.
            let on_the_way = root.ancestors().take_while(|it| it.file_name().is_some());
            on_the_way.filter(|it| it.is_relative()).for_each(|it| _ = layout.follow(it));
        }
        if let Action::Test { search, .. } = config.action {
            layout.add_cases(&config.paths, search, compiler);
            return layout;
        }
        for found in sources {
            let (source, input) = (found.path.clone(), found.path.with_extension("in"));
            if layout.add(found) && matches!(config.action, Action::Run { .. }) {
                layout.add_reader(&input, &source);
            }
        }
        layout
    }

    /// The folders that tell of any change to this layout or its sources.
    pub(crate) fn folders_to_watch(&self) -> BTreeSet<PathBuf> {
        let parents = self.waypoints.iter().chain(&self.evidence).filter_map(|it| it.parent());
        self.folders.iter().map(PathBuf::as_path).chain(parents).map(Path::to_owned).collect()
    }

    /// Notes each link on the way to `path`, and the end, which it returns.
    pub(crate) fn follow(&mut self, path: &Path) -> PathBuf {
        let trail = Trail::of(path);
        let end = trail.end.clone();
        self.waypoints.extend(trail.waypoints());
        end
    }

    fn scan_folder(&mut self, root: &Path, config: &Config) -> Vec<Found> {
        let mut sources = Vec::new();
        for folder in files::walk(root, config.ignore_files) {
            let folder = match folder {
                Ok(folder) => folder,
                Err(error) => {
                    error.path().into_iter().for_each(|it| _ = self.follow(it));
                    self.problems.push(error);
                    continue;
                }
            };
            for entry in folder.entries.iter().filter(|it| it.visibility == Visibility::Visible) {
                if entry.kind == Kind::File && files::is_source(entry.name.as_ref()) {
                    sources.push(Found::below(root, folder.path.join(&entry.name)));
                } else if entry.is_link && entry.kind != Kind::File {
                    // A link to nowhere is a source or a folder that is yet to come.
                    self.follow(&folder.real.join(&entry.name));
                }
            }
            self.folders.insert(folder.real.clone());
            self.real_folders.insert(folder.path, folder.real);
        }
        sources
    }

    fn add_cases(&mut self, roots: &[PathBuf], search: Search, compiler: &mut Compiler) {
        let roots: Vec<_> = roots.iter().filter(|it| it.exists()).cloned().collect();
        // One with a mistake ends the search, and must be watched all the more.
        for real in roots.iter().map(|it| Trail::of(it).end) {
            let configs = real.ancestors().map(|it| it.join(ifj23_corpus::CONFIG_FILE_NAME));
            self.evidence.extend(configs.filter(|it| it.is_file()));
        }
        let suite = match ifj23_corpus::find(&roots, search, compiler) {
            Ok(suite) => suite,
            Err(error) => return self.problems.push(error),
        };
        self.warnings = suite.warnings;
        for path in &suite.evidence {
            let location = self.location(path);
            self.evidence.insert(location);
        }
        for case in suite.cases {
            let path = case.source();
            let root = roots.iter().find(|it| path.starts_with(it) && *it != path);
            let found =
                root.map_or_else(|| Found::named(path), |it| Found::below(it, path.to_owned()));
            if self.sources.contains_key(path) || self.add(found) {
                for file in case.files() {
                    let location = if file == path {
                        self.location(file)
                    } else {
                        self.add_reader(file, path)
                    };
                    self.folders.extend(location.parent().map(Path::to_owned));
                }
                self.sources.entry(path.to_owned()).and_modify(|it| it.subject.cases.push(case));
            }
        }
    }

    /// Returns whether the source is new.
    fn add(&mut self, found: Found) -> bool {
        let location = self.location(&found.path);
        let real = if location.is_symlink() { self.follow(&location) } else { location.clone() };
        let is_same =
            |other: &PathBuf| path::absolute(other).ok() == path::absolute(&found.path).ok();
        if self.at.get(&real).is_some_and(|others| others.iter().any(is_same)) {
            return false;
        }
        if location != real {
            self.at.entry(location).or_default().push(found.path.clone());
        }
        self.at.entry(real.clone()).or_default().push(found.path.clone());
        let subject = Subject { found, cases: Vec::new() };
        self.sources.insert(subject.found.path.clone(), Located { subject, real });
        true
    }

    /// Notes that `source` needs `file`, which need not exist. Returns the file's location.
    fn add_reader(&mut self, file: &Path, source: &Path) -> PathBuf {
        let location = self.location(file);
        let mut places = vec![location.clone()];
        if location.is_symlink() {
            places = Trail::of(&location).waypoints().collect();
            self.waypoints.extend(places.iter().cloned());
        }
        for place in places {
            self.readers.entry(place).or_default().push(source.to_owned());
        }
        location
    }

    /// The real path of the entry itself, even if that is a link.
    fn location(&mut self, path: &Path) -> PathBuf {
        let folder = files::folder_of(path);
        let real =
            self.real_folders.entry(folder.to_owned()).or_insert_with(|| Trail::of(folder).end);
        real.join(path.file_name().unwrap_or_default())
    }
}
