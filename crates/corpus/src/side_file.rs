//! A case's input, output and status as editors and shells save them.

use std::borrow::Cow;

use bstr::ByteSlice;
use ifj23_workspace::encoding::{self, Encoding};

/// The bytes that the author meant: without a byte-order mark, and not in UTF-16. PowerShell, which
/// is what writes UTF-16, also turns every LF into CRLF, so that is undone with it.
pub(crate) fn clean(saved: &[u8]) -> Cow<'_, [u8]> {
    match from_utf16(saved) {
        Some(text) => text.replace("\r\n", "\n").into_bytes().into(),
        None => saved.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(saved).into(),
    }
}

/// Whether a shell that saves UTF-16 could have made `saved` of `output`. PowerShell ends the last
/// line even if the program did not.
pub(crate) fn is_saved_form_of(saved: &[u8], output: &[u8]) -> bool {
    from_utf16(saved).is_some_and(|text| {
        let is_output = |text: &str| text.replace("\r\n", "\n").as_bytes() == output;
        text.as_bytes() == output || text.strip_suffix("\r\n").is_some_and(is_output)
    })
}

pub(crate) fn with_lf(bytes: &[u8]) -> Option<Vec<u8>> {
    bytes.contains_str("\r\n").then(|| bytes.replace("\r\n", "\n"))
}

pub(crate) fn text(saved: &[u8]) -> String {
    let decoded = encoding::decode(saved.to_vec());
    decoded.map_or_else(|_| saved.to_str_lossy().into_owned(), |(text, _)| text)
}

/// The first line, and the rest from its line end on.
pub(crate) fn split_first_line(text: &str) -> (&str, &str) {
    text.split_at(text.find(['\r', '\n']).unwrap_or(text.len()))
}

fn from_utf16(saved: &[u8]) -> Option<String> {
    if !Encoding::sniff(saved).is_utf16() {
        return None;
    }
    encoding::decode(saved.to_vec()).ok().map(|(text, _)| text)
}
