//! Follows links by hand, to learn every path whose change would lead somewhere else.

use std::{
    fs,
    path::{self, Component, Path, PathBuf},
};

/// As many as Linux follows.
const MAX_LINKS: usize = 40;

pub(crate) struct Trail {
    /// The real path of each link on the way.
    links: Vec<PathBuf>,
    /// The real path, as far as it exists, and then the first name that does not.
    pub(crate) end: PathBuf,
}

impl Trail {
    pub(crate) fn of(path: &Path) -> Trail {
        let mut rest = path::absolute(path).unwrap_or_else(|_| path.to_owned());
        let mut trail = Trail { links: Vec::new(), end: PathBuf::new() };
        for _ in 0..MAX_LINKS {
            let Some(after_link) = trail.follow_to_link(&rest) else { break };
            rest = after_link;
        }
        trail
    }

    pub(crate) fn waypoints(self) -> impl Iterator<Item = PathBuf> {
        self.links.into_iter().chain([self.end])
    }

    /// Extends the end by `rest`. At a link it stops, and returns what is left to follow.
    fn follow_to_link(&mut self, rest: &Path) -> Option<PathBuf> {
        let mut components = rest.components();
        while let Some(component) = components.next() {
            match component {
                Component::CurDir => {}
                Component::ParentDir => _ = self.end.pop(),
                Component::Prefix(_) | Component::RootDir => self.end.push(component),
                Component::Normal(name) => {
                    self.end.push(name);
                    if fs::symlink_metadata(&self.end).ok()?.is_symlink() {
                        let target = fs::read_link(&self.end).ok()?;
                        self.links.push(self.end.clone());
                        self.end.pop();
                        return Some(target.join(components.as_path()));
                    }
                }
            }
        }
        None
    }
}
