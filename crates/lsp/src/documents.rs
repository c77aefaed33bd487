//! The open documents, and the database that holds their text.

use std::{borrow::Cow, ops::Range, sync::Arc};

use ifj23_ide::lines::LineStarts;
use ifj23_semantics::{Database, Db, File, Options};
use ifj23_workspace::{code_file, source::Source};
use lsp_server::{ErrorCode, ResponseError};
use rustc_hash::FxHashMap;
use salsa::Database as _;

use crate::{
    client::Client,
    positions::Positions,
    protocol::{DidChangeParams, DocumentId, OpenedDocument},
    response::{Result, error},
    uri::Uri,
};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Language {
    Source,
    Code,
}

/// Counts the changes of all documents. A client's versions start anew when it reopens one.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Revision(u64);

pub(crate) struct Documents {
    db: Database,
    pub(crate) options: Options,
    pub(crate) client: Client,
    open: FxHashMap<Uri, Document>,
    unchecked: Vec<Uri>,
    revision: Revision,
}

struct Document {
    file: File,
    lines: Arc<LineStarts>,
    version: Option<i32>,
    changed_at: Revision,
    /// Whether the client opened it as IFJcode.
    is_declared_code: bool,
}

/// One document as it is now, for another thread. No edit can proceed until it is dropped.
pub(crate) struct Snapshot {
    /// It is dropped before `db`, so that the waiting edit finds it unshared and need not copy it.
    pub(crate) lines: Arc<LineStarts>,
    pub(crate) db: Database,
    pub(crate) file: File,
    pub(crate) language: Language,
    pub(crate) uri: Uri,
    pub(crate) version: Option<i32>,
    pub(crate) revision: Revision,
    pub(crate) client: Client,
}

impl Documents {
    pub(crate) fn new(options: Options, client: Client) -> Documents {
        let (db, open, unchecked, revision) = Default::default();
        Documents { db, options, client, open, unchecked, revision }
    }

    pub(crate) fn open(&mut self, document: OpenedDocument) {
        let OpenedDocument { uri, version, language_id, text } = document;
        if let Some(earlier) = self.open.remove(&uri) {
            self.db.close(earlier.file);
        }
        let lines = Arc::new(LineStarts::new(&text));
        let file = self.db.open(text, self.options);
        self.store(uri, file, lines, Some(version), language_id.starts_with("ifjcode"));
    }

    pub(crate) fn change(&mut self, params: DidChangeParams) -> Result<()> {
        // Should this panic, the document stays closed rather than out of step.
        let DocumentId { uri, version } = params.text_document;
        let Document { file, mut lines, is_declared_code, .. } =
            self.open.remove(&uri).ok_or_else(|| not_open(&uri))?;
        self.db.trigger_cancellation();

        let mut text = Cow::Borrowed(file.text(&self.db));
        for change in params.content_changes {
            let old: Range<usize> = change.range.map_or(0..text.len(), |range| {
                Positions::new(&text, &lines, self.client.encoding).text_range(range).into()
            });
            match &mut text {
                Cow::Owned(text) => text.replace_range(old.clone(), &change.text),
                Cow::Borrowed(it) => {
                    text = [&it[..old.start], &change.text, &it[old.end..]].concat().into()
                }
            }
            Arc::make_mut(&mut lines).edit(&text, old, change.text.len());
        }
        let text = text.into_owned();
        self.db.set_text(file, text);
        self.store(uri, file, lines, version, is_declared_code);
        Ok(())
    }

    pub(crate) fn close(&mut self, uri: &Uri) -> Result<()> {
        let document = self.open.remove(uri).ok_or_else(|| not_open(uri))?;
        self.revision.0 += 1;
        self.db.close(document.file);
        Ok(())
    }

    fn store(
        &mut self,
        uri: Uri,
        file: File,
        lines: Arc<LineStarts>,
        version: Option<i32>,
        is_declared_code: bool,
    ) {
        self.revision.0 += 1;
        if self.unchecked.last() != Some(&uri) {
            self.unchecked.push(uri.clone());
        }
        self.open.insert(
            uri,
            Document { file, lines, version, changed_at: self.revision, is_declared_code },
        );
    }

    pub(crate) fn revision(&self) -> Revision {
        self.revision
    }

    /// Whether the document was edited or closed after `revision`.
    pub(crate) fn has_changed(&self, uri: &Uri, revision: Revision) -> bool {
        self.open.get(uri).is_none_or(|document| document.changed_at > revision)
    }

    pub(crate) fn version(&self, uri: &Uri) -> Option<i32> {
        self.find(uri)?.version
    }

    /// The open document, also if the client now escapes its path in another way.
    fn find(&self, uri: &Uri) -> Option<&Document> {
        self.open.get(uri).or_else(|| {
            let path = uri.path()?;
            self.open.iter().find(|(other, _)| other.path().as_ref() == Some(&path)).map(|it| it.1)
        })
    }

    /// A document that is not open is read from the disk.
    pub(crate) fn snapshot(&self, uri: &Uri) -> Result<Snapshot> {
        let document = self.find(uri);
        let (db, file, lines, version) = match document {
            Some(it) => (self.db.fork(), it.file, it.lines.clone(), it.version),
            None => {
                let text = read(uri)?;
                let lines = Arc::new(LineStarts::new(&text));
                // In the shared database, opening it would cancel every job.
                let mut db = Database::default();
                let file = db.open(text, self.options);
                (db, file, lines, None)
            }
        };
        let is_code = document.is_some_and(|it| it.is_declared_code)
            || code_file::is_code(uri.path().as_deref(), file.text(&db));
        let language = if is_code { Language::Code } else { Language::Source };
        let (uri, revision, client) = (uri.clone(), self.revision, self.client);
        Ok(Snapshot { lines, db, file, language, uri, version, revision, client })
    }

    /// The documents that have changed since the last call.
    pub(crate) fn take_unchecked(&mut self) -> Vec<Snapshot> {
        let mut uris = std::mem::take(&mut self.unchecked);
        uris.sort_unstable();
        uris.dedup();
        uris.retain(|uri| self.open.contains_key(uri));
        uris.iter().filter_map(|uri| self.snapshot(uri).ok()).collect()
    }
}

fn read(uri: &Uri) -> Result<String> {
    // Reading a pipe or a device might never end.
    let Some(path) = uri.path().filter(|it| it.is_file()) else {
        return Err(error(ErrorCode::InvalidParams, format!("`{uri}` is neither open nor a file")));
    };
    Source::read(&path).map(|it| it.text).map_err(|it| error(ErrorCode::RequestFailed, it))
}

fn not_open(uri: &Uri) -> ResponseError {
    error(ErrorCode::InvalidParams, format!("`{uri}` is not open"))
}
