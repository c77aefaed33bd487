//! Turns touched paths into the sources to read again.
//!
//! An event is only a hint to look. The save of a known source costs one look. Anything that may
//! change which sources there are costs a new scan, and is right whatever happened in between.

use std::{
    collections::{BTreeMap, BTreeSet},
    fs, mem,
    path::{Path, PathBuf},
    time::{Duration, Instant},
};

use ifj23_workspace::{
    error::{Error, Result},
    files::Found,
};

use crate::{
    events::{Event, Events},
    layout::{Interest, Layout},
};

/// A save is several events, and is over after this much quiet.
const QUIET: Duration = Duration::from_millis(10);
/// A steady stream of events does not hold a build back for longer.
const MAX_DELAY: Duration = Duration::from_millis(500);

pub(crate) struct Tree<'a> {
    roots: &'a [PathBuf],
    interest: Interest,
    events: Events,
    layout: Layout,
}

pub(crate) struct Changes {
    /// The end of debouncing.
    pub(crate) started: Instant,
    pub(crate) sources: BTreeMap<PathBuf, Change>,
    /// What cannot be searched, if that was looked at again.
    pub(crate) problems: Option<Vec<Error>>,
}

pub(crate) enum Change {
    /// It is new, or its text may differ.
    Text(Found),
    /// The files beside it may differ too.
    Case(Found),
    Removed,
}

/// What the events of one burst call for.
#[derive(Default)]
struct Burst {
    /// Real paths of sources.
    sources: BTreeSet<PathBuf>,
    /// Real paths at and below which anything may be different.
    regions: BTreeSet<PathBuf>,
    /// Real paths of sources beside which a file was touched.
    readers: BTreeSet<PathBuf>,
    needs_scan: bool,
}

impl<'a> Tree<'a> {
    /// Starts to watch, and gives every source as a change.
    pub(crate) fn new(
        roots: &'a [PathBuf],
        interest: Interest,
        events: Events,
    ) -> Result<(Tree<'a>, Changes)> {
        for root in roots {
            let metadata = fs::metadata(root).map_err(Error::io("watch", root))?;
            if !metadata.is_file() && !metadata.is_dir() {
                return Err(Error::io("watch", root)(std::io::Error::other(
                    "it is no file or folder",
                )));
            }
        }
        let mut tree = Tree { roots, interest, events, layout: Layout::default() };
        let changes = tree.settle(Burst { needs_scan: true, ..Burst::default() })?;
        Ok((tree, changes))
    }

    /// Blocks until something may have changed. `None` means that it is time to quit.
    pub(crate) fn wait(&mut self) -> Result<Option<Changes>> {
        let (mut burst, mut deadline, mut latest) = (Burst::default(), None, None);
        loop {
            let is_late = latest.is_some_and(|it| Instant::now() >= it);
            let matters = match if is_late { None } else { self.events.next(deadline) } {
                Some(Event::Quit(outcome)) => return outcome.map(|()| None),
                Some(Event::Touched(path)) => self.note(path, &mut burst),
                Some(Event::Overflow) => {
                    self.events.unwatch_all();
                    burst.regions.extend(self.layout.at.keys().cloned());
                    burst.needs_scan = true;
                    true
                }
                None => {
                    let had_problems = self.layout.problems.len();
                    let changes = self.settle(mem::take(&mut burst))?;
                    if !changes.sources.is_empty() || had_problems != self.layout.problems.len() {
                        return Ok(Some(changes));
                    }
                    (deadline, latest) = (None, None);
                    false
                }
            };
            if matters {
                deadline = Some(Instant::now() + QUIET);
                latest.get_or_insert(Instant::now() + MAX_DELAY);
            }
        }
    }

    /// Returns whether `path` matters. Outputs and editors' scratch files do not.
    fn note(&self, path: PathBuf, burst: &mut Burst) -> bool {
        if self.layout.at.contains_key(&path) {
            burst.sources.insert(path);
            return true;
        }
        if self.layout.waypoints.contains(&path) || self.events.is_watching(&path) {
            burst.regions.insert(path);
            burst.needs_scan = true;
            return true;
        }
        let mut readers =
            self.interest.companions.map(|it| (it.readers)(&path)).unwrap_or_default();
        readers.retain(|it| self.layout.at.contains_key(it));
        let needs_scan = self.may_add_sources(&path) || !readers.is_empty() && path.is_symlink();
        let matters = needs_scan || !readers.is_empty();
        burst.readers.extend(readers);
        burst.needs_scan |= needs_scan;
        matters
    }

    fn may_add_sources(&self, path: &Path) -> bool {
        let is_ignore_file =
            path.file_name().is_some_and(|it| it == ".gitignore" || it == ".ignore");
        let leads_further = || fs::symlink_metadata(path).is_ok_and(|it| !it.is_file());
        let is_searched = path.parent().is_some_and(|it| self.layout.folders.contains(it));
        is_ignore_file || is_searched && ((self.interest.is_source)(path) || leads_further())
    }

    fn settle(&mut self, burst: Burst) -> Result<Changes> {
        let mut changes =
            Changes { started: Instant::now(), sources: BTreeMap::new(), problems: None };
        let is_plain_file =
            |path: &PathBuf| fs::symlink_metadata(path).is_ok_and(|it| it.is_file());
        if burst.needs_scan || !burst.sources.iter().all(is_plain_file) {
            burst.regions.iter().for_each(|it| self.events.unwatch_below(it));
            self.scan(&mut changes)?;
        }

        let Layout { sources, at, linked, .. } = &self.layout;
        let case = if self.interest.companions.is_some() { Change::Case } else { Change::Text };
        for (reals, places, change) in [
            (&burst.sources, at, Change::Text as fn(Found) -> Change),
            (&burst.sources, linked, case),
            (&burst.regions, at, case),
            (&burst.regions, linked, case),
            (&burst.readers, at, case),
        ] {
            for real in reals {
                let below = places.range(real.clone()..).take_while(|it| it.0.starts_with(real));
                for path in below.flat_map(|it| it.1) {
                    changes.sources.insert(path.clone(), change(sources[path].found.clone()));
                }
            }
        }
        Ok(changes)
    }

    fn scan(&mut self, changes: &mut Changes) -> Result<()> {
        // What was made in a folder before it was watched sent no event, so look until none is new.
        const MAX_ROUNDS: usize = 8;
        let mut layout = Layout::scan(self.roots, self.interest);
        for round in 1.. {
            if !self.events.watch_only(layout.folders_to_watch())? {
                break;
            }
            if round == MAX_ROUNDS {
                _ = self.events.sender().send(Event::Overflow);
                break;
            }
            layout = Layout::scan(self.roots, self.interest);
        }

        let mut old = mem::replace(&mut self.layout, layout).sources;
        for (path, new) in &self.layout.sources {
            if old.remove(path).is_none_or(|old| old.real != new.real) {
                changes.sources.insert(path.clone(), Change::Text(new.found.clone()));
            }
        }
        changes.sources.extend(old.into_keys().map(|path| (path, Change::Removed)));
        changes.problems = Some(self.layout.problems.clone());
        Ok(())
    }
}
