//! The open documents, and the database that holds their text.

use std::{borrow::Cow, ops::Range, sync::Arc};

use ifj23_ide::lines::LineStarts;
use ifj23_semantics::{Database, Db, File, Options};
use lsp_server::{ErrorCode, ResponseError};
use lsp_types::{
    DidChangeTextDocumentParams, DidCloseTextDocumentParams, DidOpenTextDocumentParams,
    TextDocumentItem, Url,
};
use rustc_hash::FxHashMap;
use salsa::Database as _;

use crate::{
    client::Client,
    positions::Positions,
    response::{Result, error},
};

/// Counts the changes of all documents. A client's versions start anew when it reopens one.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Revision(u64);

pub(crate) struct Documents {
    db: Database,
    pub(crate) options: Options,
    client: Client,
    open: FxHashMap<Url, Document>,
    unchecked: Vec<Url>,
    revision: Revision,
}

struct Document {
    file: File,
    lines: Arc<LineStarts>,
    version: i32,
    changed_at: Revision,
}

/// One document as it is now, for another thread. No edit can proceed until it is dropped.
pub(crate) struct Snapshot {
    /// It is dropped before `db`, so that the waiting edit finds it unshared and need not copy it.
    pub(crate) lines: Arc<LineStarts>,
    pub(crate) db: Database,
    pub(crate) file: File,
    pub(crate) uri: Url,
    pub(crate) version: i32,
    pub(crate) revision: Revision,
    pub(crate) client: Client,
}

impl Documents {
    pub(crate) fn new(options: Options, client: Client) -> Documents {
        let (db, open, unchecked, revision) = Default::default();
        Documents { db, options, client, open, unchecked, revision }
    }

    pub(crate) fn open(&mut self, params: DidOpenTextDocumentParams) -> Result<()> {
        let TextDocumentItem { uri, version, text, .. } = params.text_document;
        if let Some(earlier) = self.open.remove(&uri) {
            self.db.close(earlier.file);
        }
        let lines = Arc::new(LineStarts::new(&text));
        let file = self.db.open(text, self.options);
        self.store(uri, file, lines, version);
        Ok(())
    }

    pub(crate) fn change(&mut self, params: DidChangeTextDocumentParams) -> Result<()> {
        // Should this panic, the document stays closed rather than out of step.
        let (uri, version) = (params.text_document.uri, params.text_document.version);
        let Document { file, mut lines, .. } =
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
        self.store(uri, file, lines, version);
        Ok(())
    }

    pub(crate) fn close(&mut self, params: DidCloseTextDocumentParams) -> Result<Url> {
        let uri = params.text_document.uri;
        let document = self.open.remove(&uri).ok_or_else(|| not_open(&uri))?;
        self.revision.0 += 1;
        self.db.close(document.file);
        Ok(uri)
    }

    fn store(&mut self, uri: Url, file: File, lines: Arc<LineStarts>, version: i32) {
        self.revision.0 += 1;
        if self.unchecked.last() != Some(&uri) {
            self.unchecked.push(uri.clone());
        }
        self.open.insert(uri, Document { file, lines, version, changed_at: self.revision });
    }

    pub(crate) fn revision(&self) -> Revision {
        self.revision
    }

    /// Whether the document was edited or closed after `revision`.
    pub(crate) fn has_changed(&self, uri: &Url, revision: Revision) -> bool {
        self.open.get(uri).is_none_or(|document| document.changed_at > revision)
    }

    pub(crate) fn snapshot(&self, uri: &Url) -> Result<Snapshot> {
        let document = self.open.get(uri).ok_or_else(|| not_open(uri))?;
        Ok(Snapshot {
            lines: document.lines.clone(),
            db: self.db.fork(),
            file: document.file,
            uri: uri.clone(),
            version: document.version,
            revision: self.revision,
            client: self.client,
        })
    }

    /// The documents that have changed since the last call.
    pub(crate) fn take_unchecked(&mut self) -> Vec<Snapshot> {
        let mut uris = std::mem::take(&mut self.unchecked);
        uris.sort_unstable();
        uris.dedup();
        uris.iter().filter_map(|uri| self.snapshot(uri).ok()).collect()
    }
}

fn not_open(uri: &Url) -> ResponseError {
    error(ErrorCode::InvalidParams, format!("`{uri}` is not open"))
}
