//! One look at the watched paths: which sources there are, and which real paths they depend on.
//!
//! Sources go by the paths that the user knows. Events come by real paths, with no links in them.

use std::{
    collections::{BTreeMap, BTreeSet},
    fs,
    path::{self, Component, Path, PathBuf},
};

use ifj23_workspace::{
    error::Error,
    files::{self, Found},
};
use rustc_hash::{FxHashMap, FxHashSet};

/// As many as Linux follows.
const MAX_LINKS: usize = 40;

/// Which files matter.
#[derive(Clone, Copy)]
pub(crate) struct Interest {
    pub(crate) is_source: fn(&Path) -> bool,
    pub(crate) companions: Option<Companions>,
}

/// The files that a source needs beside it, such as its input. None of the paths has to exist.
#[derive(Clone, Copy)]
pub(crate) struct Companions {
    pub(crate) of: fn(&Path) -> Vec<PathBuf>,
    /// The sources that a file is a companion of.
    pub(crate) readers: fn(&Path) -> Vec<PathBuf>,
}

#[derive(Default)]
pub(crate) struct Layout {
    /// By their paths.
    pub(crate) sources: FxHashMap<PathBuf, Located>,
    /// The paths of the sources at each real path, be it a file or a link to one.
    pub(crate) at: BTreeMap<PathBuf, Vec<PathBuf>>,
    /// The paths of the sources with a companion that is a link, at each waypoint of that link.
    pub(crate) linked: BTreeMap<PathBuf, Vec<PathBuf>>,
    /// The real paths of the folders that were searched.
    pub(crate) folders: FxHashSet<PathBuf>,
    /// The real paths of the roots and links, of their targets, or of where those would be.
    pub(crate) waypoints: FxHashSet<PathBuf>,
    /// What could not be searched.
    pub(crate) problems: Vec<Error>,
}

pub(crate) struct Located {
    pub(crate) found: Found,
    pub(crate) real: PathBuf,
}

impl Layout {
    pub(crate) fn scan(roots: &[PathBuf], interest: Interest) -> Layout {
        let mut layout = Layout::default();
        for root in roots {
            let (location, real) = (location(root), layout.follow(root));
            if root.is_dir() {
                layout.scan_folder(root, real, interest);
            } else if root.is_file() {
                layout.add(Found::named(root), location, real);
            }
            // Moving a folder on the way tells only the folder that it was in.
            let on_the_way = root.ancestors().take_while(|it| it.file_name().is_some());
            on_the_way.filter(|it| it.is_relative()).for_each(|it| _ = layout.follow(it));
        }
        interest.companions.into_iter().for_each(|it| layout.follow_companions(it));
        layout
    }

    /// The folders that tell of any change to this layout or its sources.
    pub(crate) fn folders_to_watch(&self) -> BTreeSet<PathBuf> {
        let parents = self.waypoints.iter().filter_map(|it| it.parent()).map(Path::to_owned);
        self.folders.iter().cloned().chain(parents).collect()
    }

    fn scan_folder(&mut self, root: &Path, real_root: PathBuf, interest: Interest) {
        // The real paths of the folders that the walk is in.
        let mut ancestors = vec![real_root.clone()];
        self.folders.insert(real_root);
        for entry in files::walker(root).skip(1) {
            let entry = match entry {
                Ok(entry) => entry,
                Err(error) => {
                    self.note_failure(error);
                    continue;
                }
            };
            let (path, is_folder) = (entry.path(), entry.file_type().is_some_and(|it| it.is_dir()));
            if !(is_folder || files::is_file(&entry) && (interest.is_source)(path)) {
                continue;
            }
            ancestors.truncate(entry.depth());
            let location = ancestors[entry.depth() - 1].join(entry.file_name());
            let real =
                if entry.path_is_symlink() { self.follow(&location) } else { location.clone() };
            if is_folder {
                self.folders.insert(real.clone());
                ancestors.push(real);
            } else {
                self.add(Found::below(root, entry.into_path()), location, real);
            }
        }
    }

    fn follow_companions(&mut self, companions: Companions) {
        for source in self.sources.keys() {
            for link in (companions.of)(source).into_iter().filter(|it| it.is_symlink()) {
                let mut trail = Layout::default();
                trail.follow(&link);
                for waypoint in trail.waypoints {
                    self.waypoints.insert(waypoint.clone());
                    self.linked.entry(waypoint).or_default().push(source.clone());
                }
            }
        }
    }

    fn note_failure(&mut self, error: ignore::Error) {
        let Some((path, cause)) = files::walk_failure(error) else { return };
        // A link to nowhere is a source that is yet to come.
        self.follow(&path);
        if path.is_dir() {
            self.problems.push(Error::io("read", &path)(cause));
        }
    }

    fn add(&mut self, found: Found, location: PathBuf, real: PathBuf) {
        let is_same =
            |other: &PathBuf| path::absolute(other).ok() == path::absolute(&found.path).ok();
        if self.at.get(&real).is_some_and(|others| others.iter().any(is_same)) {
            return;
        }
        if location != real {
            self.at.entry(location).or_default().push(found.path.clone());
        }
        self.at.entry(real.clone()).or_default().push(found.path.clone());
        self.sources.insert(found.path.clone(), Located { found, real });
    }

    /// Resolves `path` as far as it exists, and notes each link on the way and the end.
    fn follow(&mut self, path: &Path) -> PathBuf {
        let mut rest = path::absolute(path).unwrap_or_else(|_| path.to_owned());
        let mut real = PathBuf::new();
        for _ in 0..MAX_LINKS {
            let Some(after_link) = self.follow_to_link(&mut real, &rest) else { break };
            rest = after_link;
        }
        self.waypoints.insert(real.clone());
        real
    }

    /// Extends `real` by `rest`. At a link it stops, and returns what is left to follow.
    fn follow_to_link(&mut self, real: &mut PathBuf, rest: &Path) -> Option<PathBuf> {
        let mut components = rest.components();
        while let Some(component) = components.next() {
            match component {
                Component::CurDir => {}
                Component::ParentDir => _ = real.pop(),
                Component::Prefix(_) | Component::RootDir => real.push(component),
                Component::Normal(name) => {
                    real.push(name);
                    if fs::symlink_metadata(&real).ok()?.is_symlink() {
                        let target = fs::read_link(&real).ok()?;
                        self.waypoints.insert(real.clone());
                        real.pop();
                        return Some(target.join(components.as_path()));
                    }
                }
            }
        }
        None
    }
}

/// The real path of the entry itself, even if that is a link.
fn location(path: &Path) -> PathBuf {
    let folder = Layout::default().follow(files::folder_of(path));
    folder.join(path.file_name().unwrap_or_default())
}
