//! "Did you mean".

use super::{Diagnostic, render::Renderer};
use crate::Name;

/// Comparing two names takes the product of their lengths.
const MAX_NAME_LEN: usize = 64;

impl Renderer<'_> {
    /// Offers to replace the diagnostic's range with `name`.
    pub(super) fn suggest(&self, error: Diagnostic, name: &str) -> Diagnostic {
        let range = error.range;
        error.help(format!("did you mean `{name}`?")).change_to(range, name)
    }

    pub(super) fn suggest_closest<'a>(
        &self,
        error: Diagnostic,
        misspelt: &str,
        known: impl Iterator<Item = &'a Name>,
    ) -> Diagnostic {
        if !self.suggests {
            return error;
        }
        match closest(misspelt, known) {
            Some(name) if name != misspelt => self.suggest(error, name),
            _ => error,
        }
    }
}

/// The name that is most like `misspelt`, if any is like it.
pub(super) fn closest<'a>(
    misspelt: &str,
    known: impl Iterator<Item = &'a Name>,
) -> Option<&'a Name> {
    if misspelt.len() > MAX_NAME_LEN {
        return None;
    }
    let tolerance = misspelt.len() / 3;
    let letters = letter_set(misspelt);
    // Cheap tests go first: an editor asks this of every name in the file on each keystroke.
    let similar = known.filter(|name| {
        name.len().abs_diff(misspelt.len()) <= tolerance
            && (letter_set(name) ^ letters).count_ones() as usize <= 2 * tolerance
    });
    let distances = similar.map(|name| match name.eq_ignore_ascii_case(misspelt) {
        true => (0, name),
        false => (strsim::osa_distance(name, misspelt), name),
    });
    distances.min().filter(|&(distance, _)| distance <= tolerance).map(|(_, name)| name)
}

/// Which letters and digits occur, whatever their case. One edit changes at most two.
fn letter_set(name: &str) -> u64 {
    name.chars().fold(0, |set, it| set | 1 << it.to_digit(36).unwrap_or(36))
}
