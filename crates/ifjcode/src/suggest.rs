//! "Did you mean".

use crate::{Dialect, Opcode};

/// Comparing two words takes the product of their lengths.
const MAX_LEN: usize = 64;

/// The instruction that `word` is a misspelling or the start of.
pub(crate) fn opcode(word: &str, operand_count: usize, dialect: Dialect) -> Option<Opcode> {
    const MIN_PREFIX_LEN: usize = 3;
    let word = word.to_ascii_uppercase();
    let rated = Opcode::ALL.iter().filter(|&&it| dialect.has(it)).filter_map(|&opcode| {
        let is_prefix = word.len() >= MIN_PREFIX_LEN && opcode.name().starts_with(&word);
        let distance =
            distance(&word, opcode.name()).or(is_prefix.then_some(opcode.name().len()))?;
        Some(((opcode.shapes().len() != operand_count, distance), opcode))
    });
    rated.min_by_key(|it| it.0).map(|it| it.1)
}

pub(crate) fn name<'a>(misspelt: &str, known: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let rated = known.filter_map(|name| match name.eq_ignore_ascii_case(misspelt) {
        true => Some((0, name)),
        false => Some((distance(misspelt, name)?, name)),
    });
    rated.min().map(|it| it.1)
}

/// The edit distance, if it is small for a word of this length.
fn distance(misspelt: &str, known: &str) -> Option<usize> {
    let tolerance = misspelt.len() / 3;
    if misspelt.len() > MAX_LEN || misspelt.len().abs_diff(known.len()) > tolerance {
        return None;
    }
    Some(strsim::osa_distance(misspelt, known)).filter(|&it| it <= tolerance)
}
