//! The watched sources as inputs of the one database.

use std::{
    io,
    path::{Path, PathBuf},
};

use ifj23_semantics::{Database, File, Options};
use ifj23_workspace::{
    encoding::Encoding,
    error::{Error, Result},
    files::Found,
    guard,
    outputs::OutDir,
    source::Source,
};
use rustc_hash::FxHashMap;

use crate::{
    config::Config,
    tree::{Change, Changes},
    work::Work,
};

pub(crate) struct Project {
    pub(crate) db: Database,
    pub(crate) sources: Sources,
}

/// What a build reads besides the database.
pub(crate) struct Sources {
    pub(crate) entries: FxHashMap<PathBuf, Entry>,
    pub(crate) out_dir: Option<OutDir>,
    /// What could not be searched.
    pub(crate) problems: Vec<Error>,
    options: Options,
}

pub(crate) struct Entry {
    pub(crate) found: Found,
    pub(crate) contents: Result<(File, Encoding)>,
}

impl Project {
    pub(crate) fn new(config: &Config) -> Project {
        let out_dir = config.out_dir.clone().map(OutDir::new);
        let sources = Sources {
            entries: FxHashMap::default(),
            out_dir,
            problems: Vec::new(),
            options: config.options,
        };
        Project { db: Database::recording(), sources }
    }

    /// Reads what may have changed, and adds to `work` what really has.
    pub(crate) fn apply(&mut self, changes: Changes, work: &mut Work) {
        if let Some(problems) = changes.problems {
            work.is_news |= problems.len() != self.sources.problems.len();
            self.sources.problems = problems;
        }
        for (path, change) in changes.sources {
            let (found, is_stale) = match change {
                Change::Text(found) => (found, false),
                Change::Case(found) => (found, true),
                Change::Removed => {
                    self.remove(&path, work);
                    continue;
                }
            };
            match Source::read(&path) {
                Err(Error::Io { cause, .. }) if cause.kind() == io::ErrorKind::NotFound => {
                    self.remove(&path, work)
                }
                Ok(source)
                    if !is_stale
                        && self.holds(&path, &source)
                        && !self.needs_retry(&found, work) => {}
                read => self.update(found, read, work),
            }
        }
    }

    fn holds(&self, path: &Path, source: &Source) -> bool {
        let contents = self.sources.entries.get(path).and_then(|it| it.contents.as_ref().ok());
        contents.is_some_and(|&(file, encoding)| {
            encoding == source.encoding && file.text(&self.db) == source.text
        })
    }

    /// Saving the same text again is how people retry.
    fn needs_retry(&self, found: &Found, work: &Work) -> bool {
        work.has_fault(&found.path)
            || self.sources.out_dir.as_ref().is_some_and(|it| !it.has_output(found))
    }

    fn update(&mut self, found: Found, read: Result<Source>, work: &mut Work) {
        let Project { db, sources } = self;
        let old = sources.entries.remove(&found.path);
        if let (None, Some(out_dir)) = (&old, &mut sources.out_dir) {
            out_dir.claim(&found);
            out_dir.rivals(&found).for_each(|it| work.add(it));
        }
        let old_file = old.and_then(|it| it.contents.ok()).map(|(file, _)| file);
        let set = guard::catch(|| match (read, old_file) {
            (Ok(Source { text, encoding }), None) => Ok((db.open(text, sources.options), encoding)),
            (Ok(Source { text, encoding }), Some(file)) => {
                db.set_text(file, text);
                Ok((file, encoding))
            }
            (Err(error), file) => {
                file.into_iter().for_each(|it| db.close(it));
                Err(error)
            }
        });
        let contents = set.unwrap_or_else(|stop| Err(stop.on(&found.path)));
        work.add(&found.path);
        sources.entries.insert(found.path.clone(), Entry { found, contents });
    }

    fn remove(&mut self, path: &Path, work: &mut Work) {
        let Some(Entry { found, contents }) = self.sources.entries.remove(path) else { return };
        if let Ok((file, _)) = contents {
            self.db.close(file);
        }
        work.remove(path);
        if let Some(out_dir) = &mut self.sources.out_dir {
            out_dir.rivals(&found).for_each(|it| work.add(it));
            self.sources.problems.extend(out_dir.release(&found).err());
        }
    }
}
