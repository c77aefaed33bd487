//! The features that IFJ23 and IFJcode both have, by the language of the document.

use ifj23_ide::{self as ide, ifjcode};
use ifj23_semantics::diagnostics::Diagnostic;
use text_size::{TextRange, TextSize};

use crate::{documents::Language, to_lsp::Context};

impl Context<'_> {
    pub(crate) fn diagnostics(&self) -> Vec<Diagnostic> {
        match self.language {
            Language::Source => self.file.diagnostics(self.db).list,
            Language::Code => ifjcode::diagnostics(self.positions.text).list,
        }
    }

    pub(crate) fn definitions(&self, offset: TextSize) -> Vec<TextRange> {
        match self.language {
            Language::Source => ide::definitions(self.db, self.file, offset),
            Language::Code => ifjcode::definitions(self.positions.text, offset),
        }
    }

    pub(crate) fn references(&self, offset: TextSize) -> Vec<ide::Reference> {
        match self.language {
            Language::Source => ide::references(self.db, self.file, offset),
            Language::Code => ifjcode::references(self.positions.text, offset),
        }
    }

    pub(crate) fn hover_at(&self, offset: TextSize) -> Option<ide::Hover> {
        match self.language {
            Language::Source => ide::hover(self.db, self.file, offset),
            Language::Code => ifjcode::hover(self.positions.text, offset),
        }
    }

    pub(crate) fn outline_entries(&self) -> Vec<ide::OutlineEntry> {
        match self.language {
            Language::Source => ide::outline(self.db, self.file),
            Language::Code => ifjcode::outline(self.positions.text),
        }
    }
}
