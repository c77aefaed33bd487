//! Finds the files that look like expectations, but that no case reads.

use std::path::{Path, PathBuf};

use bstr::ByteSlice;
use ifj23_workspace::files::sniff;
use rustc_hash::FxHashSet;

use super::listing::{Claim, File, Listing};

/// The extensions of what runs, builds and editors leave beside cases.
const LEFTOVER_EXTENSIONS: &[&str] = &[
    "bak",
    "bat",
    "c",
    "code",
    "cpp",
    "diff",
    "exe",
    "h",
    "ifjcode",
    "ifjcode23",
    "ifjcode24",
    "ifjcode25",
    "log",
    "lua",
    "md",
    "o",
    "orig",
    "ps1",
    "py",
    "recovery",
    "sh",
    "swp",
    "toml",
];
const LEFTOVER_WORDS: &[&str] = &["actual", "result", "temp", "tmp"];
const EXPECTATION_WORDS: &[&str] = &[
    "ans", "answer", "exit", "exitcode", "exp", "expect", "expected", "gold", "golden", "out",
    "output", "outputs", "rc", "ref", "ret", "retcode", "return", "status", "stdout",
];

/// Whether a new file called `name` could change what the cases are.
pub fn may_matter(name: &[u8]) -> bool {
    !name.starts_with(b".")
        && (!is_leftover(name) || name.ends_with(b".sh") || name.ends_with(b".toml"))
}

/// Whether `name` is that of a file that a run or an editor leaves behind.
fn is_leftover(name: &[u8]) -> bool {
    let (stem, extension) = name.rsplit_once_str(".").unwrap_or((name, b""));
    // `result.golden` is the expectation of a case called `result`.
    let telling_part =
        if extension.is_empty() || is_among(extension, &["txt"]) { stem } else { extension };
    name.ends_with(b"~")
        // WSL makes one beside each file that Windows has downloaded.
        || name.ends_with(b"Zone.Identifier")
        || is_among(extension, LEFTOVER_EXTENSIONS)
        || has_word(telling_part, LEFTOVER_WORDS) && !has_word(name, &["expected", "golden"])
}

/// `bare` has the stems of all sources with no expectation: theirs may lie in another folder.
pub(super) fn in_folder(folder: &Listing, bare: &FxHashSet<&[u8]>) -> Vec<PathBuf> {
    let mut files = folder.unclaimed().filter(|it| !is_leftover(it.name())).peekable();
    if folder.is_ignored || files.peek().is_none() {
        return Vec::new();
    }
    let sources = folder.files.iter().filter(|it| it.claim.get() == Some(Claim::Source));
    let stems: FxHashSet<_> = sources.map(|it| it.stem_and_extension().0).collect();
    let folder_name = folder.real.file_name().unwrap_or_default().as_encoded_bytes();
    let is_stray = |file: &File| {
        let sounds_expected = has_word(file.name(), EXPECTATION_WORDS);
        if stems.is_empty() {
            has_stem(file, bare) && (sounds_expected || has_word(folder_name, EXPECTATION_WORDS))
        } else {
            has_stem(file, &stems) || sounds_expected
        }
    };
    files
        .filter(|it| is_stray(it))
        .map(|it| folder.path_of(it))
        .filter(|it| !is_executable(it))
        .collect()
}

fn has_stem(file: &File, stems: &FxHashSet<&[u8]>) -> bool {
    file.name().find_iter(".").any(|dot| stems.contains(&file.name()[..dot]))
}

fn has_word(name: &[u8], words: &[&str]) -> bool {
    name.split(|it| !it.is_ascii_alphabetic()).any(|it| is_among(it, words))
}

fn is_among(word: &[u8], words: &[&str]) -> bool {
    words.iter().any(|it| word.eq_ignore_ascii_case(it.as_bytes()))
}

/// A C compiler's `a.out` is no expectation.
fn is_executable(path: &Path) -> bool {
    path.ends_with("a.out") && sniff::read_start(path).contains(&0)
}
