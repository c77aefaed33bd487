//! Turns touched paths into the sources to read again.
//!
//! An event is only a hint to look. The save of a known source costs one look. Anything that may
//! change which sources there are costs a new scan, and is right whatever happened in between.

use std::{
    collections::{BTreeMap, BTreeSet},
    env, fs, mem,
    path::{Path, PathBuf},
    time::{Duration, Instant},
};

use ifj23_corpus::Warnings;
use ifj23_workspace::{
    compiler::Compiler,
    error::{Error, Result},
    files,
    terminal::printable,
};

use crate::{
    config::Config,
    events::{Event, Events},
    layout::{Layout, Subject},
    tools::Tools,
};

/// A save is several events, and is over after this much quiet.
const QUIET: Duration = Duration::from_millis(10);
/// A steady stream of events does not hold a build back for longer.
const MAX_DELAY: Duration = Duration::from_millis(500);
/// How often it looks for a working folder that is gone. Nothing may be left to send an event.
const RETRY: Duration = Duration::from_millis(200);

pub(crate) struct Tree<'a> {
    config: &'a Config,
    /// By its path, since the process would stay in a deleted folder.
    working_folder: Option<PathBuf>,
    events: Events,
    layout: Layout,
    tools: Tools,
    compiler: Compiler,
}

pub(crate) struct Changes {
    /// The end of debouncing.
    pub(crate) started: Instant,
    pub(crate) sources: BTreeMap<PathBuf, Change>,
    /// If the paths were searched again.
    pub(crate) remarks: Option<Remarks>,
    pub(crate) tools: Tools,
}

pub(crate) enum Change {
    /// It is new, or its text may differ.
    Text(Subject),
    /// What it is run or tested with may differ too.
    Case(Subject),
    Removed,
}

/// What a search has to say besides the sources.
#[derive(Default)]
pub(crate) struct Remarks {
    /// What cannot be searched.
    pub(crate) problems: Vec<Error>,
    /// Warnings and notes, rendered.
    pub(crate) notices: String,
}

/// What the events of one burst call for.
#[derive(Default)]
struct Burst {
    /// Real paths of sources, and of the files that they need.
    files: BTreeSet<PathBuf>,
    /// Real paths at and below which anything may be different.
    regions: BTreeSet<PathBuf>,
    /// Real paths of files that may have joined a case, unless they are gone again.
    strangers: BTreeSet<PathBuf>,
    needs_scan: bool,
}

impl Remarks {
    pub(crate) fn differ_from(&self, other: &Remarks) -> bool {
        let texts = |it: &Remarks| it.problems.iter().map(Error::to_string).collect::<Vec<_>>();
        self.notices != other.notices || texts(self) != texts(other)
    }
}

impl<'a> Tree<'a> {
    /// Starts to watch, and gives every source as a change.
    pub(crate) fn new(config: &'a Config, events: Events) -> Result<(Tree<'a>, Changes)> {
        for root in &config.paths {
            let metadata = fs::metadata(root).map_err(Error::io("watch", root))?;
            if !metadata.is_file() && !metadata.is_dir() {
                return Err(Error::io("watch", root)(std::io::Error::other(
                    "it is no file or folder",
                )));
            }
        }
        let mut tree = Tree {
            config,
            working_folder: env::current_dir().ok(),
            events,
            layout: Layout::default(),
            tools: Tools::of(config.runner()),
            compiler: Compiler::default(),
        };
        let changes = tree.settle(Burst { needs_scan: true, ..Burst::default() });
        Ok((tree, changes))
    }

    /// Blocks until something may have changed. `None` means that it is time to quit.
    pub(crate) fn wait(&mut self, mut after_build: impl FnMut()) -> Result<Option<Changes>> {
        loop {
            let Some(burst) = self.next_burst(&mut after_build)? else { return Ok(None) };
            let before = self.remarks();
            let changes = self.settle(burst);
            let has_new_remarks =
                changes.remarks.as_ref().is_some_and(|it| it.differ_from(&before));
            if !changes.sources.is_empty() || has_new_remarks {
                return Ok(Some(changes));
            }
        }
    }

    fn next_burst(&mut self, mut after_build: impl FnMut()) -> Result<Option<Burst>> {
        let is_adrift = self.is_adrift();
        let mut burst = Burst { needs_scan: is_adrift, ..Burst::default() };
        let (mut deadline, mut latest) = (is_adrift.then(|| Instant::now() + RETRY), None);
        while latest.is_none_or(|it| Instant::now() < it) {
            match self.events.next(deadline) {
                None => break,
                Some(Event::Quit(outcome)) => return outcome.map(|()| None),
                Some(Event::Touched(path)) => {
                    if !self.note(path, &mut burst) {
                        continue;
                    }
                }
                Some(Event::ToolChanged) => {}
                Some(Event::BuildEnded) => {
                    after_build();
                    continue;
                }
                Some(Event::Overflow) => {
                    self.events.unwatch_all();
                    burst.regions.extend(self.layout.at.keys().cloned());
                    burst.needs_scan = true;
                }
            }
            deadline = Some(Instant::now() + QUIET);
            latest.get_or_insert(Instant::now() + MAX_DELAY);
        }
        Ok(Some(burst))
    }

