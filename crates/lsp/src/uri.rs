//! The name of a document.

use std::{fmt, path::PathBuf};

use lsp_types::Url;
use serde::{Deserialize, Serialize};

/// Exactly as the client wrote it. Clients compare URIs as strings, so a parsed and normalised one
/// would name another document.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub(crate) struct Uri(String);

impl Uri {
    /// `None` unless it names a file on this machine.
    pub(crate) fn path(&self) -> Option<PathBuf> {
        let url = Url::parse(&self.0).ok()?;
        if url.scheme() != "file" {
            return None;
        }
        url.to_file_path().ok()
    }
}

impl fmt::Display for Uri {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}
