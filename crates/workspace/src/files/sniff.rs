//! Guesses from its first bytes what a file holds, where its name does not tell.

use std::{fs::File, io::Read, path::Path};

const START_LEN: u64 = 4096;

/// Words that programs have in each year of the course, and that data rarely has.
const KEYWORDS: [&str; 9] =
    ["const", "func", "function", "import", "let", "require", "var", "while", "write"];

/// The first few kilobytes of a regular file. There are none if it cannot be read.
pub fn read_start(path: &Path) -> Vec<u8> {
    let mut start = Vec::new();
    if path.is_file() {
        _ = File::open(path).and_then(|it| it.take(START_LEN).read_to_end(&mut start));
    }
    start
}

pub fn looks_like_a_program(start: &[u8]) -> bool {
    let text = ascii(start);
    let is_program_line = |line: &str| {
        let first_word = line.trim_start().split(|it: char| !it.is_ascii_alphabetic()).next();
        first_word.is_some_and(|it| KEYWORDS.contains(&it))
            && line.contains(['=', '(', '{', ':', '"'])
    };
    // IFJcode has a `write` too.
    !looks_like_code(start) && text.split(['\n', '\r']).any(is_program_line)
}

pub fn looks_like_code(start: &[u8]) -> bool {
    ascii(start).trim_start().to_ascii_lowercase().starts_with(".ifjcode")
}

/// Dropping all other bytes undoes UTF-16 and byte-order marks well enough.
fn ascii(bytes: &[u8]) -> String {
    bytes.iter().filter(|it| (1..0x80).contains(*it)).map(|&it| char::from(it)).collect()
}