    /// Whether the working folder may be gone, and with it all that relative paths lead to.
    fn is_adrift(&self) -> bool {
        self.layout.sources.is_empty()
            && self.config.paths.iter().any(|it| it.is_relative())
            && (env::current_dir().is_err() || !self.config.paths.iter().any(|it| it.exists()))
    }

    /// Returns whether `path` matters. Outputs and editors' scratch files do not.
    fn note(&self, path: PathBuf, burst: &mut Burst) -> bool {
        let Layout { at, readers, evidence, waypoints, folders, .. } = &self.layout;
        let is_searched = path.parent().is_some_and(|it| folders.contains(it));
        let name = path.file_name().unwrap_or_default();
        let is_rule_file =
            [".gitignore", ".ignore", ifj23_corpus::CONFIG_FILE_NAME].iter().any(|it| name == *it);
        let leads_further = || fs::symlink_metadata(&path).is_ok_and(|it| !it.is_file());
        let is_testing = self.config.runner().is_some();

        burst.needs_scan |= evidence.contains(&path);
        if at.contains_key(&path) || readers.contains_key(&path) && !waypoints.contains(&path) {
            burst.files.insert(path);
        } else if waypoints.contains(&path) || self.events.is_watching(&path) {
            burst.regions.insert(path);
            burst.needs_scan = true;
        } else if evidence.contains(&path)
            || is_rule_file
            || is_searched && (files::is_source(&path) || leads_further())
        {
            burst.needs_scan = true;
        } else if is_testing && is_searched && ifj23_corpus::may_matter(name.as_encoded_bytes()) {
            burst.strangers.insert(path);
        } else {
            return false;
        }
        true
    }

    fn settle(&mut self, burst: Burst) -> Changes {
        let started = Instant::now();
        if let Some(folder) = &self.working_folder {
            _ = env::set_current_dir(folder);
        }
        let mut changes =
            Changes { started, sources: BTreeMap::new(), remarks: None, tools: self.tools.now() };
        if self.needs_scan(&burst) {
            burst.regions.iter().for_each(|it| self.events.unwatch_below(it));
            self.scan(&mut changes);
        }

        let Layout { sources, at, readers, .. } = &self.layout;
        let has_companions = !readers.is_empty() || self.config.runner().is_some();
        let case = if has_companions { Change::Case } else { Change::Text };
        for (reals, places, change) in [
            (&burst.files, at, Change::Text as fn(Subject) -> Change),
            (&burst.files, readers, case),
            (&burst.regions, at, case),
            (&burst.regions, readers, case),
        ] {
            for real in reals {
                let below = places.range(real.clone()..).take_while(|it| it.0.starts_with(real));
                for path in below.flat_map(|it| it.1) {
                    changes.add(path, change(sources[path].subject.clone()));
                }
            }
        }
        if mem::replace(&mut self.tools, changes.tools.clone()) != changes.tools {
            for (path, located) in sources {
                changes.add(path, Change::Case(located.subject.clone()));
            }
        }
        changes
    }

    fn needs_scan(&self, burst: &Burst) -> bool {
        let is_plain_file =
            |path: &PathBuf| fs::symlink_metadata(path).is_ok_and(|it| it.is_file());
        let counts = |stranger: &PathBuf| {
            stranger.exists() || self.layout.warnings.mention_a_file_named_as(stranger)
        };
        burst.needs_scan
            || !burst.files.iter().all(is_plain_file)
            || burst.strangers.iter().any(counts)
    }

    fn scan(&mut self, changes: &mut Changes) {
        // What was made in a folder before it was watched sent no event, so look until none is new.
        const MAX_ROUNDS: usize = 8;
        let mut layout = self.look();
        for round in 1.. {
            if !self.events.watch_only(layout.folders_to_watch()) {
                break;
            }
            if round == MAX_ROUNDS {
                _ = self.events.sender().send(Event::Overflow);
                break;
            }
            layout = self.look();
        }

        let mut old = mem::replace(&mut self.layout, layout).sources;
        for (path, new) in &self.layout.sources {
            match old.remove(path) {
                Some(old) if old.subject != new.subject => {
                    changes.add(path, Change::Case(new.subject.clone()))
                }
                Some(old) if old.real == new.real => {}
                _ => changes.add(path, Change::Text(new.subject.clone())),
            }
        }
        changes.sources.extend(old.into_keys().map(|path| (path, Change::Removed)));
        changes.remarks = Some(self.remarks());
    }

    fn look(&mut self) -> Layout {
        let mut layout = Layout::scan(self.config, &mut self.compiler);
        // If the working folder was moved, relative paths go with it until a new one takes its place.
        let left_behind = self.working_folder.as_deref().filter(|it| !it.exists());
        for path in self.tools.paths().chain(left_behind) {
            layout.follow(path);
        }
        // In a deleted working folder, a relative path has no real one.
        layout.waypoints.retain(|it| it.is_absolute());
        layout.folders.retain(|it| it.is_absolute());
        layout
    }

    fn remarks(&self) -> Remarks {
        let mut notices = self.layout.warnings.render(Warnings::FEW);
        let polling = |why| format!("note: {}, so it polls for changes\n", printable(why));
        notices.extend(self.events.fallback().map(polling));
        Remarks { problems: self.layout.problems.clone(), notices }
    }
}

impl Changes {
    fn add(&mut self, path: &Path, change: Change) {
        if !matches!(self.sources.get(path), Some(Change::Case(_))) {
            self.sources.insert(path.to_owned(), change);
        }
    }
}
