//! The watched sources as inputs of the one database.

use std::{
    io,
    path::{Path, PathBuf},
};

use ifj23_corpus::Case;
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
    layout::Subject,
    tools::Tools,
    tree::{Change, Changes, Remarks},
    work::Work,
};

pub(crate) struct Project {
    pub(crate) db: Database,
    pub(crate) sources: Sources,
}

/// What a build reads besides the database.
pub(crate) struct Sources {
    pub(crate) entries: FxHashMap<PathBuf, Entry>,
    /// How many cases the entries have.
    pub(crate) cases: usize,
    pub(crate) out_dir: Option<OutDir>,
    pub(crate) remarks: Remarks,
    pub(crate) tools: Tools,
    options: Options,
}

pub(crate) struct Entry {
    pub(crate) found: Found,
    pub(crate) cases: Vec<Case>,
    pub(crate) contents: Result<(File, Encoding)>,
    /// What the file was opened with.
    options: Options,
}

impl Project {
    pub(crate) fn new(config: &Config) -> Project {
        let sources = Sources {
            entries: FxHashMap::default(),
            cases: 0,
            out_dir: config.out_dir.clone().map(OutDir::new),
            remarks: Remarks::default(),
            tools: Tools::default(),
            options: config.options,
        };
        Project { db: Database::recording(), sources }
    }

    /// Reads what may have changed, and adds to `work` what really has.
    pub(crate) fn apply(&mut self, changes: Changes, work: &mut Work) {
        self.sources.tools = changes.tools;
        if let Some(remarks) = changes.remarks {
            work.is_news |= remarks.differ_from(&self.sources.remarks);
            self.sources.remarks = remarks;
        }
        for (path, change) in changes.sources {
            let (subject, is_stale) = match change {
                Change::Text(subject) => (subject, false),
                Change::Case(subject) => (subject, true),
                Change::Removed => {
                    self.remove(&path, work);
                    continue;
                }
            };
            match Source::read(&path) {
                // A case whose source is missing fails, as under `test`.
                Err(Error::Io { cause, .. })
                    if cause.kind() == io::ErrorKind::NotFound && subject.cases.is_empty() =>
                {
                    self.remove(&path, work)
                }
                // Saving the same text again is how people retry.
                Ok(source) if !is_stale && self.holds(&path, &source) && !work.has_fault(&path) => {
                }
                read => self.update(subject, read, work),
            }
        }
        self.restore_outputs(work);
    }

    fn holds(&self, path: &Path, source: &Source) -> bool {
        let contents = self.sources.entries.get(path).and_then(|it| it.contents.as_ref().ok());
        contents.is_some_and(|&(file, encoding)| {
            encoding == source.encoding && file.text(&self.db) == source.text
        })
    }

    /// Outputs are not watched, or a build would race with the `rm -r` that deletes them.
    fn restore_outputs(&self, work: &mut Work) {
        let Some(out_dir) = &self.sources.out_dir else { return };
        for (path, entry) in &self.sources.entries {
            if !out_dir.has_output(&entry.found) && work.was_built_cleanly(path) {
                work.add(path);
            }
        }
    }

    fn update(&mut self, Subject { found, cases }: Subject, read: Result<Source>, work: &mut Work) {
        let Project { db, sources } = self;
        let old = sources.entries.remove(&found.path);
        if let (None, Some(out_dir)) = (&old, &mut sources.out_dir) {
            out_dir.claim(&found);
            out_dir.rivals(&found).for_each(|it| work.add(it));
        }
        sources.cases = sources.cases + cases.len() - old.as_ref().map_or(0, |it| it.cases.len());
        let options = cases.first().map_or(sources.options, |it| it.options().compile_options());
        let old_file = old.and_then(|it| Some((it.contents.ok()?.0, it.options)));
        let set = guard::catch(|| match (read, old_file) {
            (Ok(Source { text, encoding }), Some((file, old))) if old == options => {
                db.set_text(file, text);
                Ok((file, encoding))
            }
            (read, old_file) => {
                old_file.into_iter().for_each(|(it, _)| db.close(it));
                read.map(|Source { text, encoding }| (db.open(text, options), encoding))
            }
        });
        let contents = set.unwrap_or_else(|stop| Err(stop.on(&found.path)));
        work.add(&found.path);
        sources.entries.insert(found.path.clone(), Entry { found, cases, contents, options });
    }

    fn remove(&mut self, path: &Path, work: &mut Work) {
        let Some(Entry { found, cases, contents, .. }) = self.sources.entries.remove(path) else {
            return;
        };
        self.sources.cases -= cases.len();
        if let Ok((file, _)) = contents {
            self.db.close(file);
        }
        work.remove(path);
        if let Some(out_dir) = &mut self.sources.out_dir {
            out_dir.rivals(&found).for_each(|it| work.add(it));
            self.sources.remarks.problems.extend(out_dir.release(&found).err());
        }
    }
}
